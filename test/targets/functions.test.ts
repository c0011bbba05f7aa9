import { fc } from "@fast-check/vitest"
import { Dag, Expr, Functions, Tree } from "effect-expr"
import { describe, expect, test } from "vitest"
import {
  BINARY,
  edgePoint,
  formula,
  genericPoint,
  NAMES,
  piecewise,
  type Point,
  UNARY
} from "../support/arbitraries.ts"
import { isWellConditioned } from "../support/conditioning.ts"
import { parse, valueAt } from "../support/helpers.ts"
import { nearTie } from "../support/ties.ts"
import { differences, ENGINES, EXACT, pairsOf, pointOf, read } from "./compare.ts"
import { closeBrowserAfterAll, webgl } from "./engines/webgl.ts"

closeBrowserAfterAll()

const signed = (...sizes: Array<number>) => [
  null,
  NaN,
  Infinity,
  -Infinity,
  0,
  ...sizes.flatMap((size) => [size, -size])
]

const TAME = signed(0.25, 0.5, 1, 1.5, 2, 2.5, 3, 8)
const WIDE = [...TAME, ...signed(0.1, 27, 1000, 1e18, 1e-100, 1e100).slice(5)]
const EXTREME = [...WIDE, 1e300, -1e300, 1e-300, 5e-324]
const EDGES = [
  ...EXTREME,
  ...signed(1e-10, 0.49999999999999994, 1 - 2 ** -53, 1 + 2 ** -52, 19, 23, 170, 171, 709.7, 709.8, 745, 746).slice(5),
  ...signed(2 ** 52 + 1, 2 ** 53, 1e15, Number.MAX_VALUE).slice(5)
]

const OPERATORS = ["x + y", "x - y", "x * y", "x / y", "x^2", "0 x", "x - x", "x / x", "0 / y", "atan(x / y)"]
const POWERS = ["0", "1", "3", "-1", "-2", "0.5", "-0.5", "1.5", "400", "-401"].flatMap((n) => [`x^(${n})`, `(${n})^x`])
const OF_ONE = [...UNARY.map((f) => `${f}(x)`), ...POWERS, "-x", "-(-x)", "root(x, 3)", "root(x, -5)", "log(x, 10)"]
const OF_TWO = [...BINARY.map((f) => `${f}(x, y)`), "x^y", "x ? y : 7", "x ? 7 : y", "max(x, 1, y)", "x == x", "x < x"]

/** ±10 becomes an overflow, which `sinh` gives without aborting anywhere, and 30 the difference of two. */
const overflowing = (text: string) =>
  text.replace(/\b([xy])\b/g, "(abs($1) > 5 ? sinh(100 $1) - sinh(1000 ($1 == 30)) : $1)")
const OVERFLOWS = [null, 0, -1, 1, 0.5, -2, 3, 10, -10, 30]

const parseWith = (text: string, a: Expr.Expr, b: Expr.Expr = a) => Tree.substitute(parse(text), { a, b })

/** Whether no part of a formula is larger than a size, or nearer to 0 than its reciprocal. */
const isWithin = (size: number, expr: Expr.Expr, point: Point): boolean =>
  Dag.nodes(expr).every((node) => {
    const value = Math.abs(valueAt(node, point))
    return !(value > size || (value > 0 && value < 1 / size))
  })

/** A shader's sine or power may be off by a thousandth, which could cross a jump at a whole number or a half. */
const isFitForFloats = (expr: Expr.Expr, point: Point): boolean => {
  const isRough = (node: Expr.Expr) =>
    Expr.isCall(node) ? Functions.standard.get(node.name)?.pieces === undefined : node._tag === "Pow"
  const isNearJump = (value: number) => Math.abs(2 * value - Math.round(2 * value)) < 2e-3
  const isRisky = Dag.nodes(expr).some((node) => isRough(node) && isNearJump(valueAt(node, point)))
  return !isRisky && isWithin(1e3, expr, point) && isWellConditioned(expr, point)
}

describe.each(ENGINES)("$name", (engine) => {
  const isFloat = engine === webgl
  const mayAbort = engine.name === "postgres" || engine.name === "mysql"

  test("the functions of one argument, at their edges", async () => {
    const rows = (isFloat ? TAME : EDGES).map((x) => [x])
    const exprs = read(...OF_ONE.filter((text) => !isFloat || !/40[01]/.test(text)))
    expect(await differences(engine, { exprs, names: ["x"], rows })).toEqual([])
  })

  test("the functions of two arguments, at their edges", async () => {
    const rows = pairsOf(isFloat ? TAME : EXTREME)
    expect(await differences(engine, { exprs: read(...OF_TWO), names: ["x", "y"], rows })).toEqual([])
  })

  test("the operators", async () => {
    const rows = pairsOf(isFloat ? TAME : mayAbort ? WIDE : EDGES)
    expect(await differences(engine, { exprs: read(...OPERATORS), names: ["x", "y"], rows })).toEqual([])
  })

  test("a branch that is not taken may fail", async () => {
    const exprs = read(
      "x > 0 ? ln(x) : y",
      "x ? y / x : 0",
      "x >= 0 and sqrt(x) < y",
      "x <= 0 or ln(x) > y",
      "not (x and y or 1 / y)",
      "x <= 0 or y > 0",
      "x > 0 and y > 0",
      "iferror(ln(x) / y, -1)",
      "x > 1 ? sqrt(-1) : 1 / 0",
      "(x > 0) / (1 + (y > 0))",
      "1 / 0",
      "7 / 2",
      "x > 0 ? 1 / y : y",
      "atan(x ? 1 / y : y)",
      "(x ? y : 1) ? 2 : 3",
      "round(1 / x, 1) + atan(round(y))"
    )
    for (const together of [false, true]) {
      expect(await differences(engine, { exprs, names: ["x", "y"], rows: pairsOf(TAME), together })).toEqual([])
    }
  })

  test("a function with a body", async () => {
    const functions = Functions.extendUnsafe(Functions.standard, [
      { name: "safe", arity: 2, body: ([a, b]) => parseWith("b ? a / b : 0", a, b) },
      { name: "first", arity: 2, body: ([a]) => a, evaluate: (a) => a }
    ])
    const exprs = ["safe(x, y)", "first(x, ln(y))", "safe(first(x, x), 0)"].map((text) => parse(text, { functions }))
    const job = { exprs, names: ["x", "y"], rows: pairsOf(TAME), options: { functions } }
    expect(await differences(engine, job)).toEqual([])
  })

  test("a supplied call is guarded by the domain of its row", async () => {
    const logarithm = { duckdb: "ln", postgres: "ln", sqlite: "ln", javascript: "Math.log", python: "np.log" }
    const callee = Object.entries(logarithm).find(([name]) => name === engine.name)?.[1] ?? "log"
    const functions = Functions.extendUnsafe(Functions.standard, [
      {
        name: "own",
        arity: 2,
        evaluate: (a, b) => (a > 0 ? Math.log(a) - b : NaN),
        domain: ([a]) => [parseWith("a > 0", a)]
      }
    ])
    const exprs = ["2 own(x, y + 1)", "atan(own(x, 1))", "own(2, 1)"].map((text) => parse(text, { functions }))
    const options = { functions, calls: { own: ([a, b]: ReadonlyArray<string>) => `${callee}(${a}) - ${b}` } }
    expect(await differences(engine, { exprs, names: ["x", "y"], rows: pairsOf(TAME), options })).toEqual([])
  })

  test.each([
    ["any function", formula, false],
    ["piecewise", piecewise, true]
  ] as const)("random formulas: %s", async (_, arbitrary, together) => {
    const exprs = fc.sample(arbitrary, Number(process.env.RUNS ?? 120) / (isFloat ? 4 : 1))
    const points = [...fc.sample(genericPoint, 8), ...fc.sample(edgePoint, 8)]
    const rows = [...points.map(({ x, y, z }) => [x, y, z]), [null, 1, 2], [1, null, 0], [0, 2, NaN]]
    const counts = isFloat ? isFitForFloats : isWellConditioned
    const withValue = exprs.filter((expr) => !Number.isNaN(valueAt(expr, pointOf(NAMES, rows[0]))))
    expect(withValue.length / exprs.length).toBeGreaterThan(0.4)
    // Postgres and MySQL abort where a product leaves the range of doubles.
    const safe = exprs.filter((expr) => !mayAbort || points.every((point) => isWithin(1e100, expr, point)))
    const comparison = isFloat ? { counts, relative: 0.02, absolute: 0.02 } : { counts, relative: 1e-8, absolute: 1e-9 }
    expect(await differences(engine, { exprs: safe, names: NAMES, rows, together }, comparison)).toEqual([])
  })
})

describe.each(EXACT)("$name, in doubles", (engine) => {
  test("an operand that has overflowed", async () => {
    const texts = [...OF_ONE, ...OF_TWO, "x + y", "x - y", "x * y", "x / y"].map((text) => `atan(${overflowing(text)})`)
    const others = read(
      "1 / sinh(1000 x)",
      "atan(sinh(1000 x) * y)",
      "sinh(1000 x) / sinh(1000 y) > 0",
      "y^sinh(1000 x)"
    )
    const job = { exprs: [...read(...texts), ...others], names: ["x", "y"], rows: pairsOf(OVERFLOWS) }
    expect(await differences(engine, job)).toEqual([])
  })

  test("products and quotients of exponentials underflow to 0", async () => {
    const exprs = read(
      "exp(-x^2 / 2) / sqrt(2 pi)",
      "e^(-x^2 / 2) * 0.5",
      "y * exp(-x^2 / 2) / 7",
      "-exp(-x^2 / 2) * y",
      "exp(-x^2 / 2) / (1 + abs(y))",
      "y / exp(x^2 / 2)",
      "exp(-x^2 / 2)^2",
      "exp(-x^2 / 2) * exp(-abs(y))",
      "(exp(-x^2 / 2) + exp(-x^2)) / 2",
      "atan(exp(x^2) * (y < 0 ? y : 0))"
    )
    const rows = pairsOf(
      [null, 0, 1, 27.3, 30, 37.6, 38.5, 38.6, 38.61, 50],
      [null, NaN, Infinity, 0, 5e-324, -1e-30, 0.5, 0.51, 1, 3, 1e300]
    )
    const job = { exprs, names: ["x", "y"], rows }
    // A subnormal exponential has so few digits that engines differ in it, and a huge factor shows that.
    const counts = (_: Expr.Expr, { x, y }: Record<string, number>) => !(y === 1e300 && x > 27 && x < 50)
    for (const together of [false, true])
      expect(await differences(engine, { ...job, together }, { counts })).toEqual([])
  })

  test("a constant operand, which an engine may compute with ahead of any guard", async () => {
    const calls = [...BINARY, "pow", "mround", "roundup"].flatMap((f) =>
      ["0", "-2", "sinh(1000)"].flatMap((constant) => [`atan(${f}(${constant}, x))`, `atan(${f}(x, ${constant}))`])
    )
    expect(await differences(engine, { exprs: read(...calls), names: ["x"], rows: TAME.map((x) => [x]) })).toEqual([])
  })

  test("rounding to places gives the very same double", async () => {
    const cents = fc.integer({ min: -99_999, max: 99_999 }).map((n) => n / 100)
    const rates = fc.constantFrom(0.5, 0.05, 0.15, 1.1, 0.25, 1.5, 0.35, 10, 1)
    const rows = [
      ...fc.sample(fc.tuple(cents, rates), 1500),
      [1.005, 1],
      [0.024999999999999998, 1],
      [1250, 1],
      [null, 1]
    ]
    const exprs = read(
      ...["round", "roundup", "rounddown"].flatMap((f) => [0, 2, 3, -2].map((places) => `${f}(x * y, ${places})`)),
      "round(x * y, 1 + (x > 0))",
      "roundup(x * y, 1 + (x > 0))",
      "mround(abs(x * y), 0.05)",
      "mround(abs(x), y)"
    )
    expect(await differences(engine, { exprs, names: ["x", "y"], rows }, { relative: 0, batch: 4 })).toEqual([])
  })

  test("rounding sees every digit of a number that is all but a tie", async () => {
    for (const places of [2, 6, -2]) {
      const rows = [...fc.sample(nearTie(places), 200), 0.024999999999999998, 0.1155015, 5e-324].map((x) => [x, places])
      const exprs = read(...["round", "roundup", "rounddown"].map((f) => `${f}(x, ${places})`))
      // SQLite does not always read a text as the nearest double, and places that vary go through text.
      if (engine.name !== "sqlite") exprs.push(...read("round(x, y)", "roundup(x, y)"))
      expect(await differences(engine, { exprs, names: ["x", "y"], rows }, { relative: 0, absolute: 0 })).toEqual([])
    }
  })

  test("rounding to fixed places, at the edges", async () => {
    const exprs = read(
      "round(x, 2)",
      "round(x, -2)",
      "roundup(x, 22)",
      "rounddown(x, -22)",
      "x + roundup(2e12 + 0.125, 2)"
    )
    expect(await differences(engine, { exprs, names: ["x"], rows: EDGES.map((x) => [x]) })).toEqual([])
  })

  test("a literal is the very same double", async () => {
    const exprs = read(...[0.0493818, 5e-324, Number.MAX_VALUE, 2 ** 63, 1e23].map((literal) => `x ? ${literal} : 0`))
    expect(await differences(engine, { exprs, names: ["x"], rows: [[1]] }, { relative: 0, absolute: 0 })).toEqual([])
  })

  test("remainders, factorials and whole roots and logarithms are exact", async () => {
    const exprs = read("mod(x, y)", "mod(x, 3)", "mod(x, -0.1)", "mod(1e18, y)")
    const rows = pairsOf([1, -7, 0.3, 5.5, 1e15 + 1, -1e22, 1e300, 3e-310], [0.1, 3, -3, 360, 1e-7, 7e-320, 1e200])
    expect(await differences(engine, { exprs, names: ["x", "y"], rows }, { relative: 0, absolute: 0 })).toEqual([])
    const whole = read(
      "min(x, 25)!",
      "cbrt(x^3) == x",
      "root(x^5, 5)",
      "log(3^min(x, 30), 3)",
      "log2(2^x)",
      "hypot(3x, 4x)"
    )
    const job = { exprs: whole, names: ["x"], rows: Array.from({ length: 60 }, (_, n) => [n]) }
    expect(await differences(engine, job, { relative: 0 })).toEqual([])
  })

  test("the business pack", async () => {
    const exprs = read(
      "sum(x, y, 1)",
      "average(x, y)",
      "clamp(1, x, y)",
      "int(x)",
      "npv(x, y, 5, 7)",
      "mround(x, y)",
      "roundup(x, y)",
      "rounddown(x, y)",
      "round(x, 25)",
      "roundup(x, -30)",
      ...["pmt", "pv", "fv"].flatMap((f) => [`${f}(x, y, 100)`, `${f}(x, y, 100, 7, 1)`, `${f}(0.01, 12, 5, x, y)`])
    )
    const rows = pairsOf([...TAME, 1e-12, 1e-18, 0.004], [...TAME, 120])
    expect(
      await differences(engine, { exprs, names: ["x", "y"], rows }, { relative: 1e-10, absolute: 1e-12, batch: 2 })
    ).toEqual([])
  })

  test("within stated ranges, fewer guards give the same values", async () => {
    const ranges = { x: [0.25, 8], y: [-1, 1] } as const
    const rows = pairsOf([null, 0.25, 1, 8], [null, -1, -0.5, 0, 1])
    const exprs = read(...OF_ONE, ...OF_TWO, ...OPERATORS, ...UNARY.map((f) => `ln(${f}(y)) + asin(${f}(x))`))
    const job = { exprs, names: ["x", "y"], rows, options: { ranges } }
    expect(await differences(engine, job, { relative: 1e-7, absolute: 1e-12 })).toEqual([])
  })
})
