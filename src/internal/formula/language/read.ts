/** Reads a translated formula, and points each fault at the user's own text. */
import * as Result from "effect/Result"
import type { Expr } from "../../expr/model.ts"
import { clip } from "../../core/names.ts"
import { variable } from "../../expr/node.ts"
import { substitute } from "../../expr/substitute.ts"
import { ParseError, pastLimit } from "../../parser/error.ts"
import type { Span } from "../../parser/index.ts"
import { lazily, type Notation, type ReadingOptions } from "../notation.ts"
import { Parts, type Settings } from "../parts.ts"
import { tokenize } from "./tokens.ts"
import { type Piece, translate, type Translation } from "./translate.ts"
import type { Vocabulary } from "./vocabulary.ts"

/** The plain text of some pieces, with the spacing of the source, which some readings depend on. */
class Plain {
  readonly text: string
  readonly pieces: ReadonlyArray<Piece>
  /** Where each piece starts in the text. */
  readonly #starts: Array<number> = []
  readonly #source: string

  constructor(source: string, pieces: ReadonlyArray<Piece>, { wouldJoin }: Notation) {
    let [text, end, last] = ["", 0, ""]
    for (const piece of pieces) {
      if (piece.span.start > end || wouldJoin(last, piece.text)) text += " "
      this.#starts.push(text.length)
      text += piece.text
      end = piece.span.end
      last = piece.text
    }
    this.text = text
    this.pieces = pieces
    this.#source = source
  }

  /** The index of the piece that an offset lies in or after; their count for the end of the text. */
  indexAt(offset: number): number {
    if (offset >= this.text.length) return this.pieces.length
    let [before, after] = [-1, this.pieces.length]
    while (after - before > 1) {
      const middle = (before + after) >> 1
      if (this.#starts[middle] <= offset) before = middle
      else after = middle
    }
    return before
  }

  toSource({ end, start }: Span): Span {
    const [first, last] = [
      this.pieces.at(this.indexAt(start)),
      this.pieces.at(this.indexAt(Math.min(end, this.text.length) - 1))
    ]
    const from = first?.span.start ?? this.#source.length
    return { start: from, end: end > start ? Math.max(from, last?.span.end ?? from) : from }
  }
}

/** After this many faults of syntax, the rest of a text is not searched. */
const MOST_SLIPS = 10

/** The ways to get past a piece at fault: another function, no piece, an operand or an operator before it or for it. */
const repairsOf = ({ text }: Piece, { reason }: ParseError): ReadonlyArray<string> =>
  reason._tag === "UnknownFunction" || reason._tag === "WrongArity"
    ? ["max", "1 +"]
    : [" ", ` 1 ${text}`, ` + ${text}`, " + ", " 1 "]

const byPlace = (a: { readonly span: Span }, b: { readonly span: Span }): number => a.span.start - b.span.start

/** One reading of a text in a language. */
export class Reading {
  readonly #source: string
  readonly #vocabulary: Vocabulary
  readonly #translation: Translation
  readonly #options: ReadingOptions
  readonly #settings: Settings

  constructor(source: string, vocabulary: Vocabulary, options: ReadingOptions & Settings) {
    const { length } = vocabulary.limits
    this.#source = source
    this.#vocabulary = vocabulary
    this.#settings = options
    this.#translation =
      source.length > length
        ? {
            pieces: [{ text: "1", span: { start: 0, end: 0 } }],
            inputs: new Map(),
            faults: [{ span: { start: length, end: length + 1 }, problem: pastLimit("length", length, "characters") }]
          }
        : translate(source, tokenize(source, vocabulary), vocabulary)
    // The limit on length is for what the user wrote.
    this.#options = {
      ...options,
      names: undefined,
      variables: [...this.#translation.inputs.keys()],
      limits: { ...options.limits, length: Infinity }
    }
  }

  #parse(plain: Plain): Result.Result<Expr, ParseError> {
    return this.#vocabulary.notation.parse(plain.text, this.#options)
  }

  /** A text of the reader's, with the user's names in the place of the variables that were made up for them. */
  #withNames(text: string): string {
    return text.replace(/\w+/g, (word) => {
      const name = this.#translation.inputs.get(word)?.name ?? word
      return name === word ? word : clip(name)
    })
  }

  #reasonInSource(plain: Plain, reason: ParseError["reason"]): ParseError["reason"] {
    if ("opened" in reason) return { ...reason, opened: plain.toSource(reason.opened) }
    if ("readings" in reason) return { ...reason, readings: reason.readings.map((text) => this.#withNames(text)) }
    return "name" in reason ? { ...reason, name: this.#withNames(reason.name) } : reason
  }

  #inSource(plain: Plain, { description, expected, reason, span, suggestion }: ParseError): ParseError {
    // Backticks that the user did not write would only confuse.
    const reworded = (text: string): string =>
      this.#withNames(this.#source.includes("`") ? text : text.replaceAll("`", ""))
    return new ParseError(this.#source, plain.toSource(span), {
      reason: this.#reasonInSource(plain, reason),
      expected,
      description: reworded(description),
      suggestion: suggestion && reworded(suggestion)
    })
  }

  /** The formula, or its first fault. */
  formula(): Result.Result<Parts, ParseError> {
    const { faults, inputs, pieces } = this.#translation
    const plain = new Plain(this.#source, pieces, this.#vocabulary.notation)
    const read = Result.mapError(this.#parse(plain), (error) => this.#inSource(plain, error))
    const first = faults.toSorted(byPlace).at(0)
    if (first !== undefined && (Result.isSuccess(read) || first.span.start <= read.failure.span.start)) {
      return Result.fail(new ParseError(this.#source, first.span, first.problem))
    }
    return Result.map(read, (expr) => {
      const renamed = [...inputs].flatMap(([written, { name }]) =>
        written === name ? [] : [[written, variable(name)] as const]
      )
      const locate = lazily(this.#source, () => {
        const locator = this.#vocabulary.notation.locator(plain.text, this.#options)
        return (path) => {
          const span = locator(path)
          return span && plain.toSource(span)
        }
      })
      const named = new Map(Array.from(inputs.values(), ({ input, name }) => [name, input]))
      return new Parts(
        this.#source,
        renamed.length === 0 ? expr : substitute(expr, new Map(renamed)),
        named,
        this.#settings,
        locate
      )
    })
  }

  /** Every fault, in the order of the text. After one of syntax, it goes on by the repair that gets furthest. */
  faults(): Array<ParseError> {
    const { faults, pieces } = this.#translation
    const found = faults.map(({ problem, span }) => new ParseError(this.#source, span, problem))
    const attempt = (parts: ReadonlyArray<Piece>) => {
      const plain = new Plain(this.#source, parts, this.#vocabulary.notation)
      const error = Result.getOrUndefined(Result.flip(this.#parse(plain)))
      // An open bracket is reported only once all else has been read.
      const isLast = error === undefined || error.reason._tag === "UnclosedBracket"
      return {
        plain,
        error,
        index: isLast ? pieces.length + (error === undefined ? 1 : 0) : plain.indexAt(error.span.start)
      }
    }
    let current = attempt(pieces)
    for (let count = 0; current.error !== undefined && count < MOST_SLIPS; count++) {
      const { error, index, plain } = current
      const fault = this.#inSource(plain, error)
      // One slip is one fault, although the translation and the reader may both notice it.
      if (!found.some(({ span }) => span.start <= fault.span.start && fault.span.start < span.end)) found.push(fault)
      if (index >= pieces.length || error.reason._tag === "LimitExceeded") break
      for (const text of repairsOf(plain.pieces[index], error)) {
        const repaired = attempt(plain.pieces.with(index, { ...plain.pieces[index], text }))
        if (repaired.index > current.index) current = repaired
        if (current.index >= pieces.length) break
      }
      // An ambiguity spans an operator or two, and a repair that only gets that far has not got past it.
      if (current.index <= index + (error.reason._tag === "Ambiguous" ? 3 : 0) && current.error !== undefined) break
    }
    return found.sort(byPlace)
  }
}
