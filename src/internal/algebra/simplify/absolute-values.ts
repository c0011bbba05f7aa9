/** Other ways to write a monomial that has absolute values. */
import * as Q from "../../number/rational/fraction.ts"
import type { Arithmetic } from "../../form/arithmetic.ts"
import {
  baseOf,
  degreeOf,
  factorsOf,
  type Form,
  integerDegreeOf,
  type IntegerPower,
  isBracket,
  isCallOf
} from "../../form/form.ts"
import { mapFactors } from "./changes.ts"

/** Splits `|a b|` into `|a| |b|` throughout a monomial, and moves the content of each sum out of its absolute value. */
export const splitAbsoluteValues = (forms: Arithmetic, monomial: Form): Form | undefined => {
  const absOf = (form: Form): Form => {
    if (!isBracket(form)) return forms.abs(form)
    const content = forms.contentOf(form)
    return forms.scale(forms.abs(forms.distribute(form, Q.reciprocal(content))), content)
  }
  return mapFactors(forms, monomial, (base) => {
    if (!isCallOf(base, "abs")) return undefined
    return forms.product(
      factorsOf(base.args[0]).map((factor): IntegerPower => {
        const times = integerDegreeOf(factor)
        return times === undefined ? [absOf(factor), 1n] : [absOf(baseOf(factor)), times]
      })
    )
  })
}

/** Replaces `sign(u) abs(u)^n` by `u^n` in a monomial, for odd `n`. */
export const mergeSigns = (forms: Arithmetic, monomial: Form): Form | undefined => {
  const factors = factorsOf(monomial)
  const changes = factors.flatMap((sign): Array<IntegerPower> => {
    if (!isCallOf(sign, "sign")) return []
    const size = forms.abs(sign.args[0])
    const power = factors.find((factor) => baseOf(factor) === size)
    const degree = power && degreeOf(power)
    if (power === undefined || degree === undefined || !Q.isOdd(degree)) return []
    return [
      [sign, -1n],
      [power, -1n],
      [sign.args[0], degree.numerator]
    ]
  })
  return changes.length === 0 ? undefined : forms.product([[monomial, 1n], ...changes])
}
