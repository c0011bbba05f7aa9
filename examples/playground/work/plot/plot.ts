// The plot of a formula, with its derivative and its roots.
import { Result } from "effect"
import { Calculus, Expr, type Solve, Tree } from "effect-expr"
import { graphOf } from "../../graph.ts"
import type { Answer, Question } from "../../messages.ts"
import { curveOf } from "./curve.ts"
import { domainFor, rootsIn, USUAL } from "./roots.ts"
import * as Svg from "./svg.ts"
import { trace } from "./trace.ts"
import { viewOf } from "./view.ts"

const MOST_LISTED = 5

/** The roots to 6 digits, or to as many as it takes to tell them apart. */
const listOf = (roots: ReadonlyArray<number>, digits = 6): string => {
  const rounded = roots.map((root) => Number(root.toPrecision(digits)))
  const areApart = new Set(rounded).size === new Set(roots).size
  return areApart ? `Roots, to ${digits} digits: ${rounded.join(", ")}` : listOf(roots, digits + 1)
}

const describe = ({ roots, unresolved }: Solve.Roots): string => {
  const isComplete = unresolved.length === 0
  if (roots.length === 0) return isComplete ? "No root in view." : "There may be roots on the grey bar."
  const found = roots.length > MOST_LISTED ? `${roots.length} roots` : listOf(roots)
  return `${found}${isComplete ? "." : ", and perhaps more on the grey bar."}`
}

/** The derivative, only where the formula has a value: that of ln(x) would also have one below 0. */
const slopeOf = (expr: Expr.Expr, variable: string): Expr.Expr | undefined =>
  Result.getOrUndefined(Result.map(Calculus.derivative(expr, variable), (slope) => Expr.add(slope, Expr.mul(0, expr))))

/** The function to draw for a formula, and the start of its caption. */
const subjectOf = (formula: Expr.Expr): readonly [Expr.Expr, string] => {
  const graph = graphOf(formula)
  if (graph !== undefined) return [graph.expr, `The graph of ${graph.name}. `]
  const isEquation = Expr.isCall(formula) && formula.name === "eq"
  return isEquation ? [Expr.sub(formula.args[0], formula.args[1]), "The left side minus the right. "] : [formula, ""]
}

export const plot = (formula: Expr.Expr, { parameters, showsSlope, variable, view: asked }: Question): Answer => {
  const [subject, title] = subjectOf(formula)
  const expr = Tree.substitute(subject, parameters)
  const isCondition = Expr.isCondition(expr)
  const domain = asked ?? (isCondition ? USUAL : domainFor(expr, variable))
  const found = isCondition ? undefined : rootsIn(expr, variable, domain)
  const slope = showsSlope && !isCondition ? slopeOf(expr, variable) : undefined

  const value = curveOf(expr, variable)
  const hasRoots = found !== undefined && found.roots.length + found.unresolved.length > 0
  const view = asked !== undefined && "low" in asked ? asked : viewOf(value, domain, hasRoots)
  const markup = Svg.picture(view, [
    Svg.grid(view),
    slope === undefined ? "" : Svg.curve("slope", trace(curveOf(slope, variable), view)),
    Svg.curve("value", trace(value, view)),
    found === undefined ? "" : Svg.roots(found, view)
  ])
  const caption = found === undefined ? "1 where it holds, and 0 where it does not." : describe(found)
  return { lines: [[{ markup }], [{ note: title + caption }]], view }
}
