/** The simplifier's rewrite rules. They work on the terms of a sum, and treat any other form as a sum of one term. */
import type { Arithmetic } from "../../form/arithmetic.ts"
import {
  allFactorsOf,
  baseOf,
  factorsOf,
  type Form,
  isBracket,
  isCallOf,
  isLongPower,
  isReciprocal,
  monomialsOf
} from "../../form/form.ts"
import { hasBracket } from "../../form/kernels.ts"
import { mayBePowerOfSum } from "../../form/roots.ts"
import { mergeSigns, splitAbsoluteValues } from "./absolute-values.ts"
import { isOfAngleSum, joinAngles, sinusoidOf, splitAngles } from "./angle-sums.ts"
import { cancelBrackets, cancelContents, dividesByRoots } from "./brackets.ts"
import { applyIfSmaller, type Change, connected, rewriteTerms } from "./changes.ts"
import { ALWAYS_TRIED, type Expander, NEVER_TRIED } from "./expander.ts"
import { cancelFactorials, isFactorial, lowerFactorials, raiseFactorials } from "./factorials.ts"
import { isLogarithm, splitLogarithms, underLogarithms } from "./logarithms.ts"
import * as powers from "./powers.ts"
import { mayGainByExpanding } from "./heuristics.ts"
import * as trigonometry from "./trigonometry.ts"

/** What a rule works with. */
export interface RuleContext {
  readonly forms: Arithmetic
  readonly expander: Expander
}

/** A rule keeps the value. It returns the form itself unless it finds a smaller one. */
interface Rule {
  readonly name: string
  /** It is worth trying if some factor of some term of the form passes this test. */
  readonly when: (factor: Form, form: Form) => boolean
  readonly apply: (context: RuleContext, form: Form) => Form
}

const eachTerm =
  (rewrite: (forms: Arithmetic, monomial: Form, expander: Expander) => Form | undefined): Rule["apply"] =>
  ({ expander, forms }, form) =>
    rewriteTerms(forms, form, (monomial) => rewrite(forms, monomial, expander))

const multiplyOut: Rule["apply"] = ({ expander, forms }, form) => {
  if (!mayGainByExpanding(forms, form)) return form
  const countOf = (monomial: Form): number => Math.min(expander.countTerms(monomial), NEVER_TRIED + 1)
  const total = monomialsOf(form).reduce((sum, monomial) => sum + countOf(monomial), 0)
  return rewriteTerms(forms, form, (monomial) => {
    if (!hasBracket(monomial)) return undefined
    const others = total - countOf(monomial)
    const most = monomial.isConstant
      ? NEVER_TRIED
      : Math.min(NEVER_TRIED, ALWAYS_TRIED + 4 * others * Math.sqrt(others))
    return expander.expand(monomial, most)
  })
}

/** The identities about squares, for one angle at a time. */
const replaceSquares: Rule["apply"] = ({ expander, forms }, form) => {
  const byAngle = new Map<Form, Set<Form>>()
  for (const monomial of monomialsOf(form)) {
    for (const factor of factorsOf(monomial)) {
      const angle =
        factor.kind === "Power" && !isReciprocal(factor) ? trigonometry.circularPowerOf(factor)?.angle : undefined
      if (angle !== undefined) byAngle.set(angle, (byAngle.get(angle) ?? new Set<Form>()).add(monomial))
    }
  }
  if (byAngle.size === 0) return form
  const terms = new Map(forms.termsOf(form))
  let changed = false
  for (const [angle, monomials] of byAngle) {
    for (const identity of trigonometry.IDENTITIES) {
      const changes: Array<Change> = []
      for (const monomial of monomials) {
        const coefficient = terms.get(monomial)
        const other = coefficient && trigonometry.applyIdentity(forms, monomial, angle, identity)
        const expanded = other && expander.expand(other)
        if (coefficient !== undefined && expanded !== undefined)
          changes.push([[monomial, coefficient], forms.termsOf(expanded)])
      }
      for (const group of connected(changes)) changed = applyIfSmaller(forms, terms, group) || changed
    }
  }
  return changed ? forms.sum(terms) : form
}

const relateLogarithms: Rule["apply"] = ({ expander, forms }, form) => {
  const positive = underLogarithms(allFactorsOf(form))
  return rewriteTerms(forms, form, (monomial) => expander.expand(splitLogarithms(forms, monomial, positive)))
}

/** Cancels factorials within each term and then across terms, and finally lets them absorb neighbouring factors. */
const relateFactorials: Rule["apply"] = ({ expander, forms }, form) => {
  const within = cancelFactorials(forms, form)
  const all = [...new Set(allFactorsOf(within).filter(isFactorial).map(baseOf))]
  const across =
    isBracket(within) && all.length > 1 && all.length <= ALWAYS_TRIED
      ? rewriteTerms(forms, within, (monomial) => expander.expand(lowerFactorials(forms, monomial, all) ?? monomial))
      : within
  return rewriteTerms(forms, across, (monomial) => raiseFactorials(forms, monomial))
}

const relateExponentials: Rule["apply"] = ({ forms }, form) => {
  const inPrimes = (_: Arithmetic, monomial: Form): Form | undefined => {
    const split = powers.splitExponents(forms, monomial) ?? monomial
    return forms.sum(forms.termsOf(split).map(([part, by]) => [powers.toPrimeBases(forms, part) ?? part, by]))
  }
  return [powers.absorbCoefficient, powers.splitExponents, inPrimes].reduce(
    (current, rewrite) => rewriteTerms(forms, current, (monomial, by) => rewrite(forms, monomial, by)),
    form
  )
}

const toSinesAndCosines = eachTerm(trigonometry.toSinesAndCosines)

/** The rules, in the order in which each is tried once. */
const RULES: ReadonlyArray<Rule> = [
  {
    name: "open brackets that have only a coefficient",
    when: (factor, form) => form.kind === "Sum" && isBracket(factor),
    apply: eachTerm((_, monomial) => (isBracket(monomial) && monomial.width <= NEVER_TRIED ? monomial : undefined))
  },
  { name: "work out long powers", when: isLongPower, apply: eachTerm(powers.workOutPowers) },
  {
    name: "rationalize denominators",
    when: (factor) => factor.isConstant && isReciprocal(factor) && isBracket(baseOf(factor)),
    apply: eachTerm((forms, monomial, expander) =>
      expander.expand(powers.rationalize(forms, monomial, (part) => expander.expand(part) ?? part))
    )
  },
  { name: "cancel brackets with roots", when: dividesByRoots, apply: eachTerm(cancelBrackets) },
  { name: "multiply out", when: hasBracket, apply: multiplyOut },
  {
    name: "cancel the content of a bracket",
    when: (factor, form) => form.kind === "Sum" && isBracket(baseOf(factor)),
    apply: ({ forms }, form) => cancelContents(forms, form)
  },
  {
    name: "take powers of sums out of roots",
    when: (factor) => powers.isRoot(factor) && mayBePowerOfSum(baseOf(factor)),
    apply: eachTerm(powers.factorUnderRoots)
  },
  {
    name: "relate powers of numbers",
    when: (factor, form) => factor !== form && powers.exponentialOf(factor) !== undefined,
    apply: relateExponentials
  },
  { name: "relate factorials", when: isFactorial, apply: relateFactorials },
  {
    name: "split absolute values",
    when: (factor) => isCallOf(baseOf(factor), "abs"),
    apply: eachTerm(splitAbsoluteValues)
  },
  {
    name: "merge a sign with its absolute value",
    when: (factor) => isCallOf(baseOf(factor), "sign"),
    apply: eachTerm(mergeSigns)
  },
  {
    name: "split logarithms",
    when: (factor) => isLogarithm(baseOf(factor)),
    apply: relateLogarithms
  },
  {
    name: "join angles",
    when: (factor, form) => isBracket(form) && sinusoidOf(factor) !== undefined,
    apply: ({ forms }, form) => joinAngles(forms, form)
  },
  {
    name: "split angles",
    when: (factor, form) => isBracket(form) && form.terms.length <= ALWAYS_TRIED && isOfAngleSum(factor),
    apply: eachTerm((forms, monomial, expander) => expander.expand(splitAngles(forms, monomial)))
  },
  {
    name: "Pythagoras and the double angle",
    when: (factor, form) => isBracket(form) && trigonometry.isCircular(factor),
    apply: (context, form) => replaceSquares(context, toSinesAndCosines(context, form))
  },
  {
    name: "merge the functions of one angle",
    when: trigonometry.isCircular,
    apply: eachTerm(trigonometry.mergeRatios)
  },
  { name: "halve angles", when: trigonometry.isCircular, apply: eachTerm(trigonometry.halveAngles) }
]

/** No rule applies to a variable, a named constant or a power of one, so these common factors are skipped. */
const factorsForRules = (form: Form): ReadonlyArray<Form> =>
  allFactorsOf(form).filter((factor) => baseOf(factor).kind !== "Leaf")

const isWorthTrying = (rule: Rule, factors: ReadonlyArray<Form>, form: Form): boolean => {
  for (let i = 0; i < factors.length; i++) if (rule.when(factors[i], form)) return true
  return false
}

/** A form after each rule has been tried on it once. */
export const applyRules = (context: RuleContext, form: Form): Form => {
  let factors = factorsForRules(form)
  for (let i = 0; i < RULES.length && factors.length > 0; i++) {
    const next = isWorthTrying(RULES[i], factors, form) ? RULES[i].apply(context, form) : form
    if (next !== form) factors = factorsForRules(next)
    form = next
  }
  return form
}
