/** The checks that a candidate antiderivative must pass before it is returned. */
import * as Result from "effect/Result"
import type { Budget } from "../../core/budget.ts"
import { tryStep, type IntegrationContext } from "./context.ts"
import type { Setting } from "../../algebra/transform.ts"
import { type Form, isCallOf, partsOf } from "../../form/form.ts"
import { prove } from "../../algebra/prove/prove.ts"
import { reachable } from "../../form/walk.ts"
import { simplifyIn, simplifying } from "../../algebra/simplify/simplify.ts"
import { toDouble } from "../../evaluate/doubles.ts"
import { Sampler } from "../../evaluate/sampler.ts"
import type { Expr } from "../../expr/model.ts"
import { isDigit, sub } from "../../expr/node.ts"
import { schedule, variablesOf } from "../../expr/traversal.ts"
import type { Table } from "../../functions/table.ts"
import { mayBePositive } from "../../number/interval/sign.ts"
import { differentiate } from "../../derivative/forward.ts"

/** What was asked. */
export interface IntegrationInput extends Setting {
  readonly integrand: Expr
  readonly name: string
  readonly functions: Table
}

const POINTS = 24
const POINTS_WITH_PARAMETERS = 64

/** What an evaluation costs apart from its nodes. */
const WORK_PER_POINT = 30

/**
 * Whether a candidate has a value at each of some sample points at which the integrand has one. The rules should ensure
 * that. This is a second safeguard, since a proof says nothing about points where one side has no value.
 */
export const coversDomain = (
  { functions, integrand, name, positive }: IntegrationInput,
  candidate: Expr,
  budget: Budget
): boolean => {
  const plan = schedule(integrand)
  const names = [...new Set([name, ...variablesOf(plan)])]
  const literals = plan.nodes.flatMap((node) => (node._tag === "Num" && node.value > 0 ? node.value : []))
  const scales = [1, 1, 3, 6, ...literals]
  const random = new Sampler({ positive: new Set(positive) })
  const draw = (): number => random.sign() * (0.05 + 1.5 * random.uniform()) * Math.min(8, random.oneOf(scales))
  const errorAt = (expr: Expr, point: ReadonlyMap<string, number>): string | undefined => {
    budget.spend(WORK_PER_POINT + schedule(expr).nodes.length / 2)
    const value = toDouble(expr, point, functions)
    return Result.isFailure(value) ? value.failure._tag : undefined
  }
  for (let i = names.length > 1 ? POINTS_WITH_PARAMETERS : POINTS; i > 0; i--) {
    const point = random.point(names, draw)
    const error = errorAt(candidate, point)
    if (error !== undefined && error !== "Overflow" && errorAt(integrand, point) === undefined) return false
  }
  return true
}

/**
 * Whether a candidate takes the logarithm of something that is never positive, as `(-2)^x / ln(-2)` does. Its integrand
 * has values only at isolated points, which no sample meets, and a proof for an empty domain is vacuous.
 */
export const hasNoValue = (candidate: Form, budget: Budget): boolean =>
  reachable([candidate], partsOf, budget).some((part) => isCallOf(part, "ln") && !mayBePositive(part.args[0].signs))

/** What `simplify` makes of an expression on a share of the work that is left. */
export const simplified = (context: IntegrationContext, expr: Expr): Expr => {
  const { forms } = context
  const algebra = { forms, finish: simplifying.finish(forms) }
  return tryStep(context, 1 / 3, () => Result.getOrUndefined(simplifyIn(algebra, expr))) ?? expr
}

/** Whether the prover shows, within the budget of the search, that a candidate's derivative is the integrand. */
export const isProved = (
  context: IntegrationContext,
  { functions, integrand, name, positive }: IntegrationInput,
  candidate: Expr
): boolean => {
  context.budget.spend(4 * schedule(candidate).nodes.length)
  const derivative = Result.getOrUndefined(differentiate(candidate, name, functions))
  if (derivative === undefined) return false
  const given = { functions, integer: new Set<string>(), positive: new Set(positive) }
  const proves = (a: Expr, b: Expr): boolean =>
    tryStep(context, 3 / 4, () => prove(a, b, given, context.budget)) === true
  return (
    proves(derivative, integrand) ||
    isDigit(simplified(context, sub(derivative, integrand)), 0) ||
    proves(simplified(context, derivative), simplified(context, integrand))
  )
}
