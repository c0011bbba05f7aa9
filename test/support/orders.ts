import { BigDecimal, Option, Result, Schema } from "effect"
import { Formula } from "effect-expr"

const between = (minimum: number, maximum: number) => Schema.isBetween({ minimum, maximum })

class Customer extends Schema.Class<Customer>("Customer")({
  age: Schema.Int.check(between(0, 130)),
  name: Schema.String,
  home: Schema.NullOr(Schema.Struct({ floor: Schema.Number, zone: Schema.Enum({ North: "north", South: "south" }) }))
}) {}

const Line = Schema.Struct({
  amount: Schema.Number.check(between(0, 1000)),
  rebate: Schema.optionalKey(Schema.Number),
  sku: Schema.String
})

export const Order = Schema.Struct({
  price: Schema.Number.check(Schema.isGreaterThan(0)).annotate({ description: "The price of one" }),
  qty: Schema.Int.check(between(1, 1000)),
  rate: Schema.Number.check(Schema.isBetween({ minimum: 0, maximum: 1, exclusiveMaximum: true })),
  "net price": Schema.BigDecimal,
  points: Schema.BigInt,
  member: Schema.Boolean,
  tier: Schema.Literals(["basic", "gold", 'so-called "best"']),
  coupon: Schema.optional(Schema.Literals(["spring", "fall"])),
  tip: Schema.optional(Schema.Number).annotateKey({ description: "What the guest adds" }),
  fee: Schema.OptionFromNullOr(Schema.Number),
  customer: Customer,
  lines: Schema.Array(Line),
  scores: Schema.NonEmptyArray(Schema.Number),
  placed: Schema.Date,
  e: Schema.Number,
  max: Schema.Number,
  not: Schema.Number
})

export type Order = typeof Order.Type

export const order: Order = {
  price: 19.99,
  qty: 3,
  rate: 0.075,
  "net price": BigDecimal.make(1680n, 2),
  points: 9_007_199_254_740_993n,
  member: true,
  tier: "gold",
  fee: Option.some(2),
  customer: new Customer({ age: 40, name: "gold", home: null }),
  lines: [
    { amount: 0.1, rebate: 1, sku: "a" },
    { amount: 0.2, sku: "b" },
    { amount: 0.7, sku: "c" }
  ],
  scores: [1, 0, 0],
  placed: new Date(0),
  e: 5,
  max: 6,
  not: 7
}

export const Pricing = Formula.language(Order)

/** A value as text, or the tag of its error. */
export const shown = (result: Result.Result<BigDecimal.BigDecimal, { readonly _tag: string }>): string =>
  Result.match(result, { onSuccess: BigDecimal.format, onFailure: ({ _tag }) => _tag })
