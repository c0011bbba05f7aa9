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
import type { Summand, Workbench } from "../context.ts"

const TABLE: ByName<(w: Workbench, u: Form) => Form> = {
  sin: (w, u) => w.times(-1, w.call("cos", u)),
  cos: (w, u) => w.call("sin", u),
  tan: (w, u) => w.times(-1, w.logOfSize(w.call("cos", u))),
  cot: (w, u) => w.logOfSize(w.call("sin", u)),
  sec: (w, u) => w.logOfSize(w.plus(w.call("sec", u), w.call("tan", u))),
  csc: (w, u) => w.logOfSize(w.call("tan", w.over(u, 2))),
  sinh: (w, u) => w.call("cosh", u),
  cosh: (w, u) => w.call("sinh", u),
  tanh: (w, u) => w.call("ln", w.call("cosh", u)),
  coth: (w, u) => w.logOfSize(w.call("sinh", u)),
  sech: (w, u) => w.call("atan", w.call("sinh", u)),
  csch: (w, u) => w.logOfSize(w.call("tanh", w.over(u, 2))),
  floor: (w, u) => w.times(w.call("floor", u), w.minus(u, w.over(w.plus(w.call("floor", u), 1), 2))),
  ceil: (w, u) => w.times(w.call("ceil", u), w.minus(u, w.over(w.minus(w.call("ceil", u), 1), 2)))
}

export const fromTable: Method = ({ f, w, x }) => {
  const entry = entryFor(TABLE, f)
  if (entry === undefined || f.kind !== "Call") return undefined
  const slope = linearSlope(w, f.args[0], x)
  return slope && w.over(entry(w, f.args[0]), slope)
}

/** The base and the exponent of a factor. */
export const asPower = (w: Workbench, factor: Form): readonly [base: Form, exponent: Form] => {
  if (factor.kind !== "Power") return [factor, w.forms.one]
  // The reciprocal of a power is kept whole.
  const { base, exponent } = factor
  return base.kind === "Power" && integerDegreeOf(factor) !== undefined
    ? [base.base, w.times(base.exponent, exponent)]
    : [base, exponent]
}

/** `∫ c g' g^n`. The exponent may be −1, but is taken not to be if it has a parameter. */
export const powerRule: Method = ({ factors, w, x }) =>
  firstOf(factors.keys(), (i) => {
    const [g, n] = asPower(w, factors[i])
    if (w.has(n, x) || (factors.length === 1 && linearSlope(w, g, x) === undefined)) return undefined
    if (g === x && factors.length > 1) return undefined
    const slope = derivative(w, g, x)
    const ratio = together(w, w.over(w.product(factors.toSpliced(i, 1)), slope), x)
    if (w.has(ratio, x)) return undefined
    const raised = w.expand(w.plus(n, 1))
    return w.times(ratio, raised === w.forms.zero ? logOfPolynomial(w, g, x) : w.over(w.power(g, raised), raised))
  })

/** Terms that have no integral of their own may have one together, as those of `e^x / x + e^x ln x` do. */
export const termByTerm: Method = (problem) => {
  const { f, w, x } = problem
  if (!isBracket(f)) return undefined
  const results: Array<Form> = []
  const left: Array<Summand> = []
  for (const summand of w.summands(f, x)) {
    const result = problem.integrate(summand.body)
    if (result === undefined) left.push(summand)
    else results.push(w.times(summand.coefficient, result))
  }
  const rest = results.length === 0 ? undefined : problem.integrate(w.total(left))
  return rest && w.sum([...results, rest])
}

export const multiplyOut: Method = (problem) => problem.rewritten(problem.w.expand(problem.f))

/** Multiplying out loses nothing if no sum is left below a bar or a root. */
export const multiplyOutAll: Method = (problem) =>
  problem.factors.every((factor) => isNaturalPower(factor) || !isBracket(baseOf(factor)))
    ? multiplyOut(problem)
    : undefined

export const overOneBar: Method = (problem) => problem.rewritten(together(problem.w, problem.f, problem.x))

/** The functions that no rule knows by name, since their bodies say it all. */
const BY_BODY: ReadonlyArray<string> = ["log", "log2", "log10", "hypot", "mod"]

export const byDefinition: Method = (problem) => {
  const { f, parts, w, x } = problem
  const isDefined = (part: Form): boolean => part.kind === "Call" && BY_BODY.includes(part.standardName ?? "")
  if (!parts.some(isDefined)) return undefined
  const unfolded = w.fold(f, x, (part, args) => {
    const body = part.kind === "Call" && isDefined(part) ? part.definition?.body : undefined
    return body && w.instantiate((names) => lift(body(names, { hasValue: giveUp })), args)
  })
  return problem.rewritten(unfolded)
}

/** Beside `ln x` or `sqrt x`, the variable is positive. */
export const positiveVariable: Method = (problem) => {
  const { f, w, x } = problem
  if (x.signs === Sign.POSITIVE || !nonNegativeIn(w, f, x).has(x)) return undefined
  const u = problem.fresh(true)
  return problem.substituted(w.substitute(f, x, u), u, x)
}
