import * as Data from "effect/Data"

/** The command line is wrong: exit status 2. */
export class UsageError extends Data.TaggedError("UsageError")<{ readonly message: string }> {}

/** The input cannot be read at all. */
export class InputError extends Data.TaggedError("InputError")<{ readonly message: string }> {}

/** Any error that the user sees. */
export interface Failure {
  readonly _tag: string
  readonly message: string
}

/** What would command a terminal or reorder a line, apart from the line feed. */
const UNPRINTABLE = /(?!\n)[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu

/** Text with JSON's escapes for what is not safe to print. On JSON text, it keeps the meaning. */
export const harmless = (text: string): string =>
  text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`)
