import { expect, test } from "vitest"
import { Budget } from "../../src/internal/core/budget.ts"
import { limitsOf } from "../../src/internal/core/limits.ts"
import { gcd } from "../../src/internal/polynomial/gcd.ts"
import * as P from "../../src/internal/polynomial/polynomial.ts"

const budget = () => new Budget(limitsOf(undefined))
const plus = (index: number, n: bigint) => P.sum([P.variable(index), P.constant(n)], budget())
const product = (...factors: Array<P.Polynomial>) => factors.reduce((a, b) => P.multiply(a, b, budget()))

test("a factor that the values at one point share by chance is not taken", () => {
  const common = plus(0, 1n)
  for (let n = 3n; n < 150n; n++) {
    const [a, b] = [product(common, plus(0, 2n)), product(common, plus(0, n))]
    expect([gcd(a, b, budget()), gcd(b, a, budget())]).toEqual([common, common])
  }
})

test.each([1, 1000])("factors in each of two variables are found, with a coefficient of 10^%d", (digits) => {
  const common = product(plus(0, 10n ** BigInt(digits)), plus(1, 1n))
  const [a, b] = [product(common, plus(0, 2n), plus(1, 5n)), product(common, plus(0, 3n), plus(1, 7n))]
  expect(gcd(a, b, budget())).toEqual(common)
})
