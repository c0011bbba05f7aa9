/** The root of a formula that only rises or only falls over a stretch, by Newton's method on intervals. */
import type { Curve } from "../curve.ts"
import { fractionOfDouble } from "../../number/ball/ball.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as I from "../../number/interval/interval.ts"
import { type Interval, middleOf, widthOf } from "../../number/interval/interval.ts"

/** Bounds on the slope over a stretch, if the formula is continuous there and has one throughout. */
export const derivativeOver = (curve: Curve, interval: Interval, values: Interval): Interval | undefined => {
  const derivative = values.isContinuous ? curve.derivative?.over(interval) : undefined
  return derivative?.isTotal === true ? derivative : undefined
}

/** 1 if a slope is positive throughout, −1 if it is negative, and otherwise 0. */
export const directionOf = (derivative: Interval): number => {
  const signs = I.signsOf(derivative)
  return signs.length === 1 ? signs[0] : 0
}

/** The part of a stretch that a step of Newton's method leaves for roots. */
export const newtonStep = (curve: Curve, interval: Interval, derivative: Interval): Interval => {
  const middle = I.point(middleOf(interval))
  const value = Number.isFinite(middle.low) ? curve.over(middle) : I.EMPTY
  if (!value.isTotal) return interval
  if (derivative.skipsZero) return I.intersect(interval, I.sub(middle, I.div(value, derivative)))
  return I.add(value, I.mul(derivative, I.sub(interval, middle))).skipsZero ? I.EMPTY : interval
}

/** The double nearest to the one root strictly inside a stretch, unless a sign on the way cannot be told. */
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

/** Whether the ends agree to ten digits, which is as far as a function that is known only in doubles can be followed. */
const isNarrow = ({ high, low }: Interval): boolean => high - low <= 1e-10 * Math.abs(high)

/** The root, if any, in a stretch over which a formula goes in one direction; `undefined` if that cannot be told. */
export const crossingIn = (curve: Curve, interval: Interval, direction: number): Array<number> | undefined => {
  const [first, last] = [interval.low, interval.high].map((end) =>
    Number.isFinite(end) ? curve.signAt(end) : undefined
  )
  if (first === 0 || last === 0) return [first === 0 ? interval.low : interval.high]
  if (first === direction || last === -direction) return []
  const root = first === -direction && last === direction ? refineRoot(curve, interval, direction) : undefined
  return root === undefined ? root : [root]
}
