/**
 * Log-gamma and polygamma near their zeros, where cancellation leaves no correct digit in doubles. The series of
 * `gamma.ts` are summed in fixed point, to about 1e-36. Arguments are not near 0, so they convert exactly.
 */
import { BERNOULLI } from "./bernoulli.ts"
import { bitLength, magnitude, shift } from "../integer/integer.ts"

const BITS = 192
const ONE = 0x1_0000_0000_0000_0000_0000_0000_0000_0000_0000_0000_0000_0000n

/** 2^-128. The terms of ζ after one so small come to a few times as much at most. */
const NEGLIGIBLE = 0x1_0000_0000_0000_0000n

/** Where the asymptotic series are good enough. */
const ASYMPTOTIC_FROM = 40n

const fixed = (x: number): bigint => BigInt(Math.round(x * 2 ** BITS))
const toDouble = (a: bigint): number => Number(a) / 2 ** BITS
const mul = (a: bigint, b: bigint): bigint => shift(a * b, -BITS)
const div = (a: bigint, b: bigint): bigint => shift(a, BITS) / b

const pow = (a: bigint, n: number): bigint =>
  n <= 1 ? (n === 1 ? a : ONE) : n % 2 === 1 ? mul(a, pow(a, n - 1)) : pow(mul(a, a), n / 2)

/** The logarithm of a number from 1 to 2, by the series of atanh. */
const lnNearOne = (a: bigint): bigint => {
  const ratio = div(a - ONE, a + ONE)
  const square = mul(ratio, ratio)
  let sum = 0n
  for (let [term, k] = [ratio, 1n]; term > 0n; term = mul(term, square), k += 2n) sum += term / k
  return 2n * sum
}

let ln2: bigint | undefined

const ln = (a: bigint): bigint => {
  const exponent = bitLength(a) - BITS - 1
  return lnNearOne(shift(a, -exponent)) + BigInt(exponent) * (ln2 ??= lnNearOne(2n * ONE))
}

/** `ln |Γ(x)|`, without the constant term of Stirling's series. */
const stirling = (x: bigint): bigint => {
  let [z, product] = [x, ONE]
  for (; z < ASYMPTOTIC_FROM * ONE; z += ONE) product = mul(product, z)
  let sum = mul(z - ONE / 2n, ln(z)) - z - ln(magnitude(product))
  for (const [i, [numerator, denominator]] of BERNOULLI.entries()) {
    sum += div(BigInt(numerator) * ONE, BigInt(denominator * (2 * i + 2) * (2 * i + 1)) * pow(z, 2 * i + 1))
  }
  return sum
}

/** Hurwitz's `ζ(s, x)` for a positive `x`, with `−ψ(x)` for `s` = 1. */
const zeta = (s: number, x: bigint): bigint => {
  let [z, sum] = [x, 0n]
  for (; z < ASYMPTOTIC_FROM * ONE; z += ONE) {
    const term = pow(div(ONE, z), s)
    if (term < NEGLIGIBLE) return sum
    sum += term
  }
  const step = div(ONE, z)
  sum += (s === 1 ? -ln(z) : pow(step, s - 1) / BigInt(s - 1)) + pow(step, s) / 2n
  let term = (pow(step, s + 1) * BigInt(s)) / 2n
  for (const [i, [numerator, denominator]] of BERNOULLI.entries()) {
    const k = 2 * i + 2
    sum += (term * BigInt(numerator)) / BigInt(denominator)
    term = (mul(term, mul(step, step)) * BigInt((s + k - 1) * (s + k))) / BigInt((k + 1) * (k + 2))
  }
  return sum
}

/** `ln |Γ(x)|`. It takes a step for each unit that `x` is below 40. */
export const preciseLogGamma = (x: number): number => toDouble(stirling(fixed(x)) - stirling(ONE))

/** `ζ(s, x)` for a negative `x`, with `−ψ(x)` for `s` = 1. */
export const preciseZeta = (s: number, x: number): number => {
  const part = fixed(x) - fixed(Math.floor(x))
  const negativeTerms = zeta(s, ONE - part) - zeta(s, ONE - fixed(x))
  return toDouble(zeta(s, part) + (s % 2 === 0 ? negativeTerms : -negativeTerms))
}
