/** Runs the infix grammar on a text. */
import type * as Result from "effect/Result"
import type { Expr } from "../../expr/model.ts"
import type { Options, ParseError } from "../../parser/index.ts"
import { parseDirectResult } from "../../parser/run.ts"
import { setUp } from "../reading/reading.ts"
import { diagnoseInfix } from "./doubts.ts"
import { infixGrammar } from "./grammar.ts"
import { type InfixOptions, InfixReading } from "./lexer.ts"

/** The lexer, the limits and the state for one parse of a text. */
export const parserOptionsFor = (text: string, options: InfixOptions | undefined): Options =>
  setUp(new InfixReading(text, options), diagnoseInfix)

/** Parses a text, outside of an Effect. */
export const parseInfix = (text: string, options?: InfixOptions): Result.Result<Expr, ParseError> => {
  const parserOptions = parserOptionsFor(text, options)
  return parseDirectResult(infixGrammar(options), text, parserOptions)
}
