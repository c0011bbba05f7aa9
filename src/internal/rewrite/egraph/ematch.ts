/** E-matching: matches a template against all the expressions of an e-graph at once, by backtracking. */
import type { Budget } from "../../core/budget.ts"
import { sameHead } from "../../expr/equality.ts"
import { linksOf } from "../../expr/traversal.ts"
import type { Template } from "../template.ts"
import type { ENode } from "./egraph.ts"

/** Yields each match of a template, as the e-class of each node in the template's schedule. */
export function* ematches(
  template: Template,
  classes: ReadonlyArray<ReadonlyArray<ENode>>,
  budget: Budget
): Generator<Array<number>, void> {
  const { nodes } = template.plan
  // Match from the root down. The first link to a node assigns its class, and later links must agree with it.
  const assigned = new Set<number>()
  const assigning = (link: number): { readonly link: number; readonly assigns: boolean } => {
    const assigns = !assigned.has(link)
    assigned.add(link)
    return { link, assigns }
  }
  const steps = [...nodes.keys()]
    .filter((index) => !template.isHole(nodes[index]))
    .reverse()
    .map((index) => ({ index, links: linksOf(template.plan, index).map(assigning) }))
  budget.spend(2 * template.plan.links.length)
  const ids = nodes.map(() => 0)
  // For each step down to the current one, how many nodes of its class it has tried.
  const tried = [0]

  for (let root = 0; root < classes.length; root++) {
    if (classes[root].length === 0) continue
    ids[nodes.length - 1] = root
    tried[0] = 0
    for (let depth = 0; depth >= 0;) {
      budget.spend(1)
      if (depth === steps.length) {
        budget.spend(ids.length / 2)
        yield [...ids]
        depth--
        continue
      }
      const { index, links } = steps[depth]
      const candidate = classes[ids[index]].at(tried[depth]++)
      if (candidate === undefined) depth--
      else if (sameHead(nodes[index], candidate.head)) {
        budget.spend(links.length >> 3)
        const agrees = links.every(({ assigns, link }, k) => {
          if (assigns) ids[link] = candidate.children[k]
          return ids[link] === candidate.children[k]
        })
        if (agrees) tried[++depth] = 0
      }
    }
  }
}
