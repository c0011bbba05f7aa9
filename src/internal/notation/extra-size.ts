/**
 * A count of nodes does not bound the size of a text, since one node can hold a name, a number or an argument list of
 * any length. The "extra size" of a node measures that length, and counts toward the limits.
 */
import { blank, type Schedule } from "../expr/header.ts"
import type { Limits } from "../core/limits.ts"
import type { Expr } from "../expr/model.ts"
import { formatDecimal } from "../number/rational/decimal.ts"

/** The number of characters and arguments that a node may have at no extra cost. */
const FREE_LENGTH = 16

/** The extra size of a node with `length` characters and arguments. */
export const extraSizeOfLength = (length: number): number => Math.max(0, length - FREE_LENGTH)

/** The extra size of one node, without its children. */
export const extraSizeOf = (node: Expr): number => {
  const tag = node._tag
  if (tag === "Var") return extraSizeOfLength(node.name.length)
  if (tag === "Call") return extraSizeOfLength(node.name.length + node.args.length)
  if (tag !== "Num" || (Number.isSafeInteger(node.value) && node.exact.scale <= 0 && node.value > -1e15)) return 0
  return extraSizeOfLength(formatDecimal(node.exact).length)
}

/** The extra size of an expression as a tree, which counts a shared node at each occurrence. */
export const extraSizeAsTree = ({ links, nodes, starts }: Schedule): number => {
  const totals = blank<number>(nodes.length)
  for (let i = 0; i < nodes.length; i++) {
    totals[i] = extraSizeOf(nodes[i])
    for (let at = starts[i]; at < starts[i + 1]; at++) totals[i] += totals[links[at]]
  }
  return totals[nodes.length - 1]
}

/**
 * The largest extra size to parse or print. Either limit raises it, so lowering only one does not reject long names.
 */
export const maxExtraSize = ({ nodes, work }: Limits): number => Math.max(10 * nodes, work)

/** The advice to add to the message about `limits.nodes` when the extra size exceeded it. */
export const EXTRA_SIZE_ADVICE = "A long name, number or list of arguments counts as several nodes"
