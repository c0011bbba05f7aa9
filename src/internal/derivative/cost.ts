/** What differentiation costs, in units of `limits.work`. */
import { LARGEST_CONSTANT } from "../algebra/fold.ts"
import { type Schedule, sizeOf } from "../expr/header.ts"
import type { Expr } from "../expr/model.ts"
import { log10 } from "../number/integer/integer.ts"

/** The work of taking a slope along one link, and of sharing the nodes that this makes. */
export const WORK_PER_LINK = 16

/** The digits of a literal beyond those of a short one. Taking 1 from an exponent writes them all anew. */
const digitsOf = (node: Expr): number =>
  node._tag === "Num" ? Math.max(0, log10(node.exact.value) + Math.abs(node.exact.scale) - 20) : 0

/** The work of one pass over all the nodes of a schedule. The power rules also fold their short operands. */
export const passWork = ({ links, nodes }: Schedule): number => {
  let work = WORK_PER_LINK * (links.length + 10)
  for (const node of nodes) {
    if (node._tag === "Pow")
      work += WORK_PER_LINK * Math.min(sizeOf(node) - 3, 2 * LARGEST_CONSTANT) + digitsOf(node.right)
  }
  return work
}
