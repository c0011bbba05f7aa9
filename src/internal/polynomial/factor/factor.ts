/**
 * Factoring of polynomials over the integers, in any number of variables.
 *
 * 1. The content is divided out, and binomials and homogeneous polynomials are reduced to simpler cases.
 * 2. All variables but one get random values, and this univariate image is factored (`univariate.ts`).
 * 3. Hensel lifting restores the other variables, one at a time (`sparse-lift.ts`).
 * 4. If the lifted factors multiply to the polynomial, they are irreducible, since their images are. If not, other
 *    values are tried: by Hilbert's irreducibility theorem, nearly all will do.
 *
 * No multivariate GCD is needed, not even for repeated factors.
 */
import type { Budget } from "../../core/budget.ts"
import { gcd } from "../../number/integer/gcd.ts"
import { log10 } from "../../number/integer/integer.ts"
import * as D from "../dense.ts"
import * as P from "../polynomial.ts"
import type { Monomial, Polynomial, Power } from "../polynomial.ts"
import { makeRandom } from "./random.ts"
import { Residues } from "./residues.ts"
import { liftSparse } from "./sparse-lift.ts"
import { factorDense } from "./univariate.ts"

/** An integer times powers of distinct irreducible polynomials, each primitive with a positive leading coefficient. */
export interface Factorization {
  readonly content: bigint
  readonly factors: ReadonlyArray<Power>
}

/** `2^61 − 1`, a prime so large that a random number is almost surely invertible modulo its powers. */
const PRIME = 2_305_843_009_213_693_951n

const totalDegree = (monomial: Monomial): number => monomial.reduce((sum, n, i) => sum + (i % 2) * n, 0)

/** Divides `p` by each divisor as many times as possible, up to that divisor's exponent. */
const divideOut = (
  p: Polynomial,
  divisors: ReadonlyArray<Power>,
  budget: Budget
): readonly [found: Array<Power>, rest: Polynomial] => {
  const found: Array<Power> = []
  for (const { base, exponent: most } of divisors) {
    let exponent = 0
    for (; exponent < most; exponent++) {
      const quotient = P.divide(p, base, budget)
      if (quotient === undefined) break
      p = quotient
    }
    if (exponent > 0) found.push({ base, exponent })
  }
  return [found, p]
}

/** `a uⁿ + b vⁿ`, with `n` as large as can be, has the factors of `a tⁿ + b` at `t = u / v`. */
const factorTwoTerms = ([first, last]: Polynomial, budget: Budget): Array<Power> => {
  const exponents = [...first.monomial, ...last.monomial].filter((_, i) => i % 2 === 1)
  const n = Number(exponents.reduce((common, exponent) => gcd(common, BigInt(exponent)), 0n))
  if (n === 1) return [{ base: [first, last], exponent: 1 }]
  const root = ({ monomial }: P.Term, times: number): Monomial =>
    times === 0 ? [] : monomial.map((value, i) => (i % 2 === 0 ? value : (value / n) * times))
  const inRatio = D.zeros(n + 1, budget)
    .with(0, last.coefficient)
    .with(n, first.coefficient)
  return factorDense(inRatio, budget).map(({ base, exponent }) => {
    const terms = base.flatMap((coefficient, k) =>
      coefficient === 0n ? [] : { monomial: P.combine(root(first, k), root(last, D.degree(base) - k)), coefficient }
    )
    return { base: P.collect(terms, budget), exponent }
  })
}

/** Factors a homogeneous polynomial by setting one variable to 1, and homogenizing the factors again. */
const factorHomogeneous = (p: Polynomial, index: number, budget: Budget): Array<Power> =>
  factor(P.substitute(p, index, 1n, budget), budget).factors.map(({ base, exponent }) => {
    const degree = base.reduce((most, { monomial }) => Math.max(most, totalDegree(monomial)), 0)
    const terms = base.map(({ coefficient, monomial }) => ({
      monomial: P.combine(monomial, [index, degree - totalDegree(monomial)]),
      coefficient
    }))
    return { base: P.primitive(P.collect(terms, budget), budget), exponent }
  })

/** Factors by evaluation and lifting. Every factor of `p` must contain the variable `x`. */
const factorByLifting = (p: Polynomial, x: number, budget: Budget): Array<Power> => {
  const [degree, lead] = P.leadingIn(p, x)
  const others = [...P.degrees(p).keys()].filter((index) => index !== x)
  const random = makeRandom()
  let leadFactors: ReadonlyArray<Power> | undefined
  for (let attempt = 0; ; attempt++) {
    const point = new Map(others.map((index) => [index, BigInt(2 + random(2 ** Math.min(8 + 2 * attempt, 32)))]))
    const stages = [p]
    for (const [index, value] of point) stages.push(P.substitute(D.leading(stages), index, value, budget))
    const image = D.fromSparse(D.leading(stages), budget)
    if (D.degree(image) < degree) continue
    const imageFactors = factorDense(image, budget)
    if (imageFactors.length === 1 && imageFactors[0].exponent === 1) return [{ base: p, exponent: 1 }]

    // A factor's coefficients are seldom longer than those of `p`. If they are, a later attempt has a larger modulus.
    const ring = new Residues(PRIME ** BigInt(Math.ceil((log10(P.norm(p)) + 3) / 18 + attempt / 2)), budget)
    const lifted = liftSparse(stages, x, point, imageFactors, ring, random)
    if (lifted === undefined || lifted.some((scaled) => P.degreeIn(scaled, x) === 0)) continue
    const extraneous = (leadFactors ??= factorPrimitive(P.primitive(lead, budget), budget))
    const factors = lifted.map((scaled, i) => ({
      base: divideOut(P.primitive(scaled, budget), extraneous, budget)[1],
      exponent: imageFactors[i].exponent
    }))
    if (isProductOf(p, factors, budget)) return factors
  }
}

const isProductOf = (p: Polynomial, factors: ReadonlyArray<Power>, budget: Budget): boolean => {
  const powers = factors.map(({ base, exponent }) => P.power(base, exponent, budget))
  const product = powers.reduce((a, b) => P.multiply(a, b, budget))
  return P.subtract(p, product, budget).length === 0
}

/**
 * Chooses the variable that is not evaluated: one of degree 1, or else of low degree with a short leading coefficient.
 */
const mainVariable = (p: Polynomial, degrees: ReadonlyMap<number, number>): number => {
  const leadTerms = new Map<number, number>()
  for (const { monomial } of p) {
    for (let i = 0; i < monomial.length; i += 2) {
      if (monomial[i + 1] === degrees.get(monomial[i]))
        leadTerms.set(monomial[i], (leadTerms.get(monomial[i]) ?? 0) + 1)
    }
  }
  const effort = ([index, degree]: readonly [number, number]): number =>
    degree === 1 ? 0 : degree * (leadTerms.get(index) ?? 0) ** 2
  return [...degrees].reduce((best, other) => (effort(other) < effort(best) ? other : best))[0]
}

/** Factors a polynomial that is primitive in the sense of `P.primitive`. */
const factorPrimitive = (p: Polynomial, budget: Budget): Array<Power> => {
  if (p.length <= 2) return p.length === 2 ? factorTwoTerms(p, budget) : []
  budget.spend(p.reduce((sum, { monomial }) => sum + 2 + monomial.length, 0))
  const degrees = P.degrees(p)
  if (degrees.size === 1) {
    const [index] = p[0].monomial
    const factors = factorDense(D.fromSparse(p, budget), budget)
    return factors.map(({ base, exponent }) => ({ base: D.toSparse(base, index), exponent }))
  }
  const x = mainVariable(p, degrees)
  // A factor that lacks `x` divides each coefficient. The shortest has at most half of the terms.
  const shortest = [...P.coefficientsIn(p, x).values()].reduce((a, b) => (b.length < a.length ? b : a))
  const [content, rest] = divideOut(p, factorPrimitive(P.primitive(shortest, budget), budget), budget)
  if (degrees.get(x) === 1) return [...content, { base: rest, exponent: 1 }]
  if (content.length > 0) return [...content, ...factorPrimitive(rest, budget)]
  const isHomogeneous = p.every(({ monomial }) => totalDegree(monomial) === totalDegree(p[0].monomial))
  if (!isHomogeneous) return factorByLifting(p, x, budget)
  return factorHomogeneous(p, [...degrees.keys()].find((index) => index !== x) ?? x, budget)
}

/** The complete factorization of a polynomial that is not 0. */
export const factor = (p: Polynomial, budget: Budget): Factorization => {
  const [{ coefficient, monomial }, rest] = P.splitContent(p, budget)
  return { content: coefficient, factors: [...P.powersOf(monomial), ...factorPrimitive(rest, budget)] }
}
