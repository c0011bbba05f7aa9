/**
 * The values of a model's formulas. Each is computed from the unrounded values of those that it uses, which is linear.
 * Only where their bounds leave its rounding open is it written out in the inputs, for more precision or a proof.
 */
import type { BigDecimal } from "effect/BigDecimal"
import * as Result from "effect/Result"
import { CONSTANT_NAMES } from "../../evaluate/constants.ts"
import type { Problem } from "../../exact/attempt.ts"
import { type ExactError, type InvalidOption, meansNoValue } from "../../exact/errors.ts"
import { decimalTarget, problemOf, withFailed } from "../../exact/options.ts"
import { bounded, type Finding, refine, rounded, shortValue } from "../../exact/refine.ts"
import type { ToDecimal } from "../../exact/target.ts"
import { Computed } from "../../exact/value.ts"
import { type Bindings, lookup } from "../../expr/bindings.ts"
import { Budget, limited, type Limits, withDefaults } from "../../expr/limits.ts"
import type { Expr } from "../../expr/model.ts"
import { clip } from "../../expr/names.ts"
import { schedule, variablesOf } from "../../expr/traversal.ts"
import { Enclosures } from "../../number/enclosure.ts"
import { TOO_LONG } from "../../number/short.ts"
import type { Span } from "../../parser/Parser.ts"
import type { EvaluateOptions } from "../evaluate.ts"
import { type Entry, type Graph, inliner } from "./graph.ts"

/** An error, with the name of the formula in which it began, and its place if that formula is a text. */
export type Attributed<E> = E extends unknown
  ? E & { readonly formula: string; readonly span: Span | undefined }
  : never

/** Every way in which a formula of a model can fail. Those that need it have the same error. */
export type ModelError = Attributed<ExactError | InvalidOption>

/** What a formula has come to. */
export interface Cell {
  readonly result: Result.Result<BigDecimal, ModelError>
  /** What the formulas that use it get. It may have bounds although its own rounding could not be settled. */
  readonly computed: Computed
}

/** The bits beyond those of a result that are carried from formula to formula. */
const GUARD = 128

/** A longer fraction is carried as a ball, or a chain that doubles would take quadratic memory. */
const LONGEST_FRACTION = 400

const isAttributed = (error: ExactError | InvalidOption): error is ModelError => "formula" in error

const attributed = ({ locate, name }: Entry, error: ExactError | InvalidOption): ModelError =>
  isAttributed(error)
    ? error
    : Object.assign(error, {
        formula: name,
        span: locate?.("path" in error ? error.path : []),
        message: `In ${clip(name)}: ${error.message}`
      })

const hasNoValue = ({ result }: Cell): boolean => Result.isFailure(result) && meansNoValue(result.failure)

type Conclude = (finding: Finding, budget: Budget) => Result.Result<BigDecimal> | undefined

class Calculation {
  readonly #graph: Graph
  readonly #cells: ReadonlyArray<Cell>
  readonly #inputs: Bindings<unknown>
  /** The values that were given for constants, and for no variable. */
  readonly #rebound: ReadonlyArray<readonly [name: string, value: unknown]>
  readonly #limits: Limits
  readonly #approximate: boolean | undefined
  /** All formulas that are written out share one budget. */
  readonly #budget: Budget
  readonly #inline: (index: number) => Expr

  constructor(
    graph: Graph,
    cells: ReadonlyArray<Cell>,
    inputs: Bindings<unknown>,
    limits: Limits,
    approximate: boolean | undefined
  ) {
    this.#graph = graph
    this.#cells = cells
    this.#inputs = inputs
    this.#rebound = CONSTANT_NAMES.map((name) => [name, lookup(inputs, name)] as const).filter(
      ([name, value]) => value !== undefined && !graph.users.has(name)
    )
    this.#limits = limits
    this.#approximate = approximate
    this.#budget = new Budget(limits)
    this.#inline = inliner(graph, (index) => Result.isFailure(cells[index].computed.outcome))
  }

  #problem(expr: Expr, names: ReadonlyArray<string>): Problem {
    const env = new Map<string, unknown>(this.#rebound)
    const failed: Array<string> = []
    for (const name of names) {
      const index = this.#graph.indexes.get(name)
      env.set(name, index === undefined ? lookup(this.#inputs, name) : this.#cells[index].computed)
      if (index !== undefined && hasNoValue(this.#cells[index])) failed.push(name)
    }
    const problem = problemOf(expr, env, this.#graph.functions, this.#limits, this.#approximate)
    return failed.length === 0 ? problem : withFailed(problem, new Set(failed))
  }

  cell(index: number, target: ToDecimal): Cell {
    const entry = this.#graph.entries[index]
    const problem = this.#problem(entry.expr, entry.uses)
    let carried: Computed | undefined
    const conclude: Conclude = (finding, budget) => {
      carried = new Computed(Result.succeed(finding.value))
      const value = rounded(target, finding, budget)
      return value && Result.succeed(value)
    }
    const outcome = limited<BigDecimal, ExactError>(() => {
      const budget = new Budget(this.#limits)
      const short = shortValue(problem)
      if (short !== TOO_LONG) {
        carried = new Computed(Result.succeed(short))
        return Result.succeed(target.ofShort(short, () => budget))
      }
      budget.allowFor(schedule(problem.unfolded.expr).nodes.length)
      const finding = bounded(
        problem,
        new Enclosures(target.bits + GUARD, Math.min(LONGEST_FRACTION, this.#limits.digits), budget)
      )
      if (Result.isFailure(finding)) return Result.fail(finding.failure)
      return (finding.success && conclude(finding.success, budget)) ?? this.#writtenOut(index, target, conclude)
    })
    const result = Result.mapError(outcome, (error) => attributed(entry, error))
    return { result, computed: carried ?? new Computed(Result.fail(Result.merge(result))) }
  }

  #writtenOut(index: number, target: ToDecimal, conclude: Conclude): Result.Result<BigDecimal, ExactError> {
    this.#budget.check("work", this.#budget.spent)
    const expr = this.#inline(index)
    const plan = schedule(expr)
    this.#budget.spend(plan.nodes.length)
    return refine(this.#problem(expr, variablesOf(plan)), target.bits + 2 * GUARD, conclude, this.#budget)
  }
}

/** A copy of some cells, in which those at some indexes, which are in order, are computed anew. */
export const calculate = (
  graph: Graph,
  before: ReadonlyArray<Cell>,
  indexes: Iterable<number>,
  inputs: Bindings<unknown>,
  options: EvaluateOptions | undefined
): Array<Cell> => {
  const cells = [...before]
  const limits = withDefaults(graph.limits, options?.limits)
  const calculation = new Calculation(graph, cells, inputs, limits, options?.approximate)
  const target = decimalTarget(options, limits)
  for (const index of indexes) {
    if (Result.isSuccess(target)) cells[index] = calculation.cell(index, target.success)
    else {
      const error = attributed(graph.entries[index], target.failure)
      cells[index] = { result: Result.fail(error), computed: new Computed(Result.fail(error)) }
    }
  }
  return cells
}
