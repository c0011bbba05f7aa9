/** Grows an expression top down from a seed, without recursion. */
import { notAnExpr } from "./foreign.ts"
import type { Branch, Expr, Layer } from "./model.ts"
import { build, isExpr } from "./node.ts"
import { childrenOf } from "./traversal.ts"

const BRANCH_TAGS: ReadonlySet<string> = new Set(["Neg", "Add", "Sub", "Mul", "Div", "Pow", "Call"])

/** Each distinct seed is grown once. Where a seed occurs inside itself, `onCycle` gives the node for that place. */
export const unfoldSeed = <Seed>(root: Seed, grow: (seed: Seed) => Expr | Layer<Seed>, onCycle: () => Expr): Expr => {
  // A seed has its layer while its children grow, and then its node.
  const grown = new Map<Seed, Expr | Branch<Seed>>()
  const nodeOf = (seed: Seed): Expr => {
    const known = grown.get(seed)
    return isExpr(known) ? known : onCycle()
  }
  const work: Array<{ seed: Seed; branch?: Branch<Seed> }> = [{ seed: root }]
  for (let item = work.pop(); item !== undefined; item = work.pop()) {
    const { branch, seed } = item
    if (branch !== undefined) grown.set(seed, build(branch, childrenOf(branch).map(nodeOf)))
    else if (!grown.has(seed)) {
      const layer = grow(seed)
      grown.set(seed, layer)
      if (isExpr(layer)) continue
      if (!BRANCH_TAGS.has(layer._tag)) throw notAnExpr(layer)
      work.push({ seed, branch: layer })
      for (const child of childrenOf(layer).toReversed()) work.push({ seed: child })
    }
  }
  return nodeOf(root)
}
