/** Tries other ways to write a form, each within a small budget, and keeps one only if it is smaller. */
import { termsOfPower } from "../../polynomial/polynomial.ts"
import { addToGroup } from "../../expr/groups.ts"
import * as Q from "../../number/fraction.ts"
import type { Arithmetic } from "../form/arithmetic.ts"
import {
  baseOf,
  degreeOf,
  factorsOf,
  type Form,
  isBracket,
  isCallOf,
  isLongPower,
  isReciprocal,
  sizeOfTerm,
  type Term
} from "../form/form.ts"
import * as identities from "./identities.ts"
import { expandFully, hasBracket, Kernels } from "../form/kernels.ts"

/** Another way to write a monomial, if there is one. */
type Rewriter = (monomial: Form) => Form | undefined

/** A term is multiplied out, on trial, up to this many terms, or a few times as many as could cancel against it. */
const ALWAYS_TRIED = 16
const NEVER_TRIED = 600

/** The work of one trial. */
const TRIAL = 200_000

/** The largest form that is put over one denominator on trial, and the most digits of its coefficients. */
const LARGEST_QUOTIENT = 400
const LONGEST_IN_QUOTIENT = 60

/** Looks for a smaller form of the same value. */
export class Shrinker {
  readonly #forms: Arithmetic
  readonly #shrunk = new Map<Form, Form>()
  readonly #spreads = new Map<Form, number>()
  readonly #expansions = new Map<Form, Form | undefined>()

  constructor(forms: Arithmetic) {
    this.#forms = forms
  }

  shrink(form: Form): Form {
    if (form.kind !== "Sum" && form.kind !== "Product" && form.kind !== "Power") return form
    let smallest = this.#shrunk.get(form)
    if (smallest === undefined) {
      smallest = this.#quotient(this.#terms(form))
      this.#shrunk.set(form, smallest)
    }
    return smallest
  }

  /** The most terms that a form has when multiplied out. */
  #spread(form: Form, depth = 12): number {
    if (form.parts.length === 0 || form.kind === "Call" || form.kind === "Stuck") return 1
    let spread = depth === 0 ? Infinity : this.#spreads.get(form)
    if (spread !== undefined) return spread
    if (form.kind === "Power") {
      const degree = degreeOf(form)
      const expands = degree !== undefined && Q.isInteger(degree) && !Q.isNegative(degree)
      const kinds = expands ? this.#spread(form.parts[0], depth - 1) : 1
      spread = kinds > NEVER_TRIED ? Infinity : termsOfPower(kinds, Number(degree?.numerator ?? 1))
    } else {
      const parts = form.parts.map((part) => this.#spread(part, depth - 1))
      spread = parts.reduce((total, part) => (form.kind === "Sum" ? total + part : total * part))
    }
    this.#spreads.set(form, spread)
    return spread
  }

  #expand(form: Form, most = ALWAYS_TRIED * 4): Form | undefined {
    if (form.kind !== "Sum" && !hasBracket(form)) return form
    if (this.#spread(form) > most) return undefined
    if (!this.#expansions.has(form))
      this.#expansions.set(
        form,
        this.#forms.budget.attempt(TRIAL, (budget) => expandFully(this.#forms, form, budget))
      )
    return this.#expansions.get(form)
  }

  /** The trials that rewrite some terms of a sum. Any other form is a sum of one term. */
  #terms(form: Form): Form {
    const forms = this.#forms
    const some = (test: (factor: Form) => boolean): boolean =>
      (form.kind === "Sum" ? form.parts : [form]).some((monomial) => factorsOf(monomial).some(test))
    const expanded = (other: Form | undefined): Form | undefined => other && this.#expand(other)

    if (form.kind === "Sum" && form.parts.some(isBracket))
      form = this.#regroup(form, (monomial) =>
        isBracket(monomial) && monomial.width <= NEVER_TRIED ? monomial : undefined
      )
    if (some(isLongPower)) form = this.#regroup(form, (monomial) => identities.workOutPowers(forms, monomial))
    if (some((factor) => isReciprocal(factor) && factor.isConstant)) {
      form = this.#regroup(form, (monomial) =>
        expanded(identities.rationalize(forms, monomial, (part) => this.#expand(part) ?? part))
      )
    }
    if (some(hasBracket)) {
      const spreads = forms.termsOf(form).map(([monomial]) => Math.min(this.#spread(monomial), NEVER_TRIED + 1))
      const total = spreads.reduce((sum, spread) => sum + spread)
      form = this.#regroup(form, (monomial) => {
        const others = total - Math.min(this.#spread(monomial), NEVER_TRIED + 1)
        const most = monomial.isConstant
          ? NEVER_TRIED
          : Math.min(NEVER_TRIED, ALWAYS_TRIED + 4 * others * Math.sqrt(others))
        return hasBracket(monomial) ? this.#expand(monomial, most) : undefined
      })
    }
    if (some((factor) => isCallOf(baseOf(factor), "sign"))) {
      form = this.#regroup(form, (monomial) => identities.mergeSigns(forms, monomial))
    }
    if (some((factor) => identities.isLogarithm(baseOf(factor)))) {
      form = this.#regroup(form, (monomial) => expanded(identities.splitLogarithms(forms, monomial)))
    }
    if (some((factor) => identities.circularCall(factor) !== undefined)) {
      if (isBracket(form))
        form = this.#squares(this.#regroup(form, (monomial) => identities.toSinesAndCosines(forms, monomial)))
      form = this.#regroup(form, (monomial) => identities.mergeRatios(forms, monomial))
      form = this.#regroup(form, (monomial) => identities.halveAngles(forms, monomial))
    }
    return form
  }

  /** Rewrites the terms of a sum. Those whose results meet are judged together, and apart from the rest. */
  #regroup(form: Form, rewrite: Rewriter): Form {
    const forms = this.#forms
    const before = forms.termsOf(form)
    const changes: Array<Change> = []
    for (const term of before) {
      const other = rewrite(term[0])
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

  /** The identities about squares, for one angle at a time. */
  #squares(form: Form): Form {
    const forms = this.#forms
    const terms = new Map(forms.termsOf(form))
    const byAngle = new Map<Form, Set<Form>>()
    for (const monomial of terms.keys()) {
      for (const factor of factorsOf(monomial)) {
        const angle =
          factor.kind === "Power" && !isReciprocal(factor) ? identities.circularCall(factor)?.parts[0] : undefined
        if (angle !== undefined) byAngle.set(angle, (byAngle.get(angle) ?? new Set<Form>()).add(monomial))
      }
    }
    let changed = false
    for (const [angle, monomials] of byAngle) {
      for (const identity of identities.IDENTITIES) {
        const changes: Array<Change> = []
        for (const monomial of monomials) {
          const coefficient = terms.get(monomial)
          const other = coefficient && identities.applyIdentity(forms, monomial, angle, identity)
          const expanded = other && this.#expand(other)
          if (coefficient !== undefined && expanded !== undefined)
            changes.push([[monomial, coefficient], forms.termsOf(expanded)])
        }
        for (const group of connected(changes)) changed = applyIfSmaller(forms, terms, group) || changed
      }
    }
    return changed ? forms.sum(terms) : form
  }

  /** The trial of one fraction in lowest terms. */
  #quotient(form: Form): Form {
    const forms = this.#forms
    const monomials = form.kind === "Sum" ? form.parts : [form]
    const mayCancel = monomials.length > 1 || factorsOf(monomials[0]).some((factor) => isBracket(baseOf(factor)))
    if (!hasDivisor(form) || !mayCancel || form.size > LARGEST_QUOTIENT || form.digits > LONGEST_IN_QUOTIENT)
      return form
    const candidate = this.#forms.budget.attempt(TRIAL, (budget) => {
      const kernels = new Kernels(forms, budget)
      const fraction = kernels.toFraction(form)
      return fraction && kernels.factored(fraction)
    })
    if (candidate === undefined || candidate === form || candidate.size > 2 * form.size) return form
    const tidied = this.#terms(this.#tidyBrackets(candidate))
    // Losing the denominator is worth a tie.
    return tidied.size < form.size + (hasDivisor(tidied) ? 0 : 1) ? tidied : form
  }

  /** A product with the trials on terms applied inside its brackets, which a common denominator has just made. */
  #tidyBrackets(form: Form): Form {
    const forms = this.#forms
    if (isBracket(form) || form.value !== undefined) return form
    const [[monomial, coefficient]] = forms.termsOf(form)
    const factors = factorsOf(monomial).map((factor) => {
      const degree = degreeOf(factor)
      const base =
        isBracket(baseOf(factor)) && degree !== undefined && Q.isInteger(degree)
          ? this.#terms(baseOf(factor))
          : undefined
      return base === undefined || (base === forms.zero && isReciprocal(factor))
        ? ([factor, 1n] as const)
        : ([base, (degree as Q.Fraction).numerator] as const)
    })
    return forms.scale(forms.product(factors), coefficient)
  }
}

const hasDivisor = (form: Form): boolean =>
  (form.kind === "Sum" ? form.parts : [form]).some((monomial) =>
    factorsOf(monomial).some((factor) => isReciprocal(factor) && !factor.isConstant)
  )

/** A term, and the terms that its monomial is equal to. */
type Change = readonly [Term, ReadonlyArray<Term>]

/** Groups the changes that touch a common monomial. */
const connected = (changes: ReadonlyArray<Change>): Array<Array<Change>> => {
  if (changes.length < 2) return changes.map((change) => [change])
  const touching = new Map<Form, Array<Change>>()
  const monomialsOf = ([term, terms]: Change): Array<Form> => [term, ...terms].map(([monomial]) => monomial)
  for (const change of changes) {
    for (const monomial of monomialsOf(change)) addToGroup(touching, monomial, change)
  }
  const waiting = new Set(changes)
  const groups: Array<Array<Change>> = []
  for (const first of waiting) {
    const group = [first]
    waiting.delete(first)
    for (const member of group) {
      for (const monomial of monomialsOf(member)) {
        for (const other of touching.get(monomial) ?? []) if (waiting.delete(other)) group.push(other)
        touching.delete(monomial)
      }
    }
    groups.push(group)
  }
  return groups
}

/** Makes some changes to the terms of a sum, if together they make it smaller. Among constants a tie is enough. */
const applyIfSmaller = (forms: Arithmetic, terms: Map<Form, Q.Fraction>, changes: ReadonlyArray<Change>): boolean => {
  const after = new Map<Form, Q.Fraction>()
  const add = (monomial: Form, amount: Q.Fraction): void => {
    forms.budget.spend(4)
    after.set(monomial, forms.plus(after.get(monomial) ?? terms.get(monomial) ?? Q.ZERO, amount))
  }
  for (const [[monomial, coefficient], replacement] of changes) {
    add(monomial, Q.neg(coefficient))
    for (const [other, by] of replacement) add(other, forms.times(coefficient, by))
  }
  const size = (monomial: Form, coefficient: Q.Fraction | undefined): number =>
    coefficient === undefined || Q.isZero(coefficient) ? 0 : 1 + sizeOfTerm([monomial, coefficient])
  let growth = 0
  for (const [monomial, coefficient] of after)
    growth += size(monomial, coefficient) - size(monomial, terms.get(monomial))
  const opensSurds = changes.every(
    ([[monomial]]) =>
      monomial.isConstant && monomial.kind !== "Sum" && factorsOf(monomial).some((factor) => isBracket(baseOf(factor)))
  )
  if (!(growth < -1e-9 || (opensSurds && growth < 1e-9))) return false
  for (const [monomial, coefficient] of after) {
    if (Q.isZero(coefficient)) terms.delete(monomial)
    else terms.set(monomial, coefficient)
  }
  return true
}
