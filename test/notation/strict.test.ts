/** Short input that would be much work, under the limits for strangers. */
import { Schema } from "effect"
import { Diagram, Expr, ExprSchema, Latex, MathMl, Postfix, Prefix, Tree } from "effect-expr"
import { expect, test } from "vitest"
import { failure, ok, parse } from "../support/helpers.ts"

const strict = { limits: Expr.strictLimits }
const schemas = ExprSchema.make(strict)
const doubled = (leaf: string) => parse(`let a = ${leaf};${"let a = a + a;".repeat(12)} a`, strict)
const X = { _tag: "Var", name: "x" }

test.each([
  ["name", "n".repeat(1500)],
  ["number", "7".repeat(999)]
])("a long %s counts at each place where it is written", (_, leaf) => {
  for (const { print } of [Prefix, Postfix, Latex, MathMl]) {
    expect(failure(print(doubled(leaf), strict)).limit).toBe("nodes")
    expect(ok(print(parse(leaf), strict))).toContain(leaf)
    expect(ok(print(doubled("1e999"), strict))).toContain("999")
  }
  expect(failure(Schema.encodeResult(schemas.Tree)(doubled(leaf))).message).toContain("limits.nodes")
  expect(Schema.encodeSync(schemas.Dag)(doubled(leaf)).nodes).toHaveLength(13)
})

test("a tree is not read past the limit of nodes", () => {
  const args = [...Array.from({ length: 20_000 }, () => X), "never reached"]
  const { message } = failure(Schema.decodeUnknownResult(schemas.Tree)({ _tag: "Call", name: "max", args }))
  expect(message).toContain("limits.nodes")
})

test("few nodes of great length are neither read nor written", () => {
  const long = { _tag: "Var", name: "n".repeat(200_000) } as const
  const wide = { _tag: "Call", name: "max", args: Array.from({ length: 200_000 }, () => 0) }
  expect(failure(Schema.decodeResult(schemas.Tree)(long)).message).toContain("limits.nodes")
  for (const last of [long, wide]) {
    const document = { version: 1, nodes: [X, last] }
    expect(failure(Schema.decodeUnknownResult(schemas.Dag)(document)).message).toContain("limits.nodes")
    const expr = Schema.decodeUnknownSync(ExprSchema.Dag)(document)
    expect(failure(Schema.encodeResult(schemas.Dag)(expr)).message).toContain("limits.nodes")
  }
})

test("a picture routes its long edges only as far as the work allows", () => {
  const names = Array.from({ length: 150 }, (_, i) => `x${i}`)
  const expr = parse(`${names.join("+")} + max(${names.join()})`, strict)
  const edges = (options: Diagram.Options) => ok(Diagram.svg(expr, { ...options, dag: true })).split("<path").length - 1
  expect(edges(strict)).toBe(450)
  expect(edges({})).toBeGreaterThan(10_000)
})

test("a long word is cut at each π", () => {
  expect(String(parse("πabπéπ + aπ_1 + πx"))).toBe("pi * ab * pi * é * pi + `aπ_1` + pi * x")
  expect(Tree.leafCount(parse("πa".repeat(50_000)))).toBe(100_000)
})
