/**
 * Equations, inequalities and systems over the real numbers. An answer is the complete set of solutions of the formula
 * as it is written. If that cannot be found with certainty, the result is `Unsolved`. No decision rests on doubles.
 *
 * @module
 */
import { dual } from "effect/Function"
import type * as Result from "effect/Result"
import { withBudget } from "./internal/core/budget.ts"
import { type LimitExceeded, limitsOf } from "./internal/core/limits.ts"
import type { Unsolved } from "./internal/algebra/unsolved.ts"
import type { Expr } from "./internal/expr/model.ts"
import { startsWithExprAndName, startsWithTwoArrays } from "./internal/expr/node.ts"
import { solveExact } from "./internal/solve/exact.ts"
import { type NumericError, type NumericOptions, type Roots, solveNumeric } from "./internal/solve/numeric/numeric.ts"
import type { Options } from "./internal/solve/problem.ts"
import type { Solutions } from "./internal/solve/solutions.ts"
import { solveSystem } from "./internal/solve/system/system.ts"

export { InvalidBinding, UnboundVariable, UnknownFunction, WrongArity } from "./internal/evaluate/errors.ts"
export type { UnsolvedReason } from "./internal/core/abort.ts"
export { Unsolved } from "./internal/algebra/unsolved.ts"
export { LimitExceeded } from "./internal/core/limits.ts"
export { InvalidOption } from "./internal/exact/errors.ts"
export type { NumericError, NumericOptions, Roots } from "./internal/solve/numeric/numeric.ts"
export type { Options } from "./internal/solve/problem.ts"
export type { Solutions } from "./internal/solve/solutions.ts"

/** Every way in which solving exactly can fail. */
export type SolveError = Unsolved | LimitExceeded

/**
 * Finds all real values of a variable at which a condition has a value and holds. For a plain expression, it finds
 * where that is 0.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Infix, Solve } from "effect-expr"
 *
 * const solve = (text: string) => {
 *   const solutions = Result.getOrThrow(Solve.exact(Infix.parseUnsafe(text), "x"))
 *   return solutions._tag === "Region" ? String(solutions.condition) : [solutions.roots, solutions.conditions].map(String)
 * }
 * solve("sqrt(x + 2) == x") // => ["2", ""]
 * solve("a x == b") // => ["b / a", "a != 0"]
 * solve("1 / x < 2") // => "x < 0 or x > 1 / 2"
 * ```
 *
 * @remarks
 * An equation gives its roots, unless it holds on an interval. Any other condition gives a `Region`, unless its
 * solutions are single points that repeat.
 *
 * - Constant roots are distinct and ascending. Periodic ones lie from 0 to below the shortest period.
 * - The `condition` of a `Region` always has a value. It is `1` for all numbers, and `0` for none. For intervals that
 *   repeat, it compares `mod(x, period)` instead of the variable.
 *
 * | kind | what is solved |
 * | --- | --- |
 * | polynomial, rational | Factors up to degree 3, polynomials in `x^n` or `(x - c)^n` of that degree, and quartics that square roots can solve. Any other factor is harmless if its real roots are not solutions. |
 * | radical | Any roots, also nested. `cbrt(x) == -2` has the root -8. `x^(1/3) == -2` has none, because a negative number has only integer powers. |
 * | piecewise | `abs`, `sign`, `min`, `max`, `?:` and comparisons. `floor`, `ceil`, `round`, `trunc` and `mod` work if the unknown occurs only inside one of them. |
 * | exponential, logarithmic | Polynomials in one power or logarithm, also with related bases; two powers with any bases; sums of logarithms; hyperbolic functions. |
 * | trigonometric | Rational functions of multiples of one angle, also shifted; sums of inverse functions; any angle that stays within about 30 turns, as in `sin(cos(x)) == 0` or `sin(x^2) > 0 and x > 0 and x < 3`. |
 * | mixed | Equations whose roots can be counted by intervals or monotonicity, if each root is a simple constant: `e^x == x + 1`, `sin(x) < x`, `3^x + 4^x == 5^x`. |
 * | other | A product of any of these; factorials whose arguments differ by integers, as in `(x+1)!/(x-1)! == 30`; your own functions, through their `body`. |
 *
 * A formula that is nested more than 300 levels deep is `Unsolved`.
 *
 * **With other variables:**
 *
 * - Wherever every condition has a value and is true, each root has a value and is a solution, and there is no other.
 *   Roots may coincide there, and are in no particular order.
 * - One list of conditions serves all roots. If the roots need different conditions, as in `sqrt(x + a) == x`, the
 *   answer covers the case into which most of some fixed sample values fall. The conditions exclude the other cases.
 * - A base that is a variable is taken to be positive, and the conditions say so.
 * - A `Region` is found for products and quotients of linear and quadratic factors. These may be in the unknown, or in
 *   one root, absolute value, logarithm or power of a number. If several conditions give no region, one of their
 *   equations may still give roots.
 */
export const exact: {
  (self: Expr, name: string, options?: Options): Result.Result<Solutions, SolveError>
  (name: string, options?: Options): (self: Expr) => Result.Result<Solutions, SolveError>
} = /* @__PURE__ */ dual(startsWithExprAndName, (self: Expr, name: string, options?: Options) =>
  withBudget(limitsOf(options), (budget) => solveExact(self, name, options, budget))
)

/**
 * All the real solutions of some equations, each with a value for every name. There may be none. If there are infinitely
 * many, an unknown that is free stands for itself, and the others are given in terms of it. With other variables, the answer
 * is the general one: special values of them, such as those that make a determinant 0, may have further solutions.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Infix, Solve } from "effect-expr"
 *
 * const solve = (...texts: Array<string>) =>
 *   Result.getOrThrow(Solve.system(texts.map((text) => Infix.parseUnsafe(text)), ["x", "y"])).map(({ x, y }) => `${x}, ${y}`)
 *
 * solve("x + y == 5", "x y == 6") // => ["2, 3", "3, 2"]
 * solve("x + y == 1", "x + y == 2") // => []
 * solve("x + y == 1", "2x + 2y == 2") // => ["1 - y, y"]
 * ```
 *
 * @remarks
 * - Constant solutions ascend by the first name, then by the second. A family covers the values at which both it and
 *   the equations have a value. So does a solution with other variables.
 * - Linear systems are solved by fraction-free elimination. Others are reduced to one unknown by substitution,
 *   factoring and resultants. A curve without an unknown to solve for, such as `x^2 + y^2 == 1` alone, is `Unsolved`.
 * - If that is not enough, an equation between two products of powers with constant bases is replaced by its logarithm,
 *   and radicals are removed by raising to a power. Each solution is then substituted back. If that does not decide it,
 *   as for a family of which only a part is valid, the system is `Unsolved`.
 * - A system that has solutions only for special values of its other variables is `Unsolved`, as `x + y == a` with
 *   `x + y == b` is.
 * - A condition that is not an equation, such as `x > y`, selects among constant solutions.
 */
export const system: {
  (
    equations: ReadonlyArray<Expr>,
    names: ReadonlyArray<string>,
    options?: Options
  ): Result.Result<ReadonlyArray<Record<string, Expr>>, SolveError>
  (
    names: ReadonlyArray<string>,
    options?: Options
  ): (equations: ReadonlyArray<Expr>) => Result.Result<ReadonlyArray<Record<string, Expr>>, SolveError>
} = /* @__PURE__ */ dual(
  startsWithTwoArrays,
  (equations: ReadonlyArray<Expr>, names: ReadonlyArray<string>, options?: Options) =>
    withBudget(limitsOf(options), (budget) => solveSystem(equations, names, options, budget))
)

/**
 * All roots in a range, for goal seek and for what has no closed form. A bare expression means "= 0". Each root is
 * proved, so a pole or a discontinuity is never mistaken for one. Intervals that could not be resolved are listed.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Infix, Solve } from "effect-expr"
 *
 * const found = Solve.numeric(Infix.parseUnsafe("tan(x) == a x"), "x", { within: [1, 6], env: { a: 1 } })
 * found // => Result.succeed({ roots: [4.493409457909064], unresolved: [] })
 * ```
 *
 * @remarks
 * The range is subdivided until intervals prove that each part has no root or one. Newton's method then narrows each
 * root. The ends belong to the range, and may be infinite.
 *
 * - A root at which the graph only touches zero is found if it is the root of a factor, or is a short decimal, a
 *   fraction, a square root or a multiple of π.
 * - A root at the edge of the domain, such as 4 in `x + sqrt(x - 4) == 4`, is found if the edge has a closed form.
 * - `unresolved` holds intervals full of roots, roots that accumulate as those of `sin(1/x)` do at 0, whatever rounding
 *   errors hide, and whatever is left when `limits.work` runs out.
 * - A function that has only an `evaluate` cannot be bounded, so the whole range is unresolved. Give it a `body`.
 */
export const numeric: {
  (self: Expr, name: string, options: NumericOptions): Result.Result<Roots, NumericError>
  (name: string, options: NumericOptions): (self: Expr) => Result.Result<Roots, NumericError>
} = /* @__PURE__ */ dual(startsWithExprAndName, (self: Expr, name: string, options: NumericOptions) =>
  withBudget(limitsOf(options), (budget) => solveNumeric(self, name, options, budget))
)
