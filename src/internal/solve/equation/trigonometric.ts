/** Equations with the unknown in several trigonometric functions, or in several of their inverses. */
import { Undecided } from "../../core/abort.ts"
import { type Circular, RATIOS } from "../../form/angles.ts"
import { type Call, entryFor, type Form, isCallOf } from "../../form/form.ts"
import * as Q from "../../number/rational/fraction.ts"
import { gcdOfFractions } from "../../number/rational/metered.ts"
import * as F from "../../polynomial/field.ts"
import { negative, zero } from "../logic.ts"
import { numeratorCoefficients, Ratio } from "../ratio.ts"
import type { RealContext } from "../real-context.ts"
import { commonMeasure, asLinear } from "../../form/rational-functions.ts"
import { type Direction, ofMultiple, ofSum } from "../../form/multiple-angles.ts"
import { anglesWith, inverseAngle, congruentAngles } from "./angles.ts"
import { EVERYWHERE, type Findings, unresolved, type ZeroSearch } from "./finding.ts"
import { asCombination, type Method } from "./method.ts"
import { type WithRoot, rootsOf } from "./polynomials.ts"

/** Whether a form is a call of a trigonometric function. */
export const isCircular = (form: Form): form is Call & { readonly standardName: Circular } =>
  entryFor(RATIOS, form) !== undefined

const directionOf = ({ calls }: RealContext, angle: Form): Direction => [
  calls.standard("cos", angle),
  calls.standard("sin", angle)
]

/** Rewrites `sin a ± sin b` and the like as a product, and `tan a ± tan b` as a quotient. */
export const byProductFormula: Method = (search, equation) => {
  const { context } = search
  const { calls, forms } = context
  const { kernels } = equation
  const combination = kernels.length === 2 ? asCombination(search, equation, kernels) : undefined
  if (combination?.rest !== forms.zero || !kernels.every(isCircular)) return undefined
  const [first, second] = combination.multiples
  const sign = first.value && second.value && Q.div(second.value, first.value)
  if (sign === undefined || !Q.isUnit(sign)) return undefined
  const isAmong = (...names: ReadonlyArray<string>): boolean => kernels.every(({ name }) => names.includes(name))
  const [a, unsigned] = kernels.map(({ args: [angle], name }) =>
    name === "cos" || name === "cot" ? forms.subtract(forms.scale(forms.pi, Q.HALF), angle) : angle
  )
  const b = forms.scale(unsigned, sign)
  const zerosOf = (name: "sin" | "cos", angle: Form, factor: Q.Fraction): Findings =>
    search.zeros(calls.standard(name, context.expand(forms.scale(angle, factor))))
  if (isAmong("tan", "cot")) return zerosOf("sin", forms.add(a, b), Q.ONE)
  if (!isAmong("sin", "cos")) return undefined
  return [...zerosOf("sin", forms.add(a, b), Q.HALF), ...zerosOf("cos", forms.subtract(a, b), Q.HALF)]
}

/** How often the factors of a polynomial on the circle are split again. */
const MAX_DEPTH = 6

/** An angle, and the two variables that stand for its cosine and its sine in a polynomial. */
interface Circle {
  readonly angle: Form
  readonly cosine: Form
  readonly sine: Form
}

/** A polynomial with each square of `variable` replaced by `square`. */
const reduceSquares = (context: RealContext, form: Form, variable: Form, square: Form): Form =>
  context.sum(
    numeratorCoefficients(context, form, variable).map((c, k) =>
      context.forms.multiply(c, context.power(square, Math.floor(k / 2)), context.power(variable, k % 2))
    )
  )

/** The zeros of a polynomial in the cosine and the sine of one angle. */
const zerosOnCircle = (search: ZeroSearch, circle: Circle, form: Form, depth = 0): Findings => {
  const { context } = search
  const { angle, cosine, sine } = circle
  const without = (variable: Form, other: Form): Form =>
    reduceSquares(context, form, variable, context.forms.subtract(context.forms.one, context.power(other, 2)))
  const ratios = [form, without(cosine, sine), without(sine, cosine)].map((each) => new Ratio(context, each))
  if (ratios.some(({ quotient }) => F.isZero(quotient))) return EVERYWHERE
  for (const ratio of ratios) {
    const kernels = ratio.kernelsOf(ratio.numerator)
    if (kernels.includes(sine) && kernels.includes(cosine)) continue
    const [name, variable] = kernels.includes(sine) ? (["sin", sine] as const) : (["cos", cosine] as const)
    const coefficients = ratio.coefficients(ratio.numerator, variable)
    return rootsOf(search, coefficients, (value) => anglesWith(search, name, angle, value))
  }
  for (const ratio of depth < MAX_DEPTH ? ratios : []) {
    const factors = ratio.factors()
    if (factors.length > 1)
      return factors.flatMap(({ base }) => zerosOnCircle(search, circle, ratio.formOf(base), depth + 1))
  }
  return byTangent(search, circle, ratios[1].formOf(ratios[1].numerator))
}

/** Substitutes the tangent of the angle if adding π changes at most the sign, and else that of half the angle. */
const byTangent = (search: ZeroSearch, { angle, cosine, sine }: Circle, form: Form): Findings => {
  const { context } = search
  const { forms } = context
  const at = (polynomial: Form, [x, y]: Direction): Form =>
    context.trySubstitute(polynomial, new Map([[cosine, x]]).set(sine, y)) ?? forms.one
  const t = context.freshVariable()
  const cosineSquared = context.power(forms.add(forms.one, context.power(t, 2)), -1)
  const solve = (inTangent: Form, pole: Direction, atPole: () => Findings, next: WithRoot): Findings => [
    ...search.given([zero(at(form, pole))], atPole),
    ...new Ratio(context, inTangent)
      .powers()
      .flatMap(([factor, times]) =>
        times < 0n ? [] : rootsOf(search, numeratorCoefficients(context, factor, t), next)
      )
  ]
  const opposite = at(form, [forms.negate(cosine), forms.negate(sine)])
  if ([Q.ONE, Q.MINUS_ONE].some((sign) => context.vanishes(forms.add(form, opposite, sign)))) {
    const inCosine = reduceSquares(context, at(form, [cosine, forms.multiply(t, cosine)]), cosine, cosineSquared)
    return solve(
      at(inCosine, [forms.one, forms.one]),
      [forms.zero, forms.one],
      () => anglesWith(search, "cos", angle, forms.zero),
      (value) => anglesWith(search, "tan", angle, value)
    )
  }
  const [x, y] = ofMultiple(context, 2n, [forms.one, t])
  return solve(
    at(form, [forms.multiply(x, cosineSquared), forms.multiply(y, cosineSquared)]),
    [forms.minusOne, forms.zero],
    () => congruentAngles(search, angle, [forms.pi]),
    (value) => congruentAngles(search, angle, [forms.scale(inverseAngle(context, "atan", value), Q.TWO)])
  )
}

/** Rewrites all kernels in one angle, of which the others are integer multiples up to a shift. */
export const byCommonAngle: Method = (search, { form, kernels }) => {
  const { context, unknown } = search
  const { forms } = context
  if (kernels.length < 2 || !kernels.every(isCircular)) return undefined
  const [{ args }] = kernels
  const isShared = kernels.every((kernel) => kernel.args[0] === args[0])
  const lines = kernels.map((kernel) =>
    isShared ? [forms.one, forms.zero] : asLinear(context, kernel.args[0], unknown)
  )
  if (!lines.every((line) => line !== undefined)) return undefined
  const slopes = lines.map(([slope]) => slope)
  const common = commonMeasure(context, slopes)
  if (common === undefined) return unresolved(new Undecided("InfinitelyMany", "its periods have no common multiple"))
  const { multiples, unit } = common

  const shiftsFrom = (phase: Form): Array<Form> =>
    lines.map(([, offset], i) => context.expand(forms.add(offset, phase, Q.int(-multiples[i]))))
  const own = forms.scale(lines[0][1], unit)
  const phase = shiftsFrom(own).every((shift) => shift === forms.zero) ? own : forms.zero
  const angle = isShared ? args[0] : forms.add(phase, forms.multiply(lines[0][0], unknown), unit)
  const circle = { angle, cosine: context.freshVariable(), sine: context.freshVariable() }
  const images = shiftsFrom(phase).map((shift, i): [Form, Form] => {
    const multiple = ofMultiple(context, multiples[i], [circle.cosine, circle.sine])
    const [cosine, sine] = ofSum(context, multiple, directionOf(context, shift))
    const [ofSine, ofCosine] = RATIOS[kernels[i].standardName]
    return [kernels[i], forms.multiply(context.power(sine, Number(ofSine)), context.power(cosine, Number(ofCosine)))]
  })
  const replaced = context.trySubstitute(form, images)
  const ratio = replaced && new Ratio(context, replaced)
  return ratio && zerosOnCircle(search, circle, ratio.formOf(ratio.numerator))
}

/** A sum of angles is 0 where its sine, which is algebraic, is 0 and the sum is no other multiple of π. */
export const bySineOfAngles: Method = (search, equation) => {
  const { context } = search
  const { budget, calls, forms } = context
  const { kernels } = equation
  const isAngle = (form: Form): form is Call =>
    isCallOf(form, "asin") || isCallOf(form, "acos") || isCallOf(form, "atan")
  const combination = kernels.length > 1 ? asCombination(search, equation, kernels) : undefined
  const multiples = combination?.multiples.map(({ value }) => value)
  if (combination === undefined || !kernels.every(isAngle) || !multiples?.every((value) => value !== undefined))
    return undefined
  const unit = gcdOfFractions(multiples, budget)
  const directions = kernels.map(({ args: [u], name }, i) => {
    const complement = calls.standard("sqrt", forms.subtract(forms.one, context.power(u, 2)))
    // Scaling both by a positive factor does not move the zeros of the sine.
    const [cosine, sine] = name === "atan" ? [forms.one, u] : name === "asin" ? [complement, u] : [u, complement]
    return ofMultiple(context, Q.div(multiples[i], unit).numerator, [cosine, sine])
  })
  const shift = directionOf(context, forms.scale(combination.rest, Q.reciprocal(unit)))
  const [, sine] = directions.reduce((a, b) => ofSum(context, a, b), shift)
  const magnitude = calls.standard("abs", forms.scale(equation.form, Q.reciprocal(unit)))
  const isSmall = { ...negative(forms.subtract(magnitude, forms.one)), isLocallyConstant: true }
  return search.given([isSmall], () => search.zeros(sine))
}
