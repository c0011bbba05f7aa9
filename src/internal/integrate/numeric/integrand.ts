/** What quadrature asks of a formula: fast values, and bounds that tell where those values may mislead. */
import * as Result from "effect/Result"
import { lower } from "../../compile/lower.ts"
import { scalarOf } from "../../compile/scalar.ts"
import { schedule } from "../../expr/traversal.ts"
import { isStandardDefinition } from "../../functions/standard.ts"
import type { Curve } from "../../analysis/curve.ts"
import { next } from "../../number/float/directed.ts"
import * as I from "../../number/interval/interval.ts"
import type { Interval } from "../../number/interval/interval.ts"

/** Whether a formula calls a function of which nothing is known but its values. It is then taken to be smooth. */
export const isOpaque = ({ expr, functions }: Curve): boolean =>
  schedule(expr).nodes.some((node) => {
    const definition = node._tag === "Call" ? functions.get(node.name) : undefined
    return (
      definition &&
      !isStandardDefinition(definition) &&
      (definition.domain === undefined || (definition.monotony ?? definition.turns) === undefined)
    )
  })

/** The calls with cases whose bounds are known. */
const piecewiseCallsIn = (curve: Curve): Array<Curve> =>
  schedule(curve.expr)
    .nodes.filter((node) => {
      const definition = node._tag === "Call" ? curve.functions.get(node.name) : undefined
      return definition?.jumps === true || definition?.pieces !== undefined
    })
    .map((node) => curve.of(node))
    .filter((part) => !isOpaque(part))

/** A curve with its compiled code, and what is known of where it is hard to integrate. */
export class Integrand {
  readonly curve: Curve
  readonly isOpaque: boolean
  /** Stretches over which it is proved smooth between its breaks, whatever its bounds say. */
  readonly smooth: ReadonlyArray<Interval>
  /** The points, ascending, at which any stretch is cut to begin with. */
  readonly cuts: ReadonlyArray<number>
  /** If it is opaque, its parts that are not, and may jump or have a kink. */
  readonly piecewiseCalls: ReadonlyArray<Curve>
  readonly #compiled: (x: number) => number
  readonly #work: number

  constructor(curve: Curve, cuts: ReadonlyArray<number>, smooth: ReadonlyArray<Interval> = []) {
    const { expr, functions, name } = curve
    const { nodes } = schedule(expr)
    this.curve = curve
    this.isOpaque = isOpaque(curve)
    this.smooth = smooth
    this.cuts = cuts
    this.piecewiseCalls = this.isOpaque ? piecewiseCallsIn(curve) : []
    // The curve has only names that have a meaning.
    this.#compiled = scalarOf(Result.getOrThrow(lower([expr], [name], functions)), undefined)
    this.#work = nodes.length / 20
  }

  /** The value in doubles, or NaN. */
  inDoublesAt(x: number): number {
    this.curve.budget.spend(this.#work)
    return this.#compiled(x)
  }

  /** The value, or NaN. Intervals get past an overflow on the way, as in `1 / (1 + exp(x))`. */
  at(x: number): number {
    const value = this.inDoublesAt(x)
    if (!Number.isNaN(value)) return value
    const { high, isTotal, low } = this.curve.over(I.point(x))
    return isTotal && high - low < 1e-100 + 1e-12 * Math.abs(low) && high < Infinity ? low / 2 + high / 2 : NaN
  }

  /** How far rounding, of the point and on the way, may move a value. */
  roundoffAt(x: number): number {
    const { high, low } = this.isOpaque ? I.point(0) : this.curve.over(I.make(next(x, -1), next(x, 1)))
    return low <= high ? high - low : Infinity
  }
}
