/**
 * Estimates an integral over a partition. A part between regular points goes to adaptive quadrature. Toward a singular
 * point, oscillating terms are integrated by parts; otherwise the integral is extrapolated, once it is proved to
 * converge.
 */
import type { Expr } from "../../expr/model.ts"
import { isDigit, num } from "../../expr/node.ts"
import type { Curve } from "../../analysis/curve.ts"
import { fractionOfDouble } from "../../number/ball/ball.ts"
import * as I from "../../number/interval/interval.ts"
import { fromEnds, widthOf } from "../../number/interval/interval.ts"
import { adaptive, TOLERANCE } from "./adaptive.ts"
import { improperIntegral } from "./improper.ts"
import { partitionOf, type Partition } from "./partition.ts"
import { byParts, type ByParts, whereFast } from "./by-parts.ts"
import { convergesAt, Divergent } from "./convergence.ts"
import { Integrand } from "./integrand.ts"
import { type Estimate, total, NO_ESTIMATE } from "./panel.ts"
import { cutsAtPeaks } from "./peaks.ts"
import { around, type Side, type Breakpoint } from "./point.ts"
import { boundIfVanishing, UNDERFLOW } from "./vanishing.ts"
import { oscillatoryPartsAt } from "./oscillation.ts"

/** An estimate whose error is more than this share of its size is rejected. */
const ROUGHEST = 1e-4

/** With an error of at most this share of the size, no other method is tried. */
const GOOD = 1e-8

/** The interval between a regular point and a singular breakpoint. */
interface Segment {
  readonly start: number
  readonly breakpoint: Breakpoint
  readonly side: Side
}

const isBoundedAt = (curve: Curve, { near }: Breakpoint): boolean => {
  const radius = 1e-9 * Math.max(Math.abs(near), 1e-3)
  return Number.isFinite(near) && Number.isFinite(widthOf(curve.over(I.make(near - radius, near + radius))))
}

/** Whether a formula is proved continuous along a segment, except at its breakpoint. */
const isContinuousAlong = (curve: Curve, { side, start, breakpoint }: Segment): boolean => {
  const point = { at: num(start), near: start }
  const [from, to] = side === "left" ? [point, breakpoint] : [breakpoint, point]
  const parts = partitionOf(curve, from, to, ({ isContinuous }) => isContinuous)
  if (parts._tag !== "Partition" || !parts.isComplete || parts.isCrowded) return false
  return parts.breakpoints.every(({ isSingular, near }) => !isSingular || near === breakpoint.near)
}

/**
 * The integral of an oscillating integrand along a segment. From where all oscillations are fast, each is integrated by
 * parts.
 */
const byOscillations = (integrand: Integrand, segment: Segment): Estimate | Divergent => {
  const { curve } = integrand
  const { side, start, breakpoint } = segment
  const parts = integrand.isOpaque ? undefined : oscillatoryPartsAt(curve, breakpoint, side)
  const tailStart = parts && whereFast(curve, parts.oscillations, start, breakpoint.near)
  if (parts === undefined || tailStart === undefined) return NO_ESTIMATE
  // Oscillations that have decayed by then need no method of their own.
  if (I.abs(curve.over(fromEnds(tailStart, breakpoint.near))).high < 1e-30) return NO_ESTIMATE

  const tail = { ...segment, start: tailStart }
  const oscillations = parts.oscillations.map((oscillation) => byParts(curve, oscillation, breakpoint, side))
  if (!oscillations.every((oscillation) => oscillation !== undefined)) return NO_ESTIMATE
  const isSound = ({ antiderivative, rest }: ByParts): boolean =>
    isContinuousAlong(curve.of(antiderivative), tail) && convergesAt(curve.of(rest), breakpoint, side) === true
  if (!oscillations.every(isSound)) return NO_ESTIMATE

  const along = (expr: Expr, enough?: number): Estimate | Divergent =>
    isDigit(expr, 0) ? total([]) : byDirectQuadrature(new Integrand(curve.of(expr), integrand.cuts), tail, enough)
  const nonOscillating = along(parts.nonOscillating)
  if (nonOscillating instanceof Divergent) return nonOscillating
  const head = adaptive(integrand, fromEnds(start, tailStart))
  const tails = oscillations.map(({ antiderivative, rest }): Estimate => {
    const atTailStart = curve.of(antiderivative).valueAt(fractionOfDouble(tailStart))
    const left = along(rest, 100 * TOLERANCE * head.size)
    if (atTailStart === undefined || left instanceof Divergent) return NO_ESTIMATE
    return {
      value: side === "left" ? -atTailStart : atTailStart,
      error: left.size + left.error,
      size: Math.abs(atTailStart)
    }
  })
  return total([head, nonOscillating, ...tails])
}

/** The integral along a segment by ordinary quadrature, with extrapolation unless the integrand is bounded. */
const byDirectQuadrature = (
  integrand: Integrand,
  { side, start, breakpoint }: Segment,
  enough?: number
): Estimate | Divergent => {
  if (isBoundedAt(integrand.curve, breakpoint)) return adaptive(integrand, fromEnds(start, breakpoint.near), enough)
  const converges = convergesAt(integrand.curve, breakpoint, side)
  if (converges === false) return new Divergent(breakpoint)
  return converges ? improperIntegral(integrand, start, breakpoint.near, enough) : NO_ESTIMATE
}

const alongSegment = (integrand: Integrand, segment: Segment): Estimate | Divergent => {
  const first = byOscillations(integrand, segment)
  if (first instanceof Divergent || first.error <= GOOD * first.size) return first
  const second = byDirectQuadrature(integrand, segment)
  return second instanceof Divergent || second.error <= first.error ? second : first
}

/** A point well between two others, which may be infinite. */
const pointBetween = (low: number, high: number): number => {
  if (low === -Infinity) return high === Infinity ? 0 : high - Math.max(1, Math.abs(high))
  return high === Infinity ? low + Math.max(1, Math.abs(low)) : low / 2 + high / 2
}

/** The segments that make up the part between two breakpoints; none if neither is singular. */
const segmentsOf = (lower: Breakpoint, upper: Breakpoint): Array<Segment> => {
  const start = !lower.isSingular ? lower.near : !upper.isSingular ? upper.near : pointBetween(lower.near, upper.near)
  const segments: Array<Segment> = [
    { start, breakpoint: lower, side: "right" },
    { start, breakpoint: upper, side: "left" }
  ]
  return segments.filter(({ breakpoint }) => breakpoint.isSingular)
}

/** The error from rounding a regular end of the range to a double. */
const roundingAt = (curve: Curve, end: Breakpoint): Estimate => {
  const doubles = around(curve, end)
  const error = end.isSingular || I.isPoint(doubles) ? 0 : I.abs(curve.over(doubles)).high * widthOf(doubles)
  return { value: 0, size: 0, error: error >= 0 ? error : Infinity }
}

/** The integral over a partition; `undefined` if it is not proved to converge, or its error is too large. */
export const byQuadrature = (
  curve: Curve,
  { isCrowded, smooth, breakpoints }: Partition
): Estimate | Divergent | undefined => {
  const [first, last] = [breakpoints[0], breakpoints[breakpoints.length - 1]]
  const integrand = new Integrand(curve, cutsAtPeaks(curve, I.make(first.near, last.near)), smooth)
  const estimates = [first, last].map((end) => roundingAt(curve, end))
  for (const [i, upper] of breakpoints.slice(1).entries()) {
    const segments = segmentsOf(breakpoints[i], upper)
    if (segments.length === 0) estimates.push(adaptive(integrand, I.make(breakpoints[i].near, upper.near)))
    for (const segment of segments) {
      const estimate = alongSegment(integrand, segment)
      if (estimate instanceof Divergent) return estimate
      estimates.push(estimate)
    }
  }
  const sum = total(estimates)
  if (isCrowded || !(sum.size < Infinity)) return undefined
  // Doubles keep all their digits for some orders of magnitude below `UNDERFLOW`.
  if (sum.size > 1e-300 && sum.error <= ROUGHEST * sum.size) return sum
  if (sum.size > UNDERFLOW || integrand.isOpaque) return sum.error <= ROUGHEST * sum.size + UNDERFLOW ? sum : undefined
  const bound = boundIfVanishing(curve, I.hull(around(curve, first), around(curve, last)))
  return bound === undefined ? undefined : { ...sum, error: sum.size + bound }
}
