// The plot of a formula, with its slope and its roots.
import { Result } from "effect"
import { Calculus, Expr, Solve, Tree } from "effect-expr"
import { limits } from "../../limits.ts"
import type { Answer, Question } from "../../messages.ts"
import { curveOf } from "./curve.ts"
import * as Svg from "./svg.ts"
import { trace } from "./trace.ts"
import { REACH, viewOf } from "./view.ts"

const MOST_LISTED = 5

const ALL_IN_DOUBT: Solve.Roots = { roots: [], unresolved: [[-REACH, REACH]] }

const rootsOf = (expr: Expr.Expr, variable: string): Solve.Roots =>
  Result.getOrElse(Solve.numeric(expr, variable, { within: [-REACH, REACH], limits }), () => ALL_IN_DOUBT)

const describe = ({ roots, unresolved }: Solve.Roots): string => {
  const isComplete = unresolved.length === 0
  if (roots.length === 0) return isComplete ? "No root in view." : "There may be roots on the grey bar."
  const listed = roots.map((root) => Number(root.toPrecision(6))).join(", ")
  const found = roots.length > MOST_LISTED ? `${roots.length} roots` : `Roots, to six digits: ${listed}`
  return `${found}${isComplete ? "." : ", and perhaps more on the grey bar."}`
}

/** The derivative, only where the formula has a value: that of ln(x) would also have one below 0. */
const slopeOf = (expr: Expr.Expr, variable: string): Expr.Expr | undefined =>
  Result.getOrUndefined(Result.map(Calculus.derivative(expr, variable), (slope) => Expr.add(slope, Expr.mul(0, expr))))

export const plot = (formula: Expr.Expr, { parameters, showsSlope, variable }: Question): Answer => {
  const bound = Tree.substitute(formula, parameters)
  const isEquation = Expr.isCall(bound) && bound.name === "eq"
  const expr = isEquation ? Expr.sub(bound.args[0], bound.args[1]) : bound
  const found = Expr.isCondition(expr) ? undefined : rootsOf(expr, variable)
  const slope = showsSlope && found !== undefined ? slopeOf(expr, variable) : undefined

  const value = curveOf(expr, variable)
  const view = viewOf(value, found !== undefined && found.roots.length + found.unresolved.length > 0)
  const markup = Svg.picture([
    Svg.grid(view),
    slope === undefined ? "" : Svg.curve("slope", trace(curveOf(slope, variable), view)),
    Svg.curve("value", trace(value, view)),
    found === undefined ? "" : Svg.roots(found, view)
  ])
  const caption = found === undefined ? "1 where it holds, and 0 where it does not." : describe(found)
  return { lines: [[{ markup }], [{ note: isEquation ? `The left side minus the right. ${caption}` : caption }]] }
}
