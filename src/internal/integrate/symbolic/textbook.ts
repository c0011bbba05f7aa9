/** Ways to write an antiderivative that a textbook prefers to the shortest one. The caller has to prove each. */
import { baseOf, type Form, isCallOf, isReciprocal } from "../../form/form.ts"
import type { IntegrationContext } from "./context.ts"

/** By how much integrating term by term may lengthen a result. Beyond that, the terms are taken to cancel. */
const MAX_GROWTH = 1.5

/** The sum of the antiderivatives of the terms of an integrand, unless it is much longer than the `shortest` result. */
export const asSumOfTerms = (
  context: IntegrationContext,
  integrand: Form,
  x: Form,
  shortest: Form,
  integrate: (term: Form) => Form | undefined
): Form | undefined => {
  const terms = context.summands(integrand, x)
  if (terms.length < 2) return undefined
  const parts: Array<Form> = []
  for (const { body, coefficient } of terms) {
    const part = integrate(body)
    if (part === undefined) return undefined
    parts.push(context.times(coefficient, part))
  }
  const sum = context.sum(parts)
  return sum.size <= MAX_GROWTH * shortest.size ? sum : undefined
}

/**
 * Writes `atanh(sin(u))` as `ln |sec(u) + tan(u)|`, and then a division by `cos(u)` as a factor `sec(u)`. Likewise,
 * `atanh(cos(u))` becomes `ln |csc(u) + cot(u)|`. Values and domains stay the same.
 */
export const withSecants = (context: IntegrationContext, form: Form, x: Form): Form => {
  const { call, plus, power, times } = context
  const reciprocals = new Map<Form, Form>()
  const withLogarithms = context.transform(form, x, (part, [inner]) => {
    if (!isCallOf(part, "atanh") || !(isCallOf(inner, "sin") || isCallOf(inner, "cos"))) return undefined
    const [cos, sec, tan] = inner.name === "sin" ? (["cos", "sec", "tan"] as const) : (["sin", "csc", "cot"] as const)
    const [u] = inner.args
    reciprocals.set(call(cos, u), call(sec, u))
    return context.logOfAbs(plus(call(sec, u), call(tan, u)))
  })
  if (reciprocals.size === 0) return form
  return context.transform(withLogarithms, x, (part, [, exponent]) => {
    const reciprocal = isReciprocal(part) ? reciprocals.get(baseOf(part)) : undefined
    return reciprocal && power(reciprocal, times(-1, exponent))
  })
}
