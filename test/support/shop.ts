/** Well-typed rules, and orders with ties, negatives, missing values and empty lists. */
import { fc } from "@fast-check/vitest"
import { Schema } from "effect"
import { Formula } from "effect-expr"

const Line = Schema.Struct({
  price: Schema.Number,
  qty: Schema.Int,
  kind: Schema.String,
  rebate: Schema.optional(Schema.Number)
})

/** An order and its lines both have a `price` and a `qty`, so that a subquery which confuses them is found out. */
export const Order = Schema.Struct({
  price: Schema.Number,
  qty: Schema.Int,
  rate: Schema.Number,
  tip: Schema.optional(Schema.Number),
  member: Schema.optional(Schema.Boolean),
  tier: Schema.Literals(["basic", "silver", "gold"]),
  name: Schema.String,
  coupon: Schema.optional(Schema.String),
  placed: Schema.Date,
  shipped: Schema.optional(Schema.Date),
  xs: Schema.optional(Schema.Array(Schema.NullOr(Schema.Number))),
  lines: Schema.Array(Line)
})
export type Order = typeof Order.Type

const RETURNS = { number: Schema.BigDecimal, condition: Schema.Boolean, text: Schema.String, date: Schema.Date }

export type Type = keyof typeof RETURNS

export const NOW = new Date("2027-03-28T09:30:00Z")

export const ruleOf = (type: Type, text: string, options?: Formula.Options) =>
  Formula.language(Order, { ...options, returns: RETURNS[type] as Schema.Schema<Formula.Output> }).parseUnsafe(text)

type Texts = fc.Arbitrary<string>

const orMissing = <A>(value: fc.Arbitrary<A>) => fc.option(value, { nil: undefined, freq: 3 })

const money = fc.oneof(
  fc.constantFrom(0, 0.5, -0.5, 1, 2.5, -2.5, 0.05, 0.15, 0.29, 1.1, 100, 19.99),
  fc.integer({ min: -20_000, max: 99_999 }).map((cents) => cents / 100)
)
const count = fc.constantFrom(0, 1, 2, 3, 4, 7, -1, -3, 12)
const WORDS = [
  "",
  "a",
  "A",
  "a ",
  "ä",
  "Ä",
  "ab",
  "B",
  "book",
  "Book",
  "a%",
  "_b",
  "it's",
  "straße",
  "İ",
  "\u{1f600}",
  "\ufffd",
  "a\\"
]
const word = fc.constantFrom(...WORDS)
const DATES = [
  "2027-01-31T10:00:00",
  "2028-02-29T23:30:00.250",
  "2027-03-28T00:30:00",
  "2027-03-27T01:30:00",
  "2027-10-30T00:30:00",
  "2027-10-31T01:30:00",
  "2026-12-31T23:00:00",
  "1969-12-31T12:00:00"
]
const date = fc.constantFrom(...DATES).map((text) => new Date(`${text}Z`))

export const order: fc.Arbitrary<Order> = fc.record({
  price: money,
  qty: count,
  rate: fc.constantFrom(0, 0.19, 0.075, 0.125, -1, 1, 0.333),
  tip: orMissing(money),
  member: orMissing(fc.boolean()),
  tier: fc.constantFrom("basic", "silver", "gold"),
  name: word,
  coupon: orMissing(word),
  placed: date,
  shipped: orMissing(date),
  xs: orMissing(fc.array(fc.option(money, { freq: 8 }), { maxLength: 3 })),
  lines: fc.array(fc.record({ price: money, qty: count, kind: word, rebate: orMissing(money) }), { maxLength: 3 })
})

/** A form with `#` for a number, `@` for a condition, `$` for a text and `~` for a date. */
const FORMS: Record<Type, ReadonlyArray<string>> = {
  number: [
    "(# + #)",
    "(# - #)",
    "(# * #)",
    "(# * #)",
    "(# / #)",
    "(# / 3)",
    "(-#)",
    "((#)^2)",
    "((#)^-1)",
    "((#)^0)",
    "round(#)",
    "round(#, 1)",
    "round(#, -1)",
    "floor(#)",
    "ceil(#)",
    "trunc(#)",
    "roundup(#, 1)",
    "rounddown(#, 1)",
    "mround(#, 0.05)",
    "mod(#, #)",
    "abs(#)",
    "sign(#)",
    "min(#, #)",
    "max(#, #, #)",
    "clamp(#, #, 50)",
    "(@ ? # : #)",
    "(@ ? # : #)",
    "iferror(#, #)",
    "((tip + #) ?? #)",
    'switch(tier, "gold", #, "basic", #, #)',
    "length($)",
    "year(~)",
    "month(~)",
    "day(~)",
    "weekday(~)",
    "hour(~)",
    "minute(~)",
    "hoursBetween(~, ~)",
    "daysBetween(~, ~)",
    "monthsBetween(~, ~)",
    "yearsBetween(~, ~)"
  ],
  condition: [
    "(# < #)",
    "(# >= #)",
    "(# == #)",
    "(# != #)",
    "(# in (1, 2, #))",
    "((tip * #) == null)",
    "(@ and @)",
    "(@ and @)",
    "(@ or @)",
    "(@ or @)",
    "(not @)",
    "(@ ? @ : @)",
    "(@ == @)",
    "iferror(@, @)",
    "($ == $)",
    "($ != $)",
    "($ < $)",
    "($ >= $)",
    '($ in ("a", "book"))',
    '(lower($) == "ä")',
    '(upper($) != "STRASSE")',
    "contains($, $)",
    "startsWith($, $)",
    "endsWith($, $)",
    'contains(lower($), "i")',
    "(~ < ~)",
    "(~ == ~)"
  ],
  text: ["concat($, $)", "(@ ? $ : $)", "(coupon ?? $)"],
  date: [
    "addDays(~, qty)",
    "addDays(~, 1)",
    "addMonths(~, #)",
    "min(~, ~)",
    "(shipped ?? ~)",
    "(@ ? ~ : ~)",
    "date(year(~), #, 31)"
  ]
}

const AGGREGATES: Partial<Record<Type, ReadonlyArray<string>>> = {
  number: [
    "sum(lines.price * #)",
    "sum(lines.qty + # where @)",
    "average(lines.price + #)",
    "count(lines where lines.qty > #)",
    "(min(lines.price - # where @) ?? #)",
    "max(lines.rebate ?? #)",
    "sum(# where lines.qty != 1)",
    "count(lines.rebate)",
    "(sum(xs) ?? #)",
    "(average(xs ?? 1) ?? 0)",
    "count(xs)"
  ],
  condition: ["any(lines.qty > 0 and @)", "all(lines.price < # where @)", "(0.5 in xs)"]
}

const quoted = (text: string) => `"${text}"`

const LEAVES: Record<Type, ReadonlyArray<string>> = {
  number: ["price", "price", "qty", "qty", "rate", "tip", "(tip ?? 0)", "0", "1", "2", "0.5", "0.9", "100", "(-1.5)"],
  condition: [
    "member",
    "(member ?? false)",
    "true",
    "(price > 1)",
    "(qty == 0)",
    "(tip >= 0.5)",
    '(tier == "gold")',
    '(coupon == "a")',
    "(tip == null)"
  ],
  text: [
    "name",
    "name",
    "name",
    "coupon",
    "coupon",
    ...WORDS.slice(0, 2).map(quoted),
    ...["ä", "%", "_", "'", "\\", "book"].map(quoted)
  ],
  date: ["placed", "placed", "shipped", "today()", 'date("2027-01-31")']
}

const OF_ITEMS: Partial<Record<Type, ReadonlyArray<string>>> = {
  number: ["lines.price", "lines.qty", "lines.rebate"],
  condition: ["(lines.qty > 1)"],
  text: ["lines.kind"]
}

const HOLES: Record<string, Type> = { "#": "number", "@": "condition", $: "text", "~": "date" }

/** A rule of a type. Inside an aggregate over the lines, it may read their fields. */
export const ruleText = (type: Type, depth: number, isInLines = false): Texts => {
  const leaf = fc.constantFrom(...LEAVES[type], ...((isInLines && OF_ITEMS[type]) || []))
  if (depth === 0) return leaf
  const branch = fc.constantFrom(...FORMS[type], ...(AGGREGATES[type] ?? [])).chain((form) => {
    const pieces = form.split(/([#@$~])/).map((piece, i, all) => {
      const before = all.slice(0, i).join("")
      const isInside = AGGREGATES[type]?.includes(form) === true && form.includes("lines") && !before.endsWith(") ?? ")
      return i % 2 === 0 ? fc.constant(piece) : ruleText(HOLES[piece], depth - 1, isInLines || isInside)
    })
    return fc.tuple(...pieces).map((texts) => texts.join(""))
  })
  return fc.oneof({ arbitrary: leaf, weight: 1 }, { arbitrary: branch, weight: 5 })
}
