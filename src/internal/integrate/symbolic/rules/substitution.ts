/** Substitutions `u = g(x)` for a `g` that occurs in the integrand. */
import { tryStep, type IntegrationContext } from "../context.ts"
import { type Form, integerDegreeOf, isBracket, partsOf } from "../../../form/form.ts"
import { rationalPartsOf } from "../../../form/walk.ts"
import * as Q from "../../../number/rational/fraction.ts"
import * as Sign from "../../../number/interval/sign.ts"
import { byExponentials, HYPERBOLIC, isOfFamily } from "../angles.ts"
import { eliminate } from "../eliminate.ts"
import { firstOf, type Integrator, type Subproblem } from "../problem.ts"
import { derivative, linearSlope } from "../derivative.ts"
import { commonStep, degreeIn, together } from "../tower.ts"

/** `u = x^k`, where `x f(x)` has only powers of that. */
export const powerOfVariable: Integrator = (problem) => {
  const { f, context, x } = problem
  const scaled = context.times(f, x)
  const isPower = (part: Form): boolean =>
    part.kind === "Power" && part.base === x && !context.dependsOn(part.exponent, x)
  const powers = context.partsIn(scaled, x, isPower).filter((part) => part === x || isPower(part))
  const exponents = powers.map((part) => (part.kind === "Power" ? part.exponent : context.forms.one))
  const common = commonStep(context, exponents)
  if (common === undefined) return undefined
  const sign = context.forms.leadsNegative(common.step) ? -1 : 1
  const k = context.times(sign, common.step)
  if (k === context.forms.one) return undefined
  const g = context.power(x, k)
  const u = problem.fresh(!Sign.mayBeNegative(g.signs))
  const images = new Map(powers.map((part, i) => [part, context.power(u, sign * common.counts[i])]))
  const h = context.replace(scaled, x, (part) => images.get(part))
  return problem.substituted(context.quotient(h, context.times(k, u)), u, g)
}

/** The logarithm of a base, by its primes if it is a number, so that `4^x` is seen to be the square of `2^x`. */
const logOfBase = (context: IntegrationContext, base: Form): Form => {
  if (base.value === undefined || Q.sign(base.value) <= 0) return context.call("ln", base)
  const { forms } = context
  const logOfInteger = (n: bigint): Form =>
    forms.sum(forms.factorize(n).map(([prime, count]) => [context.call("ln", forms.integer(prime)), Q.int(count)]))
  return context.minus(logOfInteger(base.value.numerator), logOfInteger(base.value.denominator))
}

/** `u = c^(k x)`, where the integrand has only powers of that. */
export const exponential: Integrator = (problem) => {
  const { context, x } = problem
  const { forms, power, quotient, times } = context
  const f = problem.parts.some((part) => isOfFamily(part, HYPERBOLIC))
    ? byExponentials(context, problem.f, x)
    : problem.f
  const powers = context.partsIn(f, x).flatMap((part) => {
    const slope =
      part.kind === "Power" && !context.dependsOn(part.base, x) ? linearSlope(context, part.exponent, x) : undefined
    return part.kind === "Power" && slope ? { part, slope, rate: times(slope, logOfBase(context, part.base)) } : []
  })
  // An increasing power comes first, and gives the step its sign.
  powers.sort((a, b) => Number(forms.leadsNegative(a.slope)) - Number(forms.leadsNegative(b.slope)))
  const rates = powers.map(({ rate }) => rate)
  const common = commonStep(context, rates)
  if (common === undefined) return undefined
  const u = problem.fresh(true)
  const images = new Map<Form, Form>(
    powers.map(({ part }, i) => [part, times(context.substitute(part, [[x, forms.zero]]), power(u, common.counts[i]))])
  )
  const h = context.replace(f, x, (part) => images.get(part))
  const [{ part, slope }] = powers
  const g = power(part.base, quotient(times(slope, x), common.counts[0]))
  return problem.substituted(quotient(h, times(common.step, u)), u, g)
}

/** The outermost parts with `x` that are not sums, products or integer powers. */
const kernelsOf = (context: IntegrationContext, form: Form, x: Form): Array<Form> => {
  const isKernel = (part: Form): boolean => rationalPartsOf(part).length === 0
  return context.partsIn(form, x, isKernel).filter(isKernel)
}

/** `u = g`. What is left of the variable is eliminated, if `g` is a rational function of one kernel. */
const byInner = (problem: Subproblem, g: Form): Form | undefined => {
  const { f, context, x } = problem
  const u = problem.fresh(!Sign.mayBeNegative(g.signs))
  const inU = (form: Form): Form => context.replace(form, x, (part) => (part === g ? u : undefined))
  const ratio = context.quotient(f, derivative(context, g, x))
  const h = inU(together(context, inU(ratio), x))
  const [kernel, other] = kernelsOf(context, g, x)
  if (!context.dependsOn(h, x) || other !== undefined || kernel === g) return problem.substituted(h, u, g)
  const inHelper = (form: Form): Form =>
    context.replace(form, x, (part) => (part === kernel ? context.auxiliary : undefined))
  const rest = inHelper(h)
  if (context.dependsOn(rest, x)) return undefined
  return problem.substituted(eliminate(context, rest, context.auxiliary, context.minus(inHelper(g), u)), u, g)
}

/** How many inner functions are tried. */
const MAX_INNER = 12

const eachInner = (problem: Subproblem, candidates: ReadonlyArray<Form>): Form | undefined => {
  const distinct = [...new Set(candidates)].filter((g) => g !== problem.x && problem.context.dependsOn(g, problem.x))
  const largestFirst = distinct.sort((a, b) => b.size - a.size).slice(0, MAX_INNER)
  return firstOf(largestFirst, (g) => tryStep(problem.context, 3 / 4, () => byInner(problem, g)))
}

/** `u` is an argument, a base, an exponent or a call whose derivative also occurs in the integrand. */
export const innerFunction: Integrator = (problem) => {
  const { f, parts, context, x } = problem
  const candidates = parts.flatMap((part) => {
    if (part.kind === "Power" && integerDegreeOf(part) !== undefined) return isBracket(part.base) ? [part.base] : []
    return part.kind === "Call" || part.kind === "Power" ? [part, ...partsOf(part)] : []
  })
  const nonLinear = candidates.filter((g) => g !== f && degreeIn(context, g, x) > 1)
  return eachInner(problem, nonLinear)
}

/** An argument or an exponent `(a x + b) / (c x + d)`. This always applies, so it comes late. */
export const innerFraction: Integrator = (problem) => {
  const { parts, context, x } = problem
  const candidates = parts.flatMap((part) =>
    part.kind === "Call" ? part.args : part.kind === "Power" ? part.exponent : []
  )
  const inner = [...new Set(candidates)].filter((g) => context.dependsOn(g, x))
  return inner.length === 1 && degreeIn(context, inner[0], x) === 1 ? eachInner(problem, inner) : undefined
}
