/**
 * Fractions whose two parts are safe integers, as prices and rates are. Doubles compute with those exactly, and many times
 * faster than `bigint`. They are cancelled only when they would no longer fit; one that still does not is `TOO_LONG`.
 */
import * as Q from "./fraction.ts"

/** `above / below`, where `below` is positive. */
export interface Short {
  readonly above: number
  readonly below: number
}

/** The value needs longer numbers, is no fraction, or does not exist. Every operation on it gives it back. */
export const TOO_LONG: Short = { above: NaN, below: NaN }

const MOST = Number.MAX_SAFE_INTEGER

/** The powers of ten that are safe integers. */
export const TENS: ReadonlyArray<number> = /* @__PURE__ */ Array.from({ length: 16 }, (_, n) => Number(`1e${n}`))

/** A result past the safe integers may have been rounded, but never back among them. */
const fits = (n: number): boolean => Math.abs(n) <= MOST

const make = (above: number, below: number): Short => (fits(above) && fits(below) ? { above, below } : TOO_LONG)

/** An integer. */
export const int = (n: number): Short => make(n, 1)

const gcd = (a: number, b: number): number => (b > 0 ? gcd(b, a % b) : a)

const cancelled = (a: Short): Short => {
  const common = gcd(Math.abs(a.above), a.below)
  return make(a.above / common, a.below / common)
}

/** `digits × 10^-scale` */
export const decimal = (digits: number, scale: number): Short => {
  if (Math.abs(scale) >= TENS.length) return TOO_LONG
  return scale >= 0 ? make(digits, TENS[scale]) : make(digits * TENS[-scale], 1)
}

/** The decimal that prints a double. No two decimals of up to 15 digits have the same double. */
export const fromDouble = (x: number): Short => {
  if (Number.isInteger(x)) return int(x)
  for (let scale = 1; scale < TENS.length; scale++) {
    const digits = Math.round(x * TENS[scale])
    if (!(Math.abs(digits) < 1e15)) break
    if (digits / TENS[scale] === x) return { above: digits, below: TENS[scale] }
  }
  return TOO_LONG
}

/** The same number in long integers. */
export const toFraction = ({ above, below }: Short): Q.Fraction => Q.make(BigInt(above), BigInt(below))

export const neg = (a: Short): Short => make(-a.above, a.below)

const sumOver = (below: number, a: Short, b: Short): Short => {
  const [first, second] = [a.above * (below / a.below), b.above * (below / b.below)]
  return fits(first) && fits(second) ? make(first + second, below) : TOO_LONG
}

export const add = (a: Short, b: Short): Short => {
  const [less, more] = a.below < b.below ? [a.below, b.below] : [b.below, a.below]
  const sum = sumOver(less === 1 || more % less === 0 ? more : less * more, a, b)
  if (sum !== TOO_LONG) return sum
  const [x, y] = [cancelled(a), cancelled(b)]
  return sumOver((x.below / gcd(x.below, y.below)) * y.below, x, y)
}

export const sub = (a: Short, b: Short): Short => add(a, neg(b))

export const mul = (a: Short, b: Short): Short => {
  const product = make(a.above * b.above, a.below * b.below)
  if (product !== TOO_LONG) return product
  const [x, y] = [cancelled(a), cancelled(b)]
  return make(x.above * y.above, x.below * y.below)
}

export const div = (a: Short, b: Short): Short =>
  b.above === 0 ? TOO_LONG : mul(a, { above: Math.sign(b.above) * b.below, below: Math.abs(b.above) })

export const pow = (base: Short, exponent: Short): Short => {
  const times = exponent.above % exponent.below === 0 ? exponent.above / exponent.below : NaN
  if (base === TOO_LONG || !(Math.abs(times) < 64)) return TOO_LONG
  let power = int(1)
  for (let i = 0; i < Math.abs(times) && power !== TOO_LONG; i++)
    power = times > 0 ? mul(power, base) : div(power, base)
  return power
}

export const floor = ({ above, below }: Short): Short => {
  const rest = above % below
  return int((above - rest) / below - (rest < 0 ? 1 : 0))
}

/** To so many decimal places, with halves away from zero. */
export const round = (a: Short, places: number): Short => {
  const unit = Number.isInteger(places) ? decimal(1, -places) : TOO_LONG
  const { above, below } = mul(a, unit)
  const rest = Math.abs(above) % below
  return div(int(Math.sign(above) * ((Math.abs(above) - rest) / below + (2 * rest >= below ? 1 : 0))), unit)
}
