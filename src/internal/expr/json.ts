/** The two JSON forms. They are in this layer because `toJSON` needs one. */
import { identity } from "effect/Function"
import { formatDecimal } from "../number/rational/decimal.ts"
import { blank, type Schedule } from "./header.ts"
import type { DagJson, NodeJson, TreeJson } from "./model.ts"
import { linksOf } from "./traversal.ts"

/** The node at an index as JSON. `child` gives what stands for the node at another. */
const nodeJson = <Child>(plan: Schedule, index: number, child: (index: number) => Child): NodeJson<Child> => {
  const { links, nodes, starts } = plan
  const node = nodes[index]
  const _tag = node._tag
  switch (_tag) {
    case "Num": {
      const { exact, value } = node
      return { _tag, exact: Number.isSafeInteger(value) && exact.scale <= 0 ? String(value) : formatDecimal(exact) }
    }
    case "Var":
      return { _tag, name: node.name }
    case "Const":
      return { _tag, name: node.name }
    case "Neg":
      return { _tag, operand: child(links[starts[index]]) }
    case "Call":
      return { _tag, name: node.name, args: linksOf(plan, index).map((link) => child(link)) }
    default:
      return { _tag, left: child(links[starts[index]]), right: child(links[starts[index] + 1]) }
  }
}

/** The flat JSON form, with one entry for each distinct node. */
export const dagJson = (plan: Schedule): DagJson => ({
  version: 1,
  nodes: plan.nodes.map((_, index) => nodeJson(plan, index, identity))
})

/** The nested JSON form, with one object for each distinct node. */
export const treeJson = (plan: Schedule): TreeJson => {
  const entries = blank<TreeJson>(plan.nodes.length)
  const child = (index: number): TreeJson => entries[index]
  for (let index = 0; index < entries.length; index++) entries[index] = nodeJson(plan, index, child)
  return entries[entries.length - 1]
}
