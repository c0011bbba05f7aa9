/** A polynomial times a Gaussian, if the table of functions has `erf`. */
import type { Form } from "../../../form/form.ts"
import { signOf, squareRoot } from "../constants.ts"
import type { Integrator } from "../problem.ts"
import { coefficientsOf } from "../../../form/rational-functions.ts"
import { asPower } from "./basic.ts"

export const gaussian: Integrator = ({ f, factors, context, x }) => {
  const { call, forms, minus, plus, power, quotient, sum, times } = context
  const erf = forms.functions.get("erf")
  const bell = erf && factors.find((factor) => !context.isPolynomial(factor, x))
  if (bell === undefined) return undefined
  const [base, exponent] = asPower(context, bell)
  const [c, b, a, higher] = context.dependsOn(base, x)
    ? []
    : coefficientsOf(context, times(exponent, call("ln", base)), x)
  if (a === undefined || higher !== undefined || signOf(context, a) !== -1) return undefined
  const p = coefficientsOf(context, quotient(f, bell), x)
  if (p.length === 0) return undefined
  // Subtracting a multiple of the derivative of `x^(k − 1) × bell` removes the term of degree `k`.
  const terms: Array<Form> = []
  for (let k = p.length - 1; k > 0; k--) {
    const multiple = quotient(p[k], times(2, a))
    terms.push(times(multiple, power(x, k - 1)))
    p[k - 1] = minus(p[k - 1], times(multiple, b))
    if (k > 1) p[k - 2] = minus(p[k - 2], times(multiple, k - 1))
  }
  const [width, centre] = [squareRoot(context, times(-1, a)), quotient(b, times(-2, a))]
  const height = times(p[0], call("exp", minus(c, times(a, centre, centre))))
  const area = quotient(times(height, call("sqrt", forms.pi)), times(2, width))
  return plus(times(sum(terms), bell), times(area, context.calls.apply("erf", erf, [times(width, minus(x, centre))])))
}
