/** Substitutions `u = g(x)` for a `g` that the integrand shows. */
import { tryStep } from "../attempts.ts"
import { type Form, integerDegreeOf, isBracket, partsOf } from "../../../form/form.ts"
import { rationalPartsOf } from "../../../form/walk.ts"
import * as Q from "../../../number/rational/fraction.ts"
import * as Sign from "../../../number/interval/sign.ts"
import { byExponentials, HYPERBOLIC, isOfFamily } from "../angles.ts"
import { eliminate } from "../eliminate.ts"
import { firstOf, type Method, type Problem } from "../problem.ts"
import { derivative, linearSlope } from "../derivative.ts"
import { commonStep, degreeIn, together } from "../tower.ts"
import type { Workbench } from "../context.ts"

/** `u = x^k`, where `x f(x)` has only powers of that. */
export const powerOfVariable: Method = (problem) => {
  const { f, w, x } = problem
  const scaled = w.times(f, x)
  const isPower = (part: Form): boolean => part.kind === "Power" && part.base === x && !w.has(part.exponent, x)
  const powers = w.partsWith(scaled, x, isPower).filter((part) => part === x || isPower(part))
  const exponents = powers.map((part) => (part.kind === "Power" ? part.exponent : w.forms.one))
  const common = commonStep(w, exponents)
  if (common === undefined) return undefined
  const sign = w.forms.leadsNegative(common.step) ? -1 : 1
  const k = w.times(sign, common.step)
  if (k === w.forms.one) return undefined
  const g = w.power(x, k)
  const u = problem.fresh(!Sign.mayBeNegative(g.signs))
  const images = new Map(powers.map((part, i) => [part, w.power(u, sign * common.counts[i])]))
  const h = w.replace(scaled, x, (part) => images.get(part))
  return problem.substituted(w.over(h, w.times(k, u)), u, g)
}

/** The logarithm of a base, by its primes if it is a number, so that `4^x` is seen to be the square of `2^x`. */
const logOfBase = (w: Workbench, base: Form): Form => {
  if (base.value === undefined || Q.sign(base.value) <= 0) return w.call("ln", base)
  const logOfWhole = (n: bigint): Form =>
    w.forms.sum(w.forms.factorize(n).map(([prime, count]) => [w.call("ln", w.forms.integer(prime)), Q.int(count)]))
  return w.minus(logOfWhole(base.value.numerator), logOfWhole(base.value.denominator))
}

/** `u = c^(k x)`, where the integrand has only powers of that. */
export const exponential: Method = (problem) => {
  const { w, x } = problem
  const f = problem.parts.some((part) => isOfFamily(part, HYPERBOLIC)) ? byExponentials(w, problem.f, x) : problem.f
  const powers = w.partsWith(f, x).flatMap((part) => {
    const slope = part.kind === "Power" && !w.has(part.base, x) ? linearSlope(w, part.exponent, x) : undefined
    return part.kind === "Power" && slope ? { part, slope, rate: w.times(slope, logOfBase(w, part.base)) } : []
  })
  // A rising one comes first, and gives the step its sign.
  powers.sort((a, b) => Number(w.forms.leadsNegative(a.slope)) - Number(w.forms.leadsNegative(b.slope)))
  const common = commonStep(
    w,
    powers.map(({ rate }) => rate)
  )
  if (common === undefined) return undefined
  const u = problem.fresh(true)
  const images = new Map<Form, Form>(
    powers.map(({ part }, i) => [part, w.times(w.substitute(part, x, w.forms.zero), w.power(u, common.counts[i]))])
  )
  const h = w.replace(f, x, (part) => images.get(part))
  const [{ part, slope }] = powers
  const g = w.power(part.base, w.over(w.times(slope, x), common.counts[0]))
  return problem.substituted(w.over(h, w.times(common.step, u)), u, g)
}

/** The outermost parts with `x` that are no sums, products or whole powers. */
const kernelsOf = (w: Workbench, form: Form, x: Form): Array<Form> => {
  const isKernel = (part: Form): boolean => rationalPartsOf(part).length === 0
  return w.partsWith(form, x, isKernel).filter(isKernel)
}

/** `u = g`. What is left of the variable is eliminated, if `g` is a rational function of one kernel. */
const byInner = (problem: Problem, g: Form): Form | undefined => {
  const { f, w, x } = problem
  const u = problem.fresh(!Sign.mayBeNegative(g.signs))
  const inU = (form: Form): Form => w.replace(form, x, (part) => (part === g ? u : undefined))
  const ratio = w.over(f, derivative(w, g, x))
  const h = inU(together(w, inU(ratio), x))
  const [kernel, other] = kernelsOf(w, g, x)
  if (!w.has(h, x) || other !== undefined || kernel === g) return problem.substituted(h, u, g)
  const inHelper = (form: Form): Form => w.replace(form, x, (part) => (part === kernel ? w.helper : undefined))
  const rest = inHelper(h)
  if (w.has(rest, x)) return undefined
  return problem.substituted(eliminate(w, rest, w.helper, w.minus(inHelper(g), u)), u, g)
}

/** How many inner functions are tried. */
const MOST_INNER = 12

const eachInner = (problem: Problem, candidates: ReadonlyArray<Form>): Form | undefined => {
  const distinct = [...new Set(candidates)].filter((g) => g !== problem.x && problem.w.has(g, problem.x))
  const largestFirst = distinct.sort((a, b) => b.size - a.size).slice(0, MOST_INNER)
  return firstOf(largestFirst, (g) => tryStep(problem.w, 3 / 4, () => byInner(problem, g)))
}

/** An argument, a base, an exponent or a call whose derivative is there too. */
export const innerFunction: Method = (problem) => {
  const { f, parts, w, x } = problem
  const candidates = parts.flatMap((part) => {
    if (part.kind === "Power" && integerDegreeOf(part) !== undefined) return isBracket(part.base) ? [part.base] : []
    return part.kind === "Call" || part.kind === "Power" ? [part, ...partsOf(part)] : []
  })
  return eachInner(
    problem,
    candidates.filter((g) => g !== f && degreeIn(w, g, x) > 1)
  )
}

/** An argument or an exponent `(a x + b) / (c x + d)`. This always applies, so it comes late. */
export const innerFraction: Method = (problem) => {
  const { parts, w, x } = problem
  const candidates = parts.flatMap((part) =>
    part.kind === "Call" ? part.args : part.kind === "Power" ? part.exponent : []
  )
  const inner = [...new Set(candidates)].filter((g) => w.has(g, x))
  return inner.length === 1 && degreeIn(w, inner[0], x) === 1 ? eachInner(problem, inner) : undefined
}
