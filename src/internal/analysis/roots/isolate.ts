/** Cuts a range into stretches that are each proved to hold no root or one. */
import { factor, tryOperation } from "../../algebra/operations.ts"
import { splitPointOf, mergeIntervals } from "../box.ts"
import type { Curve } from "../curve.ts"
import * as I from "../../number/interval/interval.ts"
import { type Interval, middleOf, widthOf } from "../../number/interval/interval.ts"
import { crossingIn, directionOf, newtonStep, derivativeOver } from "./newton.ts"
import { byGuessing, type CandidateSource, rootAtBranchPoint } from "./branch-points.ts"
import { rootsAt, degenerateRootsIn } from "./degenerate.ts"

/** The roots that are proved, in any order, and the stretches that may hold more. */
export interface IsolatedRoots {
  readonly roots: Array<number>
  readonly unresolved: Array<Interval>
}

/** Which stretches get the costly look of `degenerateRootsIn`: none, those with a pole or a jump, or all that are undecided. */
type Scrutiny = "none" | "rough" | "all"

/** That look is taken after every so many rounds of cuts. */
const CUTS_PER_LOOK = 6

/** Up to so many stretches all get it. */
const FEW = 32

const scrutinyAfter = (cuts: number, stretches: number): Scrutiny => {
  if (cuts === 0 || cuts % CUTS_PER_LOOK !== 0) return "none"
  return stretches > FEW ? "rough" : "all"
}

/** Where a stretch is sampled, as shares of its length. They are no plain fractions, at which roots tend to lie. */
const SAMPLES = [0.381966, 0.707107, 0.104719, 0.915965]

/** The share of the work that cutting may take. The rest is for what it leaves in doubt. */
const SHARE_OF_CUTTING = 0.8

/** The most stretches that wait to be cut. */
const MOST_OPEN = 100_000

/** Whether cutting would show nothing, because rounding errors hide the sign at points all along a stretch. */
const isLost = (curve: Curve, interval: Interval): boolean => {
  if (Number.isFinite(widthOf(interval)) && widthOf(interval) <= 2 ** -45 * Math.abs(middleOf(interval))) return true
  return SAMPLES.every((share) => {
    const x = interval.low * (1 - share) + interval.high * share
    return Number.isFinite(x) && !curve.over(I.point(x)).skipsZero
  })
}

/** The roots in a stretch, if they can be told without cutting it. */
const rootsIn = (
  curve: Curve,
  interval: Interval,
  scrutiny: Scrutiny,
  candidatesOf: CandidateSource
): Array<number> | undefined => {
  const values = curve.over(interval)
  if (values.skipsZero) return []
  const derivative = derivativeOver(curve, interval, values)
  if (derivative === undefined)
    return scrutiny === "none" ? undefined : degenerateRootsIn(curve, interval, candidatesOf)
  if (directionOf(derivative) !== 0) return crossingIn(curve, interval, directionOf(derivative))
  if (I.isEmpty(newtonStep(curve, interval, derivative))) return []
  return scrutiny === "all" ? degenerateRootsIn(curve, interval, candidatesOf) : undefined
}

/** What becomes of a stretch: its roots, or else its halves. */
interface Step {
  readonly roots: ReadonlyArray<number>
  readonly halves: ReadonlyArray<Interval>
}

/** Decides a stretch or cuts it; `undefined` if it has to stay in doubt. */
const examine = (
  curve: Curve,
  interval: Interval,
  scrutiny: Scrutiny,
  candidatesOf: CandidateSource
): Step | undefined => {
  const roots = rootsIn(curve, interval, scrutiny, candidatesOf)
  if (roots !== undefined) return { roots, halves: [] }
  const cut = isLost(curve, interval) ? undefined : splitPointOf(interval)
  return cut === undefined ? undefined : { roots: [], halves: [I.make(interval.low, cut), I.make(cut, interval.high)] }
}

/** Breadth first, so that infinitely many roots near one point do not hide the others. */
const byCutting = (curve: Curve, range: Interval, candidatesOf: CandidateSource): IsolatedRoots => {
  const { budget } = curve
  const found: IsolatedRoots = { roots: [], unresolved: [] }
  const isSpent = (): boolean => budget.spent > SHARE_OF_CUTTING * budget.allowance
  let open = [range]
  for (let cuts = 0; open.length > 0; cuts++) {
    const next: Array<Interval> = []
    const scrutiny = scrutinyAfter(cuts, open.length)
    for (const interval of open) {
      const mayGoOn = !isSpent() && next.length < MOST_OPEN
      const step = mayGoOn
        ? curve.budget.attempt(curve.budget.remaining, () => examine(curve, interval, scrutiny, candidatesOf))
        : undefined
      if (step === undefined) found.unresolved.push(interval)
      else {
        found.roots.push(...step.roots)
        next.push(...step.halves)
      }
    }
    open = next
  }
  return found
}

/** A root at a branch point is worth reporting even where others beside it cannot be ruled out. */
const branchRootsIn = (curve: Curve, interval: Interval, candidatesOf: CandidateSource): Array<number> | undefined => {
  if (!Number.isFinite(widthOf(interval))) return undefined
  const root = rootAtBranchPoint(curve, interval, candidatesOf)
  return root && rootsAt(curve, root.point)
}

/** The roots of a formula in a range. */
export const isolate = (curve: Curve, range: Interval, candidatesOf: CandidateSource = byGuessing): IsolatedRoots => {
  const { unresolved, roots } = byCutting(curve, range, candidatesOf)
  let factored: Curve | undefined
  /** The factors of a polynomial have simple roots, where it has multiple ones. */
  const byFactors = (interval: Interval): Array<number> | undefined => {
    factored ??= curve.of(tryOperation(factor, curve.expr, curve, Math.min(curve.budget.allowance / 10, 200_000)))
    return factored !== curve && curve.over(interval).isTotal
      ? degenerateRootsIn(factored, interval, candidatesOf)
      : undefined
  }
  const remaining: Array<Interval> = []
  for (const interval of mergeIntervals(unresolved)) {
    const found = curve.budget.attempt(
      curve.budget.remaining,
      () => degenerateRootsIn(curve, interval, candidatesOf) ?? byFactors(interval)
    )
    if (found === undefined) remaining.push(interval)
    roots.push(
      ...(found ??
        curve.budget.attempt(curve.budget.remaining, () => branchRootsIn(curve, interval, candidatesOf)) ??
        [])
    )
  }
  return { roots, unresolved: remaining }
}
