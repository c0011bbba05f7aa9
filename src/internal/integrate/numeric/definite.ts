/**
 * Computes a definite integral. The steps are these:
 * 1. Partition the range at the singularities of the integrand (`partition.ts`).
 * 2. Estimate each part by quadrature, once it is proved to converge (`quadrature.ts`).
 * 3. If that fails, try once more with the variable rescaled (`scale.ts`).
 * 4. Look for a closed form (`closed-form.ts`), and return it unless the estimate contradicts it.
 */
import * as Result from "effect/Result"
import { simplify, tryOperation } from "../../algebra/operations.ts"
import { LimitExceeded } from "../../core/limits.ts"
import type { Expr } from "../../expr/model.ts"
import { neg, num, sub, zero } from "../../expr/node.ts"
import { Curve } from "../../analysis/curve.ts"
import type { Interval } from "../../number/interval/interval.ts"
import { partitionOf, type Gap, type Partition } from "./partition.ts"
import { closedForm } from "./closed-form.ts"
import { Divergent } from "./convergence.ts"
import { isOpaque } from "./integrand.ts"
import type { Estimate } from "./panel.ts"
import type { RangePoint } from "./point.ts"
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
export type Failure = Divergent | LimitExceeded | Gap | { readonly _tag: "Undecided" }

const UNDECIDED: Failure = { _tag: "Undecided" }

/** Whether bounds show that a formula is integrable over their interval. */
const isIntegrable = ({ high, isContinuous, isTotal, low }: Interval): boolean =>
  isContinuous || (isTotal && Number.isFinite(high - low))

const integrablePartitionOf = (curve: Curve, from: RangePoint, to: RangePoint): ReturnType<typeof partitionOf> =>
  partitionOf(curve, from, to, isOpaque(curve) ? () => true : isIntegrable)

/** A second attempt at another scale. A divergence is ignored, since its position would be in the wrong variable. */
const byScaledQuadrature = (curve: Curve, { breakpoints }: Partition): Estimate | undefined => {
  const problem = rescaled(curve, breakpoints[0], breakpoints[breakpoints.length - 1])
  const partition = problem && integrablePartitionOf(...problem)
  const found = problem && partition?._tag === "Partition" ? byQuadrature(problem[0], partition) : undefined
  return found instanceof Divergent ? undefined : found
}

/** Quadrature leaves some of the work unused, so that a closed form can still be found if it runs out. */
const byQuadratureIfAffordable = (curve: Curve, partition: Partition): Estimate | Failure => {
  const { budget } = curve
  const attempt = <A>(method: (own: Curve, partition: Partition) => A): A | undefined =>
    budget.attempt(0.85 * budget.remaining, () => method(curve, partition))
  const found = attempt((own) => byQuadrature(own, partition) ?? UNDECIDED)
  const second = found === UNDECIDED && !partition.isCrowded ? attempt(byScaledQuadrature) : undefined
  return second ?? found ?? new LimitExceeded("work", budget.limits.work)
}

/** The integral that a formula gives, unless the quadrature contradicts it. */
const confirmed = (curve: Curve, exact: Expr, estimate: Estimate | undefined): Integral | undefined => {
  const value = curve.of(exact).valueAt(zero)
  if (value === undefined || !Number.isFinite(value)) return undefined
  const agrees = !estimate || Math.abs(value - estimate.value) <= 10 * estimate.error + 1e-12 * estimate.size
  return agrees ? { value, error: (Number.EPSILON / 2) * Math.abs(value), exact } : undefined
}

/** The integral from a point up to a greater one. */
const upward = (
  curve: Curve,
  from: RangePoint,
  to: RangePoint,
  wantsExact: boolean
): Result.Result<Integral, Failure> => {
  const partition = integrablePartitionOf(curve, from, to)
  if (partition._tag === "Gap") return Result.fail(partition)
  if (partition._tag === "Pole") return Result.fail(new Divergent({ at: num(partition.near), near: partition.near }))
  const found = byQuadratureIfAffordable(curve, partition)
  const [estimate, failure] = "_tag" in found ? [undefined, found] : [found, UNDECIDED]
  if (failure._tag === "Divergent") return Result.fail(failure)
  // An antiderivative can be continuous across an interval on which the integrand is undefined.
  if (estimate === undefined && (!partition.isComplete || partition.isCrowded)) return Result.fail(failure)

  const exact = wantsExact ? closedForm(curve, from, to) : undefined
  const byFormula = exact === undefined || exact instanceof Divergent ? undefined : confirmed(curve, exact, estimate)
  if (byFormula !== undefined) return Result.succeed(byFormula)
  if (estimate !== undefined) return Result.succeed({ value: estimate.value, error: estimate.error })
  return Result.fail(exact instanceof Divergent ? exact : failure)
}

const negated = (curve: Curve, { error, exact, value }: Integral): Integral => {
  if (exact === undefined) return { value: 0 - value, error }
  return { value: 0 - value, error, exact: tryOperation(simplify, neg(exact), curve, curve.budget.remaining) }
}

/** The integral between two points, in either order. */
export const definite = (
  curve: Curve,
  from: RangePoint,
  to: RangePoint,
  wantsExact: boolean
): Result.Result<Integral, Failure> => {
  if (from.near < to.near) return upward(curve, from, to, wantsExact)
  if (from.near > to.near) return Result.map(upward(curve, to, from, wantsExact), (found) => negated(curve, found))
  const isEmpty =
    typeof from.at === "number" || typeof to.at === "number" || curve.of(sub(from.at, to.at)).signAt(0) === 0
  return isEmpty ? Result.succeed({ value: 0, error: 0, exact: zero }) : Result.fail(UNDECIDED)
}
