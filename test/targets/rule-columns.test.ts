/** Rules over columns of other types, names and scales than the shop has, and formulas that were made in other ways. */
import { BigDecimal, Result, Schema } from "effect"
import { Expr, Formula, Functions, Sql } from "effect-expr"
import { describe, expect, test } from "vitest"
import { DIALECTS, shopIn } from "./shop/engines.ts"

/** The values of the columns `a` and `b`. */
type Row = readonly [string | null, string | null]

const Pair = Schema.Struct({ a: Schema.BigDecimal, b: Schema.BigDecimal })

const RULES = [
  "a",
  "-a",
  "a - b",
  "b - a - 1",
  "a * 3",
  "abs(a - b)",
  "min(a, b, 7)",
  "max(a, -b)",
  "a > b ? a : b - 1",
  "a == b",
  "a > -1",
  "a >= 1.5",
  "a in (0, 3, -3)",
  "a < 4294967296.5",
  "a < 99999999999999",
  "a > 0.00000001",
  "a in (3, 5000000000)",
  "round(a, 2)",
  "round(a, -1)",
  "floor(a) + ceil(b)",
  "round(a / b, 2)",
  "floor(a / b)",
  "ceil(a / -b)",
  "mod(a, b)",
  "mod(a, -7)",
  "sign(a - b)",
  "iferror(round(a / b), -1)",
  "round(a * b, 2)"
]

const INTEGERS: ReadonlyArray<Row> = [
  ["3", "5"],
  ["0", "0"],
  ["200", "7"],
  ["255", "255"],
  [null, "1"],
  ["1", null]
]
const MONEY: ReadonlyArray<Row> = [
  ["1234.5", "-0.25"],
  ["-2.005", "3"],
  ["1", "0"],
  ["3", "3"],
  ["-0.25", "0.25"],
  ["-2500", "2500"],
  [null, "1"]
]
const DECIMALS: ReadonlyArray<Row> = [...MONEY, ["0.0000000001", "-0.0000000003"]]

interface Case {
  readonly title: string
  readonly scale: number
  readonly rows: ReadonlyArray<Row>
  readonly types: Partial<Record<Sql.Dialect, string>>
  /** The rules that need more digits than an engine computes with. */
  readonly tooLong?: Partial<Record<Sql.Dialect, ReadonlyArray<string>>>
}

const decimal = (type: string) => ({ postgres: type, mysql: type, duckdb: type, clickhouse: type })

const CASES: ReadonlyArray<Case> = [
  {
    title: "small unsigned integers",
    scale: 0,
    rows: INTEGERS,
    types: {
      postgres: "smallint",
      mysql: "TINYINT UNSIGNED",
      duckdb: "UTINYINT",
      clickhouse: "UInt8",
      sqlite: "INTEGER"
    }
  },
  {
    title: "long unsigned integers",
    scale: 0,
    rows: [...INTEGERS, ["9007199254740993", "2"]],
    tooLong: { duckdb: ["round(a / b, 2)"], sqlite: ["round(a / b, 2)"], clickhouse: ["a > 0.00000001"] },
    types: { postgres: "bigint", mysql: "BIGINT UNSIGNED", duckdb: "UBIGINT", clickhouse: "UInt64", sqlite: "INTEGER" }
  },
  { title: "integers with a scale", scale: 2, rows: INTEGERS, types: { ...decimal("INTEGER"), sqlite: "INTEGER" } },
  {
    title: "short decimals",
    scale: 3,
    rows: MONEY,
    types: { ...decimal("DECIMAL(7, 3)"), sqlite: "REAL" },
    tooLong: { clickhouse: ["a < 99999999999999", "a in (3, 5000000000)"] }
  },
  { title: "10 places", scale: 10, rows: DECIMALS, types: decimal("DECIMAL(28, 10)") },
  {
    title: "18 places",
    scale: 18,
    rows: DECIMALS,
    types: decimal("DECIMAL(38, 18)"),
    tooLong: { duckdb: ["round(a * b, 2)"], clickhouse: ["round(a * b, 2)"] }
  }
]

describe.each(DIALECTS)("%s", (dialect) => {
  /** The differences from `Formula.evaluate`, of the value and of the filter. */
  const differencesOf = async (
    { rows, scale, types }: Omit<Case, "title">,
    rules: ReadonlyArray<Formula.Formula<never>>,
    [a, b] = ["a", "b"]
  ) => {
    const { ask } = await shopIn(dialect)
    const type = dialect === "clickhouse" ? `Nullable(${types[dialect]})` : types[dialect]
    const values = rows.map((row, id) => `(${id}, ${row.map((cell) => (cell === null ? "NULL" : `'${cell}'`)).join()})`)
    await ask("DROP TABLE IF EXISTS pairs")
    await ask(
      `CREATE TABLE pairs (id INTEGER, ${a} ${type}, ${b} ${type})${dialect === "clickhouse" ? " ENGINE = Memory" : ""}`
    )
    await ask(`INSERT INTO pairs VALUES ${values.join()}`)
    const records = rows.map(([x, y]) => ({
      a: x && BigDecimal.fromStringUnsafe(x),
      b: y && BigDecimal.fromStringUnsafe(y)
    }))
    const options = { dialect, scales: { a: scale, b: scale }, columns: { a, b } }
    const differences = []
    for (const rule of rules) {
      const expected = records.map((record) =>
        Result.match(Formula.evaluate(rule, record as never, { digits: 200 }), {
          onSuccess: Formula.format,
          onFailure: () => null
        })
      )
      try {
        const query = Result.getOrThrow(
          Sql.select({ [a]: rule, other: rule }, { ...options, from: "pairs", keep: ["id"] })
        )
        const actual = (await ask(`${query} ORDER BY 1`)).map(([, , cell]) =>
          cell === null ? null : Formula.format(BigDecimal.fromStringUnsafe(String(cell)))
        )
        if (actual.join() !== expected.join())
          differences.push(`${rule.text} is ${expected.join()}, not ${actual.join()}`)
        const kept = await ask(`SELECT id FROM pairs WHERE ${Result.getOrThrow(Sql.where(rule, options))} ORDER BY id`)
        const wanted = expected.flatMap((value, id) => (value === null || value === "0" ? [] : id))
        if (kept.join() !== wanted.join()) differences.push(`${rule.text} keeps ${wanted.join()}, not ${kept.join()}`)
      } catch (error) {
        differences.push(`${rule.text}: ${String(error).slice(0, 200)}`)
      }
    }
    return differences
  }

  const { parseUnsafe } = Formula.language(Pair)

  test.each(CASES.filter(({ types }) => dialect in types))("$title", async (each) => {
    const rules = RULES.filter((text) => each.tooLong?.[dialect]?.includes(text) !== true)
    expect(
      await differencesOf(
        each,
        rules.map((text) => parseUnsafe(text))
      )
    ).toEqual([])
  })

  const money = {
    scale: 3,
    rows: MONEY,
    types: { ...decimal("DECIMAL(12, 3)"), sqlite: "REAL" }
  }

  test("constants, let, make and substitute", async () => {
    const constants = ["0", "-0.5", "1 / 0", "2^40 * 1000", "1 < 2", "round(1 / 3, 4)", "sqrt(4)", "iferror(1 / 0, 2)"]
    const mixed = [
      "0 * a",
      "a^0",
      "a - a",
      "1 ? 2 : a",
      "0 and a",
      "a or 1",
      "a / 0",
      "max(a, 1 / 0)",
      "mod(a, 0)",
      "1 / 0 > a",
      "a > 0 ? 1 / 0 : 2"
    ]
    const more = [
      "let x = a / b; let y = x + x; round(y - 1, 2)",
      "let x = 1 / 0; b",
      "(a > 0) + (b > 0)",
      "-(-a)",
      "(a > 0 ? 2000000000 : 1) * (b > 0 ? 3 : 2000000000)",
      "round(2 / a^-2, 1)",
      "a * 1e6",
      "round(a * 1e-12, 13)",
      "sign(a) * 100 * sign(b) * 100",
      "a > 0 ? 0.001 : 1000000",
      "round(a, -5)",
      "(a > 0) == (b > 0)",
      "not (a > 0) == b"
    ]
    const composed = Formula.substitute(Formula.makeUnsafe("round(x / y, 2) + z"), {
      x: Formula.makeUnsafe("a - 1"),
      y: Formula.makeUnsafe("-b"),
      z: -0.1
    })
    const rules = [
      ...[...constants, ...mixed, ...more].map((text) => parseUnsafe(text)),
      Formula.makeUnsafe("a * b"),
      composed
    ]
    expect(await differencesOf(money, rules)).toEqual([])
  })

  test("a user's function is computed by its body", async () => {
    const functions = Functions.extendUnsafe(Functions.standard, [
      { name: "share", arity: 2, body: ([x, y]) => Expr.div(x, Expr.add(x, y)) }
    ])
    const texts = ["round(share(a, b), 3)", "iferror(round(share(share(b, a), -1), 2), 9)", "share(a, 1) > 0.5"]
    expect(
      await differencesOf(
        money,
        texts.map((text) => Formula.language(Pair, { functions }).parseUnsafe(text))
      )
    ).toEqual([])
  })

  test("columns that are named like the aliases of the query", async () => {
    const rules = ["a - b", "round(a / b, 1)"].map((text) => parseUnsafe(text))
    for (const names of [
      ["_t1", "_t2"],
      ["t2", "t1"],
      ["_s1", "other"]
    ] as Array<[string, string]>)
      expect(await differencesOf(money, rules, names)).toEqual([])
  })
})
