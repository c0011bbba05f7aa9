/** Hints for text that infix does not accept. Each names the option or the module that does. */
import { clip, quote } from "../../core/names.ts"
import { ambiguous, type Problem } from "../../parser/error.ts"
import type { MutableToken } from "../../parser/token.ts"
import { matchAt } from "../parsing/scanner.ts"

/** The name of a spreadsheet's cell. */
export const CELL: RegExp = /^[A-Z]{1,3}\d+$/

/** The hint for a spreadsheet's syntax. */
export const FOR_SPREADSHEET = "Spreadsheet.parse reads a formula as a spreadsheet does."

/** The hint for a name that is more than a word. */
export const FOR_LISTED = 'To read such a name, list it in the option variables and set the option names: "listed".'

/** Like `FOR_LISTED`, for a known name. */
export const forListed = (name: string): string =>
  `For the variable ${clip(name)}, write ${clip(quote(name))}, or list it and set the option names: "listed".`

/** The problem of a name that can also be read as several tokens. */
export const nameOrProduct = (name: string): Problem =>
  ambiguous(
    clip(name),
    [clip(quote(name)), `(${clip(name.replace(/(?<=[\p{L}\d])\s+(?=[\p{L}\d])/gu, " * "))})`],
    forListed(name)
  )

/** Patterns to try at an unexpected character, each with its hint. The first match wins. */
const HINTS: ReadonlyArray<readonly [RegExp, string]> = [
  [/\$[A-Z]{1,3}\$?\d|(?<=\b[A-Z]{1,3})\$\d|'[^']{1,40}'!|#[A-Z]/y, FOR_SPREADSHEET],
  [/(?<=[\^_])\{|^\$(?=.*\$$)/y, "This looks like LaTeX, which Latex.parse reads."],
  [/[$€£¥] ?\d|[€£¥]|(?<=\d ?)\$/y, "Leave the currency sign out."],
  [/(?<=\b(?:[Mm]ath|np|numpy))\./y, "Write the name without what stands before the point."],
  [/[$#]|\{+\s*[\p{L}_$]|(?<=[\p{L}\d_\]])\.[\p{L}_]/uy, FOR_LISTED],
  [
    /["“„]|['‘]\p{L}/uy,
    "Infix has no texts: Formula.language compares a field with one. A name is quoted in backticks."
  ]
]

/** Adds a hint to the token of an unexpected character. */
export const withHint = (token: MutableToken, text: string): MutableToken => {
  const { problem, start } = token
  if (problem?.reason._tag !== "UnexpectedCharacter") return token
  const suggestion = HINTS.find(([pattern]) => matchAt(pattern, text, start) !== null)?.[1] ?? problem.suggestion
  return Object.assign(token, { problem: { ...problem, suggestion } })
}
