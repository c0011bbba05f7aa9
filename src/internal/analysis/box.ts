/**
 * A box gives each variable an interval, which is called a side. This file reads boxes, bisects them and picks points
 * in them.
 */
import * as Result from "effect/Result"
import { Budget } from "../core/budget.ts"
import { isRebound } from "../evaluate/constants.ts"
import {
  callError,
  InvalidBinding,
  UnboundVariable,
  type UnknownFunction,
  type WrongArity
} from "../evaluate/errors.ts"
import { type Bindings, lookup, namesOf } from "../core/bindings.ts"
import { type LimitOptions, limitsOf } from "../core/limits.ts"
import type { Expr } from "../expr/model.ts"
import { pathTo, schedule } from "../expr/traversal.ts"
import { definitionOf, type Table } from "../functions/table.ts"
import { unfold, type Unfolded } from "../functions/unfold.ts"
import * as I from "../number/interval/interval.ts"
import type { Interval } from "../number/interval/interval.ts"

/** For each variable a double, or the numbers from one to another. Those two may be infinite. */
export type Box = Bindings<number | readonly [low: number, high: number]>

/** The intervals of the variables that an expression has. */
export type Sides = ReadonlyMap<string, Interval>

/** Every way in which an expression and a box can fail to fit. */
export type BoxError = UnboundVariable | InvalidBinding | UnknownFunction | WrongArity

/**
 * Unfolds the body of each function, unless its definition says where it rises and falls, which gives tighter bounds.
 */
export const unfoldForIntervals = (expr: Expr, functions: Table): Unfolded =>
  unfold(
    expr,
    functions,
    ({ arity, domain, evaluate, monotony, turns }) => arity === 1 && !!evaluate && !!domain && !!(monotony ?? turns)
  )

/** Raises a budget by the cost of evaluating an expression once in interval arithmetic. */
export const allowOnePass = (budget: Budget, expr: Expr): void => budget.allowFor(2 * schedule(expr).links.length + 2)

/** The budget of a public call, in which one pass over an expression is free. */
export const budgetFor = (expr: Expr, options: LimitOptions | undefined): Budget => {
  const budget = new Budget(limitsOf(options))
  allowOnePass(budget, expr)
  return budget
}

const WANTED = "a finite number, or [low, high] with low up to high"

/** The interval that a user gave, or the empty interval if the input is invalid. */
const sideOf = (given: unknown): Interval => {
  const ends: ReadonlyArray<unknown> = Array.isArray(given) ? given : [given, given]
  const [low, high, more] = ends
  const isValid =
    typeof low === "number" && typeof high === "number" && more === undefined && low < Infinity && high > -Infinity
  return isValid ? I.make(low, high) : I.EMPTY
}

/** The sides of a box. It fails unless the box and the table give a meaning to every name in the expression. */
export const readBox = (
  { expr, functions, input, language, locate }: Unfolded,
  box: Bindings<unknown>
): Result.Result<Sides, BoxError> => {
  const plan = schedule(expr)
  const sides = new Map<string, Interval>()
  for (const [index, node] of plan.nodes.entries()) {
    const site = () => locate(pathTo(plan, index))
    if (node._tag === "Var") {
      const given = lookup(box, node.name)
      if (given === undefined) return Result.fail(new UnboundVariable(site(), node.name, namesOf(box)))
      const side = sideOf(given)
      if (I.isEmpty(side)) return Result.fail(new InvalidBinding(site(), node.name, given, WANTED))
      sides.set(node.name, side)
    } else if (node._tag === "Const" && isRebound(input, box, node.name)) {
      return Result.fail(new InvalidBinding(site(), node.name, lookup(box, node.name)))
    } else if (node._tag === "Call" && definitionOf(node, functions)?.evaluate === undefined) {
      return Result.fail(callError(site(), language))
    }
  }
  return Result.succeed(sides)
}

/**
 * The number from `low` to `high` that has the fewest digits. Poles and discontinuities tend to lie at such numbers.
 */
export const simplestIn = (low: number, high: number): number => {
  if (low <= 0 && high >= 0) return 0
  if (high < 0) return -simplestIn(-high, -low)
  if (low <= 1 && high >= 1) return 1
  const middle = high === Infinity ? Math.min(2 * low, Number.MAX_VALUE) : low / 2 + high / 2
  for (let digits = 1; digits < 17; digits++) {
    const rounded = Number(middle.toPrecision(digits))
    if (rounded >= low && rounded <= high && rounded < Infinity) return rounded
  }
  return low
}

/**
 * Where to bisect an interval: a number with few digits near its middle, if there is one. For an interval that spans
 * many orders of magnitude, the middle is the geometric mean.
 */
export const splitPointOf = ({ high, low }: Interval): number | undefined => {
  if (low < 0 && high > 0) return 0
  const [near, far] = high <= 0 ? [-high, -low] : [low, high]
  // An end at 0 or infinity has no order of magnitude, so it is replaced by a number a few orders from the other end.
  const from = Math.max(near, Math.min(far, 1) * 1e-3)
  const to = Math.min(far, Math.max(near, 1) * 1e6, Number.MAX_VALUE)
  const spansOrders = from * 100 < to && near > 0
  const middle = spansOrders ? Math.sqrt(from) * Math.sqrt(to) : near / 2 + to / 2
  const radius = Math.min(middle - near, to - middle) / 2
  const cut = simplestIn(middle - radius, middle + radius)
  return near < cut && cut < far ? (high <= 0 ? -cut : cut) : undefined
}

/** The two parts of a bisected box. */
export type Halves = readonly [Sides, Sides]

/** The two halves of a box across one variable, unless no double lies between its ends. */
export const halves = (sides: Sides, name: string, isInteger = false): Halves | undefined => {
  const side = sides.get(name)
  const cut = side && splitPointOf(side)
  if (side === undefined || cut === undefined) return undefined
  const { high, low, skipsZero } = side
  const [end, start] = isInteger && Math.abs(cut) < 2 ** 53 ? [Math.floor(cut), Math.floor(cut) + 1] : [cut, cut]
  return [
    new Map(sides).set(name, I.make(low, end, skipsZero)),
    new Map(sides).set(name, I.make(start, high, skipsZero))
  ]
}

/** One number from each side. */
export const pointOf = (sides: Sides, pick: (side: Interval, name: string) => number): Map<string, number> =>
  new Map(Array.from(sides, ([name, side]) => [name, pick(side, name)]))

/** The union of some intervals, as disjoint intervals in ascending order. */
export const mergeIntervals = (sides: ReadonlyArray<Interval>): Array<Interval> => {
  const merged: Array<Interval> = []
  for (const side of sides.toSorted((a, b) => (a.low === b.low ? 0 : a.low - b.low))) {
    const last = merged.at(-1)
    if (last !== undefined && side.low <= last.high) merged[merged.length - 1] = I.hull(last, side)
    else merged.push(side)
  }
  return merged
}
