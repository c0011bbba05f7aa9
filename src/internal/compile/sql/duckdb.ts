/** The DuckDB dialect. */
import { common, factorials, NO_EXTRAS } from "../text/target.ts"
import { type Dialect, doubling, STANDARD_SQL } from "./dialect.ts"

/** Without an exponent a literal is a DECIMAL, which becomes the nearest double only if it is short. */
const literal = (value: number): string => (/^[\d.]{1,9}$/.test(String(value)) ? String(value) : value.toExponential())

const part = (index: number): string => `split_part(CAST($0 AS VARCHAR), 'e', ${index})`

/** The text of `$0` with `$1` added to its exponent. */
const moved = (): string =>
  `${part(1)} || 'e' || (coalesce(TRY_CAST(${part(2)} AS INTEGER), 0) + TRY_CAST($1 AS INTEGER))`

export const duckdb = (): Dialect => ({
  ...STANDARD_SQL,
  title: "DuckDB",
  natives: {
    ...common((name) => `${name}($0)`),
    ...NO_EXTRAS,
    ln: "ln($0)",
    log2: "log2($0)",
    log10: "log10($0)",
    tanh: "tanh($0)",
    round: "round($0)",
    atan2: "atan2($0, $1)",
    pow: "pow($0, $1)",
    remainder: "(#0 % #1)",
    factorial: `[${factorials((value) => value.toExponential()).join(", ")}][CAST($0 AS INTEGER) + 1]`,
    count: `CAST(round(TRY_CAST(${moved()} AS DECIMAL(38, 19))) AS DOUBLE)`,
    shift: "TRY_CAST(TRY_CAST($0 AS BIGINT) || 'e' || TRY_CAST($1 AS INTEGER) AS DOUBLE)"
  },
  literal,
  infinity: "CAST('Infinity' AS DOUBLE)",
  noValue: "CAST(NULL AS DOUBLE)",
  typed: "CAST($0 AS DOUBLE)",
  isFinite: "isfinite($0)",
  atZeroDivisor: "infinity",
  needsDomainGuards: true,
  // Its NULLIF is a macro that computes the operand twice, which nesting would make exponential.
  withoutNaN: "CASE WHEN NOT isnan($0) THEN $0 END",
  maxDepth: 150,
  quote: doubling('"'),
  ignoresCase: true,
  cast: (text) => `CAST(${text} AS DOUBLE)`,
  fence: "",
  maxStages: 250,
  maxColumns: Infinity,
  maxQueryBytes: Infinity
})
