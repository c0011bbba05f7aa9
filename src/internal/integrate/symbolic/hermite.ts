/**
 * Hermite's reduction of `∫ R(x) B(x)^(β − 1) dx`, for a rational `R` and a `B` without repeated factors. It finds a
 * rational `S` such that taking away the derivative of `S B^β` leaves only simple poles, none of them a root of `B`.
 * With `B = 1` that is the reduction of a rational function.
 */
import type { Form } from "../../form/form.ts"
import { integer } from "../../algebra/prove/products.ts"
import * as Q from "../../number/rational/fraction.ts"
import { degree, leading } from "../../polynomial/dense.ts"
import * as F from "../../polynomial/field.ts"
import type { Parametric, Ring } from "../../polynomial/parametric.ts"
import { partialFractions } from "../../polynomial/partial-fractions.ts"
import * as P from "../../polynomial/polynomial.ts"
import { giveUp } from "./attempts.ts"
import type { Tower } from "./tower.ts"
import type { IntegrationContext } from "./context.ts"

/** A proper fraction with an irreducible denominator. */
export interface SimpleFraction {
  readonly above: Parametric
  readonly below: Parametric
}

/** `S`, and what is left of `R`. */
export interface Reduction {
  readonly exact: Form
  readonly whole: Parametric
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
  const slopeOfB = ring.scale(ring.derivative(B), F.fromFraction(beta))
  /** The derivative of `T B^β`, over `B^(β − 1)`. */
  const image = (T: Parametric): Parametric =>
    ring.add(ring.multiply(ring.derivative(T), B), ring.multiply(T, slopeOfB))

  const isPole = ([{ polynomial }, exponent]: readonly [F.Factor, number]): boolean =>
    exponent < 0 && P.degreeIn(polynomial, ring.index) > 0
  const { factors } = tower.factored({ coefficient: Q.ONE, factors: new Map([...R.factors].filter(isPole)) })
  const poles = Array.from(factors, ([{ polynomial }, exponent]) => ({ base: polynomial, exponent: -exponent }))
  const numerator = tower.parametricOf({ ...R, factors: new Map([...R.factors].filter((power) => !isPole(power))) })
  const decomposition = partialFractions(ring, numerator, poles)

  const exact: Array<Form> = []
  const fractions: Array<SimpleFraction> = []
  let whole = decomposition.polynomialPart
  for (const { base, exponent } of poles) {
    const D = ring.fromPolynomial(base)
    const [cofactor, rest] = ring.divide(B, D)
    const isBranch = rest.length === 0
    const pull = ring.multiply(ring.derivative(D), isBranch ? cofactor : B)
    let N: Parametric = []
    for (let k = exponent; k > 0; k--) {
      N = ring.add(
        N,
        decomposition.fractions.find((part) => part.base === base && part.exponent === k)?.numerator ?? []
      )
      const m = isBranch ? k : k - 1
      if (m === 0) break
      // The numerator over `D^k` of the derivative of `T / D^m`.
      const derived = (T: Parametric): Parametric =>
        ring.subtract(ring.multiply(image(T), isBranch ? [F.ONE] : D), ring.scale(ring.multiply(T, pull), integer(m)))
      const T = divideModulo(ring, N, derived([F.ONE]), D)
      exact.push(context.quotient(tower.formOfQuotient(ring.toQuotient(T)), context.power(tower.formOf(base), m)))
      N = ring.divide(ring.subtract(N, derived(T)), D)[0]
    }
    const [quotient, above] = isBranch ? [N, []] : ring.divide(N, D)
    whole = ring.add(whole, quotient)
    if (above.length > 0) fractions.push({ above, below: D })
  }

  while (whole.length > 0 && whole.length >= degree(B)) {
    const monomial = [...Array.from({ length: whole.length - degree(B) }, () => F.ZERO), F.ONE]
    const derived = image(monomial)
    if (derived.length !== whole.length) break
    const ratio = field.lowestTerms(field.product([leading(whole), field.power(leading(derived), -1)]))
    exact.push(tower.formOfParametric(ring.scale(monomial, ratio)))
    whole = ring.subtract(whole, ring.scale(derived, ratio))
  }
  return { exact: context.sum(exact), whole, fractions }
}
