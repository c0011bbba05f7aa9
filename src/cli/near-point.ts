/** The verbs that look at a formula near a point: `series`, `limit` and `slope`. */
import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import * as Calculus from "../Calculus.ts"
import { pick, parseIntegerFlag } from "./arguments.ts"
import { parsePoint } from "./bindings.ts"
import { usage } from "./failure.ts"
import { assumptionsOf, type Job, type Operands, type Verb, outputOf } from "./job.ts"
import { variableIn } from "./names.ts"

/** The order of a series, unless a flag gives another. */
const DEFAULT_ORDER = 5

const A_POINT: Operands = { what: "a point such as x=0", count: "one" }

const SIDES = { left: "left", right: "right" } as const

/** Parses `NAME=POINT` and the flags. A name alone stands for `defaultPoint`, if there is one. */
const parseApproach = (job: Job, defaultPoint?: string) =>
  Result.gen(function* () {
    const { expr, flags, operands } = job
    const at = operands[0].lastIndexOf("=")
    const text = at < 0 ? defaultPoint : operands[0].slice(at + 1)
    if (text === undefined) return yield* usage(`Expected NAME=POINT, as in x=0 or x=inf, not "${operands[0]}"`)
    return {
      name: yield* variableIn(at < 0 ? operands[0] : operands[0].slice(0, at), [expr]),
      point: yield* Result.orElse(parsePoint(job, text), ({ message }) =>
        usage(`The point cannot be read. For one side, use --side. ${message}`)
      ),
      options: {
        ...assumptionsOf(job),
        from: flags.side === undefined ? undefined : yield* pick("side", SIDES, flags.side)
      }
    }
  })

export const series: Verb = {
  takes: A_POINT,
  flags: ["order", "side", "positive"],
  run: Effect.fnUntraced(function* (job: Job) {
    const order = (yield* Effect.fromResult(parseIntegerFlag(job.flags, "order"))) ?? DEFAULT_ORDER
    const { name, options, point } = yield* Effect.fromResult(parseApproach(job, "0"))
    const terms = Calculus.series(job.expr, name, { ...options, at: point, order })
    return yield* outputOf(job, yield* Effect.fromResult(terms))
  })
}

const toPoint = (operation: Calculus.ToPoint): Verb => ({
  takes: A_POINT,
  flags: ["side", "positive"],
  run: Effect.fnUntraced(function* (job: Job) {
    const { name, options, point } = yield* Effect.fromResult(parseApproach(job))
    const found = yield* Effect.fromResult(operation(job.expr, name, point, options))
    if (found._tag === "Finite") {
      const { json, text } = yield* outputOf(job, found.value)
      return { text, json: { ...json, kind: found._tag } }
    }
    const text = found._tag === "None" ? "None" : String(found.sign * Infinity)
    return { text, json: { result: text, kind: found._tag } }
  })
})

export const limit: Verb = toPoint(Calculus.limit)

export const slope: Verb = toPoint(Calculus.slopeAt)
