/** Decides whether an improper integral converges, by the limit comparison test with a power of the distance. */
import * as Result from "effect/Result"
import { TaggedError } from "../../core/tagged-error.ts"
import type { Expr } from "../../expr/model.ts"
import { div, mul, num, pow, sub, variable, zero } from "../../expr/node.ts"
import { brief } from "../../expr/printer.ts"
import type { Curve } from "../../analysis/curve.ts"
import type { Limit } from "../../asymptotics/limit/result.ts"
import type { RangePoint, Side } from "./point.ts"
import { limitOf } from "../../asymptotics/limit/limit.ts"

/** It is proved that an integral has no finite value. */
export class Divergent
  extends /* @__PURE__ */ TaggedError("Divergent")<{
    /** The point near which it diverges, as a double. It may be infinite. */
    readonly at: number
    readonly message: string
  }>
{
  constructor(point: { readonly at: Expr | number; readonly near: number }) {
    const position = typeof point.at === "number" ? point.at : brief(point.at)
    super({ at: point.near, message: `The integral diverges at ${position}` })
  }
}

/** The most work that a limit gets. */
const MOST_WORK = 300_000

/** The one-sided limit of an expression in a curve's variable, on a share of the work; `undefined` if none is found. */
export const limitAt = (
  { budget, functions, name }: Curve,
  expr: Expr,
  { at }: RangePoint,
  from: Side
): Limit | undefined => {
  const options = { functions, from: typeof at === "number" ? undefined : from }
  return budget.attempt(Math.min(budget.allowance / 10, MOST_WORK), () =>
    Result.getOrUndefined(limitOf(expr, name, at, options, budget))
  )
}

/** The exponent that proves convergence differs from −1 by `1 / MARGIN`. */
export const MARGIN = 64

/**
 * Whether the integral converges at a point; `undefined` if neither is proved. It converges if the integrand is at most
 * a multiple of the distance to a power just on the convergent side of −1. It diverges if the integrand is at least a
 * multiple of the distance to the power −1.
 */
export const convergesAt = (curve: Curve, point: RangePoint, side: Side): boolean | undefined => {
  const [x, isInfinite] = [variable(curve.name), typeof point.at === "number"]
  const origin = typeof point.at === "number" ? zero : point.at
  const distance = (side === "right") === isInfinite ? sub(origin, x) : sub(x, origin)
  const scaled = mul(pow(distance, div(num(isInfinite ? MARGIN + 1 : MARGIN - 1), num(MARGIN))), curve.expr)
  if (limitAt(curve, scaled, point, side)?._tag === "Finite") return true
  const critical = limitAt(curve, mul(distance, curve.expr), point, side)
  const sign = critical?._tag === "Finite" ? curve.of(critical.value).signAt(0) : undefined
  return critical?._tag === "Infinite" || sign === 1 || sign === -1 ? false : undefined
}
