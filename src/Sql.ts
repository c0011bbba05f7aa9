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
