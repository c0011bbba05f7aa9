/** Normalizes values to the way that a person would write them, so that equal numbers usually have the same form. */
import { baseOf, degreeOf, factorsOf, type Form, isAtom, isBracket, isCallOf, type Term } from "../form/form.ts"
import * as Q from "../number/rational/fraction.ts"
import * as Sign from "../number/interval/sign.ts"
import { cancelled } from "../form/rational-functions.ts"
import { isSquareRoot, rationalizeDenominator } from "../form/conjugates.ts"
import { Ratio } from "./ratio.ts"
import type { SolverContext } from "./context.ts"

/** The largest form that is normalized, and the highest power of a sum that it may contain. */
const MAX_SIZE = 400
const MAX_EXPONENT = 8

/** Whether a form is a logarithm to any base. */
export const isLogarithm = (form: Form): boolean =>
  isCallOf(form, "ln") || isCallOf(form, "log") || isCallOf(form, "log2") || isCallOf(form, "log10")

/** The logarithm of a positive form, split into a sum over its primes and other factors if these are all positive. */
export const splitLogarithm = (context: SolverContext, form: Form): Form => {
  const { calls, forms } = context
  const ofInteger = (n: bigint, sign: bigint): Array<Term> =>
    forms.factorize(n).map(([prime, count]) => [calls.standard("ln", forms.integer(prime)), Q.int(sign * count)])
  if (form.signs !== Sign.POSITIVE || isBracket(form)) return calls.standard("ln", form)
  if (form.value !== undefined)
    return forms.sum([...ofInteger(form.value.numerator, 1n), ...ofInteger(form.value.denominator, -1n)])
  if (form.kind === "Power" && form.base.signs === Sign.POSITIVE)
    return forms.multiply(form.exponent, splitLogarithm(context, form.base))
  const [[monomial, coefficient]] = forms.termsOf(form)
  const parts = [forms.number(coefficient), ...factorsOf(monomial)]
  return parts.includes(form) || parts.some(({ signs }) => signs !== Sign.POSITIVE)
    ? calls.standard("ln", form)
    : context.sum(parts.map((part) => splitLogarithm(context, part)))
}

/** `e ^ exponent`, with `e ^ (u ln b)` as `b ^ u`. */
export const exponential = (context: SolverContext, exponent: Form): Form => {
  const { forms } = context
  if (!context.partsIn(exponent).some((part) => isCallOf(part, "ln"))) return forms.power(forms.e, exponent)
  const powers = forms.termsOf(context.expand(exponent)).map(([monomial, coefficient]) => {
    const term = forms.scale(monomial, coefficient)
    const [log, other] = factorsOf(monomial).filter((factor) => isCallOf(factor, "ln"))
    return log === undefined || other !== undefined || log.args[0].signs !== Sign.POSITIVE
      ? forms.power(forms.e, term)
      : forms.power(log.args[0], forms.divide(term, log))
  })
  return forms.product(powers.map((power) => [power, 1n]))
}

/** Rewrites each logarithm of a constant in natural logarithms of primes: `ln(12)` becomes `2 ln(2) + ln(3)`. */
export const inPrimeLogarithms = (context: SolverContext, form: Form): Form => {
  const { forms } = context
  const hasLogarithm = (part: Form): boolean => context.partsIn(part).some(isLogarithm)
  const step = (part: Form): Form => {
    if (!part.isConstant) return part
    if (isCallOf(part, "ln")) return splitLogarithm(context, part.args[0])
    if (part.kind === "Call" && isLogarithm(part)) return context.rewrite(context.unfoldCall(part) ?? forms.zero, step)
    if (part.kind !== "Power" || part.base.signs !== Sign.POSITIVE || !hasLogarithm(part.exponent)) return part
    return exponential(context, cancelled(context, forms.multiply(part.exponent, splitLogarithm(context, part.base))))
  }
  return hasLogarithm(form) ? context.rewrite(form, step) : form
}

const isSurd = (factor: Form): boolean => baseOf(factor).value !== undefined && isSquareRoot(factor)

/** A quotient as one sum, if multiplying by conjugates makes its denominator rational. */
const rationalized = (context: SolverContext, form: Form): Form | undefined => {
  const { forms } = context
  const ratio = new Ratio(context, form)
  const expand = (part: Form): Form => context.expand(part)
  const sides = [ratio.numerator, ratio.denominator].map((p) => expand(ratio.formOf(p)))
  const [top, bottom] = rationalizeDenominator(forms, sides, expand, (factors) => factors.find(isSurd))
  if (ratio.dividesByZero || bottom.value === undefined || Q.isZero(bottom.value)) return undefined
  const sum = forms.distribute(top, Q.reciprocal(bottom.value))
  if (!isBracket(sum)) return sum
  const lcd = forms.contentOf(sum).denominator
  const singleFraction = forms.scale(forms.distribute(sum, Q.int(lcd)), Q.make(1n, lcd))
  const isAlgebraic = sum.terms.every(([monomial]) => factorsOf(monomial).every(isSquareRoot))
  return isAlgebraic || singleFraction.size < sum.size ? singleFraction : sum
}

/** Whether multiplying a power out would only make it longer. */
export const isHighPower = (form: Form): boolean =>
  isBracket(baseOf(form)) && Math.abs(Q.toNumber(degreeOf(form) ?? Q.ONE)) > MAX_EXPONENT

/** A form with the same value, which is usually smaller. */
export const normalize = (context: SolverContext, form: Form): Form => {
  if (isAtom(form) || form.size > MAX_SIZE || context.partsIn(form).some(isHighPower)) return form
  const inPrimes = inPrimeLogarithms(context, form)
  const candidates = [...new Set([form, inPrimes])].flatMap((each) =>
    each.isConstant
      ? [rationalized(context, each) ?? context.smallest(each, cancelled(context, each))]
      : [each, cancelled(context, each)]
  )
  return context.smallest(candidates[0], ...candidates)
}
