/** The integral of a curve: a number by quadrature, and a formula where an antiderivative gives one that agrees with it. */
import * as Result from "effect/Result"
import { simplify, tryOperation } from "../../algebra/operations.ts"
import { LimitExceeded } from "../../core/limits.ts"
import type { Expr } from "../../expr/model.ts"
import { neg, num, sub, zero } from "../../expr/node.ts"
import { Curve } from "../../analysis/curve.ts"
import type { Interval } from "../../number/interval/interval.ts"
import { breaksOf, type Gap, type Parts } from "./breaks.ts"
import { closedForm } from "./closed-form.ts"
import { Divergent } from "./errors.ts"
import { isOpaque } from "./integrand.ts"
import type { Estimate } from "./panel.ts"
import type { Place } from "./point.ts"
import { byQuadrature } from "./quadrature.ts"
import { rescaled } from "./scale.ts"

/** The value of a definite integral. */
export interface Integral {
  readonly value: number
  /** An estimate of how far `value` may be off. */
  readonly error: number
  /** The value as a constant formula, where one was found. */
  readonly exact?: Expr
}

/** Why an integral has no value. */
export type Obstacle = Divergent | LimitExceeded | Gap | { readonly _tag: "Unsettled" }

const UNSETTLED: Obstacle = { _tag: "Unsettled" }

/** Whether bounds show that a formula can be integrated over their stretch. */
const isTame = ({ high, isContinuous, isTotal, low }: Interval): boolean =>
  isContinuous || (isTotal && Number.isFinite(high - low))

const partsOf = (curve: Curve, from: Place, to: Place): ReturnType<typeof breaksOf> =>
  breaksOf(curve, from, to, isOpaque(curve) ? () => true : isTame)

/** A second try at another scale. Only a value counts, since the place of a divergence would be in the wrong variable. */
const byScaledQuadrature = (curve: Curve, { stops }: Parts): Estimate | undefined => {
  const problem = rescaled(curve, stops[0], stops[stops.length - 1])
  const parts = problem && partsOf(...problem)
  const found = problem && parts?._tag === "Parts" ? byQuadrature(problem[0], parts) : undefined
  return found instanceof Divergent ? undefined : found
}

/** Quadrature leaves some work, so that a formula can still stand in for it. */
const byQuadratureIfAffordable = (curve: Curve, parts: Parts): Estimate | Obstacle => {
  const { budget } = curve
  const attempt = <A>(method: (own: Curve, parts: Parts) => A): A | undefined =>
    budget.attempt(0.85 * budget.remaining, () => method(curve, parts))
  const found = attempt((own) => byQuadrature(own, parts) ?? UNSETTLED)
  const second = found === UNSETTLED && !parts.isCrowded ? attempt(byScaledQuadrature) : undefined
  return second ?? found ?? new LimitExceeded("work", budget.limits.work)
}

/** The integral that a formula gives, unless the quadrature contradicts it. */
const confirmed = (curve: Curve, exact: Expr, estimate: Estimate | undefined): Integral | undefined => {
  const value = curve.of(exact).valueAt(zero)
  if (value === undefined || !Number.isFinite(value)) return undefined
  const agrees = !estimate || Math.abs(value - estimate.value) <= 10 * estimate.error + 1e-12 * estimate.size
  return agrees ? { value, error: (Number.EPSILON / 2) * Math.abs(value), exact } : undefined
}

/** The integral from one place up to another. */
const upward = (curve: Curve, from: Place, to: Place, wantsExact: boolean): Result.Result<Integral, Obstacle> => {
  const parts = partsOf(curve, from, to)
  if (parts._tag === "Gap") return Result.fail(parts)
  if (parts._tag === "Pole") return Result.fail(new Divergent({ at: num(parts.near), near: parts.near }))
  const found = byQuadratureIfAffordable(curve, parts)
  const [estimate, obstacle] = "_tag" in found ? [undefined, found] : [found, UNSETTLED]
  if (obstacle._tag === "Divergent") return Result.fail(obstacle)
  // An antiderivative can be continuous across a stretch on which the integrand has no values.
  if (estimate === undefined && (!parts.isComplete || parts.isCrowded)) return Result.fail(obstacle)

  const exact = wantsExact ? closedForm(curve, from, to) : undefined
  const byFormula = exact === undefined || exact instanceof Divergent ? undefined : confirmed(curve, exact, estimate)
  if (byFormula !== undefined) return Result.succeed(byFormula)
  if (estimate !== undefined) return Result.succeed({ value: estimate.value, error: estimate.error })
  return Result.fail(exact instanceof Divergent ? exact : obstacle)
}

const negated = (curve: Curve, { error, exact, value }: Integral): Integral => {
  if (exact === undefined) return { value: 0 - value, error }
  return { value: 0 - value, error, exact: tryOperation(simplify, neg(exact), curve, curve.budget.remaining) }
}

/** The integral between two places, in either order. */
export const definite = (
  curve: Curve,
  from: Place,
  to: Place,
  wantsExact: boolean
): Result.Result<Integral, Obstacle> => {
  if (from.near < to.near) return upward(curve, from, to, wantsExact)
  if (from.near > to.near) return Result.map(upward(curve, to, from, wantsExact), (found) => negated(curve, found))
  const isEmpty =
    typeof from.at === "number" || typeof to.at === "number" || curve.of(sub(from.at, to.at)).signAt(0) === 0
  return isEmpty ? Result.succeed({ value: 0, error: 0, exact: zero }) : Result.fail(UNSETTLED)
}
