/** The SQLite dialect. */
import { common, NO_EXTRAS, roundByFloor, withPoint } from "../text/target.ts"
import { type Dialect, doubling, factorialByCase, STANDARD_SQL } from "./dialect.ts"

/**
 * SQLite rounds a literal twice, and so parses 0.0493818 as the next double. A decimal that is nearly halfway between
 * two doubles is therefore printed with more digits.
 */
const literal = (value: number): string => {
  const [mantissa, exponent] = value.toExponential().split("e")
  const digits = BigInt(mantissa.replace(".", "").padEnd(21, "0"))
  const readsBack = (nudged: bigint): boolean => Number(`${nudged}e${Number(exponent) - 20}`) === value
  const nudge = digits >> 60n
  return readsBack(digits - nudge) && readsBack(digits + nudge) ? withPoint(value) : value.toExponential(17)
}

/** SQLite cannot print the shortest decimal of a double, so this tries 15, 16 and 17 digits until one parses back. */
const count = (): string => {
  const printed = (digits: number): string => `printf('%!.${digits - 1}e', $0)`
  const tenths = (text: string): string => {
    const digits = `replace(substr(${text}, 1, instr(${text}, 'e') - 1), '.', '') || '${"0".repeat(18)}'`
    return `substr(${digits}, 1, substr(${text}, instr(${text}, 'e') + 1) + #1 + 2)`
  }
  const attempts = [15, 16].map((digits) => `WHEN CAST(${printed(digits)} AS REAL) THEN ${tenths(printed(digits))}`)
  const chosen = `CASE $0 ${attempts.join(" ")} ELSE ${tenths(printed(17))} END`
  return `CAST((CAST(${chosen} AS INTEGER) + 5) / 10 AS REAL)`
}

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
    factorial: factorialByCase(literal),
    count: count(),
    shift: "CAST(CAST($0 AS INTEGER) || 'e' || CAST($1 AS INTEGER) AS REAL)"
  },
  literal,
  infinity: "9e999",
  noValue: "NULL",
  unlessZero: "nullif($0, 0)",
  atZeroDivisor: "noValue",
  // Before version 3.46 its parser has a stack of 100 entries, of which the query around the expression needs some.
  maxDepth: 60,
  // A name in double quotes that is no column would be taken for a string, and so for 0.
  quote: doubling("`"),
  ignoresCase: true,
  cast: (text) => `CAST(${text} AS REAL)`,
  checkedCast: (column) => `CASE WHEN ${column} = CAST(${column} AS NUMERIC) THEN CAST(${column} AS REAL) END`,
  fence: " LIMIT -1 OFFSET 0",
  maxStages: 250,
  maxColumns: 2000,
  maxQueryBytes: 1_000_000_000
})
