/** Errors and notes as the command prints them: in its own words, and harmless to a terminal. */
import { ParseError } from "../internal/parser/error.ts"
import type { Failure } from "./failure.ts"

/** What would command a terminal or reorder a line, apart from the line feed. */
const UNPRINTABLE = /(?!\n)[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu

/** Text with JSON's escapes for what is not safe to print. On JSON text, it keeps the meaning. */
export const escapeControls = (text: string): string =>
  text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`)

/** What the library's messages name, and the flag for each. */
const FLAGS_FOR_MESSAGES: ReadonlyArray<readonly [string | RegExp, string]> = [
  [/([Tt]he) option limits\.(\w+)/, "$1 flag --limit $2=N"],
  ["the option implicitProducts", "the flag --implicit-products"],
  ["the option positive", "the flag --positive"],
  ["The option point", "The point"],
  ["the option variables", "the flag --variables"]
]

/** A message of the library's, with flags in the place of its options. */
export const withFlags = (message: string): string =>
  FLAGS_FOR_MESSAGES.reduce((text, [option, flag]) => text.replace(option, flag), message)

/** What a reader's hints name, and the flag for each. */
const FLAGS_FOR_HINTS = [
  ["the option percent", "the flag --percent"],
  ["the option decimalComma", "the flag --decimal-comma"],
  ['the option names: "listed"', "the flag --listed"],
  ["Latex.parse", "--from latex"],
  ["Spreadsheet.parse", "--from spreadsheet"],
  ["The pack Functions.business", "The flag --with business"],
  ["The pack Functions.special", "The flag --with special"]
]

/** An error whose hint, the last line of its message, names flags. */
export const withFlagsInHint = (error: Failure): Failure => {
  if (!(error instanceof ParseError) || error.suggestion === undefined) return error
  const start = error.message.lastIndexOf("\n")
  const hint = FLAGS_FOR_HINTS.reduce((text, [option, flag]) => text.replace(option, flag), error.message.slice(start))
  return Object.assign(error, { message: error.message.slice(0, start) + hint })
}

/** The fields of an error that a program can act on. */
const FIELDS = [
  "_tag",
  "message",
  "reason",
  "span",
  "line",
  "column",
  "expected",
  "suggestion",
  "path",
  "limit",
  "at",
  "rules"
]

/** An error for a program. */
export const errorAsJson = (error: Failure): string =>
  JSON.stringify({
    error: Object.fromEntries(FIELDS.map((field): [string, unknown] => [field, Reflect.get(error, field)]))
  })

/** An error for a person. */
export const errorAsText = ({ _tag, message }: Failure): string =>
  `error: ${withFlags(message)}${_tag === "UsageError" ? "\nSee effect-expr --help." : ""}`
