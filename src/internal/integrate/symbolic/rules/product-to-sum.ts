/** A polynomial times exponentials times sines and cosines, all of linear arguments: products become sums. */
import { toSafeNumber } from "../../../number/integer/integer.ts"
import { baseOf, type Form, integerDegreeOf, isNaturalPower } from "../../../form/form.ts"
import { byExponentials, byPairs, CIRCULAR, FAMILIES, type Family, HYPERBOLIC, pairOf } from "../angles.ts"
import { everyOf, type Method, type Problem } from "../problem.ts"
import { derivative, linearSlope } from "../derivative.ts"
import { together } from "../tower.ts"
import type { Workbench } from "../context.ts"
import { asPower } from "./basic.ts"

/** A whole power of a sine or a cosine. */
interface Wave {
  readonly family: Family
  readonly isSine: boolean
  readonly angle: Form
  readonly times: number
}

/** For each angle, the coefficients of its cosine and of its sine. */
type Spectrum = Map<Form, readonly [Form, Form]>

/** The integrand is `polynomial × growth × waves`, and the slope of `growth` is `rate` times itself. */
interface Shape {
  readonly polynomial: Form
  readonly growth: Form
  readonly rate: Form
  readonly waves: ReadonlyArray<Wave>
}

const shapeOf = ({ factors, w, x }: Problem): Shape | undefined => {
  const [polynomials, growths, rates]: ReadonlyArray<Array<Form>> = [[], [], []]
  const waves: Array<Wave> = []
  for (const factor of factors) {
    const [base, exponent] = asPower(w, factor)
    const name = base.kind === "Call" && isNaturalPower(factor) ? base.standardName : undefined
    const family = FAMILIES.find(({ cos, sin }) => name === sin || name === cos)
    if (family !== undefined && base.kind === "Call" && linearSlope(w, base.args[0], x) !== undefined) {
      const times = toSafeNumber(integerDegreeOf(factor) ?? 1n)
      if (times === undefined) return undefined
      waves.push({ family, isSine: name === family.sin, angle: base.args[0], times })
    } else if (!w.has(base, x)) {
      growths.push(factor)
      const rate = linearSlope(w, exponent, x)
      if (rate === undefined) return undefined
      rates.push(w.times(rate, w.call("ln", base)))
    } else if (w.isPolynomial(factor, x)) polynomials.push(factor)
    else return undefined
  }
  return { polynomial: w.product(polynomials), growth: w.product(growths), rate: w.sum(rates), waves }
}

/** A spectrum times one sine or cosine. */
const modulated = (w: Workbench, spectrum: Spectrum, { angle, family, isSine }: Wave): Spectrum => {
  const result: Spectrum = new Map()
  for (const [other, [c, s]] of spectrum) {
    for (const side of [1, -1]) {
      const sum = w.expand(w.plus(other, w.times(side, angle)))
      const mirror = w.forms.leadsNegative(sum) ? -1 : 1
      const key = w.expand(w.times(mirror, sum))
      const [cosine, sine] = isSine ? [w.times(-side * family.sign, s), w.times(side, c)] : [c, s]
      const [c0, s0] = result.get(key) ?? [0, 0]
      result.set(key, [w.plus(c0, w.over(cosine, 2)), w.plus(s0, w.over(sine, 2 * mirror))])
    }
  }
  return result
}

/** By parts, until the polynomial is used up. Each round solves for the coefficients of the cosine and the sine. */
const integrateLine = (
  problem: Problem,
  shape: Shape,
  family: Family,
  angle: Form,
  line: readonly [Form, Form]
): Form | undefined => {
  const { w, x } = problem
  const { zero } = w.forms
  const [a, b] = [shape.rate, derivative(w, angle, x)]
  const [sine, cosine] = pairOf(w, family, angle)
  let [c, s] = line
  if (a === zero && b === zero) {
    const integral = problem.integrate(shape.polynomial)
    return integral && w.times(w.plus(w.times(c, cosine), w.times(s, sine)), integral)
  }
  const norm = w.plus(w.power(a, 2), w.times(family.sign, b, b))
  const [ofCosine, ofSine]: ReadonlyArray<Array<Form>> = [[], []]
  for (let p = shape.polynomial; p !== zero; p = w.expand(w.times(-1, derivative(w, p, x)))) {
    const next = [w.minus(w.times(a, c), w.times(b, s)), w.plus(w.times(family.sign, b, c), w.times(a, s))]
    ;[c, s] = next.map((part) => together(w, w.over(part, norm)))
    ofCosine.push(w.times(c, p))
    ofSine.push(w.times(s, p))
  }
  return w.plus(w.times(w.sum(ofCosine), cosine), w.times(w.sum(ofSine), sine))
}

export const productToSum: Method = (problem) => {
  const { f, w, x } = problem
  const { one, zero } = w.forms
  const shape = shapeOf(problem)
  if (shape === undefined) return undefined
  const { growth, polynomial, waves } = shape
  const family = waves.some((wave) => wave.family === HYPERBOLIC) ? HYPERBOLIC : CIRCULAR
  if (family === HYPERBOLIC && (growth !== one || waves.some((wave) => wave.family !== family)))
    return problem.rewritten(w.expand(byExponentials(w, f, x)))
  // An odd power is shorter by a substitution.
  const isOfOneAngle = polynomial === one && growth === one && waves.every(({ angle }) => angle === waves[0].angle)
  if (isOfOneAngle && waves.some(({ times }) => times % 2 === 1)) return undefined
  let spectrum: Spectrum = new Map([[zero, [one, zero]]])
  for (const wave of waves) for (let i = 0; i < wave.times; i++) spectrum = modulated(w, spectrum, wave)
  const terms = everyOf([...spectrum], ([angle, line]) => integrateLine(problem, shape, family, angle, line))
  return terms && w.times(growth, w.sum(terms))
}

/** Writes `tan`, `sec` and the like by sines and cosines, if that leaves none of those below the bar. */
export const bySinesAndCosines: Method = (problem) => {
  const { f, w, x } = problem
  const plain = FAMILIES.reduce(
    (form, family) => byPairs(w, form, x, family, (_, angle) => pairOf(w, family, angle)),
    f
  )
  const isBelow = (part: Form): boolean => !isNaturalPower(part) && baseOf(part).kind === "Call"
  return plain === f || w.partsWith(plain, x).some(isBelow) ? undefined : problem.rewritten(plain)
}
