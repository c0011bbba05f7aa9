/** Runs the infix grammar on a text. */
import type { Effect } from "effect/Effect"
import * as Result from "effect/Result"
import type { Expr } from "../../expr/model.ts"
import type { ParseError, Span } from "../../parser/index.ts"
import { parseDirect, parseDirectResult } from "../../parser/run.ts"
import { parserOptionsOf } from "../parsing/rules.ts"
import { type Locator, spanAlong } from "../parsing/context.ts"
import { diagnoseInfix } from "./ambiguities.ts"
import { infixGrammar } from "./grammar.ts"
import { type InfixOptions, InfixContext } from "./lexer.ts"

/** Parses a text, as an Effect that is run once. */
export const parseInfixEffect = (text: string, options: InfixOptions | undefined): Effect<Expr, ParseError> => {
  const context = new InfixContext(text, options)
  return parseDirect(infixGrammar(context), text, parserOptionsOf(context, diagnoseInfix))
}

/** Parses a text, outside of an Effect. */
export const parseInfix = (text: string, options?: InfixOptions): Result.Result<Expr, ParseError> => {
  const context = new InfixContext(text, options)
  return parseDirectResult(infixGrammar(context), text, parserOptionsOf(context, diagnoseInfix))
}

/** Parses a text once, and returns a function that finds the span of any subexpression. */
export const locatorOf = (text: string, options: InfixOptions | undefined): Locator => {
  // A shared node would have the span of only one of its occurrences.
  const context = new InfixContext(text, { ...options, share: false })
  const spans = new Map<Expr, Span>()
  context.spans = spans
  const root = Result.getOrUndefined(
    parseDirectResult(infixGrammar(context), text, parserOptionsOf(context, diagnoseInfix))
  )
  return (path) => root && spanAlong(spans, root, path)
}
