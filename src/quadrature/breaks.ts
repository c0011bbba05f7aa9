/** The places in a range at which a formula is not proved to behave. */
import type { Expr } from "../expr/model.ts"
import { cutOf, joined } from "../interval/box.ts"
import type { Curve } from "../interval/curve.ts"
import { landmarksIn } from "../interval/landmarks.ts"
import * as I from "../number/interval.ts"
import type { Interval } from "../number/interval.ts"

/** A point on the line, or an end of it. */
export interface Place {
  readonly at: Expr | number
  readonly near: number
}

/** An end of a part of a range. */
export interface Stop extends Place {
  /** Whether the formula is in doubt there. */
  readonly isBreak: boolean
}

/** How a range falls into parts. */
export interface Breaks {
  /** The two ends, and each break between them that could be named. */
  readonly stops: ReadonlyArray<Stop>
  /** Whether all doubt lies within rounding errors of the stops. */
  readonly isComplete: boolean
  /** A point in a stretch that has no values. */
  readonly gap: number | undefined
}

const MOST_PIECES = 4000

const isWithin = (tolerance: number, { high, low }: Interval): boolean =>
  Math.min(Math.abs(low), Math.abs(high)) > 1e100 ||
  high - low <= tolerance * Math.max(Math.min(-low, high), low, -high, 1e-9)

/** The doubles around a place. */
const around = (curve: Curve, { at, near }: Place): Interval =>
  typeof at === "number" ? { ...I.ALL, low: near, high: near } : curve.of(at).over(I.ALL)

/** Whether a place can be the cause of the doubt over a run. If the formula has a value there, a pole is somewhere else. */
const accountsFor = (curve: Curve, { at }: Place, run: Interval): boolean => {
  if (typeof at === "number") return true
  const { high, isTotal, low } = curve.over(run)
  return (isWithin(1e-12, run) && (isTotal || Number.isFinite(high - low))) || curve.signAt(at) === "none"
}

/** Cuts the range from one place up to another, until the bounds over each piece pass a test or the piece is tiny. */
export const breaksOf = (curve: Curve, from: Place, to: Place, behaves: (values: Interval) => boolean): Breaks => {
  const [first, last] = [around(curve, from), around(curve, to)]
  const [open, doubts] = [[I.make(first.low, last.high)], [] as Array<Interval>]
  for (const side of open) {
    const values = curve.over(side)
    if (behaves(values)) continue
    const inside = I.within(side, I.make(first.high, last.low))
    const gap = I.isEmpty(values) && !isWithin(1e-13, inside) && inside.low < inside.high ? cutOf(inside) : undefined
    if (gap !== undefined) return { stops: [], isComplete: false, gap }
    const isSpent = open.length >= MOST_PIECES || curve.budget.spent > curve.budget.limits.work / 4
    const cut = isSpent || isWithin(1e-14, side) ? undefined : cutOf(side)
    if (cut === undefined) doubts.push(side)
    else open.push(I.make(side.low, cut), I.make(cut, side.high))
  }
  const stops: Array<Stop> = [from, to].map((end) => ({ ...end, isBreak: !Number.isFinite(end.near) }))
  let isComplete = true
  for (const run of joined(doubts)) {
    const ends = [...(run.low <= first.high ? [0] : []), ...(run.high >= last.low ? [stops.length - 1] : [])]
    const atEnds = ends.filter((index) => accountsFor(curve, stops[index], run))
    for (const index of atEnds) stops[index] = { ...stops[index], isBreak: true }
    const guesses = ends.length > 0 ? [] : landmarksIn(run).map(({ expr, near }) => ({ at: expr, near, isBreak: true }))
    // Any run holds some decimal, so only a short one is taken for more than chance.
    const inner = guesses.find((guess) => String(guess.at).length < 15 && accountsFor(curve, guess, run))
    if (inner !== undefined) stops.splice(-1, 0, inner)
    isComplete &&= (atEnds.length > 0 || inner !== undefined) && (isWithin(1e-12, run) || run.high - run.low < 1e-6)
  }
  return { stops, isComplete, gap: undefined }
}
