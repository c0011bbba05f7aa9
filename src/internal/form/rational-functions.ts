/**
 * Forms as quotients of polynomials, and back. Unlike `Kernels`, which a step of a pass uses on what is just below it,
 * this reads a form to any depth, and relates the powers in it.
 */
import * as Cost from "../number/cost.ts"
import * as Q from "../number/rational/fraction.ts"
import { log10 } from "../number/integer/integer.ts"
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

/** Whether a form is a sum of products of variables and their natural powers. Most are, and need no arithmetic. */
const isWrittenOut = (form: Form): boolean =>
  isBracket(form) &&
  allFactorsOf(form).every((factor) => {
    const degree = integerDegreeOf(factor) ?? 0n
    return isVariable(baseOf(factor)) && degree > 0n && degree <= P.LARGEST_EXPONENT
  })

/**
 * Some forms as rational functions of common kernels. An identity among the quotients holds wherever all the forms have
 * a value. The converse fails where kernels are related, as `sin(x)` and `cos(x)` are, or `sqrt(2)` and 2.
 */
export class RationalFunctions {
  readonly field: F.Field
  /** What each variable of the polynomials stands for. */
  readonly kernels: Array<Form> = []
  readonly #forms: Arithmetic
  readonly #indexes = new Map<Form, number>()
  readonly #quotients = new Map<Form, F.Quotient | undefined>()
  /** Powers of kernels, as the input has them where it does: `4^x` for the square of `2^x`. */
  readonly #spellings = new Map<string, Form>()

  constructor(forms: Arithmetic, roots: ReadonlyArray<Form>) {
    this.#forms = forms
    this.field = new F.Field(forms.budget)
    if (roots.every(isWrittenOut)) {
      for (const root of roots) this.#quotients.set(root, this.#readOff(root))
      return
    }
    const all = reachable(roots, rationalPartsOf, forms.budget)
    const splits = splitPowers(forms, all)
    for (const form of all) {
      const split = splits.get(form)
      this.#quotients.set(form, split === undefined ? this.#convert(form) : this.#convertSplit(form, split))
    }
  }

  /** One of the roots in lowest terms, unless a denominator in it comes to 0. */
  quotientOf(root: Form): F.Quotient | undefined {
    const quotient = this.#quotients.get(root)
    return quotient && this.field.lowestTerms(quotient)
  }

  /** The variable that stands for a form, if that is a kernel. */
  indexOf(kernel: Form): number | undefined {
    return this.#indexes.get(kernel)
  }

  /** The quotient of a sum that `isWrittenOut`. Its variables are numbered as the general way would number them. */
  #readOff(sum: Form): F.Quotient {
    const { budget } = this.field
    const terms = this.#forms.termsOf(sum)
    for (const variable of sortInPlace(allFactorsOf(sum).map(baseOf), (a, b) => a.id - b.id)) this.#indexFor(variable)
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
      for (const factor of sortInPlace(factors, (a, b) => this.#indexFor(baseOf(a)) - this.#indexFor(baseOf(b))))
        monomial.push(this.#indexFor(baseOf(factor)), Number(integerDegreeOf(factor)))
      return { monomial, coefficient: this.#forms.times(term[1], inverse).numerator }
    })
    return F.scale(this.field.fromPolynomial(P.collect(scaled, budget)), unit)
  }

  #indexFor(kernel: Form): number {
    const index = this.#indexes.get(kernel) ?? this.kernels.push(kernel) - 1
    this.#indexes.set(kernel, index)
    return index
  }

  #kernel(form: Form): F.Quotient {
    if (form.value !== undefined) return F.fromFraction(form.value)
    // A literal that was too long to compute with would hide the factors that it has.
    if (form.kind === "Leaf" && form.source._tag === "Num") this.field.budget.check("digits", Infinity)
    return this.field.variable(this.#indexFor(form))
  }

  #raise(base: F.Quotient | undefined, exponent: bigint): F.Quotient | undefined {
    return base === undefined || (F.isZero(base) && exponent < 0n) ? undefined : this.field.power(base, exponent)
  }

  #convertSplit(form: Form, split: PowerProduct): F.Quotient | undefined {
    if (split.length === 1) this.#spellings.set(`${split[0][0].id} ${split[0][1]}`, form)
    const parts = split.map(([kernel, times]) => (times === 0n ? F.ONE : this.#raise(this.#kernel(kernel), times)))
    return parts.every((part) => part !== undefined) ? this.field.product(parts) : undefined
  }

  #convert(form: Form): F.Quotient | undefined {
    const { field } = this
    const parts = rationalPartsOf(form).map((part) => this.#quotients.get(part))
    if (parts.length === 0) return this.#kernel(form)
    if (!parts.every((part) => part !== undefined)) return undefined
    if (form.kind === "Product") return field.product(parts)
    if (form.kind !== "Sum") return this.#raise(parts[0], integerDegreeOf(form) ?? 1n)
    return field.lowestTerms(field.sum(parts.map((part, i) => field.product([part, F.fromFraction(form.terms[i][1])]))))
  }

  /** The form of a polynomial in the kernels. */
  formOf(polynomial: P.Polynomial): Form {
    return this.#forms.sum(
      polynomial.map(({ coefficient, monomial }) => {
        this.field.budget.spend(4 + 2 * monomial.length + Cost.ofSum(log10(coefficient)))
        const powers: Array<IntegerPower> = []
        for (let i = 0; i < monomial.length; i += 2) powers.push(this.#power(monomial[i], monomial[i + 1]))
        return [this.#forms.product(powers), Q.int(coefficient)]
      })
    )
  }

  #power(index: number, exponent: number): IntegerPower {
    const kernel = this.kernels[index]
    const spelling = this.#spellings.size === 0 ? undefined : this.#spellings.get(`${kernel.id} ${exponent}`)
    return spelling === undefined ? [kernel, BigInt(exponent)] : [spelling, 1n]
  }

  /** A quotient as whole powers of forms, its coefficient first. */
  powersOf({ coefficient, factors }: F.Quotient): Array<IntegerPower> {
    const powers = Array.from(factors, ([factor, exponent]): IntegerPower => {
      const index = F.variableOf(factor)
      return index === undefined ? [this.formOf(factor.polynomial), BigInt(exponent)] : this.#power(index, exponent)
    })
    return [[this.#forms.number(coefficient), 1n], ...powers]
  }

  /** The form of a quotient, in the factors that it has, unless relations among the kernels make a denominator 0. */
  formOfQuotient(quotient: F.Quotient): Form | undefined {
    const powers = this.powersOf(quotient)
    return hasZeroDivisor(this.#forms, powers) ? undefined : this.#forms.product(powers)
  }
}

/** Whether a product has 0 to a negative power. */
export const hasZeroDivisor = (forms: Arithmetic, powers: ReadonlyArray<IntegerPower>): boolean =>
  powers.some(([form, times]) => form === forms.zero && times < 0n)
