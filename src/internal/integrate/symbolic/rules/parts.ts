/** Integration by parts. */
import { baseOf, type Form, isNaturalPower } from "../../../form/form.ts"
import { isOfFamily, FAMILIES } from "../angles.ts"
import { firstOf, type Method, type Problem } from "../problem.ts"
import { derivative } from "../derivative.ts"
import { together } from "../tower.ts"

/** `∫ u dv = u v − ∫ v du`, where `u` is a factor of the integrand. */
const differentiating = (problem: Problem, u: Form): Form | undefined => {
  const { f, w, x } = problem
  const v = problem.integrate(w.over(f, u))
  if (v === undefined) return undefined
  const slope = derivative(w, u, x)
  const du = w.smallest(slope, together(w, slope, x))
  // A multiple of the integrand may come back, and is then taken to the other side.
  const terms = w.summands(v, x).map(({ body, coefficient }) => w.times(coefficient, body, du))
  const again = terms.map((term) => w.over(term, f)).filter((ratio) => !w.has(ratio, x))
  const others = w.sum(terms.filter((term) => w.has(w.over(term, f), x)))
  const rest = problem.integrate(again.length === 0 ? w.times(v, du) : others)
  return rest && w.over(w.minus(w.times(u, v), rest), w.plus(1, ...again))
}

/** The factors that differentiating makes simpler: powers of logarithms, inverse functions and the like. */
const transcendentalFactors = ({ factors }: Problem): Array<Form> =>
  factors.filter((factor) => {
    const base = baseOf(factor)
    const isAlgebraic = base.kind !== "Call" || ["abs", "cbrt", "root"].includes(base.name)
    return isNaturalPower(factor) && !isAlgebraic && !FAMILIES.some((family) => isOfFamily(base, family))
  })

export const partsOnCall: Method = (problem) =>
  firstOf(transcendentalFactors(problem), (u) => (u.kind === "Call" ? differentiating(problem, u) : undefined))

export const partsOnPowerOfCall: Method = (problem) =>
  firstOf(transcendentalFactors(problem), (u) => (u.kind === "Call" ? undefined : differentiating(problem, u)))

export const partsOnPolynomial: Method = (problem) => {
  const { factors, parts, w, x } = problem
  const u = w.product(factors.filter((factor) => w.isPolynomial(factor, x)))
  const isTranscendental = (part: Form): boolean =>
    part.kind === "Call" || (part.kind === "Power" && w.has(part.exponent, x))
  if (!w.has(u, x) || !parts.some(isTranscendental) || transcendentalFactors(problem).length > 0) return undefined
  return differentiating(problem, u)
}
