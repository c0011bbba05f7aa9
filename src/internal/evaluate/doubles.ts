/**
 * The fast path of evaluation: one loop over doubles. NaN stands for a failure, and `explain` later finds its cause.
 */
import * as Result from "effect/Result"
import { type Bindings, isMap, lookup, namesOf, ownValue } from "../core/bindings.ts"
import { blank, type Schedule } from "../expr/header.ts"
import type { Call, Const, Expr, Num, Var } from "../expr/model.ts"
import { demand, gather, linksOf, schedule } from "../expr/traversal.ts"
import { guarded } from "../functions/definition.ts"
import { isCertainlyNeeded, isLazy, needOf } from "../functions/laziness.ts"
import { isStandardDefinition, standard } from "../functions/standard.ts"
import { definitionOf, type Table } from "../functions/table.ts"
import { hasEvaluate, operandValues, type Unfolded, unfoldCached } from "../functions/unfold.ts"
import * as double from "../number/float/double.ts"
import { CONSTANTS, isRebound } from "./constants.ts"
import * as errors from "./errors.ts"

/** Every way in which evaluation can fail. */
export type EvaluationError =
  | errors.DivisionByZero
  | errors.DomainError
  | errors.Overflow
  | errors.UnboundVariable
  | errors.InvalidBinding
  | errors.UnknownFunction
  | errors.WrongArity

/** One evaluation, which holds the value of each node that was needed. */
export class Evaluation {
  readonly values: Array<number>
  readonly #plan: Schedule
  readonly #env: Bindings<unknown>
  readonly #functions: Table
  readonly #unfolded: Unfolded | undefined
  readonly #input: Expr
  /** 1 for each node that has been computed. Only `runNeeded` sets it. */
  #computed: Uint8Array | undefined
  /** What each call of a user's function threw. */
  #thrown: Map<Expr, { readonly cause: unknown }> | undefined

  constructor(expr: Expr, env: Bindings<unknown>, functions: Table) {
    this.#unfolded = functions === standard ? undefined : unfoldCached(expr, functions, hasEvaluate)
    this.#plan = schedule(this.#unfolded?.expr ?? expr)
    this.values = blank(this.#plan.nodes.length)
    this.#input = expr
    this.#env = env
    this.#functions = this.#unfolded?.functions ?? functions
  }

  /**
   * Computes every node in turn, which is fastest. It gives `false` instead if that could needlessly call a user's
   * function.
   */
  runAll(): boolean {
    const { nodes } = this.#plan
    if (this.#functions !== standard && nodes.some(isLazy)) return false
    this.#compute(0, nodes.length)
    return true
  }

  /** Computes only the nodes that are needed, up to the first failure. It yields a variable's name before reading it. */
  *runNeeded(): Generator<string, void, void> {
    const { nodes } = this.#plan
    const { values } = this
    values.fill(0)
    const computed = (this.#computed = new Uint8Array(nodes.length))
    const waiting: Array<number> = []
    for (const index of demand(this.#plan, (parent, position) => this.#isNeeded(parent, position), waiting)) {
      const node = nodes[index]
      if (node._tag === "Var") yield node.name
      this.#compute(index, index + 1)
      computed[index] = 1
      if (Number.isNaN(values[index])) break
    }
    for (const index of waiting) values[index] = NaN
  }

  #isNeeded(index: number, position: number): boolean {
    const { links, nodes, starts } = this.#plan
    return isCertainlyNeeded(needOf(nodes[index], position), this.values[links[starts[index]]] !== 0)
  }

  /** Computes a range of nodes. The loop is in here because a double that a call returns would be allocated. */
  #compute(from: number, to: number): void {
    const { links, nodes, starts } = this.#plan
    const tags = (this.#plan.tags ??= nodes.map(({ _tag }) => _tag))
    const { values } = this
    const env = this.#env
    const isInMap = isMap(env)
    for (let index = from; index < to; index++) {
      const start = starts[index]
      const tag = tags[index]
      switch (tag) {
        case "Var": {
          const { name } = nodes[index] as Var
          const value = isInMap ? env.get(name) : ownValue(env, name)
          values[index] = typeof value === "number" && Number.isFinite(value) ? value : NaN
          break
        }
        case "Mul":
          values[index] = values[links[start]] * values[links[start + 1]]
          break
        case "Num":
          values[index] = (nodes[index] as Num).value
          break
        case "Div":
          values[index] = double.divide(values[links[start]], values[links[start + 1]])
          break
        case "Add":
          values[index] = values[links[start]] + values[links[start + 1]]
          break
        case "Sub":
          values[index] = values[links[start]] - values[links[start + 1]]
          break
        case "Pow":
          values[index] = double.power(values[links[start]], values[links[start + 1]])
          break
        case "Neg":
          values[index] = -values[links[start]]
          break
        case "Call":
          values[index] = this.#call(nodes[index] as Call, gather(this.#plan, index, values))
          break
        case "Const": {
          const { name } = nodes[index] as Const
          values[index] = isRebound(this.#input, env, name) ? NaN : CONSTANTS[name]
          break
        }
        default:
          tag satisfies never
      }
    }
  }

  #call(node: Call, args: Array<number>): number {
    const definition = definitionOf(node, this.#functions)
    const given = definition?.evaluate
    if (definition === undefined || given === undefined) return NaN
    const isTrusted = this.#functions === standard || isStandardDefinition(definition)
    const evaluate = isTrusted ? given : guarded(given, (cause) => this.#noteThrown(node, cause))
    if (args.length === 1) return evaluate(args[0])
    return definition.associative === true && args.length > 2
      ? args.reduce((a, b) => evaluate(a, b))
      : evaluate(...args)
  }

  #noteThrown(node: Call, cause: unknown): void {
    this.#thrown ??= new Map()
    if (!this.#thrown.has(node)) this.#thrown.set(node, { cause })
  }

  /** Follows a root that is not finite down to the leftmost cause. */
  explain(): EvaluationError {
    const plan = this.#plan
    const { values } = this
    const path: Array<number> = []
    for (let index = plan.nodes.length - 1; ;) {
      const args = gather(plan, index, values)
      const first = (test: (value: number) => boolean): number =>
        args.findIndex((value, position) => test(value) && this.#isNeeded(index, position))
      let position = first(Number.isNaN)
      if (position < 0) {
        const site = (): errors.ErrorSite => this.#unfolded?.locate(path) ?? { expr: plan.nodes[index], path }
        const error = Number.isNaN(values[index]) ? this.#errorAt(plan.nodes[index], site, args) : undefined
        position = first((value) => !Number.isFinite(value))
        if (error !== undefined || position < 0) return error ?? new errors.Overflow(site())
      }
      path.push(position)
      index = linksOf(plan, index)[position]
    }
  }

  /**
   * The error for a node that is NaN though its operands are not; `undefined` if the cause is an operand's overflow.
   */
  #errorAt(node: Expr, site: () => errors.ErrorSite, args: ReadonlyArray<number>): EvaluationError | undefined {
    if (node._tag === "Var" || node._tag === "Const") {
      const value = lookup(this.#env, node.name)
      return value === undefined
        ? new errors.UnboundVariable(site(), node.name, namesOf(this.#env))
        : new errors.InvalidBinding(site(), node.name, value)
    }
    if (node._tag === "Call" && definitionOf(node, this.#functions)?.evaluate === undefined) {
      return errors.callError(site(), this.#unfolded?.language ?? this.#functions)
    }
    if (errors.dividesByZero(node, (position) => Math.sign(args[position]))) return new errors.DivisionByZero(site())
    const huge = args.map((value) => Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, value)))
    const failsAnyway =
      args.every(Number.isFinite) ||
      (node._tag === "Pow" && Number.isNaN(double.power(huge[0], huge[1]))) ||
      (node._tag === "Call" && Number.isNaN(this.#call(node, huge)))
    if (!failsAnyway) return undefined
    // For a failure inside a body, the error names the call, so it reports the arguments of that call.
    const outer = site()
    const known = this.values.map((value, index) => (this.#computed?.[index] === 0 ? NaN : value))
    const given = this.#unfolded === undefined ? args : operandValues(this.#unfolded, outer.expr, this.#plan, known)
    const reported = given.map((value) => value ?? NaN)
    return new errors.DomainError(outer, reported, this.#thrown?.get(node))
  }
}

/** The value of an evaluation that has run, or the cause of its failure. */
export const resultOf = (evaluation: Evaluation): Result.Result<number, EvaluationError> => {
  const value = evaluation.values[evaluation.values.length - 1]
  return Number.isFinite(value) ? Result.succeed(value + 0) : Result.fail(evaluation.explain())
}

/** The value of an expression in doubles. */
export const toDouble = (
  expr: Expr,
  env: Bindings<number>,
  functions: Table
): Result.Result<number, EvaluationError> => {
  const evaluation = new Evaluation(expr, env, functions)
  // All variables are at hand, so there is nothing to do at the names that it yields.
  if (!evaluation.runAll()) Array.from(evaluation.runNeeded())
  return resultOf(evaluation)
}
