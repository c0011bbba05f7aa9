/**
 * Formulas as SQL, in one of two meanings.
 *
 * - A `Formula` is computed exactly. The result is that of `Formula.evaluate` to the last digit, or NULL where that fails.
 *   Where a database's numbers are too narrow for a row, the result is NULL or the query fails.
 * - An `Expr` is computed in doubles. The result is that of `Evaluate.toNumber`, or NULL where that fails. A division by
 *   zero or an argument outside a function's domain does not abort the query. Postgres and MySQL still abort where a sum, a
 *   product or a quotient overflows, and Postgres where a product or a quotient underflows, unless an operand is an exponential.
 *
 * Every name and every text is quoted, so that nothing in a formula can be read as SQL.
 *
 * @remarks
 * The rest of this description is about an `Expr`.
 *
 * **Names.** A dot in a string is part of the name. `InvalidName` refuses a name that is empty or contains a NUL, a
 * name of more than 63 bytes in Postgres, and two names that differ only in letter case in DuckDB, SQLite and MySQL.
 * For MySQL it also refuses a name of more than 64 characters, with a character beyond U+FFFF, or with white space at
 * its end. There, the name of a result cannot start with a space or a control character.
 *
 * **Differences in every database.**
 *
 * - `sin`, `exp`, powers and similar functions may differ in the last digits. A discontinuity or the edge of a domain
 *   can magnify that.
 * - A function with both `evaluate` and `body` is computed by its body. Those of the business pack follow their
 *   `evaluate`.
 * - `mround` finds ties exactly for a unit of up to eight places. For other units, and beyond 15 digits, it may take
 *   the other neighbour.
 * - `round` rounds the decimal that a double prints as, so `round(1.005, 2)` is 1.01. The value is converted to text
 *   for this if the places vary or exceed 22, or if the result has 15 digits or more. SQLite can then be off in the
 *   last digit.
 *
 * **Postgres.**
 *
 * - It aborts the query if a sum, product, square or quotient overflows, or is too small for a double without being 0.
 *   That also holds inside `hypot`, `mround` and the annuity functions, and for a shared part of a branch that is not
 *   taken. Powers, `exp` and the other functions are guarded.
 * - An underflow gives 0 instead if an operand is `exp(…)` or `e^…`, or a product, quotient, power or sum of those. So
 *   `exp(-x^2/2) / sqrt(2*pi)` is safe at 38.6. It still aborts at 10^-200, where `x^2` underflows, and `0.5^n * p` is
 *   not guarded. These guards are left out if they alone would pass a limit. `print` and `where` also leave them out if
 *   they would need a subquery, as in `a * exp(-r * t) * b * c * d`.
 * - It has no cast from `boolean` to a double, and `mod` is slow unless the divisor is an integer.
 *
 * **MySQL and SQLite.**
 *
 * - MySQL aborts the query on an overflow in the same places as Postgres. An underflow gives 0.
 * - MySQL has no infinity, so the largest double stands for an overflow within a formula, and `1 / (1 + exp(1000))` is
 *   still 0. An input of that very value may be taken for an overflow. A function in `calls` receives it instead of an
 *   infinity.
 * - MySQL reads a text that is not a number as 0, or as the number that the text starts with. SQLite gives no value for
 *   such a text.
 *
 * **ClickHouse and DuckDB.**
 *
 * - Server builds of ClickHouse may approximate `exp` and `log` to about nine digits (issue 30340 in ClickHouse's
 *   tracker). chdb, on which the tests run, does not.
 * - In ClickHouse, an alias hides a column of the same name. After `SELECT … AS price`, another `print` or `where` in
 *   that query reads the alias. Choose other aliases, or use `select`. `mod` is slow there unless the divisor is an
 *   integer.
 * - Neither always casts a long `DECIMAL` to the nearest double: 667905.05 as `DECIMAL(38,18)` becomes
 *   667905.0499999999.
 *
 * **Size.** The text is linear in the number of distinct subexpressions. `select` computes shared parts in stages, as a
 * chain of common table expressions. If repeating operands would make an expression long or deep, `print` does the same
 * in a correlated subquery, which an index or a generated column cannot contain. In MySQL that uses `JSON_TABLE`, and
 * ClickHouse uses lambdas instead. Close to a limit, short parts are repeated to save stages. Past these limits, the
 * error is `LimitExceeded`:
 *
 * | database | stages | columns in a stage | other limits |
 * | --- | --- | --- | --- |
 * | DuckDB | 250 | | |
 * | Postgres | 100 | 1,600 | |
 * | SQLite | 250 | 2,000 | |
 * | ClickHouse | 90, or 60 in `print` | | 262,144 bytes and 49,000 syntax nodes |
 * | MySQL | 60 | 1,000 | 16,000,000 bytes |
 *
 * @module
 */
import type { BigDecimal } from "effect/BigDecimal"
import { dual } from "effect/Function"
import * as Result from "effect/Result"
import type { Formula } from "./Formula.ts"
import { type ColumnOptions, expression, predicate, query, type SourceOptions } from "./internal/compile/sql/query.ts"
import { checkTargetOptions, type TargetError } from "./internal/compile/text/emit.ts"
import { abort } from "./internal/core/abort.ts"
import { expectArray, expectNames, expectOneOf, expectRecord, wrongArgument } from "./internal/core/arguments.ts"
import type { Expr } from "./internal/expr/model.ts"
import { startsWithExpr } from "./internal/expr/node.ts"
import { Parts } from "./internal/formula/parts.ts"
import { clickhouse } from "./internal/formula/sql/dialects/clickhouse.ts"
import { duckdb } from "./internal/formula/sql/dialects/duckdb.ts"
import { mysql } from "./internal/formula/sql/dialects/mysql.ts"
import { postgres } from "./internal/formula/sql/dialects/postgres.ts"
import { sqlite } from "./internal/formula/sql/dialects/sqlite.ts"
import type { FormulaSqlError } from "./internal/formula/sql/errors.ts"
import type { FormulaSqlOptions } from "./internal/formula/sql/options.ts"
import { attempt, expressionOf, predicateOf, selectOf } from "./internal/formula/sql/query.ts"

export { DuplicateName } from "./internal/compile/lower.ts"
export { InvalidBinding, UnboundVariable, UnknownFunction, WrongArity } from "./internal/evaluate/errors.ts"
export { InvalidOption } from "./internal/exact/errors.ts"
export { LimitExceeded } from "./internal/core/limits.ts"
export type { Name } from "./internal/compile/sql/names.ts"
export type { TargetError } from "./internal/compile/text/emit.ts"
export { InvalidName, UnsupportedFunction } from "./internal/notation/unwritable.ts"
export type { Calls } from "./internal/compile/text/supplied.ts"
export { type FormulaSqlError, UnsupportedPart } from "./internal/formula/sql/errors.ts"
export type { ListColumn, ListTable } from "./internal/formula/sql/options.ts"

/** A database. `"mysql"` serves MariaDB too. */
export type Dialect = "duckdb" | "postgres" | "sqlite" | "clickhouse" | "mysql"

const DIALECTS = { duckdb, postgres, sqlite, clickhouse, mysql } satisfies Record<Dialect, unknown>

/** How to write an `Expr`. */
export interface Options extends ColumnOptions {
  readonly dialect: Dialect
}

/** How to write a query of expressions. */
export interface SelectOptions extends Options, SourceOptions {}

/** How to write a `Formula`. */
export interface FormulaOptions extends FormulaSqlOptions {
  readonly dialect: Dialect
}

/** How to write a query of formulas. */
export interface FormulaSelectOptions extends FormulaOptions, SourceOptions {}

/** The last step of a `pipe`. Its errors depend on whether it is given an `Expr` or a formula. */
export type Printer<Plain, Typed> = <Self extends Plain | Typed>(
  self: Self
) => Result.Result<string, Self extends Plain ? TargetError : FormulaSqlError>

type AnyFormula = Formula<never, unknown>
type Predicate = Formula<never, boolean | BigDecimal | number>
type Columns<A> = Readonly<Record<string, A>>

const dialectOf = (options: Options) => {
  expectRecord(expectRecord(options, "the options").columns ?? {}, "columns")
  checkTargetOptions(options)
  return DIALECTS[expectOneOf(options.dialect, "dialect", Object.keys(DIALECTS) as Array<Dialect>)]()
}

const startsWithSubject = (args: IArguments): boolean => args[0] instanceof Parts || startsWithExpr(args)

/**
 * One expression over quoted columns, for any place in a query of your own; as an operand, put it in brackets. For a
 * formula, it is a decimal, a boolean, a text or a timestamp.
 *
 * @example
 * ```ts
 * import { Result, Schema } from "effect"
 * import { Formula, Infix, Sql } from "effect-expr"
 *
 * const Amounts = Formula.language(Schema.Struct({ price: Schema.Number }), { returns: Schema.BigDecimal })
 * const exact = Sql.print(Amounts.parseUnsafe("round(price * 1.19, 2)"), { dialect: "postgres" })
 * exact // => Result.succeed('round("price"::numeric * 1.19, 2)')
 *
 * const inDoubles = Sql.print(Infix.parseUnsafe("2 * price + 1"), { dialect: "duckdb", ranges: { price: [0, 1e9] } })
 * inDoubles // => Result.succeed('2 * CAST("price" AS DOUBLE) + 1')
 * ```
 */
export const print: {
  (self: Expr, options: Options): Result.Result<string, TargetError>
  (self: AnyFormula, options: FormulaOptions): Result.Result<string, FormulaSqlError>
  (options: Options & FormulaOptions): Printer<Expr, AnyFormula>
} = /* @__PURE__ */ dual(startsWithSubject, (self: Expr | Parts, options: Options) => {
  const dialect = dialectOf(options)
  return self instanceof Parts
    ? attempt(() => expressionOf(self, dialect, options))
    : expression(self, dialect.base, options)
})

/**
 * A predicate for a WHERE clause. It keeps exactly the rows on which the condition is true, or the number is not 0, and it
 * can stand beside others with AND. To negate a rule, negate the formula: a row on which it fails passes neither.
 *
 * @example
 * ```ts
 * import { Result, Schema } from "effect"
 * import { Formula, Sql } from "effect-expr"
 *
 * const Order = Schema.Struct({ price: Schema.Number, tier: Schema.Literals(["basic", "gold"]) })
 * const rule = Formula.language(Order, { returns: Schema.Boolean }).parseUnsafe('price > 100 and tier == "gold"')
 *
 * Sql.where(rule, { dialect: "postgres" }) // => Result.succeed(`"price" > 100 AND "tier" = 'gold'`)
 * ```
 */
export const where: {
  (self: Expr, options: Options): Result.Result<string, TargetError>
  (self: Predicate, options: FormulaOptions): Result.Result<string, FormulaSqlError>
  (options: Options & FormulaOptions): Printer<Expr, Predicate>
} = /* @__PURE__ */ dual(startsWithSubject, (self: Expr | Parts, options: Options) => {
  const dialect = dialectOf(options)
  if (!(self instanceof Parts)) return predicate(self, dialect.base, options)
  if (self.root.type === "text" || self.root.type === "date")
    throw new TypeError(`Expected a condition, not a ${self.root.type}`)
  return attempt(() => predicateOf(self, dialect, options))
})

/**
 * A query with a column for each formula or expression. If all are expressions, what they share is computed once, and the
 * length is linear in the number of distinct subexpressions.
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
  (self: Columns<Expr>, options: SelectOptions): Result.Result<string, TargetError>
  (self: Columns<AnyFormula | Expr>, options: FormulaSelectOptions): Result.Result<string, FormulaSqlError>
  (options: SelectOptions & FormulaSelectOptions): Printer<Columns<Expr>, Columns<AnyFormula | Expr>>
} = /* @__PURE__ */ dual(2, (self: Columns<Expr | Parts>, options: SelectOptions) => {
  const dialect = dialectOf(options)
  if (typeof options.from !== "string" && !options.from) throw wrongArgument("a name or { sql } for from", options.from)
  expectArray(options.keep ?? [], "keep")
  expectNames(options.keep?.flat() ?? [], "the names in keep")
  const entries = Object.entries(expectRecord(self, "the expressions"))
  if (!entries.some(([, each]) => each instanceof Parts)) return query(self as Columns<Expr>, dialect.base, options)
  const textOf = (each: Expr | Parts): string =>
    each instanceof Parts
      ? expressionOf(each, dialect, options)
      : Result.getOrElse(expression(each, dialect.base, options), abort)
  return attempt(() =>
    selectOf(
      entries.map(([title, each]) => [title, textOf(each)]),
      dialect,
      options
    )
  )
})
