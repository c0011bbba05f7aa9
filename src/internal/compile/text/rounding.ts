/** Rounding of the decimal that a double stands for: 1.005 is a tie, though its double lies below one. */
import { divide, ln, sign } from "./arithmetic.ts"
import * as Bounds from "./bounds.ts"
import type { Term, Terms, Test, Value } from "./terms.ts"

/** From here on, every double is whole. */
const ALL_WHOLE = 2 ** 53

/** The powers of ten that are doubles go up to this one. */
const MOST_EXACT_PLACES = 22

/** Below this count, a tie has at most 15 digits, and so is the decimal that its nearest double stands for. */
const SHORT_COUNT = 1e14

/** A size counted in units of its last place, and the way back from a whole count. */
interface Scale {
  /** Where the size is small enough for rounding to change it. */
  readonly isCoarse: Test
  /** The nearest whole count, with halves going up. */
  readonly count: Term
  readonly back: (count: Value) => Term
}

/** One of the target's two ways through text. It is for the branch that `where` leads to. */
const byText = (
  t: Terms,
  way: "count" | "shift",
  x: Value,
  places: Value,
  where: Test,
  bounds: Bounds.Bounds
): Term => {
  const test = typeof where === "boolean" ? t.of(1) : where
  return t.pinned(() => t.term(t.target.natives[way], [t.typed(x), t.of(places), test], bounds))
}

/** A size where it is below a limit; if it is to be divided, with 0 for what could underflow. */
const scalable = (t: Terms, size: Term, limit: number, isDivided: boolean): Term => {
  const small = t.upTo(size, limit, false)
  return isDivided ? t.choose([[t.lt(size, 1), 0]], small) : small
}

/** Arithmetic with an exact power of ten. Only a count of 15 digits or more takes the slow way through text. */
const fixedScale = (t: Terms, size: Term, places: number): Scale => {
  const unit = Number(`1e${Math.abs(places)}`)
  const back = (count: Value): Term => (places > 0 ? t.div(count, unit) : t.mul(count, unit))
  const [short, limit] = [SHORT_COUNT, ALL_WHOLE].map((count) => (places > 0 ? count / unit : count * unit))
  const isCoarse = size.high < limit || t.lt(size, limit)
  const small = t.target.abortsOutOfRange === true ? scalable(t, size, short, places < 0) : size
  // Close to a whole count this may be one off, and the comparison with the tie makes up for that.
  const below = t.call("floor", places > 0 ? t.mul(small, unit) : t.div(small, unit))
  const nearest = t.add(below, t.choose([[t.le(back(t.add(below, 0.5)), size), 1]], 0))
  const isLong = t.and(t.le(short, size), isCoarse)
  const long = byText(t, "count", size, places, isLong, Bounds.between(0, 2 * ALL_WHOLE))
  return { isCoarse, count: t.choose([[isLong, long]], nearest), back }
}

/** Any whole number of places. A count that is far from 1 either way is never computed, since it may be out of range. */
const freeScale = (t: Terms, size: Term, places: Term): Scale => {
  const digitsOf = (value: Value, by: Term): Term => t.add(t.div(ln(t, value), Math.LN10), by)
  const digits = digitsOf(size, places)
  const isInRange = t.lt(t.abs(t.sub(digits, 8)), 10)
  const count = t.choose([
    [isInRange, byText(t, "count", size, places, isInRange, Bounds.between(0, 1e19))],
    [t.lt(digits, 0), 0]
  ])
  const back = (whole: Value): Term => {
    const length = digitsOf(whole, t.neg(places))
    const fits = t.lt(length, Math.log10(Number.MAX_VALUE))
    return t.choose([
      [t.eq(whole, 0), 0],
      [fits, byText(t, "shift", whole, t.neg(places), fits, Bounds.between(0, Infinity))],
      [t.hasValue(length), Infinity]
    ])
  }
  return { isCoarse: t.lt(count, ALL_WHOLE), count, back }
}

/** `x` to whole `places`, given how to round its size. */
const toPlaces = (t: Terms, x: Term, places: Term, pick: (size: Term, scale: Scale) => Term): Term => {
  const [size, fixed] = [t.abs(x), places.constant]
  const isFixed = fixed !== undefined && Math.abs(fixed) <= MOST_EXACT_PLACES
  const scale = isFixed ? fixedScale(t, size, fixed) : freeScale(t, size, places)
  const rounded = t.choose([[scale.isCoarse, pick(size, scale)]], size)
  return t.only(t.hasValue(places), t.mul(t.choose([[t.lt(x, 0), -1]], 1), rounded))
}

export const round = (t: Terms, x: Term, places: Term = t.of(0)): Term => {
  if (places.constant === 0) return t.call("round", x)
  const whole = t.only(t.and(t.isInteger(places), t.isFinite(places)), places)
  if (Number.isNaN(whole.constant)) return whole
  return toPlaces(t, x, whole, (_, { back, count }) => back(count))
}

/** `roundup`, with a `step` of 1, or `rounddown`, with −1. The nearest multiple tells on which side `x` lies. */
export const roundToward =
  (step: 1 | -1) =>
  (t: Terms, x: Term, places: Term = t.of(0)): Term =>
    toPlaces(t, x, t.call("trunc", places), (size, { back, count }) => {
      const near = back(count)
      return t.choose([[step > 0 ? t.lt(near, size) : t.lt(size, near), back(t.add(count, step))]], near)
    })

/** `mround`. A unit of up to eight places is a whole number over a power of ten, and so its ties are exact. */
export const roundToMultiple = (t: Terms, x: Term, unit: Term): Term => {
  const [size, step] = [t.abs(x), t.abs(unit)]
  const short = t.upTo(step, 1e7, true)
  const isWholeTimes = (scale: number): Test => t.eq(t.div(t.call("round", t.mul(short, scale)), scale), step)
  const scale = t.choose(
    [1, 1e2, 1e4, 1e8].map((each) => [isWholeTimes(each), each]),
    1
  )
  const units = t.choose([[t.lt(1, scale), t.call("round", t.mul(short, scale))]], step)
  const times = (count: Term): Term => t.div(t.mul(count, units), scale)
  const quotient = divide(t, size, step)
  const below = t.call("floor", t.upTo(quotient, ALL_WHOLE / 2, false))
  const count = t.choose([[t.le(times(t.add(below, 0.5)), size), t.add(below, 1)]], below)
  const rounded = t.choose([[t.lt(quotient, ALL_WHOLE / 2), times(count)]], size)
  const signsAgree = t.le(0, t.mul(sign(t, x), sign(t, unit)))
  return t.choose([
    [t.and(t.eq(unit, 0), t.hasValue(x)), 0],
    [t.and(signsAgree, t.isFinite(unit)), t.mul(sign(t, x), rounded)]
  ])
}
