/** The root of a formula that only rises or only falls over a stretch, by Newton's method on intervals. */
import type { Curve } from "../curve.ts"
import { fractionOfDouble } from "../../number/ball/ball.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as I from "../../number/interval/interval.ts"
import { type Interval, middleOf, widthOf } from "../../number/interval/interval.ts"

/** Bounds on the slope over a stretch, if the formula is continuous there and has one throughout. */
export const slopeOver = (curve: Curve, side: Interval, values: Interval): Interval | undefined => {
  const slope = values.isContinuous ? curve.slope?.over(side) : undefined
  return slope?.isTotal === true ? slope : undefined
}

/** 1 if a slope is positive throughout, −1 if it is negative, and otherwise 0. */
export const directionOf = (slope: Interval): number => {
  const signs = I.signsOf(slope)
  return signs.length === 1 ? signs[0] : 0
}

/** The part of a stretch that a step of Newton's method leaves for roots. */
export const newtonStep = (curve: Curve, side: Interval, slope: Interval): Interval => {
  const middle = I.point(middleOf(side))
  const value = Number.isFinite(middle.low) ? curve.over(middle) : I.EMPTY
  if (!value.isTotal) return side
  if (slope.skipsZero) return I.intersect(side, I.sub(middle, I.div(value, slope)))
  return I.add(value, I.mul(slope, I.sub(side, middle))).skipsZero ? I.EMPTY : side
}

/** The double nearest to the one root strictly inside a stretch, unless a sign on the way cannot be told. */
const narrowed = (curve: Curve, stretch: Interval, direction: number): number | undefined => {
  let side = stretch
  for (let middle = middleOf(side); side.low < middle && middle < side.high; middle = middleOf(side)) {
    const next = newtonStep(curve, side, curve.slope?.over(side) ?? I.ALL)
    if (widthOf(next) <= widthOf(side) / 2) {
      side = next
      continue
    }
    // Newton's method gains little far from a root, and nothing within the rounding errors around it.
    const cut = side.low < 0 && side.high > 0 ? 0 : middle
    const sign = curve.signAt(cut)
    if (sign === 0) return cut
    if (typeof sign !== "number") return isNarrow(side) ? middle : undefined
    side = sign === direction ? I.make(side.low, cut) : I.make(cut, side.high)
  }
  if (I.isPoint(side)) return side.low
  const tie = Q.mul(Q.add(fractionOfDouble(side.low), fractionOfDouble(side.high)), Q.HALF)
  return curve.signAt(tie) === direction ? side.low : side.high
}

/** Whether the ends agree to ten digits, which is as far as a function that is known only in doubles can be followed. */
const isNarrow = ({ high, low }: Interval): boolean => high - low <= 1e-10 * Math.abs(high)

/** The root, if any, in a stretch over which a formula goes in one direction; `undefined` if that cannot be told. */
export const crossingIn = (curve: Curve, side: Interval, direction: number): Array<number> | undefined => {
  const [first, last] = [side.low, side.high].map((end) => (Number.isFinite(end) ? curve.signAt(end) : undefined))
  if (first === 0 || last === 0) return [first === 0 ? side.low : side.high]
  if (first === direction || last === -direction) return []
  const root = first === -direction && last === direction ? narrowed(curve, side, direction) : undefined
  return root === undefined ? root : [root]
}
