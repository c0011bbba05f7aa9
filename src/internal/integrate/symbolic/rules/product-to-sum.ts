/** A polynomial times exponentials times sines and cosines, all of linear arguments: products become sums. */
import { toSafeNumber } from "../../../number/integer/integer.ts"
import { baseOf, type Form, integerDegreeOf, isNaturalPower } from "../../../form/form.ts"
import { byExponentials, replaceSinCos, CIRCULAR, FAMILIES, type TrigFamily, HYPERBOLIC, sinCosOf } from "../angles.ts"
import { everyOf, type Integrator, type Subproblem } from "../problem.ts"
import { derivative, linearSlope } from "../derivative.ts"
import { together } from "../tower.ts"
import type { IntegrationContext } from "../context.ts"
import { asPower } from "./basic.ts"

/** A natural power of a sine or a cosine. */
interface Sinusoid {
  readonly family: TrigFamily
  readonly isSine: boolean
  readonly angle: Form
  readonly times: number
}

/** For each angle, the coefficients of its cosine and of its sine. */
type Spectrum = Map<Form, readonly [Form, Form]>

/** The integrand is `polynomial × growth × sinusoids`, and the derivative of `growth` is `rate` times itself. */
interface ProductShape {
  readonly polynomial: Form
  readonly growth: Form
  readonly rate: Form
  readonly sinusoids: ReadonlyArray<Sinusoid>
}

const shapeOf = ({ factors, context, x }: Subproblem): ProductShape | undefined => {
  const [polynomials, growths, rates]: ReadonlyArray<Array<Form>> = [[], [], []]
  const sinusoids: Array<Sinusoid> = []
  for (const factor of factors) {
    const [base, exponent] = asPower(context, factor)
    const name = base.kind === "Call" && isNaturalPower(factor) ? base.standardName : undefined
    const family = FAMILIES.find(({ cos, sin }) => name === sin || name === cos)
    if (family !== undefined && base.kind === "Call" && linearSlope(context, base.args[0], x) !== undefined) {
      const times = toSafeNumber(integerDegreeOf(factor) ?? 1n)
      if (times === undefined) return undefined
      sinusoids.push({ family, isSine: name === family.sin, angle: base.args[0], times })
    } else if (!context.dependsOn(base, x)) {
      growths.push(factor)
      const rate = linearSlope(context, exponent, x)
      if (rate === undefined) return undefined
      rates.push(context.times(rate, context.call("ln", base)))
    } else if (context.isPolynomial(factor, x)) polynomials.push(factor)
    else return undefined
  }
  return {
    polynomial: context.product(polynomials),
    growth: context.product(growths),
    rate: context.sum(rates),
    sinusoids
  }
}

/** A spectrum times one sine or cosine. */
const modulated = (context: IntegrationContext, spectrum: Spectrum, { angle, family, isSine }: Sinusoid): Spectrum => {
  const { expand, forms, plus, quotient, times } = context
  const result: Spectrum = new Map()
  for (const [other, [c, s]] of spectrum) {
    for (const side of [1, -1]) {
      const sum = expand(plus(other, times(side, angle)))
      const mirror = forms.leadsNegative(sum) ? -1 : 1
      const key = expand(times(mirror, sum))
      const [cosine, sine] = isSine ? [times(-side * family.sign, s), times(side, c)] : [c, s]
      const [c0, s0] = result.get(key) ?? [0, 0]
      result.set(key, [plus(c0, quotient(cosine, 2)), plus(s0, quotient(sine, 2 * mirror))])
    }
  }
  return result
}

/** By parts, until the polynomial is used up. Each round solves for the coefficients of the cosine and the sine. */
const integrateHarmonic = (
  problem: Subproblem,
  shape: ProductShape,
  family: TrigFamily,
  angle: Form,
  coefficients: readonly [Form, Form]
): Form | undefined => {
  const { context, x } = problem
  const { expand, forms, minus, plus, power, quotient, sum, times } = context
  const { zero } = forms
  const [a, b] = [shape.rate, derivative(context, angle, x)]
  const [sine, cosine] = sinCosOf(context, family, angle)
  let [c, s] = coefficients
  if (a === zero && b === zero) {
    const integral = problem.integrate(shape.polynomial)
    return integral && times(plus(times(c, cosine), times(s, sine)), integral)
  }
  const norm = plus(power(a, 2), times(family.sign, b, b))
  const [ofCosine, ofSine]: ReadonlyArray<Array<Form>> = [[], []]
  for (let p = shape.polynomial; p !== zero; p = expand(times(-1, derivative(context, p, x)))) {
    const next = [minus(times(a, c), times(b, s)), plus(times(family.sign, b, c), times(a, s))]
    ;[c, s] = next.map((part) => together(context, quotient(part, norm)))
    ofCosine.push(times(c, p))
    ofSine.push(times(s, p))
  }
  return plus(times(sum(ofCosine), cosine), times(sum(ofSine), sine))
}

export const productToSum: Integrator = (problem) => {
  const { f, context, x } = problem
  const { one, zero } = context.forms
  const shape = shapeOf(problem)
  if (shape === undefined) return undefined
  const { growth, polynomial, sinusoids } = shape
  const family = sinusoids.some((sinusoid) => sinusoid.family === HYPERBOLIC) ? HYPERBOLIC : CIRCULAR
  if (family === HYPERBOLIC && (growth !== one || sinusoids.some((sinusoid) => sinusoid.family !== family)))
    return problem.rewritten(context.expand(byExponentials(context, f, x)))
  // An odd power is shorter by a substitution.
  const isOfOneAngle =
    polynomial === one && growth === one && sinusoids.every(({ angle }) => angle === sinusoids[0].angle)
  if (isOfOneAngle && sinusoids.some(({ times }) => times % 2 === 1)) return undefined
  let spectrum: Spectrum = new Map([[zero, [one, zero]]])
  for (const sinusoid of sinusoids)
    for (let i = 0; i < sinusoid.times; i++) spectrum = modulated(context, spectrum, sinusoid)
  const terms = everyOf([...spectrum], ([angle, coefficients]) =>
    integrateHarmonic(problem, shape, family, angle, coefficients)
  )
  return terms && context.times(growth, context.sum(terms))
}

/** Writes `tan`, `sec` and the like in sines and cosines, if that leaves none of those in a denominator. */
export const bySinesAndCosines: Integrator = (problem) => {
  const { f, context, x } = problem
  const plain = FAMILIES.reduce(
    (form, family) => replaceSinCos(context, form, x, family, (_, angle) => sinCosOf(context, family, angle)),
    f
  )
  const isInDenominator = (part: Form): boolean => !isNaturalPower(part) && baseOf(part).kind === "Call"
  return plain === f || context.partsIn(plain, x).some(isInDenominator) ? undefined : problem.rewritten(plain)
}
