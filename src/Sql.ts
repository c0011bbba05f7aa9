/**
 * Formulas as SQL. A result is the value of `Evaluate.toNumber`, or NULL where that fails or a column that it needs is
 * NULL. Names are quoted against injection, and the text is guarded so that a division by zero or an argument outside a
 * function's domain does not abort the query. Postgres and MySQL still abort where a sum, a product or a quotient
 * overflows, and Postgres where a product or a quotient underflows, though most of those with an exponential are guarded.
 *
 * @module
 */
import { dual } from "effect/Function"
import type * as Result from "effect/Result"
import { expectArray, expectNames, expectOneOf, expectRecord, wrongArgument } from "./internal/core/arguments.ts"
import type { Expr } from "./internal/expr/model.ts"
import { startsWithExpr } from "./internal/expr/node.ts"
import { clickhouse } from "./internal/compile/sql/clickhouse.ts"
import { duckdb } from "./internal/compile/sql/duckdb.ts"
import { mysql } from "./internal/compile/sql/mysql.ts"
import { postgres } from "./internal/compile/sql/postgres.ts"
import { type ColumnOptions, expression, predicate, query, type SourceOptions } from "./internal/compile/sql/query.ts"
import { sqlite } from "./internal/compile/sql/sqlite.ts"
import { checkTargetOptions, type TargetError } from "./internal/compile/text/emit.ts"

export { DuplicateName } from "./internal/compile/lower.ts"
export { InvalidBinding, UnboundVariable, UnknownFunction, WrongArity } from "./internal/evaluate/errors.ts"
export { LimitExceeded } from "./internal/core/limits.ts"
export type { Name } from "./internal/compile/sql/names.ts"
export type { TargetError } from "./internal/compile/text/emit.ts"
export { InvalidName, UnsupportedFunction } from "./internal/notation/unwritable.ts"
export type { Calls } from "./internal/compile/text/supplied.ts"

/** A database. `"mysql"` serves MariaDB too. */
export type Dialect = "duckdb" | "postgres" | "sqlite" | "clickhouse" | "mysql"

const DIALECTS = { duckdb, postgres, sqlite, clickhouse, mysql } satisfies Record<Dialect, unknown>

/** How to write an expression. */
export interface Options extends ColumnOptions {
  readonly dialect: Dialect
}

/** How to write a query. */
export interface SelectOptions extends Options, SourceOptions {}

const dialectOf = (options: Options) => {
  expectRecord(expectRecord(options, "the options").columns ?? {}, "columns")
  checkTargetOptions(options)
  return DIALECTS[expectOneOf(options.dialect, "dialect", Object.keys(DIALECTS) as Array<Dialect>)]()
}

/**
 * One expression over quoted columns, for any place in a query of your own; as an operand, put it in brackets. The engine
 * may compute a part of it several times, which `select` avoids.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Infix, Sql } from "effect-expr"
 *
 * const sql = Sql.print(Infix.parseUnsafe("2 * price + 1"), { dialect: "duckdb", ranges: { price: [0, 1e9] } })
 * sql // => Result.succeed('2 * CAST("price" AS DOUBLE) + 1')
 * ```
 */
export const print: {
  (self: Expr, options: Options): Result.Result<string, TargetError>
  (options: Options): (self: Expr) => Result.Result<string, TargetError>
} = /* @__PURE__ */ dual(startsWithExpr, (self: Expr, options: Options) =>
  expression(self, dialectOf(options), options)
)

/**
 * A predicate for `WHERE` that keeps exactly the rows on which `Evaluate.toNumber` gives a value other than 0. On the
 * other rows it is false or NULL, so negate the expression rather than the SQL.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Infix, Sql } from "effect-expr"
 *
 * const sql = Sql.where(Infix.parseUnsafe("price > 100"), { dialect: "postgres", ranges: { price: [0, 1e9] } })
 * sql // => Result.succeed('CAST("price" AS float8) > 100')
 * ```
 */
export const where: {
  (self: Expr, options: Options): Result.Result<string, TargetError>
  (options: Options): (self: Expr) => Result.Result<string, TargetError>
} = /* @__PURE__ */ dual(startsWithExpr, (self: Expr, options: Options) => predicate(self, dialectOf(options), options))

/**
 * A query with a column for each expression, in which what they share is computed once. Its length is linear in the
 * number of distinct subexpressions.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Infix, Sql } from "effect-expr"
 *
 * const results = { growth: Infix.parseUnsafe("exp(rate)"), gain: Infix.parseUnsafe("exp(rate) - 1") }
 * const sql = Result.getOrThrow(Sql.select(results, { dialect: "duckdb", from: "loans", keep: ["id"] }))
 * sql.match(/exp\(/g) // => ["exp("]
 * ```
 */
export const select: {
  (self: Readonly<Record<string, Expr>>, options: SelectOptions): Result.Result<string, TargetError>
  (options: SelectOptions): (self: Readonly<Record<string, Expr>>) => Result.Result<string, TargetError>
} = /* @__PURE__ */ dual(2, (self: Readonly<Record<string, Expr>>, options: SelectOptions) => {
  const dialect = dialectOf(options)
  if (typeof options.from !== "string" && !options.from) throw wrongArgument("a name or { sql } for from", options.from)
  expectArray(options.keep ?? [], "keep")
  expectNames(options.keep?.flat() ?? [], "the names in keep")
  return query(expectRecord(self, "the expressions"), dialect, options)
})
