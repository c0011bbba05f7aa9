/** Equations with the unknown in several logarithms. Each argument is positive wherever the equation has a value. */
import { type Form, isCallOf } from "../../form/form.ts"
import * as Q from "../../number/rational/fraction.ts"
import { gcdOfFractions } from "../../number/rational/metered.ts"
import { nonZero } from "../logic.ts"
import { Ratio } from "../ratio.ts"
import { exponential, inPrimeLogarithms, splitLogarithm, normalize } from "../normalize.ts"
import { cancelled } from "../../form/rational-functions.ts"
import { asCombination, ifChanged, type Method } from "./method.ts"

/** Rewrites `m ln u + n ln v = w` as `u^m v^n = e^w`. */
export const byJoiningLogarithms: Method = (search, equation) => {
  const { context } = search
  const { budget, forms } = context
  const logs = equation.kernels.filter((kernel) => isCallOf(kernel, "ln"))
  const combination = logs.length === 0 ? undefined : asCombination(search, equation, logs)
  if (combination === undefined || combination.multiples.includes(forms.zero)) return undefined
  const { multiples, rest } = combination
  const inPrimes = (form: Form): Form => cancelled(context, inPrimeLogarithms(context, form))
  const ratios = multiples.map((multiple) => inPrimes(forms.divide(multiple, multiples[0])).value)
  if (!ratios.every((ratio) => ratio !== undefined)) return undefined
  const unit = gcdOfFractions(ratios, budget)
  const solve = () => {
    const product = forms.product(logs.map(({ args }, i) => [args[0], Q.div(ratios[i], unit).numerator]))
    const exponent = normalize(context, forms.divide(rest, forms.scale(multiples[0], Q.neg(unit))))
    return search.zeros(forms.subtract(product, normalize(context, exponential(context, exponent))))
  }
  return search.assuming(nonZero(multiples[0]), solve, () => search.zeros(rest))
}

/** Rewrites `ln(c u^m v^n)` as `ln |c| + m ln |u| + n ln |v|`. */
export const bySplittingLogarithms: Method = (search, equation) => {
  const { context } = search
  const { calls, forms } = context
  const logs = equation.kernels.filter((kernel) => isCallOf(kernel, "ln"))
  const magnitude = (form: Form): Form =>
    [form, forms.negate(form)].find((signed) => logs.some(({ args }) => args[0] === signed)) ??
    calls.standard("abs", form)
  const ofFactor = (form: Form): Form =>
    form.kind === "Power" && form.exponent.value !== undefined
      ? forms.multiply(form.exponent, ofFactor(form.base))
      : splitLogarithm(context, magnitude(form))
  const images = logs.flatMap((log) => {
    const ratio = new Ratio(context, log.args[0])
    const powers = ratio.powers()
    const isSimple = powers.length === 2 && powers[1][0] === log.args[0] && log.args[0].kind !== "Power"
    if (isSimple || ratio.dividesByZero || powers.some(([base]) => base === forms.zero)) return []
    return [[log, forms.sum(powers.map(([base, times]) => [ofFactor(base), Q.int(times)]))] as const]
  })
  const split = logs.length === 0 ? undefined : context.trySubstitute(equation.form, images)
  return ifChanged(search, equation, split && inPrimeLogarithms(context, split))
}
