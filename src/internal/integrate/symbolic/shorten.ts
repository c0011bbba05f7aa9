/** Makes an antiderivative short. Beyond what `simplify` may do, it drops constants and uses the integrand's domain. */
import { tryStep, type Summand, type IntegrationContext } from "./context.ts"
import { baseOf, degreeOf, factorsOf, type Form, isBracket, isCallOf } from "../../form/form.ts"
import { addToGroup } from "../../core/groups.ts"
import * as Q from "../../number/rational/fraction.ts"
import { rationalizeRoot } from "./conjugates.ts"
import { evidentSign, normalize } from "./constants.ts"
import { nonNegativeIn } from "./domain.ts"
import { argumentOfLog, overTerms } from "./terms.ts"
import { irreducibles, together } from "./tower.ts"

/** The sign that a form has throughout the domain, if it is known. */
type SignOf = (form: Form) => number | undefined

const withoutAbs = (context: IntegrationContext, form: Form, x: Form, signOf: SignOf): Form =>
  context.transform(form, x, (part, [inner]) => {
    const sign = isCallOf(part, "abs") ? signOf(inner) : undefined
    return sign === undefined ? undefined : context.times(sign, inner)
  })

/** Splits the logarithm of a product or a power into several, and drops the logarithms of constants. */
const splitLog = (context: IntegrationContext, x: Form, term: Summand): Array<Summand> => {
  const argument = argumentOfLog(term.body)
  if (argument === undefined) return [term]
  const { body } = context.separate(context.smallest(argument, together(context, argument, x)), x)
  if (body === argument && factorsOf(body).length === 1 && body.kind !== "Power") return [term]
  return factorsOf(body).map((factor) => {
    const [base, exponent] = factor.kind === "Power" ? [factor.base, factor.exponent] : [factor, context.forms.one]
    return context.dependsOn(exponent, x)
      ? { coefficient: term.coefficient, body: context.times(exponent, context.call("ln", base)) }
      : { coefficient: context.times(term.coefficient, exponent), body: context.logOfAbs(base) }
  })
}

/** `ln |a| − ln |b|` as one logarithm, or as an inverse hyperbolic tangent where `a` and `b` keep their signs. */
const logOfRatio = (context: IntegrationContext, x: Form, a: Form, b: Form, signOf: SignOf): Form => {
  const { call, minus, plus, quotient, times } = context
  const [signOfA, signOfB] = [signOf(a), signOf(b)]
  if (signOfA === undefined || signOfB === undefined) return context.logOfAbs(quotient(a, b))
  const [numerator, denominator] = [times(signOfA, a), times(signOfB, b)]
  const tangent = together(context, quotient(minus(numerator, denominator), plus(numerator, denominator)), x)
  return context.smallest(call("ln", quotient(numerator, denominator)), times(2, call("atanh", tangent)))
}

/** The size that joining two logarithms saves in any case. A product is only multiplied out if that saves more. */
const PLAIN_GAIN = 6

/** Logarithms whose coefficients are opposite or equal are joined in pairs, where that is shorter. */
const joinLogs = (context: IntegrationContext, x: Form, terms: ReadonlyArray<Summand>, signOf: SignOf): Form => {
  const remaining = new Set(terms)
  const joined: Array<Form> = []
  const logs = terms.flatMap((term) => {
    const argument = argumentOfLog(term.body)
    return argument === undefined ? [] : { term, argument }
  })
  // The argument of a logarithm without `abs` is positive.
  const positives = new Set(terms.flatMap(({ body }) => (isCallOf(body, "ln") ? body.args[0] : [])))
  const knownSignOf: SignOf = (form) => (positives.has(form) ? 1 : signOf(form))
  for (const { argument, term } of logs) {
    const options = logs.flatMap((other) => {
      context.budget.spend(1)
      if (other.term === term || !remaining.has(other.term) || !remaining.has(term)) return []
      const ratio = context.quotient(other.term.coefficient, term.coefficient)
      const isQuotient = ratio === context.forms.minusOne && !context.forms.leadsNegative(term.coefficient)
      if (!isQuotient && ratio !== context.forms.one) return []
      const log = isQuotient
        ? logOfRatio(context, x, argument, other.argument, knownSignOf)
        : context.logOfAbs(context.expand(context.times(argument, other.argument)))
      const form = context.times(term.coefficient, log)
      const gain = context.total([term, other.term]).size - form.size
      return gain > (isQuotient ? 0 : PLAIN_GAIN) ? { form, gain, partner: other.term } : []
    })
    const [best] = options.sort((a, b) => b.gain - a.gain)
    if (best === undefined) continue
    remaining.delete(term)
    remaining.delete(best.partner)
    joined.push(best.form)
  }
  return context.sum([context.total([...remaining]), ...joined])
}

/** Groups the terms whose ratio is a rational function, and writes the cofactor of each group as short as possible. */
const gathered = (context: IntegrationContext, x: Form, terms: ReadonlyArray<Summand>): Form => {
  const { forms, power, product, quotient } = context
  const groups = new Map<Form, Array<Form>>()
  for (const { body, coefficient } of terms) {
    const irrational = factorsOf(body).flatMap((factor) => {
      const degree = degreeOf(factor)
      if (degree === undefined || !context.isRational(baseOf(factor), x)) return factor
      return Q.isInteger(degree) ? [] : power(baseOf(factor), forms.number(Q.sub(degree, Q.int(Q.floor(degree)))))
    })
    const key = product(irrational)
    addToGroup(groups, key, context.times(coefficient, body))
  }
  const shortest = Array.from(groups, ([key, members]) => {
    const sum = context.sum(members)
    const multiple = context.sum(members.map((member) => quotient(member, key)))
    const other = (form: () => Form): Form | undefined => tryStep(context, 1 / 4, () => context.times(form(), key))
    if (!context.dependsOn(multiple, x)) {
      const normalized = other(() => normalize(context, multiple))
      return context.smallest(sum, normalized)
    }
    // `x^2 / 2 + 2 x` reads better than `x (x + 4) / 2`.
    if (members.length === 2 && context.isPolynomial(sum, x) && context.expand(sum) === sum) return sum
    // A radicand that occurs in factors, as `(x − a) (x + a)`, would not merge with its root.
    const joining = (radicand: Form): Form => {
      const { powers } = irreducibles(context, multiple, x)
      const times =
        Math.max(0, ...powers.map(({ base, exponent }) => (context.dependsOn(base, x) ? -exponent : 0))) || -1
      return context.times(
        together(context, context.times(multiple, power(radicand, times)), x),
        power(radicand, -times)
      )
    }
    const joined = key.kind === "Power" && isBracket(key.base) ? other(() => joining(key.base)) : undefined
    const asProduct = context.times(multiple, key)
    const asFraction = other(() => together(context, multiple, x))
    return context.smallest(sum, asProduct, asFraction, joined)
  })
  return context.sum(shortest)
}

/** The highest order of a root that is tentatively removed from a denominator. */
const MAX_ORDER = 6

/** The sum of the terms, with the algebraic ones brought over a denominator without roots. */
const rationalized = (context: IntegrationContext, x: Form, terms: ReadonlyArray<Summand>): Form | undefined => {
  const isAlgebraic = ({ body }: Summand): boolean => context.partsIn(body, x).every((part) => part.kind !== "Call")
  const algebraic = terms.filter(isAlgebraic)
  if (algebraic.every(({ body }) => context.isRational(body, x))) return undefined
  const sum = rationalizeRoot(context, context.total(algebraic), x, MAX_ORDER)
  return sum && context.plus(sum, context.total(terms.filter((term) => !isAlgebraic(term))))
}

/** The shortest form that is found for an antiderivative of an integrand. */
export const shorten = (context: IntegrationContext, result: Form, x: Form, integrand: Form): Form => {
  const nonNegative = nonNegativeIn(context, integrand, x)
  const signOf: SignOf = (form) =>
    [1, -1].find((sign) => nonNegative.has(context.times(sign, form))) ?? evidentSign(context, form)
  const termsOf = (form: Form): Array<Summand> =>
    context.summands(withoutAbs(context, form, x, signOf), x).filter(({ body }) => body !== context.forms.one)
  const finished = (form: Form): Form =>
    withoutAbs(context, joinLogs(context, x, termsOf(gathered(context, x, termsOf(form))), signOf), x, signOf)
  return overTerms(context, result, x, (terms) => {
    const split = terms.flatMap((term) => splitLog(context, x, term))
    const variants = [
      () => context.total(split),
      () => context.total(terms),
      () => context.expand(context.total(split)),
      () => rationalized(context, x, split)
    ]
    const starts = new Set(variants.flatMap((variant) => tryStep(context, 1 / 4, variant) ?? []))
    const [first = context.total(terms), ...others] = [...starts].flatMap(
      (start) => tryStep(context, 1 / 2, () => finished(start)) ?? []
    )
    return context.smallest(first, ...others)
  })
}
