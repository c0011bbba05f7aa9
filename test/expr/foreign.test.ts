import { Effect, Option, pipe, Schema } from "effect"
import * as library from "effect-expr"
import { Algebra, Calculus, Compile, Dag, Diagram, Evaluate, Expr, ExprSchema, Infix } from "effect-expr"
import { Latex, MathMl, Postfix, Prefix, Rewrite, Tree } from "effect-expr"
import { describe, expect, test, vi } from "vitest"
import { parse, x } from "../support/helpers.ts"

vi.resetModules()
const second: typeof library = await import("effect-expr")
vi.resetModules()

const TEXT = "x * 2 + sin(y)"
const expr = parse(TEXT)
const tagOf = ({ _tag }: Expr.Expr): string => _tag
const operators = { Neg: tagOf, Add: tagOf, Sub: tagOf, Mul: tagOf, Div: tagOf, Pow: tagOf }
const cases = { ...operators, Num: tagOf, Var: tagOf, Const: tagOf, Call: tagOf }

type Loose = (...args: Array<unknown>) => unknown

/** Each dual, with its arguments after the expression. */
const duals: Record<string, readonly [unknown, ...Array<unknown>]> = {
  "Algebra.foldConstants": [Algebra.foldConstants],
  "Algebra.simplify": [Algebra.simplify],
  "Algebra.simplifyWithConditions": [Algebra.simplifyWithConditions],
  "Algebra.distribute": [Algebra.distribute],
  "Algebra.expand": [Algebra.expand],
  "Algebra.cancel": [Algebra.cancel],
  "Dag.share": [Dag.share],
  "Dag.bindings": [Dag.bindings],
  "Evaluate.toNumber": [Evaluate.toNumber],
  "Evaluate.toNumberUnsafe": [Evaluate.toNumberUnsafe],
  "Infix.print": [Infix.print],
  "Latex.print": [Latex.print],
  "Latex.printUnsafe": [Latex.printUnsafe],
  "MathMl.print": [MathMl.print],
  "Prefix.print": [Prefix.print],
  "Postfix.print": [Postfix.print],
  "Diagram.text": [Diagram.text],
  "Diagram.mermaid": [Diagram.mermaid],
  "Diagram.dot": [Diagram.dot],
  "Diagram.svg": [Diagram.svg],
  collect: [Algebra.collect, "x"],
  equivalent: [Algebra.equivalent, x],
  derivative: [Calculus.derivative, "x"],
  gradient: [Calculus.gradient, ["x"]],
  hessian: [Calculus.hessian, ["x"]],
  "Compile.scalar": [Compile.scalar, ["x", "y"]],
  "Compile.batch": [Compile.batch, ["x", "y"]],
  "Compile.gradient": [Compile.gradient, ["x", "y"]],
  "Rewrite.match": [Rewrite.match, x],
  find: [Rewrite.find, x],
  findResult: [Rewrite.findResult, x],
  run: [Rewrite.run, []],
  trace: [Rewrite.trace, []],
  saturate: [Rewrite.saturate, []],
  add: [Expr.add, 1],
  equals: [Expr.equals, x],
  fold: [Expr.fold, cases],
  foldWithNode: [Expr.foldWithNode, cases],
  substitute: [Tree.substitute, {}]
}

const others: Record<string, (value: Expr.Expr) => unknown> = {
  "equivalent, second": (value) => Algebra.equivalent(x, value),
  "equivalent, alone": (value) => Algebra.equivalent(value),
  "a template": (value) => Rewrite.match(x, value),
  "a rule's from": (value) => Rewrite.rule("r", value, "1"),
  "a rule's to": (value) => Rewrite.rule("r", "x + y", value),
  findAll: (value) => Rewrite.findAll(value, x),
  "jacobian, in the array": (value) => Calculus.jacobian([x, value], ["x"]),
  "jacobian, last": (value) => Calculus.jacobian(["x"])([x, value]),
  "jacobian, for the array": (value) => Calculus.jacobian(value as never, ["x"]),
  toEffect: (value) => Evaluate.toEffect(value, () => Effect.succeed(1)),
  "toEffect, last": (value) => Effect.runSync(Evaluate.toEffect(() => Effect.succeed(1))(value)),
  "add, second": (value) => Expr.add(1, value),
  "equals, second": (value) => Expr.equals(x, value),
  neg: Expr.neg,
  call: (value) => Expr.call("sin", [value]),
  unfold: (value) => Expr.unfold<unknown>(value, (seed) => seed as Expr.Expr),
  "a replacement": (value) => Tree.substitute(x, { x: value }),
  replaceAt: (value) => Tree.replaceAt(x, [], value),
  size: Tree.size,
  height: Tree.height,
  variables: Tree.variables,
  "Dag.nodes": Dag.nodes,
  shareAll: (value) => Dag.shareAll([value])
}

describe.each<[string, unknown, RegExp]>([
  ["a clone", structuredClone(expr), /structuredClone/],
  ["a cloned number", structuredClone(parse("2")), /structuredClone/],
  ["tree JSON", Schema.encodeSync(ExprSchema.Tree)(expr), /JSON\.parse/],
  ["DAG JSON", JSON.parse(JSON.stringify(expr)), /DAG form/],
  ["a node of a second copy", second.Infix.parseUnsafe(TEXT), /second copy/]
])("%s", (_, value, cause) => {
  const refuses = (name: string, call: () => unknown) => {
    expect(call, name).toThrow(TypeError)
    expect(call, name).toThrow(cause)
    expect(call, name).toThrow("ExprSchema.Dag")
  }

  test("is refused by every dual, first and last", () => {
    for (const [name, [f, ...rest]] of Object.entries(duals)) {
      refuses(name, () => (f as Loose)(value, ...rest))
      refuses(`${name}, last`, () => ((f as Loose)(...rest) as Loose)(value))
    }
  })

  test("is refused in every other place", () => {
    for (const [name, call] of Object.entries(others)) refuses(name, () => call(value as Expr.Expr))
  })
})

test("what only reads tags and children takes a clone, and refuses the DAG form", () => {
  const readers: Array<(value: Expr.Expr) => unknown> = [
    (value) => Expr.match(value, cases),
    (value) => Tree.children(value).length,
    (value) => [...Tree.preorder(value)].length,
    (value) => [...Tree.levelOrder(value)].length,
    (value) => [...Tree.foldDown(value, 0, (level) => level + 1)].length,
    (value) => Option.getOrThrow(Tree.at(value, [1]))._tag
  ]
  for (const read of readers) {
    expect(read(structuredClone(expr))).toEqual(read(expr))
    expect(() => read(expr.toJSON() as never)).toThrow(/DAG form/)
  }
})

test.each<Record<string, unknown>>([
  { version: 1, nodes: 3 },
  { version: 1, nodes: [1, 2] },
  { _tag: 1, left: 2, right: 3 },
  { _tag: "Add", left: 2, right: 3 },
  { _tag: "Order", name: "bulk" }
])("variables or options with the keys %j are no expression", (record) => {
  expect(pipe(x, Evaluate.toNumberUnsafe({ ...record, x: 4 } as Record<string, number>))).toBe(4)
  expect(pipe(x, Infix.print({ ...record, let: false }))).toBe("x")
})

test("a function with optional arguments can be handed to Array.map", () => {
  expect([parse("1 + 1"), parse("3")].map(Evaluate.toNumberUnsafe)).toEqual([2, 3])
  expect([expr, x].map(Dag.share).map(Infix.print)).toEqual([TEXT, "x"])
})
