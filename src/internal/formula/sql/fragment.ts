/** Pieces of SQL text, each with the conditions under which it is not NULL. */
import { abort } from "../../core/abort.ts"

/** How tightly a piece of SQL binds. */
export const Binding = { Or: 0, And: 1, Comparison: 2, Sum: 3, Product: 4, Atom: 5 } as const

/** An SQL expression. NULL stands for a failure of evaluation, such as a missing field or a division by zero. */
export interface Fragment {
  readonly text: string
  readonly binding: number
  /** Predicates that are all true exactly where it has a value. Each can stand as an operand of AND. */
  readonly guards: ReadonlyArray<string>
  /** If it is a CASE: the text of its branches, and the guards that hold if any of them is taken. */
  readonly branches?: { readonly text: string; readonly implied: ReadonlyArray<string> } | undefined
}

export const union = (...lists: ReadonlyArray<ReadonlyArray<string>>): Array<string> => [...new Set(lists.flat())]

export const without = (
  list: ReadonlyArray<string>,
  ...others: ReadonlyArray<ReadonlyArray<string>>
): Array<string> => {
  const removed = new Set(others.flat())
  return list.filter((item) => !removed.has(item))
}

/** A fragment that is NULL exactly where one of its parts is. */
export const fragment = (
  text: string,
  parts: ReadonlyArray<Fragment> = [],
  binding: number = Binding.Atom
): Fragment => ({
  text,
  binding,
  guards: union(...parts.map(({ guards }) => guards))
})

/** A fragment that may be NULL in its own right, such as a column. */
export const nullable = (text: string): Fragment => ({ text, binding: Binding.Atom, guards: [`${text} IS NOT NULL`] })

export const NULL: Fragment = { text: "NULL", binding: Binding.Atom, guards: ["FALSE"] }

/** The same fragment, with one test for NULL in the place of guards that have grown longer than that. */
export const compact = (a: Fragment): Fragment =>
  a.guards.length > 1 && a.guards.reduce((length, guard) => length + guard.length, 0) > Math.max(200, a.text.length)
    ? { ...a, guards: [`${operand(a)} IS NOT NULL`] }
    : a

/** The text of a fragment, in brackets unless it binds at least so tightly. */
export const operand = ({ binding, text }: Fragment, least: number = Binding.Atom): string =>
  binding < least ? `(${text})` : text

/** A call of a function that gives NULL for a NULL argument. */
export const called = (name: string, ...args: ReadonlyArray<Fragment>): Fragment =>
  fragment(`${name}(${args.map(({ text }) => text).join(", ")})`, args)

/** An operator that groups to the left. */
export const infix = (left: Fragment, symbol: string, right: Fragment, binding: number): Fragment =>
  fragment(
    `${operand(left, binding === Binding.Comparison ? binding + 1 : binding)} ${symbol} ${operand(right, binding + 1)}`,
    [left, right],
    binding
  )

/** The dialect cannot express a part exactly. The fold over the formula turns this into an error with the part's span. */
export class Unsupported {
  readonly _tag = "Unsupported"
  /** The end of a sentence. */
  readonly reason: string

  constructor(reason: string) {
    this.reason = reason
  }
}

export const unsupported = (reason: string): never => abort(new Unsupported(reason))
