/** Runs a program of the fast path as a tree of closures. */
import { smallOf } from "../../exact/value.ts"
import * as Small from "../../number/rational/small-fraction.ts"
import { type SmallFraction, TOO_LONG } from "../../number/rational/small-fraction.ts"
import type { AggregateName } from "../builtins.ts"
import type { Typed } from "../check/tree.ts"
import { present, propertyOf, valueAt } from "../schema/fields.ts"
import type { Access, FastValue, Step } from "./program.ts"

/** What one run of a program needs. */
export interface Run {
  readonly record: unknown
  /** It gives up on a longer list, whose work might pass the limit. */
  readonly longestList: number
  /** The value of a node by the general evaluation. */
  general(node: Typed): FastValue
}

export type Closure<A = FastValue> = (run: Run, item: unknown) => A

const [FALSE, TRUE] = [/* @__PURE__ */ Small.int(0), /* @__PURE__ */ Small.int(1)]

/** The sign of `a / b - c / d`, or NaN if doubles cannot tell it. Rounding never reverses the order of two products. */
export const orderOf = (a: number, b: number, c: number, d: number): number => {
  const [left, right] = [a * d, c * b]
  return left < right ? -1 : left > right ? 1 : Math.abs(left) <= Number.MAX_SAFE_INTEGER ? 0 : NaN
}

/** A step counts as one unit of work, which pays for comparing so many characters. */
const LONGEST_COMPARISON = 200

/** Whether two texts can be compared in one step. The general evaluation charges longer ones by their length. */
export const isQuickToCompare = (a: string, b: string): boolean =>
  a.length <= LONGEST_COMPARISON || b.length <= LONGEST_COMPARISON

const reader = ({ isOfItem, keys }: Access): Closure<unknown> => {
  const [key] = keys
  if (isOfItem) return (_, item) => valueAt(item, keys)
  return keys.length === 1 ? ({ record }) => propertyOf(record, key) : ({ record }) => valueAt(record, keys)
}

/** An aggregate of the values so far and one more. */
export const accumulate = (
  name: AggregateName,
  total: SmallFraction,
  value: SmallFraction,
  count: number
): SmallFraction => {
  if (name === "sum" || name === "average" || name === "count") return Small.add(total, value)
  if (name === "any" || name === "all")
    return (value.numerator !== 0) === (name === "any") ? Small.int(Number(name === "any")) : total
  const order = count === 0 ? 0 : orderOf(value.numerator, value.denominator, total.numerator, total.denominator)
  return Number.isNaN(order) ? TOO_LONG : count === 0 || order === (name === "max" ? 1 : -1) ? value : total
}

/** An aggregate, given what `accumulate` has made of so many values. */
export const conclude = (name: AggregateName, total: SmallFraction, count: number): SmallFraction =>
  name === "average"
    ? Small.div(total, Small.int(count))
    : count === 0 && (name === "min" || name === "max")
      ? TOO_LONG
      : total

const aggregate =
  (
    name: AggregateName,
    list: Closure<unknown>,
    filter: Closure<SmallFraction>,
    body: Closure<SmallFraction>
  ): Closure =>
  (run) => {
    const items = list(run, undefined)
    if (!Array.isArray(items) || items.length > run.longestList) return TOO_LONG
    let [total, count] = [name === "all" ? TRUE : FALSE, 0]
    for (let i = 0; i < items.length; i++) {
      const item = present(items[i])
      const passes = filter(run, item)
      if (passes.numerator === 0) continue
      const value = passes === TOO_LONG ? passes : body(run, item)
      total = value === TOO_LONG ? value : accumulate(name, total, value, count++)
      if (total === TOO_LONG) return total
    }
    return conclude(name, total, count)
  }

export const closureOf = (step: Step): Closure => {
  const operands = step.operands.map(closureOf) as Array<Closure<SmallFraction>>
  const [a, b, c] = operands
  switch (step._tag) {
    case "Value":
      return () => step.value
    case "Number": {
      const read = reader(step.access)
      return (run, item) => smallOf(read(run, item))
    }
    case "Text": {
      const read = reader(step.access)
      return (run, item) => {
        const value = read(run, item)
        return typeof value === "string" ? value : TOO_LONG
      }
    }
    case "IsPresent": {
      const read = reader(step.access)
      return (run, item) => (read(run, item) === undefined ? FALSE : TRUE)
    }
    case "Operator": {
      const operator = { add: Small.add, sub: Small.sub, mul: Small.mul, div: Small.div }[step.name]
      return (run, item) => operator(a(run, item), b(run, item))
    }
    case "Compare": {
      const outcomes = step.outcomes.map(Small.int)
      return (run, item) => {
        const [x, y] = [a(run, item), b(run, item)]
        const order = orderOf(x.numerator, x.denominator, y.numerator, y.denominator)
        return Number.isNaN(order) ? TOO_LONG : outcomes[order + 1]
      }
    }
    case "SameText":
      return (run, item) => {
        const [x, y]: ReadonlyArray<FastValue> = [a(run, item), b(run, item)]
        if (typeof x !== "string" || typeof y !== "string" || !isQuickToCompare(x, y)) return TOO_LONG
        return x === y ? TRUE : FALSE
      }
    case "If":
      return (run, item) => {
        const test = a(run, item)
        return test === TOO_LONG ? test : (test.numerator === 0 ? c : b)(run, item)
      }
    case "Apply":
      return (run, item) => {
        const args = operands.map((operand) => operand(run, item))
        return args.includes(TOO_LONG) ? TOO_LONG : step.apply(args)
      }
    case "Aggregate":
      return aggregate(step.name, reader(step.access), a, b)
    case "General":
      return (run) => run.general(step.node)
  }
}
