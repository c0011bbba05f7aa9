/**
 * The integral up to an infinite end or a singularity. Each stretch goes half of the remaining way, and the partial sums
 * are extrapolated. That would also give a divergent integral a value, so convergence has to be known beforehand.
 */
import * as I from "../number/interval.ts"
import { stretchOf, widthOf } from "../number/stretch.ts"
import { adaptive, fullAllowance, TOLERANCE } from "./adaptive.ts"
import { sumOfAll } from "./extrapolation.ts"
import type { Integrand } from "./integrand.ts"
import { type Estimate, total } from "./panel.ts"
import { stepToward } from "./place.ts"

/** How many stretches are taken of an integrand that keeps to one pattern, and how many are looked at for a change. */
const [USUAL_STRETCHES, MOST_STRETCHES] = [80, 900]

/** How many stretches after a change it takes for the new pattern to show. */
const SETTLING = 40

/**
 * How many stretches it takes to get past the last change of pattern, which extrapolation cannot foresee. By single values,
 * that is where the stretches last shrink at a new rate, while they still matter. `isAhead` tells whether a peak is still to come.
 */
const stretchesFor = (
  integrand: Integrand,
  pointAt: (steps: number) => number,
  isAhead: (of: number) => boolean
): number => {
  const sizes: Array<number> = []
  for (let k = 0; k < MOST_STRETCHES && pointAt(k + 1) !== pointAt(k) && Number.isFinite(pointAt(k + 1)); k++) {
    sizes.push(Math.abs(integrand.roughlyAt(pointAt(k)) * (pointAt(k + 1) - pointAt(k))))
  }
  const negligible = Number.EPSILON * Math.max(0, ...sizes.filter(Number.isFinite))
  const change = sizes.findLastIndex(
    (size, k) => size > negligible && Math.abs((sizes[k - 1] / size) * (sizes[k + 1] / size) - 1) > 0.01
  )
  const pastCuts = sizes.findLastIndex((_, k) => isAhead(pointAt(k)))
  return Math.max(USUAL_STRETCHES, Math.min(Math.max(change, pastCuts) + SETTLING, sizes.length))
}

/** The integral between an ordinary point and an end, taken upward. An error up to `enough` is good enough. */
export const approach = (integrand: Integrand, start: number, end: number, enough = 0): Estimate => {
  const pointAt = (steps: number): number => stepToward(start, end, steps)
  const { cuts } = integrand
  const lastCut = (start < end ? cuts.findLast((cut) => cut < end) : cuts.find((cut) => cut > end)) ?? start
  const isAhead = (of: number): boolean => (start < end ? of < lastCut : of > lastCut)
  const count = stretchesFor(integrand, pointAt, isAhead)
  const boundOver = (a: number, b: number): number =>
    I.abs(integrand.curve.over(stretchOf(a, b))).high * Math.abs(b - a)
  const allowance = fullAllowance()
  const terms: Array<Estimate> = []
  let sum = total([])
  for (let k = 0; k < count; k++) {
    const side = stretchOf(pointAt(k), pointAt(k + 1))
    const noise = integrand.noiseAt(pointAt(k + 2)) * widthOf(side)
    const isDrowned = k > 8 && !(noise <= Math.max(enough, TOLERANCE * 1e4 * sum.size) + 1e-200)
    if (isDrowned || widthOf(side) < 1e-12 * Math.abs(side.low)) break
    terms.push(
      adaptive(integrand, side, Math.max(enough, TOLERANCE * sum.size, sum.error) / USUAL_STRETCHES, allowance)
    )
    sum = total([sum, terms[k]])
    const negligible = Number.EPSILON * sum.size
    if (k > 4 && terms[k].size < negligible && boundOver(pointAt(k + 1), pointAt(count)) < negligible) break
  }
  // Extrapolation cannot foresee a peak beyond the point at which rounding errors have ended the way to infinity.
  const [best, reached] = [sumOfAll(terms), pointAt(terms.length)]
  return Number.isFinite(end) || !isAhead(reached) ? best : { ...best, error: best.error + boundOver(reached, lastCut) }
}
