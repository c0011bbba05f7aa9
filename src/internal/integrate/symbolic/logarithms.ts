/** The integral of a fraction with simple poles, in real logarithms and arctangents of polynomials. */
import type { Form } from "../../form/form.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as Dense from "../../polynomial/dense.ts"
import * as F from "../../polynomial/field.ts"
import type { Parametric, Ring } from "../../polynomial/parametric.ts"
import { realRoots } from "../../polynomial/real-roots.ts"
import { anyRoot, bySign, signOf, tidy } from "./constants.ts"
import { divideModulo, type SimpleFraction } from "./hermite.ts"
import { type Coefficients, discriminantOf, overRealFractions, polynomialOf } from "./real-factors.ts"
import { coefficientsOf, together, type Tower } from "./tower.ts"
import type { Workbench } from "./context.ts"

/** Whether a polynomial with these coefficients is known to be positive everywhere. */
export const isPositive = (w: Workbench, coefficients: Coefficients): boolean => {
  if (coefficients.length % 2 === 0 || signOf(w, Dense.leading(coefficients)) !== 1) return false
  if (coefficients.length === 3) {
    const discriminant = discriminantOf(w, coefficients)
    return discriminant !== w.forms.zero && signOf(w, discriminant) === -1
  }
  const values = coefficients.map(({ value }) => value)
  if (!values.every((value) => value !== undefined)) return false
  const unit = values.reduce(Q.rationalGcd)
  const whole = values.map((value) => Q.div(value, unit).numerator)
  return realRoots(whole, w.budget).length === 0
}

/** `ln |p|`, without the bars for a polynomial that needs none. */
export const logOfPolynomial = (w: Workbench, p: Form, x: Form): Form =>
  isPositive(w, coefficientsOf(w, p, x)) ? w.call("ln", p) : w.logOfSize(p)

/** `∫ du / (u² − square)` */
export const overSquareMinus = (w: Workbench, u: Form, square: Form): Form =>
  bySign(
    w,
    square,
    () => {
      const root = anyRoot(w, square)
      const ratio = w.over(w.minus(u, root), w.plus(u, root))
      return w.over(w.logOfSize(w.smallest(ratio, together(w, ratio))), w.times(2, root))
    },
    () => {
      const root = anyRoot(w, w.times(-1, square))
      const ratio = w.over(u, root)
      return w.over(w.call("atan", w.smallest(ratio, together(w, ratio))), root)
    }
  )

const ofLowDegree = (w: Workbench, x: Form, [n0, n1 = w.forms.zero]: Coefficients, below: Coefficients): Form => {
  const log = logOfPolynomial(w, polynomialOf(w, below, x), x)
  const [, b, a] = below
  if (a === undefined) return w.times(tidy(w, w.over(n0, b)), log)
  const multiple = tidy(w, w.over(n1, w.times(2, a)))
  const rest = tidy(w, w.minus(n0, w.times(multiple, b)))
  const arc = rest === w.forms.zero ? 0 : overSquareMinus(w, w.plus(w.times(2, a, x), b), discriminantOf(w, below))
  return w.plus(w.times(multiple, log), w.times(2, rest, arc))
}

/**
 * Rioboo's method: polynomials `p` such that the `atan(p / s)` add up to `atan(a / (s b))` without its jumps, where
 * `s²` is `square`.
 */
const withoutJumps = (ring: Ring, a: Parametric, b: Parametric, square: F.Quotient): Array<Parametric> => {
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
 * Rothstein's and Trager's logarithms, where the residues are `mean ± sqrt(square)`: the poles of each are the roots
 * of `a ± sqrt(square) b`, and Euclid's algorithm finds `a` and `b` when it is stopped halfway.
 */
const byTwoResidues = (
  w: Workbench,
  tower: Tower,
  x: Form,
  residue: Parametric,
  below: Parametric
): Form | undefined => {
  const { field, ring } = tower
  const squared = (p: Parametric): Parametric => ring.remainder(ring.multiply(p, p), below)
  const top = squared(residue).at(Dense.degree(residue)) ?? F.ZERO
  const mean = F.scale(field.product([top, field.power(Dense.leading(residue), -1)]), Q.HALF)
  const offset = ring.subtract(residue, [mean])
  const [square, ...higher] = squared(offset)
  if (square === undefined || higher.length > 0) return undefined

  let [previous, a, before, b]: ReadonlyArray<Parametric> = [below, offset, [], [F.negate(F.ONE)]]
  while (2 * Dense.degree(a) > Dense.degree(below)) {
    const [quotient, rest] = ring.divide(previous, a)
    ;[previous, a, before, b] = [a, rest, b, ring.subtract(before, ring.multiply(quotient, b))]
  }
  const formOf = (p: Parametric): Form => tower.formOfQuotient(ring.toQuotient(p))
  const constant = tower.formOfQuotient(square)
  const pair = bySign(
    w,
    constant,
    () => {
      const root = anyRoot(w, constant)
      const [plus, minus] = [1, -1].map((sign) => w.plus(formOf(a), w.times(sign, root, formOf(b))))
      return w.times(root, w.logOfSize(together(w, w.over(plus, minus))))
    },
    () => {
      const root = anyRoot(w, w.times(-1, constant))
      const arcs = withoutJumps(ring, a, b, F.negate(square)).map((p) => w.call("atan", w.over(formOf(p), root)))
      return w.times(2, root, w.sum(arcs))
    }
  )
  return w.plus(w.times(tower.formOfQuotient(mean), logOfPolynomial(w, tower.formOfParametric(below), x)), pair)
}

export const integrateSimple = (w: Workbench, tower: Tower, x: Form, fraction: SimpleFraction): Form => {
  const { above, below } = fraction
  if (Dense.degree(below) > 2) {
    const residue = divideModulo(tower.ring, above, tower.ring.derivative(below), below)
    const result =
      residue.length === 1
        ? w.times(tower.formOfQuotient(residue[0]), logOfPolynomial(w, tower.formOfParametric(below), x))
        : byTwoResidues(w, tower, x, residue, below)
    if (result !== undefined) return result
  }
  return overRealFractions(w, tower, fraction, (top, bottom) => ofLowDegree(w, x, top, bottom))
}
