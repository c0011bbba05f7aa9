/**
 * What the exact translation has to know about a database. Each function gives SQL that needs no brackets as an operand, and
 * that is NULL if an argument is. Its arguments need no brackets either.
 */
import type { Dialect } from "../../compile/sql/dialect.ts"
import type { DatePart } from "../builtins.ts"

export type Unary = (a: string) => string
export type Binary = (a: string, b: string) => string
type AtScale = (a: string, scale: number) => string

/** The engine's own decimal type, whose sums and products are exact or fail the query. */
export interface NativeDecimals {
  /** A value that is likely to need more digits than this is computed as a scaled integer. */
  readonly digits: number
  /** Makes a decimal of a column, an integer or another decimal. */
  readonly cast: AtScale
  /** A literal, unless the number can stand as it is. */
  readonly literal?: AtScale
  /** Cuts off the digits after a place. The default is `trunc`. */
  readonly truncate?: string
}

/** The engine's widest integers. One of them stands for itself divided by a power of ten that is known beforehand. */
export interface ScaledIntegers {
  /** The most digits of a literal, and the most places of a result. */
  readonly digits: number
  readonly places: number
  readonly cast: Unary
  /** A literal, unless the digits can stand as they are. */
  readonly literal?: Unary
  /** A decimal or a column, times ten to the power of its scale. */
  readonly fromDecimal: AtScale
  readonly toDecimal: AtScale
  readonly toDouble: Unary
  /** Half of an integer, rounded away from zero, if the engine can write that with one use of it. */
  readonly roundedHalf?: Unary
  /** For an engine whose integers turn into doubles when they overflow: the integer, or a failure of the query. */
  readonly checked?: Unary
  /** For an engine whose integers wrap around: the integer if it fits into half the bits, or a failure of the query. */
  readonly halved?: Unary
}

export interface Texts {
  /** A literal for a text that has other characters than letters, digits and harmless punctuation. */
  readonly escaped: Unary
  /** If `escaped` has a collation of its own: a literal that takes on that of any column, where there is one. */
  readonly coercible?: (text: string) => string | undefined
  /** Whether letters outside ASCII have to be escaped too. */
  readonly escapesLetters?: boolean
  readonly refusesNul?: boolean
  /** Makes a string of a column, which may be an enum or in another character set. */
  readonly cast: Unary
  /** The operand of a comparison by code point. Without it, the engine always compares so. */
  readonly binary?: Unary
  /** A comparison by code point, in the place of one on `binary` operands. It may need brackets. */
  readonly compare?: (a: string, symbol: string, b: string) => string
  /** Where `b` first occurs in `a`, counted from 1, or else 0. Both are `binary`. */
  readonly position: Binary
  readonly length: Unary
  readonly left: Binary
  readonly right: Binary
  /** Joins texts. The default is `||`. */
  readonly concat?: (parts: ReadonlyArray<string>) => string
  /** `lower` or `upper` with the full case mapping of Unicode, if the engine has that. */
  readonly mapCase?: (name: "lower" | "upper", a: string) => string
}

/** A reading is what a wall clock shows, as a timestamp without a time zone or in UTC. */
export interface Dates {
  /** The instant of an ISO 8601 text in UTC, without its `T` and its `Z`. */
  readonly literal: Unary
  readonly column?: Unary
  /** The reading at an instant, and an instant of a reading, in a named time zone. Without them there is only UTC. */
  readonly reading?: Binary
  readonly instant?: Binary
  readonly part: (name: DatePart, reading: string) => string
  /** The days from 1970 to a reading, and the milliseconds from 1970 to an instant. */
  readonly dayNumber: Unary
  readonly milliseconds: Unary
  readonly addSeconds: Binary
  /** It stops at the last day of a month. */
  readonly addMonths: Binary
}

/** How to range over an array column. */
export interface Arrays {
  /** A query with a row for each item, in a column of the given name. */
  readonly rows?: Binary
  /** Without such queries: an aggregate over the values of a lambda. */
  readonly reduce?: (aggregate: string, item: string, value: string, array: string) => string
  /** A field of an item, given its keys as names in quotes and as they are. */
  readonly member: (item: string, quoted: ReadonlyArray<string>, keys: ReadonlyArray<string>) => string
}

/** The arrays of Postgres and DuckDB. */
export const UNNESTED_ARRAYS: Arrays = {
  rows: (array, name) => `SELECT unnest(${array}) AS ${name}`,
  member: (item, keys) => `(${item}).${keys.join(".")}`
}

export interface ExactDialect {
  /** The same database, for names and for arithmetic in doubles. */
  readonly base: Dialect
  readonly native: NativeDecimals | undefined
  readonly scaled: ScaledIntegers | undefined
  /** The quotient, rounded toward zero, and its remainder. Their operands are scaled integers, if the engine has those. */
  readonly quotient: Binary
  readonly remainder: Binary
  /** The names of `least` and `greatest`, if they are others. */
  readonly extremes?: readonly [least: string, greatest: string]
  /** Functions for the smaller and the larger of two native decimals, which are NULL if either is. */
  readonly strictExtremes?: readonly [smaller: string, larger: string]
  /** An operand of up to this many characters is repeated in a CASE, in the place of `nullif` and `coalesce`. */
  readonly longestRepeated?: number
  /** Makes an ordinary integer of a small one. */
  readonly toInteger: Unary
  /** Whether an alias hides the column of its name from the other results of a query. */
  readonly aliasesHideColumns?: boolean
  readonly texts: Texts
  readonly dates: Dates
  readonly arrays: Arrays | undefined
}

/** Ten to a power from 0 up, and its reciprocal, as literals. */
export const unitOf = (scale: number): string => `1${"0".repeat(scale)}`
export const stepOf = (scale: number): string => (scale === 0 ? "1" : `0.${"0".repeat(scale - 1)}1`)

/** The bytes of a text in UTF-8, each as two hexadecimal digits after a prefix. */
export const hexOf = (text: string, prefix = ""): string =>
  Array.from(new TextEncoder().encode(text), (byte) => prefix + byte.toString(16).padStart(2, "0")).join("")
