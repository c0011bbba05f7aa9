/** The points at which a form changes sign, and the values that the pieces of a result have there. */
import { type Form, isCallOf } from "../../form/form.ts"
import { coefficientsOf } from "../../form/rational-functions.ts"
import { signOf, normalize } from "./constants.ts"
import { firstOf } from "./problem.ts"
import { discriminantOf, rootsOfQuadratic } from "./real-factors.ts"
import { irreducibles, together } from "./tower.ts"
import type { IntegrationContext } from "./context.ts"

/** A form as `factor × rest`. */
export interface Crossing {
  readonly factor: Form
  readonly rest: Form
  /** All roots of the factor, or none if they are not known. If there are two, it is negative between them, and they fall. */
  readonly points: ReadonlyArray<Form>
}

/** What the inside of a monotone form must be for it to have a value. */
const undone = (
  context: IntegrationContext,
  form: Form,
  x: Form,
  value: Form
): readonly [inside: Form, value: Form] | undefined => {
  const { call, power, quotient } = context
  if (isCallOf(form, "ln")) return [form.args[0], call("exp", value)]
  if (form.kind !== "Power" || signOf(context, value) !== 1) return undefined
  const { base, exponent } = form
  if (!context.dependsOn(base, x)) return [exponent, quotient(call("ln", value), call("ln", base))]
  return exponent.value !== undefined && exponent.value.denominator > 1n
    ? [base, power(value, quotient(1, exponent))]
    : undefined
}

/** The root of a chain of linear functions, logarithms, exponentials and roots. */
const soleRoot = (context: IntegrationContext, form: Form, x: Form): Form | undefined => {
  let equation: readonly [Form, Form] | undefined = [form, context.forms.zero]
  while (equation !== undefined) {
    const terms = context.summands(context.minus(...equation), x)
    const [varying, other] = terms.filter(({ body }) => body !== context.forms.one)
    if (varying === undefined || other !== undefined) return undefined
    const value = normalize(
      context,
      context.quotient(context.total(terms.filter((term) => term !== varying)), context.times(-1, varying.coefficient))
    )
    if (varying.body === x) return value
    equation = undone(context, varying.body, x, value)
  }
  return undefined
}

const rootsOf = (context: IntegrationContext, factor: Form, x: Form): Array<Form> => {
  const p = coefficientsOf(context, factor, x)
  if (p.length === 2) return [normalize(context, context.quotient(context.times(-1, p[0]), p[1]))]
  const hasTwo =
    p.length === 3 && p.every(({ isConstant }) => isConstant) && signOf(context, discriminantOf(context, p)) === 1
  return hasTwo && signOf(context, p[2]) === 1 ? rootsOfQuadratic(context, p) : []
}

export const crossingOf = (context: IntegrationContext, g: Form, x: Form): Crossing => {
  const powers = context.isRational(g, x) ? irreducibles(context, g, x).powers : []
  const found = firstOf(powers, ({ base, exponent }) => {
    const points = exponent % 2 === 0 ? [] : rootsOf(context, base, x)
    return points.length === 0
      ? undefined
      : { factor: base, rest: together(context, context.quotient(g, base), x), points }
  })
  if (found !== undefined) return found
  const root = soleRoot(context, g, x)
  return { factor: g, rest: context.forms.one, points: root === undefined ? [] : [root] }
}

/** The value at a point, where a factor that vanishes outweighs a logarithm, as in `x ln x` at 0. */
export const limitAt = (context: IntegrationContext, form: Form, x: Form, point: Form): Form | undefined => {
  const value = context.valueAt(form, x, point)
  if (value !== undefined) return value
  const vanishes = (body: Form): boolean => {
    const withoutLogs = context.replace(body, x, (part) => (isCallOf(part, "ln") ? context.forms.one : undefined))
    return context.valueAt(withoutLogs, x, point) === context.forms.zero
  }
  return context.valueAt(
    context.total(context.summands(context.expand(form), x).filter(({ body }) => !vanishes(body))),
    x,
    point
  )
}
