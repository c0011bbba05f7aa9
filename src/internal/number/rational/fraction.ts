/** Exact fractions. `effect/Rational` is not used, because it is marked unstable and has only Euclid's slow GCD. */
import { gcd, lcm } from "../integer/gcd.ts"
import * as Integer from "../integer/integer.ts"

/** A fraction in lowest terms, with a positive denominator. */
export interface Fraction {
  readonly numerator: bigint
  readonly denominator: bigint
}

const lowest = (numerator: bigint, denominator: bigint): Fraction => ({ numerator, denominator })

/** An integer. */
export const int = (n: bigint): Fraction => lowest(n, 1n)

/** `numerator / denominator`, where the denominator is not 0. */
export const make = (numerator: bigint, denominator: bigint): Fraction => {
  if (denominator === 1n) return int(numerator)
  const common = denominator < 0n ? -gcd(numerator, denominator) : gcd(numerator, denominator)
  return common === 1n ? lowest(numerator, denominator) : lowest(numerator / common, denominator / common)
}

/** `digits × 10^-scale` */
export const decimal = (digits: bigint, scale: number): Fraction =>
  scale === 0 ? int(digits) : scale < 0 ? int(digits * Integer.tenTo(-scale)) : make(digits, Integer.tenTo(scale))

// These are frozen because users can receive them, from the `exact` of a standard function.
export const ZERO: Fraction = /* @__PURE__ */ Object.freeze(/* @__PURE__ */ int(0n))
export const ONE: Fraction = /* @__PURE__ */ Object.freeze(/* @__PURE__ */ int(1n))
export const TWO: Fraction = /* @__PURE__ */ Object.freeze(/* @__PURE__ */ int(2n))
export const MINUS_ONE: Fraction = /* @__PURE__ */ Object.freeze(/* @__PURE__ */ int(-1n))
export const HALF: Fraction = /* @__PURE__ */ Object.freeze(/* @__PURE__ */ lowest(1n, 2n))

export const isInteger = (a: Fraction): boolean => a.denominator === 1n
export const isZero = (a: Fraction): boolean => a.numerator === 0n
export const isOne = (a: Fraction): boolean => a.numerator === 1n && a.denominator === 1n
export const isUnit = (a: Fraction): boolean => a.denominator === 1n && (a.numerator === 1n || a.numerator === -1n)
export const isEven = (a: Fraction): boolean => isInteger(a) && (a.numerator & 1n) === 0n
export const isOdd = (a: Fraction): boolean => isInteger(a) && (a.numerator & 1n) === 1n
export const isNegative = (a: Fraction): boolean => a.numerator < 0n
export const sign = (a: Fraction): number => Integer.sign(a.numerator)

export const equals = (a: Fraction, b: Fraction): boolean =>
  a.numerator === b.numerator && a.denominator === b.denominator

/** The sign of `a − b`. */
export const compare = (a: Fraction, b: Fraction): number =>
  Integer.sign(a.numerator * b.denominator - b.numerator * a.denominator)

export const neg = (a: Fraction): Fraction => lowest(-a.numerator, a.denominator)
export const abs = (a: Fraction): Fraction => (isNegative(a) ? neg(a) : a)

/** Only a factor that the denominators have in common can cancel (Henrici), so no GCD of the long results is needed. */
export const add = (a: Fraction, b: Fraction): Fraction => {
  if (isInteger(a) && isInteger(b)) return int(a.numerator + b.numerator)
  const common = gcd(a.denominator, b.denominator)
  const rest = a.denominator / common
  const numerator = a.numerator * (b.denominator / common) + b.numerator * rest
  const cancelled = gcd(numerator, common)
  return lowest(numerator / cancelled, rest * (b.denominator / cancelled))
}

export const sub = (a: Fraction, b: Fraction): Fraction => add(a, neg(b))

export const mul = (a: Fraction, b: Fraction): Fraction => {
  if (a === ONE || b === ONE) return a === ONE ? b : a
  if (isInteger(a) && isInteger(b)) return int(a.numerator * b.numerator)
  const first = gcd(a.numerator, b.denominator)
  const second = gcd(b.numerator, a.denominator)
  return lowest((a.numerator / first) * (b.numerator / second), (a.denominator / second) * (b.denominator / first))
}

/** `1 / a`, where `a` is not 0. */
export const reciprocal = (a: Fraction): Fraction =>
  isNegative(a) ? lowest(-a.denominator, -a.numerator) : lowest(a.denominator, a.numerator)

/** `a / b`, where `b` is not 0. */
export const div = (a: Fraction, b: Fraction): Fraction => mul(a, reciprocal(b))

export const floor = ({ denominator, numerator }: Fraction): bigint =>
  numerator / denominator - (numerator % denominator < 0n ? 1n : 0n)

/** The GCD of two fractions: the largest positive fraction of which both are integer multiples. */
export const rationalGcd = (a: Fraction, b: Fraction): Fraction =>
  lowest(gcd(a.numerator, b.numerator), lcm(a.denominator, b.denominator))

/** About how many digits the longer of numerator and denominator has. */
export const digits = (a: Fraction): number =>
  isInteger(a) ? Integer.log10(a.numerator) : Math.max(Integer.log10(a.numerator), Integer.log10(a.denominator))

/** `a ^ n`, for a caller that has bounded its length. `a` is not 0 if `n` is negative. */
export const unboundedPow = (a: Fraction, n: bigint): Fraction => {
  if (n === 1n || (isZero(a) && n !== 0n)) return a
  if (n === 0n || isUnit(a)) return (n & 1n) === 0n ? ONE : a
  const [base, times] = n < 0n ? [reciprocal(a), -n] : [a, n]
  return lowest(base.numerator ** times, base.denominator ** times)
}

/** `a ^ n`, unless that grows to `maxDigits` digits or more. `a` is not 0 if `n` is negative. */
export const pow = (a: Fraction, n: bigint, maxDigits: number): Fraction | undefined => {
  const grows = n !== 0n && n !== 1n && !isZero(a) && !isUnit(a)
  return grows && digits(a) * Math.abs(Number(n)) >= maxDigits ? undefined : unboundedPow(a, n)
}

/** The `n`th root of a non-negative fraction, if that root is rational. */
export const root = (a: Fraction, n: bigint): Fraction | undefined => {
  if (n === 1n || isZero(a) || isOne(a)) return a
  // The smallest power of that degree is 2^n.
  if (Number(n) > 4 * digits(a)) return undefined
  const top = Integer.root(a.numerator, Number(n))
  if (top ** n !== a.numerator) return undefined
  const bottom = Integer.root(a.denominator, Number(n))
  return bottom ** n === a.denominator ? lowest(top, bottom) : undefined
}

/** The double nearest to `numerator / denominator × 2^exponent`, with ties to even. */
export const nearestDouble = (numerator: bigint, denominator: bigint, exponent = 0): number => {
  const size = Integer.magnitude(numerator)
  const scale = 64 - Integer.bitLength(size) + Integer.bitLength(denominator)
  const [top, bottom] =
    scale >= 0 ? [Integer.shift(size, scale), denominator] : [size, Integer.shift(denominator, -scale)]
  // The last bit is a sticky bit: it records a nonzero remainder, so that a near tie is not rounded as a tie.
  const leading = (top / bottom) | (top % bottom === 0n ? 0n : 1n)
  const lastPlace = Math.max(-1074, Integer.bitLength(leading) - 53 + exponent - scale)
  const dropped = Math.min(lastPlace - exponent + scale, 128)
  const kept = Integer.shift(leading, -dropped)
  const excess = leading - Integer.shift(kept, dropped) - Integer.shift(1n, dropped - 1)
  const rounded = Number(kept) + (excess > 0n || (excess === 0n && (kept & 1n) === 1n) ? 1 : 0)
  return rounded === 0 ? 0 : Integer.sign(numerator) * rounded * 2 ** lastPlace
}

/** The nearest double. */
export const toNumber = (a: Fraction): number => {
  const [top, bottom] = [Number(a.numerator), Number(a.denominator)]
  const roundsOnce = bottom === 1 || (Number.isSafeInteger(top) && Number.isSafeInteger(bottom))
  return roundsOnce ? top / bottom : nearestDouble(a.numerator, a.denominator)
}
