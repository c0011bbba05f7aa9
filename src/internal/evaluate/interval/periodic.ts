/**
 * The trigonometric functions on intervals. A short interval holds an extremum if the derivative changes sign in it.
 */
import { widened } from "../../number/float/directed.ts"
import * as I from "../../number/interval/interval.ts"
import type { Interval } from "../../number/interval/interval.ts"

/** An interval of this length is shorter than π, so it holds at most one zero of the sine or the cosine. */
const SHORT = 3

/** Bounds on `f(x)`. At 0, each of these functions is exact. */
const valueAt = (f: (x: number) => number, x: number): Interval =>
  x === 0 ? I.point(f(x)) : I.between((direction) => widened(f(x), I.MATH_TOLERANCE, direction))

/**
 * Bisects an interval until `f` can bound each part. If it is too long or cannot be split, the result is `everything`.
 */
const inShortParts = (x: Interval, everything: Interval, f: (low: number, high: number) => Interval): Interval => {
  const { high, low } = x
  if (high - low < SHORT) return f(low, high)
  const middle = low / 2 + high / 2
  if (!(high - low < 7 && low < middle && middle < high)) return everything
  return I.hull(inShortParts(I.make(low, middle), everything, f), inShortParts(I.make(middle, high), everything, f))
}

const UNIT = I.make(-1, 1)

const sinusoid =
  (f: (x: number) => number, derivative: (x: number) => number) =>
  (x: Interval): Interval =>
    inShortParts(x, UNIT, (low, high) => {
      const ends = I.intersect(I.hull(valueAt(f, low), valueAt(f, high)), UNIT)
      const hasExtremum = Math.sign(derivative(low)) * Math.sign(derivative(high)) < 0
      return hasExtremum
        ? I.make(derivative(low) < 0 ? -1 : ends.low, derivative(low) > 0 ? 1 : ends.high)
        : I.make(ends.low, ends.high)
    })

export const sin: (x: Interval) => Interval = sinusoid(Math.sin, Math.cos)

export const cos: (x: Interval) => Interval = sinusoid(Math.cos, (x) => -Math.sin(x))

const AROUND_POLE = I.partial(I.ALL)

export const tan = (x: Interval): Interval =>
  inShortParts(x, AROUND_POLE, (low, high) =>
    Math.sign(Math.cos(low)) === Math.sign(Math.cos(high))
      ? I.make(valueAt(Math.tan, low).low, valueAt(Math.tan, high).high)
      : AROUND_POLE
  )
