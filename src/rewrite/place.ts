/** A place in an expression, as the way back up from it. Places share their upper parts, so each costs little. */
import type { Expr, Path } from "../core/model.ts"
import { withChildren } from "../core/node.ts"
import { childrenOf } from "../core/traversal.ts"

/** The child at `position` of `parent`, or `undefined` for the root. */
export type Place =
  | {
      readonly above: Place
      readonly parent: Expr
      readonly position: number
      /** What has become of the children before it, if they were rewritten. Later entries do not count. */
      readonly before: ReadonlyArray<Expr>
    }
  | undefined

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
