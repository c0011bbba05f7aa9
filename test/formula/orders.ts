/** A record with a field of each kind that formulas can use. */
import { Result, Schema } from "effect"
import { Formula } from "effect-expr"

const Line = Schema.Struct({
  price: Schema.Number,
  qty: Schema.Int,
  kind: Schema.String,
  rebate: Schema.optional(Schema.Number),
  parts: Schema.Array(Schema.Struct({ weight: Schema.Number }))
})

export const Order = Schema.Struct({
  price: Schema.Number,
  qty: Schema.Int,
  PI: Schema.Number,
  member: Schema.Boolean,
  tip: Schema.optional(Schema.Number),
  fee: Schema.optional(Schema.Number),
  tier: Schema.Literals(["basic", "silver", "gold"]),
  name: Schema.String,
  coupon: Schema.optional(Schema.String),
  placed: Schema.Date,
  shipped: Schema.optional(Schema.DateTimeUtc),
  photo: Schema.optional(Schema.Uint8Array),
  tags: Schema.Array(Schema.String),
  xs: Schema.Array(Schema.NullOr(Schema.Number)),
  fees: Schema.optional(Schema.Array(Schema.Number)),
  rates: Schema.Record(Schema.String, Schema.Number),
  lines: Schema.Array(Line)
})
export type Order = typeof Order.Type

export const order: Order = {
  price: 1.1,
  qty: 3,
  PI: 3,
  member: true,
  tier: "gold",
  name: "Smith",
  placed: new Date("2027-01-31T10:00:00Z"),
  tags: ["sale", "new"],
  xs: [10, 20, null],
  rates: { Smith: 0.2 },
  lines: [
    { price: 0.1, qty: 3, kind: "book", rebate: 1, parts: [{ weight: 1 }, { weight: 2 }] },
    { price: 20, qty: 1, kind: "toy", parts: [] },
    { price: 5, qty: 2, kind: "book", parts: [{ weight: 4 }] }
  ]
}

/** A language in version 2 for each type of result. */
export const typed = (options?: Formula.Options) => ({
  number: Formula.language(Order, { ...options, returns: Schema.BigDecimal }),
  condition: Formula.language(Order, { ...options, returns: Schema.Boolean }),
  text: Formula.language(Order, { ...options, returns: Schema.String }),
  date: Formula.language(Order, { ...options, returns: Schema.Date })
})

/** A value as text, or the tag of its error. */
export const shown = (result: Result.Result<Formula.Output, { readonly _tag: string }>): string =>
  Result.match(result, { onSuccess: (value) => Formula.format(value), onFailure: (error) => error._tag })
