/** Runs the grammar of LaTeX on a text. */
import type * as Result from "effect/Result"
import type { Expr } from "../../expr/model.ts"
import type { ParseError } from "../../parser/error.ts"
import { parseDirectResult } from "../../parser/run.ts"
import { parserOptionsOf } from "../parsing/rules.ts"
import { diagnoseLatex, latexGrammar } from "./grammar.ts"
import { LatexContext, type LatexOptions } from "./lexer.ts"

/** The expression that a text in LaTeX is. */
export const parseLatex = (text: string, options?: LatexOptions): Result.Result<Expr, ParseError> =>
  parseDirectResult(
    latexGrammar(options?.implicitProducts),
    text,
    parserOptionsOf(new LatexContext(text, options), diagnoseLatex)
  )
