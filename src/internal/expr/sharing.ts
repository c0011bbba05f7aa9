/** Hash-consing (interning), which keeps one object for each distinct expression. All sharing of nodes is done here. */
import { sameHead } from "./equality.ts"
import { hashOf } from "./hash.ts"
import { blank, type Schedule, sizeOf } from "./header.ts"
import { InternTable } from "./intern-table.ts"
import type { Expr } from "./model.ts"
import { hasChildren, withChildren } from "./node.ts"
import { childrenOf, scan, scheduleAll } from "./traversal.ts"

/** A copy of at least this size is compared only once, however often it is met. */
const MIN_MEMOIZED_SIZE = 64

/** A table of the distinct expressions that it has been given. */
export class Interner {
  readonly #table = new InternTable<Expr>()
  /** The children of the node that is being looked up. */
  #children: ReadonlyArray<Expr> = []
  readonly #matches = (member: Expr, node: Expr): boolean =>
    sameHead(member, node) && hasChildren(member, this.#children)

  get size(): number {
    return this.#table.size
  }

  /** Interns a node whose children, given separately, are already interned here. */
  node(node: Expr, children: ReadonlyArray<Expr>): Expr {
    const hash = hashOf(node)
    this.#children = children
    return this.#table.find(hash, node, this.#matches) ?? this.#table.add(hash, withChildren(node, children))
  }

  /** Like `share`, but faster if the node's children are already interned here, as they mostly are during parsing. */
  adopt(node: Expr): Expr {
    const children = childrenOf(node)
    this.#children = children
    const known = this.#table.find(hashOf(node), node, this.#matches)
    if (known !== undefined) return known
    const areMembers = children.every((child) => this.#table.find(hashOf(child), child, Object.is) !== undefined)
    return areMembers ? this.#table.add(hashOf(node), node) : this.share(node)
  }

  /**
   * Interns several expressions. It works top down, so that a subtree already in the table is only compared, as most
   * are in generated formulas. If the table grows past `maxSize`, it returns the expressions unchanged.
   */
  shareAll(exprs: ReadonlyArray<Expr>, maxSize = Infinity): Array<Expr> {
    const originals = new Map<Expr, Expr>()
    const isOriginal = (member: Expr, node: Expr): boolean => isCopy(node, member, originals)
    const finished: Array<Expr> = []
    // For each node on the stack: where its children start in `finished`, or -1 if they have not been pushed yet.
    const work = exprs.toReversed()
    const starts = work.map(() => -1)
    for (let node = work.pop(); node !== undefined; node = work.pop()) {
      const start = starts.pop() as number
      if (start >= 0) {
        const shared = this.#table.add(hashOf(node), withChildren(node, finished.splice(start)))
        if (this.size > maxSize) return [...exprs]
        finished.push(shared)
        continue
      }
      const known = this.#table.find(hashOf(node), node, isOriginal)
      if (known !== undefined) {
        finished.push(known)
        continue
      }
      work.push(node)
      starts.push(finished.length)
      const children = childrenOf(node)
      for (let i = children.length - 1; i >= 0; i--) {
        work.push(children[i])
        starts.push(-1)
      }
    }
    return finished
  }

  /** Interns any expression. */
  share(expr: Expr, maxSize = Infinity): Expr {
    return this.shareAll([expr], maxSize)[0]
  }
}

/** Whether `copy` equals `original`. Large pairs of subtrees that are found equal are recorded in `originals`. */
const isCopy = (copy: Expr, original: Expr, originals: Map<Expr, Expr>): boolean => {
  if (copy === original || sizeOf(copy) === 1) return sameHead(copy, original)
  const work = [copy, original]
  const recorded: Array<Expr> = []
  while (work.length > 0) {
    const b = work.pop() as Expr
    const a = work.pop() as Expr
    if (a === b) continue
    if (hashOf(a) !== hashOf(b) || !sameHead(a, b)) {
      for (const node of recorded) originals.delete(node)
      return false
    }
    if (sizeOf(a) >= MIN_MEMOIZED_SIZE) {
      if (originals.get(a) === b) continue
      originals.set(a, b)
      recorded.push(a)
    }
    const [ours, theirs] = [childrenOf(a), childrenOf(b)]
    for (let i = 0; i < ours.length; i++) work.push(ours[i], theirs[i])
  }
  return true
}

/** An equal expression in which equal subtrees are one node. */
export const share = (expr: Expr): Expr => new Interner().share(expr)

/** The same for several expressions, which then also share among one another. */
export const shareAll = (exprs: ReadonlyArray<Expr>): Array<Expr> => new Interner().shareAll(exprs)

/** The same, but only for a large expression that mostly repeats itself. Elsewhere it costs more than it saves. */
export const shareIfRepetitive = (expr: Expr): Expr =>
  sizeOf(expr) < 4096 ? expr : new Interner().share(expr, Math.min(sizeOf(expr) / 16, 10_000))

/**
 * For each node of a schedule, the index of the first node up to `last` that equals it; `undefined` if there is none.
 * A node with a child that has none is not even hashed.
 */
const firstEquals = ({ links, nodes, starts }: Schedule, last: number): Array<number | undefined> => {
  const firsts = blank<number | undefined>(nodes.length)
  const table = new InternTable<number>()
  const isEqual = (a: number, b: number): boolean => {
    if (!sameHead(nodes[a], nodes[b])) return false
    for (let at = starts[a], other = starts[b]; at < starts[a + 1]; at++, other++) {
      if (firsts[links[at]] !== firsts[links[other]]) return false
    }
    return true
  }
  const areChildrenKnown = (index: number): boolean => {
    for (let at = starts[index]; at < starts[index + 1]; at++) if (firsts[links[at]] === undefined) return false
    return true
  }
  for (let i = 0; i < nodes.length; i++) {
    if (!areChildrenKnown(i)) continue
    const hash = hashOf(nodes[i])
    firsts[i] = table.find(hash, i, isEqual) ?? (i <= last ? table.add(hash, i) : undefined)
  }
  return firsts
}

/** `output`, in which each subtree that `input` also has is the very object from `input`. */
export const reuse = (input: Expr, output: Expr): Expr => {
  const plan = scheduleAll([input, output])
  // The nodes of the input come first, up to its root.
  const [ofInput, ofOutput] = plan.roots
  const firsts = firstEquals(plan, ofInput)
  return scan<Expr>(plan, (node, children, i) => {
    const first = i > ofInput ? firsts[i] : i
    return first === undefined ? withChildren(node, children) : plan.nodes[first]
  })[ofOutput]
}
