/** Annuities in doubles. `1 + rate` would lose the digits of a small rate, so they go by `log1p` and `expm1`. */
import { divide, power } from "../float/double.ts"

const growth = (rate: number, periods: number): number =>
  Math.abs(rate) < 0.5 ? Math.exp(periods * Math.log1p(rate)) : power(1 + rate, periods)

const timing = (rate: number, type: number): number => (type === 0 ? 1 : 1 + rate)

/** The future value of a payment of 1 at the end of each period. */
const accrued = (rate: number, periods: number): number => {
  if (rate <= -1) return (growth(rate, periods) - 1) / rate
  const exponent = periods * Math.log1p(rate)
  if (Math.abs(exponent) > 1) return (growth(rate, periods) - 1) / rate
  // Each quotient is near 1, and stays so where its parts underflow.
  return periods * (exponent === 0 ? 1 : Math.expm1(exponent) / exponent) * (rate === 0 ? 1 : Math.log1p(rate) / rate)
}

/** The amount that settles the balance after the last period. */
export const futureValue = (rate: number, periods: number, payment: number, present = 0, type = 0): number => {
  const [grown, paid] = [growth(rate, periods), payment * timing(rate, type)]
  if (Math.abs(grown) !== Infinity) return -(present * grown + paid * accrued(rate, periods))
  // The growth factor has overflowed. It multiplies only the part of the balance whose interest is not paid off.
  const growing = present + paid / rate
  return growing === 0 ? -present : -growing * grown
}

/** The payment in each period that settles the balance. */
export const payment = (rate: number, periods: number, present: number, future = 0, type = 0): number => {
  // If the balance grows, compute backward in time, where it shrinks and cannot overflow.
  const [count, first, last, sign] =
    Math.abs(growth(rate, periods)) > 1 ? [-periods, future, present, 1] : [periods, present, future, -1]
  return sign * divide(first * growth(rate, count) + last, accrued(rate, count) * timing(rate, type))
}
