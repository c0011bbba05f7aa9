/**
 * An e-graph: classes of equal expressions, in which a node has classes for children. Merging only notes what is out of
 * date, and `rebuild` restores congruence for many merges at once (Willsey et al., "egg", POPL 2021).
 */
import { sameHead } from "../../expr/equality.ts"
import { hashOf, mix, mixText } from "../../expr/hash.ts"
import { InternTable } from "../../expr/intern-table.ts"
import type { Expr } from "../../expr/model.ts"
import { childrenOf } from "../../expr/traversal.ts"

/** An operator over classes. Of `head`, only the top counts. */
export interface ENode {
  readonly head: Expr
  children: ReadonlyArray<number>
  /** Its class, or one that has been merged into its class. */
  readonly id: number
  /** Whether it has become the same as another node. */
  isDuplicate: boolean
}

const hash = ({ children, head }: ENode): number =>
  children.reduce(
    (sum, child) => mix(sum, child),
    children.length === 0 ? hashOf(head) : mixText(1, "name" in head ? head.name : head._tag)
  )

const isCongruent = (a: ENode, b: ENode): boolean =>
  a !== b && !a.isDuplicate && sameHead(a.head, b.head) && a.children.every((child, i) => child === b.children[i])

/** The classes are numbered. */
export class EGraph {
  /** Every node but the duplicates, as of the last rebuild, and those added since. */
  nodes: Array<ENode> = []
  /** A union-find forest: each class points towards the one that it was merged into. */
  readonly #unionFind: Array<number> = []
  /** For each leading class, the nodes that have it for a child. */
  readonly #parents: Array<Array<ENode>> = []
  readonly #table = new InternTable<ENode>()
  readonly #worklist: Array<ENode> = []

  /** How many nodes were ever added. Every class has a lower number. */
  get size(): number {
    return this.#unionFind.length
  }

  /** The number that a class goes by now. */
  find(id: number): number {
    const unionFind = this.#unionFind
    while (unionFind[id] !== id) {
      // To halve the way keeps the forest flat.
      unionFind[id] = unionFind[unionFind[id]]
      id = unionFind[id]
    }
    return id
  }

  /** The class of an operator over classes. */
  add(head: Expr, children: ReadonlyArray<number>): number {
    const node = { head, children: children.map((child) => this.find(child)), id: this.size, isDuplicate: false }
    const congruent = this.#table.find(hash(node), node, isCongruent)
    if (congruent !== undefined) return this.find(congruent.id)
    this.nodes.push(this.#table.add(hash(node), node))
    this.#unionFind.push(node.id)
    this.#parents.push([])
    for (const child of node.children) this.#parents[child].push(node)
    return node.id
  }

  /** The class of an expression. `holes` may give the class of a node, and what is below that is not visited. */
  addExpr(expr: Expr, holes?: (node: Expr) => number | undefined): number {
    const ids = new Map<Expr, number>()
    const idOf = (node: Expr): number | undefined => holes?.(node) ?? ids.get(node)
    const work = [expr]
    for (let node = work.pop(); node !== undefined; node = work.pop()) {
      if (idOf(node) !== undefined) continue
      const children = childrenOf(node).map(idOf)
      if (children.every((id) => id !== undefined)) ids.set(node, this.add(node, children))
      else for (const next of [node, ...childrenOf(node)]) work.push(next)
    }
    return idOf(expr) as number
  }

  /** Makes two classes one, and says whether they were two. */
  merge(a: number, b: number): boolean {
    let [kept, gone] = [this.find(a), this.find(b)]
    if (kept === gone) return false
    if (this.#parents[kept].length < this.#parents[gone].length) [kept, gone] = [gone, kept]
    this.#unionFind[gone] = kept
    for (const parent of this.#parents[gone]) {
      if (parent.isDuplicate) continue
      this.#parents[kept].push(parent)
      this.#worklist.push(parent)
    }
    this.#parents[gone] = []
    return true
  }

  /** Merges the classes of nodes that have come to have the same head and children, until there are none. */
  rebuild(): void {
    for (let node = this.#worklist.pop(); node !== undefined; node = this.#worklist.pop()) {
      if (node.isDuplicate || node.children.every((child) => this.find(child) === child)) continue
      node.children = node.children.map((child) => this.find(child))
      const congruent = this.#table.find(hash(node), node, isCongruent)
      if (congruent === undefined) this.#table.add(hash(node), node)
      else {
        node.isDuplicate = true
        this.merge(congruent.id, node.id)
      }
    }
    this.nodes = this.nodes.filter((node) => !node.isDuplicate)
  }

  /** The nodes of each class. */
  classes(): Array<Array<ENode>> {
    const classes = this.#unionFind.map((): Array<ENode> => [])
    for (const node of this.nodes) classes[this.find(node.id)].push(node)
    return classes
  }
}
