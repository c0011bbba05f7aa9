// Only the type checker reads this file.
import { type BigDecimal, type DateTime, type Result, Schema } from "effect"
import { Formula, Model } from "effect-expr"
import { expectTypeOf } from "vitest"

type Inputs<Names extends string> = Formula.Formula<{ readonly [Name in Names]: Formula.Value }>

const area = Formula.makeUnsafe("a * x^2")
expectTypeOf(area).toEqualTypeOf<Inputs<"a" | "x">>()
// @ts-expect-error -- an input is missing
Formula.evaluate(area, { a: 1 })
// @ts-expect-error -- an input is misspelt
Formula.evaluate(area, { a: 1, y: 2 })
// @ts-expect-error -- an input is missing
area.pipe(Formula.evaluate({ a: 1 }))
area.pipe(Formula.evaluate({ a: 1, x: "2" }))

// Where the variables cannot be told, any record will do.
declare const text: string
expectTypeOf(Formula.makeUnsafe(text)).toEqualTypeOf<Inputs<string>>()
expectTypeOf(Formula.makeUnsafe(`2 * ${text}`)).toEqualTypeOf<Inputs<string>>()
expectTypeOf(Formula.makeUnsafe("θ + x")).toEqualTypeOf<Inputs<string>>()
expectTypeOf(Formula.makeUnsafe("ab", { names: "letters" })).toEqualTypeOf<Inputs<string>>()

expectTypeOf(Formula.substitute(area, { x: Formula.makeUnsafe("u + v"), a: 2 })).toEqualTypeOf<Inputs<"u" | "v">>()
expectTypeOf(area.pipe(Formula.substitute({ x: Formula.makeUnsafe("x + u") }))).toEqualTypeOf<Inputs<"a" | "x" | "u">>()
declare const perhaps: { readonly x?: number }
expectTypeOf(Formula.substitute(area, perhaps)).toEqualTypeOf<Inputs<"a" | "x">>()
declare const some: Readonly<Record<string, number>>
expectTypeOf(area.pipe(Formula.substitute(some))).toEqualTypeOf<Inputs<"a" | "x">>()
// @ts-expect-error -- there is no such variable
Formula.substitute(area, { y: area })

const Order = Schema.Struct({ price: Schema.Number, tip: Schema.optional(Schema.Number) })
const rule = Formula.language(Order).parseUnsafe(text)
expectTypeOf(rule).toEqualTypeOf<Formula.Formula<typeof Order.Type>>()
expectTypeOf(Formula.evaluate(rule, { price: 1 })).toEqualTypeOf<
  Result.Result<BigDecimal.BigDecimal, Formula.FormulaError>
>()
// @ts-expect-error -- it is no order
Formula.evaluate(rule, { price: "1" })

const model = Model.makeUnsafe({ net: "a", total: "net + 1" })
expectTypeOf(Model.evaluate(model, {}).total).toEqualTypeOf<Result.Result<BigDecimal.BigDecimal, Model.ModelError>>()
// @ts-expect-error -- there is no such formula
Model.inline(model, "gross")

// A model with known names is also just a model.
export const anyModel: Model.Model = Model.makeUnsafe({ a: "1" })

// The type of a result follows from `returns`, without any annotation.
type Order = typeof Order.Type
const valueIn = <Out>(language: Formula.Language<Order, Out>) =>
  Formula.evaluate(language.parseUnsafe(text), { price: 1 })
type Gives<Out> = Result.Result<Out, Formula.FormulaError>
const Rules = Formula.language(Order, { returns: Schema.Boolean, timeZone: "Europe/Vienna" })
const condition = Rules.parseUnsafe(text)
expectTypeOf(condition).toEqualTypeOf<Formula.Formula<Order, boolean>>()
expectTypeOf(condition.pipe(Formula.evaluate({ price: 1 }))).toEqualTypeOf<Gives<boolean>>()
expectTypeOf(Formula.compile(condition)).toEqualTypeOf<(input: Order) => Gives<boolean>>()
expectTypeOf(valueIn(Formula.language(Order, { returns: Schema.Number }))).toEqualTypeOf<Gives<number>>()
expectTypeOf(valueIn(Formula.language(Order, { returns: Schema.String }))).toEqualTypeOf<Gives<string>>()
expectTypeOf(valueIn(Formula.language(Order, { returns: Schema.Date }))).toEqualTypeOf<Gives<Date>>()
expectTypeOf(valueIn(Formula.language(Order, { returns: Schema.DateTimeUtc }))).toEqualTypeOf<Gives<DateTime.Utc>>()
expectTypeOf(valueIn(Formula.language(Order, { returns: Schema.Literals(["a", "b"]) }))).toEqualTypeOf<
  Gives<"a" | "b">
>()
expectTypeOf(Formula.language(Order, { returns: Schema.BigDecimal })).toEqualTypeOf<Formula.Language<Order>>()
// @ts-expect-error -- a condition is not a formula that gives a BigDecimal
export const amount: Formula.Formula<Order> = condition
// @ts-expect-error -- a formula cannot give a list
Formula.language(Order, { returns: Schema.Array(Schema.Number) })
