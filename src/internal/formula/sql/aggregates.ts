/** Aggregates in SQL. SQL's own functions skip a NULL, while a formula fails with any of its items, so the items are counted too. */
import type { AggregateName } from "../builtins.ts"
import { choose, type Condition, connect, hasValue, not, truth, whenTrue } from "./conditions.ts"
import { constant } from "./decimals.ts"
import { type Instant, instant } from "./dates.ts"
import { type Fragment, fragment, NULL, nullable, unsupported } from "./fragment.ts"
import type { Items } from "./lists.ts"
import type { Numbers, Numeric } from "./numbers.ts"
import { guardsOf, ofInteger, type Ratio, ratio } from "./ratios.ts"

/** How many digits a count is likely to have. */
const DIGITS_OF_COUNTS = 3

const countOf = (items: Items, test: Condition): string =>
  test.constant === true ? items.size : items.aggregate("count", `CASE WHEN ${whenTrue(test).text} THEN 1 END`)

/** The value of an expression over aggregate functions, provided that the list is there and that each item meets `needs`. */
const over = (items: Items, needs: Fragment, text: string): Fragment => {
  const isComplete = (): string => `${items.size} = ${countOf(items, hasValue(needs))}`
  const value = items.over(needs.guards.length === 0 ? text : `CASE WHEN ${isComplete()} THEN ${text} END`)
  return nullable(items.guards.length === 0 ? value : `CASE WHEN ${items.guards.join(" AND ")} THEN ${value} END`)
}

/** The number of items that pass a test, which must have a value for every item. */
const count = ({ ratios }: Numbers, items: Items, test: Condition): Ratio =>
  ratio(ratios.decimals.read(over(items, test, countOf(items, test)), 0, DIGITS_OF_COUNTS))

/** Whether an aggregate is not missing. It is missing for a missing list, and for no items if it needs one. */
export const isPresent = (numbers: Numbers, name: AggregateName, items: Items, filter: Condition): Condition => {
  if (name !== "average" && name !== "min" && name !== "max") return hasValue({ ...NULL, guards: items.guards })
  const isLeftOut = connect("AND", hasValue(filter), not(filter))
  const found = numbers.ratios.decimals.read(fragment(items.over(countOf(items, not(isLeftOut)))), 0, DIGITS_OF_COUNTS)
  return numbers.ratios.compare(ratio(found), ">", ofInteger(0))
}

/** An aggregate of the `value` of each item that passes the filter. `count` has no value. */
export const aggregate = (
  numbers: Numbers,
  name: AggregateName,
  items: Items,
  filter: Condition = truth(true),
  value?: Numeric | Instant
): Numeric | Instant => {
  const { ratios } = numbers
  if (name === "count" || value === undefined) return count(numbers, items, filter)
  const apply = (term: Fragment, needs: Fragment = term): Fragment => {
    // A bare NULL would have no type, so even a filter that is never true keeps its CASE.
    const kept = filter.constant === false ? `CASE WHEN FALSE THEN ${term.text} END` : choose(filter, term, NULL).text
    const call = items.aggregate(name === "min" || name === "max" ? name : "sum", kept)
    return over(items, choose(filter, needs, fragment("0")), name === "sum" ? `coalesce(${call}, 0)` : call)
  }
  if (value._tag === "Instant") return instant(apply(value))
  if (name === "any" || name === "all") {
    const test = numbers.asCondition(value)
    const found = count(numbers, items, connect("AND", filter, name === "any" ? test : not(test)))
    return ratios.compare(found, name === "any" ? ">" : "=", ofInteger(0))
  }
  const averaged = (sum: Numeric): Numeric =>
    name === "average" ? numbers.divide(sum, count(numbers, items, filter)) : sum
  if (value._tag === "Inexact") return averaged(numbers.inexact(apply(numbers.asDouble(value))))

  const isExtreme = name === "min" || name === "max"
  const { denominator, numerator } = isExtreme
    ? ratios.withPositiveDenominator(numbers.asRatio(value))
    : numbers.asRatio(value)
  if (items.readsItem(denominator.text))
    unsupported("its items are quotients with different divisors, which SQL cannot combine exactly. Round each of them")
  const terms = isExtreme ? ratios.decimals.checked(numerator) : numerator
  const combined = ratios.decimals.aggregate(terms, (term) => apply(term, guardsOf(ratio(numerator, denominator))))
  // A sum of no items is 0, even if the divisor has no value.
  return averaged(ratio(combined, ratios.decimals.choose(hasValue(denominator), denominator, constant(1n))))
}
