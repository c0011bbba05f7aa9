/** Checks an integral that came out as 0. Samples cannot show that: all of them may have missed a peak, or underflowed. */
import { splitPointOf } from "../../analysis/box.ts"
import type { Curve } from "../../analysis/curve.ts"
import * as I from "../../number/interval/interval.ts"
import { type Interval, widthOf } from "../../number/interval/interval.ts"

/** Below this size, doubles are about to underflow, and a value counts as 0. */
export const UNDERFLOW = 1e-290

const MOST_INTERVALS = 2000

/**
 * A bound on the integral, if interval arithmetic shows that the integrand counts as 0 throughout a range. An interval
 * between two neighbouring doubles may have larger values, as where a step begins right at an end of the range.
 */
export const boundIfVanishing = (curve: Curve, range: Interval): number | undefined => {
  const open = [range]
  let bound = 0
  for (let count = 0, interval = open.pop(); interval !== undefined; count++, interval = open.pop()) {
    const height = Math.max(0, I.abs(curve.over(interval)).high)
    const cut = height <= UNDERFLOW ? undefined : splitPointOf(interval)
    if (cut !== undefined && count < MOST_INTERVALS) open.push(I.make(interval.low, cut), I.make(cut, interval.high))
    else if (height <= UNDERFLOW || (cut === undefined && height * widthOf(interval) < Infinity)) {
      bound += height * Math.min(widthOf(interval), Number.MAX_VALUE)
    } else return undefined
  }
  return bound
}
