/** Values for parameters, to show that some conditions can hold. They are the same on every run. */
import { abort, Undecided } from "../../core/abort.ts"
import type { Form } from "../../form/form.ts"
import { provesZero } from "../../algebra/prove/comparison.ts"
import { Sampler } from "../../evaluate/sampler.ts"
import { brief } from "../../expr/printer.ts"
import { sign } from "../../number/ball/enclosure.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as Sign from "../../number/interval/sign.ts"
import { type Guard, nonZero } from "../logic.ts"
import type { RealContext } from "../real-context.ts"
import { writeValue } from "../solutions.ts"

/** A value for each parameter. */
export type Sample = ReadonlyMap<Form, Q.Fraction>

const COUNT = 48

/** Sample points of many magnitudes. The first half are positive, as the quantities in most formulas are. */
export const samplesOf = (parameters: ReadonlyArray<Form>): Array<Sample> => {
  const random = new Sampler({ positive: new Set(parameters.filter(({ signs }) => !Sign.mayBeNegative(signs))) })
  return Array.from({ length: COUNT }, (_, i) => {
    const size = (): number => (20 + random.below(300)) * 10 ** (i % 3 === 2 ? random.below(5) : 2)
    const numerators = random.point(parameters, () => (2 * i < COUNT ? size() : random.sign() * size()))
    return new Map(Array.from(numerators, ([parameter, numerator]) => [parameter, Q.make(BigInt(numerator), 9700n)]))
  })
}

/** Whether bounds show that all of some guards hold at a sample. */
export const allHoldAt = (context: RealContext, guards: ReadonlyArray<Guard>, sample: Sample): boolean =>
  guards.every(({ form, signs }) => {
    const known = sign(context.enclose(form, 96, sample))
    return known !== undefined && (Sign.of(known) & signs) !== 0
  })

/** Whether some guards hold together at a sample. */
export const canHold = (context: RealContext, guards: ReadonlyArray<Guard>): boolean =>
  samplesOf([...new Set(guards.flatMap(({ form }) => context.freeVariables(form)))]).some((sample) =>
    allHoldAt(context, guards, sample)
  )

/**
 * Whether a form is 0 for all values of its variables. It aborts with `Undecided` if it finds neither a proof nor a
 * sample at which the form is not 0.
 */
export const isGenericallyZero = (context: RealContext, form: Form): boolean => {
  if (context.isNumber(form)) return context.sign(form) === 0
  if (canHold(context, [nonZero(form)])) return false
  if (context.vanishes(form)) return true
  const { budget, forms } = context
  const proves = (): boolean => provesZero(writeValue(context, form), { functions: forms.functions }, budget)
  if (budget.attempt(budget.allowance / 16, proves) === true) return true
  return abort(new Undecided("UndecidedSign", `nothing tells whether ${brief(writeValue(context, form))} is 0`))
}
