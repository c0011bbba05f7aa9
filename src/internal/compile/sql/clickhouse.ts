/**
 * The ClickHouse dialect. Arithmetic never aborts, and NaN compares as in C. So "no value" is NaN until the result,
 * which is faster than NULL.
 */
import { parseTemplate } from "../text/template.ts"
import { branches, common, factorials, NO_EXTRAS, roundByFloor, withPoint } from "../text/target.ts"
import { type Dialect, STANDARD_SQL } from "./dialect.ts"

/** Converts to an integer safely. A branch that is not taken may still be computed, and converting NaN would abort. */
const integer = (text: string): string => `toInt32(ifNotFinite(${text}, 0))`

/**
 * The native remainder is inexact, so this is long division in base 2. The holes stay outside the lambdas, whose
 * parameters could hide a column.
 */
const remainder = (): string => {
  const steps = integer("greatest(log2($0) - log2($1) + 2, 0)")
  const multiple = "b * exp2(intDiv(i, 3)) * exp2(intDiv(i + 1, 3)) * exp2(intDiv(i + 2, 3))"
  const multiples = `arrayMap((i, b) -> ${multiple}, reverse(range(${steps})), arrayWithConstant(${steps}, $1))`
  return `arrayFold((r, d) -> if(r >= d, r - d, r), ${multiples}, $0)`
}

/** The native `pow` is wrong for a subnormal base, and gives noise instead of 0 or an infinity for a huge exponent. */
const power = (): string => {
  const ofSubnormal = `pow(#0 * ${(2 ** 64).toExponential()}, $1) * exp2(-64 * #1)`
  const size = "#1 * log(abs($0))"
  const outOfRange = `pow(sign($0), $1) * exp(${size})`
  const rare = `if(abs(${size}) > 750, ${outOfRange}, if(abs($0) < 1e-300, ${ofSubnormal}, pow($0, $1)))`
  return `if(abs($1) < 1e6 AND abs($0) > 1e-300, pow($0, $1), ${rare})`
}

const part = (index: number): string => `splitByChar('e', toString($0))[${index}]`

/** The text of `$0` with `$1` added to its exponent. */
const moved = (): string => `concat(${part(1)}, 'e', toString(toInt32OrZero(${part(2)}) + ${integer("$1")}))`

const hex = (character: string): string => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`

export const clickhouse = (): Dialect => ({
  ...STANDARD_SQL,
  title: "ClickHouse",
  natives: {
    ...common((name) => `${name}($0)`),
    ...NO_EXTRAS,
    ln: "log($0)",
    log1p: "log1p($0)",
    log2: "log2($0)",
    log10: "log10($0)",
    cbrt: "cbrt($0)",
    hypot: "hypot($0, $1)",
    round: roundByFloor(),
    atan2: "atan2($0, $1)",
    pow: power(),
    remainder: remainder(),
    factorial: `[${factorials(withPoint).join(", ")}][${integer("$0")} + 1]`,
    // Reading a tiny number as a decimal aborts, even in a branch that is not taken.
    count: `toFloat64(toInt128(round(toDecimal128OrZero(if(#2 != 0, ${moved()}, '0'), 1))))`,
    shift: `toFloat64OrZero(${moved()})`
  },
  literal: withPoint,
  infinity: "inf",
  noValue: "nan",
  choice: (tests, hasDefault) => {
    const { last, pairs } = branches(tests, hasDefault, "nan")
    return parseTemplate(
      `${pairs.map(([test, value]) => `if(${test}, ${value}, `).join("")}${last}${")".repeat(tests)}`
    )
  },
  isFinite: "isFinite($0)",
  atZeroDivisor: "infinity",
  hasSlowRemainder: true,
  checksResults: "if(isFinite($0), $0, NULL)",
  maxDepth: 150,
  // oxlint-disable-next-line no-control-regex -- these are the characters to escape
  quote: (name) => `"${name.replace(/["\\]/g, "\\$&").replace(/[\x00-\x1f\x7f]/g, hex)}"`,
  ignoresCase: false,
  cast: (text) => `ifNull(toFloat64(${text}), nan)`,
  fence: "",
  lambda: {
    bind: (bindings, body) =>
      `arrayMap((${bindings.map(([name]) => name).join(", ")}) -> ${body}, ${bindings.map(([, value]) => `[${value}]`).join(", ")})[1]`,
    maxDepth: 60
  },
  // The defaults of max_subquery_depth, with room for a query around this one, of max_query_size, and of
  // max_ast_elements, again with room.
  maxStages: 90,
  maxColumns: Infinity,
  maxQueryBytes: 262_144,
  maxNodes: 49_000
})
