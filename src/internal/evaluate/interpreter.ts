/**
 * The lazy interpreter that all number domains share. It visits each node that the roots need once, operands first, and
 * asks a `Meaning` for its value. An operand is skipped only when the truth of a condition is certain.
 */
import { blank, type Schedule } from "../expr/header.ts"
import type { Expr, Path } from "../expr/model.ts"
import { demand, gather, linksOf, pathTo } from "../expr/traversal.ts"
import { isCertainlyNeeded, isLazy, needOf } from "../functions/laziness.ts"

/** What the nodes mean. */
export interface Meaning<A> {
  /** The value of a node. An operand that was skipped is replaced by the first operand. */
  value(node: Expr, operands: ReadonlyArray<A>): A
  /** Whether a value is other than 0, if that is certain. If it is not, all operands are computed. */
  truth(condition: A): boolean | undefined
}

/** One run over a schedule. A meaning may end it by throwing, and `path` then tells where. */
export class Interpreter<A> {
  /** The value of each node that was needed. */
  readonly values: Array<A>
  /** The index of the node that is being computed, or whose truth is being asked. */
  current = 0
  readonly #plan: Schedule
  readonly #meaning: Meaning<A>
  /** The ancestors of the current node. They are tracked only if the schedule has lazy nodes. */
  readonly #waiting: Array<number> = []

  constructor(plan: Schedule, meaning: Meaning<A>) {
    this.values = blank(plan.nodes.length)
    this.#plan = plan
    this.#meaning = meaning
  }

  /** Computes the roots, and gives the value of the last. */
  run(): A {
    const { links, nodes, roots, starts } = this.#plan
    if (nodes.some(isLazy)) {
      const isNeeded = (index: number, position: number): boolean => {
        // Asking for the truth of a condition may end the run too, and a shared one may have been computed long before.
        if (position > 0) this.current = links[starts[index]]
        return this.#isNeeded(index, position)
      }
      for (const index of demand(this.#plan, isNeeded, this.#waiting)) this.#compute(index, this.#neededOperands(index))
    } else {
      for (let index = 0; index < nodes.length; index++) this.#compute(index, gather(this.#plan, index, this.values))
    }
    return this.values[roots[roots.length - 1]]
  }

  /** The path from the only root to the current node. */
  get path(): Path {
    if (this.#waiting.length === 0) return pathTo(this.#plan, this.current)
    return this.#waiting.map((index, level) => {
      const child = this.#waiting[level + 1] ?? this.current
      return linksOf(this.#plan, index).findIndex((link, position) => link === child && this.#isNeeded(index, position))
    })
  }

  #compute(index: number, operands: ReadonlyArray<A>): void {
    this.current = index
    this.values[index] = this.#meaning.value(this.#plan.nodes[index], operands)
  }

  #isNeeded(index: number, position: number): boolean {
    const { links, nodes, starts } = this.#plan
    const need = needOf(nodes[index], position)
    if (need === "always") return true
    const first = this.#meaning.truth(this.values[links[starts[index]]])
    return first === undefined || isCertainlyNeeded(need, first)
  }

  #neededOperands(index: number): ReadonlyArray<A> {
    const all = gather(this.#plan, index, this.values)
    return isLazy(this.#plan.nodes[index])
      ? all.map((value, position) => (this.#isNeeded(index, position) ? value : all[0]))
      : all
  }
}

/** The value of the expression that a schedule ends with. */
export const interpret = <A>(plan: Schedule, meaning: Meaning<A>): A => new Interpreter(plan, meaning).run()
