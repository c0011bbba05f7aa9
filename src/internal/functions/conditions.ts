/** The domain of one node, as a formula in stand-ins for its operands, so that any kind of number can try it. */
import type { Schedule } from "../expr/header.ts"
import type { Expr } from "../expr/model.ts"
import { apply, one, withChildren } from "../expr/node.ts"
import { childrenOf, schedule } from "../expr/traversal.ts"
import { requirementsOf } from "./requirements.ts"
import type { Table } from "./table.ts"
import { placeholders } from "./template.ts"

/** The formula that is true where a node has a value, given that its operands have; none if its row does not say. */
export const domainConditionOf = (node: Expr, functions: Table): Schedule | undefined => {
  const requirements = requirementsOf(withChildren(node, placeholders(childrenOf(node).length)), functions)
  return requirements && schedule(requirements.reduce((all, next) => apply("and", all, next), one))
}
