/**
 * Forms as quotients of polynomials, and what follows from that view: coefficients and lowest terms. `Kernels` looks
 * only a fixed depth into a form, for one step of a pass. This converts a form to any depth, and relates its powers.
 */
import * as Q from "../number/rational/fraction.ts"
import { gcdOfFractions } from "../number/rational/metered.ts"
import * as F from "../polynomial/field.ts"
import * as P from "../polynomial/polynomial.ts"
import type { Arithmetic } from "./arithmetic.ts"
import {
  allFactorsOf,
  baseOf,
  factorsOf,
  type Form,
  integerDegreeOf,
  type IntegerPower,
  isBracket,
  isVariable
} from "./form.ts"
import { sortInPlace } from "./order.ts"
import { type PowerProduct, splitPowers } from "./common-powers.ts"
import { rationalPartsOf, reachable } from "./walk.ts"
import type { FormContext } from "./context.ts"
import { KernelTable } from "./kernel-table.ts"

/** Whether a form is a sum of products of variables and their natural powers. Most are, and need no arithmetic. */
const isExpandedPolynomial = (form: Form): boolean =>
  isBracket(form) &&
  allFactorsOf(form).every((factor) => {
    const degree = integerDegreeOf(factor) ?? 0n
    return isVariable(baseOf(factor)) && degree > 0n && degree <= P.LARGEST_EXPONENT
  })

/**
 * Some forms as rational functions of common kernels. An identity among the quotients holds wherever all the forms have
 * a value. The converse fails where kernels are related, as `sin(x)` and `cos(x)` are, or `sqrt(2)` and 2.
 */
export class RationalFunctions extends KernelTable {
  /** The quotient of each form that has been converted, or `undefined` if a denominator in it is identically 0. */
  protected readonly quotients: Map<Form, F.Quotient | undefined> = new Map()
  /** Powers of kernels as the input writes them, such as `4^x` for the square of `2^x`. */
  readonly #originalPowers = new Map<string, Form>()

  constructor(forms: Arithmetic, roots: ReadonlyArray<Form>) {
    super(forms)
    if (roots.every(isExpandedPolynomial)) {
      for (const root of roots) this.quotients.set(root, this.#fromTerms(root))
      return
    }
    const all = reachable(roots, rationalPartsOf, forms.budget)
    const splits = splitPowers(forms, all)
    for (const form of all) {
      const split = splits.get(form)
      this.quotients.set(form, split === undefined ? this.convert(form) : this.#convertSplit(form, split))
    }
  }

  /** One of the forms given to the constructor, in lowest terms, unless a denominator in it is identically 0. */
  quotientOf(root: Form): F.Quotient | undefined {
    const quotient = this.quotients.get(root)
    return quotient && this.field.lowestTerms(quotient)
  }

  /** A fast path for an expanded polynomial. It numbers the variables as the general path would. */
  #fromTerms(sum: Form): F.Quotient {
    const { budget } = this.field
    const terms = this.forms.termsOf(sum)
    for (const variable of sortInPlace(allFactorsOf(sum).map(baseOf), (a, b) => a.id - b.id)) this.intern(variable)
    const unit = gcdOfFractions(
      terms.map((term) => term[1]),
      budget
    )
    budget.check("digits", Q.digits(unit))
    const inverse = Q.reciprocal(unit)
    const scaled = terms.map((term): P.Term => {
      const factors = factorsOf(term[0]).slice()
      budget.spend(2 + 2 * factors.length)
      const monomial: Array<number> = []
      for (const factor of sortInPlace(factors, (a, b) => this.intern(baseOf(a)) - this.intern(baseOf(b))))
        monomial.push(this.intern(baseOf(factor)), Number(integerDegreeOf(factor)))
      return { monomial, coefficient: this.forms.times(term[1], inverse).numerator }
    })
    return F.scale(this.field.fromPolynomial(P.collect(scaled, budget)), unit)
  }

  #kernel(form: Form): F.Quotient {
    if (form.value !== undefined) return F.fromFraction(form.value)
    // A literal that was too long to compute with would hide the factors that it has.
    if (form.kind === "Leaf" && form.source._tag === "Num") this.field.budget.check("digits", Infinity)
    return this.field.variable(this.intern(form))
  }

  #convertSplit(form: Form, split: PowerProduct): F.Quotient | undefined {
    if (split.length === 1) this.#originalPowers.set(`${split[0][0].id} ${split[0][1]}`, form)
    const parts = split.map(([kernel, times]) => (times === 0n ? F.ONE : this.raise(this.#kernel(kernel), times)))
    return parts.every((part) => part !== undefined) ? this.field.product(parts) : undefined
  }

  /** The quotient of a form whose operands have been converted. */
  protected convert(form: Form): F.Quotient | undefined {
    const { field } = this
    const parts = rationalPartsOf(form).map((part) => this.quotients.get(part))
    if (parts.length === 0) return this.#kernel(form)
    if (!parts.every((part) => part !== undefined)) return undefined
    if (form.kind === "Product") return field.product(parts)
    if (form.kind !== "Sum") return this.raise(parts[0], integerDegreeOf(form) ?? 1n)
    return field.lowestTerms(field.sum(parts.map((part, i) => field.product([part, F.fromFraction(form.terms[i][1])]))))
  }

  protected override powerOfKernel(index: number, exponent: number): IntegerPower {
    const original =
      this.#originalPowers.size === 0 ? undefined : this.#originalPowers.get(`${this.kernels[index].id} ${exponent}`)
    return original === undefined ? super.powerOfKernel(index, exponent) : [original, 1n]
  }

  /** The coefficient of each power of a kernel in a polynomial, the lowest first. */
  coefficientsIn(polynomial: P.Polynomial, kernel: Form): Array<P.Polynomial> {
    const { budget } = this.field
    const index = this.indexOf(kernel) ?? -1
    const length = P.degreeIn(polynomial, index) + 1
    budget.check("terms", length)
    budget.spend(length)
    const parts = P.coefficientsIn(polynomial, index)
    return Array.from({ length }, (_, k) => parts.get(k) ?? [])
  }
}

/** The work of setting up the tables for one form. */
export const WORK_PER_VIEW = 60

/** A form as one fraction in lowest terms. One that turns out to divide by 0 stays as it is. */
export const cancelled = ({ budget, forms }: FormContext, form: Form): Form => {
  if (form.value !== undefined) return form
  budget.spend(WORK_PER_VIEW)
  const functions = new RationalFunctions(forms, [form])
  const quotient = functions.quotientOf(form)
  return (quotient && functions.formOfQuotient(quotient)) ?? form
}

/** The coefficients of a form that cancels to a polynomial in `x`, of at most some degree. Any other form has none. */
const coefficientsUpTo = (context: FormContext, form: Form, x: Form, degree: number): Array<Form> => {
  if (form === x) return [context.forms.zero, context.forms.one]
  context.budget.spend(WORK_PER_VIEW)
  const functions = new RationalFunctions(context.forms, [form])
  const { field } = functions
  const quotient = functions.quotientOf(form)
  if (quotient === undefined || F.isZero(quotient)) return []
  const [numerator, denominator] = [field.numerator(quotient), field.denominator(quotient)]
  const others = [
    ...functions.kernelsOf(numerator).filter((kernel) => kernel !== x),
    ...functions.kernelsOf(denominator)
  ]
  if (others.some((kernel) => context.dependsOn(kernel, x))) return []
  if (P.degreeIn(numerator, functions.indexOf(x) ?? -1) > degree) return []
  const reciprocal = field.power(field.fromPolynomial(denominator), -1)
  const coefficients = functions
    .coefficientsIn(numerator, x)
    .map((c) => functions.formOfQuotient(field.lowestTerms(field.product([field.fromPolynomial(c), reciprocal]))))
  return coefficients.every((c) => c !== undefined) ? coefficients : []
}

/** The coefficients of a form that is written as a polynomial in `x`, the lowest first. Any other form has none. */
export const coefficientsOf = (context: FormContext, form: Form, x: Form): Array<Form> =>
  context.isPolynomial(form, x) ? coefficientsUpTo(context, form, x, Infinity) : []

/** A form as `slope × x + offset`, if it cancels to that. */
export const asLinear = (
  context: FormContext,
  form: Form,
  x: Form
): readonly [slope: Form, offset: Form] | undefined => {
  const [offset, slope = context.forms.zero] = coefficientsUpTo(context, form, x, 1)
  return slope === context.forms.zero ? undefined : [slope, offset]
}

/** Some forms as integer multiples of `unit × forms[0]`, with the largest such `unit`, if their ratios are rational. */
export const commonMeasure = (
  context: FormContext,
  forms: ReadonlyArray<Form>
): { readonly unit: Q.Fraction; readonly multiples: ReadonlyArray<bigint> } | undefined => {
  const ratios = forms.map((form) => cancelled(context, context.quotient(form, forms[0])).value)
  if (forms.length === 0 || !ratios.every((ratio) => ratio !== undefined)) return undefined
  const unit = gcdOfFractions(ratios, context.budget)
  return { unit, multiples: ratios.map((ratio) => Q.div(ratio, unit).numerator) }
}
