/** The circular and the hyperbolic functions, as sines and cosines of one angle. */
import { type Circular, RATIOS } from "../../form/angles.ts"
import type { Call, Form } from "../../form/form.ts"
import type { StandardName } from "../../functions/standard.ts"
import { giveUp } from "./attempts.ts"
import { linearSlope } from "./derivative.ts"
import { commonStep } from "./tower.ts"
import type { Workbench } from "./context.ts"

/** Six functions with `cos² + sign × sin² = 1`. */
export interface Family extends Readonly<Record<Circular, StandardName>> {
  readonly sign: 1 | -1
}

export const CIRCULAR: Family = { sin: "sin", cos: "cos", tan: "tan", cot: "cot", sec: "sec", csc: "csc", sign: 1 }

export const HYPERBOLIC: Family = {
  sin: "sinh",
  cos: "cosh",
  tan: "tanh",
  cot: "coth",
  sec: "sech",
  csc: "csch",
  sign: -1
}

export const FAMILIES: ReadonlyArray<Family> = [CIRCULAR, HYPERBOLIC]

/** The sine and the cosine of an angle. */
export type Pair = readonly [sine: Form, cosine: Form]

const ROLES: ReadonlyArray<Circular> = ["sin", "cos", "tan", "cot", "sec", "csc"]

/** Which of the six functions of a family a form calls, if any. */
const roleOf = (form: Form, family: Family): Circular | undefined =>
  form.kind === "Call" ? ROLES.find((role) => family[role] === form.standardName) : undefined

export const isOfFamily = (form: Form, family: Family): form is Call => roleOf(form, family) !== undefined

export const pairOf = (w: Workbench, family: Family, angle: Form): Pair => [
  w.call(family.sin, angle),
  w.call(family.cos, angle)
]

/** A form with each function of a family written by the pair that is given for its angle, if one is. */
export const byPairs = (
  w: Workbench,
  form: Form,
  x: Form,
  family: Family,
  pairFor: (angle: Form, rewritten: Form) => Pair | undefined
): Form =>
  w.fold(form, x, (part, [rewritten]) => {
    const role = roleOf(part, family)
    if (role === undefined || part.kind !== "Call") return undefined
    const [ofSine, ofCosine] = RATIOS[role].map(Number)
    const pair = pairFor(part.args[0], rewritten)
    return pair && w.times(w.power(pair[0], ofSine), w.power(pair[1], ofCosine))
  })

/** A form with its hyperbolic functions written as exponentials. */
export const byExponentials = (w: Workbench, form: Form, x: Form): Form =>
  byPairs(w, form, x, HYPERBOLIC, (_, angle) => {
    const [rising, falling] = [1, -1].map((sign) => w.call("exp", w.expand(w.times(sign, angle))))
    return [w.over(w.minus(rising, falling), 2), w.over(w.plus(rising, falling), 2)]
  })

/** The pair of `count × angle + shift`, from that of the angle. */
export const turned = (w: Workbench, family: Family, [sine, cosine]: Pair, count: number, shift: Form): Pair => {
  const step = w.times(Math.sign(count), sine)
  let [s, c] = pairOf(w, family, shift)
  for (let i = Math.abs(count); i > 0; i--) {
    const next = [
      w.plus(w.times(s, cosine), w.times(c, step)),
      w.minus(w.times(c, cosine), w.times(family.sign, s, step))
    ]
    ;[s, c] = next.map((side) => w.expand(side))
  }
  return [s, c]
}

/** A linear angle, of which others are whole multiples up to constants. */
export interface CommonAngle {
  readonly family: Family
  readonly angle: Form
  readonly slope: Form
  /** The form in which it was found, with a pair in the place of its sine and its cosine. */
  readonly inTermsOf: (pair: Pair) => Form
}

/** The common angle of the calls of a family that have a linear argument. It can abort with `Undecided`. */
export const commonAngle = (w: Workbench, form: Form, x: Form, family: Family): CommonAngle | undefined => {
  const calls = w.partsWith(form, x).filter((part) => isOfFamily(part, family))
  const angles = [...new Set(calls.map(({ args }) => args[0]))].filter((angle) => linearSlope(w, angle, x))
  const common = commonStep(
    w,
    angles.map((angle) => linearSlope(w, angle, x) ?? giveUp())
  )
  if (common === undefined) return undefined
  const { step } = common
  const counts = new Map(angles.map((angle, i) => [angle, common.counts[i]]))
  const angle = commonStep(w, angles)?.step ?? w.times(step, x)
  const inTermsOf = (pair: Pair): Form =>
    byPairs(w, form, x, family, (other) => {
      const count = counts.get(other)
      if (count === undefined) return undefined
      return other === angle ? pair : turned(w, family, pair, count, w.expand(w.minus(other, w.times(count, angle))))
    })
  return { family, angle, slope: step, inTermsOf }
}
