// node bench/search.js [SECONDS [SEED [CALLS]]] looks for formulas on which a call takes longest under the strict limits.
// It tries recipes at random, and varies the worst so far for each call. What it finds belongs in bench/limits.js.
import { Infix } from "../dist/index.js"
import { CALLS, generator, options, textOf } from "./hostile.js"

const [seconds = 60, seed = 1, pattern = ""] = process.argv.slice(2)
const calls = Object.entries(CALLS).filter(([name]) => new RegExp(pattern).test(name))
const { recipe, vary } = generator(Number(seed))
const worst = new Map()

/** The least of the time on the clock and on the processor, since each counts something that is not the call's. */
const millis = (job) => {
  const [clock, processor] = [performance.now(), process.cpuUsage()]
  job()
  const { system, user } = process.cpuUsage(processor)
  return Math.min(performance.now() - clock, (system + user) / 1000)
}

let tried = 0
for (const end = Date.now() + 1000 * seconds; Date.now() < end; tried++) {
  const parents = [...worst.values()]
  const candidate =
    tried % 2 === 0 || parents.length === 0 ? recipe() : vary(parents[(tried >> 1) % parents.length].recipe)
  const expr = Infix.parseResult(textOf(candidate), options).success
  for (const [name, call] of expr === undefined ? [] : calls) {
    const record = worst.get(name)?.time ?? 0
    const first = millis(() => call(expr))
    const time =
      first > record
        ? Math.min(
            first,
            millis(() => call(expr))
          )
        : first
    if (time > record) worst.set(name, { time, recipe: candidate })
  }
}

console.log(`${tried} formulas; at most ${Math.round(process.resourceUsage().maxRSS / 1000)} MB in use`)
for (const [name, { recipe, time }] of worst)
  console.log(`${time.toFixed(0).padStart(6)} ms ${name} ${JSON.stringify(recipe)}`)
