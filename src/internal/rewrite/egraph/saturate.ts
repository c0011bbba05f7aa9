/**
 * Equality saturation. Each round matches all rules against the e-graph, adds the equalities that they give, and
 * rebuilds it. When nothing new is found or a limit is reached, the cheapest expression is extracted.
 */
import * as Result from "effect/Result"
import { Budget } from "../../core/budget.ts"
import { defaultLimits, limited, withDefaults } from "../../core/limits.ts"
import type { Expr } from "../../expr/model.ts"
import { withChildren } from "../../expr/node.ts"
import { reuse } from "../../expr/sharing.ts"
import { applyRule, type PreparedRule, replacement } from "../rule.ts"
import { noBindings } from "../template.ts"
import { EGraph, type ENode } from "./egraph.ts"
import { ematches } from "./ematch.ts"
import { type Cost, costOf, extract, type Extracted } from "./extract.ts"

/** The budgets of a saturation. */
export interface SaturationLimits {
  /** Rounds of matching all rules. The default is 30. */
  readonly iterations: number
  /** Nodes that rules may add to the e-graph. The default is 50,000. */
  readonly nodes: number
  /** Equalities that rules may find. The default is 100,000. */
  readonly steps: number
  /** Units of work in matching. The default is 30,000,000. */
  readonly work: number
}

/** The cost function, and the limits of the search. */
export interface SaturateOptions {
  /** By default each node costs 1, so the smallest tree wins. */
  readonly cost?: Cost | undefined
  readonly limits?: Partial<SaturationLimits> | undefined
}

/** The result of a saturation. */
export interface Saturated {
  /** The cheapest form found, which is the input itself unless another is cheaper. */
  readonly expr: Expr
  /** `"saturated"` when the rules have nothing more to add, or else the budget that ran out. */
  readonly stopped: "saturated" | keyof SaturationLimits
}

/** The work of listing a node or a link at the start of a round, and of finding the cheapest expression through it. */
const [WORK_TO_LIST, WORK_TO_EXTRACT] = [2, 6]

const DEFAULTS: SaturationLimits = {
  iterations: 30,
  nodes: 50_000,
  steps: defaultLimits.steps,
  work: defaultLimits.work
}

/** An equality to add: `id` is the class of `expr`, in which `holes` gives the class of some nodes. */
interface Equality {
  readonly id: number
  readonly expr: Expr
  readonly holes?: (node: Expr) => number | undefined
}

/** The graph as it is at the start of a round. Guards and functions see each class as its cheapest expression. */
class Round {
  readonly #graph: EGraph
  readonly #classes: ReadonlyArray<ReadonlyArray<ENode>>
  readonly #cost: Cost
  readonly #budget: Budget
  /** The nodes and links of the graph. */
  readonly #extent: number
  #best: Array<Extracted> | undefined
  #classOf: Map<Expr, number> | undefined

  constructor(graph: EGraph, cost: Cost, budget: Budget) {
    this.#extent = graph.nodes.reduce((sum, node) => sum + node.children.length, graph.size)
    budget.spend(WORK_TO_LIST * this.#extent)
    this.#budget = budget
    this.#graph = graph
    this.#classes = graph.classes()
    this.#cost = cost
  }

  #cheapest(id: number): Expr {
    if (this.#best === undefined) this.#budget.spend(WORK_TO_EXTRACT * this.#extent)
    return (this.#best ??= extract(this.#graph, this.#cost))[id].expr
  }

  /**
   * The class of an extracted expression. Adding a replacement can stop at these, since they are in the graph already.
   */
  readonly #known = (node: Expr): number | undefined => {
    this.#classOf ??= new Map(this.#best?.filter(Boolean).map(({ expr, id }) => [expr, id]))
    return this.#classOf.get(node)
  };

  *equalities(rule: PreparedRule): Generator<Equality> {
    const budget = this.#budget
    const { options, template, to } = rule
    const holes = new Map(template.plan.nodes.flatMap((node, i) => (template.isHole(node) ? [[node.name, i]] : [])))
    for (const ids of ematches(template, this.#classes, budget)) {
      const id = ids[ids.length - 1]
      if (typeof to === "function" || options.when !== undefined) {
        const bindings = noBindings()
        for (const [name, index] of holes) bindings[name] = this.#cheapest(ids[index])
        const expr = replacement(rule, bindings, budget)
        if (expr !== undefined) yield { id, expr, holes: this.#known }
      } else {
        budget.spend(rule.work)
        yield { id, expr: to, holes: (node) => (node._tag === "Var" ? ids[holes.get(node.name) ?? -1] : undefined) }
      }
    }
    // Adding every order and grouping would swamp the graph. So an `anyOrder` rule is tried on each node with its
    // cheapest operands.
    for (const { children, head, id } of template.anyOrder ? this.#graph.nodes : []) {
      budget.spend(WORK_TO_LIST * (1 + children.length))
      const operands = children.map((child) => this.#cheapest(child))
      const expr = applyRule(rule, withChildren(head, operands), budget)
      if (expr !== undefined) yield { id, expr, holes: this.#known }
    }
  }
}

const grow = (
  graph: EGraph,
  rules: ReadonlyArray<PreparedRule>,
  cost: Cost,
  limits: SaturationLimits
): Saturated["stopped"] => {
  const budget = new Budget({ ...defaultLimits, ...limits })
  const initial = graph.size
  // Backoff scheduling: a rule with very many matches, such as associativity, is banned for some rounds so that it
  // cannot starve the others.
  const schedules = rules.map((rule) => ({
    rule,
    matchLimit: Math.max(1000, 2 * initial),
    banLength: 1,
    bannedUntil: 0
  }))
  let steps = 0
  for (let iteration = 0; iteration < limits.iterations; iteration++) {
    const round = new Round(graph, cost, budget)
    const found = schedules.flatMap((schedule) => {
      const equalities: Array<Equality> = []
      for (const equality of schedule.bannedUntil > iteration ? [] : round.equalities(schedule.rule)) {
        equalities.push(equality)
        if (equalities.length <= schedule.matchLimit) continue
        schedule.bannedUntil = iteration + 1 + schedule.banLength
        schedule.banLength *= 2
        schedule.matchLimit *= 2
        return []
      }
      return equalities
    })
    const before = steps
    for (const { expr, holes, id } of found) {
      if (graph.merge(id, graph.addExpr(expr, holes))) budget.check("steps", ++steps)
      budget.check("nodes", graph.size - initial)
    }
    graph.rebuild()
    if (steps > before) continue
    if (schedules.every(({ bannedUntil }) => bannedUntil <= iteration)) return "saturated"
    for (const schedule of schedules) schedule.bannedUntil = 0
  }
  return "iterations"
}

/** The cheapest form that the rules prove equal, within the budgets. */
export const saturate = (self: Expr, rules: ReadonlyArray<PreparedRule>, options?: SaturateOptions): Saturated => {
  const cost = options?.cost ?? (() => 1)
  const graph = new EGraph()
  const root = graph.addExpr(self)
  const outcome = limited(() => Result.succeed(grow(graph, rules, cost, withDefaults(DEFAULTS, options?.limits))))
  graph.rebuild()
  const best = extract(graph, cost)[graph.find(root)]
  return {
    expr: best.cost < costOf(self, cost) ? reuse(self, best.expr) : self,
    stopped: Result.getOrElse(outcome, ({ limit }) => limit as keyof SaturationLimits)
  }
}
