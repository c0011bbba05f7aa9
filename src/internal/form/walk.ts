/** Traverses forms without recursion. */
import type { Budget } from "../core/budget.ts"
import { type Form, integerDegreeOf, partsOf } from "./form.ts"

/** The forms that `stepsFrom` reaches from the roots, including the roots. Each comes once, and after its parts. */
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

/** The operands of a sum or a product, or the base of an integer power. Any other form has none. */
export const rationalPartsOf = (form: Form): ReadonlyArray<Form> => {
  switch (form.kind) {
    case "Sum":
    case "Product":
      return partsOf(form)
    case "Power":
      return integerDegreeOf(form) === undefined ? [] : [form.base]
    case "Rational":
    case "Leaf":
    case "Call":
    case "Verbatim":
      return []
  }
}

/**
 * Computes a value for a form after those that it needs, and keeps them all in `known`. `needs` is asked again once its
 * forms are known, so it may then name more of them.
 */
export const bottomUp = <A>(
  root: Form,
  known: Map<Form, A>,
  needs: (form: Form) => ReadonlyArray<Form>,
  step: (form: Form, parts: ReadonlyArray<A>) => A
): A => {
  // A value may be `undefined` itself, so no check could stand in for the cast.
  const valueOf = (form: Form): A => known.get(form) as A
  const work = [root]
  for (let form = work.pop(); form !== undefined; form = work.pop()) {
    if (known.has(form)) continue
    const parts = needs(form)
    const missing = parts.filter((part) => !known.has(part))
    if (missing.length === 0) known.set(form, step(form, parts.map(valueOf)))
    else for (const next of [form, ...missing.toReversed()]) work.push(next)
  }
  return valueOf(root)
}
