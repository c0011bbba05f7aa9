/**
 * Resultants, by the subresultant remainder sequence, in which every division is exact (Collins, "Subresultants and
 * Reduced Polynomial Remainder Sequences", 1967).
 */
import type { Budget } from "../core/budget.ts"
import * as P from "./polynomial.ts"
import type { Polynomial } from "./polynomial.ts"

/** The remainder of `a × lead(b) ^ (deg a − deg b + 1)` by `b`, in one variable. `b` is not 0. */
export const pseudoRemainder = (a: Polynomial, b: Polynomial, index: number, budget: Budget): Polynomial => {
  const [degree, lead] = P.leadingIn(b, index)
  let steps = Math.max(0, P.degreeIn(a, index) - degree + 1)
  for (; a.length > 0; steps--) {
    const [top, factor] = P.leadingIn(a, index)
    if (top < degree) break
    const multiple = P.multiply(P.multiply(factor, P.variable(index, top - degree), budget), b, budget)
    a = P.subtract(P.multiply(lead, a, budget), multiple, budget)
  }
  return P.multiply(P.power(lead, steps, budget), a, budget)
}

/** What eliminating a variable from two polynomials gives. */
export interface Elimination {
  /** The determinant of their Sylvester matrix. It is 0 exactly when they share a factor that contains the variable. */
  readonly resultant: Polynomial
  /** The two polynomials, and then their subresultants up to sign, by falling degree. None is 0. */
  readonly remainders: ReadonlyArray<Polynomial>
}

/** Eliminates a variable from two polynomials that are not 0. */
export const eliminate = (first: Polynomial, second: Polynomial, index: number, budget: Budget): Elimination => {
  const degreeOf = (p: Polynomial): number => P.degreeIn(p, index)
  const areOdd = (a: Polynomial, b: Polynomial): boolean => degreeOf(a) % 2 === 1 && degreeOf(b) % 2 === 1
  /** `a ^ n / b ^ (n − 1)` */
  const ratio = (a: Polynomial, b: Polynomial, n: number): Polynomial =>
    n === 0 ? b : P.divideExactly(P.power(a, n, budget), P.power(b, n - 1, budget), budget)

  const isSwapped = degreeOf(first) < degreeOf(second)
  let [a, b] = isSwapped ? [second, first] : [first, second]
  let sign = isSwapped && areOdd(a, b) ? -1n : 1n
  let [lead, principal] = [P.ONE, P.ONE]
  const remainders = [a, b]
  while (degreeOf(b) > 0) {
    const drop = degreeOf(a) - degreeOf(b)
    if (areOdd(a, b)) sign = -sign
    const rest = pseudoRemainder(a, b, index, budget)
    if (rest.length === 0) return { resultant: rest, remainders }
    ;[a, b] = [b, P.divideExactly(rest, P.multiply(lead, P.power(principal, drop, budget), budget), budget)]
    remainders.push(b)
    lead = P.leadingIn(a, index)[1]
    principal = ratio(lead, principal, drop)
  }
  return { resultant: P.scale(ratio(b, principal, degreeOf(a)), sign), remainders }
}

/** The resultant in one variable. */
export const resultant = (a: Polynomial, b: Polynomial, index: number, budget: Budget): Polynomial =>
  a.length === 0 || b.length === 0 ? [] : eliminate(a, b, index, budget).resultant
