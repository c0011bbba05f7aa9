/** The roots in a short stretch that Newton's method cannot decide: at a pole, a jump, an end of the domain, or a touch. */
import type { Expr } from "../../expr/model.ts"
import { zero } from "../../expr/node.ts"
import { shareAll } from "../../expr/sharing.ts"
import type { Curve } from "../curve.ts"
import { type Landmark, landmarksIn } from "../candidates.ts"
import * as I from "../../number/interval/interval.ts"
import { type Interval, widthOf } from "../../number/interval/interval.ts"
import { crossingIn, directionOf, slopeOver } from "./newton.ts"
import { type Candidates, rootAtBranchPoint, vanishingRadicand } from "./branch-points.ts"
import { replaced, suspectsOf } from "./vanishing-factors.ts"

/** The most derivatives that are tried at a root. */
export const HIGHEST_MULTIPLICITY = 6

/**
 * Whether a root is the only one in a stretch. By Rolle's theorem it is if the derivatives vanish there up to one that
 * keeps its sign throughout.
 */
export const isOnlyRoot = (curve: Curve, root: Landmark, side: Interval): boolean => {
  const around = I.hull(side, curve.of(root.expr).over(side))
  let current: Curve | undefined = curve
  for (let order = 0; order < HIGHEST_MULTIPLICITY && current?.signAt(root.expr) === 0; order++) {
    const slope = slopeOver(current, around, current.over(around))
    if (slope === undefined || directionOf(slope) !== 0) return slope !== undefined
    current = current.slope
  }
  return false
}

/** A constant as a list of roots: itself, or none. */
export const rootsAt = (curve: Curve, expr: Expr): Array<number> | undefined => {
  const sign = curve.signAt(expr)
  if (sign === undefined) return undefined
  if (sign !== 0) return []
  const root = curve.of(expr).valueAt(zero)
  return root === undefined ? undefined : [root]
}

/** The roots of a formula that are due to one suspect. */
const rootsBy = (curve: Curve, suspect: Curve, side: Interval, candidatesOf: Candidates): Array<number> | undefined => {
  const known = landmarksIn(side).find((landmark) => isOnlyRoot(suspect, landmark, side))
  if (known !== undefined) return rootsAt(curve, known.expr)
  const slope = slopeOver(suspect, side, suspect.over(side))
  if (slope === undefined) {
    const root = rootAtBranchPoint(suspect, side, candidatesOf)
    if (root !== undefined) return root.isIsolated ? rootsAt(curve, root.point) : undefined
    const radicand = vanishingRadicand(suspect, side)
    const roots = radicand && rootsBy(curve, radicand, side, candidatesOf)
    // The formula is known to be monotonic only within the interval, so the radicand's zero has to lie there.
    return roots?.length === 1 && side.low < roots[0] && roots[0] < side.high ? roots : undefined
  }
  const roots = directionOf(slope) !== 0 ? crossingIn(suspect, side, directionOf(slope)) : undefined
  if (roots?.length !== 1) return roots
  // The root has no name, so the formula is tried there by putting 0 in the place of the suspect.
  const [whole, part] = shareAll([curve.expr, suspect.expr])
  const there = curve.of(replaced(whole, part, zero)).over(side)
  if (there.skipsZero) return []
  return there.isTotal && I.isPoint(there) ? roots : undefined
}

/** All roots in a finite stretch, and perhaps one just beside it; `undefined` if they cannot be told. */
export const settle = (curve: Curve, side: Interval, candidatesOf: Candidates): Array<number> | undefined => {
  const suspects = Number.isFinite(widthOf(side)) ? suspectsOf(curve, side) : undefined
  const roots: Array<number> = []
  for (const suspect of suspects ?? []) {
    const found = rootsBy(curve, suspect, side, candidatesOf)
    if (found === undefined) return undefined
    roots.push(...found)
  }
  return suspects && roots
}
