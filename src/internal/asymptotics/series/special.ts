/** The gamma and error functions of a truncated series: by Taylor's series, or at infinity by the asymptotic ones. */
import type { Form } from "../../form/form.ts"
import { BERNOULLI } from "../../number/special/bernoulli.ts"
import * as Cost from "../../number/cost.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as Integer from "../../number/integer/integer.ts"
import type { SeriesFunctions } from "./elementary.ts"
import type { Symbols } from "./symbols.ts"
import type { Series } from "./truncated.ts"

/** The name of `exp(x²) erfc(x)`, which has a series at infinity. Nothing that does not move is given to it. */
export const SCALED_ERFC = "\0erfcx"

/** A call of a function of the special pack. */
export const specialCall = ({ calls, forms }: Symbols, name: string, ...args: ReadonlyArray<Form>): Form =>
  calls.apply(name, forms.functions.get(name), args)

/** `n!`, charged by its length. */
export const factorial = ({ forms }: Symbols, n: number): Q.Fraction => {
  forms.budget.spend(n + Cost.ofPower(n * Math.log10(n + 1)))
  return Q.int(Integer.factorial(BigInt(n)))
}

const rootOfPi = ({ forms }: Symbols): Form => forms.power(forms.pi, forms.number(Q.HALF))

/** Derivative number `k + 1` of `lgamma`, at what is above 0: `lgamma` itself for −1, and `digamma` for 0. */
export const psi = (symbols: Symbols, k: number, z: Form): Form => {
  const { forms } = symbols
  if (k === 1 && z === forms.one) return forms.scale(forms.multiply(forms.pi, forms.pi), Q.make(1n, 6n))
  if (k > 0) return specialCall(symbols, "polygamma", forms.integer(BigInt(k)), z)
  if (k === 0 || symbols.moves(z)) return specialCall(symbols, k === 0 ? "digamma" : "lgamma", z)
  return symbols.ln(z === forms.number(Q.HALF) ? rootOfPi(symbols) : specialCall(symbols, "gamma", z))
}

/** Stirling's series, and its derivatives. */
const stirling = (series: SeriesFunctions, k: number, z: Series): Series => {
  const { ring } = series
  const { symbols } = ring
  const { forms } = symbols
  const half = forms.number(Q.HALF)
  const sign = k % 2 === 0 ? Q.MINUS_ONE : Q.ONE
  const falling = (n: number): Series => series.power(z, forms.integer(BigInt(-n)))
  const coefficient = (j: number): Form => {
    const bernoulli = Q.make(BigInt(BERNOULLI[j][0]), BigInt(BERNOULLI[j][1]))
    return forms.number(Q.mul(bernoulli, Q.div(factorial(symbols, 2 * j + k + 1), factorial(symbols, 2 * j + 2))))
  }
  const tail = ring.multiply(falling(k + 2), ring.compose(falling(2), coefficient, BERNOULLI.length))
  const head: ReadonlyArray<readonly [Series, Form]> =
    k < 0
      ? [
          [ring.multiply(ring.affine(forms.negate(half), forms.one, z), series.ln(z)), forms.one],
          [z, forms.minusOne],
          [ring.monomial(symbols.ln(forms.scale(forms.pi, Q.TWO))), half]
        ]
      : [
          k === 0 ? [series.ln(z), forms.one] : [falling(k), forms.number(Q.mul(sign, factorial(symbols, k - 1)))],
          [falling(k + 1), forms.scale(half, Q.mul(sign, factorial(symbols, k)))]
        ]
  return ring.combine([...head, [tail, forms.number(sign)]])
}

/** `psi` of a series that tends to a number above 0, or to infinity. */
export const psiOfSeries = (series: SeriesFunctions, k: number, z: Series): Series => {
  if (series.isLarge(z)) return stirling(series, k, z)
  const { symbols } = series.ring
  const [centre, u] = series.split(z)
  return series.ring.compose(u, (j) =>
    symbols.forms.scale(psi(symbols, k + j, centre), Q.reciprocal(factorial(symbols, j)))
  )
}

/** `2 / sqrt(pi)` */
const errorFactor = (symbols: Symbols): Form => symbols.forms.scale(symbols.reciprocal(rootOfPi(symbols)), Q.TWO)

/** `erf` of a series that is bounded. */
export const erfOfSeries = (series: SeriesFunctions, z: Series): Series => {
  const { ring } = series
  const { symbols } = ring
  const { minusOne, one } = symbols.forms
  const [centre, u] = series.split(z)
  return series.integrate(specialCall(symbols, "erf", centre), u, () => {
    const bell = series.exp(ring.combine([[ring.raise(ring.affine(centre, one, u), 2n), minusOne]]))
    return ring.combine([[bell, errorFactor(symbols)]])
  })
}

/** `exp(z²) erfc(z)` of a series that tends to infinity. It obeys `y' = 2 z y - 2 / sqrt(pi)`. */
export const scaledErfcOfSeries = (series: SeriesFunctions, z: Series): Series => {
  const { ring } = series
  const { symbols } = ring
  const { forms } = symbols
  const known: Array<Form> = []
  if (series.isLarge(z)) {
    const sum = ring.compose(series.power(z, forms.integer(-2n)), (j) => {
      known[j] =
        j === 0 ? symbols.reciprocal(rootOfPi(symbols)) : forms.scale(known[j - 1], Q.make(BigInt(1 - 2 * j), 2n))
      return known[j]
    })
    return ring.multiply(series.power(z, forms.minusOne), sum)
  }
  const [centre, u] = series.split(z)
  return ring.compose(u, (j) => {
    if (j === 0) return (known[0] = specialCall(symbols, SCALED_ERFC, centre))
    const factor = forms.number(Q.make(2n, BigInt(j)))
    const before = j === 1 ? [forms.minusOne, errorFactor(symbols)] : [factor, known[j - 2]]
    return (known[j] = symbols.sumOfProducts([[factor, centre, known[j - 1]], before]))
  })
}
