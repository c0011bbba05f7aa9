/** Calendar arithmetic in one time zone. An instant is a number of milliseconds since 1970, as in `Date`. */
import * as DateTime from "effect/DateTime"

const MILLISECONDS_PER_DAY = 86_400_000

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

  /** What the wall clock shows at an instant. Read it with the UTC methods of `Date`. */
  local(instant: number): Date {
    const { zone } = this
    return new Date(
      zone === undefined
        ? instant
        : instant + DateTime.zonedOffset(DateTime.makeZonedUnsafe(instant, { timeZone: zone }))
    )
  }

  /** The instant of a reading. If the clocks show it twice, that is the first. If they skip it, it moves on by the gap. */
  #instantAt(reading: Date): number | undefined {
    if (!(reading.getUTCFullYear() >= 1 && reading.getUTCFullYear() <= 9999)) return undefined
    if (this.zone === undefined) return reading.getTime()
    return DateTime.toEpochMillis(DateTime.makeZonedUnsafe(reading, { timeZone: this.zone, adjustForTimeZone: true }))
  }

  /** The start of a day, or so many milliseconds later by the wall clock, if the calendar has that day. */
  date(year: number, month: number, day: number, time = 0): number | undefined {
    const exists = month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month)
    return exists ? this.#instantAt(new Date(wallClock(year, month, day).getTime() + time)) : undefined
  }

  /** A date in the form of ISO 8601. It may have a time, and that may have an offset from UTC. */
  parse(text: string): number | undefined {
    const [, year, month, day, hours = "0", minutes = "0", seconds = "0", fraction = "", offset] =
      ISO_DATE.exec(text) ?? []
    const time =
      ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000 + Number(fraction.padEnd(3, "0"))
    const instant = (offset === undefined ? this : UTC).date(Number(year), Number(month), Number(day), time)
    if (instant === undefined || offset === undefined || offset === "Z") return instant
    return (
      instant - (offset[0] === "-" ? -60_000 : 60_000) * (Number(offset.slice(1, 3)) * 60 + Number(offset.slice(4)))
    )
  }

  /** The number of the day that an instant lies in, counted from 1970. */
  dayNumber(instant: number): number {
    return Math.floor(this.local(instant).getTime() / MILLISECONDS_PER_DAY)
  }

  startOfDay(instant: number): number | undefined {
    return this.#instantAt(new Date(this.dayNumber(instant) * MILLISECONDS_PER_DAY))
  }

  /** The same time by the wall clock, so many days later. */
  addDays(instant: number, days: number): number | undefined {
    return days === 0 ? instant : this.#instantAt(new Date(this.local(instant).getTime() + days * MILLISECONDS_PER_DAY))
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
