/** Signs and roots of the coefficients of an integrand. Values of parameters that make one 0 are ignored. */
import { type Form, isBracket } from "../../form/form.ts"
import { signsOf } from "../../form/ranges.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as Sign from "../../number/interval/sign.ts"
import { signOfConstant } from "../../exact/constant.ts"
import { isSquareRoot, rationalizeDenominator } from "../../form/conjugates.ts"
import { giveUp, type IntegrationContext } from "./context.ts"
import { irreducibles, productOf, together, Tower } from "./tower.ts"

/** The sign of a form where it is not 0, if that shows without factoring. */
export const evidentSign = (context: IntegrationContext, form: Form): 1 | -1 | undefined => {
  const signs = signsOf(context.forms, form)
  return !Sign.mayBeNegative(signs) ? 1 : !Sign.mayBePositive(signs) ? -1 : undefined
}

/** The share of the remaining work that the full test of one sign may use. */
const SIGN_SHARE = 1 / 8

/** The sign of a form without parameters, by the full test. */
const signOfNumber = (context: IntegrationContext, form: Form): number | undefined => {
  if (!form.isConstant) return undefined
  const { budget, forms } = context
  const found = signOfConstant(context.write(form), forms.functions, budget, { work: SIGN_SHARE * budget.remaining })
  return found === "none" ? undefined : found
}

/** A product of sums multiplied out, unless that is longer. */
const multipliedOut = (context: IntegrationContext, form: Form): Form => context.smallest(context.expand(form), form)

/** The simplest form with the sign of a constant: 1 or −1 if that is known. It can abort with `Undecided`. */
export const simplestWithSign = (context: IntegrationContext, constant: Form): Form => {
  if (constant === context.forms.zero) return giveUp()
  const known = evidentSign(context, constant) ?? signOfNumber(context, constant)
  if (known === 0) return giveUp()
  if (known !== undefined) return context.of(known)
  const { number, powers } = irreducibles(context, constant)
  const odd = powers.filter(({ exponent }) => exponent % 2 !== 0)
  const sign = context.call("sign", number)
  return multipliedOut(context, context.product([sign, ...odd.map(({ base }) => evidentSign(context, base) ?? base)]))
}

/** The sign of a constant, if no parameter changes it. */
export const signOf = (context: IntegrationContext, constant: Form): number | undefined => {
  const { value } = simplestWithSign(context, constant)
  return value && Q.sign(value)
}

/** Chooses a formula by the sign of a constant. If that depends on parameters, the result is an `if` with both. */
export const bySign = (
  context: IntegrationContext,
  constant: Form,
  ifPositive: () => Form,
  ifNegative: () => Form
): Form => {
  const simplest = simplestWithSign(context, constant)
  if (simplest.value !== undefined) return Q.isNegative(simplest.value) ? ifNegative() : ifPositive()
  const isMirrored = context.forms.leadsNegative(simplest)
  const condition = isMirrored ? context.call("lt", context.forms.negate(simplest), 0) : context.call("gt", simplest, 0)
  return context.call("if", condition, ifPositive(), ifNegative())
}

/** A real `n`th root of either sign, so that that of `a²` is `a`. For an even `n` the constant is positive. */
export const anyRoot = (context: IntegrationContext, constant: Form, n = 2): Form => {
  const { call, times } = context
  const rootOf = (form: Form): Form =>
    n === 2 ? call("sqrt", form) : n === 3 ? call("cbrt", form) : call("root", form, n)
  if (constant.isConstant && !isBracket(constant)) return rootOf(constant)
  const { number, powers } = irreducibles(context, constant)
  const outside = powers.map(({ base, exponent }) => ({ base, exponent: Math.floor(exponent / n) }))
  const inside = powers.map(({ base, exponent }, i) => ({ base, exponent: exponent - n * outside[i].exponent }))
  const radicand = times(call("sign", number), productOf(context, inside))
  return times(productOf(context, outside), rootOf(call("abs", number)), rootOf(multipliedOut(context, radicand)))
}

/** The square root that is not negative. */
export const squareRoot = (context: IntegrationContext, constant: Form): Form =>
  context.call("abs", anyRoot(context, constant))

/** The largest square root of a number in a denominator that is a sum. */
const outermostSurd = (factors: ReadonlyArray<Form>, denominator: Form): Form | undefined => {
  const surds = isBracket(denominator) ? factors.filter((factor) => factor.isConstant && isSquareRoot(factor)) : []
  return surds.length === 0 ? undefined : surds.reduce((a, b) => (b.size > a.size ? b : a))
}

/** A constant as one fraction, with its roots multiplied out and no square root of a number in the denominator. */
export const normalize = (context: IntegrationContext, constant: Form): Form => {
  if (constant.value !== undefined) return constant
  const tower = new Tower(context, context.auxiliary, [constant])
  const quotient = tower.quotientOf(constant)
  if (tower.kernels.every(({ kind }) => kind !== "Power" && kind !== "Call")) return tower.formOfQuotient(quotient)
  const expand = (part: Form): Form => context.expand(part)
  const sides = [tower.field.numerator(quotient), tower.field.denominator(quotient)].map((p) => expand(tower.formOf(p)))
  const [numerator, denominator] = rationalizeDenominator(context.forms, sides, expand, outermostSurd)
  const result = context.quotient(numerator, denominator)
  return result.isConstant && !isBracket(denominator) ? context.expand(result) : together(context, result)
}
