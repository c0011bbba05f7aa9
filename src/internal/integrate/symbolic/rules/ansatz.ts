/**
 * The parallel Risch method, also called Risch–Norman. The integral is sought as a polynomial in the kernels over a
 * known denominator, plus logarithms, with unknown coefficients. Its derivative gives linear equations for them.
 */
import { type Form, isCallOf } from "../../../form/form.ts"
import * as Q from "../../../number/rational/fraction.ts"
import * as F from "../../../polynomial/field.ts"
import * as P from "../../../polynomial/polynomial.ts"
import { pseudoRemainder } from "../../../polynomial/resultant.ts"
import { byExponentials, replaceSinCos, CIRCULAR, commonAngle, sinCosOf } from "../angles.ts"
import { giveUp, type IntegrationContext } from "../context.ts"
import { solveLinear } from "../linear.ts"
import type { Integrator } from "../problem.ts"
import { derivative } from "../derivative.ts"
import { Tower } from "../tower.ts"

const MAX_KERNELS = 7
const MAX_UNKNOWNS = 300

/** A tower that is closed under differentiation. */
interface DifferentialField {
  readonly context: IntegrationContext
  readonly tower: Tower
  /** The derivative of each kernel that contains the variable, by index. */
  readonly derivatives: ReadonlyMap<number, F.Quotient>
  /** For a cosine or a root, a polynomial that is 0. The outermost come first. */
  readonly relations: ReadonlyMap<number, P.Polynomial>
}

/** Extends a tower by the kernels that its derivatives need. It can abort with `Undecided`. */
const differentialClosure = (context: IntegrationContext, tower: Tower, x: Form): DifferentialField => {
  const { call, minus, power } = context
  const { field, kernels } = tower
  const derivatives = new Map<number, F.Quotient>()
  const relations: Array<readonly [number, P.Polynomial]> = []
  // The list grows as derivatives bring further kernels.
  for (const [index, kernel] of kernels.entries()) {
    if (!context.dependsOn(kernel, x)) continue
    if (derivatives.set(index, tower.quotientOf(derivative(context, kernel, x))).size > MAX_KERNELS) giveUp()
    const root = tower.roots.find((each) => each.index === index)
    const value = isCallOf(kernel, "cos") ? minus(1, power(call("sin", kernel.args[0]), 2)) : root?.base
    const relation = value && field.sum([field.variable(index, root?.order ?? 2), F.negate(tower.quotientOf(value))])
    if (relation !== undefined) relations.push([index, field.numerator(relation)])
  }
  return {
    context,
    tower,
    derivatives,
    relations: new Map(relations.sort(([a], [b]) => kernels[b].id - kernels[a].id))
  }
}

const derivativeOf = ({ derivatives, tower: { field } }: DifferentialField, p: P.Polynomial): F.Quotient =>
  field.sum(
    Array.from(derivatives, ([index, ofKernel]) =>
      field.product([field.fromPolynomial(P.derivative(p, index)), ofKernel])
    )
  )

const isExponential = (kernel: Form): boolean => kernel.kind === "Power" && kernel.exponent.value === undefined

const isSinusoid = (kernel: Form): boolean => isCallOf(kernel, "sin") || isCallOf(kernel, "cos")

/**
 * The monomials that the numerator may have, by the degrees of the integrand and of the denominator.
 * It can abort with `Undecided`.
 */
const monomialsFor = (
  { relations, derivatives, tower }: DifferentialField,
  f: F.Quotient,
  denominator: F.Quotient
): Array<P.Monomial> => {
  const degreeOf = ({ factors }: F.Quotient, indexes: ReadonlyArray<number>): number => {
    const ofTerm = ({ monomial }: P.Term): number =>
      indexes.reduce((sum, index) => sum + P.exponentOf(monomial, index), 0)
    return [...factors].reduce(
      (sum, [{ polynomial }, times]) =>
        sum + times * polynomial.reduce((highest, term) => Math.max(highest, ofTerm(term)), 0),
      0
    )
  }
  const indexes = [...derivatives.keys()].sort((a, b) => a - b)
  const sinusoids = indexes.filter((index) => isSinusoid(tower.kernels[index]))
  let monomials: Array<P.Monomial> = [[]]
  for (const index of indexes) {
    const [kernel, relation] = [tower.kernels[index], relations.get(index)]
    const own = isSinusoid(kernel) ? sinusoids : [index]
    const spare = isExponential(kernel) ? 0 : 1
    const highest = relation
      ? P.degreeIn(relation, index) - 1
      : Math.max(0, degreeOf(f, own)) + degreeOf(denominator, own) + spare
    if (monomials.length * (highest + 1) > MAX_UNKNOWNS) giveUp()
    monomials = monomials.flatMap((monomial) =>
      Array.from({ length: highest + 1 }, (_, i) => (i === 0 ? monomial : [...monomial, index, i]))
    )
  }
  return monomials
}

/** With `isWide`, the denominator is the integrand's. Otherwise each factor but an exponential has one power less. */
const attempt = (closure: DifferentialField, f: F.Quotient, isWide: boolean): Form | undefined => {
  const { relations, derivatives, tower, context } = closure
  const { field, kernels } = tower
  const { budget } = field
  const varies = ({ polynomial }: F.Factor): boolean =>
    [...P.degrees(polynomial).keys()].some((index) => derivatives.has(index))
  const divisors = [...f.factors].filter(([factor, exponent]) => exponent < 0 && varies(factor))
  const poles = [...tower.factored({ coefficient: Q.ONE, factors: new Map(divisors) }).factors]
  const isSpecial = (factor: F.Factor): boolean => isExponential(kernels[F.variableOf(factor) ?? 0])
  const powers = poles.map(
    ([factor, exponent]) => [factor, isWide || isSpecial(factor) ? -exponent : -exponent - 1] as const
  )
  const denominator = { coefficient: Q.ONE, factors: new Map(powers.filter(([, exponent]) => exponent > 0)) }
  const logs = poles.filter(([factor]) => !isSpecial(factor)).map(([{ polynomial }]) => polynomial)
  const monomials = monomialsFor(closure, f, denominator)

  // The unknowns are further variables, after the kernels.
  const first = kernels.length
  const numerator = P.collect(
    monomials.map((monomial, i) => ({ coefficient: 1n, monomial: [...monomial, first + i, 1] })),
    budget
  )
  const reciprocal = field.power(denominator, -1)
  const logDerivative = (p: P.Polynomial): F.Quotient =>
    field.product([derivativeOf(closure, p), field.power(field.fromPolynomial(p), -1)])
  const ofDenominator = field.sum(
    Array.from(denominator.factors, ([{ polynomial }, times]) =>
      F.scale(logDerivative(polynomial), Q.int(BigInt(-times)))
    )
  )
  const difference = field.sum([
    field.product([derivativeOf(closure, numerator), reciprocal]),
    field.product([field.fromPolynomial(numerator), ofDenominator, reciprocal]),
    ...logs.map((p, i) => field.product([field.variable(first + monomials.length + i), logDerivative(p)])),
    F.negate(f)
  ])
  let identity = field.numerator(difference)
  for (const [index, relation] of relations) identity = pseudoRemainder(identity, relation, index, budget)

  const values = solveLinear(field, identity, (index) => derivatives.has(index), first)
  if (values === undefined) return undefined
  const valueOf = (i: number): F.Quotient => values.get(first + i) ?? F.ZERO
  const solved = field.sum(
    monomials.map((monomial, i) => field.product([valueOf(i), field.fromPolynomial([{ coefficient: 1n, monomial }])]))
  )
  return context.sum([
    tower.formOfQuotient(field.lowestTerms(field.product([solved, reciprocal]))),
    ...logs.map((p, i) =>
      context.times(tower.formOfQuotient(valueOf(monomials.length + i)), context.logOfAbs(tower.formOf(p)))
    )
  ])
}

export const ansatz: Integrator = ({ f, context, x }) => {
  if (context.isRational(f, x)) return undefined
  const plain = byExponentials(context, f, x)
  const common = commonAngle(context, plain, x, CIRCULAR)
  const inOneAngle = common?.inTermsOf(sinCosOf(context, CIRCULAR, common.angle)) ?? plain
  const integrand = replaceSinCos(context, inOneAngle, x, CIRCULAR, (_, angle) => sinCosOf(context, CIRCULAR, angle))
  const tower = new Tower(context, x, [integrand])
  const quotient = tower.quotientOf(integrand)
  const closure = differentialClosure(context, tower, x)
  return (
    attempt(closure, quotient, false) ?? (closure.relations.size > 0 ? attempt(closure, quotient, true) : undefined)
  )
}
