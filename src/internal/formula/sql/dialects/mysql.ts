/**
 * MySQL and MariaDB. A decimal that gets too long silently loses places, while one without places fails the query. Dates are
 * `DATETIME` values in UTC. A named time zone is refused, since without its tables `CONVERT_TZ` silently gives NULL.
 */
import { mysql as base } from "../../../compile/sql/mysql.ts"
import { type ExactDialect, hexOf, stepOf, unitOf } from "../dialect.ts"

export const mysql = (): ExactDialect => ({
  base: base(),
  native: { digits: 18, cast: (a, scale) => `CAST(${a} AS DECIMAL(65, ${scale}))`, truncate: "truncate" },
  scaled: {
    digits: 65,
    places: 30,
    cast: (a) => `CAST(${a} AS DECIMAL(65, 0))`,
    fromDecimal: (a, scale) => `CAST(${a}${scale === 0 ? "" : ` * ${unitOf(scale)}`} AS DECIMAL(65, 0))`,
    roundedHalf: (a) => `round(${a} * 0.5)`,
    toDouble: (a) => `(${a} * 1e0)`,
    toDecimal: (a, scale) => `CASE WHEN abs(${a}) < ${unitOf(45)} THEN ${a} * ${stepOf(scale)} END`
  },
  // DIV has only 64 bits.
  quotient: (a, b) => `truncate((${a} - ${a} % ${b}) / ${b}, 0)`,
  // In MariaDB a remainder can be a negative zero, which compares as less than 0. A sum is never one.
  remainder: (a, b) => `(${a} % ${b} + 0)`,
  toInteger: (a) => `CAST(${a} AS SIGNED)`,
  texts: {
    // Hexadecimal means the same under every sql_mode, and in every character set of the connection.
    escaped: (text) => `CONVERT(x'${hexOf(text)}' USING utf8mb4)`,
    // A character that the column's character set lacks would fail the query, and every set has ASCII.
    coercible: (text) => (/^\p{ASCII}*$/u.test(text) ? `_utf8mb4 x'${hexOf(text)}'` : undefined),
    escapesLetters: true,
    cast: (a) => `CONVERT(${a} USING utf8mb4)`,
    binary: (a) => `CAST(${a} AS BINARY)`,
    position: (a, b) => `instr(${a}, ${b})`,
    length: (a) => `char_length(${a})`,
    left: (a, count) => `left(${a}, ${count})`,
    right: (a, count) => `right(${a}, ${count})`,
    concat: (parts) => `concat(${parts.join(", ")})`
  },
  dates: {
    literal: (text) => `CAST('${text}' AS DATETIME(3))`,
    part: (name, reading) => (name === "weekday" ? `(weekday(${reading}) + 1)` : `${name}(${reading})`),
    dayNumber: (reading) => `datediff(${reading}, '1970-01-01')`,
    milliseconds: (instant) => `(timestampdiff(MICROSECOND, '1970-01-01', ${instant}) DIV 1000)`,
    addSeconds: (date, count) => `(${date} + INTERVAL ${count} SECOND)`,
    addMonths: (reading, count) => `(${reading} + INTERVAL ${count} MONTH)`
  },
  arrays: undefined
})
