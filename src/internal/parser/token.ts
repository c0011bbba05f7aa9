/** Tokens, and a longest-match lexer built from symbols and patterns. */
import { expectNames, expectRecord } from "../core/arguments.ts"
import { type Problem, quoted } from "./error.ts"
import type { Span } from "./excerpt.ts"

/** The smallest unit of text that a grammar sees. */
export interface Token extends Span {
  /** What grammars choose by: a symbol such as `+`, or a class such as `number`. */
  readonly kind: string
  /** The content of the token, which the lexer may have normalized. */
  readonly text: string
  /** Why the text here is not a valid token. No parser accepts an invalid token, so this problem becomes the error. */
  readonly problem: Problem | undefined
}

/** Starts on a text. Each call of the result gives the next token, and at last one of the kind `end of input`. */
export type Lexer = (source: string) => () => Token

/** A token that a lexer may still reclassify. */
export type MutableToken = { -readonly [Key in keyof Token]: Token[Key] }

/** Makes a token. All tokens have the same fields, which keeps property access fast. */
export const makeToken = (kind: string, text: string, start: number, end: number, problem?: Problem): MutableToken => ({
  kind,
  text,
  start,
  end,
  problem
})

/** A token for a span of text that is not valid. */
export const invalidToken = (start: number, end: number, problem: Problem): MutableToken =>
  makeToken("invalid token", "", start, end, problem)

/** The invalid token for a character that the language does not use. */
export const strayCharacter = (source: string, start: number, suggestion?: string): MutableToken => {
  const character = String.fromCodePoint(source.codePointAt(start) ?? 0)
  const description = `Unexpected character ${quoted(character)}`
  return invalidToken(start, start + character.length, {
    reason: { _tag: "UnexpectedCharacter" },
    description,
    suggestion
  })
}

/** The tokens of a language. */
export interface Vocabulary {
  /** Symbols and keywords. Each is its own kind. */
  readonly symbols?: ReadonlyArray<string> | undefined
  /** A pattern for each further kind. It is matched at the current offset, so it needs no `^`. */
  readonly patterns?: Readonly<Record<string, RegExp>> | undefined
  /** What may stand between tokens. The default is white space. */
  readonly skip?: RegExp | undefined
}

const sticky = ({ flags, source }: RegExp): RegExp =>
  new RegExp(source.replace(/^\^/, ""), `${flags.replace(/[gy]/g, "")}y`)

const endOfMatch = (pattern: RegExp, source: string, start: number): number => {
  pattern.lastIndex = start
  return pattern.test(source) ? pattern.lastIndex : start
}

/** A lexer that takes the longest match. On a tie a symbol wins, and then the earlier pattern. */
export const lexer = ({ patterns = {}, skip = /\s*/, symbols = [] }: Vocabulary): Lexer => {
  const literals = expectNames(symbols, "the symbols")
  const blank = sticky(skip)
  const classes = Object.entries(expectRecord(patterns, "patterns")).map(
    ([kind, pattern]) => [kind, sticky(pattern)] as const
  )
  return (source) => {
    let offset = 0
    return () => {
      let start = offset
      for (let next = endOfMatch(blank, source, start); next > start; next = endOfMatch(blank, source, start))
        start = next
      if (start >= source.length) return makeToken("end of input", "", source.length, source.length)
      let [kind, end] = ["", start]
      for (const symbol of literals) {
        if (start + symbol.length > end && source.startsWith(symbol, start))
          [kind, end] = [symbol, start + symbol.length]
      }
      for (const [name, pattern] of classes) {
        const reach = endOfMatch(pattern, source, start)
        if (reach > end) [kind, end] = [name, reach]
      }
      const token = end > start ? makeToken(kind, source.slice(start, end), start, end) : strayCharacter(source, start)
      offset = token.end
      return token
    }
  }
}
