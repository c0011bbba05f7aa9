/** Constructors for quotients that need no polynomial arithmetic. */
import * as Q from "../../number/rational/fraction.ts"
import * as F from "../../polynomial/field.ts"
import type { Factor, Quotient } from "../../polynomial/field.ts"

/** An integer as a quotient. */
export const integer = (n: number): Quotient => F.fromFraction(Q.int(BigInt(n)))

/** A product of powers of distinct factors. */
export const productOf = (
  powers: ReadonlyArray<readonly [Factor, number]>,
  coefficient: Q.Fraction = Q.ONE
): Quotient => ({
  coefficient,
  factors: new Map(powers.filter(([, exponent]) => exponent !== 0))
})

/** A product of distinct factors. */
export const quotientOf = (...factors: ReadonlyArray<Factor>): Quotient =>
  productOf(factors.map((factor) => [factor, 1]))
