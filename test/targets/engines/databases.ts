import { DuckDBInstance } from "@duckdb/node-api"
import { PGlite } from "@electric-sql/pglite"
import { query } from "chdb"
import { Sql } from "effect-expr"
import type { RowDataPacket } from "mysql2"
import { ok } from "../../support/helpers.ts"
import { type Engine, output } from "./engine.ts"
import { startMariaDb } from "./servers.ts"

export type Record = { readonly [column: string]: unknown }

/** An engine, and enough of its SQL to set up a test without the code under test. */
export interface Database extends Engine {
  readonly name: Sql.Dialect
  /** The name, with the settings if the engine is tested under several. */
  readonly title: string
  readonly double: string
  readonly literal: (value: number) => string
  readonly quote: (name: string) => string
  /** The rows of a query on a table `data` with these columns, as names and types, and rows of literals. */
  readonly ask: (sql: string, columns: Columns, rows: ReadonlyArray<ReadonlyArray<string>>) => Promise<Array<Record>>
}

type Columns = ReadonlyArray<readonly [name: string, type: string]>

interface Driver extends Pick<Database, "name" | "double" | "literal" | "quote"> {
  /** Runs statements, and gives the rows of the last. */
  readonly execute: (setup: ReadonlyArray<string>, sql: string) => Promise<Array<Record>>
  readonly tableOptions?: string
  readonly title?: string
}

/** NULL becomes NaN. A true NaN must never come out, so it becomes what no test expects. */
export const numberIn = (cell: unknown): number =>
  cell === null ? NaN : typeof cell === "number" && !Number.isNaN(cell) ? cell : Infinity

const database = ({ double, execute, literal, name, quote, tableOptions = "", title = name }: Driver): Database => {
  const ask: Database["ask"] = (sql, columns, rows) =>
    execute(
      [
        "DROP TABLE IF EXISTS data",
        `CREATE TABLE data (${columns.map(([column, type]) => `${quote(column)} ${type}`).join(", ")})${tableOptions}`,
        `INSERT INTO data VALUES ${rows.map((row) => `(${row.join(", ")})`).join(", ")}`
      ],
      sql
    )
  const run: Engine["run"] = async ({ exprs, names, options, rows, together }) => {
    const all = { ...options, dialect: name, columns: Object.fromEntries(names.map((each, i) => [each, `c${i}`])) }
    const sql = together
      ? ok(
          Sql.select(Object.fromEntries(exprs.map((expr, i) => [`r${i}`, expr])), {
            ...all,
            from: "data",
            keep: ["id"]
          })
        )
      : `SELECT id, ${exprs.map((expr, i) => `${ok(Sql.print(expr, all))} AS r${i}`).join(", ")} FROM data`
    const records = await ask(
      `${sql} ORDER BY id`,
      [["id", "INTEGER"], ...names.map((_, i) => [`c${i}`, double] as const)],
      rows.map((row, id) => [String(id), ...row.map((value) => (value === null ? "NULL" : literal(value)))])
    )
    return records.map((record) => exprs.map((_, i) => numberIn(record[`r${i}`])))
  }
  return { name, title, double, literal, quote, ask, run }
}

const inDoubleQuotes = (name: string) => `"${name.replaceAll('"', '""')}"`

const once = <A>(make: () => A) => {
  let value: A | undefined
  return () => (value ??= make())
}

const duck = once(async () => (await DuckDBInstance.create()).connect())
const pglite = once(() => new PGlite())

/** It is stopped when this process ends. */
export const mariaDbServer = once(startMariaDb)

const mariaDb = (modes: ReadonlyArray<string>): Database => {
  const connected = once(async () => {
    const connection = await (await mariaDbServer()).connect()
    for (const mode of modes) await connection.query(`SET sql_mode = concat(@@sql_mode, ',${mode}')`)
    return connection
  })
  return database({
    name: "mysql",
    title: ["mysql", ...modes].join(" "),
    double: "DOUBLE",
    quote: (name) => `\`${name.replaceAll("`", "``")}\``,
    // A column cannot hold NaN or an infinity.
    literal: (value) => (Number.isFinite(value) ? value.toExponential() : "NULL"),
    execute: async (setup, sql) => {
      const connection = await connected()
      for (const statement of setup) await connection.query(statement)
      const [rows, fields] = await connection.query<Array<RowDataPacket>>({ sql, rowsAsArray: true })
      return rows.map((row) => Object.fromEntries(fields.map(({ name }, i) => [name, row[i]])))
    }
  })
}

const bitsOf = (value: number) => Buffer.from(Float64Array.of(value).buffer).reverse().toString("hex")

export const DATABASES: ReadonlyArray<Database> = [
  database({
    name: "duckdb",
    double: "DOUBLE",
    quote: inDoubleQuotes,
    literal: (value) => `'${value}'::DOUBLE`,
    execute: async (setup, sql) => {
      const connection = await duck()
      for (const statement of setup) await connection.run(statement)
      const reader = await connection.runAndReadAll(sql)
      return reader.getRows().map((row) => Object.fromEntries(reader.columnNames().map((name, i) => [name, row[i]])))
    }
  }),
  database({
    name: "postgres",
    double: "float8",
    quote: inDoubleQuotes,
    literal: (value) => `'${value}'`,
    execute: async (setup, sql) => {
      await pglite().exec(setup.join(";"))
      const { fields, rows } = await pglite().query<Array<unknown>>(sql, [], { rowMode: "array" })
      return rows.map((row) => Object.fromEntries(fields.map(({ name }, i) => [name, row[i]])))
    }
  }),
  database({
    name: "sqlite",
    double: "REAL",
    quote: inDoubleQuotes,
    literal: (value) => `ieee754_from_blob(x'${bitsOf(value)}')`,
    execute: async (setup, sql) =>
      JSON.parse(output("sqlite3", ["-bail", "-json", ":memory:"], `${[...setup, sql].join(";\n")};`))
  }),
  database({
    name: "clickhouse",
    double: "Nullable(Float64)",
    quote: (name) => `\`${Buffer.from(name).toString("hex").replace(/../g, "\\x$&")}\``,
    literal: (value) => String(value).replace("Infinity", "inf"),
    tableOptions: " ENGINE = Memory",
    execute: async (setup, sql) => {
      for (const statement of setup) query(statement)
      const lines = query(`${sql} SETTINGS output_format_json_quote_denormals = 1`, "JSONEachRow").trim().split("\n")
      return lines.map((line) => JSON.parse(line))
    }
  }),
  mariaDb([]),
  mariaDb(["ANSI_QUOTES", "NO_BACKSLASH_ESCAPES"])
]
