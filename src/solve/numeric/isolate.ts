/** Cuts a range into stretches that are each proved to hold no root or one. */
import * as Result from "effect/Result"
import { factor } from "../../algebra/operations.ts"
import { limited } from "../../expr/limits.ts"
import { cutOf, joined } from "../../interval/box.ts"
import type { Curve } from "../../interval/curve.ts"
import * as I from "../../number/interval.ts"
import type { Interval } from "../../number/interval.ts"
import { crossingIn, directionOf, newtonStep, slopeOver } from "./crossing.ts"
import { settle } from "./settle.ts"

/** The roots that are proved, in any order, and the stretches that may hold more. */
export interface Findings {
  readonly roots: Array<number>
  readonly doubts: Array<Interval>
}

/** A stretch with a pole or a jump is looked at more closely after every so many cuts, and so is any of only a few. */
const [CUTS_PER_LOOK, FEW] = [6, 32]

/** The share of the work that cutting may take. The rest is for what it leaves in doubt. */
const SHARE_OF_CUTTING = 0.8

/** The most stretches that wait to be cut. */
const MOST_OPEN = 100_000

/** Whether cutting would show nothing, because rounding errors hide the sign at points all along a stretch. */
const isLost = (curve: Curve, { high, low }: Interval): boolean =>
  (high - low <= 2 ** -45 * Math.abs(low / 2 + high / 2) && Number.isFinite(high - low)) ||
  [0.381966, 0.707107, 0.104719, 0.915965].every((share) => {
    const x = low * (1 - share) + high * share
    return Number.isFinite(x) && !curve.over(I.point(x)).skipsZero
  })

/** The roots in a stretch, if they can be told without cutting it. `looksAt` says which get a closer look. */
const rootsIn = (curve: Curve, side: Interval, looksAt: "none" | "rough" | "all"): Array<number> | undefined => {
  const values = curve.over(side)
  if (values.skipsZero) return []
  const slope = slopeOver(curve, side, values)
  if (slope === undefined) return looksAt === "none" ? undefined : settle(curve, side)
  if (directionOf(slope) !== 0) return crossingIn(curve, side, directionOf(slope))
  if (I.isEmpty(newtonStep(curve, side, slope))) return []
  return looksAt === "all" ? settle(curve, side) : undefined
}

/** What some work gives, or nothing if it is past the limit. */
const ifAffordable = <A>(work: () => A): A | undefined => Result.getOrUndefined(limited(() => Result.succeed(work())))

/** Breadth first, so that infinitely many roots near one point do not hide the others. */
const byCutting = (curve: Curve, range: Interval): Findings => {
  const { budget } = curve
  const found: Findings = { roots: [], doubts: [] }
  const isSpent = (): boolean => budget.spent > SHARE_OF_CUTTING * budget.limits.work
  for (let [open, cuts] = [[range], 0]; open.length > 0; cuts++) {
    const next: Array<Interval> = []
    const looksAt = cuts === 0 || cuts % CUTS_PER_LOOK !== 0 ? "none" : open.length > FEW ? "rough" : "all"
    for (const side of open) {
      const examine = (): boolean => {
        const roots = rootsIn(curve, side, looksAt)
        if (roots !== undefined) found.roots.push(...roots)
        const cut = roots !== undefined || isLost(curve, side) ? undefined : cutOf(side)
        if (cut !== undefined) next.push(I.make(side.low, cut), I.make(cut, side.high))
        return roots !== undefined || cut !== undefined
      }
      if (isSpent() || next.length >= MOST_OPEN || ifAffordable(examine) !== true) found.doubts.push(side)
    }
    open = next
  }
  return found
}

/** The roots of a formula in a range. */
export const isolate = (curve: Curve, range: Interval): Findings => {
  const { doubts, roots } = byCutting(curve, range)
  let factored: Curve | undefined
  /** The factors of a polynomial have simple roots, where it has multiple ones. */
  const byFactors = (side: Interval): Array<number> | undefined => {
    const { budget, expr, functions } = curve
    const limits = { ...budget.limits, work: Math.min(budget.limits.work / 10, 200_000) }
    factored ??= curve.of(Result.getOrElse(factor(expr, { functions, limits }), () => expr))
    return factored !== curve && curve.over(side).isTotal ? settle(factored, side) : undefined
  }
  const left = joined(doubts).filter((side) => {
    const found = ifAffordable(() => settle(curve, side) ?? byFactors(side))
    roots.push(...(found ?? []))
    return found === undefined
  })
  return { roots, doubts: left }
}
