/** Integration by parts. */
import { baseOf, type Form, isNaturalPower } from "../../../form/form.ts"
import { isOfFamily, FAMILIES } from "../angles.ts"
import { firstOf, type Integrator, type Subproblem } from "../problem.ts"
import { derivative } from "../derivative.ts"
import { together } from "../tower.ts"

/** `∫ u dv = u v − ∫ v du`, where `u` is a factor of the integrand. */
const differentiating = (problem: Subproblem, u: Form): Form | undefined => {
  const { f, context, x } = problem
  const { minus, plus, quotient, sum, times } = context
  const v = problem.integrate(quotient(f, u))
  if (v === undefined) return undefined
  const rawDu = derivative(context, u, x)
  const du = context.smallest(rawDu, together(context, rawDu, x))
  // A multiple of the integrand may reappear, and is then moved to the other side of the equation.
  const terms = context.summands(v, x).map(({ body, coefficient }) => times(coefficient, body, du))
  const selfMultiples = terms.map((term) => quotient(term, f)).filter((ratio) => !context.dependsOn(ratio, x))
  const others = sum(terms.filter((term) => context.dependsOn(quotient(term, f), x)))
  const rest = problem.integrate(selfMultiples.length === 0 ? times(v, du) : others)
  return rest && quotient(minus(times(u, v), rest), plus(1, ...selfMultiples))
}

/** The factors that differentiating makes simpler: powers of logarithms, inverse functions and the like. */
const transcendentalFactors = ({ factors }: Subproblem): Array<Form> =>
  factors.filter((factor) => {
    const base = baseOf(factor)
    const isAlgebraic = base.kind !== "Call" || ["abs", "cbrt", "root"].includes(base.name)
    return isNaturalPower(factor) && !isAlgebraic && !FAMILIES.some((family) => isOfFamily(base, family))
  })

export const partsOnCall: Integrator = (problem) =>
  firstOf(transcendentalFactors(problem), (u) => (u.kind === "Call" ? differentiating(problem, u) : undefined))

export const partsOnPowerOfCall: Integrator = (problem) =>
  firstOf(transcendentalFactors(problem), (u) => (u.kind === "Call" ? undefined : differentiating(problem, u)))

export const partsOnPolynomial: Integrator = (problem) => {
  const { factors, parts, context, x } = problem
  const u = context.product(factors.filter((factor) => context.isPolynomial(factor, x)))
  const isTranscendental = (part: Form): boolean =>
    part.kind === "Call" || (part.kind === "Power" && context.dependsOn(part.exponent, x))
  if (!context.dependsOn(u, x) || !parts.some(isTranscendental) || transcendentalFactors(problem).length > 0)
    return undefined
  return differentiating(problem, u)
}
