import { sameHead } from "./equality.ts"
import { blank, hashOf, sizeOf } from "./header.ts"
import type { Expr } from "./model.ts"
import { hasChildren, withChildren } from "./node.ts"
import { reduce, scan, scheduleAll } from "./traversal.ts"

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
