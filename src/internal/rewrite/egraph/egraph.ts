/**
 * An e-graph stores classes of equal expressions (e-classes), whose nodes have classes as children. `merge` only queues
 * the affected nodes, and `rebuild` restores congruence after many merges at once (Willsey et al., "egg: Fast and
 * Extensible Equality Saturation", 2021).
 */
import { sameHead } from "../../expr/equality.ts"
import { hashOf, mix, mixText } from "../../expr/hash.ts"
import { InternTable } from "../../expr/intern-table.ts"
import type { Expr } from "../../expr/model.ts"
import { childrenOf } from "../../expr/traversal.ts"

/** An operator applied to classes. `head` supplies only the operator; its own children are ignored. */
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

/** An e-graph whose classes are identified by numbers. */
export class EGraph {
  /** Every node but the duplicates, as of the last rebuild, and those added since. */
  nodes: Array<ENode> = []
  /** A union-find forest: each class points towards the one that it was merged into. */
  readonly #unionFind: Array<number> = []
  /** For each canonical class, the nodes that have it as a child. */
  readonly #parents: Array<Array<ENode>> = []
  readonly #table = new InternTable<ENode>()
  readonly #worklist: Array<ENode> = []

  /** How many nodes were ever added. Every class has a lower number. */
  get size(): number {
    return this.#unionFind.length
  }

  /** The canonical number of a class. */
  find(id: number): number {
    const unionFind = this.#unionFind
    while (unionFind[id] !== id) {
      // Path halving keeps the forest flat.
      unionFind[id] = unionFind[unionFind[id]]
      id = unionFind[id]
    }
    return id
  }

  /** Adds an operator applied to classes, unless it is there already, and returns its class. */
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

  /** Adds an expression and returns its class. If `holes` gives the class of a node, its children are not visited. */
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

  /** Merges two classes, and returns whether they were different. */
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

  /** Restores congruence: merges the classes of nodes that now have the same head and children, until none remain. */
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
