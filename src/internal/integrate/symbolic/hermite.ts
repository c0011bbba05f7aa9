/**
 * Hermite reduction of `∫ R(x) B(x)^(β − 1) dx`, for a rational `R` and a square-free `B`. It finds a rational `S` such
 * that subtracting the derivative of `S B^β` leaves only simple poles, none of them a root of `B`. With `B = 1` that is
 * the reduction of a rational function: see Bronstein, "Symbolic Integration I", 1997.
 */
import type { Form } from "../../form/form.ts"
import { integer } from "../../algebra/prove/products.ts"
import * as Q from "../../number/rational/fraction.ts"
import { degree, leading } from "../../polynomial/dense.ts"
import * as F from "../../polynomial/field.ts"
import type { Parametric, Ring } from "../../polynomial/parametric.ts"
import { partialFractions } from "../../polynomial/partial-fractions.ts"
import * as P from "../../polynomial/polynomial.ts"
import { giveUp, type IntegrationContext } from "./context.ts"
import type { Tower } from "./tower.ts"

/** A proper fraction with an irreducible denominator. */
export interface SimpleFraction {
  readonly numerator: Parametric
  readonly denominator: Parametric
}

/** `S`, which is `integrated`, and what is left of `R`: a polynomial part, and fractions with simple poles. */
export interface Reduction {
  readonly integrated: Form
  readonly polynomialPart: Parametric
  readonly fractions: ReadonlyArray<SimpleFraction>
}

/** `a / b` modulo `modulus`. It can abort with `Undecided`. */
export const divideModulo = (ring: Ring, a: Parametric, b: Parametric, modulus: Parametric): Parametric => {
  const [gcd, inverse] = ring.halfExtendedGcd(ring.remainder(b, modulus), modulus)
  return gcd.length === 1 ? ring.remainder(ring.multiply(ring.remainder(a, modulus), inverse), modulus) : giveUp()
}

/** The reduction of `R`, in the letters of the formula above. */
export const reduce = (
  context: IntegrationContext,
  tower: Tower,
  R: F.Quotient,
  B: Parametric = [F.ONE],
  beta: Q.Fraction = Q.ZERO
): Reduction => {
  const { field, ring } = tower
  const scaledDerivativeOfB = ring.scale(ring.derivative(B), F.fromFraction(beta))
  /** The derivative of `T B^β`, over `B^(β − 1)`. */
  const image = (T: Parametric): Parametric =>
    ring.add(ring.multiply(ring.derivative(T), B), ring.multiply(T, scaledDerivativeOfB))

  const isPole = ([{ polynomial }, exponent]: readonly [F.Factor, number]): boolean =>
    exponent < 0 && P.degreeIn(polynomial, ring.index) > 0
  const { factors } = tower.factored({ coefficient: Q.ONE, factors: new Map([...R.factors].filter(isPole)) })
  const poles = Array.from(factors, ([{ polynomial }, exponent]) => ({ base: polynomial, exponent: -exponent }))
  const dividend = tower.parametricOf({ ...R, factors: new Map([...R.factors].filter((power) => !isPole(power))) })
  const decomposition = partialFractions(ring, dividend, poles)

  const integrated: Array<Form> = []
  const fractions: Array<SimpleFraction> = []
  let polynomialPart = decomposition.polynomialPart
  for (const { base, exponent } of poles) {
    const D = ring.fromPolynomial(base)
    const [cofactor, rest] = ring.divide(B, D)
    const isBranch = rest.length === 0
    const derivativeOfD = ring.multiply(ring.derivative(D), isBranch ? cofactor : B)
    let N: Parametric = []
    for (let k = exponent; k > 0; k--) {
      const fraction = decomposition.fractions.find((part) => part.base === base && part.exponent === k)
      N = ring.add(N, fraction?.numerator ?? [])
      const m = isBranch ? k : k - 1
      if (m === 0) break
      // The numerator over `D^k` of the derivative of `T / D^m`.
      const derived = (T: Parametric): Parametric =>
        ring.subtract(
          ring.multiply(image(T), isBranch ? [F.ONE] : D),
          ring.scale(ring.multiply(T, derivativeOfD), integer(m))
        )
      const T = divideModulo(ring, N, derived([F.ONE]), D)
      integrated.push(context.quotient(tower.formOfQuotient(ring.toQuotient(T)), context.power(tower.formOf(base), m)))
      N = ring.divide(ring.subtract(N, derived(T)), D)[0]
    }
    const [quotient, numerator] = isBranch ? [N, []] : ring.divide(N, D)
    polynomialPart = ring.add(polynomialPart, quotient)
    if (numerator.length > 0) fractions.push({ numerator, denominator: D })
  }

  while (polynomialPart.length > 0 && polynomialPart.length >= degree(B)) {
    const monomial = [...Array.from({ length: polynomialPart.length - degree(B) }, () => F.ZERO), F.ONE]
    const derived = image(monomial)
    if (derived.length !== polynomialPart.length) break
    const ratio = field.lowestTerms(field.product([leading(polynomialPart), field.power(leading(derived), -1)]))
    integrated.push(tower.formOfParametric(ring.scale(monomial, ratio)))
    polynomialPart = ring.subtract(polynomialPart, ring.scale(derived, ratio))
  }
  return { integrated: context.sum(integrated), polynomialPart, fractions }
}
