/** A form as a quotient of polynomials in its kernels, which is how the solver reads coefficients and finds factors. */
import { abort, Undecided } from "../core/abort.ts"
import type { Form, IntegerPower } from "../form/form.ts"
import { RationalFunctions, WORK_PER_VIEW } from "../form/rational-functions.ts"
import { factor } from "../polynomial/factor/factor.ts"
import * as F from "../polynomial/field.ts"
import * as P from "../polynomial/polynomial.ts"
import type { SolverContext } from "./context.ts"

/** A form in lowest terms. Wherever the form has a value, the denominator is not 0. */
export class Ratio extends RationalFunctions {
  readonly quotient: F.Quotient
  /** Whether a denominator in the form is identically 0. The form then has no value, and `quotient` is 1. */
  readonly dividesByZero: boolean

  constructor(context: SolverContext, form: Form) {
    super(context.forms, [form])
    context.budget.spend(WORK_PER_VIEW)
    const quotient = this.quotientOf(form)
    this.quotient = quotient ?? F.ONE
    this.dividesByZero = quotient === undefined
  }

  get numerator(): P.Polynomial {
    return this.field.numerator(this.quotient)
  }

  get denominator(): P.Polynomial {
    return this.field.denominator(this.quotient)
  }

  /** The irreducible factors of the numerator, or those of the denominator if `side` is −1. */
  factors(side: 1 | -1 = 1): Array<P.Power> {
    return [...this.quotient.factors].flatMap(([{ polynomial }, times]) => {
      if (side * times < 0) return []
      const isLinear = polynomial.every(({ monomial }) => monomial.length <= 2 && (monomial[1] ?? 1) === 1)
      const parts = isLinear ? [{ base: polynomial, exponent: 1 }] : factor(polynomial, this.field.budget).factors
      return parts.map(({ base, exponent }) => ({ base, exponent: exponent * times }))
    })
  }

  /** The form as a product of powers of irreducible forms, with its coefficient first. */
  powers(): Array<IntegerPower> {
    const factors = [...this.factors(), ...this.factors(-1)]
    return [
      [this.forms.number(this.quotient.coefficient), 1n],
      ...factors.map(({ base, exponent }): IntegerPower => [this.formOf(base), BigInt(exponent)])
    ]
  }

  /** The coefficient of each power of a kernel, lowest first. */
  coefficients(p: P.Polynomial, kernel: Form): Array<Form> {
    return this.coefficientsIn(p, kernel).map((c) => this.formOf(c))
  }
}

/** The coefficients of a numerator in a variable that is in no other kernel. It can abort with `Undecided`. */
export const numeratorCoefficients = (context: SolverContext, form: Form, variable: Form): Array<Form> => {
  const ratio = new Ratio(context, form)
  if (ratio.dividesByZero) abort(new Undecided("NoMethod", "it divides by 0"))
  return ratio.coefficients(ratio.numerator, variable)
}
