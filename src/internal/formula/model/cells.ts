/**
 * The values of a model's formulas. Each is computed from the unrounded values of those that it uses, which is linear.
 * Bounds widen along a chain, and where they have become too wide, the precision is doubled for all formulas from there on.
 * Only a formula whose rounding is still open is written out in the inputs, for more precision of its own or a proof.
 */
import type { BigDecimal } from "effect/BigDecimal"
import * as Result from "effect/Result"
import { Budget } from "../../core/budget.ts"
import { CONSTANT_NAMES } from "../../evaluate/constants.ts"
import type { Problem } from "../../exact/attempt.ts"
import { type ExactError, type InvalidOption, meansNoValue } from "../../exact/errors.ts"
import { decimalTarget, problemOf, withFailed } from "../../exact/options.ts"
import { bounded, type Finding, refine, rounded, smallFractionOf } from "../../exact/refine.ts"
import { BITS_PER_DIGIT, type ToDecimal } from "../../exact/target.ts"
import { Computed } from "../../exact/value.ts"
import { type Bindings, lookup } from "../../core/bindings.ts"
import { limited, LimitExceeded, type Limits, withDefaults } from "../../core/limits.ts"
import type { Expr, Path } from "../../expr/model.ts"
import { clip } from "../../core/names.ts"
import { pathTo, schedule, variablesOf } from "../../expr/traversal.ts"
import { accuracyOf } from "../../number/ball/ball.ts"
import { Enclosures } from "../../number/ball/enclosure.ts"
import { type SmallFraction, TOO_LONG } from "../../number/rational/small-fraction.ts"
import type { Span } from "../../parser/index.ts"
import type { EvaluateOptions } from "../evaluate/result.ts"
import { type Entry, totalLimitsOf } from "./entries.ts"
import { type Graph, inliner, neededBy } from "./graph.ts"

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
  /** How many times the precision had been doubled by then. An update goes on from there. */
  readonly doublings: number
}

/** The bits beyond those of a result that are carried from formula to formula. */
const GUARD = 128

/** A longer fraction is carried as a ball, or a chain that doubles would take quadratic memory. */
const LONGEST_FRACTION = 400

const isAttributed = (error: ExactError | InvalidOption): error is ModelError => "formula" in error

/** An error that began in a subtotal has no formula yet. Each formula that needs the subtotal gets a copy. */
const attributed = (
  { isInternal, locate, name }: Entry,
  error: ExactError | InvalidOption,
  subtotal?: Path
): ModelError => {
  if (isAttributed(error) || isInternal) return error as ModelError
  const own = subtotal
    ? Object.assign(Object.create(Object.getPrototypeOf(error) as object) as typeof error, error, {
        path: subtotal,
        stack: error.stack
      })
    : error
  return Object.assign(own, {
    formula: name,
    span: locate?.("path" in own ? own.path : []),
    message: `In ${clip(name)}: ${error.message}`
  })
}

const hasNoValue = ({ result }: Cell): boolean => Result.isFailure(result) && meansNoValue(result.failure)

type Conclude = (finding: Finding, budget: Budget) => Result.Result<BigDecimal> | undefined

class Calculation {
  readonly #graph: Graph
  readonly #cells: Array<Cell>
  readonly #inputs: Bindings<unknown>
  /** The values that were given for constants, and for no variable. */
  readonly #rebound: ReadonlyArray<readonly [name: string, value: unknown]>
  /** The values of a pattern's variables. Each copy overwrites those that it needs. */
  readonly #patternValues = new Map<string, unknown>()
  readonly #limits: Limits
  readonly #approximate: boolean | undefined
  /** All formulas that are written out share one budget. */
  readonly #budget: Budget
  /** What all formulas spend together. */
  readonly #total: Budget
  /** How many times the precision that is carried has been doubled. */
  #doublings: number
  readonly #inline: (index: number) => Expr

  constructor(
    graph: Graph,
    cells: Array<Cell>,
    inputs: Bindings<unknown>,
    limits: Limits,
    approximate: boolean | undefined
  ) {
    this.#graph = graph
    this.#cells = cells
    this.#doublings = cells.reduce((most, { doublings }) => Math.max(most, doublings), 0)
    this.#inputs = inputs
    this.#rebound = CONSTANT_NAMES.map((name) => [name, lookup(inputs, name)] as const).filter(
      ([name, value]) => value !== undefined && !graph.inputs.includes(name)
    )
    this.#limits = limits
    this.#approximate = approximate
    this.#total = new Budget({ ...limits, ...totalLimitsOf(limits, graph.totalLimits) })
    this.#budget = new Budget(limits, this.#total)
    this.#inline = inliner(graph, (index) => Result.isFailure(cells[index].computed.outcome))
  }

  /** An expression whose `variables` have the values of some names. */
  #problem(expr: Expr, names: ReadonlyArray<string>, variables = names, env = new Map(this.#rebound)): Problem {
    const failed: Array<string> = []
    for (let i = 0; i < names.length; i++) {
      const index = this.#graph.indexes.get(names[i])
      env.set(variables[i], index === undefined ? lookup(this.#inputs, names[i]) : this.#cells[index].computed)
      if (index !== undefined && hasNoValue(this.#cells[index])) failed.push(variables[i])
    }
    const problem = problemOf(expr, env, this.#graph.functions, this.#limits, this.#approximate)
    return failed.length === 0 ? problem : withFailed(problem, new Set(failed))
  }

  cell(index: number, target: ToDecimal): Cell {
    const { pattern, uses } = this.#graph.entries[index]
    const problem = pattern
      ? this.#problem(pattern.expr, uses, pattern.variables, this.#patternValues)
      : this.#problem(this.#graph.entries[index].expr, uses)
    const { length } = schedule(problem.unfolded.expr).nodes
    const short = this.#total.remaining < length ? TOO_LONG : smallFractionOf(problem)
    const decimal = short === TOO_LONG ? undefined : target.withoutBigIntegers(short.numerator, short.denominator)
    if (decimal === undefined) return this.#generalCell(index, target, length, short)
    this.#total.spend(length)
    return {
      result: Result.succeed(decimal),
      computed: new Computed(Result.succeed(short)),
      doublings: this.#doublings
    }
  }

  /** A cell whose formula has `length` nodes. `short` is its value, if that is a small fraction. */
  #generalCell(index: number, target: ToDecimal, length: number, short: SmallFraction): Cell {
    const entry = this.#graph.entries[index]
    let carried: Computed | undefined
    const conclude: Conclude = (finding, budget) => {
      carried = new Computed(Result.succeed(finding.value))
      const value = rounded(target, finding, budget)
      return value && Result.succeed(value)
    }
    const outcome = limited<BigDecimal, ExactError>(() => {
      const budget = new Budget(this.#limits, this.#total)
      this.#total.spend(length)
      if (short !== TOO_LONG) {
        carried = new Computed(Result.succeed(short))
        return Result.succeed(target.ofSmallFraction(short, () => budget))
      }
      budget.allowFor(length)
      for (;;) {
        const finding = bounded(this.#problem(entry.expr, entry.uses), this.#reals(target, budget))
        if (Result.isFailure(finding)) return Result.fail(finding.failure)
        const value = finding.success && conclude(finding.success, budget)
        if (value !== undefined) return value
        if (!this.#sharpens(index, target)) return this.#writtenOut(index, target, conclude)
      }
    })
    const result = Result.mapError(outcome, (error) =>
      attributed(entry, this.#named(error), this.#subtotalWith(entry, error))
    )
    return { result, computed: carried ?? new Computed(Result.fail(Result.merge(result))), doublings: this.#doublings }
  }

  #bits(target: ToDecimal): number {
    return (target.bits + GUARD) * 2 ** this.#doublings
  }

  #reals(target: ToDecimal, budget: Budget): Enclosures {
    return new Enclosures(this.#bits(target), Math.min(LONGEST_FRACTION, this.#limits.digits), budget)
  }

  /** If the operands of a formula have lost their guard bits, bounds all that it needs anew at twice the precision. */
  #sharpens(index: number, target: ToDecimal): boolean {
    const { entries, indexes } = this.#graph
    const accuracyAt = (used: number | undefined): number => {
      const value = used === undefined ? undefined : Result.getOrUndefined(this.#cells[used].computed.outcome)
      return value !== undefined && "radius" in value ? accuracyOf(value) : Infinity
    }
    const worst = (): number =>
      entries[index].uses.reduce((least, name) => Math.min(least, accuracyAt(indexes.get(name))), Infinity)
    const before = worst()
    if (before >= target.bits + GUARD / 4 || this.#bits(target) > BITS_PER_DIGIT * this.#limits.digits) return false
    this.#doublings++
    for (const used of neededBy(this.#graph, index, (each) => accuracyAt(each) < Infinity)) {
      const { expr, uses } = entries[used]
      const finding = bounded(this.#problem(expr, uses), this.#reals(target, new Budget(this.#limits, this.#total)))
      const value = Result.getOrUndefined(finding)?.value
      if (value !== undefined)
        this.#cells[used] = { ...this.#cells[used], computed: new Computed(Result.succeed(value)) }
    }
    // Bounds that straddle a discontinuity stay wide at any precision.
    const hasHelped = worst() > before + GUARD / 4
    if (!hasHelped) this.#doublings--
    return hasHelped
  }

  /** Once the work of the whole model is spent, an error of work names that limit. */
  #named(error: ExactError): ExactError {
    const { limits, spent } = this.#total
    if (error._tag !== "LimitExceeded" || isAttributed(error) || spent <= limits.work) return error
    const exceeded = new LimitExceeded("work", limits.work)
    return Object.assign(exceeded, {
      option: "totalLimits.work",
      message: exceeded.message.replace("limits.", "totalLimits.")
    })
  }

  /** The path to the subtotal from which a formula has an error, if it has it from one. */
  #subtotalWith({ expr }: Entry, error: ExactError): Path | undefined {
    const plan = schedule(expr)
    const at = plan.nodes.findIndex((node) => {
      const used = node._tag === "Var" ? this.#graph.indexes.get(node.name) : undefined
      return used !== undefined && Result.merge<unknown, unknown>(this.#cells[used].result) === error
    })
    return at < 0 ? undefined : pathTo(plan, at)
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
      cells[index] = { result: Result.fail(error), computed: new Computed(Result.fail(error)), doublings: 0 }
    }
  }
  return cells
}
