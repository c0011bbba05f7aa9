/** Takes the logarithms in a monomial apart, so that their parts can cancel. */
import * as Q from "../../number/rational/fraction.ts"
import * as Integer from "../../number/integer/integer.ts"
import * as Sign from "../../number/interval/sign.ts"
import type { ByName } from "../../form/facts.ts"
import type { Arithmetic } from "../../form/arithmetic.ts"
import { baseOf, degreeOf, entryFor, factorsOf, type Form, isBracket, partsOf, type Term } from "../../form/form.ts"
import { mapFactors } from "./changes.ts"
import { isRoot } from "./powers.ts"

/** The logarithms to a fixed base. */
const LOGARITHMS: ByName<"ln" | "log2" | "log10"> = { ln: "ln", log2: "log2", log10: "log10" }

/** Whether a form is a logarithm to a fixed base. */
export const isLogarithm = (form: Form): boolean => entryFor(LOGARITHMS, form) !== undefined

/** A logarithm as a sum over the primes and the positive factors of its argument. */
const splitLogarithm = (forms: Arithmetic, form: Form, positive: ReadonlySet<Form>): Form | undefined => {
  const name = entryFor(LOGARITHMS, form)
  if (form.kind !== "Call" || name === undefined) return undefined
  const [argument] = form.args
  if (isBracket(argument) || argument === forms.zero) return undefined
  const [[monomial, coefficient]] = forms.termsOf(argument)
  const two = forms.integer(2n)
  const log = (of: Form): Form => {
    if (of === forms.one) return forms.zero
    if (name === "log10" && of === forms.integer(5n)) return forms.subtract(forms.one, log(two))
    return name !== "log10" && of === (name === "ln" ? forms.e : two) ? forms.one : forms.rawCall(name, of)
  }
  const primes = (n: bigint, sign: bigint): Array<Term> =>
    forms.factorize(Integer.magnitude(n)).map(([prime, count]) => [log(forms.integer(prime)), Q.int(count * sign)])
  // The argument is positive, so a base under a root is, and so is what remains beside positive factors.
  const isPositive = (factor: Form): boolean =>
    baseOf(factor).signs === Sign.POSITIVE || positive.has(baseOf(factor)) || isRoot(factor)
  const factors = factorsOf(monomial)
  const rest = forms.scale(
    forms.product(factors.filter((factor) => !isPositive(factor)).map((factor) => [factor, 1n])),
    Q.int(BigInt(Q.sign(coefficient)))
  )
  const isOddPower = rest.kind === "Power" && Q.isOdd(degreeOf(rest) ?? Q.ZERO)
  const logOfPower = (factor: Form): Term => [
    forms.multiply(log(baseOf(factor)), factor.kind === "Power" ? factor.exponent : forms.one),
    Q.ONE
  ]
  return forms.sum([
    ...primes(coefficient.numerator, 1n),
    ...primes(coefficient.denominator, -1n),
    ...factors.filter(isPositive).map(logOfPower),
    isOddPower ? logOfPower(rest) : [log(rest), Q.ONE]
  ])
}

/** The arguments of the logarithms among some factors. They are positive wherever all of those have a value. */
export const underLogarithms = (factors: ReadonlyArray<Form>): ReadonlySet<Form> =>
  new Set(factors.map(baseOf).filter(isLogarithm).flatMap(partsOf))

/** A monomial with its logarithms taken apart, given some forms that are positive. */
export const splitLogarithms = (forms: Arithmetic, monomial: Form, positive: ReadonlySet<Form>): Form | undefined =>
  mapFactors(forms, monomial, (base) => splitLogarithm(forms, base, positive))
