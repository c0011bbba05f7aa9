/** Estimates the integral over one interval, called a panel, by the 15-point Gauss-Kronrod rule. */
import type { Curve } from "../../analysis/curve.ts"
import { next } from "../../number/float/directed.ts"
import * as I from "../../number/interval/interval.ts"
import { type Interval, middleOf, widthOf } from "../../number/interval/interval.ts"
import { isCovered } from "./partition.ts"
import type { Integrand } from "./integrand.ts"

/** An approximate integral. */
export interface Estimate {
  readonly value: number
  readonly error: number
  /** The integral of the absolute value, to which errors are relative. */
  readonly size: number
}

/** The result of a method that does not apply. */
export const NO_ESTIMATE: Estimate = { value: 0, error: Infinity, size: 0 }

/** The sum of some estimates. */
export const total = (parts: ReadonlyArray<Estimate>): Estimate => {
  const sum = (key: keyof Estimate): number => parts.reduce((all, part) => all + part[key], 0)
  return { value: sum("value"), error: sum("error"), size: sum("size") }
}

/** An estimate for one interval. */
export interface Panel extends Estimate {
  readonly interval: Interval
  /** The part of the error that is due to rounding, which no bisection makes smaller. */
  readonly roundoff: number
  /**
   * How much might lie unseen between the nodes, if the bounds on the derivative are far steeper than the values show.
   */
  readonly hiddenError: number
}

/** The nodes from 0 to 1, each with its weight in Kronrod's rule and in the 7-point rule of Gauss. */
const HALF_RULE = [
  [0, 0.20948214108472782, 0.4179591836734694],
  [0.20778495500789848, 0.20443294007529889, 0],
  [0.4058451513773972, 0.19035057806478542, 0.3818300505051189],
  [0.5860872354676911, 0.1690047266392679, 0],
  [0.7415311855993945, 0.14065325971552592, 0.27970539148927664],
  [0.8648644233597691, 0.10479001032225019, 0],
  [0.9491079123427585, 0.06309209262997856, 0.1294849661688697],
  [0.9914553711208126, 0.022935322010529224, 0]
] as const

/** How much steeper than the values the bounds on the derivative may be, before a hidden error is assumed. */
const STEEPEST = 30

/** The estimate from the nodes alone, and the spread of the values at them. */
const byNodes = (integrand: Integrand, interval: Interval): readonly [panel: Panel, spread: number] => {
  const [middle, width] = [middleOf(interval), widthOf(interval)]
  let [value, coarse, size, least, greatest] = [0, 0, 0, Infinity, -Infinity]
  for (const [node, weight, coarseWeight] of HALF_RULE) {
    for (const offset of node === 0 ? [0] : [-node, node]) {
      const y = integrand.at(middle + (offset * width) / 2)
      value += (weight * y * width) / 2
      coarse += (coarseWeight * y * width) / 2
      size += (weight * Math.abs(y) * width) / 2
      least = Math.min(least, y)
      greatest = Math.max(greatest, y)
    }
  }
  const roundoff = integrand.roundoffAt(middle) * width + 4 * Number.EPSILON * size
  return [
    { interval, value, size, roundoff, error: Math.abs(value - coarse) + roundoff, hiddenError: 0 },
    greatest - least
  ]
}

/** The estimate from bounds alone. The mean value of the integrand lies within them. */
const byBounds = (interval: Interval, bounds: Interval): Panel => {
  const error = I.isEmpty(bounds) ? Infinity : widthOf(bounds) * widthOf(interval)
  const value = error < Infinity ? middleOf(bounds) * widthOf(interval) : 0
  return { interval, value, size: Math.abs(value), roundoff: 0, error, hiddenError: 0 }
}

/** An interval without its two ends, so that a discontinuity or a kink exactly at an end does no harm. */
const interiorOf = (interval: Interval): Interval => {
  const interior = I.make(next(interval.low, 1), next(interval.high, -1))
  return I.isEmpty(interior) ? interval : interior
}

/** Whether a formula that is defined throughout an interval may have a discontinuity or a kink in it. */
const changesPieceWithin = (curve: Curve, interval: Interval): boolean => {
  const { isContinuous, isTotal } = curve.over(interval)
  return isTotal && (!isContinuous || curve.derivative?.over(interval).isContinuous === false)
}

/**
 * The estimate for an interval. The two rules can agree and both be wrong, so interval bounds have the last word on its
 * error.
 */
export const panelOver = (integrand: Integrand, interval: Interval): Panel => {
  const { curve, isOpaque, smooth } = integrand
  const [fromNodes, spread] = byNodes(integrand, interval)
  const bounds = isOpaque ? I.ALL : curve.over(interval)
  const fromBounds = byBounds(interval, bounds)
  if (!Number.isFinite(fromNodes.value)) return fromBounds
  if (isOpaque) {
    // Nothing bounds what another piece may hold, so the whole panel counts as error, even if it seems to be 0.
    const changesPiece = integrand.piecewiseCalls.some((part) => changesPieceWithin(part, interiorOf(interval)))
    return changesPiece
      ? { ...fromNodes, roundoff: 0, error: fromNodes.size > 0 ? fromNodes.size : widthOf(interval) }
      : fromNodes
  }
  if (!bounds.isTotal && isCovered(interval, smooth)) return { ...fromNodes, hiddenError: fromBounds.error }

  const [inside, width] = [interiorOf(interval), widthOf(interval)]
  const mayJump =
    !bounds.isContinuous && !(fromBounds.error < Infinity && bounds.isTotal && curve.over(inside).isContinuous)
  if (mayJump) return { ...fromNodes, roundoff: 0, error: fromBounds.error }
  const derivative = curve.derivative?.over(inside)
  if (derivative !== undefined && !derivative.isContinuous) {
    return {
      ...fromNodes,
      roundoff: 0,
      error: Math.min(fromBounds.error, derivative.isTotal ? widthOf(derivative) * width ** 2 : Infinity)
    }
  }
  const atEnds = bounds.isContinuous ? 0 : widthOf(bounds) * (inside.low - interval.low + (interval.high - inside.high))
  const isSteep = derivative !== undefined && I.abs(derivative).high * width > STEEPEST * spread
  return {
    ...fromNodes,
    error: fromNodes.error + atEnds,
    roundoff: fromNodes.roundoff + atEnds,
    hiddenError: isSteep ? fromBounds.error : 0
  }
}
