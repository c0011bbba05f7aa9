/** Arithmetic on closed intervals whose ends are exact fractions or infinite. */
import * as Cost from "../cost.ts"
import * as Q from "../rational/fraction.ts"
import type { Fraction } from "../rational/fraction.ts"
import * as Sign from "./sign.ts"

/** The numbers from `low` to `high`. An end that is `undefined` is infinite. */
export interface RationalInterval {
  readonly low: Fraction | undefined
  readonly high: Fraction | undefined
}

/** An end with more digits than this is dropped, which can only widen the interval. */
const MAX_END_DIGITS = 700

/** The interval that contains only this number. */
export const point = (value: Fraction): RationalInterval => ({ low: value, high: value })

/** The smallest interval that contains all numbers of the given signs. */
export const ofSigns = (signs: Sign.Signs): RationalInterval => ({
  low: Sign.mayBeNegative(signs) ? undefined : Q.ZERO,
  high: Sign.mayBePositive(signs) ? undefined : Q.ZERO
})

/** The signs of the numbers in an interval. */
export const signsOf = ({ high, low }: RationalInterval): Sign.Signs =>
  Sign.between(low === undefined ? -1 : Q.sign(low), high === undefined ? 1 : Q.sign(high))

const lesser = (a: Fraction, b: Fraction): Fraction => (Q.compare(a, b) <= 0 ? a : b)
const greater = (a: Fraction, b: Fraction): Fraction => (Q.compare(a, b) >= 0 ? a : b)

/** The numbers that are in both. */
export const intersect = (a: RationalInterval, b: RationalInterval): RationalInterval => ({
  low: a.low && b.low ? greater(a.low, b.low) : (a.low ?? b.low),
  high: a.high && b.high ? lesser(a.high, b.high) : (a.high ?? b.high)
})

const negate = ({ high, low }: RationalInterval): RationalInterval => ({
  low: high && Q.neg(high),
  high: low && Q.neg(low)
})

/** The range of `|x|`. */
export const abs = (a: RationalInterval): RationalInterval => {
  if (a.low !== undefined && !Q.isNegative(a.low)) return a
  if (a.high !== undefined && Q.sign(a.high) <= 0) return negate(a)
  return { low: Q.ZERO, high: a.low && a.high && greater(Q.neg(a.low), a.high) }
}

type End = Fraction | undefined

const combine = (operation: (a: Fraction, b: Fraction) => Fraction, a: End, b: End, meter: Cost.Meter): End => {
  if (a === undefined || b === undefined || Math.max(Q.digits(a), Q.digits(b)) > MAX_END_DIGITS) return undefined
  meter.spend(1 + Cost.ofFractions(a, b))
  return operation(a, b)
}

/** The range of `x + y`. */
export const add = (a: RationalInterval, b: RationalInterval, meter: Cost.Meter): RationalInterval => ({
  low: combine(Q.add, a.low, b.low, meter),
  high: combine(Q.add, a.high, b.high, meter)
})

/** The range of `x × y`. Its ends are among the four products of ends, where 0 × ∞ counts as 0. */
export const multiply = (a: RationalInterval, b: RationalInterval, meter: Cost.Meter): RationalInterval => {
  const endsOf = ({ high, low }: RationalInterval) => [
    { end: low, sign: low === undefined ? -1 : Q.sign(low) },
    { end: high, sign: high === undefined ? 1 : Q.sign(high) }
  ]
  const corners = endsOf(a).flatMap((x) =>
    endsOf(b).map((y) => ({
      sign: x.sign * y.sign,
      end: x.sign * y.sign === 0 ? Q.ZERO : combine(Q.mul, x.end, y.end, meter)
    }))
  )
  // Of a product that is infinite or too long, only the sign is known. An infinite one is never the nearest to 0.
  const isLong = [a.low, a.high, b.low, b.high].some((end) => end !== undefined && Q.digits(end) > MAX_END_DIGITS)
  const finite = corners.flatMap(({ end }) => end ?? (isLong ? Q.ZERO : []))
  const extreme = (side: number, pick: typeof lesser): End =>
    corners.some(({ end, sign }) => end === undefined && sign === side) ? undefined : finite.reduce(pick)
  return { low: extreme(-1, lesser), high: extreme(1, greater) }
}

/** The range of `x ^ n`, where that is defined. `n` is not 0. */
export const power = (a: RationalInterval, n: bigint, meter: Cost.Meter): RationalInterval => {
  if (n < 0n) return reciprocal(power(a, -n, meter))
  const { high, low } = n % 2n === 0n ? abs(a) : a
  const raise = (end: End): End => {
    const raised = end && Q.pow(end, n, MAX_END_DIGITS)
    if (raised !== undefined) meter.spend(1 + Cost.ofPower(Q.digits(raised)))
    return raised
  }
  return { low: raise(low), high: raise(high) }
}

const reciprocal = (a: RationalInterval): RationalInterval => {
  const signs = signsOf(a)
  if (Sign.mayBeNegative(signs)) return Sign.mayBePositive(signs) ? ofSigns(Sign.ANY) : negate(reciprocal(negate(a)))
  const invert = (end: Fraction): End => (Q.isZero(end) ? undefined : Q.reciprocal(end))
  return { low: a.high === undefined ? Q.ZERO : invert(a.high), high: a.low && invert(a.low) }
}
