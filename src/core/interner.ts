import { sameHead } from "./equality.ts"
import { hashOf } from "./header.ts"
import type { Expr } from "./model.ts"
import { withChildren } from "./node.ts"
import { childrenOf, reduce, scan, scheduleAll } from "./traversal.ts"

/** A set by open addressing, for values that carry their hash. Equality decides; the hash only says where to look. */
export class InternTable<A> {
  #slots: Array<A | undefined> = Array.from({ length: 32 })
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
    // oxlint-disable-next-line unicorn/no-new-array -- many times faster than Array.from
    this.#slots = new Array<A | undefined>(slots.length * 4)
    this.#hashes = new Int32Array(slots.length * 4)
    slots.forEach((value, i) => value !== undefined && this.#place(hashes[i], value))
  }
}

const sameLayer = (a: Expr, b: Expr): boolean => {
  if (!sameHead(a, b)) return false
  const others = childrenOf(b)
  return childrenOf(a).every((child, i) => child === others[i])
}

/** Hash-consing: one object for each distinct expression. */
export class Interner {
  readonly #table = new InternTable<Expr>()

  get size(): number {
    return this.#table.size
  }

  /** The one object for a node whose children came from this interner. */
  node(node: Expr): Expr {
    const hash = hashOf(node)
    return this.#table.find(hash, node, sameLayer) ?? this.#table.add(hash, node)
  }

  /** The one object for any expression. */
  share(expr: Expr): Expr {
    return reduce<Expr>(expr, (node, children) => this.node(withChildren(node, children)))
  }

  /** The one object for each of several expressions. */
  shareAll(exprs: ReadonlyArray<Expr>): Array<Expr> {
    const plan = scheduleAll(exprs)
    const shared = scan<Expr>(plan, (node, children) => this.node(withChildren(node, children)))
    return plan.roots.map((root) => shared[root])
  }
}

/** `output`, in which each subtree that `input` also has is the very object from `input`. */
export const reuse = (input: Expr, output: Expr): Expr => {
  const interner = new Interner()
  const originals = new Map<Expr, Expr>()
  const plan = scheduleAll([input, output])
  const shared = scan<Expr>(plan, (node, children) => interner.node(withChildren(node, children)))
  const reused = scan<Expr>(plan, (node, children, i) => {
    if (i > plan.roots[0]) return originals.get(shared[i]) ?? withChildren(node, children)
    if (!originals.has(shared[i])) originals.set(shared[i], node)
    return node
  })
  return reused[plan.roots[1]]
}
