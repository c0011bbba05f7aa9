// Rules in a query of Effect's SQL client, beside a bound parameter.
// npm run example:sql-client. It starts a server on a unix socket, and needs Debian's package postgresql.
import { PgClient } from "@effect/sql-pg"
import { Effect, Schema } from "effect"
import { Formula, Sql } from "effect-expr"
import { SqlClient } from "effect/sql"
import { startPostgres } from "../test/targets/engines/servers.ts"

const Order = Schema.Struct({ price: Schema.Number, qty: Schema.Int, note: Schema.String })
const total = Formula.language(Order, { returns: Schema.BigDecimal }).parseUnsafe("round(price * qty * 1.19, 2)")
const isOpen = Formula.language(Order, { returns: Schema.Boolean }).parseUnsafe('contains(note, "$1?")')

const openOrders = Effect.fn(function* (customer: string) {
  const sql = yield* SqlClient.SqlClient
  // `literal` inserts SQL as it is. Any other value becomes a parameter.
  const value = sql.literal(yield* Effect.fromResult(Sql.print(total, { dialect: "postgres" })))
  const filter = sql.literal(yield* Effect.fromResult(Sql.where(isOpen, { dialect: "postgres" })))
  return yield* sql<{ id: number; total: string }>`
    SELECT id, (${value})::text AS total FROM orders WHERE customer = ${customer} AND ${filter}`
})

const program = Effect.gen(function* () {
  const sql = yield* SqlClient.SqlClient
  yield* sql`CREATE TABLE orders (id int, customer text, price numeric(12, 2), qty int, note text)`
  yield* sql`INSERT INTO orders VALUES (1, 'Ada', 0.5, 3, 'refund $1?'), (2, 'Ada', 8, 1, 'paid'), (3, 'Bo', 2, 1, '$1?')`
  for (const order of yield* openOrders("Ada")) console.log(`order ${order.id}: ${order.total}`)
})

const server = await startPostgres()
const database = PgClient.layer({ host: server.socket, port: 5432, username: "postgres", database: "postgres" })
await Effect.runPromise(Effect.provide(program, database)).finally(server.stop)
