import { sameHead } from "./equality.ts"
import { blank, hashOf, type Schedule, sizeOf } from "./header.ts"
import type { Expr } from "./model.ts"
import { hasChildren, withChildren } from "./node.ts"
import { reduce, reducePlan, scan, schedule, scheduleAll } from "./traversal.ts"

/** A set by open addressing, for values that carry their hash. Equality decides; the hash only says where to look. */
export class InternTable<A> {
  #slots: Array<A | undefined> = blank(32)
  #hashes = new Int32Array(32)
  size = 0

  /** The member for which `matches(member, probe)` holds, if there is one. */
  find<Probe>(hash: number, probe: Probe, matches: (member: A, probe: Probe) => boolean): A | undefined {
    const mask = this.#slots.length - 1
    for (let i = hash & mask; ; i = (i + 1) & mask) {
      const member = this.#slots[i]
      if (member === undefined || (this.#hashes[i] === hash && matches(member, probe))) return member
    }
  }

  /** Adds a value that `find` did not find. */
  add<B extends A>(hash: number, value: B): B {
    if (++this.size * 2 > this.#slots.length) this.#grow()
    this.#place(hash, value)
    return value
  }

  #place(hash: number, value: A): void {
    const mask = this.#slots.length - 1
    let i = hash & mask
    while (this.#slots[i] !== undefined) i = (i + 1) & mask
    this.#slots[i] = value
    this.#hashes[i] = hash
  }

  #grow(): void {
    const [slots, hashes] = [this.#slots, this.#hashes]
    this.#slots = blank(slots.length * 4)
    this.#hashes = new Int32Array(slots.length * 4)
    slots.forEach((value, i) => value !== undefined && this.#place(hashes[i], value))
  }
}

/** Hash-consing: one object for each distinct expression. */
export class Interner {
  readonly #table = new InternTable<Expr>()
  /** The children of the node that is being looked up. */
  #children: ReadonlyArray<Expr> = []
  readonly #matches = (member: Expr, node: Expr): boolean =>
    sameHead(member, node) && hasChildren(member, this.#children)

  get size(): number {
    return this.#table.size
  }

  /** The one object for a node, given its children as they came from this interner. */
  node(node: Expr, children: ReadonlyArray<Expr>): Expr {
    const hash = hashOf(node)
    this.#children = children
    return this.#table.find(hash, node, this.#matches) ?? this.#table.add(hash, withChildren(node, children))
  }

  /** The one object for any expression. */
  share(expr: Expr): Expr {
    return reduce<Expr>(expr, (node, children) => this.node(node, children))
  }

  /** The one object for each of several expressions. */
  shareAll(exprs: ReadonlyArray<Expr>): Array<Expr> {
    const plan = scheduleAll(exprs)
    const shared = scan<Expr>(plan, (node, children) => this.node(node, children))
    return plan.roots.map((root) => shared[root])
  }
}

/** Below this many nodes, looking for repeats costs more than it saves. */
const COMPACTED_FROM = 4096

/** The schedule of an expression; or of its shared form, when it is large and mostly repeats itself. */
export const compactSchedule = (expr: Expr): Schedule => {
  const plan = schedule(expr)
  if (plan.nodes.length < COMPACTED_FROM) return plan
  const seen = new Uint8Array(2 * plan.nodes.length)
  let distinct = 0
  for (const node of plan.nodes) {
    const at = hashOf(node) % seen.length
    distinct += 1 - seen[at]
    seen[at] = 1
  }
  if (4 * distinct > plan.nodes.length) return plan
  const interner = new Interner()
  return schedule(reducePlan<Expr>(plan, (node, children) => interner.node(node, children)))
}

/** `output`, in which each subtree that `input` also has is the very object from `input`. */
export const reuse = (input: Expr, output: Expr): Expr => {
  const interner = new Interner()
  const originals = new Map<Expr, Expr>()
  const plan = scheduleAll([input, output])
  const largest = sizeOf(input)
  const shared = scan<Expr>(plan, (node, children) => (sizeOf(node) > largest ? node : interner.node(node, children)))
  const reused = scan<Expr>(plan, (node, children, i) => {
    if (i > plan.roots[0]) return originals.get(shared[i]) ?? withChildren(node, children)
    if (!originals.has(shared[i])) originals.set(shared[i], node)
    return node
  })
  return reused[plan.roots[1]]
}
