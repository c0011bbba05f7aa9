// npm run bench [-- SUITE ...]. Each suite has a process of its own, in which we and the peers take turns.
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

if (asked.some((name) => !SUITES.includes(name))) throw new Error(`The suites are: ${SUITES.join(", ")}`)

if (asked.length === 1) {
  const { needsCorpus, run } = await import(`./${asked[0]}.js`)
  console.log(asked[0])
  if (needsCorpus && !hasCorpus) console.log("  skipped: set CORPUS_DIR to the folder of public formulas")
  else await run()
} else {
  console.log(`Node ${process.versions.node}, ${cpus().length} × ${cpus()[0].model}`)
  console.log("A figure says how many times as fast we are as the fastest peer, unless its line says otherwise.")
  for (const name of asked.length === 0 ? SUITES : asked) {
    const { status } = spawnSync(process.execPath, ["--expose-gc", process.argv[1], name], {
      stdio: "inherit"
    })
    process.exitCode ||= status
  }
}
