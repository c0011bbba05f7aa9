// What the rule editor shares with its worker: the languages, and the messages between them.
import { Schema } from "effect"
import { Formula, type Sql } from "effect-expr"

const Amount = Schema.Number.check(Schema.isGreaterThanOrEqualTo(0))

export const Order = Schema.Struct({
  customer: Schema.Struct({
    age: Schema.Int.check(Schema.isBetween({ minimum: 0, maximum: 130 })).annotate({ description: "In years" }),
    tier: Schema.Literals(["basic", "silver", "gold"]).annotate({ description: "The loyalty level" })
  }),
  lines: Schema.Array(
    Schema.Struct({
      price: Amount.annotate({ description: "The price of one piece" }),
      qty: Schema.Int.check(Schema.isGreaterThanOrEqualTo(1)).annotate({ description: "The number of pieces" }),
      kind: Schema.Literals(["book", "food", "toy"])
    })
  ),
  placed: Schema.DateFromString.annotate({ description: "When the order came in" }),
  tags: Schema.Array(Schema.String).annotate({ description: 'Labels, such as "gift"' }),
  express: Schema.Boolean.annotate({ description: "Whether it ships today" }),
  tip: Schema.optional(Amount).annotate({ description: "May be missing" })
})

const languageFor = (returns: Schema.Schema<Formula.Output>) =>
  Formula.language(Order, { returns, timeZone: "Europe/Vienna" })

/** A language for each type of result that the visitor can choose. */
export const LANGUAGES = {
  number: languageFor(Schema.Number),
  condition: languageFor(Schema.Boolean),
  text: languageFor(Schema.String),
  date: languageFor(Schema.Date)
}

export type ResultType = keyof typeof LANGUAGES

/** The rule and the order, as they were typed. */
export interface Question {
  readonly returns: ResultType
  readonly rule: string
  readonly order: string
  readonly dialect: Sql.Dialect
}

/** Each task fills the element with that id. */
export const TASKS = ["result", "parts", "sql", "verdict"] as const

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
  readonly fails?: boolean
  readonly rows?: ReadonlyArray<Row>
}
