/** The bounds that a condition puts on its unknown. A search that cannot find all zeros may find all within them. */
import { decided, Undecided } from "../core/abort.ts"
import { type Form, monomialsOf } from "../form/form.ts"
import { next } from "../number/float/directed.ts"
import * as Q from "../number/rational/fraction.ts"
import * as I from "../number/interval/interval.ts"
import type { Interval } from "../number/interval/interval.ts"
import * as Sign from "../number/interval/sign.ts"
import { conjunctsOf, guardOf } from "./logic.ts"
import type { RealContext } from "./real-context.ts"

/** The linear inequalities that every solution satisfies. */
export interface SearchRange {
  readonly inequalities: ReadonlyArray<Form>
  /** An interval of doubles that contains every number that satisfies them. */
  readonly interval: Interval
}

/** Bounds on the half-line where a condition holds, if it is a linear inequality without parameters. */
const halfLineOf = (context: RealContext, condition: Form, unknown: Form): Interval | undefined => {
  const { forms } = context
  const { form, signs } = guardOf(context, condition)
  const isLinear = monomialsOf(form).every((monomial) => monomial === unknown || monomial.isConstant)
  const slope = forms.termsOf(form).find(([monomial]) => monomial === unknown)?.[1]
  const isInequality = Sign.mayBeNegative(signs) !== Sign.mayBePositive(signs)
  if (!isLinear || slope === undefined || !isInequality) return undefined
  const isAbove = Sign.mayBePositive(signs) !== Q.isNegative(slope)
  const end = forms.subtract(unknown, forms.distribute(form, Q.reciprocal(slope)))
  const near = decided(() => Q.toNumber(context.bound(end, isAbove ? -1n : 1n)))
  if (near instanceof Undecided || !Number.isFinite(near)) return undefined
  return isAbove ? I.make(next(near, -1), Infinity) : I.make(-Infinity, next(near, 1))
}

/** The range given by the linear inequalities among the conjuncts of a condition. */
export const searchRangeOf = (context: RealContext, condition: Form, unknown: Form): SearchRange => {
  const inequalities: Array<Form> = []
  let interval = I.ALL
  for (const part of conjunctsOf(condition)) {
    const narrower = I.intersect(interval, halfLineOf(context, part, unknown) ?? I.EMPTY)
    if (I.isEmpty(narrower)) continue
    inequalities.push(part)
    interval = narrower
  }
  return { inequalities, interval }
}
