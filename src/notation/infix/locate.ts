import * as Result from "effect/Result"
import type { Expr } from "../../expr/model.ts"
import { childrenOf } from "../../expr/traversal.ts"
import type { Span } from "../../parser/Parser.ts"
import { parseDirectResult } from "../../parser/run.ts"
import { type Locator, setUp } from "../reading/reading.ts"
import { diagnoseInfix } from "./doubts.ts"
import { infixGrammar } from "./grammar.ts"
import { type InfixOptions, InfixReading } from "./lexer.ts"

/** Reads a text once, to find the places of any number of its subexpressions. */
export const locatorOf = (text: string, options: InfixOptions | undefined): Locator => {
  const reading = new InfixReading(text, options)
  const spans = (reading.spans = new Map<Expr, Span>())
  const root = Result.getOrUndefined(parseDirectResult(infixGrammar(options), text, setUp(reading, diagnoseInfix)))
  return (path) => {
    let node = root
    let span = node && spans.get(node)
    for (const index of path) {
      node = node && childrenOf(node)[index]
      // A node that the text only implies, such as a link of `a < b < c`, has the span of the one above it.
      span = node && (spans.get(node) ?? span)
    }
    return span
  }
}
