/**
 * The numeric formulas of Excel and its kin. They are read into the standard functions, so every other module applies.
 * Where spreadsheets differ, the meaning is Excel's; what has no meaning in numbers is an error that names it.
 *
 * @module
 */
import * as Effect from "effect/Effect"
import { dual } from "effect/Function"
import * as Option from "effect/Option"
import * as Result from "effect/Result"
import { copyOptions, expectString } from "./internal/core/arguments.ts"
import type { Expr, Path } from "./internal/expr/model.ts"
import { startsWithExpr } from "./internal/expr/node.ts"
import type { ParseError, Span } from "./Parser.ts"
import { parseDirect } from "./internal/parser/run.ts"
import type { PrintUnsafe } from "./internal/notation/printer.ts"
import { spreadsheetGrammar } from "./internal/notation/spreadsheet/grammar.ts"
import {
  type PrintError,
  printSpreadsheet,
  type SpreadsheetPrintOptions
} from "./internal/notation/spreadsheet/print.ts"
import { locatorOf, parseSpreadsheet, parserOptionsOf } from "./internal/notation/spreadsheet/parse.ts"
import { SpreadsheetContext, type SpreadsheetOptions } from "./internal/notation/spreadsheet/context.ts"

export { LimitExceeded } from "./internal/core/limits.ts"
export { ParseError } from "./internal/parser/error.ts"
export { InvalidName, UnsupportedFunction } from "./internal/notation/unwritable.ts"
export type { PrintError } from "./internal/notation/spreadsheet/print.ts"

/** How to read a formula. The ranges of one formula stand for at most `limits.terms` cells in all. */
export interface Options extends SpreadsheetOptions {}

/** How to write a formula. It has at most `limits.length` characters. */
export interface PrintOptions extends SpreadsheetPrintOptions {}

/**
 * Reads a formula, with or without its `=`. A long parse can be interrupted.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { Spreadsheet } from "effect-expr"
 *
 * String(Effect.runSync(Spreadsheet.parse("=SUM(A1:A2)"))) // => "A1 + A2"
 * ```
 */
export const parse = (text: string, options?: Options): Effect.Effect<Expr, ParseError> => {
  expectString(text, "the text")
  options = copyOptions(options)
  return Effect.suspend(() => {
    const context = new SpreadsheetContext(text, options)
    return parseDirect(spreadsheetGrammar(context.separator), text, parserOptionsOf(context))
  })
}

/**
 * Reads a formula, outside of an Effect.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Spreadsheet } from "effect-expr"
 *
 * Result.map(Spreadsheet.parseResult("=SUM($a$1:A3)*5%"), String) // => Result.succeed("(A1 + A2 + A3) * (5 / 100)")
 * Result.mapError(Spreadsheet.parseResult("=SUM(A:A)"), (error) => error.description) // => Result.fail("Whole columns and rows are not supported")
 * ```
 */
export const parseResult = (text: string, options?: Options): Result.Result<Expr, ParseError> =>
  parseSpreadsheet(text, new SpreadsheetContext(expectString(text, "the text"), options))

/**
 * Like `parseResult`, but throws the error.
 *
 * @example
 * ```ts
 * import { Spreadsheet } from "effect-expr"
 *
 * String(Spreadsheet.parseUnsafe("=SUM(A1:A2)")) // => "A1 + A2"
 * ```
 */
export const parseUnsafe = (text: string, options?: Options): Expr => Result.getOrThrow(parseResult(text, options))

/**
 * Where the subexpression at a path stands in a text: for a cell of a range, that is the range, and for a part of a
 * function's meaning, the call. None if the text does not parse or the path leads nowhere. Pass the options of the parse.
 *
 * @example
 * ```ts
 * import { Option } from "effect"
 * import { Spreadsheet } from "effect-expr"
 *
 * Spreadsheet.locate("=1+(A1/0)", [1]) // => Option.some({ start: 4, end: 8 })
 * ```
 */
export const locate = (text: string, path: Path, options?: Options): Option.Option<Span> =>
  Option.fromUndefinedOr(locatorOf(expectString(text, "the text"), options)(path))

/**
 * Writes a formula with the same value, and an error where the expression has none. Each variable must be a cell in
 * capitals or a valid defined name. A function of your own is written as its body.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Infix, Spreadsheet } from "effect-expr"
 *
 * Spreadsheet.print(Infix.parseUnsafe("-A1^2 + ln(rate)")) // => Result.succeed("=-(A1^2)+LN(rate)")
 * Result.mapError(Spreadsheet.print(Infix.parseUnsafe("`net price`")), (error) => error._tag) // => Result.fail("InvalidName")
 * ```
 */
export const print: {
  (self: Expr, options?: PrintOptions): Result.Result<string, PrintError>
  (options?: PrintOptions): (self: Expr) => Result.Result<string, PrintError>
  (self: Expr): Result.Result<string, PrintError>
} = /* @__PURE__ */ dual(startsWithExpr, printSpreadsheet)

/**
 * Like `print`, but throws the error.
 *
 * @example
 * ```ts
 * import { Infix, Spreadsheet } from "effect-expr"
 *
 * Spreadsheet.printUnsafe(Infix.parseUnsafe("sqrt(A1)")) // => "=SQRT(A1)"
 * ```
 */
export const printUnsafe: PrintUnsafe<PrintOptions> = /* @__PURE__ */ dual(
  startsWithExpr,
  (self: Expr, options?: PrintOptions): string => Result.getOrThrow(printSpreadsheet(self, options))
)
