/** Looks for a point at which two expressions differ. Doubles suggest where; only rigorous bounds decide. */
import * as Iterable from "effect/Iterable"
import { enclosures } from "../../evaluate/enclosures.ts"
import { interpret } from "../../evaluate/interpreter.ts"
import { Semantics } from "../../evaluate/kind.ts"
import type { Budget } from "../../expr/limits.ts"
import type { Expr } from "../../expr/model.ts"
import { num } from "../../expr/node.ts"
import { schedule, scheduleAll, variablesOf } from "../../expr/traversal.ts"
import type { Table } from "../../functions/table.ts"
import { type Enclosure, Enclosures, sign, toNumber, UNKNOWN } from "../../number/enclosure.ts"
import { estimates, type Point, samples } from "./samples.ts"

/** A point, and the value of each expression there. */
export interface Witness {
  /** Each number stands for the decimal that prints it. */
  readonly point: Readonly<Record<string, number>>
  /** The true value, as a double. Two values that differ only in far digits give the same one. */
  readonly left: number
  readonly right: number
}

/** From this relative difference on, anyone who evaluates both expressions in doubles can see it. */
const VISIBLE = 1e-11

/** How many points to try, and at what precision. */
export interface Search {
  readonly points: number
  readonly bits: number
  /** Whether to pass over the points at which doubles show no difference. */
  readonly visibleOnly: boolean
}

/** The first point of a search at which both expressions and all of `required` have a value, and the two are not equal. */
export const findWitness = (
  [a, b]: readonly [Expr, Expr],
  required: ReadonlyArray<Expr>,
  { bits, points, visibleOnly }: Search,
  positive: ReadonlySet<string>,
  functions: Table,
  budget: Budget
): Witness | undefined => {
  const plan = scheduleAll([a, b, ...required])
  const estimate = estimates(functions, budget)
  const reals = new Enclosures(bits, Math.min(bits, budget.limits.digits), budget)
  const constants = enclosures(reals)

  const isVisible = (point: Point): boolean => {
    const [left, right] = [estimate(a, point), estimate(b, point)]
    return Math.abs(left - right) > VISIBLE * Math.max(Math.abs(left), Math.abs(right))
  }

  const count = variablesOf(plan).length === 0 ? 1 : points
  for (const point of Iterable.take({ [Symbol.iterator]: () => samples(plan, positive, estimate) }, count)) {
    budget.spend(plan.nodes.length + 10 * point.size)
    if (visibleOnly && !isVisible(point)) continue
    const exact = new Map(Array.from(point, ([name, value]) => [name, constants.literal(num(value))]))
    const semantics = new Semantics(enclosures(reals, { point: exact, trustsDoubles: true }), functions)
    const valueOf = (expr: Expr): Enclosure => interpret(schedule(expr), semantics)
    const [left, right] = [valueOf(a), valueOf(b)]
    if ((sign(reals.sub(left, right)) ?? 0) !== 0 && required.every((expr) => valueOf(expr) !== UNKNOWN)) {
      return { point: Object.fromEntries(point), left: toNumber(left), right: toNumber(right) }
    }
  }
  return undefined
}
