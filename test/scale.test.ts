import { inspect } from "node:util"
import { it } from "@fast-check/vitest"
import { Effect, Equal, Hash, Iterable, Option, Result, Schema } from "effect"
import { Algebra, Calculus, Compile, Dag, Diagram, Evaluate, Expr, ExprSchema, Infix, Latex, MathMl } from "effect-expr"
import { Postfix, Prefix, Rewrite, Tree } from "effect-expr"
import { describe, expect, test } from "vitest"
import { formula } from "./support/arbitraries.ts"
import { doubling, expectClose, failure, nest, ok, parse, valueAt, x } from "./support/helpers.ts"
import { rulesOf } from "./support/rules.ts"
import { DEPTH, runs, sampled, sized } from "./support/size.ts"

const point = { x: 0.5 }

/** Each with its value at x = 0.5. */
const SHAPES: Array<[string, () => Expr.Expr, number]> = [
  ["sums", () => nest(DEPTH, Expr.add(x)), (DEPTH + 1) / 2],
  ["brackets", () => nest(DEPTH, (inner) => Expr.sub(1, inner)), 0.5],
  ["signs", () => nest(DEPTH, Expr.neg), 0.5],
  ["powers", () => nest(DEPTH, (inner) => Expr.pow(x, inner)), 0.641185744504986],
  ["calls", () => nest(DEPTH, (inner) => Expr.call("cos", [inner])), 0.7390851332151607],
  ["the doubling DAG", doubling, 2 ** 199]
]

const TRANSFORMS: Record<string, (expr: Expr.Expr) => Result.Result<Expr.Expr, { _tag: string }>> = {
  foldConstants: Algebra.foldConstants(),
  simplify: Algebra.simplify(),
  simplifyWithConditions: (expr) => Result.map(Algebra.simplifyWithConditions(expr), (result) => result.expr),
  distribute: Algebra.distribute(),
  expand: Algebra.expand(),
  collect: Algebra.collect("x"),
  cancel: Algebra.cancel(),
  factor: Algebra.factor(),
  apart: Algebra.apart("x"),
  share: (expr) => Result.succeed(Dag.share(expr, { commutative: true })),
  substitute: (expr) => Result.succeed(Tree.substitute(expr, { x: 0.5 })),
  rewrite: Rewrite.run(rulesOf(["--a -> a", "a + a -> 2a"]))
}

describe.each(SHAPES)("%s", (_, make, value) => {
  const isTree = make !== doubling
  // In the quick run the deep trees take turns, so that each pass meets one of them.
  const turn = SHAPES.findIndex((shape) => shape[1] === make)
  const inTurn = <A>(passes: ReadonlyArray<A>) => sampled(passes, isTree ? 5 : 1, turn)

  test("the protocols, folds and walks", () => {
    const [expr, twin] = [make(), make()]
    expect(Equal.equals(expr, twin) && Hash.hash(expr) === Hash.hash(twin)).toBe(true)
    expect(inspect(expr)).toBe(`Expr(${String(twin)})`)
    expect(
      Expr.equals(
        Expr.unfold<Expr.Expr>(expr, (node) => (Expr.isAtom(node) ? node : { ...node })),
        expr
      )
    ).toBe(true)
    for (const walk of [Tree.preorder, Tree.inorder, Tree.postorder, Tree.levelOrder]) {
      expect(Iterable.size(Iterable.take(walk(expr), 1000))).toBe(1000)
    }
    expect(Tree.variables(Dag.bindings(expr).body)).toHaveLength(1)
    expect(Option.getOrThrow(Rewrite.find(expr, x, { literal: ["x"] })).node).toBe(x)
  })

  test("the value and the slope", () => {
    const expr = make()
    expectClose(valueAt(expr, point), value)
    expectClose(Effect.runSync(Evaluate.toEffect(expr, () => Effect.succeed(0.5))), value)
    expect(failure(Evaluate.toNumber(expr))._tag).toBe("UnboundVariable")
    const slope = valueAt(ok(Calculus.derivative(expr, "x")), point)
    expectClose(slope, (valueAt(expr, { x: 0.500001 }) - valueAt(expr, { x: 0.499999 })) / 2e-6, 1e-5, 1e-8)
    expectClose(ok(Compile.gradient(expr, ["x"], { backend: "interpreter" }))([0.5]).gradient[0], slope)
  })

  test("the notations", () => {
    const expr = make()
    expect(Expr.equals(parse(Infix.print(expr)), expr)).toBe(true)
    expect(Expr.equals(Schema.decodeSync(ExprSchema.Dag)(JSON.parse(JSON.stringify(expr))), expr)).toBe(true)
    for (const notation of inTurn([Prefix, Postfix, Latex])) {
      if (isTree) expectClose(valueAt(notation.parseUnsafe(notation.printUnsafe(expr)), point), value)
      else expect(failure(notation.print(expr)).limit).toBe("nodes")
    }
    for (const print of inTurn([MathMl.print, Diagram.svg, Diagram.dot, Diagram.mermaid]))
      expect(Result.isSuccess(print(expr))).toBe(isTree)
    expect(failure(Diagram.text(expr))._tag).toBe("LimitExceeded")
  })

  test.each(inTurn(Object.entries(TRANSFORMS)))("%s", (__, transform) => {
    expectClose(valueAt(ok(transform(make())), point), value)
  })

  test("equivalent", () => {
    expect(Algebra.equivalent(make(), Expr.mul(make(), 1))._tag).toBe("Equal")
  })
})

describe("each limit refuses, and names its option", () => {
  const [depth, limits] = sized([1000, { depth: 1000, steps: 1000 }], [200_000, {}])
  const letters = "(a+b+c+d+f+g+h+k)"
  test.each<[string, () => Result.Result<unknown, { message: string }>]>([
    ["length", () => Infix.parseResult(" ".repeat(5_000_001))],
    ["depth", () => Infix.parseResult("(".repeat(depth + 1), { limits })],
    ["depth", () => Latex.parseResult("{".repeat(depth + 1), { limits })],
    ["digits", () => Infix.parseResult("1".repeat(100_001))],
    ["terms", () => Algebra.expand(parse(`${letters}^200`))],
    ["work", () => Algebra.expand(parse(`${letters}^4 * ${letters}^5`), { limits: { work: 1000 } })],
    ["steps", () => Rewrite.run(x, rulesOf(["a -> a + 1"]), { limits })],
    ["nodes", () => Postfix.print(doubling())],
    ["nesting", () => Schema.encodeResult(ExprSchema.Tree)(nest(501, Expr.neg))]
  ])("%s", (limit, attempt) => expect(failure(attempt()).message).toContain(`limits.${limit}`))
})

test("deep brackets, and a long sum of different terms", () => {
  expect(String(parse(`${"(".repeat(DEPTH)}x${")".repeat(DEPTH)}`))).toBe("x")
  const sum = nest(DEPTH, (inner, i) => Expr.add(inner, Expr.variable(`v${i >> 1}`)))
  expect(Tree.leafCount(ok(Algebra.simplify(sum)))).toBe(DEPTH + 1)
})

it.prop([formula], runs(40, 100))("no function changes its input", (expr) => {
  const before = JSON.stringify(expr)
  for (const node of Dag.nodes(expr)) Object.freeze(node)
  for (const transform of [...Object.values(TRANSFORMS), Calculus.derivative("x")]) transform(expr)
  expect(JSON.stringify(expr)).toBe(before)
})

test("a long continued fraction", () => {
  const fraction = nest(sized(1000, 10_000), (inner) => Expr.div(1, Expr.add(1, inner)))
  expectClose(valueAt(ok(Algebra.simplify(fraction)), point), (Math.sqrt(5) - 1) / 2)
  expect(failure(Algebra.cancel(fraction, { limits: sized({ work: 2e5 }, {}) }))._tag).toBe("LimitExceeded")
})
