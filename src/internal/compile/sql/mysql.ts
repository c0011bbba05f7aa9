/**
 * The MySQL dialect, in the syntax that MySQL 8 and MariaDB share. It has no infinity, an overflow aborts the query, and
 * it lacks the hyperbolic functions. No text depends on `sql_mode`.
 */
import { common, NO_EXTRAS, roundByFloor } from "../text/target.ts"
import { type Dialect, doubling, factorialByCase, type Lambda, STANDARD_SQL } from "./dialect.ts"

/** Without an exponent a literal is an integer or a DECIMAL. */
const literal = (value: number): string =>
  /e/.test(String(value)) ? String(value).replace("+", "") : `${String(value)}e0`

/**
 * Even `floor` and `sign` need this. Their results have a fixed number of places, so that a quotient of two of them would
 * be rounded to four.
 */
const cast = (text: string): string => `CAST(${text} AS DOUBLE)`

/** The second term makes up for the rounding error of `1 + x`. */
const log1p = (x: string): string => `(ln(1 + ${x}) + (${x} - (1 + ${x} - 1)) / (1 + ${x}))`

/** Below 700 in size. Near 0 the difference would cancel, so there it is the Taylor series. */
const moderateSinh = (): string => {
  const series = "#0 * (1 + pow($0, 2) / 6 + pow($0, 4) / 120 + pow($0, 6) / 5040 + pow($0, 8) / 362880)"
  return `CASE WHEN abs($0) < 0.1e0 THEN ${series} ELSE (exp($0) - exp(-#0)) / 2 END`
}

const MODERATE_COSH = "((exp($0) + exp(-#0)) / 2)"

/** Half of `exp(abs($0))`, which is finite a little further than `exp` is. */
const HALF_EXP = "exp(abs($0) / 2) / 2 * exp(abs($0) / 2)"

/** `asinh` or `acosh` of a positive `$0`. From 10^8 on, both are ln(2x). */
const inverse = (excess: string): string => `CASE WHEN abs($0) < 1e8 THEN ${log1p(excess)} ELSE ln(abs($0)) + ln(2) END`

/** The text of a double is its shortest decimal, with or without an exponent. */
const count = (): string => {
  const exponent = "substring_index(substring_index(concat($0, 'e0'), 'e', 2), 'e', -1)"
  const moved = `concat(substring_index($0, 'e', 1), 'e', CAST(${exponent} AS SIGNED) + CAST($1 AS SIGNED))`
  return cast(`round(CAST(${moved} AS DECIMAL(65, 30)))`)
}

/** In MariaDB a derived table cannot read the row of the query around it, but `JSON_TABLE` can. */
const bind: Lambda["bind"] = (bindings, body) => {
  const values = bindings.map(([, value]) => cast(value)).join(", ")
  const columns = bindings.map(([name], i) => `${name} DOUBLE PATH '$[${i}]'`).join(", ")
  return `(SELECT ${body} FROM JSON_TABLE(JSON_ARRAY(${values}), '$' COLUMNS (${columns})) AS ${bindings[0][0]})`
}

const whyInvalid: Dialect["whyInvalid"] = (name, isAlias) => {
  if (/[\u{10000}-\u{10ffff}]/u.test(name)) return "it holds a character beyond U+FFFF"
  if (name.length > 64) return "it has more than 64 characters"
  if (/[ \t-\r]$/.test(name)) return "it ends with white space"
  // oxlint-disable-next-line no-control-regex -- the server drops these characters from the start of an alias
  return isAlias && /^[\x00-\x20\x7f]/.test(name) ? "it starts with a space or a control character" : undefined
}

export const mysql = (): Dialect => ({
  ...STANDARD_SQL,
  title: "MySQL",
  natives: {
    ...common((name) => `${name}($0)`),
    ...NO_EXTRAS,
    ln: "ln($0)",
    log1p: log1p("#0"),
    log10: "log10($0)",
    sinh: `CASE WHEN abs($0) < 700 THEN ${moderateSinh()} ELSE sign($0) * ${HALF_EXP} END`,
    cosh: `CASE WHEN abs($0) < 700 THEN ${MODERATE_COSH} ELSE ${HALF_EXP} END`,
    tanh: `CASE WHEN abs($0) < 20 THEN ${moderateSinh()} / ${MODERATE_COSH} ELSE ${cast("sign($0)")} END`,
    asinh: `(sign($0) * ${inverse("(abs($0) + pow($0, 2) / (1 + sqrt(1 + pow($0, 2))))")})`,
    acosh: inverse("(#0 - 1 + sqrt((#0 - 1) * (#0 + 1)))"),
    atanh: `((${log1p("#0")} - ${log1p("(-#0)")}) / 2)`,
    sign: cast("sign($0)"),
    floor: cast("floor($0)"),
    ceil: cast("ceil($0)"),
    trunc: cast("truncate($0, 0)"),
    round: cast(roundByFloor("0.49999999999999994e0")),
    min: "least($0, $1)",
    max: "greatest($0, $1)",
    atan2: "atan2($0, $1)",
    pow: "pow($0, $1)",
    remainder: "mod($0, $1)",
    factorial: factorialByCase(literal),
    count: count(),
    shift: cast("concat(CAST($0 AS SIGNED), 'e', CAST($1 AS SIGNED))")
  },
  literal,
  infinity: literal(Number.MAX_VALUE),
  lacksInfinity: true,
  noValue: cast("NULL"),
  // In a SELECT these only give NULL and a warning, but in an INSERT or an UPDATE the warning is an error.
  atZeroDivisor: "abort",
  needsDomainGuards: true,
  abortsOnOverflow: true,
  maxDepth: 150,
  quote: doubling("`"),
  ignoresCase: "unicode",
  whyInvalid,
  cast,
  fence: " LIMIT 18446744073709551615",
  // Queries nest 63 deep, and MariaDB takes 64 common table expressions. This leaves room for a query around this one.
  lambda: { bind, maxDepth: 60 },
  maxStages: 60,
  // A temporary table of InnoDB has at most 1,017 columns.
  maxColumns: 1000,
  // MariaDB's default for max_allowed_packet, with room.
  maxQueryBytes: 16_000_000
})
