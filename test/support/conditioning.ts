import { Option } from "effect"
import { Dag, Evaluate, Expr, Tree } from "effect-expr"
import type { Point } from "./arbitraries.ts"
import { isClose, valueAt } from "./helpers.ts"

/**
 * Whether doubles can be trusted on a formula at a point: no value in it is rounding noise, as `sin(pi)` is, and a
 * small error in any inexact value neither changes the result much nor leaves a domain.
 */
export const isWellConditioned = (expr: Expr.Expr, point: Point): boolean => {
  const value = valueAt(expr, point)
  const values = new Map(Dag.nodes(expr).map((node) => [node, valueAt(node, point)]))
  const isExact = (node: Expr.Expr): boolean => {
    const size = values.get(node)!
    const isShort = Number.isNaN(size) || (Number.isInteger(size * 1024) && Math.abs(size) < 1e9)
    return isShort && Tree.children(node).every(isExact)
  }
  const nudged = (node: Expr.Expr, target: Expr.Expr, to: number): Expr.Expr =>
    node === target
      ? Expr.num(to)
      : Tree.children(node).reduce(
          (whole, child, i) => Option.getOrThrow(Tree.replaceAt(whole, [i], nudged(child, target, to))),
          node
        )
  return [...values].every(([node, part]) => {
    if (Number.isNaN(part)) return !overflows(node, point)
    if (Math.abs(part) > 1e9 || (part !== 0 && Math.abs(part) < 1e-9)) return false
    if (isNearTie(node, point)) return false
    if (isExact(node)) return true
    return [-1e-13, 1e-13].every((error) => {
      const other = valueAt(nudged(expr, node, part + error * (Math.abs(part) + 1)), point)
      return Number.isNaN(value) ? Number.isNaN(other) : isClose(other, value, 1e-8, 1e-9)
    })
  })
}

/**
 * An equation that may fail by rounding alone, as `sqrt(x)^2 == x` does, or a remainder that may miss 0, as `1 % 0.1`
 * does. A nudge would only make it fail again.
 */
const isNearTie = (node: Expr.Expr, point: Point): boolean => {
  if (!Expr.isCall(node) || !["eq", "ne", "mod"].includes(node.name)) return false
  const [left, right] = node.args.map((arg) => valueAt(arg, point))
  if (node.name === "mod") return left % right !== 0 && isClose(left / right, Math.round(left / right))
  return left !== right && isClose(left, right)
}

const overflows = (expr: Expr.Expr, point: Point): boolean => {
  const result = Evaluate.toNumber(expr, point)
  return result._tag === "Failure" && result.failure._tag === "Overflow"
}
