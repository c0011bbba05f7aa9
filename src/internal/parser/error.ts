/** A parse error is data: a reason, a span and what was expected. Its message is rendered from those. */
import * as Data from "effect/Data"
import { grouped } from "../core/limits.ts"
import { position, displayed, type Span, underline } from "./excerpt.ts"

/** Why a text could not be read, for a program to act on. */
export type Reason =
  | { readonly _tag: "UnexpectedToken" }
  | { readonly _tag: "UnexpectedEnd" }
  | { readonly _tag: "UnexpectedCharacter" }
  | { readonly _tag: "UnclosedBracket"; readonly opened: Span }
  | { readonly _tag: "UnmatchedBracket" }
  | { readonly _tag: "InvalidNumber" }
  | { readonly _tag: "MisplacedComma" }
  | { readonly _tag: "Percentage" }
  | { readonly _tag: "MissingOperator" }
  | { readonly _tag: "MissingOperand"; readonly operator: string; readonly needed: number; readonly given: number }
  | { readonly _tag: "LeftOverOperands"; readonly count: number }
  | { readonly _tag: "Ambiguous"; readonly readings: ReadonlyArray<string> }
  | { readonly _tag: "UnknownVariable"; readonly name: string }
  | { readonly _tag: "UnknownFunction"; readonly name: string }
  | {
      readonly _tag: "WrongArity"
      readonly name: string
      readonly expected: number | { readonly min: number; readonly max: number }
      readonly actual: number
    }
  | { readonly _tag: "UnsupportedCommand"; readonly command: string }
  | { readonly _tag: "LimitExceeded"; readonly limit: string; readonly maximum: number; readonly option: string }
  | { readonly _tag: "Custom" }

/** What is wrong with a text, without its position. */
export interface Problem {
  readonly reason: Reason
  /** The cause, in one sentence. */
  readonly description: string
  /** The likely fix. */
  readonly suggestion?: string | undefined
  /** What could have stood there. */
  readonly expected?: ReadonlyArray<string> | undefined
}

/** A text could not be read. The message shows the line with a caret under the place. */
export class ParseError extends Data.TaggedError("ParseError")<{
  readonly reason: Reason
  readonly span: Span
  /** From 1. */
  readonly line: number
  /** From 1, in UTF-16 code units like the span. */
  readonly column: number
  /** The text at the span, unless that is the end. */
  readonly found: string | undefined
  /** The tokens that could have stood there, sorted. It is empty if the error is not about an unexpected token. */
  readonly expected: ReadonlyArray<string>
  /** The cause, in one sentence. */
  readonly description: string
  /** The likely fix. */
  readonly suggestion: string | undefined
  readonly message: string
}> {
  constructor(source: string, { end, start }: Span, { description, expected = [], reason, suggestion }: Problem) {
    const span = { start, end }
    const { column, line } = position(source, start)
    const lines = [`${displayed(description)} (line ${line}, column ${column})`, underline(source, span)]
    if (suggestion !== undefined) lines.push(displayed(suggestion))
    const found = end > start ? source.slice(start, end) : undefined
    // A problem may be a constant of its grammar, so the error gets copies.
    super({
      reason: { ...reason },
      span,
      line,
      column,
      found,
      expected: [...expected],
      description,
      suggestion,
      message: lines.join("\n")
    })
  }
}

/** Quotes a piece of the source for a message, and shortens it if it is long. */
export const quoted = (text: string): string => `"${text.length > 30 ? `${text.slice(0, 30)}…` : text}"`

/** Joins labels for a message, as in `number, name or "("`. */
export const listExpected = (labels: ReadonlyArray<string>): string => {
  const words = labels.map((label) => (/^[a-z][a-z ]/i.test(label) ? label : quoted(label)))
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} or ${words[words.length - 1]}`
}

/** The problem of going past a limit. */
export const pastLimit = (limit: string, maximum: number, unit: string, option = "limits"): Problem => ({
  reason: { _tag: "LimitExceeded", limit, maximum, option: `${option}.${limit}` },
  description: `More than the limit of ${grouped(maximum)} ${unit}`,
  suggestion: `The option ${option}.${limit} raises it.`
})

/** The problem of a text with more than one likely meaning. */
export const ambiguous = (
  text: string,
  readings: ReadonlyArray<string>,
  advice = "Write the one you mean."
): Problem => ({
  reason: { _tag: "Ambiguous", readings },
  description: `${text} is ambiguous: it may mean ${readings.join(" or ")}`,
  suggestion: advice
})
