/**
 * Parses and prints the numeric formulas of Excel and similar programs. A parsed formula uses only the standard
 * functions, so every other module applies to it. Where spreadsheets differ, the meaning is Excel's.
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

/** The options for parsing. The ranges of one formula may cover at most `limits.terms` cells in all. */
export interface Options extends SpreadsheetOptions {}

/** How to write a formula. It has at most `limits.length` characters. */
export interface PrintOptions extends SpreadsheetPrintOptions {}

/**
 * Parses a formula as an Effect. A long parse can be interrupted. The syntax is that of `parseResult`.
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
 * Parses a formula, with or without its `=`, and returns the expression or a `ParseError`.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Spreadsheet } from "effect-expr"
 *
 * Result.map(Spreadsheet.parseResult("=SUM($a$1:A3)*5%"), String) // => Result.succeed("(A1 + A2 + A3) * (5 / 100)")
 * Result.mapError(Spreadsheet.parseResult("=SUM(A:A)"), (error) => error.description) // => Result.fail("Whole columns and rows are not supported")
 * ```
 *
 * @remarks
 * The prefix `_xlfn.` is ignored. An unsupported function has the reason `UnknownFunction`, and most other unsupported
 * constructs have `UnsupportedCommand`.
 *
 * | function | edge cases |
 * | --- | --- |
 * | `COUNT` | It counts the arguments and cells that are not blank and do not fail. A function of your own named `count` hides it. |
 * | `SUMPRODUCT` | Its ranges must have one shape, and may be computed, as in `SUMPRODUCT((A1:A9>1)*ABS(B1:B9))`. Operators and functions of single values apply to each cell, and a single row or column is repeated to fit. `IF`, `IFS`, `CHOOSE` and `IFERROR` take no range there, because spreadsheets differ on that. |
 * | `IF` `IFS` `CHOOSE` | `IF` without a third argument gives `FALSE`. The others have no value when nothing is chosen. |
 * | `IFERROR` `ISERROR` | They do not catch an overflow, nor the failure of a function of yours that has no `domain` and no `body`. If `functions` has the business pack, they stay calls of `iferror`. |
 * | `AND` `OR` | They fail if any argument does, unlike `and` and `or`. |
 * | `TRUNC` and the `ROUND` family | A fractional number of places is truncated. |
 * | `CEILING` `FLOOR` | `CEILING(-2.5,2)` is -2. `CEILING(2.5,-2)` and `FLOOR(2.5,0)` have no value. |
 * | `FACT` `LOG` | `FACT(3.9)` is 6. The default base of `LOG` is 10. |
 * | `ATAN2` `ACOT` | `ATAN2` takes x first, and has no value at the origin. `ACOT` runs from 0 to π. |
 * | `PMT` `PV` `FV` | `PMT` has no value at a rate of -1 or less. At a rate of 0, the first two derivatives by the rate are right, and higher ones have no value. |
 *
 * - **Truth values.** `1<A1<3`, `(A1>0)=1` and `IF(A1,5)>3` are ambiguous. `A1>0=TRUE` is accepted, and so is
 *   `A1=TRUE`, which assumes that the cell holds a truth value.
 * - **Blank cells.** If all their cells are blank, `SUM`, `SUMSQ`, `PRODUCT`, `MIN`, `MAX`, `COUNT` and `NPV` are 0.
 *   The other functions over ranges have no value.
 * - **Empty arguments** are 0 in `IF`, `IFERROR`, `CHOOSE`, `SUM`, `TRUNC`, the `ROUND` family, `PMT`, `PV` and `FV`.
 *   Elsewhere they are an error.
 * - **Powers.** `A1^B1` is the plain power, which suits algebra and printing. It is 1 where both cells are 0, although
 *   Excel shows an error. That error is kept for a written `0^0`, and inside `IFERROR` and `ISERROR`.
 * - **Fifteen digits.** `ROUNDUP`, `ROUNDDOWN`, `TRUNC` with places, `MROUND`, and the `CEILING` and `FLOOR` families
 *   treat a quotient as an integer if it is one to 15 significant digits. So `FLOOR(0.3,0.1)` is 0.3 in doubles too.
 *   Nothing else is rounded to 15 digits, so in doubles `0.1+0.2=0.3` is false.
 * - **Limits.** Computed ranges count toward `limits.terms` too. With `IFERROR` or `COUNT`, each node costs 25 units of
 *   `limits.work`. A function that the table omits is refused.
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
 * Finds the span of a text in which the subexpression at a path is written. Pass the same options as for parsing.
 *
 * @example
 * ```ts
 * import { Option } from "effect"
 * import { Spreadsheet } from "effect-expr"
 *
 * Spreadsheet.locate("=1+(A1/0)", [1]) // => Option.some({ start: 4, end: 8 })
 * ```
 *
 * @remarks
 * For a cell of a range, the span is that of the range. For a part of a function's meaning, it is that of the call. The
 * result is `Option.none()` if the text does not parse, or if there is no such path.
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
 *
 * @remarks
 * | error | cause |
 * | --- | --- |
 * | `InvalidName` | A variable is neither a cell in capitals nor a valid defined name, such as `net price`, `x1`, `TRUE`, `R1C1`, `r` or `c`. Or two variables differ only in letter case. |
 * | `UnsupportedFunction` | A function is unknown, or has no body. |
 * | `LimitExceeded` | The text is longer than `limits.length`, or has more than `limits.nodes` nodes. A shared subexpression is written at each of its places. |
 *
 * Excel's limit of 64 levels of calls is not checked. An intermediate value that overflows is an error in a
 * spreadsheet, even where `Evaluate` recovers from it.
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
