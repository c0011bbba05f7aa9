/** Whether an integral converges at a break, by comparison with a power of the distance. */
import * as Result from "effect/Result"
import { shareOf } from "../../core/work-shares.ts"
import type { Expr } from "../../expr/model.ts"
import { div, mul, num, pow, sub, variable, zero } from "../../expr/node.ts"
import type { Curve } from "../../analysis/curve.ts"
import { limit } from "../../asymptotics/limit/limit.ts"
import type { Limit } from "../../asymptotics/limit/outcome.ts"
import type { Place, Side } from "./point.ts"

/** A unit of work on formulas takes about so many times as long as one on intervals. */
export const ALGEBRA_WEIGHT = 2

/** The work that a limit is first tried with, and the most that it gets. */
const [LEAST_WORK, MOST_WORK] = [1000, 300_000]

/** The limit of an expression in a curve's variable, on a part of its work; `undefined` if none is found. */
export const limitAt = (
  { budget, functions, name }: Curve,
  expr: Expr,
  { at }: Place,
  from: Side
): Limit | undefined => {
  const most = shareOf(budget.limits, 1 / 10, MOST_WORK).work
  // A limit does not tell what it has used, so it is paid for in full, and gets more only if that was too little.
  for (let work = Math.min(LEAST_WORK, most); ; work = Math.min(4 * work, most)) {
    budget.spend(ALGEBRA_WEIGHT * work)
    const options = { functions, limits: { ...budget.limits, work }, from: typeof at === "number" ? undefined : from }
    const found = limit(expr, name, at, options)
    if (Result.isSuccess(found) || found.failure._tag !== "LimitExceeded" || work === most) {
      return Result.getOrUndefined(found)
    }
  }
}

/** The power that proves convergence is 1 over this away from −1. */
export const MARGIN = 64

/**
 * True or false where that is proved. It converges if it is at most a multiple of the distance to a power a little on the
 * safe side of −1, and diverges if it is at least a multiple of the power −1.
 */
export const convergesAt = (curve: Curve, place: Place, side: Side): boolean | undefined => {
  const [x, isInfinite] = [variable(curve.name), typeof place.at === "number"]
  const origin = typeof place.at === "number" ? zero : place.at
  const distance = (side === "right") === isInfinite ? sub(origin, x) : sub(x, origin)
  const scaled = mul(pow(distance, div(num(isInfinite ? MARGIN + 1 : MARGIN - 1), num(MARGIN))), curve.expr)
  if (limitAt(curve, scaled, place, side)?._tag === "Finite") return true
  const critical = limitAt(curve, mul(distance, curve.expr), place, side)
  const sign = critical?._tag === "Finite" ? curve.of(critical.value).signAt(0) : undefined
  return critical?._tag === "Infinite" || sign === 1 || sign === -1 ? false : undefined
}
