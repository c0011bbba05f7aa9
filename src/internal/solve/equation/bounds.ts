/** What interval arithmetic proves about a form without parameters: its range, and the number of its roots. */
import { Undecided } from "../../core/abort.ts"
import type { Form } from "../../form/form.ts"
import { constant, div, one } from "../../expr/node.ts"
import { Curve } from "../../analysis/curve.ts"
import { type Candidate, candidatesIn } from "../../analysis/candidates.ts"
import * as I from "../../number/interval/interval.ts"
import type { Interval } from "../../number/interval/interval.ts"
import { isolate } from "../../analysis/roots/isolate.ts"
import { isOnlyRoot } from "../../analysis/roots/degenerate.ts"
import { unresolved, rootAt, type ZeroSearch } from "./finding.ts"
import type { Method } from "./method.ts"

/** The share of the allowance that one question may take, and the most work in any case. */
const [SHARE, MAX_WORK] = [1 / 8, 200_000]

/** Constants that are tried as roots, in addition to those of `candidatesIn`. */
const POWERS_OF_E: ReadonlyArray<Candidate> = [
  { expr: /* @__PURE__ */ constant("e"), near: Math.E },
  { expr: /* @__PURE__ */ div(one, /* @__PURE__ */ constant("e")), near: 1 / Math.E }
]

/** Asks about a form as a `Curve`. There is no answer if the form has parameters or the work runs out. */
const onCurve = <A>({ context, unknown }: ZeroSearch, form: Form, ask: (curve: Curve) => A): A | undefined => {
  const { budget, forms } = context
  const [closedForm, name] = [context.closedForm(form), context.write(unknown)]
  if (closedForm === undefined || name._tag !== "Var" || context.freeVariables(form).some((each) => each !== unknown))
    return undefined
  return budget.attempt(Math.min(SHARE * budget.allowance, MAX_WORK), () =>
    ask(new Curve(context.write(closedForm), name.name, forms.functions, budget))
  )
}

/** Bounds on the values of a form within the range of the search. */
export const rangeOf = (search: ZeroSearch, form: Form): Interval =>
  onCurve(search, form, (curve) => curve.over(search.within)) ?? I.ALL

/** The closed form of a root, if it is a simple constant and no other root is near. */
const closedFormOf = (curve: Curve, root: number): Candidate | undefined => {
  const radius = 1e-9 * Math.abs(root) + Number.MIN_VALUE
  const neighbourhood = I.make(root - radius, root + radius)
  const guesses = [...candidatesIn(neighbourhood), ...POWERS_OF_E.filter(({ near }) => Math.abs(near - root) < radius)]
  return guesses.find((guess) => isOnlyRoot(curve, guess, neighbourhood))
}

/** Isolates the roots by intervals, then guesses and proves each: only 0 for `e^x = x + 1`, none for `e^x = x`. */
export const byCounting: Method = (search, { form }) => {
  const { context } = search
  // At a discontinuity, the sign may change without a root.
  if (search.mayBeDiscontinuous(form)) return undefined
  const found = onCurve(search, form, (curve) => {
    const { budget } = curve
    // An interval that cannot be resolved uses up all the work that it is given.
    const counted = budget.attempt(budget.allowance / 2, () => isolate(curve, search.within))
    const isolated = counted ?? { unresolved: [search.within], roots: [] }
    const formulas = [...new Set(isolated.roots)].map((root) => closedFormOf(curve, root))
    return { formulas, isComplete: isolated.unresolved.length === 0 && !formulas.includes(undefined) }
  })
  if (found === undefined) return undefined
  const roots = found.formulas.flatMap((formula) => (formula === undefined ? [] : rootAt(context.lower(formula.expr))))
  if (found.isComplete) return roots
  return [...roots, ...unresolved(new Undecided("NoClosedForm", "not all of its roots have a known formula"))]
}
