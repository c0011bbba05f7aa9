/**
 * Reverse-mode differentiation: the derivatives by all variables, in one sweep that carries adjoints from the root
 * down.
 *
 * Two kinds of node need care. A node is "live" where the conditionals above it select it; elsewhere it may be
 * undefined, so its contribution is guarded. A node is "singular" if it may be defined where its derivative is not, as
 * `sqrt` is at 0. In `careful` mode the operands of a singular node get sweeps of their own, so that a zero derivative
 * is seen before it is multiplied by an infinite one.
 */
import * as Result from "effect/Result"
import type { Budget } from "../core/budget.ts"
import type { Schedule } from "../expr/header.ts"
import type { Call, Expr } from "../expr/model.ts"
import { apply, isDigit, one, zero } from "../expr/node.ts"
import { add, choose, div, mul, neg } from "../expr/smart-constructors.ts"
import { descend, linksOf } from "../expr/traversal.ts"
import type { Table } from "../functions/table.ts"
import {
  isPiecewise,
  isSelection,
  mayHaveInfiniteDerivative,
  partialsOf,
  powerByBase,
  powerByExponent,
  WORK_PER_LINK
} from "./partials.ts"
import { chain, type Derivative } from "./forward.ts"
import type { MissingPartial } from "./errors.ts"

/**
 * - `careful` is defined wherever forward mode is, even where the operand of a singular node is locally constant.
 * - `quick` takes the fewest operations, but may be undefined there, as in `sqrt(abs(x) - x)`. Inside a branch it tests
 *   the weight for 0 instead of the conditions, except at a singular node, where 0 × ∞ may be anything.
 * - `saturating` is like `quick`, but a value that has overflowed counts as constant, as it is in doubles.
 */
export type ReverseMode = "careful" | "quick" | "saturating"

/** The derivative by each variable. A variable that is absent has the derivative 0. */
export type Gradient = ReadonlyMap<string, Derivative>

/** A link to an operand that varies. */
interface Edge {
  readonly position: number
  readonly child: number
  /** For a call or a power, its derivative by this operand, if it has one. */
  readonly partial: Expr | undefined
}

/** What a sweep has accumulated for a node on the paths from the root. */
interface Adjoint {
  /** The derivative of the root by the node. It is 0 where the node is not live. */
  readonly weight: Expr
  /** The condition under which the node is live. Elsewhere it may have no value to multiply its weight by. */
  readonly live: Expr
  /** Whether a piecewise function lies on a path from the root. */
  readonly piecewise: boolean
}

/** The operand of a singular node always gets a sweep of its own if that follows no more links than this. */
const SHORT_SWEEP = 32

/** All longer sweeps together may follow this many times the number of links in the schedule. */
const LONG_SWEEPS = 4

const both = (a: Expr, b: Expr): Expr => (a === one ? b : apply("and", a, b))
const either = (a: Expr, b: Expr): Expr => (a === one || b === one ? one : a === b ? a : apply("or", a, b))
const where = (condition: Expr, value: Expr): Expr => (condition === one ? value : choose(condition, value, zero))

const merge = (a: Adjoint, b: Adjoint): Adjoint => ({
  weight: add(a.weight, b.weight),
  live: either(a.live, b.live),
  piecewise: a.piecewise || b.piecewise
})

/** Whether a node is `a - a`, `0 / a` or a product with 0, which forward mode takes for a constant. */
const isPlainlyZero = (node: Expr): boolean => {
  if (node._tag === "Sub") return node.left === node.right
  if (node._tag === "Div") return isDigit(node.left, 0)
  return node._tag === "Mul" && (isDigit(node.left, 0) || isDigit(node.right, 0))
}

const accumulate = (gradient: Map<string, Derivative>, name: string, expr: Expr, piecewise: boolean): void => {
  const before = gradient.get(name)
  const total = add(before?.expr ?? zero, expr)
  if (isDigit(total, 0)) gradient.delete(name)
  else gradient.set(name, { expr: total, piecewise: piecewise || before?.piecewise === true })
}

/** The share of its own weight that a node other than a sum passes on to the operand at a position. */
const contributionOf = (node: Expr, position: number, weight: Expr, partial: Expr): Expr => {
  if (node._tag === "Mul") return mul(weight, position === 0 ? node.right : node.left)
  if (node._tag !== "Div") return mul(weight, partial)
  return position === 0 ? div(weight, node.right) : neg(mul(div(weight, node.right), node))
}

/** Sweeps over one schedule. Each costs in proportion to the varying nodes below its root. */
class Sweeps {
  readonly #plan: Schedule
  readonly #functions: Table
  readonly #mode: ReverseMode
  readonly #budget: Budget | undefined
  /** For each node that varies, its edges. */
  readonly #edges: Array<ReadonlyArray<Edge> | undefined> = []
  /** The gradients of singular nodes. A sweep ends at these as it does at variables. */
  readonly #singular = new Map<number, Result.Result<Gradient, MissingPartial>>()
  #allowance: number
  /** Whether sweeps pass through a singular node, so that a weight may be undefined. */
  #hasGivenUp = false

  constructor(
    plan: Schedule,
    names: ReadonlySet<string>,
    functions: Table,
    mode: ReverseMode,
    budget: Budget | undefined
  ) {
    this.#plan = plan
    this.#functions = functions
    this.#mode = mode
    this.#budget = budget
    this.#allowance = LONG_SWEEPS * plan.links.length
    for (const [index, node] of plan.nodes.entries()) {
      const edges = this.#edgesOf(index)
      const singular =
        mode === "careful" && edges.length > 0 && mayHaveInfiniteDerivative(node, functions)
          ? this.#chained(node, edges)
          : undefined
      if (singular !== undefined) this.#singular.set(index, singular)
      const isFlat = edges.length === 0 || (singular?._tag === "Success" && singular.success.size === 0)
      const varies = node._tag === "Var" ? names.has(node.name) : !isFlat
      this.#edges.push(varies ? edges : undefined)
    }
  }

  /** The gradient of a node. */
  gradient(root: number): Result.Result<Gradient, MissingPartial> {
    return this.#sweep(this.#reachable(root, Infinity).order)
  }

  #edgesOf(index: number): Array<Edge> {
    const node = this.#plan.nodes[index]
    const edges: Array<Edge> = []
    let partials: ReadonlyArray<Expr | undefined> | undefined
    for (const [position, child] of linksOf(this.#plan, index).entries()) {
      if (this.#edges[child] === undefined || isPlainlyZero(node)) continue
      let partial: Expr | undefined = one
      if (node._tag === "Call") partial = (partials ??= partialsOf(node, this.#functions))[position]
      if (node._tag === "Pow") partial = position === 0 ? powerByBase(node) : powerByExponent(node, true)
      if (partial === undefined || !isDigit(partial, 0)) edges.push({ position, child, partial })
    }
    return edges
  }

  /**
   * The gradient of a singular node by the chain rule, as in forward mode, since only an operand's total derivative
   * shows that it is locally constant. If large operands nest or overlap this would take quadratic time, so it may give
   * up.
   */
  #chained(node: Expr, edges: ReadonlyArray<Edge>): Result.Result<Gradient, MissingPartial> | undefined {
    const gradient = new Map<string, Derivative>()
    for (const { child, partial, position } of edges) {
      const maxCost = Math.max(SHORT_SWEEP, this.#allowance)
      const { cost, order } = this.#reachable(child, maxCost)
      if (cost > SHORT_SWEEP) this.#allowance -= cost
      this.#hasGivenUp ||= cost > maxCost
      if (cost > maxCost) return undefined
      const inner = this.#sweep(order)
      if (Result.isFailure(inner)) return inner
      for (const [name, derivative] of inner.success) {
        if (partial === undefined) return Result.fail({ call: node as Call, position })
        accumulate(gradient, name, chain(derivative, partial, true), derivative.piecewise)
      }
    }
    return Result.succeed(gradient)
  }

  /**
   * The nodes that a sweep visits, parents first, and the number of links that it follows. It stops beyond `maxCost`.
   */
  #reachable(root: number, maxCost: number): { readonly order: ReadonlyArray<number>; readonly cost: number } {
    const found = new Set(this.#edges[root] === undefined ? [] : [root])
    let cost = 0
    for (const index of found) {
      const singular = this.#singular.get(index)
      const edges = singular === undefined ? (this.#edges[index] ?? []) : []
      cost += singular?._tag === "Success" ? singular.success.size : edges.length
      if (cost > maxCost) break
      for (const { child } of edges) found.add(child)
    }
    this.#budget?.spend(WORK_PER_LINK * Math.min(cost + 1, maxCost))
    return { order: [...found].sort((a, b) => b - a), cost }
  }

  #sweep(order: ReadonlyArray<number>): Result.Result<Gradient, MissingPartial> {
    const gradient = new Map<string, Derivative>()
    let missing: MissingPartial | undefined
    descend<Adjoint>(order, { weight: one, live: one, piecewise: false }, merge, (index, adjoint, handDown) => {
      const [node, singular] = [this.#plan.nodes[index], this.#singular.get(index)]
      if (missing !== undefined || isDigit(adjoint.weight, 0)) return
      if (node._tag === "Var") accumulate(gradient, node.name, adjoint.weight, adjoint.piecewise)
      else if (singular?._tag === "Failure") missing = singular.failure
      else if (singular !== undefined) {
        for (const [name, derivative] of singular.success) {
          const contribution = where(adjoint.live, chain(derivative, adjoint.weight, this.#hasGivenUp))
          accumulate(gradient, name, contribution, adjoint.piecewise || derivative.piecewise)
        }
      } else {
        for (const { child, partial, position } of this.#edges[index] ?? []) {
          if (partial === undefined) missing ??= { call: node as Call, position }
          else handDown(child, this.#pass(node, position, partial, adjoint))
        }
      }
    })
    return missing === undefined ? Result.succeed(gradient) : Result.fail(missing)
  }

  /** The adjoint that a node passes to its operand at a position. */
  #pass(node: Expr, position: number, partial: Expr, adjoint: Adjoint): Adjoint {
    const { live, weight } = adjoint
    if (node._tag === "Add" || (node._tag === "Sub" && position === 0)) return adjoint
    if (node._tag === "Neg" || node._tag === "Sub") return { ...adjoint, weight: neg(weight) }
    const piecewise = adjoint.piecewise || (node._tag === "Call" && isPiecewise(node, this.#functions))
    const needsConditions = this.#mode === "careful" || live === one || mayHaveInfiniteDerivative(node, this.#functions)
    const guard = needsConditions ? live : weight
    if (node._tag === "Call" && isSelection(node, this.#functions)) {
      // The partial is 1 for the operand that is picked and 0 for the others, except that two share a tie.
      const picked = both(guard, partial)
      const passed = where(picked, node.args.length === 2 ? mul(weight, partial) : weight)
      return { weight: passed, live: guard === live ? picked : both(live, partial), piecewise }
    }
    const product = contributionOf(node, position, weight, partial)
    const isSaturating = this.#mode === "saturating"
    const contribution = isSaturating ? choose(apply("gt", apply("abs", node), Number.MAX_VALUE), 0, product) : product
    return { weight: where(guard, contribution), live, piecewise }
  }
}

/** The gradient of each root of a schedule. Each is at most a fixed multiple of the input in size. */
export const adjoints = (
  plan: Schedule,
  names: ReadonlyArray<string>,
  functions: Table,
  mode: ReverseMode,
  budget?: Budget
): Result.Result<Array<Gradient>, MissingPartial> => {
  const sweeps = new Sweeps(plan, new Set(names), functions, mode, budget)
  const known = new Map<number, Result.Result<Gradient, MissingPartial>>()
  const gradients: Array<Gradient> = []
  for (const root of plan.roots) {
    const gradient = known.get(root) ?? sweeps.gradient(root)
    if (Result.isFailure(gradient)) return Result.fail(gradient.failure)
    known.set(root, gradient)
    gradients.push(gradient.success)
  }
  return Result.succeed(gradients)
}
