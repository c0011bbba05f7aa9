import { fc, it } from "@fast-check/vitest"
import { Dag, Expr, Rewrite, Tree } from "effect-expr"
import { expect, test } from "vitest"
import { EGraph } from "../../src/internal/rewrite/egraph/egraph.ts"
import { compoundPolynomial, genericPoint, polynomial } from "../support/arbitraries.ts"
import { doubling, expectClose, nest, parse, reaches, valueAt, x } from "../support/helpers.ts"
import { rulesOf, soundRules } from "../support/rules.ts"
import { DEPTH, runs, sized } from "../support/size.ts"

const halving = rulesOf(["a*b -> b*a", "(a*b)/c -> a*(b/c)", "a/a -> 1", "a*1 -> a"])
const regrouping = rulesOf(["a + b -> b + a", "(a + b) + c -> a + (b + c)", "a * b -> b * a"])

it.prop([fc.shuffledSubarray(halving, { minLength: 4 })], runs(24))("rule order does not matter", (rules) => {
  expect(Rewrite.saturate(parse("(2*k)/2"), rules, { limits: { iterations: 8 } }).expr).toEqual(parse("k"))
})

test("the cost decides, and the input stays unless it is beaten", () => {
  const [expr, rules] = [parse("x^2"), rulesOf(["a^2 -> a*a"])]
  expect(Rewrite.saturate(expr, rules).expr).toBe(expr)
  expect(String(Rewrite.saturate(expr, rules, { cost: ({ _tag }) => (_tag === "Pow" ? 9 : 0) }).expr)).toBe("x * x")
})

test("rules in any order and functions take part", () => {
  const rules = [...soundRules[0], ...rulesOf(["sin(a)^2 + cos(a)^2 -> 1"], { anyOrder: true }), ...regrouping]
  expect(String(Rewrite.saturate(parse("cos(k)^2 + 2 + sin(k)^2"), rules).expr)).toBe("3")
})

test.each(["iterations", "nodes", "steps", "work"])("says when the budget of %s ran out", (limit) => {
  const sum = parse("a + b + c + d + f + g + h + k")
  expect(Rewrite.saturate(sum, regrouping, { limits: { [limit]: 3 } }).stopped).toBe(limit)
})

test("sound rules keep values", () => {
  reaches(0.1, fc.tuple(compoundPolynomial, fc.constantFrom(...soundRules), genericPoint), ([expr, rules, point]) => {
    const result = Rewrite.saturate(expr, [...rules, ...regrouping], {
      limits: { nodes: 200, work: sized(15_000, 50_000) }
    }).expr
    expectClose(valueAt(result, point), valueAt(expr, point), 1e-9, 1e-8)
    expect(Tree.size(result)).toBeLessThanOrEqual(Tree.size(expr))
    return result !== expr
  })
})

test("a deep chain and the doubling DAG", () => {
  expect(Rewrite.saturate(nest(sized(DEPTH, 50_000), Expr.mul(1)), halving)).toEqual({ expr: x, stopped: "saturated" })
  expect(Dag.size(Rewrite.saturate(doubling(), rulesOf(["a + a -> 2a"])).expr)).toBeLessThanOrEqual(202)
})

it.prop([
  fc.array(polynomial, { minLength: 1, maxLength: 4 }),
  fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 4 })
])("after a rebuild, the classes are those of a naive congruence closure", (exprs, picks) => {
  const terms = Dag.nodes(Dag.share(Expr.call("all", exprs)))
  const graph = new EGraph()
  const ids = terms.map((term) => graph.addExpr(term))
  let classes = terms.map((_, i) => i)
  const unite = (a: number, b: number) => (classes = classes.map((id, _, all) => (id === all[a] ? all[b] : id)))
  for (const [a, b] of picks.map((pair) => pair.map((n) => n % terms.length))) {
    graph.merge(ids[a], ids[b])
    unite(a, b)
  }
  graph.rebuild()
  const signature = (term: Expr.Expr) =>
    Expr.isAtom(term)
      ? String(term)
      : term._tag +
        Tree.children(term)
          .map((child) => classes[terms.indexOf(child)])
          .join()
  for (let round = 0; round < terms.length; round++) {
    const signatures = terms.map(signature)
    signatures.forEach((text, i) => unite(i, signatures.indexOf(text)))
  }
  const firstOfClass = (all: Array<number>) => all.map((id) => all.indexOf(id))
  expect(firstOfClass(ids.map((id) => graph.find(id)))).toEqual(firstOfClass(classes))
})
