/** Rounding of the decimal that a double stands for, which is the shortest that prints it. 1.1 is 110 hundredths. */
import * as Q from "../rational/fraction.ts"
import type { Fraction } from "../rational/fraction.ts"

/** More places than these, either way, make no difference to a double. */
const MOST_PLACES = 400

const decimalOf = (x: number): Fraction => {
  const [mantissa, exponent] = x.toExponential().split("e")
  const [whole, fraction = ""] = mantissa.split(".")
  return Q.decimal(BigInt(whole + fraction), fraction.length - Number(exponent))
}

/** A whole number of units, with the sign of `x`. `toWhole` rounds a fraction that is not negative. */
const inUnits = (x: number, unit: Fraction, toWhole: (count: Fraction) => bigint): number =>
  Number.isFinite(x) ? Math.sign(x) * Q.toNumber(Q.mul(Q.int(toWhole(Q.div(decimalOf(Math.abs(x)), unit))), unit)) : x

const unitOf = (places: number): Fraction =>
  Q.decimal(1n, Math.max(-MOST_PLACES, Math.min(MOST_PLACES, Math.trunc(places))))

/** To so many places, away from zero. */
export const awayFromZero = (x: number, places = 0): number =>
  inUnits(x, unitOf(places), (count) => -Q.floor(Q.neg(count)))

/** To so many places, toward zero. */
export const towardZero = (x: number, places = 0): number => inUnits(x, unitOf(places), Q.floor)

/** To the nearest multiple of a unit of the same sign, with halves away from zero. */
export const toMultiple = (x: number, unit: number): number => {
  if (unit === 0) return 0
  if (Math.sign(x) === -Math.sign(unit) || !Number.isFinite(unit)) return NaN
  return inUnits(x, decimalOf(Math.abs(unit)), (count) => Q.floor(Q.add(count, Q.HALF)))
}
