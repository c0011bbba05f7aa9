/**
 * Finds the range of a formula to a tolerance, by the Moore-Skelboe branch and bound algorithm. It keeps bisecting the
 * box that has the lowest bound. Where the formula is smooth, the mean value form bounds a small box far more tightly,
 * and a partial derivative of one sign reduces a side to one of its ends.
 */
import type { Budget } from "../core/budget.ts"
import { differentiate } from "../derivative/forward.ts"
import type { Expr } from "../expr/model.ts"
import { neg } from "../expr/node.ts"
import { schedule } from "../expr/traversal.ts"
import type { Table } from "../functions/table.ts"
import * as I from "../number/interval/interval.ts"
import type { Interval } from "../number/interval/interval.ts"
import { type Halves, halves, simplestIn, type Sides } from "./box.ts"
import { Ranges } from "./cases.ts"

/** A box, a lower bound on the values in it, and how much each side adds to the uncertainty of that bound. */
interface BoundedBox {
  readonly sides: Sides
  readonly bound: number
  readonly uncertainties: ReadonlyMap<string, number>
}

const centreOf = ({ high, low }: Interval): Interval =>
  I.point(Number.isFinite(low + high) ? Math.min(high, Math.max(low, (low + high) / 2)) : simplestIn(low, high))

const mapSides = (sides: Sides, f: (side: Interval, name: string) => Interval): Sides =>
  new Map(Array.from(sides, ([name, side]) => [name, f(side, name)]))

/** A lower bound on the values of an expression, within the tolerance of their minimum. */
const lowerBound = (expr: Expr, box: Sides, tolerance: number, functions: Table, budget: Budget): number => {
  const ranges = new Ranges(expr, functions, budget)
  const partials = new Map<string, Ranges>()
  for (const [name, side] of box) {
    budget.spend(20 * schedule(expr).nodes.length)
    const partial = I.isPoint(side) ? undefined : differentiate(expr, name, functions)
    if (partial?._tag === "Success") partials.set(name, new Ranges(partial.success, functions, budget))
  }
  /** An upper bound on the minimum, from the points that were evaluated. */
  let attained = Infinity

  const examine = (given: Sides): BoundedBox => {
    const naive = ranges.over(given)
    const gradient = mapSides(given, (side, name) => {
      if (I.isPoint(side)) return I.point(0)
      const partial = naive.isContinuous ? partials.get(name) : undefined
      return partial?.over(given) ?? I.EMPTY
    })
    // The gradient bounds the change only if the formula is continuous, and the partial derivatives are defined
    // throughout.
    const isSmooth = naive.isContinuous && [...gradient.values()].every(({ isTotal }) => isTotal)
    // Along a side on which the formula is monotonic, its minimum is at one end.
    const sides = mapSides(given, (side, name) => {
      const { high, low } = gradient.get(name) ?? I.ALL
      const end = low >= 0 ? side.low : side.high
      return isSmooth && (low >= 0 || high <= 0) && Number.isFinite(end) ? I.point(end) : side
    })
    const atCentre = ranges.over(mapSides(sides, centreOf))
    if (atCentre.isTotal) attained = Math.min(attained, atCentre.high)
    const changes = mapSides(sides, (side, name) => {
      const offset = I.sub(side, centreOf(side))
      return isSmooth ? I.mul(offset, gradient.get(name) ?? I.ALL) : offset
    })
    const bound =
      isSmooth && atCentre.isTotal ? Math.max(naive.low, [...changes.values()].reduce(I.add, atCentre).low) : naive.low
    return { sides, bound, uncertainties: new Map(Array.from(changes, ([name, { high, low }]) => [name, high - low])) }
  }

  // The box with the lowest bound is last. The newest wins a tie, so that the search follows a pole at one point only.
  const open = [examine(box)]
  for (;;) {
    const { bound, uncertainties, sides } = open.pop() as BoundedBox
    if (bound === Infinity || attained - bound <= tolerance || attained <= -Number.MAX_VALUE / 2) return bound
    const names = [...sides.keys()].sort(
      (a, b) => Math.sign((uncertainties.get(b) ?? 0) - (uncertainties.get(a) ?? 0)) || 0
    )
    const parts = names.reduce<Halves | undefined>((found, name) => found ?? halves(sides, name), undefined)
    if (parts === undefined) return bound
    for (const part of parts.map(examine)) {
      const bounded = { ...part, bound: Math.max(bound, part.bound) }
      const position = open.findLastIndex((other) => other.bound >= bounded.bound) + 1
      budget.spend((open.length - position) / 20)
      open.splice(position, 0, bounded)
    }
  }
}

/** The ends of the range of an expression, each within a tolerance of the true one, as far as doubles can tell. */
export const tightRange = (expr: Expr, box: Sides, tolerance: number, functions: Table, budget: Budget): Interval =>
  I.make(lowerBound(expr, box, tolerance, functions, budget), -lowerBound(neg(expr), box, tolerance, functions, budget))
