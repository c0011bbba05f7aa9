/**
 * Bounded oscillation. A phase that grows without bound, such as the argument of a sine, is replaced by a symbol for an
 * unknown angle. Alternatively, the limit is taken along a subsequence of points at which the phase is known.
 */
import { baseOf, type Form, integerDegreeOf, isNaturalPower } from "../../form/form.ts"
import * as Q from "../../number/rational/fraction.ts"
import type { SeriesContext } from "../series/context.ts"

/**
 * The points at which a phase, measured in full turns, is `turns` plus a multiple of an integer so divisible that each
 * fraction of it is an integer too. `turns` is a germ that tends to a number.
 */
export interface Subsequence {
  readonly phase: Form
  readonly turns: Form
}

/** The phases of one formula. */
export class Phases {
  /** The angle for each phase. No two of these are known to be in a constant ratio. */
  readonly angles: Map<Form, Form> = new Map()
  readonly #context: SeriesContext
  readonly #subsequence: Subsequence | undefined
  /** The angle behind each unknown value, by the function and the operand that it comes from. */
  readonly #unknowns = new Map<string, Form>()

  constructor(context: SeriesContext, subsequence?: Subsequence) {
    this.#context = context
    this.#subsequence = subsequence
  }

  /** The turns of a phase modulo 1, if the subsequence determines them. */
  turnsOf(phase: Form): Form | undefined {
    const { forms } = this.#context
    const subsequence = this.#subsequence
    if (subsequence === undefined) return undefined
    const ratio = forms.divide(phase, subsequence.phase).value
    return ratio === undefined
      ? this.#turnsOfPolynomial(phase, subsequence)
      : forms.distribute(subsequence.turns, ratio)
  }

  /** Where the variable is a constant plus a multiple of a highly divisible integer, so is each polynomial in it. */
  #turnsOfPolynomial(phase: Form, subsequence: Subsequence): Form | undefined {
    const context = this.#context
    const { forms, logScale } = context
    const turn = forms.scale(forms.pi, Q.TWO)
    const perUnit = forms.divide(subsequence.phase, forms.multiply(turn, logScale[0]))
    if (perUnit.value === undefined || subsequence.turns.value === undefined) return undefined
    const terms = forms.termsOf(context.expandedProduct(phase, context.reciprocal(turn)))
    if (!terms.every(([power]) => baseOf(power) === logScale[0] && isNaturalPower(power))) return undefined
    const at = forms.divide(subsequence.turns, perUnit)
    const total = forms.sum(terms.map(([power, times]) => [forms.product([[at, integerDegreeOf(power) ?? 1n]]), times]))
    return total.value === undefined ? undefined : total
  }

  /** What stands for a phase inside a sine or a cosine. */
  angleOf(phase: Form): Form {
    const context = this.#context
    const { forms } = context
    const turns = this.turnsOf(phase)
    if (turns !== undefined) return context.expandedProduct(forms.number(Q.TWO), forms.pi, turns)
    for (const [known, angle] of this.angles) {
      const ratio = forms.divide(phase, known)
      if (ratio.value !== undefined) return forms.scale(angle, ratio.value)
    }
    const angle = context.newAngle()
    this.angles.set(phase, angle)
    return angle
  }

  /** A value of which only bounds are known. The same function of the same operand gives the same value. */
  unknown(name: string, operand: Form, low: Q.Fraction, high: Q.Fraction): Form {
    const { calls, forms } = this.#context
    const key = `${operand.id} ${name}`
    const angle = this.#unknowns.get(key) ?? this.#context.newAngle()
    this.#unknowns.set(key, angle)
    return forms.sum([
      [forms.one, Q.mul(Q.add(low, high), Q.HALF)],
      [calls.standard("sin", angle), Q.mul(Q.sub(high, low), Q.HALF)]
    ])
  }
}
