/** The real roots of a polynomial whose coefficients are forms. */
import type { Budget } from "../../core/budget.ts"
import { Undecided } from "../../core/abort.ts"
import { factorsOf, type Form, isBracket, isCallOf } from "../../form/form.ts"
import { asIntegerPower } from "../../algebra/rational/product.ts"
import * as Q from "../../number/rational/fraction.ts"
import { gcd } from "../../number/integer/gcd.ts"
import { gcdOfFractions } from "../../number/rational/metered.ts"
import type { Dense } from "../../polynomial/dense.ts"
import { factorDense } from "../../polynomial/factor/univariate.ts"
import { realRoots } from "../../polynomial/real-roots.ts"
import { nonNegative, nonZero } from "../logic.ts"
import { numeratorCoefficients } from "../ratio.ts"
import type { RealContext } from "../real-context.ts"
import { normalize } from "../normalize.ts"
import {
  type Coefficients,
  descartesFactors,
  discriminant,
  polynomialOf,
  quadraticRoot,
  resolventCubic
} from "../../form/polynomial-formulas.ts"
import { inverseAngle } from "./angles.ts"
import { EVERYWHERE, type Findings, unresolved, type ZeroSearch } from "./finding.ts"

/** Continues the search with one root, for example by solving `kernel = root`. */
export type WithRoot = (root: Form) => Findings

/** Continues with each real `n`th root of a value. */
export const nthRoots = (search: ZeroSearch, value: Form, n: bigint, next: WithRoot): Findings => {
  const { context } = search
  const { calls, forms } = context
  if (n === 1n || value === forms.zero) return next(value)
  if (n % 2n === 1n)
    return next(n === 3n ? calls.standard("cbrt", value) : calls.standard("root", value, forms.integer(n)))
  return search.given([nonNegative(value)], () => {
    const root = rootUpToSign(context, value, n)
    return [...next(forms.negate(root)), ...next(root)]
  })
}

/** An even root, up to its sign. Both signs are used, so the square root of `a²` can be `a` instead of `|a|`. */
const rootUpToSign = (context: RealContext, value: Form, n: bigint): Form => {
  const { calls, forms } = context
  const root = n === 2n ? calls.standard("sqrt", value) : context.power(value, forms.number(Q.make(1n, n)))
  if (root.isConstant) {
    // Keep `sqrt((1 + sqrt(5)) / 2)` as it is, since taking the 2 out of the root makes it longer.
    const unsplit = forms.rawPower(value, forms.number(Q.make(1n, n)))
    return value.kind === "Sum" && unsplit.size < root.size ? unsplit : root
  }
  if (isBracket(root)) return root
  const [[monomial, coefficient]] = forms.termsOf(root)
  const powers = factorsOf(monomial).map(asIntegerPower)
  const signed = forms.product(powers.map(([base, times]) => [isCallOf(base, "abs") ? base.args[0] : base, times]))
  return forms.scale(signed, coefficient)
}

/** The distinct irreducible factors of a polynomial with rational coefficients. */
const irreducibleFactors = (coefficients: ReadonlyArray<Q.Fraction>, budget: Budget): Array<Dense> => {
  const unit = gcdOfFractions(coefficients, budget)
  const integers = coefficients.map((c) => Q.div(c, unit).numerator)
  return factorDense(integers, budget).map(({ base }) => base)
}

const ofQuadratic = (search: ZeroSearch, quadratic: Coefficients, next: WithRoot): Findings => {
  const { context } = search
  return nthRoots(search, normalize(context, context.expand(discriminant(context, quadratic))), 2n, (root) =>
    next(normalize(context, quadraticRoot(context, quadratic, root)))
  )
}

/** The coefficients of `p(t + by)`, up to a common factor that is not 0. */
const shifted = (context: RealContext, p: Coefficients, by: Form): Coefficients => {
  const t = context.freshVariable()
  return numeratorCoefficients(context, polynomialOf(context, p, context.plus(t, by)), t)
}

/** The greatest `k` for which a polynomial in `x` is a polynomial in `x^k`. */
const gcdOfExponents = (context: RealContext, p: Coefficients): number =>
  Number(p.reduce((common, c, k) => (c === context.forms.zero ? common : gcd(common, BigInt(k))), 0n))

/** Solves `t⁴ + p t² + q t + r` by Descartes' quadratic factors, if they need only one square root. `q` is not 0. */
const ofQuartic = (search: ZeroSearch, coefficients: Coefficients, next: WithRoot): Findings | undefined => {
  const { context } = search
  const { budget, forms } = context
  const monic = coefficients.map((c) => forms.divide(c, coefficients[4]))
  if (monic.some(({ value }) => value === undefined)) return undefined
  const resolvent = resolventCubic(context, monic).flatMap(({ value }) => value ?? [])
  const linear = irreducibleFactors(resolvent, budget).find((factor) => factor.length === 2 && factor[0] < 0n)
  if (linear === undefined) return undefined
  const square = forms.number(Q.make(-linear[0], linear[1]))
  const factors = descartesFactors(context, monic, square, context.call("sqrt", square))
  return factors.flatMap((factor) => ofQuadratic(search, factor, next))
}

/** The highest degree at which the variable is shifted to remove the second-highest term. */
const MAX_SHIFTED_DEGREE = 24

/** Solves a polynomial by radicals, if its shape allows that. Its leading coefficient is not 0. */
const byRadicals = (search: ZeroSearch, p: Coefficients, next: WithRoot): Findings | undefined => {
  const { context } = search
  const { forms } = context
  const degree = p.length - 1
  if (degree === 1) return next(normalize(context, forms.negate(forms.divide(p[0], p[1]))))
  const inPower = (q: Coefficients, then: WithRoot): Findings | undefined => {
    const spacing = gcdOfExponents(context, q)
    const inner = q.filter((_, k) => k % spacing === 0)
    return spacing < 2 ? undefined : rootsOf(search, inner, (power) => nthRoots(search, power, BigInt(spacing), then))
  }
  const plain = inPower(p, next) ?? (degree === 2 ? ofQuadratic(search, p, next) : undefined)
  if (plain !== undefined || degree > MAX_SHIFTED_DEGREE) return plain
  const centre = normalize(context, forms.divide(p[degree - 1], forms.scale(p[degree], Q.int(BigInt(-degree)))))
  const depressed = shifted(context, p, centre)
  const shiftBack: WithRoot = (root) => next(normalize(context, forms.add(root, centre)))
  return inPower(depressed, shiftBack) ?? (degree === 4 ? ofQuartic(search, depressed, shiftBack) : undefined)
}

/** The real roots of an irreducible cubic, ascending: by Cardano's formula if there is one, and by Viète's if three. */
const cubicRoots = (context: RealContext, [d, c, b, a]: Dense): Array<Form> => {
  const { calls, forms } = context
  const centre = forms.number(Q.make(-b, 3n * a))
  // It is `t³ − 3mt − 2h` in `t = x − centre`.
  const m = Q.make(b * b - 3n * a * c, 9n * a * a)
  const h = Q.make(9n * a * b * c - 2n * b ** 3n - 27n * a * a * d, 54n * a ** 3n)
  const excess = Q.sub(Q.mul(h, h), Q.mul(m, Q.mul(m, m)))
  if (Q.sign(excess) > 0) {
    const root = calls.standard("sqrt", forms.number(excess))
    const parts = [Q.ONE, Q.MINUS_ONE].map((sign) => normalize(context, forms.add(forms.number(h), root, sign)))
    return [context.sum([centre, ...parts.map((part) => calls.standard("cbrt", part))])]
  }
  const radius = calls.standard("sqrt", forms.number(m))
  const angle = inverseAngle(context, "acos", forms.divide(forms.number(Q.div(h, m)), radius))
  return [2n, -2n, 0n].map((turns) => {
    const third = forms.distribute(forms.add(angle, forms.pi, Q.int(turns)), Q.make(1n, 3n))
    const cosine = calls.standard("cos", forms.leadsNegative(third) ? forms.negate(third) : third)
    return forms.add(centre, forms.multiply(radius, cosine), Q.TWO)
  })
}

const ofIrreducible = (search: ZeroSearch, p: Dense, next: WithRoot): Findings => {
  const { context } = search
  const { budget, forms } = context
  if (p.length === 2) return next(forms.number(Q.make(-p[0], p[1])))
  const coefficients = p.map((c) => forms.integer(c))
  const written = byRadicals(search, coefficients, next)
  if (written !== undefined) return written
  const formulas = p.length === 4 ? cubicRoots(context, p) : []
  return realRoots(p, budget).flatMap((root, i) => next(context.rootVariable(root, i, formulas.at(i))))
}

/** Continues with each real root of a polynomial. */
export const rootsOf = (search: ZeroSearch, p: Coefficients, next: WithRoot): Findings => {
  const { budget, forms } = search.context
  const degree = p.findLastIndex((c) => c !== forms.zero)
  if (degree < 1) return degree < 0 ? EVERYWHERE : search.zeros(p[0])
  const kept = p.slice(0, degree + 1)
  const values = kept.map(({ value }) => value)
  if (values.every((value) => value !== undefined))
    return irreducibleFactors(values, budget).flatMap((factor) => ofIrreducible(search, factor, next))
  const lowest = p.findIndex((c) => c !== forms.zero)
  if (lowest > 0) return [...next(forms.zero), ...rootsOf(search, kept.slice(lowest), next)]
  return search.assuming(
    nonZero(kept[degree]),
    () =>
      byRadicals(search, kept, next) ??
      unresolved(new Undecided("NoClosedForm", `no formula is known for the roots of a factor of degree ${degree}`)),
    () => rootsOf(search, kept.slice(0, degree), next)
  )
}
