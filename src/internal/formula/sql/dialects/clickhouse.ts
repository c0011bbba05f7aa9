/**
 * ClickHouse. Its decimals of 18 digits fail the query when they overflow, but its integers of 256 bits wrap around. A literal
 * with a point is a double, so every literal has a cast. Strings always compare by their bytes.
 */
import { clickhouse as base } from "../../../compile/sql/clickhouse.ts"
import { type ExactDialect, hexOf, stepOf, unitOf } from "../dialect.ts"

const escaped = (text: string): string => `'${text.replace(/[^\p{L}\d .,]/gu, (character) => hexOf(character, "\\x"))}'`

const PARTS = {
  year: "toYear",
  month: "toMonth",
  day: "toDayOfMonth",
  weekday: "toDayOfWeek",
  hour: "toHour",
  minute: "toMinute"
}

export const clickhouse = (): ExactDialect => ({
  base: base(),
  native: {
    digits: 18,
    cast: (a, scale) => `toDecimal64(${a}, ${scale})`,
    literal: (text, scale) => `toDecimal64('${text}', ${scale})`
  },
  scaled: {
    digits: 76,
    places: 75,
    cast: (a) => `toInt256(${a})`,
    literal: (digits) => `toInt256('${digits}')`,
    fromDecimal: (a, scale) =>
      scale === 0
        ? `toInt256(toDecimal128(${a}, 0))`
        : `toInt256(toDecimal256(toDecimal128(${a}, ${scale}), ${scale}) * toDecimal256('${unitOf(scale)}', 0))`,
    toDouble: (a) => `toFloat64(${a})`,
    toDecimal: (a, scale) => `(toDecimal256(${a}, 0) * toDecimal256('${stepOf(scale)}', ${scale}))`,
    halved: (a) => `toInt256(toDecimal128(${a}, 0))`
  },
  quotient: (a, b) => `intDiv(${a}, ${b})`,
  remainder: (a, b) => `toInt256(${a} % ${b})`,
  toInteger: (a) => `toInt64(${a})`,
  aliasesHideColumns: true,
  texts: {
    escaped,
    cast: (a) => `toString(${a})`,
    position: (a, b) => `position(${a}, ${b})`,
    length: (a) => `lengthUTF8(${a})`,
    left: (a, count) => `leftUTF8(${a}, ${count})`,
    right: (a, count) => `rightUTF8(${a}, ${count})`,
    mapCase: (name, a) => `${name}UTF8(${a})`
  },
  dates: {
    literal: (text) => `toDateTime64('${text}', 3, 'UTC')`,
    reading: (instant, zone) =>
      zone === "'UTC'"
        ? `toDateTime64(${instant}, 3, 'UTC')`
        : `addSeconds(toDateTime64(${instant}, 3, 'UTC'), timeZoneOffset(toDateTime64(${instant}, 3, ${zone})))`,
    instant: (reading, zone) =>
      zone === "'UTC'" ? reading : `toDateTime64(toDateTime64(toString(${reading}), 3, ${zone}), 3, 'UTC')`,
    part: (name, reading) => `${PARTS[name]}(${reading})`,
    dayNumber: (reading) => `toInt64(floor(toUnixTimestamp64Milli(${reading}) / 86400000))`,
    milliseconds: (instant) => `toUnixTimestamp64Milli(toDateTime64(${instant}, 3, 'UTC'))`,
    addSeconds: (date, count) => `addSeconds(${date}, ${count})`,
    addMonths: (reading, count) => `addMonths(${reading}, ${count})`
  },
  arrays: {
    reduce: (aggregate, item, value, array) =>
      `arrayReduce('${aggregate}${aggregate === "count" ? "" : "OrNull"}', arrayMap(${item} -> ${value}, ${array}))`,
    member: (item, _, keys) => keys.reduce((tuple, key) => `tupleElement(${tuple}, ${escaped(key)})`, item)
  }
})
