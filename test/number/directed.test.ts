import { fc, it } from "@fast-check/vitest"
import { expect, test } from "vitest"
import { fractionOfDouble as exactly } from "../../src/internal/number/ball/ball.ts"
import * as directed from "../../src/internal/number/float/directed.ts"
import * as Q from "../../src/internal/number/rational/fraction.ts"

/** Doubles with all their bits in use, over a few orders of magnitude. */
const double = fc
  .tuple(fc.nat(2 ** 26 - 1), fc.nat(2 ** 26 - 1), fc.integer({ min: -110, max: 10 }), fc.constantFrom(1, -1))
  .map(([upper, lower, exponent, sign]) => sign * (2 ** 52 + upper * 2 ** 26 + lower) * 2 ** exponent)

it.prop([double, double])("a result lies between the two doubles next to the true one", (a, b) => {
  for (const [rounded, exact, right] of [
    [directed.add, Q.add, b],
    [directed.mul, Q.mul, b],
    [directed.div, Q.div, Math.abs(b)]
  ] as const) {
    const [low, high] = [rounded(a, right, -1), rounded(a, right, 1)]
    const value = exact(exactly(a), exactly(right))
    const sides = [Q.compare(exactly(low), value), Q.compare(exactly(high), value)]
    expect([...sides, high]).toEqual(low === high ? [0, 0, low] : [-1, 1, directed.next(low, 1)])
  }
})

test("an error in the very last bits of a product is seen", () => {
  const a = 1 + 2 ** -52
  expect([directed.mul(a, a, -1), directed.mul(a, a, 1)]).toEqual([1 + 2 ** -51, 1 + 3 * 2 ** -52])
})

test("past the ends of the doubles", () => {
  const { MAX_VALUE, MIN_VALUE } = Number
  expect([directed.add(MAX_VALUE, MAX_VALUE, -1), directed.mul(MAX_VALUE, 2, 1)]).toEqual([MAX_VALUE, Infinity])
  expect([directed.mul(MIN_VALUE, 0.25, -1), directed.div(MIN_VALUE, 4, 1)]).toEqual([0, MIN_VALUE])
})
