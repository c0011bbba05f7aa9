/** Whether a term has the type that its place needs, and if not, what the writer probably meant. */
import type { Span } from "../../parser/index.ts"
import { quoted } from "../diagnostics.ts"
import { entryShapeOf, type ValueType } from "../schema/fields.ts"
import { isUsable } from "../syntax/lexical-errors.ts"
import { isNumeric, type Term, type Terms } from "./terms.ts"
import type { Typed } from "./tree.ts"

/** The text that a term is, if it is a literal one. */
export const literalTextOf = ({ node }: Term): string | undefined =>
  node?._tag === "Constant" && typeof node.value === "string" ? node.value : undefined

/** All the texts that a term can be, if those are known. */
export const choicesOf = (term: Term): Array<string> | undefined => {
  const choices = new Set<string>()
  // A set also visits what is added to it on the way.
  const nodes = new Set<Typed | undefined>([term.node])
  for (const node of nodes) {
    if (node?._tag === "Constant" && typeof node.value === "string") choices.add(node.value)
    else if (node?._tag === "Fallback") nodes.add(node.value).add(node.fallback)
    else if (node?._tag === "Choice") {
      for (const [, value] of node.cases) nodes.add(value)
      nodes.add(node.otherwise)
    } else {
      const shape =
        node?._tag === "Field" ? node.field.shape : node?._tag === "Lookup" ? entryShapeOf(node.table) : undefined
      if (shape?._tag !== "Text" || shape.choices === undefined) return undefined
      for (const choice of shape.choices) choices.add(choice)
    }
  }
  return [...choices]
}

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
  const someDate = { text: 'a date as in date("2027-03-01")', isCertain: false }
  const isThere = {
    text: `${text} ${equalityOperator(terms, false)} null to test that it is there, or ${equalityOperator(terms, true)} null that it is missing`,
    isCertain: false
  }
  switch (`${term.type} ${expected}`) {
    case "text number":
      if (literal !== undefined)
        return /^-?\d+(?:\.\d+)?$/.test(literal) && separator === "," ? certain(literal) : undefined
      return undefined
    case "text date":
      return literal !== undefined && calendar.parse(literal) !== undefined
        ? certain(`date(${text})`)
        : literal === undefined
          ? undefined
          : someDate
    case "number date":
      return /^\d{4}-\d\d-\d\d$/.test(text)
        ? certain(`date(${quoted(text)})`)
        : /^\d+[-/]\d+[-/]\d+$/.test(text)
          ? someDate
          : undefined
    case "number text":
      return term.expr._tag === "Num" && /^[-\d.,]*\d$/.test(text) ? certain(quoted(text)) : undefined
    case "text condition":
      if (literal !== undefined) return /^(?:true|false)$/i.test(literal) ? certain(literal) : undefined
      if (term.mayBeMissing) return isThere
      return {
        text: `${text} ${equalityOperator(terms, true)} ${quoted(choicesOf(term)?.[0] ?? "…")}`,
        isCertain: false
      }
    case "number condition":
      if (/^[01]$/.test(text)) return certain(text === "1" ? "true" : "false")
      if (term.expr._tag === "Num") return undefined
      return term.mayBeMissing ? isThere : { text: `${text} ${equalityOperator(terms, false)} 0`, isCertain: false }
    case "date condition":
      return term.mayBeMissing ? isThere : undefined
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
  // An empty argument in a spreadsheet counts as 0, and its span is that of the separators around it.
  if (/^[(,;]\s*[),;]$/.test(terms.textOf(term)))
    return terms.fail("missing-value", span, { text: terms.source[span.end - 1] })
  const conversion = advice === undefined ? conversionOf(terms, term, expected) : undefined
  const prefix = `${term.plain?.field.name}.`
  const inner =
    type === "group"
      ? [...terms.vocabulary.fields.values()].filter((field) => field.name.startsWith(prefix) && isUsable(field))
      : undefined
  const replacement = advice?.text ?? conversion?.text ?? (type === "table" ? `${terms.textOf(term)}[…]` : undefined)
  const data = { text: terms.textOf(term), actual: type, expected, replacement, fields: inner?.map(({ name }) => name) }
  return terms.fail("wrong-type", span, data, {
    // An edit of a definition would change its other uses too.
    fix: advice ?? (conversion?.isCertain === true && !terms.isDefinition(term) ? conversion.text : undefined)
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
  // A part that reads a field has a variable for the field's presence.
  const isLiteral = (term: Term): boolean => term.presence._tag === "Num" && term.node?._tag !== "Call"
  const types = [...parts.filter((part) => !isLiteral(part)), ...parts].map(({ type }) => type).filter(isValue)
  const type = types.at(0) ?? "number"
  if (!expectAll(terms, parts, () => type)) return undefined
  return types.every((other) => other === type) ? type : "number"
}
