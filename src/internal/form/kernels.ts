/** Converts between forms and polynomials, whose variables are kernels such as `x`, `sin(x)` and `sqrt(2)`. */
import * as Cost from "../number/cost.ts"
import * as Q from "../number/rational/fraction.ts"
import { lcm } from "../number/integer/gcd.ts"
import * as Integer from "../number/integer/integer.ts"
import * as F from "../polynomial/field.ts"
import * as P from "../polynomial/polynomial.ts"
import type { Arithmetic } from "./arithmetic.ts"
import {
  baseOf,
  degreeOf,
  type Form,
  integerDegreeOf,
  type IntegerPower,
  isArithmetic,
  isBracket,
  isNaturalPower,
  monomialsOf,
  partsOf,
  type Term
} from "./form.ts"
import { sortInPlace } from "./order.ts"
import { hasZeroDivisor, KernelTable } from "./kernel-table.ts"

/** A sum that is nested deeper than this, or a power with a larger exponent, stays part of a kernel. */
const MAX_DEPTH = 24
const MAX_DEGREE = 2n ** 30n

/** `e^(nx)` is a power of the kernel `e^x` if `|n|` is less than this. */
const MAX_SPLIT_EXPONENT = 100n

/** A polynomial over a positive integer. */
interface ScaledPolynomial {
  readonly polynomial: P.Polynomial
  readonly denominator: bigint
}

/** Expands and cancels a form, down to a fixed depth. */
export class Kernels extends KernelTable {
  /** The powers of leaves, which the terms of a long polynomial have in common. By index, then by exponent. */
  readonly #powers: Array<Array<IntegerPower | undefined> | undefined> = []
  readonly #expanded = new Map<Form, ScaledPolynomial>()
  /** A form with a denominator that is identically 0 is cached too, or each use of it would be converted again. */
  readonly #quotients = new Map<Form, F.Quotient | undefined>()
  /** For a base under roots, the least common denominator of its exponents. */
  readonly #rootIndexes = new Map<Form, bigint>()

  /** A form with its products and natural powers of sums multiplied out. A denominator is a kernel. */
  expand(form: Form): Form {
    const { denominator, polynomial } = this.#scaled(form, MAX_DEPTH)
    return this.formOf(polynomial, denominator)
  }

  #scaled(form: Form, depth: number): ScaledPolynomial {
    if (form.value !== undefined)
      return { polynomial: P.constant(form.value.numerator), denominator: form.value.denominator }
    let scaled = this.#expanded.get(form)
    if (scaled === undefined) this.#expanded.set(form, (scaled = this.#multiplyOut(form, depth)))
    return scaled
  }

  #multiplyOut(form: Form, depth: number): ScaledPolynomial {
    if (form.kind === "Sum" && depth > 0) return this.#addUp(form.terms, depth)
    const { budget } = this.forms
    if (form.kind === "Product" && depth > 0) {
      const parts = form.factors.map((factor) => this.#scaled(factor, depth - 1))
      return sortInPlace(parts, (a, b) => a.polynomial.length - b.polynomial.length).reduce((a, b) => ({
        polynomial: P.multiply(a.polynomial, b.polynomial, budget),
        denominator: a.denominator * b.denominator
      }))
    }
    const base = baseOf(form)
    const degree = base === form || base.value !== undefined ? undefined : integerDegreeOf(form)
    if (degree === undefined || degree <= 0n) return this.#variable(form)
    if (base.kind !== "Sum" && base.kind !== "Product") {
      return degree > MAX_DEGREE ? this.#variable(form) : this.#variable(base, Number(degree))
    }
    const { denominator, polynomial } = this.#scaled(base, depth - 1)
    if (polynomial.length === 1 && base.kind === "Sum" && !isBracket(base)) return this.#variable(form)
    const exponent = P.checkedExponent(degree, budget)
    budget.check("digits", Integer.log10(denominator) * exponent)
    return { polynomial: P.power(polynomial, exponent, budget), denominator: denominator ** degree }
  }

  #variable(kernel: Form, exponent = 1): ScaledPolynomial {
    return { polynomial: P.variable(this.intern(kernel), exponent), denominator: 1n }
  }

  #addUp(terms: ReadonlyArray<Term>, depth: number): ScaledPolynomial {
    const { budget } = this.forms
    let common = 1n
    const parts = terms.map((term) => {
      const { denominator, polynomial } = this.#scaled(term[0], depth - 1)
      const by = denominator === 1n ? term[1] : this.forms.times(term[1], Q.make(1n, denominator))
      budget.spend(1 + 2 * Cost.ofGcd(Integer.log10(common), Integer.log10(by.denominator)))
      common = lcm(common, by.denominator)
      return { polynomial, by }
    })
    budget.check("digits", Integer.log10(common))
    const scaled = parts.map(({ by, polynomial }) =>
      P.multiply(P.constant(by.numerator * (common / by.denominator)), polynomial, budget)
    )
    return { polynomial: P.sum(scaled, budget), denominator: common }
  }

  protected override powerOfKernel(index: number, exponent: number): IntegerPower {
    const kernel = this.kernels[index]
    if (exponent === 1 || kernel.kind !== "Leaf") return [kernel, BigInt(exponent)]
    const known = (this.#powers[index] ??= [])
    return (known[exponent] ??= [this.forms.product([[kernel, BigInt(exponent)]]), 1n])
  }

  /** A form as one quotient in lowest terms, unless a denominator in it is identically 0. */
  toQuotient(form: Form): F.Quotient | undefined {
    this.#findRoots(form, MAX_DEPTH, new Set())
    const quotient = this.#quotient(form, MAX_DEPTH)
    return quotient && this.field.lowestTerms(quotient)
  }

  #findRoots(form: Form, depth: number, seen: Set<Form>): void {
    if (depth === 0 || !isArithmetic(form)) return
    if (form.kind === "Power") {
      const { base, exponent } = form
      if (exponent.value === undefined) return
      if (!Q.isInteger(exponent.value) && (base.kind === "Leaf" || base.kind === "Call")) {
        this.#rootIndexes.set(base, lcm(this.#rootIndexes.get(base) ?? 1n, exponent.value.denominator))
      }
      this.#findRoots(base, depth - 1, seen)
    } else if (!seen.has(form)) {
      seen.add(form)
      for (const part of partsOf(form)) this.#findRoots(part, depth - 1, seen)
    }
  }

  #quotient(form: Form, depth: number): F.Quotient | undefined {
    if (form.value !== undefined) return F.fromFraction(form.value)
    const known = this.#quotients.get(form)
    if (known !== undefined || this.#quotients.has(form)) return known
    const quotient = this.#convert(form, depth)
    this.#quotients.set(form, quotient)
    return quotient
  }

  #kernel(form: Form, times = 1n): F.Quotient {
    return this.field.variable(this.intern(form), P.checkedExponent(times, this.field.budget))
  }

  #convert(form: Form, depth: number): F.Quotient | undefined {
    if (depth === 0) return this.#kernel(form)
    if (form.kind !== "Sum" && form.kind !== "Product") return this.#convertFactor(form, depth)
    const parts = partsOf(form).map((part) => this.#quotient(part, depth - 1))
    if (!parts.every((part) => part !== undefined)) return undefined
    return form.kind === "Sum"
      ? this.field.sum(parts.map((part, i) => F.scale(part, form.terms[i][1])))
      : this.field.product(parts)
  }

  #convertFactor(form: Form, depth: number): F.Quotient | undefined {
    const { forms } = this
    const base = baseOf(form)
    const degree = degreeOf(form)
    if (degree === undefined) return this.#convertExponential(form)
    const rootIndex = this.#rootIndexes.get(base)
    const times = rootIndex === undefined ? degree : Q.mul(degree, Q.int(rootIndex))
    if (Integer.magnitude(times.numerator) > MAX_DEGREE || base.value !== undefined) return this.#kernel(form)
    if (!isArithmetic(base)) {
      if (!Q.isInteger(times)) return this.#kernel(form)
      const kernel = rootIndex === undefined ? base : forms.rawPower(base, forms.number(Q.make(1n, rootIndex)))
      return this.#kernel(kernel, times.numerator)
    }
    const integerPart = Q.floor(degree)
    const power = this.raise(this.#quotient(base, depth - 1), integerPart)
    if (power === undefined || Q.isInteger(degree)) return power
    return this.field.product([
      power,
      this.#kernel(forms.rawPower(base, forms.number(Q.sub(degree, Q.int(integerPart)))))
    ])
  }

  /** `e^(2x)` is the square of `e^x`. */
  #convertExponential(form: Form): F.Quotient {
    const { forms } = this
    if (form.kind !== "Power" || form.base !== forms.e || isBracket(form.exponent)) return this.#kernel(form)
    const [[monomial, times]] = forms.termsOf(form.exponent)
    const splits = Q.isInteger(times) && Integer.magnitude(times.numerator) < MAX_SPLIT_EXPONENT
    return splits ? this.#kernel(forms.power(forms.e, monomial), times.numerator) : this.#kernel(form)
  }

  /** The form of a quotient, in its factors, unless relations among the kernels make a denominator 0. */
  factored(quotient: F.Quotient): Form | undefined {
    const { forms } = this
    const powers = this.powersOf(quotient).slice(1)
    if (hasZeroDivisor(forms, powers)) return undefined
    const parts: Array<IntegerPower> = []
    for (const [form, times] of powers) {
      // The field chooses the sign of a factor arbitrarily. Make its first printed term positive.
      if (forms.leadsNegative(form)) parts.push([forms.negate(form), times], [forms.minusOne, times])
      else parts.push([form, times])
    }
    return forms.scale(forms.product(parts), quotient.coefficient)
  }

  /** The form of a quotient, with the numerator and the denominator each multiplied out. */
  expanded(quotient: F.Quotient): Form | undefined {
    const { forms } = this
    const [numerator, denominator] = [
      this.formOf(this.field.numerator(quotient)),
      this.formOf(this.field.denominator(quotient))
    ]
    if (denominator === forms.zero) return undefined
    return forms.leadsNegative(denominator)
      ? forms.divide(forms.negate(numerator), forms.negate(denominator))
      : forms.divide(numerator, denominator)
  }
}

/** Whether a factor is a natural power of a sum, or of a product that was not flattened. */
const isPowerOfBracket = (factor: Form): boolean => {
  const base = baseOf(factor)
  return (isBracket(base) || base.kind === "Product") && isNaturalPower(factor)
}

/** Whether multiplying out would change a monomial. */
export const hasBracket = (monomial: Form): boolean =>
  monomial.kind === "Product" ? monomial.factors.some(isPowerOfBracket) : isPowerOfBracket(monomial)

/** A form multiplied out completely. It may take several rounds, since `sqrt(x + 1)^2` merges to a new sum. */
export const expandFully = (forms: Arithmetic, form: Form): Form => {
  while (monomialsOf(form).some(hasBracket)) {
    const expanded = new Kernels(forms).expand(form)
    if (expanded === form) break
    form = expanded
  }
  return form
}
