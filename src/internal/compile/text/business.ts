/** The functions of the business pack whose bodies would lose digits in doubles. They follow `number/annuity.ts`. */
import type { Definition } from "../../functions/definition.ts"
import { business } from "../../functions/packs/business.ts"
import { divide, exp, expm1, log1p, power } from "./arithmetic.ts"
import type { Translation } from "./translations.ts"
import { roundToMultiple, roundToward } from "./rounding.ts"
import type { Term, Terms, Value } from "./terms.ts"

const growth = (t: Terms, rate: Term, periods: Term): Term =>
  t.choose([[t.lt(t.abs(rate), 0.5), exp(t, t.mul(periods, log1p(t, rate)))]], power(t, t.add(1, rate), periods))

const timing = (t: Terms, rate: Term, type: Value): Term => t.choose([[t.eq(type, 0), 1]], t.add(1, rate))

const accrued = (t: Terms, rate: Term, periods: Term): Term => {
  const exponent = t.mul(periods, log1p(t, rate))
  const ratio = (above: Term, below: Term): Term => t.choose([[t.eq(below, 0), 1]], divide(t, above, below))
  const slight = t.mul(
    t.mul(periods, ratio(expm1(t, t.upTo(exponent, 1, true)), exponent)),
    ratio(log1p(t, rate), rate)
  )
  return t.choose([[t.le(t.abs(exponent), 1), slight]], divide(t, t.sub(growth(t, rate, periods), 1), rate))
}

const futureValue = (t: Terms, rate: Term, periods: Term, payment: Term, present: Value = 0, type: Value = 0): Term => {
  const [grown, paid] = [growth(t, rate, periods), t.mul(payment, timing(t, rate, type))]
  const growing = t.add(present, divide(t, paid, rate))
  const afterOverflow = t.choose([[t.eq(growing, 0), present]], t.mul(growing, grown))
  const usual = t.add(t.mul(present, grown), t.mul(paid, accrued(t, rate, periods)))
  return t.neg(t.only(t.hasValue(type), t.choose([[t.eq(t.abs(grown), Infinity), afterOverflow]], usual)))
}

const payment = (t: Terms, rate: Term, periods: Term, present: Term, future: Value = 0, type: Value = 0): Term => {
  const grows = t.lt(1, t.abs(growth(t, rate, periods)))
  const either = (ifGrowing: Value, otherwise: Value): Term => t.choose([[grows, ifGrowing]], otherwise)
  const count = either(t.neg(periods), periods)
  const balance = t.add(t.mul(either(future, present), growth(t, rate, count)), either(present, future))
  const each = divide(t, balance, t.mul(accrued(t, rate, count), timing(t, rate, type)))
  return t.only(t.hasValue(type), t.mul(either(1, -1), each))
}

const TRANSLATIONS: Readonly<Record<string, Translation | undefined>> = {
  roundup: /* @__PURE__ */ roundToward(1),
  rounddown: /* @__PURE__ */ roundToward(-1),
  mround: roundToMultiple,
  pmt: payment,
  fv: futureValue,
  pv: (t, rate, periods, each, ...rest) => futureValue(t, rate, t.neg(periods), t.neg(each), ...rest)
}

/** The recipe for a row that computes as one of the pack does, under whatever name. */
export const businessTranslation = ({ evaluate }: Definition): Translation | undefined => {
  const original = business.find((definition) => definition.evaluate === evaluate)
  return original && TRANSLATIONS[original.name]
}
