/**
 * Cuts any text into lexemes, however unfinished it is. Names and quoted texts are recognised here, since they depend on
 * the language. Numbers and operators come from the scanner of the notation.
 */
import { WORD } from "../../core/names.ts"
import { matchAt, Scanner } from "../../notation/parsing/scanner.ts"
import { Scanner as SpreadsheetScanner } from "../../notation/spreadsheet/scanner.ts"
import type { Span, Token as ScannedToken } from "../../parser/index.ts"
import { makeToken } from "../../parser/token.ts"
import type { Field } from "../schema/fields.ts"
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
  readonly field?: Field | undefined
  /** The characters of a text, if it is closed; or the name in an unknown token. */
  readonly content?: string | undefined
  /** For a number, an operator or a bracket, the token of the notation's scanner. */
  readonly scanned?: ScannedToken | undefined
}

const SPACE = /[\s\u200b\u2060\ufeff]*/y
const NAME = new RegExp(`${WORD}(?:\\.(?:${WORD}|(?![\\d.])))*`, "uy")
const NAME_GOES_ON = /\.?[\p{L}\p{Mn}\p{Mc}_]|\p{Nd}/uy
const ENDS_IN_WORD = /[\p{L}\p{Mn}\p{Mc}\p{Nd}_]$/u
const TEXT = /"([^"]*(?:""[^"]*)*)(")?|'([^']*(?:''[^']*)*)(')?|[“„]([^“”]*)([“”])?/y
const ENCLOSED_NAME = /`([^`]*(?:``[^`]*)*)`|\[([^[\]]*)\]|\{([^{}]*)\}/y
const COMMENT = /#.*/y
const CALL = /\s*[(（]/y

/** The symbols that the scanner of spreadsheets lacks, with their kinds. That of infix lacks only the first. */
const OWN_SYMBOLS = [
  ["??", "??"],
  ["[", "["],
  ["]", "]"],
  ["&", "&"],
  ["==", "eq"],
  ["!=", "ne"]
] as const

/** Whether a lexeme is a keyword. */
export const isKeyword = (lexeme: Lexeme | undefined, word: string): boolean =>
  lexeme?.kind === "keyword" && lexeme.text.toLowerCase() === word

/** Whether a lexeme is a closing bracket. */
export const isCloser = (lexeme: Lexeme | undefined): boolean =>
  lexeme?.kind === "bracket" && ")]）".includes(lexeme.text)

/** Whether an operand is complete after a lexeme. */
export const endsOperand = (lexeme: Lexeme | undefined): boolean =>
  lexeme !== undefined &&
  (["number", "text", "field", "constant", "local", "unknown"].includes(lexeme.kind) || isCloser(lexeme))

/** Whether a lexeme is a literal text, or a field that holds one. */
export const isText = (lexeme: Lexeme | undefined): boolean =>
  lexeme?.kind === "text" || lexeme?.field?.shape._tag === "Text"

/** Whether a `[` right after a lexeme looks up a key. */
export const isTable = (lexeme: Lexeme | undefined): boolean => lexeme?.field?.shape._tag === "Struct"

class Lexer {
  readonly lexemes: Array<Lexeme> = []
  readonly #text: string
  readonly #vocabulary: Vocabulary
  readonly #scanner: { scan(offset: number): ScannedToken }
  readonly #locals = new Set<string>()
  /** The last lexeme that is no comment. */
  #last: Lexeme | undefined

  constructor(text: string, vocabulary: Vocabulary) {
    const { isInfix, settings } = vocabulary
    this.#text = text
    this.#vocabulary = vocabulary
    this.#scanner = isInfix ? new Scanner(text, settings.decimalComma) : new SpreadsheetScanner(text, settings)
    const skip = (offset: number): number => {
      SPACE.lastIndex = offset
      SPACE.test(text)
      return SPACE.lastIndex
    }
    for (let offset = skip(0); offset < text.length;) {
      const lexeme =
        this.#enclosedName(offset) ?? this.#name(offset) ?? this.#quotedText(offset) ?? this.#symbol(offset)
      this.lexemes.push(lexeme)
      if (lexeme.kind !== "comment") this.#last = lexeme
      offset = skip(lexeme.span.end)
    }
  }

  #make(kind: TokenKind, start: number, length: number, more?: Partial<Lexeme>): Lexeme {
    const end = start + length
    // With every key in every lexeme, engines read them faster.
    const text = this.#text.slice(start, end)
    return { kind, text, span: { start, end }, field: more?.field, content: more?.content, scanned: more?.scanned }
  }

  /** A name in backticks, `[ ]` or `{ }`. */
  #enclosedName(start: number): Lexeme | undefined {
    const first = this.#text[start]
    if (first === "[" && (isTable(this.#last) || isKeyword(this.#last, "in"))) return undefined
    const enclosed = "`[{".includes(first) ? matchAt(ENCLOSED_NAME, this.#text, start) : null
    if (enclosed === null) return undefined
    const content = enclosed[1]?.replaceAll("``", "`") ?? (enclosed[2] ?? enclosed[3]).trim()
    const field = this.#vocabulary.spellings.get(content)
    const isArithmetic =
      first === "[" && (field === undefined || (this.#vocabulary.givesWay(field) && this.#hasOtherMeaning(content)))
    if (isArithmetic) return undefined
    return this.#make(field ? "field" : "unknown", start, enclosed[0].length, field ? { field } : { content })
  }

  #hasOtherMeaning(word: string): boolean {
    return this.#locals.has(word) || this.#vocabulary.isConstant(word)
  }

  /** The longest name of a field that stands at an offset. */
  #spellingAt(start: number): { readonly text: string; readonly field: Field } | undefined {
    if (/[\d]|\.\d/.test(this.#text.slice(start, start + (this.#text[start] === "." ? 2 : 1)))) return undefined
    return this.#vocabulary
      .spellingsAt(this.#text, start)
      .find(({ text }) => matchAt(NAME_GOES_ON, this.#text, start + text.length) === null || !ENDS_IN_WORD.test(text))
  }

  /** Whether `in` or `where` is the operator. A name of the user's goes first wherever it could be a factor. */
  #isOperatorWord(word: string, isTaken: boolean): boolean {
    if (!/^(?:in|where)$/i.test(word)) return false
    if (!isTaken) return true
    const last = this.#last
    return (
      !this.#vocabulary.allowsProducts &&
      last !== undefined &&
      (["field", "local", "text"].includes(last.kind) || isCloser(last))
    )
  }

  #name(start: number): Lexeme | undefined {
    const vocabulary = this.#vocabulary
    const [word, spelling] = [matchAt(NAME, this.#text, start)?.[0], this.#spellingAt(start)]
    if (word === undefined || (spelling !== undefined && spelling.text.length > word.length)) {
      return spelling && this.#make("field", start, spelling.text.length, { field: spelling.field })
    }
    const make = (kind: TokenKind, more?: Partial<Lexeme>): Lexeme => this.#make(kind, start, word.length, more)
    const isNegatedIn =
      !vocabulary.isInfix && word.toLowerCase() === "not" && /^\s+in\b/i.test(this.#text.slice(start + 3, start + 43))
    if (vocabulary.isKeyword(word) || (isNegatedIn && endsOperand(this.#last))) return make("keyword")
    const field = spelling?.text === word ? spelling.field : undefined
    if (isKeyword(this.#last, "let") && (spelling === undefined || vocabulary.givesWay(spelling.field)))
      this.#locals.add(word)
    const isArithmetic = vocabulary.isArithmeticFunction(word)
    if (this.#isOperatorWord(word, field !== undefined || this.#locals.has(word) || isArithmetic))
      return make("keyword")
    if (this.#locals.has(word)) return make("local")
    const isFunction = isArithmetic || vocabulary.formulaFunction(word) !== undefined
    const isCalled = matchAt(CALL, this.#text, start + word.length) !== null
    // Before a bracket, a field of a newer function's name was always a factor, where products are allowed.
    const isFactor =
      field !== undefined &&
      !isArithmetic &&
      word.toLowerCase() !== "count" &&
      vocabulary.isInfix &&
      vocabulary.allowsProducts
    if (isFunction && isCalled && !isFactor) return make("function")
    if (field !== undefined && !(vocabulary.givesWay(field) && vocabulary.isConstant(word)))
      return make("field", { field })
    if (vocabulary.isConstant(word) || word.toLowerCase() === "null") return make("constant")
    return isArithmetic ? make("function") : make("unknown", { content: word })
  }

  #quotedText(start: number): Lexeme | undefined {
    const quote = this.#text[start]
    const match = `"'“„`.includes(quote) ? matchAt(TEXT, this.#text, start) : null
    if (match === null) return undefined
    const isClosed = (match[2] ?? match[4] ?? match[6]) !== undefined
    const content = (match[1] ?? match[3] ?? match[5]).replaceAll(quote + quote, quote)
    return this.#make("text", start, match[0].length, isClosed ? { content } : {})
  }

  #symbol(start: number): Lexeme {
    const text = this.#text
    const { isInfix } = this.#vocabulary
    const comment = isInfix && text[start] === "#" ? matchAt(COMMENT, text, start) : null
    if (comment !== null) return this.#make("comment", start, comment[0].length)
    const own = (isInfix ? OWN_SYMBOLS.slice(0, 1) : OWN_SYMBOLS).find(([symbol]) => text.startsWith(symbol, start))
    const scanned = own ? makeToken(own[1], own[0], start, start + own[0].length) : this.#scanner.scan(start)
    const kind =
      /^\.?\d/.test(text.slice(start, start + 2)) || scanned.kind === "number"
        ? "number"
        : "()[]（）".includes(text[start])
          ? "bracket"
          : "operator"
    return this.#make(kind, start, Math.max(1, scanned.end - start), { scanned })
  }
}

/** A text that is too long to be a formula still gets its colours, up to this length. */
const LONGEST_COLOURED = 20_000

/** The lexemes of a text. Far past the limit on length, all the rest is one that is unknown. */
export const tokenize = (text: string, vocabulary: Vocabulary): Array<Lexeme> => {
  const cut = Math.max(vocabulary.settings.limits.length, LONGEST_COLOURED)
  if (text.length <= cut) return new Lexer(text, vocabulary).lexemes
  const rest: Lexeme = { kind: "unknown", text: text.slice(cut), span: { start: cut, end: text.length } }
  return [...new Lexer(text.slice(0, cut), vocabulary).lexemes, rest]
}
