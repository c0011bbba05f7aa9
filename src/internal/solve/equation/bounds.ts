/** What intervals prove of a form without parameters: how far it goes, and how many roots it has. */
import { Undecided } from "../../core/abort.ts"
import type { Form } from "../../form/form.ts"
import { constant, div, one } from "../../expr/node.ts"
import { Curve } from "../../analysis/curve.ts"
import { type Candidate, candidatesIn } from "../../analysis/candidates.ts"
import * as I from "../../number/interval/interval.ts"
import type { Interval } from "../../number/interval/interval.ts"
import { isolate } from "../../analysis/roots/isolate.ts"
import { isOnlyRoot } from "../../analysis/roots/degenerate.ts"
import { gap, rootAt, type Search } from "./finding.ts"
import type { Method } from "./mixture.ts"

/** The share of the work that one question may take, and the most. */
const [SHARE, MOST_WORK] = [1 / 8, 200_000]

/** The constants that are tried as roots, beside the plain numbers. */
const POWERS_OF_E: ReadonlyArray<Candidate> = [
  { expr: /* @__PURE__ */ constant("e"), near: Math.E },
  { expr: /* @__PURE__ */ div(one, /* @__PURE__ */ constant("e")), near: 1 / Math.E }
]

/** Asks about a form as a curve, if it has no parameters and the work is enough. */
const onCurve = <A>({ context, unknown }: Search, form: Form, ask: (curve: Curve) => A): A | undefined => {
  const { budget, forms } = context
  const [spelled, name] = [context.spelled(form), context.write(unknown)]
  if (spelled === undefined || name._tag !== "Var" || context.freeIn(form).some((each) => each !== unknown))
    return undefined
  return budget.attempt(Math.min(SHARE * budget.allowance, MOST_WORK), () =>
    ask(new Curve(context.write(spelled), name.name, forms.functions, budget))
  )
}

/** Bounds on the values that a form has where the solutions may lie. */
export const rangeOf = (search: Search, form: Form): Interval =>
  onCurve(search, form, (curve) => curve.over(search.within)) ?? I.ALL

/** The formula for a root, if it is a plain constant and no other root is near. */
const nameOf = (curve: Curve, root: number): Candidate | undefined => {
  const reach = 1e-9 * Math.abs(root) + Number.MIN_VALUE
  const side = I.make(root - reach, root + reach)
  const guesses = [...candidatesIn(side), ...POWERS_OF_E.filter(({ near }) => Math.abs(near - root) < reach)]
  return guesses.find((guess) => isOnlyRoot(curve, guess, side))
}

/** Intervals count the roots, and each is guessed and proved: 0 alone for `e^x = x + 1`, and none for `e^x = x`. */
export const byCounting: Method = (search, { form }) => {
  const { context } = search
  // A jump may change the sign without a root.
  if (search.mayJump(form)) return undefined
  const found = onCurve(search, form, (curve) => {
    const { budget } = curve
    // A stretch that cannot be settled uses up all that it is given.
    const counted = budget.attempt(budget.allowance / 2, () => isolate(curve, search.within))
    const { unresolved, roots } = counted ?? { unresolved: [search.within], roots: [] }
    const names = [...new Set(roots)].map((root) => nameOf(curve, root))
    return { names, isComplete: unresolved.length === 0 && !names.includes(undefined) }
  })
  const roots = found?.names.flatMap((name) => (name === undefined ? [] : rootAt(context.lower(name.expr))))
  return (
    roots &&
    (found?.isComplete === true
      ? roots
      : [...roots, ...gap(new Undecided("NoClosedForm", "not all of its roots have a known formula"))])
  )
}
