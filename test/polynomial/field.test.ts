/** Checks products, powers and quotients of polynomials by their values at a point, and by planted common factors. */
import { fc } from "@fast-check/vitest"
import { expect, test } from "vitest"
import { Budget } from "../../src/internal/core/budget.ts"
import { defaultLimits } from "../../src/internal/core/limits.ts"
import { Field } from "../../src/internal/polynomial/field.ts"
import { gcd } from "../../src/internal/polynomial/gcd.ts"
import * as P from "../../src/internal/polynomial/polynomial.ts"
import { runs } from "../support/size.ts"

const budget = new Budget({ ...defaultLimits, work: Infinity })
const POINT = [1009n, -2003n, 3001n]

const valueOf = (p: P.Polynomial): bigint =>
  p.reduce(
    (sum, { coefficient, monomial }) =>
      sum + POINT.reduce((term, x, i) => term * x ** BigInt(P.exponentOf(monomial, i)), coefficient),
    0n
  )

/** A polynomial in three variables. Its term of the highest degree keeps it from being constant. */
const polynomial = (terms: number, size: bigint) =>
  fc
    .array(fc.tuple(fc.bigInt(-size, size), fc.tuple(fc.nat(2), fc.nat(2), fc.nat(2))), { maxLength: terms })
    .map((drawn) =>
      drawn.map(([c, powers]) => powers.reduce((p, n, i) => P.multiply(p, P.variable(i, n), budget), P.constant(c)))
    )
    .map((parts) => P.sum([P.variable(0, 3), ...parts], budget))

// Products of the middle size are near 2^53, where arithmetic in doubles stops being exact.
test.each([9n, 10n ** 8n, 10n ** 20n])(
  "products and powers have the right value, with coefficients up to %s",
  (size) => {
    const property = fc.property(
      fc.noBias(polynomial(12, size)),
      fc.noBias(polynomial(12, size)),
      fc.nat(3),
      (a, b, n) => {
        const product = P.multiply(a, b, budget)
        expect([product, P.power(a, n, budget)].map(valueOf)).toEqual([
          valueOf(a) * valueOf(b),
          valueOf(a) ** BigInt(n)
        ])
        expect(P.divide(product, b, budget)).toEqual(a)
      }
    )
    fc.assert(property, runs(15, 300))
  }
)

test("a sum of quotients keeps its value in lowest terms, and loses a planted common factor", () => {
  const small = fc.noBias(polynomial(3, 9n))
  const property = fc.property(small, small, small, small, (a, b, c, common) => {
    const field = new Field(budget)
    const over = (p: P.Polynomial, q: P.Polynomial) =>
      field.product([field.fromPolynomial(p), field.power(field.fromPolynomial(q), -1)])
    const planted = over(P.multiply(a, common, budget), P.multiply(b, common, budget))
    const sum = field.lowestTerms(field.sum([planted, over(c, b)]))
    const [numerator, denominator] = [field.numerator(sum), field.denominator(sum)]
    expect(valueOf(numerator) * valueOf(b)).toBe((valueOf(a) + valueOf(c)) * valueOf(denominator))
    expect(P.divide(b, P.primitive(denominator, budget), budget)).toBeDefined()
    expect(gcd(numerator, denominator, budget)).toHaveLength(1)
  })
  fc.assert(property, runs(25, 500))
})
