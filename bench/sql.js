// npm run bench:sql [-- ROWS [ROUNDS [DIALECT]]]. The SQL of a rule beside the decimal query that one would write by hand.
// The two take turns, and a figure is the ratio of their processor times in the median round. It needs Linux.
import assert from "node:assert/strict"
import { readFileSync } from "node:fs"
import { BigDecimal, Result, Schema } from "effect"
import { Formula, Sql } from "../src/index.ts"
import { shopIn } from "../test/targets/shop/engines.ts"
import { duration, median, report } from "./harness.js"

const [rows = 50_000, rounds = 11] = process.argv.slice(2, 4).map(Number)

const Sale = Schema.Struct({
  price: Schema.Number,
  qty: Schema.Int,
  vat: Schema.Number,
  tip: Schema.optional(Schema.Number),
  tier: Schema.Literals(["basic", "gold"])
})
const scales = { price: 2, vat: 2, tip: 2 }

/** Each rule with its SQL by hand. `decimal` writes a literal, which ClickHouse would otherwise read as a double. */
const rulesWith = (decimal) => [
  ["price * qty", "price * qty"],
  ["round(price * qty * (1 + vat), 2)", "round(price * qty * (1 + vat), 2)"],
  [
    'price * qty * (tier == "gold" ? 0.9 : 1)',
    `price * qty * CASE WHEN tier = 'gold' THEN ${decimal("0.9")} ELSE ${decimal("1.0")} END`
  ],
  ["max(price - 5, 0) + (tip ?? 0)", "greatest(price - 5, 0) + coalesce(tip, 0)"],
  ['price > 100 and tier == "gold"', "price > 100 AND tier = 'gold'"]
]

/** A source of so many integers `i`. The column stores get more rows, so that their queries take long enough to time. */
const ENGINES = {
  postgres: {
    factor: 1,
    thread: "SELECT pg_backend_pid()",
    numbers: (count) => `generate_series(1::bigint, ${count}) AS i`
  },
  mysql: {
    factor: 1,
    thread: "SELECT tid FROM information_schema.processlist WHERE id = connection_id()",
    numbers: (count) => `(SELECT seq AS i FROM seq_1_to_${count}) AS numbers`
  },
  duckdb: { factor: 100, numbers: (count) => `range(${count}) AS numbers(i)` },
  clickhouse: { factor: 100, numbers: (count) => `(SELECT number AS i FROM numbers(${count}))` }
}

/** The processor time so far, in milliseconds: of a server's thread, or else of this process. */
const clock = (thread) => {
  if (thread !== undefined) return Number(readFileSync(`/proc/${thread}/schedstat`, "utf8").split(" ")[0]) / 1e6
  const { system, user } = process.cpuUsage()
  return (system + user) / 1000
}

for (const dialect of process.argv.length > 4 ? process.argv.slice(4) : Object.keys(ENGINES)) {
  const [{ ask }, { factor, numbers, thread }] = [await shopIn(dialect), ENGINES[dialect]]
  const id = thread && (await ask(thread))[0][0]
  if (dialect === "postgres") await ask("SET max_parallel_workers_per_gather = 0")
  const isClickHouse = dialect === "clickhouse"
  console.log(`${dialect}, ${rows * factor} rows: times the processor time of the SQL by hand`)
  await ask(`CREATE TABLE sales (price DECIMAL(12, 2), qty INTEGER, vat DECIMAL(4, 2), tip DECIMAL(12, 2) NULL,
    tier VARCHAR(9))${isClickHouse ? " ENGINE = Memory" : ""}`)
  await ask(`INSERT INTO sales SELECT i * 7919 % 99991 / 100.0, 1 + i % 9, i % 21 / 100.0,
    CASE WHEN i % 3 = 0 THEN i % 500 / 100.0 END, CASE WHEN i % 5 = 0 THEN 'gold' ELSE 'basic' END FROM ${numbers(rows * factor)}`)
  for (const [text, byHand] of rulesWith((digits) => (isClickHouse ? `toDecimal64('${digits}', 1)` : digits))) {
    const rule = Formula.language(Sale).parseUnsafe(text)
    const isFilter = text.includes(" and ")
    const contenders = [byHand, Result.getOrThrow((isFilter ? Sql.where : Sql.print)(rule, { dialect, scales }))].map(
      (sql) => ({
        query: isFilter ? `SELECT count(*) FROM sales WHERE ${sql}` : `SELECT sum(${sql}) FROM sales`,
        times: []
      })
    )
    for (let round = 0; round < rounds; round++) {
      for (const contender of round % 2 === 0 ? contenders : contenders.toReversed()) {
        const start = clock(id)
        const [[total]] = await ask(contender.query)
        contender.times.push(clock(id) - start)
        contender.total = BigDecimal.fromStringUnsafe(String(total))
      }
    }
    const [hand, ours] = contenders
    assert.ok(BigDecimal.equals(hand.total, ours.total), text)
    report(text, median(ours.times) / median(hand.times), { atMost: 1.2 }, `by hand ${duration(median(hand.times))}`)
  }
}
// The servers stop when this process ends.
process.exit()
