/** Runs the grammar on a text. */
import * as Result from "effect/Result"
import type { Expr } from "../../expr/model.ts"
import type { Options as ParserOptions, ParseError } from "../../parser/index.ts"
import { parseDirectResult } from "../../parser/run.ts"
import type { Locator } from "../reading/reading.ts"
import { diagnose, formula } from "./grammar.ts"
import { SheetReading, type SpreadsheetOptions } from "./reading.ts"

/** How the parser runs for one reading. */
export const setUp = (reading: SheetReading): ParserOptions => ({
  lexer: () => () => reading.next(),
  limits: reading.language.limits,
  context: reading,
  diagnose
})

/** Reads a text, outside of an Effect. */
export const read = (text: string, reading: SheetReading): Result.Result<Expr, ParseError> =>
  parseDirectResult(formula(reading.separator), text, setUp(reading))

/** Reads a text once, to find the places of any number of its subexpressions. */
export const locatorOf = (text: string, options: SpreadsheetOptions | undefined): Locator => {
  const reading = new SheetReading(text, options, true)
  const root = Result.getOrUndefined(read(text, reading))
  return (path) => root && reading.spanAt(root, path)
}
