/** Makes an antiderivative short. Beyond what `simplify` may do, it drops constants and uses the integrand's domain. */
import { tryStep } from "./attempts.ts"
import { baseOf, degreeOf, factorsOf, type Form, isBracket, isCallOf } from "../../form/form.ts"
import { addToGroup } from "../../core/groups.ts"
import * as Q from "../../number/rational/fraction.ts"
import { withoutRootBelow } from "./conjugates.ts"
import { plainSign, tidy } from "./constants.ts"
import { nonNegativeIn } from "./domain.ts"
import { argumentOfLog, overTerms } from "./terms.ts"
import { irreducibles, together } from "./tower.ts"
import type { Summand, Workbench } from "./context.ts"

/** The sign that a form has throughout the domain, if it is known. */
type SignOf = (form: Form) => number | undefined

const withoutBars = (w: Workbench, form: Form, x: Form, signOf: SignOf): Form =>
  w.fold(form, x, (part, [inner]) => {
    const sign = isCallOf(part, "abs") ? signOf(inner) : undefined
    return sign === undefined ? undefined : w.times(sign, inner)
  })

/** A logarithm of a product or a power as several, without those of constants. */
const splitLog = (w: Workbench, x: Form, term: Summand): Array<Summand> => {
  const argument = argumentOfLog(term.body)
  if (argument === undefined) return [term]
  const { body } = w.separate(w.smallest(argument, together(w, argument, x)), x)
  if (body === argument && factorsOf(body).length === 1 && body.kind !== "Power") return [term]
  return factorsOf(body).map((factor) => {
    const [base, exponent] = factor.kind === "Power" ? [factor.base, factor.exponent] : [factor, w.forms.one]
    return w.has(exponent, x)
      ? { coefficient: term.coefficient, body: w.times(exponent, w.call("ln", base)) }
      : { coefficient: w.times(term.coefficient, exponent), body: w.logOfSize(base) }
  })
}

/** `ln |a| − ln |b|` as one logarithm, or as an inverse hyperbolic tangent where `a` and `b` keep their signs. */
const logOfRatio = (w: Workbench, x: Form, a: Form, b: Form, signOf: SignOf): Form => {
  const [signOfA, signOfB] = [signOf(a), signOf(b)]
  if (signOfA === undefined || signOfB === undefined) return w.logOfSize(w.over(a, b))
  const [above, below] = [w.times(signOfA, a), w.times(signOfB, b)]
  const tangent = together(w, w.over(w.minus(above, below), w.plus(above, below)), x)
  return w.smallest(w.call("ln", w.over(above, below)), w.times(2, w.call("atanh", tangent)))
}

/** What joining two logarithms saves by itself. A product is only multiplied out if that saves more. */
const PLAIN_GAIN = 6

/** Logarithms whose coefficients are opposite or equal are joined in pairs, where that is shorter. */
const joinLogs = (w: Workbench, x: Form, terms: ReadonlyArray<Summand>, signOf: SignOf): Form => {
  const left = new Set(terms)
  const joined: Array<Form> = []
  const logs = terms.flatMap((term) => {
    const argument = argumentOfLog(term.body)
    return argument === undefined ? [] : { term, argument }
  })
  // What a logarithm takes without bars is positive.
  const bare = new Set(terms.flatMap(({ body }) => (isCallOf(body, "ln") ? body.args[0] : [])))
  const sideOf: SignOf = (form) => (bare.has(form) ? 1 : signOf(form))
  for (const { argument, term } of logs) {
    const options = logs.flatMap((other) => {
      w.budget.spend(1)
      if (other.term === term || !left.has(other.term) || !left.has(term)) return []
      const ratio = w.over(other.term.coefficient, term.coefficient)
      const isQuotient = ratio === w.forms.minusOne && !w.forms.leadsNegative(term.coefficient)
      if (!isQuotient && ratio !== w.forms.one) return []
      const log = isQuotient
        ? logOfRatio(w, x, argument, other.argument, sideOf)
        : w.logOfSize(w.expand(w.times(argument, other.argument)))
      const form = w.times(term.coefficient, log)
      const gain = w.total([term, other.term]).size - form.size
      return gain > (isQuotient ? 0 : PLAIN_GAIN) ? { form, gain, partner: other.term } : []
    })
    const [best] = options.sort((a, b) => b.gain - a.gain)
    if (best === undefined) continue
    left.delete(term)
    left.delete(best.partner)
    joined.push(best.form)
  }
  return w.sum([w.total([...left]), ...joined])
}

/** Gathers the terms that differ by a rational function, and writes that in its shortest way. */
const gathered = (w: Workbench, x: Form, terms: ReadonlyArray<Summand>): Form => {
  const groups = new Map<Form, Array<Form>>()
  for (const { body, coefficient } of terms) {
    const irrational = factorsOf(body).flatMap((factor) => {
      const degree = degreeOf(factor)
      if (degree === undefined || !w.isRational(baseOf(factor), x)) return factor
      return Q.isInteger(degree) ? [] : w.power(baseOf(factor), w.forms.number(Q.sub(degree, Q.int(Q.floor(degree)))))
    })
    const key = w.product(irrational)
    addToGroup(groups, key, w.times(coefficient, body))
  }
  const shortest = Array.from(groups, ([key, members]) => {
    const sum = w.sum(members)
    const multiple = w.sum(members.map((member) => w.over(member, key)))
    const other = (form: () => Form): Form | undefined => tryStep(w, 1 / 4, () => w.times(form(), key))
    if (!w.has(multiple, x))
      return w.smallest(
        sum,
        other(() => tidy(w, multiple))
      )
    // A radicand that comes in factors, as `(x − a) (x + a)`, would not join its root.
    const joining = (radicand: Form): Form => {
      const { powers } = irreducibles(w, multiple, x)
      const times = Math.max(0, ...powers.map(({ base, exponent }) => (w.has(base, x) ? -exponent : 0))) || -1
      return w.times(together(w, w.times(multiple, w.power(radicand, times)), x), w.power(radicand, -times))
    }
    const joined = key.kind === "Power" && isBracket(key.base) ? other(() => joining(key.base)) : undefined
    return w.smallest(
      sum,
      w.times(multiple, key),
      other(() => together(w, multiple, x)),
      joined
    )
  })
  return w.sum(shortest)
}

/** The highest order of a root that is taken out of a denominator on trial. */
const HIGHEST_ORDER = 6

/** The terms, with those that have only roots of the variable added up over a denominator without roots. */
const rationalized = (w: Workbench, x: Form, terms: ReadonlyArray<Summand>): Form | undefined => {
  const isAlgebraic = ({ body }: Summand): boolean => w.partsWith(body, x).every((part) => part.kind !== "Call")
  const algebraic = terms.filter(isAlgebraic)
  if (algebraic.every(({ body }) => w.isRational(body, x))) return undefined
  const sum = withoutRootBelow(w, w.total(algebraic), x, HIGHEST_ORDER)
  return sum && w.plus(sum, w.total(terms.filter((term) => !isAlgebraic(term))))
}

/** The shortest form that is found for an antiderivative of an integrand. */
export const polish = (w: Workbench, result: Form, x: Form, integrand: Form): Form => {
  const nonNegative = nonNegativeIn(w, integrand, x)
  const signOf: SignOf = (form) => [1, -1].find((sign) => nonNegative.has(w.times(sign, form))) ?? plainSign(w, form)
  const termsOf = (form: Form): Array<Summand> =>
    w.summands(withoutBars(w, form, x, signOf), x).filter(({ body }) => body !== w.forms.one)
  const finished = (form: Form): Form =>
    withoutBars(w, joinLogs(w, x, termsOf(gathered(w, x, termsOf(form))), signOf), x, signOf)
  return overTerms(w, result, x, (terms) => {
    const split = terms.flatMap((term) => splitLog(w, x, term))
    const ways = [
      () => w.total(split),
      () => w.total(terms),
      () => w.expand(w.total(split)),
      () => rationalized(w, x, split)
    ]
    const starts = new Set(ways.flatMap((way) => tryStep(w, 1 / 4, way) ?? []))
    const [first = w.total(terms), ...others] = [...starts].flatMap(
      (start) => tryStep(w, 1 / 2, () => finished(start)) ?? []
    )
    return w.smallest(first, ...others)
  })
}
