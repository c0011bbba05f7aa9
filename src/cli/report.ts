/** Formats errors and notes for the terminal: library options are renamed to flags, and control codes are escaped. */
import { ParseError } from "../internal/parser/error.ts"
import type { Failure } from "./failure.ts"

/** Control characters and direction overrides, except the line feed. */
const UNPRINTABLE = /(?!\n)[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu

/** Replaces unprintable characters by JSON escapes. JSON text keeps its meaning. */
export const escapeControls = (text: string): string =>
  text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`)

/** The options that the library's messages mention, and the flag for each. */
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

/** The options and functions that a parser's hints mention, and the flag for each. */
const FLAGS_FOR_HINTS = [
  ["the option percent", "the flag --percent"],
  ["the option decimalComma", "the flag --decimal-comma"],
  ['the option names: "listed"', "the flag --listed"],
  ["Latex.parse", "--from latex"],
  ["Spreadsheet.parse", "--from spreadsheet"],
  ["The pack Functions.business", "The flag --with business"],
  ["The pack Functions.special", "The flag --with special"]
]

/** Puts flags in the place of options in the hint of a parse error, which is the last line of its message. */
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
