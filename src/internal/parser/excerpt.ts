/** Spans of a source text, and how error messages display them. */
import { printable } from "../core/names.ts"

/** A range of a text, as offsets in UTF-16 code units. `end` is exclusive. */
export interface Span {
  readonly start: number
  readonly end: number
}

/** How much of a long line is shown on each side of the place. */
const CONTEXT = 40

const isLineBreak = (character: string): boolean => character === "\n" || character === "\r"

/** The line and the column of an offset, both from 1. */
export const position = (source: string, offset: number): { line: number; column: number } => {
  let [line, lineStart] = [1, 0]
  for (let i = 0; i < offset; i++) {
    if (isLineBreak(source[i]) && !source.startsWith("\r\n", i)) [line, lineStart] = [line + 1, i + 1]
  }
  return { line, column: offset - lineStart + 1 }
}

/** A tab is ordinary in a source, so it is shown as a blank and not as an escape. */
export const displayed = (text: string): string => printable(text.replaceAll("\t", " "))

const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\p{Emoji_Presentation}]/gu

/** The number of terminal cells that printable text takes. */
const width = (text: string): number =>
  text
    .replace(/[\p{Mn}\p{Cf}]/gu, "")
    .replace(WIDE, "__")
    .replace(/./gu, "_").length

/**
 * Two lines: the source around a span, and carets under the span. A long line is cut, and control characters are
 * shown as escapes.
 *
 * @example
 * ```ts
 * import { Parser } from "effect-expr"
 *
 * Parser.underline("1 + 8/0", { start: 4, end: 7 }) // => "  1 + 8/0\n      ^^^"
 * ```
 */
export const underline = (source: string, span: Span): string => {
  let [from, to] = [span.start, span.start]
  while (from > 0 && span.start - from < CONTEXT && !isLineBreak(source[from - 1])) from--
  while (to < source.length && to - span.start < 2 * CONTEXT && !isLineBreak(source[to])) to++
  const end = Math.min(span.end, to)
  const before = (from > 0 && !isLineBreak(source[from - 1]) ? "…" : "") + displayed(source.slice(from, span.start))
  const marked = displayed(source.slice(span.start, end))
  const after = displayed(source.slice(end, to)) + (to < source.length && !isLineBreak(source[to]) ? "…" : "")
  return `  ${before}${marked}${after}\n  ${" ".repeat(width(before))}${"^".repeat(Math.max(1, width(marked)))}`
}
