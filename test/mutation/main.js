/** Runs the quick tests of a source folder against a seeded sample of its mutants, and prints the survivors. */
import { execSync } from "node:child_process"
import { cpSync, existsSync, mkdtempSync, rmSync, symlinkSync } from "node:fs"
import { constants, getPriority, setPriority, tmpdir } from "node:os"
import { basename, join } from "node:path"
import { fileURLToPath } from "node:url"
import { Stryker } from "@stryker-mutator/core"
import { sourceOf, testsOf } from "./folders.js"
import { fromResult, isInSample, ORIGINALS } from "./plugins.js"
import { keyOf, rangeOf, shuffledMutants } from "./sample.js"

const at = (path) => fileURLToPath(new URL(path, import.meta.url))
const root = at("../..")

const [folder, count = "40"] = process.argv.slice(2)
if (folder === undefined || !existsSync(join(root, sourceOf(folder))) || !/^[1-9]\d*$/.test(count)) {
  console.error(`Usage: npm run test:mutation -- <folder> [count], where ${sourceOf("<folder>")} exists`)
  process.exit(2)
}

const seed = process.env.SEED ?? "1"
// SEED picks the mutants only: the tests run as they do under a plain `npm test`.
for (const name of ["SEED", "RUNS", "CORPUS_DIR"]) delete process.env[name]
process.env.MUTATION_TESTS = JSON.stringify(testsOf(folder))
setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL))

// Stryker's own sandbox needs the API of TypeScript 6 or older. Without it Stryker rewrites the files, so it gets a copy.
const scratch = mkdtempSync(join(tmpdir(), "effect-expr-mutation-"))
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }))
for (const name of ["src", "test", "examples", "docs", "package.json", "tsconfig.json", "tsconfig.build.json"]) {
  cpSync(join(root, name), join(scratch, name), {
    recursive: true,
    filter: (path) => basename(path) !== "node_modules"
  })
}
symlinkSync(join(root, "node_modules"), join(scratch, "node_modules"))
process.chdir(scratch)
cpSync(sourceOf(folder), join(ORIGINALS, sourceOf(folder)), { recursive: true })

const BUILD = "tsc -p tsconfig.build.json --noCheck --declaration false --declarationMap false --sourceMap false"
const CONFIG = "test/mutation/vitest.config.ts"
// Stryker passes over a test file that fails to load, and the mutants that it would kill then seem to survive.
execSync(`npx ${BUILD} && npx vitest list --config ${CONFIG}`, { stdio: ["ignore", "ignore", "inherit"] })

const all = await shuffledMutants(sourceOf(folder), seed)
const sample = all.slice(0, Number(count))
process.env.MUTATION_SAMPLE = JSON.stringify(sample.map(keyOf))

const results = await new Stryker({
  mutate: sample.map(rangeOf),
  plugins: [fileURLToPath(import.meta.resolve("@stryker-mutator/vitest-runner")), at("plugins.js")],
  testRunner: "sample",
  vitest: { configFile: CONFIG, related: false },
  buildCommand: BUILD,
  inPlace: true,
  disableTypeChecks: false,
  coverageAnalysis: "perTest",
  concurrency: 1,
  timeoutFactor: 3,
  timeoutMS: 1000 * Number(process.env.TIMEOUT ?? 10),
  dryRunTimeoutMinutes: 15,
  reporters: ["survivors"],
  logLevel: "warn"
}).runMutationTest()

const counted = (...statuses) =>
  results.filter((result) => statuses.includes(result.status) && isInSample(fromResult(result))).length
console.log(
  `${folder}, seed ${seed}, ${sample.length} of ${all.length} mutants: ${counted("Killed")} killed, ` +
    `${counted("Timeout", "RuntimeError")} timed out or crashed, ${counted("Survived", "NoCoverage")} survived`
)
