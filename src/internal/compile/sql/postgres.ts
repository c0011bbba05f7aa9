/** The Postgres dialect. A domain error, an overflow or an underflow aborts the query, so it needs the most guards. */
import { common, NO_EXTRAS, roundByFloor } from "../text/target.ts"
import { type Dialect, doubling, STANDARD_SQL } from "./dialect.ts"

/** An exponent `e` such that the double is an integer multiple of `2^e`, and that integer fits in a bigint. */
const exponentOf = (hole: string): string => `greatest(floor(ln(${hole}) / ${Math.LN2}) - 54, -1074)`

const multipleOf = (hole: string): string => `(${hole} / power(2, ${exponentOf(hole)}))::bigint`

/** There is no remainder of doubles, but that of two numerics is exact. */
const remainder = (): string => {
  const scale = `2::numeric ^ (${exponentOf("#0")} - ${exponentOf("#1")})::integer`
  return `(mod(${multipleOf("#0")} * ${scale}, ${multipleOf("#1")})::float8 * power(2, ${exponentOf("#1")}))`
}

/** A result underflows if it is at most 2^-1075 in size. That power is split between the sides, to keep both in range. */
const zeroIfAtMost = (bound: string): string =>
  `CASE WHEN least(abs($0), 1) * ${2 ** 537} <= ${bound} THEN 0 ELSE 1 END`

export const postgres = (): Dialect => ({
  ...STANDARD_SQL,
  title: "Postgres",
  natives: {
    ...common((name) => `${name}($0)`),
    ...NO_EXTRAS,
    ln: "ln($0)",
    log10: "log10($0)",
    cbrt: "cbrt($0)",
    tanh: "tanh($0)",
    sign: "sign(NULLIF($0, 'NaN'))",
    round: roundByFloor(),
    atan2: "atan2($0, $1)",
    pow: "power($0, $1)",
    remainder: remainder(),
    factorial: "factorial(#0::integer)::float8",
    count: "round(#0::text::numeric * ('1e' || #1::integer)::numeric)::float8",
    shift: "(#0::bigint || 'e' || #1::integer)::float8"
  },
  literal: String,
  infinity: "'Infinity'::float8",
  noValue: "NULL::float8",
  typed: "#0::float8",
  unlessZero: "NULLIF($0, 0)",
  atZeroDivisor: "abort",
  needsDomainGuards: true,
  abortsOnOverflow: true,
  abortsOnUnderflow: true,
  underflowFactor: {
    product: zeroIfAtMost(`${2 ** -538} / greatest(least(abs($1), 1), ${Number.MIN_VALUE})`),
    quotient: zeroIfAtMost(`greatest(abs($1), 1) * ${2 ** -538}`)
  },
  withoutNaN: "NULLIF($0, 'NaN')",
  hasSlowRemainder: true,
  maxDepth: 100,
  quote: doubling('"'),
  ignoresCase: false,
  maxNameBytes: 63,
  cast: (text) => `CAST(${text} AS float8)`,
  fence: " OFFSET 0",
  maxStages: 100,
  maxColumns: 1600,
  maxQueryBytes: Infinity
})
