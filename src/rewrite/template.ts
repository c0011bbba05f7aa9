/** Templates, and matching them as they are written. */
import { equals, sameHead } from "../core/equality.ts"
import type { Schedule } from "../core/header.ts"
import { Interner } from "../core/interner.ts"
import type { Expr, Var } from "../core/model.ts"
import { withChildren } from "../core/node.ts"
import { childrenOf, reduce, schedule } from "../core/traversal.ts"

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

/** An expression whose variables are holes. Its equal subtrees are one node, so each hole is there once. */
export class Template {
  readonly expr: Expr
  readonly plan: Schedule
  readonly anyOrder: boolean
  readonly #literal: ReadonlySet<string>

  constructor(expr: Expr, options: TemplateOptions | undefined) {
    this.expr = new Interner().share(expr)
    this.plan = schedule(this.expr)
    this.anyOrder = options?.anyOrder === true
    this.#literal = new Set(options?.literal)
  }

  /** Whether a node matches any subtree. */
  isHole(node: Expr): node is Var {
    return node._tag === "Var" && !this.#literal.has(node.name)
  }

  /** The bindings that make the template equal to `subject`, if there are any. */
  match(subject: Expr): Bindings | undefined {
    const { links, nodes, starts } = this.plan
    const parts = nodes.map((): Expr | undefined => undefined)
    parts[nodes.length - 1] = subject
    for (let i = nodes.length - 1; i >= 0; i--) {
      const part = parts[i] as Expr
      if (this.isHole(nodes[i])) continue
      if (!sameHead(nodes[i], part)) return undefined
      const children = childrenOf(part)
      for (let k = 0; k < children.length; k++) {
        if (!equals((parts[links[starts[i] + k]] ??= children[k]), children[k])) return undefined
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
