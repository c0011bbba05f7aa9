/** The integral of a fraction with simple poles, in real logarithms and arctangents of polynomials. */
import type { Form } from "../../form/form.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as Dense from "../../polynomial/dense.ts"
import * as F from "../../polynomial/field.ts"
import type { Parametric, Ring } from "../../polynomial/parametric.ts"
import { realRoots } from "../../polynomial/real-roots.ts"
import { coefficientsOf } from "../../form/rational-functions.ts"
import { type Coefficients, polynomialOf } from "../../form/polynomial-formulas.ts"
import { anyRoot, bySign, signOf, normalize } from "./constants.ts"
import { divideModulo, type SimpleFraction } from "./hermite.ts"
import { discriminantOf, overRealFractions } from "./real-factors.ts"
import { together, type Tower } from "./tower.ts"
import type { IntegrationContext } from "./context.ts"

/** Whether a polynomial with these coefficients is known to be positive everywhere. */
export const isPositive = (context: IntegrationContext, coefficients: Coefficients): boolean => {
  if (coefficients.length % 2 === 0 || signOf(context, Dense.leading(coefficients)) !== 1) return false
  if (coefficients.length === 3) {
    const discriminant = discriminantOf(context, coefficients)
    return discriminant !== context.forms.zero && signOf(context, discriminant) === -1
  }
  const values = coefficients.map(({ value }) => value)
  if (!values.every((value) => value !== undefined)) return false
  const unit = values.reduce(Q.rationalGcd)
  const integers = values.map((value) => Q.div(value, unit).numerator)
  return realRoots(integers, context.budget).length === 0
}

/** `ln |p|`, or `ln p` for a polynomial that is always positive. */
export const logOfPolynomial = (context: IntegrationContext, p: Form, x: Form): Form =>
  isPositive(context, coefficientsOf(context, p, x)) ? context.call("ln", p) : context.logOfAbs(p)

/** `∫ du / (u² − square)` */
export const overSquareMinus = (context: IntegrationContext, u: Form, square: Form): Form => {
  const { call, minus, plus, quotient, times } = context
  return bySign(
    context,
    square,
    () => {
      const root = anyRoot(context, square)
      const ratio = quotient(minus(u, root), plus(u, root))
      return quotient(context.logOfAbs(context.smallest(ratio, together(context, ratio))), times(2, root))
    },
    () => {
      const root = anyRoot(context, times(-1, square))
      const ratio = quotient(u, root)
      return quotient(call("atan", context.smallest(ratio, together(context, ratio))), root)
    }
  )
}

const ofLowDegree = (
  context: IntegrationContext,
  x: Form,
  [n0, n1 = context.forms.zero]: Coefficients,
  denominator: Coefficients
): Form => {
  const { forms, minus, plus, quotient, times } = context
  const log = logOfPolynomial(context, polynomialOf(context, denominator, x), x)
  const [, b, a] = denominator
  if (a === undefined) return times(normalize(context, quotient(n0, b)), log)
  const multiple = normalize(context, quotient(n1, times(2, a)))
  const rest = normalize(context, minus(n0, times(multiple, b)))
  const arc =
    rest === forms.zero ? 0 : overSquareMinus(context, plus(times(2, a, x), b), discriminantOf(context, denominator))
  return plus(times(multiple, log), times(2, rest, arc))
}

/**
 * Rioboo's conversion: polynomials `p` such that the `atan(p / s)` add up to `atan(a / (s b))` without its
 * discontinuities, where `s²` is `square`.
 */
const continuousArctangents = (ring: Ring, a: Parametric, b: Parametric, square: F.Quotient): Array<Parametric> => {
  const found: Array<Parametric> = []
  for (;;) {
    const [quotient, rest] = ring.divide(a, b)
    if (rest.length === 0) return [...found, quotient]
    if (a.length < b.length) [a, b] = [ring.scale(b, F.negate(square)), a]
    else {
      const [, d, c] = ring.extendedGcd(b, a.map(F.negate))
      found.push(ring.add(ring.multiply(a, d), ring.scale(ring.multiply(b, c), square)))
      ;[a, b] = [d, c]
    }
  }
}

/**
 * The Rothstein–Trager logarithms, where the residues are `mean ± sqrt(square)`. The poles for each residue are the
 * roots of `a ± sqrt(square) b`, and Euclid's algorithm finds `a` and `b` when it is stopped halfway.
 */
const byTwoResidues = (
  context: IntegrationContext,
  tower: Tower,
  x: Form,
  residue: Parametric,
  denominator: Parametric
): Form | undefined => {
  const { field, ring } = tower
  const squared = (p: Parametric): Parametric => ring.remainder(ring.multiply(p, p), denominator)
  const top = squared(residue).at(Dense.degree(residue)) ?? F.ZERO
  const mean = F.scale(field.product([top, field.power(Dense.leading(residue), -1)]), Q.HALF)
  const offset = ring.subtract(residue, [mean])
  const [square, ...higher] = squared(offset)
  if (square === undefined || higher.length > 0) return undefined

  let [previous, a, before, b]: ReadonlyArray<Parametric> = [denominator, offset, [], [F.negate(F.ONE)]]
  while (2 * Dense.degree(a) > Dense.degree(denominator)) {
    const [quotient, rest] = ring.divide(previous, a)
    ;[previous, a, before, b] = [a, rest, b, ring.subtract(before, ring.multiply(quotient, b))]
  }
  const formOf = (p: Parametric): Form => tower.formOfQuotient(ring.toQuotient(p))
  const constant = tower.formOfQuotient(square)
  const pair = bySign(
    context,
    constant,
    () => {
      const root = anyRoot(context, constant)
      const [plus, minus] = [1, -1].map((sign) => context.plus(formOf(a), context.times(sign, root, formOf(b))))
      return context.times(root, context.logOfAbs(together(context, context.quotient(plus, minus))))
    },
    () => {
      const root = anyRoot(context, context.times(-1, constant))
      const arcs = continuousArctangents(ring, a, b, F.negate(square)).map((p) =>
        context.call("atan", context.quotient(formOf(p), root))
      )
      return context.times(2, root, context.sum(arcs))
    }
  )
  return context.plus(
    context.times(tower.formOfQuotient(mean), logOfPolynomial(context, tower.formOfParametric(denominator), x)),
    pair
  )
}

/** The integral of a proper fraction with an irreducible denominator. */
export const integrateSimple = (context: IntegrationContext, tower: Tower, x: Form, fraction: SimpleFraction): Form => {
  const { numerator, denominator } = fraction
  if (Dense.degree(denominator) > 2) {
    const residue = divideModulo(tower.ring, numerator, tower.ring.derivative(denominator), denominator)
    const result =
      residue.length === 1
        ? context.times(
            tower.formOfQuotient(residue[0]),
            logOfPolynomial(context, tower.formOfParametric(denominator), x)
          )
        : byTwoResidues(context, tower, x, residue, denominator)
    if (result !== undefined) return result
  }
  return overRealFractions(context, tower, fraction, (top, bottom) => ofLowDegree(context, x, top, bottom))
}
