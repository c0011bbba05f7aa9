/**
 * Formulas over your program's own records. A Schema gives the names, a mistake is caught when the formula is parsed,
 * and values are exact. Start with `language`.
 *
 * @module
 */
import type { BigDecimal } from "effect/BigDecimal"
import type { DateTime } from "effect/DateTime"
import { dual } from "effect/Function"
import type { Pipeable } from "effect/Pipeable"
import { hasProperty } from "effect/Predicate"
import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import type * as Infix from "./Infix.ts"
import type { Box } from "./internal/analysis/box.ts"
import type { Verdict as VerdictOf } from "./internal/analysis/domain-search.ts"
import { copyOptions, expectRecord, expectString } from "./internal/core/arguments.ts"
import { type LimitOptions, withDefaults } from "./internal/core/limits.ts"
import type { Value } from "./internal/exact/value.ts"
import { equals } from "./internal/expr/equality.ts"
import { isLookalike } from "./internal/expr/foreign.ts"
import type { Expr } from "./internal/expr/model.ts"
import { fieldsRead } from "./internal/formula/check/tree.ts"
import { compile as compileParts, evaluate as evaluateParts } from "./internal/formula/compile/compile.ts"
import * as compose from "./internal/formula/compose.ts"
import type { Diagnostic } from "./internal/formula/diagnostics.ts"
import { complete, type Completion } from "./internal/formula/editor/complete.ts"
import { type Help, helpAt } from "./internal/formula/editor/help.ts"
import type { FormulaError } from "./internal/formula/errors.ts"
import { explain as explainParts, type Part } from "./internal/formula/evaluate/explain.ts"
import type { EvaluateOptions } from "./internal/formula/evaluate/result.ts"
import { format as formatValue, type FormatOptions } from "./internal/formula/format.ts"
import type { InputOf } from "./internal/formula/inference.ts"
import {
  analyse,
  checkedOrFirstError,
  fieldsOfSchema,
  type LanguageOptions,
  parseErrorsOf,
  returnsOf,
  settingsOf
} from "./internal/formula/language.ts"
import { makeFormula } from "./internal/formula/make.ts"
import { Parts, partsOf } from "./internal/formula/parts.ts"
import { storedAs } from "./internal/formula/stored.ts"
import { type Token, tokenize } from "./internal/formula/syntax/lexer.ts"
import { Vocabulary } from "./internal/formula/syntax/vocabulary.ts"
import { sideOfNode } from "./internal/formula/verify/bounds.ts"
import type { Example } from "./internal/formula/verify/example.ts"
import { verify } from "./internal/formula/verify/verify.ts"
import type { Table } from "./internal/functions/table.ts"
import type { ParseError } from "./internal/parser/error.ts"

export { DivisionByZero, DomainError, InvalidBinding } from "./internal/evaluate/errors.ts"
export { UnknownFunction, WrongArity } from "./internal/evaluate/errors.ts"
export { InvalidOption, NotExact } from "./internal/exact/errors.ts"
export { LimitExceeded } from "./internal/core/limits.ts"
export type { Value } from "./internal/exact/value.ts"
export { ParseError } from "./internal/parser/error.ts"
export { EmptyList, type FormulaError, MissingField } from "./internal/formula/errors.ts"
export type { EvaluateOptions } from "./internal/formula/evaluate/result.ts"
export type { Part } from "./internal/formula/evaluate/explain.ts"
export type { InputOf, VariablesOf } from "./internal/formula/inference.ts"
export type { Completion } from "./internal/formula/editor/complete.ts"
export type { Help } from "./internal/formula/editor/help.ts"
export type { Diagnostic, DiagnosticCode, Fix } from "./internal/formula/diagnostics.ts"
export type { FormatOptions } from "./internal/formula/format.ts"
export type { Token, TokenKind } from "./internal/formula/syntax/lexer.ts"

declare const InputType: unique symbol
declare const OutputType: unique symbol

/**
 * A formula over records of the type `Input`, whose value is an `Out`. `String` and `JSON.stringify` give its text.
 *
 * @remarks
 * In `expr`, the variables have these names:
 *
 * | part | name of its variable |
 * | --- | --- |
 * | a field | its path: `customer.age` |
 * | whether a field is there, as `??` asks | `has(tip)` |
 * | a comparison of texts | `tier == "gold"` or `lower(name) == "a"`, in this spelling |
 * | an aggregate of one field | `sum(lines.amount)` or `sum(lines.rebate ?? 0)`, in this spelling |
 * | anything else | its text as it was typed, with `'` added if that name is taken |
 */
export interface Formula<in Input, out Out = BigDecimal> extends Pipeable {
  /** The text, as it was typed. */
  readonly text: string
  /** An ordinary expression, with a variable for each part that is not arithmetic. */
  readonly expr: Expr
  /** The table to pass along with `expr`. */
  readonly functions: Table
  /** Only the type checker sees this. */
  readonly [InputType]?: (input: Input) => void
  readonly [OutputType]?: () => Out
}

/** The record that a formula takes. */
export type Input<F> = F extends Formula<infer A, unknown> ? A : never

/**
 * Whether a value is a formula.
 *
 * @example
 * ```ts
 * import { Formula } from "effect-expr"
 *
 * [Formula.makeUnsafe("x + 1"), "x + 1"].map(Formula.isFormula) // => [true, false]
 * ```
 */
export const isFormula = (value: unknown): value is Formula<never> => value instanceof Parts

/** The options of a language. Without `returns` it is version 1, in which every formula gives a `BigDecimal`. */
export interface Options extends LanguageOptions {}

/** What a formula can give. */
export type Output = BigDecimal | number | boolean | string | Date | DateTime

/** The options of a language in version 2, which keeps numbers and conditions apart. */
export interface TypedOptions<Out extends Output> extends Options {
  /** What its formulas give: `Schema.BigDecimal`, `Number`, `Boolean`, `String`, `Literals([…])`, `Date` or `DateTimeUtc`. */
  readonly returns: Schema.Schema<Out>
}

/** Whether a formula can fail on a valid record. The `point` of a failure has the fields that the formula reads. */
export type Verdict = VerdictOf<FormulaError, Example>

/** The formulas over one type of record, and what an editor needs for them. */
export interface Language<in out A, in out Out = BigDecimal> {
  /** Parses a formula, or returns its first mistake. */
  readonly parse: (text: string) => Result.Result<Formula<A, Out>, ParseError>
  /** Like `parse`, but throws the error. */
  readonly parseUnsafe: (text: string) => Formula<A, Out>
  /** From a string to a formula and back. It keeps the text as it was typed. */
  readonly schema: Schema.Codec<Formula<A, Out>, string>
  /** Every mistake and every warning, in the order of the text, each with a `code` and perhaps a `fix`. */
  readonly diagnostics: (text: string) => ReadonlyArray<Diagnostic>
  /** Every mistake as a `ParseError`, in the order of the text. There is none exactly where `parse` succeeds. */
  readonly check: (text: string) => ReadonlyArray<ParseError>
  /** The kinds and spans of any text, for colours. */
  readonly tokens: (text: string) => ReadonlyArray<Token>
  /** What may be typed at an offset, the likeliest first. */
  readonly complete: (text: string, offset: number) => ReadonlyArray<Completion>
  /** Help on the field or the function at an offset. */
  readonly help: (text: string, offset: number) => Help | undefined
  /** Whether a formula can fail on any record that the Schema allows: by a missing field, an empty list or arithmetic. */
  readonly verify: (formula: Formula<A, Out>, options?: LimitOptions) => Verdict
  /** The bounds that the Schema puts on each variable of `formula.expr`, for `Interval`. */
  readonly box: (formula: Formula<A, Out>) => Box
}

/**
 * Makes a language whose names are the fields of a Schema. Formulas can use numbers, booleans, texts, dates, nested
 * structs, optional fields, lists and records. Fields of other types are left out.
 *
 * Pass `returns` to say what type the formulas must have. Without it, the language reads version 1 of the text.
 *
 * @example
 * ```ts
 * import { BigDecimal, Result, Schema } from "effect"
 * import { Formula } from "effect-expr"
 *
 * const Order = Schema.Struct({ price: Schema.Number, tier: Schema.Literals(["basic", "gold"]) })
 * const Pricing = Formula.language(Order)
 * const rule = Pricing.parseUnsafe('price * (tier == "gold" ? 0.9 : 1)')
 *
 * Result.map(Formula.evaluate(rule, { price: 1.1, tier: "gold" }), BigDecimal.format) // => Result.succeed("0.99")
 * Pricing.check('prize * (tier == "gld")').map((error) => error.suggestion) // => ["Did you mean price?", 'Did you mean "gold"?']
 * ```
 *
 * @remarks
 * **Names.**
 *
 * - Formulas read own properties and the getters of classes, and never anything from `Object.prototype`.
 * - If names contain spaces, the longest one that fits is taken. A name can also stand in `[ ]`, `{ }` or backticks. It
 *   may be typed with no-break spaces, and with composed or decomposed accents. Texts, in contrast, are compared by
 *   code point.
 * - A field named `e` hides the constant. With a field named `max`, `max(…)` still calls the function.
 * - A field, a `let` name or a function of yours hides any word for lists, texts and dates, such as `in`, `where` or
 *   `length`.
 * - If two fields share a name, as `"a.b"` and `a: { b }` do, formulas cannot use that name.
 *
 * **Limits.**
 *
 * - All work on lists, texts and dates shares `limits.work`. An inner aggregate that does not depend on the current
 *   item is computed only once.
 * - Aggregates and functions of texts or dates nest at most 100 deep, whatever the limits are.
 * - In `tokens` and `diagnostics`, whatever follows 20,000 characters is one `unknown` token, unless `limits.length` is
 *   higher. Only the first 20 mistakes suggest a field.
 */
export const language: {
  <A extends object, Out extends Output>(schema: Schema.Schema<A>, options: TypedOptions<Out>): Language<A, Out>
  <A extends object>(schema: Schema.Schema<A>, options?: Options): Language<A>
} = <A extends object, Out extends Output>(
  schema: Schema.Schema<A>,
  options?: Partial<TypedOptions<Out>>
): Language<A, Out> => {
  const offered = fieldsOfSchema(schema)
  const settings = settingsOf(options, options?.returns === undefined ? 1 : 2)
  const returns = returnsOf(options?.returns)
  const vocabulary = new Vocabulary(offered, settings)
  const analysisOf = (text: string) => analyse(expectString(text, "the text"), vocabulary, returns)
  const lexemesOf = (text: string) => tokenize(expectString(text, "the text"), vocabulary)
  const parse = (text: string): Result.Result<Formula<A, Out>, ParseError> =>
    Result.map(checkedOrFirstError(text, analysisOf(text)), ({ root }) =>
      makeFormula(text, root, { ...settings, returns })
    )
  const isOwn = (a: Parts, b: Parts): boolean =>
    a.settings.returns.form === b.settings.returns.form &&
    String(a.settings.calendar.zone) === String(b.settings.calendar.zone)
  return {
    parse,
    parseUnsafe: (text) => Result.getOrThrow(parse(text)),
    schema: storedAs({
      name: "Formula",
      stored: Schema.String.annotate({ description: "A formula" }),
      is: (value): value is Formula<A, Out> => isFormula(value),
      read: parse,
      write: ({ text }) => text,
      isSame: (a, b) => a.text === b.text && equals(a.expr, b.expr) && isOwn(partsOf(a), partsOf(b))
    }),
    diagnostics: (text) => analysisOf(text).reports.map(({ diagnostic }) => structuredClone(diagnostic)),
    check: (text) => parseErrorsOf(text, analysisOf(text).reports),
    tokens: (text) => lexemesOf(text).map(({ kind, span, text: part }) => ({ kind, text: part, span })),
    complete: (text, offset) => complete(text, lexemesOf(text), offset, vocabulary),
    help: (text, offset) => helpAt(lexemesOf(text), offset, vocabulary),
    verify: (formula, more) => verify(partsOf(formula), schema.ast, withDefaults(settings.limits, more?.limits)),
    box: (formula) =>
      Object.fromEntries(
        Array.from(partsOf(formula).root.operands, ([name, operand]) => {
          const { high, low } = sideOfNode(operand)
          return [name, [low, high] as const]
        })
      )
  }
}

/** The type of a function that takes a record and a formula whose result is a `BigDecimal`. */
export interface Query<Out> {
  <A>(self: Formula<A>, input: NoInfer<A>, options?: EvaluateOptions): Out
  <const A>(input: A, options?: EvaluateOptions): (self: Formula<A>) => Out
}

/** A copy of a formula counts as one, so that it is refused and not taken for a record. */
const startsWithFormula = ({ 0: first }: IArguments): boolean =>
  isFormula(first) ||
  typeof first === "string" ||
  (hasProperty(first, "text") && hasProperty(first, "expr") && isLookalike(first.expr))

/**
 * The value for a record. A number is the true one, rounded once, as `Exact.toDecimal` gives it. An error has its `span`
 * in the text.
 *
 * @example
 * ```ts
 * import { Result, Schema } from "effect"
 * import { Formula } from "effect-expr"
 *
 * const Order = Schema.Struct({ placed: Schema.Date, tags: Schema.Array(Schema.String) })
 * const Rules = Formula.language(Order, { returns: Schema.Boolean })
 * const rule = Rules.parseUnsafe('"sale" in tags and daysBetween(placed, today()) <= 30')
 *
 * Formula.evaluate(rule, { placed: new Date("2027-03-01"), tags: ["sale"] }, { now: new Date("2027-03-15") }) // => Result.succeed(true)
 * ```
 */
export const evaluate: {
  <A, Out = BigDecimal>(
    self: Formula<A, Out>,
    input: NoInfer<A>,
    options?: EvaluateOptions
  ): Result.Result<Out, FormulaError>
  <const A>(
    input: A,
    options?: EvaluateOptions
  ): <Out = BigDecimal>(self: Formula<A, Out>) => Result.Result<Out, FormulaError>
} = /* @__PURE__ */ dual(startsWithFormula, (self: unknown, input: unknown, options?: EvaluateOptions) =>
  evaluateParts(partsOf(self), input, options)
)

/**
 * Compiles a formula into a function from a record to the same result that `evaluate` gives. Use it for a formula that
 * runs on many records. It generates JavaScript, and falls back to closures if a Content Security Policy forbids that.
 *
 * @example
 * ```ts
 * import { Result, Schema } from "effect"
 * import { Formula } from "effect-expr"
 *
 * const Rules = Formula.language(Schema.Struct({ price: Schema.Number }), { returns: Schema.Boolean })
 * const isDear = Formula.compile(Rules.parseUnsafe("price * 3 > 0.3"))
 *
 * isDear({ price: 0.1 }) // => Result.succeed(false)
 * ```
 */
export const compile: {
  <A, Out>(self: Formula<A, Out>, options?: EvaluateOptions): (input: A) => Result.Result<Out, FormulaError>
  (options?: EvaluateOptions): <A, Out>(self: Formula<A, Out>) => (input: A) => Result.Result<Out, FormulaError>
} = /* @__PURE__ */ dual(startsWithFormula, (self: unknown, options?: EvaluateOptions) =>
  compileParts(partsOf(self), copyOptions(options))
)

/**
 * The paths of the fields that a formula reads, in the order of its text.
 *
 * @example
 * ```ts
 * import { Schema } from "effect"
 * import { Formula } from "effect-expr"
 *
 * const Order = Schema.Struct({ tier: Schema.String, lines: Schema.Array(Schema.Struct({ price: Schema.Number })) })
 *
 * Formula.fields(Formula.language(Order).parseUnsafe('tier == "gold" ? sum(lines.price) : 0')) // => ["tier", "lines.price"]
 * ```
 */
export const fields = (self: Formula<never, unknown>): Array<string> => [
  ...new Set(fieldsRead(partsOf(self).root).map(({ name }) => name))
]

/**
 * The value of a formula as text. A number has no exponent, and exactly `places` digits after the point if those are given.
 * A date is written in UTC, as in ISO 8601. For the conventions of a language or a country, use `Intl`.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Formula } from "effect-expr"
 *
 * const half = Result.getOrThrow(Formula.evaluate(Formula.makeUnsafe("n / 2"), { n: 3 }))
 * Formula.format(half, { places: 2 }) // => "1.50"
 * ```
 */
export const format = (value: Output, options?: FormatOptions): string => formatValue(value, options)

/**
 * The parts of a formula, with their values. If it gives a `BigDecimal`, so does each part: a condition is 1 or 0, and texts
 * and dates are not listed. Otherwise each part has its own type.
 */
export type Explanation<Out> = ReadonlyArray<Part<[Out] extends [BigDecimal] ? BigDecimal : Output>>

/**
 * The value of each part that the result needs, with its span: the whole first, and each part before those inside it.
 *
 * @example
 * ```ts
 * import { BigDecimal, Result } from "effect"
 * import { Formula } from "effect-expr"
 *
 * const parts = Formula.explain(Formula.makeUnsafe("2 * (a + 1)"), { a: 4 })
 * parts.map(({ text, value }) => `${text} is ${BigDecimal.format(Result.getOrThrow(value))}`) // => ["2 * (a + 1) is 10", "a + 1 is 5", "a is 4"]
 * ```
 *
 * @remarks
 * All parts share `limits.work`, and those beyond it have the error `LimitExceeded`. Parts that are nested more than
 * 400 levels deep are not listed. A part that is used twice is listed at the first place where it is needed.
 */
export const explain: {
  <A, Out = BigDecimal>(self: Formula<A, Out>, input: NoInfer<A>, options?: EvaluateOptions): Explanation<Out>
  <const A>(input: A, options?: EvaluateOptions): <Out = BigDecimal>(self: Formula<A, Out>) => Explanation<Out>
} = /* @__PURE__ */ dual(startsWithFormula, (self: unknown, input: unknown, options?: EvaluateOptions) =>
  explainParts(partsOf(self), input, options)
)

/**
 * A formula from infix text, over a flat record. With options other than `limits`, its variables are not inferred.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Formula } from "effect-expr"
 *
 * Result.mapError(Formula.make("sqr(x)"), (error) => error.suggestion) // => Result.fail("Did you mean sqrt?")
 * ```
 */
export const make: {
  <const Text extends string>(text: Text, options?: OnlyLimits): Result.Result<Formula<InputOf<Text>>, ParseError>
  (text: string, options?: Infix.Options): Result.Result<Formula<InputOf<string>>, ParseError>
} = compose.fromText

type OnlyLimits = LimitOptions & { readonly [Option in Exclude<keyof Infix.Options, "limits">]?: undefined }

/**
 * Like `make`, but throws the error. The type checker reads a literal, so that a missing or misspelt input does not compile.
 * Where it cannot be sure of the variables, any record of values will do.
 *
 * @example
 * ```ts
 * import { BigDecimal, Result } from "effect"
 * import { Formula } from "effect-expr"
 *
 * const area = Formula.makeUnsafe("a * x^2") // Formula<{ a: Value; x: Value }>
 * Result.map(Formula.evaluate(area, { a: 3, x: "0.1" }), BigDecimal.format) // => Result.succeed("0.03")
 * ```
 *
 * @remarks
 * The variables are not inferred in these cases:
 *
 * - The text is a plain `string`, is longer than 800 characters, or has characters outside ASCII.
 * - It uses `let`, backticks, a comment, or a function without brackets.
 * - You pass an option other than `limits`.
 *
 * A value for `e` or `pi` is an `InvalidBinding` if the formula uses that constant.
 */
export const makeUnsafe: {
  <const Text extends string>(text: Text, options?: OnlyLimits): Formula<InputOf<Text>>
  (text: string, options?: Infix.Options): Formula<InputOf<string>>
} = (text: string, options?: Infix.Options) => Result.getOrThrow(compose.fromText(text, options))

/** Formulas or numbers, for keys of a record that hold numbers. */
export type Replacements<A> = {
  readonly [Key in keyof A as NonNullable<A[Key]> extends Value ? Key : never]?: Formula<never> | number
}

type Intersection<Union> = (Union extends unknown ? (member: Union) => void : never) extends (all: infer All) => void
  ? All
  : never

/** The keys that are certain to be replaced. */
type Replaced<R> = keyof {
  [Key in keyof R as string extends Key ? never : undefined extends R[Key] ? never : Key]: true
}

/** The record that a formula takes once some of its keys are replaced. */
export type Substituted<A, R> = (string extends keyof A ? A : Omit<A, Replaced<R>>) &
  Intersection<Input<R[keyof R]>> extends infer All
  ? { readonly [Key in keyof All]: All[Key] }
  : never

/**
 * Puts formulas or numbers in the place of variables, all at once, and computes the inputs of the result. Its text is
 * written anew, and its errors point into that.
 *
 * @example
 * ```ts
 * import { Formula } from "effect-expr"
 *
 * const energy = Formula.substitute(Formula.makeUnsafe("m * v^2 / 2"), { v: Formula.makeUnsafe("s / t") }) // { m, s, t }
 * energy.text // => "m * (s / t) ^ 2 / 2"
 * ```
 */
export const substitute: {
  <A, const R extends Replacements<A>>(
    self: Formula<A>,
    replacements: R & { readonly [Key in Exclude<keyof R, keyof A>]: never }
  ): Formula<Substituted<A, R>>
  <const R extends Readonly<Record<string, Formula<never> | number>>>(
    replacements: R
  ): <A>(self: Formula<A>) => Formula<Substituted<A, R>>
} = /* @__PURE__ */ dual(2, (self: unknown, replacements: Readonly<Record<string, unknown>>) => {
  const entries = Object.entries(expectRecord(replacements, "the replacements")).map(
    ([key, value]) => [key, typeof value === "number" || value === undefined ? value : partsOf(value)] as const
  )
  return compose.substitute(partsOf(self), Object.fromEntries(entries))
})
