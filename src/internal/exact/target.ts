/** The formats to which a true value is rounded: doubles and decimals. */
import * as BigDecimal from "effect/BigDecimal"
import type { Budget } from "../core/budget.ts"
import * as B from "../number/ball/ball.ts"
import type { Ball } from "../number/ball/ball.ts"
import * as Cost from "../number/cost.ts"
import { nearestDouble } from "../number/ball/enclosure.ts"
import * as Q from "../number/rational/fraction.ts"
import type { Fraction } from "../number/rational/fraction.ts"
import { type Decimal, leadingPlace, toPlaces, trimmed } from "../number/rational/rounding.ts"
import { round, type SmallFraction, TENS } from "../number/rational/small-fraction.ts"

/** A way to round. */
export interface Target<A> {
  /** About how many bits of precision the rounding needs. */
  readonly bits: number
  ofSmallFraction(x: SmallFraction, budget: () => Budget): A
  ofFraction(x: Fraction, budget: Budget): A
  /** What all members of a ball round to, if that is the same. */
  ofBall(x: Ball, budget: Budget): A | undefined
  /** The rounding boundary inside a narrow ball, where the rounded value changes, unless it has too many digits. */
  boundaryIn(x: Ball, budget: Budget): Fraction | undefined
}

/** Bits for each decimal digit. */
export const BITS_PER_DIGIT: number = Math.log2(10)

/** The nearest double. */
export const toDouble: Target<number> = {
  bits: 53,
  ofSmallFraction: ({ numerator, denominator }) => numerator / denominator + 0,
  ofFraction: Q.toNumber,
  ofBall: nearestDouble,
  boundaryIn: (x) => {
    const [low, high] = [-1n, 1n].map((side) => B.fromDouble(B.toNumber(B.end(x, side))))
    return low === B.UNKNOWN || high === B.UNKNOWN ? undefined : Q.mul(Q.add(B.middleOf(low), B.middleOf(high)), Q.HALF)
  }
}

/** Engines make a `bigint` much faster from what they know to be an integer of 32 bits. */
const decimalOf = (digits: number, scale: number): BigDecimal.BigDecimal =>
  BigDecimal.make((digits | 0) === digits ? BigInt(digits | 0) : BigInt(digits), scale)

/** Rounds to a decimal. If `digits` or `places` is infinite, the other one alone decides. */
export class ToDecimal implements Target<BigDecimal.BigDecimal> {
  readonly bits: number
  readonly #digits: number
  readonly #places: number
  readonly #mode: BigDecimal.RoundingMode

  constructor(digits: number, places: number, mode: BigDecimal.RoundingMode) {
    this.bits = Math.ceil(BITS_PER_DIGIT * Math.min(digits, Math.max(places, 0) + 20))
    this.#digits = digits
    this.#places = places
    this.#mode = mode
  }

  /** The decimal for a small fraction, if it needs no rounding, or only the usual one to a few places. */
  withoutBigIntegers(numerator: number, denominator: number): BigDecimal.BigDecimal | undefined {
    const places = this.#places
    if (this.#digits <= 15) return undefined
    let scale = 0
    while (scale < 15 && TENS[scale] < denominator) scale++
    if (TENS[scale] === denominator && (places === Infinity || places === scale)) return decimalOf(numerator, scale)
    if (this.#digits < Infinity || this.#mode !== "half-from-zero" || !(places >= 0 && places < TENS.length))
      return undefined
    const rounded = round({ numerator, denominator }, places)
    return rounded.denominator === TENS[places] ? decimalOf(rounded.numerator, places) : undefined
  }

  ofSmallFraction({ numerator, denominator }: SmallFraction, budget: () => Budget): BigDecimal.BigDecimal {
    return (
      this.withoutBigIntegers(numerator, denominator) ??
      this.ofFraction({ numerator: BigInt(numerator), denominator: BigInt(denominator) }, budget())
    )
  }

  ofFraction(x: Fraction, budget: Budget): BigDecimal.BigDecimal {
    return this.#finish(this.#round(x, 0, budget))
  }

  ofBall(x: Ball, budget: Budget): BigDecimal.BigDecimal | undefined {
    if (B.isZero(x)) return this.ofFraction(Q.ZERO, budget)
    // With a bound on the digits alone, no two numbers of different signs round alike.
    if (this.#places === Infinity && B.sign(x) === undefined) return undefined
    const [moved, shift] = this.#moved(x, budget)
    const [low, high] = [-1n, 1n].map((side) => trimmed(this.#round(B.middleOf(B.end(moved, side)), shift, budget)))
    return low.digits === high.digits && low.scale === high.scale ? this.#finish(low) : undefined
  }

  boundaryIn(x: Ball, budget: Budget): Fraction | undefined {
    const finer = new ToDecimal(this.#digits + 1, this.#places + 1, "half-even").ofBall(x, budget)
    return finer && Math.abs(finer.scale) <= budget.limits.digits ? Q.decimal(finer.value, finer.scale) : undefined
  }

  /** Scales a ball by a power of ten, so that rounding it needs no huge integers, however large or small it is. */
  #moved(x: Ball, budget: Budget): readonly [moved: Ball, shift: number] {
    const shift = Math.min(this.#places, -Math.round(B.order(x) / BITS_PER_DIGIT))
    const bits = B.order({ ...x, exponent: 0 }) + this.bits + 16
    budget.spend((4 + Math.log2(1 + Math.abs(shift))) * Cost.ofBalls(bits))
    const moved = B.mul(x, B.pow(B.int(10n), BigInt(shift), bits), bits)
    // Far below the last place, only the sign matters.
    return [B.order(moved) < -16 ? { ...moved, exponent: moved.exponent - B.order(moved) - 16 } : moved, shift]
  }

  /** Rounds `x × 10^-shift`. */
  #round(x: Fraction, shift: number, budget: Budget): Decimal {
    if (Q.isZero(x)) return { digits: 0n, scale: 0 }
    const before = leadingPlace(x)
    const places = Math.min(this.#places - shift, this.#digits - before)
    budget.check("digits", before + places)
    budget.spend(Cost.ofPower(Q.digits(x) + Math.abs(places)))
    const { digits, scale } = toPlaces(x, places, this.#mode)
    return { digits, scale: scale + shift }
  }

  /** If only `places` is given, the result has that scale, so that 12.50 keeps its 0. */
  #finish(rounded: Decimal): BigDecimal.BigDecimal {
    const { digits, scale } = trimmed(rounded)
    if (this.#places === Infinity || this.#digits < Infinity) return BigDecimal.make(digits, scale)
    return BigDecimal.make(digits === 0n ? 0n : digits * 10n ** BigInt(this.#places - scale), this.#places)
  }
}
