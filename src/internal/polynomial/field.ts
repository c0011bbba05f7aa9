/**
 * The field of rational functions. A quotient is kept partly factored: multiplying is then free, and adding needs no
 * GCD. Factors need not be irreducible or coprime, so only 0 has a unique form until `lowestTerms` is asked for.
 */
import type { Budget } from "../core/budget.ts"
import * as Cost from "../number/cost.ts"
import * as Q from "../number/rational/fraction.ts"
import { gcdOfFractions } from "../number/rational/metered.ts"
import { gcd } from "./gcd.ts"
import * as P from "./polynomial.ts"
import type { Polynomial } from "./polynomial.ts"

/** A single variable, or a primitive polynomial (see `P.primitive`). A `Field` interns its factors. */
export interface Factor {
  readonly key: string
  readonly polynomial: Polynomial
}

/** Factors, and their exponents. */
type Factors = ReadonlyMap<Factor, number>

/** A coefficient times powers of factors. Zero has no factors. */
export interface Quotient {
  readonly coefficient: Q.Fraction
  readonly factors: Factors
}

const NO_FACTORS: Factors = new Map()

export const fromFraction = (coefficient: Q.Fraction): Quotient => ({ coefficient, factors: NO_FACTORS })

export const ZERO: Quotient = fromFraction(Q.ZERO)
export const ONE: Quotient = fromFraction(Q.ONE)

export const isZero = (a: Quotient): boolean => Q.isZero(a.coefficient)

export const scale = (a: Quotient, by: Q.Fraction): Quotient =>
  Q.isZero(by) ? ZERO : { coefficient: Q.mul(a.coefficient, by), factors: a.factors }

export const negate = (a: Quotient): Quotient => scale(a, Q.MINUS_ONE)

/** The variable that a factor is, if it is one. */
export const variableOf = ({ polynomial }: Factor): number | undefined =>
  polynomial.length === 1 ? polynomial[0].monomial.at(0) : undefined

const addExponent = (factors: Map<Factor, number>, factor: Factor, by: number): void => {
  const exponent = (factors.get(factor) ?? 0) + by
  if (exponent === 0) factors.delete(factor)
  else factors.set(factor, exponent)
}

/** The lowest power of each factor, where a part that lacks it has the power 0. */
const commonFactors = (parts: ReadonlyArray<Quotient>): Factors => {
  const lowest = new Map<Factor, { exponent: number; count: number }>()
  for (const { factors } of parts) {
    factors.forEach((exponent, factor) => {
      const seen = lowest.get(factor)
      lowest.set(factor, { exponent: Math.min(exponent, seen?.exponent ?? exponent), count: (seen?.count ?? 0) + 1 })
    })
  }
  const common = new Map<Factor, number>()
  lowest.forEach(({ count, exponent }, factor) => {
    if (exponent < 0 || count === parts.length) common.set(factor, exponent)
  })
  return common
}

/** Arithmetic on quotients, within a budget. */
export class Field {
  readonly budget: Budget
  readonly #factors = new Map<string, Factor>()
  /** The factors that are single variables, by index. */
  readonly #variables: Array<Factor | undefined> = []
  readonly #divisors = new Map<Factor, Map<Factor, Polynomial>>()
  /** Rewrites each new polynomial by whatever relations hold among the variables. */
  reduce: (p: Polynomial) => Quotient = (p) => this.fromPolynomial(p)

  constructor(budget: Budget) {
    this.budget = budget
  }

  /** Interns a factor, so that equal factors are the same object. */
  factor(polynomial: Polynomial): Factor {
    const key = P.keyOf(polynomial)
    this.budget.spend(2 * polynomial.length + key.length / 20)
    let factor = this.#factors.get(key)
    if (factor === undefined) this.#factors.set(key, (factor = { key, polynomial }))
    return factor
  }

  #variable(index: number): Factor {
    this.budget.spend(1)
    return (this.#variables[index] ??= this.factor(P.variable(index)))
  }

  variable(index: number, exponent = 1): Quotient {
    if (exponent === 0) return ONE
    return { coefficient: Q.ONE, factors: new Map<Factor, number>().set(this.#variable(index), exponent) }
  }

  fromPolynomial(p: Polynomial): Quotient {
    if (p.length === 0) return ZERO
    const [{ coefficient, monomial }, primitive] = P.splitContent(p, this.budget)
    const factors = new Map<Factor, number>()
    for (let i = 0; i < monomial.length; i += 2) factors.set(this.#variable(monomial[i]), monomial[i + 1])
    if (primitive.length > 1) factors.set(this.factor(primitive), 1)
    return { coefficient: Q.int(coefficient), factors }
  }

  product(parts: ReadonlyArray<Quotient>): Quotient {
    let coefficient = Q.ONE
    const factors = new Map<Factor, number>()
    for (const part of parts) {
      if (isZero(part)) return ZERO
      this.budget.spend(2 + 2 * part.factors.size)
      if (part.coefficient !== Q.ONE) coefficient = this.#times(coefficient, part.coefficient)
      part.factors.forEach((exponent, factor) => addExponent(factors, factor, P.checkedExponent(exponent, this.budget)))
    }
    return { coefficient, factors }
  }

  #times(a: Q.Fraction, b: Q.Fraction): Q.Fraction {
    this.budget.spend(Cost.ofFractions(a, b))
    const product = Q.mul(a, b)
    this.budget.check("digits", Q.digits(product))
    return product
  }

  /** `a ^ times`, where `a` is not 0 if `times` is negative. */
  power(a: Quotient, times: bigint | number): Quotient {
    const n = P.checkedExponent(times, this.budget)
    if (n === 0 || n === 1) return n === 0 ? ONE : a
    const length = Q.digits(a.coefficient) * Math.abs(n)
    this.budget.check("digits", length)
    this.budget.spend(2 + 2 * a.factors.size + (n === -1 ? 0 : Cost.ofPower(length)))
    const factors = new Map<Factor, number>()
    a.factors.forEach((exponent, factor) => factors.set(factor, P.checkedExponent(exponent * n, this.budget)))
    return { coefficient: Q.unboundedPow(a.coefficient, BigInt(n)), factors }
  }

  /** Takes out what all parts have in common, and multiplies out only the rest. */
  sum(all: ReadonlyArray<Quotient>): Quotient {
    const parts = all.filter((part) => !isZero(part))
    if (parts.length < 2) return parts[0] ?? ZERO
    const coefficient = gcdOfFractions(
      parts.map((part) => part.coefficient),
      this.budget
    )
    const factors = commonFactors(parts)
    const inverse = Q.reciprocal(coefficient)
    const rests = parts.map((part) =>
      this.#multipliedOut(this.#times(part.coefficient, inverse).numerator, part.factors, factors)
    )
    return this.product([{ coefficient, factors }, this.reduce(P.sum(rests, this.budget))])
  }

  /** The numerator, multiplied out. */
  numerator({ coefficient, factors }: Quotient): Polynomial {
    return this.#multipliedOut(coefficient.numerator, factors, NO_FACTORS)
  }

  /** An integer times the positive powers in `factors / divisors`. */
  #multipliedOut(coefficient: bigint, factors: Factors, divisors: Factors): Polynomial {
    const { budget } = this
    let monomial: P.Monomial = []
    const sums: Array<P.Power> = []
    const take = (factor: Factor, exponent: number): void => {
      budget.spend(4 + monomial.length / 2)
      if (P.checkedExponent(exponent, this.budget) <= 0) return
      const index = variableOf(factor)
      if (index === undefined) sums.push({ base: factor.polynomial, exponent })
      else monomial = P.combine(monomial, [index, exponent])
    }
    factors.forEach((exponent, factor) => take(factor, exponent - (divisors.get(factor) ?? 0)))
    divisors.forEach((exponent, factor) => {
      if (!factors.has(factor)) take(factor, -exponent)
    })
    let result = monomial.length === 0 ? P.constant(coefficient) : [{ monomial, coefficient }]
    if (sums.length > 1) sums.sort((a, b) => a.base.length - b.base.length)
    for (const { base, exponent } of sums) result = P.multiply(result, P.power(base, exponent, budget), budget)
    return result
  }

  /** The denominator, multiplied out. */
  denominator(a: Quotient): Polynomial {
    return isZero(a) ? P.ONE : this.numerator(this.power({ ...a, coefficient: Q.abs(a.coefficient) }, -1))
  }

  /** The GCD of two factors, or `undefined` if they are coprime. */
  commonDivisor(a: Factor, b: Factor): Polynomial | undefined {
    if (a.polynomial.length === 1 || b.polynomial.length === 1) return undefined
    const known = this.#divisors.get(a) ?? new Map<Factor, Polynomial>()
    const divisor = known.get(b) ?? gcd(a.polynomial, b.polynomial, this.budget)
    this.#divisors.set(a, known.set(b, divisor))
    return P.isConstant(divisor) ? undefined : divisor
  }

  /** The same quotient, with one of its factors as two: `divisor` and the rest. */
  split(a: Quotient, factor: Factor, divisor: Polynomial): Quotient {
    const factors = new Map(a.factors)
    const exponent = factors.get(factor) ?? 0
    factors.delete(factor)
    for (const part of [divisor, P.divideExactly(factor.polynomial, divisor, this.budget)]) {
      if (!P.isConstant(part)) addExponent(factors, this.factor(part), exponent)
    }
    return { coefficient: a.coefficient, factors }
  }

  /** The same quotient, with no common divisor between its numerator and its denominator. */
  lowestTerms(a: Quotient): Quotient {
    for (let next = this.#cancelOnce(a); next !== undefined; next = this.#cancelOnce(a)) a = next
    return a
  }

  #cancelOnce(a: Quotient): Quotient | undefined {
    const inNumerator: Array<Factor> = []
    const inDenominator: Array<Factor> = []
    a.factors.forEach((exponent, factor) => {
      const side = exponent > 0 ? inNumerator : inDenominator
      if (factor.polynomial.length > 1) side.push(factor)
    })
    this.budget.spend((inNumerator.length + inDenominator.length) ** 2)
    for (const top of inNumerator) {
      for (const bottom of inDenominator) {
        const divisor = this.commonDivisor(top, bottom)
        if (divisor !== undefined) return this.split(this.split(a, top, divisor), bottom, divisor)
      }
    }
    return undefined
  }
}
