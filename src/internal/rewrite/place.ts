/** A zipper: a place in an expression, as the way back up from it. Places share their upper parts, so each is cheap. */
import type { Expr, Path } from "../expr/model.ts"
import { withChildren } from "../expr/node.ts"
import { childrenOf } from "../expr/traversal.ts"
import { type Chain, chainOf } from "./any-order/chain.ts"

/** The child at `position` of `parent`, or `undefined` for the root. */
export type Place =
  | {
      readonly above: Place
      readonly parent: Expr
      readonly position: number
      /** The kind of chain that would go on through this place, if any. */
      readonly within: Chain | undefined
      /** What has become of the children before it, if they were rewritten. Later entries do not count. */
      readonly before: ReadonlyArray<Expr>
    }
  | undefined

/** The place of a child. */
export const placeBelow = (above: Place, parent: Expr, position: number, before: ReadonlyArray<Expr>): Place => ({
  above,
  parent,
  position,
  within: parent._tag === "Sub" && position === 1 ? undefined : chainOf(parent),
  before
})

/** A place that is worked out only if the way back up is asked for. It is not the root. */
export const lazyPlace = (within: Chain | undefined, find: () => Place): Place => {
  let found: Place
  const place = (): NonNullable<Place> => (found ??= find()) as NonNullable<Place>
  return {
    within,
    get above() {
      return place().above
    },
    get parent() {
      return place().parent
    },
    get position() {
      return place().position
    },
    get before() {
      return place().before
    }
  }
}

/** Whether a node is a shorter chain within its parent's, and so has no terms that its parent lacks. */
export const isCovered = (node: Expr, place: Place): boolean =>
  place?.within !== undefined && place.within === chainOf(node)

/** The path from the root. */
export const pathOf = (place: Place): Path => {
  const path: Array<number> = []
  for (let at = place; at !== undefined; at = at.above) path.push(at.position)
  return path.reverse()
}

/** The whole expression, with `node` at a place. */
export const plug = (place: Place, node: Expr): Expr => {
  for (let at = place; at !== undefined; at = at.above) {
    const { before, parent, position } = at
    const below = node
    node = withChildren(
      parent,
      childrenOf(parent).map((child, i) => (i < position ? (before[i] ?? child) : i === position ? below : child))
    )
  }
  return node
}
