/** A language over a Schema: its settings, and the way from a text to a formula or to its mistakes. */
import * as DateTime from "effect/DateTime"
import * as Option from "effect/Option"
import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import { copyOptions, wrongArgument } from "../core/arguments.ts"
import { strictLimits, withDefaults } from "../core/limits.ts"
import { ParseError } from "../parser/index.ts"
import { Calendar, UTC } from "./calendar.ts"
import { check, type Checked, type Expected } from "./check/check.ts"
import { isError, report, type Report } from "./diagnostics.ts"
import { type ReadingOptions, withBusiness } from "./notation.ts"
import type { Returns } from "./parts.ts"
import { type Field, fieldsOf, typeOfShape } from "./schema/fields.ts"
import { memberOf } from "./schema/shape.ts"
import { tokenize } from "./syntax/lexer.ts"
import { parse } from "./syntax/parse.ts"
import type { LanguageSettings, Vocabulary } from "./syntax/vocabulary.ts"

/**
 * How a language reads. Unless `implicitProducts` is set, a name beside another is a mistake. The `limits` are changes to
 * `Expr.strictLimits`, and the `functions` get the business pack.
 */
export interface LanguageOptions extends Omit<ReadingOptions, "names" | "variables"> {
  /** The time zone of the calendar functions, such as `"Europe/Vienna"` or `"+05:30"`. The default is UTC. */
  readonly timeZone?: string | DateTime.TimeZone | undefined
}

const calendarOf = (timeZone: LanguageOptions["timeZone"]): Calendar => {
  if (timeZone === undefined) return UTC
  if (DateTime.isTimeZone(timeZone)) return new Calendar(timeZone)
  if (typeof timeZone !== "string") throw wrongArgument("a string for timeZone", timeZone)
  return new Calendar(
    Option.getOrThrowWith(
      DateTime.zoneFromString(timeZone),
      () => new RangeError(wrongArgument('a time zone such as "Europe/Vienna"', timeZone).message)
    )
  )
}

/** The settings for some options. */
export const settingsOf = (options: LanguageOptions | undefined, version: 1 | 2): LanguageSettings => ({
  ...copyOptions(options),
  functions: withBusiness(options?.functions),
  limits: withDefaults(strictLimits, options?.limits),
  calendar: calendarOf(options?.timeZone),
  version
})

/** The fields of a Schema that a user passed. */
export const fieldsOfSchema = (schema: unknown): ReadonlyMap<string, Field> => {
  if (!Schema.isSchema(schema)) throw wrongArgument("a Schema", schema)
  return fieldsOf(memberOf(schema.ast))
}

/** What the option `returns` asks for. */
export const returnsOf = (schema: unknown): Expected & Returns => {
  if (schema === undefined) return { type: "number", form: "BigDecimal" }
  const member = Schema.isSchema(schema) ? memberOf(schema.ast) : undefined
  const shape = member?.isOptional === false ? member.shape : undefined
  const type = shape && typeOfShape(shape)
  if (
    !Schema.isSchema(schema) ||
    shape === undefined ||
    type === undefined ||
    (shape._tag === "Number" && shape.type === "bigint")
  ) {
    throw wrongArgument("Schema.BigDecimal, Number, Boolean, String, Literals, Date or DateTimeUtc for returns", schema)
  }
  const { ast } = schema
  const allows =
    ast.checks !== undefined || !["Number", "Boolean", "String", "Declaration"].includes(ast._tag)
      ? Schema.is(schema)
      : undefined
  if (shape._tag === "Text") return { type, form: "string", choices: shape.choices, allows }
  if (shape._tag === "Date") return { type, form: shape.type, allows }
  return {
    type,
    form:
      type === "condition" ? "boolean" : shape._tag === "Number" && shape.type === "decimal" ? "BigDecimal" : "number",
    allows
  }
}

/** What a text comes to. It is `checked` exactly if none of the reports is an error. */
export interface Analysis {
  readonly checked: Checked | undefined
  /** In the order of the text. */
  readonly reports: ReadonlyArray<Report>
}

/** Parses and checks a text. */
export const analyse = (source: string, vocabulary: Vocabulary, expected: Expected | undefined): Analysis => {
  const { length } = vocabulary.settings.limits
  if (source.length > length) {
    const reason = { _tag: "LimitExceeded", limit: "length", maximum: length, option: "limits.length" } as const
    return {
      checked: undefined,
      reports: [
        report("too-large", { start: length, end: length + 1 }, { limit: "length", maximum: length }, { reason })
      ]
    }
  }
  const lexemes = tokenize(source, vocabulary).filter(({ kind }) => kind !== "comment")
  const { isRepaired, reports: ofSyntax, tree } = parse(source, lexemes, vocabulary)
  const { checked, reports: ofTypes = [] } =
    tree === undefined ? { checked: undefined } : check(source, tree, vocabulary, expected)
  const syntaxErrors = ofSyntax.filter(isError).map(({ diagnostic }) => diagnostic)
  // A repair or a missing operator may give the parts around it other types than the writer meant.
  const followsFromSyntax = ({ diagnostic: { code, span } }: Report): boolean =>
    (isRepaired && (code === "wrong-result" || code === "list-as-value")) ||
    syntaxErrors.some(
      (error) =>
        (error.code === "missing-operator" ? error.span.start <= span.end + 1 : error.span.start < span.end) &&
        span.start < error.span.end
    )
  const distinct = new Map(
    [...ofSyntax, ...ofTypes.filter((each) => !followsFromSyntax(each))].map((each) => [
      `${each.diagnostic.span.start} ${each.diagnostic.message}`,
      each
    ])
  )
  const reports = [...distinct.values()].sort((a, b) => a.diagnostic.span.start - b.diagnostic.span.start)
  return { checked: reports.some(isError) ? undefined : checked, reports }
}

/** The errors among some reports, as those of a parser. */
export const parseErrorsOf = (source: string, reports: ReadonlyArray<Report>): Array<ParseError> =>
  reports.filter(isError).map(({ diagnostic, problem }) => new ParseError(source, diagnostic.span, problem))

/** The checked formula, or its first mistake. */
export const checkedOrFirstError = (
  source: string,
  { checked, reports }: Analysis
): Result.Result<Checked, ParseError> =>
  checked === undefined
    ? Result.fail(parseErrorsOf(source, reports.filter(isError).slice(0, 1))[0])
    : Result.succeed(checked)
