/** The public antiderivative: the result of the search, made continuous. */
import { dual } from "effect/Function"
import * as Result from "effect/Result"
import { Unsolved } from "../../algebra/unsolved.ts"
import { type AntiderivativeError, type AntiderivativeOptions, searchAntiderivative } from "./find.ts"
import { Budget, limited, limitsOf } from "../../core/limits.ts"
import type { Expr } from "../../expr/model.ts"
import { clip } from "../../core/names.ts"
import { startsWithExprAndName } from "../../expr/node.ts"
import { brief } from "../../expr/printer.ts"
import { functionsOf } from "../../functions/standard.ts"
import { completed } from "../../functions/table.ts"
import { unfold } from "../../functions/unfold.ts"
import { madeContinuous } from "./continuity.ts"

const integrate = (
  self: Expr,
  name: string,
  options?: AntiderivativeOptions
): Result.Result<Expr, AntiderivativeError> =>
  Result.flatMap(searchAntiderivative(self, name, options), (found) =>
    limited(() => {
      const language = functionsOf(options)
      const context = {
        name,
        functions: completed(language),
        positive: options?.positive ?? [],
        budget: new Budget(limitsOf(options))
      }
      const continuous = madeContinuous(found, unfold(self, language).expr, context)
      if (continuous !== undefined) return Result.succeed(continuous)
      const message = `The antiderivative of ${brief(self)} by ${clip(name)} that was found has discontinuities that could not be removed`
      return Result.fail(new Unsolved({ expr: self, message, reason: "Discontinuous" }))
    })
  )

/**
 * A formula whose derivative is proved to be the expression, without a constant of integration. It is real, and has a
 * value wherever the expression has one, isolated points and special values of parameters aside: that of `x^n` has none
 * for `n = -1`. Where the sign of a parameter matters it has a case for each, unless `positive` settles it.
 * Discontinuities that the integrand does not cause are removed by terms with `sign` or `floor`.
 *
 * `Unsolved` says that none was found, not that there is none.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Calculus, Infix } from "effect-expr"
 *
 * const integrate = (text: string) => Calculus.antiderivative(Infix.parseUnsafe(text), "x")
 * Result.map(integrate("1/x"), String) // => Result.succeed("ln(abs(x))")
 * Result.map(integrate("x * cos(x)"), String) // => Result.succeed("x * sin(x) + cos(x)")
 * Result.mapError(integrate("sin(x) / x"), (error) => error._tag) // => Result.fail("Unsolved")
 * ```
 */
export const antiderivative: {
  (self: Expr, name: string, options?: AntiderivativeOptions): Result.Result<Expr, AntiderivativeError>
  (name: string, options?: AntiderivativeOptions): (self: Expr) => Result.Result<Expr, AntiderivativeError>
} = /* @__PURE__ */ dual(startsWithExprAndName, integrate)
