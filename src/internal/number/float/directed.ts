/**
 * Arithmetic on doubles with directed rounding. The rounding error of each operation is found by an error-free
 * transformation (Dekker, "A Floating-Point Technique for Extending the Available Precision", 1971).
 */

/** −1 rounds down, and 1 up. */
export type Direction = -1 | 1

const view = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8))

/** The next double in a direction. */
export const next = (x: number, direction: Direction): number => {
  if (x === 0) return direction * Number.MIN_VALUE
  if (x === direction * Infinity) return x
  view.setFloat64(0, x)
  view.setBigInt64(0, view.getBigInt64(0) + (x * direction > 0 ? 1n : -1n))
  return view.getFloat64(0)
}

/** Rounds a result in a direction. `error` is the true value minus the result, or NaN if that is unknown. */
const corrected = (result: number, error: number, direction: Direction): number =>
  error * direction <= 0 ? result : next(result, direction)

/** `a + b`, by Knuth's two-sum. */
export const add = (a: number, b: number, direction: Direction): number => {
  const sum = a + b
  if (!Number.isFinite(a) || !Number.isFinite(b)) return sum
  const partOfB = sum - a
  return corrected(sum, a - (sum - partOfB) + (b - partOfB), direction)
}

/** Whether splitting and multiplying the halves can neither overflow nor underflow. */
const isModerate = (x: number): boolean => Math.abs(x) > 1e-130 && Math.abs(x) < 1e130

/** The leading 26 bits, by Veltkamp's splitting. */
const upperHalf = (x: number): number => {
  const scaled = 134_217_729 * x
  return scaled - (scaled - x)
}

/** The exact product minus the rounded product, by Dekker's algorithm, or NaN if it cannot be computed. */
const productError = (a: number, b: number): number => {
  if (Math.abs(a) === 1 || Math.abs(b) === 1) return 0
  if (!isModerate(a) || !isModerate(b)) return NaN
  const [aHigh, bHigh] = [upperHalf(a), upperHalf(b)]
  const [aLow, bLow] = [a - aHigh, b - bHigh]
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow
}

/** Keeps the bound on a result that has underflowed from crossing 0. */
const keepSign = (result: number, sign: number): number => (result * sign < 0 ? 0 : result)

/** `a × b`. An infinite operand stands for a large number, so its product with 0 is 0. */
export const mul = (a: number, b: number, direction: Direction): number => {
  if (a === 0 || b === 0) return 0
  if (!Number.isFinite(a) || !Number.isFinite(b)) return a * b
  return keepSign(corrected(a * b, productError(a, b), direction), Math.sign(a) * Math.sign(b))
}

/** `a / b`, where `b` is not negative. A `b` of 0 stands for a small positive number. */
export const div = (a: number, b: number, direction: Direction): number => {
  if (a === 0 || b === Infinity) return 0
  const quotient = a / Math.abs(b)
  if (b === 0 || !Number.isFinite(a)) return quotient
  return keepSign(corrected(quotient, a - quotient * b - productError(quotient, b), direction), Math.sign(a))
}

/** A bound on a value of which `x` is an approximation with a relative error below `tolerance`. */
export const widened = (x: number, tolerance: number, direction: Direction): number => {
  const finite = Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, x))
  return finite + direction * (Math.abs(finite) * tolerance + 4 * Number.MIN_VALUE)
}
