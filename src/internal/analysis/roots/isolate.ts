/** Cuts a range into stretches that are each proved to hold no root or one. */
import { factor, tryOperation } from "../../algebra/operations.ts"
import { cutOf, joined } from "../box.ts"
import type { Curve } from "../curve.ts"
import * as I from "../../number/interval/interval.ts"
import { type Interval, middleOf, widthOf } from "../../number/interval/interval.ts"
import { crossingIn, directionOf, newtonStep, slopeOver } from "./newton.ts"
import { byGuessing, type Candidates, rootAtBranchPoint } from "./branch-points.ts"
import { rootsAt, settle } from "./settle.ts"

/** The roots that are proved, in any order, and the stretches that may hold more. */
export interface Isolated {
  readonly roots: Array<number>
  readonly doubts: Array<Interval>
}

/** Which stretches get the costly look of `settle`: none, those with a pole or a jump, or all that are undecided. */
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
const isLost = (curve: Curve, side: Interval): boolean => {
  if (Number.isFinite(widthOf(side)) && widthOf(side) <= 2 ** -45 * Math.abs(middleOf(side))) return true
  return SAMPLES.every((share) => {
    const x = side.low * (1 - share) + side.high * share
    return Number.isFinite(x) && !curve.over(I.point(x)).skipsZero
  })
}

/** The roots in a stretch, if they can be told without cutting it. */
const rootsIn = (
  curve: Curve,
  side: Interval,
  scrutiny: Scrutiny,
  candidatesOf: Candidates
): Array<number> | undefined => {
  const values = curve.over(side)
  if (values.skipsZero) return []
  const slope = slopeOver(curve, side, values)
  if (slope === undefined) return scrutiny === "none" ? undefined : settle(curve, side, candidatesOf)
  if (directionOf(slope) !== 0) return crossingIn(curve, side, directionOf(slope))
  if (I.isEmpty(newtonStep(curve, side, slope))) return []
  return scrutiny === "all" ? settle(curve, side, candidatesOf) : undefined
}

/** What becomes of a stretch: its roots, or else its halves. */
interface Step {
  readonly roots: ReadonlyArray<number>
  readonly halves: ReadonlyArray<Interval>
}

/** Decides a stretch or cuts it; `undefined` if it has to stay in doubt. */
const examine = (curve: Curve, side: Interval, scrutiny: Scrutiny, candidatesOf: Candidates): Step | undefined => {
  const roots = rootsIn(curve, side, scrutiny, candidatesOf)
  if (roots !== undefined) return { roots, halves: [] }
  const cut = isLost(curve, side) ? undefined : cutOf(side)
  return cut === undefined ? undefined : { roots: [], halves: [I.make(side.low, cut), I.make(cut, side.high)] }
}

/** Breadth first, so that infinitely many roots near one point do not hide the others. */
const byCutting = (curve: Curve, range: Interval, candidatesOf: Candidates): Isolated => {
  const { budget } = curve
  const found: Isolated = { roots: [], doubts: [] }
  const isSpent = (): boolean => budget.spent > SHARE_OF_CUTTING * budget.allowance
  let open = [range]
  for (let cuts = 0; open.length > 0; cuts++) {
    const next: Array<Interval> = []
    const scrutiny = scrutinyAfter(cuts, open.length)
    for (const side of open) {
      const mayGoOn = !isSpent() && next.length < MOST_OPEN
      const step = mayGoOn
        ? curve.budget.attempt(curve.budget.remaining, () => examine(curve, side, scrutiny, candidatesOf))
        : undefined
      if (step === undefined) found.doubts.push(side)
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
const branchRootsIn = (curve: Curve, side: Interval, candidatesOf: Candidates): Array<number> | undefined => {
  if (!Number.isFinite(widthOf(side))) return undefined
  const root = rootAtBranchPoint(curve, side, candidatesOf)
  return root && rootsAt(curve, root.point)
}

/** The roots of a formula in a range. */
export const isolate = (curve: Curve, range: Interval, candidatesOf: Candidates = byGuessing): Isolated => {
  const { doubts, roots } = byCutting(curve, range, candidatesOf)
  let factored: Curve | undefined
  /** The factors of a polynomial have simple roots, where it has multiple ones. */
  const byFactors = (side: Interval): Array<number> | undefined => {
    factored ??= curve.of(tryOperation(factor, curve.expr, curve, Math.min(curve.budget.allowance / 10, 200_000)))
    return factored !== curve && curve.over(side).isTotal ? settle(factored, side, candidatesOf) : undefined
  }
  const left: Array<Interval> = []
  for (const side of joined(doubts)) {
    const found = curve.budget.attempt(
      curve.budget.remaining,
      () => settle(curve, side, candidatesOf) ?? byFactors(side)
    )
    if (found === undefined) left.push(side)
    roots.push(
      ...(found ?? curve.budget.attempt(curve.budget.remaining, () => branchRootsIn(curve, side, candidatesOf)) ?? [])
    )
  }
  return { roots, doubts: left }
}
