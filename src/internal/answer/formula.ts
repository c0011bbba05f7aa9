/** Reads one formula of an answer, in LaTeX or in plain text. */
import * as Result from "effect/Result"
import type { Limits } from "../core/limits.ts"
import type { Expr } from "../expr/model.ts"
import { variable } from "../expr/node.ts"
import { substitute } from "../expr/substitute.ts"
import { schedule, variablesOf } from "../expr/traversal.ts"
import type { Table } from "../functions/table.ts"
import { parseInfix } from "../notation/infix/parse.ts"
import { parseLatex } from "../notation/latex/parse.ts"
import type { ParseError } from "../parser/index.ts"
import { spelledOut } from "./names.ts"

export interface FormulaOptions {
  readonly functions: Table
  readonly limits: Limits
  readonly logBase: "e" | 10 | undefined
}

/** Plain text is tried as infix first, in which `2^10` and `e^(2x)` mean what they seem to. */
const inEitherNotation = (text: string, options: FormulaOptions): Result.Result<Expr, ParseError> => {
  const infix = /[\\{}]/.test(text) ? undefined : parseInfix(text, { ...options, names: "letters" })
  const latex = infix?._tag === "Success" ? infix : parseLatex(text, options)
  if (latex._tag === "Success") return latex
  // In an answer, a letter before a bracket is a factor, unless it is one of those that name functions.
  const letters = text.replace(/\\[a-zA-Z]+/g, " ").match(/[a-df-zA-Z]/g) ?? []
  const asProduct =
    /[a-zA-Z]\s*\(/.test(text) && !/[fgh]\s*\(/.test(text)
      ? parseLatex(text, { ...options, variables: letters })
      : latex
  return asProduct._tag === "Success" ? asProduct : (infix ?? latex)
}

/** A formula in which `θ` and `\theta` are the same variable. */
export const parseFormula = (text: string, options: FormulaOptions): Result.Result<Expr, ParseError> =>
  Result.map(inEitherNotation(text, options), (expr) =>
    substitute(
      expr,
      new Map(
        variablesOf(schedule(expr))
          .filter((name) => spelledOut(name) !== name)
          .map((name) => [name, variable(spelledOut(name))])
      )
    )
  )
