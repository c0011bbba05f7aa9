/** A quick way to the shared form of a large expression that mostly repeats itself, as generated formulas do. */
import { sameHead } from "./equality.ts"
import { hashOf, sizeOf } from "./header.ts"
import type { Expr } from "./model.ts"
import { withChildren } from "./node.ts"
import { childrenOf } from "./traversal.ts"

/** Below this many nodes, looking for repeats costs more than it saves. */
const COMPACTED_FROM = 4096

/** A copy of at least this size is checked only once, however often it is shared. */
const REMEMBERED_FROM = 64

/** Whether `copy` equals `original`. It notes pairs in `checked` beforehand, so that is void after a `false`. */
const isCopy = (copy: Expr, original: Expr, checked: Map<Expr, Expr>): boolean => {
  const work = [copy, original]
  while (work.length > 0) {
    const b = work.pop() as Expr
    const a = work.pop() as Expr
    if (a === b) continue
    if (!sameHead(a, b)) return false
    if (sizeOf(b) >= REMEMBERED_FROM) {
      if (checked.get(a) === b) continue
      checked.set(a, b)
    }
    const [ours, theirs] = [childrenOf(a), childrenOf(b)]
    for (let i = 0; i < ours.length; i++) work.push(ours[i], theirs[i])
  }
  return true
}

/**
 * An equal expression in which equal subtrees are one node, or else the expression itself. It goes from the top, and
 * only compares a repeat, where `Interner` would list and look up each of its nodes. It gives up at a hash collision,
 * or once it has met too many different nodes.
 */
export const compacted = (expr: Expr): Expr => {
  if (sizeOf(expr) < COMPACTED_FROM) return expr
  const byHash = new Map<number, Expr>()
  const checked = new Map<Expr, Expr>()
  const most = Math.min(sizeOf(expr) / 16, 10_000)
  const open = [{ node: expr, children: [] as Array<Expr> }]
  for (let steps = 0; steps < most;) {
    const { children, node } = open[open.length - 1]
    const next = childrenOf(node).at(children.length)
    const known = next && byHash.get(hashOf(next))
    if (next === undefined) {
      const shared = withChildren(node, children)
      byHash.set(hashOf(node), shared)
      open.pop()
      if (open.length === 0) return shared
      open[open.length - 1].children.push(shared)
    } else if (known === undefined) {
      open.push({ node: next, children: [] })
      steps++
    } else if (isCopy(next, known, checked)) children.push(known)
    else break
  }
  return expr
}
