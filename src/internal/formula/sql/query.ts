/** A formula as an SQL expression, as a predicate, or as a column of a query. */
import * as Result from "effect/Result"
import { DuplicateName } from "../../compile/lower.ts"
import { checkDistinct, freshPrefix, partsOf, quoted } from "../../compile/sql/names.ts"
import type { SourceOptions } from "../../compile/sql/query.ts"
import { withinSize } from "../../compile/sql/size.ts"
import { abort, recover } from "../../core/abort.ts"
import { Budget } from "../../core/budget.ts"
import { LimitExceeded, limitsOf } from "../../core/limits.ts"
import { InvalidBinding, UnboundVariable, UnknownFunction, WrongArity } from "../../evaluate/errors.ts"
import { InvalidOption } from "../../exact/errors.ts"
import { decimalTarget } from "../../exact/options.ts"
import { InvalidName, UnsupportedFunction } from "../../notation/unwritable.ts"
import { fieldsRead } from "../check/tree.ts"
import type { Parts } from "../parts.ts"
import { valueOf, whenTrue } from "./conditions.ts"
import type { ExactDialect } from "./dialect.ts"
import { type FormulaSqlError, UnsupportedPart } from "./errors.ts"
import { Binding, type Fragment, operand, unsupported } from "./fragment.ts"
import type { Numeric } from "./numbers.ts"
import { entryOf, type FormulaSqlOptions, namesIn } from "./options.ts"
import { type SqlValue, Translator } from "./translate.ts"

/** The result of writing some SQL. */
export const attempt = (work: () => string): Result.Result<string, FormulaSqlError> =>
  recover(
    [
      UnsupportedPart,
      InvalidOption,
      InvalidName,
      LimitExceeded,
      UnsupportedFunction,
      DuplicateName,
      InvalidBinding,
      UnboundVariable,
      UnknownFunction,
      WrongArity
    ],
    work
  )

const translate = (
  formula: Parts,
  dialect: ExactDialect,
  options: FormulaSqlOptions,
  finish: (value: SqlValue, translator: Translator) => Fragment
): Fragment => {
  const budget = new Budget(limitsOf(options))
  const fields = fieldsRead(formula.root)
  const columns = fields.flatMap(({ list, name, shape }) =>
    list || shape._tag === "Struct" ? [] : [entryOf(options.columns, name) ?? name]
  )
  checkDistinct(dialect.base, columns, true)
  Result.getOrElse(decimalTarget({ places: options.places, rounding: options.rounding }, budget.limits), abort)
  const prefix = freshPrefix([...namesIn(options), ...fields.map(({ name }) => name)])
  const translator = new Translator(formula, dialect, options, budget, prefix)
  const result = translator.at(
    () => formula.root.span,
    () => {
      const { allows, choices } = formula.settings.returns
      if (allows !== undefined && choices === undefined) unsupported("the Schema of its result has checks")
      return finish(translator.root(), translator)
    }
  )
  budget.check("length", result.text.length)
  withinSize(dialect.base, result.text)
  return result
}

/** The value of a formula. It can abort with a `FormulaSqlError`. */
export const expressionOf = (formula: Parts, dialect: ExactDialect, options: FormulaSqlOptions): string =>
  translate(formula, dialect, options, (value, { numbers, texts }) => {
    if (value._tag === "Text") return texts.value(value)
    if (value._tag === "Instant") return value
    if (formula.settings.returns.form === "boolean") return valueOf(numbers.asCondition(value))
    const { places, rounding = "half-from-zero" } = options
    const number = places === undefined ? value : numbers.round(value, places, rounding)
    return number._tag === "Inexact" ? numbers.asDouble(number) : numbers.ratios.toResult(numbers.asRatio(number))
  }).text

/** The predicate that a formula is true, or a number other than 0. It can stand beside others with AND. */
export const predicateOf = (formula: Parts, dialect: ExactDialect, options: FormulaSqlOptions): string =>
  operand(
    translate(formula, dialect, options, (value, { numbers }) => whenTrue(numbers.asCondition(value as Numeric))),
    Binding.And
  )

/** A query with a column for each of some expressions. */
export const selectOf = (
  results: ReadonlyArray<readonly [title: string, text: string]>,
  { aliasesHideColumns, base }: ExactDialect,
  { from, keep = [] }: SourceOptions
): string => {
  const columns = [...keep.map((column) => [partsOf(column).at(-1) ?? "", quoted(base, column)] as const), ...results]
  checkDistinct(base, columns.length === 0 ? [""] : columns.map(([title]) => title), false)
  const source = typeof from === "object" && "sql" in from ? from.sql : quoted(base, from)
  const list = (pairs: ReadonlyArray<readonly [string, string]>): string =>
    pairs.map(([alias, text]) => (alias === text ? text : `${text} AS ${alias}`)).join(", ")
  const named = columns.map(([title, text]) => [quoted(base, title), text] as const)
  if (aliasesHideColumns !== true) return withinSize(base, `SELECT ${list(named)} FROM ${source}`)
  const prefix = freshPrefix([source, ...named.flat()])
  const inner = list(named.map(([, text], i) => [`${prefix}t${i + 1}`, text]))
  return withinSize(
    base,
    `SELECT ${list(named.map(([alias], i) => [alias, `${prefix}t${i + 1}`]))} FROM (SELECT ${inner} FROM ${source})`
  )
}
