/** The addition and multiple-angle formulas, by which several trigonometric calls are written in one common angle. */
import { magnitude } from "../number/integer/integer.ts"
import * as Q from "../number/rational/fraction.ts"
import type { FormContext } from "./context.ts"
import type { Form } from "./form.ts"

/** The cosine and the sine of an angle. */
export type Direction = readonly [cosine: Form, sine: Form]

/** The direction of a sum of two angles, where `cos² + sign × sin² = 1`. The hyperbolic functions have the sign −1. */
export const ofSum = (context: FormContext, [c, s]: Direction, [d, t]: Direction, sign: 1 | -1 = 1): Direction => [
  context.minus(context.times(c, d), context.times(sign, s, t)),
  context.plus(context.times(s, d), context.times(c, t))
]

/** The direction of `n` times an angle, from its own, by the binomial theorem on de Moivre's formula. */
export const ofMultiple = (context: FormContext, n: bigint, [cosine, sine]: Direction): Direction => {
  const { forms } = context
  const count = magnitude(n)
  const parts: [Array<Form>, Array<Form>] = [[], []]
  for (let [k, binomial] = [0n, 1n]; k <= count; binomial = (binomial * (count - k)) / ++k) {
    const monomial = forms.product([
      [cosine, count - k],
      [sine, k]
    ])
    parts[Number(k % 2n)].push(forms.scale(monomial, Q.int(k % 4n < 2n ? binomial : -binomial)))
  }
  return [context.sum(parts[0]), forms.scale(context.sum(parts[1]), n < 0n ? Q.MINUS_ONE : Q.ONE)]
}
