/** The zeros of a formula within a range, as formulas or as doubles. */
import * as Result from "effect/Result"
import type { Expr } from "../../expr/model.ts"
import { num, zero } from "../../expr/node.ts"
import { add, mul } from "../../expr/smart-constructors.ts"
import type { Curve } from "../../analysis/curve.ts"
import type { Candidate } from "../../analysis/candidates.ts"
import { splitPointOf, mergeIntervals } from "../../analysis/box.ts"
import * as I from "../../number/interval/interval.ts"
import { newtonStep, derivativeOver } from "../../analysis/roots/newton.ts"
import { type Interval, middleOf, widthOf } from "../../number/interval/interval.ts"
import { solveExact } from "../../solve/exact.ts"

const MOST_WORK = 50_000

/** The most repetitions of a periodic zero. */
const MOST_PERIODS = 500

/** All zeros whose nearest doubles are in a range, in any order; `undefined` if they cannot all be written. */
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

/**
 * The places at which a formula may be 0, as far as so much work finds them. They only say where to look, so unlike those of
 * `Solve.numeric` they are not proved, which takes most of its work.
 */
export const approximateZeros = (curve: Curve, range: Interval, work: number): Array<number> => {
  const { budget } = curve
  const last = budget.spent + work
  const open = [range]
  const found: Array<Interval> = []
  for (const interval of open) {
    if (budget.spent > last) break
    const values = curve.over(interval)
    if (values.skipsZero) continue
    const derivative = derivativeOver(curve, interval, values)
    const left = derivative === undefined ? interval : newtonStep(curve, interval, derivative)
    if (I.isEmpty(left)) continue
    const isLost = widthOf(left) < 1e-4 * Math.abs(left.low) && !curve.over(I.point(middleOf(left))).skipsZero
    const cut = isLost || widthOf(left) < 1e-14 * Math.abs(left.low) + 1e-30 ? undefined : splitPointOf(left)
    if (cut === undefined) found.push(left)
    else if (widthOf(left) < widthOf(interval) / 2) open.push(left)
    else open.push(I.make(left.low, cut), I.make(cut, left.high))
  }
  return mergeIntervals(found).map(middleOf).filter(Number.isFinite)
}
