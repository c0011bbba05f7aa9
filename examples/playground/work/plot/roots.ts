// The roots in a view, and the view that shows a formula's roots.
import { Result } from "effect"
import { type Expr, Solve } from "effect-expr"
import { limits } from "../../limits.ts"
import type { Domain } from "../../messages.ts"

const around = (radius: number): Domain => ({ left: -radius, right: radius })

/** The usual part of the x-axis, and the ever wider ones that are searched for roots. */
export const USUAL = around(6)
const SEARCHED = [USUAL, ...[60, 600, 6e3, 6e4, 6e6, 6e9, 6e18].map(around)]

/** With more roots than this, a formula is probably periodic, and a wider view would show nothing new. */
const MOST_ROOTS = 8

export const rootsIn = (expr: Expr.Expr, variable: string, { left, right }: Domain, work = limits.work): Solve.Roots =>
  Result.getOrElse(Solve.numeric(expr, variable, { within: [left, right], limits: { ...limits, work } }), () => ({
    roots: [],
    unresolved: [[left, right]]
  }))

/** All roots if they are few, and otherwise some that are near 0. */
const mainRoots = (expr: Expr.Expr, variable: string): ReadonlyArray<number> => {
  let known: ReadonlyArray<number> = []
  for (const domain of SEARCHED) {
    const { roots, unresolved } = rootsIn(expr, variable, domain, limits.work / 20)
    if (roots.length > MOST_ROOTS)
      return known.length > 0 ? known : roots.toSorted((a, b) => Math.abs(a) - Math.abs(b)).slice(0, 3)
    if (roots.length > known.length) known = roots
    if (unresolved.length > 0) break
  }
  return known
}

/** The usual part of the x-axis if the main roots are in it, and otherwise a part around them. */
export const domainFor = (expr: Expr.Expr, variable: string): Domain => {
  const roots = mainRoots(expr, variable)
  if (roots.every((root) => USUAL.left < root && root < USUAL.right)) return USUAL
  const [first, last] = [Math.min(...roots), Math.max(...roots)]
  const margin = Math.max(last > first ? (last - first) / 2 : 1.25 * Math.abs(first), 1e-6 * Math.abs(first))
  return { left: first - margin, right: last + margin }
}
