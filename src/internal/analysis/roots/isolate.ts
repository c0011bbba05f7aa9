/**
 * Root isolation with proofs, by the interval Newton method (R. E. Moore, "Interval Analysis", 1966).
 *
 * The range is bisected until each interval either cannot hold a root, or has a derivative of one sign, so that the signs
 * at its ends decide. That never succeeds at a multiple root, a pole, a discontinuity or an end of the domain. For those,
 * the costlier tests of `degenerate.ts` run at some depths, and once more on the intervals that are left at the end.
 */
import { factor, tryOperation } from "../../algebra/operations.ts"
import { mergeIntervals } from "../box.ts"
import type { Curve } from "../curve.ts"
import * as I from "../../number/interval/interval.ts"
import { type Interval, middleOf, widthOf } from "../../number/interval/interval.ts"
import { bisect, type RootStrategy } from "./bisection.ts"
import { crossingIn, directionOf } from "./newton.ts"
import { byGuessing, type CandidateSource, rootAtBranchPoint } from "./branch-points.ts"
import { degenerateRootsIn, rootsAt } from "./degenerate.ts"

/** The roots that are proved, in any order, and the intervals that may hold more. */
export interface IsolatedRoots {
  readonly roots: Array<number>
  readonly unresolved: Array<Interval>
}

/** The costly test for multiple roots and poles runs at every sixth level of bisection. */
const LEVELS_PER_TEST = 6

/** At a level with more intervals than this, only those with a pole or a discontinuity get the costly test. */
const MOST_TESTED = 32

/** Where an interval is sampled, as shares of its width. They avoid simple fractions, at which roots tend to lie. */
const SAMPLES = [0.381966, 0.707107, 0.104719, 0.915965]

/** The share of the work that bisection may take. The rest is for the intervals that it leaves unresolved. */
const SHARE_OF_BISECTION = 0.8

/** Whether bisection would show nothing, because rounding errors hide the sign at points all along an interval. */
const isLostInRoundoff = (curve: Curve, interval: Interval): boolean => {
  if (Number.isFinite(widthOf(interval)) && widthOf(interval) <= 2 ** -45 * Math.abs(middleOf(interval))) return true
  return SAMPLES.every((share) => {
    const x = interval.low * (1 - share) + interval.high * share
    return Number.isFinite(x) && !curve.over(I.point(x)).skipsZero
  })
}

const provingStrategy = (curve: Curve, candidatesOf: CandidateSource): RootStrategy => {
  const { budget } = curve
  return {
    attempt: (step) =>
      budget.spent > SHARE_OF_BISECTION * budget.allowance ? undefined : budget.attempt(budget.remaining, step),
    isTooNarrow: (interval) => isLostInRoundoff(curve, interval),
    rootsIn: (interval, derivative, { count, depth }) => {
      const direction = derivative === undefined ? 0 : directionOf(derivative)
      if (direction !== 0) return crossingIn(curve, interval, direction)
      const isTested = depth > 0 && depth % LEVELS_PER_TEST === 0 && (derivative === undefined || count <= MOST_TESTED)
      return isTested ? degenerateRootsIn(curve, interval, candidatesOf) : undefined
    }
  }
}

/** A root at a branch point is worth reporting even where others beside it cannot be ruled out. */
const branchRootsIn = (curve: Curve, interval: Interval, candidatesOf: CandidateSource): Array<number> | undefined => {
  if (!Number.isFinite(widthOf(interval))) return undefined
  const root = rootAtBranchPoint(curve, interval, candidatesOf)
  return root && rootsAt(curve, root.point)
}

/** The roots of a formula in a range. */
export const isolate = (curve: Curve, range: Interval, candidatesOf: CandidateSource = byGuessing): IsolatedRoots => {
  const { budget } = curve
  const { roots, tooNarrow, unexamined } = bisect(curve, range, provingStrategy(curve, candidatesOf))
  let factored: Curve | undefined
  /** Where a polynomial has a multiple root, its factors have simple ones. */
  const byFactors = (interval: Interval): Array<number> | undefined => {
    factored ??= curve.of(tryOperation(factor, curve.expr, curve, Math.min(budget.allowance / 10, 200_000)))
    const applies = factored !== curve && curve.over(interval).isTotal
    return applies ? degenerateRootsIn(factored, interval, candidatesOf) : undefined
  }
  const unresolved: Array<Interval> = []
  for (const interval of mergeIntervals([...tooNarrow, ...unexamined])) {
    const all = budget.attempt(
      budget.remaining,
      () => degenerateRootsIn(curve, interval, candidatesOf) ?? byFactors(interval)
    )
    if (all === undefined) unresolved.push(interval)
    const proved = all ?? budget.attempt(budget.remaining, () => branchRootsIn(curve, interval, candidatesOf))
    roots.push(...(proved ?? []))
  }
  return { roots, unresolved }
}
