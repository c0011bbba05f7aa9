// Stores a formula inside a schema of your own, and reloads it.
import { Result, Schema } from "effect"
import { Evaluate, ExprSchema, Functions, Infix } from "effect-expr"

const language = {
  functions: Functions.extendUnsafe(Functions.standard, [{ name: "gross", arity: 1, evaluate: (net) => 1.25 * net }]),
  variables: ["weight"]
}

const Tariff = Schema.fromJsonString(Schema.Struct({ name: Schema.String, price: ExprSchema.make(language).Dag }))

const stored = Schema.encodeSync(Tariff)({
  name: "parcel",
  price: Infix.parseUnsafe("gross(4 + 0.8 weight)", language)
})
console.log(stored)

const { name, price } = Schema.decodeSync(Tariff)(stored)
console.log(`${name}: ${String(price)} is ${Evaluate.toNumberUnsafe(price, { weight: 5 }, language)} at 5 kg`)

const damaged = Schema.decodeResult(Tariff)(stored.replace('"weight"', '"height"'))
if (Result.isFailure(damaged)) console.log(damaged.failure.message)
