/**
 * Simplifies, expands, factors and compares expressions. The arithmetic is exact, and no decision rests on doubles.
 *
 * A result has the same real value as the input wherever the input has one, and may have a value in more places. A
 * subtree that did not change is the very same object in the result.
 *
 * @module
 */
import { dual } from "effect/Function"
import * as Result from "effect/Result"
import { Budget, withBudget } from "./internal/core/budget.ts"
import { type LimitOptions, limitsOf } from "./internal/core/limits.ts"
import { startsWithExpr, startsWithExprAndName, startsWithTwoExprs } from "./internal/expr/node.ts"
import { functionsOf } from "./internal/functions/standard.ts"
import type { FunctionOptions } from "./internal/functions/table.ts"
import { writeCollected } from "./internal/algebra/collect.ts"
import { lostConditions } from "./internal/algebra/conditions.ts"
import { distributeAll } from "./internal/algebra/distribute.ts"
import { type DivisionByZero, divisionByZero } from "./internal/form/division.ts"
import { cancelling, expanding } from "./internal/algebra/normal-forms.ts"
import { foldAll } from "./internal/algebra/fold.ts"
import { splitting } from "./internal/algebra/rational/apart.ts"
import { hasWrittenForm, type WrittenForm } from "./internal/algebra/rational/has-form.ts"
import { transformSides } from "./internal/algebra/rational/sides.ts"
import { simplifyIn, simplifying } from "./internal/algebra/simplify/simplify.ts"
import { algebraContext, type AlgebraError, type AlgebraOptions, transform } from "./internal/algebra/transform.ts"
import * as operations from "./internal/algebra/operations.ts"
import type { EquivalenceOptions, Verdict } from "./internal/algebra/prove/equivalence.ts"
import { expectNames, expectString } from "./internal/core/arguments.ts"
import type { Expr } from "./internal/expr/model.ts"
import { compare } from "./internal/solve/equivalent.ts"

export { LimitExceeded } from "./internal/core/limits.ts"
export { DivisionByZero } from "./internal/form/division.ts"
export type { EquivalenceOptions, Verdict } from "./internal/algebra/prove/equivalence.ts"
export type { Witness } from "./internal/algebra/prove/witness.ts"
export type { WrittenForm } from "./internal/algebra/rational/has-form.ts"
export type { AlgebraError } from "./internal/algebra/transform.ts"

/** Assumptions about the variables, the limits, and the function table. */
export interface Options extends AlgebraOptions, FunctionOptions {}

/** A pure operation on one expression. */
export interface Operation<A, E, O = Options> {
  (self: Expr, options?: O): Result.Result<A, E>
  (options?: O): (self: Expr) => Result.Result<A, E>
  (self: Expr): Result.Result<A, E>
}

/** How to fold constants. */
export interface FoldOptions extends FunctionOptions, LimitOptions {
  /** Also compute, in doubles, the constants that are not fractions: `sqrt(2)`, `pi`, calls of your own functions. */
  readonly approximate?: boolean | undefined
}

const fold = (self: Expr, options?: FoldOptions): Result.Result<Expr, DivisionByZero> =>
  operations.foldConstants(self, {
    budget: new Budget(limitsOf(options)),
    functions: functionsOf(options),
    approximate: options?.approximate
  })

/**
 * Computes constant subexpressions exactly, and drops `+ 0`, `* 1` and the like. The result has the same value and
 * the same failures at every point, so `0 * (1/x)` stays.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Algebra, Infix } from "effect-expr"
 *
 * const fold = (text: string) => Algebra.foldConstants(Infix.parseUnsafe(text))
 * Result.map(fold("(0.1 + 0.2) * x"), String) // => Result.succeed("0.3 * x")
 * Result.mapError(fold("(2+3)*x + 8/0"), (error) => String(error.partial)) // => Result.fail("5 * x + 8 / 0")
 * ```
 */
export const foldConstants: Operation<Expr, DivisionByZero, FoldOptions> = /* @__PURE__ */ dual(startsWithExpr, fold)

/**
 * Returns a shorter expression with the same value wherever the input has one. It may have a value in more places:
 * `x/x` becomes 1.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Algebra, Infix } from "effect-expr"
 *
 * const simplify = (text: string) => String(Result.getOrThrow(Algebra.simplify(Infix.parseUnsafe(text))))
 * simplify("a*x^2 + 3*x + 2*x + c") // => "a * x ^ 2 + 5 * x + c"
 * simplify("sqrt(x^2)") // => "abs(x)"
 * ```
 *
 * @remarks
 * - Terms are written by falling degree. The letters u to z count as the unknowns, and the others as coefficients.
 * - Numbers are written as decimals where the input had decimals.
 * - A power of more than about 40 digits, such as `1.05^30`, stays a power, unless the result is shorter without it.
 * - Beside a variable named `e` or `pi`, the constant is written `exp(1)` or `acos(-1)`.
 * - It expands or combines only where that is shorter. Nested roots of numbers can still come out a little longer.
 */
export const simplify: Operation<Expr, AlgebraError> = /* @__PURE__ */ dual(
  startsWithExpr,
  (self: Expr, options?: Options) =>
    withBudget(limitsOf(options), (budget) => operations.simplify(self, options, budget))
)

/** A result, and what must hold for the input to have had a value. */
export interface Conditional {
  readonly expr: Expr
  readonly conditions: ReadonlyArray<Expr>
}

/**
 * Like `simplify`, but says where the domain grew. The input has a value exactly where the result has one and every
 * condition evaluates to true.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Algebra, Infix } from "effect-expr"
 *
 * const { expr, conditions } = Result.getOrThrow(Algebra.simplifyWithConditions(Infix.parseUnsafe("x / x")))
 * String(expr) // => "1"
 * conditions.map(String) // => ["x != 0"]
 * ```
 */
export const simplifyWithConditions: Operation<Conditional, AlgebraError> = /* @__PURE__ */ dual(
  startsWithExpr,
  (self: Expr, options?: Options) =>
    withBudget(limitsOf(options), (budget) => {
      const context = algebraContext(simplifying, self, options, budget)
      return Result.map(simplifyIn(context, self), (expr) => ({
        expr,
        conditions: lostConditions(context, self, expr, functionsOf(options))
      }))
    })
)

/**
 * The distributive law alone, in the order written: `(a + b) * c` is `a * c + b * c`.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Algebra, Infix } from "effect-expr"
 *
 * Result.map(Algebra.distribute(Infix.parseUnsafe("2 * (x + 3)")), String) // => Result.succeed("2 * x + 2 * 3")
 * ```
 */
export const distribute: Operation<Expr, AlgebraError, LimitOptions & FunctionOptions> = /* @__PURE__ */ dual(
  startsWithExpr,
  (self: Expr, options?: LimitOptions & FunctionOptions) =>
    withBudget(limitsOf(options), (budget) => {
      const functions = functionsOf(options)
      const result = distributeAll(self, functions, budget)
      // Whether a division by zero is found must not depend on the size of the result.
      const { divisionPath } = foldAll(self, { budget: new Budget(budget.limits), functions })
      return divisionPath === undefined
        ? Result.succeed(result)
        : Result.fail(divisionByZero(self, divisionPath, result))
    })
)

/**
 * The collected sum of products, with exact coefficients. It also expands denominators and arguments.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Algebra, Infix } from "effect-expr"
 *
 * Result.map(Algebra.expand(Infix.parseUnsafe("(x + 1)^2")), String) // => Result.succeed("x ^ 2 + 2 * x + 1")
 * ```
 */
export const expand: Operation<Expr, AlgebraError> = /* @__PURE__ */ dual(
  startsWithExpr,
  (self: Expr, options?: Options) => withBudget(limitsOf(options), (budget) => operations.expand(self, options, budget))
)

/**
 * Expands, and groups the terms by falling powers of one variable: `a*x + b*x + c` is `(a + b) * x + c`.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Algebra, Infix } from "effect-expr"
 *
 * Result.map(Algebra.collect(Infix.parseUnsafe("a x + b x + c"), "x"), String) // => Result.succeed("(a + b) * x + c")
 * ```
 */
export const collect: {
  (self: Expr, name: string, options?: Options): Result.Result<Expr, AlgebraError>
  (name: string, options?: Options): (self: Expr) => Result.Result<Expr, AlgebraError>
} = /* @__PURE__ */ dual(startsWithExprAndName, (self: Expr, name: string, options?: Options) =>
  withBudget(limitsOf(options), (budget) => transform(self, expanding, options, budget, writeCollected(name)))
)

/**
 * One fraction in lowest terms, with its numerator and its denominator expanded.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Algebra, Infix } from "effect-expr"
 *
 * Result.map(Algebra.cancel(Infix.parseUnsafe("(x^2 - 1) / (x - 1)")), String) // => Result.succeed("x + 1")
 * ```
 */
export const cancel: Operation<Expr, AlgebraError> = /* @__PURE__ */ dual(
  startsWithExpr,
  (self: Expr, options?: Options) =>
    withBudget(limitsOf(options), (budget) => transform(self, cancelling, options, budget))
)

/**
 * A number times powers of polynomials that are irreducible over the rationals, as a single fraction. Calls and
 * powers such as `sin(x)` and `e^x` count as variables. The value is that of `simplify`, so common factors cancel.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Algebra, Infix } from "effect-expr"
 *
 * const factor = (text: string) => String(Result.getOrThrow(Algebra.factor(Infix.parseUnsafe(text))))
 * factor("2x^3 - 8x") // => "2 * x * (x - 2) * (x + 2)"
 * factor("e^(2x) - 1") // => "(e ^ x - 1) * (e ^ x + 1)"
 * ```
 *
 * @remarks
 * - The number and the sign come first, then single factors, then the brackets by degree. Each bracket starts with a
 *   positive term. Integers are not split into primes.
 * - `e^(2x)` counts as the square of `e^x`, and `4^x` as that of `2^x`. `x^(2n)` is a square only if `x` is listed in
 *   `positive`, or `x^n` occurs too.
 * - It works on each side of a comparison and on each branch of a conditional, but not inside other calls.
 * - A polynomial that has dozens of factors modulo every prime ends in `LimitExceeded`. The minimal polynomial of a sum
 *   of six square roots is one.
 */
export const factor: Operation<Expr, AlgebraError> = /* @__PURE__ */ dual(
  startsWithExpr,
  (self: Expr, options?: Options) => withBudget(limitsOf(options), (budget) => operations.factor(self, options, budget))
)

/**
 * Partial fractions in one variable, over the rationals. Other variables are parameters, and the result has no value
 * where they make one of its new denominators 0, as `a = b` does in that of `1 / ((x - a) * (x - b))`.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Algebra, Infix } from "effect-expr"
 *
 * const result = Algebra.apart(Infix.parseUnsafe("(x^3 + 1) / (x^2 - x)"), "x")
 * Result.map(result, String) // => Result.succeed("x + 1 - 1 / x + 2 / (x - 1)")
 * ```
 *
 * @remarks
 * - A denominator that has the variable inside a call or a root is not split.
 * - Factors stay together if an identity might give them a common root, as `x - a` and `x - abs(a)` do.
 * - It works on each side of a comparison and on each branch of a conditional, but not inside other calls.
 */
export const apart: {
  (self: Expr, name: string, options?: Options): Result.Result<Expr, AlgebraError>
  (name: string, options?: Options): (self: Expr) => Result.Result<Expr, AlgebraError>
} = /* @__PURE__ */ dual(startsWithExprAndName, (self: Expr, name: string, options?: Options) =>
  withBudget(limitsOf(options), (budget) => transformSides(self, options, budget, splitting(name)))
)

/**
 * Whether an expression, as it is written, has a form that an exercise asks for. The order of terms and factors is
 * free. It says nothing of the value: ask `equivalent` for that.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Algebra, Infix } from "effect-expr"
 *
 * const has = (text: string, form: Algebra.WrittenForm) => Result.getOrThrow(Algebra.hasForm(Infix.parseUnsafe(text), form))
 * has("2(x - 1)(x + 3)", "factored") // => true
 * has("(2x - 2)(x + 3)", "factored") // => false
 * has("6/8", "lowestTerms") // => false
 * ```
 *
 * @remarks
 * - Each side of a comparison is judged separately. Only `"lowestTerms"` looks inside the arguments of calls.
 * - In a factored form, each bracket is expanded and irreducible. The numerators of its coefficients have no common
 *   factor, and neither do their denominators.
 * - An expanded or factored form has no arithmetic left undone, such as `2*3x`, `1x`, `x^1` or `--x`. `"lowestTerms"`
 *   forbids that only inside a fraction.
 * - A mixed number counts as one number, and so does `2 + 1/2`, which is the same expression. It is not a single
 *   fraction.
 */
export const hasForm: {
  (self: Expr, form: WrittenForm, options?: Options): Result.Result<boolean, AlgebraError>
  (form: WrittenForm, options?: Options): (self: Expr) => Result.Result<boolean, AlgebraError>
} = /* @__PURE__ */ dual(startsWithExprAndName, (self: Expr, form: WrittenForm, options?: Options) =>
  withBudget(limitsOf(options), (budget) => hasWrittenForm(self, form, options, budget))
)

/**
 * Tests whether two expressions have the same value wherever both have one. `Equal` and `Different` are both proved. If
 * neither can be proved within the limits, the verdict is `Unknown`.
 *
 * @example
 * ```ts
 * import { Algebra, Infix } from "effect-expr"
 *
 * const verdict = (a: string, b: string, options?: Algebra.EquivalenceOptions) =>
 *   Algebra.equivalent(Infix.parseUnsafe(a), Infix.parseUnsafe(b), options)._tag
 * verdict("tan(x/2)", "sin(x) / (1 + cos(x))") // => "Equal"
 * verdict("sqrt(x^2)", "x") // => "Different"
 * verdict("x^2 - 5x + 6 == 0", "x == 2 or x == 3") // => "Equal"
 * verdict("x", "x * (1 + 1/10^30)") // => "Different"
 * verdict("atan(1/2) + atan(1/3)", "pi/4") // => "Unknown"
 * verdict("x / x", "1", { domain: "same" }) // => "Different"
 * verdict("cos(n pi)", "(-1)^n", { integer: ["n"] }) // => "Equal"
 * verdict("sin(x)^2", "-cos(x)^2", { upToConstant: "x" }) // => "Equal"
 * ```
 *
 * @remarks
 * Domains that only touch prove nothing, so `sqrt(x)` and `sqrt(-x)` are `Unknown`.
 *
 * **The point of a difference.**
 *
 * - It is chosen, if possible, so that `Evaluate.toNumber` shows the difference too. For `x` and `x * (1 + 1/10^30)`
 *   there is no such point, and `left` and `right` can be the same double.
 * - For conditions, the true point may not be a double, as for `x^2 < 2` and `x^2 <= 2`. Two doubles on each side of it
 *   are tried. If `point` is not the true point, `exactly` holds the true one. If doubles cannot show the difference,
 *   `left` and `right` are the values at the true point only.
 * - With `domain: "same"`, it may be a point where only one has a value. The other is then NaN.
 * - With `upToConstant`, there are two points, `point` and `second`, on one interval where both have a value.
 * - To show a difference, the `evaluate` of your own function is assumed to be right to 11 digits. `Equal` never rests
 *   on it.
 *
 * **Integer variables.** A variable is an integer if `integer` lists it, or if it is the argument of a factorial in
 * formulas without a branch. With `upToConstant`, one constant must serve for all values of such a variable, as in the
 * closed form of a sum.
 *
 * **What gives `Unknown`.**
 *
 * - Sums of inverse tangents, such as `atan(1/2) + atan(1/3)`, and cube roots that denest, such as `cbrt(2 + sqrt(5))`,
 *   are often beyond the prover.
 * - Factorials are related only if their arguments differ by at most 32.
 * - For integers, a proof tries at most 256 combinations of remainders, and uses only linear bounds.
 * - With `upToConstant`, a difference that may be discontinuous, or that calls a function without a body, is proved
 *   constant only if one constant serves on the whole domain.
 */
export const equivalent: {
  (self: Expr, that: Expr, options?: EquivalenceOptions): Verdict
  (that: Expr, options?: EquivalenceOptions): (self: Expr) => Verdict
} = /* @__PURE__ */ dual(startsWithTwoExprs, (self: Expr, that: Expr, options?: EquivalenceOptions) => {
  expectNames(options?.positive ?? [], "the names in positive")
  expectNames(options?.integer ?? [], "the names in integer")
  expectString(options?.upToConstant ?? "", "upToConstant")
  return compare(self, that, options, Budget.forAttempts(limitsOf(options)))
})
