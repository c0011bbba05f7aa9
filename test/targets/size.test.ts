import { Calculus, Expr, Spreadsheet, Sql, Tree } from "effect-expr"
import { describe, expect, test } from "vitest"
import { rows, withCorpus } from "../support/corpus.ts"
import { isClose, nest, ok, parse, valueAt, x } from "../support/helpers.ts"
import { differences, ENGINES, functions } from "./compare.ts"
import { DATABASES } from "./engines/databases.ts"
import { chunked } from "./engines/engine.ts"
import { closeBrowserAfterAll, webgl } from "./engines/webgl.ts"

closeBrowserAfterAll()

const around = (text: string) => (inner: Expr.Expr) => Tree.substitute(parse(text), { a: inner })

const POINTS = { names: ["x"], rows: [[0.5], [3], [-2], [null]] }

describe.each(ENGINES)("$name", (engine) => {
  test.each([
    ["guards within guards", nest(20, around("sqrt(1 + ln(2 + 1 / a))"))],
    ["2^40 copies of a variable", nest(40, around("(a + a) / 2"))],
    ["a sum of 1,000 terms", nest(1000, (sum, i) => Expr.add(sum, Expr.mul(i, x)))],
    ["200 brackets", nest(200, around("1 - a"))],
    ["100 tiers", nest(100, (rest, i) => Expr.call("if", [parse(`x > ${i - 0.25}`), Expr.num(i), rest]))],
    [
      "the greatest of 120",
      Expr.call(
        "max",
        Array.from({ length: 120 }, (_, i) => parse(`x * ${i - 50}`))
      )
    ]
  ])("%s", async (_, expr) => {
    for (const together of [false, true]) {
      expect(await differences(engine, { exprs: [expr], ...POINTS, together })).toEqual([])
    }
  })
})

describe.each(DATABASES)("$title", (engine) => {
  test.each([false, true])("runs the deepest formula that is not refused (as a query: %s)", async (together) => {
    const dialect = engine.name
    const deep = (levels: number) => nest(levels, (a) => Expr.div(Expr.add(a, Expr.call("cos", [a])), 2))
    const write = (expr: Expr.Expr) =>
      together ? Sql.select({ expr }, { dialect, from: "data" }) : Sql.print(expr, { dialect })
    let [fits, refused] = [1, 4000]
    expect(write(deep(refused))).toMatchObject({ failure: { _tag: "LimitExceeded" } })
    while (refused - fits > 10) {
      const middle = (fits + refused) >> 1
      if (write(deep(middle))._tag === "Success") fits = middle
      else refused = middle
    }
    expect(fits).toBeGreaterThan(100)
    expect(await differences(engine, { exprs: [deep(fits)], ...POINTS, together })).toEqual([])
  })
})

test("clickhouse runs a formula just short of the size that is refused", async () => {
  const [engine] = DATABASES.filter(({ name }) => name === "clickhouse")
  const wide = (from: number, count: number): Expr.Expr =>
    count === 1 ? Expr.mul(from, x) : Expr.add(wide(from, count >> 1), wide(from + (count >> 1), count - (count >> 1)))
  expect(Sql.select({ r: wide(2, 8400) }, { dialect: "clickhouse", from: "data" })).toMatchObject({
    failure: { _tag: "LimitExceeded", limit: "terms" }
  })
  expect(await differences(engine, { exprs: [wide(2, 8100)], ...POINTS, together: true })).toEqual([])
})

withCorpus("the corpus", () => {
  describe.each(ENGINES)("$name", (engine) => {
    const isFloat = engine === webgl

    test.each(["physics", "values", "calculus", "spreadsheets"])("%s", async (name) => {
      const all = rows(name).filter((_, i) => !isFloat || i % 10 === 0)
      const missed: Array<string> = []
      for (const batch of chunked(all, DATABASES.some((each) => each === engine) || isFloat ? 20 : 200)) {
        const exprs = batch.map(({ formula }) =>
          name === "spreadsheets" ? Spreadsheet.parseUnsafe(formula) : parse(formula)
        )
        // Each formula has its variables in the first columns of its own row.
        const width = Math.max(...batch.map(({ point }) => Object.keys(point).length))
        if (width > 100 && isFloat) continue
        const names = Array.from({ length: width }, (_, i) => `p${i}`)
        const placed = exprs.map((expr, i) =>
          Tree.substitute(
            expr,
            Object.fromEntries(Object.keys(batch[i].point).map((each, at) => [each, Expr.variable(names[at])]))
          )
        )
        const points = batch.map(({ point }) => names.map((_, at) => Object.values(point)[at] ?? null))
        const values = await engine.run({ exprs: placed, names, rows: points, options: { functions } })
        for (const [i, row] of batch.entries()) {
          const expected = row.value ?? valueAt(exprs[i], row.point)
          const agrees = Number.isNaN(expected)
            ? Number.isNaN(values[i][i])
            : isFloat
              ? isClose(values[i][i], expected, 0.01, 0.002)
              : isClose(values[i][i], expected, 1e-8)
          if (!agrees) missed.push(`${row.formula}: ${values[i][i]}, not ${expected}`)
        }
      }
      // Floats lose the formulas whose terms cancel.
      expect(missed.slice(isFloat ? Math.floor(all.length / 20) : 0)).toEqual([])
    })

    test("the bicycle and its gradient, as one query or function", async () => {
      const [{ formula, gradient = {}, point, value }] = rows("bicycle")
      const expr = parse(formula)
      const exprs = [expr, ...ok(Calculus.gradient(expr, Object.keys(gradient)))]
      const job = { exprs, names: Object.keys(point), rows: [Object.values(point)], together: true }
      const [values] = await engine.run(job)
      const expected = [value, ...Object.values(gradient)]
      const isRight = (actual: number, i: number) =>
        isFloat ? isClose(actual, expected[i], 0.02, 0.05) : isClose(actual, expected[i], 1e-8)
      expect(values.map(isRight)).toEqual(expected.map(() => true))
    })
  })
})
