// A loan as formulas that use one another: its figures, a change of one input, and a slope through the whole model.
import { BigDecimal, Result } from "effect"
import { Calculus, Evaluate, Model } from "effect-expr"

const loan = Model.makeUnsafe({
  interest: "instalment * months - principal",
  instalment: "round(annuity, 2)",
  annuity: "-pmt(rate / 12, months, principal)",
  principal: "price - deposit",
  months: "12 years"
})

const report = (state: Model.State<(typeof loan.names)[number]>): void => {
  for (const name of state.computed) {
    console.log(
      `${name}: ${Result.match(state.get(name), { onSuccess: BigDecimal.format, onFailure: (error) => error.message })}`
    )
  }
}

const inputs = { price: 300_000, deposit: 50_000, rate: 0.045, years: 30 }
const offer = Model.start(loan, inputs, { places: 2 })
report(offer)

console.log("\nAt 5%, only these change")
report(offer.update({ rate: 0.05 }))

const slope = Result.flatMap(Calculus.derivative(Model.inline(loan, "annuity"), "rate"), Evaluate.toNumber(inputs))
console.log(`\nA point of interest costs about ${(Result.getOrThrow(slope) / 100).toFixed(0)} a month`)
