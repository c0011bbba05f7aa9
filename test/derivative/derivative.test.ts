import { fc, it } from "@fast-check/vitest"
import { Result } from "effect"
import { Calculus, Compile, Dag, Expr, Functions, Tree } from "effect-expr"
import { describe, expect, expectTypeOf, test } from "vitest"
import { edgePoint, formula, formulaWith, genericPoint, NAMES, type Point, STANDARD } from "../support/arbitraries.ts"
import { isWellConditioned } from "../support/conditioning.ts"
import { expectClose, failure, isClose, nest, ok, parse, reaches, valueAt } from "../support/helpers.ts"
import { sized } from "../support/size.ts"

const slope = (text: string, x: number) => valueAt(ok(Calculus.derivative(parse(text), "x")), { x })

/** Whether a step function has a step near a point. Steps as fine as those of `round(x, 12)` would pass for a slope. */
const stepsNear = (expr: Expr.Expr, point: Point): boolean =>
  Dag.nodes(expr).some((node) => {
    if (!Expr.isCall(node) || Functions.standard.get(node.name)?.pieces !== "constant") return false
    const [below, above] = [-1e-4, 1e-4].map((step) => valueAt(node, { ...point, x: point.x + step }))
    return !Object.is(below, above)
  })

/** The central difference, if two step sizes agree on it. */
const finiteDifference = (expr: Expr.Expr, point: Point): number | undefined => {
  if (stepsNear(expr, point)) return undefined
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
  ["max(x, 0)^0.75", -1, 0],
  ["min(x, 2x, 5)", -1, 2]
])("%s at %d has the slope %d", (text, x, expected) => expect(slope(text, x)).toBe(expected))

/** Where the chain rule meets 0 × ∞. Other steep functions are not well conditioned there, but `root(0, 1)` and `hypot(0)` are. */
const hasRootOfZero = (expr: Expr.Expr, point: Point): boolean =>
  Dag.nodes(expr).some(
    (node) => Expr.isCall(node) && ["root", "hypot"].includes(node.name) && valueAt(node, point) === 0
  )

test("derivatives agree with finite differences", () => {
  reaches(0.4, fc.tuple(formula, genericPoint), ([expr, point]) => {
    const expected = finiteDifference(expr, point)
    if (expected === undefined) return false
    const found = valueAt(ok(Calculus.derivative(expr, "x")), point)
    if (Number.isNaN(found) && hasRootOfZero(expr, point)) return false
    expectClose(found, expected, 1e-4, 1e-5)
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
  expect(failure(Calculus.derivative(parse("tan(x)^x"), "x", { order: 1e6, limits: Expr.strictLimits }))._tag).toBe(
    "LimitExceeded"
  )
  expect(
    failure(Calculus.derivative(parse("exp(x)"), "x", { order: 1e9, limits: sized({ work: 1e5 }, {}) }))._tag
  ).toBe("LimitExceeded")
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

const numbered = (count: number) => Array.from({ length: count }, (_, i) => `v${i}`)

describe("from the root down", () => {
  // With these added, the work allowed is too little for a pass by each name.
  const extra = numbered(30)
  const padding = parse(extra.join("+"))
  const swept = (expr: Expr.Expr, options?: Calculus.Options) =>
    Calculus.gradient(Expr.add(expr, padding), [...NAMES, ...extra], { ...options, limits: { work: 60_000 } })

  test.each([
    ["sqrt(max(x, 0))", -1, 0],
    ["sqrt(abs(x) - x)", 1, 0],
    ["asin(mod(x, 5) - x + 1)", 1, 0],
    ["sqrt(x + y - x)", 1, 0],
    ["sqrt((x - x)^2)", 1, 0],
    ["hypot(0 / x)", 1, 0],
    ["max(x, 0) + min(x, 0)", 0, 1],
    ["max(x, 0)", 0, 0.5],
    ["max(2x, 3x, 0)", 0, 2],
    ["x > 0 ? x * ln(x) : 2x", -1, 2],
    ["x > 0 ? 3 * sqrt(x) : 2x", -1, 2],
    ["x > -1 ? cbrt(x)^3 : 0", 0, NaN],
    ["cbrt(x^3 + abs(y))", 0, NaN]
  ])("%s at %d has the slope %d", (text, x, expected) =>
    expect(valueAt(ok(swept(parse(text)))[0], { x, y: 0 })).toBe(expected)
  )

  test("the slopes are those of derivative, also at ties and on flat stretches", () => {
    const piecewise = fc
      .tuple(
        fc.constantFrom("A", "max(A, 0) * y", "sqrt(max(A, 0))", "x > 0 ? A * ln(x) : A"),
        formulaWith("if min max abs mod sqrt hypot ln floor lt".split(" "), 2)
      )
      .map(([outer, A]) => Tree.substitute(parse(outer), { A }))
    reaches(0.4, fc.tuple(piecewise, fc.array(edgePoint, { minLength: 4, maxLength: 4 })), ([expr, points]) => {
      const slopes = swept(expr)
      if (Result.isFailure(slopes) && slopes.failure._tag === "LimitExceeded") return false
      const expected = ok(Calculus.derivative(expr, "x"))
      const known = points.filter((at) => Math.abs(valueAt(expr, at)) + Math.abs(valueAt(expected, at)) < 1e6)
      for (const at of known) expectClose(valueAt(ok(slopes)[0], at), valueAt(expected, at), 1e-6, 1e-6)
      return known.length > 0
    })
  })

  test("a function needs a derivative only where its argument varies", () => {
    expect(String(ok(swept(parse("x + @f(floor(x)) + @f(y - y)")))[0])).toBe("1")
    expect(failure(swept(parse("2 * @f(abs(x))")))).toMatchObject({ _tag: "UnknownFunction", path: [0, 1] })
  })

  const names = numbered(400)
  const sum = (term: (name: string, i: number) => string) => names.map(term).join(" + ")
  const point = Object.fromEntries(names.map((name) => [name, 7]))

  test.each<[string, string, (i: number) => number]>([
    ["max", `max(${names.join()})`, (i) => Number(i === 0)],
    ["abs", sum((v, i) => `abs(${v} - ${i})`), (i) => Math.sign(7 - i)],
    ["flat terms", sum((v) => `sqrt(abs(${v}) - ${v})`), () => 0],
    ["a flat sum", `sqrt(${sum((v) => `abs(${v}) - ${v}`)})`, () => 0],
    ["nested roots", sum((v) => `sqrt(min(${v}, 0)`) + ")".repeat(400), () => 0]
  ])("the gradient is linear for %s", (_, text, expected) => {
    const expr = parse(text)
    const gradient = ok(Calculus.gradient(expr, names, { limits: { work: 400 * Dag.size(expr) } }))
    expect(Dag.size(Expr.call("max", gradient))).toBeLessThan(20 * Dag.size(expr))
    for (const i of [0, 7, 399]) expect(valueAt(gradient[i], point)).toBe(expected(i))
  })

  test("so is the compiled one, on a flat stretch", () => {
    let calls = 0
    const functions = Functions.extendUnsafe(Functions.standard, [
      { name: "f", arity: 1, evaluate: (a) => (calls++, a), partials: () => [1] }
    ])
    const expr = parse(`f(v0) * sqrt(${sum((v) => `abs(${v}) - ${v}`)})`, { functions })
    const compiled = ok(Compile.gradient(expr, names, { functions, backend: "interpreter" }))
    expect(compiled(names.map(() => 7)).gradient).toEqual(names.map(() => 0))
    expect(calls).toBeLessThan(5)
  })

  test("a sparse matrix costs little more than its entries", () => {
    const options = { limits: { work: 3 * names.length ** 2 } }
    const hessian = ok(Calculus.hessian(parse(sum((v, i) => `abs(${v}) * v${(i + 1) % 400}`)), names, options))
    expect([hessian[5][6], hessian[6][5], hessian[5][7]].map(String)).toEqual(["sign(v5)", "sign(v5)", "0"])
    const jacobian = ok(
      Calculus.jacobian(
        names.map((v) => parse(`${v}^2`)),
        names,
        options
      )
    )
    expect([jacobian[5][5], jacobian[5][6]].map(String)).toEqual(["2 * v5", "0"])
  })
})

test("many rows that share a chain take one pass", () => {
  const rows: Array<Expr.Expr> = []
  nest(500, (inner, i) => (rows[i] = Expr.call("sin", [inner])))
  const jacobian = ok(Calculus.jacobian(rows, ["x"], { limits: { work: 20_000 } }))
  expectClose(valueAt(jacobian[1][0], { x: 1 }), Math.cos(Math.sin(1)) * Math.cos(1))
})

test("a name may be listed twice", () => {
  const hessian = ok(Calculus.hessian(parse("x^2 * y"), ["x", "y", "x"]))
  expect(hessian.map((row) => row.map((entry) => valueAt(entry, { x: 3, y: 5 })))).toEqual([
    [10, 6, 10],
    [6, 0, 6],
    [10, 6, 10]
  ])
  expect(ok(Calculus.hessian(parse("x * y"), ["x", "x", "y"])).map(String)).toEqual(["0,0,1", "0,0,1", "1,1,0"])
})

test("limits bound the entries and the passes", () => {
  const [options, x] = [{ limits: Expr.strictLimits }, parse("x")]
  const results: Array<Result.Result<unknown, Calculus.OrderError>> = [
    Calculus.hessian(x, numbered(400), options),
    Calculus.jacobian(
      Array.from({ length: 400 }, () => x),
      numbered(400),
      options
    ),
    Calculus.hessian(parse(numbered(150).join("*")), numbered(150), options)
  ]
  for (const result of results) expect(failure(result)).toMatchObject({ _tag: "LimitExceeded", limit: "work" })
  expectTypeOf(Calculus.gradient(x, ["x"])).toEqualTypeOf<Result.Result<Array<Expr.Expr>, Calculus.DerivativeError>>()
})

test("a long exponent is not worked out", () => {
  expect(String(ok(Calculus.derivative(parse("x^3^2000"), "x")))).toBe("3 ^ 2000 * x ^ (3 ^ 2000 - 1)")
})
