/** A zipper: a place in an expression, as the way back up from it. Places share their upper parts, so each is cheap. */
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
      /** The kind of chain that would go on through this place, if any. */
      readonly within: Chain | undefined
      /** What has become of the children before it, if they were rewritten. Later entries do not count. */
      readonly before: ReadonlyArray<Expr>
    }
  | undefined

/** The place of a child. */
export const childZipper = (up: Zipper, parent: Expr, position: number, before: ReadonlyArray<Expr>): Zipper => ({
  up,
  parent,
  position,
  within: parent._tag === "Sub" && position === 1 ? undefined : chainOf(parent),
  before
})

/** A place that is worked out only if the way back up is asked for. It is not the root. */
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

/** Whether a node is a shorter chain within its parent's, and so has no terms that its parent lacks. */
export const isInnerChain = (node: Expr, zipper: Zipper): boolean =>
  zipper?.within !== undefined && zipper.within === chainOf(node)

/** The path from the root. */
export const pathOf = (zipper: Zipper): Path => {
  const path: Array<number> = []
  for (let at = zipper; at !== undefined; at = at.up) path.push(at.position)
  return path.reverse()
}

/** The whole expression, with `node` at a place. */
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
