/** The values that a variable can be given. */
import * as BigDecimal from "effect/BigDecimal"
import { parseDecimal } from "../number/decimal.ts"

/** A `number` stands for the shortest decimal that prints it, a string for the decimal in it, and a boolean for 1 or 0. */
export type Value = number | bigint | BigDecimal.BigDecimal | string | boolean

/** The decimal that a value stands for, unless it is none or has more than `maxDigits` digits in a string. */
export const decimalOf = (value: unknown, maxDigits: number): BigDecimal.BigDecimal | "malformed" | "too long" => {
  switch (typeof value) {
    case "number":
      return parseDecimal(String(value), Infinity)
    case "string":
      return parseDecimal(value.trim(), maxDigits)
    case "bigint":
    case "boolean":
      return BigDecimal.make(BigInt(value), 0)
    default:
      return BigDecimal.isBigDecimal(value) ? value : "malformed"
  }
}
