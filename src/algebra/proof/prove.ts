/**
 * Proves that two expressions are equal wherever both have a value, by cases.
 *
 * In each case, both are quotients of polynomials in some generators, such as `x`, `e^x` and `tan(x/2)`, as in Risch's
 * differential fields; a proof is that their difference is the polynomial 0. A case that needs the sign of a polynomial
 * splits in two, and one whose reasoning fails where a polynomial is 0 leaves that to a further case. Relations that are
 * overlooked among the generators can lose a proof, and never make one.
 */
import { Interpreter } from "../../evaluate/interpreter.ts"
import { Semantics } from "../../evaluate/kind.ts"
import type { Schedule } from "../../expr/header.ts"
import type { Budget } from "../../expr/limits.ts"
import type { Expr } from "../../expr/model.ts"
import { shareAll } from "../../expr/sharing.ts"
import { scheduleAll } from "../../expr/traversal.ts"
import type { Table } from "../../functions/table.ts"
import * as F from "../../polynomial/field.ts"
import type { Quotient } from "../../polynomial/field.ts"
import { type Assumptions, type Edge, Stop } from "./case.ts"
import { Elementary } from "./elementary.ts"
import { canHold } from "./feasible.ts"
import { Generators } from "./generators.ts"
import { quotients } from "./quotients.ts"

/** The difference of a schedule's two roots in one case. */
const differenceIn = (at: Elementary, plan: Schedule, positive: ReadonlySet<string>, functions: Table): Quotient => {
  at.field.budget.spend(100 + 10 * plan.nodes.length)
  const interpreter = new Interpreter(plan, new Semantics(quotients(at, positive), functions))
  interpreter.run()
  const [left, right] = plan.roots.map((root) => interpreter.values[root])
  return at.subtract(left, right)
}

/** How many edges may be assumed at once. */
const DEEPEST_EDGE = 8

/** Whether a proof was found. It throws `LimitExceeded` when the budget ends first. */
export const prove = (a: Expr, b: Expr, positive: ReadonlySet<string>, functions: Table, budget: Budget): boolean => {
  const plan = scheduleAll(shareAll([a, b]))
  const generators = new Generators(new F.Field(budget))
  const open: Array<Assumptions> = [{ signs: new Map(), edges: [] }]
  const visited = new Set<string>()
  let hasValue = false

  const assume = (edges: ReadonlyArray<Edge>): void => {
    const key = edges
      .map((edge) => (typeof edge === "string" ? edge : edge.key))
      .sort()
      .join("|")
    if (!visited.has(key)) open.unshift({ signs: new Map(), edges })
    visited.add(key)
  }

  for (let assumptions = open.pop(); assumptions !== undefined; assumptions = open.pop()) {
    const { edges, signs } = assumptions
    const { revision } = generators
    const at = new Elementary(generators, assumptions)
    try {
      if (F.isZero(differenceIn(at, plan, positive, functions))) hasValue = true
      else if (generators.revision === revision) return false
      else {
        open.push(assumptions)
        continue
      }
    } catch (stop) {
      if (!(stop instanceof Stop)) throw stop
      const { factor } = stop
      if (factor !== undefined) {
        const both = ([-1, 1] as const).map((sign) => new Map(signs).set(factor, sign))
        for (const more of both) if (canHold(generators, more, factor)) open.push({ signs: more, edges })
        continue
      }
    }
    for (const edge of at.edges) {
      // An edge that comes up again was not used up by assuming it.
      if (edges.includes(edge) || edges.length >= DEEPEST_EDGE) return false
      assume([...edges, edge])
    }
  }
  return hasValue
}
