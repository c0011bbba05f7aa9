/** A form as a quotient of polynomials in its kernels, which is how the solver reads coefficients and finds factors. */
import { abort, Undecided } from "../core/abort.ts"
import type { Form, IntegerPower } from "../form/form.ts"
import { RationalFunctions } from "../form/rational-functions.ts"
import { factor } from "../polynomial/factor/factor.ts"
import * as F from "../polynomial/field.ts"
import * as P from "../polynomial/polynomial.ts"
import type { SolverContext } from "./context.ts"

/** The work of setting up the tables of a ratio. */
const WORK_PER_RATIO = 60

/** A form in lowest terms. Wherever the form has a value, the denominator is not 0. */
export class Ratio {
  readonly functions: RationalFunctions
  readonly quotient: F.Quotient
  /** Whether a denominator in the form comes to 0. It then has no value to keep, and counts as 1. */
  readonly isVoid: boolean
  readonly #context: SolverContext

  constructor(context: SolverContext, form: Form) {
    this.#context = context
    context.budget.spend(WORK_PER_RATIO)
    this.functions = new RationalFunctions(context.forms, [form])
    const quotient = this.functions.quotientOf(form)
    this.quotient = quotient ?? F.ONE
    this.isVoid = quotient === undefined
  }

  get above(): P.Polynomial {
    return this.functions.field.numerator(this.quotient)
  }

  get below(): P.Polynomial {
    return this.functions.field.denominator(this.quotient)
  }

  /** The irreducible factors of the numerator, or with the side −1 those of the denominator. */
  factors(side: 1 | -1 = 1): Array<P.Power> {
    return [...this.quotient.factors].flatMap(([{ polynomial }, times]) => {
      if (side * times < 0) return []
      const isLinear = polynomial.every(({ monomial }) => monomial.length <= 2 && (monomial[1] ?? 1) === 1)
      const parts = isLinear ? [{ base: polynomial, exponent: 1 }] : factor(polynomial, this.#context.budget).factors
      return parts.map(({ base, exponent }) => ({ base, exponent: exponent * times }))
    })
  }

  /** The form as powers of irreducible ones, its coefficient first. */
  powers(): Array<IntegerPower> {
    const factors = [...this.factors(), ...this.factors(-1)]
    return [
      [this.#context.forms.number(this.quotient.coefficient), 1n],
      ...factors.map(({ base, exponent }): IntegerPower => [this.formOf(base), BigInt(exponent)])
    ]
  }

  formOf(p: P.Polynomial): Form {
    return this.functions.formOf(p)
  }

  kernelsOf(p: P.Polynomial): Array<Form> {
    return Array.from(P.degrees(p).keys(), (index) => this.functions.kernels[index])
  }

  /** The coefficient of each power of a kernel, lowest first. */
  coefficients(p: P.Polynomial, kernel: Form): Array<Form> {
    const { budget, forms } = this.#context
    const index = this.functions.indexOf(kernel) ?? -1
    const length = P.degreeIn(p, index) + 1
    budget.check("terms", length)
    budget.spend(length)
    const parts = P.coefficientsIn(p, index)
    return Array.from({ length }, (_, k) => {
      const part = parts.get(k)
      return part === undefined ? forms.zero : this.formOf(part)
    })
  }
}

/**
 * The coefficients of the numerator of a form, in a variable that stands in no other kernel.
 * It can abort with `Undecided`.
 */
export const coefficientsOf = (context: SolverContext, form: Form, variable: Form): Array<Form> => {
  const ratio = new Ratio(context, form)
  if (ratio.isVoid) abort(new Undecided("NoMethod", "it divides by 0"))
  return ratio.coefficients(ratio.above, variable)
}

/** A form as `slope × variable + offset`, if it is that. */
export const asLinear = (
  context: SolverContext,
  form: Form,
  variable: Form
): readonly [slope: Form, offset: Form] | undefined => {
  const { forms } = context
  if (form === variable) return [forms.one, forms.zero]
  const ratio = new Ratio(context, form)
  const { above, below } = ratio
  const varies = (kernel: Form): boolean => context.dependsOn(kernel, variable)
  const isPolynomial =
    !ratio.kernelsOf(below).some(varies) && ratio.kernelsOf(above).every((k) => k === variable || !varies(k))
  if (ratio.isVoid || !isPolynomial || P.degreeIn(above, ratio.functions.indexOf(variable) ?? -1) !== 1)
    return undefined
  const [[offset, slope], divisor] = [ratio.coefficients(above, variable), ratio.formOf(below)]
  if (divisor === forms.zero || slope === forms.zero) return undefined
  return [cancelled(context, forms.divide(slope, divisor)), cancelled(context, forms.divide(offset, divisor))]
}

/** A form in lowest terms. */
export const cancelled = (context: SolverContext, form: Form): Form => {
  if (form.value !== undefined) return form
  const { functions, isVoid, quotient } = new Ratio(context, form)
  return (isVoid ? undefined : functions.formOfQuotient(quotient)) ?? form
}
