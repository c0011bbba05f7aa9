/** Postgres. Its `numeric` has any number of digits, so nothing needs a scale or a scaled integer. */
import { postgres as base } from "../../../compile/sql/postgres.ts"
import { type ExactDialect, UNNESTED_ARRAYS } from "../dialect.ts"

const escape = (character: string): string => {
  const code = character.codePointAt(0) ?? 0
  return `\\${code > 0xffff ? "U" : "u"}${code.toString(16).padStart(code > 0xffff ? 8 : 4, "0")}`
}

export const postgres = (): ExactDialect => ({
  base: base(),
  native: { digits: Infinity, cast: (a) => `${a}::numeric` },
  scaled: undefined,
  quotient: (a, b) => `div(${a}, ${b})`,
  remainder: (a, b) => `mod(${a}, ${b})`,
  // postgres_fdw sends these functions and a CASE to a shard, but not least, greatest, nullif or coalesce.
  strictExtremes: ["numeric_smaller", "numeric_larger"],
  longestRepeated: 200,
  toInteger: (a) => `${a}::bigint`,
  texts: {
    // An escape string means the same whatever standard_conforming_strings is.
    escaped: (text) => `E'${text.replace(/[^\p{L}\d .,]/gu, escape)}'`,
    refusesNul: true,
    cast: (a) => `${a}::text`,
    binary: (a) => `(${a} COLLATE "C")`,
    // These ignore the collation too, and postgres_fdw sends them to a shard, which it does not do for COLLATE.
    compare: (a, symbol, b) =>
      symbol === "=" || symbol === "<>" ? `bttext_pattern_cmp(${a}, ${b}) ${symbol} 0` : `${a} ~${symbol}~ ${b}`,
    position: (a, b) => `strpos(${a}, ${b})`,
    length: (a) => `length(${a})`,
    left: (a, count) => `left(${a}, ${count})`,
    right: (a, count) => `right(${a}, ${count})`,
    mapCase: (name, a) => `(${name}(${a} COLLATE "und-x-icu") COLLATE "C")`
  },
  dates: {
    literal: (text) => `'${text}+00'::timestamptz`,
    reading: (instant, zone) => `timezone(${zone}, ${instant})`,
    instant: (reading, zone) => `timezone(${zone}, ${reading})`,
    part: (name, reading) => `extract(${name === "weekday" ? "isodow" : name} FROM ${reading})`,
    dayNumber: (reading) => `(${reading}::date - '1970-01-01'::date)`,
    milliseconds: (instant) => `round(extract(epoch FROM timezone('UTC', ${instant})) * 1000)`,
    addSeconds: (date, count) => `(${date} + ${count} * interval '1 second')`,
    addMonths: (reading, count) => `(${reading} + ${count} * interval '1 month')`
  },
  arrays: UNNESTED_ARRAYS
})
