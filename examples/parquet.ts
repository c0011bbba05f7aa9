// A user's formula over a Parquet file, computed by DuckDB. It needs `npm install --no-save @duckdb/node-api`.
// npx tsx examples/parquet.ts ['FORMULA' FILE]
import { mkdtempSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { DuckDBInstance } from "@duckdb/node-api"
import { Result } from "effect"
import { Expr, Infix, Sql } from "effect-expr"

const [formula = "round(net price / quantity, 2)", given] = process.argv.slice(2)

const database = await (await DuckDBInstance.create()).connect()
const folder = mkdtempSync(join(tmpdir(), "orders-"))
const file = given ?? join(folder, "orders.parquet")

try {
  if (given === undefined) {
    const orders = `VALUES (19.99, 3), (5.00, 0), (NULL, 2), (2.01, 2)`
    await database.run(`COPY (FROM (${orders}) AS orders("net price", quantity)) TO $file (FORMAT parquet)`, { file })
  }

  // The formula may name the file's columns, as they are written there, and nothing else.
  const source = "read_parquet($file, file_row_number = true)"
  const columns = (await database.runAndReadAll(`FROM ${source} LIMIT 0`, { file })).columnNames()
  const limits = Expr.strictLimits
  const query = Infix.parseResult(formula, { names: "listed", variables: columns, limits }).pipe(
    Result.flatMap((value) =>
      Sql.select({ value }, { dialect: "duckdb", from: { sql: source }, keep: ["file_row_number"], limits })
    )
  )

  if (Result.isFailure(query)) console.log(query.failure.message)
  else {
    const rows = (await database.runAndReadAll(`${query.success} LIMIT 20`, { file })).getRows()
    for (const [row, value] of rows) console.log(`${Number(row) + 1}: ${String(value ?? "no value")}`)
  }
} finally {
  database.closeSync()
  rmSync(folder, { recursive: true })
}
