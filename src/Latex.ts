/**
 * LaTeX, as textbooks have it. Letters are single variables, so `xy` is a product.
 *
 * Reading is operator-precedence parsing, with recursive descent for the arguments of commands. What `print` writes
 * reads back with the same value, though not always as the same tree.
 *
 * @module
 */
import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import { copyOptions, expectString } from "./internal/core/arguments.ts"
import type { LimitOptions } from "./internal/core/limits.ts"
import type { Expr } from "./internal/expr/model.ts"
import { functionsOf } from "./internal/functions/standard.ts"
import type { FunctionOptions } from "./internal/functions/table.ts"
import type { ParseError } from "./Parser.ts"
import { parseDirect } from "./internal/parser/run.ts"
import { type Print, printer, type PrintUnsafe, unsafe } from "./internal/notation/printer.ts"
import { parserOptionsOf } from "./internal/notation/parsing/rules.ts"
import { typeset } from "./internal/notation/typeset/typeset.ts"
import { diagnoseLatex, latexGrammar } from "./internal/notation/latex/grammar.ts"
import { type LatexOptions, LatexContext } from "./internal/notation/latex/lexer.ts"
import { parseLatex } from "./internal/notation/latex/parse.ts"
import { latex } from "./internal/notation/latex/markup.ts"

export { LimitExceeded } from "./internal/core/limits.ts"
export { ParseError } from "./internal/parser/error.ts"

/** How to read LaTeX. */
export interface Options extends LatexOptions {}

/** How to write LaTeX. */
export interface PrintOptions extends FunctionOptions, LimitOptions {
  /** Write `\sin\left(x\right)`, never `\sin x`, for readers that take `\sin x \cdot y` for the sine of a product. */
  readonly bracketArguments?: boolean | undefined
}

/**
 * Reads a formula. A long parse can be interrupted.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { Latex } from "effect-expr"
 *
 * String(Effect.runSync(Latex.parse("\\frac{x}{2}"))) // => "x / 2"
 * ```
 */
export const parse = (text: string, options?: Options): Effect.Effect<Expr, ParseError> => {
  expectString(text, "the text")
  options = copyOptions(options)
  return Effect.suspend(() =>
    parseDirect(
      latexGrammar(options?.implicitProducts),
      text,
      parserOptionsOf(new LatexContext(text, options), diagnoseLatex)
    )
  )
}

/**
 * Reads a formula, outside of an Effect.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Latex } from "effect-expr"
 *
 * Result.map(Latex.parseResult("\\frac12 mv^2"), String) // => Result.succeed("1 / 2 * m * v ^ 2")
 * ```
 */
export const parseResult = (text: string, options?: Options): Result.Result<Expr, ParseError> =>
  parseLatex(expectString(text, "the text"), options)

/**
 * Like `parseResult`, but throws the error.
 *
 * @example
 * ```ts
 * import { Latex } from "effect-expr"
 *
 * String(Latex.parseUnsafe("\\frac{x}{2}")) // => "x / 2"
 * ```
 */
export const parseUnsafe = (text: string, options?: Options): Expr => Result.getOrThrow(parseResult(text, options))

/**
 * Writes LaTeX for math mode, without delimiters. It reads back with the same value, and a name stays text.
 * A function with a `latex` field is written as that says.
 *
 * @example
 * ```ts
 * import { Infix, Latex } from "effect-expr"
 *
 * Latex.printUnsafe(Infix.parseUnsafe("sin(theta)^2 / 2")) // => "\\frac{\\sin^{2} \\theta}{2}"
 * ```
 */
export const print: Print<PrintOptions> = /* @__PURE__ */ printer((expr, options) =>
  typeset(expr, latex, functionsOf(options), options?.bracketArguments === true)
)

/** Like `print`, but throws the error. */
export const printUnsafe: PrintUnsafe<PrintOptions> = /* @__PURE__ */ unsafe(print)
