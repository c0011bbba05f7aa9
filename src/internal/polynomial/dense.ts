/** Polynomials in one variable with integer coefficients, as arrays. `parametric.ts` has those over a field. */
import type { Budget } from "../core/budget.ts"
import * as Cost from "../number/cost.ts"
import type { Fraction } from "../number/rational/fraction.ts"
import * as Integer from "../number/integer/integer.ts"
import { gcd as sparseGcd } from "./gcd.ts"
import * as P from "./polynomial.ts"

/** The coefficients, from the constant term up. The last is not 0, so the zero polynomial is the empty array. */
export type Dense = ReadonlyArray<bigint>

/** The degree. It is −1 for 0. */
export const degree = (p: ArrayLike<unknown>): number => p.length - 1

/** The last coefficient of a polynomial that is not 0. */
export const leading = <A>(p: ReadonlyArray<A>): A => p[p.length - 1]

/** Drops the zeros at the end, in place. */
export const trimmed = (coefficients: Array<bigint>): Dense => {
  while (coefficients.at(-1) === 0n) coefficients.pop()
  return coefficients
}

/** Allocates an array of zero coefficients, and charges for it. */
export const zeros = (count: number, budget: Budget): Array<bigint> => {
  budget.check("terms", count)
  budget.spend(1 + count / 4)
  return Array<bigint>(count).fill(0n)
}

/** About how many digits the longest coefficient has. */
export const digits = (p: Dense): number => p.reduce((most, c) => Math.max(most, Integer.log10(c)), 0)

/** The work of multiplying two coefficients of so many digits, and adding the product to a third. */
export const costOfStep = (a: number, b: number): number => 0.5 + Cost.ofProduct(a, b) / 4

/** Converts a sparse polynomial that has at most one variable. */
export const fromSparse = (p: P.Polynomial, budget: Budget): Dense => {
  const exponentOf = ({ monomial }: P.Term): number => monomial.at(1) ?? 0
  const result = zeros(p.length === 0 ? 0 : exponentOf(p[0]) + 1, budget)
  for (const term of p) result[exponentOf(term)] = term.coefficient
  return result
}

/** Converts to a sparse polynomial in the variable `index`. */
export const toSparse = (p: Dense, index: number): P.Polynomial => {
  const terms: Array<P.Term> = []
  for (let i = degree(p); i >= 0; i--) {
    if (p[i] !== 0n) terms.push({ monomial: i === 0 ? [] : [index, i], coefficient: p[i] })
  }
  return terms
}

/** `a × b`, for a caller that has charged the work. */
export const convolve = (a: Dense, b: Dense): Array<bigint> => {
  if (a.length === 0 || b.length === 0) return []
  const product = Array<bigint>(a.length + b.length - 1).fill(0n)
  for (let i = 0; i < a.length; i++) {
    if (a[i] !== 0n) for (let j = 0; j < b.length; j++) product[i + j] += a[i] * b[j]
  }
  return product
}

/** `a / b`, if `b`, which is not 0, divides `a` over the integers. */
export const divide = (a: Dense, b: Dense, budget: Budget): Dense | undefined => {
  const rest = [...a]
  const quotient = zeros(Math.max(0, a.length - degree(b)), budget)
  const length = digits(b)
  for (let i = degree(quotient); i >= 0; i--) {
    const top = rest[i + degree(b)]
    if (top === 0n) continue
    budget.spend((2 + b.length) * costOfStep(Integer.log10(top), length))
    if (top % leading(b) !== 0n) return undefined
    quotient[i] = top / leading(b)
    for (let j = 0; j < b.length; j++) rest[i + j] -= quotient[i] * b[j]
  }
  return rest.every((c) => c === 0n) ? quotient : undefined
}

export const derivative = (p: Dense): Dense => p.slice(1).map((c, i) => c * BigInt(i + 1))

/** The primitive part of a nonzero `p`: its coefficients are coprime, and the leading one is positive. */
export const primitive = (p: Dense, budget: Budget): Dense => {
  const [{ coefficient }] = P.splitContent(toSparse(p, 0), budget)
  return coefficient === 1n ? p : p.map((c) => c / coefficient)
}

/** The greatest common divisor, with a positive leading coefficient. At least one argument must be nonzero. */
export const gcd = (a: Dense, b: Dense, budget: Budget): Dense =>
  fromSparse(sparseGcd(toSparse(a, 0), toSparse(b, 0), budget), budget)

/** `p(numerator / denominator) × denominator ^ degree`, which is an integer. */
export const scaledValue = (p: Dense, numerator: bigint, denominator: bigint, budget: Budget): bigint => {
  const length = Math.max(Integer.log10(numerator), Integer.log10(denominator))
  budget.spend(3 * p.length * costOfStep(digits(p) + (p.length * length) / 2, length + digits(p)))
  let [value, power] = [0n, 1n]
  for (let i = degree(p); i >= 0; i--) {
    value = value * numerator + p[i] * power
    power *= denominator
  }
  return value
}

/** The sign of `p` at a point. */
export const signAt = (p: Dense, { denominator, numerator }: Fraction, budget: Budget): number =>
  Integer.sign(scaledValue(p, numerator, denominator, budget))

/** `p(x + by)`, by Horner's scheme. */
export const translate = (p: Dense, by: bigint, budget: Budget): Dense => {
  const length = Integer.log10(by)
  budget.spend(1 + (p.length ** 2 / 2) * costOfStep(digits(p) + (p.length * (length + 0.3)) / 2, length))
  const result = [...p]
  for (let i = 0; i < degree(p); i++) {
    for (let j = degree(p) - 1; j >= i; j--) result[j] += by === 1n ? result[j + 1] : by * result[j + 1]
  }
  return result
}

/** `p(x × numerator / denominator) × denominator ^ degree` */
export const scaleVariable = (p: Dense, numerator: bigint, denominator: bigint, budget: Budget): Dense => {
  const length = degree(p) * Math.max(Integer.log10(numerator), Integer.log10(denominator))
  budget.spend(p.length * (2 + Cost.ofPower(length) + Cost.ofProduct(digits(p), length)))
  return p.map((c, i) => (c === 0n ? c : c * numerator ** BigInt(i) * denominator ** BigInt(degree(p) - i)))
}
