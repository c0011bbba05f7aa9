import { gzipSync } from "node:zlib"
import { buildSync } from "esbuild"
import { report } from "./harness.js"

const IMPORTS = {
  subpaths: 'import * as Infix from "effect-expr/Infix"; import * as Evaluate from "effect-expr/Evaluate"',
  "the root": 'import { Evaluate, Infix } from "effect-expr"'
}

export const run = () => {
  for (const [name, imports] of Object.entries(IMPORTS)) {
    const contents = `${imports}; console.log(Evaluate.toNumber(Infix.parseUnsafe(prompt()), { x: 1 }))`
    const stdin = { contents, resolveDir: process.cwd() }
    const [output] = buildSync({
      stdin,
      bundle: true,
      minify: true,
      format: "esm",
      charset: "utf8",
      write: false
    }).outputFiles
    report(`kB gzipped to parse and evaluate, from ${name}`, gzipSync(output.contents, { level: 9 }).length / 1000, {
      atMost: 30
    })
  }
}
