/** `unfold` for several expressions at once, so that what they share is unfolded once and stays shared. */
import { equals } from "../expr/equality.ts"
import type { Expr } from "../expr/model.ts"
import { call } from "../expr/node.ts"
import { childrenOf, pathTo, schedule } from "../expr/traversal.ts"
import type { Origin } from "./origin.ts"
import { standard } from "./standard.ts"
import type { Table } from "./table.ts"
import { type KeepsCall, unfold, type Unfolded } from "./unfold.ts"

/** Unfolded expressions, and the mapping back to the input. */
export interface UnfoldedTogether extends Pick<Unfolded, "functions" | "language"> {
  readonly exprs: ReadonlyArray<Expr>
  /** Where the first node of `exprs` that equals this one came from, within the first input that has it. */
  readonly siteOf: (node: Expr) => Origin
}

/** The expressions become the arguments of a call that no table has, which `unfold` leaves in place. */
const unfoldTuple = (exprs: ReadonlyArray<Expr>, functions: Table, keeps: KeepsCall): Unfolded =>
  unfold(call("\0tuple", exprs), functions, keeps)

const siteIn = ({ expr: tuple, locate }: Unfolded, node: Expr): Origin => {
  const plan = schedule(tuple)
  const index = plan.nodes.findIndex((other) => equals(other, node))
  const { expr, path } = locate(pathTo(plan, index))
  return { expr, path: path.slice(1) }
}

/** Unfolds every call of a user's function that has a body, unless the pass keeps it. */
export const unfoldTogether = (exprs: ReadonlyArray<Expr>, language: Table, keeps: KeepsCall): UnfoldedTogether => {
  const tuple = language === standard ? undefined : unfoldTuple(exprs, language, keeps)
  return {
    exprs: tuple === undefined ? exprs : childrenOf(tuple.expr),
    functions: tuple?.functions ?? language,
    language,
    siteOf: (node) => siteIn(tuple ?? unfoldTuple(exprs, language, keeps), node)
  }
}
