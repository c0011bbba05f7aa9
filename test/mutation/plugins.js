/** Stryker's option `mutate` selects every mutant inside a range. These plugins run and report only the sampled ones. */
import { readFileSync } from "node:fs"
import { join, relative } from "node:path"
import { declareFactoryPlugin, declareValuePlugin, PluginKind } from "@stryker-mutator/api/plugin"
import { strykerPlugins as vitestPlugins } from "@stryker-mutator/vitest-runner"
import { keyOf } from "./sample.js"

/** The directory that keeps the source as it was before Stryker instrumented it. */
export const ORIGINALS = "originals"

export const isInSample = (mutant) => JSON.parse(process.env.MUTATION_SAMPLE).includes(keyOf(mutant))

const fromZero = ({ column, line }) => ({ line: line - 1, column: column - 1 })

/** The mutant of a result. Results count lines and columns from 1, and mutants from 0. */
export const fromResult = ({ fileName, location: { start, end }, replacement }) => ({
  fileName,
  location: { start: fromZero(start), end: fromZero(end) },
  replacement
})

const [{ factory: vitestRunner }] = vitestPlugins

const sampleRunner = (injector) => {
  const runner = vitestRunner(injector)
  const run = runner.mutantRun.bind(runner)
  runner.mutantRun = async (options) =>
    isInSample(options.activeMutant) ? run(options) : { status: "error", errorMessage: "Not in the sample" }
  return runner
}
sampleRunner.inject = vitestRunner.inject

const shortened = (code) => code.replaceAll(/\s+/g, " ").replace(/^(.{110}).+/, "$1…")

/** Prints each mutant that no test killed. */
const survivors = {
  // A busy machine can cause a timeout too, so timeouts are shown beside the survivors.
  onMutantTested(result) {
    const mutant = fromResult(result)
    if (result.status === "Killed" || !isInSample(mutant)) return
    const { start, end } = mutant.location
    const path = relative(".", mutant.fileName)
    const lines = readFileSync(join(ORIGINALS, path), "utf8")
      .split("\n")
      .slice(start.line, end.line + 1)
    const original = lines.with(-1, lines.at(-1).slice(0, end.column)).join("\n").slice(start.column)
    console.log(`${result.status} ${path}:${start.line + 1}:${start.column + 1}`)
    console.log(`  - ${shortened(original)}\n  + ${shortened(mutant.replacement)}`)
  }
}

export const strykerPlugins = [
  declareFactoryPlugin(PluginKind.TestRunner, "sample", sampleRunner),
  declareValuePlugin(PluginKind.Reporter, "survivors", survivors)
]
