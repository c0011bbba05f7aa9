/** The type of the methods for equations in several kernels, and what these methods share. */
import type { Form } from "../../form/form.ts"
import * as P from "../../polynomial/polynomial.ts"
import type { Ratio } from "../ratio.ts"
import type { Findings, ZeroSearch } from "./finding.ts"

/** The equation that an irreducible polynomial in kernels is 0. No kernel is a piecewise function. */
export interface KernelEquation {
  readonly form: Form
  readonly ratio: Ratio
  readonly polynomial: P.Polynomial
  /** The kernels that contain the unknown. */
  readonly kernels: ReadonlyArray<Form>
}

/** A way to solve an equation. It returns `undefined` if it does not apply. */
export type Method = (search: ZeroSearch, equation: KernelEquation) => Findings | undefined

/** An equation as a linear combination of some kernels plus a rest, if no coefficient contains the unknown. */
export const asCombination = (
  search: ZeroSearch,
  { polynomial, ratio }: KernelEquation,
  kernels: ReadonlyArray<Form>
): { readonly multiples: ReadonlyArray<Form>; readonly rest: Form } | undefined => {
  const coefficients = kernels.map((kernel) => ratio.coefficients(polynomial, kernel))
  if (coefficients.some(({ 1: multiple, length }) => length !== 2 || search.varies(multiple))) return undefined
  const indexes = kernels.map((kernel) => ratio.indexOf(kernel) ?? -1)
  const rest = polynomial.filter(({ monomial }) => indexes.every((index) => P.exponentOf(monomial, index) === 0))
  return { multiples: coefficients.map(([, multiple]) => multiple), rest: ratio.formOf(rest) }
}

/** The zeros of a rewritten equation, unless the rewriting changed nothing. */
export const ifChanged = (search: ZeroSearch, { form }: KernelEquation, rewritten?: Form): Findings | undefined =>
  rewritten === undefined || rewritten === form ? undefined : search.zeros(rewritten)
