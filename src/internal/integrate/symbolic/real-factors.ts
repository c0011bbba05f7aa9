/** Splits a fraction whose denominator is irreducible over the rationals, where radicals can write its real factors. */
import type { Form } from "../../form/form.ts"
import { anyRoot, bySign, signOf, squareRoot, tidy } from "./constants.ts"
import { giveUp } from "./attempts.ts"
import { divideModulo, type SimpleFraction } from "./hermite.ts"
import { coefficientsOf, irreducibles, type Tower } from "./tower.ts"
import type { Value, Workbench } from "./context.ts"

/** The coefficients of a polynomial, the lowest first. */
export type Coefficients = ReadonlyArray<Form>

/** What a monic factor of degree 1 or 2 adds to a result. It is given without its leading 1. */
type Each = (factor: Coefficients) => Form

export const polynomialOf = (w: Workbench, coefficients: ReadonlyArray<Value>, x: Form): Form =>
  w.sum(coefficients.map((c, i) => w.times(c, w.power(x, i))))

export const discriminantOf = (w: Workbench, [c, b, a = w.forms.one]: Coefficients): Form =>
  tidy(w, w.minus(w.power(b, 2), w.times(4, a, c)))

/** The roots of a quadratic whose discriminant is positive. */
export const rootsOfQuadratic = (w: Workbench, quadratic: Coefficients): Array<Form> => {
  const [, b, a = w.forms.one] = quadratic
  const root = anyRoot(w, discriminantOf(w, quadratic))
  return [1, -1].map((sign) => tidy(w, w.over(w.minus(w.times(sign, root), b), w.times(2, a))))
}

/** `x⁴ + p x² + q` */
const biquadratic = (w: Workbench, [q, p]: Coefficients, each: Each): Form =>
  bySign(
    w,
    discriminantOf(w, [q, p]),
    () => w.sum(rootsOfQuadratic(w, [q, p]).map((root) => each([w.times(-1, root), w.of(0)]))),
    () => {
      const modulus = squareRoot(w, q)
      const middle = anyRoot(w, tidy(w, w.minus(w.times(2, modulus), p)))
      return w.sum([1, -1].map((sign) => each([modulus, w.times(sign, middle)])))
    }
  )

/** `x³ + p x + q`, with one real root, by Cardano's formula. It can abort with `Undecided`. */
const cubic = (w: Workbench, [q, p]: Coefficients, each: Each): Form => {
  const realRoot = (): Form => {
    if (p === w.forms.zero) return w.times(-1, anyRoot(w, q, 3))
    const excess = tidy(w, w.plus(w.over(w.power(q, 2), 4), w.over(w.power(p, 3), 27)))
    if (!excess.isConstant || signOf(w, excess) !== 1) return giveUp()
    const part = w.call("cbrt", w.minus(anyRoot(w, excess), w.over(q, 2)))
    return w.minus(part, w.over(p, w.times(3, part)))
  }
  const root = realRoot()
  return w.plus(each([w.times(-1, root)]), each([w.plus(w.power(root, 2), p), root]))
}

/**
 * `x⁴ + p x² + q x + r`, by Descartes' method, if its resolvent cubic has a rational root.
 * It can abort with `Undecided`.
 */
const quartic = (w: Workbench, [r, q, p]: Coefficients, each: Each): Form => {
  const z = w.helper
  const resolvent = polynomialOf(w, [w.times(-1, q, q), w.minus(w.power(p, 2), w.times(4, r)), w.times(2, p), 1], z)
  const roots = irreducibles(w, resolvent, z)
    .powers.map(({ base }) => coefficientsOf(w, base, z))
    .sort((a, b) => a.length - b.length)
    .flatMap((factor) => {
      if (factor.length === 2) return tidy(w, w.over(w.times(-1, factor[0]), factor[1]))
      return factor.length === 3 && signOf(w, discriminantOf(w, factor)) === 1 ? rootsOfQuadratic(w, factor) : []
    })
  const square = roots.find((root) => signOf(w, root) === 1) ?? giveUp()
  const middles = [1, -1].map((sign) => w.times(sign, anyRoot(w, square)))
  return w.sum(middles.map((s) => each([w.over(w.minus(w.plus(p, square), w.over(q, s)), 2), s])))
}

/** `x⁵ + c`, by the golden ratio. */
const quintic = (w: Workbench, c: Form, each: Each): Form => {
  const root = anyRoot(w, c, 5)
  const middles = rootsOfQuadratic(w, [w.of(-1), w.of(1)]).map((ratio) => w.times(ratio, root))
  return w.plus(each([root]), ...middles.map((middle) => each([w.power(root, 2), middle])))
}

/** The factor of `p(x + by)` that a factor of `p` becomes. */
const shifted = (w: Workbench, [c, b]: Coefficients, by: Form): Coefficients =>
  b === undefined ? [w.plus(c, by)] : [w.plus(c, w.times(b, by), w.power(by, 2)), w.plus(b, w.times(2, by))]

/**
 * The sum over the real factors of a monic polynomial, which is given without its leading 1.
 * It can abort with `Undecided`.
 */
const overFactors = (w: Workbench, monic: Coefficients, each: Each): Form => {
  const { zero } = w.forms
  const n = monic.length
  const tidily: Each = (factor) => each(factor.map((c) => tidy(w, c)))
  if (n <= 2) return each(monic)
  if (monic[n - 1] !== zero) {
    const by = tidy(w, w.over(monic[n - 1], n))
    const depressed = coefficientsOf(w, polynomialOf(w, [...monic, 1], w.minus(w.helper, by)), w.helper)
    if (depressed[n - 1] !== zero) return giveUp()
    return overFactors(w, depressed.slice(0, n), (factor) => tidily(shifted(w, factor, by)))
  }
  if (n % 2 === 0 && monic.every((c, i) => i % 2 === 0 || c === zero)) {
    const inSquare = monic.filter((_, i) => i % 2 === 0)
    return overFactors(w, inSquare, (factor) =>
      factor.length === 1 ? each([factor[0], zero]) : biquadratic(w, factor, tidily)
    )
  }
  if (n <= 4) return (n === 3 ? cubic : quartic)(w, monic, tidily)
  return n === 5 && monic.slice(1).every((c) => c === zero) ? quintic(w, monic[0], tidily) : giveUp()
}

/** The sum of `each` over the real partial fractions of a fraction, whose denominators have degree 1 or 2. */
export const overRealFractions = (
  w: Workbench,
  tower: Tower,
  { above, below }: SimpleFraction,
  each: (above: Coefficients, below: Coefficients) => Form
): Form => {
  const { ring } = tower
  const { one, zero } = w.forms
  const [numerator, denominator] = [above, below].map((side) => side.map((c) => tower.formOfQuotient(c)))
  if (denominator.length <= 3) return each(numerator, denominator)
  // The residue at a root is the value of this polynomial, which takes no division by radicals.
  const residue = divideModulo(ring, above, ring.derivative(below), below).map((c) => tower.formOfQuotient(c))
  const monic = denominator.slice(0, -1).map((c) => tidy(w, w.over(c, denominator[denominator.length - 1])))
  return overFactors(w, monic, ([q, p]) => {
    if (p === undefined) return each([tidy(w, polynomialOf(w, residue, w.times(-1, q)))], [q, one])
    // Horner's scheme leaves the remainder `a x + b` by the factor.
    const [b, a] = residue.reduceRight(
      ([low, high], c) => [tidy(w, w.minus(c, w.times(high, q))), tidy(w, w.minus(low, w.times(high, p)))],
      [zero, zero]
    )
    const top = [w.minus(w.times(b, p), w.times(2, a, q)), w.minus(w.times(2, b), w.times(a, p))]
    return each(
      top.map((c) => tidy(w, c)),
      [q, p, one]
    )
  })
}
