import { Calculus, Dag, Expr, Functions } from "effect-expr"
import { expect, test } from "vitest"
import { differences, functions, POINTS, read, SMOOTH } from "../support/bodies.ts"
import { expectClose, failure, nest, ok, valueAt } from "../support/helpers.ts"

const [names, options] = [["x", "y"], { functions }]

test.each(SMOOTH)("the first and second derivatives of %s agree with finite differences", (text) => {
  const expr = read(text)
  const [gradient, hessian] = [ok(Calculus.gradient(expr, names, options)), ok(Calculus.hessian(expr, names, options))]
  const agree = (slopes: Array<Expr.Expr>, of: Expr.Expr) => {
    for (const point of POINTS) {
      const expected = differences((at) => valueAt(of, at, options), point)
      expect(expected).not.toContain(NaN)
      slopes.forEach((slope, i) => expectClose(valueAt(slope, point, options), expected[i], 1e-6, 1e-8))
    }
  }
  agree(gradient, expr)
  agree([ok(Calculus.derivative(expr, "x", options))], expr)
  agree([ok(Calculus.derivative(expr, "x", { functions, order: 2 }))], gradient[0])
  hessian.forEach((row, i) => agree(row, gradient[i]))
})

test.each([
  ["y + veiled(x)", { _tag: "NotDifferentiable", callee: "opaque", path: [1] }],
  ["lerp(1, opaque(x), y)", { _tag: "NotDifferentiable", callee: "opaque", path: [1] }],
  ["wave(y) + broken(x)", { _tag: "NotDifferentiable", callee: "nowhere", path: [1] }],
  ["wave(y) + endless(x)", { _tag: "NotDifferentiable", callee: "endless", path: [1] }],
  ["wave(throwing(x))", { _tag: "NotDifferentiable", callee: "throwing", path: [0] }],
  ["lerp(1, 2, @nowhere(x))", { _tag: "UnknownFunction", callee: "nowhere", path: [2] }],
  ["wave(y) * @lerp(x)", { _tag: "WrongArity", callee: "lerp", path: [1] }]
])("the error for %s points into the input", (text, error) => {
  expect(failure(Calculus.derivative(read(text), "x", options))).toMatchObject(error)
  expect(failure(Calculus.gradient(read(text), names, options))).toMatchObject(error)
  expect(failure(Calculus.hessian(read(text), names, options))).toMatchObject(error)
  expect(failure(Calculus.jacobian([read("wave(x)"), read(text)], names, options))).toMatchObject(error)
})

test("an omitted function is unknown in the input, and serves bodies and higher derivatives", () => {
  const smaller = { functions: Functions.omit(functions, ["sin", "cos"]) }
  const error = { _tag: "UnknownFunction", callee: "sin", path: [1] }
  expect(failure(Calculus.derivative(read("wave(x) + sin(x)"), "x", smaller))).toMatchObject(error)
  expect(valueAt(ok(Calculus.derivative(read("wave(x)"), "x", { ...smaller, order: 2 })), { x: 0 })).toBe(2)
  expect(valueAt(ok(Calculus.hessian(read("wave(x)"), ["x"], smaller))[0][0], { x: 0 })).toBe(2)
})

test("rows that share calls have them unfolded once", () => {
  const rows: Array<Expr.Expr> = []
  nest(300, (inner, i) => (rows[i] = Expr.call("wave", [inner])))
  const jacobian = ok(Calculus.jacobian(rows, ["x"], { functions, limits: { work: 30_000 } }))
  expect(Dag.size(Expr.call("max", jacobian.flat()))).toBeLessThan(10 * rows.length)
})
