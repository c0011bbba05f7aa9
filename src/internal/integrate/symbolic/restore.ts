/**
 * The way back from a trigonometric substitution. A tangent has poles where the integrand may have none, so a result is
 * written in sines and cosines where it can be, and each arctangent gets the multiple of the angle that makes it continuous.
 */
import { type Form, isCallOf } from "../../form/form.ts"
import { leading } from "../../polynomial/dense.ts"
import { CIRCULAR, type Family, pairOf } from "./angles.ts"
import { signCarrier, tidy } from "./constants.ts"
import { argumentOfLog, overTerms } from "./terms.ts"
import { coefficientsOf, irreducibles, productOf, together } from "./tower.ts"
import type { Summand, Workbench } from "./context.ts"

/** Puts a sine or a cosine in the place of `u`, and the square of the other one in the place of `1 − u²`. */
export const fromSineOrCosine = (
  w: Workbench,
  result: Form,
  u: Form,
  family: Family,
  angle: Form,
  isSine: boolean
): Form => {
  const [sine, cosine] = pairOf(w, family, angle)
  const [g, other] = isSine ? [sine, cosine] : [cosine, sine]
  const square = isSine ? w.minus(1, w.times(family.sign, u, u)) : w.times(family.sign, w.minus(1, w.times(u, u)))
  const opposite = w.expand(w.times(-1, square))
  const restored = (form: Form): Form =>
    w.replace(form, u, (part) => {
      if (part === square || part === opposite) return w.times(part === square ? 1 : -1, other, other)
      return part === u ? g : undefined
    })
  return overTerms(w, result, u, (terms) => {
    const isAtPole = ({ body }: Summand): boolean =>
      w.isRational(body, u) &&
      irreducibles(w, body, u).powers.some(
        ({ base, exponent }) =>
          exponent < 0 && w.has(base, u) && w.isPolynomial(together(w, w.over(square, base), u), u)
      )
    const poles = terms.filter(isAtPole)
    const fraction = w.total(poles)
    const order = Math.max(
      0,
      ...irreducibles(w, fraction, u).powers.map(({ base, exponent }) => (w.has(base, u) ? -exponent : 0))
    )
    const cleared = w.over(
      restored(together(w, w.times(fraction, w.power(square, order)), u)),
      w.power(other, 2 * order)
    )
    return w.plus(
      w.smallest(cleared, restored(fraction)),
      restored(w.total(terms.filter((term) => !poles.includes(term))))
    )
  })
}

/** The tangent `u` of an angle. With `isHalf`, the integrand was written in twice that angle. */
class Tangent {
  readonly #w: Workbench
  readonly #u: Form
  readonly #family: Family
  readonly #angle: Form
  readonly #isHalf: boolean
  readonly #secantSquared: Form

  constructor(w: Workbench, u: Form, family: Family, angle: Form, isHalf: boolean) {
    this.#w = w
    this.#u = u
    this.#family = family
    this.#angle = angle
    this.#isHalf = isHalf
    this.#secantSquared = w.plus(1, w.times(family.sign, u, u))
  }

  get #cosine(): Form {
    return this.#w.call(this.#family.cos, this.#angle)
  }

  get #doubled(): Form {
    return this.#w.expand(this.#w.times(2, this.#angle))
  }

  /** A form with the tangent in the place of `u`, whatever that does at its poles. */
  substituted(form: Form): Form {
    const w = this.#w
    return w.replace(form, this.#u, (part) => {
      if (part === this.#secantSquared) return w.power(this.#cosine, -2)
      const isReciprocal = part.kind === "Power" && part.base === this.#u && w.forms.leadsNegative(part.exponent)
      if (isReciprocal) return w.power(w.call(this.#family.cot, this.#angle), w.times(-1, part.exponent))
      return part === this.#u ? w.call(this.#family.tan, this.#angle) : undefined
    })
  }

  /** A polynomial in the tangent, times the cosine to a degree that is not below its own. */
  #homogeneous(coefficients: ReadonlyArray<Form>, degree: number): Form {
    const w = this.#w
    const { sign } = this.#family
    const isDoubled = this.#isHalf && degree % 2 === 0
    const [s, c] = pairOf(w, this.#family, isDoubled ? this.#doubled : this.#angle)
    const doubled = (i: number): Form => {
      const [sines, cosines] = [Math.floor(i / 2), Math.floor((degree - i) / 2)]
      const product = w.times(
        w.power(s, i % 2),
        w.power(w.times(sign, w.minus(1, c)), sines),
        w.power(w.plus(1, c), cosines)
      )
      return w.over(product, w.power(2, degree / 2))
    }
    const single = (i: number): Form =>
      degree === 2 && i === 0 ? w.minus(1, w.times(sign, s, s)) : w.times(w.power(s, i), w.power(c, degree - i))
    const sum = w.sum(coefficients.map((a, i) => w.times(a, isDoubled ? doubled(i) : single(i))))
    return degree === 1 ? sum : together(w, w.expand(sum))
  }

  /** A rational function that stays finite with the tangent, so that it has a value at its poles. */
  fraction(body: Form): Form | undefined {
    const [w, u] = [this.#w, this.#u]
    if (!w.isRational(body, u)) return undefined
    const poles = irreducibles(w, body, u).powers.filter(({ base, exponent }) => exponent < 0 && w.has(base, u))
    if (poles.every(({ base }) => base === u)) return undefined
    const above = coefficientsOf(w, together(w, w.over(body, productOf(w, poles)), u), u)
    const below = poles.map(({ base, exponent }) => ({ coefficients: coefficientsOf(w, base, u), exponent }))
    const degree = below.reduce((sum, { coefficients, exponent }) => sum - (coefficients.length - 1) * exponent, 0)
    if (above.length === 0 || above.length - 1 > degree) return undefined
    const powers = below.map(({ coefficients, exponent }) =>
      w.power(this.#homogeneous(coefficients, coefficients.length - 1), exponent)
    )
    const whole = w.product([this.#homogeneous(above, degree), ...powers])
    if (degree > 1 || !this.#isHalf || this.#family !== CIRCULAR) return whole
    // Up to a constant it is the tangent of a shifted half angle, which the whole angle can write.
    const [[a, b], [c, d = w.forms.zero]] = [below[0].coefficients, above]
    const multiple = w.over(w.minus(w.times(b, c), w.times(a, d)), w.plus(w.times(a, a), w.times(b, b)))
    const top = this.#homogeneous([w.times(a, b), w.minus(w.times(b, b), w.times(a, a)), w.times(-1, a, b)], 2)
    const bottom = this.#homogeneous([w.times(a, a), w.times(2, a, b), w.times(b, b)], 2)
    return w.smallest(whole, w.over(w.times(multiple, top), bottom))
  }

  /** Logarithms of rational functions. Those of the cosine cancel where the integrand has no pole with the tangent. */
  logarithms(terms: ReadonlyArray<Summand>): Form {
    const [w, u] = [this.#w, this.#u]
    const [logs, ofCosine]: ReadonlyArray<Array<Form>> = [[], []]
    for (const { body, coefficient } of terms) {
      const argument = argumentOfLog(body) ?? body
      const hasBars = body.kind === "Call" && body.args[0] !== argument
      for (const { base, exponent } of irreducibles(w, argument, u).powers.filter((power) => w.has(power.base, u))) {
        const p = coefficientsOf(w, base, u)
        const homogeneous = this.#homogeneous(p, p.length - 1)
        // `cosh ± sinh` is an exponential.
        const ratio =
          this.#family !== CIRCULAR && p.length === 2 ? w.over(p[1], p[0] === w.forms.zero ? 2 : p[0]) : undefined
        const isExponential = ratio !== undefined && w.times(ratio, ratio) === w.forms.one
        const isPositive = !hasBars && base === argument
        const log = isExponential
          ? w.times(ratio, this.#angle)
          : isPositive
            ? w.call("ln", homogeneous)
            : w.logOfSize(homogeneous)
        logs.push(w.times(coefficient, exponent, log))
        ofCosine.push(w.times(coefficient, -exponent * (p.length - 1)))
      }
    }
    const left = tidy(w, w.sum(ofCosine))
    const whole = w.sum([...logs, w.times(left, w.logOfSize(this.#cosine))])
    return left === w.forms.zero ? whole : w.smallest(whole, this.substituted(w.total(terms)))
  }

  /**
   * `atan(a u + b)`, for a positive `a`, is the angle plus the argument of a point that circles without going round 0.
   * With parameters that is long, so then, as for any odd degree, the jumps are undone by those of `atan(u)`.
   */
  arctangent(body: Form): Form | undefined {
    const w = this.#w
    const p = isCallOf(body, "atan") && this.#family === CIRCULAR ? coefficientsOf(w, body.args[0], this.#u) : []
    if (p.length === 0 || p.length % 2 === 1) return undefined
    const sign = w.call("sign", signCarrier(w, leading(p)))
    if (p.length > 2 || !p.every(({ isConstant }) => isConstant))
      return w.plus(
        this.substituted(body),
        w.times(sign, w.minus(this.#angle, this.substituted(w.call("atan", this.#u))))
      )
    const [along, across, centre] = this.#circle(p[1], p[0], sign)
    const [s, c] = pairOf(w, CIRCULAR, this.#doubled)
    const ratio = w.over(
      w.minus(w.times(along, s), w.times(across, c)),
      w.plus(centre, w.times(along, c), w.times(across, s))
    )
    return w.times(sign, w.minus(this.#angle, w.call("atan", ratio)))
  }

  /** The radius, as a vector, and the centre of that circle, at a scale that keeps them short. */
  #circle(a: Form, b: Form, sign: Form): ReadonlyArray<Form> {
    const w = this.#w
    const { zero } = w.forms
    const size = w.times(sign, a)
    const parts =
      b === zero
        ? [w.minus(1, size), zero, w.plus(1, size)]
        : [
            w.plus(1, w.times(-1, a, a), w.times(b, b)),
            w.times(2, a, b),
            w.plus(1, w.times(a, a), w.times(b, b), w.times(2, size))
          ]
    const radius = parts
      .slice(0, 2)
      .map((part) => tidy(w, part))
      .find((part) => part !== zero)
    return radius === undefined ? parts : parts.map((part) => tidy(w, w.over(part, w.call("abs", radius))))
  }
}

/** Puts the tangent of an angle in the place of `u`. */
export const fromTangent = (
  w: Workbench,
  result: Form,
  u: Form,
  family: Family,
  angle: Form,
  isHalf: boolean
): Form => {
  const tangent = new Tangent(w, u, family, angle, isHalf)
  const isLog = ({ body }: Summand): boolean => isCallOf(body, "ln") && w.isRational(argumentOfLog(body) ?? body, u)
  return overTerms(w, result, u, (terms) => {
    const others = terms
      .filter((term) => !isLog(term))
      .map(({ body, coefficient }) =>
        w.times(coefficient, tangent.arctangent(body) ?? tangent.fraction(body) ?? tangent.substituted(body))
      )
    return w.sum([tangent.logarithms(terms.filter(isLog)), ...others])
  })
}
