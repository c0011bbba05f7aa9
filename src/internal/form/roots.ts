/** Finds the factors that can be moved out of a root, by square-free factorisation. */
import * as Q from "../number/rational/fraction.ts"
import type { Factor, Field, Quotient } from "../polynomial/field.ts"
import { gcd } from "../polynomial/gcd.ts"
import * as P from "../polynomial/polynomial.ts"
import type { Arithmetic } from "./arithmetic.ts"
import { baseOf, factorsOf, type Form, integerDegreeOf, type IntegerPower, isBracket } from "./form.ts"
import { Kernels } from "./kernels.ts"

/** The largest sum that is searched for repeated factors, and the work of the search. */
const LARGEST = 200
const WORK_PER_SEARCH = 20_000

/** The root of a coefficient is sought only if it has fewer digits than this. */
const LONGEST = 200

/** What converting a sum and taking its GCDs costs beyond what those steps charge. */
const WORK_PER_NODE = 40

/** Whether a form is a sum in which some base has two different exponents, as in every expanded power of a sum. */
export const mayBePowerOfSum = (form: Form): boolean => {
  if (!isBracket(form) || form.terms.length < 3 || form.size > LARGEST || form.isConstant) return false
  const factors = new Set(form.terms.flatMap(([monomial]) => factorsOf(monomial)))
  return new Set(Array.from(factors, baseOf)).size < factors.size
}

const repeatedPart = ({ polynomial }: Factor, { budget }: Field): P.Polynomial | undefined => {
  for (const index of polynomial.length > 2 ? P.degrees(polynomial).keys() : []) {
    const repeated = P.primitive(gcd(polynomial, P.derivative(polynomial, index), budget), budget)
    if (!P.isConstant(repeated)) return repeated
  }
  return undefined
}

const splitOnce = (a: Quotient, field: Field): Quotient | undefined => {
  for (const factor of a.factors.keys()) {
    const divisor = repeatedPart(factor, field)
    if (divisor !== undefined) return field.split(a, factor, divisor)
  }
  const factors = [...a.factors.keys()]
  for (const [i, first] of factors.entries()) {
    for (const second of factors.slice(i + 1)) {
      const divisor = field.commonDivisor(first, second)
      if (divisor !== undefined) return field.split(field.split(a, first, divisor), second, divisor)
    }
  }
  return undefined
}

const splitFully = (a: Quotient, field: Field): Quotient => {
  for (let next = splitOnce(a, field); next !== undefined; next = splitOnce(a, field)) a = next
  return a
}

/** A sum as a product of powers, if it has a repeated factor: `2x² + 4x + 2` is `2 (x + 1)²`. */
export const asPowers = (forms: Arithmetic, sum: Form): Form | undefined => {
  if (!mayBePowerOfSum(sum)) return undefined
  const { budget } = forms
  return budget.attempt(WORK_PER_SEARCH, () => {
    budget.spend(WORK_PER_NODE * sum.size)
    const kernels = new Kernels(forms)
    const quotient = kernels.toQuotient(sum)
    if (quotient === undefined) return undefined
    const split = splitFully(quotient, kernels.field)
    return split === quotient ? undefined : kernels.factored(split)
  })
}

/** `x` as `outside^n × inside`, if anything can go outside. `n` is odd and positive, so no sign is lost. */
export const splitOddRoot = (
  forms: Arithmetic,
  x: Form,
  n: bigint
): readonly [outside: Form, inside: Form] | undefined => {
  const product = asPowers(forms, x) ?? x
  if (isBracket(product) || product === forms.zero) return undefined
  const [[monomial, coefficient]] = forms.termsOf(product)
  const [outside, inside]: Array<Array<IntegerPower>> = [[], []]
  for (const factor of factorsOf(monomial)) {
    const degree = integerDegreeOf(factor)
    if (degree !== undefined && degree % n === 0n) outside.push([baseOf(factor), degree / n])
    else inside.push([factor, 1n])
  }
  const root = Q.digits(coefficient) < LONGEST ? Q.root(Q.abs(coefficient), n) : undefined
  if (outside.length === 0 && (root === undefined || Q.isOne(root))) return undefined
  const [taken, left] = root === undefined ? [Q.ONE, Q.abs(coefficient)] : [root, Q.ONE]
  return [
    forms.scale(forms.product(outside), Q.isNegative(coefficient) ? Q.neg(taken) : taken),
    forms.scale(forms.product(inside), left)
  ]
}
