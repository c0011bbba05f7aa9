/** The signs that are known wherever an integrand has a value. */
import { type Form, integerDegreeOf } from "../../form/form.ts"
import { call, zero } from "../../expr/node.ts"
import { isLazy } from "../../functions/laziness.ts"
import type { IntegrationContext } from "./context.ts"

/** Whether a form may have a value though one of its parts has none. */
const maySkip = (form: Form): boolean => {
  if (form.kind !== "Call") return form.kind === "Verbatim"
  const args = form.args.map(() => zero)
  return isLazy(call(form.name, args))
}

const nonNegativePartsOf = (context: IntegrationContext, form: Form): ReadonlyArray<Form> => {
  if (form.kind === "Power")
    return form.exponent.value !== undefined && integerDegreeOf(form) === undefined ? [form.base] : []
  if (form.kind !== "Call") return []
  const [g] = form.args
  if (form.standardName === "ln") return [g]
  const isWithinOne = form.standardName === "asin" || form.standardName === "acos" || form.standardName === "atanh"
  return isWithinOne ? [context.minus(1, g), context.plus(1, g), context.minus(1, context.power(g, 2))] : []
}

/** Forms with `x` that are non-negative wherever a form has a value, such as the arguments of logarithms and roots. */
export const nonNegativeIn = (context: IntegrationContext, form: Form, x: Form): ReadonlySet<Form> =>
  new Set(context.partsIn(form, x, maySkip).flatMap((part) => nonNegativePartsOf(context, part)))
