/** The integral by an antiderivative, which is taken in parts between the points at which it may jump. */
import * as Result from "effect/Result"
import { simplify } from "../algebra/operations.ts"
import type { Expr } from "../expr/model.ts"
import { zero } from "../expr/node.ts"
import { add, sub } from "../expr/tidy.ts"
import { substitute } from "../expr/Tree.ts"
import type { Curve } from "../interval/curve.ts"
import { antiderivative } from "../calculus/integral/antiderivative.ts"
import { breaksOf } from "./breaks.ts"
import { limitAt } from "./convergence.ts"
import { Divergent } from "./errors.ts"
import type { Place, Side, Stop } from "./place.ts"

/** The most work that goes into the search for an antiderivative, which is only an extra. */
const MOST_WORK = 2_000_000

/** The integral from one place up to another, if it is found or shown to diverge. */
export const closedForm = (curve: Curve, from: Place, to: Place): Expr | Divergent | undefined => {
  const { budget, expr, functions, name } = curve
  const options = { functions, limits: { ...budget.limits, work: Math.min(budget.limits.work / 3, MOST_WORK) } }
  const found = antiderivative(expr, name, options)
  if (Result.isFailure(found)) return undefined
  const primitive = curve.of(found.success)
  const parts = breaksOf(primitive, from, to, ({ isContinuous }) => isContinuous)
  if (parts._tag !== "Parts" || !parts.isComplete || parts.isCrowded) return undefined
  const { stops } = parts

  const valueAt = (stop: Stop, side: Side): Expr | Divergent | undefined => {
    if (!stop.isBreak && typeof stop.at !== "number") return substitute(primitive.expr, new Map([[name, stop.at]]))
    const limit = limitAt(curve, primitive.expr, stop, side)
    return limit && (limit._tag === "Finite" ? limit.value : new Divergent(stop))
  }
  let sum: Expr = zero
  for (const [i, upper] of stops.slice(1).entries()) {
    const [top, bottom] = [valueAt(upper, "left"), valueAt(stops[i], "right")]
    if (top === undefined || top instanceof Divergent) return top
    if (bottom === undefined || bottom instanceof Divergent) return bottom
    sum = add(sum, sub(top, bottom))
  }
  return Result.getOrElse(simplify(sum, options), () => sum)
}
