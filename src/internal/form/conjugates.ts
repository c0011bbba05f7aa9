/** Rationalizes a denominator, by multiplying with its conjugates. */
import * as Q from "../number/rational/fraction.ts"
import type { Arithmetic } from "./arithmetic.ts"
import { allFactorsOf, degreeOf, factorsOf, type Form } from "./form.ts"

/** The most square roots that are taken out of one denominator. Each can double the number of terms. */
const MOST_CONJUGATES = 3

/** Whether a factor has the exponent 1/2. */
export const isSquareRoot = (factor: Form): boolean => Q.equals(degreeOf(factor) ?? Q.ONE, Q.HALF)

/**
 * An equal fraction with fewer square roots in its denominator, which must be given multiplied out. `choose` picks the
 * next root from the factors of the denominator's terms, or none to stop. The new denominator is 0 if a conjugate was.
 */
export const rationalizeDenominator = (
  forms: Arithmetic,
  [numerator, denominator]: ReadonlyArray<Form>,
  expand: (form: Form) => Form,
  choose: (factors: ReadonlyArray<Form>, denominator: Form) => Form | undefined
): readonly [numerator: Form, denominator: Form] => {
  for (let round = 0; round < MOST_CONJUGATES && denominator.value === undefined; round++) {
    const root = choose(allFactorsOf(denominator), denominator)
    if (root === undefined) break
    const terms = forms.termsOf(denominator)
    const conjugate = forms.sum(terms.map(([part, by]) => [part, factorsOf(part).includes(root) ? Q.neg(by) : by]))
    numerator = expand(forms.multiply(numerator, conjugate))
    denominator = expand(forms.multiply(denominator, conjugate))
  }
  return [numerator, denominator]
}
