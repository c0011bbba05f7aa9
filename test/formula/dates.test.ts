/** The date functions of formulas, against Temporal. */
import { fc, test } from "@fast-check/vitest"
import { Schema } from "effect"
import { Formula } from "effect-expr"
import { Temporal } from "temporal-polyfill"
import { describe, expect } from "vitest"
import { FEWER_RUNS } from "../support/size.ts"
import { shown } from "./orders.ts"

const Period = Schema.Struct({
  from: Schema.Date,
  to: Schema.Date,
  y: Schema.Int,
  m: Schema.Int,
  n: Schema.Int,
  written: Schema.String
})
type Period = typeof Period.Type

const BLANK: Period = { from: new Date(0), to: new Date(0), y: 0, m: 0, n: 0, written: "" }

/** Evaluates formulas in a time zone. The present moment is `to`. */
const evaluatorIn = (timeZone: string) => {
  const evaluator = <Out extends Formula.Output>(returns: Schema.Schema<Out>) => {
    const language = Formula.language(Period, { returns, timeZone })
    return (text: string, fields: Partial<Period> = {}): string =>
      shown(Formula.evaluate(language.parseUnsafe(text), { ...BLANK, ...fields }, { now: fields.to }))
  }
  return { number: evaluator(Schema.Number), date: evaluator(Schema.Date) }
}

const dateOf = ({ epochMilliseconds }: { readonly epochMilliseconds: number }): Date => new Date(epochMilliseconds)
const iso = (moment: { readonly epochMilliseconds: number }): string => dateOf(moment).toISOString()

/** Each time zone, with days shortly before some of its clock changes. */
const ZONES = {
  UTC: [],
  "-09:30": [],
  // In 1893 it left local mean time, whose offset has seconds.
  "Europe/Vienna": ["1893-03-01", "1980-04-01", "2024-03-01", "2024-10-01", "2027-03-01", "2027-10-01"],
  // The clocks skipped midnight, and went back from midnight to the day before.
  "America/Sao_Paulo": ["1913-12-01", "2017-10-01", "2018-02-01", "2018-11-01", "2019-02-01"],
  // The clocks change by half an hour.
  "Australia/Lord_Howe": ["1981-02-01", "2024-04-01", "2024-10-01"],
  // It had 4 July 1892 twice, and no 30 December 2011.
  "Pacific/Apia": ["1892-07-01", "2010-09-01", "2011-12-01", "2012-03-15"],
  "Asia/Kolkata": ["1905-12-01", "1941-09-01", "1942-05-01", "1945-10-01"],
  // The clocks went from 23:30 to 00:30, so that day began neither at 00:00 nor at 01:00.
  "America/Toronto": ["1919-03-15"],
  // The clocks went back from 00:01 to 23:01, so that day began twice.
  "America/St_Johns": ["2006-10-15"]
}

const between = (min: number, max: number) => fc.integer({ min, max })

const year = fc.oneof(fc.constantFrom(4, 99, 100, 1582, 1900, 2000, 2023, 2024, 2100, 9996), between(1880, 2040))
const month = fc.oneof(fc.constantFrom(1, 2, 3, 12), between(1, 12))
const day = fc.oneof(fc.constantFrom(1, 28, 29, 30, 31), between(1, 31))
const milliseconds = fc.oneof(fc.constantFrom(0, 1, 86_399_999), between(0, 86_399_999))
const count = fc.oneof(between(-2, 2), between(-25, 25))

describe.each(Object.entries<Array<string>>(ZONES))("in %s", (zone, daysBeforeChanges) => {
  const { date, number } = evaluatorIn(zone)
  const changes = daysBeforeChanges.map((text) =>
    Temporal.PlainDate.from(text).toZonedDateTime(zone).getTimeZoneTransition("next")!
  )
  const nearMonthEnd = fc
    .tuple(fc.record({ year, month, day }), milliseconds)
    .map(([parts, time]) => Temporal.PlainDate.from(parts).toZonedDateTime(zone).add({ milliseconds: time }))
  const nearChanges = changes.map((change) =>
    fc
      .tuple(fc.oneof(between(-4, 4), between(-100, 100)), between(-1, 1))
      .map(([quarters, more]) => change.add({ milliseconds: quarters * 900_000 + more }))
  )
  const moment = changes.length === 0 ? nearMonthEnd : fc.oneof(nearMonthEnd, fc.oneof(...nearChanges))

  /** Two moments: unrelated, or about a number of months or years apart. */
  const pair = fc.oneof(
    fc.tuple(moment, moment),
    fc
      .tuple(moment, fc.oneof(count, fc.constantFrom(-24, -12, 12, 24)), between(-50, 50))
      .map(([from, months, hours]) => [from, from.add({ months }).add({ hours })])
  )

  test.prop([moment], FEWER_RUNS)("the parts of a date, today and now", (at) => {
    const fields = { to: dateOf(at) }
    expect(["year", "month", "day", "weekday", "hour", "minute"].map((part) => number(`${part}(to)`, fields))).toEqual(
      [at.year, at.month, at.day, at.dayOfWeek, at.hour, at.minute].map(String)
    )
    expect([date("today()", fields), date("now()", fields)]).toEqual([iso(at.startOfDay()), iso(at)])
  })

  test.prop([moment, between(-1, 1)], FEWER_RUNS)("date gives the start of a day", (at, days) => {
    const plain = at.toPlainDate().add({ days })
    const start = iso(plain.toZonedDateTime(zone))
    expect(date(`date("${plain.toString()}")`)).toBe(start)
    expect(date("date(y, m, n)", { y: plain.year, m: plain.month, n: plain.day })).toBe(start)
  })

  test.prop([moment, between(-2, 2)], FEWER_RUNS)(
    "date reads a time, also one that is skipped or repeated",
    (at, n) => {
      const reading = at.toPlainDateTime().add({ minutes: 30 * n })
      expect(date("date(written)", { written: reading.toString() })).toBe(iso(reading.toZonedDateTime(zone)))
      for (const written of ["Z", "+05:45", "-00:30"].map((offset) => reading.toString() + offset))
        expect(date("date(written)", { written })).toBe(iso(Temporal.Instant.from(written)))
    }
  )

  test.prop([moment, count], FEWER_RUNS)("addDays and addMonths, from a moment and towards it", (at, n) => {
    for (const [name, unit] of Object.entries({ addDays: "days", addMonths: "months" }))
      for (const from of [at, at.subtract({ [unit]: n }), at.subtract({ [unit]: n }).add({ minutes: 30 })])
        expect(date(`${name}(from, n)`, { from: dateOf(from), n }), name).toBe(iso(from.add({ [unit]: n })))
  })

  test.prop([pair], FEWER_RUNS)("the days, months, years and hours between two moments", ([from, to]) => {
    const fields = { from: dateOf(from), to: dateOf(to) }
    for (const unit of ["days", "months", "years"] as const) {
      const expected = from.toPlainDate().until(to.toPlainDate(), { largestUnit: unit })[unit]
      expect(number(`${unit}Between(from, to)`, fields), unit).toBe(String(expected))
    }
    expect(Number(number("hoursBetween(from, to)", fields))).toBe(from.toInstant().until(to.toInstant()).total("hours"))
  })

  test.prop([year, between(0, 13), fc.oneof(day, fc.constantFrom(0, 32))], FEWER_RUNS)(
    "date refuses exactly the days that the calendar lacks",
    (y, m, n) => {
      const exists = m >= 1 && m <= 12 && n >= 1 && n <= new Temporal.PlainYearMonth(y, m).daysInMonth
      const expected = exists ? iso(new Temporal.PlainDate(y, m, n).toZonedDateTime(zone)) : "DomainError"
      const written = [String(y).padStart(4, "0"), ...[m, n].map((part) => String(part).padStart(2, "0"))].join("-")
      expect([date("date(y, m, n)", { y, m, n }), date("date(written)", { written })]).toEqual([expected, expected])
    }
  )

  test("a new date lies in the years 1 to 9999", () => {
    for (const text of ["0001-01-01", "9999-12-31"])
      expect(date(`date("${text}")`)).toBe(iso(Temporal.PlainDate.from(text).toZonedDateTime(zone)))
    for (const text of ['addDays(date("0001-01-01"), -1)', 'addMonths(date("9999-12-31"), 1)', "date(y, 1, 1)"])
      expect(date(text), text).toBe("DomainError")
    for (const name of ["addDays", "addMonths"])
      for (const n of [-1e15, 1e8, 1e15]) expect(date(`${name}(from, n)`, { n })).toBe("DomainError")
  })

  test.each([-8.64e15, -7e13, -62_135_596_800_001, 3e14, 8.64e15])(
    "a field may hold any Date, such as %d",
    (instant) => {
      const at = Temporal.Instant.fromEpochMilliseconds(instant).toZonedDateTimeISO(zone)
      const fields = { to: dateOf(at) }
      expect(["year", "month", "day", "weekday"].map((part) => number(`${part}(to)`, fields))).toEqual(
        [at.year, at.month, at.day, at.dayOfWeek].map(String)
      )
      const start = Temporal.Instant.fromEpochMilliseconds(0).toZonedDateTimeISO(zone).toPlainDate()
      expect(number("daysBetween(from, to)", fields)).toBe(String(start.until(at.toPlainDate()).days))
      if (at.year < 1 || at.year > 9999) expect(date("today()", fields)).toBe("DomainError")
    }
  )
})

test.each([
  ['yearsBetween(date("2008-02-29"), date("2026-02-28"))', "17"],
  ['yearsBetween(date("2008-02-29"), date("2026-03-01"))', "18"],
  ['yearsBetween(date("2008-05-10T23:00"), date("2026-05-10T01:00"))', "18"],
  ['monthsBetween(date("2027-01-31"), date("2027-02-28"))', "0"],
  ['daysBetween(date("2027-03-28"), date("2027-03-29"))', "1"],
  ['hoursBetween(date("2027-03-28"), date("2027-03-29"))', "23"],
  ['hoursBetween(date("2027-10-31 01:45"), date("2027-10-31 03:00"))', "2.25"]
])("in Vienna, %s is %s", (text, expected) => {
  expect(evaluatorIn("Europe/Vienna").number(text)).toBe(expected)
})
