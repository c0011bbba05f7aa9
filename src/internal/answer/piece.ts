/** A piece of an answer's text that remembers where each of its characters came from, so that an error can point there. */
import { matchAt } from "../notation/parsing/scanner.ts"
import type { Span } from "../parser/index.ts"

const OPENING = /\\begin\{\w*\}|\\\{|\\langle|\\lfloor|\\lceil|[([{⟨]/y
const CLOSING = /\\end\{\w*\}|\\\}|\\rangle|\\rfloor|\\rceil|[)\]}⟩]/y

const lengthAt = (pattern: RegExp, text: string, offset: number): number =>
  matchAt(pattern, text, offset)?.[0].length ?? 0

export class Piece {
  readonly text: string
  /** The offset in the source of each character, and of the end. */
  readonly #offsets: ReadonlyArray<number>

  constructor(text: string, offsets: ReadonlyArray<number> = Array.from({ length: text.length + 1 }, (_, i) => i)) {
    this.text = text
    this.#offsets = offsets
  }

  /** The place in the source of a span of this text. */
  spanOf({ end, start }: Span = { start: 0, end: this.text.length }): Span {
    return { start: this.#offsets[start], end: end > start ? this.#offsets[end - 1] + 1 : this.#offsets[start] }
  }

  /** A part of it, without white space at its ends. */
  slice(from: number, to: number = this.text.length): Piece {
    const part = this.text.slice(from, to)
    const start = from + part.length - part.trimStart().length
    const text = part.trim()
    return new Piece(text, this.#offsets.slice(start, start + text.length + 1))
  }

  /** Replaces each match of a global pattern. */
  replace(pattern: RegExp, replacement: string | ((match: RegExpExecArray) => string)): Piece {
    let [text, done] = ["", 0]
    const offsets: Array<ReadonlyArray<number>> = []
    for (const match of this.text.matchAll(pattern)) {
      const written = typeof replacement === "string" ? replacement : replacement(match)
      text += this.text.slice(done, match.index) + written
      offsets.push(this.#offsets.slice(done, match.index))
      done = match.index + match[0].length
      offsets.push(Array.from({ length: written.length }, (_, i) => this.#offsets[Math.min(match.index + i, done - 1)]))
    }
    return new Piece(text + this.text.slice(done), [...offsets, this.#offsets.slice(done)].flat())
  }

  /** The matches of a pattern outside all brackets. Any closing bracket matches any opening one, as in `[0, 1)`. */
  #outsideBrackets(pattern: RegExp): Array<Span> {
    const sticky = new RegExp(pattern, `${pattern.flags}y`)
    const spans: Array<Span> = []
    for (let [start, depth] = [0, 0]; start < this.text.length;) {
      const length = depth === 0 ? lengthAt(sticky, this.text, start) : 0
      const [opening, closing] = [OPENING, CLOSING].map((bracket) => lengthAt(bracket, this.text, start))
      if (length > 0) spans.push({ start, end: start + length })
      else depth += Math.sign(opening) - Math.sign(closing)
      start += length || opening || closing || (this.text[start] === "\\" ? 2 : 1)
    }
    return spans
  }

  /** The parts between the matches of a pattern outside all brackets. */
  split(separator: RegExp): Array<Piece> {
    const spans = this.#outsideBrackets(separator)
    return [...spans, undefined].map((span, i) => this.slice(spans[i - 1]?.end ?? 0, span?.start))
  }

  has(pattern: RegExp): boolean {
    return this.#outsideBrackets(pattern).length > 0
  }

  /** The end of the bracket that opens at an offset, and the start of the one that closes it. */
  groupAt(offset: number): { readonly inside: Span; readonly end: number } | undefined {
    const start = offset + lengthAt(OPENING, this.text, offset)
    for (let [at, depth] = [start, 1]; start > offset && at < this.text.length;) {
      const [opening, closing] = [OPENING, CLOSING].map((bracket) => lengthAt(bracket, this.text, at))
      depth += Math.sign(opening) - Math.sign(closing)
      if (depth === 0) return { inside: { start, end: at }, end: at + closing }
      at += opening || closing || (this.text[at] === "\\" ? 2 : 1)
    }
    return undefined
  }

  /** Its brackets and what lies between them, if the whole of it is in one pair. */
  bracketed(): { readonly opening: string; readonly inside: Piece; readonly closing: string } | undefined {
    const group = this.groupAt(0)
    if (group?.end !== this.text.length) return undefined
    const { end, start } = group.inside
    return { opening: this.text.slice(0, start), inside: this.slice(start, end), closing: this.text.slice(end) }
  }
}
