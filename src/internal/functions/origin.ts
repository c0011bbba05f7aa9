/** Maps a position in an unfolded expression back to the position in the input that it came from. */
import type { Expr, Path } from "../expr/model.ts"
import { childrenOf, linksOf, scan, schedule } from "../expr/traversal.ts"

/** A subexpression of the input, and its path. */
export interface Origin {
  readonly expr: Expr
  readonly path: Path
}

/** Each node along a path, with its depth. */
const depthsAlong = (root: Expr, path: Path): Map<Expr, number> => {
  const depths = new Map([[root, 0]])
  let node = root
  for (const position of path) {
    node = childrenOf(node)[position]
    depths.set(node, depths.size)
  }
  return depths
}

/**
 * Finds the input node whose unfolded image lies deepest on `path`, a path in the unfolded expression. A shared node
 * has several paths in the input, and the first may go through a branch that was not taken. So the result follows
 * `path` wherever it can.
 */
export const originOf = (input: Expr, imageOf: (node: Expr) => Expr, path: Path): Origin => {
  const plan = schedule(input)
  const onPath = depthsAlong(imageOf(input), path)
  const depths = plan.nodes.map((node) => onPath.get(imageOf(node)) ?? -1)
  const origin = depths.indexOf(depths.reduce((a, b) => Math.max(a, b)))
  const holdsOrigin = scan<boolean>(plan, (_, ofChildren, index) => index === origin || ofChildren.includes(true))
  const steps: Array<number> = []
  for (let index = plan.nodes.length - 1; index !== origin;) {
    const links = linksOf(plan, index)
    const possible = [...links.keys()].filter((position) => holdsOrigin[links[position]])
    const likely = possible.filter((position) => depths[links[position]] >= 0)
    const taken = path[depths[index]]
    const position = likely.includes(taken) ? taken : (likely.at(0) ?? possible[0])
    steps.push(position)
    index = links[position]
  }
  return { expr: plan.nodes[origin], path: steps }
}
