/** Translates comparisons and logic. A truth value is a pair of tests, and neither holds where it is undefined. */
import { mayBeInfinite } from "./bounds.ts"
import type { Condition, Term, Terms, Test } from "./terms.ts"

interface Truth {
  readonly yes: Test
  readonly no: Test
}

/** The tests behind each term that is 1 or 0, so that a consumer can use them without the number. */
const truths = /* @__PURE__ */ new WeakMap<Term, Truth>()

const truthOf = (terms: Terms, x: Term): Truth =>
  truths.get(x) ?? { yes: terms.lt(0, terms.abs(x)), no: terms.eq(x, 0) }

const decide = (terms: Terms, { no, yes }: Truth, ifTrue: Term, ifFalse: Term): Term =>
  terms.choose([
    [yes, ifTrue],
    [no, ifFalse]
  ])

const asNumber = (terms: Terms, truth: Truth): Term => {
  const term = decide(terms, truth, terms.of(1), terms.of(0))
  if (term.constant === undefined) truths.set(term, truth)
  return term
}

const opposite = ({ no, yes }: Truth): Truth => ({ yes: no, no: yes })

/** Two values that overflowed the same way cannot be compared. */
const areComparable = (terms: Terms, a: Term, b: Term): Test => {
  const mayClash = (a.high === Infinity && b.high === Infinity) || (a.low === -Infinity && b.low === -Infinity)
  return !mayClash || terms.or(terms.isFinite(a), terms.lt(a, b), terms.lt(b, a))
}

const less = (terms: Terms, a: Term, b: Term): Truth => ({
  yes: a !== b && terms.lt(a, b),
  no: a === b ? terms.isFinite(a) : terms.and(terms.le(b, a), areComparable(terms, a, b))
})

const same = (terms: Terms, a: Term, b: Term): Truth =>
  a === b
    ? { yes: terms.isFinite(a), no: false }
    : { yes: terms.and(terms.eq(a, b), areComparable(terms, a, b)), no: terms.or(terms.lt(a, b), terms.lt(b, a)) }

/** A short-circuit conjunction: the second operand matters only where the first is true. */
const both = (terms: Terms, a: Truth, b: Truth): Truth => ({
  yes: terms.and(a.yes, b.yes),
  no: terms.or(a.no, terms.and(a.yes, b.no))
})

export const lt = (terms: Terms, a: Term, b: Term): Term => asNumber(terms, less(terms, a, b))
export const ge = (terms: Terms, a: Term, b: Term): Term => asNumber(terms, opposite(less(terms, a, b)))
export const eq = (terms: Terms, a: Term, b: Term): Term => asNumber(terms, same(terms, a, b))
export const ne = (terms: Terms, a: Term, b: Term): Term => asNumber(terms, opposite(same(terms, a, b)))
export const not = (terms: Terms, a: Term): Term => asNumber(terms, opposite(truthOf(terms, a)))
export const and = (terms: Terms, a: Term, b: Term): Term =>
  asNumber(terms, both(terms, truthOf(terms, a), truthOf(terms, b)))

export const or = (terms: Terms, a: Term, b: Term): Term =>
  asNumber(terms, opposite(both(terms, opposite(truthOf(terms, a)), opposite(truthOf(terms, b)))))

export const conditional = (terms: Terms, condition: Term, a: Term, b: Term): Term =>
  decide(terms, truthOf(terms, condition), a, b)

/** The test for where a value is true. */
export const holds = (terms: Terms, x: Term): Test => truthOf(terms, x).yes

/** The condition that a result is true. An overflow is true as an operand, but as a result it has no value. */
export const asCondition = (terms: Terms, result: Term): Condition =>
  terms.condition(terms.and(holds(terms, result), !mayBeInfinite(result) || terms.isFinite(result)))
