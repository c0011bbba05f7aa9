/**
 * The elementary functions on balls, by argument reduction: an identity brings the argument close to 0, a Taylor series
 * is summed there, and the identity is undone. Only the two summations need an error analysis; the rest is ball
 * arithmetic.
 */
import * as B from "./ball.ts"
import type { Ball } from "./ball.ts"
import * as Integer from "../integer/integer.ts"

/** The bits carried beyond those that are asked for, so that rounding on the way hardly widens a result. */
const GUARD_BITS = 24

/** By how many bits to reduce an argument. More reduction shortens the series, but takes more steps to undo. */
const reductionFor = (bits: number): number => Math.ceil(Math.sqrt(bits) / 2)

/** The sum of `t(k) / weight(k)`, where `t(0)` is 1 and `t(k)` is `t(k − 1) × z / divisor(k)`, for `|z| < 1/2`. */
const series = (z: Ball, bits: number, divisor: (k: number) => number, weight?: (k: number) => number): Ball => {
  if (B.order(z) > -1) return B.UNKNOWN
  const { middle, radius } = B.inUnits(z, -bits)
  const [size, places] = [Integer.magnitude(middle), BigInt(bits)]
  let term = 1n << places
  let sum = term
  let k = 0
  while (term > 0n) {
    term = ((term * size) >> places) / BigInt(divisor(++k))
    const part = weight === undefined ? term : term / BigInt(weight(k))
    sum += middle < 0n && k % 2 === 1 ? -part : part
  }
  // A term inherits half of the last one's error and adds 2 units, so it is off by 4 at most, or 5 with its weight. The
  // terms left out add up to 4 more. The sum changes at most 4 times as fast as z does.
  return B.make(sum, BigInt(5 * k + 5) + 5n * radius, -bits, bits)
}

/** `atan(x) / x` for `z = −x²`, and `atanh(x) / x` for `z = x²`. */
const arcSeries = (z: Ball, bits: number): Ball =>
  series(
    z,
    bits,
    () => 1,
    (k) => 2 * k + 1
  )

/** `atan(1/n)` for a `sign` of −1, and `atanh(1/n)` for 1, by binary splitting. */
const arcOfReciprocal = (n: bigint, sign: 1n | -1n, bits: number): Ball => {
  const ratio = sign * n * n
  /** The sum of `ratio^-(k − from + 1) / (2k + 1)` as `above / (odds × power)`. */
  const sum = (from: number, to: number): { numerator: bigint; odds: bigint; power: bigint } => {
    if (to - from === 1) return { numerator: 1n, odds: BigInt(2 * from + 1), power: ratio }
    const [a, b] = [sum(from, (from + to) >> 1), sum((from + to) >> 1, to)]
    return {
      numerator: a.numerator * b.odds * b.power + b.numerator * a.odds,
      odds: a.odds * b.odds,
      power: a.power * b.power
    }
  }
  const { numerator, odds, power } = sum(0, Math.ceil(bits / (Integer.bitLength(ratio) - 1)) + 1)
  // The division truncates by less than one unit, and the omitted terms add up to less than one more.
  return B.make(Integer.shift(numerator * sign * n, bits) / (odds * power), 2n, -bits, bits)
}

/** Memoizes a constant, with the precision rounded up to a power of two. */
const memoized = (compute: (bits: number) => Ball): ((bits: number) => Ball) => {
  const known: Array<Ball | undefined> = []
  return (bits) => {
    const level = 32 - Math.clz32(bits + GUARD_BITS)
    return B.rounded((known[level] ??= compute(2 ** level)), bits)
  }
}

/** π, by Machin's formula. */
export const pi: (bits: number) => Ball = /* @__PURE__ */ memoized((bits) =>
  B.sub(B.scale(arcOfReciprocal(5n, -1n, bits), 4), B.scale(arcOfReciprocal(239n, -1n, bits), 2), bits)
)

const ln2 = /* @__PURE__ */ memoized((bits) => B.scale(arcOfReciprocal(3n, 1n, bits), 1))

/** Splits `x` into an integer multiple of a constant and a remainder of at most about half that constant. */
const reduced = (x: Ball, constant: (bits: number) => Ball, bits: number): readonly [multiple: bigint, rest: Ball] => {
  if (B.order(x) < 0) return [0n, x]
  const working = bits + B.order(x)
  const step = constant(working)
  const quotient = B.div(x, step, working)
  const multiple = (Integer.shift(quotient.middle, quotient.exponent + 1) + 1n) >> 1n
  return [multiple, B.sub(x, B.mul(B.int(multiple), step, working), bits)]
}

/** For arguments from `2 ^ LARGEST_ORDER` up, the binary exponent of `exp(x)` is too large for a ball. */
const LARGEST_ORDER = 48

export const exp = (x: Ball, bits: number): Ball => {
  if (B.order(x) > LARGEST_ORDER) {
    const isVeryNegative = B.sign(B.add(x, B.int(1n << BigInt(LARGEST_ORDER - 1)), bits)) === -1
    return isVeryNegative ? B.make(1n, 1n, -(2 ** (LARGEST_ORDER - 1)), bits) : B.UNKNOWN
  }
  const halvings = 2 * reductionFor(bits)
  const working = bits + GUARD_BITS + halvings
  const [twos, rest] = reduced(x, ln2, working)
  let power = series(B.scale(rest, -halvings), working, (k) => k)
  for (let i = 0; i < halvings; i++) power = B.mul(power, power, working)
  return B.rounded(B.scale(power, Number(twos)), bits)
}

export const ln = (x: Ball, bits: number): Ball => {
  if (B.sign(x) !== 1) return B.UNKNOWN
  const working = bits + GUARD_BITS + reductionFor(bits)
  // Scale x to between 2/3 and 4/3. An x near 1 is left unscaled, so its small logarithm suffers no cancellation.
  const twos = Integer.bitLength(3n * x.middle) + x.exponent - 2
  let rest = B.scale(x, -twos)
  let roots = 0
  const target = reductionFor(bits) / 2 - 4
  for (; roots < target && B.order(B.sub(rest, B.ONE, working)) > -target; roots++) rest = B.sqrt(rest, working)
  const z = B.div(B.sub(rest, B.ONE, working), B.add(rest, B.ONE, working), working)
  const small = B.scale(B.mul(z, arcSeries(B.mul(z, z, working), working), working), roots + 1)
  return B.add(small, B.mul(B.int(BigInt(twos)), ln2(working), working), bits)
}

/** The sine of an angle within about ±1, by the formula for the triple angle. */
const smallSine = (x: Ball, bits: number): Ball => {
  const triplings = Math.ceil(reductionFor(bits) / 4)
  const working = bits + 2 * triplings
  const angle = B.div(x, B.int(3n ** BigInt(triplings)), working)
  const ratio = series(B.neg(B.mul(angle, angle, working)), working, (k) => 2 * k * (2 * k + 1))
  let sine = B.mul(angle, ratio, working)
  for (let i = 0; i < triplings; i++) {
    sine = B.mul(sine, B.sub(B.int(3n), B.scale(B.mul(sine, sine, working), 2), working), working)
  }
  return sine
}

/** `sin(x + quarters × π/2)` */
const shiftedSine = (x: Ball, quarters: bigint, bits: number): Ball => {
  // Reducing an angle takes as many more digits of π as it has before its point.
  if (B.order(x) > 2 * bits) return B.UNKNOWN
  const working = bits + GUARD_BITS
  const [turns, rest] = reduced(x, (precision) => B.scale(pi(precision), -1), working)
  const quadrant = (turns + quarters) & 3n
  const sine = smallSine(quadrant % 2n === 0n ? rest : B.scale(rest, -1), working)
  const value = quadrant % 2n === 0n ? sine : B.sub(B.ONE, B.scale(B.mul(sine, sine, working), 1), working)
  return B.rounded(quadrant < 2n ? value : B.neg(value), bits)
}

export const sin = (x: Ball, bits: number): Ball => shiftedSine(x, 0n, bits)

export const cos = (x: Ball, bits: number): Ball => shiftedSine(x, 1n, bits)

export const atan = (x: Ball, bits: number): Ball => {
  const working = bits + GUARD_BITS + reductionFor(bits)
  const target = Math.max(3, reductionFor(bits) / 2 - 2)
  let halvings = 0
  for (; halvings <= target + 1 && B.order(x) > -target; halvings++) {
    x = B.div(x, B.add(B.ONE, B.sqrt(B.add(B.ONE, B.mul(x, x, working), working), working), working), working)
  }
  return B.scale(B.mul(x, arcSeries(B.neg(B.mul(x, x, working)), working), bits), halvings)
}
