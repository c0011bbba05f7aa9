/** A polynomial times a Gaussian, if the table of functions has `erf`. */
import type { Form } from "../../../form/form.ts"
import { signOf, squareRoot } from "../constants.ts"
import type { Integrator } from "../problem.ts"
import { coefficientsOf } from "../../../form/rational-functions.ts"
import { asPower } from "./basic.ts"

export const gaussian: Integrator = ({ f, factors, context, x }) => {
  const erf = context.forms.functions.get("erf")
  const bell = erf && factors.find((factor) => !context.isPolynomial(factor, x))
  if (bell === undefined) return undefined
  const [base, exponent] = asPower(context, bell)
  const [c, b, a, higher] = context.dependsOn(base, x)
    ? []
    : coefficientsOf(context, context.times(exponent, context.call("ln", base)), x)
  if (a === undefined || higher !== undefined || signOf(context, a) !== -1) return undefined
  const p = coefficientsOf(context, context.quotient(f, bell), x)
  if (p.length === 0) return undefined
  // Subtracting a multiple of the derivative of `x^(k − 1) × bell` removes the term of degree `k`.
  const terms: Array<Form> = []
  for (let k = p.length - 1; k > 0; k--) {
    const multiple = context.quotient(p[k], context.times(2, a))
    terms.push(context.times(multiple, context.power(x, k - 1)))
    p[k - 1] = context.minus(p[k - 1], context.times(multiple, b))
    if (k > 1) p[k - 2] = context.minus(p[k - 2], context.times(multiple, k - 1))
  }
  const [width, centre] = [squareRoot(context, context.times(-1, a)), context.quotient(b, context.times(-2, a))]
  const height = context.times(p[0], context.call("exp", context.minus(c, context.times(a, centre, centre))))
  const area = context.quotient(context.times(height, context.call("sqrt", context.forms.pi)), context.times(2, width))
  return context.plus(
    context.times(context.sum(terms), bell),
    context.times(area, context.calls.apply("erf", erf, [context.times(width, context.minus(x, centre))]))
  )
}
