/** Points of a range of integration. */
import type { Expr } from "../../expr/model.ts"
import type { Curve } from "../../analysis/curve.ts"
import * as I from "../../number/interval/interval.ts"
import type { Interval } from "../../number/interval/interval.ts"

/** A point on the line, or an end of it. */
export interface RangePoint {
  /** A constant formula, or ±Infinity. */
  readonly at: Expr | number
  /** A double within a few units in the last place of it. */
  readonly near: number
}

/** An end of a part of a range. */
export interface Breakpoint extends RangePoint {
  /** Whether the formula is in doubt there. */
  readonly isSingular: boolean
}

/** The side of a place on which a part of the range lies. */
export type Side = "left" | "right"

/** The doubles around a place. */
export const around = (curve: Curve, { at, near }: RangePoint): Interval =>
  typeof at === "number" ? { ...I.ALL, low: near, high: near } : curve.of(at).over(I.ALL)

/** The point that is reached after so many steps toward an end. Each step halves what is left, or doubles the way gone. */
export const stepToward = (start: number, end: number, steps: number): number =>
  Number.isFinite(end)
    ? end + (start - end) / 2 ** steps
    : start + Math.sign(end) * Math.max(1, Math.abs(start) / 1024) * (2 ** steps - 1)
