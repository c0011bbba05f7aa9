/** Conversion between exact fractions and literals. */
import * as BigDecimal from "effect/BigDecimal"
import * as Cost from "../number/cost.ts"
import { decimal, digits, type Fraction, isInteger } from "../number/rational/fraction.ts"
import { log10 } from "../number/integer/integer.ts"
import type { Expr, Num } from "./model.ts"
import * as node from "./node.ts"

/** The work of `fromLiteral`. */
export const costOfLiteral = ({ exact: { scale, value } }: Num, maxDigits: number): number => {
  if (Math.abs(scale) > maxDigits) return 0
  return Cost.ofPower(Math.abs(scale)) + (scale > 0 ? Cost.ofGcd(log10(value), scale) : 0)
}

/** The value of a literal, unless its decimal exponent exceeds `maxDigits` in magnitude. */
export const fromLiteral = ({ exact: { scale, value } }: Num, maxDigits: number): Fraction | undefined =>
  Math.abs(scale) > maxDigits ? undefined : decimal(value, scale)

/** A fraction as a decimal literal, if its decimal expansion terminates. */
const toDecimal = (a: Fraction): Num | undefined => {
  if (isInteger(a)) return node.num(a.numerator)
  const places = Math.ceil(log10(a.denominator) * Math.log2(10)) + 1
  const unit = 10n ** BigInt(places)
  return unit % a.denominator === 0n
    ? node.num(BigDecimal.make(a.numerator * (unit / a.denominator), places))
    : undefined
}

/** Whether the numerator and the denominator are both finite as doubles. */
export const fitsDoubles = (a: Fraction): boolean => isInteger(a) || digits(a) < 300

/**
 * A fraction as an expression. If its numerator and denominator would overflow doubles, both are divided by a power of
 * ten, so that it stays exact and can still be evaluated. With `asDecimal`, a terminating decimal becomes one literal.
 */
export const toExpr = (a: Fraction, asDecimal: boolean): Expr => {
  const literal = asDecimal || isInteger(a) ? toDecimal(a) : undefined
  if (literal !== undefined) return literal
  const places = fitsDoubles(a) ? 0 : Math.floor(Math.min(log10(a.numerator), log10(a.denominator)))
  return node.div(node.num(BigDecimal.make(a.numerator, places)), node.num(BigDecimal.make(a.denominator, places)))
}

/** The work of `toExpr`. The decimal for a fraction can be over three times as long as its denominator. */
export const costOfToExpr = (a: Fraction): number => Cost.ofText(log10(a.numerator) + 2 * log10(a.denominator))
