import { execFileSync } from "node:child_process"
import { gzipSync } from "node:zlib"
import { buildSync } from "esbuild"
import { build } from "vite"
import { median, report } from "./harness.js"

/** The programs in `entries`, each with the most kB that it should take. */
const USES = { evaluate: 45, "evaluate-from-root": undefined, formula: 145, algebra: undefined, sql: undefined }

const BUNDLERS = {
  esbuild: (input) =>
    buildSync({ entryPoints: [input], bundle: true, minify: true, format: "esm", write: false }).outputFiles[0].text,
  Vite: async (input) => {
    const { output } = await build({ logLevel: "warn", build: { write: false, rolldownOptions: { input } } })
    return output[0].code
  }
}

/** What to import, from this folder. The peers and Effect are there to compare with. */
const IMPORTS = {
  "effect-expr": ["../dist/index.js"],
  "Infix and Evaluate": ["../dist/Infix.js", "../dist/Evaluate.js"],
  Formula: ["../dist/Formula.js"],
  "effect/Effect": ["effect/Effect"],
  "effect/Schema": ["effect/Schema"],
  mathjs: ["mathjs"]
}

/** The milliseconds that a new process takes to import some modules. */
const importTime = (modules) => {
  const imports = `await Promise.all(${JSON.stringify(modules)}.map((name) => import(name)))`
  const program = `const start = performance.now(); ${imports}; console.log(performance.now() - start)`
  return Number(execFileSync(process.execPath, ["--input-type=module", "--eval", program], { cwd: "bench" }))
}

export const run = async () => {
  for (const [use, atMost] of Object.entries(USES)) {
    for (const [bundler, bundle] of Object.entries(BUNDLERS)) {
      const bytes = gzipSync(await bundle(`bench/entries/${use}.js`), { level: 9 }).length
      report(`kB gzipped: ${use}, ${bundler}`, bytes / 1000, { atMost })
    }
  }
  for (const [title, modules] of Object.entries(IMPORTS)) {
    report(`ms to import ${title}`, median(Array.from({ length: 5 }, () => importTime(modules))))
  }
}
