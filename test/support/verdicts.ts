import { Algebra, type Expr, Tree } from "effect-expr"
import { expect } from "vitest"
import type { Point } from "./arbitraries.ts"
import { isWellConditioned } from "./conditioning.ts"
import { isClose, valueAt } from "./helpers.ts"
import { compare, exactAt, isFraction } from "./oracle.ts"

export type Comparison = "same" | "different" | "no value" | "unsure"

/** How two formulas compare at a point: exactly if both are fractions there, else in doubles that can be trusted. */
export const compareAt = (a: Expr.Expr, b: Expr.Expr, point: Point): Comparison => {
  const [p, q] = [exactAt(a, point), exactAt(b, point)]
  if (p === "none" || q === "none") return "no value"
  if (isFraction(p) && isFraction(q)) return compare(p, q) === 0 ? "same" : "different"
  const [left, right] = [valueAt(a, point), valueAt(b, point)]
  if (isClose(left, right, 1e-7, 1e-7)) return "same"
  if (Number.isNaN(left - right)) return "unsure"
  return isWellConditioned(a, point) && isWellConditioned(b, point) ? "different" : "unsure"
}

/** Checks that two formulas differ at none of the points, and says whether they could be compared at any. */
export const expectSame = (a: Expr.Expr, b: Expr.Expr, points: ReadonlyArray<Point>): boolean => {
  const comparisons = points.map((point) => compareAt(a, b, point))
  expect(points[comparisons.indexOf("different")], `where ${String(a)} is not ${String(b)}`).toBeUndefined()
  return comparisons.includes("same")
}

/** The verdict on two formulas. The point of a `Different` is checked, as far as the oracle knows the values. */
export const verdictOn = (a: Expr.Expr, b: Expr.Expr): Algebra.Verdict["_tag"] => {
  const verdict = Algebra.equivalent(a, b)
  if (verdict._tag === "Different") {
    const [p, q] = [a, b].map((expr) => exactAt(Tree.substitute(expr, verdict.exactly ?? {}), verdict.point))
    const claim = `${String(a)} differs from ${String(b)} at ${JSON.stringify(verdict.point)}`
    expect([p, q], claim).not.toContain("none")
    if (isFraction(p) && isFraction(q)) expect(compare(p, q), claim).not.toBe(0)
  }
  return verdict._tag
}
