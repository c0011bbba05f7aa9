/** DuckDB. Its decimals of 18 digits and its integers of 128 bits both fail the query when they overflow. */
import { duckdb as base } from "../../../compile/sql/duckdb.ts"
import { type ExactDialect, hexOf, stepOf, unitOf, UNNESTED_ARRAYS } from "../dialect.ts"

/** Multiplying a decimal by its unit needs room for its places twice. With more than these, its text loses the point instead. */
const MOST_MULTIPLIED_PLACES = 10

const fromDecimal = (a: string, scale: number): string => {
  if (scale === 0) return `CAST(${a} AS HUGEINT)`
  const decimal = `CAST(${a} AS DECIMAL(38, ${scale}))`
  return scale <= MOST_MULTIPLIED_PLACES
    ? `CAST(${decimal} * ${unitOf(scale)} AS HUGEINT)`
    : `CAST(replace(CAST(${decimal} AS VARCHAR), '.', '') AS HUGEINT)`
}

export const duckdb = (): ExactDialect => ({
  base: base(),
  native: { digits: 18, cast: (a, scale) => `CAST(${a} AS DECIMAL(18, ${scale}))` },
  scaled: {
    digits: 38,
    places: 37,
    cast: (a) => `CAST(${a} AS HUGEINT)`,
    fromDecimal,
    toDouble: (a) => `CAST(${a} AS DOUBLE)`,
    toDecimal: (a, scale) => `(CAST(${a} AS DECIMAL(38, 0)) * ${stepOf(scale)})`
  },
  quotient: (a, b) => `(${a} // ${b})`,
  remainder: (a, b) => `(${a} % ${b})`,
  toInteger: (a) => `CAST(${a} AS BIGINT)`,
  texts: {
    escaped: (text) => `decode(from_hex('${hexOf(text)}'))`,
    cast: (a) => `CAST(${a} AS VARCHAR)`,
    binary: (a) => `(${a} COLLATE "binary")`,
    position: (a, b) => `instr(${a}, ${b})`,
    length: (a) => `length(${a})`,
    left: (a, count) => `left(${a}, ${count})`,
    right: (a, count) => `right(${a}, ${count})`
  },
  dates: {
    literal: (text) => `CAST('${text}+00' AS TIMESTAMPTZ)`,
    reading: (instant, zone) =>
      zone === "'UTC'" ? `make_timestamp(epoch_us(${instant}))` : `timezone(${zone}, ${instant})`,
    instant: (reading, zone) =>
      zone === "'UTC'" ? `make_timestamptz(epoch_us(${reading}))` : `timezone(${zone}, ${reading})`,
    part: (name, reading) => `${name === "weekday" ? "isodow" : name}(${reading})`,
    dayNumber: (reading) => `(CAST(${reading} AS DATE) - DATE '1970-01-01')`,
    milliseconds: (instant) => `epoch_ms(${instant})`,
    addSeconds: (date, count) => `(${date} + to_microseconds(CAST(${count} AS BIGINT) * 1000000))`,
    addMonths: (reading, count) => `(${reading} + to_months(CAST(${count} AS INTEGER)))`
  },
  arrays: UNNESTED_ARRAYS
})
