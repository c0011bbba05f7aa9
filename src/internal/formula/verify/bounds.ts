/** The bounds that a Schema puts on the numbers that a formula reads. */
import * as BigDecimal from "effect/BigDecimal"
import { around } from "../../evaluate/interval/facts.ts"
import * as I from "../../number/interval/interval.ts"
import type { Interval } from "../../number/interval/interval.ts"
import * as Q from "../../number/rational/fraction.ts"
import type { BuiltinName } from "../builtins.ts"
import type { Aggregate, Typed } from "../check/tree.ts"
import { chainOf, type Field } from "../schema/fields.ts"
import type { NumberShape } from "../schema/shape.ts"

/** The doubles on either side of a decimal. */
export const doublesAround = ({ scale, value }: BigDecimal.BigDecimal): Interval => around(Q.decimal(value, scale))

/** The numbers that a shape allows. */
export const sideOf = ({ high, low }: NumberShape): Interval => {
  const skipsZero = [low, high].some((bound) => bound?.isExcluded === true && BigDecimal.isZero(bound.value))
  return I.make(
    low === undefined ? -Infinity : doublesAround(low.value).low,
    high === undefined ? Infinity : doublesAround(high.value).high,
    skipsZero
  )
}

/** How many values a field in a list can have, with the missing ones. An inner list that is missing counts as one. */
export const countOf = (field: Field): Interval =>
  chainOf(field.list)
    .map(({ shape: { longest, shortest } }, level) =>
      level > 0 && field.hasGaps ? I.make(Math.min(shortest, 1), Math.max(longest, 1)) : I.make(shortest, longest)
    )
    .reduce(I.mul)

const RESULTS: Partial<Record<BuiltinName, readonly [number, number]>> = {
  length: [0, Infinity],
  month: [1, 12],
  day: [1, 31],
  weekday: [1, 7],
  hour: [0, 23],
  minute: [0, 59]
}

const sideOfAggregate = ({ field, filter, name, plain, value }: Aggregate): Interval => {
  const mayDropItems = plain === undefined ? filter !== undefined : field.hasGaps
  const count = mayDropItems ? I.make(0, countOf(field).high) : countOf(field)
  if (name === "count") return count
  const own = plain && field.shape._tag === "Number" ? sideOf(field.shape) : value ? sideOfNode(value) : I.ALL
  const item = plain?.fallback === undefined ? own : I.hull(own, doublesAround(plain.fallback.exact))
  // Items that are not 0 can still cancel, if they have both signs.
  const mean = item.low < 0 && item.high > 0 ? I.make(item.low, item.high) : item
  return name === "sum" ? I.mul(mean, plain ? countOf(field) : count) : name === "average" ? mean : item
}

/** The numbers that a variable of a formula can be. */
export const sideOfNode = (node: Typed): Interval => {
  if (node._tag === "Field") return node.field.shape._tag === "Number" ? sideOf(node.field.shape) : I.ALL
  if (node.type === "condition") return I.make(0, 1)
  if (node._tag === "Aggregate") return sideOfAggregate(node)
  const shape =
    node._tag === "Lookup" && node.table.shape._tag === "Struct" && node.table.shape.members.size === 0
      ? node.table.shape.others?.shape
      : undefined
  if (shape?._tag === "Number") return sideOf(shape)
  const range = node._tag === "Call" && typeof node.callee !== "string" ? RESULTS[node.callee.name] : undefined
  return range === undefined ? I.ALL : I.make(...range)
}
