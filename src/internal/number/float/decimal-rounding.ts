/** Decimal rounding of doubles. A double is taken as the shortest decimal that prints it, so 1.1 is exactly 11/10. */
import * as Q from "../rational/fraction.ts"
import type { Fraction } from "../rational/fraction.ts"

/** More places than these, either way, make no difference to a double. */
const MAX_PLACES = 400

const decimalOf = (x: number): Fraction => {
  const [mantissa, exponent] = x.toExponential().split("e")
  const [integerPart, fraction = ""] = mantissa.split(".")
  return Q.decimal(BigInt(integerPart + fraction), fraction.length - Number(exponent))
}

/** Rounds `|x|` to a multiple of `unit` and restores the sign. `toInteger` rounds a non-negative fraction. */
const roundToUnit = (x: number, unit: Fraction, toInteger: (count: Fraction) => bigint): number =>
  Number.isFinite(x) ? Math.sign(x) * Q.toNumber(Q.mul(Q.int(toInteger(Q.div(decimalOf(Math.abs(x)), unit))), unit)) : x

const unitOf = (places: number): Fraction =>
  Q.decimal(1n, Math.max(-MAX_PLACES, Math.min(MAX_PLACES, Math.trunc(places))))

/** To so many places, away from zero. */
export const awayFromZero = (x: number, places = 0): number =>
  roundToUnit(x, unitOf(places), (count) => -Q.floor(Q.neg(count)))

/** To so many places, toward zero. */
export const towardZero = (x: number, places = 0): number => roundToUnit(x, unitOf(places), Q.floor)

/** To the nearest multiple of a unit of the same sign, with halves away from zero. */
export const toMultiple = (x: number, unit: number): number => {
  if (unit === 0) return 0
  if (Math.sign(x) === -Math.sign(unit) || !Number.isFinite(unit)) return NaN
  return roundToUnit(x, decimalOf(Math.abs(unit)), (count) => Q.floor(Q.add(count, Q.HALF)))
}
