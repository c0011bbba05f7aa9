/**
 * Short-circuit evaluation: which operands a node needs. Only standard calls can be lazy here, because `unfold`
 * rewrites a user's lazy function in terms of `if`.
 */
import type { Expr } from "../expr/model.ts"
import type { Need } from "./definition.ts"
import { standardDefinition } from "./standard.ts"

const needsOf = (node: Expr): ReadonlyArray<Need> | undefined =>
  node._tag === "Call" && node.args.length > 1 ? standardDefinition(node.name, node.args.length)?.needs : undefined

/** Whether a node may not need all of its operands. */
export const isLazy = (node: Expr): boolean => needsOf(node) !== undefined

/** When a node needs the operand at a position. */
export const needOf = (node: Expr, position: number): Need => (position > 0 && needsOf(node)?.[position]) || "always"

/**
 * Whether an operand with this `need` is certainly evaluated, given the truth of the first operand if that is known.
 */
export const isCertainlyNeeded = (need: Need, first: boolean | undefined): boolean =>
  need === "always" || first === (need === "ifTrue")

/** Whether a node is `condition ? a : b`, whose value is that of the operand that it needs. */
export const isConditional = (node: Expr): boolean => node._tag === "Call" && node.name === "if" && isLazy(node)

/** The position of the operand whose value a conditional has. */
export const branchOf = (condition: boolean): 1 | 2 => (condition ? 1 : 2)
