/**
 * The elementary functions of a truncated series. Each obeys a differential equation in `D = ω d/dω`, which multiplies a
 * term by its exponent, and that gives each coefficient from those before it.
 */
import { identity } from "effect/Function"
import { abort, Undecided } from "../../core/abort.ts"
import type { Form } from "../../form/form.ts"
import * as Q from "../../number/rational/fraction.ts"
import type { SeriesContext } from "./context.ts"
import { type Series, type SeriesTerm, type GridStep, TooFewTerms, type SeriesRing } from "./truncated.ts"

/** What the functions need to know about ω and about the coefficients. */
export interface Scale {
  /** `-ln(ω)`, as a coefficient. */
  readonly logarithm: Form
  /** The exponential of a coefficient, as one term. */
  exp(coefficient: Form): SeriesTerm
  /** Whether a coefficient is proved to be 0. */
  isZero(coefficient: Form): boolean
  /** Aborts unless a coefficient is a safe divisor. */
  checkDivisor(coefficient: Form): void
  /** The sign of a coefficient that can be divided by, as a factor. */
  unit(coefficient: Form): Form
}

/** Up to this exponent, an integer power is computed by multiplying, which keeps a polynomial exact. */
const MAX_MULTIPLIED = 256n

/** The elementary functions, for one ω and one length of series. */
export class SeriesFunctions {
  readonly ring: SeriesRing
  readonly #scale: Scale
  readonly #context: SeriesContext

  constructor(ring: SeriesRing, scale: Scale) {
    this.ring = ring
    this.#scale = scale
    this.#context = ring.context
  }

  /** The first term that is not 0, and the series after it. It can abort with `TooFewTerms` or `Undecided`. */
  #first({ order, terms }: Series): readonly [SeriesTerm, Series] {
    const index = terms.findIndex(({ coefficient }) => !this.#scale.isZero(coefficient))
    if (index < 0)
      abort(order === undefined ? new Undecided("UndecidedSign", "a part of it is 0 in disguise") : new TooFewTerms())
    return [terms[index], { terms: terms.slice(index + 1), order }]
  }

  /** A series as `first × (1 + u)`, where `u` tends to 0. */
  #factor(a: Series): readonly [first: SeriesTerm, u: Series] {
    const { ring } = this
    const [first, rest] = this.#first(a)
    if (rest.terms.length === 0 && rest.order === undefined) return [first, rest]
    this.#scale.checkDivisor(first.coefficient)
    const exponent = this.#context.expandedProduct(this.#context.forms.minusOne, first.exponent)
    return [first, ring.multiply(rest, ring.monomial(this.#context.reciprocal(first.coefficient), exponent))]
  }

  /** Whether a series has a negative power of ω. It can abort with `TooFewTerms`. */
  isLarge(a: Series): boolean {
    const { zero } = this.#context.forms
    const isLarge = a.terms.some(
      ({ coefficient, exponent }) => this.ring.compare(exponent, zero) < 0 && !this.#scale.isZero(coefficient)
    )
    if (!isLarge && !this.ring.isKnownBeyond(a, zero)) abort(new TooFewTerms())
    return isLarge
  }

  /** A bounded series as `centre + u`, where `u` tends to 0. It can abort with `Undecided`. */
  split(a: Series): readonly [centre: Form, u: Series] {
    const { ring } = this
    const { zero } = this.#context.forms
    if (this.isLarge(a)) abort(new Undecided("NoMethod", "the growth of a part of it could not be compared"))
    return [
      a.terms.find(({ exponent }) => ring.compare(exponent, zero) === 0)?.coefficient ?? zero,
      { terms: a.terms.filter(({ exponent }) => ring.compare(exponent, zero) > 0), order: a.order }
    ]
  }

  /** The coefficient of `y` at a step, if `D y = z D u`, from the earlier ones of `z`. */
  #next({ exponent, sources }: GridStep, z: ReadonlyArray<Form>): Form {
    const context = this.#context
    const sum = context.sumOfProducts(sources.map(([term, at]) => [term.exponent, term.coefficient, z[at]]))
    return context.expandedProduct(sum, context.reciprocal(exponent))
  }

  exp(a: Series): Series {
    const { ring } = this
    const [centre, u] = this.split(a)
    const { order, steps } = ring.grid(u)
    const y = [this.#context.forms.one]
    for (const step of steps.slice(1)) y.push(this.#next(step, y))
    return ring.multiply({ terms: [this.#scale.exp(centre)], order: undefined }, ring.fromGrid(steps, y, order))
  }

  /** `sin` or `cos`, by the addition theorem. */
  circular(name: "sin" | "cos", a: Series): Series {
    const { ring } = this
    const { calls, forms } = this.#context
    const [centre, u] = this.split(a)
    const { order, steps } = ring.grid(u)
    const [sine, cosine] = [[forms.zero], [forms.one]]
    for (const step of steps.slice(1)) {
      sine.push(this.#next(step, cosine))
      cosine.push(this.#context.expandedProduct(forms.minusOne, this.#next(step, sine)))
    }
    const ofSine = name === "sin" ? calls.standard("cos", centre) : forms.negate(calls.standard("sin", centre))
    return ring.combine([
      [ring.fromGrid(steps, cosine, order), calls.standard(name, centre)],
      [ring.fromGrid(steps, sine, order), ofSine]
    ])
  }

  /** `(1 + u) ^ power`, by `(1 + u) D y = power × y D u`. */
  #binomial(u: Series, power: Form): Series {
    const context = this.#context
    const { minusOne, one } = context.forms
    const { order, steps } = this.ring.grid(u)
    const y = [one]
    for (const { exponent, sources } of steps.slice(1)) {
      const products = sources.map(([term, at]) => {
        const weight = context.sumOfProducts([
          [power, term.exponent],
          [minusOne, steps[at].exponent]
        ])
        return [weight, term.coefficient, y[at]]
      })
      y.push(context.expandedProduct(context.sumOfProducts(products), context.reciprocal(exponent)))
    }
    return this.ring.fromGrid(steps, y, order)
  }

  /** A series to a power that is free of the variable. */
  power(a: Series, power: Form): Series {
    const { ring } = this
    const context = this.#context
    const n = power.value !== undefined && Q.isInteger(power.value) ? power.value.numerator : -1n
    if (n >= 0n && n <= MAX_MULTIPLIED) return ring.raise(a, n)
    const [{ coefficient, exponent }, u] = this.#factor(a)
    const first = ring.monomial(context.forms.power(coefficient, power), context.expandedProduct(exponent, power))
    return ring.multiply(first, this.#binomial(u, power))
  }

  /** `f(centre + u)`, from `f(centre)` and the series of `f'(centre + u)`. */
  integrate(value: Form, u: Series, derivative: () => Series): Series {
    const { ring } = this
    const { one } = this.#context.forms
    if (u.terms.length === 0) return ring.affine(value, one, u)
    const change = ring.multiply(derivative(), ring.weighted(u, identity))
    const integral = ring.weighted(change, (exponent) => this.#context.reciprocal(exponent))
    return ring.affine(value, one, integral)
  }

  ln(a: Series): Series {
    const context = this.#context
    const { minusOne } = context.forms
    const [{ coefficient, exponent }, u] = this.#factor(a)
    const value = context.sumOfProducts([[context.ln(coefficient)], [minusOne, exponent, this.#scale.logarithm]])
    return this.integrate(value, u, () => this.#binomial(u, minusOne))
  }

  /** `atan` or `asin`, from their derivatives `(1 + a²)^-1` and `(1 - a²)^-½`. For `asin`, `a` must not tend to ±1. */
  inverseCircular(name: "atan" | "asin", a: Series): Series {
    const { ring } = this
    const { calls, forms } = this.#context
    const [centre, u] = this.split(a)
    const [sign, power] = name === "atan" ? [forms.one, Q.MINUS_ONE] : [forms.minusOne, Q.neg(Q.HALF)]
    return this.integrate(calls.standard(name, centre), u, () =>
      this.power(ring.affine(forms.one, sign, ring.raise(ring.affine(centre, forms.one, u), 2n)), forms.number(power))
    )
  }

  abs(a: Series): Series {
    return this.ring.combine([[a, this.#scale.unit(this.#first(a)[0].coefficient)]])
  }
}
