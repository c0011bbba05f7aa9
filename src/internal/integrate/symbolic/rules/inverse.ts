/** Substitutions `x = h(u)`: for a logarithm or an inverse function in the integrand, and for the root of a quadratic. */
import type { ByName } from "../../../form/facts.ts"
import { entryFor, type Form, integerDegreeOf, isCallOf } from "../../../form/form.ts"
import type { StandardName } from "../../../functions/standard.ts"
import { toSafeNumber } from "../../../number/integer/integer.ts"
import * as Q from "../../../number/rational/fraction.ts"
import { byPairs, CIRCULAR, type Family, HYPERBOLIC, type Pair, pairOf, turned } from "../angles.ts"
import { signOf, squareRoot } from "../constants.ts"
import { giveUp } from "../attempts.ts"
import { firstOf, type Method, type Problem } from "../problem.ts"
import { discriminantOf } from "../real-factors.ts"
import { derivative } from "../derivative.ts"
import { asLinear, coefficientsOf, together } from "../tower.ts"
import type { Workbench } from "../context.ts"
import { radicalsOf } from "./radicals.ts"

/** An inverse function `u` of `g`. */
interface Arc {
  readonly family: Family
  /** `g`, from the sine and the cosine of `u`. */
  readonly undo: (w: Workbench, pair: Pair) => Form
  /** The signs in `± 1 ± g²`, whose square root `r` the substitution removes. */
  readonly signs: readonly [number, number]
  /** `r`, from the sine and the cosine. */
  readonly root: (w: Workbench, pair: Pair) => Form
  /** The sine and the cosine, from `g` and `r`. */
  readonly pair: (w: Workbench, g: Form, r: Form) => Pair
}

const ofSine = (family: Family): Arc => ({
  family,
  undo: (_, [s]) => s,
  signs: [1, -family.sign],
  root: (_, [, c]) => c,
  pair: (_, g, r) => [g, r]
})

const ofCosine = (family: Family): Arc => ({
  family,
  undo: (_, [, c]) => c,
  signs: [family.sign, -family.sign],
  root: (_, [s]) => s,
  pair: (_, g, r) => [r, g]
})

const ofTangent = (family: Family): Arc => ({
  family,
  undo: (w, [s, c]) => w.over(s, c),
  signs: [1, family.sign],
  root: (w, [, c]) => w.over(1, c),
  pair: (w, g, r) => [w.over(g, r), w.over(1, r)]
})

const ARCS: ByName<Arc> = {
  asin: /* @__PURE__ */ ofSine(CIRCULAR),
  acos: /* @__PURE__ */ ofCosine(CIRCULAR),
  atan: /* @__PURE__ */ ofTangent(CIRCULAR),
  asinh: /* @__PURE__ */ ofSine(HYPERBOLIC),
  acosh: /* @__PURE__ */ ofCosine(HYPERBOLIC),
  atanh: /* @__PURE__ */ ofTangent(HYPERBOLIC),
  asec: {
    family: CIRCULAR,
    undo: (w, [, c]) => w.over(1, c),
    signs: [-1, 1],
    root: (w, [s, c]) => w.over(s, w.call("abs", c)),
    pair: (w, g, r) => [w.over(r, w.call("abs", g)), w.over(1, g)]
  },
  acsc: {
    family: CIRCULAR,
    undo: (w, [s]) => w.over(1, s),
    signs: [-1, 1],
    root: (w, [s, c]) => w.over(c, w.call("abs", s)),
    pair: (w, g, r) => [w.over(1, g), w.over(r, w.call("abs", g))]
  }
}

/** `u = name(g)`, for a linear `g`. It can abort with `Undecided`. */
const byArc = (problem: Problem, name: StandardName, g: Form): Form | undefined => {
  const { f, w, x } = problem
  const line = asLinear(w, g, x)
  const inverted = ARCS[name]
  if (line === undefined || inverted === undefined) return undefined
  const [a, b] = line
  const { family, pair, root, signs, undo } = inverted
  const [u, arc] = [problem.fresh(false), w.call(name, g)]
  const square = w.expand(w.plus(signs[0], w.times(signs[1], g, g)))
  const [inverse, r] = [w.over(w.minus(undo(w, pairOf(w, family, u)), b), a), root(w, pairOf(w, family, u))]
  const h = w.replace(f, x, (part) => {
    if (part === x) return inverse
    if (part === arc) return u
    if (part.kind !== "Power" || part.exponent.value === undefined || !w.isPolynomial(part.base, x)) return undefined
    const ratio = together(w, w.over(part.base, square), x)
    if (w.has(ratio, x) || (integerDegreeOf(part) === undefined && signOf(w, ratio) !== 1)) return undefined
    return w.times(w.power(ratio, part.exponent), w.power(r, w.times(2, part.exponent)))
  })
  // The derivative of a tangent comes out as a square of the secant.
  const slope = name === "atan" || name === "atanh" ? w.over(w.power(r, 2), a) : derivative(w, inverse, u)
  const result = problem.integrate(w.times(h, slope), u)
  if (result === undefined) return undefined
  const known = pair(w, g, w.call("sqrt", square))
  const halves = w.replace(result, u, (part) => {
    const isHalf = part.kind === "Call" && part.standardName === family.tan && part.args[0] === w.over(u, 2)
    return isHalf ? w.over(known[0], w.plus(1, known[1])) : undefined
  })
  const algebraic = byPairs(w, halves, u, family, (angle) => {
    const count = w.over(angle, u).value
    if (count === undefined || !Q.isInteger(count)) return undefined
    return turned(w, family, known, toSafeNumber(count.numerator) ?? giveUp(), w.forms.zero)
  })
  return w.substitute(algebraic, u, arc)
}

/** `u = ln g`, for a linear `g`. */
const byLogarithm = (problem: Problem, log: Form, g: Form): Form | undefined => {
  const { f, w, x } = problem
  const line = asLinear(w, g, x)
  if (line === undefined) return undefined
  const [a, b] = line
  const u = problem.fresh(false)
  const slope = w.over(w.call("exp", u), a)
  const h = w.replace(f, x, (part) => (part === log ? u : part === x ? w.minus(slope, w.over(b, a)) : undefined))
  const result = problem.integrate(w.times(h, slope), u)
  const powers = (part: Form): Form | undefined => {
    const multiple = part.kind === "Power" && part.base === w.forms.e ? together(w, w.over(part.exponent, u), u) : u
    return part === u ? log : w.has(multiple, u) ? undefined : w.power(g, multiple)
  }
  return result && w.replace(result, u, powers)
}

export const inverseFunction: Method = (problem) => {
  const [call, other] = problem.parts.filter((part) => isCallOf(part, "ln") || entryFor(ARCS, part) !== undefined)
  if (call?.kind !== "Call" || call.standardName === undefined || other !== undefined) return undefined
  return call.standardName === "ln"
    ? byLogarithm(problem, call, call.args[0])
    : byArc(problem, call.standardName, call.args[0])
}

/** `x` is a sine, a tangent or a secant, scaled and shifted so that the square root of a quadratic goes. */
export const trigonometricSubstitution: Method = (problem) => {
  const { w, x } = problem
  return firstOf(radicalsOf(problem), ({ base, order }) => {
    const q = order === 2 ? coefficientsOf(w, base, x) : []
    if (q.length !== 3) return undefined
    const discriminant = discriminantOf(w, q)
    const [opening, spread] = [signOf(w, q[2]), signOf(w, discriminant)]
    if (opening === undefined || spread === undefined) return undefined
    const g = w.expand(
      w.over(w.times(opening, w.plus(w.times(2, q[2], x), q[1])), squareRoot(w, w.times(spread, discriminant)))
    )
    return byArc(problem, opening < 0 ? "asin" : spread < 0 ? "atan" : "asec", g)
  })
}
