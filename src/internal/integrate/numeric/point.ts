/** Points of a range of integration. */
import type { Expr } from "../../expr/model.ts"
import type { Curve } from "../../analysis/curve.ts"
import * as I from "../../number/interval/interval.ts"
import type { Interval } from "../../number/interval/interval.ts"

/** A real number or an infinity. */
export interface RangePoint {
  /** A constant formula, or ±Infinity. */
  readonly at: Expr | number
  /** A double within a few units in the last place of it. */
  readonly near: number
}

/** A point at which a range is partitioned, or an end of the range. */
export interface Breakpoint extends RangePoint {
  /** Whether the point is infinite, or the formula may have a singularity there. */
  readonly isSingular: boolean
}

/** The side of a point on which a part of the range lies. */
export type Side = "left" | "right"

/** An interval of doubles that encloses a point. */
export const around = (curve: Curve, { at, near }: RangePoint): Interval =>
  typeof at === "number" ? { ...I.ALL, low: near, high: near } : curve.of(at).over(I.ALL)

/**
 * The point after some steps toward an end. Each step halves the distance to a finite end, or doubles that from the
 * start.
 */
export const stepToward = (start: number, end: number, steps: number): number =>
  Number.isFinite(end)
    ? end + (start - end) / 2 ** steps
    : start + Math.sign(end) * Math.max(1, Math.abs(start) / 1024) * (2 ** steps - 1)
