/**
 * The cost of arithmetic on long numbers in units of `limits.work`, as a function of their decimal digits. A unit
 * stands for about a fifth of a microsecond, and for at most ten bytes of retained memory. Short numbers cost almost
 * nothing.
 */
import { digits, type Fraction } from "./rational/fraction.ts"
import { log10, trialBound } from "./integer/integer.ts"

/** Counts work. It ends the operation, by throwing, when there has been too much. */
export interface Meter {
  spend(units: number): void
}

/** To add, copy or keep a number. */
export const ofSum = (length: number): number => length / 20

/** To multiply or divide. Engines do better than the schoolbook from several hundred digits on. */
export const ofProduct = (a: number, b: number): number =>
  ofSum(a + b) + ((a * b) / 40_000) * Math.min(1, Math.sqrt(2000 / Math.min(a, b)))

/** To find a greatest common divisor: one division, and then steps on the shorter number. */
export const ofGcd = (a: number, b: number): number => {
  const shorter = Math.min(a, b)
  return ofProduct(a, b) + (shorter < 16 ? shorter / 4 : shorter * Math.log10(shorter) ** 2 * 0.3)
}

/** To go between binary and decimal digits and back. */
export const ofText = (length: number): number => 6 * ofProduct(length, length)

/** To add or multiply two fractions, and cancel the result. */
export const ofFractions = (a: Fraction, b: Fraction): number => {
  const [first, second] = [digits(a), digits(b)]
  if (first + second < 16) return 0
  const denominatorDigits = Math.max(log10(a.denominator), log10(b.denominator))
  return (
    ofProduct(first, second) +
    (denominatorDigits === 0 ? 0 : 2 * ofGcd(Math.min(first, second, denominatorDigits), first + second))
  )
}

/** To compute a power, a root or a factorial that has, or starts from, so many digits. */
export const ofPower = (length: number): number => 3 * ofProduct(length, length)

/** To look for the small factors of an integer. */
export const ofFactoring = (n: bigint): number => trialBound(n) * (0.5 + ofSum(log10(n)) / 4) + 4 * ofPower(log10(n))

/** One arithmetic operation on balls of so many bits. */
export const ofBalls = (bits: number): number => 6 + 2 * ofProduct(bits / 3, bits / 3)

/** One elementary function on balls of so many bits. */
export const ofElementary = (bits: number): number => 100 + Math.sqrt(bits) * ofBalls(bits)
