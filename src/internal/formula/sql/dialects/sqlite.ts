/**
 * SQLite. It has no decimals, so every number is a scaled integer of 64 bits. One that overflows turns into a double and stays
 * one, which `typeof` tells. Dates are ISO 8601 texts, and an array is JSON.
 */
import { sqlite as base } from "../../../compile/sql/sqlite.ts"
import { type ExactDialect, hexOf, unitOf } from "../dialect.ts"
import { unsupported } from "../fragment.ts"

const ISO = "'%Y-%m-%dT%H:%M:%fZ'"

/** The columns of `json_each`, which would hide a column of the same name in its argument. */
const HIDDEN = /^`(?:key|value|type|atom|id|parent|fullkey|path|json|root)`$/i

/** A double has only 15 reliable digits. This factor makes an integer with more digits overflow. */
const OVERFLOWING = " * 9224"

const PARTS = { year: "Y", month: "m", day: "d", weekday: "w", hour: "H", minute: "M" }

export const sqlite = (): ExactDialect => ({
  base: base(),
  native: undefined,
  scaled: {
    digits: 18,
    places: 18,
    cast: (a) => a,
    fromDecimal: (a, scale) =>
      scale === 0 ? `CAST(${a} AS INTEGER)` : `(CAST(round(${a} * ${unitOf(scale)}) AS INTEGER)${OVERFLOWING} / 9224)`,
    toDouble: (a) => `CAST(${a} AS REAL)`,
    toDecimal: (a, scale) =>
      `CASE typeof(${a}${scale === 0 ? "" : OVERFLOWING}) WHEN 'integer' THEN ${a}${scale === 0 ? "" : ` / 1e${scale}`} END`,
    // The absolute value of the least integer is the error "integer overflow".
    checked: (a) => `CASE typeof(${a}) WHEN 'real' THEN abs(-9223372036854775808) ELSE ${a} END`
  },
  quotient: (a, b) => `(${a} / ${b})`,
  remainder: (a, b) => `(${a} % ${b})`,
  extremes: ["min", "max"],
  toInteger: (a) => a,
  texts: {
    escaped: (text) => `CAST(x'${hexOf(text)}' AS TEXT)`,
    // Its functions take a NUL for the end of a text.
    refusesNul: true,
    cast: (a) => a,
    binary: (a) => `(${a} COLLATE BINARY)`,
    position: (a, b) => `instr(${a}, ${b})`,
    length: (a) => `length(${a})`,
    left: (a, count) => `substr(${a}, 1, ${count})`,
    right: (a, count) => `substr(${a}, -${count}, ${count})`
  },
  dates: {
    literal: (text) => `'${text.replace(" ", "T")}Z'`,
    column: (a) => `strftime(${ISO}, ${a})`,
    part: (name, reading) => {
      const number = `CAST(strftime('%${PARTS[name]}', ${reading}) AS INTEGER)`
      return name === "weekday" ? `((${number} + 6) % 7 + 1)` : number
    },
    dayNumber: (reading) => `CAST(julianday(substr(${reading}, 1, 10)) - 2440587.5 AS INTEGER)`,
    milliseconds: (instant) => `CAST(round((julianday(${instant}) - 2440587.5) * 86400000) AS INTEGER)`,
    addSeconds: (date, count) => `strftime(${ISO}, ${date}, ${count} || ' seconds')`,
    addMonths: (reading, count) => {
      const lastDay = `date(${reading}, 'start of month', ${count} || ' months', '1 month', '-1 day')`
      return `(min(date(${reading}, ${count} || ' months'), ${lastDay}) || substr(${reading}, 11))`
    }
  },
  arrays: {
    rows: (array, name) =>
      HIDDEN.test(array)
        ? unsupported("an array column of that name needs its table in the option columns")
        : `SELECT value AS ${name} FROM json_each(${array})`,
    member: (item, _, keys) =>
      keys.every((key) => /^[\p{L}\d_ ]+$/u.test(key))
        ? `json_extract(${item}, '$.${keys.map((key) => `"${key}"`).join(".")}')`
        : unsupported("a key in JSON may have only letters, digits, spaces and underscores")
  }
})
