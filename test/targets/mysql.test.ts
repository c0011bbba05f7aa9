// What only MySQL needs: a stand-in for infinity, JSON_TABLE for names, and no warnings.
import { Expr, Sql } from "effect-expr"
import type { RowDataPacket } from "mysql2"
import { expect, test } from "vitest"
import { BINARY, UNARY } from "../support/arbitraries.ts"
import { nest, ok, parse, x } from "../support/helpers.ts"
import { differences, pairsOf, read } from "./compare.ts"
import { DATABASES, mariaDbServer } from "./engines/databases.ts"

const [engine] = DATABASES.filter(({ name }) => name === "mysql")

test("mysql: an overflow stays infinite beside huge and tiny numbers", async () => {
  const exprs = read(
    "1 / (1 + exp(x))",
    "y / exp(x)",
    "exp(x) * y > 1e300",
    "exp(x) / y > 1e300",
    "exp(x) - y > 1.7976931348e308",
    "atan2(y, exp(x))",
    "exp(x)^-0.001",
    "1 / ln(exp(x))",
    "1 / sqrt(exp(x))",
    "mod(exp(x), y)"
  )
  const rows = pairsOf([null, 0, 1000], [null, 0, 1e-300, -2, 1e305])
  expect(await differences(engine, { exprs, names: ["x", "y"], rows }, { absolute: 0 })).toEqual([])
})

test("mysql: a product of finite numbers that overflows aborts the query", async () => {
  await expect(engine.run({ exprs: read("x * x"), names: ["x"], rows: [[1e200]] })).rejects.toThrow(/out of range/)
})

test("mysql: a quotient of integer-valued functions is not rounded", async () => {
  const exprs = read("floor(x) / ceil(y)", "sign(x) / trunc(y)", "round(x) / round(y)", "(x > 0) / ((y > 0) + 2)")
  for (const together of [false, true]) {
    const job = { exprs, names: ["x", "y"], rows: pairsOf([1.5, 3, 7e30]), together }
    expect(await differences(engine, job, { relative: 0 })).toEqual([])
  }
})

test("mysql: a named part keeps every digit", async () => {
  const expr = nest(30, (a) => Expr.call("max", [Expr.neg(a), Expr.neg(a)]), x)
  const shared = Expr.call("min", [expr, nest(20, (a) => Expr.div(Expr.add(a, a), 2), x)])
  expect(ok(Sql.print(shared, { dialect: "mysql" }))).toContain("JSON_TABLE")
  const rows = [null, 0, 1 / 3, -1.2345678901234567e-14, 5e-324, -2.2250738585072014e-308, 1e300 / 7].map((each) => [
    each
  ])
  expect(await differences(engine, { exprs: [shared], names: ["x"], rows }, { relative: 0, absolute: 0 })).toEqual([])
})

test("mysql: a row without a value gives no warning, which would abort an UPDATE", async () => {
  const connection = await (await mariaDbServer()).connect()
  await connection.query("CREATE TEMPORARY TABLE points (x DOUBLE, y DOUBLE, result DOUBLE)")
  await connection.query("INSERT INTO points (x, y) VALUES ?", [pairsOf([null, 0, -1, 1, 0.5, -1000, 1000])])
  const texts = [...UNARY.map((f) => `${f}(x)`), ...BINARY.map((f) => `${f}(x, y)`), "x / y", "x^y", "y / exp(-x)"]
  for (const text of texts) {
    await connection.query(`UPDATE points SET result = ${ok(Sql.print(parse(text), { dialect: "mysql" }))}`)
    const [warnings] = await connection.query<Array<RowDataPacket>>("SHOW WARNINGS")
    expect(warnings, text).toEqual([])
  }
})
