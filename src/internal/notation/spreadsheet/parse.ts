/** Runs the grammar on a text. */
import * as Result from "effect/Result"
import type { Expr } from "../../expr/model.ts"
import type { Options as ParserOptions, ParseError } from "../../parser/index.ts"
import { parseDirectResult } from "../../parser/run.ts"
import type { Locator } from "../parsing/context.ts"
import { diagnose, spreadsheetGrammar } from "./grammar.ts"
import { SpreadsheetContext, type SpreadsheetOptions } from "./context.ts"

/** How the parser runs for one reading. */
export const parserOptionsOf = (context: SpreadsheetContext): ParserOptions => ({
  lexer: () => () => context.next(),
  limits: context.language.limits,
  context: context,
  diagnose
})

/** Reads a text, outside of an Effect. */
export const parseSpreadsheet = (text: string, context: SpreadsheetContext): Result.Result<Expr, ParseError> =>
  parseDirectResult(spreadsheetGrammar(context.separator), text, parserOptionsOf(context))

/** Reads a text once, to find the places of any number of its subexpressions. */
export const locatorOf = (text: string, options: SpreadsheetOptions | undefined): Locator => {
  const context = new SpreadsheetContext(text, options, true)
  const root = Result.getOrUndefined(parseSpreadsheet(text, context))
  return (path) => root && context.spanAt(root, path)
}
