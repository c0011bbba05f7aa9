import { formatDecimal } from "./decimal.ts"
import type { DagJson, Expr, NodeJson } from "./model.ts"
import { layerWith, linksOf, schedule } from "./traversal.ts"

/** One node as JSON, around children in either form. */
export const nodeJson = <Child>(node: Expr, children: ReadonlyArray<Child>): NodeJson<Child> => {
  switch (node._tag) {
    case "Num":
      return { _tag: "Num", exact: formatDecimal(node.exact) }
    case "Var":
      return { _tag: "Var", name: node.name }
    case "Const":
      return { _tag: "Const", name: node.name }
    default:
      return layerWith(node, children)
  }
}

/** The flat JSON form, with one entry for each distinct node. */
export const dagJson = (expr: Expr): DagJson => {
  const plan = schedule(expr)
  return { version: 1, nodes: plan.nodes.map((node, i) => nodeJson(node, linksOf(plan, i))) }
}
