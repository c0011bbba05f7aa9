/**
 * Finds the roots in a short interval that Newton's method cannot decide, because it holds a multiple root, a pole, a
 * discontinuity or an end of the domain. The formula is split into vanishing factors, and the zero of each is tested.
 */
import type { Expr } from "../../expr/model.ts"
import { zero } from "../../expr/node.ts"
import { shareAll } from "../../expr/sharing.ts"
import type { Curve } from "../curve.ts"
import { type Candidate, candidatesIn } from "../candidates.ts"
import * as I from "../../number/interval/interval.ts"
import { type Interval, widthOf } from "../../number/interval/interval.ts"
import { crossingIn, directionOf, derivativeOver } from "./newton.ts"
import { type CandidateSource, rootAtBranchPoint, vanishingRadicand } from "./branch-points.ts"
import { replaced, vanishingFactorsIn } from "./vanishing-factors.ts"

/** The most derivatives that are tried at a root. */
const HIGHEST_MULTIPLICITY = 6

/**
 * Whether a point is the only zero in an interval. It is `"doubtful"` if the formula, or a derivative that would have to
 * vanish at the point, is proved not to. It is `"plausible"` if nothing is proved either way.
 */
export type Isolation = "proved" | "plausible" | "doubtful"

/**
 * By Rolle's theorem, a zero is the only one in an interval if the derivatives vanish at it, up to one that keeps its sign
 * throughout the interval.
 */
export const isolationOfZero = (curve: Curve, point: Expr, interval: Interval): Isolation => {
  let current: Curve | undefined = curve
  for (let order = 0; order < HIGHEST_MULTIPLICITY && current !== undefined; order++) {
    const sign = current.signAt(point)
    if (sign !== 0) return typeof sign === "number" ? "doubtful" : "plausible"
    const derivative = derivativeOver(current, interval, current.over(interval))
    if (derivative === undefined) break
    if (directionOf(derivative) !== 0) return "proved"
    current = current.derivative
  }
  return "plausible"
}

/** Whether a candidate, which may lie just outside an interval, is proved to be a root with no other in the interval. */
export const isOnlyRoot = (curve: Curve, { expr }: Candidate, interval: Interval): boolean =>
  isolationOfZero(curve, expr, I.hull(interval, curve.of(expr).over(interval))) === "proved"

/** A list with the constant if it is a root, and an empty list if it is not; `undefined` if that cannot be decided. */
export const rootsAt = (curve: Curve, expr: Expr): Array<number> | undefined => {
  const sign = curve.signAt(expr)
  if (sign === undefined) return undefined
  if (sign !== 0) return []
  const root = curve.of(expr).valueAt(zero)
  return root === undefined ? undefined : [root]
}

/** The roots of a formula that are zeros of one of its vanishing factors. */
const rootsOfFactor = (
  curve: Curve,
  factor: Curve,
  interval: Interval,
  candidatesOf: CandidateSource
): Array<number> | undefined => {
  const known = candidatesIn(interval).find((candidate) => isOnlyRoot(factor, candidate, interval))
  if (known !== undefined) return rootsAt(curve, known.expr)
  const derivative = derivativeOver(factor, interval, factor.over(interval))
  if (derivative === undefined) {
    const root = rootAtBranchPoint(factor, interval, candidatesOf)
    if (root !== undefined) return root.isIsolated ? rootsAt(curve, root.point) : undefined
    const radicand = vanishingRadicand(factor, interval)
    const roots = radicand && rootsOfFactor(curve, radicand, interval, candidatesOf)
    // The formula is known to be monotonic only within the interval, so the radicand's zero has to lie there.
    return roots?.length === 1 && interval.low < roots[0] && roots[0] < interval.high ? roots : undefined
  }
  const roots = directionOf(derivative) !== 0 ? crossingIn(factor, interval, directionOf(derivative)) : undefined
  if (roots?.length !== 1) return roots
  // The zero has no closed form, so the formula is evaluated there by substituting 0 for the factor.
  const [formula, part] = shareAll([curve.expr, factor.expr])
  const atZero = curve.of(replaced(formula, part, zero)).over(interval)
  if (atZero.skipsZero) return []
  return atZero.isTotal && I.isPoint(atZero) ? roots : undefined
}

/** All roots in a finite interval, and perhaps one just outside it; `undefined` if they cannot be decided. */
export const degenerateRootsIn = (
  curve: Curve,
  interval: Interval,
  candidatesOf: CandidateSource
): Array<number> | undefined => {
  const factors = Number.isFinite(widthOf(interval)) ? vanishingFactorsIn(curve, interval) : undefined
  const roots: Array<number> = []
  for (const factor of factors ?? []) {
    const found = rootsOfFactor(curve, factor, interval, candidatesOf)
    if (found === undefined) return undefined
    roots.push(...found)
  }
  return factors && roots
}
