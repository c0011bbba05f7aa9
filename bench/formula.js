import { Schema } from "effect"
import { Formula, Model } from "../dist/index.js"
import { duration, measure, report } from "./harness.js"

const Order = Schema.Struct({
  price: Schema.Number,
  qty: Schema.Int,
  customer: Schema.Struct({ rate: Schema.Number, tier: Schema.Literals(["basic", "gold"]) }),
  lines: Schema.Array(Schema.Struct({ amount: Schema.Number })),
  tip: Schema.optional(Schema.Number)
})
const Pricing = Formula.language(Order)

const chain = (length, step) =>
  Object.fromEntries(Array.from({ length }, (_, i) => [`v${i + 1}`, step.replaceAll("@", `v${i}`)]))

export const run = () => {
  const text = 'price * qty * (customer.tier == "gold" ? 0.9 : 1) + sum(lines.amount) - (tip ?? 0) + '
    .repeat(12)
    .slice(0, 1000)
  const slipped = text.replace("qty", "qti").replace("- (tip", "- * (tip")
  const times = measure({
    check: () => Pricing.check(text),
    "check, with two more faults": () => Pricing.check(slipped),
    tokens: () => Pricing.tokens(text),
    complete: () => Pricing.complete(text, text.length)
  })
  for (const [name, ms] of Object.entries(times)) report(`1,000 unfinished characters, ms: ${name}`, ms, { atMost: 1 })

  for (const step of ["@ + 0.1", "@ + @"]) {
    const [few, many] = [10_000, 100_000].map((length) => {
      const formulas = chain(length, step)
      return measure({ job: () => Model.evaluate(Model.makeUnsafe(formulas), { v0: 1 }) }, { millis: 1, rounds: 1 }).job
    })
    report(`a chain of ${step}: growth from 10,000 to 100,000`, many / few, { atMost: 15 }, duration(many))
  }
}
