import { common, factorials, NO_EXTRAS, roundByFloor, withPoint } from "../text/target.ts"
import { type Dialect, doubling, STANDARD_SQL } from "./dialect.ts"

/** It cannot print the shortest decimal, but that is the first of these lengths to read back. */
const shift = (): string => {
  const printed = (digits: number): string => `printf('%!.${digits - 1}e', $0)`
  const moved = (text: string): string =>
    `CAST(rtrim(${text}, '+-0123456789') || (substr(${text}, instr(${text}, 'e') + 1) + CAST($1 AS INTEGER)) AS REAL)`
  const attempts = [15, 16].map((digits) => `WHEN CAST(${printed(digits)} AS REAL) THEN ${moved(printed(digits))}`)
  return `CASE $0 ${attempts.join(" ")} ELSE ${moved(printed(17))} END`
}

const factorial = (): string =>
  `CASE $0 ${factorials(withPoint)
    .map((value, n) => `WHEN ${n} THEN ${value}`)
    .join(" ")} END`

export const sqlite = (): Dialect => ({
  ...STANDARD_SQL,
  title: "SQLite",
  natives: {
    ...common((name) => `${name}($0)`),
    ...NO_EXTRAS,
    ln: "ln($0)",
    tanh: "tanh($0)",
    sign: "CAST(sign($0) AS REAL)",
    min: "min($0, $1)",
    max: "max($0, $1)",
    round: roundByFloor(),
    atan2: "atan2($0, $1)",
    pow: "pow($0, $1)",
    remainder: "mod($0, $1)",
    factorial: factorial(),
    shift: shift()
  },
  literal: withPoint,
  infinity: "9e999",
  noValue: "NULL",
  unlessZero: "nullif($0, 0)",
  atZeroDivisor: "noValue",
  // Before version 3.46 its parser has a stack of 100 entries, of which the query around the expression needs some.
  deepest: 60,
  // A name in double quotes that is no column would be taken for a string, and so for 0.
  quote: doubling("`"),
  ignoresCase: true,
  cast: (text) => `CAST(${text} AS REAL)`,
  checkedCast: (column) => `CASE WHEN ${column} = CAST(${column} AS NUMERIC) THEN CAST(${column} AS REAL) END`,
  fence: " LIMIT -1 OFFSET 0",
  mostStages: 250,
  mostColumns: 2000,
  longestQuery: 1_000_000_000
})
