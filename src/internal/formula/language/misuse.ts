/** What is said of each way to misuse a field. */
import { clip, nearest } from "../../core/names.ts"
import { COMMA_IN_NUMBER } from "../../notation/parsing/scanner.ts"
import { ambiguous } from "../../parser/error.ts"
import type { Problem } from "../../parser/index.ts"
import type { Aggregate } from "./aggregate.ts"
import { type Field, listsOf } from "./field.ts"
import { quoted } from "./input.ts"
import type { Vocabulary } from "./vocabulary.ts"

const unexpected = (description: string, suggestion?: string): Problem => ({
  reason: { _tag: "UnexpectedToken" },
  description,
  suggestion
})

const listed = (names: ReadonlyArray<string>): string => clip(names.join(", ") || "none", 200)

/** The names of the fields for which a test holds. */
const namesOf = ({ fields }: Vocabulary, test: (field: Field) => boolean): Array<string> =>
  [...fields.values()].filter(test).map(({ name }) => name)

const isUsable = (field: Field): boolean => field.shape._tag !== "Struct" || typeof field.steps.at(-1) === "object"

/** An unknown field, without a search for what was meant. */
export const unknownName = (name: string): Problem => ({
  reason: { _tag: "UnknownVariable", name },
  description: `Unknown field ${clip(name)}`
})

export const unknownField = (name: string, vocabulary: Vocabulary): Problem => {
  const all = namesOf(vocabulary, isUsable)
  const near =
    nearest(name, vocabulary.fields.keys()) ??
    all.find((other) => other.toLowerCase().endsWith(`.${name.toLowerCase()}`))
  const parent = name.slice(0, name.lastIndexOf(".") + 1)
  const siblings = all.filter((other) => other.startsWith(parent))
  return {
    ...unknownName(name),
    suggestion:
      near === undefined
        ? `The fields are: ${listed(siblings.length > 0 ? siblings : all)}.`
        : `Did you mean ${clip(near)}?`
  }
}

export const taken = ({ name }: Field): Problem => unexpected(`${clip(name)} is a field`, "Choose another name.")

const numbersIn = ({ name }: Field, vocabulary: Vocabulary): Array<string> =>
  namesOf(vocabulary, (field) => field.name.startsWith(`${name}.`) && field.shape._tag === "Number")

/** A list or a struct stands where a number goes. */
export const asNumber = (field: Field, vocabulary: Vocabulary): Problem => {
  const name = clip(field.name)
  if (listsOf(field).length === 0) {
    const inner = namesOf(vocabulary, (other) => other.name.startsWith(`${field.name}.`) && isUsable(other))
    return unexpected(`${name} is a group of fields, not a number`, `Its fields are: ${listed(inner)}.`)
  }
  const advice = field.shape._tag === "Number" ? `sum(${name}), or average, min, max or count of it` : `count(${name})`
  return unexpected(`${name} is a list, not a number`, `Write ${advice}, with nothing else in the brackets.`)
}

export const noList = (how: Aggregate, name: string, vocabulary: Vocabulary): Problem => {
  const lists = namesOf(
    vocabulary,
    (field) => listsOf(field).length > 0 && (how === "count" || field.shape._tag === "Number")
  )
  return unexpected(`${how} takes a list, and ${clip(name)} is none`, `The lists are: ${listed(lists)}.`)
}

export const noNumbers = (how: Aggregate, field: Field, vocabulary: Vocabulary): Problem => {
  const inner = numbersIn(field, vocabulary).at(0)
  const advice = inner === undefined ? `count(${clip(field.name)})` : `${how}(${clip(inner)})`
  return unexpected(`${how} takes numbers, and the items of ${clip(field.name)} are none`, `Did you mean ${advice}?`)
}

/** A text stands where a number goes. `word` is an unknown name that it is compared with. */
export const textAsNumber = (text: string, field: Field | undefined, word: string | undefined): Problem => {
  const choices = (field?.shape._tag === "Text" && field.shape.choices) || []
  const example = quoted(word === undefined ? (choices.at(0) ?? "…") : (nearest(word, choices) ?? word))
  const advice =
    field === undefined
      ? "Compare it with a field, by == or !=."
      : `Compare it with a text in quotes: ${text} == ${clip(example)}.`
  return unexpected(`${text} is a text, not a number`, advice)
}

export const noChoice = (text: string, { name }: Field, choices: ReadonlyArray<string>): Problem => {
  const near = nearest(text, choices)
  return unexpected(
    `${clip(quoted(text))} is none of the choices of ${clip(name)}`,
    near === undefined ? `The choices are: ${listed(choices.map(quoted))}.` : `Did you mean ${clip(quoted(near))}?`
  )
}

export const looseComparison = (text: string): Problem =>
  unexpected(`The operator beside ${text} would take a text for a number`, `Put it in brackets: (${text}).`)

export const looseFallback = (value: string, fallback: string, operator: string): Problem => {
  const readings = [`(${value} ?? ${fallback}) ${operator} …`, `${value} ?? (${fallback} ${operator} …)`]
  return {
    reason: { _tag: "Ambiguous", readings },
    description: `${value} ?? ${fallback} ${operator} … is ambiguous: it may mean ${readings.join(" or ")}`,
    suggestion: "Add brackets."
  }
}

/** `2,500` in `min(total, cap ?? 2,500)` */
export const commaInFallback = (text: string): Problem =>
  ambiguous(
    text,
    [text.replace(",", /,\d{3}(?!\d)/.test(text) ? "" : "."), text.replace(",", ", ")],
    `Put a space after a comma between arguments. ${COMMA_IN_NUMBER.suggestion}`
  )

export const product = (left: string, right: string): Problem => ({
  reason: { _tag: "MissingOperator" },
  description: `An operator is missing between ${left} and ${right}`,
  suggestion: `For a product, write * before ${right}.`
})

export const NO_FALLBACK: Problem = unexpected(
  "?? needs a value after it",
  "Write the value to take if the field is missing, as in tip ?? 0."
)

export const UNCLOSED_TEXT: Problem = unexpected("This text has no closing quote")

/** The operators that have no meaning where the translation leaves them. */
export const STRAY: ReadonlyMap<string, Problem> = new Map([
  ["??", unexpected("?? follows a field that may be missing", "Write it right after the field, as in (tip ?? 0).")],
  ["@", unexpected('Unexpected "@"')]
])
