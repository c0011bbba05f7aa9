/** Rules out combinations of signs that no point has, among polynomials in one variable, by Sturm's theorem. */
import type { Budget } from "../../core/budget.ts"
import * as Cost from "../../number/cost.ts"
import * as Q from "../../number/rational/fraction.ts"
import { gcd } from "../../number/integer/gcd.ts"
import * as Integer from "../../number/integer/integer.ts"
import { type Dense, derivative, leading } from "../../polynomial/dense.ts"
import type { Factor } from "../../polynomial/field.ts"
import * as P from "../../polynomial/polynomial.ts"
import * as Sign from "../../number/interval/sign.ts"
import type { Generators } from "./generators.ts"

const HIGHEST_DEGREE = 24

const dense = (p: P.Polynomial): Dense => {
  const coefficients = Array.from({ length: (p[0].monomial[1] ?? 0) + 1 }, () => 0n)
  for (const { coefficient, monomial } of p) coefficients[monomial[1] ?? 0] = coefficient
  return coefficients
}

const signAt = (p: Dense, { denominator, numerator }: Q.Fraction): number => {
  let [value, scale] = [0n, 1n]
  for (const coefficient of p.toReversed())
    [value, scale] = [value * numerator + coefficient * scale, scale * denominator]
  return Integer.sign(value)
}

/** Minus the remainder of `a` by `b`, up to a positive factor. */
const negatedRemainder = (a: Dense, b: Dense): Dense => {
  const lead = leading(b)
  let rest = [...a]
  while (rest.length >= b.length) {
    const [top, shift] = [leading(rest) * (lead < 0n ? -1n : 1n), rest.length - b.length]
    rest = rest.map((coefficient, i) => coefficient * Integer.magnitude(lead) - (i < shift ? 0n : top * b[i - shift]))
    while (rest.at(-1) === 0n) rest.pop()
  }
  const content = rest.reduce(gcd, 0n)
  return rest.map((coefficient) => -coefficient / content)
}

/** A point in each stretch between the real roots of a polynomial, and beyond them. */
const samplePoints = (p: Dense, budget: Budget): Array<Q.Fraction> => {
  const chain = [p, derivative(p)]
  let length = 0
  while (chain[chain.length - 1].length > 1) {
    length = 3 * Math.max(...chain[chain.length - 1].map(Integer.log10))
    budget.spend(p.length * (4 + Cost.ofGcd(length, length) / 4))
    chain.push(negatedRemainder(chain[chain.length - 2], chain[chain.length - 1]))
  }
  const changes = (point: Q.Fraction): number => {
    budget.spend(p.length ** 2 * (1 + Cost.ofProduct(length + p.length * Q.digits(point), Q.digits(point))))
    const signs = chain.map((member) => signAt(member, point)).filter((sign) => sign !== 0)
    return signs.filter((sign, i) => i > 0 && sign !== signs[i - 1]).length
  }
  const bound = Q.int(p.reduce((sum, coefficient) => sum + Integer.magnitude(coefficient), 1n))
  const points = [Q.neg(bound), bound]
  for (let i = 0; i + 1 < points.length;) {
    if (changes(points[i]) - changes(points[i + 1]) < 2) {
      i++
      continue
    }
    let middle = points[i + 1]
    do middle = Q.mul(Q.add(points[i], middle), Q.HALF)
    while (signAt(p, middle) === 0)
    points.splice(i + 1, 0, middle)
  }
  return points
}

/**
 * Whether the signs can hold together, now that `latest` has one. It says no only when that is certain. A point where
 * a polynomial is 0 is covered by a stretch next to it, since there it may be given either sign.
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
  if (conditions.reduce((degree, { polynomial }) => degree + polynomial[0].monomial[1], 0) > HIGHEST_DEGREE) return true
  const product = conditions.reduce((all, { polynomial }) => P.multiply(all, polynomial, budget), P.ONE)
  return samplePoints(dense(product), budget).some((point) =>
    conditions.every(({ polynomial, sign }) => signAt(dense(polynomial), point) === sign)
  )
}
