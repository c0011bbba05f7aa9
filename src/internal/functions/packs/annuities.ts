/**
 * `pmt`, `pv` and `fv` each solve one balance for one of its amounts:
 *
 *     present × (1 + rate)^periods + payment × (1 + rate × type) × ((1 + rate)^periods − 1) / rate + future = 0
 *
 * A `type` other than 0 counts as 1, and puts each payment at the start of its period.
 */
import type { Expr } from "../../expr/model.ts"
import { add, apply, div, mul, neg, num, one, pow, sub, two, zero } from "../../expr/node.ts"
import * as smart from "../../expr/smart-constructors.ts"
import * as annuity from "../../number/special/annuity.ts"
import type { Definition } from "../definition.ts"
import { isIntegerCondition } from "../family.ts"

const growth = (rate: Expr, periods: Expr): Expr => pow(add(one, rate), periods)

const isEarly = (type: Expr = zero): Expr =>
  type._tag === "Num" ? (type.exact.value === 0n ? zero : one) : apply("ne", type, zero)

const timing = (rate: Expr, type: Expr | undefined): Expr => smart.add(one, smart.mul(rate, isEarly(type)))

/** What a payment of 1 at the end of each period comes to. */
export type Accrual = (rate: Expr, periods: Expr) => Expr

/** The accrual in closed form, which is valid at any rate but 0. */
export const closedForm: Accrual = (rate, periods) => div(sub(growth(rate, periods), one), rate)

/** The coefficients of `rate` and of its square in the accrual: `periods` choose 2, and choose 3. */
const coefficients = (periods: Expr): readonly [Expr, Expr] => {
  const pairs = div(mul(periods, sub(periods, one)), two)
  return [pairs, div(mul(pairs, sub(periods, two)), num(3))]
}

/**
 * A value at rate 0, written as the first terms of its Taylor series in the rate, so that its first derivatives are
 * right. The added fractional power and those derivatives of it are 0 there. Its higher derivatives are undefined, so a
 * higher derivative of the whole fails instead of being wrong.
 */
const atRateZero = (rate: Expr, ...terms: ReadonlyArray<Expr>): Expr =>
  add(
    terms.reduceRight((later, term) => add(term, mul(rate, later))),
    pow(rate, num(terms.length - 0.5))
  )

/** The exact accrual: the sum of a geometric series. */
export const geometricSum: Accrual = (rate, periods) =>
  apply("if", rate, closedForm(rate, periods), atRateZero(rate, periods, ...coefficients(periods)))

/** The three functions as formulas of their arguments. */
export const annuityFormulas = (accrual: Accrual): Record<"pmt" | "pv" | "fv", (args: ReadonlyArray<Expr>) => Expr> => {
  const accrued = (rate: Expr, periods: Expr, type: Expr | undefined): Expr =>
    smart.mul(accrual(rate, periods), timing(rate, type))
  const grownPlus = (amount: Expr | undefined, rate: Expr, periods: Expr, rest: Expr | undefined): Expr =>
    smart.add(amount === undefined ? zero : mul(amount, growth(rate, periods)), rest ?? zero)
  const fv = ([rate, periods, payment, present, type]: ReadonlyArray<Expr>): Expr =>
    neg(grownPlus(present, rate, periods, mul(payment, accrued(rate, periods, type))))
  return {
    pmt: ([rate, periods, present, future, type]) =>
      neg(div(grownPlus(present, rate, periods, future), accrued(rate, periods, type))),
    // Seen from its end, an annuity runs backwards, and its payments flow the other way.
    pv: ([rate, periods, payment, ...rest]) => fv([rate, neg(periods), neg(payment), ...rest]),
    fv
  }
}

const hasGrowth = (rate: Expr, periods: Expr): Array<Expr> => [
  apply("or", apply("ge", rate, -1), isIntegerCondition(periods)),
  apply("or", apply("ne", rate, -1), apply("ge", periods, zero))
]

/**
 * The partial derivatives of the balance. Unlike those of the body, they call `fv` and `log1p`, which are more accurate
 * in doubles.
 */
const balancePartials = (rate: Expr, periods: Expr, payment: Expr, present: Expr, type: Expr | undefined) => {
  const perRate = (numerator: Expr, limit: Expr, derivative: Expr): Expr =>
    apply("if", rate, div(numerator, rate), atRateZero(rate, limit, derivative))
  const [pairs, triples] = coefficients(periods)
  const [grown, early, series] = [growth(rate, periods), timing(rate, type), apply("fv", rate, periods, -1)]
  const grownByRate = mul(periods, growth(rate, sub(periods, one)))
  const grownByPeriods = mul(grown, apply("log1p", rate))
  const seriesByRate = perRate(sub(grownByRate, series), pairs, mul(two, triples))
  const accruedByRate = smart.add(smart.mul(isEarly(type), series), smart.mul(early, seriesByRate))
  const balance = (ofGrown: Expr, ofAccrued: Expr): Expr =>
    smart.add(smart.mul(present, ofGrown), smart.mul(payment, ofAccrued))
  return {
    rate: balance(grownByRate, accruedByRate),
    periods: balance(grownByPeriods, smart.mul(early, perRate(grownByPeriods, one, sub(periods, num(0.5))))),
    payment: smart.mul(early, series),
    present: grown
  }
}

/** The partial derivatives of the amount solved for, by the implicit function theorem. The last, by `type`, is 0. */
const implicit = (count: number, byUnknown: Expr, byOthers: ReadonlyArray<Expr>): Array<Expr> =>
  [...byOthers.map((derivative) => smart.neg(smart.div(derivative, byUnknown))), zero].slice(0, count)

/** The definitions of the three functions. */
export const annuities = (): Record<"pmt" | "pv" | "fv", Omit<Definition, "name">> => ({
  pmt: {
    arity: { min: 3, max: 5 },
    body: annuityFormulas(geometricSum).pmt,
    evaluate: annuity.payment,
    domain: ([rate, periods, , , type]) => [
      ...hasGrowth(rate, periods),
      apply("ne", periods, zero),
      apply("or", apply("ne", rate, -2), apply("ne", apply("mod", periods, two), zero)),
      ...(type === undefined ? [] : [apply("or", apply("ne", rate, -1), apply("eq", type, zero))])
    ],
    partials: (args, payment) => {
      const by = balancePartials(args[0], args[1], payment, args[2], args[4])
      return implicit(args.length, by.payment, [by.rate, by.periods, by.present, one])
    },
    jumps: true
  },
  pv: {
    arity: { min: 3, max: 5 },
    body: annuityFormulas(geometricSum).pv,
    evaluate: (rate, periods, payment, future, type) => annuity.futureValue(rate, -periods, -payment, future, type),
    domain: ([rate, periods]) => hasGrowth(rate, neg(periods)),
    partials: (args, present) => {
      const by = balancePartials(args[0], args[1], args[2], present, args[4])
      return implicit(args.length, by.present, [by.rate, by.periods, by.payment, one])
    },
    jumps: true
  },
  fv: {
    arity: { min: 3, max: 5 },
    body: annuityFormulas(geometricSum).fv,
    evaluate: annuity.futureValue,
    domain: ([rate, periods]) => hasGrowth(rate, periods),
    partials: (args) => {
      const by = balancePartials(args[0], args[1], args[2], args[3] ?? zero, args[4])
      return implicit(args.length, one, [by.rate, by.periods, by.payment, by.present])
    },
    jumps: true
  }
})
