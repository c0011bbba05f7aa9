/** The circular and the hyperbolic functions, written in the sine and the cosine of one angle. */
import { type Circular, RATIOS } from "../../form/angles.ts"
import type { Call, Form } from "../../form/form.ts"
import type { StandardName } from "../../functions/standard.ts"
import { type Direction, ofSum } from "../../form/multiple-angles.ts"
import { giveUp, type IntegrationContext } from "./context.ts"
import { linearSlope } from "./derivative.ts"
import { commonStep } from "./tower.ts"

/** Six functions with `cos² + sign × sin² = 1`. */
export interface TrigFamily extends Readonly<Record<Circular, StandardName>> {
  readonly sign: 1 | -1
}

export const CIRCULAR: TrigFamily = { sin: "sin", cos: "cos", tan: "tan", cot: "cot", sec: "sec", csc: "csc", sign: 1 }

export const HYPERBOLIC: TrigFamily = {
  sin: "sinh",
  cos: "cosh",
  tan: "tanh",
  cot: "coth",
  sec: "sech",
  csc: "csch",
  sign: -1
}

export const FAMILIES: ReadonlyArray<TrigFamily> = [CIRCULAR, HYPERBOLIC]

/** The sine and the cosine of an angle. */
export type SinCos = readonly [sine: Form, cosine: Form]

const ROLES: ReadonlyArray<Circular> = ["sin", "cos", "tan", "cot", "sec", "csc"]

/** Which of the six functions of a family a form calls, if any. */
const roleOf = (form: Form, family: TrigFamily): Circular | undefined =>
  form.kind === "Call" ? ROLES.find((role) => family[role] === form.standardName) : undefined

export const isOfFamily = (form: Form, family: TrigFamily): form is Call => roleOf(form, family) !== undefined

export const sinCosOf = (context: IntegrationContext, family: TrigFamily, angle: Form): SinCos => [
  context.call(family.sin, angle),
  context.call(family.cos, angle)
]

/** Rewrites each function of a family in the sine and the cosine that `sinCosFor` gives for its angle, if any. */
export const replaceSinCos = (
  context: IntegrationContext,
  form: Form,
  x: Form,
  family: TrigFamily,
  sinCosFor: (angle: Form, rewritten: Form) => SinCos | undefined
): Form =>
  context.transform(form, x, (part, [rewritten]) => {
    const role = roleOf(part, family)
    if (role === undefined || part.kind !== "Call") return undefined
    const [ofSine, ofCosine] = RATIOS[role].map(Number)
    const pair = sinCosFor(part.args[0], rewritten)
    return pair && context.times(context.power(pair[0], ofSine), context.power(pair[1], ofCosine))
  })

/** A form with its hyperbolic functions written as exponentials. */
export const byExponentials = (context: IntegrationContext, form: Form, x: Form): Form =>
  replaceSinCos(context, form, x, HYPERBOLIC, (_, angle) => {
    const [rising, falling] = [1, -1].map((sign) => context.call("exp", context.expand(context.times(sign, angle))))
    return [context.quotient(context.minus(rising, falling), 2), context.quotient(context.plus(rising, falling), 2)]
  })

/** The sine and the cosine of `count × angle + shift`, from those of the angle. */
export const multipleAngle = (
  context: IntegrationContext,
  family: TrigFamily,
  [sine, cosine]: SinCos,
  count: number,
  shift: Form
): SinCos => {
  const step: Direction = [cosine, context.times(Math.sign(count), sine)]
  let [s, c] = sinCosOf(context, family, shift)
  // Multiplying out after each step keeps the powers of a square root low, which the binomial formula would not.
  for (let i = Math.abs(count); i > 0; i--)
    [c, s] = ofSum(context, [c, s], step, family.sign).map((side) => context.expand(side))
  return [s, c]
}

/** An angle that is linear in the variable, and of which others are integer multiples up to constants. */
export interface CommonAngle {
  readonly family: TrigFamily
  readonly angle: Form
  readonly slope: Form
  /** The form in which the angle was found, with the given values for the sine and the cosine of the angle. */
  readonly inTermsOf: (pair: SinCos) => Form
}

/** The common angle of the calls of a family that have a linear argument. It can abort with `Undecided`. */
export const commonAngle = (
  context: IntegrationContext,
  form: Form,
  x: Form,
  family: TrigFamily
): CommonAngle | undefined => {
  const { expand, minus, times } = context
  const calls = context.partsIn(form, x).filter((part) => isOfFamily(part, family))
  const angles = [...new Set(calls.map(({ args }) => args[0]))].filter((angle) => linearSlope(context, angle, x))
  const slopes = angles.map((angle) => linearSlope(context, angle, x) ?? giveUp())
  const common = commonStep(context, slopes)
  if (common === undefined) return undefined
  const { step } = common
  const counts = new Map(angles.map((angle, i) => [angle, common.counts[i]]))
  const angle = commonStep(context, angles)?.step ?? times(step, x)
  const inTermsOf = (pair: SinCos): Form =>
    replaceSinCos(context, form, x, family, (other) => {
      const count = counts.get(other)
      if (count === undefined) return undefined
      if (other === angle) return pair
      return multipleAngle(context, family, pair, count, expand(minus(other, times(count, angle))))
    })
  return { family, angle, slope: step, inTermsOf }
}
