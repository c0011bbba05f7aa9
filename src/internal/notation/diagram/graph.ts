/** The graph of labelled boxes that every diagram format draws. */
import type { Budget } from "../../core/budget.ts"
import { sizeOf } from "../../expr/header.ts"
import type { Expr } from "../../expr/model.ts"
import { isWord, printName } from "../../core/names.ts"
import { share } from "../../expr/sharing.ts"
import { linksOf, schedule } from "../../expr/traversal.ts"
import { formatDecimal } from "../../number/rational/decimal.ts"

/** A box. Its label is printable, but not escaped for any format. */
export interface Vertex {
  readonly label: string
  readonly isLeaf: boolean
  /** Whether its edges are numbered, because the picture may not show the order of its operands. */
  readonly isNumbered: boolean
  readonly children: ReadonlyArray<number>
}

/** Children come before their parents, and the root is last. */
export type Graph = ReadonlyArray<Vertex>

const SYMBOLS = { Neg: "neg", Add: "+", Sub: "-", Mul: "*", Div: "/", Pow: "^" }

const labelOf = (node: Expr): string => {
  switch (node._tag) {
    case "Num":
      return formatDecimal(node.exact)
    case "Const":
      return node.name
    case "Var":
      return printName(node.name)
    case "Call":
      return (isWord(node.name) ? node.name : printName(node.name)) + (node.args.length === 0 ? "()" : "")
    default:
      return SYMBOLS[node._tag]
  }
}

/** The work that a box counts for, beside the characters of its label. */
export const WORK_PER_VERTEX = 50

/** The graph of an expression: a tree, or with `isDag` a graph in which equal subtrees share one box. */
export const graphOf = (expr: Expr, isDag: boolean, budget: Budget): Graph => {
  const plan = schedule(isDag ? share(expr) : expr)
  const count = isDag ? plan.nodes.length : sizeOf(expr)
  budget.check("nodes", count)
  budget.spend(WORK_PER_VERTEX * count)
  const distinct = plan.nodes.map((node, i): Vertex => {
    const children = linksOf(plan, i)
    const isNumbered = isDag && children.length > 1 && node._tag !== "Add" && node._tag !== "Mul"
    return { label: labelOf(node), isLeaf: children.length === 0, isNumbered, children }
  })
  const graph = isDag ? distinct : unshared(distinct)
  for (const { children, label } of graph) budget.spend(label.length + (isDag ? WORK_PER_VERTEX * children.length : 0))
  return graph
}

/** Expands a DAG into a tree, with an explicit stack. */
const unshared = (dag: Graph): Graph => {
  const tree: Array<Vertex> = []
  const open: Array<{ readonly vertex: Vertex; readonly children: Array<number> }> = [
    { vertex: dag[dag.length - 1], children: [] }
  ]
  for (let top = open.at(-1); top !== undefined; top = open.at(-1)) {
    const { children, vertex } = top
    if (children.length < vertex.children.length)
      open.push({ vertex: dag[vertex.children[children.length]], children: [] })
    else {
      open.pop()
      tree.push({ ...vertex, children })
      open.at(-1)?.children.push(tree.length - 1)
    }
  }
  return tree
}
