import { Schema } from "effect"
import { HyperFormula } from "hyperformula"
import { Formula, Model } from "../dist/index.js"
import { duration, measure, race, report, retained } from "./harness.js"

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

/** Columns of formulas, from the row of each. The inputs are A1 and column B. */
const SHEETS = {
  "chained ROUND cells": (row) => `=ROUND(A${row - 1}*1.0001+0.5,2)`,
  "running totals": (row) => `=SUM(B$1:B${row})`
}

/** The job of reading and computing a column. */
const builderOf = (length, formulaAt) => {
  const rows = Array.from({ length }, (_, i) => i + 2)
  const formulas = Object.fromEntries(rows.map((row) => [`A${row}`, formulaAt(row)]))
  const inputs = Object.fromEntries([["A1", 100], ...[1, ...rows].map((row) => [`B${row}`, row / 100])])
  return () => Model.start(Model.makeUnsafe(formulas, { notation: "spreadsheet" }), inputs)
}

const sheets = () => {
  const formulaAt = SHEETS["chained ROUND cells"]
  const cells = [[100], ...Array.from({ length: 5000 }, (_, i) => [formulaAt(i + 2)])]
  const builders = {
    ours: builderOf(5000, formulaAt),
    HyperFormula: () => HyperFormula.buildFromArray(cells, { licenseKey: "gpl-v3" })
  }
  const timing = { atLeast: 2, millis: 200, rounds: 5 }
  race("5,000 chained ROUND cells: build", builders, timing)
  const [state, sheet] = [builders.ours(), builders.HyperFormula()]
  let input = 100
  const updates = {
    ours: () => state.update({ A1: ++input }),
    HyperFormula: () => sheet.setCellContents({ sheet: 0, row: 0, col: 0 }, ++input)
  }
  race("the same: update the first input", updates, timing)

  for (const [title, each] of Object.entries(SHEETS)) {
    const jobs = { few: builderOf(5000, each), many: builderOf(50_000, each) }
    const { few, many } = measure(jobs, { millis: 100, rounds: 3 })
    report(`${title}: time from 5,000 to 50,000`, many / few, { atMost: 15 }, duration(many))
    const [small, large] = [retained(jobs.few), retained(jobs.many)]
    report(`${title}: memory from 5,000 to 50,000`, large / small, { atMost: 15 }, `${Math.round(large / 1e6)} MB`)
  }
}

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

  sheets()
}
