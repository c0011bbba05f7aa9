/**
 * Improper integrals, up to an infinite end or a singularity. The intervals halve in length toward a finite end and
 * double toward an infinite one, and the partial sums are extrapolated. That would also give a divergent integral a
 * value, so the caller must have proved convergence.
 */
import * as I from "../../number/interval/interval.ts"
import { fromEnds, widthOf } from "../../number/interval/interval.ts"
import { adaptive, fullAllowance, TOLERANCE } from "./adaptive.ts"
import { extrapolatedSum } from "./extrapolation.ts"
import type { Integrand } from "./integrand.ts"
import { type Estimate, total } from "./panel.ts"
import { stepToward } from "./point.ts"

/**
 * How many intervals are integrated if the rate of decay stays the same, and how many are scanned for a change of rate.
 */
const [USUAL_INTERVALS, MOST_INTERVALS] = [80, 900]

/** How many intervals after a change it takes for the new rate to show. */
const INTERVALS_AFTER_CHANGE = 40

/** A rough size for the integral over each interval on the way, from one value of the integrand at its start. */
const sizesAlong = (integrand: Integrand, pointAt: (steps: number) => number): Array<number> => {
  const sizes: Array<number> = []
  for (let k = 0; k < MOST_INTERVALS && pointAt(k + 1) !== pointAt(k) && Number.isFinite(pointAt(k + 1)); k++) {
    sizes.push(Math.abs(integrand.inDoublesAt(pointAt(k)) * (pointAt(k + 1) - pointAt(k))))
  }
  return sizes
}

/** What the rough sizes show of the intervals ahead. Extrapolation cannot foresee either event. */
interface Forecast {
  /** The last interval at which the sizes begin to shrink at a new rate, or -1. */
  readonly lastChange: number
  /** The last interval that is larger than the one before it by more than rounding errors can explain, or -1. */
  readonly lastRise: number
}

const forecast = (sizes: ReadonlyArray<number>, roundoffAt: (k: number) => number): Forecast => {
  const negligible = Number.EPSILON * Math.max(0, ...sizes.filter(Number.isFinite))
  return {
    lastChange: sizes.findLastIndex(
      (size, k) => size > negligible && Math.abs((sizes[k - 1] / size) * (sizes[k + 1] / size) - 1) > 0.01
    ),
    lastRise: sizes.findLastIndex(
      (size, k) => size > negligible && size > 1.01 * sizes[k - 1] && roundoffAt(k) < size / 1000
    )
  }
}

/**
 * The integral between a regular point and an end, from the lower to the higher. An absolute error up to `enough` is
 * accepted.
 */
export const improperIntegral = (integrand: Integrand, start: number, end: number, enough = 0): Estimate => {
  const pointAt = (steps: number): number => stepToward(start, end, steps)
  const { cuts } = integrand
  const lastCut = (start < end ? cuts.findLast((cut) => cut < end) : cuts.find((cut) => cut > end)) ?? start
  const isAhead = (of: number): boolean => (start < end ? of < lastCut : of > lastCut)
  const sizes = sizesAlong(integrand, pointAt)
  const { lastChange, lastRise } = forecast(
    sizes,
    (k) => integrand.roundoffAt(pointAt(k)) * Math.abs(pointAt(k + 1) - pointAt(k))
  )
  const lastEvent = Math.max(
    lastChange,
    lastRise,
    sizes.findLastIndex((_, k) => isAhead(pointAt(k)))
  )
  const count = Math.max(USUAL_INTERVALS, Math.min(lastEvent + INTERVALS_AFTER_CHANGE, sizes.length))
  const boundOver = (a: number, b: number): number => I.abs(integrand.curve.over(fromEnds(a, b))).high * Math.abs(b - a)
  const allowance = fullAllowance()
  const terms: Array<Estimate> = []
  let sum = total([])
  for (let k = 0; k < count; k++) {
    const interval = fromEnds(pointAt(k), pointAt(k + 1))
    // While most of the integral is still ahead, the sum so far does not show how much roundoff is too much.
    const tolerable = Math.max(enough, TOLERANCE * 1e4 * sum.size) + 1e-200
    const roundoff = integrand.roundoffAt(pointAt(k + 2)) * widthOf(interval)
    const isLostInRoundoff =
      roundoff < Infinity ? k > Math.max(8, lastRise + 4) && roundoff > tolerable : k > Math.max(4, lastRise + 1)
    if (isLostInRoundoff || widthOf(interval) < 1e-12 * Math.abs(interval.low)) break
    terms.push(
      adaptive(integrand, interval, Math.max(enough, TOLERANCE * sum.size, sum.error) / USUAL_INTERVALS, allowance)
    )
    sum = total([sum, terms[k]])
    const negligible = Number.EPSILON * sum.size
    if (k > 4 && terms[k].size < negligible && boundOver(pointAt(k + 1), pointAt(count)) < negligible) break
  }
  // Extrapolation cannot foresee a rise or a peak beyond the point at which rounding errors stopped the loop.
  const [best, reached] = [extrapolatedSum(terms), pointAt(terms.length)]
  const rising = sizes.slice(terms.length, lastRise + 1).reduce((all, size) => all + 2 * (size || 0), 0)
  const peaks = Number.isFinite(end) || !isAhead(reached) ? 0 : boundOver(reached, lastCut)
  return { ...best, error: best.error + rising + peaks }
}
