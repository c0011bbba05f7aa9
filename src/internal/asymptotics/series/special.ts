/** The gamma and error functions of a truncated series: by Taylor's series, or at infinity by the asymptotic ones. */
import type { Form } from "../../form/form.ts"
import { BERNOULLI } from "../../number/special/bernoulli.ts"
import * as Cost from "../../number/cost.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as Integer from "../../number/integer/integer.ts"
import type { SeriesFunctions } from "./elementary.ts"
import type { SeriesContext } from "./context.ts"
import type { Series } from "./truncated.ts"

/** The name of `exp(x²) erfc(x)`, which has a series at infinity. Its argument always contains the variable. */
export const SCALED_ERFC = "\0erfcx"

/** A call of a function of the special pack. */
export const specialCall = ({ calls, forms }: SeriesContext, name: string, ...args: ReadonlyArray<Form>): Form =>
  calls.apply(name, forms.functions.get(name), args)

/** `n!`, charged by its length. */
export const factorial = ({ forms }: SeriesContext, n: number): Q.Fraction => {
  forms.budget.spend(n + Cost.ofPower(n * Math.log10(n + 1)))
  return Q.int(Integer.factorial(BigInt(n)))
}

const rootOfPi = ({ forms }: SeriesContext): Form => forms.power(forms.pi, forms.number(Q.HALF))

/** The derivative of order `k + 1` of `lgamma` at a positive `z`: `lgamma` itself for −1, and `digamma` for 0. */
export const psi = (context: SeriesContext, k: number, z: Form): Form => {
  const { forms } = context
  if (k === 1 && z === forms.one) return forms.scale(forms.multiply(forms.pi, forms.pi), Q.make(1n, 6n))
  if (k > 0) return specialCall(context, "polygamma", forms.integer(BigInt(k)), z)
  if (k === 0 || context.varies(z)) return specialCall(context, k === 0 ? "digamma" : "lgamma", z)
  return context.ln(z === forms.number(Q.HALF) ? rootOfPi(context) : specialCall(context, "gamma", z))
}

/** Stirling's series, and its derivatives. */
const stirling = (series: SeriesFunctions, k: number, z: Series): Series => {
  const { ring } = series
  const { context } = ring
  const { forms } = context
  const half = forms.number(Q.HALF)
  const sign = k % 2 === 0 ? Q.MINUS_ONE : Q.ONE
  const falling = (n: number): Series => series.power(z, forms.integer(BigInt(-n)))
  const coefficient = (j: number): Form => {
    const bernoulli = Q.make(BigInt(BERNOULLI[j][0]), BigInt(BERNOULLI[j][1]))
    return forms.number(Q.mul(bernoulli, Q.div(factorial(context, 2 * j + k + 1), factorial(context, 2 * j + 2))))
  }
  const tail = ring.multiply(falling(k + 2), ring.compose(falling(2), coefficient, BERNOULLI.length))
  const head: ReadonlyArray<readonly [Series, Form]> =
    k < 0
      ? [
          [ring.multiply(ring.affine(forms.negate(half), forms.one, z), series.ln(z)), forms.one],
          [z, forms.minusOne],
          [ring.monomial(context.ln(forms.scale(forms.pi, Q.TWO))), half]
        ]
      : [
          k === 0 ? [series.ln(z), forms.one] : [falling(k), forms.number(Q.mul(sign, factorial(context, k - 1)))],
          [falling(k + 1), forms.scale(half, Q.mul(sign, factorial(context, k)))]
        ]
  return ring.combine([...head, [tail, forms.number(sign)]])
}

/** `psi` of a series that tends to a positive number or to infinity. */
export const psiOfSeries = (series: SeriesFunctions, k: number, z: Series): Series => {
  if (series.isLarge(z)) return stirling(series, k, z)
  const { context } = series.ring
  const [centre, u] = series.split(z)
  return series.ring.compose(u, (j) =>
    context.forms.scale(psi(context, k + j, centre), Q.reciprocal(factorial(context, j)))
  )
}

/** `2 / sqrt(pi)` */
const errorFactor = (context: SeriesContext): Form => context.forms.scale(context.reciprocal(rootOfPi(context)), Q.TWO)

/** `erf` of a series that is bounded. */
export const erfOfSeries = (series: SeriesFunctions, z: Series): Series => {
  const { ring } = series
  const { context } = ring
  const { minusOne, one } = context.forms
  const [centre, u] = series.split(z)
  return series.integrate(specialCall(context, "erf", centre), u, () => {
    const bell = series.exp(ring.combine([[ring.raise(ring.affine(centre, one, u), 2n), minusOne]]))
    return ring.combine([[bell, errorFactor(context)]])
  })
}

/** `exp(z²) erfc(z)` of a series that tends to infinity. It obeys `y' = 2 z y - 2 / sqrt(pi)`. */
export const scaledErfcOfSeries = (series: SeriesFunctions, z: Series): Series => {
  const { ring } = series
  const { context } = ring
  const { forms } = context
  const known: Array<Form> = []
  if (series.isLarge(z)) {
    const sum = ring.compose(series.power(z, forms.integer(-2n)), (j) => {
      known[j] =
        j === 0 ? context.reciprocal(rootOfPi(context)) : forms.scale(known[j - 1], Q.make(BigInt(1 - 2 * j), 2n))
      return known[j]
    })
    return ring.multiply(series.power(z, forms.minusOne), sum)
  }
  const [centre, u] = series.split(z)
  return ring.compose(u, (j) => {
    if (j === 0) return (known[0] = specialCall(context, SCALED_ERFC, centre))
    const factor = forms.number(Q.make(2n, BigInt(j)))
    const before = j === 1 ? [forms.minusOne, errorFactor(context)] : [factor, known[j - 2]]
    return (known[j] = context.sumOfProducts([[factor, centre, known[j - 1]], before]))
  })
}
