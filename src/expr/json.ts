import { formatDecimal } from "../number/decimal.ts"
import type { Schedule } from "./header.ts"
import type { BinaryTag, DagJson, Expr, NodeJson } from "./model.ts"
import { layerWith, linksOf } from "./traversal.ts"

/** One node as JSON, around children in either form. */
export const nodeJson = <Child>(node: Expr, children: ReadonlyArray<Child>): NodeJson<Child> => {
  switch (node._tag) {
    case "Num":
      return {
        _tag: "Num",
        exact:
          Number.isSafeInteger(node.value) && node.exact.scale <= 0 ? String(node.value) : formatDecimal(node.exact)
      }
    case "Var":
      return { _tag: "Var", name: node.name }
    case "Const":
      return { _tag: "Const", name: node.name }
    default:
      return layerWith(node, children)
  }
}

/** The flat JSON form, with one entry for each distinct node. */
export const dagJson = (plan: Schedule): DagJson => {
  const { links, starts } = plan
  const nodes = plan.nodes.map((node, i): NodeJson<number> => {
    const { _tag } = node
    const at = starts[i]
    if (starts[i + 1] - at === 2 && _tag !== "Call")
      return { _tag: _tag as BinaryTag, left: links[at], right: links[at + 1] }
    return nodeJson(node, starts[i + 1] === at ? [] : linksOf(plan, i))
  })
  return { version: 1, nodes }
}
