/** About how many nodes a form has when it is written out. The simplifier looks for the least. */
import * as Q from "../number/rational/fraction.ts"
import * as Integer from "../number/integer/integer.ts"
import { factorsOf, type Form, hasMinus, isReciprocal, type Term } from "./form.ts"

const LONG = 10n ** 15n

/** A long integer counts for more than one node. */
const sizeOfInteger = (n: bigint): number => (Integer.magnitude(n) < LONG ? 1 : Integer.log10(n) / 15)

/** The nodes of `1 /` before a reciprocal that stands alone. */
const ONE_OVER = 2

const isOne = ({ value }: Form): boolean => value !== undefined && Q.isOne(value)

export const sizeOfNumber = (value: Q.Fraction): number =>
  sizeOfInteger(value.numerator) + (Q.isInteger(value) ? 0 : 1 + sizeOfInteger(value.denominator))

/** The nodes that a term adds to a sum, apart from its sign. */
export const sizeOfTerm = (monomial: Form, coefficient: Q.Fraction): number => {
  if (isOne(monomial)) return sizeOfNumber(coefficient)
  if (Q.isUnit(coefficient)) return monomial.size
  const { denominator, numerator } = coefficient
  const ofNumerator =
    numerator === 1n || numerator === -1n || factorsOf(monomial).every(isReciprocal) ? 0 : 1 + sizeOfInteger(numerator)
  return monomial.size + ofNumerator + (denominator === 1n ? 0 : 1 + sizeOfInteger(denominator))
}

/** Each term adds one operator. The first adds one only if it needs a unary minus. */
export const sizeOfSum = (terms: ReadonlyArray<Term>): number => {
  let size = terms.every(hasMinus) && Q.isUnit(terms[0][1]) && !isOne(terms[0][0]) ? 0 : -1
  for (const term of terms) size += 1 + sizeOfTerm(term[0], term[1])
  return size
}

const isPowerOfNumbers = (factor: Form): boolean =>
  factor.kind === "Power" && factor.base.value !== undefined && factor.exponent.value !== undefined

/** Roots of numbers are written under one sign, so only the first counts. */
export const sizeOfProduct = (factors: ReadonlyArray<Form>): number => {
  let size = factors.every(isReciprocal) ? ONE_OVER - 1 : -1
  let surds = 0
  for (const factor of factors) {
    if (isPowerOfNumbers(factor) && ++surds > 1) continue
    size += 1 + (factor.size - (isReciprocal(factor) ? ONE_OVER : 0))
  }
  return size
}

export const sizeOfPower = (base: Form, { size, value }: Form): number => {
  if (value === undefined) return base.size + (1 + size)
  const degree = Q.abs(value)
  const raising = Q.isOne(degree) ? 0 : Q.equals(degree, Q.HALF) ? 1 : 1 + size
  return base.size + raising + (Q.isNegative(value) ? ONE_OVER : 0)
}

export const sizeOfCall = (args: ReadonlyArray<Form>): number => args.reduce((size, arg) => size + arg.size, 1)
