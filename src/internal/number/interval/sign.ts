/** Sign analysis: arithmetic on the set of signs that a value may have wherever it is defined. No set is empty. */
import * as Q from "../rational/fraction.ts"

/** The signs that a value may have, one bit for each. */
export type Signs = number

export const NEGATIVE = 1
export const ZERO = 2
export const POSITIVE = 4
export const NON_NEGATIVE: Signs = ZERO | POSITIVE
export const ANY: Signs = NEGATIVE | ZERO | POSITIVE

export const of = (sign: number): Signs => (sign < 0 ? NEGATIVE : sign > 0 ? POSITIVE : ZERO)

/** The members, as −1, 0 and 1. */
export const members = (signs: Signs): Array<number> => [-1, 0, 1].filter((sign) => (of(sign) & signs) !== 0)

export const mayBeNegative = (signs: Signs): boolean => (signs & NEGATIVE) !== 0
export const mayBeZero = (signs: Signs): boolean => (signs & ZERO) !== 0
export const mayBePositive = (signs: Signs): boolean => (signs & POSITIVE) !== 0

/** Whether only one sign is possible. */
export const isCertain = (signs: Signs): boolean => signs === NEGATIVE || signs === ZERO || signs === POSITIVE

/** The signs of the numbers from `low` to `high`. */
export const between = (low: number, high: number): Signs =>
  (low < 0 ? NEGATIVE : 0) | (low <= 0 && high >= 0 ? ZERO : 0) | (high > 0 ? POSITIVE : 0) || ANY

export const union = (a: Signs, b: Signs): Signs => a | b

/** The signs that both sets allow. If there are none, the value is never defined, and `ANY` claims nothing about it. */
export const intersect = (a: Signs, b: Signs): Signs => a & b || ANY

export const negate = (a: Signs): Signs =>
  (a & ZERO) | (mayBeNegative(a) ? POSITIVE : 0) | (mayBePositive(a) ? NEGATIVE : 0)

export const abs = (a: Signs): Signs => (a | negate(a)) & NON_NEGATIVE

export const times = (a: Signs, b: Signs): Signs =>
  ((a | b) & ZERO) | (mayBePositive(a) ? b : 0) | (mayBeNegative(a) ? negate(b) : 0)

/** Opposite signs can add up to anything; otherwise a sum is 0 only if both are. */
export const plus = (a: Signs, b: Signs): Signs => {
  const either = (a | b) & ~ZERO
  return either === (NEGATIVE | POSITIVE) ? ANY : either | (a & b & ZERO)
}

/** The signs of a power. The exponent is given if it is a known number. */
export const power = (base: Signs, exponent: Q.Fraction | undefined): Signs => {
  if (exponent === undefined) return mayBeNegative(base) ? ANY : base | POSITIVE
  const signs = !Q.isInteger(exponent) ? base & NON_NEGATIVE : Q.isEven(exponent) ? abs(base) : base
  return (Q.isNegative(exponent) ? signs & ~ZERO : signs) || ANY
}

/** The signs from the least of a set upward. */
const fromLeast = (a: Signs): Signs => (mayBeNegative(a) ? ANY : mayBeZero(a) ? NON_NEGATIVE : POSITIVE)

/** The signs of the greater of two values, which equals one of them and is less than neither. */
export const max = (a: Signs, b: Signs): Signs => (a | b) & fromLeast(a) & fromLeast(b)

/** The signs of the lesser of two values. */
export const min = (a: Signs, b: Signs): Signs => negate(max(negate(a), negate(b)))
