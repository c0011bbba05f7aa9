/** The verb `integrate`, with a range or without. */
import * as Effect from "effect/Effect"
import * as Calculus from "../quadrature/Calculus.ts"
import { namesIn } from "./arguments.ts"
import { isStretch, readStretch } from "./bindings.ts"
import { type Job, usage, variableIn, type Verb, written } from "./job.ts"

const definite = Effect.fnUntraced(function* (job: Job) {
  if (job.flags.positive !== undefined)
    return yield* Effect.fromResult(usage("With a range, give values and not --positive"))
  const { ends, env, name } = yield* Effect.fromResult(readStretch(job))
  const { functions, limits } = job.options
  const found = yield* Effect.fromResult(
    Calculus.integral(job.expr, name, ends[0], ends[1], { env, functions, limits })
  )
  const { error, value } = found
  const exact = found.exact && (yield* job.write(found.exact))
  const text =
    exact === undefined ? `${value} ± ${error.toExponential(1)}` : [...new Set([exact, String(value)])].join("\n")
  return { text, json: { result: value, error, exact } }
})

const indefinite = Effect.fnUntraced(function* (job: Job) {
  const [word, more] = job.operands
  const name = yield* Effect.fromResult(
    more === undefined ? variableIn(word) : usage("Values go with a range, as in x=0..1 a=2")
  )
  const { functions, limits } = job.options
  const found = Calculus.antiderivative(job.expr, name, { functions, limits, positive: namesIn(job.flags.positive) })
  return yield* written(job, yield* Effect.fromResult(found))
})

/** `integrate FORMULA x`, and `integrate FORMULA x=0..1 a=2`. */
export const integrate: Verb = {
  takes: "a variable, or a range as in x=0..1",
  flags: ["positive"],
  run: (job) => (job.operands.some(isStretch) ? definite(job) : indefinite(job))
}
