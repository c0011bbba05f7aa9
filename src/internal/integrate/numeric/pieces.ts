/**
 * Splits a range where a step function or `abs` changes from one piece to the next, so that each part has a formula
 * without it.
 */
import type { Call, Expr } from "../../expr/model.ts"
import { num } from "../../expr/node.ts"
import { div, mul, sub } from "../../expr/smart-constructors.ts"
import { schedule } from "../../expr/traversal.ts"
import { type StandardDefinition, standardDefinition } from "../../functions/standard.ts"
import type { Curve } from "../../analysis/curve.ts"
import { fractionOfDouble } from "../../number/ball/ball.ts"
import type { Candidate } from "../../analysis/candidates.ts"
import * as I from "../../number/interval/interval.ts"
import type { Interval } from "../../number/interval/interval.ts"
import { replaced } from "../../analysis/roots/vanishing-factors.ts"
import { around, type RangePoint } from "./point.ts"
import { zerosIn } from "./zeros.ts"

/** A part of a range, and the formula that holds between its ends. */
export interface Piece {
  readonly expr: Expr
  readonly from: RangePoint
  readonly to: RangePoint
}

const MOST_LEVELS = 200

/**
 * The definition of a call, if it is a piecewise function of one argument that is defined everywhere. The facts do not say
 * where the pieces of a user's function end, so that is served through its body.
 */
const piecewiseDefinitionOf = (node: Expr): StandardDefinition | undefined => {
  if (node._tag !== "Call" || node.args.length !== 1) return undefined
  const definition = standardDefinition(node.name, 1)
  const isPiecewise = definition?.pieces !== undefined && definition.picks === undefined
  return isPiecewise && definition.domain?.(node.args).length === 0 ? definition : undefined
}

/** The innermost call of such a function. */
export const piecewiseCallIn = (expr: Expr): Call | undefined =>
  schedule(expr).nodes.find((node): node is Call => piecewiseDefinitionOf(node) !== undefined)

/** The values of its argument at which a function may go over to another piece, unless there are too many. */
const levelsOf = (
  { evaluate, pieces, range }: StandardDefinition,
  { high, low }: Interval
): Array<number> | undefined => {
  // `abs` and `sign` change at 0 alone. A rounding function has a step at each integer, or halfway between two.
  if (pieces === "linear" || range !== undefined) return [0]
  if (!(high - low <= MOST_LEVELS && Math.abs(low) < 2 ** 40)) return undefined
  const first = Math.floor(low) - (evaluate(0.25) === evaluate(0.75) ? 0 : 0.5)
  return Array.from({ length: Math.ceil(high - first) + 1 }, (_, i) => first + i)
}

/** The ends with the cuts between them, ascending; `undefined` if doubles cannot decide the order. */
const inOrder = (
  curve: Curve,
  from: RangePoint,
  to: RangePoint,
  cuts: ReadonlyArray<Candidate>
): Array<RangePoint> | undefined => {
  const points = [from, to]
  for (const { expr, near } of cuts) {
    const coinciding = points.find((point) => point.near === near)?.at
    if (coinciding === undefined && from.near < near && near < to.near) points.push({ at: expr, near })
    if (typeof coinciding === "object" && curve.of(sub(coinciding, expr)).signAt(0) !== 0) return undefined
  }
  return points.sort((a, b) => a.near - b.near)
}

/** The pieces of a finite range, each with the innermost piecewise call eliminated, if they can be found. */
export const piecesOf = (curve: Curve, from: RangePoint, to: RangePoint): Array<Piece> | undefined => {
  const call = piecewiseCallIn(curve.expr)
  const definition = call && piecewiseDefinitionOf(call)
  if (call === undefined || definition === undefined || !Number.isFinite(to.near - from.near)) return undefined
  const range = I.hull(around(curve, from), around(curve, to))
  const [operand] = call.args
  const values = curve.of(operand).over(range)
  const zeros = values.isContinuous
    ? levelsOf(definition, values)?.map((level) => zerosIn(curve.of(sub(operand, num(level))), range))
    : undefined
  const points = zeros?.every((found) => found !== undefined) ? inOrder(curve, from, to, zeros.flat()) : undefined
  if (points === undefined) return undefined

  // On each piece, a linear function is a constant multiple of its argument.
  const isLinear = definition.pieces === "linear"
  const step = curve.of(isLinear ? div(call, operand) : call)
  const pieces: Array<Piece> = []
  for (const [i, upper] of points.slice(1).entries()) {
    const lower = points[i]
    const middle = lower.near / 2 + upper.near / 2
    const value = lower.near < middle && middle < upper.near ? step.valueAt(fractionOfDouble(middle)) : undefined
    if (value === undefined) return undefined
    const onPiece = isLinear ? mul(num(value), operand) : num(value)
    pieces.push({ expr: replaced(curve.expr, call, onPiece), from: lower, to: upper })
  }
  return pieces
}
