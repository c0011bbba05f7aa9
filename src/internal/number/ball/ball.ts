/**
 * Ball arithmetic on big integers (Johansson, "Arb: Efficient Arbitrary-Precision Midpoint-Radius Interval Arithmetic",
 * 2017). A result contains the true value for every choice of operands from their balls. The precision `bits` affects
 * only how narrow it is. No bound depends on floating-point arithmetic.
 */
import { type Fraction, nearestDouble } from "../rational/fraction.ts"
import * as Integer from "../integer/integer.ts"

/** The numbers from `(middle − radius) × 2^exponent` to `(middle + radius) × 2^exponent`. */
export interface Ball {
  readonly middle: bigint
  readonly radius: bigint
  readonly exponent: number
}

/** The ball for a value that is unknown and may be undefined. Arithmetic with it gives `UNKNOWN` again. */
export const UNKNOWN: Ball = { middle: 0n, radius: 1n, exponent: Infinity }

/** Sums of exponents below this are exact in a double. */
const LARGEST_EXPONENT = 2 ** 50

/** An integer, exactly. */
export const int = (n: bigint): Ball => ({ middle: n, radius: 0n, exponent: 0 })

export const ZERO: Ball = /* @__PURE__ */ int(0n)
export const ONE: Ball = /* @__PURE__ */ int(1n)

/** Whether a ball is exactly 0. */
export const isZero = (a: Ball): boolean => a.middle === 0n && a.radius === 0n

/** An `n` such that every number in the ball is smaller than `2^n` in magnitude. */
export const order = (a: Ball): number =>
  isZero(a) ? -Infinity : Integer.bitLength(Integer.magnitude(a.middle) + a.radius) + a.exponent

/** About how many bits of a ball are accurate: significant bits or bits after the point, whichever is more. */
export const accuracyOf = ({ exponent, middle, radius }: Ball): number =>
  radius === 0n
    ? Infinity
    : Math.max(Integer.bitLength(Integer.magnitude(middle)), -exponent) - Integer.bitLength(radius)

/** The sign of the numbers in the ball, or `undefined` if their signs differ. */
export const sign = (a: Ball): number | undefined =>
  a.radius === 0n || Integer.magnitude(a.middle) > a.radius ? Integer.sign(a.middle) : undefined

/** Rewrites a ball with the given exponent. If that drops bits, the radius grows to cover them. */
export const inUnits = (a: Ball, exponent: number): Ball => {
  const places = BigInt(a.exponent - exponent)
  if (places >= 0n) return { middle: a.middle << places, radius: a.radius << places, exponent }
  const middle = a.middle << places
  const isExact = a.radius === 0n && places > -1_000_000n && middle << -places === a.middle
  // Truncating the middle and the radius loses less than one unit each.
  return { middle, radius: isExact ? 0n : (a.radius << places) + 2n, exponent }
}

/** Builds a ball from its fields, and rounds it outward to at most about `bits` bits. */
export const make = (middle: bigint, radius: bigint, exponent: number, bits: number): Ball => {
  if (!(Math.abs(exponent) < LARGEST_EXPONENT)) return UNKNOWN
  const excess = Integer.bitLength(radius === 0n ? middle : Integer.magnitude(middle) + radius) - bits
  return excess > 0 ? inUnits({ middle, radius, exponent }, exponent + excess) : { middle, radius, exponent }
}

/** Rounds a ball outward to a lower precision. */
export const rounded = (a: Ball, bits: number): Ball => make(a.middle, a.radius, a.exponent, bits)

/** `a × 2^places` */
export const scale = (a: Ball, places: number): Ball => make(a.middle, a.radius, a.exponent + places, Infinity)

export const neg = (a: Ball): Ball => (a === UNKNOWN ? a : { ...a, middle: -a.middle })

export const abs = (a: Ball): Ball => (a.middle < 0n ? neg(a) : a)

export const add = (a: Ball, b: Ball, bits: number): Ball => {
  if (a === UNKNOWN || b === UNKNOWN) return UNKNOWN
  if (isZero(a) || isZero(b)) return rounded(isZero(a) ? b : a, bits)
  const finest = Math.min(a.exponent, b.exponent)
  const isNear = Math.abs(a.exponent - b.exponent) < bits
  const exponent = isNear ? finest : Math.max(finest, Math.max(order(a), order(b)) - 2 * bits)
  const [x, y] = [inUnits(a, exponent), inUnits(b, exponent)]
  return make(x.middle + y.middle, x.radius + y.radius, exponent, bits)
}

export const sub = (a: Ball, b: Ball, bits: number): Ball => add(a, neg(b), bits)

export const mul = (a: Ball, b: Ball, bits: number): Ball => {
  const radius = Integer.magnitude(a.middle) * b.radius + (Integer.magnitude(b.middle) + b.radius) * a.radius
  return make(a.middle * b.middle, radius, a.exponent + b.exponent, bits)
}

export const div = (a: Ball, b: Ball, bits: number): Ball => {
  const minDivisor = Integer.magnitude(b.middle) - b.radius
  if (a === UNKNOWN || minDivisor <= 0n) return UNKNOWN
  const places = Math.max(0, bits + Integer.bitLength(b.middle) - Integer.bitLength(a.middle))
  const numerator = Integer.shift(a.middle, places)
  const middle = numerator / b.middle
  const isExact = a.radius === 0n && b.radius === 0n && middle * b.middle === numerator
  // The error of a quotient is at most (Δa + |a / b| Δb) / (|b| − Δb). Each of the two integer divisions here truncates
  // by less than 1.
  const error = (Integer.shift(a.radius, places) + (Integer.magnitude(middle) + 1n) * b.radius) / minDivisor
  return make(middle, isExact ? 0n : error + 2n, a.exponent - b.exponent - places, bits)
}

/** `a ^ n`, by repeated squaring. */
export const pow = (a: Ball, n: bigint, bits: number): Ball => {
  if (a === UNKNOWN) return a
  const digits = Integer.magnitude(n).toString(2)
  const working = bits + digits.length
  let power = ONE
  for (const digit of digits) {
    power = mul(power, power, working)
    if (digit === "1") power = mul(power, a, working)
  }
  return n < 0n ? div(ONE, power, bits) : rounded(power, bits)
}

export const sqrt = (a: Ball, bits: number): Ball => {
  if (sign(a) !== 1) return isZero(a) ? a : UNKNOWN
  const wanted = a.exponent - Math.max(0, 2 * bits - Integer.bitLength(a.middle))
  const { exponent, middle, radius } = inUnits(a, 2 * Math.floor(wanted / 2))
  const root = Integer.root(middle, 2)
  // |√(m + d) − √m| is |d| / (√(m + d) + √m), and √(m + d) is at least √m (1 − |d| / m).
  const error = (radius * middle) / (root * (2n * middle - radius))
  return make(root, radius === 0n && root * root === middle ? 0n : error + 2n, exponent / 2, bits)
}

/** The floor of the numbers in the ball, if it is the same for all of them and has at most `bits` bits. */
export const floor = (a: Ball, bits: number): bigint | undefined => {
  if (isZero(a)) return 0n
  if (order(a) > bits) return undefined
  const low = Integer.shift(a.middle - a.radius, a.exponent)
  return low === Integer.shift(a.middle + a.radius, a.exponent) ? low : undefined
}

/** A ball that contains both. */
export const hull = (a: Ball, b: Ball, bits: number): Ball => {
  const gap = sub(b, a, bits)
  return add(a, make(gap.middle, Integer.magnitude(gap.middle) + 2n * gap.radius, gap.exponent - 1, bits), bits)
}

/** An endpoint, as a ball of radius 0: the lower one if `side` is −1, and the upper one if it is 1. */
export const end = (a: Ball, side: bigint): Ball => ({
  middle: a.middle + side * a.radius,
  radius: 0n,
  exponent: a.exponent
})

/** The midpoint as an exact fraction. Its length grows with the magnitude of the exponent. */
export const middleOf = ({ exponent, middle }: Ball): Fraction => {
  if (exponent >= 0 || middle === 0n) return { numerator: Integer.shift(middle, exponent), denominator: 1n }
  // `n & -n` is the lowest bit of n that is set.
  const twos = Math.min(-exponent, Integer.bitLength(middle & -middle) - 1)
  return { numerator: Integer.shift(middle, -twos), denominator: Integer.shift(1n, -exponent - twos) }
}

/** A ball around a fraction. */
export const fromFraction = ({ denominator, numerator }: Fraction, bits: number): Ball =>
  denominator === 1n
    ? make(numerator, 0n, 0, bits)
    : div(make(numerator, 0n, 0, bits + 8), make(denominator, 0n, 0, bits + 8), bits)

/** A double, exactly. */
export const fromDouble = (x: number): Ball => {
  if (!Number.isFinite(x)) return UNKNOWN
  let exponent = 0
  for (; !Number.isInteger(x); exponent -= 16) x *= 2 ** 16
  return { middle: BigInt(x), radius: 0n, exponent }
}

/** The exact value of a finite double. */
export const fractionOfDouble = (x: number): Fraction => middleOf(fromDouble(x))

/** The double nearest to the midpoint, or NaN. It is an approximation, not a bound. */
export const toNumber = (a: Ball): number => (a === UNKNOWN ? NaN : nearestDouble(a.middle, 1n, a.exponent))
