/** Warns of comparisons that are valid, but seldom mean what their writer thinks. */
import type { StandardName } from "../../functions/standard.ts"
import { compareTexts } from "../builtins.ts"
import { choicesOf, literalTextOf } from "./expect.ts"
import type { Term, Terms } from "./terms.ts"

/** `today()`, or a `date(…)` without a time of day. */
const MIDNIGHT = /^(?:today\s*\(\s*\)|date\s*\([^:()]*\))$/i

const ONLY_AN_OPERATOR = /^\s*[=!<>≤≥≠]{1,2}\s*$/

/** `placed <= date("2027-03-31")` is false for nearly all of that day. */
const dayAsMoment = (terms: Terms, operator: StandardName, left: Term, right: Term): void => {
  const isDayFirst = right.node?._tag === "Field"
  const [field, day] = isDayFirst ? [right, left] : [left, right]
  const [name, text] = [terms.textOf(field), terms.textOf(day)]
  const written = terms.source.slice(left.span.end, right.span.start)
  if (field.node?._tag !== "Field" || !MIDNIGHT.test(text) || !ONLY_AN_OPERATOR.test(written)) return
  const { separator } = terms.vocabulary
  const next = `addDays(${text}${separator} 1)`
  const byDay = `daysBetween(${text}${separator} ${name})${written}0`
  const replacements: Partial<Record<StandardName, string>> = isDayFirst
    ? { eq: byDay, ne: byDay, ge: `${next} > ${name}`, lt: `${next} <= ${name}` }
    : { eq: byDay, ne: byDay, le: `${name} < ${next}`, gt: `${name} >= ${next}` }
  const replacement = replacements[operator]
  if (replacement !== undefined)
    terms.warn("day-as-moment", { start: left.span.start, end: right.span.end }, { text, replacement }, replacement)
}

/** `tier >= "silver"` compares letters, and not ranks. That does no harm if the choices are listed alphabetically. */
const orderedChoices = (terms: Terms, term: Term): void => {
  const choices = term.plain && choicesOf(term)
  if (choices?.some((choice, i) => i > 0 && compareTexts(choices[i - 1], choice) > 0) === true)
    terms.warn("ordered-choices", term.span, { text: terms.textOf(term), choices })
}

/** `coupon != ""` holds for an order without a coupon. */
const missingAsEmpty = (terms: Terms, field: Term, other: Term): void => {
  if (literalTextOf(other) !== "" || field.node?._tag !== "Field" || !field.mayBeMissing) return
  const text = terms.textOf(field)
  const replacement = `(${text} ?? "")`
  terms.warn("missing-is-not-empty", field.span, { text, replacement }, replacement)
}

/** Checks a comparison of two texts or two dates. */
export const warnOfPitfalls = (terms: Terms, operator: StandardName, left: Term, right: Term): void => {
  if (left.type === "date") return dayAsMoment(terms, operator, left, right)
  const [subject, other] = literalTextOf(left) === undefined ? [left, right] : [right, left]
  if (operator !== "eq" && operator !== "ne") orderedChoices(terms, subject)
  else if (terms.isStrict) missingAsEmpty(terms, subject, other)
}
