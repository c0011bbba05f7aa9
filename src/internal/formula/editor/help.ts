/** What an editor shows for the name under the pointer. */
import type { Span } from "../../parser/index.ts"
import { quoted } from "../diagnostics.ts"
import type { Lexeme } from "../syntax/lexer.ts"
import type { Vocabulary } from "../syntax/vocabulary.ts"
import { describeField } from "./complete.ts"

/** Help on a field or a function. */
export interface Help {
  readonly span: Span
  /** `tip: optional number`, or `addDays(date, days)`. */
  readonly title: string
  /** The field's description or choices, or what the function gives. It may be empty. */
  readonly detail: string
}

/** The help on the name at an offset, if there is one. */
export const helpAt = (lexemes: ReadonlyArray<Lexeme>, offset: number, vocabulary: Vocabulary): Help | undefined => {
  const lexeme = lexemes.find(
    ({ kind, span }) => span.start <= offset && offset <= span.end && (kind === "field" || kind === "function")
  )
  if (lexeme === undefined) return undefined
  const { field, span, text } = lexeme
  if (field !== undefined) {
    const choices = field.shape._tag === "Text" ? field.shape.choices?.map(quoted).join(", ") : undefined
    return { span, title: `${field.name}: ${describeField(field)}`, detail: field.description ?? choices ?? "" }
  }
  const name = (
    vocabulary.formulaFunction(text) ??
    (vocabulary.isInfix ? vocabulary.language.resolve(text)?.name : undefined) ??
    text
  ).toLowerCase()
  const help = vocabulary.functions.find(({ label }) => label.toLowerCase() === name)
  return help && { span, title: help.signature, detail: help.summary ?? "" }
}
