/** The interval Newton step, and its use to refine the root of a formula that is strictly monotonic on an interval. */
import type { Curve } from "../curve.ts"
import { fractionOfDouble } from "../../number/ball/ball.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as I from "../../number/interval/interval.ts"
import { type Interval, middleOf, widthOf } from "../../number/interval/interval.ts"

/** Bounds on the derivative over an interval, if the formula is continuous and the derivative is defined throughout. */
export const derivativeOver = (curve: Curve, interval: Interval, values: Interval): Interval | undefined => {
  const derivative = values.isContinuous ? curve.derivative?.over(interval) : undefined
  return derivative?.isTotal === true ? derivative : undefined
}

/** 1 if a derivative is positive throughout, −1 if it is negative throughout, and otherwise 0. */
export const directionOf = (derivative: Interval): number => {
  const signs = I.signsOf(derivative)
  return signs.length === 1 ? signs[0] : 0
}

/** The part of an interval that may still hold roots after one Newton step. */
export const newtonStep = (curve: Curve, interval: Interval, derivative: Interval): Interval => {
  const middle = I.point(middleOf(interval))
  const value = Number.isFinite(middle.low) ? curve.over(middle) : I.EMPTY
  if (!value.isTotal) return interval
  if (derivative.skipsZero) return I.intersect(interval, I.sub(middle, I.div(value, derivative)))
  return I.add(value, I.mul(derivative, I.sub(interval, middle))).skipsZero ? I.EMPTY : interval
}

/** The double nearest to the one root strictly inside an interval, unless a sign that is needed cannot be decided. */
const refineRoot = (curve: Curve, bracket: Interval, direction: number): number | undefined => {
  let interval = bracket
  for (let middle = middleOf(interval); interval.low < middle && middle < interval.high; middle = middleOf(interval)) {
    const next = newtonStep(curve, interval, curve.derivative?.over(interval) ?? I.ALL)
    if (widthOf(next) <= widthOf(interval) / 2) {
      interval = next
      continue
    }
    // Newton's method gains little far from a root, and nothing within the rounding errors around it.
    const cut = interval.low < 0 && interval.high > 0 ? 0 : middle
    const sign = curve.signAt(cut)
    if (sign === 0) return cut
    if (typeof sign !== "number") return isNarrow(interval) ? middle : undefined
    interval = sign === direction ? I.make(interval.low, cut) : I.make(cut, interval.high)
  }
  if (I.isPoint(interval)) return interval.low
  const tie = Q.mul(Q.add(fractionOfDouble(interval.low), fractionOfDouble(interval.high)), Q.HALF)
  return curve.signAt(tie) === direction ? interval.low : interval.high
}

/**
 * Whether the ends agree to ten digits. That is all the accuracy to expect of a function that is known only in doubles.
 */
const isNarrow = ({ high, low }: Interval): boolean => high - low <= 1e-10 * Math.abs(high)

/** The root, if any, in an interval on which a formula is strictly monotonic; `undefined` if that cannot be decided. */
export const crossingIn = (curve: Curve, interval: Interval, direction: number): Array<number> | undefined => {
  const [first, last] = [interval.low, interval.high].map((end) =>
    Number.isFinite(end) ? curve.signAt(end) : undefined
  )
  if (first === 0 || last === 0) return [first === 0 ? interval.low : interval.high]
  if (first === direction || last === -direction) return []
  const root = first === -direction && last === direction ? refineRoot(curve, interval, direction) : undefined
  return root === undefined ? root : [root]
}
