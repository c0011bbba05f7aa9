/**
 * AC matching: matching modulo the associativity and commutativity of sums and products.
 *
 * A "chain" is a sum or a product, flattened into its terms. Each pattern of a template's chain must be assigned its
 * own terms of the subject's chain. The search backtracks over immutable states, each with the bindings so far and a
 * list of remaining goals.
 */
import type { Budget } from "../../core/budget.ts"
import { sameHead } from "../../expr/equality.ts"
import { sizeOf } from "../../expr/header.ts"
import type { Expr } from "../../expr/model.ts"
import { childrenOf } from "../../expr/traversal.ts"
import { type Bindings, isSame, noBindings, type Template } from "../template.ts"
import { type Chain, chainOf, joinTerms, termsOf } from "./chain.ts"

/** One way in which a template matches a node. */
export interface NodeMatch {
  readonly bindings: Bindings
  /** The terms of a longer sum or product that are no part of the match. */
  readonly rest: ReadonlyArray<Expr>
  /** The node, with a replacement for the part that matched. */
  readonly replace: (replacement: Expr) => Expr
}

type List<A> = { readonly head: A; readonly tail: List<A> } | undefined

const prepend = <A>(items: ReadonlyArray<A>, list: List<A>): List<A> =>
  items.reduceRight<List<A>>((tail, head) => ({ head, tail }), list)

/** A part of the template or, if `ground` is set, a part of a bound hole's value. A ground pattern has no holes. */
export interface Pattern {
  readonly expr: Expr
  readonly ground: boolean
}

/** Supplies the terms of a long chain that are worth trying, so that a search need not try them all. */
export interface CandidateSource {
  /**
   * The indexes, in order, of a superset of the terms that a pattern matches. `taken` lists the terms already assigned.
   */
  readonly candidates: (pattern: Pattern, bindings: Bindings, taken: ReadonlyArray<number>) => Iterable<number>
}

/** The goal of assigning terms to patterns. Every term must be assigned, unless this is the `outermost` chain. */
interface Assignment {
  readonly chain: Chain
  readonly patterns: ReadonlyArray<Pattern>
  readonly terms: ReadonlyArray<Expr>
  readonly taken: ReadonlyArray<number>
  readonly outermost: boolean
  readonly source?: CandidateSource
}

type Goal = { readonly pattern: Pattern; readonly subject: Expr } | Assignment

interface State {
  readonly goals: List<Goal>
  readonly bindings: Bindings
  /**
   * The outermost chain, once its terms are assigned. With a `source`, a last hole that takes all the other terms stays
   * unbound.
   */
  readonly assigned?: Assignment
}

/** The work charged for one state, where examining one term costs 1. */
const WORK_PER_STATE = 10

/** The work of copying what one hole stands for. */
const WORK_PER_BINDING = 2

/**
 * In an inner chain of up to this many terms, a hole tries every subset. Elsewhere it takes one term, or all that are
 * left.
 */
const SUBSETS_UP_TO = 6

const bind = (bindings: Bindings, name: string, value: Expr): Bindings =>
  Object.assign(noBindings(), bindings, { [name]: value })

const freeIndexes = ({ taken, terms }: Assignment): Array<number> => {
  const gone = new Set(taken)
  return [...terms.keys()].filter((i) => !gone.has(i))
}

/** The groups of terms that an unbound hole may take, the likeliest first. */
const groupsFor = (assignment: Assignment): Array<Array<number>> => {
  const free = freeIndexes(assignment)
  const singles = free.map((i) => [i])
  if (assignment.patterns.length === 1)
    return free.length < 2 ? singles : assignment.outermost ? [free, ...singles] : [free]
  if (assignment.outermost || free.length > SUBSETS_UP_TO) return singles
  const subsets = free.reduce<Array<Array<number>>>((sets, i) => [...sets, ...sets.map((set) => [...set, i])], [[]])
  return subsets.slice(1, -1).sort((a, b) => a.length - b.length)
}

/** A search for one template. */
export class AcSearch {
  readonly #template: Template
  readonly #budget: Budget

  constructor(template: Template, budget: Budget) {
    this.#template = template
    this.#budget = budget
  }

  /** The ways in which the template matches a node. */
  solutions(subject: Expr): Generator<State, void, void> {
    const pattern = { expr: this.#template.expr, ground: false }
    return this.#explore(this.#node({ goals: undefined, bindings: noBindings() }, pattern, subject, true))
  }

  /** The ways in which patterns take terms, in the same order as for the chain of those terms. */
  assignments(assignment: Assignment): Generator<State, void, void> {
    return this.#explore(this.#assign({ goals: undefined, bindings: noBindings() }, assignment))
  }

  *#explore(start: Generator<State, void, void>): Generator<State, void, void> {
    const stack = [start]
    while (stack.length > 0) {
      const next = stack[stack.length - 1].next()
      if (next.done === true) {
        stack.pop()
        continue
      }
      this.#budget.spend(WORK_PER_STATE)
      const { goals } = next.value
      if (goals === undefined) yield next.value
      else {
        const [goal, state] = [goals.head, { ...next.value, goals: goals.tail }]
        stack.push("chain" in goal ? this.#assign(state, goal) : this.#node(state, goal.pattern, goal.subject, false))
      }
    }
  }

  #holeName({ expr, ground }: Pattern): string | undefined {
    return !ground && this.#template.isHole(expr) ? expr.name : undefined
  }

  *#node(state: State, pattern: Pattern, subject: Expr, outermost: boolean): Generator<State, void, void> {
    const name = this.#holeName(pattern)
    if (name !== undefined && !(name in state.bindings)) {
      this.#budget.spend(Object.keys(state.bindings).length * WORK_PER_BINDING)
      return yield { ...state, bindings: bind(state.bindings, name, subject) }
    }
    const { expr, ground } = name === undefined ? pattern : { expr: state.bindings[name], ground: true }
    if (ground && isSame(expr, subject, this.#budget)) return yield state
    const chain = chainOf(expr)
    if (chain !== undefined && chain === chainOf(subject)) {
      const patterns = termsOf(expr, chain, this.#budget).map((term) => ({ expr: term, ground }))
      const assignment = { chain, patterns, terms: termsOf(subject, chain, this.#budget), taken: [], outermost }
      yield { ...state, goals: { head: assignment, tail: state.goals } }
    } else if (sameHead(expr, subject)) {
      const subjects = childrenOf(subject)
      this.#budget.spend(subjects.length)
      const goals = childrenOf(expr).map((child, i) => ({ pattern: { expr: child, ground }, subject: subjects[i] }))
      // Chains go last: by then, their holes may be bound.
      const isChain = (goal: (typeof goals)[number]): number => Number(chainOf(goal.pattern.expr) !== undefined)
      goals.sort((a, b) => isChain(a) - isChain(b))
      yield { ...state, goals: prepend(goals, state.goals) }
    }
  }

  *#assign(state: State, assignment: Assignment): Generator<State, void, void> {
    const { chain, source, patterns, taken, terms } = assignment
    const remaining = terms.length - taken.length
    if (patterns.length > remaining && source === undefined) return
    if (patterns.length === 0) {
      if (assignment.outermost) yield { ...state, assigned: assignment }
      else if (remaining === 0) yield state
      return
    }
    this.#budget.spend((source === undefined ? terms : taken).length + patterns.length)
    const isOpen = (pattern: Pattern): boolean => {
      const name = this.#holeName(pattern)
      return name !== undefined && !(name in state.bindings)
    }
    // An unbound hole takes anything, so every other pattern has its turn first.
    const firstClosed = patterns.findIndex((pattern) => !isOpen(pattern))
    const turn = Math.max(0, firstClosed)
    const [pattern, others] = [patterns[turn], patterns.toSpliced(turn, 1)]
    const name = this.#holeName(pattern)
    const taking = (group: ReadonlyArray<number>, subject: Expr): State => ({
      ...state,
      goals: prepend<Goal>(
        [
          { pattern, subject },
          { ...assignment, patterns: others, taken: [...taken, ...group] }
        ],
        state.goals
      )
    })

    if (source !== undefined && isOpen(pattern) && others.length === 0) {
      yield { ...state, assigned: assignment }
    } else if (source !== undefined && (name === undefined || isOpen(pattern))) {
      const gone = new Set(taken)
      for (const i of source.candidates(pattern, state.bindings, taken)) {
        this.#budget.spend(1)
        if (!gone.has(i) && (name !== undefined || mayMatch(pattern, terms[i]))) yield taking([i], terms[i])
      }
    } else if (isOpen(pattern)) {
      for (const group of groupsFor(assignment)) {
        const members = group.map((i) => terms[i])
        yield taking(group, joinTerms(members, chain))
      }
    } else if (name !== undefined) {
      const parts = termsOf(state.bindings[name], chain, this.#budget).map((expr) => ({ expr, ground: true }))
      yield { ...state, goals: { head: { ...assignment, patterns: [...parts, ...others] }, tail: state.goals } }
    } else {
      for (const i of freeIndexes(assignment)) {
        if (mayMatch(pattern, terms[i])) yield taking([i], terms[i])
      }
    }
  }
}

/**
 * A quick necessary condition for a match. The size bound holds because writing each `a - b` as `a + -b` less than
 * doubles an expression.
 */
const mayMatch = ({ expr, ground }: Pattern, term: Expr): boolean =>
  chainOf(expr) === undefined
    ? sameHead(expr, term) && (!ground || sizeOf(term) < 2 * sizeOf(expr))
    : chainOf(expr) === chainOf(term)

const fullMatch = (bindings: Bindings): NodeMatch => ({ bindings, rest: [], replace: (replacement) => replacement })

/** The replacement takes the place of the first term that matched. */
const partialMatch = (bindings: Bindings, assignment: Assignment): NodeMatch => {
  const rest = freeIndexes(assignment).map((i) => assignment.terms[i])
  const first = assignment.taken.reduce((a, b) => Math.min(a, b))
  return {
    bindings,
    rest,
    replace: (replacement) => joinTerms(rest.toSpliced(first, 0, replacement), assignment.chain)
  }
}

/** The first defined result of `accept` over the matches of a template. The syntactic match is tried first. */
export const firstMatch = <A>(
  template: Template,
  subject: Expr,
  budget: Budget,
  accept: (found: NodeMatch) => A | undefined
): A | undefined => {
  const asWritten = template.match(subject, budget)
  const accepted = asWritten && accept(fullMatch(asWritten))
  if (accepted !== undefined || !template.anyOrder) return accepted
  for (const { bindings, assigned } of new AcSearch(template, budget).solutions(subject)) {
    budget.spend(assigned?.terms.length ?? 0)
    const outcome = accept(assigned === undefined ? fullMatch(bindings) : partialMatch(bindings, assigned))
    if (outcome !== undefined) return outcome
  }
  return undefined
}

/**
 * Whether a template is a chain that matches in any order. It need not be tried on inner chains, since it finds their
 * matches in the outer one.
 */
export const spansChains = (template: Template): boolean => template.anyOrder && chainOf(template.expr) !== undefined
