/** Prints infix text that parses back under the same options. */
import type { Expr } from "../../expr/model.ts"
import { isWord, quote, printName } from "../../core/names.ts"
import { share } from "../../expr/sharing.ts"
import { type InfixDialect, printInfix, printWithLet } from "../../expr/printer.ts"
import { Language } from "../language.ts"
import { Scanner } from "../parsing/scanner.ts"
import type { InfixOptions } from "./lexer.ts"
import { firstLetter, ListedNames } from "./names.ts"

const dialectOf = (language: Language, options: InfixOptions | undefined): InfixDialect => {
  const variable = (name: string): string =>
    options?.names === "letters" && firstLetter(name) !== name && language.variables?.has(name) !== true
      ? quote(name)
      : printName(name)
  // Where names are listed, a `%` may be part of one.
  const hasRemainderSign = options?.percent !== true && options?.names !== "listed"
  return {
    callee: (node) =>
      language.roundTrips(node) ? node.name : `@${node._tag === "Const" ? node.name : variable(node.name)}`,
    operatorOf: (name, count) => (name !== "mod" || hasRemainderSign ? language.operatorOf(name, count) : undefined),
    variable,
    decimalComma: options?.decimalComma === true
  }
}

/** The same number with one more zero. */
const padded = (number: string, mark: string): string =>
  number.replace(/^[^e]*/, (digits) => (digits.includes(mark) ? `${digits}0` : `${digits}${mark}0`))

/**
 * Changes printed text that spells a listed name by accident. If `a + b` is a listed name, the sum gets a second space,
 * and if `2024` is, the number becomes `2024.0`. Each round lengthens the matching text, so the loop terminates.
 */
const avoidListedNames = (names: ListedNames, written: string, decimalComma: boolean): string => {
  for (let text = written; ;) {
    const scanner = new Scanner(text, decimalComma)
    let [result, copied] = ["", 0]
    for (let token = scanner.scan(0); token.kind !== "end of input"; token = scanner.scan(token.end)) {
      const { end, kind, start } = token
      const length = names.bareAt(text, start)?.length ?? 0
      if (start + length > end) result += `${text.slice(copied, end)} `
      else if (start + length < end || kind !== "number") continue
      else result += text.slice(copied, start) + padded(text.slice(start, end), decimalComma ? "," : ".")
      copied = end
    }
    if (copied === 0) return text
    text = result + text.slice(copied)
  }
}

/** Text that reads back as an equal expression under the same options. */
export const printWithOptions = (
  expr: Expr,
  options?: InfixOptions & { readonly let?: boolean | undefined }
): string => {
  const language = new Language(options)
  const dialect = dialectOf(language, options)
  const text = options?.let === true ? printWithLet(share(expr), dialect) : printInfix(expr, dialect, language.limits)
  const unusual = options?.names === "listed" ? [...(language.variables ?? [])].filter((name) => !isWord(name)) : []
  return unusual.length === 0 ? text : avoidListedNames(new ListedNames(unusual), text, dialect.decimalComma)
}
