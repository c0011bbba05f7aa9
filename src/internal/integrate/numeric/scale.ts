/**
 * A change of variable for integrals at physical scales. Quadrature toward an infinite end starts from a distance of 1.
 * If the integrand is concentrated near 1e-10 or 1e14, its doubles near 1 may have overflowed, or cancelled to nothing.
 */
import type { Expr } from "../../expr/model.ts"
import { div, mul, num, variable } from "../../expr/node.ts"
import { substitute } from "../../expr/substitute.ts"
import type { Curve } from "../../analysis/curve.ts"
import * as I from "../../number/interval/interval.ts"
import type { RangePoint } from "./point.ts"

/** The powers of ten that are tried go up to this exponent, of either sign. */
const MOST_ORDERS = 60

/**
 * The exponent of the power of ten at which the lower bound on `|x f(x)|` is greatest. Most of the integral lies near
 * it.
 */
const orderOf = (curve: Curve, from: number, to: number): number => {
  let [order, greatest] = [0, 0]
  for (let exponent = -MOST_ORDERS; exponent <= MOST_ORDERS; exponent++) {
    for (const x of [10 ** exponent, -(10 ** exponent)].filter((each) => from < each && each < to)) {
      const values = curve.over(I.point(x))
      const size = values.isTotal ? I.abs(values).low * Math.abs(x) : 0
      if (size > greatest) [order, greatest] = [exponent, size]
    }
  }
  return order
}

/** The same integral in a variable for which most of it lies near 10; `undefined` if it does so already. */
export const rescaled = (
  curve: Curve,
  from: RangePoint,
  to: RangePoint
): readonly [Curve, from: RangePoint, to: RangePoint] | undefined => {
  const order = orderOf(curve, from.near, to.near)
  if (order === 1 || Math.abs(order) === MOST_ORDERS) return undefined
  const unit = num(Number(`1e${order - 1}`))
  const scaled: Expr = substitute(curve.expr, new Map([[curve.name, mul(unit, variable(curve.name))]]))
  const [start, end] = [from, to].map(({ at, near }) => ({
    at: typeof at === "number" ? at : div(at, unit),
    near: near / unit.value
  }))
  return [curve.of(mul(unit, scaled)), start, end]
}
