/** What is known of a sign: the set of those that a value may have, wherever it has one. */
import * as Q from "../../number/fraction.ts"

/** The signs that a value may have, one bit for each. */
export type Signs = number

export const NEGATIVE = 1
export const ZERO = 2
export const POSITIVE = 4
const NON_NEGATIVE: Signs = ZERO | POSITIVE
export const ANY: Signs = NEGATIVE | ZERO | POSITIVE

export const of = (sign: number): Signs => (sign < 0 ? NEGATIVE : sign > 0 ? POSITIVE : ZERO)

/** The members, as −1, 0 and 1. */
export const members = (signs: Signs): Array<number> => [-1, 0, 1].filter((sign) => (of(sign) & signs) !== 0)

export const mayBeNegative = (signs: Signs): boolean => (signs & NEGATIVE) !== 0
export const mayBeZero = (signs: Signs): boolean => (signs & ZERO) !== 0
export const mayBePositive = (signs: Signs): boolean => (signs & POSITIVE) !== 0

export const negate = (a: Signs): Signs => (a & ZERO) | ((a & NEGATIVE) << 2) | ((a & POSITIVE) >> 2)

export const abs = (a: Signs): Signs => (a | negate(a)) & NON_NEGATIVE

export const times = (a: Signs, b: Signs): Signs =>
  ((a | b) & ZERO) | (mayBePositive(a) ? b : 0) | (mayBeNegative(a) ? negate(b) : 0)

export const plus = (a: Signs, b: Signs): Signs => {
  const either = (a | b) & ~ZERO
  return either === (NEGATIVE | POSITIVE) ? ANY : either | (a & b & ZERO)
}

/** Of a power, whose exponent is given if it is a number. */
export const power = (base: Signs, exponent: Q.Fraction | undefined): Signs => {
  if (exponent === undefined) return mayBeNegative(base) ? ANY : base | POSITIVE
  const signs = !Q.isInteger(exponent) ? base & NON_NEGATIVE : Q.isEven(exponent) ? abs(base) : base
  return (Q.isNegative(exponent) ? signs & ~ZERO : signs) || ANY
}

/** Of a standard function. */
export const call = (name: string, args: ReadonlyArray<Signs>): Signs => {
  switch (name) {
    case "abs":
      return abs(args[0])
    case "hypot":
      return args.map(abs).reduce(plus)
    case "cosh":
    case "sech":
    case "factorial":
      return POSITIVE
    case "max":
      return args.reduce((a, b) => (a | b) & -Math.max(a & -a, b & -b))
    case "min":
      return negate(call("max", args.map(negate)))
    case "if":
      return args[1] | args[2]
    case "mod":
      return args[1] | ZERO
    case "floor":
    case "ceil":
    case "trunc":
    case "round":
      return args[0] | ZERO
    default:
      if (/^(?:sign|cbrt|root|expm1|log1p|a(?:sin|tan|csc)h?|(?:sin|tan|cot|csc)h|acoth)$/.test(name)) return args[0]
      return /^(?:a(?:cos|sec)h?|[lg][te]|eq|ne|and|or|not)$/.test(name) ? NON_NEGATIVE : ANY
  }
}
