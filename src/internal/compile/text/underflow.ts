/**
 * Guards against underflow, for a target on which it aborts the query. A guard repeats both operands, which is too costly
 * for every product. So only exponentials get one, and what is multiplied or divided with them: they come near the end of
 * the range at ordinary arguments, as the normal density does at 38.6.
 */
import { between, magnitude } from "./bounds.ts"
import type { Term, Terms } from "./terms.ts"

/** The square of an exponential is far within the range of doubles if its exponent is smaller than this in size. */
const SAFE_EXPONENT = 50

const exponentials = /* @__PURE__ */ new WeakSet<Term>()

/** Notes that `result` is the exponential of `exponent`. */
export const exponential = (result: Term, exponent: Term): Term => {
  if (magnitude(exponent).high > SAFE_EXPONENT) exponentials.add(result)
  return result
}

/** Notes that `result` is as tiny or huge as an exponential, if all the `parts` of a sum, a negation or a power are. */
export const combined = (result: Term, ...parts: ReadonlyArray<Term>): Term => {
  if (parts.every((part) => exponentials.has(part))) exponentials.add(result)
  return result
}

/** A product or a quotient, which `apply` makes from its first operand. That becomes 0 where the result would underflow. */
export const withoutUnderflow = (
  terms: Terms,
  operation: "product" | "quotient",
  a: Term,
  b: Term,
  apply: (a: Term) => Term
): Term => {
  const { underflowFactor } = terms.target
  if (underflowFactor === undefined || !(exponentials.has(a) || exponentials.has(b))) return apply(a)
  // A double other than 0 is at least MIN_VALUE in size.
  const [leastOfA, leastOfB] = [a, b].map((x) => Math.max(magnitude(x).low, Number.MIN_VALUE))
  const least = operation === "product" ? leastOfA * leastOfB : leastOfA / Math.min(magnitude(b).high, Number.MAX_VALUE)
  const isSafe = least > 0 || [a, b].some(({ constant }) => Number.isNaN(constant))
  const factor = (): Term => terms.term(underflowFactor[operation], [terms.typed(a), terms.typed(b)], between(0, 1))
  const result = apply(isSafe ? a : terms.mul(terms.typed(a), factor()))
  exponentials.add(result)
  return result
}
