/** Rationalising substitutions, and the steps that bring radicals into shape for them. */
import { type Form, isCallOf } from "../../../form/form.ts"
import { toSafeNumber } from "../../../number/integer/integer.ts"
import * as Q from "../../../number/rational/fraction.ts"
import { lcm } from "../../../number/integer/gcd.ts"
import { rationalizeRoot } from "../conjugates.ts"
import { evidentSign } from "../constants.ts"
import { giveUp, tryStep, type IntegrationContext } from "../context.ts"
import { eliminate } from "../eliminate.ts"
import { isPositive } from "../logarithms.ts"
import { firstOf, type Integrator, type Subproblem } from "../problem.ts"
import { derivative } from "../derivative.ts"
import { degreeIn, irreducibles, productOf, together } from "../tower.ts"
import { coefficientsOf } from "../../../form/rational-functions.ts"

/** All the roots of one base in an integrand, as integer powers of one root. */
export interface Radical {
  readonly base: Form
  readonly order: number
  /** The root of that order. */
  readonly root: Form
  /** Whether it is an odd root, which has the sign of its base, as opposed to a power, which is never negative. */
  readonly isSigned: boolean
}

/** Orders above this give polynomials of too high a degree. */
const MAX_ORDER = 60n

const asRoot = (form: Form): { base: Form; degree: Q.Fraction; isSigned: boolean } | undefined => {
  if (isCallOf(form, "cbrt")) return { base: form.args[0], degree: Q.make(1n, 3n), isSigned: true }
  const order = isCallOf(form, "root") ? form.args[1].value : undefined
  if (form.kind === "Call" && order !== undefined && Q.isInteger(order) && !Q.isZero(order))
    return { base: form.args[0], degree: Q.reciprocal(order), isSigned: Q.isOdd(order) }
  const degree = form.kind === "Power" ? form.exponent.value : undefined
  return form.kind === "Power" && degree && !Q.isInteger(degree)
    ? { base: form.base, degree, isSigned: false }
    : undefined
}

/** The radicals of an integrand, the innermost first. It can abort with `Undecided`. */
export const radicalsOf = ({ parts, context }: Subproblem): Array<Radical> => {
  const roots = parts.flatMap((part) => asRoot(part) ?? [])
  context.budget.spend(roots.length ** 2 / 4)
  return Array.from(new Set(roots.map(({ base }) => base)), (base) => {
    const own = roots.filter((root) => root.base === base)
    const multiple = own.reduce((all, { degree }) => lcm(all, degree.denominator), 1n)
    const order = multiple > MAX_ORDER ? giveUp() : Number(multiple)
    const isSigned = own.every((root) => root.isSigned)
    const root = !isSigned
      ? context.power(base, context.quotient(1, order))
      : order === 3
        ? context.call("cbrt", base)
        : context.call("root", base, order)
    return { base, order, root, isSigned }
  })
}

/** The integrand with the root of a radical replaced by `image`. */
export const withRoot = ({ f, context, x }: Subproblem, { base, order }: Radical, image: Form): Form =>
  context.replace(f, x, (part) => {
    const root = asRoot(part)
    return root?.base === base
      ? context.power(image, context.times(context.forms.number(root.degree), order))
      : undefined
  })

/** `u = (root / divisor) ^ sign`, for a rational base and divisor, if the variable can then be eliminated. */
const byQuotient = (problem: Subproblem, radical: Radical, divisor: Form, sign: 1 | -1): Form | undefined => {
  const { context, x } = problem
  const { minus, quotient, times } = context
  const u = problem.fresh(!radical.isSigned && evidentSign(context, divisor) === 1)
  const power = together(context, context.power(quotient(radical.base, context.power(divisor, radical.order)), sign), x)
  if (!context.dependsOn(power, x)) return undefined
  const du = quotient(times(u, derivative(context, power, x)), times(radical.order, power))
  const h = quotient(withRoot(problem, radical, times(context.power(u, sign), divisor)), du)
  const relation = minus(power, context.power(u, radical.order))
  return problem.substituted(
    eliminate(context, h, x, relation),
    u,
    context.power(quotient(radical.root, divisor), sign)
  )
}

/** `u` is a root of `(a x + b) / (c x + d)`. */
export const linearRoot: Integrator = (problem) => {
  const { context, x } = problem
  const linear = radicalsOf(problem).filter(({ base }) => degreeIn(context, base, x) === 1)
  return firstOf(linear.slice(0, 2), (radical) => byQuotient(problem, radical, context.forms.one, 1))
}

/** The same, where no other root of a rational function would be left. */
export const onlyLinearRoot: Integrator = (problem) =>
  radicalsOf(problem).filter(({ base }) => problem.context.isRational(base, problem.x)).length === 1
    ? linearRoot(problem)
    : undefined

/** `u` is the quotient of the roots of two linear functions. */
export const twoLinearRoots: Integrator = (problem) => {
  const { context, x } = problem
  const { minus, power, quotient, times } = context
  const radicals = radicalsOf(problem)
  if (radicals.length !== 2 || radicals.some(({ base, isSigned }) => isSigned || degreeIn(context, base, x) !== 1))
    return undefined
  const [first, second] = radicals
  const order = Number(lcm(BigInt(first.order), BigInt(second.order)))
  const [u, ratio] = [problem.fresh(true), quotient(first.base, second.base)]
  const [numerator, denominator] = radicals.map(({ base }) => power(base, quotient(1, order)))
  const replaced = together(context, withRoot(problem, { ...first, order }, times(u, denominator)), x)
  if (!context.isRational(replaced, x)) return undefined
  const h = quotient(times(replaced, order, ratio), times(u, derivative(context, ratio, x)))
  return problem.substituted(
    eliminate(context, h, x, minus(ratio, power(u, order))),
    u,
    quotient(numerator, denominator)
  )
}

/** The one radical of an integrand that is rational in it and in the variable. */
export const soleRadical = (problem: Subproblem): Radical | undefined => {
  const { context, x } = problem
  const [radical, other] = radicalsOf(problem)
  if (radical === undefined || other !== undefined || !context.isRational(radical.base, x)) return undefined
  return context.isRational(withRoot(problem, radical, context.auxiliary), x) ? radical : undefined
}

/**
 * `u` is a root divided by a rational function. That covers Chebyshev's binomials, roots of `(x − a)^m (x − b)^n`, and
 * pseudo-elliptic integrals. With the root in the denominator, `u` stays finite inside the domain.
 */
export const rootOverRational: Integrator = (problem) => {
  const { f, context, x } = problem
  const { forms, plus, power, times } = context
  const radical = soleRadical(problem)
  if (radical === undefined) return undefined
  const varying = (form: Form) => irreducibles(context, form, x).powers.filter(({ base }) => context.dependsOn(base, x))
  const powers = varying(radical.base)
  const extracted = powers.map(({ base, exponent }) => ({ base, exponent: Math.floor(exponent / radical.order) }))
  const outside = productOf(context, extracted)
  const poles = varying(f).filter(({ base, exponent }) => exponent < 0 && degreeIn(context, base, x) <= 2)
  const neighbours = [1, -1].flatMap((sign) => [plus(x, sign), plus(power(x, 2), sign)])
  const bases = [...powers, ...poles].map(({ base }) => base)
  const divisors = [forms.one, x, ...bases, power(x, 2), ...neighbours]
  return firstOf(new Set(divisors), (divisor) =>
    tryStep(context, 1 / 2, () => byQuotient(problem, radical, times(outside, divisor), divisor === forms.one ? 1 : -1))
  )
}

/** Splits off those factors of a power of a rational function that need no root, or are better under their own. */
const splitPower = (
  context: IntegrationContext,
  x: Form,
  base: Form,
  degree: Q.Fraction,
  isAlone: boolean
): Form | undefined => {
  const { call, forms, power, product } = context
  const { number, powers } = irreducibles(context, base, x)
  const order = toSafeNumber(degree.denominator)
  if (order === undefined) return undefined
  const raised = (form: Form, times: number): Form => power(form, context.times(times, forms.number(degree)))
  const [inside, outside]: ReadonlyArray<Array<Form>> = [[number], []]
  for (const { base: factor, exponent } of powers) {
    const isPositiveFactor =
      evidentSign(context, factor) === 1 ||
      (context.dependsOn(factor, x) && isPositive(context, coefficientsOf(context, factor, x)))
    const step = isPositiveFactor || order % 2 === 0 ? order : 2 * order
    const taken = !context.dependsOn(factor, x)
      ? 0
      : isPositiveFactor && !isAlone
        ? exponent
        : step * Math.floor(exponent / step)
    outside.push(raised(isPositiveFactor ? factor : call("abs", factor), taken))
    inside.push(power(factor, exponent - taken))
  }
  const taken = product(outside)
  return taken === forms.one ? undefined : context.times(taken, raised(product(inside), 1))
}

export const factorRadicands: Integrator = (problem) => {
  const { f, context, x } = problem
  const radicals = radicalsOf(problem)
  const split = context.replace(f, x, (part) => {
    const root = part.kind === "Power" ? asRoot(part) : undefined
    if (root === undefined || !(degreeIn(context, root.base, x) > 1 && context.isRational(root.base, x)))
      return undefined
    return splitPower(context, x, root.base, root.degree, radicals.length === 1)
  })
  return problem.rewritten(split)
}

/** Removes a square root from a sum in the denominator. */
export const conjugate: Integrator = (problem) => {
  const { f, context, x } = problem
  if (radicalsOf(problem).length === 0) return undefined
  const split = rationalizeRoot(context, f, x, 2)
  return split && problem.rewritten(split)
}
