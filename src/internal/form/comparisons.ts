/** Merges the comparisons of one quantity with constants, among the operands of a chain of `and` or of `or`. */
import { standard } from "../functions/standard.ts"
import * as Q from "../number/rational/fraction.ts"
import * as Sign from "../number/interval/sign.ts"
import type { Arithmetic } from "./arithmetic.ts"
import { type Form, isCallOf, monomialsOf } from "./form.ts"

/** The most operands of a chain that are compared in pairs, and the greatest size of a comparison that is merged. */
const MOST_OPERANDS = 8
const LARGEST = 60

/** The values of a comparison where its first argument is less than, equal to and greater than its second. */
type Outcomes = ReadonlyArray<number>

/** The standard comparison that has these outcomes. */
export const comparisonWith = (forms: Arithmetic, outcomes: Outcomes, args: ReadonlyArray<Form>): Form | undefined => {
  const definition = [...standard].find(({ comparison }) => comparison?.every((outcome, i) => outcome === outcomes[i]))
  return definition && forms.rawCallOf(definition.name, definition, args)
}

interface ComparisonCall {
  readonly form: Form
  readonly args: ReadonlyArray<Form>
  readonly outcomes: Outcomes
}

const asComparison = (form: Form): ComparisonCall | undefined => {
  if (form.kind !== "Call" || form.standardName === undefined || form.size > LARGEST) return undefined
  const outcomes = form.definition?.comparison
  return outcomes && { form, args: form.args, outcomes }
}

/** Whether `later` has a value wherever `first` has, so that it may be evaluated in its place. */
const isDefinedWherever = (forms: Arithmetic, first: ComparisonCall, later: ComparisonCall): boolean => {
  const known = first.args.flatMap(monomialsOf)
  return later.args.flatMap(monomialsOf).every((part) => known.includes(part) || forms.constants.hasValue(part))
}

/** Each pair of signs that the differences of two comparisons can have together, if one is `k × other + constant`. */
const signPairs = (
  forms: Arithmetic,
  a: ComparisonCall,
  b: ComparisonCall
): Array<readonly [number, number]> | undefined => {
  const [p, q] = [a, b].map(({ args }) => forms.subtract(args[0], args[1]))
  const lead = forms.termsOf(p).find(([monomial]) => !monomial.isConstant)
  const other = lead && forms.termsOf(q).find(([monomial]) => monomial === lead[0])
  if (lead === undefined || other === undefined) return undefined
  const k = Q.div(other[1], lead[1])
  const offset = forms.subtract(forms.distribute(q, Q.reciprocal(k)), p)
  const [side, unsure] = Sign.members(offset.isConstant ? forms.constants.signsOf(offset) : Sign.ANY)
  if (unsure !== undefined) return undefined
  // The second difference is `k (p + offset)`. With 2 for the size of the offset, these values of `p` show every case.
  return [-3, -2, -1, 0, 1, 2, 3].map((value) => [Math.sign(value), Q.sign(k) * Math.sign(value + 2 * side)])
}

/** Merges two comparisons into one, or into a truth value. `decisive` is 0 for `and` and 1 for `or`. */
const merged = (forms: Arithmetic, a: ComparisonCall, b: ComparisonCall, decisive: number): Form | undefined => {
  const pairs = isDefinedWherever(forms, a, b) ? signPairs(forms, a, b) : undefined
  if (pairs === undefined) return undefined
  const values = pairs.map(([p, q]) => (a.outcomes[p + 1] === decisive ? decisive : b.outcomes[q + 1]))
  if (values.every((value) => value === values[0])) return forms.truth(values[0] === 1)
  for (const [position, { args, form, outcomes }] of [a, b].entries()) {
    const bySign: Outcomes = [-1, 0, 1].map((sign) => values[pairs.findIndex((pair) => pair[position] === sign)])
    if (!pairs.every((pair, i) => bySign[pair[position] + 1] === values[i])) continue
    return bySign.every((value, i) => value === outcomes[i]) ? form : comparisonWith(forms, bySign, args)
  }
  return undefined
}

/** The operands of a chain, in order. A long chain is only partly flattened. */
const operandsOf = (name: "and" | "or", form: Form): Array<Form> => {
  const operands = [form]
  for (let i = 0; i >= 0 && operands.length < MOST_OPERANDS; i = operands.findIndex((each) => isCallOf(each, name))) {
    const chain = operands[i]
    if (isCallOf(chain, name)) operands.splice(i, 1, ...chain.args)
  }
  return operands
}

/** Merges one operand at or after the position `from` into an earlier one. It is `undefined` if none can be merged. */
const mergeOnce = (
  forms: Arithmetic,
  operands: Array<Form>,
  from: number,
  decisive: number
): Array<Form> | undefined => {
  const comparisons = operands.map(asComparison)
  for (let j = from; j < operands.length; j++) {
    const later = comparisons[j]
    for (let i = 0; i < j && later !== undefined; i++) {
      forms.budget.spend(2)
      const first = comparisons[i]
      const both = first && merged(forms, first, later, decisive)
      if (both !== undefined) return operands.with(i, both).toSpliced(j, 1)
    }
  }
  return undefined
}

/** `a and b` or `a or b` with fewer operands, if a comparison of `b` can be merged into one of `a`. */
export const mergeComparisons = (forms: Arithmetic, name: "and" | "or", a: Form, b: Form): Form | undefined => {
  const [before, decisive] = [operandsOf(name, a), Number(name === "or")]
  let operands = mergeOnce(forms, [...before, ...operandsOf(name, b)], before.length, decisive)
  if (operands === undefined) return undefined
  for (let fewer: Array<Form> | undefined = operands; fewer !== undefined; fewer = mergeOnce(forms, fewer, 1, decisive))
    operands = fewer
  const settled = forms.truth(name === "or")
  return operands.includes(settled) ? settled : operands.reduce((chain, next) => forms.rawCall(name, chain, next))
}
