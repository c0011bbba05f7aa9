// What the SQL of a formula looks like, and what is refused. test/targets runs it on the databases.
import { Result, Schema } from "effect"
import { Formula, Sql } from "effect-expr"
import { expect, test } from "vitest"
import { failure, ok, parse } from "../support/helpers.ts"
import { Order, typed } from "./orders.ts"

const { condition, date, number, text } = typed()
const lists = { lines: { table: "order_lines", on: { order_id: ["orders", "id"] } } }
const postgres = { dialect: "postgres", lists } as const

test.each([
  ["round(price * qty * (1 + PI), 2)", 'round("price"::numeric * "qty"::numeric * (1 + "PI"::numeric), 2)'],
  ["tip ?? 0", 'CASE WHEN "tip" IS NOT NULL THEN "tip"::numeric ELSE 0 END'],
  ["iferror(tip, 0)", 'CASE WHEN "tip" IS NOT NULL THEN "tip"::numeric ELSE 0 END'],
  ["price / 100 - -1", '"price"::numeric * 0.01 - (-1)'],
  ["round(price / qty)", 'round(div(("price"::numeric * 2), CASE WHEN "qty" <> 0 THEN "qty"::numeric END) * 0.5)'],
  [
    'switch(tier, "gold", 0.1, "silver", 0.05, 0)',
    `CASE WHEN "tier" = 'gold' THEN 0.1 WHEN "tier" = 'silver' THEN 0.05 WHEN "tier" IS NOT NULL THEN 0 END`
  ]
])("%s reads as it would by hand", (source, sql) =>
  expect(ok(Sql.print(number.parseUnsafe(source), postgres))).toBe(sql)
)

test.each([
  ['tier in ("gold", "silver") and qty in (1, 2)', `"tier" IN ('gold', 'silver') AND "qty" IN (1, 2)`],
  ["price > 1 or qty > 2", '"price" IS NOT NULL AND ("price" > 1 OR "qty" > 2)'],
  ["tip == null or not member", '("tip" IS NULL OR NOT "member")'],
  ["placed >= addDays(today(), -1)", `"placed" >= '2027-02-28 00:00:00.000+00'::timestamptz`]
])("the filter %s is on bare columns", (source, sql) =>
  expect(ok(Sql.where(condition.parseUnsafe(source), { ...postgres, now: new Date("2027-03-01T12:00Z") }))).toBe(sql)
)

test("a bare comparison needs no scale, and anything else does", () => {
  expect(ok(Sql.where(condition.parseUnsafe("price > 99.5"), { dialect: "duckdb" }))).toBe('"price" > 99.5')
  for (const source of ["round(price, 2) > 1", "price * 1 + 0 > 1e30", "(tip ?? 0) > 1"])
    expect(failure(Sql.where(condition.parseUnsafe(source), { dialect: "duckdb" })).message).toContain(
      "the option scales"
    )
})

test.each<[Sql.Dialect, string, string, string]>([
  ["postgres", "1 + sqrt(price)", "sqrt(price)", "approximate"],
  ["postgres", "2 * rates[name]", "rates[name]", "table"],
  ["postgres", "1 + sum(lines.price / lines.qty)", "sum(lines.price / lines.qty)", "Round each"],
  ["postgres", "1 + sum(xs)", "sum(xs)", "the option lists"],
  ["postgres", 'length(concat(name, "\0"))', '"\0"', "NUL"],
  ["duckdb", "1 + 2^qty", "2^qty", "exponent"],
  ["sqlite", "1 + length(lower(name))", "length(lower(name))", "Unicode"],
  ["clickhouse", "1 + count(lines)", "count(lines)", "array"]
])("%s refuses a part of %j", (dialect, source, part, why) => {
  const start = source.indexOf(part)
  const error = failure(Sql.print(number.parseUnsafe(source), { dialect, lists }))
  expect(error).toMatchObject({ _tag: "UnsupportedPart", part, span: { start, end: start + part.length } })
  expect(error.message).toContain(why)
})

test("a named time zone is refused only where a column needs it", () => {
  const { parseUnsafe } = typed({ timeZone: "Europe/Vienna" }).condition
  expect(failure(Sql.where(parseUnsafe("year(placed) == 2027"), { dialect: "sqlite" }))).toMatchObject({
    part: "year(placed)"
  })
  expect(ok(Sql.where(parseUnsafe('placed >= date("2027-01-01")'), { dialect: "mysql" }))).toContain(
    "2026-12-31 23:00:00"
  )
})

test("options and limits are checked", () => {
  const tagOf = (result: Result.Result<string, Sql.FormulaSqlError>) => failure(result)._tag
  const price = number.parseUnsafe("price * 2")
  expect(tagOf(Sql.print(date.parseUnsafe("today()"), postgres))).toBe("InvalidOption")
  expect(tagOf(Sql.print(price, { ...postgres, places: 0.5 }))).toBe("InvalidOption")
  expect(tagOf(Sql.print(price, { dialect: "mysql", scales: { price: -1 } }))).toBe("InvalidOption")
  expect(tagOf(Sql.print(price, { ...postgres, columns: { price: "" } }))).toBe("InvalidName")
  const doubling = Array.from({ length: 60 }, (_, i) => `let t${i + 1} = t${i} + t${i};`).join(" ")
  expect(tagOf(Sql.print(number.parseUnsafe(`let t0 = price; ${doubling} t60`), postgres))).toBe("LimitExceeded")
  const positive = Formula.language(Order, { returns: Schema.Number.check(Schema.isGreaterThan(0)) })
  expect(tagOf(Sql.print(positive.parseUnsafe("price"), postgres))).toBe("UnsupportedPart")
  expect(() => Sql.where(text.parseUnsafe("name") as never, postgres)).toThrow(TypeError)
})

test("a query may have formulas and expressions, also in a pipe", () => {
  const results = { double: number.parseUnsafe("2 * qty"), root: parse("1") }
  expect(Sql.select({ ...postgres, from: "orders", keep: ["id"] })(results)).toEqual(
    Result.succeed('SELECT "id", 2 * "qty"::numeric AS "double", 1::float8 AS "root" FROM "orders"')
  )
  expect(results.double.pipe(Sql.print(postgres))).toEqual(Result.succeed('2 * "qty"::numeric'))
})
