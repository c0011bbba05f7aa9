/** Trial expansion for the simplifier. It gives up if the result would be large or would take too much work. */
import { termsOfPower } from "../../polynomial/polynomial.ts"
import type { Arithmetic } from "../../form/arithmetic.ts"
import { type Form, integerDegreeOf, isArithmetic, partsOf } from "../../form/form.ts"
import { expandFully, hasBracket } from "../../form/kernels.ts"

/**
 * An expansion of up to `ALWAYS_TRIED` terms is always tried, and one of more than `NEVER_TRIED` never. In between, it
 * depends on how many other terms could cancel against it.
 */
export const ALWAYS_TRIED = 16
export const NEVER_TRIED = 600

/** The work of one trial. */
export const WORK_PER_TRIAL = 200_000

/** The expansions of one operation. */
export class Expander {
  readonly #forms: Arithmetic
  readonly #counts = new Map<Form, number>()
  readonly #expansions = new Map<Form, Form | undefined>()

  constructor(forms: Arithmetic) {
    this.#forms = forms
  }

  /** The most terms that a form has when multiplied out. */
  countTerms(form: Form, depth = 12): number {
    if (!isArithmetic(form)) return 1
    let count = depth === 0 ? Infinity : this.#counts.get(form)
    if (count !== undefined) return count
    if (form.kind === "Power") {
      const degree = integerDegreeOf(form) ?? 0n
      const kinds = degree > 0n ? this.countTerms(form.base, depth - 1) : 1
      count = kinds > NEVER_TRIED ? Infinity : termsOfPower(kinds, Number(degree))
    } else {
      const parts = partsOf(form).map((part) => this.countTerms(part, depth - 1))
      count = parts.reduce((total, part) => (form.kind === "Sum" ? total + part : total * part))
    }
    this.#counts.set(form, count)
    return count
  }

  /** A form multiplied out, unless that may have more than `most` terms. */
  expand(form: Form | undefined, most: number = ALWAYS_TRIED * 4): Form | undefined {
    if (form === undefined || (form.kind !== "Sum" && !hasBracket(form))) return form
    if (this.countTerms(form) > most) return undefined
    if (!this.#expansions.has(form)) {
      const forms = this.#forms
      this.#expansions.set(
        form,
        forms.budget.attempt(WORK_PER_TRIAL, () => expandFully(forms, form))
      )
    }
    return this.#expansions.get(form)
  }
}
