// What the rule editor shares with its worker: the language, and the messages between them.
import { Schema } from "effect"
import { Formula } from "effect-expr"

const Amount = Schema.Number.check(Schema.isGreaterThanOrEqualTo(0))

export const Order = Schema.Struct({
  customer: Schema.Struct({
    age: Schema.Int.check(Schema.isBetween({ minimum: 0, maximum: 130 })).annotate({ description: "In years" }),
    tier: Schema.Literals(["basic", "silver", "gold"]).annotate({ description: "The loyalty level" })
  }),
  lines: Schema.Array(Schema.Struct({ amount: Amount.annotate({ description: "The price of a line" }) })),
  express: Schema.Boolean.annotate({ description: "Whether it ships today" }),
  tip: Schema.optional(Amount).annotate({ description: "May be missing" })
})

export const Pricing = Formula.language(Order)

/** The rule and the order, as they were typed. */
export interface Question {
  readonly rule: string
  readonly order: string
}

/** Each task fills the element with that id. */
export const TASKS = ["parts", "verdict"] as const

export type Task = (typeof TASKS)[number]

/** A part of the rule, with its value or the reason that it has none. */
export interface Row {
  readonly depth: number
  readonly text: string
  readonly value: string
  readonly fails: boolean
}

export interface Answer {
  readonly message: string
  readonly rows?: ReadonlyArray<Row>
}
