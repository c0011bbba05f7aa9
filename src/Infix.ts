/**
 * Parses and prints formulas as people type and paste them, such as `2x + 1`.
 *
 * The text that `print` writes parses back to an equal expression under the same options, in every release.
 *
 * @module
 */
import * as Effect from "effect/Effect"
import { dual } from "effect/Function"
import * as Option from "effect/Option"
import * as Result from "effect/Result"
import { copyOptions, expectOptional, expectString } from "./internal/core/arguments.ts"
import type { Expr, Path } from "./internal/expr/model.ts"
import { startsWithExpr } from "./internal/expr/node.ts"
import type { ParseError, Span } from "./Parser.ts"
import { parseInfix, parseInfixEffect } from "./internal/notation/infix/parse.ts"
import type { InfixOptions } from "./internal/notation/infix/lexer.ts"
import { locatorOf } from "./internal/notation/infix/parse.ts"
import { printWithOptions } from "./internal/notation/infix/printer.ts"

export { ParseError } from "./internal/parser/error.ts"

/** The options for parsing infix text. */
export interface Options extends InfixOptions {}

/**
 * Parses a formula as an Effect. A long parse can be interrupted. The syntax is that of `parseResult`.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { Infix } from "effect-expr"
 *
 * String(Effect.runSync(Infix.parse("2x + 1"))) // => "2 * x + 1"
 * ```
 */
export const parse = (text: string, options?: Options): Effect.Effect<Expr, ParseError> => {
  expectString(text, "the text")
  options = copyOptions(options)
  return Effect.suspend(() => parseInfixEffect(text, options))
}

/**
 * Parses a formula, and returns the expression or a `ParseError`. A text with two likely meanings is an error.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Infix } from "effect-expr"
 *
 * Result.map(Infix.parseResult("2πr² − sin 2x"), String) // => Result.succeed("2 * pi * r ^ 2 - sin(2 * x)")
 * Result.mapError(Infix.parseResult("sqr(x)"), (error) => error.suggestion) // => Result.fail("Did you mean sqrt?")
 * ```
 *
 * @remarks
 * `x(x+1)` is a product if `x` is listed in `variables`, or is used as a variable elsewhere in the text. Otherwise `x`
 * is an unknown function. A backtick inside a quoted name is written twice. A name such as `__proto__` is an ordinary
 * variable.
 *
 * These texts are refused too: `x 2`, `1_000`, `0x10`, `5!!`, `sin -x`, `sin x (1 + y)`, and the following.
 *
 * | text | it might mean | write |
 * | --- | --- | --- |
 * | `!a * b`, `!a == b`, `not (a) * b` | the negation of `a` alone | `(!a) * b`, or `not a * b` to negate all of it |
 * | `min(x, 2,500)`, `min(x, 2,5)` | one number | `2500`, or a space after the comma |
 * | `a > 1 \| b > 2 \| c`, `a xor b` | logical operators | `or`, `!=` |
 * | `qty x price` | a multiplication sign | `*` |
 * | `15%(200)`, `15%x` | a percentage | `15 % x`, or set `percent` |
 * | `item#2`, `a[1]` | one name | backticks, or set `names: "listed"` |
 * | `=-2^2`, `=2^3^2`, `=a<b<c`, `=LOG(x)`, `=ATAN2(a,b)`, `=ACOT(x)` | what it means in a spreadsheet | no `=`, or use `Spreadsheet` |
 *
 * `not (a + b) * 5` and `not (a < b) * 5` negate the whole product, because `print` writes that negation in this way.
 * Without the space, `not(a < b) * 5` is a call times 5.
 *
 * With `names: "listed"`, the longest listed name that ends at a word boundary is taken. So if `a-b` is listed, the
 * difference must be written `a - b`. Letter case and spaces matter. A name needs `[ ]` or `{ }` if it is a keyword,
 * consists only of operators, or starts or ends with a space.
 */
export const parseResult = (text: string, options?: Options): Result.Result<Expr, ParseError> =>
  parseInfix(text, options)

/** Like `parseResult`, but throws the error. */
export const parseUnsafe = (text: string, options?: Options): Expr => Result.getOrThrow(parseResult(text, options))

/**
 * Finds the span of a text in which the subexpression at a path is written. Use it to underline the cause of an error.
 * Pass the same options as for parsing.
 *
 * @example
 * ```ts
 * import { Option } from "effect"
 * import { Infix } from "effect-expr"
 *
 * Infix.locate("1 + (8 / 0)", [1]) // => Option.some({ start: 5, end: 10 })
 * ```
 *
 * @remarks
 * The span leaves out the brackets around the subexpression. For a name that `let` defines, it is that of the
 * definition. The result is `Option.none()` if the text does not parse, or if there is no such path.
 */
export const locate = (text: string, path: Path, options?: Options): Option.Option<Span> =>
  Option.fromUndefinedOr(locatorOf(text, options)(path))

/** The options of `print`. Pass the options with which the text will be parsed. */
export interface PrintOptions extends Options {
  /** Write each common subexpression once, in a `let`. */
  readonly let?: boolean | undefined
}

/**
 * Prints an expression with the fewest brackets. The text parses back to an equal expression.
 *
 * @example
 * ```ts
 * import { Infix } from "effect-expr"
 *
 * const expr = Infix.parseUnsafe("(x+y)/((x+y)-z)")
 * Infix.print(expr) // => "(x + y) / (x + y - z)"
 * Infix.print(expr, { let: true }) // => "let t1 = x + y; t1 / (t1 - z)"
 * ```
 *
 * @remarks
 * It never fails. If the tree is too large to write out, it uses `let` for the repeated parts. So that every text
 * parses back, it also does the following:
 *
 * - A call of a function that the table lacks is marked, as in `@f(x)`. So is a constant that `variables` hides, as in
 *   `@e`.
 * - A control character in a name is written as an escape between two quoted parts, as in `` `a`\u{1b}`b` ``.
 * - If the text would spell a listed name by chance, it gets an extra space or zero. With `2024` listed, the number is
 *   printed as `2024.0`.
 */
export const print: {
  (self: Expr, options?: PrintOptions): string
  (options?: PrintOptions): (self: Expr) => string
  (self: Expr): string
} = /* @__PURE__ */ dual(startsWithExpr, (self: Expr, options?: PrintOptions) => {
  expectOptional(options?.names, "names", ["words", "letters", "listed"])
  return printWithOptions(self, options)
})
