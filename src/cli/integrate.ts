/** The verb `integrate`, with a range or without. */
import * as Effect from "effect/Effect"
import * as Calculus from "../Calculus.ts"
import { hasRange, parseRangeBindings } from "./bindings.ts"
import { UsageError } from "./failure.ts"
import { assumptionsOf, type Job, type Verb, outputOf } from "./job.ts"
import { variableIn } from "./names.ts"

const definite = Effect.fnUntraced(function* (job: Job) {
  const { ends, env, name } = yield* Effect.fromResult(parseRangeBindings(job))
  const { functions, limits } = job.options
  const found = yield* Effect.fromResult(
    Calculus.integral(job.expr, name, ends[0], ends[1], { env, functions, limits })
  )
  const { error, value } = found
  const exact = found.exact && (yield* job.print(found.exact))
  const text =
    exact === undefined ? `${value} ± ${error.toExponential(1)}` : [...new Set([exact, String(value)])].join("\n")
  return { text, json: { result: value, error, exact } }
})

const indefinite = Effect.fnUntraced(function* (job: Job) {
  const { expr, operands } = job
  if (operands.length > 1) return yield* new UsageError({ message: "Values go with a range, as in x=0..1 a=2" })
  const name = yield* Effect.fromResult(variableIn(operands[0], [expr]))
  return yield* outputOf(job, yield* Effect.fromResult(Calculus.antiderivative(expr, name, assumptionsOf(job))))
})

/** `integrate FORMULA x`, and `integrate FORMULA x=0..1 a=2`. */
export const integrate: Verb = {
  takes: { what: "a variable or a range such as x=0..1", count: "one or more" },
  flags: ["positive"],
  run: (job) => (job.operands.some(hasRange) ? definite(job) : indefinite(job))
}
