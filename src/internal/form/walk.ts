/** Lists forms without recursion. */
import type { Budget } from "../core/budget.ts"
import { type Form, integerDegreeOf, partsOf } from "./form.ts"

/** The forms that some lead to by steps down, themselves included. Each comes once, and after its parts. */
export const reachable = (
  roots: ReadonlyArray<Form>,
  stepsFrom: (form: Form) => ReadonlyArray<Form>,
  budget: Budget
): Array<Form> => {
  const found = new Set(roots)
  for (const form of found) {
    const steps = stepsFrom(form)
    budget.spend(2 + steps.length)
    for (const part of steps) found.add(part)
  }
  return [...found].sort((a, b) => a.id - b.id)
}

/** The operands of a sum or a product, or the base of a whole power. Any other form has none. */
export const rationalPartsOf = (form: Form): ReadonlyArray<Form> => {
  if (form.kind === "Power") return integerDegreeOf(form) === undefined ? [] : [form.base]
  return form.kind === "Sum" || form.kind === "Product" ? partsOf(form) : []
}
