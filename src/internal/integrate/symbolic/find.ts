/**
 * The search for an antiderivative. A depth-first search (`search.ts`) tries a table of rules (`rules/rules.ts`). No
 * rule is trusted: a result is shortened, written as an expression, differentiated and proved (`check.ts`).
 */
import * as Result from "effect/Result"
import type { Budget } from "../../core/budget.ts"
import { tryStep } from "./context.ts"
import type { Form } from "../../form/form.ts"
import { unexpanded } from "../../algebra/rational/sides.ts"
import { type AlgebraOptions, Pass, type Setting } from "../../algebra/transform.ts"
import { Unsolved } from "../../algebra/unsolved.ts"
import type { UnknownFunction, WrongArity } from "../../evaluate/errors.ts"
import { expectNames } from "../../core/arguments.ts"
import { equals } from "../../expr/equality.ts"
import { sizeOf } from "../../expr/header.ts"
import { defaultLimits, type LimitExceeded } from "../../core/limits.ts"
import type { Expr } from "../../expr/model.ts"
import { clip } from "../../core/names.ts"
import { brief } from "../../expr/printer.ts"
import { functionsOf } from "../../functions/standard.ts"
import { withOmitted, type FunctionOptions } from "../../functions/table.ts"
import { unfold } from "../../functions/unfold.ts"
import { differentiate } from "../../derivative/forward.ts"
import { RULES } from "./rules/rules.ts"
import { coversDomain, hasNoValue, isProved, type IntegrationInput, simplified } from "./check.ts"
import { shorten } from "./shorten.ts"
import { firstOf } from "./problem.ts"
import { RuleSearch } from "./search.ts"
import { IntegrationContext } from "./context.ts"
import { asSumOfTerms, withSecants } from "./textbook.ts"

/** What may be assumed of the variable and the parameters, the limits, and the functions. */
export interface AntiderivativeOptions extends AlgebraOptions, FunctionOptions {}

/** Every way in which the search for an antiderivative can fail. */
export type AntiderivativeError = Unsolved | UnknownFunction | WrongArity | LimitExceeded

/** The work that a search may always use, if the budget has that much left. */
const BASE_WORK = 45_000

/** The share of the allowance that it may use in addition. A search that has found nothing by then seldom succeeds. */
const SHARE = 1 / 32

/** How many results of different rules are checked. */
const MAX_CANDIDATES = 3

/** The first antiderivative that passes the checks. */
const find = (context: IntegrationContext, input: IntegrationInput): Expr | undefined => {
  const { forms } = context
  const { form, divisionPath } = new Pass({ forms, finish: unexpanded.finish(forms) }, input.integrand)
  if (divisionPath !== undefined) return undefined
  const x = context.variable(input.name)

  const search = new RuleSearch(context, RULES)
  const checked = (variant: Expr): Expr | undefined =>
    tryStep(context, 3 / 4, () =>
      coversDomain(input, variant, context.budget) && isProved(context, input, variant) ? variant : undefined
    )

  /** The shortest way to write a result may be harder to prove, so the longer ones stay in reserve. */
  const accepted = (result: Form): Expr | undefined => {
    const shortened = context.write(tryStep(context, 1 / 3, () => shorten(context, result, x, form)) ?? result)
    const shortest = simplified(context, shortened)
    const variants = new Set([
      sizeOf(shortest) < sizeOf(shortened) ? shortest : shortened,
      shortened,
      context.write(result)
    ])
    return firstOf(variants, checked)
  }

  const integrateTerm = (term: Form): Form | undefined => {
    const result = firstOf(search.attempts(term, x), (attempt) => tryStep(context, 3 / 4, attempt))
    return result && context.lower(simplified(context, context.write(shorten(context, result, x, term))))
  }

  /** It runs last and on a share of the work that is left, so it cannot cost a result. */
  const asInTextbook = (result: Expr): Expr | undefined => {
    const shortest = context.lower(result)
    const sum = tryStep(context, 1 / 2, () => asSumOfTerms(context, form, x, shortest, integrateTerm))
    const preferred = withSecants(context, sum ?? shortest, x)
    return preferred === shortest ? undefined : checked(context.write(preferred))
  }

  const tried = new Set<Form>()
  const found = firstOf(search.attempts(form, x), (attempt) => {
    const result = tried.size < MAX_CANDIDATES ? tryStep(context, 3 / 4, attempt) : undefined
    if (result === undefined || tried.has(result)) return undefined
    tried.add(result)
    return hasNoValue(result, context.budget) ? undefined : accepted(result)
  })
  return found && (tryStep(context, 1 / 2, () => asInTextbook(found)) ?? found)
}

/** An antiderivative that may be discontinuous where the integrand is not. */
export const searchAntiderivative = (
  self: Expr,
  name: string,
  options: Setting | undefined,
  budget: Budget
): Result.Result<Expr, AntiderivativeError> => {
  expectNames(options?.positive ?? [], "the names in positive")
  const language = functionsOf(options)
  const derivative = differentiate(self, name, language)
  if (Result.isFailure(derivative) && derivative.failure._tag !== "NotDifferentiable")
    return Result.fail(derivative.failure)
  const input = { ...options, integrand: unfold(self, language).expr, name, functions: withOmitted(language) }
  const units = Math.min(budget.remaining, BASE_WORK + SHARE * budget.allowance)
  const context = new IntegrationContext(input.integrand, budget, input.functions, input.positive ?? [])
  // If the bodies of users' functions give no result, the antiderivatives that their definitions state may.
  const withCalls = unfold(self, language, ({ antiderivative }) => antiderivative !== undefined).expr
  const integrands = equals(withCalls, input.integrand) ? [input.integrand] : [input.integrand, withCalls]
  const result = firstOf(integrands, (integrand) =>
    budget.attempt(units / integrands.length, () => tryStep(context, 1, () => find(context, { ...input, integrand })))
  )
  if (result !== undefined) return Result.succeed(result)
  const { exceeded } = context
  // The default work is ample: a search that uses it up is nearly always after something that does not exist.
  const isAmple = exceeded?.limit === "work" && exceeded.maximum >= defaultLimits.work
  if (exceeded !== undefined && !isAmple) return Result.fail(exceeded)
  const message = `No antiderivative of ${brief(self)} by ${clip(name)} was found and proved`
  const advice = isAmple ? " (the option limits.work allows a longer search)" : ""
  return Result.fail(new Unsolved({ expr: self, message: message + advice, reason: "NoMethod" }))
}
