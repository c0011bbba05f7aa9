import { fc, it } from "@fast-check/vitest"
import { Calculus, Dag, Expr, Functions, Tree } from "effect-expr"
import { expect, test } from "vitest"
import { formula, genericPoint, type Point, STANDARD } from "../support/arbitraries.ts"
import { isWellConditioned } from "../support/conditioning.ts"
import { expectClose, failure, isClose, nest, ok, parse, reaches, valueAt } from "../support/helpers.ts"

const slope = (text: string, x: number) => valueAt(ok(Calculus.derivative(parse(text), "x")), { x })

/** The central difference, if two step sizes agree on it. */
const finiteDifference = (expr: Expr.Expr, point: Point): number | undefined => {
  const at = (step: number) => valueAt(expr, { ...point, x: point.x + step })
  const [coarse, fine] = [1e-4, 1e-5].map((step) => (at(step) - at(-step)) / (2 * step))
  return isClose(coarse, fine, 1e-5, 1e-7) && isWellConditioned(expr, point) && Math.abs(at(0)) < 1e4 ? fine : undefined
}

test.each(
  Object.entries({
    "x^3": "3 * x ^ 2",
    "a*x + b": "a",
    "x^2": "2 * x",
    "e^x": "e ^ x",
    "2^x": "2 ^ x * ln(2)",
    "ln(x)": "1 / x",
    "cos(x)": "-sin(x)",
    "@f(y)": "0"
  })
)("%s gives %s", (text, expected) => expect(String(ok(Calculus.derivative(parse(text), "x")))).toBe(expected))

test.each([
  ["x^3", 0, 0],
  ["x^3", -2, 12],
  ["x^x", 1, 1],
  ["max(x, 0) + min(x, 0)", 0, 1],
  ["x / x^3", -1, 2],
  ["sqrt(max(x, 0))", -1, 0],
  ["sqrt(abs(x) - x)", 1, 0],
  ["x > 0 ? sqrt(x) : 2x", -1, 2],
  ["min(x, 2x, 5)", -1, 2]
])("%s at %d has the slope %d", (text, x, expected) => expect(slope(text, x)).toBe(expected))

test("derivatives agree with finite differences", () => {
  reaches(0.4, fc.tuple(formula, genericPoint), ([expr, point]) => {
    const expected = finiteDifference(expr, point)
    if (expected === undefined) return false
    expectClose(valueAt(ok(Calculus.derivative(expr, "x")), point), expected, 1e-4, 1e-5)
    return true
  })
})

test.each(STANDARD.filter((name) => name !== "factorial"))("the slope of %s", (name) => {
  const { arity } = Functions.standard.get(name)!
  const args = ["1.1x", "x^2 + 0.7", "3x"].slice(0, typeof arity === "number" ? arity : name === "round" ? 1 : 2)
  const expr = Expr.call(
    name,
    args.map((arg) => parse(arg))
  )
  const known = [-1.7, -0.4, 0.3, 1.9].flatMap((x) => (finiteDifference(expr, { x }) === undefined ? [] : [x]))
  expect(known.length).toBeGreaterThan(0)
  for (const x of known) expectClose(slope(String(expr), x), finiteDifference(expr, { x })!, 1e-6, 1e-8)
})

it.prop([formula])("the result has no 0 *, 1 * or ^ 1 of its own", (expr) => {
  const original = new Set(Dag.nodes(expr))
  const isOneOf = (node: Expr.Expr, ...values: Array<number>) => node._tag === "Num" && values.includes(node.value)
  const untidy = Dag.nodes(ok(Calculus.derivative(expr, "x"))).filter(
    (node) =>
      !original.has(node) &&
      ((node._tag === "Mul" && (isOneOf(node.left, 0, 1) || isOneOf(node.right, 0, 1))) ||
        (node._tag === "Pow" && isOneOf(node.right, 1)))
  )
  expect(untidy.map(String)).toEqual([])
})

test("the result shares the input, and is linear in its DAG", () => {
  const expr = nest(500, (inner) => Expr.mul(Expr.call("sin", [inner]), inner))
  const derivative = ok(Calculus.derivative(expr, "x"))
  expect(Dag.size(derivative)).toBeLessThan(4 * Dag.size(expr))
  expect(Dag.nodes(derivative)).toContain(Tree.children(expr)[0])
})

test("order repeats it", () => {
  expect(String(ok(Calculus.derivative(parse("x^4"), "x", { order: 3 })))).toBe("24 * x")
  expect(String(ok(Calculus.derivative(parse("1/x"), "x", { order: 10 })))).toBe("3628800 / x ^ 11")
  expect(failure(Calculus.derivative(parse("x"), "x", { order: 1.5 }))._tag).toBe("InvalidOrder")
  expect(failure(Calculus.derivative(parse("tan(x)^x"), "x", { order: 1e6 }))._tag).toBe("LimitExceeded")
})

test("a user's function needs only the partials that are asked for", () => {
  const functions = Functions.extendUnsafe(Functions.standard, [{ name: "f", arity: 2, partials: ([, b]) => [b] }])
  const expr = parse("1 + f(x^2, y)", { functions })
  expect(String(ok(Calculus.derivative(expr, "x", { functions })))).toBe("y * (2 * x)")
  expect(failure(Calculus.derivative(expr, "y", { functions }))).toMatchObject({ _tag: "NotDifferentiable", path: [1] })
  expect(failure(Calculus.derivative(expr, "y"))._tag).toBe("UnknownFunction")
})

test("gradient, jacobian and hessian", () => {
  const at = (rows: Array<Array<Expr.Expr>>) => rows.map((row) => row.map((entry) => valueAt(entry, { x: 2, y: 3 })))
  const [f, names] = [parse("x^2 * y^3"), ["x", "y"]]
  expect(at([ok(Calculus.gradient(f, names))])).toEqual([[108, 108]])
  expect(at(ok(Calculus.jacobian([f, parse("x - y")], names)))).toEqual([
    [108, 108],
    [1, -1]
  ])
  const hessian = ok(Calculus.hessian(f, names))
  expect(at(hessian)).toEqual([
    [54, 108],
    [108, 72]
  ])
  const all = Expr.call("max", hessian.flat())
  expect(Dag.size(all)).toBe(Dag.size(Dag.share(all)))
})

test("a gradient by thousands of names", () => {
  const names = Array.from({ length: 5000 }, (_, i) => `v${i}`)
  const gradient = ok(Calculus.gradient(parse(names.map((name) => `${name}^2`).join("+")), names))
  expect(gradient.map(String)).toEqual(names.map((name) => `2 * ${name}`))
})
