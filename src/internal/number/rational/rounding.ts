/** Rounding a fraction to a decimal, once. */
import type { RoundingMode } from "effect/BigDecimal"
import type { Fraction } from "./fraction.ts"
import * as Integer from "../integer/integer.ts"

/** `digits × 10^-scale` */
export interface Decimal {
  readonly digits: bigint
  readonly scale: number
}

/**
 * For each rounding mode: whether it rounds to nearest, and whether it rounds away from zero, given the sign and the
 * truncated digits. A mode that rounds to nearest uses `away` only to break a tie.
 */
const MODES: Readonly<
  Record<RoundingMode, readonly [nearest: boolean, away: (sign: number, truncated: bigint) => boolean]>
> = {
  ceil: [false, (sign) => sign > 0],
  floor: [false, (sign) => sign < 0],
  "to-zero": [false, () => false],
  "from-zero": [false, () => true],
  "half-ceil": [true, (sign) => sign > 0],
  "half-floor": [true, (sign) => sign < 0],
  "half-to-zero": [true, () => false],
  "half-from-zero": [true, () => true],
  "half-even": [true, (_, truncated) => (truncated & 1n) === 1n],
  "half-odd": [true, (_, truncated) => (truncated & 1n) === 0n]
}

/** The names of the modes. */
export const ROUNDING_MODES: ReadonlyArray<RoundingMode> = /* @__PURE__ */ Object.keys(MODES) as Array<RoundingMode>

/** The numerator and the denominator of `x × 10^scale`. */
const scaled = ({ denominator, numerator }: Fraction, scale: number): readonly [bigint, bigint] =>
  scale >= 0 ? [numerator * Integer.tenTo(scale), denominator] : [numerator, denominator * Integer.tenTo(-scale)]

/** To so many decimal places. The fraction need not be in lowest terms. */
export const toPlaces = (x: Fraction, scale: number, mode: RoundingMode): Decimal => {
  const [numerator, denominator] = scaled(x, scale)
  const truncated = numerator / denominator
  const twiceRemainder = 2n * Integer.magnitude(numerator - truncated * denominator)
  if (twiceRemainder === 0n) return { digits: truncated, scale }
  const [[nearest, away], sign] = [MODES[mode], Integer.sign(numerator)]
  const goesAway = nearest && twiceRemainder !== denominator ? twiceRemainder > denominator : away(sign, truncated)
  return { digits: goesAway ? truncated + BigInt(sign) : truncated, scale }
}

/** The number of digits before the point: the `n` with `10^(n − 1) ≤ |x| < 10^n`. `x` is not 0. */
export const leadingPlace = (x: Fraction): number => {
  const estimate = Integer.log10(x.numerator) - Integer.log10(x.denominator)
  const nearest = Math.round(estimate)
  if (Math.abs(estimate - nearest) > 1e-3) return Math.ceil(estimate)
  const [numerator, denominator] = scaled(x, -nearest)
  return Integer.magnitude(numerator) >= denominator ? nearest + 1 : nearest
}

/** The same number, without zeros at its end. The step doubles while it divides, so a long run of zeros takes few. */
export const trimmed = ({ digits, scale }: Decimal): Decimal => {
  if (digits === 0n) return { digits, scale: 0 }
  for (let step = 1; step >= 1;) {
    const divides = digits % Integer.tenTo(step) === 0n
    if (divides) [digits, scale] = [digits / Integer.tenTo(step), scale - step]
    step = divides ? step * 2 : step >> 1
  }
  return { digits, scale }
}
