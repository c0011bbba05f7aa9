import { it } from "@fast-check/vitest"
import { Iterable, Option } from "effect"
import { Expr, Tree } from "effect-expr"
import { expect, test } from "vitest"
import { anyExpr } from "../support/arbitraries.ts"
import { doubling, parse } from "../support/helpers.ts"

const sample = parse("((w + x) * (y - z)) / (u ^ v)")
const labels = (nodes: globalThis.Iterable<Expr.Expr>) =>
  Array.from(nodes, (node) => ("name" in node ? node.name : node._tag)).join(" ")

test("measures", () => {
  expect([Tree.size(sample), Tree.height(sample), Tree.leafCount(sample)]).toEqual([11, 3, 6])
  expect(Tree.variables(parse("b + a * b + pi"))).toEqual(["b", "a"])
})

test.each([
  [Tree.preorder, "Div Mul Add w x Sub y z Pow u v"],
  [Tree.inorder, "w Add x Mul y Sub z Div u Pow v"],
  [Tree.postorder, "w x Add y z Sub Mul u v Pow Div"],
  [Tree.levelOrder, "Div Mul Pow Add Sub u v w x y z"],
  [Tree.leaves, "w x y z u v"]
])("walk %#", (walk, order) => {
  expect(labels(walk(sample))).toBe(order)
  expect(Array.from(Iterable.take(walk(doubling()), 5))).toHaveLength(5)
})

test("paths", () => {
  const text = (option: Option.Option<unknown>) => String(Option.getOrUndefined(option))
  expect(text(Tree.at(sample, [0, 1]))).toBe("y - z")
  expect(text(Tree.parent(sample, [1, 0]))).toBe("u ^ v")
  expect(text(Tree.siblings(parse("max(a, b, c)"), [1]))).toBe("a,c")
  expect(labels(Option.getOrThrow(Tree.ancestors(sample, [0, 0, 1])))).toBe("Add Mul Div")
  expect(Tree.level(sample, [0, 0, 1])).toEqual(Option.some(3))
  for (const path of [[2], [-1], [0.5], [1, 0, 0]]) expect(Tree.at(sample, path)).toEqual(Option.none())
  expect(Tree.parent(sample, [])).toEqual(Option.none())
})

test("replaceAt makes new nodes only along the path", () => {
  const changed = Option.getOrThrow(Tree.replaceAt(sample, [0, 1], 7))
  expect(String(changed)).toBe("(w + x) * 7 / u ^ v")
  expect(Tree.children(changed)[1]).toBe(Tree.children(sample)[1])
})

test("substitution is simultaneous, and by own keys", () => {
  expect(String(Tree.substitute(parse("x - y"), { x: parse("y"), y: parse("x") }))).toBe("y - x")
  const odd = parse("constructor + __proto__")
  expect(Tree.substitute(odd, {})).toBe(odd)
})

it.prop([anyExpr])("foldDown can compute the path of each node", (expr) => {
  const places = Array.from(Tree.foldDown(expr, [] as Array<number>, (path, _, i) => [...path, i]))
  expect(places).toHaveLength(Tree.size(expr))
  for (const [node, path] of places) expect(Option.getOrThrow(Tree.at(expr, path.slice(1)))).toBe(node)
})
