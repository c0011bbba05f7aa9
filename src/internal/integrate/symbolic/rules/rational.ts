/** Polynomials and rational functions. */
import { isBracket, isNaturalPower } from "../../../form/form.ts"
import * as Q from "../../../number/rational/fraction.ts"
import { reduce } from "../hermite.ts"
import { integrateSimple } from "../logarithms.ts"
import { firstOf, type Method } from "../problem.ts"
import { asLinear, coefficientsOf, degreeIn, Tower } from "../tower.ts"
import { asPower } from "./basic.ts"

/** `∫ p(x) (a x + b)^n`, by writing the polynomial in powers of the bracket, if that gives fewer terms. */
export const aroundBracket: Method = ({ factors, w, x }) =>
  firstOf(factors.keys(), (i) => {
    const [bracket, n] = asPower(w, factors[i])
    if (!isBracket(bracket) || w.has(n, x) || n === w.forms.one) return undefined
    const rest = w.product(factors.toSpliced(i, 1))
    const line = w.isPolynomial(rest, x) ? asLinear(w, bracket, x) : undefined
    if (line === undefined) return undefined
    const [a, b] = line
    // A whole power below the bar is left to partial fractions, whose polynomial part is in the variable.
    if (n.value !== undefined && Q.isInteger(n.value)) {
      if (!isNaturalPower(factors[i]) || Q.toNumber(n.value) <= degreeIn(w, rest, x) + 1) return undefined
    }
    const shifted = coefficientsOf(w, w.substitute(rest, x, w.over(w.minus(x, b), a)), x)
    const terms = shifted.map((c, k) => w.over(w.times(c, w.power(bracket, w.plus(n, k + 1))), w.plus(n, k + 1)))
    return w.over(w.sum(terms), a)
  })

export const polynomial: Method = ({ f, w, x }) => {
  if (!w.isPolynomial(f, x)) return undefined
  return w.sum(
    w.summands(w.expand(f), x).map(({ body, coefficient }) => {
      const raised = body === w.forms.one ? 1 : w.plus(asPower(w, body)[1], 1)
      return w.over(w.times(coefficient, body, x), raised)
    })
  )
}

export const rationalFunction: Method = ({ f, w, x }) => {
  if (!w.isRational(f, x)) return undefined
  const tower = new Tower(w, x, [f])
  const { exact, fractions } = reduce(w, tower, tower.quotientOf(f))
  return w.sum([exact, ...fractions.map((fraction) => integrateSimple(w, tower, x, fraction))])
}
