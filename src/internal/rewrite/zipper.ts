/**
 * A zipper is a position in an expression, stored as the path back to the root (Huet, "The Zipper", 1997). Zippers
 * share their ancestors, so each one costs constant space.
 */
import type { Expr, Path } from "../expr/model.ts"
import { withChildren } from "../expr/node.ts"
import { childrenOf } from "../expr/traversal.ts"
import { type Chain, chainOf } from "./any-order/chain.ts"

/** The child at `position` of `parent`, or `undefined` for the root. */
export type Zipper =
  | {
      readonly up: Zipper
      readonly parent: Expr
      readonly position: number
      /** The kind of the parent's chain, if a child of that kind would continue it. */
      readonly within: Chain | undefined
      /** The rewritten siblings to the left. Entries from `position` on are ignored. */
      readonly before: ReadonlyArray<Expr>
    }
  | undefined

/** The zipper of a child. */
export const childZipper = (up: Zipper, parent: Expr, position: number, before: ReadonlyArray<Expr>): Zipper => ({
  up,
  parent,
  position,
  within: parent._tag === "Sub" && position === 1 ? undefined : chainOf(parent),
  before
})

/** A zipper, other than the root, that is computed only when its ancestors are needed. */
export const lazyZipper = (within: Chain | undefined, find: () => Zipper): Zipper => {
  let found: Zipper
  const zipper = (): NonNullable<Zipper> => (found ??= find()) as NonNullable<Zipper>
  return {
    within,
    get up() {
      return zipper().up
    },
    get parent() {
      return zipper().parent
    },
    get position() {
      return zipper().position
    },
    get before() {
      return zipper().before
    }
  }
}

/**
 * Whether a node is part of its parent's chain, as `a + b` is in `a + b + c`. All its terms are then the parent's too.
 */
export const isInnerChain = (node: Expr, zipper: Zipper): boolean =>
  zipper?.within !== undefined && zipper.within === chainOf(node)

/** The path from the root. */
export const pathOf = (zipper: Zipper): Path => {
  const path: Array<number> = []
  for (let at = zipper; at !== undefined; at = at.up) path.push(at.position)
  return path.reverse()
}

/** The whole expression, with `node` at the zipper's position. */
export const plug = (zipper: Zipper, node: Expr): Expr => {
  for (let at = zipper; at !== undefined; at = at.up) {
    const { before, parent, position } = at
    const replacement = node
    node = withChildren(
      parent,
      childrenOf(parent).map((child, i) => (i < position ? (before[i] ?? child) : i === position ? replacement : child))
    )
  }
  return node
}
