/**
 * The gamma function and its relatives in doubles, with a relative error below 1e-13. A recurrence shifts the argument
 * to where an asymptotic series is accurate. The value at a pole is NaN.
 */
import { BERNOULLI } from "./bernoulli.ts"
import { factorial } from "../float/double.ts"
import { preciseLogGamma, preciseZeta } from "./gamma-zeros.ts"

/** The highest order of `polygamma`. Rounding errors grow with the order, and would pass 1e-13. */
export const HIGHEST_ORDER = 100

/** Where Stirling's series is good enough. */
const ASYMPTOTIC_FROM = 10

const SQRT_TWO_PI = 2.5066282746310007
const EULER_GAMMA = 0.5772156649015329

const isPole = (x: number): boolean => x <= 0 && Math.floor(x) === x

/** Whether a sum has lost more than two bits of its larger terms. */
const hasCancelled = (sum: number, a: number, b: number): boolean =>
  4 * Math.abs(sum) < Math.max(Math.abs(a), Math.abs(b))

/** `ln Γ(x)` minus Stirling's approximation of it. */
const stirlingCorrection = (x: number): number =>
  BERNOULLI.reduceRight(
    (sum, [numerator, denominator], i) => sum / (x * x) + numerator / (denominator * (2 * i + 2) * (2 * i + 1)),
    0
  ) / x

/** `Γ(x)` */
export const gamma = (x: number): number => {
  if (isPole(x)) return NaN
  if (x > 172 || x < -200) return x > 0 ? Infinity : 0
  if (Number.isInteger(x)) return factorial(x - 1)
  const steps = Math.max(0, Math.ceil(ASYMPTOTIC_FROM - x))
  const z = x + steps
  // The power is applied in two halves, because it overflows before the result does.
  const half = z ** ((z - 0.5) / 2)
  let value = SQRT_TWO_PI * Math.exp(stirlingCorrection(z)) * (half * Math.exp(-z)) * half
  for (let k = steps - 1; k >= 0; k--) value /= x + k
  return value
}

/** `x^s ζ(s, x)` for `s` > 1 and `x` > 0, by the Euler–Maclaurin formula. The factor keeps it from underflowing. */
const scaledZeta = (s: number, x: number): number => {
  const steps = Math.max(0, Math.ceil(ASYMPTOTIC_FROM + s - x))
  const z = x + steps
  let [sum, term] = [z / (s - 1) + 0.5, s / (2 * z)]
  for (const [i, [numerator, denominator]] of BERNOULLI.entries()) {
    const k = 2 * i + 2
    sum += (term * numerator) / denominator
    term *= ((s + k - 1) * (s + k)) / ((k + 1) * (k + 2) * z * z)
  }
  sum *= (x / z) ** s
  for (let k = steps - 1; k >= 0; k--) sum += (x / (x + k)) ** s
  return sum
}

let taylor: ReadonlyArray<number> | undefined

/** `ln Γ(2 + t)` for `|t|` up to 1/2, by its Taylor series, which keeps every digit near the zero. */
const logGammaNearTwo = (t: number): number => {
  taylor ??= Array.from({ length: 28 }, (_, i) => scaledZeta(i + 2, 2) / (-2) ** (i + 2) / (i + 2))
  return t * (1 - EULER_GAMMA + t * taylor.reduceRight((sum, coefficient) => sum * t + coefficient, 0))
}

/** `ln |Γ(x)|` */
export const logGamma = (x: number): number => {
  if (isPole(x)) return NaN
  if (x === Infinity) return x
  if (x >= ASYMPTOTIC_FROM) return (x - 0.5) * (Math.log(x) - 1) + (Math.log(SQRT_TWO_PI) - 0.5 + stirlingCorrection(x))
  if (x > 2.5) return Math.log(gamma(x))
  if (x > 1.5) return logGammaNearTwo(x - 2)
  if (x > 0.5) return logGammaNearTwo(x - 1) - Math.log(x)
  if (x > -0.5) return logGammaNearTwo(x) - Math.log1p(x) - Math.log(Math.abs(x))
  // Euler's reflection formula.
  const [logOfProduct, mirrored] = [
    Math.log(Math.PI / Math.sin(Math.PI * Math.abs(x - Math.round(x)))),
    logGamma(1 - x)
  ]
  return hasCancelled(logOfProduct - mirrored, logOfProduct, mirrored) ? preciseLogGamma(x) : logOfProduct - mirrored
}

const digammaOfPositive = (x: number): number => {
  const steps = Math.max(0, Math.ceil(ASYMPTOTIC_FROM - x))
  const z = x + steps
  let sum = BERNOULLI.reduceRight(
    (rest, [numerator, denominator], i) => (rest + numerator / (denominator * (2 * i + 2))) / (z * z),
    0
  )
  for (let k = steps - 1; k >= 0; k--) sum += 1 / (x + k)
  return Math.log(z) - 0.5 / z - sum
}

/** `n! ζ(n + 1, x)` for a positive `x`, which is `polygamma` up to its sign. */
const unsignedPolygamma = (n: number, x: number): number => {
  if (n === 0) return -digammaOfPositive(x)
  if (x === Infinity) return 0
  const half = x ** (-n / 2)
  return factorial(n) * half * (scaledZeta(n + 1, x) / x) * half
}

/** The positive zero of `digamma`, as the sum of two doubles. */
const [ZERO_OF_DIGAMMA, REST_OF_ZERO] = [1.4616321449683622, 9.549995429965697e-17]

let taylorAtZero: ReadonlyArray<number> | undefined

/** `digamma` within 0.06 of its positive zero, by its Taylor series, which keeps every digit there. */
const digammaNearZero = (x: number): number => {
  taylorAtZero ??= Array.from({ length: 13 }, (_, i) => scaledZeta(i + 2, ZERO_OF_DIGAMMA) / ZERO_OF_DIGAMMA ** (i + 2))
  const t = x - ZERO_OF_DIGAMMA - REST_OF_ZERO
  return t * taylorAtZero.reduceRight((sum, coefficient) => coefficient - sum * t, 0)
}

/** The `n`th derivative of `digamma`. */
export const polygamma = (n: number, x: number): number => {
  if (isPole(x) || !Number.isInteger(n) || n < 0 || n > HIGHEST_ORDER) return NaN
  const sign = n % 2 === 0 ? -1 : 1
  if (x > 0)
    return n === 0 && Math.abs(x - ZERO_OF_DIGAMMA) < 0.06 ? digammaNearZero(x) : sign * unsignedPolygamma(n, x)
  // Split the series of ζ at 0. The terms with a negative base are the difference of two more such series.
  const [up, down] = [x - Math.floor(x), Math.ceil(x) - x]
  const beyond = unsignedPolygamma(n, 1 - x)
  if (up === down && sign < 0) return -beyond
  const [rightSum, leftSum] = [unsignedPolygamma(n, up), unsignedPolygamma(n, down)]
  const value = sign * rightSum + leftSum - beyond
  return hasCancelled(value, rightSum, leftSum) ? sign * factorial(n) * preciseZeta(n + 1, x) : value
}

/** `Γ'(x) / Γ(x)` */
export const digamma = (x: number): number => polygamma(0, x)

/**
 * Where `|Γ|` is least between the two poles around `x`, or above 0. The minimum is flat, so a double near it serves.
 * Below 0, Euler's reflection formula makes the zero of `digamma` a fixed point of `cot(πx) = ψ(1 − x) / π`, and each
 * step gains a digit.
 */
export const minimumOfGamma = (x: number): number => {
  if (x > 0) return ZERO_OF_DIGAMMA
  const pole = Math.floor(x)
  let zero = pole + 0.5
  for (let step = 0; step < 16; step++) zero = pole + Math.atan2(Math.PI, digammaOfPositive(1 - zero)) / Math.PI
  return zero
}
