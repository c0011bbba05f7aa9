import { fc } from "@fast-check/vitest"
import { describe, expect, test } from "vitest"
import { order, ruleOf, ruleText, type Type } from "../support/shop.ts"
import { compare, type Outcome } from "./shop/compare.ts"
import { DIALECTS, shopIn } from "./shop/engines.ts"

const MODES = [
  "half-from-zero",
  "half-even",
  "half-odd",
  "half-ceil",
  "half-floor",
  "half-to-zero",
  "ceil",
  "floor",
  "to-zero",
  "from-zero"
] as const

const COUNT = 3 * (fc.readConfigureGlobal().numRuns ?? 100)

const job = fc
  .constantFrom<Type>("number", "number", "number", "condition", "condition", "text", "date")
  .chain((type) =>
    fc.record({
      type: fc.constant(type),
      text: fc.integer({ min: 1, max: 3 }).chain((depth) => ruleText(type, depth)),
      timeZone: fc.constantFrom("UTC", "UTC", "Europe/Vienna", "-03:30"),
      rounding: fc.option(fc.record({ places: fc.constantFrom(2, 2, 0, 4, -1), rounding: fc.constantFrom(...MODES) }), {
        nil: undefined,
        freq: 3
      })
    })
  )

describe.each(DIALECTS)("%s", (dialect) => {
  test("random rules give the values of Formula.evaluate", async () => {
    const [shop, orders] = [await shopIn(dialect), fc.sample(order, { numRuns: 30, unbiased: true })]
    await shop.load(orders)
    const outcomes: Array<Outcome> = []
    for (const { rounding, text, timeZone, type } of fc.sample(job, { numRuns: COUNT, unbiased: true })) {
      // A quotient that nothing rounds has 15 right digits.
      const tolerance = rounding === undefined && /\/|\^-|average|hours/.test(text) ? 1e-15 : 0
      const outcome = await compare(shop, ruleOf(type, text, { timeZone }), orders, rounding, tolerance)
      outcomes.push({
        ...outcome,
        differences: outcome.differences.slice(0, 1).map((each) => `${each} ${timeZone} ${JSON.stringify(rounding)}`)
      })
    }
    const share = (key: "isRefused" | "isTooNarrow") => outcomes.filter((outcome) => outcome[key]).length / COUNT
    expect(outcomes.flatMap(({ differences }) => differences).slice(0, 5)).toEqual([])
    expect(share("isRefused")).toBeLessThan(0.3)
    expect(share("isTooNarrow")).toBeLessThan(0.03)
    expect(outcomes.reduce((all, { values }) => all + values, 0)).toBeGreaterThan(12 * COUNT)
  })
})
