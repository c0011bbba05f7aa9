/** `Γ(x + 1) = x Γ(x)`, for the factorial and each function whose definition has a `gammaShift`. */
import * as Q from "../../number/rational/fraction.ts"
import { shiftOfGamma } from "../../form/facts.ts"
import type { Arithmetic } from "../../form/arithmetic.ts"
import {
  baseOf,
  type Call,
  factorsOf,
  type Form,
  integerDegreeOf,
  type IntegerPower,
  type Term
} from "../../form/form.ts"
import { mapFactors } from "./changes.ts"

/** How far apart two arguments may be, and how many calls are compared. */
const MOST_STEPS = 8
const MOST_CALLS = 16

/** A call that is the gamma function of its argument plus `shift`. */
interface Gamma {
  readonly call: Call
  readonly shift: Q.Fraction
}

/** The base of a factor as such a call, if it is one. */
const gammaOf = (factor: Form): Gamma | undefined => {
  const call = baseOf(factor)
  if (call.kind !== "Call" || call.definition === undefined) return undefined
  const shift = shiftOfGamma(call.definition, call.args.length)
  return shift && { call, shift }
}

/** Whether a factor is a power of such a call. */
export const isFactorial = (factor: Form): boolean => gammaOf(factor) !== undefined

/** The argument of the gamma function, plus `steps`. */
const stepped = (forms: Arithmetic, { call, shift }: Gamma, steps: number): Form =>
  forms.sum([
    ...forms.termsOf(call.args[0]).map(([part, by]): Term => [forms.distribute(part, by), Q.ONE]),
    [forms.one, Q.add(shift, Q.int(BigInt(steps)))]
  ])

/**
 * Writes each such call in a monomial by the one in `among` with the lowest argument. All of `among` must have a value.
 */
export const lowerFactorials = (forms: Arithmetic, monomial: Form, among: ReadonlyArray<Form>): Form | undefined =>
  mapFactors(forms, monomial, (base) => {
    const own = base.kind === "Call" ? gammaOf(base) : undefined
    if (own === undefined) return undefined
    let [lowest, length] = [own, 0]
    for (const other of among.slice(0, MOST_CALLS).flatMap((factor) => gammaOf(factor) ?? [])) {
      forms.budget.spend(own.call.size + other.call.size)
      const gap = forms.subtract(stepped(forms, own, 0), stepped(forms, other, 0)).value
      const steps = gap !== undefined && Q.isInteger(gap) ? Q.toNumber(gap) : -1
      const isBetter = steps > length || (steps === length && other.call.size < lowest.call.size)
      if (isBetter && steps <= MOST_STEPS) [lowest, length] = [other, steps]
    }
    return forms.multiply(lowest.call, ...Array.from({ length }, (_, i) => stepped(forms, lowest, i)))
  })

/** Cancels such calls within each term. The result is kept even if its size is the same. */
export const cancelFactorials = (forms: Arithmetic, form: Form): Form => {
  const terms = forms.termsOf(form).map(([monomial, by]): Term => {
    const lowered = lowerFactorials(forms, monomial, factorsOf(monomial).filter(isFactorial))
    return [lowered !== undefined && lowered.size <= monomial.size ? lowered : monomial, by]
  })
  const cancelled = forms.sum(terms)
  return cancelled.size <= form.size ? cancelled : form
}

/** A monomial in which `(n + 1) n!` has become `(n + 1)!`, as often as it can. */
export const raiseFactorials = (forms: Arithmetic, monomial: Form): Form | undefined => {
  const factors = factorsOf(monomial)
  for (const factor of factors.length > MOST_CALLS ? [] : factors) {
    const [gamma, times] = [gammaOf(factor), integerDegreeOf(factor)]
    if (gamma === undefined || times === undefined) continue
    const taken: Array<IntegerPower> = []
    for (;;) {
      const next = stepped(forms, gamma, taken.length)
      if (!factors.some((other) => baseOf(other) === next && integerDegreeOf(other) === times)) break
      taken.push([next, -times])
    }
    if (taken.length === 0) continue
    const { args, definition, name } = gamma.call
    const raised = forms.rawCallOf(name, definition, [forms.add(args[0], forms.integer(BigInt(taken.length)))])
    return forms.product([[monomial, 1n], [factor, -1n], ...taken, [raised, times]])
  }
  return undefined
}
