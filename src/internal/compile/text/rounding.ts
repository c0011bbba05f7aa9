/**
 * Translates rounding. It rounds the decimal that a double prints as: 1.005 is a tie, though its double is slightly
 * less.
 */
import { divide, ln, sign } from "./arithmetic.ts"
import * as Bounds from "./bounds.ts"
import type { Term, Terms, Test, Value } from "./terms.ts"

/** From here on, every double is an integer. */
const ALL_INTEGERS = 2 ** 53

/** The largest exponent for which a power of ten is exactly a double. */
const MAX_EXACT_PLACES = 22

/** Below this count, a tie has at most 15 digits, and so is the decimal that its nearest double stands for. */
const SHORT_COUNT = 1e14

/** An absolute value counted in units of the last place to keep, and the conversion back from an integer count. */
interface Scale {
  /** Where the size is small enough for rounding to change it. */
  readonly isCoarse: Test
  /** The nearest integer count, with halves going up. */
  readonly count: Term
  readonly back: (count: Value) => Term
}

/** Calls the target's `count` or `shift`, which convert through decimal text. It is pinned to the branch of `where`. */
const byText = (
  terms: Terms,
  way: "count" | "shift",
  x: Value,
  places: Value,
  where: Test,
  bounds: Bounds.Bounds
): Term => {
  const test = typeof where === "boolean" ? terms.of(1) : where
  return terms.pinned(() => terms.term(terms.target.natives[way], [terms.typed(x), terms.of(places), test], bounds))
}

/**
 * `size` where it is below `limit`, so that scaling cannot overflow. If it `isDivided`, what could underflow becomes 0.
 */
const scalable = (terms: Terms, size: Term, limit: number, isDivided: boolean): Term => {
  const small = terms.upTo(size, limit, false)
  return isDivided ? terms.choose([[terms.lt(size, 1), 0]], small) : small
}

/**
 * The scale for constant places, by an exact power of ten. Only a count of 15 digits or more is converted through text.
 */
const fixedScale = (terms: Terms, size: Term, places: number): Scale => {
  const unit = Number(`1e${Math.abs(places)}`)
  const back = (count: Value): Term => (places > 0 ? terms.div(count, unit) : terms.mul(count, unit))
  const [short, limit] = [SHORT_COUNT, ALL_INTEGERS].map((count) => (places > 0 ? count / unit : count * unit))
  const isCoarse = size.high < limit || terms.lt(size, limit)
  const small = terms.target.abortsOnOverflow === true ? scalable(terms, size, short, places < 0) : size
  // Close to an integer this may be off by one, and the comparison with the tie makes up for that.
  const below = terms.call("floor", places > 0 ? terms.mul(small, unit) : terms.div(small, unit))
  const nearest = terms.add(below, terms.choose([[terms.le(back(terms.add(below, 0.5)), size), 1]], 0))
  const isLong = terms.and(terms.le(short, size), isCoarse)
  const long = byText(terms, "count", size, places, isLong, Bounds.between(0, 2 * ALL_INTEGERS))
  return { isCoarse, count: terms.choose([[isLong, long]], nearest), back }
}

/**
 * The scale for any integer places. A very large or very small count is never computed, since it may be out of range.
 */
const freeScale = (terms: Terms, size: Term, places: Term): Scale => {
  const digitsOf = (value: Value, by: Term): Term => terms.add(terms.div(ln(terms, value), Math.LN10), by)
  const digits = digitsOf(size, places)
  const isInRange = terms.lt(terms.abs(terms.sub(digits, 8)), 10)
  const count = terms.choose([
    [isInRange, byText(terms, "count", size, places, isInRange, Bounds.between(0, 1e19))],
    [terms.lt(digits, 0), 0]
  ])
  const back = (integer: Value): Term => {
    const length = digitsOf(integer, terms.neg(places))
    const fits = terms.lt(length, Math.log10(Number.MAX_VALUE))
    return terms.choose([
      [terms.eq(integer, 0), 0],
      [fits, byText(terms, "shift", integer, terms.neg(places), fits, Bounds.between(0, Infinity))],
      [terms.hasValue(length), Infinity]
    ])
  }
  return { isCoarse: terms.lt(count, ALL_INTEGERS), count, back }
}

/** Rounds `x` to an integer number of `places`, given how to round its absolute value. */
const toPlaces = (terms: Terms, x: Term, places: Term, pick: (size: Term, scale: Scale) => Term): Term => {
  const [size, fixed] = [terms.abs(x), places.constant]
  const isFixed = fixed !== undefined && Math.abs(fixed) <= MAX_EXACT_PLACES
  const scale = isFixed ? fixedScale(terms, size, fixed) : freeScale(terms, size, places)
  const rounded = terms.choose([[scale.isCoarse, pick(size, scale)]], size)
  return terms.only(terms.hasValue(places), terms.mul(terms.choose([[terms.lt(x, 0), -1]], 1), rounded))
}

export const round = (terms: Terms, x: Term, places: Term = terms.of(0)): Term => {
  if (places.constant === 0) return terms.call("round", x)
  const integer = terms.only(terms.and(terms.isInteger(places), terms.isFinite(places)), places)
  if (Number.isNaN(integer.constant)) return integer
  return toPlaces(terms, x, integer, (_, { back, count }) => back(count))
}

/** `roundup`, with a `step` of 1, or `rounddown`, with −1. The nearest multiple tells on which side `x` lies. */
export const roundToward =
  (step: 1 | -1) =>
  (terms: Terms, x: Term, places: Term = terms.of(0)): Term =>
    toPlaces(terms, x, terms.call("trunc", places), (size, { back, count }) => {
      const near = back(count)
      return terms.choose(
        [[step > 0 ? terms.lt(near, size) : terms.lt(size, near), back(terms.add(count, step))]],
        near
      )
    })

/** `mround`. A unit of up to eight places is treated as an integer over a power of ten, so that its ties are exact. */
export const roundToMultiple = (terms: Terms, x: Term, unit: Term): Term => {
  const [size, step] = [terms.abs(x), terms.abs(unit)]
  const short = terms.upTo(step, 1e7, true)
  const isIntegerTimes = (scale: number): Test =>
    terms.eq(terms.div(terms.call("round", terms.mul(short, scale)), scale), step)
  const scale = terms.choose(
    [1, 1e2, 1e4, 1e8].map((each) => [isIntegerTimes(each), each]),
    1
  )
  const units = terms.choose([[terms.lt(1, scale), terms.call("round", terms.mul(short, scale))]], step)
  const times = (count: Term): Term => terms.div(terms.mul(count, units), scale)
  const quotient = divide(terms, size, step)
  const below = terms.call("floor", terms.upTo(quotient, ALL_INTEGERS / 2, false))
  const count = terms.choose([[terms.le(times(terms.add(below, 0.5)), size), terms.add(below, 1)]], below)
  const rounded = terms.choose([[terms.lt(quotient, ALL_INTEGERS / 2), times(count)]], size)
  const signsAgree = terms.le(0, terms.mul(sign(terms, x), sign(terms, unit)))
  return terms.choose([
    [terms.and(terms.eq(unit, 0), terms.hasValue(x)), 0],
    [terms.and(signsAgree, terms.isFinite(unit)), terms.mul(sign(terms, x), rounded)]
  ])
}
