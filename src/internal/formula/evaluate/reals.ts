/** The exact numbers that pass from one node of the typed tree to another. Nothing is rounded on the way. */
import type { Budget } from "../../core/budget.ts"
import { decimalOf, isFraction, smallOf } from "../../exact/value.ts"
import { toExpr } from "../../expr/literal.ts"
import type { Expr } from "../../expr/model.ts"
import { add, call, div, isExpr, num } from "../../expr/node.ts"
import * as Cost from "../../number/cost.ts"
import { log10, tenTo } from "../../number/integer/integer.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as Small from "../../number/rational/small-fraction.ts"
import { isSmall, type SmallFraction } from "../../number/rational/small-fraction.ts"

/** A small fraction, a fraction that need not be in lowest terms, or else a formula without variables, such as `sqrt(2)`. */
export type Real = SmallFraction | Q.Fraction | Expr

/** The work for a number that has to become a `bigint`, apart from that for its length. */
const WORK_PER_LONG_NUMBER = 0.6

/** Every double has fewer places than this, and is taken under any limit on digits. */
const PLACES_OF_DOUBLES = 400

/** The number that a field holds; `undefined` if it holds something else. */
export const realOf = (value: unknown, budget: Budget): Real | undefined => {
  const small = smallOf(value)
  if (small !== Small.TOO_LONG) return small
  if (isFraction(value)) return Q.make(value.numerator, value.denominator)
  const most = Math.max(budget.limits.digits, PLACES_OF_DOUBLES)
  const decimal = decimalOf(value, most)
  if (decimal === "malformed") return undefined
  const length = decimal === "too long" ? Infinity : Math.max(log10(decimal.value), Math.abs(decimal.scale))
  if (length > most) budget.check("digits", length)
  if (decimal === "too long") return undefined
  budget.spend(WORK_PER_LONG_NUMBER + Cost.ofSum(length) / 20)
  const { scale, value: digits } = decimal
  const short = length < 15 ? Small.decimal(Number(digits), scale) : Small.TOO_LONG
  return short !== Small.TOO_LONG
    ? short
    : { numerator: digits * tenTo(Math.max(0, -scale)), denominator: tenTo(Math.max(0, scale)) }
}

const fractionOf = (real: SmallFraction | Q.Fraction): Q.Fraction =>
  isSmall(real) ? { numerator: BigInt(real.numerator), denominator: BigInt(real.denominator) } : real

export const exprOf = (real: Real): Expr => {
  if (isExpr(real)) return real
  const { denominator, numerator } = fractionOf(real)
  return toExpr(Q.make(numerator, denominator), false)
}

/** The sum. Small fractions are added while they fit, and the others by their denominators, so that little is cancelled. */
export const sumOf = (reals: ReadonlyArray<Real>, budget: Budget): Real => {
  let small = Small.int(0)
  const byDenominator = new Map<bigint, bigint>()
  const formulas: Array<Expr> = []
  for (const real of reals) {
    const sum = isSmall(real) ? Small.add(small, real) : Small.TOO_LONG
    if (sum !== Small.TOO_LONG) small = sum
    else if (isExpr(real)) formulas.push(real)
    else {
      const { denominator, numerator } = fractionOf(real)
      byDenominator.set(denominator, (byDenominator.get(denominator) ?? 0n) + numerator)
    }
  }
  if (byDenominator.size === 0 && formulas.length === 0) return small
  let total = Small.toFraction(small)
  for (const [denominator, numerator] of byDenominator) {
    const term = Q.make(numerator, denominator)
    // Many denominators make a long sum, which is cheaper to bound than to work out.
    if (Q.digits(total) > PLACES_OF_DOUBLES + 20) formulas.push(toExpr(term, false))
    else {
      budget.spend(1 + Cost.ofFractions(total, term))
      total = Q.add(total, term)
    }
  }
  return formulas.length === 0 ? total : formulas.reduce((a, b) => add(a, b), toExpr(total, false))
}

export const averageOf = (reals: ReadonlyArray<Real>, budget: Budget): Real => {
  const sum = sumOf(reals, budget)
  if (isExpr(sum)) return div(sum, num(reals.length))
  const small = isSmall(sum) ? Small.div(sum, Small.int(reals.length)) : Small.TOO_LONG
  const { denominator, numerator } = fractionOf(sum)
  return small === Small.TOO_LONG ? Q.make(numerator, denominator * BigInt(reals.length)) : small
}

/** The least or the greatest of some numbers. */
export const extremeOf = (name: "min" | "max", reals: ReadonlyArray<Real>, budget: Budget): Real => {
  const fractions = reals.filter((real): real is SmallFraction | Q.Fraction => !isExpr(real))
  if (fractions.length < reals.length) return call(name, reals.map(exprOf))
  return fractions.reduce((best, next) => {
    const gap = isSmall(best) && isSmall(next) ? Small.sub(next, best) : Small.TOO_LONG
    if (gap === Small.TOO_LONG)
      budget.spend(Cost.ofProduct(Q.digits(fractionOf(best)), Q.digits(fractionOf(next))) / 20)
    const order = gap === Small.TOO_LONG ? Q.compare(fractionOf(next), fractionOf(best)) : gap.numerator
    return (name === "max" ? order > 0 : order < 0) ? next : best
  })
}
