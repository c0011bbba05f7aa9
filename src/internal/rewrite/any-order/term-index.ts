/** Path indexing: the terms of a long chain, filed so that a pattern finds its candidates without a look at the rest. */
import { sameHead } from "../../expr/equality.ts"
import { addToGroup } from "../../core/groups.ts"
import type { Budget } from "../../core/limits.ts"
import type { Expr } from "../../expr/model.ts"
import { childrenOf, schedule } from "../../expr/traversal.ts"
import { type Bindings, fill, type Template } from "../template.ts"
import { type Chain, chainOf, termsOf } from "./chain.ts"
import { Fingerprints } from "./fingerprint.ts"
import type { Pattern } from "./match.ts"
import type { Entry, TermList } from "./term-list.ts"

/** The work of filing one term, or of one look-up. */
const WORK_PER_FILING = 6

/** Entries in the order of their ranks. The first is stored last, since most changes are near it. */
export class Ranked {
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
  readonly entries: Ranked
  /** What to call, once, when a term joins them. */
  readonly watchers: Array<() => void>
}

/** One way to file terms: each goes under any number of keys. */
interface Filing {
  readonly keysOf: (term: Expr) => ReadonlyArray<number>
  readonly buckets: Map<number, Bucket>
}

/** A way down from a term: to the child at a position, or to each term of a chain. */
type Route = ReadonlyArray<number | Chain>

/** A part of a pattern. Once its holes are bound, a term can match only if it has the same at the end of the route. */
interface Subpattern {
  readonly expr: Expr
  readonly holes: ReadonlyArray<string>
  readonly route: Route
  readonly below: ReadonlyArray<Subpattern>
  filing?: Filing
}

/** How deep into a pattern the index looks. It bounds the recursion too. */
const DEPTH = 4

const bucketOf = ({ buckets }: Filing, key: number): Bucket => {
  let bucket = buckets.get(key)
  if (bucket === undefined) buckets.set(key, (bucket = { entries: new Ranked(), watchers: [] }))
  return bucket
}

/** An index that is built as it is asked. */
export class TermIndex {
  readonly #list: TermList
  readonly #budget: Budget
  readonly #fingerprints: Fingerprints
  readonly #filings: Array<Filing> = []
  readonly #patterns = new Map<Pattern, { readonly root: Subpattern; byShape?: Filing }>()
  /** The buckets that each entry is in. */
  readonly #memberships = new Map<Entry, Array<Bucket>>()
  #whole: Filing | undefined

  constructor(list: TermList, budget: Budget) {
    this.#list = list
    this.#budget = budget
    this.#fingerprints = new Fingerprints(budget)
  }

  add(entry: Entry): void {
    for (const filing of this.#filings) this.#file(filing, entry)
  }

  delete(entry: Entry): void {
    for (const { entries } of this.#memberships.get(entry) ?? []) entries.delete(entry)
    this.#memberships.delete(entry)
  }

  /** A bucket that has, and will have, every term that a pattern of a template matches under some bindings. */
  lookUp(template: Template, pattern: Pattern, bindings: Bindings): Bucket {
    if (pattern.ground) {
      this.#whole ??= this.#filing((term) => [this.#fingerprints.of(term)])
      return bucketOf(this.#whole, this.#fingerprints.of(pattern.expr))
    }
    const known = this.#patterns.get(pattern) ?? { root: this.#subpatternOf(template, pattern.expr, []) }
    this.#patterns.set(pattern, known)
    const filing = (keysOf: Filing["keysOf"]): Filing =>
      this.#filing((term) => (this.#resembles(template, pattern.expr, term, DEPTH) ? keysOf(term) : []))

    let best: Bucket | undefined
    const parts = [known.root]
    for (const part of parts) {
      this.#budget.spend(WORK_PER_FILING + part.holes.length)
      if (!part.holes.every((name) => name in bindings)) {
        for (const below of part.below) parts.push(below)
        continue
      }
      part.filing ??= filing((term) => this.#follow(term, part.route).map((end) => this.#fingerprints.of(end)))
      // In a chain, a hole that stands for a chain of the same kind matches term by term.
      const [value, last] = [fill(part.expr, bindings), part.route.at(-1)]
      const sought = typeof last === "string" ? termsOf(value, last, this.#budget)[0] : value
      const bucket = bucketOf(part.filing, this.#fingerprints.of(sought))
      if (best === undefined || bucket.entries.size < best.entries.size) best = bucket
    }
    return best ?? bucketOf((known.byShape ??= filing(() => [0])), 0)
  }

  #subpatternOf(template: Template, expr: Expr, route: Route): Subpattern {
    const { links, nodes } = schedule(expr)
    this.#budget.spend(WORK_PER_FILING + links.length)
    const chain = chainOf(expr)
    const inner = route.length === DEPTH ? [] : chain ? termsOf(expr, chain, this.#budget) : childrenOf(expr)
    return {
      expr,
      holes: nodes.flatMap((node) => (template.isHole(node) ? [node.name] : [])),
      route,
      below: inner.map((child, position) => this.#subpatternOf(template, child, [...route, chain ?? position]))
    }
  }

  /** Whether a term has the heads of a pattern, down to its holes and chains. */
  #resembles(template: Template, pattern: Expr, term: Expr, depth: number): boolean {
    this.#budget.spend(1)
    if (depth === 0 || template.isHole(pattern)) return true
    if (chainOf(pattern) !== undefined) return chainOf(pattern) === chainOf(term)
    const below = childrenOf(term)
    return (
      sameHead(pattern, term) &&
      childrenOf(pattern).every((child, i) => this.#resembles(template, child, below[i], depth - 1))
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

  #filing(keysOf: Filing["keysOf"]): Filing {
    const filing = { keysOf, buckets: new Map<number, Bucket>() }
    this.#filings.push(filing)
    for (let entry = this.#list.last; entry !== undefined; entry = entry.previous) this.#file(filing, entry)
    return filing
  }

  #file(filing: Filing, entry: Entry): void {
    for (const key of filing.keysOf(this.#list.terms[entry.id])) {
      this.#budget.spend(WORK_PER_FILING)
      const bucket = bucketOf(filing, key)
      bucket.entries.add(entry)
      addToGroup(this.#memberships, entry, bucket)
      for (const wake of bucket.watchers.splice(0)) wake()
    }
  }
}
