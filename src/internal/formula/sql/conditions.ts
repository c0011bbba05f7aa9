/**
 * Conditions and conditionals. SQL's logic has three values, so `NULL OR TRUE` is true, while a formula fails if the first
 * operand of `or` does. Wherever the formula has a value, however, SQL's logic gives the same one. So a condition is written
 * with SQL's own operators, and its guards say where the formula has a value. Guards that follow from the outcome are left
 * out, which leaves `a > 1 AND b > 2` as it is in a WHERE clause.
 */
import { Binding, compact, type Fragment, fragment, infix, operand, union, without } from "./fragment.ts"

/** Unlike that of other fragments, its text need not be NULL where a guard fails. `valueOf` gives a text that is. */
export interface Condition extends Fragment {
  readonly _tag: "Condition"
  /** Guards, its own or those of other fragments, that hold if its text is true, and if it is false. */
  readonly ifTrue: ReadonlyArray<string>
  readonly ifFalse: ReadonlyArray<string>
  readonly constant?: boolean
  /** If it says that a value is one of some constants, how to write that for more of them. */
  readonly membership?: Membership | undefined
}

/** `subject IN (candidates)` */
export interface Membership {
  readonly subject: string
  readonly candidates: ReadonlyArray<string>
  readonly write: (candidates: ReadonlyArray<string>) => Fragment
}

/** A condition from a boolean fragment that is NULL wherever a guard fails. */
export const condition = ({ binding, guards, text }: Fragment, membership?: Membership): Condition => ({
  _tag: "Condition",
  text,
  binding,
  guards,
  ifTrue: guards,
  ifFalse: guards,
  membership
})

export const truth = (constant: boolean): Condition => ({
  ...condition(fragment(constant ? "TRUE" : "FALSE")),
  constant
})

/** `subject = a` or `subject IN (a, b, …)`. */
export const isOneOf = (subject: Fragment, candidates: ReadonlyArray<string>): Fragment =>
  candidates.length === 1
    ? infix(subject, "=", fragment(candidates[0]), Binding.Comparison)
    : infix(subject, "IN", fragment(`(${candidates.join(", ")})`), Binding.Comparison)

const conjunction = (guards: ReadonlyArray<string>): Fragment =>
  fragment(guards.join(" AND ") || "TRUE", [], guards.length > 1 ? Binding.And : Binding.Comparison)

/** Whether a fragment has a value. This condition itself always has one. */
export const hasValue = ({ guards }: Fragment): Condition => {
  if (guards.length === 0) return truth(true)
  const all = conjunction(guards)
  const isTwoValued = guards.every((guard) => guard.endsWith(" IS NOT NULL"))
  return {
    ...condition(isTwoValued ? all : fragment(`CASE WHEN ${all.text} THEN TRUE ELSE FALSE END`)),
    ifTrue: guards
  }
}

export const not = (a: Condition): Condition =>
  a.constant !== undefined
    ? truth(!a.constant)
    : {
        ...condition(
          a.guards.length === 0 && a.binding === Binding.Comparison && a.text.endsWith(" IS NOT NULL")
            ? { ...a, text: `${a.text.slice(0, -"NOT NULL".length)}NULL` }
            : fragment(`NOT ${operand(a)}`, [a], Binding.And)
        ),
        ifTrue: a.ifFalse,
        ifFalse: a.ifTrue
      }

/** The guard that some others hold, unless a condition is true. There is none if there are no others. */
const unless = (excuse: Condition, guards: ReadonlyArray<string>): Array<string> =>
  guards.length === 0 ? [] : [`(${excuse.text} OR ${guards.join(" AND ")})`]

const intersection = (a: ReadonlyArray<string>, b: ReadonlyArray<string>): Array<string> => without(a, without(a, b))

/** `a and b` or `a or b`. As in a formula, `b` may fail where `a` settles the outcome. */
export const connect = (operator: "AND" | "OR", a: Condition, b: Condition): Condition => {
  const isAnd = operator === "AND"
  if (a.constant !== undefined) return a.constant === isAnd ? b : a
  if (b.constant === isAnd) return a
  if (!isAnd && a.membership !== undefined && a.membership.subject === b.membership?.subject) {
    const candidates = union(a.membership.candidates, b.membership.candidates)
    return condition(a.membership.write(candidates), { ...a.membership, candidates })
  }
  // The outcome for which both operands are needed, and the one that either operand settles.
  const [ofBoth, ofEither] = isAnd ? (["ifTrue", "ifFalse"] as const) : (["ifFalse", "ifTrue"] as const)
  const needed = without(b.guards, a.guards, a[ofBoth])
  const own = unless(isAnd ? not(a) : a, needed)
  const ownIf = (outcome: "ifTrue" | "ifFalse"): Array<string> => (without(needed, b[outcome]).length === 0 ? own : [])
  const binding = isAnd ? Binding.And : Binding.Or
  return {
    ...condition(fragment(`${operand(a, binding)} ${operator} ${operand(b, binding)}`, [], binding)),
    guards: union(a.guards, own),
    [ofBoth]: union(a[ofBoth], b[ofBoth], ownIf(ofBoth)),
    [ofEither]: union(intersection(a[ofEither], b[ofEither]), ownIf(ofEither))
  }
}

/** A predicate that is true exactly where the formula's condition is. Elsewhere it is false or NULL. */
export const whenTrue = (a: Condition): Fragment => {
  const open = without(a.guards, a.ifTrue)
  return open.length === 0 ? a : fragment([...open, operand(a, Binding.And)].join(" AND "), [], Binding.And)
}

/** The condition as a boolean value, which is NULL where the formula fails. */
export const valueOf = (a: Condition): Fragment => {
  const open = without(a.guards, intersection(a.ifTrue, a.ifFalse))
  return open.length === 0
    ? fragment(a.text, [a], a.binding)
    : fragment(`CASE WHEN ${open.join(" AND ")} THEN ${a.text} END`, [a])
}

/** `test ? yes : no`, for two fragments of one SQL type. A chain of them is one CASE. `longestRepeated` is the dialect's. */
export const choose = (test: Condition, yes: Fragment, no: Fragment, longestRepeated = 0): Fragment => {
  if (test.constant !== undefined) return test.constant ? yes : no
  const common = intersection(yes.guards, no.guards)
  const guards = union(
    test.guards,
    common,
    unless(not(test), without(yes.guards, common, test.guards, test.ifTrue)),
    unless(test, without(no.guards, common, test.guards, test.ifFalse))
  )
  if (yes.guards.length > 0 && test.text === hasValue(yes).text) {
    const text =
      yes.text.length <= longestRepeated
        ? `CASE WHEN ${conjunction(yes.guards).text} THEN ${yes.text} ELSE ${no.text} END`
        : `coalesce(${yes.text}, ${no.text})`
    return { text, binding: Binding.Atom, guards }
  }
  const rest =
    no.text === "NULL"
      ? ""
      : no.branches !== undefined && without(test.guards, no.branches.implied).length === 0
        ? no.branches.text
        : test.guards.length === 0
          ? `ELSE ${no.text} `
          : `WHEN ${test.guards.join(" AND ")} THEN ${no.text} `
  const branches = `WHEN ${whenTrue(test).text} THEN ${yes.text} ${rest}`
  return compact({
    text: `CASE ${branches}END`,
    binding: Binding.Atom,
    guards,
    branches: { text: branches, implied: test.guards }
  })
}
