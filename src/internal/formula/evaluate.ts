/** The value of a formula for a record. */
import type { BigDecimal } from "effect/BigDecimal"
import * as Result from "effect/Result"
import type { Budget } from "../core/budget.ts"
import { CONSTANT_NAMES } from "../evaluate/constants.ts"
import type { Site } from "../evaluate/errors.ts"
import type { ExactError, InvalidOption } from "../exact/errors.ts"
import { type DecimalOptions, decimalTarget, problemOf, withFailed } from "../exact/options.ts"
import { solve } from "../exact/refine.ts"
import { type Limits, withDefaults } from "../core/limits.ts"
import type { Path } from "../expr/model.ts"
import { EmptyList, type FormulaError, MissingField } from "./errors.ts"
import { Lists } from "./language/aggregate.ts"
import { Absent, valueOf } from "./language/field.ts"
import { read } from "./language/input.ts"
import type { Parts } from "./parts.ts"

/** How to round, and any limits other than those of the formula. */
export interface EvaluateOptions extends Omit<DecimalOptions, "functions"> {}

/** The value of each variable of a formula, for a record. The evaluator refuses an `Absent` only where it needs it. */
export const environmentOf = (formula: Parts, record: unknown, limits: Limits): ReadonlyMap<string, unknown> => {
  const env = new Map<string, unknown>()
  const lists = new Lists(record, limits)
  if (formula.isOpen) for (const name of CONSTANT_NAMES) env.set(name, valueOf({ steps: [name] }, record))
  for (const [name, input] of formula.inputs) env.set(name, read(input, record, lists))
  return env
}

const absenceIn = (error: ExactError | InvalidOption): Absent | undefined =>
  error._tag === "InvalidBinding" && error.value instanceof Absent ? error.value : undefined

/** An error of the part at a path, with its place in the text. */
export const inText = (formula: Parts, error: ExactError | InvalidOption, above: Path): FormulaError => {
  const path = "path" in error ? [...above, ...error.path] : above
  const absent = absenceIn(error)
  const site = { expr: "expr" in error ? error.expr : formula.expr, path }
  const named = absent && new (absent.isEmptyList ? EmptyList : MissingField)(site, absent.field)
  // Every variable is in the environment, so none is unbound.
  return Object.assign(named ?? error, "path" in error ? { path } : {}, { span: formula.locate(path) }) as FormulaError
}

/** The value of the subexpression at a path. The `limits` are those of the options, merged with the formula's. */
export const valueOfPart = (
  formula: Parts,
  { expr, path }: Site,
  env: ReadonlyMap<string, unknown>,
  limits: Limits,
  options: Omit<EvaluateOptions, "limits"> | undefined,
  budget?: Budget
): Result.Result<BigDecimal, FormulaError> => {
  const problem = problemOf(expr, env, formula.functions, limits, options?.approximate)
  const target = decimalTarget(options, limits)
  if (Result.isFailure(target)) return Result.fail(inText(formula, target.failure, path))
  let value = solve(problem, target.success, budget)
  // Only a failure can change by knowing what is absent, and most records get by without unfolding anew.
  if (Result.isFailure(value) && absenceIn(value.failure) !== undefined) {
    const absent = [...env.keys()].filter((name) => env.get(name) instanceof Absent)
    value = solve(withFailed(problem, new Set(absent)), target.success, budget)
  }
  return Result.isSuccess(value) ? Result.succeed(value.success) : Result.fail(inText(formula, value.failure, path))
}

const ROOT: Path = []

/** The value of the whole formula. */
export const evaluate = (
  formula: Parts,
  record: unknown,
  options?: EvaluateOptions,
  budget?: Budget
): Result.Result<BigDecimal, FormulaError> => {
  const limits = withDefaults(formula.limits, options?.limits)
  const env = environmentOf(formula, record, limits)
  return valueOfPart(formula, { expr: formula.expr, path: ROOT }, env, limits, options, budget)
}
