// Recognises an equation such as y = 2x + 1, which gives one variable as a function of the others.
import { Expr, Tree } from "effect-expr"

export interface Graph {
  /** The dependent variable. */
  readonly name: string
  readonly expr: Expr.Expr
}

/** `x = 2a` and `n = 3` are equations to be solved, but `y = 3` is a horizontal line. */
const graphWith = (side: Expr.Expr, expr: Expr.Expr): Graph | undefined => {
  if (!Expr.isVar(side) || side.name === "x") return undefined
  const others = Tree.variables(expr)
  const isFunction = !others.includes(side.name) && (others.length > 0 || side.name === "y")
  return isFunction ? { name: side.name, expr } : undefined
}

export const graphOf = (formula: Expr.Expr): Graph | undefined => {
  if (!Expr.isCall(formula) || formula.name !== "eq") return undefined
  const [left, right] = formula.args
  return graphWith(left, right) ?? graphWith(right, left)
}

/** What to differentiate, integrate and evaluate: the right side of y = 2x + 1, or else the whole formula. */
export const functionOf = (formula: Expr.Expr): Expr.Expr => graphOf(formula)?.expr ?? formula
