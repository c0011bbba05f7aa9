/** Partial fractions in one variable, with the others as parameters. */
import * as F from "./field.ts"
import type { Parametric, Ring } from "./parametric.ts"
import * as P from "./polynomial.ts"
import type { Power } from "./polynomial.ts"

/** `numerator / base ^ exponent`. The numerator is not 0, and has a lower degree than the base. */
export interface PartialFraction extends Power {
  readonly numerator: Parametric
}

/** A polynomial and proper fractions, to be added. */
export interface Decomposition {
  readonly polynomialPart: Parametric
  readonly fractions: ReadonlyArray<PartialFraction>
}

/** The fractions over the powers of one base, the lowest first. */
const fractionsOver = (
  ring: Ring,
  numerator: Parametric,
  { base, exponent }: Power,
  others: ReadonlyArray<Power<Parametric>>
): Array<PartialFraction> => {
  const productModulo = (powers: ReadonlyArray<Power<Parametric>>, modulus: Parametric): Parametric => {
    let product: Parametric = [F.ONE]
    for (const power of powers) {
      const reduced = ring.remainder(power.base, modulus)
      for (let i = 0; i < power.exponent; i++) product = ring.remainder(ring.multiply(product, reduced), modulus)
    }
    return product
  }
  const divisor = ring.fromPolynomial(base)
  const modulus = ring.fromPolynomial(P.power(base, exponent, ring.field.budget))
  // Inverting the other bases one by one leaves the denominators of the coefficients in factors.
  const inverse = productModulo(
    others.map((other) => ({ ...other, base: ring.halfExtendedGcd(other.base, divisor)[1] })),
    divisor
  )
  const cofactor = exponent === 1 ? [] : productModulo(others, modulus)
  const fractions: Array<PartialFraction> = []
  // Each round finds one digit of `numerator / cofactor` written in powers of the base.
  for (let [rest, k] = [ring.remainder(numerator, modulus), exponent]; k > 0 && rest.length > 0; k--) {
    const digit = ring.remainder(ring.multiply(ring.remainder(rest, divisor), inverse), divisor)
    if (digit.length > 0) fractions.push({ numerator: digit, base, exponent: k })
    if (k > 1) rest = ring.divide(ring.subtract(rest, ring.multiply(digit, cofactor)), divisor)[0]
  }
  return fractions.reverse()
}

/**
 * Decomposes a numerator over a product of powers. The bases must contain the variable and be coprime, but may be
 * reducible.
 */
export const partialFractions = (
  ring: Ring,
  numerator: Parametric,
  denominator: ReadonlyArray<Power>
): Decomposition => {
  const powers = denominator.map(({ base, exponent }) => ({ base: ring.fromPolynomial(base), exponent }))
  const degree = powers.reduce((total, { base, exponent }) => total + (base.length - 1) * exponent, 0)
  let polynomialPart = numerator.length > degree ? numerator : []
  for (const { base, exponent } of powers) {
    for (let i = 0; i < exponent && polynomialPart.length > 0; i++)
      polynomialPart = ring.divide(polynomialPart, base)[0]
  }
  return {
    polynomialPart,
    fractions: denominator.flatMap((power, i) => fractionsOver(ring, numerator, power, powers.toSpliced(i, 1)))
  }
}
