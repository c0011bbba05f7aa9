/** Bisects a box to prove that a formula is defined throughout it, or to find a point at which it is not. */
import * as Result from "effect/Result"
import type { Budget } from "../core/budget.ts"
import { limited } from "../core/limits.ts"
import { schedule, variablesOf } from "../expr/traversal.ts"
import { domainOf, type Unfolded } from "../functions/unfold.ts"
import * as I from "../number/interval/interval.ts"
import type { Interval } from "../number/interval/interval.ts"
import { type Halves, halves, simplestIn, pointOf, type Sides } from "./box.ts"
import { Ranges } from "./cases.ts"

/** Whether a formula can fail in a box. */
export type Verdict<E, Point = Readonly<Record<string, number>>> =
  /** It is proved to have a value at every point. */
  | { readonly _tag: "Safe" }
  /** Evaluating it at `point` gives `error`. */
  | { readonly _tag: "Fails"; readonly point: Point; readonly error: E }
  /** Neither a proof nor such a point was found. */
  | { readonly _tag: "Unknown" }

/** The options of a search. */
export interface DomainSearch<E> {
  /** The variables that take only integer values. */
  readonly integer: ReadonlySet<string>
  /** The error at a point, if there is one. */
  readonly errorAt: (point: ReadonlyMap<string, number>, budget: Budget) => E | undefined
  readonly budget: Budget
}

/** The most boxes that are examined. More would hardly ever decide, and would make an `Unknown` slow. */
const MOST_BOXES = 10_000

/** The work of trying a point, apart from that for its nodes. */
const WORK_PER_POINT = 100

const simplest = ({ high, low, skipsZero }: Interval): number => {
  const value = simplestIn(low, high)
  if (value !== 0 || !skipsZero) return value
  return high > 0 ? simplestIn(Math.min(1, high / 2), high) : simplestIn(low, Math.max(-1, low / 2))
}

/** The points of a box that are tried: its simplest point, two opposite corners, and the ends of each named side. */
const pointsOf = (sides: Sides, names: ReadonlyArray<string>): Array<Map<string, number>> => {
  const toEnd = (end: "low" | "high", only?: string): Map<string, number> =>
    pointOf(sides, (side, name) => (Number.isFinite(side[end]) && (only ?? name) === name ? side[end] : simplest(side)))
  return [
    pointOf(sides, simplest),
    ...[undefined, ...names].flatMap((name) => [toEnd("low", name), toEnd("high", name)])
  ]
}

/** The verdict on an expression over a box. */
export const search = <E>(
  { expr, functions }: Unfolded,
  given: Sides,
  { budget, errorAt, integer }: DomainSearch<E>
): Verdict<E> => {
  const box: Sides = new Map(
    Array.from(given, ([name, side]) => [
      name,
      integer.has(name) ? I.make(Math.ceil(side.low), Math.floor(side.high), side.skipsZero) : side
    ])
  )
  const ranges = new Ranges(expr, functions, budget)
  // Bisecting across a variable on which the domain does not depend would show nothing.
  const relevant = variablesOf(schedule(domainOf(expr, functions))).filter((name) => box.has(name))
  const { nodes } = schedule(expr)

  const failureAmong = (points: ReadonlyArray<Map<string, number>>): Verdict<E> | undefined => {
    for (const point of points) {
      budget.spend(WORK_PER_POINT + nodes.length + ranges.workAtPoint + 10 * point.size)
      const error = errorAt(point, budget)
      if (error !== undefined) return { _tag: "Fails", point: Object.fromEntries(point), error }
    }
    return undefined
  }

  const bisect = (): Verdict<E> => {
    // Breadth first, and across each variable in turn.
    const open = [{ sides: box, turn: 0 }]
    let isComplete = true
    for (const [count, { sides, turn }] of open.entries()) {
      if ([...sides.values()].some(I.isEmpty)) continue
      const values = ranges.over(sides)
      const mayOverflow = count === 0 && [...box.values()].every(({ high, low }) => Number.isFinite(high - low))
      if (values.isTotal && !mayOverflow) continue
      const failure = failureAmong(pointsOf(sides, count === 0 ? [...box.keys()].slice(0, 16) : []))
      if (failure !== undefined) return failure
      if (values.isTotal) continue
      let parts: Halves | undefined
      let next = turn
      for (; parts === undefined && next < turn + relevant.length; next++) {
        const name = relevant[next % relevant.length]
        parts = halves(sides, name, integer.has(name))
      }
      if (parts === undefined || open.length >= MOST_BOXES) isComplete = false
      else open.push(...parts.map((part) => ({ sides: part, turn: next })))
    }
    return { _tag: isComplete ? "Safe" : "Unknown" }
  }
  return Result.getOrElse(
    limited(() => Result.succeed(bisect())),
    () => ({ _tag: "Unknown" }) as const
  )
}
