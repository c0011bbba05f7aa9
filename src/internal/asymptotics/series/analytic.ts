/**
 * Recognises forms that are analytic in their parameters on a connected domain. Such a form is 0 everywhere or almost
 * nowhere, so one point decides which. `abs(a) - a` and `atan(a) + atan(1/a) - pi/2` are counterexamples.
 */
import {
  baseOf,
  factorsOf,
  type Form,
  integerDegreeOf,
  isNaturalPower,
  isVariable,
  monomialsOf,
  partsOf
} from "../../form/form.ts"
import * as Sign from "../../number/interval/sign.ts"
import { bottomUp } from "../../form/walk.ts"
import { type SeriesContext } from "./context.ts"

/** For each term, the factors that contain parameters. */
const parameterFactors = (context: SeriesContext, form: Form): Array<Array<Form>> =>
  monomialsOf(form).map((monomial) => factorsOf(monomial).filter((factor) => context.hasParameters(factor)))

const isPowerOfVariable = (factor: Form): boolean => isVariable(baseOf(factor)) && isNaturalPower(factor)

const isPolynomial = (context: SeriesContext, form: Form): boolean =>
  parameterFactors(context, form).every((factors) => factors.every(isPowerOfVariable))

const isLinear = (context: SeriesContext, form: Form): boolean =>
  parameterFactors(context, form).every((factors) => factors.length < 2 && factors.every(isVariable))

/** Whether the values of the parameters for which a form is positive are a convex set. */
const isPositiveOnConvexSet = (context: SeriesContext, form: Form): boolean =>
  isLinear(context, form) || (form.signs === Sign.POSITIVE && isPolynomial(context, form))

const keepsAnalytic = (context: SeriesContext, form: Form): boolean => {
  if (!context.hasParameters(form)) return true
  if (form.kind === "Power") return integerDegreeOf(form) !== undefined || isPositiveOnConvexSet(context, form.base)
  if (form.kind !== "Call") return form.kind !== "Verbatim"
  switch (form.standardName) {
    case "sin":
    case "cos":
      return true
    case "ln":
      return isPositiveOnConvexSet(context, form.args[0])
    case "asin":
      return isLinear(context, form.args[0])
    case "atan":
      return isPolynomial(context, form.args[0])
    default:
      return false
  }
}

/** Whether a form is known to be analytic in its parameters. */
export const isAnalytic = (context: SeriesContext, root: Form): boolean =>
  bottomUp<boolean>(root, new Map(), partsOf, (form, parts) => {
    context.forms.budget.spend(2 + parts.length)
    return parts.every(Boolean) && keepsAnalytic(context, form)
  })

/** Whether a form is an expanded polynomial, which is identically 0 only if it is written as 0. */
export const isExpandedPolynomial = (form: Form): boolean =>
  monomialsOf(form).every((monomial) => factorsOf(monomial).every(isPowerOfVariable))
