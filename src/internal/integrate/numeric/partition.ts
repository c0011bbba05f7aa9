/**
 * Partitions a range at the singularities of a formula. Bisection narrows down the intervals on which the bounds are
 * not regular, and adjacent ones are merged into clusters. Each cluster should be explained by one point with a closed
 * form, which becomes a breakpoint.
 */
import { splitPointOf, mergeIntervals } from "../../analysis/box.ts"
import type { Curve } from "../../analysis/curve.ts"
import { type Candidate, candidatesIn } from "../../analysis/candidates.ts"
import * as I from "../../number/interval/interval.ts"
import { type Interval, middleOf, widthOf } from "../../number/interval/interval.ts"
import { Singularities } from "../../analysis/singularities.ts"
import { around, type RangePoint, type Breakpoint } from "./point.ts"
import { zerosIn } from "./zeros.ts"

/** A range, divided at its singularities. */
export interface Partition {
  readonly _tag: "Partition"
  /** The two ends, and each singularity between them for which a closed form was found. */
  readonly breakpoints: ReadonlyArray<Breakpoint>
  /** The intervals on which the bounds are not regular, but the formula is proved smooth apart from one breakpoint. */
  readonly smooth: ReadonlyArray<Interval>
  /** Whether every other unresolved interval lies within rounding errors of a breakpoint. */
  readonly isComplete: boolean
  /** Whether another singularity may lie so close to a breakpoint that no node of a rule would fall between them. */
  readonly isCrowded: boolean
}

/** An interval on which the formula is undefined, given by a point in it. */
export interface Gap {
  readonly _tag: "Gap"
  readonly near: number
}

/** A pole that has no known closed form, and is proved not to be integrable. */
export interface Pole {
  readonly _tag: "Pole"
  readonly near: number
}

const MOST_INTERVALS = 4000

/** Beyond this, the bounds of most formulas overflow, and bisection shows nothing. */
export const FAR = 1e100

/**
 * The most characters in a candidate. A longer one is likely a coincidence, since every interval holds some decimal.
 */
const LONGEST_CANDIDATE = 14

/** Whether an interval is short relative to its distance from 0, or lies beyond `FAR`. */
const isWithin = (tolerance: number, { high, low }: Interval): boolean =>
  low > FAR ||
  high < -FAR ||
  (high - low < Infinity && high - low <= tolerance * Math.max(low, -high, Math.min(-low, high), 1e-9))

/** Whether rounding errors alone can explain the width of a cluster. Around a double root they reach far. */
const isShort = (cluster: Interval): boolean => isWithin(1e-12, cluster) || widthOf(cluster) < 1e-6

/** The clusters of intervals on which the bounds are not regular, however far they are bisected. */
const unresolvedIn = (
  curve: Curve,
  [first, last]: readonly [Interval, Interval],
  isRegular: (values: Interval) => boolean
): Array<Interval> | Gap => {
  const open = [I.make(first.low, last.high)]
  const unresolved: Array<Interval> = []
  for (const interval of open) {
    const values = curve.over(interval)
    if (isRegular(values)) continue
    const inside = I.intersect(interval, I.make(first.high, last.low))
    const gap =
      I.isEmpty(values) && !isWithin(1e-13, inside) && inside.low < inside.high ? splitPointOf(inside) : undefined
    if (gap !== undefined) return { _tag: "Gap", near: gap }
    const isSpent = open.length >= MOST_INTERVALS || curve.budget.spent > curve.budget.allowance / 4
    const cut = isSpent || isWithin(1e-14, interval) ? undefined : splitPointOf(interval)
    if (cut === undefined) unresolved.push(interval)
    else open.push(I.make(interval.low, cut), I.make(cut, interval.high))
  }
  return mergeIntervals(unresolved)
}

/** Whether a singularity at a point can explain a cluster. */
const accountsFor = (curve: Curve, singularities: Singularities, { at }: RangePoint, cluster: Interval): boolean => {
  if (typeof at === "number") return true
  const values = curve.over(cluster)
  const isBounded = Number.isFinite(widthOf(values))
  if (isWithin(1e-12, cluster) && (values.isTotal || isBounded)) return true
  // If the formula is defined at the point, a pole is most likely somewhere else.
  return curve.signAt(at) === "none" || singularities.isolationOf(at, cluster) === "proved"
}

/** The singularity that explains a cluster in the interior of the range, if it has a closed form. */
const causeOf = (curve: Curve, singularities: Singularities, cluster: Interval): Breakpoint | undefined => {
  const among = (guesses: ReadonlyArray<Candidate>): Breakpoint | undefined =>
    guesses
      .map(({ expr, near }) => ({ at: expr, near, isSingular: true }))
      .find((breakpoint) => accountsFor(curve, singularities, breakpoint, cluster))
  if (!Number.isFinite(widthOf(cluster))) return undefined
  const guessed = among(candidatesIn(cluster).filter(({ expr }) => String(expr).length <= LONGEST_CANDIDATE))
  return (
    guessed ??
    (isShort(cluster)
      ? among(singularities.vanishingIn(cluster).flatMap((factor) => zerosIn(factor, cluster) ?? []))
      : undefined)
  )
}

/** Whether the cluster around a breakpoint seems to hold another singularity. */
const isCrowdedAt = (singularities: Singularities, { at }: Breakpoint, cluster: Interval): boolean =>
  typeof at === "number"
    ? singularities.areCrossed(I.intersect(cluster, I.make(-Number.MAX_VALUE, Number.MAX_VALUE)))
    : singularities.isolationOf(at, cluster) === "doubtful"

/**
 * An interval in which a breakpoint is proved to be the only singularity. If possible it is wider than the cluster, to
 * cover stray clusters nearby.
 */
const smoothAround = (singularities: Singularities, { at }: Breakpoint, cluster: Interval): Interval | undefined => {
  if (typeof at === "number" || isWithin(1e-12, cluster)) return undefined
  const widened = [4, 1, 0].map((times) =>
    I.make(cluster.low - times * widthOf(cluster), cluster.high + times * widthOf(cluster))
  )
  return widened.find((interval) => !I.isEmpty(interval) && singularities.isolationOf(at, interval) === "proved")
}

/** Whether an interval lies within one of some others. */
export const isCovered = (interval: Interval, intervals: ReadonlyArray<Interval>): boolean =>
  intervals.some(({ high, low }) => low <= interval.low && interval.high <= high)

/** Partitions the range from a point up to a greater one, at the points around which the bounds fail `isRegular`. */
export const partitionOf = (
  curve: Curve,
  from: RangePoint,
  to: RangePoint,
  isRegular: (values: Interval) => boolean
): Partition | Gap | Pole => {
  const [first, last] = [around(curve, from), around(curve, to)]
  const clusters = unresolvedIn(curve, [first, last], isRegular)
  if (!Array.isArray(clusters)) return clusters

  const breakpoints: Array<Breakpoint> = [from, to].map((end) => ({ ...end, isSingular: !Number.isFinite(end.near) }))
  const smooth: Array<Interval> = []
  const unexplained: Array<Interval> = []
  let isCrowded = false
  if (clusters.length === 0) return { _tag: "Partition", breakpoints, smooth, isCrowded, isComplete: true }
  const singularities = new Singularities(curve)
  for (const cluster of clusters) {
    if (isCovered(cluster, smooth)) continue
    const ends = [
      ...(cluster.low <= first.high ? [0] : []),
      ...(cluster.high >= last.low ? [breakpoints.length - 1] : [])
    ]
    const causes: Array<Breakpoint> = []
    for (const index of ends.filter((end) => accountsFor(curve, singularities, breakpoints[end], cluster))) {
      breakpoints[index] = { ...breakpoints[index], isSingular: true }
      causes.push(breakpoints[index])
    }
    const inner = ends.length === 0 ? causeOf(curve, singularities, cluster) : undefined
    if (inner !== undefined) {
      breakpoints.splice(-1, 0, inner)
      causes.push(inner)
    } else if (ends.length === 0 && isShort(cluster) && singularities.provesPole(cluster)) {
      return { _tag: "Pole", near: middleOf(cluster) }
    }
    for (const cause of causes) {
      const interval = smoothAround(singularities, cause, cluster)
      if (interval !== undefined) smooth.push(interval)
      else isCrowded ||= isCrowdedAt(singularities, cause, cluster)
    }
    if (causes.length === 0 || !isShort(cluster)) unexplained.push(cluster)
  }
  return {
    _tag: "Partition",
    breakpoints,
    smooth,
    isCrowded,
    isComplete: unexplained.every((cluster) => isCovered(cluster, smooth))
  }
}
