/** Checks roundings that doubles may decide against arithmetic on big integers, at and beside their ties. */
import { fc } from "@fast-check/vitest"
import { BigDecimal } from "effect"
import { Exact } from "effect-expr"
import { expect, test } from "vitest"
import { failure, ok, parse } from "../support/helpers.ts"
import { runs } from "../support/size.ts"

type Ratio = readonly [numerator: bigint, denominator: bigint]

const floor = ([n, d]: Ratio): bigint => n / d - (n % d < 0n ? 1n : 0n)

/** Each function on a number of cents, and twice the distance from an integer at which its value changes. */
const ROUNDINGS = [
  {
    text: "round(@, 2)",
    tie: 1n,
    of: ([n, d]: Ratio) => (n < 0n ? -floor([d - 2n * n, 2n * d]) : floor([d + 2n * n, 2n * d]))
  },
  { text: "floor((@) * 100) / 100", tie: 0n, of: floor },
  { text: "ceil((@) * 100) / 100", tie: 0n, of: ([n, d]: Ratio) => -floor([-n, d]) }
]

/** Each formula, and its value in cents from the price in cents and the growth over all months. */
const FORMULAS: ReadonlyArray<{ text: string; of: (cents: bigint, growth: Ratio) => Ratio }> = [
  { text: "price * (1 + rate/1200)^n", of: (cents, [n, d]) => [cents * n, d] },
  { text: "price * (1 + rate/1200)^-n", of: (cents, [n, d]) => [cents * d, n] },
  { text: "price / ((1 + rate/1200)^n - 1)", of: (cents, [n, d]) => [cents * d, n - d] },
  { text: "price * (1 + rate/1200)^n / (1 + rate/1200)^n", of: (cents) => [cents, 1n] }
]

test("a value that is moved to within any distance of a tie is rounded to the right side", () => {
  const cases = fc.record({
    rounding: fc.constantFrom(...ROUNDINGS),
    formula: fc.constantFrom(...FORMULAS),
    cents: fc.bigInt(-(10n ** 8n), 10n ** 8n),
    basisPoints: fc.bigInt(1n, 2000n),
    months: fc.bigInt(5n, 360n),
    digits: fc.bigInt(0n, 20n),
    steps: fc.bigInt(-1n, 1n)
  })
  fc.assert(
    fc.property(cases, ({ basisPoints, cents, digits, formula, months, rounding, steps }) => {
      const [n, d] = formula.of(cents, [(120_000n + basisPoints) ** months, 120_000n ** months])
      // The shift, in cents, is the way to a tie, cut off after some digits.
      const unit = 10n ** digits
      const shift = floor([((2n * floor([n, d]) + rounding.tie) * d - 2n * n) * unit, 2n * d]) + steps
      const expr = parse(rounding.text.replace("@", `${formula.text} + ${shift}e-${digits + 2n}`))
      const value = Exact.toDecimal(expr, { price: Number(cents) / 100, rate: Number(basisPoints) / 100, n: months })
      const expected = BigDecimal.make(rounding.of([n * unit + shift * d, d * unit]), 2)
      expect(BigDecimal.format(ok(value))).toBe(BigDecimal.format(expected))
    }),
    runs(1000)
  )
})

test.each([
  ["round(1 / (1.01^40 - 1.01^40))", "DivisionByZero"],
  ["round(0 * ln(-1.01^40))", "DomainError"],
  ["round((1.01^40 / 0)^0)", "DivisionByZero"],
  ["round(1.01^40, 0.5)", "DomainError"],
  ["round(1.01^40 * x)", "UnboundVariable"]
])("%s has no value", (text, tag) => {
  expect(failure(Exact.toDecimal(parse(text), {}))._tag).toBe(tag)
})

test.each([
  ["round(0.1^400 * 10^400)", "1"],
  ["round(1e-200 * 1e-200 * 1e300 * 3e100)", "3"],
  ["ceil(0.1^400)", "1"],
  ["round(1.01^1000, -3)", "21000"]
])("%s is %s, however doubles overflow or underflow", (text, expected) => {
  expect(BigDecimal.format(ok(Exact.toDecimal(parse(text), {})))).toBe(expected)
})
