/** Evaluates an integral by an antiderivative, separately on each interval on which that is continuous. */
import type { Budget } from "../../core/budget.ts"
import { simplify, tryOperation } from "../../algebra/operations.ts"
import type { Expr } from "../../expr/model.ts"
import { zero } from "../../expr/node.ts"
import { add, sub } from "../../expr/smart-constructors.ts"
import { substitute } from "../../expr/substitute.ts"
import { Curve } from "../../analysis/curve.ts"
import { searchAntiderivative } from "../symbolic/find.ts"
import { partitionOf } from "./partition.ts"
import { limitAt, Divergent } from "./convergence.ts"
import { piecesOf, piecewiseCallIn } from "./pieces.ts"
import type { RangePoint, Side, Breakpoint } from "./point.ts"

/** The most work that goes into the search for an antiderivative, which is only an extra. */
const MOST_WORK = 2_000_000

/** The integral as a formula, or the proof that it diverges, or neither. */
type ClosedForm = Expr | Divergent | undefined

/**
 * A share of the allowance, but never all that remains, since the formula must still be checked against the quadrature.
 */
const affordable = (budget: Budget, share: number): number => Math.min(budget.allowance * share, budget.remaining * 0.9)

/** The work for the search. Simplifying its result gets the same. */
const workOf = ({ budget }: Curve): number => Math.min(affordable(budget, 1 / 3), MOST_WORK)

const byAntiderivative = (curve: Curve, from: RangePoint, to: RangePoint): ClosedForm => {
  const { budget, expr, functions, name } = curve
  const found = budget.attempt(workOf(curve), () => searchAntiderivative(expr, name, { functions }, budget))
  if (found?._tag !== "Success") return undefined
  const antiderivative = curve.of(found.success)
  const partition = partitionOf(antiderivative, from, to, ({ isContinuous }) => isContinuous)
  if (partition._tag !== "Partition" || !partition.isComplete || partition.isCrowded) return undefined
  const { breakpoints } = partition

  const valueAt = (breakpoint: Breakpoint, side: Side): ClosedForm => {
    if (!breakpoint.isSingular && typeof breakpoint.at !== "number")
      return substitute(antiderivative.expr, new Map([[curve.name, breakpoint.at]]))
    const limit = limitAt(curve, antiderivative.expr, breakpoint, side)
    return limit && (limit._tag === "Finite" ? limit.value : new Divergent(breakpoint))
  }
  let sum: Expr = zero
  for (const [i, upper] of breakpoints.slice(1).entries()) {
    const [top, bottom] = [valueAt(upper, "left"), valueAt(breakpoints[i], "right")]
    if (top === undefined || top instanceof Divergent) return top
    if (bottom === undefined || bottom instanceof Divergent) return bottom
    sum = add(sum, sub(top, bottom))
  }
  return sum
}

const byPieces = (curve: Curve, from: RangePoint, to: RangePoint): ClosedForm => {
  const pieces = piecesOf(curve, from, to)
  if (pieces === undefined) return undefined
  let sum: Expr = zero
  for (const piece of pieces) {
    const method = piecewiseCallIn(piece.expr) === undefined ? byAntiderivative : byPieces
    // Each level of recursion at least halves the work, which bounds the depth.
    const part = curve.budget.attempt(affordable(curve.budget, 1 / Math.max(2, pieces.length)), () =>
      method(curve.of(piece.expr), piece.from, piece.to)
    )
    if (part === undefined || part instanceof Divergent) return part
    sum = add(sum, part)
  }
  return sum
}

/** The integral from a point up to a greater one, if it is found or shown to diverge. */
export const closedForm = (curve: Curve, from: RangePoint, to: RangePoint): ClosedForm => {
  const by = (method: typeof byPieces): ClosedForm =>
    curve.budget.attempt(affordable(curve.budget, 1 / 2), () => method(curve, from, to))
  const sum = by(byAntiderivative) ?? by(byPieces)
  if (sum === undefined || sum instanceof Divergent) return sum
  return tryOperation(simplify, sum, curve, workOf(curve))
}
