/** The error function and the normal distribution in doubles, with a relative error below 1e-13 even in the tails. */
import { fractionOfDouble } from "../ball/ball.ts"
import * as Q from "../rational/fraction.ts"

const SQRT_PI = 1.772453850905516

/** `exp(−scale x²)`, for a power of two as the scale. The square of the leading bits is exact, and the rest is small. */
const gaussian = (x: number, scale: number): number => {
  if (Math.abs(x) > 40) return 0
  const leading = Math.fround(x)
  return Math.exp(-scale * leading * leading) * Math.exp(-scale * (x - leading) * (x + leading))
}

/** `exp(x²) erfc(x)` from 1 up, by Laplace's continued fraction. */
const scaledTail = (x: number): number => {
  let fraction = x
  for (let k = Math.ceil(12 + 240 / (x * x)); k > 0; k--) fraction = x + k / 2 / fraction
  return 1 / (SQRT_PI * fraction)
}

/** `erf(x)` */
export const erf = (x: number): number => {
  if (Math.abs(x) >= 1) return Math.sign(x) * (1 - erfc(Math.abs(x)))
  // A series whose terms have one sign.
  let sum = 1
  for (let k = 20; k > 0; k--) sum = 1 + (sum * 2 * x * x) / (2 * k + 1)
  return x * ((2 / SQRT_PI) * Math.exp(-x * x) * sum)
}

/** `1 − erf(x)` */
export const erfc = (x: number): number => (x >= 1 ? gaussian(x, 1) * scaledTail(x) : 1 - erf(x))

/** The cumulative distribution function of a normal distribution. */
export const normalCdf = (x: number, mean = 0, deviation = 1): number => {
  if (!(deviation > 0)) return NaN
  const z = Number.isFinite(x - mean) ? (x - mean) / deviation : x / deviation - mean / deviation
  if (!(z < -2)) return erfc(-z * Math.SQRT1_2) / 2
  const tail = (gaussian(z, 0.5) * scaledTail(-z * Math.SQRT1_2)) / 2
  if (z > -8 || tail === 0 || (mean === 0 && deviation === 1)) return tail
  // The tail magnifies the rounding of z by z².
  const exactly = Q.div(Q.sub(fractionOfDouble(x), fractionOfDouble(mean)), fractionOfDouble(deviation))
  return tail * (1 - z * Q.toNumber(Q.sub(exactly, fractionOfDouble(z))))
}
