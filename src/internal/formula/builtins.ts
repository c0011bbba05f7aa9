/** The functions of text and dates, as one table. Arithmetic has its own table, in `functions`. */
import type { Arity } from "../functions/definition.ts"
import * as Small from "../number/rational/small-fraction.ts"
import type { SmallFraction } from "../number/rational/small-fraction.ts"
import type { Calendar } from "./calendar.ts"
import type { ValueType } from "./schema/fields.ts"

/** What a function may read besides its arguments. */
export interface Clock {
  readonly calendar: Calendar
  /** The present instant. It is given only to a function that `readsClock`. */
  readonly now: number
}

/** One function. */
export interface Builtin {
  readonly name: BuiltinName
  readonly signature: string
  readonly summary: string
  /** The type of each argument. A number must be an integer. */
  readonly parameters: ReadonlyArray<ValueType>
  /** Whether the last argument may be repeated. */
  readonly isVariadic?: boolean
  readonly returns: ValueType
  readonly readsClock?: boolean
  /** Whether some arguments of the right types leave it without a value. */
  readonly mayFail?: boolean
  /** Dates are instants. The result is `undefined` where the function has no value. */
  readonly apply: (args: never, clock: Clock) => string | number | boolean | SmallFraction | undefined
}

type Entry = Omit<Builtin, "name">

/** The order of two texts by their code points. JavaScript's own order is by UTF-16 code units. */
export const compareTexts = (a: string, b: string): number => {
  let i = 0
  while (i < a.length && a.charCodeAt(i) === b.charCodeAt(i)) i++
  return Math.sign((a.codePointAt(i) ?? -1) - (b.codePointAt(i) ?? -1))
}

const search = (signature: string, summary: string, test: (text: string, part: string) => boolean): Entry => ({
  signature,
  summary,
  parameters: ["text", "text"],
  returns: "condition",
  apply: ([text, part]: [string, string]) => test(text, part)
})

const ofText = (
  signature: string,
  summary: string,
  returns: ValueType,
  apply: (text: string) => string | SmallFraction
): Entry => ({
  signature,
  summary,
  parameters: ["text"],
  returns,
  apply: ([text]: [string]) => apply(text)
})

const partOfDate = (signature: string, summary: string, part: (reading: Date) => number): Entry => ({
  signature,
  summary,
  parameters: ["date"],
  returns: "number",
  apply: ([instant]: [number], { calendar }) => Small.int(part(calendar.local(instant)))
})

const shift = (signature: string, summary: string, method: "addDays" | "addMonths"): Entry => ({
  signature,
  summary,
  parameters: ["date", "number"],
  returns: "date",
  mayFail: true,
  apply: ([instant, count]: [number, number], { calendar }) => calendar[method](instant, count)
})

const distance = (
  signature: string,
  summary: string,
  measure: (from: number, to: number, calendar: Calendar) => SmallFraction
): Entry => ({
  signature,
  summary,
  parameters: ["date", "date"],
  returns: "number",
  apply: ([from, to]: [number, number], { calendar }) => measure(from, to, calendar)
})

const entries = () =>
  ({
    concat: {
      signature: "concat(text, …)",
      summary: "The texts, joined.",
      parameters: ["text"],
      isVariadic: true,
      returns: "text",
      apply: (texts: Array<string>) => texts.join("")
    },
    contains: search("contains(text, part)", "Whether the part occurs in the text.", (text, part) =>
      text.includes(part)
    ),
    startsWith: search("startsWith(text, start)", "Whether the text starts so.", (text, part) => text.startsWith(part)),
    endsWith: search("endsWith(text, end)", "Whether the text ends so.", (text, part) => text.endsWith(part)),
    lower: ofText("lower(text)", "The text in small letters.", "text", (text) => text.toLowerCase()),
    upper: ofText("upper(text)", "The text in capitals.", "text", (text) => text.toUpperCase()),
    length: ofText("length(text)", "The number of characters.", "number", (text) =>
      Small.int(text.replace(/[\ud800-\udbff][\udc00-\udfff]/g, " ").length)
    ),
    date: {
      signature: 'date("2027-03-01")',
      summary: "The start of that day.",
      parameters: ["text"],
      returns: "date",
      mayFail: true,
      apply: ([text]: [string], { calendar }) => calendar.parse(text)
    },
    dateOfParts: {
      signature: "date(year, month, day)",
      summary: "The start of that day.",
      parameters: ["number", "number", "number"],
      returns: "date",
      mayFail: true,
      apply: ([year, month, day]: Array<number>, { calendar }) => calendar.date(year, month, day)
    },
    today: {
      signature: "today()",
      summary: "The start of the present day.",
      parameters: [],
      returns: "date",
      readsClock: true,
      apply: (_, { calendar, now }) => calendar.startOfDay(now)
    },
    now: {
      signature: "now()",
      summary: "The present moment.",
      parameters: [],
      returns: "date",
      readsClock: true,
      apply: (_, { now }) => now
    },
    year: partOfDate("year(date)", "The year.", (reading) => reading.getUTCFullYear()),
    month: partOfDate("month(date)", "The month, from 1 to 12.", (reading) => reading.getUTCMonth() + 1),
    day: partOfDate("day(date)", "The day of the month.", (reading) => reading.getUTCDate()),
    weekday: partOfDate(
      "weekday(date)",
      "The day of the week, from 1 for Monday to 7.",
      (reading) => reading.getUTCDay() || 7
    ),
    hour: partOfDate("hour(date)", "The hour on the clock, from 0 to 23.", (reading) => reading.getUTCHours()),
    minute: partOfDate("minute(date)", "The minute on the clock, from 0 to 59.", (reading) => reading.getUTCMinutes()),
    addDays: shift("addDays(date, days)", "The same time so many days later.", "addDays"),
    addMonths: shift(
      "addMonths(date, months)",
      "The same day so many months later, or the last day of that month.",
      "addMonths"
    ),
    daysBetween: distance(
      "daysBetween(from, to)",
      "The calendar days from one date to the other.",
      (from, to, calendar) => Small.int(calendar.dayNumber(to) - calendar.dayNumber(from))
    ),
    monthsBetween: distance(
      "monthsBetween(from, to)",
      "The completed months from one date to the other.",
      (from, to, calendar) => Small.int(calendar.monthsBetween(from, to))
    ),
    yearsBetween: distance(
      "yearsBetween(from, to)",
      "The completed years from one date to the other.",
      (from, to, calendar) => Small.int(Math.trunc(calendar.monthsBetween(from, to) / 12) + 0)
    ),
    hoursBetween: distance(
      "hoursBetween(from, to)",
      "The hours that pass from one moment to the other, with their fraction.",
      (from, to) => Small.div(Small.int(to - from), Small.int(3_600_000))
    )
  }) satisfies Partial<Record<BuiltinName, Entry>>

/** The functions that give one part of a date. */
export type DatePart = "year" | "month" | "day" | "weekday" | "hour" | "minute"

/** The name of a function in the table. `dateOfParts` is `date` with three arguments. */
export type BuiltinName =
  | ("concat" | "contains" | "startsWith" | "endsWith" | "lower" | "upper" | "length")
  | ("date" | "dateOfParts" | "today" | "now" | DatePart | "addDays" | "addMonths")
  | ("daysBetween" | "monthsBetween" | "yearsBetween" | "hoursBetween")

/** The functions, by name. */
export const BUILTINS: Readonly<Record<BuiltinName, Builtin>> = /* @__PURE__ */ (() =>
  Object.fromEntries(Object.entries(entries()).map(([name, entry]) => [name, { name, ...entry }])) as Record<
    BuiltinName,
    Builtin
  >)()

/** How many arguments a function takes. */
export const arityOf = ({ isVariadic, parameters }: Builtin): Arity =>
  isVariadic === true ? { min: parameters.length, max: Infinity } : parameters.length

/** The functions that range over a list, with what each gives. */
export const AGGREGATES = {
  sum: "The sum over a list. It is 0 for an empty one.",
  average: "The average over a list.",
  min: "The least value in a list, or of the arguments.",
  max: "The greatest value in a list, or of the arguments.",
  count: "The number of items in a list that are not missing.",
  any: "Whether a condition holds for some item of a list.",
  all: "Whether a condition holds for every item of a list."
} as const

export type AggregateName = keyof typeof AGGREGATES
