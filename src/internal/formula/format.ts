/** Writes the result of a formula for people. */
import * as BigDecimal from "effect/BigDecimal"
import { expectOptional, wrongArgument } from "../core/arguments.ts"
import { formatDecimal } from "../number/rational/decimal.ts"
import { ROUNDING_MODES } from "../number/rational/rounding.ts"
import { instantOf } from "./calendar.ts"

/** How to write a number. */
export interface FormatOptions {
  /** Exactly so many digits after the point. Without it, a number has as many as it needs. */
  readonly places?: number | undefined
  /** The default is `"half-from-zero"`. */
  readonly rounding?: BigDecimal.RoundingMode | undefined
}

/** A number that would take more zeros than this to write out gets an exponent. */
const MOST_ZEROS = 1000

const plainDecimal = (decimal: BigDecimal.BigDecimal, options: FormatOptions | undefined): string => {
  const places = options?.places
  const mode = expectOptional(options?.rounding, "rounding", ROUNDING_MODES) ?? "half-from-zero"
  if (places !== undefined && !(Number.isInteger(places) && Math.abs(places) <= MOST_ZEROS))
    throw new RangeError(`places must be an integer from -${MOST_ZEROS} to ${MOST_ZEROS}`)
  const excess = decimal.scale - String(decimal.value).length
  if (decimal.scale < -MOST_ZEROS || (places === undefined && excess > MOST_ZEROS)) return formatDecimal(decimal)
  // Far below the last place, only the sign matters.
  const near =
    places !== undefined && excess > places + 2
      ? BigDecimal.make(BigInt(BigDecimal.sign(decimal)), places + 2)
      : decimal
  const rounded = places === undefined ? BigDecimal.normalize(near) : BigDecimal.round(near, { scale: places, mode })
  const scale = Math.max(0, places ?? rounded.scale)
  const { value } = BigDecimal.scale(rounded, scale)
  const digits = String(value < 0n ? -value : value).padStart(scale + 1, "0")
  return `${value < 0n ? "-" : ""}${digits.slice(0, digits.length - scale)}${scale > 0 ? "." : ""}${digits.slice(digits.length - scale)}`
}

/** A number without an exponent, a date as in ISO 8601, and a text or a boolean as it is. */
export const format = (value: unknown, options?: FormatOptions): string => {
  if (typeof value === "string" || typeof value === "boolean") return String(value)
  if (BigDecimal.isBigDecimal(value)) return plainDecimal(value, options)
  if (typeof value === "number" && Number.isFinite(value))
    return plainDecimal(BigDecimal.fromNumberUnsafe(value), options)
  const instant = instantOf(value)
  if (instant === undefined) throw wrongArgument("the value of a formula", value)
  return new Date(instant).toISOString()
}
