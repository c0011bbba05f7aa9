/**
 * A watcher is a call whose value depends on which of its arguments have one, as that of `iferror` does. Algebra may
 * widen a domain, so it has to leave those arguments as they are written.
 */
import type { Schedule } from "../expr/header.ts"
import type { Expr } from "../expr/model.ts"
import { linksOf } from "../expr/traversal.ts"
import { standard } from "../functions/standard.ts"
import type { Table } from "../functions/table.ts"
import { unfolds, catchesFailures } from "../functions/unfold.ts"

/** Indexes into a schedule. A shared node can be both open and sealed. */
export interface Watched {
  /** The nodes that a root reaches without meeting a watcher. */
  readonly open: ReadonlySet<number>
  /** The watchers, and all that is below them. */
  readonly sealed: ReadonlySet<number>
  readonly watchers: ReadonlySet<number>
}

/** How the watchers divide a schedule, if it has any. */
export const findWatchers = (plan: Schedule, functions: Table): Watched | undefined => {
  if (functions === standard) return undefined
  const known = new Map<string, boolean>()
  const isWatcher = (node: Expr): boolean => {
    if (node._tag !== "Call" || !unfolds(node, functions, () => false)) return false
    const key = `${node.args.length} ${node.name}`
    if (!known.has(key)) known.set(key, catchesFailures(node, functions))
    return known.get(key) === true
  }
  if (!plan.nodes.some(isWatcher)) return undefined
  const [open, sealed, watchers] = [new Set(plan.roots), new Set<number>(), new Set<number>()]
  for (let index = plan.nodes.length - 1; index >= 0; index--) {
    if (open.has(index) && isWatcher(plan.nodes[index])) {
      open.delete(index)
      sealed.add(index)
      watchers.add(index)
    }
    for (const link of linksOf(plan, index)) {
      if (open.has(index)) open.add(link)
      if (sealed.has(index)) sealed.add(link)
    }
  }
  return { open, sealed, watchers }
}
