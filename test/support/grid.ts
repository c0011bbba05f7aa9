import { type Expr, Tree } from "effect-expr"
import type { Point } from "./arbitraries.ts"

/** Zero, both signs, squares, a far-off value, and two pairs that are 1/8 apart. */
const COORDINATES = [-9, -2, -1, -0.875, 0, 0.125, 1, 4]

/** On and between the points where the standard functions change sign, turn, or end. */
export const ACROSS_DOMAINS = [-7, -2.3, -1, -0.4, 0, 0.4, 1, 2, 3.6, 7]

/** Every way to give each variable of the expressions one of the coordinates. */
export const gridOf = (exprs: ReadonlyArray<Expr.Expr>, coordinates = COORDINATES): Array<Point> =>
  [...new Set(exprs.flatMap(Tree.variables))].reduce<Array<Point>>(
    (points, name) => points.flatMap((point) => coordinates.map((value) => ({ ...point, [name]: value }))),
    [{}]
  )
