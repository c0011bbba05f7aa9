/**
 * How forms behave as the variable tends to infinity. See Gruntz, "On Computing Limits in a Symbolic Manipulation
 * System", 1996. A form is expanded as a series in ω, the most rapidly varying exponential in it. The coefficients vary
 * more slowly, and are treated in the same way in their turn.
 *
 * A growth class is represented by a logarithm, called its rate: the form `g` stands for `exp(|g|)` and all its powers.
 * So `x` stands for the class of `exp(x)`, and the symbol for `ln(x)` for that of `x`.
 */
import * as Result from "effect/Result"
import { abort, decided, recover, Undecided } from "../../core/abort.ts"
import { type Form, isNaturalPower, partsOf } from "../../form/form.ts"
import { signsOf } from "../../form/ranges.ts"
import * as Sign from "../../number/interval/sign.ts"
import { onlySign, Decisions, EFFORTS } from "../series/decisions.ts"
import { type Scale, SeriesFunctions } from "../series/elementary.ts"
import { expandLayer } from "../series/expansion.ts"
import { argumentOfLn, type SeriesContext } from "../series/context.ts"
import { type Series, type SeriesTerm, TooFewTerms, SeriesRing } from "../series/truncated.ts"
import { bottomUp } from "../../form/walk.ts"

/** The lengths of series that are tried in turn, as terms cancel. */
const LENGTHS = [1, 2, 4, 8, 16, 32, 64]

/** If all terms cancel at one of these lengths, the prover is asked, with the next effort, whether the form is 0. */
const PROVING_LENGTHS = [4, 16]

/** How deeply questions may be nested. This bounds the depth of the stack. */
const MAX_DEPTH = 80

/** The work charged for a new question, and for a visit to a form that is being expanded, apart from arithmetic. */
const WORK_PER_QUESTION = 30
const WORK_PER_VISIT = 6

/** The answer of `limit` for a form whose leading term grows without bound. */
export const UNBOUNDED = "unbounded"

/** A growth class, with the series that have been found in it for each length. */
interface ClassCache {
  readonly scale: Scale
  readonly byLength: Map<number, { readonly functions: SeriesFunctions; readonly known: Map<Form, Series> }>
}

/** The behaviour at infinity of the forms of one operation. */
export class Growth {
  readonly context: SeriesContext
  readonly decisions: Decisions
  /** For comparing exponents. */
  readonly #ring: SeriesRing
  readonly #classes = new Map<Form, Form | undefined>()
  readonly #caches = new Map<Form, ClassCache>()
  readonly #leading = new Map<Form, Form | Undecided>()
  readonly #limits = new Map<Form, Form | typeof UNBOUNDED | Undecided>()
  #depth = 0

  constructor(context: SeriesContext, zeros: ReadonlyArray<Form>) {
    this.context = context
    this.decisions = new Decisions(context, zeros)
    this.#ring = new SeriesRing(context, this.decisions, 1)
  }

  /** Caches the answer to a question, even if that is `Undecided`, with which it then aborts. */
  #memoized<A>(known: Map<Form, A | Undecided>, form: Form, find: () => A): A {
    this.context.forms.budget.spend(known.has(form) ? 1 : WORK_PER_QUESTION)
    let answer = known.get(form)
    if (answer === undefined) {
      if (this.#depth === MAX_DEPTH) abort(new Undecided("TooComplex", "its rates of growth are nested too deeply"))
      this.#depth++
      try {
        answer = decided(find)
      } finally {
        this.#depth--
      }
      known.set(form, answer)
    }
    if (answer instanceof Undecided) abort(answer)
    return answer
  }

  /** 1, 0 or −1 as the first class is faster than the second, the same or slower. */
  compare(a: Form, b: Form): number {
    if (a === b) return 0
    const { forms, logScale } = this.context
    if (logScale.includes(a) && logScale.includes(b)) return Math.sign(logScale.indexOf(b) - logScale.indexOf(a))
    const ratio = this.limit(forms.divide(a, b))
    return ratio === UNBOUNDED ? 1 : this.decisions.isZero(ratio) ? -1 : 0
  }

  /** The faster of two classes. If they are equal, the rate whose sign is more likely known, or else the shorter. */
  #faster(a: Form | undefined, b: Form | undefined): Form | undefined {
    if (a === undefined || b === undefined) return a ?? b
    const { context } = this
    const uncertainty = (form: Form): number => Number(context.hasParameters(form) || context.oscillates(form))
    const [simpler, other] = (uncertainty(a) - uncertainty(b) || a.size - b.size) <= 0 ? [a, b] : [b, a]
    return this.compare(other, simpler) > 0 ? other : simpler
  }

  /** A coefficient has to be bounded over all angles, which `1 / sin(t)` is not. */
  #checkPoles(form: Form): void {
    const mayHavePole =
      form.kind === "Power" && !isNaturalPower(form) && form.exponent.signs !== Sign.POSITIVE
        ? form.base
        : argumentOfLn(form)
    if (mayHavePole !== undefined && this.context.oscillates(mayHavePole)) this.checkDivisor(mayHavePole)
  }

  /**
   * The rate of the fastest class in a form, if it has the variable. No part of that rate varies as fast as the class.
   */
  classOf(root: Form): Form | undefined {
    const { context } = this
    const needs = (form: Form): ReadonlyArray<Form> => (context.isFixed(form) ? [] : partsOf(form))
    return bottomUp(root, this.#classes, needs, (form, parts) => {
      context.forms.budget.spend(2 + parts.length)
      this.#checkPoles(form)
      if (!context.varies(form)) return undefined
      if (form.kind === "Leaf") return context.logOf(form)
      const inner = parts.reduce((a, b) => this.#faster(a, b))
      if (form.kind !== "Power" || form.base !== context.forms.e || inner === undefined) return inner
      const isFaster = this.limit(form.exponent) === UNBOUNDED && this.compare(form.exponent, inner) > 0
      return isFaster ? form.exponent : inner
    })
  }

  /** Aborts with `Undecided` unless a form is a safe divisor. */
  checkDivisor(form: Form): void {
    const leading = this.leading(form)
    if (!this.decisions.isNonZero(leading)) abort(this.decisions.undecided("the zeros of", leading))
  }

  /** The sign of a form as a factor. For a leading coefficient `a` of either sign, that is `abs(a) / a`. */
  unit(form: Form): Form {
    const { calls, forms } = this.context
    const sign = onlySign(this.signs(form))
    if (sign !== undefined) return forms.integer(BigInt(sign))
    this.checkDivisor(form)
    const leading = this.leading(form)
    return forms.divide(calls.standard("abs", leading), leading)
  }

  /**
   * `exp(g)` is `ω^-c exp(g - c logarithm)`, where `c` is such that the second factor varies more slowly than ω. It can
   * abort with `Undecided`.
   */
  #exp(g: Form, logarithm: Form): SeriesTerm {
    const { context } = this
    const { forms } = context
    const ratio = context.varies(g) ? this.limit(forms.divide(g, logarithm)) : forms.zero
    if (ratio === UNBOUNDED) abort(new Undecided("NoMethod", "the growth of a part of it could not be compared"))
    if (this.decisions.isZero(ratio)) return { exponent: forms.zero, coefficient: context.exp(g) }
    const exponent = context.expandedProduct(forms.minusOne, ratio)
    return { exponent, coefficient: context.exp(context.sumOfProducts([[g], [exponent, logarithm]])) }
  }

  #cacheFor(rate: Form): ClassCache {
    let cache = this.#caches.get(rate)
    if (cache === undefined) {
      const { forms, logScale } = this.context
      const logarithm = logScale.includes(rate) || this.direction(rate) > 0 ? rate : forms.negate(rate)
      const scale: Scale = {
        logarithm,
        exp: (coefficient) => this.#exp(coefficient, logarithm),
        isZero: (coefficient) => this.isZero(coefficient),
        checkDivisor: (coefficient) => this.checkDivisor(coefficient),
        unit: (coefficient) => this.unit(coefficient)
      }
      this.#caches.set(rate, (cache = { scale, byLength: new Map() }))
    }
    return cache
  }

  /** The series of a form in a class that no part of it outgrows, unless more than `length` terms cancel on the way. */
  expand(root: Form, rate: Form, length: number): Series | undefined {
    const { byLength, scale } = this.#cacheFor(rate)
    const { functions, known } = byLength.get(length) ?? {
      functions: new SeriesFunctions(new SeriesRing(this.context, this.decisions, length), scale),
      known: new Map<Form, Series>()
    }
    byLength.set(length, { functions, known })
    const isCoefficient = (form: Form): boolean => {
      const own = this.classOf(form)
      return own === undefined || this.compare(own, rate) < 0
    }
    const needs = (form: Form): ReadonlyArray<Form> => {
      this.context.forms.budget.spend(WORK_PER_VISIT)
      return isCoefficient(form) ? [] : partsOf(form)
    }
    const seriesOf = (form: Form, parts: ReadonlyArray<Series>): Series =>
      isCoefficient(form) ? functions.ring.monomial(form) : expandLayer(functions, form, parts)
    return Result.getOrUndefined(recover([TooFewTerms], () => bottomUp(root, known, needs, seriesOf)))
  }

  /**
   * Lengthens the series of a form until `conclude` gives an answer. A form that is 0 has the empty series. It can
   * abort with `Undecided`.
   */
  #lengthen<A>(form: Form, rate: Form, conclude: (series: Series) => A | undefined): A {
    for (const length of LENGTHS) {
      const series = this.expand(form, rate, length)
      let answer = series && conclude(series)
      if (answer === undefined && this.#vanishes(form, length)) answer = conclude({ terms: [], order: undefined })
      if (answer !== undefined) return answer
    }
    const explanation = `the first ${LENGTHS.at(-1)} terms of a series cancel, and no proof was found that all do`
    return abort(new Undecided("TooComplex", explanation))
  }

  #vanishes(form: Form, length: number): boolean {
    if (length === 2) return this.decisions.cancels(form)
    const round = PROVING_LENGTHS.indexOf(length)
    return round >= 0 && this.decisions.provesZero(form, EFFORTS[round])
  }

  /**
   * The leading coefficient: the constant `c` for which a form is `c + o(1)` times something positive. It is written as
   * 0 only if the form is 0 from some point on.
   */
  leading(form: Form): Form {
    const { zero } = this.context.forms
    if (form.value !== undefined) return form
    return this.#memoized(this.#leading, form, () => {
      const rate = this.classOf(form)
      if (rate === undefined) return this.decisions.isZero(form) ? zero : form
      return this.#lengthen(form, rate, ({ order, terms }) => {
        const first = terms.find(({ coefficient }) => !this.isZero(coefficient))
        return first === undefined ? (order === undefined ? zero : undefined) : this.leading(first.coefficient)
      })
    })
  }

  /** Whether a form is 0 from some point on. */
  isZero(form: Form): boolean {
    return Sign.mayBeZero(form.signs) && this.leading(form) === this.context.forms.zero
  }

  /** The sign of the leading term of a form. It aborts if that may be 0 or have either sign. */
  direction(form: Form): number {
    return this.decisions.sign(this.leading(form))
  }

  /** The signs that a form may have from some point on. */
  signs(form: Form): Sign.Signs {
    const { context } = this
    if (Sign.isCertain(form.signs)) return form.signs
    if (!context.varies(form)) return this.decisions.signs(form)
    const direction = decided(() => this.direction(form))
    return direction instanceof Undecided ? signsOf(context.forms, form) : Sign.of(direction)
  }

  /** What a form tends to. The result is free of the variable, but may contain angles. */
  limit(form: Form): Form | typeof UNBOUNDED {
    const { zero } = this.context.forms
    if (this.context.isFixed(form)) return form
    return this.#memoized(this.#limits, form, () => {
      const rate = this.classOf(form)
      if (rate === undefined) return form
      return this.#lengthen(form, rate, (series) => {
        for (const { coefficient, exponent } of series.terms) {
          const side = this.#ring.compare(exponent, zero)
          if (side >= 0) return side === 0 ? this.limit(coefficient) : zero
          if (!this.isZero(coefficient)) return UNBOUNDED
        }
        return this.#ring.isKnownBeyond(series, zero) ? zero : undefined
      })
    })
  }

  /** The terms of a form that grow without bound. The rest of the form is bounded. */
  largePart(form: Form): Form {
    const { context } = this
    const { forms, logScale } = context
    const rate = this.limit(form) === UNBOUNDED ? this.classOf(form) : undefined
    if (rate === undefined) return forms.zero
    const { logarithm } = this.#cacheFor(rate).scale
    const powerOfOmega = (exponent: Form): Form =>
      logScale.indexOf(rate) > 0
        ? forms.power(logScale[logScale.indexOf(rate) - 1], forms.negate(exponent))
        : forms.power(forms.e, context.expandedProduct(forms.minusOne, exponent, logarithm))
    const { terms } = this.#lengthen(form, rate, (series) =>
      this.#ring.isKnownBeyond(series, forms.zero) ? series : undefined
    )
    return context.sumOfProducts(
      terms.flatMap(({ coefficient, exponent }) => {
        const side = this.#ring.compare(exponent, forms.zero)
        return side > 0 ? [] : [side < 0 ? [coefficient, powerOfOmega(exponent)] : [this.largePart(coefficient)]]
      })
    )
  }
}
