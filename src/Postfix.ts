/**
 * Reverse Polish notation, with each operator after its operands: `1 2 + x *`.
 *
 * Negation is `neg`, and a function of varying arity carries its count, as in `a b c max:3`.
 *
 * @module
 */
import type * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Result from "effect/Result"
import { expectString } from "./internal/core/arguments.ts"
import type { Expr } from "./internal/expr/model.ts"
import { isExpr } from "./internal/expr/node.ts"
import { join } from "./internal/expr/precedence.ts"
import { reduce } from "./internal/expr/traversal.ts"
import type { ParseError } from "./Parser.ts"
import { parseDirect, parseDirectResult } from "./internal/parser/run.ts"
import type { ParseOptions } from "./internal/notation/language.ts"
import { type Print, printer, type PrintUnsafe, unsafe } from "./internal/notation/printer.ts"
import * as polish from "./internal/notation/polish/polish.ts"

export { LimitExceeded } from "./internal/core/limits.ts"
export { ParseError } from "./internal/parser/error.ts"

/** The options for parsing postfix text. */
export interface Options extends ParseOptions {}

/** How to write postfix text. */
export interface PrintOptions extends polish.PolishPrintOptions {}

const grammar = polish.allItems<Array<polish.Finished>>(
  () => [],
  (stack, word, place) => {
    if (stack.length < word.arity) return Exit.fail(polish.missingOperand(place, word, stack.length))
    const operands = stack.splice(stack.length - word.arity)
    const expr = polish.complete(
      place,
      word,
      operands.map((operand) => operand.expr)
    )
    if (!isExpr(expr)) return Exit.fail(expr)
    stack.push({ expr, start: (operands[0] ?? word).start, end: word.end })
    return polish.taken
  },
  polish.only
)

/**
 * Parses postfix text as an Effect. A long parse can be interrupted.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { Postfix } from "effect-expr"
 *
 * String(Effect.runSync(Postfix.parse("2 x * 1 +"))) // => "2 * x + 1"
 * ```
 */
export const parse = (text: string, options?: Options): Effect.Effect<Expr, ParseError> =>
  parseDirect(grammar, expectString(text, "the text"), polish.parserOptionsOf(options))

/**
 * Parses postfix text, and returns the expression or a `ParseError`.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Postfix } from "effect-expr"
 *
 * Result.map(Postfix.parseResult("2 x * 1 +"), String) // => Result.succeed("2 * x + 1")
 * ```
 *
 * @remarks
 * Without a count, `min`, `max` and `hypot` take two operands, and `log` and `round` take one. A variable that has the
 * name of a function needs backticks.
 */
export const parseResult = (text: string, options?: Options): Result.Result<Expr, ParseError> =>
  parseDirectResult(grammar, expectString(text, "the text"), polish.parserOptionsOf(options))

/**
 * Like `parseResult`, but throws the error.
 *
 * @example
 * ```ts
 * import { Postfix } from "effect-expr"
 *
 * String(Postfix.parseUnsafe("2 x * 1 +")) // => "2 * x + 1"
 * ```
 */
export const parseUnsafe = (text: string, options?: Options): Expr => Result.getOrThrow(parseResult(text, options))

/**
 * Writes postfix text that reads back as an equal expression.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Infix, Postfix } from "effect-expr"
 *
 * Postfix.print(Infix.parseUnsafe("2 * x + 1")) // => Result.succeed("2 x * 1 +")
 * ```
 */
export const print: Print<PrintOptions> = /* @__PURE__ */ printer((expr, options) => {
  const wordFor = polish.wordPrinter(options)
  return reduce<string>(expr, (node, operands) => join([...operands, wordFor(node)], " "))
})

/**
 * Like `print`, but throws the error.
 *
 * @example
 * ```ts
 * import { Infix, Postfix } from "effect-expr"
 *
 * Postfix.printUnsafe(Infix.parseUnsafe("2 * x + 1")) // => "2 x * 1 +"
 * ```
 */
export const printUnsafe: PrintUnsafe<PrintOptions> = /* @__PURE__ */ unsafe(print)
