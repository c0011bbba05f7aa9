/** Prepares a formula for quadrature, which needs fast values, and bounds that show where those values may mislead. */
import * as Result from "effect/Result"
import { lower } from "../../compile/lower.ts"
import { scalarOf } from "../../compile/scalar.ts"
import { schedule } from "../../expr/traversal.ts"
import { isStandardDefinition } from "../../functions/standard.ts"
import type { Curve } from "../../analysis/curve.ts"
import { next } from "../../number/float/directed.ts"
import * as I from "../../number/interval/interval.ts"
import type { Interval } from "../../number/interval/interval.ts"

/**
 * Whether a formula calls a function that intervals cannot bound, since only its values are known. It is assumed to be
 * smooth.
 */
export const isOpaque = ({ expr, functions }: Curve): boolean =>
  schedule(expr).nodes.some((node) => {
    const definition = node._tag === "Call" ? functions.get(node.name) : undefined
    return (
      definition &&
      !isStandardDefinition(definition) &&
      (definition.domain === undefined || (definition.monotony ?? definition.turns) === undefined)
    )
  })

/** The calls of piecewise functions in a formula, except those that are opaque. */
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
  /** The intervals on which it is proved smooth apart from the breakpoints, whatever its bounds say. */
  readonly smooth: ReadonlyArray<Interval>
  /** The points, ascending, at which adaptive quadrature splits an interval before it starts. */
  readonly cuts: ReadonlyArray<number>
  /** If it is opaque, its parts that have bounds and may have a discontinuity or a kink. */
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
    // Lowering cannot fail, since every name in a curve has been checked.
    this.#compiled = scalarOf(Result.getOrThrow(lower([expr], [name], functions)), undefined)
    this.#work = nodes.length / 20
  }

  /** The value in doubles, or NaN. */
  inDoublesAt(x: number): number {
    this.curve.budget.spend(this.#work)
    return this.#compiled(x)
  }

  /**
   * The value, or NaN. Where doubles overflow in an intermediate result, as in `1 / (1 + exp(x))`, intervals may still
   * give it.
   */
  at(x: number): number {
    const value = this.inDoublesAt(x)
    if (!Number.isNaN(value)) return value
    const { high, isTotal, low } = this.curve.over(I.point(x))
    return isTotal && high - low < 1e-100 + 1e-12 * Math.abs(low) && high < Infinity ? low / 2 + high / 2 : NaN
  }

  /** How far a value may be moved by rounding, both of the argument and of intermediate results. */
  roundoffAt(x: number): number {
    const { high, low } = this.isOpaque ? I.point(0) : this.curve.over(I.make(next(x, -1), next(x, 1)))
    return low <= high ? high - low : Infinity
  }
}
