/**
 * A watcher is a call whose value depends on which of its arguments have one, as that of `iferror` does. Algebra may
 * widen a domain, so it has to leave those arguments as they are written.
 */
import type { Schedule } from "../expr/header.ts"
import type { Expr } from "../expr/model.ts"
import { linksOf } from "../expr/traversal.ts"
import { standard } from "../functions/standard.ts"
import type { Table } from "../functions/table.ts"
import { catchesFailures, unfolds } from "../functions/unfold.ts"

/** Indexes into a schedule. A shared node can be both open and sealed. */
export interface HandlerScopes {
  /** The nodes that a root reaches without meeting a watcher. */
  readonly outside: ReadonlySet<number>
  /** The watchers, and all that is below them. */
  readonly inside: ReadonlySet<number>
  readonly handlers: ReadonlySet<number>
}

/** How the watchers divide a schedule, if it has any. */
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
