/** Signs and roots of the coefficients of an integrand. Values of parameters that make one 0 are left aside. */
import { degreeOf, factorsOf, type Form, isBracket } from "../../form/form.ts"
import { signsOf } from "../../form/ranges.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as Sign from "../../number/interval/sign.ts"
import { giveUp } from "./attempts.ts"
import { irreducibles, productOf, together, Tower } from "./tower.ts"
import type { Workbench } from "./context.ts"

/** The sign of a form where it is not 0, if that shows without factoring. */
export const plainSign = (w: Workbench, form: Form): 1 | -1 | undefined => {
  const signs = signsOf(w.forms, form)
  return !Sign.mayBeNegative(signs) ? 1 : !Sign.mayBePositive(signs) ? -1 : undefined
}

/** A product of brackets multiplied out, unless that is longer. */
const multipliedOut = (w: Workbench, form: Form): Form => w.smallest(w.expand(form), form)

/** The simplest form with the sign of a constant: 1 or −1 if that is known. It can abort with `Undecided`. */
export const signCarrier = (w: Workbench, constant: Form): Form => {
  if (constant === w.forms.zero) return giveUp()
  const known = plainSign(w, constant)
  if (known !== undefined) return w.of(known)
  const { number, powers } = irreducibles(w, constant)
  const odd = powers.filter(({ exponent }) => exponent % 2 !== 0)
  return multipliedOut(w, w.product([w.call("sign", number), ...odd.map(({ base }) => plainSign(w, base) ?? base)]))
}

/** The sign of a constant, if no parameter changes it. */
export const signOf = (w: Workbench, constant: Form): number | undefined => {
  const { value } = signCarrier(w, constant)
  return value && Q.sign(value)
}

/** One formula or the other by the sign of a constant, and both under a condition if parameters decide it. */
export const bySign = (w: Workbench, constant: Form, ifPositive: () => Form, ifNegative: () => Form): Form => {
  const carrier = signCarrier(w, constant)
  if (carrier.value !== undefined) return Q.isNegative(carrier.value) ? ifNegative() : ifPositive()
  const isMirrored = w.forms.leadsNegative(carrier)
  const condition = isMirrored ? w.call("lt", w.forms.negate(carrier), 0) : w.call("gt", carrier, 0)
  return w.call("if", condition, ifPositive(), ifNegative())
}

/** A real `n`th root of either sign, so that that of `a²` is `a`. For an even `n` the constant is positive. */
export const anyRoot = (w: Workbench, constant: Form, n = 2): Form => {
  const rootOf = (form: Form): Form =>
    n === 2 ? w.call("sqrt", form) : n === 3 ? w.call("cbrt", form) : w.call("root", form, n)
  if (constant.isConstant && !isBracket(constant)) return rootOf(constant)
  const { number, powers } = irreducibles(w, constant)
  const outside = powers.map(({ base, exponent }) => ({ base, exponent: Math.floor(exponent / n) }))
  const inside = powers.map(({ base, exponent }, i) => ({ base, exponent: exponent - n * outside[i].exponent }))
  const radicand = w.times(w.call("sign", number), productOf(w, inside))
  return w.times(productOf(w, outside), rootOf(w.call("abs", number)), rootOf(multipliedOut(w, radicand)))
}

/** The square root that is not negative. */
export const squareRoot = (w: Workbench, constant: Form): Form => w.call("abs", anyRoot(w, constant))

/** How many square roots are taken out of a denominator. */
const MOST_CONJUGATES = 3

const isSurd = (form: Form): boolean => form.isConstant && Q.equals(degreeOf(form) ?? Q.ONE, Q.HALF)

/** A constant as one fraction, with its roots multiplied out and the square roots of numbers above the bar. */
export const tidy = (w: Workbench, constant: Form): Form => {
  if (constant.value !== undefined) return constant
  const { forms } = w
  const tower = new Tower(w, w.helper, [constant])
  const quotient = tower.quotientOf(constant)
  if (tower.kernels.every(({ kind }) => kind !== "Power" && kind !== "Call")) return tower.formOfQuotient(quotient)
  let [above, below] = [tower.field.numerator(quotient), tower.field.denominator(quotient)].map((side) =>
    w.expand(tower.formOf(side))
  )
  for (let round = 0; round < MOST_CONJUGATES && isBracket(below); round++) {
    const surds = below.terms.flatMap(([monomial]) => factorsOf(monomial).filter(isSurd))
    if (surds.length === 0) break
    const outermost = surds.reduce((a, b) => (b.size > a.size ? b : a))
    const conjugate = forms.sum(
      below.terms.map(([part, by]) => [part, factorsOf(part).includes(outermost) ? Q.neg(by) : by])
    )
    ;[above, below] = [above, below].map((side) => w.expand(w.times(side, conjugate)))
  }
  const result = w.over(above, below)
  return result.isConstant && !isBracket(below) ? w.expand(result) : together(w, result)
}
