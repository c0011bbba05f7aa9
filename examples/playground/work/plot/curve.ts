// Guaranteed bounds on a formula in one variable.
import { Result } from "effect"
import { Calculus, type Expr, Interval } from "effect-expr"
import { limits } from "../../limits.ts"
import { tidied } from "../mathematics.ts"

export interface Curve {
  /** Holds the value at a point. It is wide where rounding errors hide the value. */
  readonly at: (x: number) => Interval.Range
  /** Holds every value from `left` to `right`. */
  readonly over: (left: number, right: number) => Interval.Range
}

const UNKNOWN: Interval.Range = { low: -Infinity, high: Infinity, defined: "maybe", continuous: false }

const narrowed = (range: Interval.Range, low: number, high: number): Interval.Range => ({
  ...range,
  low: Math.max(range.low, low),
  high: Math.min(range.high, high)
})

export const curveOf = (formula: Expr.Expr, variable: string): Curve => {
  const rangeOf = (expr: Expr.Expr, left: number, right: number) =>
    Result.getOrElse(Interval.range(expr, { [variable]: [left, right] }, { limits }), () => UNKNOWN)

  // The simplified form has the same values and often closer bounds, but only the formula knows where it has a value.
  const simple = tidied(formula)
  const slope = Result.getOrUndefined(Calculus.derivative(simple, variable))
  const bounds = (left: number, right: number) => {
    const range = rangeOf(formula, left, right)
    const { high, low } = simple === formula ? range : rangeOf(simple, left, right)
    return narrowed(range, low, high)
  }

  const points = new Map<number, Interval.Range>()
  const at = (x: number) => {
    const range = points.get(x) ?? bounds(x, x)
    points.set(x, range)
    return range
  }

  /** A curve that only rises or only falls stays between its ends. Any other strays no further than its slopes allow. */
  const over = (left: number, right: number) => {
    const range = bounds(left, right)
    const slopes = range.continuous && slope !== undefined ? rangeOf(slope, left, right) : UNKNOWN
    if (slopes.defined !== "always") return range
    const stray = slopes.low >= 0 || slopes.high <= 0 ? 0 : ((slopes.high - slopes.low) * (right - left)) / 4
    if (stray === Infinity) return range
    const [first, last] = [at(left), at(right)]
    return narrowed(range, Math.min(first.low, last.low) - stray, Math.max(first.high, last.high) + stray)
  }

  return { at, over }
}
