/** The distributive law alone: no term is merged, moved or computed. */
import type { Budget } from "../core/budget.ts"
import type { Expr } from "../expr/model.ts"
import * as node from "../expr/node.ts"
import { reduceSchedule, schedule } from "../expr/traversal.ts"
import type { Table } from "../functions/table.ts"
import { findErrorHandlers } from "../form/error-handlers.ts"

/** A distributed expression, and the number of terms at its top. */
interface Distributed {
  readonly expr: Expr
  readonly count: number
}

interface Summand {
  readonly expr: Expr
  readonly negative: boolean
}

/** The terms of a sum, in the order written. */
const termsOf = (sum: Expr, budget: Budget): Array<Summand> => {
  const terms: Array<Summand> = []
  const work: Array<Summand> = [{ expr: sum, negative: false }]
  for (let item = work.pop(); item !== undefined; item = work.pop()) {
    const { expr, negative } = item
    budget.spend(1)
    if (expr._tag !== "Add" && expr._tag !== "Sub") terms.push(item)
    else work.push({ expr: expr.right, negative: negative !== (expr._tag === "Sub") }, { expr: expr.left, negative })
  }
  return terms
}

const sumOf = ([first, ...rest]: ReadonlyArray<Summand>): Distributed => ({
  expr: rest.reduce(
    (sum, { expr, negative }) => (negative ? node.sub : node.add)(sum, expr),
    first.negative ? node.neg(first.expr) : first.expr
  ),
  count: rest.length + 1
})

/** The work that one new term counts for. */
const WORK_PER_TERM = 8

/** Multiplies out products of sums, and signs before sums. */
export const distributeAll = (input: Expr, functions: Table, budget: Budget): Expr => {
  const plan = schedule(input)
  const scopes = findErrorHandlers(plan, functions)
  return reduceSchedule<Distributed>(plan, (current, operands, index) => {
    if (scopes?.outside.has(index) === false) return { expr: current, count: 1 }
    const expr = node.withChildren(
      current,
      operands.map((operand) => operand.expr)
    )
    const counts = operands.map(({ count }) => count)
    if (expr._tag === "Add" || expr._tag === "Sub") return { expr, count: counts[0] + counts[1] }
    const count = counts.reduce((product, factor) => product * factor, 1)
    if (count === 1 || (expr._tag !== "Mul" && expr._tag !== "Neg")) return { expr, count: 1 }
    budget.check("terms", count)
    budget.spend(WORK_PER_TERM * count)
    if (expr._tag === "Neg")
      return sumOf(termsOf(expr.operand, budget).map((term) => ({ ...term, negative: !term.negative })))
    const right = termsOf(expr.right, budget)
    return sumOf(
      termsOf(expr.left, budget).flatMap((a) =>
        right.map((b) => ({ expr: node.mul(a.expr, b.expr), negative: a.negative !== b.negative }))
      )
    )
  }).expr
}
