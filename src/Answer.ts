/**
 * Answers as people write them, and graders for them. An answer is more than a formula: it may be a list of solutions, a point,
 * an interval, an equation, a value with a unit, or a word. Keys and responses are LaTeX, with or without `$` and `\boxed`, or
 * plain text.
 *
 * @module
 */
import { dual } from "effect/Function"
import * as Result from "effect/Result"
import type { EquivalenceOptions } from "./internal/algebra/prove/equivalence.ts"
import type { WrittenForm } from "./internal/algebra/rational/has-form.ts"
import { grade } from "./internal/answer/grade.ts"
import type { Answer, Grade, Layer } from "./internal/answer/model.ts"
import { parse as parseAnswer, type Reading } from "./internal/answer/parse.ts"
import {
  copyOptions,
  expectNames,
  expectOptional,
  expectRecord,
  expectString,
  wrongArgument
} from "./internal/core/arguments.ts"
import { type LimitOptions, strictLimits, withDefaults } from "./internal/core/limits.ts"
import { functionsOf } from "./internal/functions/standard.ts"
import type { FunctionOptions } from "./internal/functions/table.ts"
import type { ParseError } from "./internal/parser/error.ts"

export type {
  Answer,
  Complex,
  Equation,
  Grade,
  List,
  Numeral,
  Quantity,
  Region,
  Tuple,
  Value,
  Word,
  WrongCode
} from "./internal/answer/model.ts"
export { ParseError } from "./internal/parser/error.ts"

/** The options for parsing an answer. The `limits` are changes to `Expr.strictLimits`. */
export interface Options extends FunctionOptions, LimitOptions {
  /** The base of a `\log` without one. The default is `"e"`. */
  readonly logBase?: "e" | 10 | undefined
}

/** How to grade. The options of `Algebra.equivalent` apply to each comparison of two formulas. */
export interface GraderOptions extends Options, EquivalenceOptions {
  /** How far a number may be from the key's, relative to that: 0.01 is one percent. Without it, a number must be exact. */
  readonly tolerance?: number | undefined
  /** The form in which each formula of a response must be written, as for `Algebra.hasForm`. */
  readonly form?: WrittenForm | undefined
}

const readingOf = (options: Options | undefined): Reading => ({
  functions: functionsOf(options),
  limits: withDefaults(strictLimits, copyOptions(options)?.limits),
  logBase: options?.logBase
})

/**
 * Reads an answer. Without a key to settle it, `(2, 4)` is a tuple and `1,000` is one number.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Answer } from "effect-expr"
 *
 * const kindOf = (text: string) => Result.getOrThrow(Answer.parse(text))._tag
 * const kinds = ["\\frac{1-i}{2}", "1 \\pm \\sqrt{19}", "x \\in [-2, 7]", "48^\\circ", "Yes"].map(kindOf)
 * kinds // => ["Complex", "List", "Region", "Quantity", "Word"]
 * ```
 */
export const parse = (text: string, options?: Options): Result.Result<Answer, ParseError> =>
  parseAnswer(expectString(text, "the text"), readingOf(options))

/** A function for each kind of answer. The items of a list or a tuple are replaced by their results. */
export type Cases<A> = { readonly [Tag in Answer["_tag"]]: (answer: Extract<Layer<A>, { readonly _tag: Tag }>) => A }

const foldAnswer = <A>(self: Answer, cases: Cases<A>): A => {
  if (typeof self?._tag !== "string" || typeof expectRecord(cases, "the cases")[self._tag] !== "function")
    throw wrongArgument("an answer, and a case for its kind", self)
  const layer = "items" in self ? { ...self, items: self.items.map((item) => foldAnswer(item, cases)) } : self
  return (cases[self._tag] as (answer: Layer<A>) => A)(layer)
}

/**
 * Reduces an answer to one value, with a case for each kind.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Answer } from "effect-expr"
 *
 * const one = () => 1
 * const total = ({ items }: { readonly items: ReadonlyArray<number> }) => items.reduce((a, b) => a + b, 0)
 * const size = Answer.fold<number>({
 *   List: total, Tuple: total, Value: one, Complex: one, Quantity: one, Region: one, Equation: one, Word: one, Numeral: one
 * })
 * Result.map(Answer.parse("(1, 2), (3, 4)"), size) // => Result.succeed(4)
 * ```
 */
export const fold: {
  <A>(self: Answer, cases: Cases<A>): A
  <A>(cases: Cases<A>): (self: Answer) => A
} = /* @__PURE__ */ dual(2, foldAnswer)

/**
 * A function that grades responses against a key. `Right` is a proof, unless you ask for a `tolerance`. No response makes it
 * throw or hang.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Answer } from "effect-expr"
 *
 * const grade = Result.getOrThrow(Answer.grader("(-\\infty, 0] \\cup (2, 3)"))
 *
 * grade("x <= 0 or 2 < x < 3") // => { _tag: "Right" }
 * grade("(-inf, 0) U (2, 3)") // => { _tag: "Wrong", code: "endpoint", reason: "The endpoint 0 should be included." }
 * ```
 */
export const grader = (
  key: string,
  options?: GraderOptions
): Result.Result<(response: string) => Grade, ParseError> => {
  const { domain, form, integer = [], positive = [], tolerance, upToConstant } = copyOptions(options) ?? {}
  if (tolerance !== undefined && !(Number.isFinite(tolerance) && tolerance >= 0))
    throw wrongArgument("a number from 0 up for tolerance", tolerance)
  expectOptional(form, "form", ["expanded", "factored", "lowestTerms", "singleFraction"])
  const reading = readingOf(options)
  const criteria = {
    ...reading,
    tolerance,
    domain: expectOptional(domain, "domain", ["same"] as const),
    integer: expectNames(integer, "the names in integer"),
    positive: expectNames(positive, "the names in positive"),
    upToConstant: upToConstant === undefined ? undefined : expectString(upToConstant, "upToConstant")
  }
  return Result.map(
    parseAnswer(expectString(key, "the key"), reading),
    (answer) =>
      (response: string): Grade =>
        Result.match(parseAnswer(expectString(response, "the response"), { ...reading, key: answer }), {
          onSuccess: (given) => grade(answer, given, criteria, form),
          onFailure: (error) => ({ _tag: "Unreadable", error })
        })
  )
}
