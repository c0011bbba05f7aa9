/** Evaluates a formula by the fast path where that has a value, and by the general evaluation elsewhere. */
import * as DateTime from "effect/DateTime"
import * as Result from "effect/Result"
import { Budget } from "../../core/budget.ts"
import { limited, type Limits, withDefaults } from "../../core/limits.ts"
import { decimalTarget } from "../../exact/options.ts"
import { isSmall, TOO_LONG } from "../../number/rational/small-fraction.ts"
import type { Typed } from "../check/tree.ts"
import type { FormulaError } from "../errors.ts"
import type { Evaluation } from "../evaluate/evaluation.ts"
import {
  decimalToDouble,
  evaluate as evaluateGenerally,
  type EvaluateOptions,
  evaluationOf
} from "../evaluate/result.ts"
import type { Parts } from "../parts.ts"
import { type Closure, closureOf, type Run } from "./closures.ts"
import { type FastValue, lower, type Step } from "./program.ts"
import { generate, type Linkage } from "./source.ts"

type Outcome = Result.Result<unknown, FormulaError>
type Finish = Linkage<Outcome>["finish"]

/** How a value becomes the result of a formula. It gives `undefined` where the general evaluation has to report an error. */
const finishOf = ({ settings: { returns } }: Parts, options: EvaluateOptions | undefined, limits: Limits): Finish => {
  const target = Result.getOrUndefined(decimalTarget(options, limits))
  const decimal = (numerator: number, denominator: number) =>
    target?.withoutBigIntegers(numerator, denominator) ??
    (target &&
      Result.getOrUndefined(
        limited(() => Result.succeed(target.ofSmallFraction({ numerator, denominator }, () => new Budget(limits))))
      ))
  const succeed = (value: unknown): Outcome | undefined =>
    value === undefined || returns.allows?.(value) === false ? undefined : Result.succeed(value)
  switch (returns.form) {
    case "BigDecimal":
      return (numerator, denominator) => succeed(decimal(numerator, denominator))
    case "number":
      if ((options?.places ?? options?.digits) === undefined)
        return (numerator, denominator) => succeed(numerator / denominator + 0)
      return (numerator, denominator) => {
        const rounded = decimal(numerator, denominator)
        const value = rounded && decimalToDouble(rounded)
        return Number.isFinite(value) ? succeed(value) : undefined
      }
    case "boolean":
      return (numerator) => succeed(numerator !== 0)
    case "string":
      return succeed
    case "Date":
      return (instant) => succeed(new Date(instant))
    case "DateTime":
      return (instant: number) => succeed(DateTime.makeUnsafe(instant))
  }
}

/** What a formula needs to run under some options. */
interface Prepared {
  readonly formula: Parts
  readonly options: EvaluateOptions | undefined
  readonly program: Step
  readonly closure: Closure
  readonly longestList: number
  readonly finish: Finish
}

class FastRun implements Run {
  readonly record: unknown
  readonly longestList: number
  readonly #prepared: Prepared
  #evaluation: Evaluation | undefined

  constructor(prepared: Prepared, record: unknown) {
    this.record = record
    this.longestList = prepared.longestList
    this.#prepared = prepared
  }

  general(node: Typed): FastValue {
    const value = (this.#evaluation ??= evaluationOf(
      this.#prepared.formula,
      this.record,
      this.#prepared.options
    )).valueOf(node)
    return typeof value !== "object" || isSmall(value) ? value : TOO_LONG
  }
}

/** The steps that run for each item of some list. Each is counted as one unit of work, which is more than it costs. */
const stepsPerItem = (step: Step): number =>
  step._tag === "Aggregate" ? step.size : step.operands.reduce((all, operand) => all + stepsPerItem(operand), 0)

const withOptions = (
  base: Pick<Prepared, "formula" | "program" | "closure">,
  options: EvaluateOptions | undefined
): Prepared => {
  const { closure, formula, program } = base
  const limits = withDefaults(formula.settings.limits, options?.limits)
  const longestList = program.needsRecord ? limits.work / stepsPerItem(program) : 0
  return { formula, options, program, closure, longestList, finish: finishOf(formula, options, limits) }
}

const cache = new WeakMap<Parts, Prepared | null>()

const prepare = (formula: Parts, options: EvaluateOptions | undefined): Prepared | null => {
  let prepared = cache.get(formula)
  if (prepared === undefined) {
    const program = lower(formula)
    prepared = program === undefined ? null : withOptions({ formula, program, closure: closureOf(program) }, undefined)
    cache.set(formula, prepared)
  }
  return prepared === null || options === undefined ? prepared : withOptions(prepared, options)
}

const run = (prepared: Prepared, record: unknown): Outcome => {
  const { closure, finish, formula, options } = prepared
  const value = closure(new FastRun(prepared, record), undefined)
  const result =
    value === TOO_LONG
      ? undefined
      : typeof value === "object"
        ? finish(value.numerator as never, value.denominator)
        : finish(value as never, 1)
  return result ?? evaluateGenerally(formula, record, options)
}

/** The value of a formula for a record. */
export const evaluate = (formula: Parts, record: unknown, options: EvaluateOptions | undefined): Outcome => {
  const prepared = prepare(formula, options)
  return prepared === null ? evaluateGenerally(formula, record, options) : run(prepared, record)
}

/** A function that gives the very result of `evaluate`. It is generated code, or closures where that is not allowed. */
export const compile = (formula: Parts, options: EvaluateOptions | undefined): ((record: unknown) => Outcome) => {
  const prepared = prepare(formula, options)
  if (prepared === null) return (record) => evaluateGenerally(formula, record, options)
  const { finish, longestList, program } = prepared
  const otherwise = (record: unknown): Outcome => run(prepared, record)
  return (
    generate(program, { longestList, finish, otherwise, start: (record) => new FastRun(prepared, record) }) ?? otherwise
  )
}
