/**
 * Formulas as people type and paste them.
 *
 * Reading is operator-precedence parsing, by the shunting-yard algorithm, over tokens that the lexer has classified by
 * their neighbours. What `print` writes reads back as an equal expression under the same options, in every release.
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

/** How to read infix text. */
export interface Options extends InfixOptions {}

/**
 * Reads a formula. A long parse can be interrupted.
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
 * Reads a formula, outside of an Effect.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Infix } from "effect-expr"
 *
 * Result.map(Infix.parseResult("2πr² − sin 2x"), String) // => Result.succeed("2 * pi * r ^ 2 - sin(2 * x)")
 * Result.mapError(Infix.parseResult("sqr(x)"), (error) => error.suggestion) // => Result.fail("Did you mean sqrt?")
 * ```
 */
export const parseResult = (text: string, options?: Options): Result.Result<Expr, ParseError> =>
  parseInfix(text, options)

/** Like `parseResult`, but throws the error. */
export const parseUnsafe = (text: string, options?: Options): Expr => Result.getOrThrow(parseResult(text, options))

/**
 * Where the subexpression at a path stands in a text, without the brackets around it; for a name that `let` defines,
 * that is the definition. None if the text does not parse or the path leads nowhere. Pass the options of the parse.
 *
 * @example
 * ```ts
 * import { Option } from "effect"
 * import { Infix } from "effect-expr"
 *
 * Infix.locate("1 + (8 / 0)", [1]) // => Option.some({ start: 5, end: 10 })
 * ```
 */
export const locate = (text: string, path: Path, options?: Options): Option.Option<Span> =>
  Option.fromUndefinedOr(locatorOf(text, options)(path))

/**
 * How to write infix text. So that it reads back, a call that `functions` does not have is marked, as in `@f(x)`, and
 * so is a constant that `variables` hides, as in `@e`. Pass the options that the text will be read with.
 */
export interface PrintOptions extends Options {
  /** Write each common subexpression once, in a `let`. */
  readonly let?: boolean | undefined
}

/**
 * Writes a formula that reads back as an equal expression, with the fewest brackets. It turns to `let` by itself when
 * the tree would be too large to write out.
 *
 * @example
 * ```ts
 * import { Infix } from "effect-expr"
 *
 * const expr = Infix.parseUnsafe("(x+y)/((x+y)-z)")
 * Infix.print(expr) // => "(x + y) / (x + y - z)"
 * Infix.print(expr, { let: true }) // => "let t1 = x + y; t1 / (t1 - z)"
 * ```
 */
export const print: {
  (self: Expr, options?: PrintOptions): string
  (options?: PrintOptions): (self: Expr) => string
  (self: Expr): string
} = /* @__PURE__ */ dual(startsWithExpr, (self: Expr, options?: PrintOptions) => {
  expectOptional(options?.names, "names", ["words", "letters", "listed"])
  return printWithOptions(self, options)
})
