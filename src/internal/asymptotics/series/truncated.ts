/**
 * Truncated series in a positive quantity ω that tends to 0. An exponent is any real constant. A coefficient is free of
 * the variable, or varies more slowly than every power of ω, as `ln(ω)` does.
 */
import type { Form } from "../../form/form.ts"
import { addToGroup } from "../../core/groups.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as Integer from "../../number/integer/integer.ts"
import type { Decisions } from "./decisions.ts"
import type { SeriesContext } from "./context.ts"

/** `coefficient × ω ^ exponent`. The coefficient is not written as 0, but may be 0 all the same. */
export interface SeriesTerm {
  readonly exponent: Form
  readonly coefficient: Form
}

/** Terms by ascending exponent, and the exponent of the first omitted term. Without an `order`, the sum is exact. */
export interface Series {
  readonly terms: ReadonlyArray<SeriesTerm>
  readonly order: Form | undefined
}

/** The reason to abort when so many terms have cancelled that a needed one is missing. A longer series may have it. */
export class TooFewTerms {
  readonly _tag = "TooFewTerms"
}

/** The work that making a series is charged, apart from its terms. */
const WORK_PER_SERIES = 16

/** An exponent, and the factors of a contribution to its coefficient. */
type Entry = readonly [exponent: Form, factors: ReadonlyArray<Form>]

/**
 * An exponent in a function of `u`, with each way to write it as an exponent of `u` plus an earlier one of the grid.
 */
export interface GridStep {
  readonly exponent: Form
  readonly sources: ReadonlyArray<readonly [term: SeriesTerm, earlier: number]>
}

/** Sums and products of series that have at most `length` terms. */
export class SeriesRing {
  readonly context: SeriesContext
  readonly length: number
  readonly #decisions: Decisions

  constructor(context: SeriesContext, decisions: Decisions, length: number) {
    this.context = context
    this.#decisions = decisions
    this.length = length
  }

  /** The sign of the difference of two exponents. */
  compare(a: Form, b: Form): number {
    if (a === b) return 0
    if (a.value !== undefined && b.value !== undefined) return Q.compare(a.value, b.value)
    return this.#decisions.sign(this.context.sumOfProducts([[a], [this.context.forms.minusOne, b]]))
  }

  /** Whether a series is known beyond an exponent. */
  isKnownBeyond({ order }: Series, exponent: Form): boolean {
    return order === undefined || this.compare(order, exponent) > 0
  }

  #plus(a: Form, b: Form): Form {
    const { forms } = this.context
    return a.value !== undefined && b.value !== undefined
      ? forms.number(forms.plus(a.value, b.value))
      : this.context.sumOfProducts([[a], [b]])
  }

  #lower(a: Form | undefined, b: Form | undefined): Form | undefined {
    return a === undefined || (b !== undefined && this.compare(b, a) < 0) ? b : a
  }

  #isBelow(exponent: Form, order: Form | undefined): boolean {
    return order === undefined || this.compare(exponent, order) < 0
  }

  #collect(entries: ReadonlyArray<Entry>, order: Form | undefined): Series {
    const { forms } = this.context
    const groups = new Map<Form, Array<ReadonlyArray<Form>>>()
    for (const [exponent, factors] of entries) addToGroup(groups, exponent, factors)
    forms.budget.spend(WORK_PER_SERIES + entries.length + groups.size)
    const sorted = [...groups].filter(([exponent]) => this.#isBelow(exponent, order))
    sorted.sort(([a], [b]) => this.compare(a, b))
    const terms: Array<SeriesTerm> = []
    for (let i = 0; i < sorted.length;) {
      const [exponent] = sorted[i]
      if (terms.length === this.length) return { terms, order: exponent }
      // Irrational exponents can be equal and written differently.
      const start = i++
      while (i < sorted.length && this.compare(sorted[i][0], exponent) === 0) i++
      const coefficient = this.context.sumOfProducts(sorted.slice(start, i).flatMap(([, products]) => products))
      if (coefficient !== forms.zero) terms.push({ exponent, coefficient })
    }
    return { terms, order }
  }

  /** One exact term. */
  monomial(coefficient: Form, exponent: Form = this.context.forms.zero): Series {
    return { terms: coefficient === this.context.forms.zero ? [] : [{ exponent, coefficient }], order: undefined }
  }

  /** A sum of series, each times a coefficient. */
  combine(parts: ReadonlyArray<readonly [Series, Form]>): Series {
    const needed = parts.filter(([, factor]) => factor !== this.context.forms.zero)
    return this.#collect(
      needed.flatMap(([{ terms }, factor]) => terms.map((term): Entry => [term.exponent, [term.coefficient, factor]])),
      needed.reduce<Form | undefined>((lowest, [{ order }]) => this.#lower(lowest, order), undefined)
    )
  }

  /** `constant + factor × a` */
  affine(constant: Form, factor: Form, a: Series): Series {
    return this.combine([
      [this.monomial(constant), this.context.forms.one],
      [a, factor]
    ])
  }

  multiply(a: Series, b: Series): Series {
    const [startOfA, startOfB] = [a, b].map(({ order, terms }) => terms.at(0)?.exponent ?? order)
    if (startOfA === undefined || startOfB === undefined) return { terms: [], order: undefined }
    const order = this.#lower(a.order && this.#plus(a.order, startOfB), b.order && this.#plus(b.order, startOfA))
    const entries: Array<Entry> = []
    for (const left of a.terms) {
      for (const right of b.terms) {
        const exponent = this.#plus(left.exponent, right.exponent)
        if (!this.#isBelow(exponent, order)) break
        entries.push([exponent, [left.coefficient, right.coefficient]])
      }
    }
    return this.#collect(entries, order)
  }

  /** `a ^ n` for `n` from 0 up, by repeated squaring, which does not divide by the first term. */
  raise(a: Series, n: bigint): Series {
    let power = this.monomial(this.context.forms.one)
    for (let bit = Integer.bitLength(n) - 1; bit >= 0; bit--) {
      power = this.multiply(power, power)
      if (((n >> BigInt(bit)) & 1n) === 1n) power = this.multiply(power, a)
    }
    return power
  }

  /** A series with each coefficient times a function of its exponent. */
  weighted({ order, terms }: Series, weight: (exponent: Form) => Form): Series {
    return this.#collect(
      terms.map(({ coefficient, exponent }) => [exponent, [coefficient, weight(exponent)]]),
      order
    )
  }

  /** The series with these coefficients at the steps of a grid. */
  fromGrid(steps: ReadonlyArray<GridStep>, coefficients: ReadonlyArray<Form>, order: Form | undefined): Series {
    const terms = steps.map(({ exponent }, i) => ({ exponent, coefficient: coefficients[i] }))
    return { terms: terms.filter(({ coefficient }) => coefficient !== this.context.forms.zero), order }
  }

  /** The exponents of any function of a series that tends to 0: the lowest sums of its exponents, starting at 0. */
  grid(u: Series): { readonly steps: ReadonlyArray<GridStep>; readonly order: Form | undefined } {
    const { forms } = this.context
    const steps: Array<GridStep> = [{ exponent: forms.zero, sources: [] }]
    // Each term of `u` has a cursor into the steps. The next step is the least sum of a term's exponent and its step.
    const cursors = u.terms.map((term) => ({ term, at: 0, next: term.exponent }))
    for (;;) {
      forms.budget.spend(2 + cursors.length)
      const exponent = cursors.reduce((lowest, { next }) => this.#lower(lowest, next), u.order)
      if (exponent === undefined || steps.length === this.length || !this.#isBelow(exponent, u.order)) {
        return { steps, order: exponent }
      }
      const arrived = cursors.filter(({ next }) => this.compare(next, exponent) === 0)
      steps.push({ exponent, sources: arrived.map(({ at, term }) => [term, at]) })
      for (const cursor of arrived) cursor.next = this.#plus(cursor.term.exponent, steps[++cursor.at].exponent)
    }
  }

  /** `Σ coefficient(k) u^k` for a series `u` that tends to 0. Only the first `known` coefficients are available. */
  compose(u: Series, coefficient: (k: number) => Form, known = Infinity): Series {
    const { forms } = this.context
    const parts: Array<readonly [Series, Form]> = []
    let power = this.monomial(forms.one)
    for (let k = 0; k < Math.min(this.length, known) && power.terms.length > 0; k++) {
      parts.push([power, coefficient(k)])
      power = this.multiply(power, u)
    }
    return this.combine([...parts, [{ terms: [], order: power.terms.at(0)?.exponent ?? power.order }, forms.one]])
  }
}
