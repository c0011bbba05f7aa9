import { it } from "@fast-check/vitest"
import { Hash } from "effect"
import { Dag, Expr, Infix, Tree } from "effect-expr"
import { expect, test } from "vitest"
import { anyExpr } from "../support/arbitraries.ts"
import { parse } from "../support/helpers.ts"

test("sizes as a tree, shared, and commutative", () => {
  const expr = parse("((u*v) + (v*u)) / (u*v)")
  expect([Tree.size(expr), Dag.size(Dag.share(expr)), Dag.size(Dag.share(expr, { commutative: true }))]).toEqual([
    11, 6, 5
  ])
})

it.prop([anyExpr])("share leaves one object for each distinct subtree", (expr) => {
  const shared = Dag.share(expr)
  expect(Expr.equals(shared, expr)).toBe(true)
  expect(Dag.size(shared)).toBe(new Set(Array.from(Tree.preorder(expr), (node) => Infix.print(node))).size)
  expect(Dag.share(shared)).toBe(shared)
})

it.prop([anyExpr, anyExpr])("the commutative order does not depend on the order given", (a, b) => {
  const [first, second] = [Expr.add(a, b), Expr.add(b, a)].map(Dag.share({ commutative: true }))
  expect(Expr.equals(first, second)).toBe(true)
})

test("a hash collision merges nothing", () => {
  const seen = new Map<number, Expr.Expr>()
  for (let i = 0; ; i++) {
    const variable = Expr.variable(`v${i}`)
    const twin = seen.get(Hash.hash(variable))
    seen.set(Hash.hash(variable), variable)
    if (twin === undefined) continue
    expect(Dag.size(Dag.share(Expr.sub(Expr.neg(twin), Expr.neg(variable))))).toBe(5)
    expect(Expr.equals(twin, variable)).toBe(false)
    return
  }
})

test("a table shares among expressions", () => {
  const table = Dag.makeTable()
  expect(Tree.children(Dag.share(parse("sin(x+1)"), { table }))[0]).toBe(Dag.share(parse("x+1"), { table }))
})

it.prop([anyExpr])("nodes come after their children", (expr) => {
  const nodes = Dag.nodes(expr)
  expect(nodes.at(-1)).toBe(expr)
  expect(nodes.every((node, i) => Tree.children(node).every((child) => nodes.indexOf(child) < i))).toBe(true)
})

it.prop([anyExpr])("putting the bindings back gives the expression", (expr) => {
  const { bindings, body } = Dag.bindings(expr)
  const whole = bindings.reduceRight((rest, { name, expr: value }) => Tree.substitute(rest, { [name]: value }), body)
  expect(Expr.equals(whole, expr)).toBe(true)
})
