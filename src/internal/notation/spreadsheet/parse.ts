/** Runs the spreadsheet grammar on a text. */
import * as Result from "effect/Result"
import type { Expr } from "../../expr/model.ts"
import type { Options as ParserOptions, ParseError } from "../../parser/index.ts"
import { parseDirectResult } from "../../parser/run.ts"
import type { Locator } from "../parsing/context.ts"
import { diagnose, spreadsheetGrammar } from "./grammar.ts"
import { SpreadsheetContext, type SpreadsheetOptions } from "./context.ts"

/** The options that run the grammar over the tokens of a context. */
export const parserOptionsOf = (context: SpreadsheetContext): ParserOptions => ({
  lexer: () => () => context.next(),
  limits: context.language.limits,
  context: context,
  diagnose
})

/** Parses a text, outside of an Effect. */
export const parseSpreadsheet = (text: string, context: SpreadsheetContext): Result.Result<Expr, ParseError> =>
  parseDirectResult(spreadsheetGrammar(context.separator), text, parserOptionsOf(context))

/** Parses a text once, and returns a function that finds the span of any subexpression. */
export const locatorOf = (text: string, options: SpreadsheetOptions | undefined): Locator => {
  const context = new SpreadsheetContext(text, options, true)
  const root = Result.getOrUndefined(parseSpreadsheet(text, context))
  return (path) => root && context.spanAt(root, path)
}
