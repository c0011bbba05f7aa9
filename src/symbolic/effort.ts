/** What differentiation costs, in units of `limits.work`. */
import { type Schedule, sizeOf } from "../core/header.ts"
import type { Expr } from "../core/model.ts"
import { scan } from "../core/traversal.ts"

/** The work of taking a slope along one link, and of sharing the nodes that this makes. */
export const WORK_PER_LINK = 16

/** The power rules fold an operand of up to this many nodes, with numbers of up to this many digits. */
const [MOST_NODES, MOST_DIGITS] = [20, 1000]

/** Roughly the digits of a node's exact value, from those of its operands; NaN if it is no constant. */
const digitsOf = (node: Expr, below: ReadonlyArray<number>): number => {
  if (node._tag === "Var" || node._tag === "Const") return NaN
  if (node._tag === "Num") return String(node.exact.value).length + Math.abs(node.exact.scale)
  const sum = below.reduce((a, b) => a + b, 0)
  if (node._tag === "Pow") return below[0] * (node.right._tag === "Num" ? Math.abs(node.right.value) + 1 : 10 ** sum)
  return node._tag === "Call" && (node.name === "factorial" || node.name === "round") ? 10 ** sum : sum
}

/** The work of the exact arithmetic on exponents and bases in one pass. It grows as the square of their digits. */
const foldingWork = (plan: Schedule): number => {
  let total = 0
  scan<{ readonly digits: number; readonly work: number }>(plan, (node, below) => {
    const operands = below.reduce((sum, { work }) => sum + work, 0)
    if (node._tag === "Pow") total += operands
    if (sizeOf(node) > MOST_NODES) return { digits: NaN, work: 0 }
    const sizes = below.map(({ digits }) => digits)
    const digits = Math.min(digitsOf(node, sizes), MOST_DIGITS)
    const own = Number.isNaN(digits) ? 0 : digits + digits ** 2 / 50
    return { digits, work: operands + (node._tag === "Var" ? 0 : 8) + own }
  })
  return total
}

/** The work of one pass over all the nodes of a schedule. */
export const passWork = (plan: Schedule): number => WORK_PER_LINK * (plan.links.length + 10) + foldingWork(plan)
