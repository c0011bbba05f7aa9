/**
 * Integration by inverse substitution, which writes `x` as a function of a new variable `u`. It removes a logarithm, an
 * inverse trigonometric or hyperbolic function, or the square root of a quadratic. For example, `x = sin(u)` turns
 * `asin(x)` into `u`, and `sqrt(1 − x²)` into `cos(u)`.
 */
import type { ByName } from "../../../form/facts.ts"
import { entryFor, type Form, integerDegreeOf, isCallOf } from "../../../form/form.ts"
import type { StandardName } from "../../../functions/standard.ts"
import { toSafeNumber } from "../../../number/integer/integer.ts"
import * as Q from "../../../number/rational/fraction.ts"
import {
  replaceSinCos,
  CIRCULAR,
  type TrigFamily,
  HYPERBOLIC,
  type SinCos,
  sinCosOf,
  multipleAngle
} from "../angles.ts"
import { signOf, squareRoot } from "../constants.ts"
import { giveUp, type IntegrationContext } from "../context.ts"
import { firstOf, type Integrator, type Subproblem } from "../problem.ts"
import { discriminantOf } from "../real-factors.ts"
import { derivative } from "../derivative.ts"
import { together } from "../tower.ts"
import { asLinear, coefficientsOf } from "../../../form/rational-functions.ts"
import { radicalsOf } from "./radicals.ts"

/**
 * How to substitute `u = F(g)`, where `F` is an inverse trigonometric or hyperbolic function. The substitution also
 * removes a square root `r`. For `u = asin(g)`, `g` is `sin(u)`, and `r = sqrt(1 − g²)` is `cos(u)`.
 */
interface InverseTrig {
  readonly family: TrigFamily
  /** `g`, from the sine and the cosine of `u`. */
  readonly undo: (context: IntegrationContext, pair: SinCos) => Form
  /** The two signs in `r² = ±1 ± g²`. */
  readonly signs: readonly [number, number]
  /** `r`, from the sine and the cosine of `u`. */
  readonly root: (context: IntegrationContext, pair: SinCos) => Form
  /** The sine and the cosine of `u`, from `g` and `r`. They are needed to substitute back. */
  readonly pair: (context: IntegrationContext, g: Form, r: Form) => SinCos
}

const ofSine = (family: TrigFamily): InverseTrig => ({
  family,
  undo: (_, [s]) => s,
  signs: [1, -family.sign],
  root: (_, [, c]) => c,
  pair: (_, g, r) => [g, r]
})

const ofCosine = (family: TrigFamily): InverseTrig => ({
  family,
  undo: (_, [, c]) => c,
  signs: [family.sign, -family.sign],
  root: (_, [s]) => s,
  pair: (_, g, r) => [r, g]
})

const ofTangent = (family: TrigFamily): InverseTrig => ({
  family,
  undo: (context, [s, c]) => context.quotient(s, c),
  signs: [1, family.sign],
  root: (context, [, c]) => context.quotient(1, c),
  pair: (context, g, r) => [context.quotient(g, r), context.quotient(1, r)]
})

const INVERSES: ByName<InverseTrig> = {
  asin: /* @__PURE__ */ ofSine(CIRCULAR),
  acos: /* @__PURE__ */ ofCosine(CIRCULAR),
  atan: /* @__PURE__ */ ofTangent(CIRCULAR),
  asinh: /* @__PURE__ */ ofSine(HYPERBOLIC),
  acosh: /* @__PURE__ */ ofCosine(HYPERBOLIC),
  atanh: /* @__PURE__ */ ofTangent(HYPERBOLIC),
  asec: {
    family: CIRCULAR,
    undo: (context, [, c]) => context.quotient(1, c),
    signs: [-1, 1],
    root: (context, [s, c]) => context.quotient(s, context.call("abs", c)),
    pair: (context, g, r) => [context.quotient(r, context.call("abs", g)), context.quotient(1, g)]
  },
  acsc: {
    family: CIRCULAR,
    undo: (context, [s]) => context.quotient(1, s),
    signs: [-1, 1],
    root: (context, [s, c]) => context.quotient(c, context.call("abs", s)),
    pair: (context, g, r) => [context.quotient(1, g), context.quotient(r, context.call("abs", g))]
  }
}

/** Integrates by substituting `u = name(g)`, if `g` is linear in `x`. It can abort with `Undecided`. */
const byInverse = (problem: Subproblem, name: StandardName, g: Form): Form | undefined => {
  const { f, context, x } = problem
  const { call, expand, forms, minus, plus, power, quotient, times } = context
  const line = asLinear(context, g, x)
  const inverted = INVERSES[name]
  if (line === undefined || inverted === undefined) return undefined
  const [a, b] = line
  const { family, pair, root, signs, undo } = inverted
  const [u, arc] = [problem.fresh(false), call(name, g)]
  const square = expand(plus(signs[0], times(signs[1], g, g)))
  const inverse = quotient(minus(undo(context, sinCosOf(context, family, u)), b), a)
  const r = root(context, sinCosOf(context, family, u))
  const h = context.replace(f, x, (part) => {
    if (part === x) return inverse
    if (part === arc) return u
    if (part.kind !== "Power" || part.exponent.value === undefined || !context.isPolynomial(part.base, x))
      return undefined
    const ratio = together(context, quotient(part.base, square), x)
    if (context.dependsOn(ratio, x) || (integerDegreeOf(part) === undefined && signOf(context, ratio) !== 1))
      return undefined
    return times(power(ratio, part.exponent), power(r, times(2, part.exponent)))
  })
  // Write the derivative of tan(u) as r² = 1 / cos(u)², and likewise for tanh, so that it combines with powers of r.
  const dx = name === "atan" || name === "atanh" ? quotient(power(r, 2), a) : derivative(context, inverse, u)
  const result = problem.integrate(times(h, dx), u)
  if (result === undefined) return undefined
  // Substitute back: first tan(u / 2), then the functions of integer multiples of u, and last u itself.
  const known = pair(context, g, call("sqrt", square))
  const halves = context.replace(result, u, (part) => {
    const isHalf = part.kind === "Call" && part.standardName === family.tan && part.args[0] === quotient(u, 2)
    return isHalf ? quotient(known[0], plus(1, known[1])) : undefined
  })
  const algebraic = replaceSinCos(context, halves, u, family, (angle) => {
    const count = quotient(angle, u).value
    if (count === undefined || !Q.isInteger(count)) return undefined
    return multipleAngle(context, family, known, toSafeNumber(count.numerator) ?? giveUp(), forms.zero)
  })
  return context.substitute(algebraic, [[u, arc]])
}

/** Integrates by substituting `u = ln(g)`, if `g` is linear in `x`. */
const byLogarithm = (problem: Subproblem, log: Form, g: Form): Form | undefined => {
  const { f, context, x } = problem
  const { call, forms, minus, power, quotient, times } = context
  const line = asLinear(context, g, x)
  if (line === undefined) return undefined
  const [a, b] = line
  const u = problem.fresh(false)
  const dx = quotient(call("exp", u), a)
  const h = context.replace(f, x, (part) => (part === log ? u : part === x ? minus(dx, quotient(b, a)) : undefined))
  const result = problem.integrate(times(h, dx), u)
  const powers = (part: Form): Form | undefined => {
    const multiple =
      part.kind === "Power" && part.base === forms.e ? together(context, quotient(part.exponent, u), u) : u
    return part === u ? log : context.dependsOn(multiple, u) ? undefined : power(g, multiple)
  }
  return result && context.replace(result, u, powers)
}

/** The rule for an integrand that has exactly one logarithm or inverse function, which becomes the new variable. */
export const inverseFunction: Integrator = (problem) => {
  const [call, other] = problem.parts.filter((part) => isCallOf(part, "ln") || entryFor(INVERSES, part) !== undefined)
  if (call?.kind !== "Call" || call.standardName === undefined || other !== undefined) return undefined
  return call.standardName === "ln"
    ? byLogarithm(problem, call, call.args[0])
    : byInverse(problem, call.standardName, call.args[0])
}

/** Removes the square root of a quadratic, by substituting a scaled and shifted sine, tangent or secant for `x`. */
export const trigonometricSubstitution: Integrator = (problem) => {
  const { context, x } = problem
  return firstOf(radicalsOf(problem), ({ base, order }) => {
    const q = order === 2 ? coefficientsOf(context, base, x) : []
    if (q.length !== 3) return undefined
    const discriminant = discriminantOf(context, q)
    const [leadingSign, discriminantSign] = [signOf(context, q[2]), signOf(context, discriminant)]
    if (leadingSign === undefined || discriminantSign === undefined) return undefined
    const g = context.expand(
      context.quotient(
        context.times(leadingSign, context.plus(context.times(2, q[2], x), q[1])),
        squareRoot(context, context.times(discriminantSign, discriminant))
      )
    )
    return byInverse(problem, leadingSign < 0 ? "asin" : discriminantSign < 0 ? "atan" : "asec", g)
  })
}
