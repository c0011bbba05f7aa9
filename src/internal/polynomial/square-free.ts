/** Square-free decomposition (Yun, "On Square-Free Decomposition Algorithms", 1976). */
import type { Budget } from "../core/budget.ts"
import { contentIn, gcd } from "./gcd.ts"
import * as P from "./polynomial.ts"
import type { Polynomial, Power } from "./polynomial.ts"

/** Yun's algorithm. `p` must have a positive leading coefficient, and each of its factors must contain the variable. */
const yun = (p: Polynomial, index: number, budget: Budget): Array<Power> => {
  let [rest, derivative] = [p, P.derivative(p, index)]
  const parts: Array<Power> = []
  // The first round takes out the repeats, and each further one the factors that occur `exponent` times.
  for (let exponent = 0; !P.isConstant(rest); exponent++) {
    const base = gcd(rest, derivative, budget)
    if (!P.isConstant(base)) {
      if (exponent > 0) parts.push({ base, exponent })
      rest = P.divideExactly(rest, base, budget)
      derivative = P.divideExactly(derivative, base, budget)
    } else if (exponent === 0) return [{ base: p, exponent: 1 }]
    derivative = P.subtract(derivative, P.derivative(rest, index), budget)
  }
  return parts
}

/**
 * Powers whose product is the nonzero `p`, up to an integer. The bases are coprime, primitive and square-free, with
 * positive leading coefficients. Several may have the same exponent.
 */
export const squareFree = (p: Polynomial, budget: Budget): Array<Power> => {
  const [{ monomial }, primitive] = P.splitContent(p, budget)
  const parts = P.powersOf(monomial)
  for (let rest = primitive; !P.isConstant(rest);) {
    const [index] = rest[0].monomial
    const content = P.degrees(rest).size === 1 ? P.ONE : P.primitive(contentIn(rest, index, budget), budget)
    parts.push(...yun(P.isConstant(content) ? rest : P.divideExactly(rest, content, budget), index, budget))
    rest = content
  }
  return parts
}
