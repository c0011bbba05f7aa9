/** Classifies a letter or a word by its neighbours: as a variable with its subscript, a function, or an error. */
import { clip } from "../../core/names.ts"
import type { Definition } from "../../functions/definition.ts"
import { ambiguous } from "../../parser/error.ts"
import type { Token } from "../../parser/index.ts"
import { type MutableToken, invalidToken, makeToken } from "../../parser/token.ts"
import type { Language } from "../language.ts"
import { unknownFunctionHint } from "../parsing/function-hints.ts"
import { matchAt } from "../parsing/scanner.ts"
import { GREEK } from "../typeset/greek.ts"
import { isCallable, isWellKnownFunction } from "../typeset/typeset.ts"
import { REGIONAL_NAMES, customCommands } from "./commands.ts"
import { OPERAND_ENDS, OPERAND_STARTS } from "./token-kinds.ts"
import {
  type BracketContents,
  contentsAt,
  unbracedRest,
  DIFFERENTIAL,
  differentialAt,
  lettersUsedAsTerms,
  unbracedScriptError
} from "./lookahead.ts"
import { isUnit, unitProblem } from "./unsupported.ts"
import type { LatexScanner } from "./scanner.ts"
import { looksLikeWord, wordOrProduct } from "./unmarked.ts"

const SUBSCRIPT = /\s*(\{\})?_\s*/y
const MAY_HAVE_SUBSCRIPT = /\s*[_^{]|[^ -~]/y
const EXPONENT = /\s*\^\s*(?:\{[^{}]{0,40}\}|\w)\s*/y
const EXPONENT_BEFORE_SUBSCRIPT = new RegExp(`${EXPONENT.source}(?=_)`, "y")

const LETTER_SEQUENCE = /(?<![A-Za-z])[A-Za-z]{2,30}\d{0,2}(?![A-Za-z\d])/y
const MAY_OPEN = /\s*(?:[([{]|\\(?:m?left|[bB]ig|lparen|!))/y

const INDEX = /\s*(?:[A-Za-z]|\d{1,9}|[ijknt]\s*[-+]\s*\w|[A-Z]\^\d)\s*(?:\\m?right)?\]/y

/** The symbols that stand for themselves in a subscript. */
const MARKS: ReadonlyMap<string, string> = new Map(
  Object.entries({ "\\infty": "∞", "\\odot": "⊙", "\\oplus": "⊕", "\\perp": "⊥", "\\parallel": "∥" })
)

const QUANTITY_ENDS = new Set(["number", "factor", "mixed", "digit", "degree", "}"])
const LABEL = new Set([
  "number",
  "letter",
  "name",
  "word",
  "function",
  "if",
  "otherwise",
  "and",
  "or",
  "%",
  ",",
  "+",
  "-"
])

/** Classifies the names of one text. */
export class NameClassifier {
  readonly #language: Language
  readonly #variables: ReadonlySet<string> | undefined
  readonly #commands: ReadonlyMap<string, string>
  readonly #scanner: LatexScanner
  /** Tells the lexer to skip a span that was consumed early. */
  readonly #skip: (start: number, end: number) => void
  /** The kind and the end of the previous token. */
  #previous = "start"
  #previousEnd = 0
  #lettersUsedAsTerms: ReadonlySet<string> | undefined

  constructor(language: Language, scanner: LatexScanner, skip: (start: number, end: number) => void) {
    this.#language = language
    this.#variables = language.variables
    this.#commands = customCommands(language.vocabulary)
    this.#scanner = scanner
    this.#skip = skip
  }

  /** The function that a name stands for, including regional names such as `tg`. */
  functionOf(name: string): Definition | undefined {
    return this.#language.resolve(name) ?? this.#language.resolve(REGIONAL_NAMES.get(name) ?? name)
  }

  /** Classifies a token that starts with a name. Even a word that the scanner rejected may be a listed variable. */
  classify(token: MutableToken, previous: string, previousEnd: number): MutableToken {
    this.#previous = previous
    this.#previousEnd = previousEnd
    if (token.kind === "letter") return this.#multiLetterName(token) ?? this.#letter(token)
    if (token.kind === "name") return this.#rejectCall(this.#subscripted(token))
    const unit = QUANTITY_ENDS.has(previous) ? this.unit(token) : undefined
    return unit ?? (token.kind === "word" ? this.#word(token) : (this.#multiLetterName(token) ?? token))
  }

  #after(token: Token): Token {
    return this.#scanner.scan(token.end)
  }

  /** Whether a name that is no declared variable has arguments after it, as in `f(x)`, `f^2(x)` and `f{(x)}`. */
  #isCalled({ end, text }: Token): boolean {
    if (this.#variables?.has(text) === true || /^(?:e|pi)$/.test(text)) return false
    return this.#hasArguments(end)
  }

  /** The function whose `latex` command comes next, with arguments after it. */
  customCommand(offset: number): MutableToken | undefined {
    if (this.#commands.size === 0) return undefined
    const start = this.#scanner.skip(offset)
    for (const [command, name] of this.#commands) {
      const end = start + command.length
      if (this.#scanner.text.startsWith(command, start) && this.#hasArguments(end))
        return makeToken("function", name, start, end)
    }
    return undefined
  }

  /** Whether a round bracket comes after a name that ends at an offset, or after its exponent. */
  #hasArguments(end: number): boolean {
    const next = this.#scanner.scan(end + (matchAt(EXPONENT, this.#scanner.text, end)?.[0].length ?? 0))
    return next.kind === "(" || (next.kind === "{" && this.#after(next).kind === "(")
  }

  /** The error for a token after a quantity, if it is upright text that names a unit. */
  unit({ end, kind, start, text }: Token): MutableToken | undefined {
    if (!isUnit(text)) return undefined
    const command = matchAt(/\\(?:text|mathrm|mbox|operatorname)|\{/y, this.#scanner.text, start)?.[0]
    if (command === undefined || (kind !== "word" && kind !== "function") || this.#variables?.has(text) === true)
      return undefined
    const mayBeCall = kind === "function" || this.#language.resolve(text) !== undefined
    const next = this.#scanner.scan(end).kind
    if (
      mayBeCall &&
      (this.#hasArguments(end) || (this.#language.resolve(text) && (OPERAND_STARTS.has(next) || next === "^")))
    )
      return undefined
    return invalidToken(start, end, unitProblem(command, text))
  }

  #word(token: MutableToken): MutableToken {
    const { text } = token
    if (this.#variables?.has(text) === true) return this.#subscripted({ ...token, kind: "letter" })
    if (text === "d" && differentialAt(this.#scanner, token.start) !== undefined)
      return invalidToken(token.start, token.end, DIFFERENTIAL)
    // Other regional names, such as `th`, are too short to be sure of.
    const isFunction =
      this.#language.resolve(text) !== undefined || (REGIONAL_NAMES.has(text) && /tg|sec|lg/.test(text))
    return isFunction || this.#isCalled(token)
      ? { ...token, kind: "function" }
      : this.#letter({ ...token, kind: "letter" })
  }

  /** A sequence of letters that is a listed variable, or a known function before a bracket, as in `log10(x)`. */
  #multiLetterName({ start }: Token): MutableToken | undefined {
    const letters = matchAt(LETTER_SEQUENCE, this.#scanner.text, start)?.[0]
    if (letters === undefined) return undefined
    const variables = this.#variables
    const token = makeToken("name", letters, start, start + letters.length)
    if (variables !== undefined && letters.split("").every((letter) => variables.has(letter))) return undefined
    const isCall =
      (letters.length > 2 || /^(?:[lt]g|L[nN])$/.test(letters)) &&
      this.#after(token).kind === "(" &&
      (this.functionOf(letters) !== undefined ||
        (variables?.has(letters) !== true && unknownFunctionHint(letters) !== undefined && !GREEK.has(letters)))
    if (isCall) return /^a(?:sin|cos|tan|cot|sec|csc)h?$/.test(letters) ? undefined : { ...token, kind: "function" }
    if (variables?.has(letters) === true) return this.#subscripted(token)
    return looksLikeWord(letters) ? invalidToken(start, token.end, wordOrProduct(letters)) : undefined
  }

  #letter(token: MutableToken): MutableToken {
    if (isCallable(token.text, this.#language.vocabulary) && this.#isCalled(token))
      return { ...token, kind: "function" }
    if (token.text === "d" && this.#isSetApart(token)) return invalidToken(token.start, token.end, DIFFERENTIAL)
    const isIncrement = (token.text === "Delta" || token.text === "Δ") && this.#variables?.has(token.text) !== true
    return (isIncrement ? this.#increment(token) : undefined) ?? this.#rejectCall(this.#subscripted(token))
  }

  /** Whether a `d` touches the letter after it and is set apart from the operand before: `m\,dv`, `2x dx`, `x^2dx`. */
  #isSetApart(d: Token): boolean {
    if (!OPERAND_ENDS.has(this.#previous) || this.#variables?.has("d") === true) return false
    const { text } = this.#scanner
    const next = this.#after(d)
    if (next.kind !== "letter" || next.start !== d.end) return false
    const gap = text.slice(this.#previousEnd, d.start)
    const isInProduct = gap === "" && /^(?:letter|number)$/.test(this.#previous) && text[d.start - 1] !== next.text
    return gap.includes("\\") || (!isInProduct && /^(?:[tuxy]|theta)$/.test(next.text))
  }

  /** `\Delta x` is one name if `variables` lists `Δx`. */
  #increment(delta: Token): MutableToken | undefined {
    const next = this.#scanner.scan(delta.end, true)
    const inner = next.kind === "{" ? this.#scanner.scan(next.end, true) : next
    if (inner.kind !== "letter" && inner.kind !== "word") return undefined
    const letter = GREEK.get(inner.text) ?? inner.text
    const name = this.#subscripted(makeToken("name", `Δ${letter}`, delta.start, inner.end))
    if (inner === next && this.#variables?.has(name.text) === true) return name
    const written = GREEK.has(inner.text) ? `\\${inner.text}` : clip(inner.text)
    const readings = [`\\mathit{\\Delta ${written}}`, `\\Delta \\cdot ${written}`]
    const advice = `Write the one you mean, or list Δ${clip(letter)} or Delta in the option variables.`
    return invalidToken(delta.start, inner.end, ambiguous(`\\Delta ${written}`, readings, advice))
  }

  /**
   * Rejects a variable that is used like a function, as in `y(0)` and `\Gamma(n + 1)`. The printer writes products with
   * a space and `\left(`, so that form is a product wherever the printer could have written it, and otherwise
   * ambiguous.
   */
  #rejectCall(name: MutableToken): MutableToken {
    const scanner = this.#scanner
    const { end, start, text } = name
    if (matchAt(MAY_OPEN, scanner.text, end) === null || name.problem !== undefined) return name
    if (this.#variables?.has(text) === true || /^(?:e|pi|exponentialE)$/.test(text)) return name
    const next = this.#after(name)
    const bracket = next.kind === "{" ? this.#after(next) : next
    if (bracket.kind === "[") return this.#rejectIndexing(name, bracket)
    if (bracket.kind !== "(") return name
    const isAsPrinted = scanner.text.startsWith(" \\left(", end)
    const contents = contentsAt(scanner, bracket.end, text)
    const isLikely = isWellKnownFunction(text) || contents === "lone" || contents === "list"
    if (!isLikely && (isAsPrinted || (contents === undefined && !/^[fgh]_/.test(text)))) return name
    if (!isWellKnownFunction(text) && this.#isInMonomial(name, contents)) return name
    const written = clip(scanner.text.slice(start, end))
    const advice = `For a product, write ${written} \\cdot (…), or list ${clip(text)} in the option variables.`
    const problem =
      isAsPrinted || this.#previous === "function" || ((contents === "signed" || contents === "ambiguous") && !isLikely)
        ? ambiguous(`${written}(…)`, [`a call of the function ${written}`, `${written} \\cdot (…)`], advice)
        : { ...this.#language.unknownFunction(text), suggestion: advice }
    return invalidToken(start, end, problem)
  }

  /**
   * Whether a letter between a coefficient and a bracket is a factor: in `2x(3y)`, and in `8b - 4b(3)`, where it also
   * stands alone. An equation such as `y = 2y(0)` uses one letter in both ways.
   */
  #isInMonomial({ kind, text }: Token, contents: BracketContents | undefined): boolean {
    if (kind !== "letter" || (this.#previous !== "number" && this.#previous !== "factor")) return false
    if (contents === "ambiguous") return true
    return contents !== "list" && (this.#lettersUsedAsTerms ??= lettersUsedAsTerms(this.#scanner)).has(text)
  }

  /** Rejects `x[n]`, `x[n-1]` and `E[X]`. In a product, square brackets enclose something longer. */
  #rejectIndexing(name: MutableToken, bracket: Token): MutableToken {
    if (matchAt(INDEX, this.#scanner.text, bracket.end) === null) return name
    const written = clip(this.#scanner.text.slice(name.start, name.end))
    const readings = [`an element or a function ${written}`, `${written} \\cdot […]`]
    return invalidToken(name.start, name.end, ambiguous(`${written}[…]`, readings, "Write a subscript, or \\cdot."))
  }

  #subscripted(base: MutableToken): MutableToken {
    const scanner = this.#scanner
    if (matchAt(MAY_HAVE_SUBSCRIPT, scanner.text, base.end) === null) return base
    const lowered = scanner.text.charCodeAt(base.end) > 127 ? this.#after(base) : undefined
    if (lowered?.kind === "subscript") return makeToken("name", `${base.text}_${lowered.text}`, base.start, lowered.end)
    const start = base.end + (matchAt(EXPONENT_BEFORE_SUBSCRIPT, scanner.text, base.end)?.[0].length ?? 0)
    const mark = matchAt(SUBSCRIPT, scanner.text, start)
    if (mark === null) return base
    let last = this.#labelPart(start + mark[0].length)
    const isBraced = last.kind === "{"
    let label = ""
    if (isBraced) last = this.#labelPart(last.end)
    for (; LABEL.has(last.kind); last = this.#labelPart(last.end)) {
      label += last.text
      if (!isBraced) break
    }
    if (label === "" || (isBraced && last.kind !== "}")) {
      const description = "A subscript is part of a name, and holds letters and digits"
      return invalidToken(last.start, last.end, { reason: { _tag: "UnexpectedToken" }, description })
    }
    const rest = isBraced ? undefined : unbracedRest(scanner.text, last, this.#variables)
    if (rest !== undefined) return unbracedScriptError(last, rest)
    if (start > base.end) this.#skip(scanner.skip(start), last.end)
    const name = base.text + (mark[1] === undefined ? "_" : "") + label
    return makeToken("name", name, base.start, start > base.end ? base.end : last.end)
  }

  /** The next part of a subscript. Each character is literal: `x_{1,2}` contains no number, and `T_{sink}` no sine. */
  #labelPart(offset: number): MutableToken {
    const isPoint = this.#scanner.text[offset] === "."
    if (isPoint) return makeToken("number", ".", offset, offset + 1)
    const part = this.#scanner.scan(offset, true)
    const mark = MARKS.get(this.#scanner.text.slice(part.start, part.end))
    return mark === undefined ? part : makeToken("letter", mark, part.start, part.end)
  }
}
