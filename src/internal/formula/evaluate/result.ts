/** The value of a whole formula for a record, in the type that its language returns. */
import type { BigDecimal } from "effect/BigDecimal"
import * as DateTime from "effect/DateTime"
import * as Result from "effect/Result"
import type { Budget } from "../../core/budget.ts"
import { withDefaults } from "../../core/limits.ts"
import { clip } from "../../core/names.ts"
import { DomainError, type ErrorSite } from "../../evaluate/errors.ts"
import { type DecimalOptions, decimalTarget } from "../../exact/options.ts"
import { type Target, toDouble } from "../../exact/target.ts"
import { equals } from "../../expr/equality.ts"
import { noValue } from "../../notation/spreadsheet/meanings.ts"
import type { Parts } from "../parts.ts"
import type { FormulaError } from "../errors.ts"
import { propertyOf } from "../schema/fields.ts"
import { roundedValue } from "./arithmetic.ts"
import { Evaluation, type EvaluationSettings } from "./evaluation.ts"
import { Failure, failureOf } from "./failure.ts"

/** How to round, what the time is, and any limits other than those of the formula. */
export interface EvaluateOptions extends Omit<DecimalOptions, "functions"> {
  /** The present moment, for `today()` and `now()`. They fail without it, so that evaluation stays pure. */
  readonly now?: Date | DateTime.DateTime | undefined
}

/** A new evaluation of a formula on a record. */
export const evaluationOf = (
  formula: Parts,
  record: unknown,
  options: EvaluateOptions | undefined,
  ofModel?: Pick<EvaluationSettings, "computed" | "total">
): Evaluation => {
  const { calendar, functions, limits } = formula.settings
  return new Evaluation(record, {
    functions,
    calendar,
    limits: withDefaults(limits, options?.limits),
    approximate: options?.approximate,
    now: options?.now,
    ...ofModel
  })
}

/** The error for a failure. Its `path` is in `formula.expr`, and its `span` in the text. */
export const errorOf = (formula: Parts, failure: Failure): FormulaError => {
  const { expr, locate } = formula.root
  const site = failure.site ?? { expr, path: [] }
  const span = (formula.settings.isComposed === true ? undefined : failure.span) ?? locate(site.path)
  const error = Object.assign(failure.toError(site), { span: { ...span } }) as FormulaError
  // `IFS` without a match, for example, fails in a node that its author never wrote, so the message quotes the text.
  // An error from another formula of a model has its message already.
  return error._tag === "DomainError" && !("formula" in error) && equals(error.expr, noValue())
    ? Object.assign(error, { message: `${clip(formula.text.slice(span.start, span.end))} has no value` })
    : error
}

/** The value of the part of `formula.expr` at a site, rounded once. */
const roundedAt = <A>(
  formula: Parts,
  evaluation: Evaluation,
  site: ErrorSite,
  target: Target<A>,
  budget?: Budget
): A | Failure => {
  const { root, settings } = formula
  // Without a Schema, a key named `e` or `pi` was meant for the formula, which must refuse it.
  const operands = evaluation.operandsOf(
    root,
    settings.isOpen === true ? (name) => propertyOf(evaluation.root.item, name) : undefined
  )
  return roundedValue(root, site, operands, evaluation.settings, target, budget)
}

/** The value of the part of `formula.expr` at a site, as a decimal. */
export const decimalAt = (
  formula: Parts,
  evaluation: Evaluation,
  site: ErrorSite,
  options: EvaluateOptions | undefined,
  budget?: Budget
): BigDecimal | Failure => {
  const target = decimalTarget(options, evaluation.settings.limits)
  return Result.isFailure(target)
    ? failureOf(target.failure).leaving(site, formula.root.locate)
    : roundedAt(formula, evaluation, site, target.success, budget)
}

const notAllowed = ({ expr }: Parts): Failure =>
  failureOf(
    Object.assign(new DomainError({ expr, path: [] }, []), {
      message: "The result of the formula is outside of what is allowed"
    })
  )

const resultOf = (
  formula: Parts,
  evaluation: Evaluation,
  options: EvaluateOptions | undefined,
  budget: Budget | undefined
): unknown => {
  const { root, settings } = formula
  const site = { expr: root.expr, path: [] }
  switch (settings.returns.form) {
    case "BigDecimal":
      return decimalAt(formula, evaluation, site, options, budget)
    case "number": {
      const isRounded = (options?.places ?? options?.digits) !== undefined
      const found = isRounded
        ? decimalAt(formula, evaluation, site, options, budget)
        : roundedAt(formula, evaluation, site, toDouble, budget)
      const value = typeof found === "number" || found instanceof Failure ? found : decimalToDouble(found)
      return value instanceof Failure || Number.isFinite(value) ? value : notAllowed(formula)
    }
    case "boolean": {
      const value = roundedAt(formula, evaluation, site, toDouble, budget)
      return value instanceof Failure ? value : value !== 0
    }
    case "string":
    case "Date":
    case "DateTime": {
      const [node] = root.operands.values()
      const value = evaluation.valueOf(node)
      if (value instanceof Failure) return value.leaving(site, root.locate)
      return typeof value !== "number"
        ? value
        : settings.returns.form === "Date"
          ? new Date(value)
          : DateTime.makeUnsafe(value)
    }
  }
}

export const decimalToDouble = ({ scale, value }: BigDecimal): number => Number(`${value}e${-scale}`)

/** The value of a formula in an evaluation. */
export const evaluateIn = (
  formula: Parts,
  evaluation: Evaluation,
  options?: EvaluateOptions,
  budget?: Budget
): Result.Result<unknown, FormulaError> => {
  const value = resultOf(formula, evaluation, options, budget)
  if (value instanceof Failure) return Result.fail(errorOf(formula, value))
  if (formula.settings.returns.allows?.(value) !== false) return Result.succeed(value)
  return Result.fail(errorOf(formula, notAllowed(formula)))
}

/** The value of a formula for a record. */
export const evaluate = (
  formula: Parts,
  record: unknown,
  options?: EvaluateOptions,
  budget?: Budget
): Result.Result<unknown, FormulaError> => evaluateIn(formula, evaluationOf(formula, record, options), options, budget)
