import * as Schema from "effect/Schema"
import * as Formula from "../../dist/Formula.js"

const Pricing = Formula.language(Schema.Struct({ price: Schema.Number }))
console.log(Formula.evaluate(Pricing.parseUnsafe(prompt()), { price: 1 }))
