/** What the methods for equations in several kernels work on. */
import type { Form } from "../../form/form.ts"
import * as P from "../../polynomial/polynomial.ts"
import type { Ratio } from "../ratio.ts"
import type { Findings, ZeroSearch } from "./finding.ts"

/** An irreducible polynomial in kernels, which is to be 0. No kernel has cases. */
export interface KernelEquation {
  readonly form: Form
  readonly ratio: Ratio
  readonly polynomial: P.Polynomial
  /** Those that have the unknown in them. */
  readonly kernels: ReadonlyArray<Form>
}

/** A way to find the zeros of a mixture, where it applies. */
export type Method = (search: ZeroSearch, equation: KernelEquation) => Findings | undefined

/** A mixture as a sum of multiples of some kernels and a rest, if no multiple has the unknown in it. */
export const asCombination = (
  search: ZeroSearch,
  { polynomial, ratio }: KernelEquation,
  kernels: ReadonlyArray<Form>
): { readonly multiples: ReadonlyArray<Form>; readonly rest: Form } | undefined => {
  const coefficients = kernels.map((kernel) => ratio.coefficients(polynomial, kernel))
  if (coefficients.some(({ 1: multiple, length }) => length !== 2 || search.varies(multiple))) return undefined
  const indexes = kernels.map((kernel) => ratio.indexOf(kernel) ?? -1)
  return {
    multiples: coefficients.map(([, multiple]) => multiple),
    rest: ratio.formOf(
      polynomial.filter(({ monomial }) => indexes.every((index) => P.exponentOf(monomial, index) === 0))
    )
  }
}

/** The zeros of a rewritten mixture, unless the rewriting changed nothing. */
export const ifChanged = (
  search: ZeroSearch,
  { form }: KernelEquation,
  rewritten: Form | undefined
): Findings | undefined => (rewritten === undefined || rewritten === form ? undefined : search.zeros(rewritten))
