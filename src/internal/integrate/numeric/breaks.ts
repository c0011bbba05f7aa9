/** The places in a range at which a formula is not proved to behave. */
import { cutOf, joined } from "../../analysis/box.ts"
import type { Curve } from "../../analysis/curve.ts"
import { type Landmark, landmarksIn } from "../../analysis/candidates.ts"
import * as I from "../../number/interval/interval.ts"
import { type Interval, middleOf, widthOf } from "../../number/interval/interval.ts"
import { Hazards } from "../../analysis/singularities.ts"
import { around, type Place, type Stop } from "./point.ts"
import { zerosIn } from "./zeros.ts"

/** How a range falls into parts. */
export interface Parts {
  readonly _tag: "Parts"
  /** The two ends, and each break between them that could be named. */
  readonly stops: ReadonlyArray<Stop>
  /** Stretches over which intervals leave a doubt, but the formula is proved smooth apart from a stop. */
  readonly smooth: ReadonlyArray<Interval>
  /** Whether all other doubt lies within rounding errors of the stops. */
  readonly isComplete: boolean
  /** Whether another break may lie so close to a stop that no node of a rule would fall between them. */
  readonly isCrowded: boolean
}

/** A stretch without values, by a point in it. */
export interface Gap {
  readonly _tag: "Gap"
  readonly near: number
}

/** A pole that has no name, and is proved not to be integrable. */
export interface Pole {
  readonly _tag: "Pole"
  readonly near: number
}

const MOST_PIECES = 4000

/** Beyond this, the bounds of most formulas overflow, and cutting shows nothing. */
export const FAR = 1e100

/** The length of the longest landmark that is taken for more than chance, since any run holds some decimal. */
const LONGEST_NAME = 14

/** Whether a stretch is short for its distance from 0, or is far out. */
const isWithin = (tolerance: number, { high, low }: Interval): boolean =>
  low > FAR ||
  high < -FAR ||
  (high - low < Infinity && high - low <= tolerance * Math.max(low, -high, Math.min(-low, high), 1e-9))

/** Whether rounding errors alone can explain the length of a run of doubt. Around a double root they reach far. */
const isShort = (run: Interval): boolean => isWithin(1e-12, run) || widthOf(run) < 1e-6

/** The runs of pieces of a range over which the bounds fail a test, however the pieces are cut. */
const doubtsIn = (
  curve: Curve,
  [first, last]: readonly [Interval, Interval],
  behaves: (values: Interval) => boolean
): Array<Interval> | Gap => {
  const open = [I.make(first.low, last.high)]
  const doubts: Array<Interval> = []
  for (const side of open) {
    const values = curve.over(side)
    if (behaves(values)) continue
    const inside = I.intersect(side, I.make(first.high, last.low))
    const gap = I.isEmpty(values) && !isWithin(1e-13, inside) && inside.low < inside.high ? cutOf(inside) : undefined
    if (gap !== undefined) return { _tag: "Gap", near: gap }
    const isSpent = open.length >= MOST_PIECES || curve.budget.spent > curve.budget.allowance / 4
    const cut = isSpent || isWithin(1e-14, side) ? undefined : cutOf(side)
    if (cut === undefined) doubts.push(side)
    else open.push(I.make(side.low, cut), I.make(cut, side.high))
  }
  return joined(doubts)
}

/** Whether a place can be the cause of the doubt over a run. */
const accountsFor = (curve: Curve, hazards: Hazards, { at }: Place, run: Interval): boolean => {
  if (typeof at === "number") return true
  const values = curve.over(run)
  const isBounded = Number.isFinite(widthOf(values))
  if (isWithin(1e-12, run) && (values.isTotal || isBounded)) return true
  // Where the formula has a value, a pole is most likely somewhere else.
  return curve.signAt(at) === "none" || hazards.solitudeOf(at, run) === "proved"
}

/** The cause of the doubt over a run that reaches no end of the range, if it has a name. */
const causeOf = (curve: Curve, hazards: Hazards, run: Interval): Stop | undefined => {
  const among = (guesses: ReadonlyArray<Landmark>): Stop | undefined =>
    guesses
      .map(({ expr, near }) => ({ at: expr, near, isBreak: true }))
      .find((stop) => accountsFor(curve, hazards, stop, run))
  if (!Number.isFinite(widthOf(run))) return undefined
  const plain = among(landmarksIn(run).filter(({ expr }) => String(expr).length <= LONGEST_NAME))
  return (
    plain ??
    (isShort(run) ? among(hazards.vanishingIn(run).flatMap((hazard) => zerosIn(hazard, run) ?? [])) : undefined)
  )
}

/** Whether something else is amiss in the run of doubt around a stop. */
const isCrowdedAt = (hazards: Hazards, { at }: Stop, run: Interval): boolean =>
  typeof at === "number"
    ? hazards.areCrossed(I.intersect(run, I.make(-Number.MAX_VALUE, Number.MAX_VALUE)))
    : hazards.solitudeOf(at, run) === "doubtful"

/** A stretch over which a stop is proved to be the only break. It holds the run, and the stray doubts beside that. */
const smoothAround = (hazards: Hazards, { at }: Stop, run: Interval): Interval | undefined => {
  if (typeof at === "number" || isWithin(1e-12, run)) return undefined
  const widened = [4, 1, 0].map((times) => I.make(run.low - times * widthOf(run), run.high + times * widthOf(run)))
  return widened.find((stretch) => !I.isEmpty(stretch) && hazards.solitudeOf(at, stretch) === "proved")
}

/** Whether a stretch lies within one of some others. */
export const isCovered = (side: Interval, stretches: ReadonlyArray<Interval>): boolean =>
  stretches.some(({ high, low }) => low <= side.low && side.high <= high)

/** Takes the range from one place up to another apart, at the points around which the bounds fail a test. */
export const breaksOf = (
  curve: Curve,
  from: Place,
  to: Place,
  behaves: (values: Interval) => boolean
): Parts | Gap | Pole => {
  const [first, last] = [around(curve, from), around(curve, to)]
  const runs = doubtsIn(curve, [first, last], behaves)
  if (!Array.isArray(runs)) return runs

  const stops: Array<Stop> = [from, to].map((end) => ({ ...end, isBreak: !Number.isFinite(end.near) }))
  const smooth: Array<Interval> = []
  const unexplained: Array<Interval> = []
  let isCrowded = false
  if (runs.length === 0) return { _tag: "Parts", stops, smooth, isCrowded, isComplete: true }
  const hazards = new Hazards(curve)
  for (const run of runs) {
    if (isCovered(run, smooth)) continue
    const ends = [...(run.low <= first.high ? [0] : []), ...(run.high >= last.low ? [stops.length - 1] : [])]
    const causes: Array<Stop> = []
    for (const index of ends.filter((end) => accountsFor(curve, hazards, stops[end], run))) {
      stops[index] = { ...stops[index], isBreak: true }
      causes.push(stops[index])
    }
    const inner = ends.length === 0 ? causeOf(curve, hazards, run) : undefined
    if (inner !== undefined) {
      stops.splice(-1, 0, inner)
      causes.push(inner)
    } else if (ends.length === 0 && isShort(run) && hazards.provesPole(run)) {
      return { _tag: "Pole", near: middleOf(run) }
    }
    for (const cause of causes) {
      const stretch = smoothAround(hazards, cause, run)
      if (stretch !== undefined) smooth.push(stretch)
      else isCrowded ||= isCrowdedAt(hazards, cause, run)
    }
    if (causes.length === 0 || !isShort(run)) unexplained.push(run)
  }
  return { _tag: "Parts", stops, smooth, isCrowded, isComplete: unexplained.every((run) => isCovered(run, smooth)) }
}
