/** Parses the arguments that name a variable. */
import * as Result from "effect/Result"
import { reserves } from "../internal/evaluate/constants.ts"
import * as Expr from "../Expr.ts"
import * as Tree from "../Tree.ts"
import * as Infix from "../Infix.ts"
import { valueOfWord } from "../internal/notation/language.ts"
import { usage, type UsageError } from "./failure.ts"

/** The name that a word gives, without its backticks if it has any. */
export const nameIn = (word: string): string => {
  const read = Result.getOrUndefined(Infix.parseResult(word))
  return Expr.isVar(read) ? read.name : word
}

/** Whether a word, such as `e` or `PI`, names a constant in a formula and none of its variables. */
export const namesConstantIn = (expr: Expr.Expr, word: string): boolean => {
  const meant = valueOfWord(word)
  return meant?._tag === "Const" && reserves(expr, meant.name) && !Tree.variables(expr).includes(word)
}

/** Fails because such a word was used as a variable. */
export const constantUsedAsVariable = (word: string): Result.Result<never, UsageError> =>
  usage(`${word} is read as a constant, unless --variables lists it`)

/** The variable that a word names. It fails if the word is not a name, or is a constant in one of the formulas. */
export const variableIn = (word: string, exprs: ReadonlyArray<Expr.Expr>): Result.Result<string, UsageError> => {
  if (exprs.some((expr) => namesConstantIn(expr, word))) return constantUsedAsVariable(word)
  const name = nameIn(word)
  return Expr.isVar(Result.getOrUndefined(Infix.parseResult(word, { variables: [name] })))
    ? Result.succeed(name)
    : usage(
        `"${word}" is not the name of a variable. Write it as in infix: theta, x_1, or an unusual name in backticks`
      )
}
