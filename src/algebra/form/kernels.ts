/** The bridge between forms and polynomials, whose variables are kernels such as `x`, `sin(x)` and `sqrt(2)`. */
import type { Budget } from "../../expr/limits.ts"
import * as Cost from "../../number/cost.ts"
import * as Q from "../../number/fraction.ts"
import { lcm } from "../../number/gcd.ts"
import * as Integer from "../../number/integer.ts"
import { commonUnit } from "../../number/metered.ts"
import * as F from "../../polynomial/field.ts"
import * as P from "../../polynomial/polynomial.ts"
import type { Arithmetic } from "./arithmetic.ts"
import {
  baseOf,
  degreeOf,
  type Raised,
  factorsOf,
  type Form,
  isArithmetic,
  isBracket,
  isNaturalPower,
  isVariable,
  partsOf,
  storageOrder
} from "./form.ts"

/** Brackets deeper than this, and exponents larger, are part of a kernel. */
const DEEPEST = 24
const LARGEST_EXPONENT = 2n ** 30n

/** A polynomial over a positive integer. */
type Scaled = readonly [P.Polynomial, bigint]

/** One numbering of kernels. */
export class Kernels {
  readonly field: F.Field
  readonly #forms: Arithmetic
  readonly #budget: Budget
  readonly #kernels: Array<Form> = []
  readonly #indexes = new Map<Form, number>()
  readonly #expanded = new Map<Form, Scaled>()
  readonly #quotients = new Map<Form, F.Quotient>()
  /** For a base under roots, the least common denominator of its exponents. */
  readonly #rootIndexes = new Map<Form, bigint>()

  constructor(forms: Arithmetic, budget: Budget) {
    this.#forms = forms
    this.#budget = budget
    this.field = new F.Field(budget)
  }

  #index(kernel: Form): number {
    let index = this.#indexes.get(kernel)
    if (index === undefined) this.#indexes.set(kernel, (index = this.#kernels.push(kernel) - 1))
    return index
  }

  /** A form with its products and whole powers of brackets multiplied out. A denominator is a kernel. */
  expand(form: Form): Form {
    const [polynomial, denominator] = this.#scaled(form, DEEPEST)
    return this.toForm(polynomial, denominator)
  }

  #scaled(form: Form, depth: number): Scaled {
    if (form.value !== undefined) return [P.constant(form.value.numerator), form.value.denominator]
    let scaled = this.#expanded.get(form)
    if (scaled === undefined) this.#expanded.set(form, (scaled = this.#multiplyOut(form, depth)))
    return scaled
  }

  #multiplyOut(form: Form, depth: number): Scaled {
    const budget = this.#budget
    const parts = (): Array<Scaled> => partsOf(form).map((part) => this.#scaled(part, depth - 1))
    if (form.kind === "Sum" && depth > 0) {
      const terms = parts().map(
        ([p, denominator], i) => [p, this.#forms.times(form.terms[i][1], Q.make(1n, denominator))] as const
      )
      const common = commonUnit(
        terms.map(([, { denominator }]) => Q.make(1n, denominator)),
        budget
      ).denominator
      budget.check("digits", Integer.log10(common))
      return [
        P.sum(
          terms.map(([p, by]) => P.multiply(P.constant(by.numerator * (common / by.denominator)), p, budget)),
          budget
        ),
        common
      ]
    }
    if (form.kind === "Product" && depth > 0) {
      const sorted = parts().sort(([a], [b]) => a.length - b.length)
      return sorted.reduce(([a, s], [b, t]) => [P.multiply(a, b, budget), s * t])
    }
    const [base, degree] = [baseOf(form), degreeOf(form)]
    if (
      degree === undefined ||
      base === form ||
      !Q.isInteger(degree) ||
      Q.isNegative(degree) ||
      base.value !== undefined
    ) {
      return [P.variable(this.#index(form)), 1n]
    }
    if (base.kind !== "Sum" && base.kind !== "Product") {
      return [
        degree.numerator > LARGEST_EXPONENT
          ? P.variable(this.#index(form))
          : P.variable(this.#index(base), Number(degree.numerator)),
        1n
      ]
    }
    const [p, denominator] = this.#scaled(base, depth - 1)
    if (p.length === 1 && base.kind === "Sum" && !isBracket(base)) return [P.variable(this.#index(form)), 1n]
    budget.check("digits", Integer.log10(denominator) * Number(degree.numerator))
    return [P.power(p, Number(degree.numerator), budget), denominator ** degree.numerator]
  }

  /** The form of a polynomial over an integer. */
  toForm(polynomial: P.Polynomial, denominator = 1n): Form {
    const forms = this.#forms
    const powers: Array<Map<number, Form> | undefined> = []
    const raise = (index: number, exponent: number): Form => {
      const known = (powers[index] ??= new Map<number, Form>())
      let power = known.get(exponent)
      if (power === undefined) known.set(exponent, (power = forms.product([[this.#kernels[index], BigInt(exponent)]])))
      return power
    }
    // Powers of different variables never merge, so a long polynomial in them can do without the general product.
    const isPlain = polynomial.length > this.#kernels.length && this.#kernels.every(isVariable)
    return forms.sum(
      polynomial.map(({ coefficient, monomial }) => {
        this.#budget.spend(
          4 +
            2 * monomial.length +
            (denominator === 1n ? 0 : Cost.ofDivisor(Integer.log10(coefficient), Integer.log10(denominator)))
        )
        if (isPlain && monomial.length > 2) {
          const parts: Array<Form> = []
          for (let i = 0; i < monomial.length; i += 2) parts.push(raise(monomial[i], monomial[i + 1]))
          return [forms.rawProduct(parts.sort(storageOrder)), Q.make(coefficient, denominator)]
        }
        const factors: Array<Raised> = []
        for (let i = 0; i < monomial.length; i += 2) factors.push([this.#kernels[monomial[i]], BigInt(monomial[i + 1])])
        return [forms.product(factors), Q.make(coefficient, denominator)]
      })
    )
  }

  /** A form as one quotient in lowest terms, unless a denominator in it comes to 0. */
  toQuotient(form: Form): F.Quotient | undefined {
    this.#findRoots(form, DEEPEST, new Set())
    const quotient = this.#quotient(form, DEEPEST)
    return quotient && this.field.lowestTerms(quotient)
  }

  #findRoots(form: Form, depth: number, seen: Set<Form>): void {
    if (depth === 0 || seen.has(form)) return
    seen.add(form)
    const [base, degree] = [baseOf(form), degreeOf(form)]
    if (degree !== undefined && !Q.isInteger(degree) && (base.kind === "Leaf" || base.kind === "Call")) {
      this.#rootIndexes.set(base, lcm(this.#rootIndexes.get(base) ?? 1n, degree.denominator))
    }
    if (degree === undefined || !isArithmetic(form)) return
    for (const part of partsOf(form)) this.#findRoots(part, depth - 1, seen)
  }

  #quotient(form: Form, depth: number): F.Quotient | undefined {
    if (form.value !== undefined) return F.fromFraction(form.value)
    const quotient = this.#quotients.get(form) ?? this.#convert(form, depth)
    if (quotient !== undefined) this.#quotients.set(form, quotient)
    return quotient
  }

  #convert(form: Form, depth: number): F.Quotient | undefined {
    const { field } = this
    const forms = this.#forms
    const kernel = (of: Form, times = 1n): F.Quotient => field.variable(this.#index(of), Number(times))
    if (depth === 0) return kernel(form)
    if (form.kind === "Sum" || form.kind === "Product") {
      const parts = partsOf(form).map((part) => this.#quotient(part, depth - 1))
      if (!parts.every((part) => part !== undefined)) return undefined
      return form.kind === "Sum"
        ? field.sum(parts.map((part, i) => F.scale(part, form.terms[i][1])))
        : field.product(parts)
    }
    const [base, degree] = [baseOf(form), degreeOf(form)]
    if (degree === undefined) {
      // `e^(2x)` is the square of `e^x`.
      const [[monomial, times], other] = forms.termsOf(form.kind === "Power" ? form.exponent : forms.one)
      const splits =
        base === forms.e && other === undefined && Q.isInteger(times) && Integer.magnitude(times.numerator) < 100n
      return splits ? kernel(forms.power(base, monomial), times.numerator) : kernel(form)
    }
    const index = this.#rootIndexes.get(base) ?? 1n
    const times = Q.mul(degree, Q.int(index))
    if (Integer.magnitude(times.numerator) > LARGEST_EXPONENT || base.value !== undefined) return kernel(form)
    if (!isArithmetic(base)) {
      if (!Q.isInteger(times)) return kernel(form)
      return kernel(index === 1n ? base : forms.rawPower(base, forms.number(Q.make(1n, index))), times.numerator)
    }
    const inner = this.#quotient(base, depth - 1)
    const whole = Q.floor(degree)
    if (inner === undefined || (F.isZero(inner) && whole < 0n)) return undefined
    const root = Q.isInteger(degree) ? F.ONE : kernel(forms.rawPower(base, forms.number(Q.sub(degree, Q.int(whole)))))
    return field.product([field.power(inner, Number(whole)), root])
  }

  /** The form of a quotient, in its factors, unless relations among the kernels make a denominator 0. */
  factored({ coefficient, factors }: F.Quotient): Form | undefined {
    const forms = this.#forms
    const parts = Array.from(factors, ([{ polynomial }, times]): Raised => {
      const form = this.toForm(polynomial)
      return [form, BigInt(times)]
    })
    if (parts.some(([form, times]) => form === forms.zero && times < 0n)) return undefined
    // The sign of a bracket is the field's choice; make it the reader's.
    const signed = parts.flatMap(([form, times]): Array<Raised> =>
      forms.leadsNegative(form)
        ? [
            [forms.negate(form), times],
            [forms.minusOne, times]
          ]
        : [[form, times]]
    )
    return forms.scale(forms.product(signed), coefficient)
  }

  /** The form of a quotient, with the numerator and the denominator each multiplied out. */
  expanded(quotient: F.Quotient): Form | undefined {
    const forms = this.#forms
    const [above, below] = [this.toForm(this.field.numerator(quotient)), this.toForm(this.field.denominator(quotient))]
    if (below === forms.zero) return undefined
    return forms.leadsNegative(below)
      ? forms.divide(forms.negate(above), forms.negate(below))
      : forms.divide(above, below)
  }
}

/** Whether multiplying out would change a monomial. */
export const hasBracket = (monomial: Form): boolean =>
  factorsOf(monomial).some((factor) => {
    const base = baseOf(factor)
    return (isBracket(base) || base.kind === "Product") && isNaturalPower(factor)
  })

/** A form multiplied out completely. Merging roots can make new brackets, as in `sqrt(x + 1)^2`, so it may take rounds. */
export const expandFully = (forms: Arithmetic, form: Form, budget: Budget): Form => {
  while (forms.termsOf(form).some(([monomial]) => hasBracket(monomial))) {
    const expanded = new Kernels(forms, budget).expand(form)
    if (expanded === form) break
    form = expanded
  }
  return form
}
