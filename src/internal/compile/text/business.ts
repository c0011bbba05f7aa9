/** Translates the business functions whose bodies would lose digits in doubles. It follows `special/annuity.ts`. */
import type { Definition } from "../../functions/definition.ts"
import { business } from "../../functions/packs/business.ts"
import { divide, exp, expm1, log1p, power } from "./arithmetic.ts"
import type { Translation } from "./translations.ts"
import { roundToMultiple, roundToward } from "./rounding.ts"
import type { Term, Terms, Value } from "./terms.ts"

const growth = (terms: Terms, rate: Term, periods: Term): Term =>
  terms.choose(
    [[terms.lt(terms.abs(rate), 0.5), exp(terms, terms.mul(periods, log1p(terms, rate)))]],
    power(terms, terms.add(1, rate), periods)
  )

const timing = (terms: Terms, rate: Term, type: Value): Term =>
  terms.choose([[terms.eq(type, 0), 1]], terms.add(1, rate))

const accrued = (terms: Terms, rate: Term, periods: Term): Term => {
  const exponent = terms.mul(periods, log1p(terms, rate))
  const ratio = (numerator: Term, denominator: Term): Term =>
    terms.choose([[terms.eq(denominator, 0), 1]], divide(terms, numerator, denominator))
  const slight = terms.mul(
    terms.mul(periods, ratio(expm1(terms, terms.upTo(exponent, 1, true)), exponent)),
    ratio(log1p(terms, rate), rate)
  )
  return terms.choose(
    [[terms.le(terms.abs(exponent), 1), slight]],
    divide(terms, terms.sub(growth(terms, rate, periods), 1), rate)
  )
}

const futureValue = (
  terms: Terms,
  rate: Term,
  periods: Term,
  payment: Term,
  present: Value = 0,
  type: Value = 0
): Term => {
  const [grown, paid] = [growth(terms, rate, periods), terms.mul(payment, timing(terms, rate, type))]
  const growing = terms.add(present, divide(terms, paid, rate))
  const afterOverflow = terms.choose([[terms.eq(growing, 0), present]], terms.mul(growing, grown))
  const usual = terms.add(terms.mul(present, grown), terms.mul(paid, accrued(terms, rate, periods)))
  return terms.neg(
    terms.only(terms.hasValue(type), terms.choose([[terms.eq(terms.abs(grown), Infinity), afterOverflow]], usual))
  )
}

const payment = (terms: Terms, rate: Term, periods: Term, present: Term, future: Value = 0, type: Value = 0): Term => {
  const grows = terms.lt(1, terms.abs(growth(terms, rate, periods)))
  const either = (ifGrowing: Value, otherwise: Value): Term => terms.choose([[grows, ifGrowing]], otherwise)
  const count = either(terms.neg(periods), periods)
  const balance = terms.add(terms.mul(either(future, present), growth(terms, rate, count)), either(present, future))
  const each = divide(terms, balance, terms.mul(accrued(terms, rate, count), timing(terms, rate, type)))
  return terms.only(terms.hasValue(type), terms.mul(either(1, -1), each))
}

const TRANSLATIONS: Readonly<Record<string, Translation | undefined>> = {
  roundup: /* @__PURE__ */ roundToward(1),
  rounddown: /* @__PURE__ */ roundToward(-1),
  mround: roundToMultiple,
  pmt: payment,
  fv: futureValue,
  pv: (terms, rate, periods, each, ...rest) => futureValue(terms, rate, terms.neg(periods), terms.neg(each), ...rest)
}

/** The translation for a function that has the `evaluate` of one in the pack, whatever its name. */
export const businessTranslation = ({ evaluate }: Definition): Translation | undefined => {
  const original = business.find((definition) => definition.evaluate === evaluate)
  return original && TRANSLATIONS[original.name]
}
