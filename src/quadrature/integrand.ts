/** What quadrature asks of a formula: fast values, and bounds that tell where those values may mislead. */
import * as Result from "effect/Result"
import { lower } from "../compile/lower.ts"
import { scalarOf } from "../compile/scalar.ts"
import { schedule } from "../expr/traversal.ts"
import { isStandardRow } from "../functions/standard.ts"
import type { Curve } from "../interval/curve.ts"
import { next } from "../number/directed.ts"
import * as I from "../number/interval.ts"

export class Integrand {
  readonly curve: Curve
  /** Whether it calls a function of which nothing is known but its values. It is then taken to be smooth. */
  readonly isOpaque: boolean
  readonly #compiled: (x: number) => number
  readonly #work: number

  constructor(curve: Curve) {
    const { expr, functions, name } = curve
    const { nodes } = schedule(expr)
    const rows = nodes.flatMap((node) => (node._tag === "Call" && functions.get(node.name)) || [])
    this.curve = curve
    this.isOpaque = rows.some(
      (row) => !isStandardRow(row) && (row.domain === undefined || (row.monotony ?? row.turns) === undefined)
    )
    // The curve has only names that have a meaning.
    this.#compiled = scalarOf(Result.getOrThrow(lower([expr], [name], functions)), undefined)
    this.#work = nodes.length / 20
  }

  /** The value, or NaN. Intervals get past an overflow on the way, as in `1 / (1 + exp(x))`. */
  at(x: number): number {
    this.curve.budget.spend(this.#work)
    const value = this.#compiled(x)
    if (!Number.isNaN(value)) return value
    const { high, isTotal, low } = this.curve.over(I.point(x))
    return isTotal && high - low < 1e-100 + 1e-12 * Math.abs(low) && high < Infinity ? low / 2 + high / 2 : NaN
  }

  /** How far rounding, of the point and on the way, may move a value. */
  noiseAt(x: number): number {
    const { high, low } = this.isOpaque ? I.point(0) : this.curve.over(I.make(next(x, -1), next(x, 1)))
    return low <= high ? high - low : Infinity
  }
}
