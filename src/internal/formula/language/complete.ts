/** What may be typed at a place in a formula. */
import type { Span } from "../../parser/index.ts"
import { AGGREGATES } from "./aggregate.ts"
import { type Field, listsOf } from "./field.ts"
import { quoted } from "./input.ts"
import { aggregateOf, type Lexeme } from "./tokens.ts"
import type { Vocabulary } from "./vocabulary.ts"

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

const nounFor = (shape: Field["shape"]): string => {
  if (shape._tag === "Number") return shape.type === "boolean" ? "boolean" : "number"
  return shape._tag === "Text" ? "text" : "item"
}

const typeOf = (field: Field): string => {
  const noun = nounFor(field.shape)
  return `${field.optional.length > 0 ? "optional " : ""}${listsOf(field).length > 0 ? `list of ${noun}s` : noun}`
}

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
  [...vocabulary.fields.values()].filter(test).map((field) => ({
    label:
      vocabulary.isKeyword(field.name) || /^[\s\d.`[{]|\s$/.test(field.name)
        ? `\`${field.name.replaceAll("`", "``")}\``
        : field.name,
    kind: "field",
    detail: field.description ?? typeOf(field)
  }))

/** What can follow some tokens. */
const offersAfter = (before: ReadonlyArray<Lexeme>, vocabulary: Vocabulary, isTyping: boolean): Array<Offer> => {
  const [second, last] = [before.at(-2), before.at(-1)]
  const compared = /^(?:[=!]?=|<>|≠)$/.test(last?.text ?? "") ? second?.field : undefined
  if (compared?.shape._tag === "Text") {
    return (compared.shape.choices ?? []).map((choice) => ({
      label: quoted(choice),
      kind: "choice",
      detail: compared.description ?? compared.name
    }))
  }
  const followsOperand =
    last !== undefined &&
    (["number", "text", "field", "constant", "local"].includes(last.kind) || /^[)\]]$/.test(last.text))
  const words = vocabulary.keywords.filter((word) => followsOperand === (word === "and" || word === "or"))
  const keywords = words.map((label): Offer => ({ label, kind: "keyword", detail: "" }))
  if (followsOperand && !(isTyping && last.kind === "number")) return keywords

  const how = last?.text === "(" && second?.kind === "function" ? aggregateOf(second.text) : undefined
  const lists = fieldOffers(
    vocabulary,
    (field) => how !== undefined && listsOf(field).length > 0 && (how === "count" || field.shape._tag === "Number")
  )
  if (how === "count") return lists
  const locals = new Set(before.flatMap(({ kind, text }) => (kind === "local" ? text : [])))
  const hasLists = [...vocabulary.fields.values()].some((field) => listsOf(field).length > 0)
  const aggregates = AGGREGATES.filter((name) => hasLists && !vocabulary.isFunction(name))
  return [
    ...lists,
    ...Array.from(locals, (label): Offer => ({ label, kind: "local", detail: "" })),
    ...fieldOffers(vocabulary, (field) => listsOf(field).length === 0 && field.shape._tag !== "Struct"),
    ...aggregates.map((label): Offer => ({ label, kind: "function", detail: `${label}(list)` })),
    ...vocabulary.functionNames.map(({ label, signature }): Offer => ({ label, kind: "function", detail: signature })),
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
  const longer = vocabulary.hasNamesWithSpaces ? Math.min(words, MOST_WORDS) : 0
  for (let count = longer; count > least; count--) {
    const found = from(count)
    if (found.length > 0) return found
  }
  return from(least)
}
