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
 * All the real values of a variable at which a condition has a value and holds. A bare expression is to be 0. An equation
 * gives its roots, unless it holds on a whole interval; any other condition gives a `Region`, unless its solutions are
 * single points that repeat. A `Region` of intervals that repeat is a condition on `mod(x, period)`.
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
 */
export const numeric: {
  (self: Expr, name: string, options: NumericOptions): Result.Result<Roots, NumericError>
  (name: string, options: NumericOptions): (self: Expr) => Result.Result<Roots, NumericError>
} = /* @__PURE__ */ dual(startsWithExprAndName, (self: Expr, name: string, options: NumericOptions) =>
  withBudget(limitsOf(options), (budget) => solveNumeric(self, name, options, budget))
)
