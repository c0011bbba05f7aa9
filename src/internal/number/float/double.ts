/**
 * Arithmetic on doubles, as every evaluator does it. NaN means "no value" and is never lost; an infinity means "too
 * large", and may still lead to a finite result. So a pole is NaN here, where JavaScript gives an infinity.
 */
import { factorial as exactFactorial } from "../integer/integer.ts"

/** `a / b` */
export const divide = (a: number, b: number): number => (b === 0 ? NaN : a / b)

/** `a ^ b` */
export const power = (a: number, b: number): number => {
  if (b === 2) return a * a
  if (a > 0) return a === 1 && !Number.isNaN(b) ? 1 : a ** b
  return Number.isNaN(a) || (a === 0 ? b < 0 : Math.floor(b) !== b) ? NaN : a ** b
}

/** The remainder, with the sign of the divisor. */
export const mod = (a: number, b: number): number => {
  const rest = a % b
  return rest !== 0 && rest < 0 !== b < 0 ? rest + b : rest
}

/** The `n`th root; of a negative number, when `n` is an odd integer. */
export const root = (x: number, n: number): number => {
  if (x < 0) return Math.abs(n % 2) === 1 ? -root(-x, n) : NaN
  const estimate = n === 2 ? Math.sqrt(x) : n === 3 ? Math.cbrt(x) : power(x, divide(1, n))
  return Number.isInteger(n) && Math.round(estimate) ** n === x ? Math.round(estimate) : estimate
}

/** The natural logarithm. */
export const ln = (x: number): number => (x > 0 ? Math.log(x) : NaN)

/** The logarithm to a base, exact at integer powers of the base. */
export const log = (x: number, base = Math.E): number => {
  if (base === Math.E) return ln(x)
  const estimate = divide(ln(x), ln(base))
  return base ** Math.round(estimate) === x ? Math.round(estimate) : estimate
}

/** Rounds halves away from zero. It rounds the decimal that a double stands for, so 1.005 becomes 1.01. */
export const round = (x: number, places = 0): number => {
  if (!Number.isInteger(places)) return NaN
  if (places === 0 || !Number.isFinite(x)) return Math.sign(x) * Math.round(Math.abs(x))
  // Round on the decimal digits, because scaling the double could turn 2.4999999999999998 hundredths into a tie.
  const [mantissa, exponent] = Math.abs(x).toExponential().split("e")
  const [digits, kept] = [mantissa.replace(".", ""), Number(exponent) + 1 + places]
  if (kept >= digits.length) return x
  if (kept < 0) return 0
  const count = Number(digits.slice(0, kept)) + (digits[kept] >= "5" ? 1 : 0)
  return Math.sign(x) * Number(`${count}e${-places}`)
}

/** `n!`, for non-negative integers. */
export const factorial = (n: number): number => {
  if (n < 0 || Math.floor(n) !== n) return NaN
  if (n > 170) return Infinity
  return (factorials[n] ??= Number(exactFactorial(BigInt(n))))
}

const factorials: Array<number | undefined> = []

/** Makes a comparison from its results for `<`, `=` and `>`. Two infinities of the same sign give NaN. */
export const comparison =
  (less: number, equal: number, greater: number) =>
  (a: number, b: number): number =>
    a < b ? less : a > b ? greater : a - b === 0 ? equal : NaN

/** 1 for any number but 0. */
export const truth = (x: number): number => Math.abs(Math.sign(x))

/** `a` if the condition is not 0, else `b`. */
export const choose = (condition: number, a: number, b: number): number =>
  condition === 0 ? b : Number.isNaN(condition) ? NaN : a
