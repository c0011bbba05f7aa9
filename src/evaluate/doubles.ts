/** Evaluation of a schedule in doubles, where NaN stands for a failure until `explain` finds its cause. */
import { type Bindings, lookup, namesOf } from "../expr/bindings.ts"
import { accepts, type Definition, MOST_ARGUMENTS, type Table } from "../functions/definition.ts"
import * as errors from "./errors.ts"
import { blank, type Schedule } from "../expr/header.ts"
import type { Call, Const, Expr } from "../expr/model.ts"
import * as real from "../number/double.ts"
import { ASSOCIATIVE, isLazy, needs, standard } from "../functions/standard.ts"
import { demand, gather, linksOf, variablesOf } from "../expr/traversal.ts"

/** Every way in which evaluation can fail. */
export type EvaluationError =
  | errors.DivisionByZero
  | errors.DomainError
  | errors.Overflow
  | errors.UnboundVariable
  | errors.InvalidBinding
  | errors.UnknownFunction
  | errors.WrongArity

/** A function on doubles that keeps the rules of `real.ts`. */
export type Numeric = (...args: Array<number>) => number

/** The value of each constant. */
export const CONSTANTS: Record<Const["name"], number> = { pi: Math.PI, e: Math.E }

/** The definition behind a call, if it takes that many arguments. */
export const definitionOf = ({ args, name }: Call, functions: Table): Definition | undefined => {
  const definition = functions.get(name)
  const canBePassed = args.length <= MOST_ARGUMENTS || ASSOCIATIVE.has(name)
  return definition !== undefined && canBePassed && accepts(definition.arity, args.length) ? definition : undefined
}

/** A user's function, held to the rules: it never sees NaN, and what it throws or gives besides a number is NaN. */
export const guarded =
  (evaluate: Numeric, onThrow?: (cause: unknown) => void): Numeric =>
  (...args) => {
    if (args.some(Number.isNaN)) return NaN
    try {
      const value: unknown = evaluate(...args)
      return typeof value === "number" ? value : NaN
    } catch (cause) {
      onThrow?.(cause)
      return NaN
    }
  }

/** One evaluation: the value of each node, as far as it was needed. */
export class Evaluation {
  readonly values: Array<number>
  readonly #plan: Schedule
  readonly #env: Bindings<unknown>
  readonly #functions: Table
  #variables: ReadonlySet<string> | undefined
  #thrown: { readonly cause: unknown } | undefined

  constructor(plan: Schedule, env: Bindings<unknown>, functions: Table) {
    this.values = blank(plan.nodes.length)
    this.#plan = plan
    this.#env = env
    this.#functions = functions
  }

  /** Computes every node in turn, which is fastest. It gives up, with `false`, where some may not be needed. */
  runAll(): boolean {
    const { nodes } = this.#plan
    if (this.#functions !== standard && nodes.some(isLazy)) return false
    for (let i = 0; i < nodes.length; i++) this.values[i] = this.#compute(i)
    return true
  }

  /** Computes only the nodes that are needed, up to the first failure. It yields a variable's name before reading it. */
  *runNeeded(): Generator<string, void, void> {
    const { nodes } = this.#plan
    const { values } = this
    values.fill(0)
    const waiting: Array<number> = []
    for (const index of demand(this.#plan, (parent, position) => this.#isNeeded(parent, position), waiting)) {
      const node = nodes[index]
      if (node._tag === "Var") yield node.name
      values[index] = this.#compute(index)
      if (Number.isNaN(values[index])) break
    }
    for (const index of waiting) values[index] = NaN
  }

  #isNeeded(index: number, position: number): boolean {
    const { links, nodes, starts } = this.#plan
    const node = nodes[index]
    return !isLazy(node) || needs(node, position, this.values[links[starts[index]]] !== 0)
  }

  #compute(index: number): number {
    const { links, nodes, starts } = this.#plan
    const { values } = this
    const node = nodes[index]
    const at = starts[index]
    switch (node._tag) {
      case "Var": {
        const value = lookup(this.#env, node.name)
        return typeof value === "number" && Number.isFinite(value) ? value : NaN
      }
      case "Mul":
        return values[links[at]] * values[links[at + 1]]
      case "Num":
        return node.value
      case "Div":
        return real.divide(values[links[at]], values[links[at + 1]])
      case "Add":
        return values[links[at]] + values[links[at + 1]]
      case "Sub":
        return values[links[at]] - values[links[at + 1]]
      case "Pow":
        return real.power(values[links[at]], values[links[at + 1]])
      case "Neg":
        return -values[links[at]]
      case "Call":
        return this.#call(node, gather(this.#plan, index, values))
      case "Const": {
        const value = CONSTANTS[node.name]
        return (lookup(this.#env, node.name) ?? value) === value || this.#isVariable(node.name) ? value : NaN
      }
    }
  }

  /** A binding of `e` or `pi` is no mistake where the expression also has a variable of that name. */
  #isVariable(name: string): boolean {
    return (this.#variables ??= new Set(variablesOf(this.#plan))).has(name)
  }

  #call(node: Call, args: Array<number>): number {
    const definition = definitionOf(node, this.#functions)
    const evaluate = definition?.evaluate
    if (evaluate === undefined) return NaN
    if (this.#functions !== standard && definition !== standard.get(node.name)) {
      return guarded(evaluate, (cause) => (this.#thrown ??= { cause }))(...args)
    }
    if (args.length === 1) return evaluate(args[0])
    return ASSOCIATIVE.has(node.name) ? args.reduce((a, b) => evaluate(a, b)) : evaluate(...args)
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
        const site = { expr: plan.nodes[index], path }
        const error = Number.isNaN(values[index]) ? this.#fault(site, args) : undefined
        position = first((value) => !Number.isFinite(value))
        if (error !== undefined || position < 0) return error ?? new errors.Overflow(site)
      }
      path.push(position)
      index = linksOf(plan, index)[position]
    }
  }

  /** Why a node has no value though its operands have, unless it is because they overflowed. */
  #fault(site: errors.Site, args: ReadonlyArray<number>): EvaluationError | undefined {
    const { expr, path } = site
    if (expr._tag === "Var" || expr._tag === "Const") {
      const value = lookup(this.#env, expr.name)
      return value === undefined
        ? new errors.UnboundVariable(site, expr.name, namesOf(this.#env))
        : new errors.InvalidBinding(site, expr.name, value)
    }
    if (expr._tag === "Call" && definitionOf(expr, this.#functions)?.evaluate === undefined) {
      return errors.callError(expr, path, this.#functions)
    }
    if (dividesByZero(expr, (position) => Math.sign(args[position]))) return new errors.DivisionByZero(site)
    const huge = args.map((value) => Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, value)))
    const failsAnyway =
      args.every(Number.isFinite) ||
      (expr._tag === "Pow" && Number.isNaN(real.power(huge[0], huge[1]))) ||
      (expr._tag === "Call" && Number.isNaN(this.#call(expr, huge)))
    return failsAnyway ? new errors.DomainError(site, args, this.#thrown) : undefined
  }
}

/** Whether a node divides by zero, given the sign of each operand whose sign is known. */
export const dividesByZero = (node: Expr, signAt: (position: number) => number | undefined): boolean =>
  node._tag === "Pow"
    ? signAt(0) === 0 && signAt(1) === -1
    : (node._tag === "Div" || (node._tag === "Call" && node.name === "mod" && node.args.length === 2)) &&
      signAt(1) === 0
