/** Templates, and syntactic matching, which respects the order and grouping of operands. */
import type { Budget } from "../core/budget.ts"
import { expectNames } from "../core/arguments.ts"
import { equals, sameHead } from "../expr/equality.ts"
import { hashOf } from "../expr/hash.ts"
import { type Schedule, sizeOf } from "../expr/header.ts"
import type { Expr, Var } from "../expr/model.ts"
import { withChildren } from "../expr/node.ts"
import { share } from "../expr/sharing.ts"
import { childrenOf, reduce, schedule, scheduleAll } from "../expr/traversal.ts"

/** The subexpression that each variable of a template stands for. It has no prototype, so any name is a safe key. */
export type Bindings = Readonly<Record<string, Expr>>

/** How a template matches. */
export interface TemplateOptions {
  /** The variables of the template that match only themselves. */
  readonly literal?: ReadonlyArray<string> | undefined
  /** Match sums and products in any order and grouping, also as part of a longer one. */
  readonly anyOrder?: boolean | undefined
}

/** Bindings to fill in. */
export const noBindings = (): Record<string, Expr> => Object.create(null) as Record<string, Expr>

/** A comparison or a match of up to this many nodes is not charged to the budget separately. */
const FREE_UP_TO = 16

/** Structural equality. It charges the budget for the nodes that it may have to compare. */
export const isSame = (a: Expr, b: Expr, budget: Budget): boolean => {
  if (a !== b && sizeOf(a) > FREE_UP_TO && hashOf(a) === hashOf(b)) budget.spend(scheduleAll([a, b]).links.length)
  return equals(a, b)
}

/** An expression whose variables are holes (pattern variables). Equal subtrees are shared, so each hole is one node. */
export class Template {
  readonly expr: Expr
  readonly plan: Schedule
  readonly anyOrder: boolean
  readonly #literal: ReadonlySet<string>

  constructor(expr: Expr, options: TemplateOptions | undefined) {
    this.expr = share(expr)
    this.plan = schedule(this.expr)
    this.anyOrder = options?.anyOrder === true
    this.#literal = new Set(expectNames(options?.literal ?? [], "the names in literal"))
  }

  /** Whether a node matches any subtree. */
  isHole(node: Expr): node is Var {
    return node._tag === "Var" && !this.#literal.has(node.name)
  }

  /** The bindings that make the template equal to `subject`, if there are any. */
  match(subject: Expr, budget: Budget): Bindings | undefined {
    const { links, nodes, starts } = this.plan
    if (!this.isHole(this.expr) && !sameHead(this.expr, subject)) return undefined
    if (links.length > FREE_UP_TO) budget.spend(links.length / 2)
    const parts = nodes.map((): Expr | undefined => undefined)
    parts[nodes.length - 1] = subject
    for (let i = nodes.length - 1; i >= 0; i--) {
      const part = parts[i] as Expr
      if (this.isHole(nodes[i])) continue
      if (!sameHead(nodes[i], part)) return undefined
      const children = childrenOf(part)
      for (let k = 0; k < children.length; k++) {
        if (!isSame((parts[links[starts[i] + k]] ??= children[k]), children[k], budget)) return undefined
      }
    }
    const bindings = noBindings()
    for (const [i, node] of nodes.entries()) if (this.isHole(node)) bindings[node.name] = parts[i] as Expr
    return bindings
  }
}

/** An expression with its bound variables filled in. */
export const fill = (expr: Expr, bindings: Bindings): Expr =>
  reduce<Expr>(expr, (node, children) =>
    node._tag === "Var" ? (bindings[node.name] ?? node) : withChildren(node, children)
  )
