/** The integral over one stretch, by the 15-point rule of Gauss and Kronrod. */
import type { Curve } from "../../analysis/curve.ts"
import { next } from "../../number/float/directed.ts"
import * as I from "../../number/interval/interval.ts"
import { type Interval, middleOf, widthOf } from "../../number/interval/interval.ts"
import { isCovered } from "./breaks.ts"
import type { Integrand } from "./integrand.ts"

/** An approximate integral. */
export interface Estimate {
  readonly value: number
  readonly error: number
  /** The integral of the absolute value, to which errors are relative. */
  readonly size: number
}

/** What a method gives that does not apply. */
export const NO_ESTIMATE: Estimate = { value: 0, error: Infinity, size: 0 }

/** The sum of some estimates. */
export const total = (parts: ReadonlyArray<Estimate>): Estimate => {
  const sum = (key: keyof Estimate): number => parts.reduce((all, part) => all + part[key], 0)
  return { value: sum("value"), error: sum("error"), size: sum("size") }
}

/** An estimate for a stretch. */
export interface Panel extends Estimate {
  readonly side: Interval
  /** The part of the error that is due to rounding, which no cut makes smaller. */
  readonly noise: number
  /** How much might lie unseen between the nodes, if the slope's bounds are far steeper than the values show. */
  readonly suspicion: number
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

/** How much steeper than the values the slope's bounds may be, without suspicion. */
const STEEPEST = 30

/** What the nodes alone say of a stretch, and how far apart the values at them are. */
const byNodes = (integrand: Integrand, side: Interval): readonly [panel: Panel, spread: number] => {
  const [middle, width] = [middleOf(side), widthOf(side)]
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
  const noise = integrand.noiseAt(middle) * width + 4 * Number.EPSILON * size
  return [{ side, value, size, noise, error: Math.abs(value - coarse) + noise, suspicion: 0 }, greatest - least]
}

/** What bounds alone say of a stretch. No mean of the values is outside of them. */
const byBounds = (side: Interval, bounds: Interval): Panel => {
  const error = I.isEmpty(bounds) ? Infinity : widthOf(bounds) * widthOf(side)
  const value = error < Infinity ? middleOf(bounds) * widthOf(side) : 0
  return { side, value, size: Math.abs(value), noise: 0, error, suspicion: 0 }
}

/** A stretch without its two ends, so that a jump or a kink right on one of them does no harm. */
const interiorOf = (side: Interval): Interval => {
  const interior = I.make(next(side.low, 1), next(side.high, -1))
  return I.isEmpty(interior) ? side : interior
}

/** Whether a formula that has values throughout a stretch may have a jump or a kink in it. */
const switchesWithin = (curve: Curve, side: Interval): boolean => {
  const { isContinuous, isTotal } = curve.over(side)
  return isTotal && (!isContinuous || curve.slope?.over(side).isContinuous === false)
}

/** The estimate for a stretch. The two rules can agree and both be wrong, so bounds have the last word on its error. */
export const panelOver = (integrand: Integrand, side: Interval): Panel => {
  const { curve, isOpaque, smooth } = integrand
  const [plain, spread] = byNodes(integrand, side)
  const bounds = isOpaque ? I.ALL : curve.over(side)
  const crude = byBounds(side, bounds)
  if (!Number.isFinite(plain.value)) return crude
  if (isOpaque) {
    // Nothing bounds what a switch hides, so all of the panel is in doubt, even if it seems to be 0.
    const switches = integrand.switches.some((part) => switchesWithin(part, interiorOf(side)))
    return switches ? { ...plain, noise: 0, error: plain.size > 0 ? plain.size : widthOf(side) } : plain
  }
  if (!bounds.isTotal && isCovered(side, smooth)) return { ...plain, suspicion: crude.error }

  const [inside, width] = [interiorOf(side), widthOf(side)]
  const jumps = !bounds.isContinuous && !(crude.error < Infinity && bounds.isTotal && curve.over(inside).isContinuous)
  if (jumps) return { ...plain, noise: 0, error: crude.error }
  const slope = curve.slope?.over(inside)
  if (slope !== undefined && !slope.isContinuous) {
    return { ...plain, noise: 0, error: Math.min(crude.error, slope.isTotal ? widthOf(slope) * width ** 2 : Infinity) }
  }
  const atEnds = bounds.isContinuous ? 0 : widthOf(bounds) * (inside.low - side.low + (side.high - inside.high))
  const isSteep = slope !== undefined && I.abs(slope).high * width > STEEPEST * spread
  return { ...plain, error: plain.error + atEnds, noise: plain.noise + atEnds, suspicion: isSteep ? crude.error : 0 }
}
