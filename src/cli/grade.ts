/** The verb `grade`. */
import * as Effect from "effect/Effect"
import * as Answer from "../Answer.ts"
import { namesIn, pick } from "./arguments.ts"
import { UsageError } from "./failure.ts"
import { assumptionsOf, type TextVerb } from "./job.ts"

const FORMS = {
  expanded: "expanded",
  factored: "factored",
  lowestTerms: "lowestTerms",
  singleFraction: "singleFraction"
} as const

export const grade: TextVerb = {
  takes: { what: "a response", count: "one" },
  printsNoFormula: true,
  flags: ["tolerance", "form", "positive", "integer", "up-to-constant", "domain"],
  runOnText: Effect.fnUntraced(function* (key, job) {
    const { domain, form, integer, tolerance: given, "up-to-constant": upToConstant } = job.flags
    const tolerance = given === undefined ? undefined : Number(given)
    if (tolerance !== undefined && !(tolerance >= 0 && tolerance < Infinity))
      return yield* new UsageError({ message: "--tolerance takes a number from 0 up" })
    const grader = yield* Effect.fromResult(
      Answer.grader(key, {
        ...assumptionsOf(job),
        logBase: job.options.logBase,
        tolerance,
        upToConstant,
        integer: namesIn(integer),
        form: form === undefined ? undefined : yield* Effect.fromResult(pick("form", FORMS, form)),
        domain:
          domain === undefined ? undefined : yield* Effect.fromResult(pick("domain", { same: "same" as const }, domain))
      })
    )
    const { _tag: result, ...details } = grader(job.operands[0])
    const why = "reason" in details ? details.reason : "error" in details ? details.error.message : undefined
    return {
      text: why === undefined ? result : `${result}: ${why}`,
      json: { result, ...("code" in details && details), reason: why }
    }
  })
}
