/** Equations with the unknown in exponents. */
import { Undecided } from "../../core/abort.ts"
import { factorsOf, type Form, partsOf, type Power, type Term } from "../../form/form.ts"
import * as Q from "../../number/rational/fraction.ts"
import { gcd } from "../../number/integer/gcd.ts"
import * as Sign from "../../number/interval/sign.ts"
import * as P from "../../polynomial/polynomial.ts"
import { nonZero, positive } from "../logic.ts"
import { exponential, inPrimeLogarithms, isLogarithm } from "../normalize.ts"
import { type Findings, unresolved, isComplete, type ZeroSearch } from "./finding.ts"
import { ifChanged, type Method } from "./method.ts"
import { rootsOf } from "./polynomials.ts"

/** Whether a form is a power with the unknown in its exponent, on a base that is known to be positive. */
const isExponential = (search: ZeroSearch, form: Form): form is Power =>
  form.kind === "Power" && search.varies(form.exponent) && search.context.signsOf(form.base) === Sign.POSITIVE

/** The logarithm of a form, if it is a product of powers of bases for which `isPositive` holds. */
export const logarithmOf = (search: ZeroSearch, form: Form, isPositive: (base: Form) => boolean): Form | undefined => {
  const { context } = search
  if (form.kind === "Product") {
    const parts = form.factors.map((factor) => logarithmOf(search, factor, isPositive))
    return parts.every((part) => part !== undefined) ? context.sum(parts) : undefined
  }
  const ofBase = form.kind === "Power" && search.varies(form) ? logarithmOf(search, form.base, isPositive) : undefined
  if (form.kind === "Power" && ofBase !== undefined) return context.forms.multiply(form.exponent, ofBase)
  return isPositive(form) ? context.calls.standard("ln", form) : undefined
}

/** `a e^u + b e^v` is 0 where `u − v = ln(−b/a)`. A base that is a parameter is assumed to be positive. */
export const byTakingLogarithms = (search: ZeroSearch, form: Form): Findings | undefined => {
  const { context } = search
  const { calls, forms } = context
  const terms = forms.termsOf(form)
  const rest = forms.sum(terms.filter(([monomial]) => !search.varies(monomial)))
  const sides: Array<Term> = terms.filter(([monomial]) => search.varies(monomial))
  if (sides.length !== (rest === forms.zero ? 2 : 1)) return undefined
  const parts = context.partsIn(form)
  if (!parts.some((part) => part.kind === "Power" && search.varies(part.exponent))) return undefined

  const bases = new Set<Form>()
  const isPositive = (base: Form): boolean => {
    if (search.varies(base)) return parts.some((part) => isLogarithm(part) && partsOf(part)[0] === base)
    if (search.decide(positive(base)) === false) return false
    bases.add(base)
    return true
  }
  const [[a, u], [b, v] = [rest, forms.zero]] = sides.map(([monomial, coefficient]) => {
    const factors = factorsOf(monomial)
    const scale = forms.scale(forms.multiply(...factors.filter((factor) => !search.varies(factor))), coefficient)
    return [scale, logarithmOf(search, forms.multiply(...factors.filter(search.varies)), isPositive)] as const
  })
  if (u === undefined || v === undefined) return undefined
  const solve = (): Findings => {
    const quotient = forms.negate(forms.divide(b, a))
    return search.given([positive(quotient)], () =>
      search.zeros(inPrimeLogarithms(context, forms.subtract(forms.subtract(u, v), calls.standard("ln", quotient))))
    )
  }
  const degenerate = () => unresolved(new Undecided("DependsOnParameters", "a coefficient of a power is 0"))
  const guards = [...Array.from(bases, positive), nonZero(a)]
  const findings = guards.reduce((find, guard) => () => search.assuming(guard, find, degenerate), solve)()
  return isComplete(findings) ? findings : undefined
}

/** Solves a polynomial in one product of powers: `4^x + 6^x − 9^x`, divided by `9^x`, is one in `(2/3)^x`. */
export const byCommonPower: Method = (search, { kernels, polynomial, ratio }) => {
  const { budget, forms } = search.context
  if (kernels.length < 2 || !kernels.every((kernel) => isExponential(search, kernel))) return undefined
  const indexes = kernels.map((kernel) => ratio.indexOf(kernel) ?? -1)
  const exponents = polynomial.map(({ monomial }) => indexes.map((index) => P.exponentOf(monomial, index)))
  const offsets = exponents.map((vector) => vector.map((exponent, i) => exponent - exponents[0][i]))
  const some = offsets.find((offset) => offset.some((entry) => entry !== 0))
  if (some === undefined) return undefined
  const common = Number(some.reduce((divisor, entry) => gcd(divisor, BigInt(entry)), 0n))
  const direction = some.map((entry) => entry / common)
  const axis = direction.findIndex((entry) => entry !== 0)
  const steps = offsets.map((offset) => offset[axis] / direction[axis])
  if (!offsets.every((offset, t) => offset.every((entry, i) => entry === steps[t] * direction[i]))) return undefined

  const lowest = steps.reduce((a, b) => Math.min(a, b))
  const length = steps.reduce((a, b) => Math.max(a, b)) - lowest + 1
  budget.check("terms", length)
  budget.spend(length)
  const coefficients = Array<Form>(length).fill(forms.zero)
  for (const [t, { coefficient, monomial }] of polynomial.entries()) {
    const rest = monomial.filter((_, i) => !indexes.includes(monomial[i - (i % 2)]))
    const at = steps[t] - lowest
    coefficients[at] = forms.add(coefficients[at], ratio.formOf([{ coefficient, monomial: rest }]))
  }
  const power = forms.product(kernels.map((kernel, i) => [kernel, BigInt(direction[i])]))
  return rootsOf(search, coefficients, (value) => search.equal(power, value))
}

/** Expands exponents and splits bases into primes, so that `6^x` becomes `2^x 3^x`. */
export const byPrimeBases: Method = (search, equation) => {
  const { context } = search
  const { forms } = context
  const bases = equation.kernels.flatMap((kernel) => (isExponential(search, kernel) ? kernel.base : []))
  const split = ({ base, exponent }: Power): Form => {
    const expanded = context.expand(exponent)
    const inverse = bases.find(
      (other) => other.id < base.id && context.expand(forms.multiply(other, base)) === forms.one
    )
    if (inverse !== undefined) return forms.power(inverse, forms.negate(expanded))
    if (base.value === undefined) return base === forms.e ? exponential(context, expanded) : forms.power(base, expanded)
    const powersOf = (n: bigint, sign: bigint): Array<Form> =>
      forms
        .factorize(n)
        .map(([prime, count]) => forms.power(forms.integer(prime), forms.distribute(expanded, Q.int(sign * count))))
    return forms.multiply(...powersOf(base.value.numerator, 1n), ...powersOf(base.value.denominator, -1n))
  }
  if (bases.length === 0) return undefined
  const rewritten = context.rewrite(equation.form, (part) => (isExponential(search, part) ? split(part) : part))
  return ifChanged(search, equation, rewritten)
}
