/** The cheapest term of each class of an e-graph, by Knuth's generalisation of Dijkstra's shortest paths. */
import type { Expr } from "../../expr/model.ts"
import { withChildren } from "../../expr/node.ts"
import { reduce } from "../../expr/traversal.ts"
import type { EGraph, ENode } from "./egraph.ts"

/** The cost of one node apart from its operands: a number from 0 up. An expression costs the sum over its tree. */
export type Cost = (node: Expr) => number

/** A term of a class. */
export interface Term {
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
  reduce<number>(expr, (node, below) => total(cost, node, below))

/** A binary heap, with the cheapest term on top. */
class Heap {
  readonly #terms: Array<Term> = []

  push(term: Term): void {
    const terms = this.#terms
    let i = terms.length
    for (; i > 0 && terms[(i - 1) >> 1].cost > term.cost; i = (i - 1) >> 1) terms[i] = terms[(i - 1) >> 1]
    terms[i] = term
  }

  pop(): Term | undefined {
    const terms = this.#terms
    const [top, last] = [terms.at(0), terms.pop()]
    if (last === undefined || terms.length === 0) return top
    let i = 0
    for (let child = 1; child < terms.length; i = child, child = 2 * i + 1) {
      if (child + 1 < terms.length && terms[child + 1].cost < terms[child].cost) child++
      if (terms[child].cost >= last.cost) break
      terms[i] = terms[child]
    }
    terms[i] = last
    return top
  }
}

/** The cheapest term for each leading class of a rebuilt graph. */
export const extract = (graph: EGraph, cost: Cost): Array<Term> => {
  const best = Array.from<Term>({ length: graph.size })
  const users = best.map((): Array<{ readonly node: ENode; waitsFor: number }> => [])
  const heap = new Heap()
  const offer = ({ children, head, id }: ENode): void => {
    const expr = withChildren(
      head,
      children.map((child) => best[child].expr)
    )
    heap.push({
      id: graph.find(id),
      expr,
      cost: total(
        cost,
        expr,
        children.map((child) => best[child].cost)
      )
    })
  }
  for (const node of graph.nodes) {
    const user = { node, waitsFor: node.children.length }
    for (const child of node.children) users[child].push(user)
    if (user.waitsFor === 0) offer(node)
  }
  for (let term = heap.pop(); term !== undefined; term = heap.pop()) {
    if (best[term.id] !== undefined) continue
    best[term.id] = term
    for (const user of users[term.id]) if (--user.waitsFor === 0) offer(user.node)
  }
  return best
}
