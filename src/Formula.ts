/**
 * Formulas over a program's own records. A Schema gives the names, a mistake is caught when the formula is read, and values
 * are exact.
 *
 * A formula is an ordinary `Expr` in which each use of the record, such as `customer.age`, `tier == "gold"` or
 * `sum(lines.amount)`, is one variable. `language/` translates the user's text into that, and keeps the way back for errors.
 *
 * @module
 */
import type { BigDecimal } from "effect/BigDecimal"
import { dual } from "effect/Function"
import type { Pipeable } from "effect/Pipeable"
import { hasProperty } from "effect/Predicate"
import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import type { Value } from "./internal/exact/value.ts"
import { describe, expectRecord, expectString, wrongArgument } from "./internal/core/arguments.ts"
import { equals } from "./internal/expr/equality.ts"
import { isLookalike } from "./internal/expr/foreign.ts"
import { type LimitOptions, strictLimits, withDefaults } from "./internal/core/limits.ts"
import type { Expr } from "./internal/expr/model.ts"
import type { Table } from "./internal/functions/table.ts"
import type { Box } from "./internal/analysis/box.ts"
import type { Verdict as VerdictOf } from "./internal/analysis/domain-search.ts"
import type * as Infix from "./Infix.ts"
import type { ParseError } from "./Parser.ts"
import * as compose from "./internal/formula/compose.ts"
import type { FormulaError } from "./internal/formula/errors.ts"
import { evaluate as evaluateParts, type EvaluateOptions } from "./internal/formula/evaluate.ts"
import { explain as explainParts, type Part } from "./internal/formula/explain.ts"
import type { InputOf } from "./internal/formula/inference.ts"
import { complete, type Completion } from "./internal/formula/language/complete.ts"
import type { Example } from "./internal/formula/language/example.ts"
import { fieldsOf } from "./internal/formula/language/field.ts"
import { Reading } from "./internal/formula/language/read.ts"
import { sideOfInput } from "./internal/formula/language/record-box.ts"
import { memberOf } from "./internal/formula/language/shape.ts"
import { type Token, tokenize } from "./internal/formula/language/tokens.ts"
import { verify } from "./internal/formula/language/verify.ts"
import { Vocabulary } from "./internal/formula/language/vocabulary.ts"
import { type ReadingOptions, withBusiness } from "./internal/formula/notation.ts"
import { Parts } from "./internal/formula/parts.ts"
import { storedAs } from "./internal/formula/stored.ts"

export { DivisionByZero, DomainError, InvalidBinding } from "./internal/evaluate/errors.ts"
export { UnknownFunction, WrongArity } from "./internal/evaluate/errors.ts"
export { InvalidOption, NotExact } from "./internal/exact/errors.ts"
export { LimitExceeded } from "./internal/core/limits.ts"
export type { Value } from "./internal/exact/value.ts"
export { ParseError } from "./internal/parser/error.ts"
export { EmptyList, type FormulaError, MissingField } from "./internal/formula/errors.ts"
export type { EvaluateOptions } from "./internal/formula/evaluate.ts"
export type { Part } from "./internal/formula/explain.ts"
export type { InputOf, VariablesOf } from "./internal/formula/inference.ts"
export type { Completion } from "./internal/formula/language/complete.ts"
export type { Token, TokenKind } from "./internal/formula/language/tokens.ts"

declare const InputType: unique symbol

/** A formula over records of the type `Input`. `String` and `JSON.stringify` give its text. */
export interface Formula<in Input> extends Pipeable {
  /** The text, as it was typed. */
  readonly text: string
  /** An ordinary expression, with a variable for each use of the record. */
  readonly expr: Expr
  /** The table to pass along with `expr`. */
  readonly functions: Table
  /** Only the type checker sees this. */
  readonly [InputType]?: (input: Input) => void
}

/** The record that a formula takes. */
export type Input<F> = F extends Formula<infer A> ? A : never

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

const partsOf = (formula: unknown): Parts => {
  if (formula instanceof Parts) return formula
  if (typeof formula === "string") throw new TypeError(`Expected a Formula, got ${describe(formula)}. Parse it first`)
  if (typeof formula !== "object" || formula === null) throw wrongArgument("a Formula", formula)
  throw new TypeError("Expected a Formula. A copy of one is none: send its text, and read that with its language")
}

/**
 * How a language reads. Unless `implicitProducts` is set, a name beside another is a mistake. The `limits` are changes to
 * `Expr.strictLimits`, and the `functions` get the business pack.
 */
export interface Options extends Omit<ReadingOptions, "names" | "variables"> {}

/** Whether a formula can fail on a valid record. The `point` of a failure has the fields that the formula reads. */
export type Verdict = VerdictOf<FormulaError, Example>

/** The formulas over one type of record, and what an editor needs for them. */
export interface Language<in out A> {
  /** Reads a formula, or gives its first fault. */
  readonly parse: (text: string) => Result.Result<Formula<A>, ParseError>
  /** Like `parse`, but throws the error. */
  readonly parseUnsafe: (text: string) => Formula<A>
  /** From a string to a formula and back. It keeps the text as it was typed. */
  readonly schema: Schema.Codec<Formula<A>, string>
  /** Every fault, in the order of the text. There is none exactly where `parse` succeeds. */
  readonly check: (text: string) => ReadonlyArray<ParseError>
  /** The kinds and spans of any text, for colours. */
  readonly tokens: (text: string) => ReadonlyArray<Token>
  /** What may be typed at an offset, the likeliest first. */
  readonly complete: (text: string, offset: number) => ReadonlyArray<Completion>
  /** Whether a formula can fail on any record that the Schema allows: by a missing field, an empty list or arithmetic. */
  readonly verify: (formula: Formula<A>, options?: LimitOptions) => Verdict
  /** The bounds that the Schema puts on each variable of `formula.expr`, for `Interval`. */
  readonly box: (formula: Formula<A>) => Box
}

/**
 * The language whose names are the fields of a Schema. Numbers, booleans, texts, choices, nested structs, optional fields
 * and lists are offered, and fields of other types are not.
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
 */
export const language = <A extends object>(schema: Schema.Schema<A>, options?: Options): Language<A> => {
  if (!Schema.isSchema(schema)) throw wrongArgument("a Schema", schema)
  const settings = {
    ...options,
    functions: withBusiness(options?.functions),
    limits: withDefaults(strictLimits, options?.limits)
  }
  const fields = fieldsOf(memberOf(schema.ast))
  const vocabulary = new Vocabulary(fields, settings)
  const parse = (text: string): Result.Result<Formula<A>, ParseError> =>
    new Reading(expectString(text, "the text"), vocabulary, settings).formula()
  return {
    parse,
    parseUnsafe: (text) => Result.getOrThrow(parse(text)),
    schema: storedAs({
      name: "Formula",
      stored: Schema.String.annotate({ description: "A formula" }),
      is: (value): value is Formula<A> => isFormula(value),
      read: parse,
      write: ({ text }) => text,
      isSame: (a, b) => a.text === b.text && equals(a.expr, b.expr)
    }),
    check: (text) => new Reading(expectString(text, "the text"), vocabulary, settings).faults(),
    tokens: (text) =>
      tokenize(expectString(text, "the text"), vocabulary).map(({ kind, span, text: part }) => ({
        kind,
        text: part,
        span
      })),
    complete: (text, offset) =>
      complete(text, tokenize(expectString(text, "the text"), vocabulary), offset, vocabulary),
    verify: (formula, more) =>
      verify(partsOf(formula), schema.ast, fields, withDefaults(settings.limits, more?.limits)),
    box: (formula) =>
      Object.fromEntries(
        Array.from(partsOf(formula).inputs, ([name, input]) => {
          const { high, low } = sideOfInput(input, fields)
          return [name, [low, high] as const]
        })
      )
  }
}

/** A question about a formula and a record. */
export interface Query<Out> {
  <A>(self: Formula<A>, input: NoInfer<A>, options?: EvaluateOptions): Out
  <const A>(input: A, options?: EvaluateOptions): (self: Formula<A>) => Out
}

/** A copy of a formula counts as one, so that it is refused and not taken for a record. */
const startsWithFormula = ({ 0: first }: IArguments): boolean =>
  isFormula(first) ||
  typeof first === "string" ||
  (hasProperty(first, "text") && hasProperty(first, "expr") && isLookalike(first.expr))

/** The true value for a record, rounded once, as `Exact.toDecimal` gives it. An error has its `span` in the text. */
export const evaluate: Query<Result.Result<BigDecimal, FormulaError>> = /* @__PURE__ */ dual(
  startsWithFormula,
  (self: unknown, input: unknown, options?: EvaluateOptions) => evaluateParts(partsOf(self), input, options)
)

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
 */
export const explain: Query<ReadonlyArray<Part>> = /* @__PURE__ */ dual(
  startsWithFormula,
  (self: unknown, input: unknown, options?: EvaluateOptions) => explainParts(partsOf(self), input, options)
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
