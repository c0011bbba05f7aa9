/** A hash that is the same for expressions that differ only in the order and grouping of sums and products. */
import type { Budget } from "../../core/budget.ts"
import { hashOf, mix, mixText } from "../../expr/hash.ts"
import type { Expr } from "../../expr/model.ts"
import { childrenOf } from "../../expr/traversal.ts"
import { chainOf } from "./chain.ts"

const WORK_PER_LINK = 2

const headHash = (name: string): number => mixText(1, name)

/** The hash of a chain is the sum of one number for each term. */
const combine = (node: Expr, childHashes: ReadonlyArray<number>): number => {
  const chain = chainOf(node)
  if (chain === undefined) return childHashes.reduce(mix, headHash(node._tag === "Call" ? node.name : node._tag))
  const [left, right] = childrenOf(node).map((child, i) => {
    if (node._tag === "Sub" && i === 1) return mix(headHash(chain), mix(headHash("Neg"), childHashes[i]))
    return chainOf(child) === chain ? childHashes[i] : mix(headHash(chain), childHashes[i])
  })
  return (left + right) & 0x3fffffff
}

/** A cache of fingerprints, which charges the budget for computing them. */
export class Fingerprints {
  readonly #known = new Map<Expr, number>()
  readonly #budget: Budget

  constructor(budget: Budget) {
    this.#budget = budget
  }

  of(expr: Expr): number {
    const work = [expr]
    for (let node = work.pop(); node !== undefined; node = work.pop()) {
      if (this.#get(node) !== undefined) continue
      const children = childrenOf(node)
      this.#budget.spend(WORK_PER_LINK * children.length)
      const childHashes = children.map((child) => this.#get(child))
      if (childHashes.every((hash) => hash !== undefined)) this.#known.set(node, combine(node, childHashes))
      else for (const next of [node, ...children]) work.push(next)
    }
    return this.#get(expr) as number
  }

  #get(node: Expr): number | undefined {
    return node._tag === "Num" || node._tag === "Var" || node._tag === "Const" ? hashOf(node) : this.#known.get(node)
  }
}
