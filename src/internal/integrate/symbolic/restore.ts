/**
 * Back substitution after a trigonometric substitution. A tangent has poles where the integrand may have none, so a
 * result is written in sines and cosines if possible, and each arctangent gets the multiple of the angle that makes it
 * continuous.
 */
import { type Form, isCallOf } from "../../form/form.ts"
import { leading } from "../../polynomial/dense.ts"
import { coefficientsOf } from "../../form/rational-functions.ts"
import { CIRCULAR, type TrigFamily, sinCosOf } from "./angles.ts"
import { simplestWithSign, normalize } from "./constants.ts"
import { argumentOfLog, overTerms } from "./terms.ts"
import { irreducibles, productOf, together } from "./tower.ts"
import type { Summand, IntegrationContext } from "./context.ts"

/** Replaces `u` by a sine or a cosine, and `1 − u²` by the square of the other one. */
export const fromSineOrCosine = (
  context: IntegrationContext,
  result: Form,
  u: Form,
  family: TrigFamily,
  angle: Form,
  isSine: boolean
): Form => {
  const [sine, cosine] = sinCosOf(context, family, angle)
  const [g, other] = isSine ? [sine, cosine] : [cosine, sine]
  const square = isSine
    ? context.minus(1, context.times(family.sign, u, u))
    : context.times(family.sign, context.minus(1, context.times(u, u)))
  const opposite = context.expand(context.times(-1, square))
  const restored = (form: Form): Form =>
    context.replace(form, u, (part) => {
      if (part === square || part === opposite) return context.times(part === square ? 1 : -1, other, other)
      return part === u ? g : undefined
    })
  return overTerms(context, result, u, (terms) => {
    const isAtPole = ({ body }: Summand): boolean =>
      context.isRational(body, u) &&
      irreducibles(context, body, u).powers.some(
        ({ base, exponent }) =>
          exponent < 0 &&
          context.dependsOn(base, u) &&
          context.isPolynomial(together(context, context.quotient(square, base), u), u)
      )
    const poles = terms.filter(isAtPole)
    const fraction = context.total(poles)
    const order = Math.max(
      0,
      ...irreducibles(context, fraction, u).powers.map(({ base, exponent }) =>
        context.dependsOn(base, u) ? -exponent : 0
      )
    )
    const cleared = context.quotient(
      restored(together(context, context.times(fraction, context.power(square, order)), u)),
      context.power(other, 2 * order)
    )
    return context.plus(
      context.smallest(cleared, restored(fraction)),
      restored(context.total(terms.filter((term) => !poles.includes(term))))
    )
  })
}

/** The tangent `u` of an angle. With `isHalf`, the integrand was written in twice that angle. */
class Tangent {
  readonly #context: IntegrationContext
  readonly #u: Form
  readonly #family: TrigFamily
  readonly #angle: Form
  readonly #isHalf: boolean
  readonly #secantSquared: Form

  constructor(context: IntegrationContext, u: Form, family: TrigFamily, angle: Form, isHalf: boolean) {
    this.#context = context
    this.#u = u
    this.#family = family
    this.#angle = angle
    this.#isHalf = isHalf
    this.#secantSquared = context.plus(1, context.times(family.sign, u, u))
  }

  get #cosine(): Form {
    return this.#context.call(this.#family.cos, this.#angle)
  }

  get #doubled(): Form {
    return this.#context.expand(this.#context.times(2, this.#angle))
  }

  /** A form with the tangent in the place of `u`, whatever that does at its poles. */
  substituted(form: Form): Form {
    const context = this.#context
    return context.replace(form, this.#u, (part) => {
      if (part === this.#secantSquared) return context.power(this.#cosine, -2)
      const isReciprocal = part.kind === "Power" && part.base === this.#u && context.forms.leadsNegative(part.exponent)
      if (isReciprocal)
        return context.power(context.call(this.#family.cot, this.#angle), context.times(-1, part.exponent))
      return part === this.#u ? context.call(this.#family.tan, this.#angle) : undefined
    })
  }

  /** A polynomial in the tangent, times the cosine to a degree that is not below its own. */
  #homogeneous(coefficients: ReadonlyArray<Form>, degree: number): Form {
    const context = this.#context
    const { sign } = this.#family
    const isDoubled = this.#isHalf && degree % 2 === 0
    const [s, c] = sinCosOf(context, this.#family, isDoubled ? this.#doubled : this.#angle)
    const doubled = (i: number): Form => {
      const [sines, cosines] = [Math.floor(i / 2), Math.floor((degree - i) / 2)]
      const product = context.times(
        context.power(s, i % 2),
        context.power(context.times(sign, context.minus(1, c)), sines),
        context.power(context.plus(1, c), cosines)
      )
      return context.quotient(product, context.power(2, degree / 2))
    }
    const single = (i: number): Form =>
      degree === 2 && i === 0
        ? context.minus(1, context.times(sign, s, s))
        : context.times(context.power(s, i), context.power(c, degree - i))
    const sum = context.sum(coefficients.map((a, i) => context.times(a, isDoubled ? doubled(i) : single(i))))
    return degree === 1 ? sum : together(context, context.expand(sum))
  }

  /** A rational function that stays finite with the tangent, so that it has a value at its poles. */
  fraction(body: Form): Form | undefined {
    const [context, u] = [this.#context, this.#u]
    if (!context.isRational(body, u)) return undefined
    const poles = irreducibles(context, body, u).powers.filter(
      ({ base, exponent }) => exponent < 0 && context.dependsOn(base, u)
    )
    if (poles.every(({ base }) => base === u)) return undefined
    const numerator = coefficientsOf(
      context,
      together(context, context.quotient(body, productOf(context, poles)), u),
      u
    )
    const denominator = poles.map(({ base, exponent }) => ({
      coefficients: coefficientsOf(context, base, u),
      exponent
    }))
    const degree = denominator.reduce(
      (sum, { coefficients, exponent }) => sum - (coefficients.length - 1) * exponent,
      0
    )
    if (numerator.length === 0 || numerator.length - 1 > degree) return undefined
    const powers = denominator.map(({ coefficients, exponent }) =>
      context.power(this.#homogeneous(coefficients, coefficients.length - 1), exponent)
    )
    const whole = context.product([this.#homogeneous(numerator, degree), ...powers])
    if (degree > 1 || !this.#isHalf || this.#family !== CIRCULAR) return whole
    // Up to a constant it is the tangent of a shifted half angle, which the whole angle can write.
    const [[a, b], [c, d = context.forms.zero]] = [denominator[0].coefficients, numerator]
    const multiple = context.quotient(
      context.minus(context.times(b, c), context.times(a, d)),
      context.plus(context.times(a, a), context.times(b, b))
    )
    const top = this.#homogeneous(
      [context.times(a, b), context.minus(context.times(b, b), context.times(a, a)), context.times(-1, a, b)],
      2
    )
    const bottom = this.#homogeneous([context.times(a, a), context.times(2, a, b), context.times(b, b)], 2)
    return context.smallest(whole, context.quotient(context.times(multiple, top), bottom))
  }

  /** Logarithms of rational functions. Those of the cosine cancel where the integrand has no pole with the tangent. */
  logarithms(terms: ReadonlyArray<Summand>): Form {
    const [context, u] = [this.#context, this.#u]
    const [logs, ofCosine]: ReadonlyArray<Array<Form>> = [[], []]
    for (const { body, coefficient } of terms) {
      const argument = argumentOfLog(body) ?? body
      const hasBars = body.kind === "Call" && body.args[0] !== argument
      for (const { base, exponent } of irreducibles(context, argument, u).powers.filter((power) =>
        context.dependsOn(power.base, u)
      )) {
        const p = coefficientsOf(context, base, u)
        const homogeneous = this.#homogeneous(p, p.length - 1)
        // `cosh ± sinh` is an exponential.
        const ratio =
          this.#family !== CIRCULAR && p.length === 2
            ? context.quotient(p[1], p[0] === context.forms.zero ? 2 : p[0])
            : undefined
        const isExponential = ratio !== undefined && context.times(ratio, ratio) === context.forms.one
        const isPositive = !hasBars && base === argument
        const log = isExponential
          ? context.times(ratio, this.#angle)
          : isPositive
            ? context.call("ln", homogeneous)
            : context.logOfAbs(homogeneous)
        logs.push(context.times(coefficient, exponent, log))
        ofCosine.push(context.times(coefficient, -exponent * (p.length - 1)))
      }
    }
    const left = normalize(context, context.sum(ofCosine))
    const whole = context.sum([...logs, context.times(left, context.logOfAbs(this.#cosine))])
    return left === context.forms.zero ? whole : context.smallest(whole, this.substituted(context.total(terms)))
  }

  /**
   * `atan(a u + b)`, for a positive `a`, is the angle plus the argument of a point that circles without going round 0.
   * With parameters that is long, so then, as for any odd degree, the jumps are undone by those of `atan(u)`.
   */
  arctangent(body: Form): Form | undefined {
    const context = this.#context
    const p = isCallOf(body, "atan") && this.#family === CIRCULAR ? coefficientsOf(context, body.args[0], this.#u) : []
    if (p.length === 0 || p.length % 2 === 1) return undefined
    const sign = context.call("sign", simplestWithSign(context, leading(p)))
    if (p.length > 2 || !p.every(({ isConstant }) => isConstant))
      return context.plus(
        this.substituted(body),
        context.times(sign, context.minus(this.#angle, this.substituted(context.call("atan", this.#u))))
      )
    const [along, across, centre] = this.#circle(p[1], p[0], sign)
    const [s, c] = sinCosOf(context, CIRCULAR, this.#doubled)
    const ratio = context.quotient(
      context.minus(context.times(along, s), context.times(across, c)),
      context.plus(centre, context.times(along, c), context.times(across, s))
    )
    return context.times(sign, context.minus(this.#angle, context.call("atan", ratio)))
  }

  /** The radius, as a vector, and the centre of that circle, at a scale that keeps them short. */
  #circle(a: Form, b: Form, sign: Form): ReadonlyArray<Form> {
    const context = this.#context
    const { zero } = context.forms
    const size = context.times(sign, a)
    const parts =
      b === zero
        ? [context.minus(1, size), zero, context.plus(1, size)]
        : [
            context.plus(1, context.times(-1, a, a), context.times(b, b)),
            context.times(2, a, b),
            context.plus(1, context.times(a, a), context.times(b, b), context.times(2, size))
          ]
    const radius = parts
      .slice(0, 2)
      .map((part) => normalize(context, part))
      .find((part) => part !== zero)
    return radius === undefined
      ? parts
      : parts.map((part) => normalize(context, context.quotient(part, context.call("abs", radius))))
  }
}

/** Puts the tangent of an angle in the place of `u`. */
export const fromTangent = (
  context: IntegrationContext,
  result: Form,
  u: Form,
  family: TrigFamily,
  angle: Form,
  isHalf: boolean
): Form => {
  const tangent = new Tangent(context, u, family, angle, isHalf)
  const isLog = ({ body }: Summand): boolean =>
    isCallOf(body, "ln") && context.isRational(argumentOfLog(body) ?? body, u)
  return overTerms(context, result, u, (terms) => {
    const others = terms
      .filter((term) => !isLog(term))
      .map(({ body, coefficient }) =>
        context.times(coefficient, tangent.arctangent(body) ?? tangent.fraction(body) ?? tangent.substituted(body))
      )
    return context.sum([tangent.logarithms(terms.filter(isLog)), ...others])
  })
}
