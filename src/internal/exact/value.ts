/** The values that a variable can be given. */
import * as BigDecimal from "effect/BigDecimal"
import { hasProperty } from "effect/Predicate"
import type * as Result from "effect/Result"
import type { Enclosure } from "../number/ball/enclosure.ts"
import type * as Q from "../number/rational/fraction.ts"
import * as Small from "../number/rational/small-fraction.ts"
import { type SmallFraction, TOO_LONG } from "../number/rational/small-fraction.ts"
import { parseDecimal } from "../number/rational/decimal.ts"

/**
 * A `number` stands for the shortest decimal that prints it, a string for the decimal in it, and a boolean for 1 or 0.
 */
export type Value = number | bigint | BigDecimal.BigDecimal | string | boolean | Q.Fraction

/** The unrounded result of another formula, or its error. Users never pass this as a value. */
export class Computed {
  readonly outcome: Result.Result<SmallFraction | Enclosure, unknown>

  constructor(outcome: Result.Result<SmallFraction | Enclosure, unknown>) {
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

/** A number, a boolean, a `bigint` or a `BigDecimal` as a small fraction. Anything else is `TOO_LONG`. */
export const smallOf = (value: unknown): SmallFraction => {
  if (typeof value === "number") return Small.fromDouble(value)
  if (typeof value === "boolean" || typeof value === "bigint") return Small.int(Number(value))
  return BigDecimal.isBigDecimal(value) && Number.isInteger(value.scale)
    ? Small.decimal(Number(value.value), value.scale)
    : TOO_LONG
}

/** Copies a mutable value, so that it can be kept after the call that supplied it has returned. */
export const copyValue = (value: unknown): unknown => {
  if (BigDecimal.isBigDecimal(value)) return BigDecimal.make(value.value, value.scale)
  return isFraction(value) ? { numerator: value.numerator, denominator: value.denominator } : value
}

/** Whether one value is the other, or a copy of it. */
export const isSameValue = (a: unknown, b: unknown): boolean => {
  if (BigDecimal.isBigDecimal(a) && BigDecimal.isBigDecimal(b)) return a.value === b.value && a.scale === b.scale
  return isFraction(a) && isFraction(b)
    ? a.numerator === b.numerator && a.denominator === b.denominator
    : Object.is(a, b)
}

/** Most doubles print without an exponent, and then need no parser. */
const decimalOfDouble = (x: number): BigDecimal.BigDecimal | "malformed" | "too long" => {
  const text = String(x)
  const point = text.indexOf(".")
  if (point < 0 || text.includes("e")) return parseDecimal(text, Infinity)
  return BigDecimal.make(BigInt(text.slice(0, point) + text.slice(point + 1)), text.length - point - 1)
}

/** The decimal that a value stands for, unless it is none or has more than `maxDigits` digits in a string. */
export const decimalOf = (value: unknown, maxDigits: number): BigDecimal.BigDecimal | "malformed" | "too long" => {
  switch (typeof value) {
    case "number":
      return decimalOfDouble(value)
    case "string":
      return parseDecimal(value.trim(), maxDigits)
    case "bigint":
    case "boolean":
      return BigDecimal.make(BigInt(value), 0)
    default:
      return BigDecimal.isBigDecimal(value) ? value : "malformed"
  }
}
