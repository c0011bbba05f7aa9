/**
 * The true real value of a whole formula, rounded once. Comparisons, `floor`, `round`, `mod` and `if` see true values.
 *
 * Rational values are computed as fractions. Other values are enclosed in balls (a midpoint and a radius), at rising
 * precision until the rounding is certain (Ziv's strategy). More digits cannot settle `sqrt(2)^2 == 2`, so a symbolic
 * proof is tried too. If neither settles a digit or a comparison, the answer is `LimitExceeded`, never a guess.
 *
 * @module
 */
import type { BigDecimal } from "effect/BigDecimal"
import { dual } from "effect/Function"
import * as Result from "effect/Result"
import { Overflow } from "./internal/evaluate/errors.ts"
import { type Bindings, expectBindings } from "./internal/core/bindings.ts"
import { limitsOf } from "./internal/core/limits.ts"
import type { Expr } from "./internal/expr/model.ts"
import { startsWithExpr } from "./internal/expr/node.ts"
import { functionsOf } from "./internal/functions/standard.ts"
import type { Fraction } from "./internal/number/rational/fraction.ts"
import type { Problem } from "./internal/exact/attempt.ts"
import type { ExactError, InvalidOption, NotRational } from "./internal/exact/errors.ts"
import { solveForFraction } from "./internal/exact/fraction.ts"
import { type DecimalOptions, decimalTarget, type Options, problemOf } from "./internal/exact/options.ts"
import { solve } from "./internal/exact/refine.ts"
import { toDouble } from "./internal/exact/target.ts"
import type { Value } from "./internal/exact/value.ts"

export { DivisionByZero, DomainError, InvalidBinding, Overflow } from "./internal/evaluate/errors.ts"
export { UnboundVariable, UnknownFunction, WrongArity } from "./internal/evaluate/errors.ts"
export { LimitExceeded } from "./internal/core/limits.ts"
export type { Fraction } from "./internal/number/rational/fraction.ts"
export { type ExactError, InvalidOption, NotExact, NotRational } from "./internal/exact/errors.ts"
export type { DecimalOptions, Options, RoundingOptions } from "./internal/exact/options.ts"
export type { Value } from "./internal/exact/value.ts"

/** The values of variables: a `Map`, or a record of which only the own keys count. */
export type Env = Bindings<Value>

/** A function that gives the true value of an expression in one format. */
export interface Evaluator<A, E, O = Options> {
  (self: Expr, env?: Env, options?: O): Result.Result<A, E | ExactError>
  (env?: Env, options?: O): (self: Expr) => Result.Result<A, E | ExactError>
  (self: Expr): Result.Result<A, E | ExactError>
}

const NO_VARIABLES: Env = {}

const problemFor = (expr: Expr, env: Env, options: Options | undefined): Problem =>
  problemOf(expr, expectBindings(env), functionsOf(options), limitsOf(options), options?.approximate)

/**
 * The true value as a decimal of which every digit is right.
 *
 * @example
 * ```ts
 * import { BigDecimal, Result } from "effect"
 * import { Exact, Infix } from "effect-expr"
 *
 * const show = (text: string, options?: Exact.DecimalOptions) =>
 *   BigDecimal.format(Result.getOrThrow(Exact.toDecimal(Infix.parseUnsafe(text), { p: 1.1 }, options)))
 *
 * show("p * 1.15", { places: 2 }) // => "1.27"
 * show("sqrt(2)", { digits: 12 }) // => "1.41421356237"
 * show("sin(pi)") // => "0"
 * ```
 */
export const toDecimal: Evaluator<BigDecimal, InvalidOption, DecimalOptions> = /* @__PURE__ */ dual(
  startsWithExpr,
  (self: Expr, env: Env = NO_VARIABLES, options?: DecimalOptions) => {
    const problem = problemFor(self, env, options)
    const target = decimalTarget(options, problem.limits)
    return Result.isFailure(target) ? target : solve(problem, target.success)
  }
)

/**
 * The double that is nearest to the true value. Only the result can overflow, and no value on the way.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Exact, Infix } from "effect-expr"
 *
 * Exact.toNumber(Infix.parseUnsafe("0.1 + 0.2")) // => Result.succeed(0.3)
 * Exact.toNumber(Infix.parseUnsafe("171! / 170!")) // => Result.succeed(171)
 * ```
 */
export const toNumber: Evaluator<number, Overflow> = /* @__PURE__ */ dual(
  startsWithExpr,
  (self: Expr, env: Env = NO_VARIABLES, options?: Options) =>
    Result.filterOrFail(
      solve(problemFor(self, env, options), toDouble),
      Number.isFinite,
      () => new Overflow({ expr: self, path: [] })
    )
)

/**
 * The true value as a fraction in lowest terms.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Exact, Infix } from "effect-expr"
 *
 * Exact.toFraction(Infix.parseUnsafe("cos(pi/3) / 3")) // => Result.succeed({ numerator: 1n, denominator: 6n })
 * Result.mapError(Exact.toFraction(Infix.parseUnsafe("sqrt(2)")), (error) => error._tag) // => Result.fail("NotRational")
 * ```
 *
 * @remarks
 * `NotRational` says that rigorous bounds rule out every fraction whose denominator has up to 100 digits. It is not a
 * proof that the value is irrational.
 */
export const toFraction: Evaluator<Fraction, NotRational> = /* @__PURE__ */ dual(
  startsWithExpr,
  (self: Expr, env: Env = NO_VARIABLES, options?: Options) =>
    // The fraction may be one of the library's constants.
    Result.map(solveForFraction(problemFor(self, env, options)), (fraction) => ({ ...fraction }))
)
