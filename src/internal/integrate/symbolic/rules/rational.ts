/** Polynomials and rational functions. */
import { isBracket, isNaturalPower } from "../../../form/form.ts"
import * as Q from "../../../number/rational/fraction.ts"
import { reduce } from "../hermite.ts"
import { integrateSimple } from "../logarithms.ts"
import { firstOf, type Integrator } from "../problem.ts"
import { degreeIn, Tower } from "../tower.ts"
import { asLinear, coefficientsOf } from "../../../form/rational-functions.ts"
import { asPower } from "./basic.ts"

/** `∫ p(x) (a x + b)^n`, by writing the polynomial in powers of `a x + b`, if that gives fewer terms. */
export const powersOfLinear: Integrator = ({ factors, context, x }) => {
  const { forms, minus, plus, power, product, quotient, sum, times } = context
  return firstOf(factors.keys(), (i) => {
    const [linear, n] = asPower(context, factors[i])
    if (!isBracket(linear) || context.dependsOn(n, x) || n === forms.one) return undefined
    const rest = product(factors.toSpliced(i, 1))
    const line = context.isPolynomial(rest, x) ? asLinear(context, linear, x) : undefined
    if (line === undefined) return undefined
    const [a, b] = line
    // A negative integer power is left to partial fractions, which write the polynomial part in the variable itself.
    if (n.value !== undefined && Q.isInteger(n.value)) {
      if (!isNaturalPower(factors[i]) || Q.toNumber(n.value) <= degreeIn(context, rest, x) + 1) return undefined
    }
    const inverse = quotient(minus(x, b), a)
    const shifted = coefficientsOf(context, context.substitute(rest, [[x, inverse]]), x)
    const terms = shifted.map((c, k) => quotient(times(c, power(linear, plus(n, k + 1))), plus(n, k + 1)))
    return quotient(sum(terms), a)
  })
}

export const polynomial: Integrator = ({ f, context, x }) => {
  if (!context.isPolynomial(f, x)) return undefined
  return context.sum(
    context.summands(context.expand(f), x).map(({ body, coefficient }) => {
      const raised = body === context.forms.one ? 1 : context.plus(asPower(context, body)[1], 1)
      return context.quotient(context.times(coefficient, body, x), raised)
    })
  )
}

export const rationalFunction: Integrator = ({ f, context, x }) => {
  if (!context.isRational(f, x)) return undefined
  const tower = new Tower(context, x, [f])
  const { integrated, fractions } = reduce(context, tower, tower.quotientOf(f))
  return context.sum([integrated, ...fractions.map((fraction) => integrateSimple(context, tower, x, fraction))])
}
