import { Compile, Expr, Functions } from "effect-expr"
import { describe, expect, test } from "vitest"
import { bodyOf, differences, functions, POINTS, read, SMOOTH } from "../support/bodies.ts"
import { expectClose, failure, ok, parse, valueAt, x } from "../support/helpers.ts"

const xs = Float64Array.of(0, 1, -1, 0.3, 2.5, -40, 800, Infinity, NaN)

describe.each<Compile.Backend>(["wasm", "javascript", "interpreter"])("on %s", (backend) => {
  const options = { functions, backend }

  test.each<[string, Compile.Backend?]>([
    ["lerp(x, 1/x, 0.3)"],
    ["div(7, x) + foreign(x)"],
    ["mean(x, 1, 9)"],
    ["mean() + mean(x) + mean(x, 2) + mean(x, x, 1/x, 4, x * x)"],
    ["mean(exp(x), 1, sin(x))"],
    ["softplus(x)"],
    ["orelse(1/x, 5) + orelse(sqrt(x), x)"],
    ["x > 0 ? mean(sqrt(x), 1, 2) : 3"],
    ["total(x, 1, 2, x)", "javascript"],
    ["unless(x <= 0, ln(x))", "javascript"]
  ])("%s is toNumber's, bit for bit", (text, fastest = "wasm") => {
    const expr = read(text)
    const expected = xs.map((value) => valueAt(expr, { x: value }, options))
    const batch = ok(Compile.batch(expr, ["x"], options))
    const [scalar, gradient] = [ok(Compile.scalar(expr, ["x"], options)), ok(Compile.gradient(expr, ["x"], options))]
    expect(batch.backend).toBe(backend === "wasm" ? fastest : backend)
    expect(expected.some(Number.isFinite)).toBe(true)
    expect(ok(batch([xs]))).toEqual(expected)
    expect(xs.map((value) => scalar(value))).toEqual(expected)
    expect(xs.map((value) => gradient([value]).value)).toEqual(expected)
  })

  test.each(SMOOTH)("the gradient of %s agrees with finite differences", (text) => {
    const expr = read(text)
    const f = ok(Compile.gradient(expr, ["x", "y"], options))
    for (const point of POINTS) {
      const expected = differences((at) => valueAt(expr, at, options), point)
      f([point.x, point.y]).gradient.forEach((slope, i) => expectClose(slope, expected[i], 1e-6, 1e-8))
    }
  })
})

test("a call may have thousands of arguments", () => {
  const args = (count: number) => Array.from({ length: count }, (_, i) => (i % 2 === 0 ? x : Expr.num(i)))
  const mean = ok(Compile.batch(Expr.call("mean", args(2000)), ["x"], { functions }))
  expect([mean.backend, ...ok(mean([Float64Array.of(0, 2)]))]).toEqual(["wasm", 500, 501])
  expect(ok(Compile.scalar(Expr.call("total", args(10_002)), ["x"], { functions }))(0)).toBe(5001 ** 2)
})

test("a function may run kernels while a kernel waits for it", () => {
  const through = (inner: Compile.Batch, body: string): Compile.Options => ({
    functions: Functions.extendUnsafe(Functions.standard, [
      { name: "f", arity: 1, body: bodyOf(body), evaluate: (a) => ok(inner([a]))[0] }
    ])
  })
  const innermost = ok(Compile.batch(parse("7x + 3"), ["x"]))
  const inner = ok(Compile.batch(parse("5x - @f(x) + 11"), ["x"], through(innermost, "7a + 3")))
  // The vector `sin` leaves the rows from 2^20 up to scalar code, which calls `f` too.
  const outer = ok(Compile.batch(parse("x * 13 + @f(x + 1) * x + sin(x)"), ["x"], through(inner, "8 - 2a")))
  const column = Float64Array.from({ length: 4200 }, (_, i) => (i % 1000 === 5 ? 2 ** 21 : i))
  const expected = column.map((a) => a * 13 + (6 - 2 * a) * a + Math.sin(a))
  expect([inner.backend, outer.backend]).toEqual(["wasm", "wasm"])
  ok(outer([column], column)).forEach((value, i) => expectClose(value, expected[i], 1e-14))
})

test("a function may call the compiled formula that calls it", () => {
  const options: Compile.Options = {
    backend: "interpreter",
    functions: Functions.extendUnsafe(Functions.standard, [
      { name: "again", arity: 1, evaluate: (n) => (n > 0 ? factorial(n) : 1) }
    ])
  }
  const factorial: Compile.Scalar = ok(Compile.scalar(parse("n * again(n - 1)", options), ["n"], options))
  expect([factorial(5), factorial(5)]).toEqual([120, 120])
})

const compilers: Array<Compile.Compiler<unknown, unknown>> = [Compile.scalar, Compile.batch, Compile.gradient]

test.each([
  ["x + lerp(1, z, x)", { _tag: "UnboundVariable", variable: "z", path: [1, 1] }],
  ["wave(x) + broken(2)", { _tag: "UnknownFunction", callee: "broken", path: [1] }],
  ["wave(endless(2)) + x", { _tag: "UnknownFunction", callee: "endless", path: [0, 0] }],
  ["wave(x) + throwing(2)", { _tag: "UnknownFunction", callee: "throwing", path: [1] }],
  ["wave(x) + @lerp(x)", { _tag: "WrongArity", path: [1] }],
  ["wave(x) + sin(x)", { _tag: "UnknownFunction", callee: "sin", path: [1] }],
  ["x + sin(2)", { _tag: "UnknownFunction", callee: "sin", path: [1] }],
  ["wave(x) + cube(2)", { _tag: "UnknownFunction", callee: "cube", path: [1] }]
])("the error for %s points into the input", (text, error) => {
  const options = { functions: Functions.omit(functions, ["sin", "cube"]) }
  for (const compile of compilers) expect(failure(compile(read(text), ["x"], options))).toMatchObject(error)
})

test("bodies and slopes may use what the language omits", () => {
  const options = { functions: Functions.omit(functions, ["cos", "lerp"]) }
  const f = ok(Compile.gradient(read("sin(x) + foreign(x)"), ["x"], options))
  expect(f([0])).toEqual({ value: 0, gradient: [1.75] })
})

test("a fault in a body that only the slopes use points at the call", () => {
  const options = {
    functions: Functions.extendUnsafe(functions, [{ name: "f", arity: 1, body: bodyOf("a * k"), evaluate: (a) => a }])
  }
  const error = { _tag: "UnboundVariable", variable: "k", path: [1, 0] }
  expect(failure(Compile.gradient(parse("1 + sin(@f(x))"), ["x"], options))).toMatchObject(error)
  expect(failure(Compile.gradient(read("1 + veiled(x)"), ["x"], options))).toMatchObject({
    callee: "opaque",
    path: [1]
  })
})

describe("a name that is also that of a constant", () => {
  const options = {
    functions: Functions.extendUnsafe(Functions.standard, [
      ...Functions.special,
      { name: "disc", arity: 1, body: bodyOf("pi * a^2") },
      { name: "first", arity: 2, body: bodyOf("a") }
    ])
  }

  test.each([
    ["disc(x)", 4 * Math.PI, 4 * Math.PI],
    ["erf(x - 2)", 0, 2 / Math.sqrt(Math.PI)],
    ["first(pi, `pi`) * x", 2 * Math.PI, Math.PI],
    ["disc(x) + sqrt(abs(x) - x)", 4 * Math.PI, 4 * Math.PI]
  ])("does not clash with the body or the slope in %s", (text, value, slope) => {
    const [expr, names] = [parse(text, options), ["x", "pi"]]
    expect(valueAt(expr, { x: 2, pi: 3 }, options)).toBe(value)
    expect(ok(Compile.scalar(expr, names, options))(2, 3)).toBe(value)
    expect(ok(ok(Compile.batch(expr, names, options))([2, 3]))[0]).toBe(value)
    expect(ok(Compile.gradient(expr, names, options))([2, 3])).toEqual({ value, gradient: [slope, 0] })
  })

  test("clashes with the formula itself", () => {
    for (const compile of compilers) {
      expect(failure(compile(parse("disc(x) + pi", options), ["x", "pi"], options))._tag).toBe("InvalidBinding")
    }
  })
})
