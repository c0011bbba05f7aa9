/** Exact fractions. This is the only file that knows `effect/Rational`, which is marked unstable. */
import * as BigDecimal from "effect/BigDecimal"
import * as Option from "effect/Option"
import * as Rational from "effect/Rational"
import type { Expr, Num } from "../core/model.ts"
import * as node from "../core/node.ts"

/** A fraction in lowest terms, with a positive denominator. */
export type Q = Rational.Rational

/** An integer. */
export const int: (n: bigint) => Q = Rational.fromBigInt

/** `numerator / denominator`, where the denominator is not 0. */
export const make = (numerator: bigint, denominator: bigint): Q =>
  denominator === 1n ? int(numerator) : Rational.makeUnsafe(numerator, denominator)

export const ZERO: Q = int(0n)
export const ONE: Q = int(1n)
export const MINUS_ONE: Q = int(-1n)
export const HALF: Q = make(1n, 2n)

export const isInteger = (a: Q): boolean => a.denominator === 1n
export const isZero = (a: Q): boolean => a.numerator === 0n
export const isOne = (a: Q): boolean => a.numerator === 1n && a.denominator === 1n
export const isUnit = (a: Q): boolean => a.denominator === 1n && (a.numerator === 1n || a.numerator === -1n)
export const isEven = (a: Q): boolean => isInteger(a) && (a.numerator & 1n) === 0n
export const isNegative = (a: Q): boolean => a.numerator < 0n
export const equals = (a: Q, b: Q): boolean => a.numerator === b.numerator && a.denominator === b.denominator
export const sign = (a: Q): number => (a.numerator < 0n ? -1 : a.numerator > 0n ? 1 : 0)
export const compare: (a: Q, b: Q) => number = Rational.Order

export const neg: (a: Q) => Q = Rational.negate
export const abs = (a: Q): Q => (isNegative(a) ? neg(a) : a)
export const add = (a: Q, b: Q): Q =>
  isInteger(a) && isInteger(b) ? int(a.numerator + b.numerator) : Rational.sum(a, b)
export const sub = (a: Q, b: Q): Q => add(a, neg(b))
export const mul = (a: Q, b: Q): Q =>
  a === ONE
    ? b
    : b === ONE
      ? a
      : isInteger(a) && isInteger(b)
        ? int(a.numerator * b.numerator)
        : Rational.multiply(a, b)

/** `a / b`, where `b` is not 0. */
export const div: (a: Q, b: Q) => Q = Rational.divideUnsafe

export const floor = ({ denominator, numerator }: Q): bigint =>
  numerator / denominator - (numerator % denominator < 0n ? 1n : 0n)

/** The nearest double. */
export const toNumber = (a: Q): number => (isInteger(a) ? Number(a.numerator) : Rational.toNumberUnsafe(a))

export const magnitude = (n: bigint): bigint => (n < 0n ? -n : n)

export const gcd = (a: bigint, b: bigint): bigint => {
  while (b !== 0n) [a, b] = [b, a % b]
  return magnitude(a)
}

export const lcm = (a: bigint, b: bigint): bigint => (a === b ? a : (a / gcd(a, b)) * b)

/** The largest positive fraction of which both are whole multiples. */
export const commonUnit = (a: Q, b: Q): Q => make(gcd(a.numerator, b.numerator), lcm(a.denominator, b.denominator))

/** The decimal logarithm of an integer's magnitude, or 0. */
export const log10 = (n: bigint): number => {
  const near = Math.abs(Number(n))
  if (near < Infinity) return near === 0 ? 0 : Math.log10(near)
  const hex = magnitude(n).toString(16)
  return Math.log10(parseInt(hex.slice(0, 12), 16)) + (hex.length - 12) * Math.log10(16)
}

/** About how many digits the longer of numerator and denominator has. */
export const digits = (a: Q): number => Math.max(log10(a.numerator), isInteger(a) ? 0 : log10(a.denominator))

/** `a ^ n`, unless that has more than `maxDigits` digits. `a` is not 0 if `n` is negative. */
export const pow = (a: Q, n: bigint, maxDigits: number): Q | undefined => {
  if (n === 1n || (isZero(a) && n !== 0n)) return a
  if (n === 0n || isUnit(a)) return (n & 1n) === 0n ? ONE : a
  if (digits(a) * Math.abs(Number(n)) >= maxDigits) return undefined
  return isInteger(a) && n > 0n ? int(a.numerator ** n) : Rational.powUnsafe(a, Number(n))
}

/** The `n`th root of a fraction that is not negative, if it is one too. */
export const root = (a: Q, n: bigint): Q | undefined => {
  if (n === 1n || isZero(a) || isOne(a)) return a
  return Number(n) > 4 * digits(a) ? undefined : Option.getOrUndefined(Rational.nthRoot(a, Number(n)))
}

/** A literal, unless it has more than `maxDigits` digits when written out. */
export const fromLiteral = ({ exact: { scale, value } }: Num, maxDigits: number): Q | undefined => {
  if (scale === 0) return int(value)
  if (Math.abs(scale) > maxDigits) return undefined
  return scale < 0 ? int(value * 10n ** BigInt(-scale)) : make(value, 10n ** BigInt(scale))
}

/** A fraction as a decimal literal, if it ends. */
const toDecimal = (a: Q): Num | undefined => {
  if (isInteger(a)) return node.num(a.numerator)
  const places = Math.ceil(log10(a.denominator) * Math.log2(10)) + 1
  const unit = 10n ** BigInt(places)
  return unit % a.denominator === 0n
    ? node.num(BigDecimal.make(a.numerator * (unit / a.denominator), places))
    : undefined
}

/** Whether the numerator and the denominator are both finite as doubles. */
export const fitsDoubles = (a: Q): boolean => isInteger(a) || digits(a) < 300

/**
 * A fraction as an expression. When its parts are too long for doubles, the point is moved in both, so that it is
 * still exact and can still be evaluated.
 */
export const toExpr = (a: Q, decimal: boolean): Expr => {
  const literal = decimal || isInteger(a) ? toDecimal(a) : undefined
  if (literal !== undefined) return literal
  const places = fitsDoubles(a) ? 0 : Math.floor(Math.min(log10(a.numerator), log10(a.denominator)))
  return node.div(node.num(BigDecimal.make(a.numerator, places)), node.num(BigDecimal.make(a.denominator, places)))
}

/** A positive integer as powers of small primes. What remains counts as one more, with any perfect power taken out. */
export const factorize = (n: bigint): Array<readonly [prime: bigint, exponent: bigint]> => {
  const factors: Array<readonly [bigint, bigint]> = []
  const bound = n < 10n ** 13n ? 25_000n : n < 10n ** 300n ? 2_000n : 100n
  let prime = 2n
  for (; prime < bound && prime * prime <= n; prime += prime === 2n ? 1n : 2n) {
    let exponent = 0n
    while (n % prime === 0n) {
      let [power, count] = [prime, 1n]
      while (n % (power * power) === 0n) [power, count] = [power * power, count * 2n]
      n /= power
      exponent += count
    }
    if (exponent > 0n) factors.push([prime, exponent])
  }
  let exponent = 1n
  for (const degree of prime < bound ? [] : [2n, 2n, 3n, 5n]) {
    const base = root(int(n), degree)
    if (base !== undefined) [n, exponent] = [base.numerator, exponent * degree]
  }
  return n > 1n ? [...factors, [n, exponent]] : factors
}
