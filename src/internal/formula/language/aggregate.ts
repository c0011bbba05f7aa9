/** The sums, extremes and counts of the lists in one record. */
import type { BigDecimal } from "effect/BigDecimal"
import * as Result from "effect/Result"
import { Budget } from "../../core/budget.ts"
import { abort, recover } from "../../core/abort.ts"
import { Computed, decimalOf } from "../../exact/value.ts"
import { LimitExceeded, type Limits } from "../../core/limits.ts"
import * as Cost from "../../number/cost.ts"
import * as Q from "../../number/rational/fraction.ts"
import { log10, tenTo } from "../../number/integer/integer.ts"
import * as S from "../../number/rational/small-fraction.ts"
import { Absent, type Field, valuesOf, WORK_PER_ITEM } from "./field.ts"

/** The functions that take a list. */
export const AGGREGATES = ["sum", "average", "min", "max", "count"] as const

export type Aggregate = (typeof AGGREGATES)[number]

/** The work of an item that has to become a `bigint`, apart from that for its length. */
const WORK_PER_LONG_ITEM = 0.6

/** Every double has fewer places than this, and is taken under any limit on digits. */
const PLACES_OF_DOUBLES = 400

/** The reason to abort at an item that is no number. */
class NoNumber {
  readonly _tag = "NoNumber"
  /** A value that the evaluator refuses. Some objects it would take. */
  readonly value: unknown

  constructor(item: unknown) {
    this.value = typeof item === "object" ? null : item
  }
}

const decimalIn = (item: unknown, budget: Budget): BigDecimal => {
  const most = Math.max(budget.limits.digits, PLACES_OF_DOUBLES)
  const decimal = decimalOf(item, most)
  if (decimal === "malformed") abort(new NoNumber(item))
  const length = decimal === "too long" ? Infinity : Math.max(log10(decimal.value), Math.abs(decimal.scale))
  if (decimal === "too long" || length > most) abort(new LimitExceeded("digits", budget.limits.digits))
  budget.spend(WORK_PER_LONG_ITEM + Cost.ofSum(length) / 20)
  return decimal
}

/** Items are added as short fractions while they fit. The others are added by their scales, so that nothing is cancelled. */
const sumOf = (items: ReadonlyArray<unknown>, budget: Budget): Q.Fraction => {
  let short = S.int(0)
  const byScale = new Map<number, bigint>()
  for (const item of items) {
    const term = typeof item === "number" ? S.fromDouble(item) : S.TOO_LONG
    const sum = term === S.TOO_LONG ? term : S.add(short, term)
    if (sum !== S.TOO_LONG) short = sum
    else {
      const { scale, value } = decimalIn(item, budget)
      byScale.set(scale, (byScale.get(scale) ?? 0n) + value)
    }
  }
  const finest = [...byScale.keys()].reduce((a, b) => Math.max(a, b), 0)
  let digits = 0n
  for (const [scale, value] of byScale) {
    budget.spend(Cost.ofPower(finest - scale))
    digits += value * tenTo(finest - scale)
  }
  return Q.add(S.toFraction(short), Q.decimal(digits, finest))
}

/** The least item for a direction of −1, and the greatest for 1. */
const extremeOf = (items: ReadonlyArray<unknown>, direction: -1 | 1, budget: Budget): unknown => {
  const isDouble = (item: unknown): item is number => Number.isFinite(item)
  // Doubles are in the order of the decimals that print them.
  if (items.every(isDouble)) return items.reduce((best, next) => (direction * next > direction * best ? next : best))
  return items
    .map((item) => decimalIn(item, budget))
    .reduce((best, next) => {
      const finest = Math.max(best.scale, next.scale)
      budget.spend(Cost.ofPower(Math.abs(best.scale - next.scale)))
      const gap = next.value * tenTo(finest - next.scale) - best.value * tenTo(finest - best.scale)
      return BigInt(direction) * gap > 0n ? next : best
    })
}

/** The lists of one record. Together they get `limits.work`, apart from that for the formula. */
export class Lists {
  readonly #record: unknown
  readonly #budget: Budget

  constructor(record: unknown, limits: Limits) {
    this.#record = record
    this.#budget = new Budget(limits)
  }

  /** The value of an aggregate, or an `Absent`. Any other failure is a value that the evaluator refuses if it needs it. */
  aggregate(how: Aggregate, field: Field, fallback: BigDecimal | undefined): unknown {
    const outcome = recover([NoNumber, LimitExceeded], () => this.#compute(how, field, fallback))
    return Result.getOrElse(outcome, (reason) =>
      reason._tag === "NoNumber" ? reason.value : new Computed(Result.fail(reason))
    )
  }

  #compute(how: Aggregate, field: Field, fallback: BigDecimal | undefined): unknown {
    const budget = this.#budget
    const values = valuesOf(field, this.#record, budget)
    if (values === undefined) return new Absent(field.name)
    budget.spend(WORK_PER_ITEM * values.length)
    const hasGaps = values.includes(undefined)
    if (how === "count") {
      return hasGaps && fallback === undefined ? values.filter((value) => value !== undefined).length : values.length
    }
    if (hasGaps && fallback === undefined) return new Absent(field.name)
    const items = hasGaps ? values.map((value) => value ?? fallback) : values
    if (how === "sum") return sumOf(items, budget)
    if (items.length === 0) return new Absent(field.name, true)
    if (how === "average") return Q.div(sumOf(items, budget), Q.int(BigInt(items.length)))
    return extremeOf(items, how === "min" ? -1 : 1, budget)
  }
}
