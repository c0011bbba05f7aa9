/**
 * Rational functions of `x` and one root of a polynomial. The method is complete for the square root of a quadratic.
 */
import type { Form } from "../../../form/form.ts"
import * as Q from "../../../number/rational/fraction.ts"
import * as F from "../../../polynomial/field.ts"
import { inPowersOfRoot } from "../conjugates.ts"
import { anyRoot, bySign, signOf, squareRoot, normalize } from "../constants.ts"
import { giveUp, type IntegrationContext } from "../context.ts"
import { eliminate } from "../eliminate.ts"
import { reduce } from "../hermite.ts"
import { overSquareMinus } from "../logarithms.ts"
import { everyOf, firstOf, type Integrator, type Subproblem } from "../problem.ts"
import { discriminantOf, overRealFractions, rootsOfQuadratic } from "../real-factors.ts"
import { derivative } from "../derivative.ts"
import { together, Tower } from "../tower.ts"
import { coefficientsOf } from "../../../form/rational-functions.ts"
import { type Coefficients, polynomialOf } from "../../../form/polynomial-formulas.ts"
import { radicalsOf, soleRadical, withRoot } from "./radicals.ts"

/** `y`, the square root of the quadratic in `x` with these coefficients. */
interface Conic {
  readonly context: IntegrationContext
  readonly x: Form
  readonly y: Form
  readonly q: Coefficients
}

const shorter = (context: IntegrationContext, form: Form): Form => context.smallest(form, together(context, form))

/** `∫ dx / y` */
const overRoot = ({ q, context, x, y }: Conic): Form => {
  const { call, expand, forms, plus, quotient, times } = context
  const [, b, a] = q
  const dq = plus(times(2, a, x), b)
  const discriminant = discriminantOf(context, q)
  const arc = (name: "asin" | "asinh", sign: number): Form => {
    const ratio = quotient(times(-sign, dq), squareRoot(context, times(sign, discriminant)))
    return call(name, shorter(context, ratio))
  }
  return bySign(
    context,
    a,
    () => {
      if (signOf(context, discriminant) === -1) return quotient(arc("asinh", -1), squareRoot(context, a))
      const root = anyRoot(context, a)
      return quotient(context.logOfAbs(plus(expand(quotient(dq, times(2, root))), y)), root)
    },
    // Without real roots, such a quadratic is negative everywhere and has no square root.
    () =>
      signOf(context, discriminant) === -1 ? forms.zero : quotient(arc("asin", 1), squareRoot(context, times(-1, a)))
  )
}

/** `∫ dx / ((x − pole) y)` */
const overLinear = ({ q, context, x, y }: Conic, pole: Form): Form => {
  const { call, minus, plus, quotient, times } = context
  const value = normalize(context, polynomialOf(context, q, pole))
  const [c, b, a] = q
  const halfDq = normalize(context, plus(times(a, pole), quotient(b, 2)))
  const tangent = plus(normalize(context, plus(c, quotient(times(b, pole), 2))), times(halfDq, x))
  return bySign(
    context,
    value,
    () => {
      const root = anyRoot(context, value)
      return quotient(
        context.logOfAbs(shorter(context, quotient(plus(tangent, times(root, y)), minus(x, pole)))),
        times(-1, root)
      )
    },
    () => {
      const root = anyRoot(context, times(-1, value))
      const ratio = quotient(tangent, times(root, y))
      return quotient(call("atan", shorter(context, context.dependsOn(tangent, x) ? ratio : quotient(-1, ratio))), root)
    }
  )
}

/**
 * `∫ (n0 + n1 x) dx / (d y)`, for a quadratic `d`. There are two ways to write `d = α y² + β l²` with a linear `l`.
 * For each, `u = l / y` gives `∫ du / (α + β u²)` for one numerator, and the two numerators span all.
 * It can abort with `Undecided`.
 */
const overQuadratic = (conic: Conic, [n0, n1 = conic.context.forms.zero]: Coefficients, d: Coefficients): Form => {
  const { q, context, x, y } = conic
  const { expand, minus, plus, quotient, sum, times } = context
  const { one, zero } = context.forms
  const mixed = minus(times(d[1], q[1]), times(2, plus(times(d[2], q[0]), times(d[0], q[2]))))
  const pencil = [discriminantOf(context, d), normalize(context, times(-2, mixed)), discriminantOf(context, q)]
  const resultant = discriminantOf(context, pencil)
  const isSquare = signOf(context, resultant) === 1 && expand(anyRoot(context, resultant)).value !== undefined
  if (signOf(context, pencil[0]) === 1 && !isSquare) {
    const residueAt = (pole: Form): Form =>
      normalize(context, quotient(plus(n0, times(n1, pole)), plus(times(2, d[2], pole), d[1])))
    return sum(rootsOfQuadratic(context, d).map((pole) => times(residueAt(pole), overLinear(conic, pole))))
  }
  if (signOf(context, pencil[0]) !== -1 && signOf(context, resultant) !== 1) return giveUp()
  const [first, second] = rootsOfQuadratic(context, pencil).map((alpha) => {
    const e = d.map((c, i) => normalize(context, minus(c, times(alpha, q[i]))))
    const [l0, l1, beta] =
      e[2] === zero ? [one, zero, e[0]] : [normalize(context, quotient(e[1], times(2, e[2]))), one, e[2]]
    const integral = (): Form => {
      if (l1 === zero) {
        const square = normalize(context, quotient(times(-1, beta), alpha))
        return quotient(overSquareMinus(context, y, square), times(-1, alpha))
      }
      const u = quotient(plus(x, l0), y)
      const square = normalize(context, quotient(times(-1, alpha), beta))
      return quotient(overSquareMinus(context, u, square), beta)
    }
    const m0 = minus(times(l1, q[0]), quotient(times(l0, q[1]), 2))
    return { integral, m0, m1: minus(quotient(times(l1, q[1]), 2), times(l0, q[2])) }
  })
  const contribution = (own: typeof first, other: typeof first): Form => {
    const cross = (low: Form, high: Form): Form => minus(times(low, other.m1), times(high, other.m0))
    const multiple = normalize(context, quotient(cross(n0, n1), cross(own.m0, own.m1)))
    return multiple === zero ? zero : times(multiple, own.integral())
  }
  return plus(contribution(first, second), contribution(second, first))
}

/** Hermite's reduction for each power of the root, and then the integral of what that leaves. */
const byReduction = (problem: Subproblem, isQuadratic: boolean): Form | undefined => {
  const { f, context, x } = problem
  const { plus, power, sum, times } = context
  const radical = soleRadical(problem)
  const q = radical === undefined || radical.isSigned ? [] : coefficientsOf(context, radical.base, x)
  if (radical === undefined || q.length < 3 || isQuadratic !== (q.length === 3 && radical.order === 2)) return undefined
  const tower = new Tower(context, x, [f])
  const quotient = tower.quotientOf(f)
  const base = tower.quotientOf(radical.base)
  if (tower.roots.length === 0) return undefined
  const results = everyOf(inPowersOfRoot(tower, quotient, tower.roots[0]), (part, j) => {
    if (j === 0 || F.isZero(part)) return problem.integrate(tower.formOfQuotient(part))
    const R = tower.field.lowestTerms(tower.field.product([part, base]))
    const [B, beta] = [tower.parametricOf(base), Q.make(BigInt(j), BigInt(radical.order))]
    const { integrated, fractions, polynomialPart } = reduce(context, tower, R, B, beta)
    const y = power(radical.root, j)
    if (!isQuadratic) {
      const poles = fractions.map(({ numerator, denominator }) =>
        context.quotient(tower.formOfParametric(numerator), tower.formOfParametric(denominator))
      )
      const rest = together(context, sum([tower.formOfParametric(polynomialPart), ...poles]), x)
      const integral = problem.integrate(times(rest, context.quotient(y, radical.base)))
      return integral && plus(times(integrated, y), integral)
    }
    const conic = { context, x, y, q }
    const poles = fractions.map((fraction) =>
      overRealFractions(context, tower, fraction, (numerator, denominator) =>
        denominator.length === 3
          ? overQuadratic(conic, numerator, denominator)
          : times(
              context.quotient(numerator[0], denominator[1]),
              overLinear(conic, normalize(context, context.quotient(times(-1, denominator[0]), denominator[1])))
            )
      )
    )
    return sum([
      times(integrated, y),
      polynomialPart.length === 0 ? 0 : times(tower.formOfQuotient(polynomialPart[0]), overRoot(conic)),
      ...poles
    ])
  })
  return results && sum(results)
}

export const rootOfQuadratic: Integrator = (problem) => byReduction(problem, true)

/** For any other root of a polynomial, the reduction finds the algebraic part, and leaves the rest to other rules. */
export const algebraicPart: Integrator = (problem) => byReduction(problem, false)

/** Euler's substitution `u = sqrt(a) x + sqrt(a x² + b x + c)`. */
export const euler: Integrator = (problem) => {
  const { context, x } = problem
  const { minus, plus, power, quotient, times } = context
  return firstOf(radicalsOf(problem), (radical) => {
    const q = radical.order === 2 ? coefficientsOf(context, radical.base, x) : []
    if (q.length !== 3 || signOf(context, q[2]) !== 1) return undefined
    const [u, root] = [problem.fresh(false), anyRoot(context, q[2])]
    const inverse = quotient(minus(power(u, 2), q[0]), plus(times(2, root, u), q[1]))
    const h = times(withRoot(problem, radical, minus(u, times(root, x))), derivative(context, inverse, u))
    return problem.substituted(eliminate(context, h, x, minus(x, inverse)), u, plus(times(root, x), radical.root))
  })
}
