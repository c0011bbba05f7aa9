/**
 * Real numbers, known either exactly or within rigorous bounds. A rational value stays a fraction while it is short, so
 * that equality can be decided; any other value is a ball. `UNKNOWN` also stands for an undefined value.
 */
import * as B from "./ball.ts"
import type { Ball } from "./ball.ts"
import * as Cost from "../cost.ts"
import * as elementary from "./elementary.ts"
import * as Q from "../rational/fraction.ts"
import type { Fraction } from "../rational/fraction.ts"
import { bitLength, log10, tenTo } from "../integer/integer.ts"

/** A real number itself, or a ball that holds it. */
export type Enclosure = Fraction | Ball

export { UNKNOWN } from "./ball.ts"

/** Whether a number is known exactly. */
export const isExact = (a: Enclosure): a is Fraction => "numerator" in a

/** The sign, if it is certain. */
export const sign = (a: Enclosure): number | undefined => (isExact(a) ? Q.sign(a) : B.sign(a))

/** A double close to the number, or NaN. It is an approximation, not a bound. */
export const toNumber = (a: Enclosure): number => {
  if (isExact(a)) return Q.toNumber(a)
  return a === B.UNKNOWN || B.sign(a) !== undefined ? B.toNumber(a) : 0
}

/** The double nearest to the number, if that is certain. */
export const nearestDouble = (a: Enclosure): number | undefined => {
  if (isExact(a)) return Q.toNumber(a)
  const low = B.toNumber(B.end(a, -1n))
  return a !== B.UNKNOWN && low === B.toNumber(B.end(a, 1n)) ? low : undefined
}

/** Arithmetic on enclosures, at one precision. */
export class Enclosures {
  readonly bits: number
  /** Fractions with more digits than this become balls. */
  readonly digits: number
  readonly meter: Cost.Meter
  /** Whether a fraction has become a ball because it was too long. */
  hasGivenUpFractions = false

  constructor(bits: number, digits: number, meter: Cost.Meter) {
    this.bits = bits
    this.digits = digits
    this.meter = meter
  }

  ball(a: Enclosure): Ball {
    if (!isExact(a)) return a
    this.meter.spend(Cost.ofBalls(this.bits) + Cost.ofSum(Q.digits(a)))
    return B.fromFraction(a, this.bits)
  }

  /** `digits × 10^-scale` */
  decimal(digits: bigint, scale: number): Enclosure {
    const [length, places] = [log10(digits), Math.abs(scale)]
    if (scale <= 0 ? places <= this.digits : Math.min(length, places) <= this.digits && places <= this.digits + 8) {
      this.meter.spend(4 + Cost.ofPower(places) + (scale > 0 ? Cost.ofGcd(length, scale) : Cost.ofSum(length)))
      return Q.decimal(digits, scale)
    }
    this.hasGivenUpFractions = true
    const unit = places < 400 ? this.ball(Q.int(tenTo(places))) : this.#integerPower(Q.int(10n), BigInt(places))
    return scale > 0 ? this.div(Q.int(digits), unit) : this.mul(Q.int(digits), unit)
  }

  #binary(
    a: Enclosure,
    b: Enclosure,
    onFractions: (a: Fraction, b: Fraction) => Fraction,
    onBalls: (a: Ball, b: Ball, bits: number) => Ball
  ): Enclosure {
    if (isExact(a) && isExact(b) && Math.max(Q.digits(a), Q.digits(b)) <= this.digits) {
      this.meter.spend(4 + Cost.ofFractions(a, b))
      return onFractions(a, b)
    }
    this.hasGivenUpFractions ||= isExact(a) && isExact(b)
    this.meter.spend(Cost.ofBalls(this.bits))
    return onBalls(this.ball(a), this.ball(b), this.bits)
  }

  neg(a: Enclosure): Enclosure {
    return isExact(a) ? Q.neg(a) : B.neg(a)
  }

  abs(a: Enclosure): Enclosure {
    return isExact(a) ? Q.abs(a) : B.abs(a)
  }

  add(a: Enclosure, b: Enclosure): Enclosure {
    return this.#binary(a, b, Q.add, B.add)
  }

  sub(a: Enclosure, b: Enclosure): Enclosure {
    return this.#binary(a, b, Q.sub, B.sub)
  }

  mul(a: Enclosure, b: Enclosure): Enclosure {
    if (a === B.UNKNOWN || b === B.UNKNOWN) return B.UNKNOWN
    return sign(a) === 0 || sign(b) === 0 ? Q.ZERO : this.#binary(a, b, Q.mul, B.mul)
  }

  div(a: Enclosure, b: Enclosure): Enclosure {
    if ((sign(b) ?? 0) === 0) return B.UNKNOWN
    return sign(a) === 0 ? Q.ZERO : this.#binary(a, b, Q.div, B.div)
  }

  /** The larger of two, even if it is not certain which that is. */
  max(a: Enclosure, b: Enclosure): Enclosure {
    const order = sign(this.sub(a, b))
    return order === undefined ? B.hull(this.ball(a), this.ball(b), this.bits) : order < 0 ? b : a
  }

  floor(a: Enclosure): Enclosure {
    const integer = isExact(a) ? Q.floor(a) : B.floor(a, this.bits)
    return integer === undefined ? B.UNKNOWN : Q.int(integer)
  }

  pow(base: Enclosure, exponent: Enclosure): Enclosure {
    if (isExact(exponent) && Q.isInteger(exponent)) return this.#integerPower(base, exponent.numerator)
    if (sign(base) === 0) return sign(exponent) === 1 ? Q.ZERO : B.UNKNOWN
    if (sign(base) !== 1) return B.UNKNOWN
    if (isExact(exponent)) {
      const root = this.#root(base, exponent.denominator)
      if (root !== undefined) return this.#integerPower(root, exponent.numerator)
    }
    return this.exp(this.mul(exponent, this.ln(base)))
  }

  /** The root of a positive number, if it is rational or a square root. Other roots need a logarithm. */
  #root(a: Enclosure, degree: bigint): Enclosure | undefined {
    const isShort = isExact(a) && Q.digits(a) <= this.digits
    this.meter.spend(4 * Cost.ofBalls(this.bits) + (isShort ? Cost.ofPower(Q.digits(a)) : 0))
    return (isShort ? Q.root(a, degree) : undefined) ?? (degree === 2n ? B.sqrt(this.ball(a), this.bits) : undefined)
  }

  #integerPower(base: Enclosure, n: bigint): Enclosure {
    if (n < 0n && sign(base) === 0) return B.UNKNOWN
    const exact = isExact(base) ? Q.pow(base, n, this.digits) : undefined
    if (exact !== undefined) {
      this.meter.spend(4 + Cost.ofPower(Q.digits(exact)))
      return exact
    }
    this.hasGivenUpFractions ||= isExact(base)
    if (bitLength(n) <= 64) {
      this.meter.spend(2 * bitLength(n) * Cost.ofBalls(this.bits))
      return B.pow(this.ball(base), n, this.bits)
    }
    const size = this.exp(this.mul(Q.int(n), this.ln(this.abs(base))))
    return sign(base) === -1 && (n & 1n) === 1n ? this.neg(size) : size
  }

  #elementary(f: (x: Ball, bits: number) => Ball, x: Enclosure): Ball {
    if (x === B.UNKNOWN) return B.UNKNOWN
    this.meter.spend(Cost.ofElementary(this.bits))
    return f(this.ball(x), this.bits)
  }

  pi(): Enclosure {
    this.meter.spend(Cost.ofBalls(this.bits))
    return elementary.pi(this.bits)
  }

  exp(x: Enclosure): Enclosure {
    return sign(x) === 0 ? Q.ONE : this.#elementary(elementary.exp, x)
  }

  ln(x: Enclosure): Enclosure {
    return isExact(x) && Q.isOne(x) ? Q.ZERO : this.#elementary(elementary.ln, x)
  }

  sin(x: Enclosure): Enclosure {
    return sign(x) === 0 ? Q.ZERO : this.#elementary(elementary.sin, x)
  }

  cos(x: Enclosure): Enclosure {
    return sign(x) === 0 ? Q.ONE : this.#elementary(elementary.cos, x)
  }

  atan(x: Enclosure): Enclosure {
    return sign(x) === 0 ? Q.ZERO : this.#elementary(elementary.atan, x)
  }

  /** `n!`, for non-negative integers. */
  factorial(n: Enclosure): Enclosure {
    if (!isExact(n) || !Q.isInteger(n) || Q.isNegative(n) || n.numerator > 100_000n) return B.UNKNOWN
    let product: Enclosure = Q.ONE
    for (let factor = 2n; factor <= n.numerator; factor++) product = this.mul(product, Q.int(factor))
    return product
  }
}
