/** The integral over one stretch, by the 15-point rule of Gauss and Kronrod. */
import * as I from "../number/interval.ts"
import type { Interval } from "../number/interval.ts"
import type { Integrand } from "./integrand.ts"

/** An approximate integral. */
export interface Estimate {
  readonly value: number
  readonly error: number
  /** The integral of the absolute value, to which errors are relative. */
  readonly size: number
}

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

const widthOf = ({ high, low }: Interval): number => high - low

export const panelOver = (integrand: Integrand, side: Interval): Panel => {
  const [middle, width] = [side.low / 2 + side.high / 2, widthOf(side)]
  let [value, coarse, size, least, greatest] = [0, 0, 0, Infinity, -Infinity]
  for (const [node, weight, coarseWeight] of HALF_RULE) {
    for (const offset of node === 0 ? [0] : [-node, node]) {
      const y = integrand.at(middle + (offset * width) / 2)
      value += (weight * y * width) / 2
      coarse += (coarseWeight * y * width) / 2
      size += (weight * Math.abs(y) * width) / 2
      ;[least, greatest] = [Math.min(least, y), Math.max(greatest, y)]
    }
  }
  const noise = integrand.noiseAt(middle) * width + 4 * Number.EPSILON * size
  const plain = { side, value, size, noise, error: Math.abs(value - coarse) + noise, suspicion: 0 }
  if (integrand.isOpaque)
    return Number.isFinite(value) ? plain : { ...plain, value: 0, size: 0, noise: 0, error: Infinity }

  const bounds = integrand.curve.over(side)
  /** No mean of the values is further off than this. */
  const utmost = I.isEmpty(bounds) ? Infinity : widthOf(bounds) * width
  if (!Number.isFinite(value)) {
    const [guess, error] = utmost < Infinity ? [(bounds.low / 2 + bounds.high / 2) * width, utmost] : [0, Infinity]
    return { side, value: guess, size: Math.abs(guess), noise: 0, error, suspicion: 0 }
  }
  // The two rules can agree, and both be wrong, across a jump or a kink.
  if (!bounds.isContinuous) return { ...plain, noise: 0, error: utmost }
  const slope = integrand.curve.slope?.over(side)
  if (slope === undefined) return plain
  if (!slope.isContinuous) {
    return { ...plain, noise: 0, error: Math.min(utmost, slope.isTotal ? widthOf(slope) * width * width : Infinity) }
  }
  const isSteep = Math.max(-slope.low, slope.high) * width > STEEPEST * (greatest - least)
  return isSteep ? { ...plain, suspicion: utmost } : plain
}
