/** Brings an equation of a system closer to a polynomial one, by taking logarithms or by eliminating a radical. */
import { factorsOf, type Form } from "../../form/form.ts"
import * as Sign from "../../number/interval/sign.ts"
import { norm, radicalOf } from "../equation/radicals.ts"
import { inPrimeLogarithms, splitLogarithm } from "../normalize.ts"
import { Ratio } from "../ratio.ts"
import type { RealContext } from "../real-context.ts"

type Forms = ReadonlyArray<Form>

const hasUnknown = (context: RealContext, form: Form, unknowns: Forms): boolean =>
  unknowns.some((unknown) => context.dependsOn(form, unknown))

/** For an equation between two positive products of powers with constant bases, the equivalent one in their logarithms. */
export const inLogarithms = (context: RealContext, equation: Form, unknowns: Forms): Form | undefined => {
  const { forms } = context
  const varies = (form: Form): boolean => hasUnknown(context, form, unknowns)
  const terms = forms.termsOf(equation)
  const varying = terms.filter(([monomial]) => varies(monomial))
  const isExponential = (factor: Form): boolean =>
    !varies(factor) || (factor.kind === "Power" && !varies(factor.base) && factor.base.signs === Sign.POSITIVE)
  if (varying.length > 2 || (varying.length === 2 && terms.length > 2)) return undefined
  if (!varying.every(([monomial]) => factorsOf(monomial).every(isExponential))) return undefined
  const first = forms.scale(...varying[0])
  const sides = [first, forms.subtract(first, equation)]
  const [left, right] = first.signs === Sign.NEGATIVE ? sides.map((side) => forms.negate(side)) : sides
  if (left.signs !== Sign.POSITIVE || context.signsOf(right) !== Sign.POSITIVE) return undefined
  return inPrimeLogarithms(context, forms.subtract(splitLogarithm(context, left), splitLogarithm(context, right)))
}

/** An equation without its outermost radical. It holds wherever the original does, and may have further solutions. */
export const withoutRadical = (context: RealContext, equation: Form, unknowns: Forms): Form | undefined => {
  const ratio = new Ratio(context, equation)
  const radicals = ratio
    .kernelsOf(ratio.numerator)
    .flatMap((kernel) => (hasUnknown(context, kernel, unknowns) && radicalOf(context, kernel)) || [])
  const outermost = radicals.sort((a, b) => b.radicand.size - a.radicand.size).at(0)
  return outermost && norm(context, ratio.coefficients(ratio.numerator, outermost.kernel), outermost)
}
