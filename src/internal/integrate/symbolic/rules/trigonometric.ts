/** Functions of the sine and the cosine of one angle, by the substitutions of Bioche and of Weierstrass. */
import { tryStep } from "../attempts.ts"
import { type Form, isCallOf, monomialsOf } from "../../../form/form.ts"
import { CIRCULAR, type CommonAngle, commonAngle, FAMILIES, isOfFamily } from "../angles.ts"
import { signOf } from "../constants.ts"
import { eliminate } from "../eliminate.ts"
import { firstOf, type Method, type Problem } from "../problem.ts"
import { fromSineOrCosine, fromTangent } from "../restore.ts"
import { together } from "../tower.ts"
import { radicalsOf } from "./radicals.ts"

/** An integrand in a new variable, and the way back from its integral. */
interface Change {
  readonly u: Form
  readonly h: Form | undefined
  readonly back: (result: Form) => Form
}

/** The angle, if the variable occurs only in it. */
const soleAngle = ({ f, parts, w, x }: Problem): CommonAngle | undefined =>
  firstOf(FAMILIES, (family) => {
    const isCall = (part: Form): boolean => isOfFamily(part, family) && w.isPolynomial(part.args[0], x)
    return parts.some(isCall) && !w.partsWith(f, x, isCall).includes(x) ? commonAngle(w, f, x, family) : undefined
  })

const solve = (problem: Problem, { slope }: CommonAngle, { back, h, u }: Change): Form | undefined => {
  const { w, x } = problem
  const result = h === undefined || w.has(h, x) ? undefined : tryStep(w, 3 / 4, () => problem.integrate(h, u))
  return result && w.over(back(result), slope)
}

const bySineOrCosine = (problem: Problem, { angle, family, inTermsOf }: CommonAngle, isSine: boolean): Change => {
  const { w } = problem
  const [u, k] = [problem.fresh(!isSine && family !== CIRCULAR), w.helper]
  const [s, c] = isSine ? [u, k] : [k, u]
  const relation = w.plus(w.power(c, 2), w.times(family.sign, s, s), -1)
  const h = eliminate(w, w.over(inTermsOf([s, c]), w.times(isSine ? 1 : -family.sign, k)), k, relation)
  return { u, h, back: (result) => fromSineOrCosine(w, result, u, family, angle, isSine) }
}

/** With `isOdd`, the integrand changes sign with the cosine, and so does the result. */
const byTangent = (problem: Problem, { angle, family, inTermsOf }: CommonAngle, isOdd: boolean): Change => {
  const { w } = problem
  const [u, k] = [problem.fresh(false), w.helper]
  const secantSquared = w.plus(1, w.times(family.sign, u, u))
  const scaled = w.times(inTermsOf([w.times(u, k), k]), w.power(k, isOdd ? 1 : 2))
  // A root may have given up a square of the cosine.
  const withoutBars = w.replace(scaled, k, (part) =>
    isCallOf(part, "abs") && part.args[0] === k ? w.over(1, w.call("sqrt", secantSquared)) : undefined
  )
  const h = eliminate(w, withoutBars, k, w.minus(w.times(k, k, secantSquared), 1))
  const cosine = w.call(family.cos, angle)
  const sign = isOdd ? w.over(w.call("abs", cosine), cosine) : 1
  return {
    u,
    h: h && isOdd ? w.over(h, w.call("sqrt", secantSquared)) : h,
    back: (result) => w.times(sign, fromTangent(w, result, u, family, angle, false))
  }
}

/** `u` is the sine, the cosine or the tangent: of those that the symmetries allow, the one with the simplest integrand. */
export const bioche: Method = (problem) => {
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

/** Under a root, the tangent can serve where the symmetry is wrong by a sign, as in `cos x / sqrt(sin 2x)`. */
export const tangentUnderRoot: Method = (problem) => {
  const common = radicalsOf(problem).length > 0 ? soleAngle(problem) : undefined
  return common && solve(problem, common, byTangent(problem, common, true))
}

/** `u` is the tangent of half the angle. */
export const weierstrass: Method = (problem) => {
  const { w } = problem
  const common = soleAngle(problem)
  if (common === undefined) return undefined
  const { angle, family, inTermsOf } = common
  const [u, k] = [problem.fresh(false), w.helper]
  const square = w.times(family.sign, k, k)
  const [sine, cosine, slope] = [w.times(2, k), w.minus(1, square), 2].map((above) => w.over(above, w.plus(1, square)))
  // Eliminating brings each argument and radicand over one bar.
  const h = eliminate(w, w.times(inTermsOf([sine, cosine]), slope), k, w.minus(k, u))
  const half = w.expand(w.over(angle, 2))
  return solve(problem, common, { u, h, back: (result) => fromTangent(w, result, u, family, half, true) })
}

/** Under a root, `1 ± cos θ` and `1 ± sin θ` are twice the square of a function of half the angle. */
export const halfAngleSquare: Method = (problem) => {
  const { f, w, x } = problem
  const asSquare = (base: Form, call: Form, sign: number): Form | undefined => {
    const multiple = together(w, w.over(base, w.plus(1, w.times(sign, call))), x)
    if (call.kind !== "Call" || w.has(multiple, x) || signOf(w, multiple) !== 1) return undefined
    const half = w.expand(w.over(call.name === "cos" ? call.args[0] : w.minus(call.args[0], w.over(w.forms.pi, 2)), 2))
    return w.times(2, multiple, w.power(w.call(sign > 0 ? "cos" : "sin", half), 2))
  }
  const squares = new Map(
    radicalsOf(problem).map(({ base }) => {
      const call = monomialsOf(base).find((part) => isCallOf(part, "sin") || isCallOf(part, "cos"))
      return [base, call && firstOf([1, -1], (sign) => asSquare(base, call, sign))]
    })
  )
  return problem.rewritten(w.replace(f, x, (part) => squares.get(part)))
}
