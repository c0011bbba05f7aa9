import { gzipSync } from "node:zlib"
import { buildSync } from "esbuild"
import { build } from "vite"
import { report } from "./harness.js"

const entry = (name) => `bench/entries/${name}.js`

const BUNDLERS = {
  esbuild: (input) =>
    buildSync({ entryPoints: [input], bundle: true, minify: true, format: "esm", write: false }).outputFiles[0].text,
  Vite: async (input) => {
    const { output } = await build({ logLevel: "warn", build: { write: false, rolldownOptions: { input } } })
    return output[0].code
  }
}

export const run = async () => {
  for (const [bundler, bundle] of Object.entries(BUNDLERS)) {
    for (const imports of ["subpaths", "root"]) {
      const bytes = gzipSync(await bundle(entry(imports)), { level: 9 }).length
      report(`kB gzipped to parse and evaluate: ${bundler}, ${imports}`, bytes / 1000, { atMost: 30 })
    }
  }
}
