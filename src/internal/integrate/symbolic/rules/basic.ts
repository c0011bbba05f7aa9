/** The antiderivatives that definitions state, linearity, and the power rule. */
import * as Result from "effect/Result"
import { tryCall } from "../../../core/abort.ts"
import { baseOf, type Form, integerDegreeOf, isBracket, isNaturalPower } from "../../../form/form.ts"
import type { Expr } from "../../../expr/model.ts"
import { lift } from "../../../expr/node.ts"
import { unfold } from "../../../functions/unfold.ts"
import * as Sign from "../../../number/interval/sign.ts"
import { nonNegativeIn } from "../domain.ts"
import { giveUp, type Summand, type IntegrationContext } from "../context.ts"
import { logOfPolynomial } from "../logarithms.ts"
import { firstOf, type Integrator } from "../problem.ts"
import { derivative, linearSlope } from "../derivative.ts"
import { together } from "../tower.ts"

/** A call whose definition states an antiderivative, where the first argument is linear and the others are constant. */
export const fromTable: Integrator = ({ f, context, x }) => {
  if (f.kind !== "Call" || f.args.slice(1).some((arg) => context.dependsOn(arg, x))) return undefined
  const antiderivative = f.definition?.antiderivative
  const slope = antiderivative && linearSlope(context, f.args[0], x)
  if (antiderivative === undefined || slope === undefined) return undefined
  // A user's `antiderivative` may throw, and may call functions that the later steps know only by their bodies.
  const formula = (args: ReadonlyArray<Expr>): Expr => {
    const stated = tryCall(() => lift(antiderivative(args)))
    return unfold(Result.getOrElse(stated, giveUp), context.forms.functions).expr
  }
  return context.quotient(context.instantiate(formula, f.args), slope)
}

/** The base and the exponent of a factor. */
export const asPower = (context: IntegrationContext, factor: Form): readonly [base: Form, exponent: Form] => {
  if (factor.kind !== "Power") return [factor, context.forms.one]
  // The form keeps the reciprocal of a power as a power of that power.
  const { base, exponent } = factor
  return base.kind === "Power" && integerDegreeOf(factor) !== undefined
    ? [base.base, context.times(base.exponent, exponent)]
    : [base, exponent]
}

/** `∫ c g' g^n`. The exponent may be −1, but is assumed not to be if it has a parameter. */
export const powerRule: Integrator = ({ factors, context, x }) => {
  const { expand, forms, plus, power, product, quotient, times } = context
  return firstOf(factors.keys(), (i) => {
    const [g, n] = asPower(context, factors[i])
    if (context.dependsOn(n, x) || (factors.length === 1 && linearSlope(context, g, x) === undefined)) return undefined
    if (g === x && factors.length > 1) return undefined
    const dg = derivative(context, g, x)
    const ratio = together(context, quotient(product(factors.toSpliced(i, 1)), dg), x)
    if (context.dependsOn(ratio, x)) return undefined
    const raised = expand(plus(n, 1))
    return times(ratio, raised === forms.zero ? logOfPolynomial(context, g, x) : quotient(power(g, raised), raised))
  })
}

/** Terms that have no integral of their own may have one together, as those of `e^x / x + e^x ln x` do. */
export const termByTerm: Integrator = (problem) => {
  const { f, context, x } = problem
  if (!isBracket(f)) return undefined
  const results: Array<Form> = []
  const left: Array<Summand> = []
  for (const summand of context.summands(f, x)) {
    const result = problem.integrate(summand.body)
    if (result === undefined) left.push(summand)
    else results.push(context.times(summand.coefficient, result))
  }
  const rest = results.length === 0 ? undefined : problem.integrate(context.total(left))
  return rest && context.sum([...results, rest])
}

export const multiplyOut: Integrator = (problem) => problem.rewritten(problem.context.expand(problem.f))

/** Multiplies out only if no sum is in a denominator or under a root, so that no structure is lost. */
export const multiplyOutAll: Integrator = (problem) =>
  problem.factors.every((factor) => isNaturalPower(factor) || !isBracket(baseOf(factor)))
    ? multiplyOut(problem)
    : undefined

export const asOneFraction: Integrator = (problem) => problem.rewritten(together(problem.context, problem.f, problem.x))

/** The functions that no rule knows by name, and that are replaced by their bodies. */
const BY_BODY: ReadonlyArray<string> = ["log", "log2", "log10", "hypot", "mod"]

export const byDefinition: Integrator = (problem) => {
  const { f, parts, context, x } = problem
  const isDefined = (part: Form): boolean => part.kind === "Call" && BY_BODY.includes(part.standardName ?? "")
  if (!parts.some(isDefined)) return undefined
  const unfolded = context.transform(f, x, (part, args) => {
    const body = part.kind === "Call" && isDefined(part) ? part.definition?.body : undefined
    return body && context.instantiate((names) => lift(body(names, { hasValue: giveUp })), args)
  })
  return problem.rewritten(unfolded)
}

/** If the integrand contains `ln x` or `sqrt x`, the variable can be taken as positive. */
export const positiveVariable: Integrator = (problem) => {
  const { f, context, x } = problem
  if (x.signs === Sign.POSITIVE || !nonNegativeIn(context, f, x).has(x)) return undefined
  const u = problem.fresh(true)
  return problem.substituted(context.substitute(f, [[x, u]]), u, x)
}
