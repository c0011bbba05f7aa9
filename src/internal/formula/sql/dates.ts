/** The calendar in SQL. As in `calendar.ts`, its arithmetic is done on the reading of a wall clock in the formula's time zone. */
import * as DateTime from "effect/DateTime"
import type { DatePart } from "../builtins.ts"
import type { Calendar } from "../calendar.ts"
import { choose, type Condition, condition, connect } from "./conditions.ts"
import type { ExactDialect } from "./dialect.ts"
import { Binding, type Fragment, fragment, infix, NULL, operand, unsupported } from "./fragment.ts"
import { isInteger, ofInteger, type Ratio, ratio, type Ratios } from "./ratios.ts"

export interface Instant extends Fragment {
  readonly _tag: "Instant"
}

export const instant = ({ binding, branches, guards, text }: Fragment): Instant => ({
  _tag: "Instant",
  text,
  binding,
  guards,
  branches
})

const SECONDS_PER_DAY = 86_400

/** The first and the last day of the years 1 to 9999, counted from 1970. */
const [FIRST_DAY, LAST_DAY] = [-719_162, 2_932_896]

const UTC = "'UTC'"

/** The operations on dates, for one database and one time zone. */
export class Dates {
  readonly #syntax: ExactDialect["dates"]
  readonly #numbers: Ratios
  readonly #zone: DateTime.TimeZone | undefined

  constructor({ dates }: ExactDialect, numbers: Ratios, { zone }: Calendar) {
    this.#syntax = dates
    this.#numbers = numbers
    this.#zone = zone
  }

  literal(milliseconds: number): Instant {
    const iso = new Date(milliseconds).toISOString()
    if (!/^(?!0000)\d/.test(iso)) unsupported("it lies outside the years 1 to 9999")
    return instant(fragment(this.#syntax.literal(iso.slice(0, -1).replace("T", " "))))
  }

  /** The date that has no value. */
  none(): Instant {
    const { text } = this.literal(0)
    return instant({ ...NULL, text: `nullif(${text}, ${text})` })
  }

  column(column: Fragment): Instant {
    return instant(fragment(this.#syntax.column?.(column.text) ?? column.text, [column]))
  }

  /** The name of the time zone as a literal, or that of UTC for a fixed offset. */
  #zoneName(): string {
    if (this.#zone === undefined || !DateTime.isTimeZoneNamed(this.#zone)) return UTC
    const { id } = this.#zone
    if (this.#syntax.reading === undefined) unsupported("it has no named time zones")
    // Postgres takes a name like CET for a fixed offset.
    return /^[\w+-]+(?:\/[\w+-]+)+$/.test(id)
      ? `'${id}'`
      : unsupported(`the time zone ${id} needs a name like Europe/Vienna`)
  }

  #addSeconds(date: Fragment, seconds: number): Fragment {
    return seconds === 0 ? date : fragment(this.#syntax.addSeconds(operand(date), `(${seconds})`), [date])
  }

  get #offset(): number {
    return this.#zone !== undefined && DateTime.isTimeZoneOffset(this.#zone) ? this.#zone.offset / 1000 : 0
  }

  #convert(to: "reading" | "instant", date: Fragment, zone = this.#zoneName()): Fragment {
    return fragment(this.#syntax[to]?.(operand(date), zone) ?? operand(date), [date])
  }

  #readingAt(date: Fragment): Fragment {
    return this.#addSeconds(this.#convert("reading", date), this.#offset)
  }

  /**
   * The instant of a reading. Engines differ on one that the clocks show twice or skip. So this takes the offset of the day
   * before, unless only that of the day after gives the reading back.
   */
  #instantAt(reading: Fragment): Instant {
    if (this.#zoneName() === UTC) return instant(this.#convert("instant", this.#addSeconds(reading, -this.#offset)))
    const [early, late] = [-SECONDS_PER_DAY, SECONDS_PER_DAY].map((seconds) =>
      this.#addSeconds(this.#convert("instant", this.#addSeconds(reading, seconds)), -seconds)
    )
    const test = (date: Fragment, symbol: string): string =>
      infix(this.#readingAt(date), symbol, reading, Binding.Comparison).text
    return instant(
      fragment(`CASE WHEN ${test(early, "<>")} AND ${test(late, "=")} THEN ${late.text} ELSE ${early.text} END`, [
        reading
      ])
    )
  }

  #integer(text: string, date: Fragment, digits: number): Ratio {
    return ratio(this.#numbers.decimals.read(fragment(text, [date]), 0, digits))
  }

  #partOf(name: DatePart, reading: Fragment): Ratio {
    return this.#integer(this.#syntax.part(name, reading.text), reading, name === "year" ? 4 : 2)
  }

  part(name: DatePart, date: Instant): Ratio {
    return this.#partOf(name, this.#readingAt(date))
  }

  /** `count * factor + rest` */
  #combined(count: Ratio, factor: number, rest: Ratio): Ratio {
    return this.#numbers.add(this.#numbers.multiply(count, ofInteger(factor)), rest)
  }

  #dayNumber(reading: Fragment): Ratio {
    return this.#integer(this.#syntax.dayNumber(reading.text), reading, 5)
  }

  #monthNumber(reading: Fragment): Ratio {
    return this.#combined(this.#partOf("year", reading), 12, this.#partOf("month", reading))
  }

  between(name: `${"days" | "months" | "years" | "hours"}Between`, from: Instant, to: Instant): Ratio {
    const [numbers, isHours] = [this.#numbers, name === "hoursBetween"]
    const position = (date: Instant): Ratio => {
      if (isHours) return this.#integer(this.#syntax.milliseconds(operand(date)), date, 13)
      const reading = this.#readingAt(date)
      // With 32 days to every month, a month is completed on the same day of a later one.
      return name === "daysBetween"
        ? this.#dayNumber(reading)
        : this.#combined(this.#monthNumber(reading), 32, this.#partOf("day", reading))
    }
    const distance = numbers.add(position(to), position(from), "-")
    const divisor = ofInteger(
      { daysBetween: 1, monthsBetween: 32, yearsBetween: 32 * 12, hoursBetween: 3_600_000 }[name]
    )
    const quotient = ratio(distance.numerator, divisor.numerator)
    return isHours ? quotient : numbers.round(quotient, 0, "to-zero")
  }

  /** A number as an integer; none if it has a fraction. */
  #asInteger(a: Ratio): Ratio {
    const numbers = this.#numbers
    const integer = numbers.round(a, 0, "to-zero")
    return isInteger(a) ? a : numbers.provided(numbers.compare(a, "=", integer), integer)
  }

  #isWithin(a: Ratio, low: number, high: number): Condition {
    return this.#numbers.decimals.isBetween(a.numerator, low, high)
  }

  /** A reading some days or months later. It has no value outside the years 1 to 9999, where an engine might fail the query. */
  #moved(unit: "days" | "months", reading: Fragment, count: Ratio): Fragment {
    const numbers = this.#numbers
    const isValid =
      unit === "days"
        ? this.#isWithin(numbers.add(this.#dayNumber(reading), count), FIRST_DAY, LAST_DAY)
        : this.#isWithin(numbers.add(this.#monthNumber(reading), count), 13, 120_000)
    const amount = numbers.provided(
      isValid,
      unit === "days" ? numbers.multiply(count, ofInteger(SECONDS_PER_DAY)) : count
    )
    const argument = numbers.decimals.toInteger(amount.numerator)
    return fragment(this.#syntax[unit === "days" ? "addSeconds" : "addMonths"](reading.text, operand(argument)), [
      reading,
      argument
    ])
  }

  add(unit: "days" | "months", date: Instant, count: Ratio): Instant {
    const moved = this.#instantAt(this.#moved(unit, this.#readingAt(date), this.#asInteger(count)))
    // The second of two instants with the same reading stays where it is.
    return this.#zoneName() === UTC
      ? moved
      : instant(choose(this.#numbers.compare(count, "=", ofInteger(0)), date, moved))
  }

  /** The start of a day, if the calendar has it. */
  ofParts(parts: ReadonlyArray<Ratio>): Instant {
    const numbers = this.#numbers
    const [year, month, day] = parts.map((part) => this.#asInteger(part))
    const start = this.#convert("reading", this.literal(Date.UTC(2000, 0, 1)), UTC)
    const first = this.#moved(
      "months",
      start,
      numbers.add(this.#combined(year, 12, month), ofInteger(2000 * 12 + 1), "-")
    )
    const reading = this.#moved("days", first, numbers.add(day, ofInteger(1), "-"))
    const exists = [
      this.#isWithin(month, 1, 12),
      this.#isWithin(day, 1, 31),
      numbers.compare(this.#partOf("day", reading), "=", day)
    ]
    const test = exists.reduce((a, b) => connect("AND", a, b))
    return test.constant === false ? this.none() : instant(choose(test, this.#instantAt(reading), NULL))
  }

  compare(a: Instant, symbol: string, b: Instant): Condition {
    return condition(infix(a, symbol, b, Binding.Comparison))
  }
}
