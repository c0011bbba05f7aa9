/** What the planners make of a rule: a filter uses an index, and a value can define a generated column. */
import { Result, Schema } from "effect"
import { Formula, Sql } from "effect-expr"
import { describe, expect, test } from "vitest"
import { output } from "./engines/engine.ts"
import { shopIn } from "./shop/engines.ts"

const ROWS = 20_000

const RARE = ["gold", "gold@shop.example"] as const

/** One row in 200 has each of the rare tiers, and the prices go up to 200. */
const COLUMNS = `i, i / 100.0, CASE i % 200 WHEN 0 THEN '${RARE[0]}' WHEN 1 THEN '${RARE[1]}' ELSE 'basic' END`

const TABLE = "CREATE TABLE sales (id INTEGER, price DECIMAL(12, 2), tier VARCHAR(40))"
const INDEX = "CREATE INDEX by_tier ON sales (tier, price)"

/** For each engine, how to make the table, how to ask for a plan, and what the plan says if it searches by both columns. */
const ENGINES = {
  postgres: {
    setup: [TABLE, `INSERT INTO sales SELECT ${COLUMNS} FROM generate_series(1, ${ROWS}) AS i`, INDEX, "ANALYZE sales"],
    explain: "EXPLAIN",
    searches: /Index Cond: .*tier.* = .* AND \(price > /
  },
  mysql: {
    setup: [TABLE, `INSERT INTO sales SELECT ${COLUMNS} FROM (SELECT seq AS i FROM seq_1_to_${ROWS}) AS t`, INDEX],
    explain: "EXPLAIN FORMAT=JSON",
    searches: /"access_type": "range".*"used_key_parts": \["tier", "price"\]/s
  },
  sqlite: { setup: [], explain: "EXPLAIN QUERY PLAN", searches: /USING INDEX by_tier \(tier=\? AND price>\?\)/ },
  clickhouse: {
    setup: [
      `${TABLE} ENGINE = MergeTree ORDER BY (tier, price) SETTINGS index_granularity = 100`,
      `INSERT INTO sales SELECT ${COLUMNS} FROM (SELECT number + 1 AS i FROM numbers(${ROWS}))`
    ],
    explain: "EXPLAIN indexes = 1",
    searches: /PrimaryKey\s+Keys:\s+tier\s+price\s.*Granules: [12]\/200/s
  }
}

const filterOf = (tier: Schema.Schema<string>, text: string, dialect: Sql.Dialect): string => {
  const rules = Formula.language(Schema.Struct({ price: Schema.Number, tier }), { returns: Schema.Boolean })
  return Result.getOrThrow(Sql.where(rules.parseUnsafe(text), { dialect }))
}

describe.each(["postgres", "mysql", "sqlite", "clickhouse"] as const)("%s", (dialect) => {
  const { explain, searches, setup } = ENGINES[dialect]

  const planOf = async (predicate: string): Promise<string> => {
    const query = `${explain} SELECT id FROM sales WHERE ${predicate}`
    if (dialect === "sqlite") return output("sqlite3", ["-bail", ":memory:"], `${TABLE}; ${INDEX}; ${query};`)
    const { ask } = await shopIn(dialect)
    for (const statement of ["DROP TABLE IF EXISTS sales", ...setup]) await ask(statement)
    return (await ask(query)).join("\n")
  }

  test.each([
    ["Literals", RARE[0], Schema.Literals(["basic", "gold"])],
    ["String", RARE[0], Schema.String],
    ["String", RARE[1], Schema.String]
  ])("a filter on a price and a tier of type %s searches an index for %s", async (_, value, tier) => {
    expect(await planOf(filterOf(tier, `price > 100 and tier == "${value}"`, dialect))).toMatch(searches)
  })

  test("a filter that computes does not", async () => {
    expect(await planOf(filterOf(Schema.String, "price > 100 and length(tier) == 4", dialect))).not.toMatch(searches)
  })
})

test("a rule defines a generated column in postgres", async () => {
  const { ask } = await shopIn("postgres")
  const Line = Schema.Struct({ price: Schema.Number, qty: Schema.Int, vat: Schema.Number })
  const rule = Formula.language(Line, { returns: Schema.BigDecimal }).parseUnsafe("round(price*qty*(1+vat), 2)")
  const sql = Result.getOrThrow(Sql.print(rule, { dialect: "postgres" }))
  await ask(`CREATE TEMP TABLE invoice (price numeric(12, 2), qty int, vat numeric(4, 3), total numeric GENERATED ALWAYS AS (${sql}) STORED);
    INSERT INTO invoice VALUES (1.15, 1, 0.1), (-0.5, 3, 0.19), (19.99, NULL, 0.2)`)
  // The first two are ties: 1.265 and -1.785.
  expect(await ask("SELECT total FROM invoice")).toEqual([["1.27"], ["-1.79"], [null]])
})
