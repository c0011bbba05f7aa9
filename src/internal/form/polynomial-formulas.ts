/** The classical formulas for polynomials whose coefficients are forms. Callers take the square roots and tidy the results. */
import type { FormContext, Value } from "./context.ts"
import type { Form } from "./form.ts"

/** The coefficients of a polynomial, the lowest first. */
export type Coefficients = ReadonlyArray<Form>

/** A polynomial at `x`. */
export const polynomialOf = (context: FormContext, coefficients: ReadonlyArray<Value>, x: Form): Form =>
  context.sum(coefficients.map((c, i) => context.times(c, context.power(x, i))))

/** `b² − 4ac`. A leading coefficient that is left out is 1. */
export const discriminant = (context: FormContext, [c, b, a = context.forms.one]: Coefficients): Form =>
  context.minus(context.power(b, 2), context.times(4, a, c))

/** The root of a quadratic that belongs to one of the two square roots of its discriminant. */
export const quadraticRoot = (
  context: FormContext,
  [, b, a = context.forms.one]: Coefficients,
  squareRoot: Form
): Form => context.quotient(context.minus(squareRoot, b), context.times(2, a))

/** The resolvent cubic of `x⁴ + p x² + q x + r` in Descartes' method. Its roots are the values of `s²` below. */
export const resolventCubic = (context: FormContext, [r, q, p]: Coefficients): Coefficients => [
  context.times(-1, q, q),
  discriminant(context, [r, p]),
  context.times(2, p),
  context.forms.one
]

/** The two factors `x² ± s x + c` of that quartic, without their leading 1. `square` is `s²`, which is not 0. */
export const descartesFactors = (
  context: FormContext,
  [, q, p]: Coefficients,
  square: Form,
  s: Form
): Array<Coefficients> =>
  [s, context.times(-1, s)].map((middle) => [
    context.quotient(context.minus(context.plus(p, square), context.quotient(q, middle)), 2),
    middle
  ])
