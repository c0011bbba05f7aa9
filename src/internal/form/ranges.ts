/** The signs that follow from the `range` of each function in a form, by interval arithmetic. */
import type { Definition } from "../functions/definition.ts"
import type * as Q from "../number/rational/fraction.ts"
import * as R from "../number/interval/rational-interval.ts"
import * as Sign from "../number/interval/sign.ts"
import { declaredRange } from "./facts.ts"
import type { Arithmetic } from "./arithmetic.ts"
import { type Form, integerDegreeOf, isArithmetic, isCallOf, partsOf } from "./form.ts"

/** The largest form that is inspected. This also bounds the depth of the recursion. */
const LARGEST = 60

/** The definition whose range applies to a form. */
const definitionOf = (forms: Arithmetic, form: Form): Definition | undefined =>
  form.kind === "Call" ? form.definition : form.kind === "Verbatim" ? forms.definitionOf(form.source) : undefined

/** Whether some range in a form says more than a sign does. */
const hasRange = (forms: Arithmetic, form: Form): boolean => {
  if (isArithmetic(form) || isCallOf(form, "abs")) return partsOf(form).some((part) => hasRange(forms, part))
  return definitionOf(forms, form)?.range?.some((end) => end !== 0 && Number.isFinite(end)) === true
}

const rangeOf = (forms: Arithmetic, form: Form): R.RationalInterval => {
  const meter = forms.budget
  meter.spend(2)
  const ofSigns = R.ofSigns(form.signs)
  switch (form.kind) {
    case "Rational":
      return R.point(form.value)
    case "Leaf":
      return ofSigns
    case "Sum":
      return form.terms
        .map(([monomial, coefficient]) => R.multiply(rangeOf(forms, monomial), R.point(coefficient), meter))
        .reduce((a, b) => R.add(a, b, meter))
    case "Product":
      return form.factors.map((factor) => rangeOf(forms, factor)).reduce((a, b) => R.multiply(a, b, meter))
    case "Power": {
      const degree = integerDegreeOf(form)
      return degree === undefined ? ofSigns : R.intersect(ofSigns, R.power(rangeOf(forms, form.base), degree, meter))
    }
    case "Call":
    case "Verbatim": {
      if (isCallOf(form, "abs")) return R.abs(rangeOf(forms, form.args[0]))
      const definition = definitionOf(forms, form)
      return definition === undefined ? ofSigns : R.intersect(ofSigns, declaredRange(definition))
    }
  }
}

/** The signs that a form may have, by all that is known of its constants and its functions. */
export const signsOf = (forms: Arithmetic, form: Form): Sign.Signs => {
  const known = forms.constants.signsOf(form)
  if (Sign.isCertain(known) || form.size > LARGEST || !hasRange(forms, form)) return known
  // Terms such as `pi` are kept apart, since they can be bounded more closely than by their sign.
  const terms = forms.termsOf(form)
  const offset = form.isConstant ? forms.zero : forms.sum(terms.filter(([monomial]) => monomial.isConstant))
  const { high, low } = rangeOf(forms, forms.subtract(form, offset))
  const signsAt = (end: Q.Fraction | undefined): Array<number> =>
    Sign.members(end === undefined ? Sign.ANY : forms.constants.signsOf(forms.add(offset, forms.number(end))))
  return Sign.intersect(known, Sign.between(Math.min(...signsAt(low)), Math.max(...signsAt(high))))
}
