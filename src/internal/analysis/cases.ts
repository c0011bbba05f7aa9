/**
 * Interval evaluation over a box, with case splitting. Where a condition may be true or false, each case assumes one
 * sign for the difference of its two sides, and narrows both. This shows that `x > 0 ? ln(x) : 0` is defined
 * everywhere, which no bisection of the box could.
 */
import type { Budget } from "../core/budget.ts"
import { abort, NoValue, unlessNoValue } from "../core/abort.ts"
import { Interpreter } from "../evaluate/interpreter.ts"
import { compared, Intervals } from "../evaluate/interval/intervals.ts"
import { Semantics } from "../evaluate/number-domain.ts"
import type { Schedule } from "../expr/header.ts"
import type { Expr } from "../expr/model.ts"
import { share } from "../expr/sharing.ts"
import { childrenOf, descend, linksOf, schedule, topDownOrder } from "../expr/traversal.ts"
import { type InternalDefinition, WORK } from "../functions/definition.ts"
import { isCertainlyNeeded, isLazy, needOf } from "../functions/laziness.ts"
import { standardDefinition } from "../functions/standard.ts"
import type { Table } from "../functions/table.ts"
import * as I from "../number/interval/interval.ts"
import type { Interval } from "../number/interval/interval.ts"
import type { Sides } from "./box.ts"

/** The assumptions of one case. */
interface Case {
  /** Bounds on some nodes. */
  readonly bounds: ReadonlyMap<Expr, Interval>
  /** The sign of `left − right`, for some pairs of nodes. */
  readonly orders: ReadonlyArray<{ readonly left: Expr; readonly right: Expr; readonly sign: number }>
}

const NO_ASSUMPTIONS: Case = { bounds: new Map(), orders: [] }

/** The most cases that one box is split into. */
const MOST_CASES = 64

/** The work that is charged for an operator, and for a call. */
const [WORK_PER_NODE, WORK_PER_CALL] = [8, 60]

const comparisonOf = (node: Expr) =>
  node._tag === "Call" ? standardDefinition(node.name, node.args.length)?.comparison : undefined

/** Bounds the values of one expression over any number of boxes. */
export class Ranges {
  readonly #plan: Schedule
  readonly #domain: Intervals
  readonly #semantics: Semantics<Interval>
  readonly #budget: Budget
  readonly #hasConditions: boolean
  readonly #functions: Table
  /** The most work that the costly functions take at one point of the last box. */
  workAtPoint = 0

  constructor(expr: Expr, functions: Table, budget: Budget) {
    this.#plan = schedule(share(expr))
    this.#domain = new Intervals(functions)
    this.#semantics = new Semantics(this.#domain, functions)
    this.#budget = budget
    this.#functions = functions
    this.#hasConditions = this.#plan.nodes.some(isLazy)
  }

  /** The values over a box. */
  over(sides: Sides): Interval {
    this.#domain.box = sides
    this.workAtPoint = 0
    const unconditional = this.#valuesIn(NO_ASSUMPTIONS)
    const unsplit = unconditional[unconditional.length - 1]
    const open = this.#hasConditions ? this.#split(NO_ASSUMPTIONS, unconditional) : []
    const parts: Array<Interval> = []
    for (const assumptions of open) {
      // Cases only improve a result, so they may not use up the budget.
      if (this.#budget.spent > this.#budget.allowance / 2) return unsplit
      const values = this.#valuesIfPossible(assumptions)
      const finer = values === undefined || open.length >= MOST_CASES ? [] : this.#split(assumptions, values)
      if (values !== undefined && finer.length === 0) parts.push(values[values.length - 1])
      open.push(...finer)
    }
    if (parts.length === 0) return unsplit
    const joined = parts.reduce(I.hull)
    return parts.length === 1 ? joined : I.discontinuous(joined)
  }

  #valuesIfPossible(assumptions: Case): ReadonlyArray<Interval> | undefined {
    return unlessNoValue(() => this.#valuesIn(assumptions))
  }

  /** The value of each node that is needed in a case. It aborts with `NoValue` if there is no such case. */
  #valuesIn({ bounds, orders }: Case): ReadonlyArray<Interval> {
    const assumed = (node: Expr, value: Interval): Interval => {
      const comparison = comparisonOf(node)
      const [a, b] = comparison !== undefined || node._tag === "Sub" ? childrenOf(node) : []
      const order = a && orders.find(({ left, right }) => (left === a && right === b) || (left === b && right === a))
      const sign = order && (order.left === a ? order.sign : -order.sign)
      const byOrder = sign === undefined ? I.ALL : comparison ? compared(comparison, [sign]) : I.ofSign(sign)
      const narrowed = I.intersect(I.intersect(value, byOrder), bounds.get(node) ?? I.ALL)
      if (I.isEmpty(narrowed) && !I.isEmpty(value)) abort(new NoValue())
      return narrowed
    }
    const interpreter = new Interpreter<Interval>(this.#plan, {
      truth: this.#domain.truth,
      value: (node, operands) => {
        const definition: InternalDefinition | undefined =
          node._tag === "Call" ? this.#functions.get(node.name) : undefined
        const work = definition?.[WORK]?.(operands.map(({ low }) => low)) ?? 0
        if (bounds.size === 0) this.workAtPoint += work
        // A function is evaluated at both ends of its argument.
        this.#budget.spend(node._tag === "Call" ? WORK_PER_CALL * (1 + operands.length / 2) + 2 * work : WORK_PER_NODE)
        const isSquare = node._tag === "Mul" && node.left === node.right
        const value = isSquare ? this.#domain.pow(operands[0], I.point(2)) : this.#semantics.value(node, operands)
        return bounds.size === 0 ? value : assumed(node, value)
      }
    })
    interpreter.run()
    return interpreter.values
  }

  /**
   * Splits a case by the first undecided condition. The condition must be evaluated and defined at every point, or its
   * cases would not cover the box.
   */
  #split(assumptions: Case, values: ReadonlyArray<Interval>): Array<Case> {
    const plan = this.#plan
    const { truth } = this.#domain
    let first: number | undefined
    descend(
      topDownOrder(plan.nodes),
      false,
      (a, b) => a || b,
      (index, isCondition, handDown) => {
        const [node, links] = [plan.nodes[index], linksOf(plan, index)]
        const isLogic = isLazy(node) || (node._tag === "Call" && node.name === "not")
        if (isCondition && !isLogic && values[index].isTotal && truth(values[index]) === undefined) first = index
        for (const [position, child] of links.entries()) {
          if (isCertainlyNeeded(needOf(node, position), truth(values[links[0]])))
            handDown(child, isLogic && (isCondition || position === 0))
        }
      }
    )
    return first === undefined ? [] : this.#casesOf(first, assumptions, values)
  }

  #casesOf(index: number, { bounds, orders }: Case, values: ReadonlyArray<Interval>): Array<Case> {
    const node = this.#plan.nodes[index]
    if (comparisonOf(node) === undefined) {
      return I.signsOf(values[index]).map((sign) => ({ bounds: new Map(bounds).set(node, I.ofSign(sign)), orders }))
    }
    const [left, right] = childrenOf(node)
    const [a, b] = linksOf(this.#plan, index).map((link) => values[link])
    return I.signsOf(I.sub(a, b)).map((sign) => ({
      bounds: new Map(bounds)
        .set(left, I.intersect(a, I.add(b, I.ofSign(sign))))
        .set(right, I.intersect(b, I.sub(a, I.ofSign(sign)))),
      orders: [...orders, { left, right, sign }]
    }))
  }
}
