/** Splits any text into the tokens of a spreadsheet formula. It needs no grammar and no language, and never fails. */
import { clip } from "../../core/names.ts"
import type { Problem } from "../../parser/error.ts"
import { invalidToken, makeToken, strayCharacter, type Token } from "../../parser/token.ts"
import { normalize } from "../parsing/scanner.ts"
import { cellName, cellOf, isSheetName, isTruthWord, LONGEST_NAME, sheetPrefix } from "./references.ts"
import { unsupported } from "./unsupported.ts"

/** How a sheet writes its numbers. */
export interface LocaleOptions {
  /** `1,5` is a number, and `;` separates arguments. */
  readonly decimalComma?: boolean | undefined
}

/** The kind of each symbol. A comparison has its function's name. */
const SYMBOLS: ReadonlyMap<string, string> = new Map([
  ...Array.from("+-*/^%():,;", (symbol) => [symbol, symbol] as const),
  ...Object.entries({ "<": "lt", "<=": "le", ">": "gt", ">=": "ge", "=": "eq", "<>": "ne" }),
  ...Object.entries({ "≤": "le", "≥": "ge", "≠": "ne" })
])

const BLANKS = /\s*/y
const WORD = /[\p{L}_$][\p{L}\p{M}\p{Nd}_.$]{0,255}/uy
const SHEET = /'((?:[^']|''){0,255})'!|([\p{L}\p{Nd}_][\p{L}\p{M}\p{Nd}_.]{0,255})!(?!=)/uy
const SHEETS = /[\p{L}_][\p{L}\p{Nd}_.]{0,30}:[\p{L}_][\p{L}\p{Nd}_.]{0,30}!/uy
const ENTIRE_COLUMNS_OR_ROWS = /(?:\$?[a-z]{1,3}:\$?[a-z]{1,3}|\$?\d{1,7}:\$?\d{1,7})(?![\w$.(!])/iy
const ERROR_VALUE = /#(?:N\/A|DIV\/0!|[A-Z_]{1,20}[!?])/iy
const NUMBER_WITH_POINT = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/iy
const NUMBER_WITH_COMMA = /(?:\d+(?:,\d+)?|,\d+)(?:e[+-]?\d+)?/iy
export const FILE_PREFIX: RegExp = /^(?:_xlfn\.)?(?:_xlws\.)?/i

const TEXT = unsupported("text values", "A formula here has only numbers and truth values.")
const STRUCTURED = unsupported(
  "structured, R1C1 and external references",
  "Write a cell or a range of this workbook, such as Sheet1!A1:A9."
)
const OTHER_SHEETS = unsupported("references to several sheets or to another workbook")

const ADVICE: Readonly<Record<string, string>> = {
  "!": "Write <> for “is not equal to”, NOT(…) for a negation and FACT(…) for a factorial.",
  "|": "Write OR(…) or ABS(…).",
  $: "A $ belongs in a reference, such as $A$1. Write an amount without its currency.",
  "'": "Quotes belong around the name of a sheet, as in 'Q1 sales'!A1.",
  "\ufffd": "The text was decoded with the wrong encoding."
}

/**
 * Scans one text. The kinds are `number`, `truth`, `cell`, `name`, `function`, `end of input` and those of the symbols.
 * The text of a cell or a name is that of its variable. The kinds `text`, `error`, `array`, `unsupported` and
 * `invalid token` come with a problem.
 */
export class Scanner {
  readonly #source: string
  readonly #text: string
  readonly #hasDecimalComma: boolean

  constructor(source: string, options?: LocaleOptions) {
    this.#source = source
    this.#text = normalize(source)
    this.#hasDecimalComma = options?.decimalComma === true
  }

  /** The first token from an offset on. */
  scan(offset: number): Token {
    const start = this.#endOf(BLANKS, offset) ?? offset
    if (start >= this.#text.length) return makeToken("end of input", "", start, start)
    return this.#onSheet(start) ?? this.#local("", start, start) ?? this.#number(start) ?? this.#symbol(start)
  }

  #endOf(pattern: RegExp, start: number): number | undefined {
    pattern.lastIndex = start
    return pattern.test(this.#text) ? pattern.lastIndex : undefined
  }

  #refused(kind: string, start: number, end: number, problem: Problem): Token {
    return makeToken(kind, this.#source.slice(start, end), start, end, problem)
  }

  #onSheet(start: number): Token | undefined {
    const end = this.#endOf(SHEET, start)
    if (end === undefined) return undefined
    const isQuoted = this.#text[start] === "'"
    const written = isQuoted ? this.#source.slice(start + 1, end - 2) : this.#text.slice(start, end - 1)
    const sheet = written.replaceAll("''", "'")
    if (/[[:]/.test(sheet)) return this.#refused("unsupported", start, end, OTHER_SHEETS)
    if (sheet.includes("\ufffd")) return { ...this.#symbol(this.#text.indexOf("\ufffd", start)), start, end }
    if (this.#text[end] === "#") return { ...this.#symbol(end), start }
    const token = isSheetName(sheet) ? this.#local(sheetPrefix(sheet), start, end) : undefined
    return (
      token ??
      invalidToken(start, end, {
        reason: { _tag: "UnexpectedToken" },
        description: `${clip(this.#source.slice(start, end))} does not start a reference`,
        suggestion: "Write the name of a sheet, then ! and a cell. For a factorial, write FACT(…)."
      })
    )
  }

  /** The cell, name or function at `from`. Its sheet prefix, if it has one, begins at `start`. */
  #local(prefix: string, start: number, from: number): Token | undefined {
    const lines = this.#endOf(ENTIRE_COLUMNS_OR_ROWS, from)
    if (lines !== undefined) {
      const problem = unsupported("whole columns and rows", "Give the range both of its corners, as in A1:A100.")
      return this.#refused("unsupported", start, lines, problem)
    }
    const end = this.#endOf(WORD, from)
    if (end === undefined) return undefined
    const word = this.#text.slice(from, end)
    if (word.length > LONGEST_NAME) {
      const description = `A name has at most ${LONGEST_NAME} characters`
      return invalidToken(start, end, { reason: { _tag: "UnexpectedToken" }, description })
    }
    if (this.#text[end] === "[") return this.#refused("unsupported", start, this.#pastBrackets(end, "]"), STRUCTURED)
    const isCall = prefix === "" && this.#text[this.#endOf(BLANKS, end) ?? end] === "("
    if (isCall) return makeToken("function", word.replace(FILE_PREFIX, ""), start, end)
    const cell = cellOf(word)
    if (cell !== undefined) return makeToken("cell", prefix + cellName(cell), start, end)
    const sheets = this.#endOf(SHEETS, from)
    if (sheets !== undefined) return this.#refused("unsupported", start, sheets, OTHER_SHEETS)
    if (word.includes("$")) {
      const description = `${clip(word)} is not a cell`
      return invalidToken(start, end, { reason: { _tag: "UnexpectedToken" }, description, suggestion: ADVICE.$ })
    }
    if (!isTruthWord(word)) return makeToken("name", prefix + word, start, end)
    return prefix === "" ? makeToken("truth", word.toUpperCase(), start, end) : undefined
  }

  #number(start: number): Token | undefined {
    const end = this.#endOf(this.#hasDecimalComma ? NUMBER_WITH_COMMA : NUMBER_WITH_POINT, start)
    if (end === undefined) return undefined
    if (this.#text[end] !== ".") return makeToken("number", this.#text.slice(start, end).replace(",", "."), start, end)
    const numberEnd = this.#endOf(/[\d.]*/y, end) ?? end
    return invalidToken(start, numberEnd, {
      reason: { _tag: "InvalidNumber" },
      description: `${clip(this.#text.slice(start, numberEnd))} is not a number`,
      suggestion: this.#hasDecimalComma
        ? "With the option decimalComma, a number holds no point: write 1234,5."
        : "Write a number with one point at most, and no separators: 1234.5."
    })
  }

  #symbol(start: number): Token {
    const text = this.#text
    for (const symbol of [text.slice(start, start + 2), text[start]]) {
      const kind = SYMBOLS.get(symbol)
      if (kind !== undefined) return makeToken(kind, symbol, start, start + symbol.length)
    }
    const refuse = (kind: string, end: number, problem: Problem): Token => this.#refused(kind, start, end, problem)
    switch (text[start]) {
      case '"':
      case "“":
        return refuse("text", this.#pastText(start), TEXT)
      case "&":
        return refuse("unsupported", start + 1, unsupported("text values joined by &", "For logic, write AND(…)."))
      case "{":
        return refuse("array", this.#pastBrackets(start, "}"), unsupported("arrays", "List the values as arguments."))
      case "[":
        return refuse("unsupported", this.#pastBrackets(start, "]"), STRUCTURED)
      case "@":
        return refuse("unsupported", start + 1, unsupported("implicit intersections", "Name the one cell, without @."))
      case "#": {
        const end = this.#endOf(ERROR_VALUE, start)
        if (end !== undefined) return refuse("error", end, unsupported("error values"))
        return refuse("unsupported", start + 1, unsupported("spilled ranges", "Give the range both of its corners."))
      }
      default:
        return strayCharacter(this.#source, start, ADVICE[text[start]])
    }
  }

  /** The offset after the quote that ends a text, or the end. A doubled quote is part of the text. */
  #pastText(start: number): number {
    const closer = this.#text[start] === '"' ? '"' : "”"
    let close = this.#text.indexOf(closer, start + 1)
    while (close >= 0 && this.#text[close + 1] === closer) close = this.#text.indexOf(closer, close + 2)
    return close < 0 ? this.#text.length : close + 1
  }

  /** The offset after the bracket that matches the one at `start`, or the end. */
  #pastBrackets(start: number, closer: string): number {
    const text = this.#text
    for (let at = start, depth = 0; at < text.length; at++) {
      if (text[at] === text[start]) depth++
      else if (text[at] === closer && --depth === 0) return at + 1
    }
    return text.length
  }
}
