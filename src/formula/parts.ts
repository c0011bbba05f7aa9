/** What a formula is made of, and its value for a record. */
import type { BigDecimal } from "effect/BigDecimal"
import { NodeInspectSymbol } from "effect/Inspectable"
import { pipeArguments } from "effect/Pipeable"
import * as Result from "effect/Result"
import { CONSTANT_NAMES } from "../evaluate/constants.ts"
import type { Fault, Site } from "../evaluate/errors.ts"
import type { ExactError, InvalidOption } from "../exact/errors.ts"
import { type DecimalOptions, decimalTarget, problemOf, withFailed } from "../exact/options.ts"
import { solve } from "../exact/refine.ts"
import { type Budget, type Limits, withDefaults } from "../expr/limits.ts"
import type { Expr, Path } from "../expr/model.ts"
import { clip } from "../expr/names.ts"
import { TaggedError } from "../expr/tagged-error.ts"
import type { Table } from "../functions/table.ts"
import type { Span } from "../parser/Parser.ts"
import { Lists } from "./language/aggregate.ts"
import { Absent, valueOf } from "./language/field.ts"
import { type Input, read } from "./language/input.ts"

/** A field that the formula needs is missing from the record, and has no fallback. */
export class MissingField extends TaggedError("MissingField")<Fault & { readonly field: string }> {
  constructor(site: Site, field: string) {
    super({ ...site, field, message: `The field ${clip(field)} has no value, and the formula has no fallback for it` })
  }
}

/** The average, the least or the greatest of a list is needed, and the list is empty. */
export class EmptyList extends TaggedError("EmptyList")<Fault & { readonly field: string }> {
  constructor(site: Site, field: string) {
    super({ ...site, field, message: `The list ${clip(field)} is empty, and the formula has no fallback for that` })
  }
}

/** An error, with its place in the text of the formula. */
export type Spanned<E> = E extends unknown ? E & { readonly span: Span } : never

/** Every way in which evaluating a formula can fail. */
export type FormulaError = Spanned<
  Exclude<ExactError, { _tag: "UnboundVariable" }> | InvalidOption | MissingField | EmptyList
>

/** How to round, and any limits other than those of the formula. */
export interface EvaluateOptions extends Omit<DecimalOptions, "functions"> {}

/** What a formula keeps of its language. */
export interface Settings {
  readonly functions: Table
  readonly limits: Limits
  /** Whether no Schema says which keys of a record count, so that one named `e` or `pi` was meant for the formula. */
  readonly isOpen?: boolean
}

/** A formula. Only its text, its expression and its functions are public. */
export class Parts {
  readonly text: string
  readonly expr: Expr
  readonly #inputs: ReadonlyMap<string, Input>
  readonly #settings: Settings
  readonly #locate: (path: Path) => Span

  constructor(
    text: string,
    expr: Expr,
    inputs: ReadonlyMap<string, Input>,
    settings: Settings,
    locate: (path: Path) => Span
  ) {
    this.text = text
    this.expr = expr
    this.#inputs = inputs
    this.#settings = settings
    this.#locate = locate
  }

  /** What each variable of the expression stands for. */
  get inputs(): ReadonlyMap<string, Input> {
    return this.#inputs
  }

  get functions(): Table {
    return this.#settings.functions
  }

  get limits(): Limits {
    return this.#settings.limits
  }

  get isOpen(): boolean {
    return this.#settings.isOpen === true
  }

  locate(path: Path): Span {
    return this.#locate(path)
  }

  // This also keeps reactive frameworks from wrapping a formula in a proxy, which would hide its private fields.
  get [Symbol.toStringTag](): string {
    return "Formula"
  }

  [NodeInspectSymbol](): string {
    return `Formula(${clip(this.text, 200)})`
  }

  toString(): string {
    return this.text
  }

  toJSON(): string {
    return this.text
  }

  pipe(): never {
    return pipeArguments(this, arguments) as never
  }
}

/** The value of each variable of a formula, for a record. The evaluator refuses an `Absent` only where it needs it. */
export const environmentOf = (formula: Parts, record: unknown, limits: Limits): ReadonlyMap<string, unknown> => {
  const env = new Map<string, unknown>()
  const lists = new Lists(record, limits)
  if (formula.isOpen) for (const name of CONSTANT_NAMES) env.set(name, valueOf({ steps: [name] }, record))
  for (const [name, input] of formula.inputs) env.set(name, read(input, record, lists))
  return env
}

const absenceIn = (error: ExactError): Absent | undefined =>
  error._tag === "InvalidBinding" && error.value instanceof Absent ? error.value : undefined

/** An error of the part at a path, with its place in the text. */
export const inText = (formula: Parts, error: ExactError | InvalidOption, above: Path): FormulaError => {
  const path = "path" in error ? [...above, ...error.path] : above
  const absent = error._tag === "InvalidBinding" ? absenceIn(error) : undefined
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

/** The value of a formula for a record. */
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
