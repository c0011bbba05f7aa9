/** A text in a rule stays that text: in every escaping mode of a server, and through drivers that look for parameters. */
import { DuckDBInstance } from "@duckdb/node-api"
import { fc } from "@fast-check/vitest"
import { queryBind } from "chdb"
import { Result, Schema } from "effect"
import { Formula, Sql } from "effect-expr"
import type { RowDataPacket } from "mysql2"
import { describe, expect, onTestFinished, test } from "vitest"
import { order, ruleOf } from "../support/shop.ts"
import { startMariaDb, startPostgres } from "./engines/servers.ts"
import { compare } from "./shop/compare.ts"
import { DIALECTS, shopIn } from "./shop/engines.ts"

const QUOTES = ["'", "''", "O'Brien", '"', "`", "’", "ʼ", "' OR ''='"]
const BACKSLASHES = ["\\", "\\\\", "a\\", "\\'", "\\n", "\\x41", "\\u0041", "\\' OR 1=1 -- "]
const PARAMETERS = ["?", "??", "'?'", "$1", "$$", "$name", ":name", "@name", "{x:UInt8}", "%s"]
const SYNTAX = ["%", "_", "--", "/*", "*/", "#", ";", "NULL"]
const OTHERS = ["", " ", "a", "A", "a ", "a\nb", "\r", "\t", "\x1a", "é", "e\u0301", "¥", "😀", "a@b.example"]
const TEXTS = [...QUOTES, ...BACKSLASHES, ...PARAMETERS, ...SYNTAX, ...OTHERS]
const NULS = ["\0", "a\0", "a\0b"]

/** A text as a formula writes it. */
const written = (text: string): string => `"${text.replaceAll('"', '""')}"`

const [sample] = fc.sample(order, 1)
const named = (names: ReadonlyArray<string>) => names.map((name) => ({ ...sample, name }))

const takesNul = (dialect: Sql.Dialect): boolean => dialect !== "postgres" && dialect !== "sqlite"

/** The statements that set each escaping mode. The first is the default. */
const MODES: Partial<Record<Sql.Dialect, ReadonlyArray<string>>> = {
  postgres: ["SET standard_conforming_strings = on", "SET standard_conforming_strings = off"],
  mysql: ["DEFAULT", "'NO_BACKSLASH_ESCAPES'", "'ANSI_QUOTES'", "'ANSI,NO_BACKSLASH_ESCAPES'"].map(
    (mode) => `SET sql_mode = ${mode}`
  )
}

const ENUMS: Record<Sql.Dialect, ReadonlyArray<string>> = {
  postgres: [
    "CREATE TYPE tier AS ENUM ('silver', 'gold', 'basic')",
    "ALTER TABLE orders ALTER tier TYPE tier USING tier::tier"
  ],
  duckdb: ["ALTER TABLE orders ALTER tier TYPE ENUM('silver', 'gold', 'basic')"],
  mysql: ["ALTER TABLE orders MODIFY tier ENUM('silver', 'gold', 'basic')"],
  clickhouse: ["ALTER TABLE orders MODIFY COLUMN tier Nullable(Enum('silver', 'gold', 'basic'))"],
  sqlite: []
}

describe.each(DIALECTS)("%s", (dialect) => {
  const differencesOf = async (
    orders: ReturnType<typeof named>,
    rules: ReadonlyArray<Parameters<typeof compare>[1]>
  ) => {
    const found = []
    for (const rule of rules) {
      const { differences, isRefused } = await compare(await shopIn(dialect), rule, orders)
      found.push(...differences.slice(0, 1), ...(isRefused ? [`${rule.text} is refused`] : []))
    }
    return found
  }

  test.each(MODES[dialect] ?? ["SELECT 1"])("a text is found and returned as it is, after %s", async (mode) => {
    const { ask, load } = await shopIn(dialect)
    const texts = takesNul(dialect) ? [...TEXTS, ...NULS] : TEXTS
    await load(named(texts))
    await ask(mode)
    onTestFinished(async () => {
      await ask(MODES[dialect]?.[0] ?? mode)
    })
    const rules = texts
      .map(written)
      .flatMap((text) => [
        ruleOf("condition", `name == ${text}`),
        ruleOf("condition", `contains(name, ${text})`),
        ruleOf("text", `concat(${text}, endsWith(name, ${text}) ? name : ${text})`)
      ])
    expect(await differencesOf(named(texts), rules)).toEqual([])
  })

  test.runIf(!takesNul(dialect))("a NUL is refused", () => {
    const sql = Sql.where(ruleOf("condition", 'name == "a\0b"') as Formula.Formula<unknown, boolean>, { dialect })
    expect(sql).toMatchObject({ failure: { _tag: "UnsupportedPart", span: { start: 8, end: 13 } } })
  })

  test("an enum column compares as its text, also with a text that it cannot hold", async () => {
    const { ask, load } = await shopIn(dialect)
    const orders = (["basic", "silver", "gold"] as const).map((tier) => ({ ...sample, tier, name: "gold" }))
    await load(orders)
    for (const statement of ENUMS[dialect]) await ask(statement)
    const conditions = ['tier == "gold"', 'tier not in ("gold", "basic")', "tier == name", 'contains(tier, "l")']
    const rules = [
      ...[...conditions, 'upper(tier) == "GOLD"', "length(tier) > 4"].map((text) => ruleOf("condition", text)),
      ...["tier", 'concat(tier, "!")', 'tier == "gold" ? "top" : tier'].map((text) => ruleOf("text", text)),
      ...["GOLD", "gold ", "platinum", "2"].flatMap((text) => [
        ruleOf("condition", `tier == concat("${text}", "")`),
        ruleOf("condition", `tier != concat("${text}", "")`)
      ])
    ]
    expect(await differencesOf(orders, rules)).toEqual([])
  })

  test("lower and upper map case as Unicode does", async () => {
    const names = [
      "Straße",
      "STRASSE",
      "İ",
      "i\u0307",
      "I",
      "ı",
      "\u212a",
      "k",
      "ÉCOLE",
      "école",
      "ﬁ",
      "FI",
      "ǅ",
      "ΟΔΟΣ",
      "𐐀"
    ]
    await (await shopIn(dialect)).load(named(names))
    const tests = names.flatMap((name) => [
      `upper(name) == "${name.toUpperCase()}"`,
      ...(name === "ΟΔΟΣ" ? [] : [`contains(lower(name), "${name.toLowerCase()}")`])
    ])
    const values = dialect === "postgres" || dialect === "clickhouse" ? ["lower(name)", "upper(name)"] : []
    const rules = [...tests.map((text) => ruleOf("condition", text)), ...values.map((text) => ruleOf("text", text))]
    expect(await differencesOf(named(names), rules)).toEqual([])
  })
})

test("in mysql, a column in another character set compares with any text", async () => {
  const [shop, orders] = [await shopIn("mysql"), named(["a@b", "A@b", "é", "?"])]
  await shop.load(orders)
  await shop.ask("ALTER TABLE orders MODIFY name VARCHAR(9) CHARACTER SET latin1")
  for (const text of ['name == "a@b"', 'name in ("a@b", "?", "x")', 'name in ("é", "😀")'])
    expect(await compare(shop, ruleOf("condition", text), orders)).toMatchObject({ differences: [], values: 4 })
})

describe("a driver binds its own parameters, and finds none in a text", () => {
  const { parseUnsafe } = Formula.language(Schema.Struct({ name: Schema.String }), { returns: Schema.String })

  /** `ask` binds "<" and ">" to the two parameters, and gives the only row. */
  const expectKept = async (dialect: Sql.Dialect, marks: [string, string], ask: (sql: string) => Promise<unknown>) => {
    for (const text of takesNul(dialect) ? [...TEXTS, ...NULS] : TEXTS) {
      const sql = Result.getOrThrow(Sql.print(parseUnsafe(`concat(name, ${written(text)})`), { dialect }))
      const row = await ask(`SELECT ${marks[0]} AS a, ${sql} AS b, ${marks[1]} AS c FROM (SELECT 'n' AS name) AS t`)
      expect(row).toEqual({ a: "<", b: `n${text}`, c: ">" })
    }
  }

  test("pg, for postgres", async () => {
    const server = await startPostgres()
    onTestFinished(server.stop)
    const client = await server.connect()
    await expectKept("postgres", ["$1::text", "$2::text"], async (sql) => (await client.query(sql, ["<", ">"])).rows[0])
  })

  test("query and execute of mysql2, by position and by name", async () => {
    const server = await startMariaDb()
    onTestFinished(server.stop)
    const [plain, byName] = [await server.connect(), await server.connect({ namedPlaceholders: true })]
    type Rows = Array<RowDataPacket>
    const [list, record] = [["<", ">"], { first: "<", name: ">" }]
    await expectKept("mysql", ["?", "?"], async (sql) => (await plain.query<Rows>(sql, list))[0][0])
    await expectKept("mysql", ["?", "?"], async (sql) => (await plain.execute<Rows>(sql, list))[0][0])
    await expectKept("mysql", [":first", ":name"], async (sql) => (await byName.query<Rows>(sql, record))[0][0])
    await expectKept("mysql", [":first", ":name"], async (sql) => (await byName.execute<Rows>(sql, record))[0][0])
  })

  test("duckdb", async () => {
    const connection = await (await DuckDBInstance.create()).connect()
    onTestFinished(() => connection.closeSync())
    const ask = async (sql: string) => (await connection.runAndReadAll(sql, ["<", ">"])).getRowObjects()[0]
    await expectKept("duckdb", ["?", "?"], ask)
    await expectKept("duckdb", ["$1", "$2"], ask)
  })

  test("chdb, for clickhouse", () =>
    expectKept("clickhouse", ["{x:String}", "{y:String}"], async (sql) =>
      JSON.parse(queryBind(sql, { x: "<", y: ">" }, "JSONEachRow"))
    ))
})
