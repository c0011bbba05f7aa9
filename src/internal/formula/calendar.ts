/** Calendar arithmetic in one time zone. An instant is a number of milliseconds since 1970, as in `Date`. */
import * as DateTime from "effect/DateTime"

const MILLISECONDS_PER_DAY = 86_400_000

/** A `Date` holds the instants up to this far from 1970. Programs use its ends for "always" and "never". */
const LAST_INSTANT = 8.64e15

/** The calendar repeats after 400 years, which have so many days. */
const DAYS_PER_CYCLE = 146_097

/** The instant of a `Date` or a `DateTime`; `undefined` for any other value, and for an invalid date. */
export const instantOf = (value: unknown): number | undefined => {
  const instant =
    value instanceof Date ? value.getTime() : DateTime.isDateTime(value) ? DateTime.toEpochMillis(value) : NaN
  return Number.isNaN(instant) ? undefined : instant
}

/** A reading of a wall clock is kept as the `Date` that has the same reading in UTC. */
const wallClock = (year: number, month: number, day: number): Date => {
  const date = new Date(0)
  date.setUTCFullYear(year, month - 1, day)
  return date
}

const daysInMonth = (year: number, month: number): number => wallClock(year, month + 1, 0).getUTCDate()

const ISO_DATE =
  /^(\d{4})-(\d\d)-(\d\d)(?:[T ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:\.(\d{1,3}))?)?(Z|[+-](?:[01]\d|2[0-3]):[0-5]\d)?)?$/

/** The calendar of a time zone. A method that makes an instant gives `undefined` outside the years 1 to 9999. */
export class Calendar {
  /** The time zone, unless it is UTC. */
  readonly zone: DateTime.TimeZone | undefined

  constructor(zone: DateTime.TimeZone | undefined) {
    this.zone = zone === undefined || DateTime.zoneToString(zone) === "UTC" ? undefined : zone
  }

  /** What the wall clock shows at an instant, in milliseconds since it showed the start of 1970. */
  #readingAt(instant: number): number {
    if (this.zone === undefined) return instant
    // `DateTime` throws near the ends of the range.
    const inside = Math.sign(instant) * Math.min(Math.abs(instant), LAST_INSTANT - MILLISECONDS_PER_DAY)
    return instant + DateTime.zonedOffset(DateTime.makeZonedUnsafe(inside, { timeZone: this.zone }))
  }

  /** What the wall clock shows at an instant. Read it with the methods for UTC, such as `getUTCDate`. */
  local(instant: number): Date {
    const reading = this.#readingAt(instant)
    if (Math.abs(reading) <= LAST_INSTANT) return new Date(reading)
    // The offset has taken the reading out of the range of `Date`, so the same day of the next cycle inside stands in.
    const date = new Date(reading - Math.sign(reading) * DAYS_PER_CYCLE * MILLISECONDS_PER_DAY)
    const year = date.getUTCFullYear() + Math.sign(reading) * 400
    return Object.assign(date, { getUTCFullYear: () => year })
  }

  /** The instant of a reading. If the clocks show it twice, that is the first. If they skip it, it moves on by the gap. */
  #instantAt(reading: Date): number | undefined {
    if (!(reading.getUTCFullYear() >= 1 && reading.getUTCFullYear() <= 9999)) return undefined
    if (this.zone === undefined) return reading.getTime()
    return DateTime.toEpochMillis(DateTime.makeZonedUnsafe(reading, { timeZone: this.zone, adjustForTimeZone: true }))
  }

  /** The first instant of the day that begins at a reading. If the clocks skip midnight, that is when they change. */
  #startAt(midnight: number): number | undefined {
    let start = this.#instantAt(new Date(midnight))
    if (start === undefined || this.#readingAt(start - 1) < midnight) return start
    // The gap began before midnight. A binary search finds its end, which is less than 2^27 milliseconds earlier.
    for (let step = 2 ** 26; step >= 1; step /= 2) if (this.#readingAt(start - step) >= midnight) start -= step
    return start
  }

  /** The start of a day, or so many milliseconds later by the wall clock, if the calendar has that day. */
  date(year: number, month: number, day: number, time?: number): number | undefined {
    if (!(month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month))) return undefined
    const midnight = wallClock(year, month, day).getTime()
    return time === undefined ? this.#startAt(midnight) : this.#instantAt(new Date(midnight + time))
  }

  /** A date in the form of ISO 8601. It may have a time, and that may have an offset from UTC. */
  parse(text: string): number | undefined {
    const [, year, month, day, hours, minutes, seconds = "0", fraction = "", offset] = ISO_DATE.exec(text) ?? []
    const time =
      hours === undefined
        ? undefined
        : ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000 + Number(fraction.padEnd(3, "0"))
    const instant = (offset === undefined ? this : UTC).date(Number(year), Number(month), Number(day), time)
    if (instant === undefined || offset === undefined || offset === "Z") return instant
    return (
      instant - (offset[0] === "-" ? -60_000 : 60_000) * (Number(offset.slice(1, 3)) * 60 + Number(offset.slice(4)))
    )
  }

  /** The number of the day that an instant lies in, counted from 1970. */
  dayNumber(instant: number): number {
    return Math.floor(this.#readingAt(instant) / MILLISECONDS_PER_DAY)
  }

  startOfDay(instant: number): number | undefined {
    return this.#startAt(this.dayNumber(instant) * MILLISECONDS_PER_DAY)
  }

  /** The same time by the wall clock, so many days later. */
  addDays(instant: number, days: number): number | undefined {
    return days === 0 ? instant : this.#instantAt(new Date(this.#readingAt(instant) + days * MILLISECONDS_PER_DAY))
  }

  /** The same day and time so many months later, or the last day of that month if it is too short. */
  addMonths(instant: number, months: number): number | undefined {
    const reading = this.local(instant)
    const [year, month] = [reading.getUTCFullYear(), reading.getUTCMonth() + 1 + months]
    reading.setUTCFullYear(year, month - 1, Math.min(reading.getUTCDate(), daysInMonth(year, month)))
    return months === 0 ? instant : this.#instantAt(reading)
  }

  /** The months that are completed from one day to another, as for an age. The time of day does not count. */
  monthsBetween(from: number, to: number): number {
    // With 32 days to every month, a month is completed on the same day of a later one.
    const [start, end] = [from, to].map((instant) => {
      const reading = this.local(instant)
      return (reading.getUTCFullYear() * 12 + reading.getUTCMonth()) * 32 + reading.getUTCDate()
    })
    return Math.trunc((end - start) / 32) + 0
  }
}

export const UTC: Calendar = /* @__PURE__ */ new Calendar(undefined)
