/** Exact values of functions at fractions. `undefined` means that the value is irrational, too long or undefined. */
import * as Q from "./fraction.ts"
import type { Fraction } from "./fraction.ts"
import * as Integer from "../integer/integer.ts"

/** `base ^ exponent` */
export const power = (base: Fraction, exponent: Fraction, maxDigits: number): Fraction | undefined => {
  if (Q.isZero(base) ? Q.isNegative(exponent) : Q.isNegative(base) && !Q.isInteger(exponent)) return undefined
  const rooted = Q.root(base, exponent.denominator)
  return rooted && Q.pow(rooted, exponent.numerator, maxDigits)
}

/** The `n`th root; of a negative number, when `n` is an odd integer. */
export const root = (x: Fraction, n: Fraction, maxDigits: number): Fraction | undefined => {
  if (Q.isZero(n)) return undefined
  if (!Q.isNegative(x)) return power(x, Q.reciprocal(n), maxDigits)
  const size = Q.isOdd(n) ? root(Q.neg(x), n, maxDigits) : undefined
  return size && Q.neg(size)
}

/** The square root of the sum of the squares. */
export const hypot = (args: ReadonlyArray<Fraction>, maxDigits: number): Fraction | undefined => {
  // Each new denominator makes the sum longer.
  const denominatorDigits = args.reduce((sum, { denominator }) => sum + Integer.log10(denominator), 0)
  const sum = denominatorDigits > maxDigits ? undefined : args.reduce((total, x) => Q.add(total, Q.mul(x, x)), Q.ZERO)
  return sum && Q.root(sum, 2n)
}

/** The logarithm to a base. Doubles suggest a fraction with a small denominator, and raising the base to it decides. */
export const log = (x: Fraction, base: Fraction, maxDigits: number): Fraction | undefined => {
  if (Q.sign(x) <= 0 || Q.sign(base) <= 0 || Q.isOne(base)) return undefined
  if (Q.isOne(x)) return Q.ZERO
  const size = (a: Fraction): number => Integer.log10(a.numerator) - Integer.log10(a.denominator)
  const estimate = size(x) / size(base)
  for (let denominator = 1; denominator <= 12; denominator++) {
    const numerator = Math.round(estimate * denominator)
    if (!(Math.abs(estimate * denominator - numerator) < 1e-6)) continue
    const guess = Q.make(BigInt(numerator), BigInt(denominator))
    const raised = power(base, guess, Math.min(maxDigits, Q.digits(x) + 1))
    if (raised !== undefined && Q.equals(raised, x)) return guess
  }
  return undefined
}

/** `x` to so many decimal places, with halves away from zero. */
export const round = (x: Fraction, places: Fraction, maxDigits: number): Fraction | undefined => {
  if (!Q.isInteger(places)) return undefined
  // Places far from the digits of x would take a long power of ten, for a short answer.
  if (Number(places.numerator) < -Q.digits(x) - 2) return Q.ZERO
  const enough = BigInt(Integer.bitLength(x.denominator))
  if (places.numerator >= enough && 10n ** enough % x.denominator === 0n) return x
  const unit = Q.pow(Q.int(10n), places.numerator, maxDigits)
  return unit && Q.div(Q.int(BigInt(Q.sign(x)) * Q.floor(Q.add(Q.mul(Q.abs(x), unit), Q.HALF))), unit)
}

/** `n!`. Stirling's formula estimates its length before it is computed. */
export const factorial = (n: Fraction, maxDigits: number): Fraction | undefined => {
  const size = Q.toNumber(n)
  const fits = size * Math.log10(Math.max(size, 1) / Math.E) + Math.log10(7 * size + 1) / 2 < maxDigits
  return Q.isInteger(n) && size >= 0 && fits ? Q.int(Integer.factorial(n.numerator)) : undefined
}

/** The remainder, with the sign of the divisor. */
export const mod = (a: Fraction, b: Fraction): Fraction | undefined =>
  Q.isZero(b) ? undefined : Q.sub(a, Q.mul(b, Q.int(Q.floor(Q.div(a, b)))))

/** 1 or 0. */
export const truth = (holds: boolean): Fraction => (holds ? Q.ONE : Q.ZERO)
