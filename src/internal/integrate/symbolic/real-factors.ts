/**
 * Splits a fraction whose denominator is irreducible over the rationals, if its real factors can be written in
 * radicals.
 */
import type { Form } from "../../form/form.ts"
import { coefficientsOf } from "../../form/rational-functions.ts"
import {
  type Coefficients,
  descartesFactors,
  discriminant,
  polynomialOf,
  quadraticRoot,
  resolventCubic
} from "../../form/polynomial-formulas.ts"
import { anyRoot, bySign, signOf, squareRoot, normalize } from "./constants.ts"
import { giveUp, type IntegrationContext } from "./context.ts"
import { divideModulo, type SimpleFraction } from "./hermite.ts"
import { irreducibles, type Tower } from "./tower.ts"

/** The contribution of a monic factor of degree 1 or 2 to a result. The factor is given without its leading 1. */
type OfFactor = (factor: Coefficients) => Form

export const discriminantOf = (context: IntegrationContext, quadratic: Coefficients): Form =>
  normalize(context, discriminant(context, quadratic))

/** The roots of a quadratic whose discriminant is positive. */
export const rootsOfQuadratic = (context: IntegrationContext, quadratic: Coefficients): Array<Form> => {
  const root = anyRoot(context, discriminantOf(context, quadratic))
  return [1, -1].map((sign) => normalize(context, quadraticRoot(context, quadratic, context.times(sign, root))))
}

/** `x⁴ + p x² + q` */
const biquadratic = (context: IntegrationContext, [q, p]: Coefficients, each: OfFactor): Form =>
  bySign(
    context,
    discriminantOf(context, [q, p]),
    () => context.sum(rootsOfQuadratic(context, [q, p]).map((root) => each([context.times(-1, root), context.of(0)]))),
    () => {
      const modulus = squareRoot(context, q)
      const middle = anyRoot(context, normalize(context, context.minus(context.times(2, modulus), p)))
      return context.sum([1, -1].map((sign) => each([modulus, context.times(sign, middle)])))
    }
  )

/** `x³ + p x + q`, with one real root, by Cardano's formula. It can abort with `Undecided`. */
const cubic = (context: IntegrationContext, [q, p]: Coefficients, each: OfFactor): Form => {
  const { call, forms, minus, plus, power, quotient, times } = context
  const realRoot = (): Form => {
    if (p === forms.zero) return times(-1, anyRoot(context, q, 3))
    const sum = plus(quotient(power(q, 2), 4), quotient(power(p, 3), 27))
    const excess = normalize(context, sum)
    if (!excess.isConstant || signOf(context, excess) !== 1) return giveUp()
    const part = call("cbrt", minus(anyRoot(context, excess), quotient(q, 2)))
    return minus(part, quotient(p, times(3, part)))
  }
  const root = realRoot()
  return plus(each([times(-1, root)]), each([plus(power(root, 2), p), root]))
}

/**
 * `x⁴ + p x² + q x + r`, by Descartes' method, if its resolvent cubic has a rational root.
 * It can abort with `Undecided`.
 */
const quartic = (context: IntegrationContext, depressed: Coefficients, each: OfFactor): Form => {
  const z = context.auxiliary
  const roots = irreducibles(context, polynomialOf(context, resolventCubic(context, depressed), z), z)
    .powers.map(({ base }) => coefficientsOf(context, base, z))
    .sort((a, b) => a.length - b.length)
    .flatMap((factor) => {
      if (factor.length === 2) return normalize(context, context.quotient(context.times(-1, factor[0]), factor[1]))
      return factor.length === 3 && signOf(context, discriminantOf(context, factor)) === 1
        ? rootsOfQuadratic(context, factor)
        : []
    })
  const square = roots.find((root) => signOf(context, root) === 1) ?? giveUp()
  return context.sum(descartesFactors(context, depressed, square, anyRoot(context, square)).map(each))
}

/** `x⁵ + c`, by the golden ratio. */
const quintic = (context: IntegrationContext, c: Form, each: OfFactor): Form => {
  const root = anyRoot(context, c, 5)
  const middles = rootsOfQuadratic(context, [context.of(-1), context.of(1)]).map((ratio) => context.times(ratio, root))
  return context.plus(each([root]), ...middles.map((middle) => each([context.power(root, 2), middle])))
}

/** The factor of `p(x + by)` that a factor of `p` becomes. */
const shifted = (context: IntegrationContext, [c, b]: Coefficients, by: Form): Coefficients => {
  const { plus, power, times } = context
  return b === undefined ? [plus(c, by)] : [plus(c, times(b, by), power(by, 2)), plus(b, times(2, by))]
}

/**
 * The sum over the real factors of a monic polynomial, which is given without its leading 1.
 * It can abort with `Undecided`.
 */
const overFactors = (context: IntegrationContext, monic: Coefficients, each: OfFactor): Form => {
  const { zero } = context.forms
  const n = monic.length
  const normalized: OfFactor = (factor) => each(factor.map((c) => normalize(context, c)))
  if (n <= 2) return each(monic)
  if (monic[n - 1] !== zero) {
    const by = normalize(context, context.quotient(monic[n - 1], n))
    const t = context.auxiliary
    const depressed = coefficientsOf(context, polynomialOf(context, [...monic, 1], context.minus(t, by)), t)
    if (depressed[n - 1] !== zero) return giveUp()
    return overFactors(context, depressed.slice(0, n), (factor) => normalized(shifted(context, factor, by)))
  }
  if (n % 2 === 0 && monic.every((c, i) => i % 2 === 0 || c === zero)) {
    const inSquare = monic.filter((_, i) => i % 2 === 0)
    return overFactors(context, inSquare, (factor) =>
      factor.length === 1 ? each([factor[0], zero]) : biquadratic(context, factor, normalized)
    )
  }
  if (n <= 4) return (n === 3 ? cubic : quartic)(context, monic, normalized)
  return n === 5 && monic.slice(1).every((c) => c === zero) ? quintic(context, monic[0], normalized) : giveUp()
}

/** The sum of `each` over the real partial fractions of a fraction, whose denominators have degree 1 or 2. */
export const overRealFractions = (
  context: IntegrationContext,
  tower: Tower,
  { numerator, denominator }: SimpleFraction,
  each: (numerator: Coefficients, denominator: Coefficients) => Form
): Form => {
  const { forms, minus, quotient, times } = context
  const { ring } = tower
  const { one, zero } = forms
  const [top, bottom] = [numerator, denominator].map((side) => side.map((c) => tower.formOfQuotient(c)))
  if (bottom.length <= 3) return each(top, bottom)
  // The residue at a root is the value of this polynomial there, which avoids dividing by radicals.
  const residue = divideModulo(ring, numerator, ring.derivative(denominator), denominator).map((c) =>
    tower.formOfQuotient(c)
  )
  const monic = bottom.slice(0, -1).map((c) => normalize(context, quotient(c, bottom[bottom.length - 1])))
  return overFactors(context, monic, ([q, p]) => {
    if (p === undefined) return each([normalize(context, polynomialOf(context, residue, times(-1, q)))], [q, one])
    // Horner's scheme leaves the remainder `a x + b` by the factor.
    const [b, a] = residue.reduceRight(
      ([low, high], c) => [
        normalize(context, minus(c, times(high, q))),
        normalize(context, minus(low, times(high, p)))
      ],
      [zero, zero]
    )
    const linear = [minus(times(b, p), times(2, a, q)), minus(times(2, b), times(a, p))].map((c) =>
      normalize(context, c)
    )
    return each(linear, [q, p, one])
  })
}
