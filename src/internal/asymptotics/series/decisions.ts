/** Signs and zeros of coefficients. Each answer rests on rigorous bounds or on a proof. */
import type { Budget } from "../../core/budget.ts"
import { abort, Undecided } from "../../core/abort.ts"
import { compareValues, type Verdict } from "../../algebra/prove/equivalence.ts"
import { type Form, isArithmetic, monomialsOf } from "../../form/form.ts"
import { Kernels } from "../../form/kernels.ts"
import { signsOf } from "../../form/ranges.ts"
import { enclosures } from "../../evaluate/enclosures.ts"
import { interpret } from "../../evaluate/interpreter.ts"
import { Semantics } from "../../evaluate/number-domain.ts"
import { signOfConstant } from "../../exact/constant.ts"
import { zero } from "../../expr/node.ts"
import { brief } from "../../expr/printer.ts"
import { schedule, variablesOf } from "../../expr/traversal.ts"
import { type Enclosure, Enclosures, isExact, sign } from "../../number/ball/enclosure.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as Sign from "../../number/interval/sign.ts"
import * as F from "../../polynomial/field.ts"
import { isAnalytic, isExpandedPolynomial } from "./analytic.ts"
import { signsAtAllAngles } from "./oscillation-sign.ts"
import { argumentOfLn, type SeriesContext } from "./context.ts"
import { zerosOf } from "./zeros.ts"

/** The work that a question to the prover or to `Exact` gets: first a little, then more. */
export const EFFORTS: ReadonlyArray<number> = [16_000, 600_000]

/** Whether one question may take this much work. Most of the allowance must be left for the series. */
const isAffordable = (effort: number, budget: Budget): boolean => effort <= budget.allowance / 3

/** The precision of the first attempt to bound a number. */
const BITS = 192

/** The work that bringing a form over one denominator may take. */
const CANCELLING_WORK = 20_000

/** The largest form whose sign is sought from those of its parts. This also bounds the depth of the recursion. */
const MAX_DECOMPOSED_SIZE = 40

/** The only sign in a set, if it has exactly one. */
export const onlySign = (signs: Sign.Signs): number | undefined =>
  Sign.isCertain(signs) ? Sign.members(signs)[0] : undefined

/** Decides the signs of the forms of one operation, and records what it assumes about the parameters. */
export class Decisions {
  /** The forms with parameters that have been assumed not to be 0, though they may be. */
  readonly assumed: Set<Form> = new Set()
  /** The forms with parameters that are 0 in the case at hand. */
  readonly #zeros: ReadonlyArray<Form>
  readonly #context: SeriesContext
  readonly #signs = new Map<Form, Sign.Signs>()
  /** The prover's verdict on whether a form equals 0, and the effort that it was given. */
  readonly #verdicts = new Map<Form, { readonly tag: Verdict["_tag"]; readonly effort: number }>()

  constructor(context: SeriesContext, zeros: ReadonlyArray<Form>) {
    this.#zeros = zeros
    this.#context = context
  }

  #verdict(form: Form, effort: number): Verdict["_tag"] {
    const known = this.#verdicts.get(form)
    if (known !== undefined && (known.tag !== "Unknown" || known.effort >= effort)) return known.tag
    const { forms, positive } = this.#context
    const { budget, functions } = forms
    const prove = () => compareValues(this.#context.write(form), zero, { functions, positive }, budget)._tag
    const isSeenToDiffer = known === undefined && (sign(this.#bounds(form)) ?? 0) !== 0
    const tag = isSeenToDiffer
      ? "Different"
      : isAffordable(effort, budget)
        ? (budget.attempt(effort, prove) ?? "Unknown")
        : "Unknown"
    this.#verdicts.set(form, { tag, effort })
    return tag
  }

  /** Whether a form is proved, within some effort, to be 0 wherever it has a value. */
  provesZero(form: Form, effort: number): boolean {
    return this.#verdict(form, effort) === "Equal"
  }

  /** Whether a form is 0 once it is brought over one denominator. */
  cancels(form: Form): boolean {
    const { forms } = this.#context
    if (!isArithmetic(form)) return form === forms.zero
    const quotient = forms.budget.attempt(CANCELLING_WORK, () => new Kernels(forms).toQuotient(form))
    return quotient !== undefined && F.isZero(quotient)
  }

  /** Bounds on a number, or on any other form at one point where all variables are above 0. */
  #bounds(form: Form): Enclosure {
    const { budget, functions } = this.#context.forms
    const plan = schedule(this.#context.write(form))
    budget.spend(plan.nodes.length)
    const point = new Map(variablesOf(plan).map((name, i) => [name, Q.make(BigInt(7 + 3 * i), BigInt(17 + 5 * i))]))
    return interpret(plan, new Semantics(enclosures(new Enclosures(BITS, BITS, budget), { point }), functions))
  }

  /** An integer that is less than 1 away from a number. */
  integerNear(form: Form): bigint | undefined {
    const { forms } = this.#context
    if (form.value !== undefined) return Q.floor(form.value)
    for (const shifted of this.#context.isNumeric(form) ? [form, forms.add(form, forms.one, Q.HALF)] : []) {
      const floor = this.#bounds(forms.rawCall("floor", shifted))
      if (isExact(floor)) return floor.numerator
    }
    return undefined
  }

  #signOfNumber(form: Form): number | undefined {
    const bounded = sign(this.#bounds(form))
    if (bounded !== undefined) return bounded
    if (this.cancels(form)) return 0
    const { budget, functions } = this.#context.forms
    for (const effort of EFFORTS) {
      if (this.provesZero(form, effort)) return 0
      if (!isAffordable(effort, budget)) break
      const found = signOfConstant(this.#context.write(form), functions, budget, { work: effort })
      if (typeof found === "number") return found
    }
    return undefined
  }

  /** The signs of a short form by the rule of signs, in which `ln(u)` has the sign of `u - 1`. */
  #byParts(form: Form): Sign.Signs {
    const { forms } = this.#context
    forms.budget.spend(2)
    const signs = signsOf(forms, form)
    if (Sign.isCertain(signs) || form.size > MAX_DECOMPOSED_SIZE) return signs
    return Sign.intersect(signs, this.#ofParts(form))
  }

  #ofParts(form: Form): Sign.Signs {
    const context = this.#context
    switch (form.kind) {
      case "Sum":
        return form.terms.map(([part, by]) => Sign.times(this.#byParts(part), Sign.of(Q.sign(by)))).reduce(Sign.plus)
      case "Product":
        return form.factors.map((factor) => this.#byParts(factor)).reduce(Sign.times)
      case "Power":
        return Sign.power(this.#byParts(form.base), form.exponent.value)
      case "Rational":
      case "Leaf":
      case "Call":
      case "Verbatim": {
        const inner = argumentOfLn(form)
        if (inner === undefined) return Sign.ANY
        return this.#byParts(context.sumOfProducts([[inner], [context.forms.minusOne]]))
      }
    }
  }

  #findSigns(form: Form): Sign.Signs {
    const context = this.#context
    if (context.isNumeric(form)) {
      const found = this.#signOfNumber(form)
      return found === undefined ? form.signs : Sign.of(found)
    }
    const vanishes = (part: Form): boolean => zerosOf(context, part, "certain").some((of) => this.#zeros.includes(of))
    if (this.#zeros.length > 0 && (vanishes(form) || monomialsOf(form).every(vanishes))) return Sign.ZERO
    const asWritten = signsOf(context.forms, form)
    if (Sign.isCertain(asWritten) || isExpandedPolynomial(form)) return asWritten
    if (this.cancels(form)) return Sign.ZERO
    const bounded = context.hasParameters(form) ? Sign.ANY : signsAtAllAngles(context, form)
    if (Sign.isCertain(bounded)) return bounded
    const signs = [form, context.simplified(form)].map((each) => this.#byParts(each)).reduce(Sign.intersect)
    const mayVanish = Sign.mayBeZero(signs) && signs !== Sign.ZERO
    return mayVanish && EFFORTS.some((effort) => this.provesZero(form, effort)) ? Sign.ZERO : signs
  }

  /** The signs that a form without the variable may have, for any parameters and angles. */
  signs(form: Form): Sign.Signs {
    if (Sign.isCertain(form.signs)) return form.signs
    const signs = this.#signs.get(form) ?? this.#findSigns(form)
    this.#signs.set(form, signs)
    return signs
  }

  /** Whether such a form is proved to be 0. */
  isZero(form: Form): boolean {
    return Sign.mayBeZero(form.signs) && this.signs(form) === Sign.ZERO
  }

  /** The sign of such a form. It aborts with `Undecided` if there may be several. */
  sign(form: Form): number {
    const found = onlySign(this.signs(form))
    if (found === undefined) abort(this.undecided("the sign of", form))
    return found
  }

  /** Whether such a form is a safe divisor: it is 0 at no angle, and only for exceptional values of the parameters. */
  isNonZero(form: Form): boolean {
    const context = this.#context
    const signs = this.signs(form)
    if (!Sign.mayBeZero(signs) || signs === Sign.ZERO) return signs !== Sign.ZERO
    const isRarelyZero = (part: Form): boolean => {
      if (context.oscillates(part) || !context.hasParameters(part) || this.isZero(part)) return false
      if (isExpandedPolynomial(part)) return true
      return isAnalytic(context, part) && EFFORTS.some((effort) => this.#verdict(part, effort) === "Different")
    }
    const assume = (divisor: Form): boolean => {
      const parts = zerosOf(context, divisor, "possible").filter((part) => Sign.mayBeZero(this.signs(part)))
      if (!parts.every(isRarelyZero)) return false
      for (const part of parts) this.assumed.add(part)
      return true
    }
    return assume(form) || assume(context.simplified(form))
  }

  /** The reason to give up when something about a form is not known. */
  undecided(what: string, form: Form): Undecided {
    const context = this.#context
    if (!context.isFixed(form))
      return new Undecided("NoMethod", "a part of it oscillates or switches, and no bound settles that")
    return new Undecided("UndecidedSign", () => {
      const advice = context.hasParameters(form) ? ". If a parameter is above 0, list it in the option positive" : ""
      return `it depends on ${what} ${brief(context.write(form))}, which is not known${advice}`
    })
  }
}
