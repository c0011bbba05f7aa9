/**
 * The greatest common divisor, by Lehmer's method (Lehmer, "Euclid's Algorithm for Large Numbers", 1938). The first
 * quotients of Euclid's algorithm depend only on the leading digits, so they are computed from those and applied to the
 * long numbers all at once. Doing this recursively gives the half-GCD algorithm of Knuth and Schönhage.
 *
 * Each step is a matrix of determinant ±1, which preserves the GCD whatever its quotients are. So a wrong quotient
 * costs time, but cannot change the answer.
 */
import { bitLength, magnitude, shift } from "./integer.ts"

/** A 2 × 2 matrix, which maps `(a, b)` to `(p a + q b, r a + s b)`. */
type Matrix = readonly [p: bigint, q: bigint, r: bigint, s: bigint]

/** The bits that a double holds exactly. */
const EXACT_BITS = 53
const LARGEST_EXACT = 9_007_199_254_740_991n

/** Up to this many bits, it is quicker to take the leading digits one double at a time. */
const LEHMER_BITS = 800

/** Euclid's steps on two doubles, until about half of their bits are gone. */
const stepsOnDoubles = (a: number, b: number): Matrix => {
  let [p, q, r, s] = [1, 0, 0, 1]
  while (b > Math.abs(s) * 4) {
    const quotient = Math.floor(a / b)
    const rest = a - quotient * b
    const nextR = p - quotient * r
    const nextS = q - quotient * s
    if (rest < Math.abs(nextS) * 2) break
    a = b
    b = rest
    p = r
    q = s
    r = nextR
    s = nextS
  }
  return [BigInt(p), BigInt(q), BigInt(r), BigInt(s)]
}

/** The steps of Euclid's algorithm that follow from the leading `bits` of `a ≥ b`. */
const leadingSteps = (a: bigint, b: bigint, bits: number): Matrix => {
  const dropped = Math.max(0, bitLength(a) - (bits <= LEHMER_BITS ? Math.min(bits, EXACT_BITS) : bits))
  const [x, y] = [shift(a, -dropped), shift(b, -dropped)]
  return bits <= LEHMER_BITS ? stepsOnDoubles(Number(x), Number(y)) : halfGcd(x, y)
}

/** Makes `a ≥ b > 0` smaller: by the steps of their leading bits if those help, or else by one division. */
const advance = (a: bigint, b: bigint, bits: number): readonly [a: bigint, b: bigint, steps: Matrix] => {
  let [p, q, r, s] = leadingSteps(a, b, bits)
  let [x, y] = [p * a + q * b, r * a + s * b]
  if (x < 0n) [x, p, q] = [-x, -p, -q]
  if (y < 0n) [y, r, s] = [-y, -r, -s]
  if (x < a && y < a) return x >= y ? [x, y, [p, q, r, s]] : [y, x, [r, s, p, q]]
  const quotient = a / b
  return [b, a - quotient * b, [0n, 1n, 1n, -quotient]]
}

/** The steps that take `a ≥ b` to about half their length. */
const halfGcd = (a: bigint, b: bigint): Matrix => {
  const half = (bitLength(a) >> 1) + 2
  let [p, q, r, s] = [1n, 0n, 0n, 1n]
  while (bitLength(b) > half + EXACT_BITS / 2) {
    const [x, y, [t, u, v, w]] = advance(a, b, Math.min(half, 2 * (bitLength(a) - half)))
    ;[a, b, p, q, r, s] = [x, y, t * p + u * r, t * q + u * s, v * p + w * r, v * q + w * s]
  }
  return [p, q, r, s]
}

/** The greatest common divisor. It is never negative, and 0 only for two zeros. */
export const gcd = (first: bigint, second: bigint): bigint => {
  if (first === 1n || second === 1n) return 1n
  let a = magnitude(first)
  let b = magnitude(second)
  if (a < b) [a, b] = [b, a]
  while (b > LARGEST_EXACT) {
    const bits = bitLength(a)
    ;[a, b] = advance(a, b, bits > 4 * LEHMER_BITS ? bits >> 1 : EXACT_BITS)
  }
  if (b <= 1n) return b === 0n ? a : b
  let x = Number(b)
  let y = Number(a % b)
  while (y !== 0) {
    const rest = x % y
    x = y
    y = rest
  }
  return BigInt(x)
}

/** The least common multiple of two positive integers. */
export const lcm = (a: bigint, b: bigint): bigint => (a === b ? a : (a / gcd(a, b)) * b)
