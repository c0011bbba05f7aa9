/**
 * Makes many replacements in one long chain, without rebuilding or searching the whole chain for each.
 *
 * The terms are kept in a `TermList`, and a `TermIndex` finds the candidates for each pattern. A batch is only an
 * optimization: it takes exactly the steps that the engine would take on the expression. When it cannot be sure of the
 * next step, it stops and the engine continues.
 */
import type { Budget } from "../../core/budget.ts"
import { hashOf, heightOf } from "../../expr/hash.ts"
import { sizeOf } from "../../expr/header.ts"
import type { Expr } from "../../expr/model.ts"
import { useCounts } from "../../expr/traversal.ts"
import { childZipper, lazyZipper, type Zipper } from "../zipper.ts"
import { type PreparedRule, replacement } from "../rule.ts"
import { isSame } from "../template.ts"
import { type Chain, chainOf, termsOf } from "./chain.ts"
import { AcSearch, type CandidateSource, type Pattern, spansChains } from "./match.ts"
import { SortedEntries, TermIndex } from "./term-index.ts"
import { around, type Entry, linkOf, prefixesOf, TermList } from "./term-list.ts"

/** A chain with fewer terms is quicker to rewrite as an expression. */
const MIN_TERMS = 16

/** The work of keeping one term, and of one step apart from its search. */
const [WORK_PER_TERM, WORK_PER_STEP] = [2, 30]

/** The search for one rule that takes terms in any order. */
interface RuleSearch {
  readonly rule: PreparedRule
  readonly patterns: ReadonlyArray<Pattern>
  /**
   * The terms still to try for the first pattern. A term that failed is added again when a possible partner appears.
   */
  readonly firstTerms: SortedEntries
}

/** The terms that a rule removes, and the expression, if any, that replaces the first of them. */
interface Edit {
  readonly taken: ReadonlyArray<Entry>
  readonly inserted: Expr | undefined
}

/**
 * The rewriting of one long chain. Call `step`, `insertedOperand` and `finishStep` in turn, until `step` gives nothing.
 */
export class Batch {
  /** Builds the current chain. A saved reference to this function still gives the same version after later steps. */
  snapshot: () => Expr
  /** Whether it has ended because no rule applies. */
  isFinished = false
  /** The name of the rule that is being tried. */
  searching: string | undefined

  readonly #chain: Chain
  readonly #budget: Budget
  readonly #list: TermList
  readonly #index: TermIndex
  /** The rules that could match a chain of this kind. */
  readonly #rules: ReadonlyArray<PreparedRule>
  readonly #searches: ReadonlyArray<RuleSearch>
  /** The rules that a recursive strategy also tries on each inner chain. */
  readonly #inner: ReadonlyArray<PreparedRule>
  readonly #descends: boolean
  readonly #ruleHeight: number
  /** The rules that start with a repeated hole, as `a - a` does. */
  readonly #comparing: ReadonlySet<PreparedRule>
  /** The entries whose neighbourhood has changed since it was tried against the `#inner` rules. */
  #changed: Array<Entry>
  /** The entry that the last step inserted. */
  #inserted: Entry | undefined
  #isStopped = false

  /** Whether a node is large enough to be a long chain. */
  static isWorthTrying(node: Expr): boolean {
    return chainOf(node) !== undefined && sizeOf(node) > 2 * MIN_TERMS
  }

  /**
   * Starts a batch if the node is a long chain and the rules allow one. With `descends`, its operands are already
   * rewritten.
   */
  static start(node: Expr, all: ReadonlyArray<PreparedRule>, descends: boolean, budget: Budget): Batch | undefined {
    const chain = chainOf(node)
    if (chain === undefined) return undefined
    const rules = all.filter(({ template }) => template.isHole(template.expr) || chainOf(template.expr) === chain)
    if (!rules.some(({ template }) => spansChains(template)) || matchesAny(rules, node, budget)) return undefined
    const terms = termsOf(node, chain, budget)
    const suits = terms.length >= MIN_TERMS && terms.every((term) => chainOf(term) !== chain)
    return suits ? new Batch(node, chain, terms, rules, descends, budget) : undefined
  }

  private constructor(
    node: Expr,
    chain: Chain,
    terms: ReadonlyArray<Expr>,
    rules: ReadonlyArray<PreparedRule>,
    descends: boolean,
    budget: Budget
  ) {
    this.snapshot = () => node
    this.#chain = chain
    this.#budget = budget
    this.#rules = rules
    this.#descends = descends
    this.#inner = descends ? rules.filter(({ template }) => !spansChains(template)) : []
    this.#ruleHeight = rules.reduce((most, { from }) => Math.max(most, heightOf(from)), 0)
    this.#comparing = new Set(
      rules.filter(({ template }) => {
        const [first] = termsOf(template.expr, chain, budget)
        return template.isHole(first) && useCounts(template.plan)[template.plan.nodes.indexOf(first)] > 1
      })
    )
    budget.spend(WORK_PER_TERM * terms.length * rules.length)
    this.#list = new TermList(terms.map((term, i) => linkOf(term, chain, i === 0)))
    this.#index = new TermIndex(this.#list, budget)
    this.#changed = [...this.#list.entries]
    this.#searches = rules
      .filter(({ template }) => spansChains(template))
      .map((rule) => {
        const firstTerms = new SortedEntries()
        for (const entry of this.#list.entries.toReversed()) firstTerms.add(entry)
        const patterns = termsOf(rule.template.expr, chain, budget).map((expr) => ({ expr, ground: false }))
        return { rule, patterns, firstTerms }
      })
  }

  /** Makes the next replacement and gives its rule, unless the batch ends here. */
  step(): PreparedRule | undefined {
    if (this.#isStopped) return undefined
    for (const search of this.#searches) {
      this.searching = search.rule.name
      for (let firstTerm = search.firstTerms.shift(); firstTerm !== undefined; firstTerm = search.firstTerms.shift()) {
        const edit = firstTerm.removed === Infinity ? this.#findEdit(search, firstTerm) : undefined
        if (edit === undefined) continue
        if (edit === "unsure") return undefined
        this.#apply(edit)
        return search.rule
      }
    }
    this.isFinished = true
    return undefined
  }

  /**
   * The operand that the last step inserted, with its zipper, if it must be rewritten. `top` is the zipper of the
   * chain.
   */
  insertedOperand(top: Zipper): { readonly operand: Expr; readonly zipper: Zipper } | undefined {
    const [entry, list, version] = [this.#inserted, this.#list, this.#list.version]
    this.#isStopped = list.size < MIN_TERMS || !this.#hasNoInnerMatch()
    if (this.#isStopped || entry === undefined || !this.#descends) return undefined
    const zipper = lazyZipper(entry.operator === "Sub" ? undefined : this.#chain, () => {
      const entries = list.at(version)
      const [prefixes, at] = [prefixesOf(entries), entries.indexOf(entry)]
      let up = top
      for (let i = entries.length - 1; i > at; i--) up = childZipper(up, prefixes[i], 0, [])
      return at === 0 ? up : childZipper(up, prefixes[at], 1, [])
    })
    return { operand: entry.operand, zipper }
  }

  /** Stores the rewritten form of the inserted operand, and prepares the next step. */
  finishStep(rewritten: Expr | undefined): void {
    if (this.#isStopped) return
    let entry = this.#inserted
    if (entry !== undefined && rewritten !== undefined && rewritten !== entry.operand) {
      entry = this.#list.replace(entry, [{ operator: entry.operator, operand: rewritten }])[0]
      this.#changed.push(entry)
      this.#takeSnapshot()
    }
    const last = this.#list.last as Entry
    this.#isStopped = !this.#hasNoInnerMatch() || this.#matchesAsWritten(this.#rules, last, last)
    if (!this.#isStopped && entry !== undefined) this.#splitIntoTerms(entry)
  }

  /** The first match that starts at `firstTerm` and that the rule accepts. */
  #findEdit({ firstTerms, patterns, rule }: RuleSearch, firstTerm: Entry): Edit | "unsure" | undefined {
    const [{ entries, size, terms }, chain, budget] = [this.#list, this.#chain, this.#budget]
    const source: CandidateSource = {
      candidates: (pattern, bindings, taken) => {
        if (taken.length === 0) return [firstTerm.id]
        const bucket = this.#index.lookUp(rule.template, pattern, bindings)
        bucket.listeners.push(() => firstTerms.add(firstTerm))
        return bucket.entries.ids()
      }
    }
    budget.spend(WORK_PER_TERM)
    const assignment = { chain, patterns, terms, taken: [], outermost: true, source }
    for (const { bindings, assigned } of new AcSearch(rule.template, budget).assignments(assignment)) {
      const taken = (assigned?.taken ?? []).map((id) => entries[id]).sort((a, b) => a.rank - b.rank)
      const rest = assigned?.patterns.at(0)?.expr
      if (size - taken.length < 2) return "unsure"
      if (rest !== undefined) {
        // All the other terms would have to be built, unless the rule only keeps them, as `a + 0 -> a` does.
        const keepsRest = typeof rule.to !== "function" && isSame(rule.to, rest, budget)
        return keepsRest && rule.options.when === undefined ? { taken, inserted: undefined } : "unsure"
      }
      const inserted = replacement(rule, bindings, budget)
      if (inserted === undefined) continue
      // Reinserting the same terms may or may not be a change, depending on their positions.
      const parts = termsOf(inserted, chain, budget)
      const hashes = new Set(taken.map(({ id }) => hashOf(terms[id])))
      const putsBackSameTerms = parts.length === taken.length && parts.every((part) => hashes.has(hashOf(part)))
      return putsBackSameTerms ? "unsure" : { taken, inserted }
    }
    return undefined
  }

  #apply({ inserted, taken }: Edit): void {
    const list = this.#list
    this.#budget.spend(WORK_PER_STEP)
    this.#inserted = undefined
    for (const [i, entry] of taken.entries()) {
      const links = i === 0 && inserted !== undefined ? [linkOf(inserted, this.#chain, entry === list.first)] : []
      if (entry.next !== undefined) this.#changed.push(entry.next)
      this.#index.delete(entry)
      for (const added of list.replace(entry, links)) this.#inserted = added
    }
    // A subtracted term that comes to be the first turns into a negation, which no rule has seen yet.
    const first = list.first as Entry
    if (first.operator === "Sub") {
      this.#index.delete(first)
      this.#inserted = list.replace(first, [linkOf(list.terms[first.id], this.#chain, true)])[0]
    }
    if (this.#inserted !== undefined) this.#changed.push(this.#inserted)
    this.#takeSnapshot()
  }

  /** Splits a new operand into its terms, as the next step would, and offers them to the rules. */
  #splitIntoTerms(entry: Entry): void {
    const [list, chain] = [this.#list, this.#chain]
    const terms = termsOf(list.terms[entry.id], chain, this.#budget)
    this.#isStopped = !list.hasRoom(entry, terms.length) || terms.some((term) => chainOf(term) === chain)
    if (this.#isStopped) return
    this.#budget.spend(WORK_PER_TERM * terms.length * this.#searches.length)
    const links = terms.map((term, i) => linkOf(term, chain, i === 0 && entry === list.first))
    for (const added of list.replace(entry, links)) {
      this.#changed.push(added)
      this.#index.add(added)
      for (const { firstTerms } of this.#searches) firstTerms.add(added)
    }
  }

  #takeSnapshot(): void {
    const [list, version] = [this.#list, this.#list.version]
    let built: Expr | undefined
    this.snapshot = () => (built ??= prefixesOf(list.at(version)).pop() as Expr)
  }

  /**
   * How many terms from the end of a chain can affect a syntactic match, if those terms have at most the given height.
   * All earlier terms bind to one hole. Only a repeated hole compares that value, and it is then taller than any term.
   */
  #lookBehind(rules: ReadonlyArray<PreparedRule>, height: number): number {
    return this.#ruleHeight + 2 + (rules.some((rule) => this.#comparing.has(rule)) ? height : 0)
  }

  /** Whether no rule in `#inner` matches an inner chain that has changed. */
  #hasNoInnerMatch(): boolean {
    const changed = this.#changed.splice(0)
    if (this.#inner.length === 0) return true
    if (changed.length >= this.#list.size) {
      return !this.#matchesAsWritten(this.#inner, this.#list.first as Entry, this.#list.last as Entry)
    }
    return changed.every((entry) => {
      if (entry.removed !== Infinity) return true
      let end = entry
      for (let i = this.#lookBehind(this.#inner, this.#list.height); i > 0 && end.next !== undefined; i--)
        end = end.next
      return !this.#matchesAsWritten(this.#inner, entry, end)
    })
  }

  /** Whether a rule matches, as it is written, a chain that ends at one of the entries from `start` to `end`. */
  #matchesAsWritten(rules: ReadonlyArray<PreparedRule>, start: Entry, end: Entry): boolean {
    const near = around(start, this.#ruleHeight, end)
    const height = near.reduce((most, { operand }) => Math.max(most, heightOf(operand)), 0)
    const window = around(start, this.#lookBehind(rules, height), end)
    this.#budget.spend(window.length)
    return prefixesOf(window)
      .slice(Math.max(1, window.indexOf(start)))
      .some((prefix) => matchesAny(rules, prefix, this.#budget))
  }
}

const matchesAny = (rules: ReadonlyArray<PreparedRule>, node: Expr, budget: Budget): boolean => {
  budget.spend(rules.length)
  return rules.some(({ template }) => template.match(node, budget) !== undefined)
}
