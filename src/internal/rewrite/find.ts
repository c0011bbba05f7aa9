/** The places where a template matches. */
import type { Budget } from "../core/limits.ts"
import type { Expr, Path } from "../expr/model.ts"
import { childrenOf } from "../expr/traversal.ts"
import { firstFit, spansChains } from "./any-order/match.ts"
import { isCovered, pathOf, type Place, placeBelow } from "./place.ts"
import type { Bindings, Template } from "./template.ts"

/** A place where a template matches. */
export interface Match {
  readonly node: Expr
  readonly path: Path
  readonly bindings: Bindings
  /** With `anyOrder`, the other terms of a longer sum or product. */
  readonly rest: ReadonlyArray<Expr>
}

/** The matches, breadth first, and a shared node at its first place only. */
export function* matches(root: Expr, template: Template, budget: Budget): Generator<Match, undefined> {
  const queue: Array<readonly [Expr, Place]> = [[root, undefined]]
  const [opened, tried] = [new Set<Expr>(), new Set<Expr>()]
  for (const [node, place] of queue) {
    if (!(spansChains(template) && isCovered(node, place)) && !tried.has(node)) {
      tried.add(node)
      const fit = firstFit(template, node, budget, (first) => first)
      if (fit !== undefined) {
        yield {
          node,
          // On demand: all the paths in a deep expression would take quadratic time.
          get path() {
            return pathOf(place)
          },
          bindings: fit.bindings,
          rest: fit.rest
        }
      }
    }
    if (opened.has(node)) continue
    opened.add(node)
    for (const [position, child] of childrenOf(node).entries()) {
      queue.push([child, placeBelow(place, node, position, [])])
    }
  }
}
