// A shop stores its users' pricing rules as text, refuses a bad one when it is saved, and applies a good one to orders.
import { BigDecimal, Result, Schema } from "effect"
import { Formula, Parser } from "effect-expr"

const Order = Schema.Struct({
  customer: Schema.Struct({ tier: Schema.Literals(["basic", "gold"]) }),
  lines: Schema.Array(Schema.Struct({ amount: Schema.Number.check(Schema.isGreaterThanOrEqualTo(0)) })),
  tip: Schema.optional(Schema.Number)
})

const Pricing = Formula.language(Order)
const StoredRule = Schema.fromJsonString(Schema.Struct({ name: Schema.String, total: Pricing.schema }))

const save = (name: string, text: string): string | undefined => {
  const total = Pricing.parse(text)
  if (Result.isFailure(total)) {
    console.log(total.failure.message)
    return undefined
  }
  const verdict = Pricing.verify(total.success)
  if (verdict._tag !== "Fails") return Schema.encodeSync(StoredRule)({ name, total: total.success })
  console.log(
    `${verdict.error.message}, for ${JSON.stringify(verdict.point)}\n${Parser.underline(text, verdict.error.span)}`
  )
  return undefined
}

save("typo", 'customer.tier == "golden" ? 0 : 5')
save("risky", "5 + sum(lines.amount) / count(lines)")
const stored = save("standard", 'sum(lines.amount) * (customer.tier == "gold" ? 0.85 : 1) + (tip ?? 0)')

const rule = Schema.decodeUnknownSync(StoredRule)(stored)
const order = { customer: { tier: "gold" }, lines: [{ amount: 0.1 }, { amount: 1 }] } as const
const total = Result.getOrThrow(Formula.evaluate(rule.total, order, { places: 2 }))
console.log(`${rule.name}: ${BigDecimal.format(total)}`)
