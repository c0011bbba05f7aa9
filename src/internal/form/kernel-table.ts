/** Numbers kernels such as `x`, `sin(x)` and `sqrt(2)` as the variables of polynomials, and turns those back into forms. */
import * as Cost from "../number/cost.ts"
import { log10 } from "../number/integer/integer.ts"
import * as Q from "../number/rational/fraction.ts"
import * as F from "../polynomial/field.ts"
import * as P from "../polynomial/polynomial.ts"
import type { Arithmetic } from "./arithmetic.ts"
import type { Form, IntegerPower } from "./form.ts"

/** One numbering of kernels. A subclass chooses the kernels, and converts forms to polynomials in them. */
export class KernelTable {
  readonly field: F.Field
  /** What each variable of the polynomials stands for. */
  readonly kernels: Array<Form> = []
  protected readonly forms: Arithmetic
  readonly #indexes = new Map<Form, number>()

  constructor(forms: Arithmetic) {
    this.forms = forms
    this.field = new F.Field(forms.budget)
  }

  /** The variable that stands for a form, if that is a kernel. */
  indexOf(kernel: Form): number | undefined {
    return this.#indexes.get(kernel)
  }

  /** The variable that stands for a form, which becomes a kernel if it is not one yet. */
  protected intern(kernel: Form): number {
    let index = this.#indexes.get(kernel)
    if (index === undefined) this.#indexes.set(kernel, (index = this.kernels.push(kernel) - 1))
    return index
  }

  /** The kernels that occur in a polynomial. */
  kernelsOf(polynomial: P.Polynomial): Array<Form> {
    return Array.from(P.degrees(polynomial).keys(), (index) => this.kernels[index])
  }

  /** An integer power of a quotient. As for a quotient that has no value, there is none for a negative power of 0. */
  protected raise(base: F.Quotient | undefined, exponent: bigint): F.Quotient | undefined {
    return base === undefined || (F.isZero(base) && exponent < 0n) ? undefined : this.field.power(base, exponent)
  }

  /** How a power of a kernel is written. */
  protected powerOfKernel(index: number, exponent: number): IntegerPower {
    return [this.kernels[index], BigInt(exponent)]
  }

  /** The form of a polynomial in the kernels, divided by a positive integer. */
  formOf(polynomial: P.Polynomial, denominator = 1n): Form {
    const { forms } = this
    return forms.sum(
      polynomial.map(({ coefficient, monomial }) => {
        const digits = log10(coefficient)
        const arithmetic = denominator === 1n ? Cost.ofSum(digits) : Cost.ofGcd(digits, log10(denominator))
        forms.budget.spend(4 + monomial.length + arithmetic)
        const powers: Array<IntegerPower> = []
        for (let i = 0; i < monomial.length; i += 2) powers.push(this.powerOfKernel(monomial[i], monomial[i + 1]))
        return [forms.product(powers), Q.make(coefficient, denominator)]
      })
    )
  }

  /** A quotient as integer powers of forms, its coefficient first. */
  powersOf({ coefficient, factors }: F.Quotient): Array<IntegerPower> {
    const powers = Array.from(factors, ([factor, exponent]): IntegerPower => {
      const index = F.variableOf(factor)
      return index === undefined
        ? [this.formOf(factor.polynomial), BigInt(exponent)]
        : this.powerOfKernel(index, exponent)
    })
    return [[this.forms.number(coefficient), 1n], ...powers]
  }

  /** The form of a quotient, in the factors that it has, unless relations among the kernels make a denominator 0. */
  formOfQuotient(quotient: F.Quotient): Form | undefined {
    const powers = this.powersOf(quotient)
    return hasZeroDivisor(this.forms, powers) ? undefined : this.forms.product(powers)
  }
}

/** Whether a product has 0 to a negative power. */
export const hasZeroDivisor = (forms: Arithmetic, powers: ReadonlyArray<IntegerPower>): boolean =>
  powers.some(([form, times]) => form === forms.zero && times < 0n)
