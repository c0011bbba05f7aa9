/** Draws a graph as text for a terminal. */
import type { Budget } from "../../core/budget.ts"
import type { Graph } from "./graph.ts"

/** An outline in box-drawing characters. A shared box gets a number, which later places refer to. */
export const drawText = (graph: Graph, budget: Budget): string => {
  const uses = graph.map(() => 0)
  for (const { children } of graph) for (const child of children) uses[child]++
  const numbers = new Map<number, number>()
  const lines: Array<string> = []
  const work = [{ index: graph.length - 1, branch: "", indent: "" }]
  for (let item = work.pop(); item !== undefined; item = work.pop()) {
    const { branch, indent, index } = item
    const { children, label } = graph[index]
    budget.spend(branch.length)
    if (numbers.has(index)) {
      lines.push(`${branch}→ #${numbers.get(index)}`)
      continue
    }
    if (uses[index] > 1) numbers.set(index, numbers.size + 1)
    lines.push(branch + label + (uses[index] > 1 ? ` #${numbers.size}` : ""))
    for (const [i, child] of children.toReversed().entries()) {
      work.push({
        index: child,
        branch: indent + (i === 0 ? "└─ " : "├─ "),
        indent: indent + (i === 0 ? "   " : "│  ")
      })
    }
  }
  return lines.join("\n")
}
