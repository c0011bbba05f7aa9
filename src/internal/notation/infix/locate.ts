/** Where the subexpressions of infix text stand. */
import * as Result from "effect/Result"
import type { Expr } from "../../expr/model.ts"
import type { Span } from "../../parser/index.ts"
import { parseDirectResult } from "../../parser/run.ts"
import { type Locator, setUp, spanAlong } from "../reading/reading.ts"
import { diagnoseInfix } from "./doubts.ts"
import { infixGrammar } from "./grammar.ts"
import { type InfixOptions, InfixReading } from "./lexer.ts"

/** Reads a text once, to find the places of any number of its subexpressions. */
export const locatorOf = (text: string, options: InfixOptions | undefined): Locator => {
  // A shared node would have the place of just one of its copies.
  const reading = new InfixReading(text, { ...options, share: false })
  const spans = new Map<Expr, Span>()
  reading.spans = spans
  const root = Result.getOrUndefined(
    parseDirectResult(infixGrammar(reading.options), text, setUp(reading, diagnoseInfix))
  )
  return (path) => root && spanAlong(spans, root, path)
}
