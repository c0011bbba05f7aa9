/** Rational functions of `x` and one root of a polynomial: in full for the square root of a quadratic. */
import type { Form } from "../../../form/form.ts"
import * as Q from "../../../number/rational/fraction.ts"
import * as F from "../../../polynomial/field.ts"
import { inPowersOfRoot } from "../conjugates.ts"
import { anyRoot, bySign, signOf, squareRoot, tidy } from "../constants.ts"
import { giveUp } from "../attempts.ts"
import { eliminate } from "../eliminate.ts"
import { reduce } from "../hermite.ts"
import { overSquareMinus } from "../logarithms.ts"
import { everyOf, firstOf, type Method, type Problem } from "../problem.ts"
import {
  type Coefficients,
  discriminantOf,
  overRealFractions,
  polynomialOf,
  rootsOfQuadratic
} from "../real-factors.ts"
import { derivative } from "../derivative.ts"
import { coefficientsOf, together, Tower } from "../tower.ts"
import type { Workbench } from "../context.ts"
import { radicalsOf, soleRadical, withRoot } from "./radicals.ts"

/** `y`, the square root of the quadratic in `x` with these coefficients. */
interface Conic {
  readonly w: Workbench
  readonly x: Form
  readonly y: Form
  readonly q: Coefficients
}

const shorter = (w: Workbench, form: Form): Form => w.smallest(form, together(w, form))

/** `∫ dx / y` */
const overRoot = ({ q, w, x, y }: Conic): Form => {
  const [, b, a] = q
  const slope = w.plus(w.times(2, a, x), b)
  const discriminant = discriminantOf(w, q)
  const arc = (name: "asin" | "asinh", sign: number): Form =>
    w.call(name, shorter(w, w.over(w.times(-sign, slope), squareRoot(w, w.times(sign, discriminant)))))
  return bySign(
    w,
    a,
    () => {
      if (signOf(w, discriminant) === -1) return w.over(arc("asinh", -1), squareRoot(w, a))
      const root = anyRoot(w, a)
      return w.over(w.logOfSize(w.plus(w.expand(w.over(slope, w.times(2, root))), y)), root)
    },
    // With no real roots, such a quadratic has no square root.
    () => (signOf(w, discriminant) === -1 ? w.forms.zero : w.over(arc("asin", 1), squareRoot(w, w.times(-1, a))))
  )
}

/** `∫ dx / ((x − pole) y)` */
const overLinear = ({ q, w, x, y }: Conic, pole: Form): Form => {
  const value = tidy(w, polynomialOf(w, q, pole))
  const [c, b, a] = q
  const halfSlope = tidy(w, w.plus(w.times(a, pole), w.over(b, 2)))
  const tangent = w.plus(tidy(w, w.plus(c, w.over(w.times(b, pole), 2))), w.times(halfSlope, x))
  return bySign(
    w,
    value,
    () => {
      const root = anyRoot(w, value)
      return w.over(
        w.logOfSize(shorter(w, w.over(w.plus(tangent, w.times(root, y)), w.minus(x, pole)))),
        w.times(-1, root)
      )
    },
    () => {
      const root = anyRoot(w, w.times(-1, value))
      const ratio = w.over(tangent, w.times(root, y))
      return w.over(w.call("atan", shorter(w, w.has(tangent, x) ? ratio : w.over(-1, ratio))), root)
    }
  )
}

/**
 * `∫ (n0 + n1 x) dx / (d y)`, for a quadratic `d`. There are two ways to write `d = α y² + β l²` with a linear `l`.
 * For each, `u = l / y` gives `∫ du / (α + β u²)` for one numerator, and the two numerators span all.
 * It can abort with `Undecided`.
 */
const overQuadratic = (conic: Conic, [n0, n1 = conic.w.forms.zero]: Coefficients, d: Coefficients): Form => {
  const { q, w, x, y } = conic
  const { one, zero } = w.forms
  const mixed = w.minus(w.times(d[1], q[1]), w.times(2, w.plus(w.times(d[2], q[0]), w.times(d[0], q[2]))))
  const pencil = [discriminantOf(w, d), tidy(w, w.times(-2, mixed)), discriminantOf(w, q)]
  const resultant = discriminantOf(w, pencil)
  const isSquare = signOf(w, resultant) === 1 && w.expand(anyRoot(w, resultant)).value !== undefined
  if (signOf(w, pencil[0]) === 1 && !isSquare) {
    const residueAt = (pole: Form): Form =>
      tidy(w, w.over(w.plus(n0, w.times(n1, pole)), w.plus(w.times(2, d[2], pole), d[1])))
    return w.sum(rootsOfQuadratic(w, d).map((pole) => w.times(residueAt(pole), overLinear(conic, pole))))
  }
  if (signOf(w, pencil[0]) !== -1 && signOf(w, resultant) !== 1) return giveUp()
  const [first, second] = rootsOfQuadratic(w, pencil).map((alpha) => {
    const e = d.map((c, i) => tidy(w, w.minus(c, w.times(alpha, q[i]))))
    const [l0, l1, beta] = e[2] === zero ? [one, zero, e[0]] : [tidy(w, w.over(e[1], w.times(2, e[2]))), one, e[2]]
    const integral = (): Form =>
      l1 === zero
        ? w.over(overSquareMinus(w, y, tidy(w, w.over(w.times(-1, beta), alpha))), w.times(-1, alpha))
        : w.over(overSquareMinus(w, w.over(w.plus(x, l0), y), tidy(w, w.over(w.times(-1, alpha), beta))), beta)
    const m0 = w.minus(w.times(l1, q[0]), w.over(w.times(l0, q[1]), 2))
    return { integral, m0, m1: w.minus(w.over(w.times(l1, q[1]), 2), w.times(l0, q[2])) }
  })
  const share = (own: typeof first, other: typeof first): Form => {
    const cross = (low: Form, high: Form): Form => w.minus(w.times(low, other.m1), w.times(high, other.m0))
    const multiple = tidy(w, w.over(cross(n0, n1), cross(own.m0, own.m1)))
    return multiple === zero ? zero : w.times(multiple, own.integral())
  }
  return w.plus(share(first, second), share(second, first))
}

/** Hermite's reduction for each power of the root, and then the integral of what that leaves. */
const reducing = (problem: Problem, isQuadratic: boolean): Form | undefined => {
  const { f, w, x } = problem
  const radical = soleRadical(problem)
  const q = radical === undefined || radical.isSigned ? [] : coefficientsOf(w, radical.base, x)
  if (radical === undefined || q.length < 3 || isQuadratic !== (q.length === 3 && radical.order === 2)) return undefined
  const tower = new Tower(w, x, [f])
  const quotient = tower.quotientOf(f)
  const base = tower.quotientOf(radical.base)
  if (tower.roots.length === 0) return undefined
  const results = everyOf(inPowersOfRoot(tower, quotient, tower.roots[0]), (part, j) => {
    if (j === 0 || F.isZero(part)) return problem.integrate(tower.formOfQuotient(part))
    const R = tower.field.lowestTerms(tower.field.product([part, base]))
    const { exact, fractions, whole } = reduce(
      w,
      tower,
      R,
      tower.parametricOf(base),
      Q.make(BigInt(j), BigInt(radical.order))
    )
    const y = w.power(radical.root, j)
    if (!isQuadratic) {
      const poles = fractions.map(({ above, below }) =>
        w.over(tower.formOfParametric(above), tower.formOfParametric(below))
      )
      const rest = together(w, w.sum([tower.formOfParametric(whole), ...poles]), x)
      const integral = problem.integrate(w.times(rest, w.over(y, radical.base)))
      return integral && w.plus(w.times(exact, y), integral)
    }
    const conic = { w, x, y, q }
    const poles = fractions.map((fraction) =>
      overRealFractions(w, tower, fraction, (above, below) =>
        below.length === 3
          ? overQuadratic(conic, above, below)
          : w.times(w.over(above[0], below[1]), overLinear(conic, tidy(w, w.over(w.times(-1, below[0]), below[1]))))
      )
    )
    return w.sum([
      w.times(exact, y),
      whole.length === 0 ? 0 : w.times(tower.formOfQuotient(whole[0]), overRoot(conic)),
      ...poles
    ])
  })
  return results && w.sum(results)
}

export const rootOfQuadratic: Method = (problem) => reducing(problem, true)

/** For any other root of a polynomial, the reduction finds the algebraic part, and leaves the rest to other rules. */
export const algebraicPart: Method = (problem) => reducing(problem, false)

/** Euler's substitution `u = sqrt(a) x + sqrt(a x² + b x + c)`. */
export const euler: Method = (problem) => {
  const { w, x } = problem
  return firstOf(radicalsOf(problem), (radical) => {
    const q = radical.order === 2 ? coefficientsOf(w, radical.base, x) : []
    if (q.length !== 3 || signOf(w, q[2]) !== 1) return undefined
    const [u, root] = [problem.fresh(false), anyRoot(w, q[2])]
    const inverse = w.over(w.minus(w.power(u, 2), q[0]), w.plus(w.times(2, root, u), q[1]))
    const h = w.times(withRoot(problem, radical, w.minus(u, w.times(root, x))), derivative(w, inverse, u))
    return problem.substituted(eliminate(w, h, x, w.minus(x, inverse)), u, w.plus(w.times(root, x), radical.root))
  })
}
