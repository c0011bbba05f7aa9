/** Guesses at which constant lies in a narrow interval. A guess counts only once it is checked by exact values. */
import type { Expr } from "../expr/model.ts"
import { apply, constant, num } from "../expr/node.ts"
import { div, mul, neg } from "../expr/smart-constructors.ts"
import type { Interval } from "../number/interval/interval.ts"
import { plainestIn } from "./box.ts"

/** A constant, and a double within a few units in the last place of it. */
export interface Landmark {
  readonly expr: Expr
  readonly near: number
}

const LARGEST_DENOMINATOR = 60

/** The fraction with the least denominator from one number to another, or just beside them. */
const fractionIn = (low: number, high: number): readonly [above: number, below: number] | undefined => {
  const slack = 4 * Number.EPSILON * Math.max(Math.abs(low), Math.abs(high))
  for (let below = 1; below <= LARGEST_DENOMINATOR; below++) {
    const above = Math.ceil((low - slack) * below) + 0
    if (above <= (high + slack) * below && Math.abs(above) < 2 ** 32) return [above, below]
  }
  return undefined
}

/** The plainest decimal in an interval, and any short fraction, multiple of π or square root. */
export const landmarksIn = ({ high, low }: Interval): Array<Landmark> => {
  const slack = (end: number): number => Math.abs(end) * Number.EPSILON
  const decimal = plainestIn(low - slack(low), high + slack(high))
  if (decimal === 0) return [{ expr: num(0), near: 0 }]
  const [from, to] = high < 0 ? [-high, -low] : [low, high]
  const [ratio, turn, square] = [
    fractionIn(from, to),
    fractionIn(from / Math.PI, to / Math.PI),
    fractionIn(from ** 2, to ** 2)
  ]
  const sizes = [
    ratio && { expr: div(num(ratio[0]), num(ratio[1])), near: ratio[0] / ratio[1] },
    turn && { expr: div(mul(num(turn[0]), constant("pi")), num(turn[1])), near: (turn[0] * Math.PI) / turn[1] },
    square && { expr: apply("sqrt", div(num(square[0]), num(square[1]))), near: Math.sqrt(square[0] / square[1]) }
  ].flatMap((size) => (size === undefined || size.near === Math.abs(decimal) ? [] : size))
  const signed = high < 0 ? sizes.map(({ expr, near }) => ({ expr: neg(expr), near: -near })) : sizes
  return [{ expr: num(decimal), near: decimal }, ...signed]
}
