/** The table of integrals, linearity, and the power rule. */
import { baseOf, entryFor, type Form, integerDegreeOf, isBracket, isNaturalPower } from "../../../form/form.ts"
import type { ByName } from "../../../form/facts.ts"
import { lift } from "../../../expr/node.ts"
import * as Sign from "../../../number/interval/sign.ts"
import { nonNegativeIn } from "../domain.ts"
import { giveUp } from "../attempts.ts"
import { logOfPolynomial } from "../logarithms.ts"
import { firstOf, type Method } from "../problem.ts"
import { derivative, linearSlope } from "../derivative.ts"
import { together } from "../tower.ts"
import type { Summand, IntegrationContext } from "../context.ts"

const TABLE: ByName<(context: IntegrationContext, u: Form) => Form> = {
  sin: (context, u) => context.times(-1, context.call("cos", u)),
  cos: (context, u) => context.call("sin", u),
  tan: (context, u) => context.times(-1, context.logOfSize(context.call("cos", u))),
  cot: (context, u) => context.logOfSize(context.call("sin", u)),
  sec: (context, u) => context.logOfSize(context.plus(context.call("sec", u), context.call("tan", u))),
  csc: (context, u) => context.logOfSize(context.call("tan", context.quotient(u, 2))),
  sinh: (context, u) => context.call("cosh", u),
  cosh: (context, u) => context.call("sinh", u),
  tanh: (context, u) => context.call("ln", context.call("cosh", u)),
  coth: (context, u) => context.logOfSize(context.call("sinh", u)),
  sech: (context, u) => context.call("atan", context.call("sinh", u)),
  csch: (context, u) => context.logOfSize(context.call("tanh", context.quotient(u, 2))),
  floor: (context, u) =>
    context.times(
      context.call("floor", u),
      context.minus(u, context.quotient(context.plus(context.call("floor", u), 1), 2))
    ),
  ceil: (context, u) =>
    context.times(
      context.call("ceil", u),
      context.minus(u, context.quotient(context.minus(context.call("ceil", u), 1), 2))
    )
}

export const fromTable: Method = ({ f, context, x }) => {
  const entry = entryFor(TABLE, f)
  if (entry === undefined || f.kind !== "Call") return undefined
  const slope = linearSlope(context, f.args[0], x)
  return slope && context.quotient(entry(context, f.args[0]), slope)
}

/** The base and the exponent of a factor. */
export const asPower = (context: IntegrationContext, factor: Form): readonly [base: Form, exponent: Form] => {
  if (factor.kind !== "Power") return [factor, context.forms.one]
  // The reciprocal of a power is kept whole.
  const { base, exponent } = factor
  return base.kind === "Power" && integerDegreeOf(factor) !== undefined
    ? [base.base, context.times(base.exponent, exponent)]
    : [base, exponent]
}

/** `∫ c g' g^n`. The exponent may be −1, but is taken not to be if it has a parameter. */
export const powerRule: Method = ({ factors, context, x }) =>
  firstOf(factors.keys(), (i) => {
    const [g, n] = asPower(context, factors[i])
    if (context.dependsOn(n, x) || (factors.length === 1 && linearSlope(context, g, x) === undefined)) return undefined
    if (g === x && factors.length > 1) return undefined
    const slope = derivative(context, g, x)
    const ratio = together(context, context.quotient(context.product(factors.toSpliced(i, 1)), slope), x)
    if (context.dependsOn(ratio, x)) return undefined
    const raised = context.expand(context.plus(n, 1))
    return context.times(
      ratio,
      raised === context.forms.zero
        ? logOfPolynomial(context, g, x)
        : context.quotient(context.power(g, raised), raised)
    )
  })

/** Terms that have no integral of their own may have one together, as those of `e^x / x + e^x ln x` do. */
export const termByTerm: Method = (problem) => {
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

export const multiplyOut: Method = (problem) => problem.rewritten(problem.context.expand(problem.f))

/** Multiplying out loses nothing if no sum is left below a bar or a root. */
export const multiplyOutAll: Method = (problem) =>
  problem.factors.every((factor) => isNaturalPower(factor) || !isBracket(baseOf(factor)))
    ? multiplyOut(problem)
    : undefined

export const overOneBar: Method = (problem) => problem.rewritten(together(problem.context, problem.f, problem.x))

/** The functions that no rule knows by name, since their bodies say it all. */
const BY_BODY: ReadonlyArray<string> = ["log", "log2", "log10", "hypot", "mod"]

export const byDefinition: Method = (problem) => {
  const { f, parts, context, x } = problem
  const isDefined = (part: Form): boolean => part.kind === "Call" && BY_BODY.includes(part.standardName ?? "")
  if (!parts.some(isDefined)) return undefined
  const unfolded = context.transform(f, x, (part, args) => {
    const body = part.kind === "Call" && isDefined(part) ? part.definition?.body : undefined
    return body && context.instantiate((names) => lift(body(names, { hasValue: giveUp })), args)
  })
  return problem.rewritten(unfolded)
}

/** Beside `ln x` or `sqrt x`, the variable is positive. */
export const positiveVariable: Method = (problem) => {
  const { f, context, x } = problem
  if (x.signs === Sign.POSITIVE || !nonNegativeIn(context, f, x).has(x)) return undefined
  const u = problem.fresh(true)
  return problem.substituted(context.substitute(f, [[x, u]]), u, x)
}
