/** The verbs that look at a formula near a point: `series`, `limit` and `slope`. */
import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import * as Calculus from "../quadrature/Calculus.ts"
import { namesIn, pick } from "./arguments.ts"
import { readPoint } from "./bindings.ts"
import { type Job, usage, variableIn, type Verb, written } from "./job.ts"

/** The order of a series, unless a flag gives another. */
const USUAL_ORDER = "5"

const SIDES = { left: "left", right: "right" } as const

/** Reads `NAME=POINT` and the flags. A bare name stands for `usualPoint`, if there is one. */
const readApproach = (job: Job, usualPoint?: string) =>
  Result.gen(function* () {
    const { flags, operands, options } = job
    const at = operands[0].lastIndexOf("=")
    const text = at < 0 ? usualPoint : operands[0].slice(at + 1)
    if (text === undefined) return yield* usage(`Expected NAME=POINT, as in x=0 or x=inf, not "${operands[0]}"`)
    return {
      name: yield* variableIn(at < 0 ? operands[0] : operands[0].slice(0, at)),
      point: yield* readPoint(job, text.trim(), "For one side, use --side. "),
      options: {
        from: flags.side === undefined ? undefined : yield* pick("side", SIDES, flags.side),
        positive: namesIn(flags.positive),
        functions: options.functions,
        limits: options.limits
      }
    }
  })

export const series: Verb = {
  takes: "a point, as in x=0",
  flags: ["order", "side", "positive"],
  run: Effect.fnUntraced(function* (job: Job) {
    const { order = USUAL_ORDER } = job.flags
    if (!/^\d+$/.test(order)) return yield* Effect.fromResult(usage("--order takes a whole number"))
    const { name, options, point } = yield* Effect.fromResult(readApproach(job, "0"))
    const terms = Calculus.series(job.expr, name, { ...options, at: point, order: Number(order) })
    return yield* written(job, yield* Effect.fromResult(terms))
  })
}

const toPoint = (operation: Calculus.ToPoint): Verb => ({
  takes: "a point, as in x=0",
  flags: ["side", "positive"],
  run: Effect.fnUntraced(function* (job: Job) {
    const { name, options, point } = yield* Effect.fromResult(readApproach(job))
    const found = yield* Effect.fromResult(operation(job.expr, name, point, options))
    if (found._tag === "Finite") {
      const { json, text } = yield* written(job, found.value)
      return { text, json: { ...json, kind: found._tag } }
    }
    const text = found._tag === "None" ? "None" : String(found.sign * Infinity)
    return { text, json: { result: text, kind: found._tag } }
  })
})

export const limit: Verb = toPoint(Calculus.limit)

export const slope: Verb = toPoint(Calculus.slopeAt)
