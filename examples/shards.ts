// Rules over a table that is spread over two Postgres servers. A third, the coordinator, sends each rule to them.
// npm run example:shards. It starts the servers on unix sockets, and needs Debian's package postgresql.
import assert from "node:assert/strict"
import { BigDecimal, Result, Schema } from "effect"
import { Formula, Sql } from "effect-expr"
import { type Postgres, startPostgres } from "../test/targets/engines/servers.ts"

const Order = Schema.Struct({
  price: Schema.Number,
  qty: Schema.Int,
  vat: Schema.Number,
  tip: Schema.NullOr(Schema.Number),
  tier: Schema.Literals(["basic", "gold"]),
  city: Schema.String
})
const conditions = Formula.language(Order, { returns: Schema.Boolean })
const amounts = Formula.language(Order, { returns: Schema.BigDecimal })

// Each amount is summed over the orders that meet its condition.
const RULES = [
  ["round(price * qty * (1 + vat), 2)", 'price > 100 and tier == "gold"'],
  ['price * qty * (tier == "gold" ? 0.9 : 1)', 'city == "Wien" or qty >= 5'],
  ["round(price / 3 * 3 * vat, 2)", "iferror(price / qty, 0) > 20"],
  ["max(floor(price / 10), tip ?? 0)", 'tip == null or startsWith(city, "G")']
]

const orders = Array.from({ length: 2000 }, (_, id) => ({
  id,
  price: ((id * 7919) % 20_000) / 100,
  qty: id % 7,
  vat: [0.1, 0.13, 0.2][id % 3],
  tip: id % 4 === 0 ? null : (id % 900) / 100,
  tier: id % 5 === 0 ? ("gold" as const) : ("basic" as const),
  city: ["Wien", "wien", "Graz", "Linz"][(id % 11) % 4]
}))

const COLUMNS = "id int, price numeric(12, 2), qty int, vat numeric(3, 2), tip numeric(12, 2), tier text, city text"

/** Makes `orders`, with a partition on each shard, and `local_orders`, which has the same rows on the coordinator. */
const load = async (coordinator: Postgres, shards: ReadonlyArray<Postgres>) => {
  const client = await coordinator.connect()
  await client.query(`CREATE EXTENSION postgres_fdw; SET enable_partitionwise_aggregate = on;
    CREATE TABLE local_orders (${COLUMNS}); CREATE TABLE orders (${COLUMNS}, shard int) PARTITION BY LIST (shard)`)
  for (const [i, shard] of shards.entries()) {
    await (await shard.connect()).query(`CREATE TABLE orders_${i} (${COLUMNS}, shard int)`)
    await client.query(`
      CREATE SERVER shard_${i} FOREIGN DATA WRAPPER postgres_fdw OPTIONS (host '${shard.socket}', batch_size '500');
      CREATE USER MAPPING FOR postgres SERVER shard_${i};
      CREATE FOREIGN TABLE orders_${i} PARTITION OF orders FOR VALUES IN (${i}) SERVER shard_${i}`)
  }
  const rows = "json_populate_recordset(NULL::local_orders, $1)"
  await client.query(`INSERT INTO local_orders SELECT * FROM ${rows}`, [JSON.stringify(orders)])
  await client.query(`INSERT INTO orders SELECT *, id % ${shards.length} FROM local_orders; ANALYZE orders`)
  return async (text: string) => (await client.query<[string]>({ text, rowMode: "array" })).rows.flat()
}

const servers = await Promise.all([startPostgres(), startPostgres(), startPostgres()])
try {
  const [coordinator, ...shards] = servers
  const ask = await load(coordinator, shards)
  for (const [amountText, conditionText] of RULES) {
    const [amount, condition] = [amounts.parseUnsafe(amountText), conditions.parseUnsafe(conditionText)]
    const value = Result.getOrThrow(Sql.print(amount, { dialect: "postgres" }))
    const filter = Result.getOrThrow(Sql.where(condition, { dialect: "postgres" }))
    // postgres_fdw sends an aggregate to a shard only if the query groups by the partition key.
    const sharded = `SELECT sum(part) FROM (SELECT sum(${value}) AS part FROM orders WHERE ${filter} GROUP BY shard) AS parts`

    const plan = await ask(`EXPLAIN (VERBOSE, COSTS OFF) ${sharded}`)
    const sent = plan.flatMap((line) => /Remote SQL: (SELECT sum\(.* WHERE .*)/.exec(line)?.[1] ?? [])
    assert.equal(sent.length, shards.length, plan.join("\n"))

    const [onShards] = await ask(sharded)
    const [onOneNode] = await ask(`SELECT sum(${value}) FROM local_orders WHERE ${filter}`)
    const kept = orders.filter((order) => Result.getOrElse(Formula.evaluate(condition, order), () => false))
    const inProcess = BigDecimal.sumAll(kept.map((order) => Result.getOrThrow(Formula.evaluate(amount, order))))
    for (const total of [onShards, onOneNode])
      assert.ok(BigDecimal.equals(BigDecimal.fromStringUnsafe(total), inProcess))

    console.log(`The sum of ${amountText} where ${conditionText}`)
    for (const [i, sql] of sent.entries()) console.log(`  shard ${i} runs ${sql}`)
    console.log(`  on the shards ${onShards}, on one node ${onOneNode}, in this process ${Formula.format(inProcess)}\n`)
  }
} finally {
  await Promise.all(servers.map(({ stop }) => stop()))
}
