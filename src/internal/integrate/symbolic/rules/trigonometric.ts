/** Functions of the sine and the cosine of one angle, by the substitutions of Bioche and of Weierstrass. */
import { tryStep } from "../context.ts"
import { type Form, isCallOf, monomialsOf } from "../../../form/form.ts"
import { CIRCULAR, type CommonAngle, commonAngle, FAMILIES, isOfFamily } from "../angles.ts"
import { signOf } from "../constants.ts"
import { eliminate } from "../eliminate.ts"
import { firstOf, type Integrator, type Subproblem } from "../problem.ts"
import { fromSineOrCosine, fromTangent } from "../back-substitution.ts"
import { together } from "../tower.ts"
import { radicalsOf } from "./radicals.ts"

/** An integrand `h` in a new variable `u`, and the back substitution for its integral. */
interface ChangeOfVariable {
  readonly u: Form
  readonly h: Form | undefined
  readonly back: (result: Form) => Form
}

/** The angle, if the variable occurs only in it. */
const soleAngle = ({ f, parts, context, x }: Subproblem): CommonAngle | undefined =>
  firstOf(FAMILIES, (family) => {
    const isCall = (part: Form): boolean => isOfFamily(part, family) && context.isPolynomial(part.args[0], x)
    return parts.some(isCall) && !context.partsIn(f, x, isCall).includes(x)
      ? commonAngle(context, f, x, family)
      : undefined
  })

const solve = (problem: Subproblem, { slope }: CommonAngle, { back, h, u }: ChangeOfVariable): Form | undefined => {
  const { context, x } = problem
  const result =
    h === undefined || context.dependsOn(h, x) ? undefined : tryStep(context, 3 / 4, () => problem.integrate(h, u))
  return result && context.quotient(back(result), slope)
}

const bySineOrCosine = (
  problem: Subproblem,
  { angle, family, inTermsOf }: CommonAngle,
  isSine: boolean
): ChangeOfVariable => {
  const { context } = problem
  const [u, k] = [problem.fresh(!isSine && family !== CIRCULAR), context.auxiliary]
  const [s, c] = isSine ? [u, k] : [k, u]
  const relation = context.plus(context.power(c, 2), context.times(family.sign, s, s), -1)
  const integrand = context.quotient(inTermsOf([s, c]), context.times(isSine ? 1 : -family.sign, k))
  const h = eliminate(context, integrand, k, relation)
  return { u, h, back: (result) => fromSineOrCosine(context, result, u, family, angle, isSine) }
}

/** With `isOdd`, the integrand changes sign with the cosine, and so does the result. */
const byTangent = (
  problem: Subproblem,
  { angle, family, inTermsOf }: CommonAngle,
  isOdd: boolean
): ChangeOfVariable => {
  const { context } = problem
  const { call, minus, plus, power, quotient, times } = context
  const [u, k] = [problem.fresh(false), context.auxiliary]
  const secantSquared = plus(1, times(family.sign, u, u))
  const scaled = times(inTermsOf([times(u, k), k]), power(k, isOdd ? 1 : 2))
  // Taking a square of the cosine out of a root may have left its absolute value.
  const withoutAbs = context.replace(scaled, k, (part) =>
    isCallOf(part, "abs") && part.args[0] === k ? quotient(1, call("sqrt", secantSquared)) : undefined
  )
  const h = eliminate(context, withoutAbs, k, minus(times(k, k, secantSquared), 1))
  const cosine = call(family.cos, angle)
  const sign = isOdd ? quotient(call("abs", cosine), cosine) : 1
  return {
    u,
    h: h && isOdd ? quotient(h, call("sqrt", secantSquared)) : h,
    back: (result) => times(sign, fromTangent(context, result, u, family, angle, false))
  }
}

/** `u` is the sine, the cosine or the tangent: of those that the symmetries allow, the one with the simplest integrand. */
export const bioche: Integrator = (problem) => {
  const common = soleAngle(problem)
  if (common === undefined) return undefined
  const changes = [
    bySineOrCosine(problem, common, true),
    bySineOrCosine(problem, common, false),
    byTangent(problem, common, false)
  ]
  changes.sort((a, b) => (a.h?.size ?? 0) - (b.h?.size ?? 0))
  return firstOf(changes, (change) => solve(problem, common, change))
}

/** Under a root, the tangent also works if the symmetry is off by a sign, as in `cos x / sqrt(sin 2x)`. */
export const tangentUnderRoot: Integrator = (problem) => {
  const common = radicalsOf(problem).length > 0 ? soleAngle(problem) : undefined
  return common && solve(problem, common, byTangent(problem, common, true))
}

/** `u` is the tangent of half the angle. */
export const weierstrass: Integrator = (problem) => {
  const { context } = problem
  const common = soleAngle(problem)
  if (common === undefined) return undefined
  const { angle, family, inTermsOf } = common
  const [u, k] = [problem.fresh(false), context.auxiliary]
  const square = context.times(family.sign, k, k)
  const [sine, cosine, dAngle] = [context.times(2, k), context.minus(1, square), 2].map((numerator) =>
    context.quotient(numerator, context.plus(1, square))
  )
  // Eliminating also writes each argument and radicand as one fraction.
  const h = eliminate(context, context.times(inTermsOf([sine, cosine]), dAngle), k, context.minus(k, u))
  const half = context.expand(context.quotient(angle, 2))
  return solve(problem, common, { u, h, back: (result) => fromTangent(context, result, u, family, half, true) })
}

/** Under a root, `1 ± cos θ` and `1 ± sin θ` are twice the square of a function of half the angle. */
export const halfAngleSquare: Integrator = (problem) => {
  const { f, context, x } = problem
  const { expand, forms, minus, plus, power, quotient, times } = context
  const asSquare = (base: Form, call: Form, sign: number): Form | undefined => {
    const multiple = together(context, quotient(base, plus(1, times(sign, call))), x)
    if (call.kind !== "Call" || context.dependsOn(multiple, x) || signOf(context, multiple) !== 1) return undefined
    const angle = call.name === "cos" ? call.args[0] : minus(call.args[0], quotient(forms.pi, 2))
    const half = expand(quotient(angle, 2))
    return times(2, multiple, power(context.call(sign > 0 ? "cos" : "sin", half), 2))
  }
  const squares = new Map(
    radicalsOf(problem).map(({ base }) => {
      const call = monomialsOf(base).find((part) => isCallOf(part, "sin") || isCallOf(part, "cos"))
      return [base, call && firstOf([1, -1], (sign) => asSquare(base, call, sign))]
    })
  )
  return problem.rewritten(context.replace(f, x, (part) => squares.get(part)))
}
