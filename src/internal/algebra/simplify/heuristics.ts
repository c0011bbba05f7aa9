/**
 * Predicts which of the costly trials can make a form smaller. Expanding and taking a common denominator both copy
 * factors, which pays only if something then cancels or merges. That hardly ever happens if each variable occurs once.
 */
import * as Q from "../../number/rational/fraction.ts"
import type { Arithmetic } from "../../form/arithmetic.ts"
import {
  allFactorsOf,
  baseOf,
  type Bracket,
  degreeOf,
  factorsOf,
  type Form,
  integerDegreeOf,
  isBracket,
  isReciprocal
} from "../../form/form.ts"

/** The largest form that is inspected. */
const LARGEST = 100

/** The leaf of which a factor is a power to a number. All calls count as the same kernel. */
const kernelOf = (factor: Form): Form | "Call" | undefined => {
  if (factor.kind === "Call") return "Call"
  const base = baseOf(factor)
  return base.kind === "Leaf" && degreeOf(factor) !== undefined ? base : undefined
}

/**
 * Whether a form is a sum, or a product with sums, in which each leaf occurs once and no sum has coefficients or
 * further brackets. It may have one call, whatever its arguments: no identity then relates it to anything.
 */
const isReadOnce = (form: Form): boolean => {
  if (form.size > LARGEST) return false
  const seen: Array<Form | "Call"> = []
  const isNew = (factor: Form): boolean => {
    const kernel = kernelOf(factor)
    if (kernel === undefined || seen.includes(kernel)) return false
    seen.push(kernel)
    return true
  }
  const isNewSum = ({ terms }: Bracket): boolean =>
    terms.every((term) => Q.isUnit(term[1]) && factorsOf(term[0]).every(isNew))
  if (isBracket(form)) return isNewSum(form)
  return allFactorsOf(form).every((factor) => {
    const base = baseOf(factor)
    return isBracket(base) && degreeOf(factor) !== undefined ? isNewSum(base) : isNew(factor)
  })
}

/** Whether one of the sums that a form has to an integer power passes a test. */
const someBracket = (form: Form, test: (bracket: Bracket) => boolean): boolean =>
  allFactorsOf(form).some((factor) => {
    const base = baseOf(factor)
    return isBracket(base) && integerDegreeOf(factor) !== undefined && test(base)
  })

/** Whether a term has the numerator 1, which expanding would replace with a factor at no cost in size. */
const hasBareReciprocal = (forms: Arithmetic, { terms }: Bracket): boolean =>
  terms.some((term) => term[0] !== forms.one && factorsOf(term[0]).every(isReciprocal))

/** Whether expanding may make a form smaller, as it does `c (1/a + 1/b)`. It is always tried for a constant. */
export const mayGainByExpanding = (forms: Arithmetic, form: Form): boolean =>
  form.isConstant || !isReadOnce(form) || someBracket(form, (bracket) => hasBareReciprocal(forms, bracket))

/** Whether a form has a denominator that is not constant. */
export const hasDivisor = (form: Form): boolean =>
  allFactorsOf(form).some((factor) => !factor.isConstant && isReciprocal(factor))

/** Whether a form may be smaller as one fraction in lowest terms, as `1 / (1 - b/c)` and `-(1 - a) / b` are. */
export const mayGainAsFraction = (forms: Arithmetic, form: Form): boolean => {
  const hasSum = isBracket(form) || allFactorsOf(form).some((factor) => isBracket(baseOf(factor)))
  if (!hasSum || !hasDivisor(form)) return false
  return (
    !isReadOnce(form) ||
    someBracket(form, (bracket) => allFactorsOf(bracket).some(isReciprocal) || forms.leadsNegative(bracket))
  )
}

/** Whether a form is a sum of products of integer powers of leaves. */
export const isLaurentPolynomial = (form: Form): boolean =>
  allFactorsOf(form).every((factor) => baseOf(factor).kind === "Leaf" && integerDegreeOf(factor) !== undefined)
