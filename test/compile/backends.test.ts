import { fc, it } from "@fast-check/vitest"
import { Calculus, Compile, Expr, Functions, Tree } from "effect-expr"
import { describe, expect, test } from "vitest"
import { anyPoint, formula, genericPoint, NAMES, oddName, type Point, UNARY } from "../support/arbitraries.ts"
import { isWellConditioned } from "../support/conditioning.ts"
import { rows, withCorpus } from "../support/corpus.ts"
import { doubling, expectClose, failure, nest, ok, parse, reaches, valueAt } from "../support/helpers.ts"
import { DEPTH, runs, sampled } from "../support/size.ts"

type Values = (expr: Expr.Expr, points: Array<Point>, options: Compile.Options) => Array<number>

const namesOf = (points: Array<Point>) => Object.keys(points[0])

const scalar: Values = (expr, points, options) => {
  const f = ok(Compile.scalar(expr, namesOf(points), options))
  expect(f.backend).toBe(options.backend)
  return points.map((point) => f(...Object.values(point)))
}

const batch: Values = (expr, points, options) => {
  const f = ok(Compile.batch(expr, namesOf(points), options))
  if (options.functions === undefined && Tree.height(expr) < 10_000) expect(f.backend).toBe(options.backend)
  const columns = namesOf(points).map((name) => Float64Array.from(points, (point) => point[name]))
  return [...ok(f(columns, new Float64Array(points.length)))]
}

const gradient: Values = (expr, points, options) => {
  const f = ok(Compile.gradient(expr, namesOf(points), options))
  return points.map((point) => f(Object.values(point)).value)
}

const extreme = fc.constantFrom(0, -0, 1, -1, 2, 1e308, -1e308, 5e-324, 1e-200, 710, -746, 1e22, Infinity, NaN, Math.PI)
const point = fc.oneof(anyPoint, fc.record({ x: extreme, y: extreme, z: extreme }))

describe.each<[string, Compile.Backend, Values]>([
  ["scalar", "javascript", scalar],
  ["scalar", "interpreter", scalar],
  ["batch", "wasm", batch],
  ["batch", "javascript", batch],
  ["batch", "interpreter", batch],
  ["gradient", "javascript", gradient],
  ["gradient", "interpreter", gradient]
])("%s on %s", (_, backend, values) => {
  const agrees = (expr: Expr.Expr, points: Array<Point>, functions?: Functions.Table) => {
    const expected = points.map((at) => valueAt(expr, at, { functions }))
    const actual = values(expr, points, { backend, functions })
    if (backend === "wasm") actual.forEach((value, i) => expectClose(value, expected[i], 1e-9, 1e-300))
    else expect(actual).toEqual(expected)
  }

  // Batches and gradients on JavaScript and the interpreter wrap the code that scalars run.
  const few = runs(values === scalar || backend === "wasm" ? 150 : 40, 300)

  it.prop([formula, fc.array(point, { minLength: 5, maxLength: 9 })], few)(
    "gives what toNumber gives",
    (expr, points) => {
      agrees(expr, points)
    }
  )

  test.each([
    "1/(1/x)",
    "(1/x)^0",
    "min(1/x, 1)",
    "1/(1+exp(1000x))",
    "x ? 1/x : 7",
    "x and 1/x",
    "1^(1/x)",
    "atan(x)",
    "5",
    "x",
    "1/(x^3 - 8)",
    "1/(2^x - 8)",
    "floor(ln(10^x)/ln(10))",
    "sqrt(1 - sin(x)^2 - cos(x)^2)",
    "ln(ln(exp(x)) - x)"
  ])("%s at the edges", (text) => {
    agrees(
      parse(text),
      [0, 1, 2, 3, -1, 0.3, 15, Infinity, NaN].map((x) => ({ x }))
    )
  })

  test("no function turns a pole or an infinite input into a value", () => {
    const points = [0, Infinity, -Infinity].map((x) => ({ x }))
    for (const f of UNARY) for (const operand of ["x", "1/x", "-1/x"]) agrees(parse(`${f}(${operand})`), points)
  })

  test("a long chain and the doubling DAG", () => {
    agrees(
      nest(DEPTH / 2, (inner) => Expr.add(Expr.call("sin", [inner]), 0.5)),
      [{ x: 1 }]
    )
    agrees(doubling(), [{ x: 3 }])
  })

  test("a thousand names", () => {
    const names = Array.from({ length: 1000 }, (__, i) => `v${i}`)
    agrees(parse(names.join(" - ")), [Object.fromEntries(names.map((name, i) => [name, i]))])
  })

  it.prop([fc.oneof(oddName, fc.constant("x){throw 1}//"))], runs(50))("a name is only a name", (name) => {
    agrees(Expr.mul(Expr.variable(name), 2), [Object.fromEntries([[name, 4]])])
  })

  test("users' functions", () => {
    const evaluate = (a: number, b: number, c: number) => {
      if (a < 0) throw new Error("negative")
      return a + b * c
    }
    const functions = Functions.extendUnsafe(Functions.standard, [
      { name: "fma", arity: 3, evaluate, partials: ([, b, c]) => [1, c, b] }
    ])
    agrees(parse("fma(x, 1/x, 3)", { functions }), [{ x: 2 }, { x: 0 }, { x: -1 }], functions)
  })

  withCorpus("the corpus", () => {
    test.each(["physics", "values", "calculus", "bicycle"])("%s", (name) => {
      for (const row of sampled(rows(name), 10)) agrees(parse(row.formula), [row.point])
    })
  })
})

describe.each<Compile.Backend>(["javascript", "interpreter"])("slopes on %s", (backend) => {
  const slopes = (expr: Expr.Expr, at: Point) =>
    ok(Compile.gradient(expr, Object.keys(at), { backend }))(Object.values(at)).gradient

  test("agree with the symbolic derivatives", () => {
    reaches(0.4, fc.tuple(formula, genericPoint), ([expr, at]) => {
      const expected = ok(Calculus.gradient(expr, NAMES)).map((slope) => valueAt(slope, at))
      if ([valueAt(expr, at), ...expected].some(Number.isNaN) || !isWellConditioned(expr, at)) return false
      slopes(expr, at).forEach((slope, i) => expectClose(slope, expected[i], 1e-6, 1e-6))
      return true
    })
  })

  test.each([
    ["sqrt(abs(x) - x)", 1, 0],
    ["x > 0 ? sqrt(x) : 2x", -1, 2],
    ["max(x, 0) + min(x, 0)", 0, 1],
    ["1/(1 + exp(x))", 1000, 0],
    ["sqrt(x)", 0, NaN],
    ["x > -1 ? cbrt(x)^3 : 0", 0, NaN],
    ["x > -1 ? max(cbrt(x), -2)^3 : 0", 0, NaN],
    ["x > -1 ? sqrt(abs(x) - x) : 0", 1, 0],
    ["x > -5 ? (x > 0 ? sqrt(x) : 2x) : 0", -1, 2],
    ["ln(x)", -1, NaN]
  ])("%s at %d", (text, x, expected) => expect(slopes(parse(text), { x })).toEqual([expected]))

  withCorpus("the corpus", () => {
    test.each(["physics", "bicycle"])("%s", (name) => {
      for (const row of rows(name)) {
        const [actual, names] = [slopes(parse(row.formula), row.point), Object.keys(row.point)]
        for (const [by, slope] of Object.entries(row.gradient!)) expectClose(actual[names.indexOf(by)], slope, 1e-6)
      }
    })
  })
})

test.each([
  ["1 + y", ["x"], { _tag: "UnboundVariable", name: "y", path: [1] }],
  ["2 * @f(1)", [], { _tag: "UnknownFunction", name: "f", path: [1] }],
  ["@sin()", [], { _tag: "WrongArity" }],
  ["e * 2", ["e"], { _tag: "InvalidBinding", name: "e" }],
  ["x", ["x", "x"], { _tag: "DuplicateName", name: "x" }]
])("%s over %j fails when it is compiled", (text, names, error) => {
  for (const compile of [Compile.scalar, Compile.batch, Compile.gradient] as Array<
    Compile.Compiler<unknown, unknown>
  >) {
    expect(failure(compile(parse(text), names))).toMatchObject(error)
  }
})
