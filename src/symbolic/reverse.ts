/** Differentiation by all variables in one sweep from the root down. */
import * as Result from "effect/Result"
import type { Table } from "../core/definition.ts"
import { definitionOf } from "../core/evaluation.ts"
import type { Expr } from "../core/model.ts"
import { apply, isDigit, one, zero } from "../core/node.ts"
import { add, choose, div, mul, neg } from "../core/tidy.ts"
import { linksOf, pathTo, scan, schedule } from "../core/traversal.ts"
import {
  type DerivativeError,
  derivativeError,
  isSelection,
  partialsOf,
  powerByBase,
  powerByExponent
} from "./partials.ts"

/** What a node passes on to the operand at a position, of the sensitivity `weight` that it got from above. */
const shareOf = (node: Expr, position: number, weight: Expr, partial: Expr): Expr => {
  switch (node._tag) {
    case "Neg":
      return neg(weight)
    case "Sub":
      return position === 0 ? weight : neg(weight)
    case "Mul":
      return mul(weight, position === 0 ? node.right : node.left)
    case "Div":
      return position === 0 ? div(weight, node.right) : neg(mul(div(weight, node.right), node))
    case "Pow":
      return mul(weight, position === 0 ? powerByBase(node) : powerByExponent(node, true))
    case "Call":
      return mul(weight, partial)
    default:
      return weight
  }
}

/**
 * The derivative by each name; together they are a fixed multiple of the input in size. Where one has a value it is
 * the slope. It may lack one on a flat stretch under a steep function, as in `sqrt(abs(x) - x)`, where forward mode
 * has it. With `saturates`, a value that has overflowed counts as constant, as it is in doubles.
 */
export const adjoints = (
  expr: Expr,
  names: ReadonlyArray<string>,
  functions: Table,
  saturates = false
): Result.Result<Array<Expr>, DerivativeError> => {
  const plan = schedule(expr)
  const totals = new Map<string, Expr>(names.map((name) => [name, zero]))
  const varies = scan<boolean>(plan, (node, below) =>
    node._tag === "Var" ? totals.has(node.name) : below.includes(true)
  )
  const weights = plan.nodes.map((_, i): Expr => (i === plan.nodes.length - 1 ? one : zero))
  // A node under a branch that is not taken has the weight 0, and perhaps no value to multiply that by.
  const inBranch = plan.nodes.map(() => false)

  for (let i = plan.nodes.length - 1; i >= 0; i--) {
    const [node, weight] = [plan.nodes[i], weights[i]]
    if (!varies[i] || isDigit(weight, 0)) continue
    if (node._tag === "Var") totals.set(node.name, add(totals.get(node.name) ?? zero, weight))
    const partials = node._tag === "Call" ? partialsOf(node, functions) : undefined
    const selects = node._tag === "Call" && isSelection(node) && definitionOf(node, functions) !== undefined
    const multiplies = !selects && node._tag !== "Add" && node._tag !== "Sub" && node._tag !== "Neg"
    for (const [position, child] of linksOf(plan, i).entries()) {
      if (!varies[child]) continue
      const partial = partials === undefined ? one : partials[position]
      if (node._tag === "Call" && partial === undefined) {
        return Result.fail(derivativeError(node, pathTo(plan, i), position, functions))
      }
      if (partial === undefined || isDigit(partial, 0)) continue
      const exact = shareOf(node, position, weight, partial)
      const share =
        saturates && multiplies ? choose(apply("gt", apply("abs", node), Number.MAX_VALUE), 0, exact) : exact
      const needsGuard = inBranch[i] && (multiplies || selects)
      weights[child] = add(weights[child], needsGuard ? choose(apply("eq", weight, zero), 0, share) : share)
      inBranch[child] ||= inBranch[i] || selects
    }
  }
  return Result.succeed(names.map((name) => totals.get(name) ?? zero))
}
