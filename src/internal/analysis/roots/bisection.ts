/**
 * The loop that every search for roots shares. It discards the intervals on which a formula cannot be 0, narrows the
 * others by an interval Newton step, and bisects them where that step gains little.
 */
import * as I from "../../number/interval/interval.ts"
import { type Interval, middleOf, widthOf } from "../../number/interval/interval.ts"
import { mergeIntervals, splitPointOf } from "../box.ts"
import type { Curve } from "../curve.ts"
import { derivativeOver, newtonStep } from "./newton.ts"

/** How far a search has come: the depth of bisection, and the number of intervals at that depth. */
export interface Level {
  readonly depth: number
  readonly count: number
}

/** What distinguishes one search for roots from another. */
export interface RootStrategy {
  /** Runs the step for one interval, or gives `undefined` if the work for the search is used up. */
  readonly attempt: <A>(step: () => A) => A | undefined
  /** Whether bisecting an interval is no longer worthwhile. */
  readonly isTooNarrow: (interval: Interval) => boolean
  /** All roots in an interval, if they can be found without bisecting it. */
  readonly rootsIn?: (interval: Interval, derivative: Interval | undefined, level: Level) => Array<number> | undefined
}

/** The result of a search. Each root in the range is among the `roots`, or lies in one of the intervals. */
export interface Bisection {
  readonly roots: Array<number>
  readonly tooNarrow: Array<Interval>
  readonly unexamined: Array<Interval>
}

/** The most intervals at one depth. */
const MOST_OPEN = 100_000

/** Searches breadth first, so that infinitely many roots near one point do not hide the others. */
export const bisect = (curve: Curve, range: Interval, { attempt, isTooNarrow, rootsIn }: RootStrategy): Bisection => {
  const found: Bisection = { roots: [], tooNarrow: [], unexamined: [] }

  /** Records what is found in an interval, and returns the parts of it that have yet to be searched. */
  const examine = (interval: Interval, level: Level): Array<Interval> => {
    const values = curve.over(interval)
    if (values.skipsZero) return []
    const derivative = derivativeOver(curve, interval, values)
    const narrowed = derivative === undefined ? interval : newtonStep(curve, interval, derivative)
    const roots = I.isEmpty(narrowed) ? [] : rootsIn?.(interval, derivative, level)
    if (roots !== undefined) {
      found.roots.push(...roots)
      return []
    }
    const cut = isTooNarrow(narrowed) ? undefined : splitPointOf(narrowed)
    if (cut === undefined) {
      found.tooNarrow.push(narrowed)
      return []
    }
    if (widthOf(narrowed) < widthOf(interval) / 2) return [narrowed]
    return [I.make(narrowed.low, cut), I.make(cut, narrowed.high)]
  }

  for (let open = [range], depth = 0; open.length > 0; depth++) {
    const next: Array<Interval> = []
    const level = { depth, count: open.length }
    for (const interval of open) {
      const parts = next.length < MOST_OPEN ? attempt(() => examine(interval, level)) : undefined
      if (parts === undefined) found.unexamined.push(interval)
      else next.push(...parts)
    }
    open = next
  }
  return found
}

/**
 * The points at which a formula may be 0, as many as the given work finds. They only say where to look, so they are not
 * proved, which is what takes most of the work of `isolate`.
 */
export const approximateZeros = (curve: Curve, range: Interval, work: number): Array<number> => {
  const { budget } = curve
  const limit = budget.spent + work
  const { tooNarrow } = bisect(curve, range, {
    attempt: (step) => (budget.spent > limit ? undefined : step()),
    isTooNarrow: (interval) => {
      const [width, magnitude] = [widthOf(interval), Math.abs(interval.low)]
      if (width < 1e-14 * magnitude + 1e-30) return true
      // Around a multiple root, rounding errors hide the sign much sooner.
      return width < 1e-4 * magnitude && !curve.over(I.point(middleOf(interval))).skipsZero
    }
  })
  return mergeIntervals(tooNarrow).map(middleOf).filter(Number.isFinite)
}
