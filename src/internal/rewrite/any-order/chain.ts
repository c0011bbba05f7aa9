/** Sums and products as lists of terms. In a sum, `a - b` has the terms `a` and `-b`. */
import type { Budget } from "../../core/budget.ts"
import { sizeOf } from "../../expr/header.ts"
import type { Expr } from "../../expr/model.ts"
import { add, mul, neg, sub } from "../../expr/node.ts"

/** A kind of chain, by its main operator. */
export type Chain = "Add" | "Mul"

/** The kind of chain that a node is the top of, if any. */
export const chainOf = ({ _tag }: Expr): Chain | undefined =>
  _tag === "Add" || _tag === "Sub" ? "Add" : _tag === "Mul" ? "Mul" : undefined

/**
 * A shared chain of this size or more is flattened only at its first occurrence, because a DAG can have exponentially
 * many terms.
 */
const OPENED_ONCE_FROM = 256

/** The work of listing one term. */
const WORK_PER_TERM = 4

/** The terms, from the left. Anything but a chain of this kind is its own only term. */
export const termsOf = (expr: Expr, chain: Chain, budget: Budget): Array<Expr> => {
  const terms: Array<Expr> = []
  const opened = new Set<Expr>()
  const work = [expr]
  for (let node = work.pop(); node !== undefined; node = work.pop()) {
    if ("left" in node && chainOf(node) === chain && !opened.has(node)) {
      if (sizeOf(node) >= OPENED_ONCE_FROM) opened.add(node)
      work.push(node._tag === "Sub" ? neg(node.right) : node.right, node.left)
    } else {
      terms.push(node)
      budget.spend(WORK_PER_TERM)
    }
  }
  return terms
}

/** One or more terms as a chain. */
export const joinTerms = (terms: ReadonlyArray<Expr>, chain: Chain): Expr =>
  terms.reduce((left, term) =>
    chain === "Mul" ? mul(left, term) : term._tag === "Neg" ? sub(left, term.operand) : add(left, term)
  )
