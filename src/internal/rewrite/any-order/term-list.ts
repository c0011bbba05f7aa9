/**
 * A long chain as a linked list that is edited in place. Entries are versioned, so any earlier state can be rebuilt.
 */
import { heightOf } from "../../expr/hash.ts"
import type { Expr } from "../../expr/model.ts"
import { binary, neg } from "../../expr/node.ts"
import type { Chain } from "./chain.ts"

/** An operand, and the operator that joins it to those before it. The first of a chain is never subtracted. */
export interface Link {
  readonly operator: Chain | "Sub"
  readonly operand: Expr
}

/** A link in the list. */
export interface Entry extends Link {
  /** Its index in `terms`. */
  readonly id: number
  /** The sort key. The ranks from `rank` up to `rank + room` are reserved for this entry and its replacements. */
  readonly rank: number
  readonly room: number
  /** The entry is in the versions from `added` up to, but not including, `removed`. */
  readonly added: number
  removed: number
  previous: Entry | undefined
  next: Entry | undefined
}

/** The link by which `joinTerms` would join a term. */
export const linkOf = (term: Expr, chain: Chain, isFirst: boolean): Link =>
  chain === "Add" && term._tag === "Neg" && !isFirst
    ? { operator: "Sub", operand: term.operand }
    : { operator: chain, operand: term }

/** The expression of each prefix of a list of links. */
export const prefixesOf = (links: ReadonlyArray<Link>): Array<Expr> => {
  let left: Expr | undefined
  return links.map(({ operand, operator }) => (left = left === undefined ? operand : binary[operator](left, operand)))
}

/** The entries from `start` to `end`, and up to `back` more before them. */
export const around = (start: Entry, back: number, end: Entry): Array<Entry> => {
  let from = start
  for (let i = 0; i < back && from.previous !== undefined; i++) from = from.previous
  const entries = [from]
  while (from !== end && from.next !== undefined) entries.push((from = from.next))
  return entries
}

/** The links of a chain, from the left. */
export class TermList {
  /** Every entry that was ever added, and its term. */
  readonly entries: Array<Entry> = []
  readonly terms: Array<Expr> = []
  first: Entry | undefined
  last: Entry | undefined
  size = 0
  version = 0
  /** The greatest height of a term so far. */
  height = 0

  constructor(links: ReadonlyArray<Link>) {
    links.forEach((link, rank) => this.#insert(link, rank, 1, this.last))
  }

  /** Whether an entry's range of ranks can be split into `count` parts that stay distinct as doubles. */
  hasRoom({ rank, room }: Entry, count: number): boolean {
    return room / count > (rank + 1) * 2 ** -40
  }

  /** Puts any number of links in the place of an entry. */
  replace(entry: Entry, links: ReadonlyArray<Link>): Array<Entry> {
    entry.removed = ++this.version
    this.size--
    this.#join(entry.previous, entry.next)
    const room = entry.room / links.length
    let { previous } = entry
    return links.map((link, i) => (previous = this.#insert(link, entry.rank + i * room, room, previous)))
  }

  /** The entries that the list had at a version. */
  at(version: number): Array<Entry> {
    return this.entries
      .filter(({ added, removed }) => added <= version && version < removed)
      .sort((a, b) => a.rank - b.rank)
  }

  #insert({ operand, operator }: Link, rank: number, room: number, previous: Entry | undefined): Entry {
    const next = previous === undefined ? this.first : previous.next
    const [id, added] = [this.entries.length, this.version]
    const entry = { operator, operand, id, rank, room, added, removed: Infinity, previous, next }
    this.entries.push(entry)
    this.terms.push(operator === "Sub" ? neg(operand) : operand)
    this.#join(previous, entry)
    this.#join(entry, next)
    this.size++
    this.height = Math.max(this.height, heightOf(operand))
    return entry
  }

  #join(left: Entry | undefined, right: Entry | undefined): void {
    if (left === undefined) this.first = right
    else left.next = right
    if (right === undefined) this.last = left
    else right.previous = left
  }
}
