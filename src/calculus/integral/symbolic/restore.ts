/**
 * The way back from a trigonometric substitution. A tangent has poles where the integrand may have none, so a result is
 * written in sines and cosines where it can be, and each arctangent gets the multiple of the angle that makes it continuous.
 */
import { type Form, isCallOf } from "../../../algebra/form/form.ts"
import { leading } from "../../../polynomial/dense.ts"
import { CIRCULAR, type Family, pairOf } from "./angles.ts"
import { signOf, tidy } from "./constants.ts"
import { coefficientsOf, irreducibles, productOf, together } from "./tower.ts"
import type { Summand, Workbench } from "./workbench.ts"

/** Rewrites the terms of an antiderivative, and those of each case that it has for its parameters. */
export const overTerms = (w: Workbench, form: Form, x: Form, rewrite: (terms: ReadonlyArray<Summand>) => Form): Form => {
  const plain: Array<Summand> = []
  const cases: Array<Form> = []
  for (const { body, coefficient } of w.summands(form, x)) {
    if (isCallOf(body, "if") && !w.has(body.args[0], x)) {
      const [condition, ...branches] = body.args
      cases.push(w.times(coefficient, w.call("if", condition, ...branches.map((branch) => overTerms(w, branch, x, rewrite)))))
    } else if (body !== w.forms.one) plain.push({ body, coefficient })
  }
  return w.sum([rewrite(plain), ...cases])
}

/** What a form is the logarithm of, without its bars. */
export const argumentOfLog = (form: Form): Form | undefined => {
  if (!isCallOf(form, "ln")) return undefined
  return isCallOf(form.args[0], "abs") ? form.args[0].args[0] : form.args[0]
}

/** Puts a sine or a cosine in the place of `u`, and the square of the other one in the place of `1 − u²`. */
export const fromSineOrCosine = (w: Workbench, result: Form, u: Form, family: Family, angle: Form, isSine: boolean): Form => {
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
      irreducibles(w, body, u).powers.some(({ base, exponent }) => exponent < 0 && w.has(base, u) && w.isPolynomial(together(w, w.over(square, base), u), u))
    const poles = terms.filter(isAtPole)
    const fraction = w.total(poles)
    const order = Math.max(0, ...irreducibles(w, fraction, u).powers.map(({ base, exponent }) => (w.has(base, u) ? -exponent : 0)))
    const cleared = w.over(restored(together(w, w.times(fraction, w.power(square, order)), u)), w.power(other, 2 * order))
    return w.plus(w.smallest(cleared, restored(fraction)), restored(w.total(terms.filter((term) => !poles.includes(term)))))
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

  plainly(form: Form): Form {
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
      const product = w.times(w.power(s, i % 2), w.power(w.times(sign, w.minus(1, c)), sines), w.power(w.plus(1, c), cosines))
      return w.over(product, w.power(2, degree / 2))
    }
    const single = (i: number): Form =>
      degree === 2 && i === 0 ? w.minus(1, w.times(sign, s, s)) : w.times(w.power(s, i), w.power(c, degree - i))
    return together(w, w.expand(w.sum(coefficients.map((a, i) => w.times(a, isDoubled ? doubled(i) : single(i))))))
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
    const powers = below.map(({ coefficients, exponent }) => w.power(this.#homogeneous(coefficients, coefficients.length - 1), exponent))
    return w.product([this.#homogeneous(above, degree), ...powers])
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
        const ratio = this.#family !== CIRCULAR && p.length === 2 ? w.over(p[1], p[0] === w.forms.zero ? 2 : p[0]) : undefined
        const isExponential = ratio !== undefined && w.times(ratio, ratio) === w.forms.one
        const isPositive = !hasBars && base === argument
        const log = isExponential ? w.times(ratio, this.#angle) : isPositive ? w.call("ln", homogeneous) : w.logOfSize(homogeneous)
        logs.push(w.times(coefficient, exponent, log))
        ofCosine.push(w.times(coefficient, -exponent * (p.length - 1)))
      }
    }
    const left = tidy(w, w.sum(ofCosine))
    const whole = w.sum([...logs, w.times(left, w.logOfSize(this.#cosine))])
    return left === w.forms.zero ? whole : w.smallest(whole, this.plainly(w.total(terms)))
  }

  /**
   * `atan(a u + b)`, for a positive `a`, is the angle plus the argument of a point that circles without going round 0.
   * For a polynomial of higher odd degree, the jumps are those of `atan(u)`.
   */
  arctangent(body: Form): Form | undefined {
    const w = this.#w
    const p = isCallOf(body, "atan") && this.#family === CIRCULAR ? coefficientsOf(w, body.args[0], this.#u) : []
    if (p.length === 0 || p.length % 2 === 1) return undefined
    const known = signOf(w, leading(p))
    const sign = known === undefined ? w.call("sign", leading(p)) : w.of(known)
    if (p.length > 2) return w.plus(this.plainly(body), w.times(sign, w.minus(this.#angle, this.plainly(w.call("atan", this.#u)))))
    const [b, a] = p
    const size = known === undefined ? w.call("abs", a) : w.times(known, a)
    const [along, across] = [w.plus(1, w.times(-1, a, a), w.times(b, b)), w.times(2, a, b)].map((part) => tidy(w, part))
    if (along === w.forms.zero && across === w.forms.zero) return w.times(sign, this.#angle)
    const centre = w.plus(1, w.times(a, a), w.times(b, b), w.times(2, size))
    const scale = along === w.forms.zero ? across : along
    const [m, n, k] = [along, across, centre].map((part) => tidy(w, w.over(part, scale)))
    const [s, c] = pairOf(w, CIRCULAR, this.#doubled)
    const ratio = w.over(w.minus(w.times(m, s), w.times(n, c)), w.plus(k, w.times(m, c), w.times(n, s)))
    return w.times(sign, w.minus(this.#angle, w.call("atan", w.smallest(ratio, together(w, ratio)))))
  }
}

/** Puts the tangent of an angle in the place of `u`. */
export const fromTangent = (w: Workbench, result: Form, u: Form, family: Family, angle: Form, isHalf: boolean): Form => {
  const tangent = new Tangent(w, u, family, angle, isHalf)
  const isLog = ({ body }: Summand): boolean => isCallOf(body, "ln") && w.isRational(argumentOfLog(body) ?? body, u)
  return overTerms(w, result, u, (terms) => {
    const others = terms
      .filter((term) => !isLog(term))
      .map(({ body, coefficient }) => w.times(coefficient, tangent.arctangent(body) ?? tangent.fraction(body) ?? tangent.plainly(body)))
    return w.sum([tangent.logarithms(terms.filter(isLog)), ...others])
  })
}
