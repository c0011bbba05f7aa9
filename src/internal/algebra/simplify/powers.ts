/** Other ways to write a monomial that has powers of numbers, or roots. */
import * as Q from "../../number/rational/fraction.ts"
import * as Sign from "../../number/interval/sign.ts"
import type { Arithmetic } from "../../form/arithmetic.ts"
import {
  baseOf,
  degreeOf,
  factorsOf,
  type Form,
  integerDegreeOf,
  type IntegerPower,
  isBracket,
  isLongPower
} from "../../form/form.ts"
import { asPowers } from "../../form/roots.ts"
import { isSquareRoot, rationalizeDenominator } from "../../form/conjugates.ts"
import { mapFactors } from "./changes.ts"

/** The most digits of a base, or of a power of it that is moved. */
const LONGEST = 12

/** A factor as `(base ^ exponent) ^ times`, where the base is a nonzero number and the exponent is not constant. */
interface Exponential {
  readonly base: Q.Fraction
  readonly exponent: Form
  readonly times: bigint
}

/** A factor as such a power, if it is one. */
export const exponentialOf = (factor: Form): Exponential | undefined => {
  if (factor.kind !== "Power") return undefined
  const times = integerDegreeOf(factor)
  const power = times === undefined ? factor : factor.base
  if (power.kind !== "Power" || power.exponent.isConstant) return undefined
  const base = power.base.value
  if (base === undefined || Q.isZero(base) || Q.digits(base) > LONGEST) return undefined
  return { base, exponent: power.exponent, times: times ?? 1n }
}

const mapExponentials = (
  forms: Arithmetic,
  monomial: Form,
  replace: (power: Exponential) => Form | undefined
): Form | undefined => {
  let changed = false
  const factors = factorsOf(monomial).map((factor): IntegerPower => {
    const power = exponentialOf(factor)
    const other = power && replace(power)
    changed ||= other !== undefined
    return power === undefined || other === undefined ? [factor, 1n] : [other, power.times]
  })
  return changed ? forms.product(factors) : undefined
}

const integerOffsetOf = (forms: Arithmetic, exponent: Form): bigint | undefined => {
  const offset = forms.termsOf(exponent).find(([monomial]) => monomial === forms.one)?.[1]
  return offset !== undefined && Q.isInteger(offset) ? offset.numerator : undefined
}

/** The same power, written as `base^count × base^(exponent - count)`. */
const shifted = (forms: Arithmetic, { base, exponent }: Exponential, count: bigint): Form | undefined => {
  const factor = Q.pow(base, count, LONGEST)
  return factor && forms.scale(forms.power(forms.number(base), forms.subtract(exponent, forms.integer(count))), factor)
}

/** A monomial with the integers out of its exponents: `2^(x + 1)` is `2 × 2^x`. */
export const splitExponents = (forms: Arithmetic, monomial: Form): Form | undefined =>
  mapExponentials(forms, monomial, (power) => {
    const offset = integerOffsetOf(forms, power.exponent)
    return offset === undefined ? undefined : shifted(forms, power, offset)
  })

/**
 * Lets a monomial absorb a coefficient that is a power of one of its bases, so that `2^(x + 3) / 2` becomes
 * `2^(x + 2)`.
 */
export const absorbCoefficient = (forms: Arithmetic, monomial: Form, coefficient: Q.Fraction): Form | undefined => {
  if (Q.isUnit(coefficient) || Q.digits(coefficient) > LONGEST) return undefined
  const logOf = (value: Q.Fraction): number => Math.log(Math.abs(Q.toNumber(value)))
  return mapExponentials(forms, monomial, (power) => {
    // The count in doubles is only a guess, which is then checked exactly.
    const count = Math.round(logOf(coefficient) / logOf(power.base))
    const guess = Number.isFinite(count) ? Q.pow(Q.abs(power.base), BigInt(count), 2 * LONGEST) : undefined
    if (guess === undefined || !Q.equals(guess, Q.abs(coefficient))) return undefined
    return shifted(forms, power, BigInt(power.times < 0n ? count : -count))
  })
}

/** A monomial with primes for its positive bases: `12^x` is `2^(2x) × 3^x`. */
export const toPrimeBases = (forms: Arithmetic, monomial: Form): Form | undefined =>
  mapExponentials(forms, monomial, ({ base, exponent }) => {
    if (Q.isNegative(base)) return undefined
    const powersOf = (n: bigint, sign: bigint): Array<IntegerPower> =>
      forms
        .factorize(n)
        .map(([prime, count]) => [forms.power(forms.integer(prime), forms.distribute(exponent, Q.int(count))), sign])
    return forms.product([...powersOf(base.numerator, 1n), ...powersOf(base.denominator, -1n)])
  })

/** Whether a factor is a fractional power. */
export const isRoot = (factor: Form): boolean => !Q.isInteger(degreeOf(factor) ?? Q.ONE)

/** Finds the repeated factors of the sums under a monomial's roots, so that they can be moved out. */
export const factorUnderRoots = (forms: Arithmetic, monomial: Form): Form | undefined => {
  const factors = factorsOf(monomial)
  const others = factors.map((factor) => {
    if (factor.kind !== "Power" || !isRoot(factor)) return factor
    const powers = asPowers(forms, factor.base)
    const root = powers === undefined || powers === forms.zero ? factor : forms.power(powers, factor.exponent)
    return factorsOf(root).some((part) => baseOf(part) === powers) ? factor : root
  })
  return others.some((other, i) => other !== factors[i]) ? forms.multiply(...others) : undefined
}

const isRootOfPrime = (factor: Form): boolean =>
  baseOf(factor).signs === Sign.POSITIVE && baseOf(factor).value !== undefined && isSquareRoot(factor)

/** Removes sums of square roots from the denominator of a monomial, by multiplying by their conjugates. */
export const rationalize = (forms: Arithmetic, monomial: Form, expand: (form: Form) => Form): Form | undefined =>
  mapFactors(forms, monomial, (base, degree) => {
    if (!Q.isNegative(degree) || !isBracket(base) || !base.isConstant || base.terms.length > 4) return undefined
    const [numerator, denominator] = rationalizeDenominator(forms, [forms.one, expand(base)], expand, (factors) =>
      factors.every(isRootOfPrime) ? factors[0] : undefined
    )
    // This is the base again, written as a reciprocal, so that its negative power has no denominator.
    return denominator.value === undefined || denominator === forms.zero
      ? undefined
      : forms.divide(denominator, numerator)
  })

/** A monomial with its long powers of numbers worked out, where they are fractions. */
export const workOutPowers = (forms: Arithmetic, monomial: Form): Form | undefined => {
  const powers = factorsOf(monomial).filter(isLongPower)
  const value = powers.length === 0 ? undefined : forms.constants.fractionOf(forms.multiply(...powers))
  return value && forms.scale(forms.multiply(...factorsOf(monomial).filter((factor) => !isLongPower(factor))), value)
}
