/**
 * Finds the error handlers in an expression: calls such as `iferror`, whose value depends on which of their arguments
 * fail. Algebra may enlarge the domain of an expression, so it must leave those arguments as they are written.
 */
import type { Schedule } from "../expr/header.ts"
import type { Expr } from "../expr/model.ts"
import { linksOf } from "../expr/traversal.ts"
import { standard } from "../functions/standard.ts"
import type { Table } from "../functions/table.ts"
import { catchesFailures, unfolds } from "../functions/unfold.ts"

/** Sets of indexes into a schedule. A shared node can be both inside and outside a handler. */
export interface HandlerScopes {
  /** The nodes that a root reaches without passing a handler. */
  readonly outside: ReadonlySet<number>
  /** The handlers and all their descendants. */
  readonly inside: ReadonlySet<number>
  readonly handlers: ReadonlySet<number>
}

/** Which nodes of a schedule are inside error handlers. It is `undefined` if there is no handler. */
export const findErrorHandlers = (plan: Schedule, functions: Table): HandlerScopes | undefined => {
  if (functions === standard) return undefined
  const known = new Map<string, boolean>()
  const isHandler = (node: Expr): boolean => {
    if (node._tag !== "Call" || !unfolds(node, functions, () => false)) return false
    const key = `${node.args.length} ${node.name}`
    if (!known.has(key)) known.set(key, catchesFailures(node, functions))
    return known.get(key) === true
  }
  if (!plan.nodes.some(isHandler)) return undefined
  const [outside, inside, handlers] = [new Set(plan.roots), new Set<number>(), new Set<number>()]
  for (let index = plan.nodes.length - 1; index >= 0; index--) {
    if (outside.has(index) && isHandler(plan.nodes[index])) {
      outside.delete(index)
      inside.add(index)
      handlers.add(index)
    }
    for (const link of linksOf(plan, index)) {
      if (outside.has(index)) outside.add(link)
      if (inside.has(index)) inside.add(link)
    }
  }
  return { outside, inside, handlers }
}
