// npm run bench [-- SUITE ...]. Each suite has a process of its own, in which we and the peers take turns.
// With --load, the suites are loaded and not run, which shows that none is broken.
import { spawnSync } from "node:child_process"
import { cpus } from "node:os"
import { hasCorpus } from "./harness.js"

const SUITES = [
  "core",
  "growth",
  "bundle",
  "storage",
  "exact",
  "formula",
  "rules",
  "algebra",
  "factor",
  "solve",
  "rewrite",
  "compile",
  "limits",
  "corpus"
]
const asked = process.argv.slice(2)

const load = async (name) => {
  const suite = await import(`./${name}.js`)
  if (typeof suite.run !== "function") throw new Error(`${name}.js is not a suite`)
  return suite
}

if (asked[0] === "--load") {
  for (const name of SUITES) await load(name)
  process.exit()
}

if (asked.some((name) => !SUITES.includes(name))) throw new Error(`The suites are: ${SUITES.join(", ")}`)

if (asked.length === 1) {
  const { needsCorpus, run } = await load(asked[0])
  console.log(asked[0])
  if (needsCorpus && !hasCorpus) console.log("  skipped: set CORPUS_DIR to the folder of public formulas")
  else await run()
} else {
  console.log(`Node ${process.versions.node}, ${cpus().length} × ${cpus()[0].model}`)
  console.log("A figure says how many times as fast we are as the fastest peer, unless its line says otherwise.")
  if (!hasCorpus) console.log("The public formulas are absent, so the benchmark uses its own, and figures will differ.")
  for (const name of asked.length === 0 ? SUITES : asked) {
    const { status } = spawnSync(process.execPath, ["--expose-gc", process.argv[1], name], {
      stdio: "inherit"
    })
    process.exitCode ||= status
  }
}
