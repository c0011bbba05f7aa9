/** Whether a term has the type that its place needs, and if not, what the writer probably meant. */
import type { Span } from "../../parser/index.ts"
import { quoted } from "../diagnostics.ts"
import type { ValueType } from "../schema/fields.ts"
import { isUsable } from "../syntax/lexical-errors.ts"
import { isNumeric, type Term, type Terms } from "./terms.ts"

/** The text that a term is, if it is a literal one. */
export const literalTextOf = ({ node }: Term): string | undefined =>
  node?._tag === "Constant" && typeof node.value === "string" ? node.value : undefined

/** The comparison for equality or its opposite, in the notation of the language. */
export const equalityOperator = ({ vocabulary }: Terms, isEqual: boolean): string =>
  vocabulary.isInfix ? (isEqual ? "==" : "!=") : isEqual ? "=" : "<>"

/** What to write for a term, so that it has another type. `isCertain` says that an editor may put it in without asking. */
const conversionOf = (
  terms: Terms,
  term: Term,
  expected: ValueType
): { readonly text: string; readonly isCertain: boolean } | undefined => {
  const [text, literal] = [terms.textOf(term), literalTextOf(term)]
  const { calendar } = terms.vocabulary.settings
  const { isInfix, separator } = terms.vocabulary
  const certain = (written: string) => ({ text: written, isCertain: true })
  switch (`${term.type} ${expected}`) {
    case "text number":
      if (literal !== undefined)
        return /^-?\d+(?:\.\d+)?$/.test(literal) && separator === "," ? certain(literal) : undefined
      return undefined
    case "text date":
      return literal !== undefined && calendar.parse(literal) !== undefined ? certain(`date(${text})`) : undefined
    case "number date":
      return /^\d{4}-\d\d-\d\d$/.test(text) ? certain(`date(${quoted(text)})`) : undefined
    case "number text":
      return term.expr._tag === "Num" ? certain(quoted(text)) : undefined
    case "text condition":
      if (literal !== undefined) return /^(?:true|false)$/i.test(literal) ? certain(literal) : undefined
      return { text: `${text} ${equalityOperator(terms, true)} ${quoted(term.choices?.[0] ?? "…")}`, isCertain: false }
    case "number condition":
      if (/^[01]$/.test(text)) return certain(text === "1" ? "true" : "false")
      return { text: `${text} ${equalityOperator(terms, false)} ${term.mayBeMissing ? "null" : "0"}`, isCertain: false }
    case "condition number":
      return certain(isInfix ? `(${text} ? 1 : 0)` : `IF(${text}${separator} 1${separator} 0)`)
    default:
      return undefined
  }
}

/** Reports that a term is not of a type. `advice` is what to write instead of the whole operation, if that is known. */
export const mismatch = (
  terms: Terms,
  term: Term,
  expected: ValueType,
  advice?: { readonly span: Span; readonly text: string }
): Term => {
  const { span, type } = term
  if (type === "error") return term
  if (type === "null") return terms.fail("misplaced-null", span, {})
  const conversion = advice === undefined ? conversionOf(terms, term, expected) : undefined
  const prefix = `${term.plain?.field.name}.`
  const inner =
    type === "group"
      ? [...terms.vocabulary.fields.values()].filter((field) => field.name.startsWith(prefix) && isUsable(field))
      : undefined
  const replacement = advice?.text ?? conversion?.text ?? (type === "table" ? `${terms.textOf(term)}[…]` : undefined)
  const data = { text: terms.textOf(term), actual: type, expected, replacement, fields: inner?.map(({ name }) => name) }
  return terms.fail("wrong-type", span, data, {
    fix: advice ?? (conversion?.isCertain === true ? conversion.text : undefined)
  })
}

/** Whether a term can stand where a type is needed. In version 1, numbers and conditions convert into each other. */
export const fits = (terms: Terms, term: Term, expected: ValueType): boolean =>
  term.type === expected || (!terms.isStrict && isNumeric(term) && (expected === "number" || expected === "condition"))

/** Whether all of some terms fit. It reports each one that does not. */
export const expectAll = (terms: Terms, parts: ReadonlyArray<Term>, typeAt: (position: number) => ValueType): boolean =>
  parts.flatMap((part, position) =>
    fits(terms, part, typeAt(position)) ? [] : mismatch(terms, part, typeAt(position))
  ).length === 0

const isValue = (type: Term["type"]): type is ValueType =>
  type === "number" || type === "condition" || type === "text" || type === "date"

/** The one type of several terms; `undefined` after reporting those that differ. A literal is the likelier mistake. */
export const commonType = (terms: Terms, parts: ReadonlyArray<Term>): ValueType | undefined => {
  if (parts.some(({ type }) => type === "error")) return undefined
  const isLiteral = (term: Term): boolean => term.presence._tag === "Num" && term.node?._tag !== "Call"
  const types = [...parts.filter((part) => !isLiteral(part)), ...parts].map(({ type }) => type).filter(isValue)
  const type = types.at(0) ?? "number"
  if (!expectAll(terms, parts, () => type)) return undefined
  return types.every((other) => other === type) ? type : "number"
}
