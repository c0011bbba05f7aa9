import { resolve } from "node:path"
import { build } from "vite"
import { expect, test } from "vitest"
import { sized } from "../support/size.ts"

/** The files of the solver from which a bundle that uses one function of `Algebra` has code. */
const solverFilesFor = async (name: string): Promise<Array<string>> => {
  const entry = `import * as Algebra from ${JSON.stringify(resolve("src/Algebra.ts"))}; globalThis.used = Algebra.${name}`
  const result = await build({
    configFile: false,
    logLevel: "silent",
    plugins: [
      { name: "entry", resolveId: (id) => (id === "entry" ? id : null), load: (id) => (id === "entry" ? entry : null) }
    ],
    build: { write: false, minify: false, rolldownOptions: { input: "entry", external: /^effect\// } }
  })
  const modules = "output" in result ? Object.entries(result.output[0].modules) : []
  return modules.flatMap(([id, { renderedLength }]) =>
    id.includes("/src/internal/solve/") && renderedLength > 0 ? id : []
  )
}

test.runIf(sized(false, true))("a bundle that only simplifies does not take in the solver", async () => {
  expect(await solverFilesFor("simplify")).toEqual([])
  expect(await solverFilesFor("equivalent")).not.toEqual([])
})
