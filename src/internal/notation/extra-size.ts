/** What a count of nodes misses: one node can hold a name, a number or a list of arguments of any length. */
import { blank, type Schedule } from "../expr/header.ts"
import type { Limits } from "../core/limits.ts"
import type { Expr } from "../expr/model.ts"
import { formatDecimal } from "../number/rational/decimal.ts"

/** The characters and the arguments that an ordinary node has room for. */
const FREE_LENGTH = 16

/** The bulk of a node with so many characters or arguments: those beyond the usual. */
export const extraSizeOfLength = (length: number): number => Math.max(0, length - FREE_LENGTH)

/** The bulk of one node, without its children. */
export const extraSizeOf = (node: Expr): number => {
  const tag = node._tag
  if (tag === "Var") return extraSizeOfLength(node.name.length)
  if (tag === "Call") return extraSizeOfLength(node.name.length + node.args.length)
  if (tag !== "Num" || (Number.isSafeInteger(node.value) && node.exact.scale <= 0 && node.value > -1e15)) return 0
  return extraSizeOfLength(formatDecimal(node.exact).length)
}

/** The bulk of an expression that is written out, with a shared node at each of its places. */
export const extraSizeAsTree = ({ links, nodes, starts }: Schedule): number => {
  const totals = blank<number>(nodes.length)
  for (let i = 0; i < nodes.length; i++) {
    totals[i] = extraSizeOf(nodes[i])
    for (let at = starts[i]; at < starts[i + 1]; at++) totals[i] += totals[links[at]]
  }
  return totals[nodes.length - 1]
}

/** The most bulk to read or write. Either limit raises it, so that lowering just one refuses no long name. */
export const maxExtraSize = ({ nodes, work }: Limits): number => Math.max(10 * nodes, work)

/** What to add to the message about `limits.nodes`, when bulk went past it. */
export const EXTRA_SIZE_ADVICE = "A long name, number or list of arguments counts as several nodes"
