/**
 * The gamma and error functions on enclosures. The error of each truncated series is bounded by its first omitted term.
 * In the formulas, `r` is the arithmetic at the working precision.
 */
import * as B from "../ball/ball.ts"
import * as Cost from "../cost.ts"
import { type Enclosure, Enclosures, isExact, sign, toNumber, UNKNOWN } from "../ball/enclosure.ts"
import * as Q from "../rational/fraction.ts"

const int = (n: number): Enclosure => Q.int(BigInt(n))

/** The same arithmetic with more bits, and without exact fractions. */
const withGuardBits = ({ bits, meter }: Enclosures, extra: number): Enclosures =>
  new Enclosures(bits + 32 + Math.ceil(extra), 0, meter)

/** The tangent numbers 1, 2, 16, 272, …, by the recurrence of Knuth and Buckholtz. */
const tangentNumbers = (count: number): Array<bigint> => {
  const numbers = [1n]
  for (let k = 1; k < count; k++) numbers.push(BigInt(k) * numbers[k - 1])
  for (let k = 1; k < count; k++) {
    for (let j = k; j < count; j++) numbers[j] = BigInt(j - k) * numbers[j - 1] + BigInt(j - k + 2) * numbers[j]
  }
  return numbers
}

let tangents: ReadonlyArray<bigint> = []

/** The Bernoulli number `B(2k)`, for `k` from 1 up. */
const bernoulli = (r: Enclosures, k: number): Enclosure => {
  // The table is cached, but every call is charged, so that reaching a limit does not depend on earlier calls.
  r.meter.spend(k * (1 + Cost.ofSum(k)))
  if (k > tangents.length) tangents = tangentNumbers(Math.ceil(1.5 * k) + 30)
  const power = 4n ** BigInt(k)
  return r.div(Q.int(BigInt(k % 2 === 1 ? 2 * k : -2 * k) * tangents[k - 1]), Q.int(power * (power - 1n)))
}

/**
 * Sums `first` and `term(1)`, `term(2)`, … until a term with an index of at least `from` is negligible. The caller
 * guarantees that the omitted tail is at most twice the size of that term.
 */
export const series = (r: Enclosures, first: Enclosure, term: (k: number) => Enclosure, from = 1): Enclosure => {
  let sum = first
  for (let k = 1, last = Infinity; ; k++) {
    const next = r.ball(term(k))
    const order = B.order(next)
    if (order === Infinity || sum === UNKNOWN) return UNKNOWN
    // The terms of an asymptotic series grow again in the end.
    if (k >= from && (order < B.order(r.ball(sum)) - r.bits || order > last || order === -Infinity)) {
      return r.add(sum, B.scale(B.hull(next, B.neg(next), r.bits), 1))
    }
    ;[sum, last] = [r.add(sum, next), k >= from ? order : Infinity]
  }
}

/** How many steps of 1 take `x` to where Stirling's series converges quickly. */
const stepsFor = (r: Enclosures, x: Enclosure, order = 0): number =>
  Math.max(0, Math.ceil(r.bits / 2 + order - toNumber(x)))

/** `ln Γ(x)` for a positive `x`, by Stirling's series. */
const lnGamma = (r: Enclosures, x: Enclosure): Enclosure => {
  if (sign(x) !== 1) return UNKNOWN
  const steps = stepsFor(r, x)
  let rising = int(1)
  for (let i = 0; i < steps; i++) rising = r.mul(rising, r.add(x, int(i)))
  const z = r.add(x, int(steps))
  const leading = r.add(r.sub(r.mul(r.sub(z, Q.HALF), r.ln(z)), z), r.mul(r.ln(r.mul(int(2), r.pi())), Q.HALF))
  const step = r.pow(z, int(-2))
  let power = z
  const term = (k: number): Enclosure =>
    r.div(r.mul(bernoulli(r, k), (power = r.mul(power, step))), int(2 * k * (2 * k - 1)))
  return r.sub(series(r, leading, term), r.ln(rising))
}

/** `π / sin(πx)`, which is `Γ(x) Γ(1 − x)`. */
const reflection = (r: Enclosures, x: Enclosure): Enclosure => r.div(r.pi(), r.sin(r.mul(r.pi(), x)))

/** `ln |Γ(x)|` */
export const lgamma = (reals: Enclosures, x: Enclosure): Enclosure => {
  const r = withGuardBits(reals, 0)
  return sign(x) === -1 ? r.sub(r.ln(r.abs(reflection(r, x))), lnGamma(r, r.sub(int(1), x))) : lnGamma(r, x)
}

/** `Γ(x)` */
export const gamma = (reals: Enclosures, x: Enclosure): Enclosure => {
  const r = withGuardBits(reals, 32)
  return sign(x) === -1 ? r.div(reflection(r, x), r.exp(lnGamma(r, r.sub(int(1), x)))) : r.exp(lnGamma(r, x))
}

/** The derivative of `ln Γ` of the order `n + 1`, by the derivative of Stirling's series. */
export const polygamma = (reals: Enclosures, order: Enclosure, x: Enclosure): Enclosure => {
  if (!isExact(order) || !Q.isInteger(order) || Q.isNegative(order) || order.numerator > 100_000n) return UNKNOWN
  const [r, n] = [withGuardBits(reals, 0), Number(order.numerator)]
  if (isExact(x) && Q.isInteger(x) && Q.sign(x) <= 0) return UNKNOWN
  const steps = stepsFor(r, x, n)
  r.meter.spend(steps)
  let sum: Enclosure = Q.ZERO
  for (let i = 0; i < steps; i++) sum = r.add(sum, r.pow(r.add(x, int(i)), int(-n - 1)))
  const z = r.add(x, int(steps))
  // Everything is divided by n!. The factor is (2k + n − 1)! / (n! (2k)! z^(2k + n)), here at k = 1.
  const step = r.pow(z, int(-2))
  let factor = r.mul(r.mul(int(n + 1), Q.HALF), r.pow(z, int(-n - 2)))
  const term = (k: number): Enclosure => {
    if (k > 1)
      factor = r.mul(r.mul(factor, step), r.div(int((2 * k + n - 1) * (2 * k + n - 2)), int(2 * k * (2 * k - 1))))
    return r.mul(bernoulli(r, k), factor)
  }
  const leading = n === 0 ? r.neg(r.ln(z)) : r.div(r.pow(z, int(-n)), int(n))
  const size = r.add(sum, series(r, r.add(leading, r.mul(r.pow(z, int(-n - 1)), Q.HALF)), term))
  return r.mul(r.factorial(order), n % 2 === 0 ? r.neg(size) : size)
}

/** `exp(−x²) / √π` */
const gaussian = (r: Enclosures, x: Enclosure): Enclosure => r.div(r.exp(r.neg(r.mul(x, x))), r.pow(r.pi(), Q.HALF))

/** Whether `x` is so far from 0 that the continued fraction is short, while `1 − erf(x)` would lose many bits. */
const isInTail = (r: Enclosures, x: Enclosure): boolean => toNumber(x) ** 2 > (r.bits + 40) / 12

/** About how many levels of the continued fraction give all the bits. Each level shrinks the error of those below it. */
const depthFor = (bits: number, x: number): number => {
  let depth = 0
  for (let gained = 0; gained < bits; gained += Math.log2((x + Math.sqrt(x * x + 2 * depth)) ** 2 / (2 * depth)))
    depth++
  return depth
}

/**
 * `erfc(x)` for a positive `x`, by Laplace's continued fraction `x + (1/2) / (x + (2/2) / (x + …))`. Its terms are
 * positive, so its value lies between any two successive convergents.
 */
const erfcInTail = (r: Enclosures, x: Enclosure): Enclosure => {
  const convergent = (depth: number): B.Ball => {
    let fraction = x
    for (let k = depth; k > 0; k--) fraction = r.add(x, r.div(B.scale(B.int(BigInt(k)), -1), fraction))
    return r.ball(fraction)
  }
  const depth = depthFor(r.bits, toNumber(x))
  return r.div(gaussian(r, x), B.hull(convergent(depth), convergent(depth + 1), r.bits))
}

/** `erf(x)`, by a series whose terms have one sign. From `k = 2x²` on, each is less than half of the last. */
const erfBySeries = (r: Enclosures, x: Enclosure): Enclosure => {
  const step = r.mul(int(2), r.mul(x, x))
  const halving = 2 ** Math.max(0, B.order(r.ball(step)))
  if (halving > 8 * r.bits) return UNKNOWN
  let term = x
  const sum = series(r, x, (k) => (term = r.div(r.mul(term, step), int(2 * k + 1))), halving)
  return r.mul(r.mul(int(2), gaussian(r, x)), sum)
}

/** `1 − erf(x)` */
export const erfc = (reals: Enclosures, x: Enclosure): Enclosure => {
  if (isInTail(reals, x)) {
    const r = withGuardBits(reals, 0)
    return sign(x) === -1 ? r.sub(int(2), erfcInTail(r, r.ball(r.neg(x)))) : erfcInTail(r, r.ball(x))
  }
  // The subtraction cancels as many bits as the result is small.
  const r = withGuardBits(reals, 1.5 * Math.max(0, toNumber(x)) ** 2)
  return r.sub(int(1), erfBySeries(r, x))
}

/** The error function. */
export const erf = (reals: Enclosures, x: Enclosure): Enclosure =>
  isInTail(reals, x) ? reals.sub(int(1), erfc(reals, x)) : erfBySeries(withGuardBits(reals, 0), x)
