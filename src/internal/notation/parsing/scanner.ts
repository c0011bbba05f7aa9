/** Splits typed or pasted text into numbers, words and symbols, regardless of context. */
import { clip, WORD } from "../../core/names.ts"
import { ambiguous, type Problem } from "../../parser/error.ts"
import type { Span } from "../../parser/excerpt.ts"
import { type MutableToken, invalidToken, makeToken, strayCharacter } from "../../parser/token.ts"

const LOOKALIKES = /[\uff01-\uff3f\uff41-\uff5e×·⋅∙∗✕÷∕⁄−–—‐‑‒\u200b\u2060]/g

const toAscii = (character: string): string => {
  if (character >= "\uff01") return String.fromCharCode(character.charCodeAt(0) - 0xfee0)
  if ("×·⋅∙∗✕".includes(character)) return "*"
  return "÷∕⁄".includes(character) ? "/" : "−–—‐‑‒".includes(character) ? "-" : " "
}

/** Replaces each Unicode look-alike with the ASCII character that it stands for. Offsets stay the same. */
export const normalize = (source: string): string =>
  /[^ -~]/.test(source) ? source.replace(LOOKALIKES, toAscii) : source

/** The kind of each symbol. A comparison has its function's name. */
const SYMBOLS: ReadonlyMap<string, string> = new Map([
  ...Array.from("+-*/^%()[],;?:!|@√∛", (symbol) => [symbol, symbol] as const),
  ...Object.entries({ "<": "lt", "<=": "le", "≤": "le", "⩽": "le", ">": "gt", ">=": "ge", "≥": "ge", "⩾": "ge" }),
  ...Object.entries({ "=": "eq", "==": "eq", "!=": "ne", "<>": "ne", "≠": "ne", "**": "^" }),
  ...Object.entries({ "&&": "and", "∧": "and", "∨": "or", "¬": "not" }),
  ...Array.from("°º˚", (symbol) => [symbol, "degree"] as const)
])

/** The kinds of the symbols that are one ASCII character, by its code. */
const ASCII_SYMBOLS = Array.from({ length: 128 }, (_, code) => SYMBOLS.get(String.fromCharCode(code)))

const ADVICE: Readonly<Record<string, string>> = {
  "{": "Use ( ) for brackets.",
  "}": "Use ( ) for brackets.",
  "&": 'For logic, write "and" or "&&".',
  "\\": "This looks like LaTeX, which Latex.parse reads.",
  "∞": "Every value is finite.",
  "\u001b": "The text holds a terminal's colour codes. Remove them.",
  "\ufffd": "The text was decoded with the wrong encoding."
}

/** An exponent in superscript characters. */
export const SUPERSCRIPT: RegExp = /[⁺⁻]?(?:[⁰¹²³⁴-⁹]+|ⁿ)/y
const ANY_WORD = new RegExp(WORD, "uy")
const REST_OF_LINE = /[^\n\r\u2028\u2029]*/y
/** A `#` that starts no comment: one in a name, as in `item#2` and `order# * 2`, or in a spreadsheet's error value. */
const NO_COMMENT = /(?<=\p{L})#(?:\d| ?[-+*/^)<>=])|#(?:REF!|DIV\/0!|VALUE!|NUM!|NULL!|NAME\?|N\/A)/uy
const ESCAPE = /\\u\{([\da-f]{1,4})\}`/iy

/** What a sticky pattern matches at an offset. */
export const matchAt = (pattern: RegExp, text: string, start: number): RegExpExecArray | null => {
  pattern.lastIndex = start
  return pattern.exec(text)
}

/** The problem of `1,5` and `1,000`. */
export const COMMA_IN_NUMBER: Problem = {
  reason: { _tag: "MisplacedComma" },
  description: "A number cannot hold a comma",
  suggestion: "Use a decimal point (1.5), and no separator for thousands (1500). For 1,5, set the option decimalComma."
}

/** Where the comma is the decimal mark, a point may separate thousands. `comma` is how the notation writes that mark. */
export const pointInNumber = (text: string, comma = ","): Problem | undefined => {
  if (!/^[1-9]\d{0,2}\.\d{3}$/.test(text)) return undefined
  return ambiguous(text, [text.replace(".", ""), text.replace(".", comma)])
}

/** Whether a number looks like the `000` of `max(x, 1,000)`, which is unlikely to be a separate argument. */
export const isThousands = (text: string, start: number, end: number): boolean =>
  text[start] === "0" && /^\d,0\d/.test(text.slice(start - 2, end))

/** The codes of characters. */
const HASH = 35
const AMPERSAND = 38
const STAR = 42
const PLUS = 43
const COMMA = 44
const MINUS = 45
const POINT = 46
const ZERO = 48
const EQUALS = 61
const GREATER = 62
const CAPITAL_E = 69
const UNDERSCORE = 95
const BACKTICK = 96
const SMALL_E = 101

const isDigit = (code: number): boolean => code >= 48 && code <= 57
const isLetter = (code: number): boolean =>
  (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === UNDERSCORE
const isBlank = (code: number): boolean =>
  code === 32 || (code >= 9 && code <= 13) || (code > 127 && /\s/.test(String.fromCharCode(code)))

/**
 * Scans one text, skipping white space and `#` comments. The token kinds are `number`, `word`, `quoted`, `superscript`,
 * `end of input` and those in `SYMBOLS`. It never fails: bad text becomes an `invalid token`, and scanning continues.
 */
export class Scanner {
  readonly source: string
  readonly text: string
  readonly decimalComma: boolean
  /**
   * The last word that is being split at each π. Matching the rest of it again after each π would take quadratic time.
   */
  #wordWithPi: Span = { start: 0, end: 0 }

  constructor(source: string, decimalComma = false) {
    this.decimalComma = decimalComma
    this.source = source
    this.text = normalize(source)
  }

  /** The code at an offset; 0 past the end. */
  code(offset: number): number {
    return offset < this.text.length ? this.text.charCodeAt(offset) : 0
  }

  /** The first token from an offset on. */
  scan(start: number): MutableToken {
    for (;;) {
      const code = this.code(start)
      if (isBlank(code)) start++
      else if (code === HASH && this.startsComment(start))
        start += matchAt(REST_OF_LINE, this.text, start)?.[0].length ?? 1
      else return this.tokenAt(start, code)
    }
  }

  /** Whether the `#` at an offset starts a comment. */
  protected startsComment(offset: number): boolean {
    return matchAt(NO_COMMENT, this.text, offset) === null
  }

  /** The token that starts exactly at `start`. `code` is the character code there. */
  protected tokenAt(start: number, code: number): MutableToken {
    const { text } = this
    if (start >= text.length) return makeToken("end of input", "", text.length, text.length)
    if (isLetter(code)) return this.#word(start)
    if (isDigit(code) || (code === POINT && isDigit(this.code(start + 1)))) return this.#number(start)
    return code === BACKTICK ? this.#quoted(start) : this.#symbol(start, code)
  }

  #symbol(start: number, code: number): MutableToken {
    const second = this.code(start + 1)
    const mayBePair = second === STAR ? code === STAR : second === AMPERSAND || second === EQUALS || second === GREATER
    const kind = mayBePair || code >= 128 ? undefined : ASCII_SYMBOLS[code]
    return kind === undefined ? this.#anySymbol(start) : makeToken(kind, this.text[start], start, start + 1)
  }

  #anySymbol(start: number): MutableToken {
    const { source, text } = this
    // `××` is a typing error, although it is normalized to `**`.
    const isTimesSign = text[start] === "*" && !"*＊".includes(source[start])
    for (const symbol of [text.slice(start, start + (isTimesSign ? 1 : 2)), text[start]]) {
      const kind = SYMBOLS.get(symbol)
      if (kind !== undefined) return makeToken(kind, symbol, start, start + symbol.length)
    }
    const raised = matchAt(SUPERSCRIPT, text, start)?.[0]
    if (raised === undefined) return this.#word(start)
    return makeToken("superscript", raised.normalize("NFKC").replace("−", "-"), start, start + raised.length)
  }

  #asWritten(kind: string, start: number, end: number): MutableToken {
    return makeToken(kind, end === start + 1 ? this.text[start] : this.text.slice(start, end), start, end)
  }

  #digits(offset: number): number {
    while (isDigit(this.code(offset))) offset++
    return offset
  }

  #isDecimalComma(offset: number): boolean {
    return this.decimalComma && this.code(offset) === COMMA && isDigit(this.code(offset + 1))
  }

  #number(start: number): MutableToken {
    const end = this.#digits(start)
    const next = this.code(end)
    const isPlain = next !== COMMA && next !== POINT && !isLetter(next) && this.code(start) !== ZERO
    return isPlain ? this.#asWritten("number", start, end) : this.#anyNumber(start, end)
  }

  /** The slow path for a number that may continue after its leading digits, which stop at `end`. */
  #anyNumber(start: number, end: number): MutableToken {
    const { text } = this
    if (this.code(end) === POINT || this.#isDecimalComma(end)) end = this.#digits(end + 1)
    if (this.code(end) === SMALL_E || this.code(end) === CAPITAL_E) {
      const sign = this.code(end + 1)
      const exponent = sign === PLUS || sign === MINUS ? end + 2 : end + 1
      if (isDigit(this.code(exponent))) end = this.#digits(exponent)
    }
    if (!this.decimalComma && isThousands(text, start, end)) return invalidToken(start - 1, end, COMMA_IN_NUMBER)
    const next = this.code(end)
    const hasRadix =
      end === start + 1 && text[start] === "0" && /^(?:x[\da-f]|b[01]|o[0-7])/i.test(text.slice(end, end + 2))
    if (next !== POINT && next !== UNDERSCORE && !hasRadix && !this.#isDecimalComma(end)) {
      const written = text.slice(start, end)
      if (!this.decimalComma) return makeToken("number", written, start, end)
      const problem = pointInNumber(written)
      return problem ? invalidToken(start, end, problem) : makeToken("number", written.replace(",", "."), start, end)
    }
    const rest = matchAt(this.decimalComma ? /[\w.,]*/y : /[\w.]*/y, text, end)?.[0] ?? ""
    return invalidToken(start, end + rest.length, {
      reason: { _tag: "InvalidNumber" },
      description: `${clip(text.slice(start, end + rest.length))} is not a number`,
      suggestion: this.decimalComma
        ? 'Write a number with one comma at most and no separators: 1234,5. Between arguments, write ";".'
        : "Write a number in decimal, with one point at most and no separators: 1234.5 or 1.2e3."
    })
  }

  #word(start: number): MutableToken {
    const { text } = this
    let end = start
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end)
      if (code >= 128) return this.#unicodeWord(start)
      if (!isLetter(code) && !isDigit(code)) break
    }
    return end > start ? this.#asWritten("word", start, end) : this.#unicodeWord(start)
  }

  /** A word with letters beyond ASCII. */
  #unicodeWord(start: number): MutableToken {
    const { source, text } = this
    const isInWordWithPi = start >= this.#wordWithPi.start && start < this.#wordWithPi.end
    const word = isInWordWithPi ? this.#partAroundPi(start) : matchAt(ANY_WORD, text, start)?.[0]
    if (word === undefined) return strayCharacter(source, start, ADVICE[text[start]])
    // π is a token of its own, as in 2πr, unless it is a letter of a Greek word or has a subscript.
    if (isInWordWithPi || !word.includes("π") || /\p{Script=Greek}{3}|π[_\d₀-₉]/u.test(word)) {
      return makeToken("word", word, start, start + word.length)
    }
    this.#wordWithPi = { start, end: start + word.length }
    return this.#word(start)
  }

  /** A π, or the word up to the next one. */
  #partAroundPi(start: number): string | undefined {
    const rest = this.text.slice(start, this.#wordWithPi.end)
    const pi = rest.indexOf("π")
    return matchAt(ANY_WORD, pi < 0 ? rest : rest.slice(0, Math.max(pi, 1)), 0)?.[0]
  }

  #quoted(start: number): MutableToken {
    const { source } = this
    let name = ""
    for (let from = start + 1; ;) {
      const close = source.indexOf("`", from)
      if (close < 0) {
        return invalidToken(start, source.length, {
          reason: { _tag: "UnclosedBracket", opened: { start, end: start + 1 } },
          description: "The backtick before this name is never closed",
          suggestion: "Add a backtick after the name."
        })
      }
      name += source.slice(from, close)
      const escape = matchAt(ESCAPE, source, close + 1)
      if (escape === null && source[close + 1] !== "`") return makeToken("quoted", name, start, close + 1)
      name += escape === null ? "`" : String.fromCharCode(parseInt(escape[1], 16))
      from = close + 1 + (escape?.[0].length ?? 1)
    }
  }
}
