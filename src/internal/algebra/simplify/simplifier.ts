/**
 * The simplifier is a greedy search (hill climbing) on the size of a form. It tries each rule of `rules.ts`, then one
 * common denominator, each within a small budget. A result has the same value wherever the form has one, and is kept
 * only if it is smaller or, in a few stated cases, as small.
 */
import type { Arithmetic } from "../../form/arithmetic.ts"
import {
  baseOf,
  factorsOf,
  type Form,
  integerDegreeOf,
  type IntegerPower,
  isArithmetic,
  isBracket
} from "../../form/form.ts"
import { Kernels } from "../../form/kernels.ts"
import { Expander, WORK_PER_TRIAL } from "./expander.ts"
import { hasDivisor, isLaurentPolynomial, mayGainAsFraction } from "./heuristics.ts"
import { applyRules, type RuleContext } from "./rules.ts"

/** The largest form that is put over one denominator on trial, and the most digits of its coefficients. */
const LARGEST_QUOTIENT = 400
const LONGEST_IN_QUOTIENT = 60

/** Looks for a smaller form of the same value. */
export class Simplifier {
  readonly #forms: Arithmetic
  /** The result for each form, by its id: after all steps, and after the rules alone. */
  readonly #simplified: Array<Form | undefined> = []
  readonly #afterRules: Array<Form | undefined> = []
  readonly #context: RuleContext

  constructor(forms: Arithmetic) {
    this.#forms = forms
    this.#context = { forms, expander: new Expander(forms) }
  }

  simplify(form: Form): Form {
    if (!isArithmetic(form) || baseOf(form).kind === "Leaf") return form
    return (this.#simplified[form.id] ??= this.#overCommonDenominator(this.#applyRules(form)))
  }

  #applyRules(form: Form): Form {
    return (this.#afterRules[form.id] ??= applyRules(this.#context, form))
  }

  /** Tries writing a form as one fraction in lowest terms. */
  #overCommonDenominator(form: Form): Form {
    const forms = this.#forms
    if (form.size > LARGEST_QUOTIENT || form.digits > LONGEST_IN_QUOTIENT || !mayGainAsFraction(forms, form))
      return form
    const candidate = forms.budget.attempt(WORK_PER_TRIAL, () => {
      const kernels = new Kernels(forms)
      const quotient = kernels.toQuotient(form)
      return quotient && kernels.factored(quotient)
    })
    if (candidate === undefined || candidate === form || candidate.size > 2 * form.size) return form
    // For a Laurent polynomial, the rules could only undo the common denominator.
    const simplified = isLaurentPolynomial(form) ? candidate : this.#applyRules(this.#applyRulesInBrackets(candidate))
    // A result of the same size is accepted if it has no denominator.
    return simplified.size < form.size + (hasDivisor(simplified) ? 0 : 1) ? simplified : form
  }

  /** A product with the rules applied inside its brackets, which a common denominator has just made. */
  #applyRulesInBrackets(form: Form): Form {
    const forms = this.#forms
    if (isBracket(form) || form.value !== undefined) return form
    const [[monomial, coefficient]] = forms.termsOf(form)
    const factors = factorsOf(monomial).map((factor): IntegerPower => {
      const times = integerDegreeOf(factor)
      if (times === undefined || !isBracket(baseOf(factor))) return [factor, 1n]
      const base = this.#applyRules(baseOf(factor))
      return base === forms.zero && times < 0n ? [factor, 1n] : [base, times]
    })
    return forms.scale(forms.product(factors), coefficient)
  }
}
