/** Rationalising substitutions, and the steps that bring radicals into shape for them. */
import { type Form, isCallOf } from "../../../form/form.ts"
import { toSafeNumber } from "../../../number/integer/integer.ts"
import * as Q from "../../../number/rational/fraction.ts"
import { lcm } from "../../../number/integer/gcd.ts"
import { withoutRootBelow } from "../conjugates.ts"
import { plainSign } from "../constants.ts"
import { giveUp, tryStep } from "../attempts.ts"
import { eliminate } from "../eliminate.ts"
import { isPositive } from "../logarithms.ts"
import { firstOf, type Method, type Problem } from "../problem.ts"
import { derivative } from "../derivative.ts"
import { coefficientsOf, degreeIn, irreducibles, productOf, together } from "../tower.ts"
import type { Workbench } from "../context.ts"

/** All the roots of one base in an integrand, as whole powers of one. */
export interface Radical {
  readonly base: Form
  readonly order: number
  /** The root of that order. */
  readonly root: Form
  /** Whether it is an odd root that has the sign of its base, and no power, which is never negative. */
  readonly isSigned: boolean
}

/** Orders above this give polynomials of too high a degree. */
const HIGHEST_ORDER = 60n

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
export const radicalsOf = ({ parts, w }: Problem): Array<Radical> => {
  const roots = parts.flatMap((part) => asRoot(part) ?? [])
  w.budget.spend(roots.length ** 2 / 4)
  return Array.from(new Set(roots.map(({ base }) => base)), (base) => {
    const own = roots.filter((root) => root.base === base)
    const multiple = own.reduce((all, { degree }) => lcm(all, degree.denominator), 1n)
    const order = multiple > HIGHEST_ORDER ? giveUp() : Number(multiple)
    const isSigned = own.every((root) => root.isSigned)
    const root = !isSigned
      ? w.power(base, w.over(1, order))
      : order === 3
        ? w.call("cbrt", base)
        : w.call("root", base, order)
    return { base, order, root, isSigned }
  })
}

/** The integrand with something in the place of the root of a radical. */
export const withRoot = ({ f, w, x }: Problem, { base, order }: Radical, image: Form): Form =>
  w.replace(f, x, (part) => {
    const root = asRoot(part)
    return root?.base === base ? w.power(image, w.times(w.forms.number(root.degree), order)) : undefined
  })

/** `u = (root / divisor) ^ sign`, for a rational base and divisor, if the variable can then be eliminated. */
const byQuotient = (problem: Problem, radical: Radical, divisor: Form, sign: 1 | -1): Form | undefined => {
  const { w, x } = problem
  const u = problem.fresh(!radical.isSigned && plainSign(w, divisor) === 1)
  const power = together(w, w.power(w.over(radical.base, w.power(divisor, radical.order)), sign), x)
  if (!w.has(power, x)) return undefined
  const slope = w.over(w.times(u, derivative(w, power, x)), w.times(radical.order, power))
  const h = w.over(withRoot(problem, radical, w.times(w.power(u, sign), divisor)), slope)
  const relation = w.minus(power, w.power(u, radical.order))
  return problem.substituted(eliminate(w, h, x, relation), u, w.power(w.over(radical.root, divisor), sign))
}

/** `u` is a root of `(a x + b) / (c x + d)`. */
export const linearRoot: Method = (problem) => {
  const { w, x } = problem
  const linear = radicalsOf(problem).filter(({ base }) => degreeIn(w, base, x) === 1)
  return firstOf(linear.slice(0, 2), (radical) => byQuotient(problem, radical, w.forms.one, 1))
}

/** The same, where no other root of a rational function would be left. */
export const onlyLinearRoot: Method = (problem) =>
  radicalsOf(problem).filter(({ base }) => problem.w.isRational(base, problem.x)).length === 1
    ? linearRoot(problem)
    : undefined

/** `u` is the quotient of the roots of two linear functions. */
export const twoLinearRoots: Method = (problem) => {
  const { w, x } = problem
  const radicals = radicalsOf(problem)
  if (radicals.length !== 2 || radicals.some(({ base, isSigned }) => isSigned || degreeIn(w, base, x) !== 1))
    return undefined
  const [first, second] = radicals
  const order = Number(lcm(BigInt(first.order), BigInt(second.order)))
  const [u, ratio] = [problem.fresh(true), w.over(first.base, second.base)]
  const [above, below] = radicals.map(({ base }) => w.power(base, w.over(1, order)))
  const replaced = together(w, withRoot(problem, { ...first, order }, w.times(u, below)), x)
  if (!w.isRational(replaced, x)) return undefined
  const h = w.over(w.times(replaced, order, ratio), w.times(u, derivative(w, ratio, x)))
  return problem.substituted(eliminate(w, h, x, w.minus(ratio, w.power(u, order))), u, w.over(above, below))
}

/** The one radical of an integrand that is rational in it and in the variable. */
export const soleRadical = (problem: Problem): Radical | undefined => {
  const { w, x } = problem
  const [radical, other] = radicalsOf(problem)
  if (radical === undefined || other !== undefined || !w.isRational(radical.base, x)) return undefined
  return w.isRational(withRoot(problem, radical, w.helper), x) ? radical : undefined
}

/**
 * `u` is a root over a rational function. That covers Chebyshev's binomials, roots of `(x − a)^m (x − b)^n`, and
 * integrals that only look elliptic. With the root below the bar, `u` stays finite inside the domain.
 */
export const rootOverRational: Method = (problem) => {
  const { f, w, x } = problem
  const radical = soleRadical(problem)
  if (radical === undefined) return undefined
  const varying = (form: Form) => irreducibles(w, form, x).powers.filter(({ base }) => w.has(base, x))
  const powers = varying(radical.base)
  const whole = productOf(
    w,
    powers.map(({ base, exponent }) => ({ base, exponent: Math.floor(exponent / radical.order) }))
  )
  const poles = varying(f).filter(({ base, exponent }) => exponent < 0 && degreeIn(w, base, x) <= 2)
  const neighbours = [1, -1].flatMap((sign) => [w.plus(x, sign), w.plus(w.power(x, 2), sign)])
  const divisors = [w.forms.one, x, ...[...powers, ...poles].map(({ base }) => base), w.power(x, 2), ...neighbours]
  return firstOf(new Set(divisors), (divisor) =>
    tryStep(w, 1 / 2, () => byQuotient(problem, radical, w.times(whole, divisor), divisor === w.forms.one ? 1 : -1))
  )
}

/** A power of a rational function, with the factors outside that need no root, or are better under their own. */
const splitPower = (w: Workbench, x: Form, base: Form, degree: Q.Fraction, isAlone: boolean): Form | undefined => {
  const { number, powers } = irreducibles(w, base, x)
  const order = toSafeNumber(degree.denominator)
  if (order === undefined) return undefined
  const raised = (form: Form, times: number): Form => w.power(form, w.times(times, w.forms.number(degree)))
  const [inside, outside]: ReadonlyArray<Array<Form>> = [[number], []]
  for (const { base: factor, exponent } of powers) {
    const isSure = plainSign(w, factor) === 1 || (w.has(factor, x) && isPositive(w, coefficientsOf(w, factor, x)))
    const step = isSure || order % 2 === 0 ? order : 2 * order
    const taken = !w.has(factor, x) ? 0 : isSure && !isAlone ? exponent : step * Math.floor(exponent / step)
    outside.push(raised(isSure ? factor : w.call("abs", factor), taken))
    inside.push(w.power(factor, exponent - taken))
  }
  const taken = w.product(outside)
  return taken === w.forms.one ? undefined : w.times(taken, raised(w.product(inside), 1))
}

export const factorRadicands: Method = (problem) => {
  const { f, w, x } = problem
  const radicals = radicalsOf(problem)
  const split = w.replace(f, x, (part) => {
    const root = part.kind === "Power" ? asRoot(part) : undefined
    if (root === undefined || !(degreeIn(w, root.base, x) > 1 && w.isRational(root.base, x))) return undefined
    return splitPower(w, x, root.base, root.degree, radicals.length === 1)
  })
  return problem.rewritten(split)
}

/** Takes a square root out of a sum below the bar. */
export const conjugate: Method = (problem) => {
  const { f, w, x } = problem
  if (radicalsOf(problem).length === 0) return undefined
  const split = withoutRootBelow(w, f, x, 2)
  return split && problem.rewritten(split)
}
