/**
 * Cuts any text into tokens, however unfinished. It knows the names of a language, and leaves what operators and numbers
 * mean to the notation's reader.
 */
import { WORD } from "../../core/names.ts"
import { matchAt } from "../../notation/parsing/scanner.ts"
import type { Span } from "../../parser/index.ts"
import { type Aggregate, AGGREGATES } from "./aggregate.ts"
import type { Field } from "./field.ts"
import type { Vocabulary } from "./vocabulary.ts"

/** What a token is, for an editor's colours. A `local` is a name from `let`. */
export type TokenKind =
  | "number"
  | "text"
  | "field"
  | "function"
  | "constant"
  | "keyword"
  | "local"
  | "operator"
  | "bracket"
  | "comment"
  | "unknown"

/** A piece of a formula. All but white space is in one. */
export interface Token {
  readonly kind: TokenKind
  readonly text: string
  readonly span: Span
}

/** A token, with what it stands for. */
export interface Lexeme extends Token {
  readonly field?: Field
  /** The characters of a text, if it is closed; or the name in an unknown token. */
  readonly content?: string
}

const SPACE = /[\s\u200b\ufeff]*/y
const NAME = new RegExp(`${WORD}(?:\\.(?:${WORD}|(?![\\d.])))*`, "uy")
const NAME_GOES_ON = /\.?[\p{L}\p{Mn}\p{Mc}_]|\p{Nd}/uy
const NUMBER = /(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?/y
const NUMBER_WITH_COMMA = /\d+(?:,\d+)?(?:[eE][+-]?\d+)?/y
const ENDS_IN_WORD = /[\p{L}\p{Mn}\p{Mc}\p{Nd}_]$/u
const TEXT = /"([^"]*(?:""[^"]*)*)(")?|'([^']*(?:''[^']*)*)(')?|[“„]([^“”]*)([“”])?/y
const ENCLOSED_NAME = /`([^`]*(?:``[^`]*)*)`|\[([^[\]]*)\]|\{([^{}]*)\}/y
const OPERATOR = /\?\?|[=!<>]=|<>|&&|\|\||\*\*|[^]/uy
const COMMENT = /#.*/y
const CALL = /\s*[(（]/y

/** The function of a list that a word names, if any. */
export const aggregateOf = (word: string): Aggregate | undefined =>
  AGGREGATES.find((name) => name === word.toLowerCase())

const tokensOf = (text: string, vocabulary: Vocabulary): Array<Lexeme> => {
  const tokens: Array<Lexeme> = []
  const locals = new Set<string>()

  const word = (
    start: number,
    make: (kind: TokenKind, length: number, more?: Partial<Lexeme>) => Lexeme
  ): Lexeme | undefined => {
    const name = matchAt(NAME, text, start)?.[0]
    const spelling = vocabulary
      .spellingsAt(text, start)
      .find((each) => matchAt(NAME_GOES_ON, text, start + each.text.length) === null || !ENDS_IN_WORD.test(each.text))
    const field = spelling?.field
    if (name === undefined || (spelling !== undefined && spelling.text.length > name.length)) {
      return spelling && make("field", spelling.text.length, { field: spelling.field })
    }
    if (vocabulary.isKeyword(name)) return make("keyword", name.length)
    if (tokens.at(-1)?.kind === "keyword" && tokens.at(-1)?.text.toLowerCase() === "let" && field === undefined)
      locals.add(name)
    if (locals.has(name)) return make("local", name.length)
    const isFunction = aggregateOf(name) !== undefined || vocabulary.isFunction(name)
    const isCalled = matchAt(CALL, text, start + name.length) !== null
    if (isFunction && isCalled) return make("function", name.length)
    if (field !== undefined && spelling?.text === name) return make("field", name.length, { field })
    if (vocabulary.isConstant(name)) return make("constant", name.length)
    return vocabulary.isFunction(name) ? make("function", name.length) : make("unknown", name.length, { content: name })
  }

  const next = (start: number): Lexeme => {
    const make = (kind: TokenKind, length: number, more?: Partial<Lexeme>): Lexeme => {
      const end = start + length
      return { kind, text: text.slice(start, end), span: { start, end }, ...more }
    }
    const first = text[start]
    const number = matchAt(vocabulary.decimalComma ? NUMBER_WITH_COMMA : NUMBER, text, start)
    if (number !== null) return make("number", number[0].length)
    const enclosed = "`[{".includes(first) ? matchAt(ENCLOSED_NAME, text, start) : null
    if (enclosed !== null) {
      const content = enclosed[1]?.replaceAll("``", "`") ?? (enclosed[2] ?? enclosed[3]).trim()
      const field = vocabulary.spellings.get(content)
      if (field !== undefined) return make("field", enclosed[0].length, { field })
      if (first !== "[") return make("unknown", enclosed[0].length, { content })
    }
    const name = word(start, make)
    if (name !== undefined) return name
    const quoted = matchAt(TEXT, text, start)
    if (quoted !== null) {
      const isClosed = (quoted[2] ?? quoted[4] ?? quoted[6]) !== undefined
      const content = (quoted[1] ?? quoted[3] ?? quoted[5]).replaceAll(first + first, first)
      return make("text", quoted[0].length, isClosed ? { content } : {})
    }
    const comment = vocabulary.hasComments ? matchAt(COMMENT, text, start) : null
    if (comment !== null) return make("comment", comment[0].length)
    return make("()[]（）".includes(first) ? "bracket" : "operator", matchAt(OPERATOR, text, start)?.[0].length ?? 1)
  }

  const skip = (offset: number): number => offset + (matchAt(SPACE, text, offset)?.[0].length ?? 0)
  for (let offset = skip(0); offset < text.length; offset = skip(tokens[tokens.length - 1].span.end))
    tokens.push(next(offset))
  return tokens
}

/** A text that is too long to be a formula still gets its colours, up to this length. */
const LONGEST_COLOURED = 20_000

/** The tokens of a text. Far past the limit on length, all the rest is one that is unknown. */
export const tokenize = (text: string, vocabulary: Vocabulary): Array<Lexeme> => {
  const cut = Math.max(vocabulary.limits.length, LONGEST_COLOURED)
  if (text.length <= cut) return tokensOf(text, vocabulary)
  const rest: Lexeme = { kind: "unknown", text: text.slice(cut), span: { start: cut, end: text.length } }
  return [...tokensOf(text.slice(0, cut), vocabulary), rest]
}
