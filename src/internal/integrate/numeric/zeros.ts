/** The zeros of a formula within a range, in closed form, from the exact solver. */
import * as Result from "effect/Result"
import type { Expr } from "../../expr/model.ts"
import { num, zero } from "../../expr/node.ts"
import { add, mul } from "../../expr/smart-constructors.ts"
import type { Curve } from "../../analysis/curve.ts"
import type { Candidate } from "../../analysis/candidates.ts"
import type { Interval } from "../../number/interval/interval.ts"
import { solveExact } from "../../solve/exact.ts"

const MOST_WORK = 50_000

/** The most repetitions of a periodic zero. */
const MOST_PERIODS = 500

/** All zeros whose nearest doubles are in a range, in any order; `undefined` unless all of them have a closed form. */
export const zerosIn = (curve: Curve, { high, low }: Interval): Array<Candidate> | undefined => {
  const { budget, functions, name } = curve
  const found = budget.attempt(Math.min(budget.allowance / 20, MOST_WORK), () =>
    Result.getOrUndefined(solveExact(curve.expr, name, { functions }, budget))
  )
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
    if (!(period > 0 && last - first <= MOST_PERIODS && Math.abs(first) < 2 ** 40)) return undefined
    for (let periods = first; periods <= last; periods++) roots.push(add(root, mul(num(periods), found.period)))
  }
  const zeros = roots.map((expr) => ({ expr, near: valueOf(expr) }))
  return zeros.some(({ near }) => Number.isNaN(near))
    ? undefined
    : zeros.filter(({ near }) => low <= near && near <= high)
}
