/** Where a coefficient with parameters is 0, as the zeros of simpler ones. */
import { type Form, isBracket, isCallOf, isVariable, monomialsOf, type Term } from "../../form/form.ts"
import { Factorizer } from "../../algebra/rational/factor.ts"
import { asIntegerPower } from "../../algebra/rational/product.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as Sign from "../../number/interval/sign.ts"
import { argumentOfLn, type SeriesContext } from "./context.ts"

/** The largest sum that is factored. */
const MAX_SIZE = 200

/** A simpler form with the same zeros as a call. */
const innerOf = ({ forms }: SeriesContext, form: Form): Form | undefined => {
  if (isCallOf(form, "abs") || isCallOf(form, "atan") || isCallOf(form, "asin")) return form.args[0]
  const inner = argumentOfLn(form)
  return inner && forms.subtract(inner, forms.one)
}

/**
 * Irreducible forms at whose zeros the given one is 0. With `"possible"`, they cover all its zeros. With `"certain"`,
 * the base of a power is left out unless the exponent is positive.
 */
export const zerosOf = (context: SeriesContext, root: Form, which: "possible" | "certain"): Array<Form> => {
  const { forms } = context
  const zeros = new Set<Form>()
  // Iterating over a set also visits the elements that are added meanwhile.
  const work = new Set([root])
  for (const form of work) {
    forms.budget.spend(1)
    if (!Sign.mayBeZero(form.signs)) continue
    const inner = innerOf(context, form)
    if (inner !== undefined) work.add(inner)
    else if (form.kind === "Product") for (const factor of form.factors) work.add(factor)
    else if (form.kind === "Sum" && form.terms.length === 1) work.add(form.terms[0][0])
    else if (form.kind === "Power") {
      if (which === "possible" || form.exponent.signs === Sign.POSITIVE) work.add(form.base)
    } else {
      const mayFactor = isBracket(form) && form.size <= MAX_SIZE && context.isFixed(form) && context.hasParameters(form)
      const product = mayFactor ? new Factorizer(forms).factor([[form, 1n]]) : undefined
      if (product === undefined || product.factors.length === 0) zeros.add(form)
      for (const factor of product?.factors ?? []) {
        const [base, times] = asIntegerPower(factor)
        if (!isBracket(base)) work.add(factor)
        else if (times > 0n) zeros.add(base)
      }
    }
  }
  return [...zeros]
}

/** A parameter, and its value in terms of others. */
export type Solved = readonly [parameter: Form, value: Form]

/** Solves a linear form for a parameter. It avoids a positive one if it can, so that its sign stays known. */
export const solvedFor = ({ forms }: SeriesContext, form: Form): Solved | undefined => {
  if (!monomialsOf(form).every((monomial) => isVariable(monomial) || monomial.isConstant)) return undefined
  const terms = forms.termsOf(form).filter(([monomial]) => isVariable(monomial))
  const [parameter, times] = terms.find(([{ signs }]) => signs !== Sign.POSITIVE) ?? terms[0]
  return [parameter, forms.subtract(parameter, forms.distribute(form, Q.reciprocal(times)))]
}

/** Adds the value of one more parameter to some linear values, and substitutes it into the others. */
export const withValue = (
  { forms }: SeriesContext,
  values: ReadonlyMap<Form, Form>,
  [parameter, value]: Solved
): ReadonlyMap<Form, Form> => {
  const substituted = ([monomial, times]: Term): ReadonlyArray<Term> =>
    monomial === parameter ? forms.termsOf(forms.distribute(value, times)) : [[monomial, times]]
  const updated = (form: Form): Form => forms.sum(forms.termsOf(form).flatMap(substituted))
  return new Map(Array.from(values, ([other, form]) => [other, updated(form)])).set(parameter, value)
}
