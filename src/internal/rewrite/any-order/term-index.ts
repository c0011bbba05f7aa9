/**
 * Path indexing of the terms of a long chain, so that a pattern finds its candidates without scanning the other terms.
 */
import type { Budget } from "../../core/budget.ts"
import { sameHead } from "../../expr/equality.ts"
import { addToGroup } from "../../core/groups.ts"
import type { Expr } from "../../expr/model.ts"
import { childrenOf, schedule } from "../../expr/traversal.ts"
import { type Bindings, fill, type Template } from "../template.ts"
import { type Chain, chainOf, termsOf } from "./chain.ts"
import { Fingerprints } from "./fingerprint.ts"
import type { Pattern } from "./match.ts"
import type { Entry, TermList } from "./term-list.ts"

/** The work charged for indexing one term, or for one look-up. */
const WORK_PER_OPERATION = 6

/** Entries in the order of their ranks. The first is stored last, since most changes are near it. */
export class SortedEntries {
  readonly #entries: Array<Entry> = []

  get size(): number {
    return this.#entries.length
  }

  add(entry: Entry): void {
    const at = this.#indexOf(entry)
    if (this.#entries[at] !== entry) this.#entries.splice(at, 0, entry)
  }

  delete(entry: Entry): void {
    const at = this.#indexOf(entry)
    if (this.#entries[at] === entry) this.#entries.splice(at, 1)
  }

  /** Takes out the first. */
  shift(): Entry | undefined {
    return this.#entries.pop()
  }

  *ids(): Generator<number, void, void> {
    for (let i = this.#entries.length - 1; i >= 0; i--) yield this.#entries[i].id
  }

  #indexOf({ id, rank }: Entry): number {
    let [low, high] = [0, this.#entries.length]
    while (low < high) {
      const middle = (low + high) >> 1
      if ((this.#entries[middle].rank - rank || this.#entries[middle].id - id) > 0) low = middle + 1
      else high = middle
    }
    return low
  }
}

/** The terms under one key. */
export interface Bucket {
  readonly entries: SortedEntries
  /** Callbacks to run once, when the next term is added. */
  readonly listeners: Array<() => void>
}

/** One index of the terms. A term may have any number of keys. */
interface KeyedIndex {
  readonly keysOf: (term: Expr) => ReadonlyArray<number>
  readonly buckets: Map<number, Bucket>
}

/** A path into a term. Each step leads to the child at a position, or to every term of a chain. */
type Route = ReadonlyArray<number | Chain>

/** A part of a pattern. Once its holes are bound, a term can match only if it has an equal subexpression at `route`. */
interface Subpattern {
  readonly expr: Expr
  readonly holes: ReadonlyArray<string>
  readonly route: Route
  readonly children: ReadonlyArray<Subpattern>
  index?: KeyedIndex
}

/** How deep into a pattern the index looks. It bounds the recursion too. */
const DEPTH = 4

const bucketOf = ({ buckets }: KeyedIndex, key: number): Bucket => {
  let bucket = buckets.get(key)
  if (bucket === undefined) buckets.set(key, (bucket = { entries: new SortedEntries(), listeners: [] }))
  return bucket
}

/** The indexes of one chain. Each is built when a look-up first needs it. */
export class TermIndex {
  readonly #list: TermList
  readonly #budget: Budget
  readonly #fingerprints: Fingerprints
  readonly #indexes: Array<KeyedIndex> = []
  readonly #patterns = new Map<Pattern, { readonly root: Subpattern; byShape?: KeyedIndex }>()
  /** The buckets that each entry is in. */
  readonly #memberships = new Map<Entry, Array<Bucket>>()
  #byWholeTerm: KeyedIndex | undefined

  constructor(list: TermList, budget: Budget) {
    this.#list = list
    this.#budget = budget
    this.#fingerprints = new Fingerprints(budget)
  }

  add(entry: Entry): void {
    for (const index of this.#indexes) this.#insert(index, entry)
  }

  delete(entry: Entry): void {
    for (const { entries } of this.#memberships.get(entry) ?? []) entries.delete(entry)
    this.#memberships.delete(entry)
  }

  /** A bucket that contains every term, present or future, that a pattern matches under the given bindings. */
  lookUp(template: Template, pattern: Pattern, bindings: Bindings): Bucket {
    if (pattern.ground) {
      this.#byWholeTerm ??= this.#createIndex((term) => [this.#fingerprints.of(term)])
      return bucketOf(this.#byWholeTerm, this.#fingerprints.of(pattern.expr))
    }
    const known = this.#patterns.get(pattern) ?? { root: this.#subpatternOf(template, pattern.expr, []) }
    this.#patterns.set(pattern, known)
    const createIndex = (keysOf: KeyedIndex["keysOf"]): KeyedIndex =>
      this.#createIndex((term) => (this.#resembles(template, pattern.expr, term, DEPTH) ? keysOf(term) : []))

    let best: Bucket | undefined
    const parts = [known.root]
    for (const part of parts) {
      this.#budget.spend(WORK_PER_OPERATION + part.holes.length)
      if (!part.holes.every((name) => name in bindings)) {
        for (const child of part.children) parts.push(child)
        continue
      }
      part.index ??= createIndex((term) => this.#follow(term, part.route).map((end) => this.#fingerprints.of(end)))
      // In a chain, a hole that stands for a chain of the same kind matches term by term.
      const [value, last] = [fill(part.expr, bindings), part.route.at(-1)]
      const sought = typeof last === "string" ? termsOf(value, last, this.#budget)[0] : value
      const bucket = bucketOf(part.index, this.#fingerprints.of(sought))
      if (best === undefined || bucket.entries.size < best.entries.size) best = bucket
    }
    return best ?? bucketOf((known.byShape ??= createIndex(() => [0])), 0)
  }

  #subpatternOf(template: Template, expr: Expr, route: Route): Subpattern {
    const { links, nodes } = schedule(expr)
    this.#budget.spend(WORK_PER_OPERATION + links.length)
    const chain = chainOf(expr)
    const inner = route.length === DEPTH ? [] : chain ? termsOf(expr, chain, this.#budget) : childrenOf(expr)
    return {
      expr,
      holes: nodes.flatMap((node) => (template.isHole(node) ? [node.name] : [])),
      route,
      children: inner.map((child, position) => this.#subpatternOf(template, child, [...route, chain ?? position]))
    }
  }

  /** Whether a term has the heads of a pattern, down to its holes and chains. */
  #resembles(template: Template, pattern: Expr, term: Expr, depth: number): boolean {
    this.#budget.spend(1)
    if (depth === 0 || template.isHole(pattern)) return true
    if (chainOf(pattern) !== undefined) return chainOf(pattern) === chainOf(term)
    const children = childrenOf(term)
    return (
      sameHead(pattern, term) &&
      childrenOf(pattern).every((child, i) => this.#resembles(template, child, children[i], depth - 1))
    )
  }

  #follow(term: Expr, route: Route): ReadonlyArray<Expr> {
    let nodes = [term]
    for (const turn of route) {
      nodes = nodes.flatMap((node) =>
        typeof turn === "string" ? termsOf(node, turn, this.#budget) : childrenOf(node).slice(turn, turn + 1)
      )
    }
    return nodes
  }

  #createIndex(keysOf: KeyedIndex["keysOf"]): KeyedIndex {
    const index = { keysOf, buckets: new Map<number, Bucket>() }
    this.#indexes.push(index)
    for (let entry = this.#list.last; entry !== undefined; entry = entry.previous) this.#insert(index, entry)
    return index
  }

  #insert(index: KeyedIndex, entry: Entry): void {
    for (const key of index.keysOf(this.#list.terms[entry.id])) {
      this.#budget.spend(WORK_PER_OPERATION)
      const bucket = bucketOf(index, key)
      bucket.entries.add(entry)
      addToGroup(this.#memberships, entry, bucket)
      for (const notify of bucket.listeners.splice(0)) notify()
    }
  }
}
