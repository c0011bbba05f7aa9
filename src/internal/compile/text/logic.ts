/** Truth values. Where there is none, neither of the two tests holds. */
import type { Term, Terms, Test } from "./terms.ts"

interface Truth {
  readonly yes: Test
  readonly no: Test
}

/** The tests behind each 1 or 0, so that a reader can use them without the number. */
const truths = /* @__PURE__ */ new WeakMap<Term, Truth>()

const truthOf = (t: Terms, x: Term): Truth => truths.get(x) ?? { yes: t.lt(0, t.abs(x)), no: t.eq(x, 0) }

const decide = (t: Terms, { no, yes }: Truth, ifTrue: Term, ifFalse: Term): Term =>
  t.choose([
    [yes, ifTrue],
    [no, ifFalse]
  ])

const asNumber = (t: Terms, truth: Truth): Term => {
  const term = decide(t, truth, t.of(1), t.of(0))
  if (term.constant === undefined) truths.set(term, truth)
  return term
}

const opposite = ({ no, yes }: Truth): Truth => ({ yes: no, no: yes })

/** Two values that overflowed the same way cannot be compared. */
const areComparable = (t: Terms, a: Term, b: Term): Test => {
  const mayClash = (a.high === Infinity && b.high === Infinity) || (a.low === -Infinity && b.low === -Infinity)
  return !mayClash || t.or(t.isFinite(a), t.lt(a, b), t.lt(b, a))
}

const less = (t: Terms, a: Term, b: Term): Truth => ({
  yes: a !== b && t.lt(a, b),
  no: a === b ? t.isFinite(a) : t.and(t.le(b, a), areComparable(t, a, b))
})

const same = (t: Terms, a: Term, b: Term): Truth =>
  a === b
    ? { yes: t.isFinite(a), no: false }
    : { yes: t.and(t.eq(a, b), areComparable(t, a, b)), no: t.or(t.lt(a, b), t.lt(b, a)) }

/** The second counts only where the first is true. */
const both = (t: Terms, a: Truth, b: Truth): Truth => ({ yes: t.and(a.yes, b.yes), no: t.or(a.no, t.and(a.yes, b.no)) })

export const lt = (t: Terms, a: Term, b: Term): Term => asNumber(t, less(t, a, b))
export const ge = (t: Terms, a: Term, b: Term): Term => asNumber(t, opposite(less(t, a, b)))
export const eq = (t: Terms, a: Term, b: Term): Term => asNumber(t, same(t, a, b))
export const ne = (t: Terms, a: Term, b: Term): Term => asNumber(t, opposite(same(t, a, b)))
export const not = (t: Terms, a: Term): Term => asNumber(t, opposite(truthOf(t, a)))
export const and = (t: Terms, a: Term, b: Term): Term => asNumber(t, both(t, truthOf(t, a), truthOf(t, b)))

export const or = (t: Terms, a: Term, b: Term): Term =>
  asNumber(t, opposite(both(t, opposite(truthOf(t, a)), opposite(truthOf(t, b)))))

export const conditional = (t: Terms, condition: Term, a: Term, b: Term): Term => decide(t, truthOf(t, condition), a, b)

/** The test for where a value is true. */
export const holds = (t: Terms, x: Term): Test => truthOf(t, x).yes
