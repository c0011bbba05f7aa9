import { fc } from "@fast-check/vitest"
import { Expr, Sql } from "effect-expr"
import { describe, expect, test } from "vitest"
import { edgePoint, genericPoint, NAMES, piecewise } from "../support/arbitraries.ts"
import { isWellConditioned } from "../support/conditioning.ts"
import { nest, ok, parse, valueAt } from "../support/helpers.ts"
import { pairsOf, pointOf } from "./compare.ts"
import { DATABASES } from "./engines/databases.ts"
import type { Row } from "./engines/engine.ts"

const CONDITIONS = [
  ...["<", "<=", ">", ">=", "==", "!="].flatMap((op) => [`x ${op} y`, `x ${op} 1`, `exp(x) ${op} exp(y)`]),
  "x",
  "x / y",
  "x - y",
  "exp(x)",
  "exp(x) - exp(y)",
  "exp(x) and 1",
  "not x",
  "not (x < y)",
  "x > 0 or y > 0",
  "x > 0 and y > 0",
  "not (x > 0 and y > 0)",
  "x <= 0 or ln(x) > y",
  "y != 0 and x / y > 1",
  "x ? y > 0 : exp(y)",
  "(x > 0) + (y > 0)",
  "2",
  "0",
  "1 / 0",
  "exp(1000)"
]

describe.each(DATABASES)("$title", ({ ask, double, literal, name: dialect }) => {
  /**
   * The rows that a predicate keeps or drops wrongly. A condition beside it drops the first, and the extra row keeps the
   * result from being empty.
   */
  const mistakes = async (expr: Expr.Expr, names: ReadonlyArray<string>, rows: ReadonlyArray<Row>) => {
    const records = await ask(
      `SELECT id FROM data WHERE id > 0 AND ${ok(Sql.where(expr, { dialect }))} UNION ALL SELECT -1 AS id`,
      [["id", "INTEGER"], ...names.map((name) => [name, double] as const)],
      rows.map((row, id) => [String(id), ...row.map((value) => (value === null ? "NULL" : literal(value)))])
    )
    const kept = new Set(records.map(({ id }) => Number(id)))
    return rows.filter((row, id) => kept.has(id) !== (id > 0 && Math.abs(valueAt(expr, pointOf(names, row))) > 0))
  }

  test("where keeps the rows that have a value other than 0", async () => {
    const rows = [[1, 1], ...pairsOf([null, NaN, Infinity, -Infinity, 0, 1, -1, 2.5, 1000])]
    const long = nest(15, (a) => Expr.call("max", [a, Expr.call("ln", [a])]), parse("x"))
    const shared = nest(15, (a) => Expr.call("or", [Expr.call("not", [a]), parse("y > 1")]), parse("x > 0"))
    for (const expr of [...CONDITIONS.map((text) => parse(text)), Expr.call("gt", [long, parse("y")]), shared]) {
      expect(await mistakes(expr, ["x", "y"], rows), String(expr)).toEqual([])
    }
  })

  test("where, on random formulas", async () => {
    const points = [...fc.sample(genericPoint, 8), ...fc.sample(edgePoint, 8)]
    const outcomes = new Set<boolean>()
    for (const expr of fc.sample(piecewise, Number(process.env.RUNS ?? 120) / 2)) {
      const tame = points.filter((point) => isWellConditioned(expr, point))
      for (const point of tame) outcomes.add(Math.abs(valueAt(expr, point)) > 0)
      const rows = [[null, null, null], ...tame.map(({ x, y, z }) => [x, y, z])]
      expect(await mistakes(expr, NAMES, rows), String(expr)).toEqual([])
    }
    expect(outcomes.size).toBe(2)
  })

  test.runIf(dialect === "clickhouse")("an alias hides a column from print, but not from select", async () => {
    const [a, b] = [parse("x + 1"), parse("2 x")]
    const on = (sql: string) => ask(sql, [["x", double]], [["1"]])
    const printed = `SELECT ${ok(Sql.print(a, { dialect }))} AS x, ${ok(Sql.print(b, { dialect }))} AS y FROM data`
    expect(await on(printed)).toEqual([{ x: 2, y: 4 }])
    expect(await on(ok(Sql.select({ x: a, y: b }, { dialect, from: "data" })))).toEqual([{ x: 2, y: 2 }])
  })
})
