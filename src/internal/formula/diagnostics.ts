/**
 * Everything that a language says about a formula's text. The messages are for the person who typed the formula, so they
 * mention no options or modules. Each has a stable code and its data, from which an application can word it anew.
 */
import { clip } from "../core/names.ts"
import { grouped } from "../core/limits.ts"
import type { Problem, Reason, Span } from "../parser/index.ts"
import type { ValueType } from "./schema/fields.ts"

/** An edit that removes a mistake: `text` takes the place of `span`. */
export interface Fix {
  readonly span: Span
  readonly text: string
}

/** A text as it is written in a formula. */
export const quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`

/** What a part of a formula can be: a value, or something that has none of its own. */
export type PartType = ValueType | "null" | "group" | "table" | "unsupported"

const NOUNS: Readonly<Record<PartType, string>> = {
  number: "a number",
  condition: "a condition",
  text: "a text",
  date: "a date",
  null: "the missing value",
  group: "a group of fields",
  table: "a table",
  unsupported: "of a type that formulas cannot use"
}

const listed = (names: ReadonlyArray<string>): string => clip(names.join(", ") || "none", 200)

const write = (replacement: string | undefined): string | undefined => replacement && `Write ${clip(replacement, 120)}.`

const didYouMean = (near: string | undefined): string | undefined => near && `Did you mean ${clip(near)}?`

const count = (amount: number, noun: string): string => `${amount} ${noun}${amount === 1 ? "" : "s"}`

/** What is wrong, and what to do about it. */
type Wording = readonly [description: string, suggestion?: string | undefined]

/** The data of a message about a part of the text, and what might stand there instead. */
interface About {
  readonly text: string
  readonly replacement?: string | undefined
}

const LIMITS: Readonly<Record<string, string>> = {
  length: "characters",
  depth: "levels of nesting",
  digits: "digits in a number"
}

const CATALOG = {
  empty: (_none: object): Wording => ["The formula is empty"],
  "unexpected-end": ({ text }: About): Wording => [`The formula ends after ${clip(text)}`, "Add what should follow."],
  unexpected: ({ replacement, text }: About): Wording => [`${clip(text)} cannot stand here`, write(replacement)],
  "missing-value": ({ text }: About): Wording => [`A value is missing before ${clip(text)}`],
  "missing-operator": ({ left, right }: { readonly left: string; readonly right: string }): Wording => [
    `An operator is missing between ${clip(left)} and ${clip(right)}`,
    `For a product, write * before ${clip(right)}.`
  ],
  "missing-else": ({ replacement }: { readonly replacement: string }): Wording => [
    "A second value is missing, for when the condition does not hold",
    write(replacement)
  ],
  "unclosed-bracket": ({ text }: About): Wording => [`The bracket ${clip(text)} is never closed`],
  "unmatched-bracket": ({ text }: About): Wording => [`The bracket ${clip(text)} has no opening bracket to match`],
  "unclosed-text": (_none: object): Wording => ["This text has no closing quote"],
  "invalid-number": ({ mark, text }: About & { readonly mark: string }): Wording => [
    `${clip(text)} is not a number`,
    `Write a number as 1234${mark}5, with no spaces or other separators.`
  ],
  "misplaced-separator": ({ separator, text }: About & { readonly separator: string }): Wording => [
    `A ${text === "," ? "comma" : "semicolon"} cannot stand here`,
    `A number is written as 1234${separator === "," ? "." : ","}5, and a ${separator === "," ? "comma" : "semicolon"} separates the arguments of a function.`
  ],
  percent: ({ replacement }: About): Wording => [
    "% is the remainder of a division here, not a percentage",
    write(replacement) ?? "For a percentage of an amount, multiply and divide by 100, as in amount * 10 / 100."
  ],
  ambiguous: ({ readings, text }: About & { readonly readings: ReadonlyArray<string> }): Wording => [
    `${clip(text)} is ambiguous: it may mean ${readings.join(" or ")}`,
    "Write the one you mean."
  ],
  "not-supported": ({ text }: About): Wording => [`${clip(text)} cannot be used in these formulas`],
  "too-large": ({ limit, maximum }: { readonly limit: string; readonly maximum: number }): Wording => [
    LIMITS[limit] === undefined
      ? "The formula is too large"
      : `The formula has more than ${grouped(maximum)} ${LIMITS[limit]}`
  ],
  "unknown-field": ({
    fields,
    name,
    near
  }: {
    readonly name: string
    readonly near?: string | undefined
    readonly fields: ReadonlyArray<string>
  }): Wording => [
    name.endsWith(".") ? `The name ${clip(name)} is unfinished` : `Unknown field ${clip(name)}`,
    didYouMean(near) ?? (fields.length > 0 ? `The fields are: ${listed(fields)}.` : undefined)
  ],
  "unknown-function": ({
    name,
    near,
    replacement
  }: {
    readonly name: string
    readonly near?: string | undefined
    readonly replacement?: string | undefined
  }): Wording => [`Unknown function ${clip(name)}`, write(replacement) ?? didYouMean(near)],
  "unfinished-let": ({ name }: { readonly name: string }): Wording => [
    `${clip(name)} has no value yet`,
    "It can be used after the semicolon that ends its let."
  ],
  "missing-semicolon": ({ name }: { readonly name: string }): Wording => [
    `A semicolon is missing after the value of ${clip(name)}`
  ],
  "needs-brackets": ({ name }: { readonly name: string }): Wording => [
    `${clip(name)} is a function`,
    `Write ${clip(name)}(…).`
  ],
  "argument-count": ({
    actual,
    max,
    min,
    name
  }: {
    readonly name: string
    readonly min: number
    readonly max: number
    readonly actual: number
  }): Wording => [
    `${clip(name)} takes ${min === max ? count(min, "argument") : max === Infinity ? `at least ${count(min, "argument")}` : `${min} to ${max} arguments`}, not ${actual}`
  ],
  "name-taken": ({ name }: { readonly name: string }): Wording => [`${clip(name)} is a field`, "Choose another name."],
  "unknown-choice": ({
    choices,
    near,
    of,
    text
  }: About & {
    readonly of: string
    readonly choices: ReadonlyArray<string>
    readonly near?: string | undefined
  }): Wording => [
    `${clip(quoted(text))} is none of the choices of ${clip(of)}`,
    didYouMean(near && quoted(near)) ?? `The choices are: ${listed(choices.map(quoted))}.`
  ],
  "wrong-type": ({
    actual,
    expected,
    fields,
    replacement,
    text
  }: About & {
    readonly actual: PartType
    readonly expected: ValueType
    readonly fields?: ReadonlyArray<string> | undefined
  }): Wording => [
    `${clip(text)} is ${NOUNS[actual]}${actual === "unsupported" ? "" : `, not ${NOUNS[expected]}`}`,
    write(replacement) ?? (fields && `Its fields are: ${listed(fields)}.`)
  ],
  "wrong-result": ({
    actual,
    expected,
    replacement
  }: About & { readonly actual: ValueType; readonly expected: ValueType }): Wording => [
    `The formula must give ${NOUNS[expected]}, but it gives ${NOUNS[actual]}`,
    write(replacement)
  ],
  "result-not-a-choice": ({ choices, text }: About & { readonly choices: ReadonlyArray<string> }): Wording => [
    `The formula can give ${clip(text)}, which is not allowed`,
    `It must give one of: ${listed(choices.map(quoted))}.`
  ],
  "misplaced-null": (_none: object): Wording => [
    "null is not a value to compute with or to give",
    "It only tests whether a field is missing, as in field == null or field != null."
  ],
  "needless-fallback": ({ text }: About): Wording => [`${clip(text)} is never missing, so ?? cannot follow it`],
  "list-as-value": ({ name, replacement }: { readonly name: string; readonly replacement: string }): Wording => [
    `${clip(name)} is a list, not one value`,
    `Put it inside sum, average, min, max, count, any or all, as in ${clip(replacement, 120)}.`
  ],
  "not-a-list": ({
    lists,
    name,
    text
  }: About & { readonly name: string; readonly lists: ReadonlyArray<string> }): Wording => [
    `${clip(name)} takes a list, and ${clip(text)} is not one`,
    `The lists are: ${listed(lists)}.`
  ],
  "unrelated-lists": ({ first, second }: { readonly first: string; readonly second: string }): Wording => [
    `${clip(first)} and ${clip(second)} are separate lists, so their items do not pair up`,
    "Use one sum, count or the like for each list."
  ],
  "item-in-list": ({ list, text }: About & { readonly list: string }): Wording => [
    `${clip(text)} has a value for each item of a list, so it cannot be searched for in ${clip(list)}`,
    'Write the values out, as in ("a", "b").'
  ],
  "not-for-each-item": ({
    list,
    replacement,
    text
  }: About & { readonly list: string; readonly replacement: string }): Wording => [
    `${clip(text)} is one value for all of ${clip(list)} together`,
    `For one value for each item, write ${clip(replacement, 120)}.`
  ],
  "filter-on-inner-list": ({
    list,
    replacement,
    text
  }: About & { readonly list: string; readonly replacement: string }): Wording => [
    `${clip(text)} is taken once for each item of ${clip(list)} that meets this condition`,
    `To take it at most once, write ${clip(replacement, 120)}.`
  ],
  "never-equal": ({ of, replacement, text }: About & { readonly of: string }): Wording => [
    `${clip(of)} is never ${clip(quoted(text))}`,
    write(replacement)
  ],
  "day-as-moment": ({ replacement, text }: About & { readonly replacement: string }): Wording => [
    `${clip(text)} is only the first moment of that day`,
    `To take the whole day into account, write ${clip(replacement, 120)}.`
  ],
  "ordered-choices": ({ text }: About & { readonly choices: ReadonlyArray<string> }): Wording => [
    `The choices of ${clip(text)} are compared alphabetically, and not by their rank`,
    `List those that you mean, as in ${clip(text)} in (…).`
  ],
  "missing-is-not-empty": ({ replacement, text }: About & { readonly replacement: string }): Wording => [
    `${clip(text)} may be missing, which is not the same as an empty text`,
    `To treat the two alike, write ${clip(replacement)}.`
  ],
  "in-without-list": ({ replacement, text }: About): Wording => [
    `in takes a list, and ${clip(text)} is not one`,
    write(replacement)
  ],
  "item-by-position": ({ text }: About): Wording => [
    `An item of ${clip(text)} cannot be picked by its position`,
    "Use sum, min, max, count, any or all, with where to choose the items."
  ],
  "misplaced-where": (_none: object): Wording => [
    "where belongs right inside sum, average, min, max, count, any or all"
  ],
  "counted-condition": ({ replacement }: About): Wording => [
    "count counts items, whether a condition holds or not",
    write(replacement)
  ],
  "missing-default": ({ uncovered }: { readonly uncovered: ReadonlyArray<string> }): Wording => [
    `switch has no result for ${uncovered.length > 0 ? listed(uncovered) : "other values"}`,
    "Add a default as its last argument."
  ],
  "not-a-table": ({ text }: About): Wording => [`${clip(text)} is not a table of numbers, texts, dates or conditions`],
  "invalid-date": ({ text }: About): Wording => [
    `${clip(quoted(text))} is not a date`,
    'Write the year, the month and the day, as in "2027-03-01".'
  ],
  "value-as-alternative": ({ replacement, text }: About): Wording => [
    `${clip(text)} is a value, not a condition`,
    write(replacement) ?? "Write a whole comparison on each side."
  ],
  "chained-comparison": ({ replacement, text }: About): Wording => [
    `${clip(text)} compares the middle value twice`,
    write(replacement)
  ],
  "constant-like-field": ({ field, name }: { readonly name: string; readonly field: string }): Wording => [
    `${clip(name)} is the mathematical constant`,
    `For the field, write ${clip(field)}.`
  ],
  "decimal-comma": ({ places, replacement }: { readonly places: number; readonly replacement: string }): Wording => [
    `This rounds to ${places} places`,
    `If the comma belongs to the number, write ${clip(replacement)}.`
  ],
  cycle: ({ names }: { readonly names: ReadonlyArray<string> }): Wording => [
    names.length === 1
      ? `The formula for ${listed(names)} needs its own value`
      : `These formulas need one another: ${listed(names)}`
  ]
}

/** The stable name of a kind of message. */
export type DiagnosticCode = keyof typeof CATALOG

/** The data from which the message of a code is worded. */
export type DiagnosticData<Code extends DiagnosticCode> = Parameters<(typeof CATALOG)[Code]>[0]

/** A mistake in a formula, or a warning about a likely one. The `code` says what `data` holds. */
export type Diagnostic = {
  readonly [Code in DiagnosticCode]: {
    readonly severity: "error" | "warning"
    readonly code: Code
    readonly span: Span
    readonly message: string
    readonly data: DiagnosticData<Code>
    readonly fix?: Fix
  }
}[DiagnosticCode]

/** A diagnostic, and the same as the problem of a `ParseError`. */
export interface Report {
  readonly diagnostic: Diagnostic
  readonly problem: Problem
}

/** What a report has beyond its code and data. */
export interface ReportOptions {
  readonly severity?: Diagnostic["severity"]
  /** The edit, or just the text that takes the place of the report's span. */
  readonly fix?: Fix | string | undefined
  readonly reason?: Reason
  readonly expected?: ReadonlyArray<string>
}

/** A report about a span of the text. */
export const report = <Code extends DiagnosticCode>(
  code: Code,
  { end, start }: Span,
  data: DiagnosticData<Code>,
  { expected, fix, reason = { _tag: "UnexpectedToken" }, severity = "error" }: ReportOptions = {}
): Report => {
  const [description, suggestion] = (CATALOG[code] as (data: DiagnosticData<Code>) => Wording)(data)
  const message = suggestion === undefined ? `${description}.` : `${description}. ${suggestion}`
  const edit = typeof fix === "string" ? { span: { start, end }, text: fix } : fix
  const diagnostic = { severity, code, span: { start, end }, message, data, ...(edit && { fix: edit }) } as Diagnostic
  return { diagnostic, problem: { reason, description, suggestion, expected } }
}

export const isError = ({ diagnostic }: Report): boolean => diagnostic.severity === "error"
