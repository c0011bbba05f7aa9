/** The zeros of a formula within a range, as formulas. */
import * as Result from "effect/Result"
import { shareOf } from "../expr/work-shares.ts"
import type { Expr } from "../expr/model.ts"
import { num, zero } from "../expr/node.ts"
import { add, mul } from "../expr/tidy.ts"
import type { Curve } from "../interval/curve.ts"
import type { Landmark } from "../interval/landmarks.ts"
import type { Interval } from "../number/interval.ts"
import { exact } from "../solve/Solve.ts"

const MOST_WORK = 50_000

/** The most repetitions of a periodic zero. */
const MOST_TURNS = 500

/** All zeros whose nearest doubles are in a range, in any order; `undefined` if they cannot all be written. */
export const zerosIn = (curve: Curve, { high, low }: Interval): Array<Landmark> | undefined => {
  const { budget, functions, name } = curve
  const limits = shareOf(budget.limits, 1 / 20, MOST_WORK)
  budget.spend(limits.work)
  const found = Result.getOrUndefined(exact(curve.expr, name, { functions, limits }))
  if (found === undefined || found._tag === "Region" || found.conditions.length > 0) return undefined

  const valueOf = (constant: Expr): number => curve.of(constant).valueAt(zero) ?? NaN
  const roots: Array<Expr> = []
  for (const root of found.roots) {
    if (found._tag === "Finite") {
      roots.push(root)
      continue
    }
    const [offset, period] = [valueOf(root), valueOf(found.period)]
    const [first, last] = [Math.floor((low - offset) / period), Math.ceil((high - offset) / period)]
    if (!(period > 0 && last - first <= MOST_TURNS && Math.abs(first) < 2 ** 40)) return undefined
    for (let turns = first; turns <= last; turns++) roots.push(add(root, mul(num(turns), found.period)))
  }
  const zeros = roots.map((expr) => ({ expr, near: valueOf(expr) }))
  return zeros.some(({ near }) => Number.isNaN(near))
    ? undefined
    : zeros.filter(({ near }) => low <= near && near <= high)
}
