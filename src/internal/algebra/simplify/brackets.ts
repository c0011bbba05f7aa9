/** Cancellations between the sums in a term that a common denominator does not find. */
import * as Q from "../../number/rational/fraction.ts"
import { gcd } from "../../number/integer/gcd.ts"
import type { Arithmetic } from "../../form/arithmetic.ts"
import {
  baseOf,
  type Bracket,
  factorsOf,
  type Form,
  integerDegreeOf,
  type IntegerPower,
  isBracket,
  isReciprocal,
  type Term
} from "../../form/form.ts"
import { mapFactors } from "./changes.ts"
import type { Expander } from "./expander.ts"
import { isRoot } from "./powers.ts"

/** The most terms of a bracket, and factors of a term, that are compared in pairs. */
const MOST_COMPARED = 6

/** Cancels the common integer factor of a sum and of the number on the other side of the fraction bar. */
const inLowestTerms = (forms: Arithmetic, term: Term): Term => {
  let [, coefficient] = term
  if (Q.isUnit(coefficient)) return term
  const reduced = mapFactors(forms, term[0], (base, degree) => {
    if (!isBracket(base) || !Q.isUnit(degree)) return undefined
    const opposite = Q.isOne(degree) ? coefficient.denominator : coefficient.numerator
    if (opposite === 1n || !base.terms.every(([, by]) => Q.isInteger(by))) return undefined
    const common = Q.int(gcd(forms.contentOf(base).numerator, opposite))
    if (Q.isOne(common)) return undefined
    coefficient = forms.times(coefficient, Q.isOne(degree) ? common : Q.reciprocal(common))
    return forms.distribute(base, Q.reciprocal(common))
  })
  return reduced === undefined ? term : [reduced, coefficient]
}

/** `(6 + 4 sqrt(3)) / 10` becomes `(3 + 2 sqrt(3)) / 5`. The result is kept even if its size is the same. */
export const cancelContents = (forms: Arithmetic, form: Form): Form => {
  const before = forms.termsOf(form)
  const after = before.map((term) => inLowestTerms(forms, term))
  const reduced = after.some((term, i) => term !== before[i]) ? forms.sum(after) : form
  return reduced.size <= form.size ? reduced : form
}

/** Whether a factor is a sum in the denominator that contains a root of something other than a constant. */
export const dividesByRoots = (factor: Form): boolean => {
  const base = baseOf(factor)
  if (!isReciprocal(factor) || !isBracket(base) || base.terms.length > MOST_COMPARED) return false
  return base.terms.some(([monomial]) => factorsOf(monomial).some((part) => isRoot(part) && !part.isConstant))
}

/**
 * The `c` for which `numerator` is `c × denominator`, term by term. It is the quotient of each pair of terms, so it has
 * a value wherever `denominator` is not 0.
 */
const ratioOf = (forms: Arithmetic, numerator: Form, denominator: Bracket): Form | undefined => {
  if (!isBracket(numerator) || numerator.terms.length !== denominator.terms.length) return undefined
  const [tops, bottoms] = [numerator, denominator].map(({ terms }) =>
    terms.map(([monomial, by]) => forms.scale(monomial, by))
  )
  const fits = (ratio: Form): boolean => {
    const images = bottoms.map((bottom) => forms.multiply(ratio, bottom))
    return (
      tops.every((top) => images.includes(top)) && images.every((image, i) => forms.divide(image, bottoms[i]) === ratio)
    )
  }
  return tops.map((top) => forms.divide(top, bottoms[0])).find(fits)
}

/**
 * `(1 + x / r) / (x + r)` is `1 / r`, also where `r` is a root whose square a common denominator would multiply out.
 */
export const cancelBrackets = (forms: Arithmetic, monomial: Form, expander: Expander): Form | undefined => {
  const factors = factorsOf(monomial)
  if (factors.length > MOST_COMPARED) return undefined
  for (const denominator of factors.filter(dividesByRoots).map(baseOf).filter(isBracket)) {
    for (const factor of factors) {
      const [base, times = 0n] = [baseOf(factor), integerDegreeOf(factor)]
      const numerator = times > 0n && isBracket(base) ? expander.expand(base, MOST_COMPARED) : undefined
      const ratio = numerator && ratioOf(forms, numerator, denominator)
      if (ratio === undefined) continue
      const others = factors.filter((other) => other !== factor).map((other): IntegerPower => [other, 1n])
      return forms.product([...others, [denominator, times], [ratio, times]])
    }
  }
  return undefined
}
