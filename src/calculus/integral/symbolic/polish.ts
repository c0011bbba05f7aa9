/** Makes an antiderivative short. Beyond what `simplify` may do, it drops constants and uses the integrand's domain. */
import { baseOf, degreeOf, factorsOf, type Form, isCallOf } from "../../../algebra/form/form.ts"
import { addToGroup } from "../../../expr/groups.ts"
import * as Q from "../../../number/fraction.ts"
import { plainSign, tidy } from "./constants.ts"
import { argumentOfLog, overTerms } from "./restore.ts"
import { together } from "./tower.ts"
import type { Summand, Workbench } from "./workbench.ts"

/** Drops the bars around what is known not to be negative. */
const withoutBars = (w: Workbench, form: Form, x: Form, nonNegative: ReadonlyArray<Form>): Form =>
  w.fold(form, x, (part, [inner]) => {
    if (!isCallOf(part, "abs")) return undefined
    const sign = [1, -1].find((each) => nonNegative.includes(w.times(each, inner)))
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
const logOfRatio = (w: Workbench, x: Form, a: Form, b: Form): Form => {
  const [signOfA, signOfB] = [plainSign(w, a), plainSign(w, b)]
  if (signOfA === undefined || signOfB === undefined) return w.logOfSize(w.over(a, b))
  const [above, below] = [w.times(signOfA, a), w.times(signOfB, b)]
  const tangent = together(w, w.over(w.minus(above, below), w.plus(above, below)), x)
  return w.smallest(w.call("ln", w.over(above, below)), w.times(2, w.call("atanh", tangent)))
}

/** Logarithms with opposite coefficients are joined in pairs. */
const joinLogs = (w: Workbench, x: Form, terms: ReadonlyArray<Summand>): Form => {
  const left = new Set(terms)
  const joined: Array<Form> = []
  for (const term of terms) {
    const a = argumentOfLog(term.body)
    if (a === undefined || !left.has(term) || w.forms.leadsNegative(term.coefficient)) continue
    const opposite = w.times(-1, term.coefficient)
    const partner = [...left].find(({ body, coefficient }) => coefficient === opposite && isCallOf(body, "ln"))
    const b = partner && argumentOfLog(partner.body)
    if (partner === undefined || b === undefined) continue
    left.delete(term)
    left.delete(partner)
    joined.push(w.smallest(w.total([term, partner]), w.times(term.coefficient, logOfRatio(w, x, a, b))))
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
    const other = (form: () => Form): Form | undefined => w.effort.within(1 / 4, () => w.times(form(), key))
    if (!w.has(multiple, x)) return w.smallest(sum, other(() => tidy(w, multiple)))
    return w.smallest(sum, w.times(multiple, key), other(() => together(w, multiple, x)))
  })
  return w.sum(shortest)
}

/** The shortest form that is found for an antiderivative, given some parts that are not negative in the domain. */
export const polish = (w: Workbench, result: Form, x: Form, nonNegative: ReadonlyArray<Form>): Form => {
  const bare = (form: Form): Form => withoutBars(w, form, x, nonNegative)
  const finished = (form: Form): Form => joinLogs(w, x, w.summands(gathered(w, x, w.summands(bare(form), x)), x))
  const shortened = (terms: ReadonlyArray<Summand>): Form => {
    const split = w.total(terms.flatMap((term) => splitLog(w, x, term)))
    const expanded = (): Form => w.total(w.summands(w.expand(split), x).filter(({ body }) => body !== w.forms.one))
    const candidates = [...new Set([split, w.total(terms), w.effort.within(1 / 4, expanded) ?? split])]
    return w.smallest(bare(finished(candidates[0])), ...candidates.slice(1).map((form) => w.effort.within(1 / 3, () => bare(finished(form)))))
  }
  return overTerms(w, result, x, shortened)
}
