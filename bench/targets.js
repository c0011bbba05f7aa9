// npm run bench:targets [-- ROWS [ROUNDS]]. Guarded SQL beside the unguarded SQL that one would write by hand.
// The figures are processor time, over all of an engine's threads, in the median round.
import assert from "node:assert/strict"
import { createRequire } from "node:module"
import { Result } from "effect"
import { Infix, Sql } from "../dist/index.js"
import { duration, median, report } from "./harness.js"

const require = createRequire(new URL("../test/targets/", import.meta.url))
const [rows = 100_000_000, rounds = 3] = process.argv.slice(2).map(Number)

const FORMULAS = [
  ["2 * price + 1", "2 * price + 1"],
  ["price * (1 + rate)^years", "price * pow(1 + rate, years)"],
  ["ln(price) / sqrt(years) + exp(-rate)", "ln(price) / sqrt(years) + exp(-rate)"],
  ["price > 500 ? price * rate : price / years", "CASE WHEN price > 500 THEN price * rate ELSE price / years END"],
  ["round(price * rate, 2)", "round(price * rate, 2)"]
]

const COLUMNS = "(1 + i * 7919 % 99991) / 100 AS price, (1 + i * 31 % 997) / 10000 AS rate, (1 + i % 119) / 4 AS years"

const ranges = { price: [0.01, 1000], rate: [0, 0.1], years: [0.25, 30] }

const ENGINES = {
  duckdb: async () => {
    const instance = await require("@duckdb/node-api").DuckDBInstance.create()
    const connection = await instance.connect()
    await connection.run(`CREATE TABLE loans AS SELECT ${COLUMNS} FROM range(${rows}) AS numbers(i)`)
    return {
      ask: async (sql) => (await connection.runAndReadAll(sql)).getRows()[0][0],
      close: () => [connection, instance].forEach((each) => each.closeSync())
    }
  },
  clickhouse: () => {
    const { query } = require("chdb")
    query(`CREATE TABLE loans ENGINE = Memory AS SELECT ${COLUMNS} FROM (SELECT number AS i FROM numbers(${rows}))`)
    return { ask: (sql) => Number(query(sql, "CSV")), close: () => query("DROP TABLE loans") }
  }
}

for (const [dialect, open] of Object.entries(ENGINES)) {
  console.log(`${dialect}, ${rows} rows: times the processor time of the SQL by hand`)
  const { ask, close } = await open()
  for (const [formula, byHand] of FORMULAS) {
    const value = Infix.parseUnsafe(formula)
    const contenders = [
      `SELECT sum(${byHand}) FROM loans`,
      `SELECT sum(value) FROM (${Result.getOrThrow(Sql.select({ value }, { dialect, from: "loans" }))})`,
      `SELECT sum(${Result.getOrThrow(Sql.print(value, { dialect }))}) FROM loans`,
      `SELECT sum(value) FROM (${Result.getOrThrow(Sql.select({ value }, { dialect, from: "loans", ranges }))})`
    ].map((sql) => ({ sql, times: [], total: 0 }))
    for (let round = 0; round < rounds; round++) {
      for (const contender of contenders) {
        const start = process.cpuUsage()
        contender.total = await ask(contender.sql)
        const { system, user } = process.cpuUsage(start)
        contender.times.push((user + system) / 1000)
      }
    }
    for (const { total } of contenders) assert.ok(Math.abs(total / contenders[0].total - 1) < 1e-6, formula)
    const [hand, select, print, bounded] = contenders.map(({ times }) => median(times))
    report(`select: ${formula}`, select / hand, { atMost: 1.5 }, `by hand ${duration(hand)}`)
    report(`print:  ${formula}`, print / hand, { atMost: 1.5 })
    report(`ranges: ${formula}`, bounded / hand, { atMost: 1.5 })
  }
  close()
}
