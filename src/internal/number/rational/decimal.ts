/** Parsing and printing of decimals. Effect's parser stops at an exponent of 10,000, which is below `limits.digits`. */
import * as BigDecimal from "effect/BigDecimal"

/** The syntax of a decimal literal, with a sign. */
export const DECIMAL: RegExp = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/

/** `digits × 10^-scale`, without trailing zeros. `digits` may start with a minus. */
export const fromDigits = (digits: string, scale: number): BigDecimal.BigDecimal => {
  let end = digits.length
  while (end > 0 && digits[end - 1] === "0") end--
  return end === 0 || digits[end - 1] === "-"
    ? BigDecimal.make(0n, 0)
    : BigDecimal.make(BigInt(digits.slice(0, end)), scale - (digits.length - end))
}

/** Parses a literal, unless it is malformed or would have more than `maxDigits` digits when written out. */
export const parseDecimal = (text: string, maxDigits: number): BigDecimal.BigDecimal | "malformed" | "too long" => {
  const match = DECIMAL.exec(text)
  if (match === null) return "malformed"
  const [, sign, integerPart, fraction = "", exponent = "0"] = match
  const digits = (integerPart + fraction).replace(/^0+/, "")
  if (digits === "") return BigDecimal.make(0n, 0)
  const scale = fraction.length - Number(exponent)
  if (!Number.isSafeInteger(scale) || Math.max(digits.length, digits.length - scale, scale) > maxDigits) {
    return "too long"
  }
  return fromDigits(sign === "-" ? `-${digits}` : digits, scale)
}

/** Prints a decimal that has no trailing zeros. It uses an exponent only to avoid a long run of zeros. */
export const formatDecimal = ({ scale, value }: BigDecimal.BigDecimal): string => {
  if (scale === 0) return String(value)
  const sign = value < 0n ? "-" : ""
  const digits = String(value < 0n ? -value : value)
  const point = digits.length - scale
  if (scale < -20 || point < -5)
    return `${sign}${digits[0]}${digits.length > 1 ? "." : ""}${digits.slice(1)}e${point - 1}`
  if (scale < 0) return sign + digits + "0".repeat(-scale)
  return point > 0
    ? `${sign}${digits.slice(0, point)}.${digits.slice(point)}`
    : `${sign}0.${"0".repeat(-point)}${digits}`
}

const READ_ONLY = { writable: false, configurable: false }

/** Makes a decimal safe to share with callers. Freezing would not do: Effect stores a decimal's normal form on it. */
export const readOnly = (decimal: BigDecimal.BigDecimal): BigDecimal.BigDecimal =>
  Object.defineProperties(decimal, { value: READ_ONLY, scale: READ_ONLY })
