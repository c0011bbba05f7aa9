/** Other ways to write a monomial, by the identities of the trigonometric and hyperbolic functions of one angle. */
import type { StandardName } from "../../functions/standard.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as Integer from "../../number/integer/integer.ts"
import type { ByName } from "../../form/facts.ts"
import { type Circular, RATIOS } from "../../form/angles.ts"
import type { Arithmetic } from "../../form/arithmetic.ts"
import {
  baseOf,
  entryFor,
  factorsOf,
  type Form,
  integerDegreeOf,
  type IntegerPower,
  isBracket,
  isCallOf
} from "../../form/form.ts"
import { mapFactors } from "./changes.ts"

/** `suffix` ends the name of a hyperbolic function. */
type Suffix = "" | "h"

/** Each trigonometric or hyperbolic function, by the trigonometric one that it corresponds to. */
const COUNTERPARTS: ByName<readonly [Circular, Suffix]> = {
  sin: ["sin", ""],
  cos: ["cos", ""],
  tan: ["tan", ""],
  cot: ["cot", ""],
  sec: ["sec", ""],
  csc: ["csc", ""],
  sinh: ["sin", "h"],
  cosh: ["cos", "h"],
  tanh: ["tan", "h"],
  coth: ["cot", "h"],
  sech: ["sec", "h"],
  csch: ["csc", "h"]
}

/** An integer power of a trigonometric or hyperbolic function. */
export interface CircularPower {
  readonly call: Form
  readonly angle: Form
  readonly counterpart: Circular
  readonly suffix: Suffix
  readonly times: bigint
}

/** A factor as such a power, if it is one. */
export const circularPowerOf = (factor: Form): CircularPower | undefined => {
  const call = baseOf(factor)
  const entry = entryFor(COUNTERPARTS, call)
  const times = entry && integerDegreeOf(factor)
  if (call.kind !== "Call" || entry === undefined || times === undefined) return undefined
  return { call, angle: call.args[0], counterpart: entry[0], suffix: entry[1], times }
}

/** Whether a factor is such a power. */
export const isCircular = (factor: Form): boolean => circularPowerOf(factor) !== undefined

const hasTwoCircular = (monomial: Form): boolean =>
  monomial.kind === "Product" && monomial.factors.filter(isCircular).length > 1

/** The shortest way to write `sin^s cos^c` of an angle. */
const ratio = (forms: Arithmetic, angle: Form, suffix: Suffix, s: bigint, c: bigint): Form => {
  const call = (name: Circular, of = angle): Form => forms.rawCall(`${name}${suffix}`, of)
  if (s === c && s !== 0n && !isBracket(angle)) {
    return forms.product([
      [call("sin", forms.scale(angle, Q.TWO)), s],
      [forms.integer(2n), -s]
    ])
  }
  const [sines, cosines] = [Integer.magnitude(s), Integer.magnitude(c)]
  const fewer = sines < cosines ? sines : cosines
  // Only a sine and a cosine on opposite sides of the bar make a tangent or a cotangent.
  const both = s * c < 0n ? fewer : 0n
  const sign = s > 0n ? 1n : -1n
  return forms.product([
    [call(s > 0n ? "tan" : "cot"), both],
    [call("sin"), s - sign * both],
    [call("cos"), c + sign * both]
  ])
}

/** A monomial in which the functions of each angle are merged: `sin/cos` is `tan`, `tan cos` is `sin`. */
export const mergeRatios = (forms: Arithmetic, monomial: Form): Form | undefined => {
  if (!hasTwoCircular(monomial)) return undefined
  const angles = new Map<string, { angle: Form; suffix: Suffix; s: bigint; c: bigint; factors: Array<Form> }>()
  for (const factor of factorsOf(monomial)) {
    const power = circularPowerOf(factor)
    if (power === undefined || power.call.isConstant) continue
    const { angle, counterpart, suffix, times } = power
    const key = suffix + angle.id
    const entry = angles.get(key) ?? { angle, suffix, s: 0n, c: 0n, factors: [] }
    const [s, c] = RATIOS[counterpart]
    angles.set(key, { ...entry, s: entry.s + s * times, c: entry.c + c * times, factors: [...entry.factors, factor] })
  }
  const changes = [...angles.values()].flatMap(({ angle, c, factors, suffix, s }): Array<IntegerPower> =>
    factors.length < 2
      ? []
      : [[ratio(forms, angle, suffix, s, c), 1n], ...factors.map((factor): IntegerPower => [factor, -1n])]
  )
  return changes.length === 0 ? undefined : forms.product([[monomial, 1n], ...changes])
}

/** A monomial in sines and cosines alone, each of an angle that starts with a plus. */
export const toSinesAndCosines = (forms: Arithmetic, monomial: Form): Form | undefined =>
  mapFactors(forms, monomial, (base) => {
    const power = circularPowerOf(base)
    if (power?.call !== base || base.isConstant) return undefined
    const flips = forms.leadsNegative(power.angle)
    if (!flips && (power.counterpart === "sin" || power.counterpart === "cos")) return undefined
    const [s, c] = RATIOS[power.counterpart]
    const angle = flips ? forms.negate(power.angle) : power.angle
    const call = (name: Circular): Form => forms.rawCall(`${name}${power.suffix}`, angle)
    return forms.product([
      [call("sin"), s],
      [call("cos"), c],
      [forms.minusOne, flips ? s : 0n]
    ])
  })

/**
 * Gives the square of each of some functions as `constant + coefficient × other`. Here `other` is the square of another
 * function of the same angle or, with `doubled`, a function of twice the angle.
 */
export type Identity = ByName<
  readonly [constant: Q.Fraction, coefficient: Q.Fraction, other: StandardName, doubled?: true]
>

/** The most squares that are replaced in one factor. */
const MOST_SQUARES = 4n

const MINUS_HALF = Q.neg(Q.HALF)

/** `f² = constant + sign × g²`, solved for each. */
const pair = (f: StandardName, constant: Q.Fraction, sign: Q.Fraction, g: StandardName): Array<Identity> => [
  { [f]: [constant, sign, g] },
  { [g]: [Q.neg(Q.mul(constant, sign)), sign, f] }
]

/** The Pythagorean identities in both directions, and those of the double angle. */
export const IDENTITIES: ReadonlyArray<Identity> = [
  ...pair("cos", Q.ONE, Q.MINUS_ONE, "sin"),
  ...pair("sec", Q.ONE, Q.ONE, "tan"),
  ...pair("csc", Q.ONE, Q.ONE, "cot"),
  ...pair("cosh", Q.ONE, Q.ONE, "sinh"),
  ...pair("sech", Q.ONE, Q.MINUS_ONE, "tanh"),
  ...pair("coth", Q.ONE, Q.ONE, "csch"),
  { sin: [Q.HALF, MINUS_HALF, "cos", true], cos: [Q.HALF, Q.HALF, "cos", true] },
  { sinh: [MINUS_HALF, Q.HALF, "cosh", true], cosh: [Q.HALF, Q.HALF, "cosh", true] }
]

/** A monomial with the squares that an identity is about replaced, for one angle. */
export const applyIdentity = (forms: Arithmetic, monomial: Form, angle: Form, identity: Identity): Form | undefined => {
  const changes = factorsOf(monomial).flatMap((factor): Array<IntegerPower> => {
    const power = circularPowerOf(factor)
    if (power?.angle !== angle) return []
    const { call, times } = power
    const [entry, squares] = [entryFor(identity, call), times / 2n]
    if (entry === undefined || squares < 1n || squares > MOST_SQUARES) return []
    const [constant, coefficient, name, doubled] = entry
    const other = forms.rawCall(name, doubled ? forms.distribute(angle, Q.TWO) : angle)
    const square = forms.sum([
      [forms.one, constant],
      [doubled ? other : forms.multiply(other, other), coefficient]
    ])
    return [
      [call, -2n * squares],
      [square, squares]
    ]
  })
  return changes.length === 0 ? undefined : forms.product([[monomial, 1n], ...changes])
}

/** A monomial with `sin(2u)` as `2 sin(u) cos(u)`, where it has another function of `u`. */
export const halveAngles = (forms: Arithmetic, monomial: Form): Form | undefined => {
  if (!hasTwoCircular(monomial)) return undefined
  const angles = new Set(factorsOf(monomial).flatMap((factor) => circularPowerOf(factor)?.angle ?? []))
  if (angles.size < 2) return undefined
  return mapFactors(forms, monomial, (base) => {
    const half = isCallOf(base, "sin") ? forms.distribute(base.args[0], Q.HALF) : undefined
    if (half === undefined || !angles.has(half)) return undefined
    return forms.multiply(forms.integer(2n), forms.rawCall("sin", half), forms.rawCall("cos", half))
  })
}
