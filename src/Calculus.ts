/**
 * Derivatives, series, limits and integrals.
 *
 * A derivative shares the input's subtrees, and its size is linear in the number of distinct nodes of the input. It
 * comes from the chain rule and the `partials` of each function. A function without them is replaced by its `body`.
 *
 * @module
 */
import { dual } from "effect/Function"
import * as Result from "effect/Result"
import { type Budget, withBudget } from "./internal/core/budget.ts"
import { type LimitExceeded, type LimitOptions, limitsOf } from "./internal/core/limits.ts"
import type { Expr } from "./internal/expr/model.ts"
import {
  isDigit,
  type Operand,
  startsWithExprAndName,
  startsWithExprAndNames,
  startsWithTwoArrays
} from "./internal/expr/node.ts"
import { share } from "./internal/expr/sharing.ts"
import { schedule } from "./internal/expr/traversal.ts"
import { functionsOf } from "./internal/functions/standard.ts"
import { withOmitted, type FunctionOptions } from "./internal/functions/table.ts"
import { passWork } from "./internal/derivative/partials.ts"
import { differentiate } from "./internal/derivative/forward.ts"
import { derivativeMatrix } from "./internal/derivative/jacobian.ts"
import { type DerivativeError, type InvalidOrder, invalidOrder } from "./internal/derivative/errors.ts"
import { limitOf, derivativeAt } from "./internal/asymptotics/limit/limit.ts"
import type { Limit } from "./internal/asymptotics/limit/result.ts"
import type { ApproachOptions, LimitError } from "./internal/asymptotics/limit/problem.ts"
import { type SeriesError, seriesOf, type SeriesOptions } from "./internal/asymptotics/series.ts"
import type { Integral } from "./internal/integrate/numeric/definite.ts"
import { type IntegralError, integralOf, type IntegralOptions } from "./internal/integrate/numeric/integral.ts"
import { antiderivativeOf } from "./internal/integrate/symbolic/antiderivative.ts"
import type { AntiderivativeError, AntiderivativeOptions } from "./internal/integrate/symbolic/find.ts"

export { DivisionByZero, DomainError, InvalidBinding } from "./internal/evaluate/errors.ts"
export { Overflow, UnboundVariable } from "./internal/evaluate/errors.ts"
export type { UnsolvedReason } from "./internal/core/abort.ts"
export { Unsolved } from "./internal/algebra/unsolved.ts"
export { UnknownFunction, WrongArity } from "./internal/evaluate/errors.ts"
export { InvalidOption } from "./internal/exact/errors.ts"
export { LimitExceeded } from "./internal/core/limits.ts"
export { Divergent } from "./internal/integrate/numeric/convergence.ts"
export type { Integral } from "./internal/integrate/numeric/definite.ts"
export type { IntegralError, IntegralOptions } from "./internal/integrate/numeric/integral.ts"
export { type DerivativeError, InvalidOrder, NotDifferentiable } from "./internal/derivative/errors.ts"
export type { AntiderivativeError, AntiderivativeOptions } from "./internal/integrate/symbolic/find.ts"
export type { Limit } from "./internal/asymptotics/limit/result.ts"
export type { ApproachOptions, LimitError } from "./internal/asymptotics/limit/problem.ts"
export { NoSeries, type SeriesError, type SeriesOptions } from "./internal/asymptotics/series.ts"

/** How to differentiate. */
export interface Options extends FunctionOptions {}

/** How to differentiate within `limits.work`. A limit that `limits` leaves out has its default. */
export interface LimitedOptions extends Options, LimitOptions {}

/** Options under which no limit applies, so that `LimitExceeded` cannot occur. */
type Unlimited = Options & { readonly limits?: undefined }

/** How to differentiate several times. Each time can make the DAG a few times larger, so `limits.work` applies. */
export interface OrderOptions extends Options, LimitOptions {
  /** How many times: a non-negative integer. The default is 1. */
  readonly order?: number | undefined
}

/** The ways in which a derivative of any order can fail. */
export type OrderError = DerivativeError | InvalidOrder | LimitExceeded

/** Runs work under the limits of some options, or without any if they give none. */
const withOptionalLimits = <A>(
  options: LimitOptions | undefined,
  work: (budget: Budget | undefined) => Result.Result<A, DerivativeError>
): Result.Result<A, DerivativeError | LimitExceeded> =>
  options?.limits === undefined ? work(undefined) : withBudget(limitsOf(options), work)

const nthDerivative = (self: Expr, name: string, options?: OrderOptions): Result.Result<Expr, OrderError> => {
  const order = options?.order ?? 1
  const functions = functionsOf(options)
  if (order === 1) return differentiate(self, name, functions)
  if (!Number.isInteger(order) || order < 0) return Result.fail(invalidOrder(order))
  return withBudget<Expr, DerivativeError>(limitsOf(options), (budget) => {
    let current = self
    for (let done = 0; done < order && !isDigit(current, 0); done++) {
      budget.spend(passWork(schedule(current)))
      // A derivative may call a function that the language omits, as that of `sin` does without `cos`.
      const next = differentiate(current, name, done === 0 ? functions : withOmitted(functions))
      if (Result.isFailure(next)) return next
      // Without sharing, each round would differentiate the copies that the last one made.
      current = share(next.success)
    }
    return Result.succeed(current)
  })
}

/**
 * Returns the derivative by one variable. It introduces no `0 *`, `1 *` or `^ 1`.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Calculus, Infix } from "effect-expr"
 *
 * const f = Infix.parseUnsafe("x^3 + sin(2x)")
 * Result.map(Calculus.derivative(f, "x"), String) // => Result.succeed("3 * x ^ 2 + 2 * cos(2 * x)")
 * Result.map(Calculus.derivative(f, "x", { order: 2 }), String) // => Result.succeed("6 * x - 4 * sin(2 * x)")
 * ```
 *
 * @remarks
 * A piecewise function is differentiated branch by branch; see `slopeAt` for a point where the branch changes. Where
 * two arguments of `min` or `max` are equal, the result is the mean of their derivatives. The same holds for
 * `gradient`, `jacobian`, `hessian` and `Compile.gradient`.
 *
 * - The result may have no value where the chain rule meets 0 × ∞, although a derivative exists. Examples are
 *   `sqrt(a*x)` at `a = 0`, `sqrt(x/x - 1)`, `root(x, 1)` at 0, and `x^n` at `x = n = 0`.
 * - Inside a function whose derivative is infinite, a piecewise operand counts as constant wherever its derivative is
 *   0, even at a single point. So the result for `cbrt(max(x, -1)^3)` at 0 is 0, although the derivative is 1.
 * - The result can overflow where the formula has only an intermediate overflow. That of `1/(1+exp(x))` does so from
 *   `x = 710`, where `Compile.gradient` gives 0.
 */
export const derivative: {
  (self: Expr, name: string, options?: Options & { readonly order?: 1 }): Result.Result<Expr, DerivativeError>
  (self: Expr, name: string, options?: OrderOptions): Result.Result<Expr, OrderError>
  (name: string, options?: Options & { readonly order?: 1 }): (self: Expr) => Result.Result<Expr, DerivativeError>
  (name: string, options?: OrderOptions): (self: Expr) => Result.Result<Expr, OrderError>
} = /* @__PURE__ */ dual(startsWithExprAndName, nthDerivative)

/**
 * Derivatives by several names, of one expression or of several. Given `limits`, its `work` bounds the time and the
 * memory, the entries of the result included. Without that option there is no bound.
 */
export interface ByNames<Self, A> {
  (self: Self, names: ReadonlyArray<string>, options?: Unlimited): Result.Result<A, DerivativeError>
  (
    self: Self,
    names: ReadonlyArray<string>,
    options?: LimitedOptions
  ): Result.Result<A, DerivativeError | LimitExceeded>
  (names: ReadonlyArray<string>, options?: Unlimited): (self: Self) => Result.Result<A, DerivativeError>
  (
    names: ReadonlyArray<string>,
    options?: LimitedOptions
  ): (self: Self) => Result.Result<A, DerivativeError | LimitExceeded>
}

const matrix = (exprs: ReadonlyArray<Expr>, names: ReadonlyArray<string>, options: LimitedOptions | undefined) =>
  withOptionalLimits(options, (budget) => derivativeMatrix(exprs, names, functionsOf(options), budget))

/**
 * The derivative by each name, in the order of `names`. Equal subtrees are one object throughout. Even for many names,
 * the result is linear in the size of the DAG.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Calculus, Expr, Infix } from "effect-expr"
 *
 * const slopes = Calculus.gradient(Infix.parseUnsafe("x * abs(y)"), ["x", "y"], { limits: Expr.strictLimits })
 * Result.map(slopes, (all) => all.map(String)) // => Result.succeed(["abs(y)", "x * sign(y)"])
 * ```
 *
 * @remarks
 * With many names, or little `limits.work`, it uses reverse mode, as do `jacobian` and `hessian`. Where the formula and
 * `derivative` have a value, the result is the same, with three exceptions:
 *
 * - It multiplies and adds in another order, so it rounds and overflows differently.
 * - It may miss that a variable cancels. The derivative of `sqrt((x + y - x)^2)` by `x` then has no value at `y = 0`.
 * - Functions whose derivative can be infinite, such as `sqrt`, need an extra analysis of their operands. Operands of
 *   more than 32 edges that nest or overlap are analysed until they add up to four times the formula. The remaining
 *   ones have no derivative on an interval where they are constant by arithmetic, as `abs(x) - x` is. They keep it
 *   where a branch is constant, as in `max(x, 0)`.
 */
export const gradient: ByNames<Expr, Array<Expr>> = /* @__PURE__ */ dual(
  startsWithExprAndNames,
  (self: Expr, names: ReadonlyArray<string>, options?: LimitedOptions) =>
    Result.map(matrix([self], names, options), ([row]) => row)
)

/**
 * The gradient of each expression, as the rows of a matrix that is one DAG.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Calculus, Infix } from "effect-expr"
 *
 * const rows = Calculus.jacobian([Infix.parseUnsafe("x y"), Infix.parseUnsafe("x + y")], ["x", "y"])
 * Result.getOrThrow(rows).map((row) => row.map(String)) // => [["y", "x"], ["1", "1"]]
 * ```
 */
export const jacobian: ByNames<ReadonlyArray<Expr>, Array<Array<Expr>>> = /* @__PURE__ */ dual(
  startsWithTwoArrays,
  matrix
)

/**
 * The second derivatives, as one DAG. The matrix is symmetric: `[i][j]` and `[j][i]` are the same object.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Calculus, Infix } from "effect-expr"
 *
 * const rows = Calculus.hessian(Infix.parseUnsafe("x y"), ["x", "y"])
 * Result.getOrThrow(rows).map((row) => row.map(String)) // => [["0", "1"], ["1", "0"]]
 * ```
 */
export const hessian: ByNames<Expr, Array<Array<Expr>>> = /* @__PURE__ */ dual(
  startsWithExprAndNames,
  (self: Expr, names: ReadonlyArray<string>, options?: LimitedOptions) =>
    withOptionalLimits(options, (budget) =>
      Result.flatMap(derivativeMatrix([self], names, functionsOf(options), budget), ([first]) =>
        derivativeMatrix(first, names, withOmitted(functionsOf(options)), budget, "symmetric")
      )
    )
)

/** An operation on a formula, a variable and a point. */
export interface ToPoint {
  (self: Expr, name: string, point: Operand, options?: ApproachOptions): Result.Result<Limit, LimitError>
  (name: string, point: Operand, options?: ApproachOptions): (self: Expr) => Result.Result<Limit, LimitError>
}

/**
 * What a formula tends to as a variable goes to a point, which may be `Infinity` or `-Infinity`. It is taken from within
 * the domain, so a side without values does not count. Other variables are parameters: where the answer depends on the
 * sign of one, it is `Unsolved` unless `positive` settles that.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Calculus, Expr, Infix } from "effect-expr"
 *
 * const limit = (text: string, to: number, options?: Calculus.ApproachOptions) =>
 *   Result.getOrThrow(Calculus.limit(Infix.parseUnsafe(text), "x", to, options))
 *
 * limit("(1 + 1/x)^x", Infinity) // => { _tag: "Finite", value: Expr.e }
 * limit("1/x", 0, { from: "left" }) // => { _tag: "Infinite", sign: -1 }
 * limit("abs(x)/x", 0) // => { _tag: "None" }
 * ```
 *
 * @remarks
 * **The domain.**
 *
 * | case | examples |
 * | --- | --- |
 * | If no side that is asked for has values, the limit is `None`. | `sqrt(x)` at -1, or at 0 from the left; `x!` at 3 |
 * | The factorial, `binomial` and the powers of a negative base make a sequence. | At ∞, `(-1)^x / x` tends to 0, and `(-1)^x` is `None`. |
 * | Such isolated points do not count if the other side has an interval of values. | `x^(1/x)` tends to 0 at 0, whatever it is at -1/2, -1/3, … |
 * | Otherwise the variable is real, whatever its name is. | `sin(pi * n)` is `None` at ∞. |
 *
 * A negative number has no power `1/3`, so write `cbrt(x)` or `root(x, 3)`.
 *
 * **Parameters.** The same rules hold in `series` and `slopeAt`.
 *
 * - The formula is assumed to have values. `(ln(a + x) - ln(a)) / x` tends to `1 / a`, which says nothing about a
 *   negative `a`.
 * - A base whose exponent has a parameter is assumed not to be 0, if the answer has that power and the case cannot be
 *   worked out. `(x^n - a^n) / (x - a)` tends to `n * a ^ (n - 1)` at `a`.
 * - If a special value of a parameter needs its own case, every case must have a finite answer. Otherwise the result is
 *   `Unsolved`, as for `x / sqrt(a^2 + x^2)` at 0 and `a^2 * x` at ∞, where `a` may be 0.
 * - A division by `abs(a) - a` is `Unsolved`, because that is 0 for every positive `a`.
 *
 * **What is out of reach.**
 *
 * - The standard functions and both packs are covered, except `gcd`, `lcm`, `gamma` at −∞, and `binomial(n, k)` outside
 *   `0 <= k <= n`. Stirling's series has 12 terms.
 * - A function of your own needs a `body`. With only a finite `range` and a `domain`, it counts as bounded.
 * - The result is `Unsolved` if it depends on a constant that is 0 without a proof, or if the first 64 terms cancel
 *   without one.
 * - An oscillating part is bounded only in its leading term, and a limit is ruled out only along a few sequences of
 *   points. Other cases are `Unsolved`, such as `x^2 * sin(x)^2 + x` at ∞.
 */
export const limit: ToPoint = /* @__PURE__ */ dual(
  startsWithExprAndName,
  (self: Expr, name: string, to: Operand, options?: ApproachOptions) =>
    withBudget(limitsOf(options), (budget) => limitOf(self, name, to, options, budget))
)

/**
 * The derivative at one point, as the limit of the difference quotient. Unlike the value of `derivative` there, it is
 * also correct where a piecewise function changes its branch. It is `None` at a kink, and where the formula has no value.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Calculus, Expr, Infix } from "effect-expr"
 *
 * const slope = (text: string) => Result.getOrThrow(Calculus.slopeAt(Infix.parseUnsafe(text), "x", 0))
 *
 * slope("x * ceil(x^2)") // => { _tag: "Finite", value: Expr.num(1) }
 * slope("cbrt(x)") // => { _tag: "Infinite", sign: 1 }
 * slope("abs(x)") // => { _tag: "None" }
 * ```
 */
export const slopeAt: ToPoint = /* @__PURE__ */ dual(
  startsWithExprAndName,
  (self: Expr, name: string, at: Operand, options?: ApproachOptions) =>
    withBudget(limitsOf(options), (budget) => derivativeAt(self, name, at, options, budget))
)

/**
 * The terms of the Taylor or Laurent series up to a degree, with exact coefficients. What is left out is smaller than
 * the power of that degree as the variable nears the point. At a branch point or a kink it fails with `NoSeries`.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Calculus, Infix } from "effect-expr"
 *
 * const series = (text: string, options: Calculus.SeriesOptions) =>
 *   String(Result.getOrThrow(Calculus.series(Infix.parseUnsafe(text), "x", options)))
 *
 * series("tan(x)", { order: 5 }) // => "x + x ^ 3 / 3 + 2 * x ^ 5 / 15"
 * series("ln(x)", { at: 1, order: 2 }) // => "x - 1 - (x - 1) ^ 2 / 2"
 * series("sqrt(x^2 + 1)", { at: Infinity, order: 1 }) // => "x + 1 / (2 * x)"
 * ```
 *
 * @remarks
 * Only the terms up to `order` count, so `abs(x)^3` has the series 0 to order 2. The result is `Unsolved` if a part
 * oscillates, or grows or falls faster than any power, as `sin(1/x)` and `exp(-1/x^2)` do at 0. Up to 128 terms may
 * cancel. Parameters and functions are treated as in `limit`.
 */
export const series: {
  (self: Expr, name: string, options: SeriesOptions): Result.Result<Expr, SeriesError>
  (name: string, options: SeriesOptions): (self: Expr) => Result.Result<Expr, SeriesError>
} = /* @__PURE__ */ dual(startsWithExprAndName, (self: Expr, name: string, options: SeriesOptions) =>
  withBudget(limitsOf(options), (budget) => seriesOf(self, name, options, budget))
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
 *
 * @remarks
 * | integrand | methods |
 * | --- | --- |
 * | rational | Partial fractions and Hermite reduction. An irreducible denominator must have at most two residues, or real factors in radicals. That covers a quadratic, a cubic with one real root, a quartic whose resolvent has a rational root, `x^5 + c`, and most of these in `x^2`. `1 / (x^7 + 1)` and `1 / (x^3 - 3x + 1)` are `Unsolved`. |
 * | with roots | Roots of `(a x + b) / (c x + d)`, the square root of a quadratic, Chebyshev's binomials, Euler's substitutions and trigonometric ones. Some integrals that only look elliptic are found too. |
 * | trigonometric or hyperbolic | Product-to-sum formulas, and substituting the sine, the cosine, the tangent, or the tangent of half the angle. |
 * | with exponentials, logarithms or inverse functions | Substitution, integration by parts, and the Risch–Norman method. With the special pack, `e^(-x^2)` gives `erf`. |
 * | piecewise | `abs`, `sign`, `min`, `max` and conditions. `floor` and `ceil` work only alone, with a linear argument. |
 *
 * - **Form.** A sum is integrated term by term, unless that makes the result more than half as long again. Otherwise
 *   the shortest form found is returned, except that `ln(abs(sec(x) + tan(x)))` is preferred to `atanh(sin(x))`, and
 *   likewise for the cosine.
 * - **Domain.** Each method is designed to keep the domain, and the result is tried at points of both signs. This is
 *   not part of the proof.
 * - **Continuity.** The search for discontinuities uses sample values for any parameters. If one cannot be removed, as
 *   for `abs(x^2 - a)`, the result is `Unsolved`.
 * - **Work.** The search is the same on every run. It uses the first 45,000 units of `limits.work`, plus a 32nd of the
 *   whole. If it runs out under a limit below the default, the error is `LimitExceeded`, and otherwise `Unsolved`.
 */
export const antiderivative: {
  (self: Expr, name: string, options?: AntiderivativeOptions): Result.Result<Expr, AntiderivativeError>
  (name: string, options?: AntiderivativeOptions): (self: Expr) => Result.Result<Expr, AntiderivativeError>
} = /* @__PURE__ */ dual(startsWithExprAndName, (self: Expr, name: string, options?: AntiderivativeOptions) =>
  withBudget(limitsOf(options), (budget) => antiderivativeOf(self, name, options, budget))
)

/**
 * The definite integral between two ends, which may be `Infinity` or `-Infinity`. A singularity is integrated only once
 * it is proved integrable, so a divergent integral is an error and never a number.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Calculus, Infix } from "effect-expr"
 *
 * const integral = (text: string, from: number, to: number) => Calculus.integral(Infix.parseUnsafe(text), "x", from, to)
 *
 * String(Result.getOrThrow(integral("1 / (1 + x^2)", 0, Infinity)).exact) // => "pi / 2"
 * Result.getOrThrow(integral("x^x", 0, 1)).value.toFixed(10) // => "0.7834305107"
 * Result.mapError(integral("1 / x^2", -1, 1), (error) => error.message) // => Result.fail("The integral diverges at 0")
 * ```
 *
 * @remarks
 * **The formula.** `exact` is given if there is an antiderivative that intervals prove continuous, apart from points at
 * which limits can be taken, and if it agrees with the numeric value. A finite range is split where `abs`, `sign` or a
 * rounding function changes its branch.
 *
 * **The number** comes from adaptive 15-point Gauss–Kronrod quadrature.
 *
 * - Toward a singularity or an infinite end, it extrapolates, once a limit has proved convergence.
 * - Oscillating tails are integrated by parts. So `sin(x)/x` and `cos(x^2)` up to ∞ have values, and `sin(x)^2/x`
 *   diverges. Such a tail needs more work than `Expr.strictLimits` allows, and so do many improper integrals that have
 *   no `exact`.
 * - If the first attempt fails, the variable is rescaled by a power of ten, so formulas in SI units work.
 * - The result is 0 only if interval bounds show that the integrand vanishes over the whole range.
 * - Narrow peaks are sought where the operand of a function, a divisor or the base of a high power is 0 or has an
 *   extremum. This gets an eighth of the work, so some can be missed if there are many, or if `limits.work` is low.
 * - A function that has only an `evaluate` is assumed to be smooth.
 *
 * **`Unsolved`.** A singularity must be an end, a short decimal, a simple constant, or a root that `Solve.exact` finds.
 * That of `ln(abs(cos(x) - x))` is none of these. Two singularities must not lie within rounding errors of each other.
 * The convergence of `abs(sin(x))/x` up to ∞ is not decided.
 */
export const integral: {
  (
    self: Expr,
    name: string,
    from: Operand,
    to: Operand,
    options?: IntegralOptions
  ): Result.Result<Integral, IntegralError>
  (
    name: string,
    from: Operand,
    to: Operand,
    options?: IntegralOptions
  ): (self: Expr) => Result.Result<Integral, IntegralError>
} = /* @__PURE__ */ dual(
  startsWithExprAndName,
  (self: Expr, name: string, from: Operand, to: Operand, options?: IntegralOptions) =>
    withBudget(limitsOf(options), (budget) => integralOf(self, name, [from, to], options, budget))
)
