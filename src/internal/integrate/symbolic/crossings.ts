/** The points at which a form changes sign, and the values that the pieces of a result have there. */
import { type Form, isCallOf } from "../../form/form.ts"
import { signOf, tidy } from "./constants.ts"
import { firstOf } from "./problem.ts"
import { discriminantOf, rootsOfQuadratic } from "./real-factors.ts"
import { coefficientsOf, irreducibles, together } from "./tower.ts"
import type { Workbench } from "./context.ts"

/** A form as `factor × rest`. */
export interface Crossing {
  readonly factor: Form
  readonly rest: Form
  /** All roots of the factor, or none if they are not known. If there are two, it is negative between them, and they fall. */
  readonly points: ReadonlyArray<Form>
}

/** What the inside of a monotone form must be for it to have a value. */
const undone = (w: Workbench, form: Form, x: Form, value: Form): readonly [inside: Form, value: Form] | undefined => {
  if (isCallOf(form, "ln")) return [form.args[0], w.call("exp", value)]
  if (form.kind !== "Power" || signOf(w, value) !== 1) return undefined
  const { base, exponent } = form
  if (!w.has(base, x)) return [exponent, w.over(w.call("ln", value), w.call("ln", base))]
  return exponent.value !== undefined && exponent.value.denominator > 1n
    ? [base, w.power(value, w.over(1, exponent))]
    : undefined
}

/** The root of a chain of linear functions, logarithms, exponentials and roots. */
const soleRoot = (w: Workbench, form: Form, x: Form): Form | undefined => {
  let equation: readonly [Form, Form] | undefined = [form, w.forms.zero]
  while (equation !== undefined) {
    const terms = w.summands(w.minus(...equation), x)
    const [varying, other] = terms.filter(({ body }) => body !== w.forms.one)
    if (varying === undefined || other !== undefined) return undefined
    const value = tidy(w, w.over(w.total(terms.filter((term) => term !== varying)), w.times(-1, varying.coefficient)))
    if (varying.body === x) return value
    equation = undone(w, varying.body, x, value)
  }
  return undefined
}

const rootsOf = (w: Workbench, factor: Form, x: Form): Array<Form> => {
  const p = coefficientsOf(w, factor, x)
  if (p.length === 2) return [tidy(w, w.over(w.times(-1, p[0]), p[1]))]
  const hasTwo = p.length === 3 && p.every(({ isConstant }) => isConstant) && signOf(w, discriminantOf(w, p)) === 1
  return hasTwo && signOf(w, p[2]) === 1 ? rootsOfQuadratic(w, p) : []
}

export const crossingOf = (w: Workbench, g: Form, x: Form): Crossing => {
  const powers = w.isRational(g, x) ? irreducibles(w, g, x).powers : []
  const found = firstOf(powers, ({ base, exponent }) => {
    const points = exponent % 2 === 0 ? [] : rootsOf(w, base, x)
    return points.length === 0 ? undefined : { factor: base, rest: together(w, w.over(g, base), x), points }
  })
  if (found !== undefined) return found
  const root = soleRoot(w, g, x)
  return { factor: g, rest: w.forms.one, points: root === undefined ? [] : [root] }
}

/** The value at a point, where a factor that vanishes outweighs a logarithm, as in `x ln x` at 0. */
export const limitAt = (w: Workbench, form: Form, x: Form, point: Form): Form | undefined => {
  const value = w.valueAt(form, x, point)
  if (value !== undefined) return value
  const vanishes = (body: Form): boolean => {
    const withoutLogs = w.replace(body, x, (part) => (isCallOf(part, "ln") ? w.forms.one : undefined))
    return w.valueAt(withoutLogs, x, point) === w.forms.zero
  }
  return w.valueAt(w.total(w.summands(w.expand(form), x).filter(({ body }) => !vanishes(body))), x, point)
}
