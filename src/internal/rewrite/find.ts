/** Finds the subexpressions that a template matches. */
import type { Budget } from "../core/budget.ts"
import type { Expr, Path } from "../expr/model.ts"
import { childrenOf } from "../expr/traversal.ts"
import { firstMatch, spansChains } from "./any-order/match.ts"
import { isInnerChain, pathOf, type Zipper, childZipper } from "./zipper.ts"
import type { Bindings, Template } from "./template.ts"

/** A place where a template matches. */
export interface Match {
  readonly node: Expr
  readonly path: Path
  readonly bindings: Bindings
  /** With `anyOrder`, the other terms of a longer sum or product. */
  readonly rest: ReadonlyArray<Expr>
}

/** The matches, breadth first. A shared node is reported only at its first occurrence. */
export function* matches(root: Expr, template: Template, budget: Budget): Generator<Match, undefined> {
  const queue: Array<readonly [Expr, Zipper]> = [[root, undefined]]
  const [opened, tried] = [new Set<Expr>(), new Set<Expr>()]
  for (const [node, zipper] of queue) {
    if (!(spansChains(template) && isInnerChain(node, zipper)) && !tried.has(node)) {
      tried.add(node)
      const found = firstMatch(template, node, budget, (first) => first)
      if (found !== undefined) {
        yield {
          node,
          // On demand: all the paths in a deep expression would take quadratic time.
          get path() {
            return pathOf(zipper)
          },
          bindings: found.bindings,
          rest: found.rest
        }
      }
    }
    if (opened.has(node)) continue
    opened.add(node)
    for (const [position, child] of childrenOf(node).entries()) {
      queue.push([child, childZipper(zipper, node, position, [])])
    }
  }
}
