/** Finds linear factors quickly, by Newton's method in doubles. Each root is only a guess, which division checks. */
import type { Budget } from "../../core/budget.ts"
import * as D from "../dense.ts"
import type { Dense } from "../dense.ts"
import type { Power } from "../polynomial.ts"

/** Beyond this degree and these digits, doubles seldom come close enough. */
const MAX_DEGREE = 6
const MAX_DIGITS = 15

const MAX_STEPS = 50

/** The iteration has converged when a step moves the scaled root by less than this, which is enough to round it. */
const TOLERANCE = 0.01

/** Approximates the leading coefficient times a real root, which is an integer if the root is rational. */
const scaledRoot = (p: ReadonlyArray<number>): number | undefined => {
  const degree = D.degree(p)
  // Start at Fujiwara's bound on the roots. If they are all real, the iteration decreases to the greatest.
  let x = 0
  for (let i = 0; i < degree; i++) x = Math.max(x, 2 * Math.abs(p[i] / p[degree]) ** (1 / (degree - i)))
  for (let steps = 0; steps < MAX_STEPS; steps++) {
    let value = 0
    let derivative = 0
    for (let i = degree; i >= 0; i--) {
      derivative = derivative * x + value
      value = value * x + p[i]
    }
    const step = value === 0 ? 0 : value / derivative
    x -= step
    if (Math.abs(step * p[degree]) < TOLERANCE) return x * p[degree]
  }
  return undefined
}

/** Splits a linear factor, with its multiplicity, off a primitive polynomial. It may miss one that exists. */
export const splitLinear = (p: Dense, budget: Budget): readonly [factor: Power<Dense>, rest: Dense] | undefined => {
  if (D.degree(p) > MAX_DEGREE || D.digits(p) > MAX_DIGITS) return undefined
  budget.spend(2 * p.length)
  const root = scaledRoot(p.map(Number))
  if (root === undefined) return undefined
  const base = D.primitive([BigInt(-Math.round(root)), D.leading(p)], budget)
  let [rest, exponent] = [p, 0]
  for (let next = D.divide(p, base, budget); next !== undefined; next = D.divide(rest, base, budget)) {
    rest = next
    exponent++
  }
  return exponent === 0 ? undefined : [{ base, exponent }, rest]
}
