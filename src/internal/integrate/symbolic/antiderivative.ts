/** The entry point for antiderivatives. It runs the search, and makes the result continuous. */
import * as Result from "effect/Result"
import type { Budget } from "../../core/budget.ts"
import type { Setting } from "../../algebra/transform.ts"
import { Unsolved } from "../../algebra/unsolved.ts"
import { type AntiderivativeError, searchAntiderivative } from "./find.ts"
import type { Expr } from "../../expr/model.ts"
import { clip } from "../../core/names.ts"
import { brief } from "../../expr/printer.ts"
import { functionsOf } from "../../functions/standard.ts"
import { withOmitted } from "../../functions/table.ts"
import { unfold } from "../../functions/unfold.ts"
import { madeContinuous } from "./continuity.ts"

/** A proved antiderivative without discontinuities that the integrand does not cause. */
export const antiderivativeOf = (
  self: Expr,
  name: string,
  options: Setting | undefined,
  budget: Budget
): Result.Result<Expr, AntiderivativeError> =>
  Result.flatMap(searchAntiderivative(self, name, options, budget), (found) => {
    const language = functionsOf(options)
    const context = { name, functions: withOmitted(language), positive: options?.positive ?? [], budget }
    const continuous = madeContinuous(found, unfold(self, language).expr, context)
    if (continuous !== undefined) return Result.succeed(continuous)
    const message = `The antiderivative of ${brief(self)} by ${clip(name)} that was found has discontinuities that could not be removed`
    return Result.fail(new Unsolved({ expr: self, message, reason: "Discontinuous" }))
  })
