/** Pseudo-random sample points. The seed is fixed, so that a result that rests on them is the same on every run. */
import { mix } from "../expr/hash.ts"

/** The variables whose values are restricted. */
export interface Restrictions<Variable> {
  readonly positive: ReadonlySet<Variable>
  readonly integer?: ReadonlySet<Variable>
}

/** A source of points that respect some restrictions. Each caller chooses the distribution that suits its search. */
export class Sampler<Variable> {
  readonly #restrictions: Restrictions<Variable>
  #state = 1

  constructor(restrictions: Restrictions<Variable>) {
    this.#restrictions = restrictions
  }

  /** A number from 0 up to, but not including, 1. */
  uniform(): number {
    this.#state = mix(this.#state, 0x5bd1e995)
    return this.#state / 2 ** 30
  }

  /** An integer from 0 up to, but not including, `limit`. */
  below(limit: number): number {
    return Math.floor(this.uniform() * limit)
  }

  oneOf<A>(choices: ReadonlyArray<A>): A {
    return choices[this.below(choices.length)]
  }

  sign(): number {
    return this.oneOf([-1, 1])
  }

  /** A number, rounded and made positive as the restrictions of a variable require. */
  restricted(variable: Variable, number: number): number {
    const { integer, positive } = this.#restrictions
    const value = integer?.has(variable) === true ? Math.round(number) : number
    // Adding 0 turns −0 into 0.
    return positive.has(variable) ? Math.abs(value) || 1 : value + 0
  }

  /** A point with one draw for each variable. */
  point(variables: ReadonlyArray<Variable>, draw: () => number): Map<Variable, number> {
    return new Map(variables.map((variable) => [variable, this.restricted(variable, draw())]))
  }
}
