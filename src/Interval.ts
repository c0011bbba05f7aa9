/**
 * Guaranteed ranges: which values a formula can take, and whether it can fail, for all inputs within some bounds.
 *
 * This is interval arithmetic on doubles, rounded outward. It assumes that the functions of the engine's `Math` are right
 * to 4 units in the last place, and that an `evaluate` of yours is to 12 digits.
 *
 * @module
 */
import { dual } from "effect/Function"
import * as Result from "effect/Result"
import type { EvaluationError } from "./internal/evaluate/doubles.ts"
import { toNumber } from "./Evaluate.ts"
import { InvalidOption } from "./internal/exact/errors.ts"
import { expectNames } from "./internal/core/arguments.ts"
import { expectBindings } from "./internal/core/bindings.ts"
import { limited, type LimitExceeded, type LimitOptions } from "./internal/core/limits.ts"
import type { Expr } from "./internal/expr/model.ts"
import { startsWithExpr } from "./internal/expr/node.ts"
import { functionsOf } from "./internal/functions/standard.ts"
import type { FunctionOptions } from "./internal/functions/table.ts"
import * as I from "./internal/number/interval/interval.ts"
import { type Box, type BoxError, budgetFor, readBox, unfoldForIntervals } from "./internal/analysis/box.ts"
import { Ranges } from "./internal/analysis/cases.ts"
import { search, type Verdict as VerdictOf } from "./internal/analysis/domain-search.ts"
import { tightRange } from "./internal/analysis/branch-and-bound.ts"

export { InvalidBinding, UnboundVariable, UnknownFunction, WrongArity } from "./internal/evaluate/errors.ts"
export { InvalidOption } from "./internal/exact/errors.ts"
export { LimitExceeded } from "./internal/core/limits.ts"
export type { Box, BoxError } from "./internal/analysis/box.ts"

/** The values that a formula takes over a box. */
export interface Range {
  /** Every value lies from `low` to `high`. Either may be infinite; without any value, they are `Infinity` and `-Infinity`. */
  readonly low: number
  readonly high: number
  /** `"always"` and `"never"` are proved, and `"maybe"` says that neither was. */
  readonly defined: "always" | "maybe" | "never"
  /** Whether it is proved to have a value everywhere, and no discontinuity. */
  readonly continuous: boolean
}

/** How to find a range. */
export interface RangeOptions extends FunctionOptions, LimitOptions {
  /** Bisects the box until each end is within this of the true one, or doubles cannot come closer. */
  readonly tolerance?: number | undefined
}

/** Every way in which finding a range can fail. */
export type RangeError = BoxError | InvalidOption | LimitExceeded

/**
 * Bounds on the value at every point of a box where it is defined. Without a `tolerance` they may be wide where a variable
 * occurs more than once.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Infix, Interval } from "effect-expr"
 *
 * const arch = Infix.parseUnsafe("x * (1 - x)")
 * Interval.range(arch, { x: [0, 1] }) // => Result.succeed({ low: 0, high: 1, defined: "always", continuous: true })
 * Result.map(Interval.range(arch, { x: [0, 1] }, { tolerance: 1e-6 }), ({ high }) => high) // => Result.succeed(0.25)
 * ```
 *
 * @remarks
 * The ends of the box are taken at their exact binary values. A function without a body is bounded by its facts
 * `monotony` or `turns`. If it has neither, only its `range` is used, as for `polygamma`, `binomial`, `gcd` and `lcm`.
 */
export const range: {
  (self: Expr, box: Box, options?: RangeOptions): Result.Result<Range, RangeError>
  (box: Box, options?: RangeOptions): (self: Expr) => Result.Result<Range, RangeError>
} = /* @__PURE__ */ dual(
  startsWithExpr,
  (self: Expr, box: Box = {}, options?: RangeOptions): Result.Result<Range, RangeError> => {
    const tolerance = options?.tolerance
    if (tolerance !== undefined && !(tolerance > 0))
      return Result.fail(new InvalidOption("tolerance", "above 0", tolerance))
    const unfolded = unfoldForIntervals(self, functionsOf(options))
    const { expr, functions } = unfolded
    return Result.flatMap(readBox(unfolded, expectBindings(box)), (sides) =>
      limited(() => {
        const budget = budgetFor(expr, options)
        let values = new Ranges(expr, functions, budget).over(sides)
        if (tolerance !== undefined && !I.isEmpty(values)) {
          values = I.intersect(values, tightRange(expr, sides, tolerance, functions, budget))
          // Bisection may prove it defined everywhere, where the whole box does not.
          const isDoubtful = !values.isTotal && !I.isEmpty(values)
          const errorAt = (point: ReadonlyMap<string, number>) => errorOf(self, point, options)
          if (isDoubtful && search(unfolded, sides, { integer: new Set(), errorAt, budget })._tag === "Safe")
            values = { ...values, isTotal: true }
        }
        const defined = I.isEmpty(values) ? "never" : values.isTotal ? "always" : "maybe"
        return Result.succeed({ low: values.low, high: values.high, defined, continuous: values.isContinuous })
      })
    )
  }
)

/** Whether a formula can fail in a box. */
export type Verdict = VerdictOf<EvaluationError>

/** How to check a formula. Past `limits.work`, the answer is `Unknown`. */
export interface CheckOptions extends FunctionOptions, LimitOptions {
  /** The variables that take only integer values. */
  readonly integer?: ReadonlyArray<string> | undefined
}

const errorOf = (
  expr: Expr,
  point: ReadonlyMap<string, number>,
  options: FunctionOptions | undefined
): EvaluationError | undefined => Result.getOrUndefined(Result.flip(toNumber(expr, point, options)))

/**
 * Whether a formula can fail on inputs in range. `Safe` is a proof that it has a real value everywhere, and `Fails` has a
 * point at which `Evaluate.toNumber` gives the error. An overflow is looked for only at the ends of a finite box.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Infix, Interval } from "effect-expr"
 *
 * const check = (text: string) => Result.getOrThrow(Interval.check(Infix.parseUnsafe(text), { q: [0, 1000] }))
 * const verdict = check("100 / (q - 250)")
 *
 * verdict._tag === "Fails" && verdict.point // => { q: 250 }
 * check("q > 0 ? 100 / q : 0")._tag // => "Safe"
 * ```
 *
 * @remarks
 * The search ends with `Unknown` after 10,000 boxes, or when `limits.work` runs out.
 */
export const check: {
  (self: Expr, box: Box, options?: CheckOptions): Result.Result<Verdict, BoxError>
  (box: Box, options?: CheckOptions): (self: Expr) => Result.Result<Verdict, BoxError>
} = /* @__PURE__ */ dual(startsWithExpr, (self: Expr, box: Box = {}, options?: CheckOptions) => {
  const unfolded = unfoldForIntervals(self, functionsOf(options))
  return Result.map(readBox(unfolded, expectBindings(box)), (sides) =>
    search(unfolded, sides, {
      integer: new Set(expectNames(options?.integer ?? [], "the names in integer")),
      errorAt: (point) => errorOf(self, point, options),
      budget: budgetFor(unfolded.expr, options)
    })
  )
})
