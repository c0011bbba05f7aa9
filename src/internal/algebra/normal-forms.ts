/**
 * Two normal forms. `expand` multiplies out every product and integer power of sums. `cancel` gives the rational normal
 * form: one quotient of expanded polynomials without a common factor.
 */
import type { Arithmetic } from "../form/arithmetic.ts"
import {
  baseOf,
  factorsOf,
  type Form,
  integerDegreeOf,
  type IntegerPower,
  isArithmetic,
  isBracket
} from "../form/form.ts"
import { expandFully, Kernels } from "../form/kernels.ts"
import type { AlgebraMethod } from "./transform.ts"

const dividesByPowerOfBracket = (factor: Form): boolean =>
  isBracket(baseOf(factor)) && (integerDegreeOf(factor) ?? 0n) < -1n

const expanded = (forms: Arithmetic, form: Form): Form => {
  const expand = (of: Form): Form => expandFully(forms, of)
  if (isBracket(form) || form.value !== undefined) return expand(form)
  // `(x + 1)^-2` is `1 / (x + 1)^2`, whose denominator is multiplied out too.
  const raised = factorsOf(forms.termsOf(form)[0][0]).filter(dividesByPowerOfBracket)
  const opened = raised.flatMap((factor): Array<IntegerPower> => [
    [factor, -1n],
    [expand(forms.divide(forms.one, factor)), -1n]
  ])
  return expand(raised.length === 0 ? form : forms.product([[form, 1n], ...opened]))
}

/** The method of `expand` and `collect`. */
export const expanding: AlgebraMethod = { finish: (forms) => (form) => expanded(forms, form) }

const cancelled = (forms: Arithmetic, form: Form): Form => {
  if (!isArithmetic(form)) return form
  const kernels = new Kernels(forms)
  const quotient = kernels.toQuotient(form)
  return (quotient && kernels.expanded(quotient)) ?? form
}

/** The method of `cancel`. */
export const cancelling: AlgebraMethod = { finish: (forms) => (form) => cancelled(forms, form) }
