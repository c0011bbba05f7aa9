/** A polynomial times a bell curve, in a language that has `erf`. */
import type { Form } from "../../../form/form.ts"
import { signOf, squareRoot } from "../constants.ts"
import type { Method } from "../problem.ts"
import { coefficientsOf } from "../tower.ts"
import { asPower } from "./basic.ts"

export const gaussian: Method = ({ f, factors, w, x }) => {
  const erf = w.forms.functions.get("erf")
  const bell = erf && factors.find((factor) => !w.isPolynomial(factor, x))
  if (bell === undefined) return undefined
  const [base, exponent] = asPower(w, bell)
  const [c, b, a, higher] = w.has(base, x) ? [] : coefficientsOf(w, w.times(exponent, w.call("ln", base)), x)
  if (a === undefined || higher !== undefined || signOf(w, a) !== -1) return undefined
  const p = coefficientsOf(w, w.over(f, bell), x)
  if (p.length === 0) return undefined
  // The derivative of `x^(k − 1) × bell` takes away the term of degree `k`.
  const terms: Array<Form> = []
  for (let k = p.length - 1; k > 0; k--) {
    const multiple = w.over(p[k], w.times(2, a))
    terms.push(w.times(multiple, w.power(x, k - 1)))
    p[k - 1] = w.minus(p[k - 1], w.times(multiple, b))
    if (k > 1) p[k - 2] = w.minus(p[k - 2], w.times(multiple, k - 1))
  }
  const [width, centre] = [squareRoot(w, w.times(-1, a)), w.over(b, w.times(-2, a))]
  const height = w.times(p[0], w.call("exp", w.minus(c, w.times(a, centre, centre))))
  const area = w.over(w.times(height, w.call("sqrt", w.forms.pi)), w.times(2, width))
  return w.plus(
    w.times(w.sum(terms), bell),
    w.times(area, w.calls.apply("erf", erf, [w.times(width, w.minus(x, centre))]))
  )
}
