/** Rules out combinations of signs that no point has, among polynomials in one variable, by isolating their real roots. */
import type { Budget } from "../../core/budget.ts"
import * as Q from "../../number/rational/fraction.ts"
import { type Dense, fromSparse, signAt } from "../../polynomial/dense.ts"
import type { Factor } from "../../polynomial/field.ts"
import { realRoots } from "../../polynomial/real-roots.ts"
import * as P from "../../polynomial/polynomial.ts"
import * as Sign from "../../number/interval/sign.ts"
import type { Generators } from "./generators.ts"

const MAX_DEGREE = 24

/** A point in each of the open intervals into which the real roots of a polynomial divide the line. */
const pointsBetweenRoots = (p: Dense, budget: Budget): Array<Q.Fraction> => {
  const roots = realRoots(p, budget)
  if (roots.length === 0) return [Q.ZERO]
  const between = roots.slice(1).map(({ low }, i) => Q.mul(Q.add(roots[i].high, low), Q.HALF))
  return [Q.sub(roots[0].low, Q.ONE), ...between, Q.add(roots[roots.length - 1].high, Q.ONE)]
}

/**
 * Whether the signs can hold together, now that `latest` has been given one. It is false only if that is certain. A
 * point where a polynomial is 0 is covered by an interval next to it, since there it may be given either sign.
 */
export const canHold = (generators: Generators, signs: ReadonlyMap<Factor, 1 | -1>, latest: Factor): boolean => {
  const { budget } = generators.field
  const onlyVariable = ({ polynomial }: Factor): number | undefined => {
    const [first, other] = P.degrees(polynomial).keys()
    return other === undefined ? first : undefined
  }
  const index = onlyVariable(latest)
  if (index === undefined) return true
  const conditions = [...signs]
    .filter(([factor]) => onlyVariable(factor) === index)
    .map(([{ polynomial }, sign]) => ({ polynomial, sign }))
  if (!Sign.mayBeNegative(generators.all[index].signs)) conditions.push({ polynomial: P.variable(index), sign: 1 })
  if (conditions.reduce((degree, { polynomial }) => degree + polynomial[0].monomial[1], 0) > MAX_DEGREE) return true
  const product = conditions.reduce((all, { polynomial }) => P.multiply(all, polynomial, budget), P.ONE)
  return pointsBetweenRoots(fromSparse(product, budget), budget).some((point) =>
    conditions.every(({ polynomial, sign }) => signAt(fromSparse(polynomial, budget), point, budget) === sign)
  )
}
