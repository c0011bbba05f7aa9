/** Quotients of polynomials, kept in factors: multiplying is then free, and adding needs no GCD. */
import type { Budget } from "../expr/limits.ts"
import * as Cost from "../number/cost.ts"
import { commonUnit } from "../number/metered.ts"
import * as Q from "../number/fraction.ts"
import { gcd } from "./gcd.ts"
import * as P from "./polynomial.ts"
import type { Polynomial } from "./polynomial.ts"

/** A single variable, or a polynomial that no term divides and that starts positive. A field has each only once. */
export interface Factor {
  readonly key: string
  readonly polynomial: Polynomial
}

/** A coefficient times powers of factors. Zero has no factors. */
export interface Fraction {
  readonly coefficient: Q.Fraction
  readonly factors: ReadonlyMap<Factor, number>
}

const NO_FACTORS: ReadonlyMap<Factor, number> = new Map()

export const fromRational = (coefficient: Q.Fraction): Fraction => ({ coefficient, factors: NO_FACTORS })

export const ZERO: Fraction = fromRational(Q.ZERO)
export const ONE: Fraction = fromRational(Q.ONE)

export const isZero = (a: Fraction): boolean => Q.isZero(a.coefficient)

export const scale = (a: Fraction, by: Q.Fraction): Fraction =>
  Q.isZero(by) ? ZERO : { coefficient: Q.mul(a.coefficient, by), factors: a.factors }

export const negate = (a: Fraction): Fraction => scale(a, Q.MINUS_ONE)

/** The variable that a factor is, if it is one. */
export const variableOf = ({ polynomial }: Factor): number | undefined =>
  polynomial.length === 1 ? polynomial[0].monomial.at(0) : undefined

const raise = (factors: Map<Factor, number>, factor: Factor, by: number): void => {
  const exponent = (factors.get(factor) ?? 0) + by
  if (exponent === 0) factors.delete(factor)
  else factors.set(factor, exponent)
}

/** Arithmetic on fractions, within a budget. */
export class Field {
  readonly budget: Budget
  readonly #factors = new Map<string, Factor>()
  readonly #divisors = new Map<Factor, Map<Factor, Polynomial>>()
  /** Rewrites each new polynomial by whatever relations hold among the variables. */
  reduce: (p: Polynomial) => Fraction = (p) => this.fromPolynomial(p)

  constructor(budget: Budget) {
    this.budget = budget
  }

  factor(polynomial: Polynomial): Factor {
    const key = P.keyOf(polynomial)
    this.budget.spend(2 * polynomial.length + key.length / 20)
    let factor = this.#factors.get(key)
    if (factor === undefined) this.#factors.set(key, (factor = { key, polynomial }))
    return factor
  }

  variable(index: number, exponent = 1): Fraction {
    return exponent === 0 ? ONE : { coefficient: Q.ONE, factors: new Map([[this.factor(P.variable(index)), exponent]]) }
  }

  fromPolynomial(p: Polynomial): Fraction {
    if (p.length === 0) return ZERO
    const [{ coefficient, monomial }, primitive] = P.splitContent(p, this.budget)
    const factors = new Map<Factor, number>()
    for (let i = 0; i < monomial.length; i += 2) factors.set(this.factor(P.variable(monomial[i])), monomial[i + 1])
    if (primitive.length > 1) factors.set(this.factor(primitive), 1)
    return { coefficient: Q.int(coefficient), factors }
  }

  product(parts: ReadonlyArray<Fraction>): Fraction {
    let coefficient = Q.ONE
    const factors = new Map<Factor, number>()
    for (const part of parts) {
      if (isZero(part)) return ZERO
      this.budget.spend(2 + 2 * part.factors.size + Cost.ofFractions(coefficient, part.coefficient))
      coefficient = Q.mul(coefficient, part.coefficient)
      this.budget.check("digits", Q.digits(coefficient))
      for (const [factor, exponent] of part.factors) raise(factors, factor, this.#exact(exponent))
    }
    return { coefficient, factors }
  }

  /** `a ^ n`, where `a` is not 0 if `n` is negative. */
  power(a: Fraction, n: number): Fraction {
    if (n === 0 || n === 1) return n === 0 ? ONE : a
    const length = Q.digits(a.coefficient) * Math.abs(this.#exact(n))
    this.budget.check("digits", length)
    this.budget.spend(2 + 2 * a.factors.size + (n === -1 ? 0 : Cost.ofPower(length)))
    const factors = new Map(Array.from(a.factors, ([factor, exponent]) => [factor, this.#exact(exponent * n)]))
    return { coefficient: Q.pow(a.coefficient, BigInt(n), Infinity) as Q.Fraction, factors }
  }

  #exact(exponent: number): number {
    if (Math.abs(exponent) > 2 ** 40) this.budget.spend(Infinity)
    return exponent
  }

  /** Takes out what all parts have in common, and multiplies out only the rest. */
  sum(all: ReadonlyArray<Fraction>): Fraction {
    const parts = all.filter((part) => !isZero(part))
    if (parts.length < 2) return parts[0] ?? ZERO
    const lowest = new Map<Factor, { exponent: number; count: number }>()
    for (const { factors } of parts) {
      for (const [factor, exponent] of factors) {
        const seen = lowest.get(factor)
        lowest.set(factor, { exponent: Math.min(exponent, seen?.exponent ?? exponent), count: (seen?.count ?? 0) + 1 })
      }
    }
    const factors = new Map<Factor, number>()
    for (const [factor, { count, exponent }] of lowest)
      if (exponent < 0 || count === parts.length) factors.set(factor, exponent)
    const common = {
      coefficient: commonUnit(
        parts.map((part) => part.coefficient),
        this.budget
      ),
      factors
    }
    const inverse = this.power(common, -1)
    const rest = P.sum(
      parts.map((part) => this.numerator(this.product([part, inverse]))),
      this.budget
    )
    return this.product([common, this.reduce(rest)])
  }

  /** The numerator, multiplied out. */
  numerator({ coefficient, factors }: Fraction): Polynomial {
    let result = P.constant(coefficient.numerator)
    const powers = [...factors]
      .filter(([, exponent]) => exponent > 0)
      .sort(([a], [b]) => a.polynomial.length - b.polynomial.length)
    for (const [{ polynomial }, exponent] of powers) {
      result = P.multiply(result, P.power(polynomial, exponent, this.budget), this.budget)
    }
    return result
  }

  /** The denominator, multiplied out. */
  denominator(a: Fraction): Polynomial {
    return isZero(a) ? P.ONE : this.numerator(this.power({ ...a, coefficient: Q.abs(a.coefficient) }, -1))
  }

  /** What two factors have in common, if anything. */
  commonDivisor(a: Factor, b: Factor): Polynomial | undefined {
    if (a.polynomial.length === 1 || b.polynomial.length === 1) return undefined
    const known = this.#divisors.get(a) ?? new Map<Factor, Polynomial>()
    const divisor = known.get(b) ?? gcd(a.polynomial, b.polynomial, this.budget)
    this.#divisors.set(a, known.set(b, divisor))
    return P.isConstant(divisor) ? undefined : divisor
  }

  /** The same fraction, with one of its factors as two: `divisor` and the rest. */
  split(a: Fraction, factor: Factor, divisor: Polynomial): Fraction {
    const factors = new Map(a.factors)
    const exponent = factors.get(factor) ?? 0
    factors.delete(factor)
    for (const part of [divisor, P.divide(factor.polynomial, divisor, this.budget) as Polynomial]) {
      if (!P.isConstant(part)) raise(factors, this.factor(part), exponent)
    }
    return { coefficient: a.coefficient, factors }
  }

  lowestTerms(a: Fraction): Fraction {
    for (let next = this.#cancelOnce(a); next !== undefined; next = this.#cancelOnce(a)) a = next
    return a
  }

  #cancelOnce(a: Fraction): Fraction | undefined {
    const sums = [...a.factors].filter(([{ polynomial }]) => polynomial.length > 1)
    this.budget.spend(sums.length ** 2)
    for (const [above, exponent] of sums) {
      for (const [below, other] of exponent > 0 ? sums : []) {
        const divisor = other < 0 ? this.commonDivisor(above, below) : undefined
        if (divisor !== undefined) return this.split(this.split(a, above, divisor), below, divisor)
      }
    }
    return undefined
  }
}
