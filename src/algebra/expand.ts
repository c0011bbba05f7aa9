/** `expand`: every product and whole power of brackets is multiplied out. */
import * as Q from "../number/fraction.ts"
import type { Arithmetic } from "./form/arithmetic.ts"
import { baseOf, degreeOf, factorsOf, type Form, isBracket, isReciprocal } from "./form/form.ts"
import { expandFully } from "./form/kernels.ts"
import type { Method } from "./transform.ts"

const expanded = (forms: Arithmetic, form: Form): Form => {
  const expand = (of: Form): Form => expandFully(forms, of, forms.budget)
  const isRaised = (factor: Form): boolean => {
    const degree = degreeOf(factor) ?? Q.HALF
    return isReciprocal(factor) && isBracket(baseOf(factor)) && Q.isInteger(degree) && !Q.isUnit(degree)
  }
  if (isBracket(form) || form.value !== undefined) return expand(form)
  // `(x + 1)^-2` is `1 / (x + 1)^2`, whose denominator is multiplied out too.
  const raised = factorsOf(forms.termsOf(form)[0][0]).filter(isRaised)
  const opened = raised.flatMap((factor) => [
    [factor, -1n] as const,
    [expand(forms.divide(forms.one, factor)), -1n] as const
  ])
  return expand(raised.length === 0 ? form : forms.product([[form, 1n], ...opened]))
}

/** The method of `expand` and `collect`. */
export const expanding: Method = { finish: (forms) => (form) => expanded(forms, form) }
