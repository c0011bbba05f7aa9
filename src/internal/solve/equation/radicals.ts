/** Eliminates a radical from an equation, by multiplying with its conjugates. */
import { type Form, isCallOf } from "../../form/form.ts"
import { RationalFunctions } from "../../form/rational-functions.ts"
import * as Q from "../../number/rational/fraction.ts"
import { resultant } from "../../polynomial/resultant.ts"
import { nonPositive, zero } from "../logic.ts"
import type { SolverContext } from "../context.ts"
import { polynomialOf } from "../../form/polynomial-formulas.ts"
import type { Method } from "./method.ts"

/** A kernel whose `index`th power is `radicand`. With an even index it is not negative. */
interface Radical {
  readonly kernel: Form
  readonly radicand: Form
  readonly index: number
}

/** The highest index of a radical that is eliminated. */
const MAX_INDEX = 64n

/** A kernel as a radical, if it is one. */
export const radicalOf = (context: SolverContext, kernel: Form): Radical | undefined => {
  const make = (base: Form, degree: Q.Fraction | undefined): Radical | undefined => {
    if (degree === undefined || Q.isInteger(degree) || degree.denominator > MAX_INDEX) return undefined
    const radicand = context.power(base, context.forms.integer(degree.numerator))
    return { kernel, radicand, index: Number(degree.denominator) }
  }
  if (kernel.kind === "Power") return make(kernel.base, kernel.exponent.value)
  if (isCallOf(kernel, "cbrt")) return make(kernel.args[0], Q.make(1n, 3n))
  if (!isCallOf(kernel, "root")) return undefined
  const [base, { value }] = kernel.args
  return value !== undefined && Q.isOdd(value) ? make(base, Q.reciprocal(value)) : undefined
}

/** The product of a polynomial in a radical with all its conjugates. */
export const norm = (
  context: SolverContext,
  coefficients: ReadonlyArray<Form>,
  { index, radicand }: Radical
): Form | undefined => {
  const { budget, forms } = context
  const t = context.freshVariable()
  const both = [polynomialOf(context, coefficients, t), forms.subtract(context.power(t, index), radicand)]
  const functions = new RationalFunctions(forms, both)
  const [p, q] = both.map((form) => functions.quotientOf(form)).map((each) => each && functions.field.numerator(each))
  return p && q && functions.formOf(resultant(p, q, functions.indexOf(t) ?? -1, budget))
}

/** Eliminates the outermost radical that contains the unknown, or else a radical of a constant. */
export const byConjugates: Method = (search, { form, kernels, polynomial, ratio }) => {
  const { context } = search
  const { forms } = context
  const radicalsAmong = (all: ReadonlyArray<Form>): Array<Radical> =>
    all.flatMap((each) => radicalOf(context, each) ?? [])
  const varying = radicalsAmong(kernels)
  const constants = kernels.length === 1 ? ratio.kernelsOf(polynomial).filter(({ isConstant }) => isConstant) : []
  const candidates = varying.length > 0 && kernels.length > 1 ? varying : radicalsAmong(constants)
  if (candidates.length === 0) return undefined
  const radical = candidates.reduce((outer, other) => (other.radicand.size > outer.radicand.size ? other : outer))
  const { index, kernel, radicand } = radical

  const groups = Array.from({ length: index }, (): Array<Form> => [])
  for (const [k, c] of ratio.coefficients(polynomial, kernel).entries()) {
    if (c !== forms.zero) groups[k % index].push(forms.multiply(c, context.power(radicand, Math.floor(k / index))))
  }
  const reduced = groups.map((group) => context.sum(group))
  const termsAt = (wanted: (k: number) => boolean, less = 0): Form =>
    context.sum(reduced.flatMap((c, k) => (wanted(k) ? forms.multiply(c, context.power(kernel, k - less)) : [])))
  const powers = reduced.flatMap((c, k) => (k === 0 || c === forms.zero ? [] : k))
  if (powers.length === 0) return search.zeros(reduced[0])

  if (index % 2 === 0) {
    // `a + b r` is 0 exactly where `a² = b² r²` and `a b ≤ 0`.
    const [a, b] = [termsAt((k) => k % 2 === 0), termsAt((k) => k % 2 === 1, 1)]
    if (b === forms.zero) return search.zeros(a)
    const squares = forms.subtract(context.power(a, 2), forms.multiply(b, b, context.power(kernel, 2)))
    return search.given([nonPositive(forms.multiply(a, b))], () => search.zeros(squares))
  }
  if (powers.length === 1) {
    const [k] = powers
    const raised = forms.multiply(context.power(reduced[k], index), context.power(radicand, k))
    return search.zeros(forms.add(context.power(reduced[0], index), raised))
  }
  const product = norm(context, reduced, radical)
  // The norm of `a + b r + c r²` is 0 where the sum is, and where the three terms are equal. Bounds can tell those apart.
  const squared = (part: Form): Form => context.power(part, 2)
  const sum = termsAt(() => true)
  const guard = index === 3 ? nonPositive(forms.subtract(squared(sum), squared(reduced[0]))) : zero(form)
  return product && search.given([guard], () => search.zeros(product))
}
