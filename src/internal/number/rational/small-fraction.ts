/**
 * Fractions whose numerator and denominator are safe integers, as those of prices and rates are. Doubles compute with
 * them exactly, and many times faster than `bigint`. A fraction is reduced only when it would overflow; if it still
 * does not fit, the result is `TOO_LONG`.
 */
import * as Q from "./fraction.ts"

/** `numerator / denominator`, not always in lowest terms. The denominator is positive. */
export interface SmallFraction {
  readonly numerator: number
  readonly denominator: number
}

/** The value needs longer integers, is irrational, or is undefined. Every operation on it returns it. */
export const TOO_LONG: SmallFraction = { numerator: NaN, denominator: NaN }

/** Tells a small fraction from a fraction of `bigint`s, whose fields have the same names, and from a ball. */
export const isSmall = (value: object): value is SmallFraction =>
  "numerator" in value && typeof value.numerator === "number"

const MAX_SAFE = Number.MAX_SAFE_INTEGER

/** The powers of ten that are safe integers. */
export const TENS: ReadonlyArray<number> = /* @__PURE__ */ Array.from({ length: 16 }, (_, n) => Number(`1e${n}`))

/** Whether an integer result is exact. Rounding never brings one that overflowed back into the safe range. */
const fits = (n: number): boolean => Math.abs(n) <= MAX_SAFE

const make = (numerator: number, denominator: number): SmallFraction =>
  fits(numerator) && fits(denominator) ? { numerator, denominator } : TOO_LONG

/** An integer. */
export const int = (n: number): SmallFraction => make(n, 1)

const gcd = (a: number, b: number): number => (b > 0 ? gcd(b, a % b) : a)

const cancelled = (a: SmallFraction): SmallFraction => {
  const common = gcd(Math.abs(a.numerator), a.denominator)
  return make(a.numerator / common, a.denominator / common)
}

/** `digits × 10^-scale` */
export const decimal = (digits: number, scale: number): SmallFraction => {
  if (Math.abs(scale) >= TENS.length) return TOO_LONG
  return scale >= 0 ? make(digits, TENS[scale]) : make(digits * TENS[-scale], 1)
}

/**
 * The power of ten that makes an integer of the decimal that prints a double; NaN if that has more than 15 digits. No two
 * decimals of up to 15 digits have the same double.
 */
export const denominatorOf = (x: number): number => {
  if (Math.floor(x) === x) return 1
  for (let unit = 10; unit <= 1e15; unit *= 10) {
    const digits = Math.floor(x * unit + 0.5)
    if (digits / unit === x) return Math.abs(digits) < 1e15 ? unit : NaN
  }
  return NaN
}

/** The decimal that prints a double. */
export const fromDouble = (x: number): SmallFraction => {
  const denominator = denominatorOf(x)
  return make(denominator === 1 ? x : Math.floor(x * denominator + 0.5), denominator)
}

/** The same number as a fraction of `bigint`s. */
export const toFraction = ({ numerator, denominator }: SmallFraction): Q.Fraction =>
  Q.make(BigInt(numerator), BigInt(denominator))

export const neg = (a: SmallFraction): SmallFraction => make(-a.numerator, a.denominator)

const sumOver = (denominator: number, a: SmallFraction, b: SmallFraction): SmallFraction => {
  const [first, second] = [a.numerator * (denominator / a.denominator), b.numerator * (denominator / b.denominator)]
  return fits(first) && fits(second) ? make(first + second, denominator) : TOO_LONG
}

/** The greater of two denominators if it is a multiple of the other, as among decimals, and else their product. */
export const commonDenominator = (a: number, b: number): number => {
  const quotient = a < b ? b / a : a / b
  return Math.floor(quotient) === quotient ? (a < b ? b : a) : a * b
}

export const add = (a: SmallFraction, b: SmallFraction): SmallFraction => {
  const sum = sumOver(commonDenominator(a.denominator, b.denominator), a, b)
  if (sum !== TOO_LONG) return sum
  const [x, y] = [cancelled(a), cancelled(b)]
  return sumOver((x.denominator / gcd(x.denominator, y.denominator)) * y.denominator, x, y)
}

export const sub = (a: SmallFraction, b: SmallFraction): SmallFraction => add(a, neg(b))

export const mul = (a: SmallFraction, b: SmallFraction): SmallFraction => {
  const product = make(a.numerator * b.numerator, a.denominator * b.denominator)
  if (product !== TOO_LONG) return product
  const [x, y] = [cancelled(a), cancelled(b)]
  return make(x.numerator * y.numerator, x.denominator * y.denominator)
}

export const div = (a: SmallFraction, b: SmallFraction): SmallFraction =>
  b.numerator === 0
    ? TOO_LONG
    : mul(a, { numerator: Math.sign(b.numerator) * b.denominator, denominator: Math.abs(b.numerator) })

export const pow = (base: SmallFraction, exponent: SmallFraction): SmallFraction => {
  const times = exponent.numerator % exponent.denominator === 0 ? exponent.numerator / exponent.denominator : NaN
  if (base === TOO_LONG || !(Math.abs(times) < 64)) return TOO_LONG
  const overflows = ({ numerator, denominator }: SmallFraction): boolean =>
    Math.max(Math.abs(numerator), denominator) ** Math.abs(times) > 2 * MAX_SAFE
  if (overflows(base) && overflows(cancelled(base))) return TOO_LONG
  let power = int(1)
  for (let i = 0; i < Math.abs(times) && power !== TOO_LONG; i++)
    power = times > 0 ? mul(power, base) : div(power, base)
  return power
}

export const floor = ({ numerator, denominator }: SmallFraction): SmallFraction => {
  const rest = numerator % denominator
  return int((numerator - rest) / denominator - (rest < 0 ? 1 : 0))
}

/** To so many decimal places, with halves away from zero. */
export const round = (a: SmallFraction, places: number): SmallFraction => {
  const unit = Number.isInteger(places) ? decimal(1, -places) : TOO_LONG
  const { numerator, denominator } = mul(a, unit)
  const rest = Math.abs(numerator) % denominator
  return div(
    int(Math.sign(numerator) * ((Math.abs(numerator) - rest) / denominator + (2 * rest >= denominator ? 1 : 0))),
    unit
  )
}
