/** The values that a variable can be given. */
import * as BigDecimal from "effect/BigDecimal"
import { hasProperty } from "effect/Predicate"
import type * as Result from "effect/Result"
import type { Enclosure } from "../number/enclosure.ts"
import * as Q from "../number/fraction.ts"
import type { Short } from "../number/short.ts"
import { parseDecimal } from "../number/decimal.ts"

/** A `number` stands for the shortest decimal that prints it, a string for the decimal in it, and a boolean for 1 or 0. */
export type Value = number | bigint | BigDecimal.BigDecimal | string | boolean | Q.Fraction

/** What another formula has come to, unrounded, or its error. Only a model passes this as a value. */
export class Computed {
  readonly outcome: Result.Result<Short | Enclosure, unknown>

  constructor(outcome: Result.Result<Short | Enclosure, unknown>) {
    this.outcome = outcome
  }
}

/** Whether a value is a numerator over a denominator. They need not be in lowest terms. */
export const isFraction = (value: unknown): value is Q.Fraction =>
  hasProperty(value, "numerator") &&
  hasProperty(value, "denominator") &&
  typeof value.numerator === "bigint" &&
  typeof value.denominator === "bigint" &&
  value.denominator !== 0n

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

/** A value as a fraction, unless it is no number or has more than `maxDigits` places. */
export const fractionOf = (value: unknown, maxDigits: number): Q.Fraction | undefined => {
  const decimal = decimalOf(value, maxDigits)
  return typeof decimal === "string" || Math.abs(decimal.scale) > Math.max(maxDigits, 400)
    ? undefined
    : Q.decimal(decimal.value, decimal.scale)
}
