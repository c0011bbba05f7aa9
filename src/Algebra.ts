/**
 * Algebra that is exact, sound over the reals, and always ends. Each function gives back the very same object for a
 * subtree that it did not change.
 *
 * An operation lowers its input to a canonical form, works on that, and writes it back. A step keeps the value wherever
 * there is one, and may give one where there was none. No decision rests on doubles.
 *
 * @module
 */
import { dual } from "effect/Function"
import type { EquivalenceOptions, Verdict } from "./internal/algebra/prove/equivalence.ts"
import { expectNames, expectString } from "./internal/core/arguments.ts"
import type { Expr } from "./internal/expr/model.ts"
import { startsWithTwoExprs } from "./internal/expr/node.ts"
import { compare } from "./internal/solve/domains.ts"

export * from "./internal/algebra/operations.ts"

/**
 * Whether two expressions have the same value wherever both have one. `Equal` is always a proof, never agreement at
 * sample points, and never rests on domains that only touch. Conditions in one variable are decided by their sets of solutions. It gives `Unknown` where
 * a limit ends the attempt.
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
 */
export const equivalent: {
  (self: Expr, that: Expr, options?: EquivalenceOptions): Verdict
  (that: Expr, options?: EquivalenceOptions): (self: Expr) => Verdict
} = /* @__PURE__ */ dual(startsWithTwoExprs, (self: Expr, that: Expr, options?: EquivalenceOptions) => {
  expectNames(options?.positive ?? [], "the names in positive")
  expectNames(options?.integer ?? [], "the names in integer")
  expectString(options?.upToConstant ?? "", "upToConstant")
  return compare(self, that, options)
})
