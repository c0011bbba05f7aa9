/** A product of brackets, as a teacher writes it: the number, the single factors, and then the brackets by degree. */
import type { Expr } from "../../expr/model.ts"
import * as node from "../../expr/node.ts"
import * as Q from "../../number/rational/fraction.ts"
import { log10, tenTo } from "../../number/integer/integer.ts"
import type { Arithmetic } from "../../form/arithmetic.ts"
import {
  baseOf,
  degreeOf,
  factorsOf,
  type Form,
  integerDegreeOf,
  type IntegerPower,
  isBracket,
  isReciprocal,
  type Term
} from "../../form/form.ts"
import { compareFactors } from "../../form/order.ts"
import type { Writer } from "../../form/write.ts"

/** A number times factors. A `Form` cannot represent this, since it would turn `-(x + 1)` into `-x - 1`. */
export interface FactoredProduct {
  readonly coefficient: Q.Fraction
  readonly factors: ReadonlyArray<Form>
}

/** Multiplies powers, and gives each sum a positive leading term. The caller must not raise 0 to a negative power. */
export const productOf = (forms: Arithmetic, powers: ReadonlyArray<IntegerPower>): FactoredProduct => {
  let sign = Q.ONE
  const form = forms.product(
    powers.map(([base, times]): IntegerPower => {
      if (!forms.leadsNegative(base)) return [base, times]
      if (times % 2n !== 0n) sign = Q.neg(sign)
      return [forms.negate(base), times]
    })
  )
  if (form === forms.zero) return { coefficient: Q.ZERO, factors: [] }
  const [monomial, coefficient] = isBracket(form) ? [form, Q.ONE] : forms.termsOf(form)[0]
  return { coefficient: Q.mul(coefficient, sign), factors: factorsOf(monomial) }
}

/** A factor as a base and an integer exponent, which may be 1. */
export const asIntegerPower = (factor: Form): IntegerPower => {
  const degree = integerDegreeOf(factor)
  return degree === undefined ? [factor, 1n] : [baseOf(factor), degree]
}

/** The terms of a form, in the order in which they are written. */
const writtenTerms = (forms: Arithmetic, form: Form): Array<Term> => {
  const terms = forms.termsOf(form)
  forms.budget.spend(4 * terms.length)
  return forms.order.sortTerms(terms)
}

const totalDegree = (monomial: Form): number =>
  factorsOf(monomial).reduce((sum, factor) => sum + (factor.isConstant ? 0 : Q.toNumber(degreeOf(factor) ?? Q.ONE)), 0)

/** Sorts by brackets: `x - 1`, `x + 1`, `2x + 1`, `x^2 + 1`, `x^2 + x + 1`. */
export const sortByBracket = <A>(
  forms: Arithmetic,
  items: ReadonlyArray<A>,
  bracketOf: (item: A) => Form
): Array<A> => {
  if (items.length < 2) return [...items]
  const keyed = items.map((item) => {
    const terms = writtenTerms(forms, bracketOf(item))
    const degree = terms.reduce((most, [monomial]) => Math.max(most, totalDegree(monomial)), 0)
    return { item, terms, degree }
  })
  const compareTerms = (a: ReadonlyArray<Term>, b: ReadonlyArray<Term>): number => {
    const at = a.findIndex(([monomial, c], i) => monomial !== b[i][0] || !Q.equals(c, b[i][1]))
    if (at === 0 && a[0][0] !== b[0][0]) return compareFactors(a[0][0], b[0][0])
    return at < 0 ? 0 : forms.order.terms(a[at][0], b[at][0]) || Q.compare(a[at][1], b[at][1])
  }
  return keyed
    .sort((a, b) => a.degree - b.degree || a.terms.length - b.terms.length || compareTerms(a.terms, b.terms))
    .map(({ item }) => item)
}

const isDecimalUnit = (n: bigint): boolean => tenTo(Math.ceil(log10(n) * Math.log2(10))) % n === 0n

/** `(x - 0.5) (x + 0.5)` for `0.25 (2x - 1) (2x + 1)`: monic brackets, if that leaves decimals and an integer. */
export const withDecimals = (forms: Arithmetic, product: FactoredProduct): FactoredProduct => {
  if (Q.isInteger(product.coefficient)) return product
  const powers: Array<IntegerPower> = [[forms.number(product.coefficient), 1n]]
  for (const [base, times] of product.factors.map(asIntegerPower)) {
    const lead = isBracket(base) ? Q.abs(writtenTerms(forms, base)[0][1]) : Q.ONE
    if (!Q.isInteger(lead) || !isDecimalUnit(lead.numerator)) return product
    powers.push([forms.number(lead), times], [forms.distribute(base, Q.reciprocal(lead)), times])
  }
  const monic = productOf(forms, powers)
  return Q.isInteger(monic.coefficient) ? monic : product
}

/** Writes a numerator or a denominator. */
const writeSide = (forms: Arithmetic, writer: Writer, number: Q.Fraction, factors: ReadonlyArray<Form>): Expr => {
  const isBracketed = (factor: Form): boolean => isBracket(asIntegerPower(factor)[0])
  const single = forms.scale(
    forms.product(factors.filter((factor) => !isBracketed(factor)).map((factor) => [factor, 1n])),
    number
  )
  const brackets = sortByBracket(forms, factors.filter(isBracketed), baseOf).map((factor) => writer.write(factor))
  if (brackets.length === 0 || single.value === undefined || !Q.isUnit(single.value))
    brackets.unshift(writer.write(single))
  else if (Q.isNegative(single.value)) brackets[0] = node.neg(brackets[0])
  return brackets.reduce((left, right) => node.mul(left, right))
}

/** Writes a product, with at most one fraction bar. */
export const writeProduct = (forms: Arithmetic, writer: Writer, { coefficient, factors }: FactoredProduct): Expr => {
  const isLiteral = writer.write(forms.number(coefficient))._tag === "Num"
  const [numberInNumerator, numberInDenominator] = isLiteral
    ? [coefficient, Q.ONE]
    : [coefficient.numerator, coefficient.denominator].map(Q.int)
  const numerator = writeSide(
    forms,
    writer,
    numberInNumerator,
    factors.filter((factor) => !isReciprocal(factor))
  )
  const denominatorFactors = factors.filter(isReciprocal).map((factor) => forms.divide(forms.one, factor))
  return denominatorFactors.length === 0 && Q.isOne(numberInDenominator)
    ? numerator
    : node.div(numerator, writeSide(forms, writer, numberInDenominator, denominatorFactors))
}
