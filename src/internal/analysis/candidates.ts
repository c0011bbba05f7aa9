/** Guesses which constant lies in a narrow interval. Callers must check each candidate by exact evaluation. */
import type { Expr } from "../expr/model.ts"
import { apply, constant, num } from "../expr/node.ts"
import { div, mul, neg } from "../expr/smart-constructors.ts"
import type { Interval } from "../number/interval/interval.ts"
import { simplestIn } from "./box.ts"

/** A constant, and a double within a few units in the last place of it. */
export interface Candidate {
  readonly expr: Expr
  readonly near: number
}

const LARGEST_DENOMINATOR = 60

/** The fraction with the least denominator that lies between two numbers, allowing for rounding errors. */
const fractionIn = (low: number, high: number): readonly [numerator: number, denominator: number] | undefined => {
  const slack = 4 * Number.EPSILON * Math.max(Math.abs(low), Math.abs(high))
  for (let denominator = 1; denominator <= LARGEST_DENOMINATOR; denominator++) {
    const numerator = Math.ceil((low - slack) * denominator) + 0
    if (numerator <= (high + slack) * denominator && Math.abs(numerator) < 2 ** 32) return [numerator, denominator]
  }
  return undefined
}

/** The shortest decimal in an interval, and any simple fraction, rational multiple of π or square root in it. */
export const candidatesIn = ({ high, low }: Interval): Array<Candidate> => {
  const slack = (end: number): number => Math.abs(end) * Number.EPSILON
  const decimal = simplestIn(low - slack(low), high + slack(high))
  if (decimal === 0) return [{ expr: num(0), near: 0 }]
  const [from, to] = high < 0 ? [-high, -low] : [low, high]
  const [ratio, multipleOfPi, square] = [
    fractionIn(from, to),
    fractionIn(from / Math.PI, to / Math.PI),
    fractionIn(from ** 2, to ** 2)
  ]
  const sizes = [
    ratio && { expr: div(num(ratio[0]), num(ratio[1])), near: ratio[0] / ratio[1] },
    multipleOfPi && {
      expr: div(mul(num(multipleOfPi[0]), constant("pi")), num(multipleOfPi[1])),
      near: (multipleOfPi[0] * Math.PI) / multipleOfPi[1]
    },
    square && { expr: apply("sqrt", div(num(square[0]), num(square[1]))), near: Math.sqrt(square[0] / square[1]) }
  ].flatMap((size) => (size === undefined || size.near === Math.abs(decimal) ? [] : size))
  const signed = high < 0 ? sizes.map(({ expr, near }) => ({ expr: neg(expr), near: -near })) : sizes
  return [{ expr: num(decimal), near: decimal }, ...signed]
}
