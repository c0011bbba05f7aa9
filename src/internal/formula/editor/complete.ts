/** What may be typed at a place in a formula. */
import type { Span } from "../../parser/index.ts"
import { isAggregate } from "../check/calls.ts"
import { quoted } from "../diagnostics.ts"
import { type Field, typeOfShape } from "../schema/fields.ts"
import { endsOperand, isCloser, isKeyword, type Lexeme } from "../syntax/lexer.ts"
import { isUsable } from "../syntax/lexical-errors.ts"
import type { Vocabulary } from "../syntax/vocabulary.ts"

/** A suggestion. Taking it puts `label` in the place of `span`. */
export interface Completion {
  readonly label: string
  readonly kind: "field" | "choice" | "function" | "constant" | "keyword" | "local"
  /** A field's description, or else its type; the arguments of a function. */
  readonly detail: string
  readonly span: Span
}

type Offer = Omit<Completion, "span">

/** A name may be this many words, with spaces between. */
const MOST_WORDS = 5

const nounFor = ({ shape }: Field): string => {
  const type = typeOfShape(shape)
  if (type !== undefined) return type === "condition" ? "boolean" : type
  return shape._tag === "Struct" && shape.others !== undefined ? "table" : "item"
}

/** `optional number`, `list of texts` */
export const describeField = (field: Field): string =>
  `${field.optional.length > 0 ? "optional " : ""}${field.list === undefined ? nounFor(field) : `list of ${nounFor(field)}s`}`

const isName = ({ kind }: Lexeme): boolean =>
  ["field", "function", "constant", "keyword", "local", "unknown"].includes(kind)

/** Those whose labels start with what was typed, and then those with a later part that does. */
const matching = (offers: ReadonlyArray<Offer>, typed: string, span: Span): Array<Completion> => {
  const prefix = typed.toLowerCase().replace(/^["'“„`[{]/, "")
  const places = offers.map(({ label }) => {
    const name = label.toLowerCase().replace(/^["`]/, "")
    return name.startsWith(prefix) ? 0 : name.includes(`.${prefix}`) ? 1 : -1
  })
  return [0, 1].flatMap((place) => offers.flatMap((offer, i) => (places[i] === place ? { ...offer, span } : [])))
}

const fieldOffers = (vocabulary: Vocabulary, test: (field: Field) => boolean): Array<Offer> =>
  [...vocabulary.fields.values()]
    .filter((field) => isUsable(field) && test(field))
    .map((field) => ({
      label: vocabulary.written(field.name),
      kind: "field",
      detail: field.description ?? describeField(field)
    }))

/** The indexes of the brackets that are open after some lexemes, the innermost last. */
const openBrackets = (lexemes: ReadonlyArray<Lexeme>): Array<number> => {
  const open: Array<number> = []
  for (const [index, lexeme] of lexemes.entries()) {
    if (isCloser(lexeme)) open.pop()
    else if (lexeme.kind === "bracket") open.push(index)
  }
  return open
}

/** The field with whose values the next operand is compared: after `==`, in the brackets of `in`, or as a case of `switch`. */
const comparedField = (before: ReadonlyArray<Lexeme>, opener: number | undefined): Field | undefined => {
  const last = before.at(-1)
  if (["eq", "ne"].includes(last?.scanned?.kind ?? "")) return before.at(-2)?.field
  if (opener === undefined || endsOperand(last)) return undefined
  if (isKeyword(before[opener - 1], "in")) return before[opener - (isKeyword(before[opener - 2], "not") ? 3 : 2)]?.field
  const isFirstCase = before[opener - 1]?.text.toLowerCase() === "switch" && before.length === opener + 3
  return isFirstCase ? before[opener + 1].field : undefined
}

const keywordOffers = (words: ReadonlyArray<string>): Array<Offer> =>
  words.map((label) => ({ label, kind: "keyword", detail: "" }))

/** What may follow some lexemes. */
const offersAfter = (before: ReadonlyArray<Lexeme>, vocabulary: Vocabulary, isTyping: boolean): Array<Offer> => {
  const [last, open] = [before.at(-1), openBrackets(before)]
  const compared = comparedField(before, open.at(-1))
  if (compared?.shape._tag === "Text") {
    const detail = compared.description ?? compared.name
    const choices = (compared.shape.choices ?? []).map((choice): Offer => ({
      label: quoted(choice),
      kind: "choice",
      detail
    }))
    return compared.optional.length > 0
      ? [...choices, { label: "null", kind: "constant", detail: "no value" }]
      : choices
  }
  const aggregates = open.flatMap((index) => {
    const name = before[index - 1]?.kind === "function" ? vocabulary.formulaFunction(before[index - 1].text) : undefined
    return name !== undefined && isAggregate(name) ? { name, isAtStart: index === before.length - 1 } : []
  })
  const followsOperand = endsOperand(last) && last?.kind !== "unknown"
  const words = vocabulary.keywords.filter((word) => followsOperand === (word === "and" || word === "or"))
  const keywords = keywordOffers([
    ...words,
    ...(followsOperand ? ["in", ...(aggregates.length > 0 ? ["where"] : [])] : [])
  ])
  if (followsOperand && !(isTyping && last?.kind === "number")) return keywords

  const starting = aggregates.find(({ isAtStart }) => isAtStart)?.name
  const lists = fieldOffers(vocabulary, ({ keys, list, shape }) => {
    if (list === undefined) return false
    if (aggregates.length === 0) return isKeyword(last, "in") && keys.length === 0 && shape._tag !== "Struct"
    return (
      starting === "count" ||
      (starting === "sum" || starting === "average" ? shape._tag === "Number" : shape._tag !== "Struct")
    )
  })
  if (starting === "count") return lists
  const locals = new Set(before.flatMap(({ kind, text }) => (kind === "local" ? text : [])))
  return [
    ...lists,
    ...Array.from(locals, (label): Offer => ({ label, kind: "local", detail: "" })),
    ...fieldOffers(vocabulary, ({ list }) => list === undefined),
    ...vocabulary.functions.map(({ label, signature }): Offer => ({ label, kind: "function", detail: signature })),
    ...vocabulary.constants.map((label): Offer => ({ label, kind: "constant", detail: "" })),
    ...keywords
  ]
}

/** The suggestions at an offset, the likeliest first. */
export const complete = (
  text: string,
  all: ReadonlyArray<Lexeme>,
  offset: number,
  vocabulary: Vocabulary
): Array<Completion> => {
  const at = Math.max(0, Math.min(text.length, Math.floor(offset) || 0))
  const last = all.findLast(({ span }) => span.start < at)
  if (last !== undefined && last.span.end >= at && (last.kind === "comment" || last.kind === "number")) return []
  const tokens = all.filter(({ kind, span }) => kind !== "comment" && span.start < at)
  const isOpenText = last?.kind === "text" && (last.content === undefined || at < last.span.end)
  const current = last !== undefined && last.span.end >= at && (isName(last) || isOpenText) ? last : undefined
  // An unclosed text runs to the end of the formula, most of which is not meant as a part of it.
  const end = current === undefined || (isOpenText && current.content === undefined) ? at : current.span.end

  const from = (count: number): Array<Completion> => {
    const start = tokens.at(-count)?.span.start ?? at
    const offers = offersAfter(tokens.slice(0, tokens.length - count), vocabulary, current !== undefined)
    const fitting = isOpenText ? offers.filter(({ kind }) => kind === "choice") : offers
    return matching(fitting, count === 0 ? "" : text.slice(start, at), { start: count === 0 ? at : start, end })
  }
  const least = current === undefined ? 0 : 1
  const words = tokens.length - 1 - tokens.findLastIndex((token) => !isName(token))
  const longer = [...vocabulary.fields.keys()].some((name) => name.includes(" ")) ? Math.min(words, MOST_WORDS) : 0
  for (let count = longer; count > least; count--) {
    const found = from(count)
    if (found.length > 0) return found
  }
  return from(least)
}
