/** The five databases, each with the tables of a shop. Nothing here uses the code under test. */
import { DuckDBInstance } from "@duckdb/node-api"
import { query } from "chdb"
import type { Sql } from "effect-expr"
import type { Order } from "../../support/shop.ts"
import { output } from "../engines/engine.ts"
import { startMariaDb, startPostgres } from "../engines/servers.ts"

export const SCALES = { price: 2, rate: 3, tip: 2, xs: 2, "lines.price": 2, "lines.rebate": 2 }

/** A cell as its driver gives it: `null`, or else a text, a number or a boolean. */
export type Cell = string | number | boolean | null

export interface Shop {
  readonly dialect: Sql.Dialect
  /** Runs a statement, and gives its rows. */
  readonly ask: (sql: string) => Promise<Array<Array<Cell>>>
  /** Makes the tables anew. The `id` of an order is its position. */
  readonly load: (orders: ReadonlyArray<Order>) => Promise<void>
  readonly options: Sql.FormulaOptions
}

interface Recipe extends Pick<Shop, "dialect" | "ask"> {
  /** The type of texts has a collation that ignores case, where the engine has one. */
  readonly types: { readonly text: string; readonly date: string; readonly array?: string }
  readonly text: (hex: string) => string
  readonly array?: (items: ReadonlyArray<string>) => string
}

const IN_TABLE = { table: "order_lines", on: { order_id: ["orders", "id"] } }

const shop = ({ array, ask, dialect, text, types }: Recipe): Shop => {
  const isClickHouse = dialect === "clickhouse"
  const typeOf = (type: string) => (isClickHouse ? `Nullable(${type})` : type)
  const [money, string, date] = ["DECIMAL(18, 2)", types.text, types.date].map(typeOf)
  const literal = (value: unknown): string => {
    if (value === undefined || value === null) return "NULL"
    if (typeof value === "string") return text(Buffer.from(value).toString("hex"))
    if (Array.isArray(value)) return array?.(value.map(literal)) ?? "NULL"
    if (!(value instanceof Date))
      return isClickHouse && typeof value === "number" ? `toDecimal128('${value}', 3)` : JSON.stringify(value)
    return `'${dialect === "mysql" || isClickHouse ? value.toISOString().replace("T", " ").slice(0, -1) : value.toISOString()}'`
  }
  const tuple = (...values: ReadonlyArray<unknown>) => `(${values.map(literal).join(", ")})`
  const lineColumns = `price ${money}, qty ${typeOf("INTEGER")}, kind ${string}, rebate ${money}`
  const load = async (orders: ReadonlyArray<Order>) => {
    const columns = `id INTEGER PRIMARY KEY, price ${money}, qty ${typeOf("INTEGER")}, rate ${typeOf("DECIMAL(9, 3)")},
      tip ${money}, member ${typeOf("BOOLEAN")}, tier ${string}, name ${string}, coupon ${string}, placed ${date},
      shipped ${date}, xs ${types.array ?? "TEXT"}${isClickHouse ? `, lines Array(Tuple(${lineColumns}))` : ""}`
    const rows = orders.map(({ coupon, lines, member, name, placed, price, qty, rate, shipped, tier, tip, xs }, id) => {
      const own = tuple(
        id,
        price,
        qty,
        rate,
        tip,
        member,
        tier,
        name,
        coupon,
        placed,
        shipped,
        isClickHouse ? (xs ?? []) : xs
      )
      const items = lines.map((line) => tuple(line.price, line.qty, line.kind, line.rebate))
      return isClickHouse ? `${own.slice(0, -1)}, [${items.join(", ")}])` : own
    })
    const lines = orders.flatMap((order, id) =>
      order.lines.map((line) => tuple(id, line.price, line.qty, line.kind, line.rebate))
    )
    for (const table of ["orders", "order_lines"]) await ask(`DROP TABLE IF EXISTS ${table}`)
    await ask(`CREATE TABLE orders (${columns})${isClickHouse ? " ENGINE = MergeTree" : ""}`)
    await ask(`INSERT INTO orders VALUES ${rows.join(", ")}`)
    if (isClickHouse) return
    await ask(`CREATE TABLE order_lines (order_id INTEGER, ${lineColumns})`)
    if (lines.length > 0) await ask(`INSERT INTO order_lines VALUES ${lines.join(", ")}`)
  }
  const lists = { lines: isClickHouse ? { column: "lines" } : IN_TABLE, xs: { column: "xs" } }
  return { dialect, ask, load, options: { dialect, lists, scales: SCALES } }
}

const postgres = async (): Promise<Shop> => {
  // Every value stays the text that the server sent.
  const client = await (await startPostgres()).connect({ types: { getTypeParser: () => String } })
  await client.query("CREATE COLLATION loose (provider = icu, locale = 'und-u-ks-level1', deterministic = false)")
  await client.query("SET timezone = 'Etc/GMT-9'; SET jit = off")
  return shop({
    dialect: "postgres",
    ask: async (text) => (await client.query<Array<Cell>>({ text, rowMode: "array" })).rows,
    types: { text: "TEXT COLLATE loose", date: "timestamptz", array: "numeric(18, 2)[]" },
    text: (hex) => `convert_from('\\x${hex}', 'UTF8')`,
    array: (items) => `ARRAY[${items.join(", ")}]::numeric[]`
  })
}

const mysql = async (): Promise<Shop> => {
  const connection = await (await startMariaDb()).connect({ dateStrings: true, supportBigNumbers: true })
  return shop({
    dialect: "mysql",
    ask: async (sql) => (await connection.query({ sql, rowsAsArray: true }))[0] as Array<Array<Cell>>,
    types: { text: "VARCHAR(200) COLLATE utf8mb4_general_ci", date: "DATETIME(3)" },
    text: (hex) => `x'${hex}'`
  })
}

const duckdb = async (): Promise<Shop> => {
  const connection = await (await DuckDBInstance.create()).connect()
  await connection.run("SET timezone = 'Etc/GMT-9'")
  return shop({
    dialect: "duckdb",
    ask: async (sql) => (await connection.runAndReadAll(sql)).getRowsJson() as Array<Array<Cell>>,
    types: { text: "VARCHAR COLLATE NOCASE", date: "TIMESTAMPTZ", array: "DECIMAL(18, 2)[]" },
    text: (hex) => `decode(from_hex('${hex}'))`,
    array: (items) => `[${items.join(", ")}]`
  })
}

const sqlite = async (): Promise<Shop> => {
  let setup: Array<string> = []
  return shop({
    dialect: "sqlite",
    ask: async (sql) => {
      if (sql.startsWith("DROP")) setup = []
      else if (/^(?:CREATE|INSERT)/.test(sql)) setup.push(sql)
      else {
        const json = output("sqlite3", ["-bail", "-json", ":memory:"], `${[...setup, sql].join(";\n")};`)
        // An integer is kept as its digits. A double is read, since the shell prints it with 20 of them.
        const rows: Array<object> = JSON.parse(
          json.replace(/"(?:[^"\\]|\\.)*"|-?\d+(?![\d.e])|[-+\d.e]+/g, (token) =>
            /^-?\d+$/.test(token) ? `"${token}"` : token
          ) || "[]"
        )
        return rows.map((row) => Object.values(row))
      }
      return []
    },
    types: { text: "TEXT COLLATE NOCASE", date: "TEXT" },
    text: (hex) => `CAST(x'${hex}' AS TEXT)`,
    array: (items) => `'[${items.join(", ").toLowerCase()}]'`
  })
}

const clickhouse = async (): Promise<Shop> =>
  shop({
    dialect: "clickhouse",
    ask: async (sql) => {
      const settings = sql.startsWith("SELECT")
        ? " SETTINGS output_format_json_quote_decimals = 1, date_time_output_format = 'iso'"
        : ""
      return query(sql + settings, "JSONCompactEachRow")
        .split("\n")
        .filter(Boolean)
        .map((line) => JSON.parse(line))
    },
    types: { text: "String", date: "DateTime64(3, 'UTC')", array: "Array(Nullable(DECIMAL(18, 2)))" },
    text: (hex) => `unhex('${hex}')`,
    array: (items) => `[${items.join(", ")}]`
  })

const RECIPES = { postgres, mysql, duckdb, sqlite, clickhouse }

export const DIALECTS = Object.keys(RECIPES) as Array<Sql.Dialect>

const started = new Map<Sql.Dialect, Promise<Shop>>()

/** A database, which starts once and stops when the process ends. */
export const shopIn = (dialect: Sql.Dialect): Promise<Shop> => {
  const found = started.get(dialect) ?? RECIPES[dialect]()
  started.set(dialect, found)
  return found
}
