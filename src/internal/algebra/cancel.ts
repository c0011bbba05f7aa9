/** `cancel`: the rational normal form, one quotient of expanded polynomials without a common factor. */
import type { Arithmetic } from "../form/arithmetic.ts"
import { type Form, isArithmetic } from "../form/form.ts"
import { Kernels } from "../form/kernels.ts"
import type { Method } from "./transform.ts"

const cancelled = (forms: Arithmetic, form: Form): Form => {
  if (!isArithmetic(form)) return form
  const kernels = new Kernels(forms, forms.budget)
  const quotient = kernels.toQuotient(form)
  return (quotient && kernels.expanded(quotient)) ?? form
}

/** The method of `cancel`. */
export const cancelling: Method = { finish: (forms) => (form) => cancelled(forms, form) }
