/** Other ways to write a monomial, by the identities of trigonometry, logarithms and surds. Each keeps the value. */
import type { StandardName } from "../../functions/standard.ts"
import * as Q from "../../number/fraction.ts"
import * as Integer from "../../number/integer.ts"
import type { ByName } from "../facts.ts"
import { type Circular, RATIOS } from "../form/angles.ts"
import type { Arithmetic } from "../form/arithmetic.ts"
import {
  baseOf,
  degreeOf,
  type Raised,
  factorsOf,
  type Form,
  isBracket,
  isCallOf,
  isLongPower,
  entryFor,
  partsOf,
  type Term,
  wholeDegreeOf
} from "../form/form.ts"
import * as Sign from "../../number/sign.ts"

/** `h` ends the name of a hyperbolic function. */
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

/** A whole power of a trigonometric or hyperbolic function. */
export interface CircularPower {
  readonly call: Form
  readonly angle: Form
  readonly counterpart: Circular
  readonly h: Suffix
  readonly times: bigint
}

/** A factor as such a power, if it is one. */
export const circularPowerOf = (factor: Form): CircularPower | undefined => {
  const call = baseOf(factor)
  const entry = entryFor(COUNTERPARTS, call)
  const times = entry && wholeDegreeOf(factor)
  if (call.kind !== "Call" || entry === undefined || times === undefined) return undefined
  return { call, angle: call.args[0], counterpart: entry[0], h: entry[1], times }
}

/** Whether a factor is such a power. */
export const isCircular = (factor: Form): boolean => circularPowerOf(factor) !== undefined

const hasTwoCircular = (monomial: Form): boolean =>
  monomial.kind === "Product" && monomial.factors.filter(isCircular).length > 1

/** The shortest way to write `sin^s cos^c` of an angle. */
const ratio = (forms: Arithmetic, angle: Form, h: Suffix, s: bigint, c: bigint): Form => {
  const call = (name: Circular, of = angle): Form => forms.rawCall(`${name}${h}`, of)
  if (s === c && s !== 0n && !isBracket(angle)) {
    return forms.product([
      [call("sin", forms.scale(angle, Q.int(2n))), s],
      [forms.integer(2n), -s]
    ])
  }
  const both =
    s * c >= 0n ? 0n : Integer.magnitude(s) < Integer.magnitude(c) ? Integer.magnitude(s) : Integer.magnitude(c)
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
  const angles = new Map<string, { angle: Form; h: Suffix; s: bigint; c: bigint; factors: Array<Form> }>()
  for (const factor of factorsOf(monomial)) {
    const power = circularPowerOf(factor)
    if (power === undefined || power.call.isConstant) continue
    const { angle, counterpart, h, times } = power
    const key = h + angle.id
    const entry = angles.get(key) ?? { angle, h, s: 0n, c: 0n, factors: [] }
    const [s, c] = RATIOS[counterpart]
    angles.set(key, { ...entry, s: entry.s + s * times, c: entry.c + c * times, factors: [...entry.factors, factor] })
  }
  const changes = [...angles.values()].flatMap(({ angle, c, factors, h, s }): Array<Raised> =>
    factors.length < 2 ? [] : [[ratio(forms, angle, h, s, c), 1n], ...factors.map((factor): Raised => [factor, -1n])]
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
    const call = (name: Circular): Form => forms.rawCall(`${name}${power.h}`, angle)
    return forms.product([
      [call("sin"), s],
      [call("cos"), c],
      [forms.minusOne, flips ? s : 0n]
    ])
  })

/** A monomial with other bases, where `replace` gives one. */
export const mapFactors = (
  forms: Arithmetic,
  monomial: Form,
  replace: (base: Form, degree: Q.Fraction) => Form | undefined
): Form | undefined => {
  let changed = false
  const factors = factorsOf(monomial).map((factor): Raised => {
    const degree = degreeOf(factor)
    const base = degree && Q.isInteger(degree) ? replace(baseOf(factor), degree) : undefined
    if (degree === undefined || base === undefined || base === baseOf(factor) || base === forms.zero)
      return [factor, 1n]
    changed = true
    return [base, degree.numerator]
  })
  return changed ? forms.product(factors) : undefined
}

/** For some functions of one angle, their squares as `constant + coefficient × other`, where `other` is squared or of the double angle. */
export type Identity = ByName<
  readonly [constant: Q.Fraction, coefficient: Q.Fraction, other: StandardName, doubled?: true]
>

const MINUS_HALF = Q.neg(Q.HALF)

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
  const changes = factorsOf(monomial).flatMap((factor): Array<Raised> => {
    const power = circularPowerOf(factor)
    if (power?.angle !== angle) return []
    const { call, times } = power
    const [entry, squares] = [entryFor(identity, call), times / 2n]
    if (entry === undefined || squares < 1n || squares > 4n) return []
    const [constant, coefficient, name, doubled] = entry
    const other = forms.rawCall(name, doubled ? forms.distribute(angle, Q.int(2n)) : angle)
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

/** The logarithms to a fixed base. */
const LOGARITHMS: ByName<"ln" | "log2" | "log10"> = { ln: "ln", log2: "log2", log10: "log10" }

/** Whether a form is a logarithm to a fixed base. */
export const isLogarithm = (form: Form): boolean => entryFor(LOGARITHMS, form) !== undefined

/** A logarithm as a sum over the primes and the positive factors of its argument. */
const splitLogarithm = (forms: Arithmetic, form: Form, positive: ReadonlySet<Form>): Form | undefined => {
  const name = entryFor(LOGARITHMS, form)
  if (form.kind !== "Call" || name === undefined) return undefined
  const [argument] = form.args
  if (isBracket(argument) || argument === forms.zero) return undefined
  const [[monomial, coefficient]] = forms.termsOf(argument)
  const two = forms.integer(2n)
  const ln = (of: Form): Form => {
    if (of === forms.one) return forms.zero
    if (name === "log10" && of === forms.integer(5n)) return forms.subtract(forms.one, ln(two))
    return name !== "log10" && of === (name === "ln" ? forms.e : two) ? forms.one : forms.rawCall(name, of)
  }
  const primes = (n: bigint, sign: bigint): Array<Term> =>
    forms.factorize(Integer.magnitude(n)).map(([prime, count]) => [ln(forms.integer(prime)), Q.int(count * sign)])
  // The argument is positive, so a base under a root is, and so is what remains beside positive factors.
  const isPositive = (factor: Form): boolean =>
    baseOf(factor).signs === Sign.POSITIVE || positive.has(baseOf(factor)) || !Q.isInteger(degreeOf(factor) ?? Q.ONE)
  const factors = factorsOf(monomial)
  const rest = forms.scale(
    forms.product(factors.filter((factor) => !isPositive(factor)).map((factor) => [factor, 1n])),
    Q.int(BigInt(Q.sign(coefficient)))
  )
  const isOddPower = rest.kind === "Power" && Q.isOdd(degreeOf(rest) ?? Q.ZERO)
  const logOfPower = (factor: Form): Term => [
    forms.multiply(ln(baseOf(factor)), factor.kind === "Power" ? factor.exponent : forms.one),
    Q.ONE
  ]
  return forms.sum([
    ...primes(coefficient.numerator, 1n),
    ...primes(coefficient.denominator, -1n),
    ...factors.filter(isPositive).map(logOfPower),
    isOddPower ? logOfPower(rest) : [ln(rest), Q.ONE]
  ])
}

/** The arguments of the logarithms among some factors. They are positive wherever all of those have a value. */
export const underLogarithms = (factors: ReadonlyArray<Form>): ReadonlySet<Form> =>
  new Set(factors.map(baseOf).filter(isLogarithm).flatMap(partsOf))

/** A monomial with its logarithms taken apart, given some forms that are positive. */
export const splitLogarithms = (forms: Arithmetic, monomial: Form, positive: ReadonlySet<Form>): Form | undefined =>
  mapFactors(forms, monomial, (base) => splitLogarithm(forms, base, positive))

/** A monomial with its long powers of numbers worked out, where they are fractions. */
export const workOutPowers = (forms: Arithmetic, monomial: Form): Form | undefined => {
  const powers = factorsOf(monomial).filter(isLongPower)
  const value = powers.length === 0 ? undefined : forms.constants.fractionOf(forms.multiply(...powers))
  return value && forms.scale(forms.multiply(...factorsOf(monomial).filter((factor) => !isLongPower(factor))), value)
}

/** A monomial in which `sign(u)` has joined an odd power of `abs(u)`. */
export const mergeSigns = (forms: Arithmetic, monomial: Form): Form | undefined => {
  const factors = factorsOf(monomial)
  const changes = factors.flatMap((sign): Array<Raised> => {
    if (!isCallOf(sign, "sign")) return []
    const size = forms.abs(sign.args[0])
    const power = factors.find((factor) => baseOf(factor) === size)
    const degree = power && degreeOf(power)
    if (power === undefined || degree === undefined || !Q.isInteger(degree) || Q.isEven(degree)) return []
    return [
      [sign, -1n],
      [power, -1n],
      [sign.args[0], degree.numerator]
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

const isRootOfPrime = (factor: Form): boolean =>
  baseOf(factor).signs === Sign.POSITIVE &&
  baseOf(factor).value !== undefined &&
  Q.equals(degreeOf(factor) ?? Q.ONE, Q.HALF)

/** A monomial with no sums of square roots in its denominator: each goes by multiplying with its conjugates. */
export const rationalize = (forms: Arithmetic, monomial: Form, expand: (form: Form) => Form): Form | undefined =>
  mapFactors(forms, monomial, (base, degree) => {
    if (!Q.isNegative(degree) || !isBracket(base) || !base.isConstant || base.terms.length > 4) return undefined
    let [above, below] = [forms.one, expand(base)]
    for (let round = 0; round < 3 && below.value === undefined; round++) {
      const terms = forms.termsOf(below)
      const roots = terms.flatMap(([part]) => factorsOf(part))
      if (!roots.every(isRootOfPrime)) return undefined
      const conjugate = forms.sum(
        terms.map(([part, by]) => [part, factorsOf(part).includes(roots[0]) ? Q.neg(by) : by])
      )
      ;[above, below] = [expand(forms.multiply(above, conjugate)), expand(forms.multiply(below, conjugate))]
    }
    // This is the base again, written as a reciprocal, so that its negative power has no denominator.
    return below.value === undefined || below === forms.zero ? undefined : forms.divide(below, above)
  })
