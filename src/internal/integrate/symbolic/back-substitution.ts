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
  const { expand, minus, plus, power, quotient, times } = context
  const [sine, cosine] = sinCosOf(context, family, angle)
  const [g, other] = isSine ? [sine, cosine] : [cosine, sine]
  const square = isSine ? minus(1, times(family.sign, u, u)) : times(family.sign, minus(1, times(u, u)))
  const opposite = expand(times(-1, square))
  const restored = (form: Form): Form =>
    context.replace(form, u, (part) => {
      if (part === square || part === opposite) return times(part === square ? 1 : -1, other, other)
      return part === u ? g : undefined
    })
  return overTerms(context, result, u, (terms) => {
    const isAtPole = ({ body }: Summand): boolean =>
      context.isRational(body, u) &&
      irreducibles(context, body, u).powers.some(
        ({ base, exponent }) =>
          exponent < 0 &&
          context.dependsOn(base, u) &&
          context.isPolynomial(together(context, quotient(square, base), u), u)
      )
    const poles = terms.filter(isAtPole)
    const fraction = context.total(poles)
    const { powers } = irreducibles(context, fraction, u)
    const order = Math.max(0, ...powers.map(({ base, exponent }) => (context.dependsOn(base, u) ? -exponent : 0)))
    const cleared = quotient(
      restored(together(context, times(fraction, power(square, order)), u)),
      power(other, 2 * order)
    )
    return plus(
      context.smallest(cleared, restored(fraction)),
      restored(context.total(terms.filter((term) => !poles.includes(term))))
    )
  })
}

/** The variable `u` that stands for the tangent of an angle. */
interface Tangent {
  readonly context: IntegrationContext
  readonly u: Form
  readonly family: TrigFamily
  readonly angle: Form
  /** Whether the integrand was written in twice that angle. */
  readonly isHalf: boolean
  /** In terms of `u`. */
  readonly secantSquared: Form
}

/** Replaces `u` by the tangent, without regard to its poles. */
const substituted = ({ angle, context, family, secantSquared, u }: Tangent, form: Form): Form =>
  context.replace(form, u, (part) => {
    if (part === secantSquared) return context.power(context.call(family.cos, angle), -2)
    const isReciprocal = part.kind === "Power" && part.base === u && context.forms.leadsNegative(part.exponent)
    if (isReciprocal) return context.power(context.call(family.cot, angle), context.times(-1, part.exponent))
    return part === u ? context.call(family.tan, angle) : undefined
  })

/** A polynomial in the tangent, times the cosine to a degree that is at least its own. */
const homogeneous = ({ angle, context, family, isHalf }: Tangent, p: ReadonlyArray<Form>, degree: number): Form => {
  const { expand, minus, plus, power, quotient, times } = context
  const isDoubled = isHalf && degree % 2 === 0
  const [s, c] = sinCosOf(context, family, isDoubled ? expand(times(2, angle)) : angle)
  const doubled = (i: number): Form => {
    const [sines, cosines] = [Math.floor(i / 2), Math.floor((degree - i) / 2)]
    const product = times(power(s, i % 2), power(times(family.sign, minus(1, c)), sines), power(plus(1, c), cosines))
    return quotient(product, power(2, degree / 2))
  }
  const single = (i: number): Form =>
    degree === 2 && i === 0 ? minus(1, times(family.sign, s, s)) : times(power(s, i), power(c, degree - i))
  const sum = context.sum(p.map((a, i) => times(a, isDoubled ? doubled(i) : single(i))))
  return degree === 1 ? sum : together(context, expand(sum))
}

/** A rational function that stays finite at the poles of the tangent, written so that it has a value there. */
const ofFraction = (tangent: Tangent, body: Form): Form | undefined => {
  const { context, family, isHalf, u } = tangent
  const { minus, plus, power, quotient, times } = context
  if (!context.isRational(body, u)) return undefined
  const { powers } = irreducibles(context, body, u)
  const poles = powers.filter(({ base, exponent }) => exponent < 0 && context.dependsOn(base, u))
  if (poles.every(({ base }) => base === u)) return undefined
  const numerator = coefficientsOf(context, together(context, quotient(body, productOf(context, poles)), u), u)
  const divisors = poles.map(({ base, exponent }) => ({ p: coefficientsOf(context, base, u), exponent }))
  const degree = divisors.reduce((sum, { p, exponent }) => sum - (p.length - 1) * exponent, 0)
  if (numerator.length === 0 || numerator.length - 1 > degree) return undefined
  const reciprocals = divisors.map(({ p, exponent }) => power(homogeneous(tangent, p, p.length - 1), exponent))
  const direct = context.product([homogeneous(tangent, numerator, degree), ...reciprocals])
  if (degree > 1 || !isHalf || family !== CIRCULAR) return direct
  // Up to a constant it is the tangent of a shifted half angle, which can be written in the full angle.
  const [[a, b], [c, d = context.forms.zero]] = [divisors[0].p, numerator]
  const multiple = quotient(minus(times(b, c), times(a, d)), plus(times(a, a), times(b, b)))
  const top = homogeneous(tangent, [times(a, b), minus(times(b, b), times(a, a)), times(-1, a, b)], 2)
  const bottom = homogeneous(tangent, [times(a, a), times(2, a, b), times(b, b)], 2)
  return context.smallest(direct, quotient(times(multiple, top), bottom))
}

/** Logarithms of rational functions. Those of the cosine cancel if the integrand is finite at the tangent's poles. */
const ofLogarithms = (tangent: Tangent, terms: ReadonlyArray<Summand>): Form => {
  const { angle, context, family, u } = tangent
  const { call, forms, quotient, sum, times } = context
  const [logs, ofCosine]: ReadonlyArray<Array<Form>> = [[], []]
  for (const { body, coefficient } of terms) {
    const argument = argumentOfLog(body) ?? body
    const hasAbs = body.kind === "Call" && body.args[0] !== argument
    const { powers } = irreducibles(context, argument, u)
    for (const { base, exponent } of powers.filter((power) => context.dependsOn(power.base, u))) {
      const p = coefficientsOf(context, base, u)
      const inAngle = homogeneous(tangent, p, p.length - 1)
      // `cosh ± sinh` is an exponential.
      const ratio = family !== CIRCULAR && p.length === 2 ? quotient(p[1], p[0] === forms.zero ? 2 : p[0]) : undefined
      const isExponential = ratio !== undefined && times(ratio, ratio) === forms.one
      const isPositive = !hasAbs && base === argument
      const log = isExponential ? times(ratio, angle) : isPositive ? call("ln", inAngle) : context.logOfAbs(inAngle)
      logs.push(times(coefficient, exponent, log))
      ofCosine.push(times(coefficient, -exponent * (p.length - 1)))
    }
  }
  const remaining = normalize(context, sum(ofCosine))
  const split = sum([...logs, times(remaining, context.logOfAbs(call(family.cos, angle)))])
  return remaining === forms.zero ? split : context.smallest(split, substituted(tangent, context.total(terms)))
}

/**
 * For a positive `a`, `atan(a u + b)` is the angle plus the argument of a point on a circle that does not enclose 0,
 * which is continuous. With parameters that formula is long, so then, as for any higher odd degree, the discontinuities
 * are cancelled by those of `atan(u)`.
 */
const ofArctangent = (tangent: Tangent, body: Form): Form | undefined => {
  const { angle, context, family, u } = tangent
  const { call, expand, minus, plus, quotient, times } = context
  const p = isCallOf(body, "atan") && family === CIRCULAR ? coefficientsOf(context, body.args[0], u) : []
  if (p.length === 0 || p.length % 2 === 1) return undefined
  const sign = call("sign", simplestWithSign(context, leading(p)))
  if (p.length > 2 || !p.every(({ isConstant }) => isConstant))
    return plus(substituted(tangent, body), times(sign, minus(angle, substituted(tangent, call("atan", u)))))
  const [along, across, centre] = circleOf(context, p[1], p[0], sign)
  const [s, c] = sinCosOf(context, CIRCULAR, expand(times(2, angle)))
  const ratio = quotient(minus(times(along, s), times(across, c)), plus(centre, times(along, c), times(across, s)))
  return times(sign, minus(angle, call("atan", ratio)))
}

/** The two components of that circle's radius, and its centre, at a scale that keeps them short. */
const circleOf = (context: IntegrationContext, a: Form, b: Form, sign: Form): ReadonlyArray<Form> => {
  const { call, forms, minus, plus, quotient, times } = context
  const size = times(sign, a)
  const parts =
    b === forms.zero
      ? [minus(1, size), forms.zero, plus(1, size)]
      : [plus(1, times(-1, a, a), times(b, b)), times(2, a, b), plus(1, times(a, a), times(b, b), times(2, size))]
  const components = parts.slice(0, 2).map((part) => normalize(context, part))
  const radius = components.find((part) => part !== forms.zero)
  return radius === undefined ? parts : parts.map((part) => normalize(context, quotient(part, call("abs", radius))))
}

/** Replaces `u` by the tangent of an angle. */
export const fromTangent = (
  context: IntegrationContext,
  result: Form,
  u: Form,
  family: TrigFamily,
  angle: Form,
  isHalf: boolean
): Form => {
  const secantSquared = context.plus(1, context.times(family.sign, u, u))
  const tangent = { context, u, family, angle, isHalf, secantSquared }
  const isLog = ({ body }: Summand): boolean =>
    isCallOf(body, "ln") && context.isRational(argumentOfLog(body) ?? body, u)
  const ofTerm = ({ body, coefficient }: Summand): Form =>
    context.times(coefficient, ofArctangent(tangent, body) ?? ofFraction(tangent, body) ?? substituted(tangent, body))
  return overTerms(context, result, u, (terms) => {
    const others = terms.filter((term) => !isLog(term)).map(ofTerm)
    return context.sum([ofLogarithms(tangent, terms.filter(isLog)), ...others])
  })
}
