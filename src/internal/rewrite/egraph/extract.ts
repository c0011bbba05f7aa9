/** Extracts the cheapest expression of each e-class (Knuth, "A Generalization of Dijkstra's Algorithm", 1977). */
import type { Expr } from "../../expr/model.ts"
import { withChildren } from "../../expr/node.ts"
import { reduce } from "../../expr/traversal.ts"
import type { EGraph, ENode } from "./egraph.ts"

/** The cost of one node apart from its operands: a number from 0 up. An expression costs the sum over its tree. */
export type Cost = (node: Expr) => number

/** An expression of the class `id`, with its cost. */
export interface Extracted {
  readonly id: number
  readonly expr: Expr
  readonly cost: number
}

const total = (cost: Cost, node: Expr, operands: ReadonlyArray<number>): number => {
  const own = cost(node)
  return operands.reduce((sum, operand) => sum + operand, Number.isNaN(own) ? Infinity : Math.max(own, 0))
}

/** The cost of a whole expression. */
export const costOf = (expr: Expr, cost: Cost): number =>
  reduce<number>(expr, (node, childCosts) => total(cost, node, childCosts))

/** A binary heap, with the cheapest expression on top. */
class Heap {
  readonly #candidates: Array<Extracted> = []

  push(candidate: Extracted): void {
    const candidates = this.#candidates
    let i = candidates.length
    for (; i > 0 && candidates[(i - 1) >> 1].cost > candidate.cost; i = (i - 1) >> 1)
      candidates[i] = candidates[(i - 1) >> 1]
    candidates[i] = candidate
  }

  pop(): Extracted | undefined {
    const candidates = this.#candidates
    const [top, last] = [candidates.at(0), candidates.pop()]
    if (last === undefined || candidates.length === 0) return top
    let i = 0
    for (let child = 1; child < candidates.length; i = child, child = 2 * i + 1) {
      if (child + 1 < candidates.length && candidates[child + 1].cost < candidates[child].cost) child++
      if (candidates[child].cost >= last.cost) break
      candidates[i] = candidates[child]
    }
    candidates[i] = last
    return top
  }
}

/** The cheapest expression of each canonical class. The graph must have been rebuilt. */
export const extract = (graph: EGraph, cost: Cost): Array<Extracted> => {
  const best = Array.from<Extracted>({ length: graph.size })
  const parents = best.map((): Array<{ readonly node: ENode; waitsFor: number }> => [])
  const heap = new Heap()
  const offer = ({ children, head, id }: ENode): void => {
    const operands = children.map((child) => best[child].expr)
    const costs = children.map((child) => best[child].cost)
    const expr = withChildren(head, operands)
    heap.push({ id: graph.find(id), expr, cost: total(cost, expr, costs) })
  }
  for (const node of graph.nodes) {
    const parent = { node, waitsFor: node.children.length }
    for (const child of node.children) parents[child].push(parent)
    if (parent.waitsFor === 0) offer(node)
  }
  for (let candidate = heap.pop(); candidate !== undefined; candidate = heap.pop()) {
    if (best[candidate.id] !== undefined) continue
    best[candidate.id] = candidate
    for (const parent of parents[candidate.id]) if (--parent.waitsFor === 0) offer(parent.node)
  }
  return best
}
