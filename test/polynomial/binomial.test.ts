import { expect, test } from "vitest"
import { Budget } from "../../src/internal/core/budget.ts"
import { defaultLimits } from "../../src/internal/core/limits.ts"
import { factor } from "../../src/internal/polynomial/factor/factor.ts"
import * as P from "../../src/internal/polynomial/polynomial.ts"

const budget = new Budget({ ...defaultLimits, work: Infinity })
const divisorCount = (n: number) => Array.from({ length: n }, (_, i) => i + 1).filter((d) => n % d === 0).length

test.each([1n, -1n])("x^n + %s × 2^n is the product of one factor for each order of a root of unity", (sign) => {
  for (let n = 1; n <= 18; n++) {
    const p = P.sum([P.variable(0, n), P.constant(sign * 2n ** BigInt(n))], budget)
    const { content, factors } = factor(p, budget)
    expect(factors).toHaveLength(sign < 0n ? divisorCount(n) : divisorCount(2 * n) - divisorCount(n))
    expect(factors.reduce((product, { base }) => P.multiply(product, base, budget), P.constant(content))).toEqual(p)
  }
})
