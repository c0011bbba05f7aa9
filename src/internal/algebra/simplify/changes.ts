/** What the rules are built from: replacing factors of a term, and terms of a sum where that makes it smaller. */
import { addToGroup } from "../../core/groups.ts"
import * as Q from "../../number/rational/fraction.ts"
import type { Arithmetic } from "../../form/arithmetic.ts"
import { baseOf, degreeOf, factorsOf, type Form, type IntegerPower, isBracket, type Term } from "../../form/form.ts"
import { sizeOfTerm } from "../../form/size.ts"

/**
 * Replaces the base of each integer power in a monomial, where `replace` gives a form other than 0. It is `undefined`
 * if nothing changes.
 */
export const mapFactors = (
  forms: Arithmetic,
  monomial: Form,
  replace: (base: Form, degree: Q.Fraction) => Form | undefined
): Form | undefined => {
  let changed = false
  const factors = factorsOf(monomial).map((factor): IntegerPower => {
    const degree = degreeOf(factor)
    const base = degree && Q.isInteger(degree) ? replace(baseOf(factor), degree) : undefined
    if (degree === undefined || base === undefined || base === baseOf(factor) || base === forms.zero)
      return [factor, 1n]
    changed = true
    return [base, degree.numerator]
  })
  return changed ? forms.product(factors) : undefined
}

/** A term, and the terms that its monomial is equal to. */
export type Change = readonly [Term, ReadonlyArray<Term>]

/** Groups the changes that touch a common monomial. */
export const connected = (changes: ReadonlyArray<Change>): Array<Array<Change>> => {
  if (changes.length < 2) return changes.map((change) => [change])
  const touching = new Map<Form, Array<Change>>()
  const touchedBy = ([term, terms]: Change): Array<Form> => [term, ...terms].map(([monomial]) => monomial)
  for (const change of changes) {
    for (const monomial of touchedBy(change)) addToGroup(touching, monomial, change)
  }
  const waiting = new Set(changes)
  const groups: Array<Array<Change>> = []
  for (const first of waiting) {
    const group = [first]
    waiting.delete(first)
    for (const member of group) {
      for (const monomial of touchedBy(member)) {
        for (const other of touching.get(monomial) ?? []) if (waiting.delete(other)) group.push(other)
        touching.delete(monomial)
      }
    }
    groups.push(group)
  }
  return groups
}

/** Sizes are doubles. Those that are this close count as equal. */
const TIE = 1e-9

const sizeInSum = (monomial: Form, coefficient: Q.Fraction | undefined): number =>
  coefficient === undefined || Q.isZero(coefficient) ? 0 : 1 + sizeOfTerm(monomial, coefficient)

/** Whether a change opens the brackets of a constant, as in `2 (1 + sqrt(3))^2`. */
const opensSurds = ([[monomial]]: Change): boolean =>
  monomial.isConstant && monomial.kind !== "Sum" && factorsOf(monomial).some((factor) => isBracket(baseOf(factor)))

/**
 * Applies changes to the terms of a sum if together they make it smaller. Expanding constants may leave the size equal.
 */
export const applyIfSmaller = (
  forms: Arithmetic,
  terms: Map<Form, Q.Fraction>,
  changes: ReadonlyArray<Change>
): boolean => {
  const after = new Map<Form, Q.Fraction>()
  const add = (monomial: Form, amount: Q.Fraction): void => {
    forms.budget.spend(4)
    after.set(monomial, forms.plus(after.get(monomial) ?? terms.get(monomial) ?? Q.ZERO, amount))
  }
  for (const [term, replacement] of changes) {
    add(term[0], Q.neg(term[1]))
    for (const other of replacement) add(other[0], forms.times(term[1], other[1]))
  }
  let growth = 0
  after.forEach((coefficient, monomial) => {
    growth += sizeInSum(monomial, coefficient) - sizeInSum(monomial, terms.get(monomial))
  })
  const isGain = growth < -TIE || (growth < TIE && changes.every(opensSurds))
  if (!isGain) return false
  for (const [monomial, coefficient] of after) {
    if (Q.isZero(coefficient)) terms.delete(monomial)
    else terms.set(monomial, coefficient)
  }
  return true
}

/**
 * Rewrites the monomials of a sum where that makes it smaller. Changes that touch a common monomial are judged
 * together.
 */
export const rewriteTerms = (
  forms: Arithmetic,
  form: Form,
  rewrite: (monomial: Form, coefficient: Q.Fraction) => Form | undefined
): Form => {
  const before = forms.termsOf(form)
  const changes: Array<Change> = []
  for (const term of before) {
    const other = rewrite(term[0], term[1])
    if (other !== undefined && (other !== term[0] || isBracket(other))) changes.push([term, forms.termsOf(other)])
  }
  if (changes.length === 0) return form
  const terms = new Map(before)
  let changed = false
  for (const group of connected(changes)) {
    if (applyIfSmaller(forms, terms, group)) changed = true
    else if (group.length > 1) for (const change of group) changed = applyIfSmaller(forms, terms, [change]) || changed
  }
  return changed ? forms.sum(terms) : form
}
