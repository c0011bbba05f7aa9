/** Rounding of the decimal that a double stands for: 1.005 is a tie, though its double lies below one. */
import { divide, ln, sign } from "./arithmetic.ts"
import * as Facts from "./facts.ts"
import type { Term, Terms, Test, Value } from "./terms.ts"

/** From here on, every double is whole. */
const ALL_WHOLE = 2 ** 53

/** The powers of ten that are doubles go up to this one. */
const MOST_EXACT_PLACES = 22

/** A number counted in units of its last place, and the way back from a whole count. */
interface Scale {
  /** Where the number is small enough for rounding to change it. */
  readonly isCoarse: Test
  /** Within a rounding error of the count. */
  readonly rough: Term
  /** The double nearest to the count; at least, on the same side of each tie. */
  readonly precise: Term
  readonly back: (count: Value) => Term
}

/** The target's `shift`, which goes through text. It is for the branch that `where` leads to. */
const shift = (t: Terms, x: Value, places: Value, where: Test, facts: Facts.Facts): Term => {
  const test = typeof where === "boolean" ? t.of(1) : where
  return t.pinned(() => t.term(t.target.natives.shift, [t.typed(x), t.of(places), test], facts))
}

/** Arithmetic with an exact power of ten. Only a count that is all but a tie takes the slow way through text. */
const fixedScale = (t: Terms, x: Term, places: number): Scale => {
  const unit = Number(`1e${Math.abs(places)}`)
  const limit = places > 0 ? ALL_WHOLE / unit : ALL_WHOLE * unit
  const small = t.target.abortsOutOfRange === true ? t.upTo(x, limit, false) : x
  const rough = places > 0 ? t.mul(small, unit) : t.div(small, unit)
  const offTie = t.abs(t.sub(t.sub(rough, t.call("floor", rough)), 0.5))
  const isDoubtful = t.lt(t.mul(offTie, 2e15), t.abs(rough))
  return {
    isCoarse: Math.max(-x.low, x.high) < limit || t.lt(t.abs(x), limit),
    rough,
    precise: t.choose([[isDoubtful, shift(t, x, places, isDoubtful, Facts.sum(rough, Facts.between(-1, 1)))]], rough),
    back: (count) => (places > 0 ? t.div(count, unit) : t.mul(count, unit))
  }
}

/** Any whole number of places. A count that is far from 1 either way is never computed, since it may be out of range. */
const freeScale = (t: Terms, x: Term, places: Term): Scale => {
  const digitsOf = (value: Value, by: Term): Term => t.add(t.div(ln(t, t.abs(value)), Math.LN10), by)
  const digits = digitsOf(x, places)
  const isInRange = t.lt(t.abs(t.sub(digits, 8)), 10)
  const count = t.choose([
    [isInRange, shift(t, x, places, isInRange, Facts.between(-1e19, 1e19))],
    [t.lt(digits, 0), t.mul(sign(t, x), 0.001)]
  ])
  const back = (whole: Value): Term => {
    const size = digitsOf(whole, t.neg(places))
    const fits = t.lt(size, Math.log10(Number.MAX_VALUE))
    return t.choose([
      [t.eq(whole, 0), 0],
      [fits, shift(t, whole, t.neg(places), fits, Facts.between(-Infinity, Infinity))],
      [t.hasValue(size), t.mul(sign(t, t.of(whole)), Infinity)]
    ])
  }
  return { isCoarse: t.lt(t.abs(count), ALL_WHOLE), rough: count, precise: count, back }
}

/** `x` to whole `places`, given how to get the result from the scale. */
const toPlaces = (t: Terms, x: Term, places: Term, pick: (scale: Scale) => Term): Term => {
  const fixed = places.constant
  const isFixed = fixed !== undefined && Math.abs(fixed) <= MOST_EXACT_PLACES
  const scale = isFixed ? fixedScale(t, x, fixed) : freeScale(t, x, places)
  const rounded = t.choose([[scale.isCoarse, pick(scale)]], x)
  return t.only(t.hasValue(places), rounded)
}

export const round = (t: Terms, x: Term, places: Term = t.of(0)): Term => {
  if (places.constant === 0) return t.call("round", x)
  const whole = t.only(t.and(t.isWhole(places), t.isFinite(places)), places)
  if (Number.isNaN(whole.constant)) return whole
  return toPlaces(t, x, whole, ({ back, precise }) => back(t.call("round", precise)))
}

/** `roundup`, with a `step` of 1, or `rounddown`, with −1. The nearest multiple tells on which side `x` lies. */
export const roundToward =
  (step: 1 | -1) =>
  (t: Terms, x: Term, places: Term = t.of(0)): Term => {
    const size = t.abs(x)
    const rounded = toPlaces(t, size, t.call("trunc", places), ({ back, rough }) => {
      const count = t.call("round", rough)
      const near = back(count)
      return t.choose([[step > 0 ? t.lt(near, size) : t.lt(size, near), back(t.add(count, step))]], near)
    })
    return t.mul(sign(t, x), rounded)
  }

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
