/**
 * An expression seen as a graph, in which one object may stand in many places.
 *
 * @module
 */
import { dual } from "effect/Function"
import { expectString } from "./internal/core/arguments.ts"
import { compareShared } from "./internal/expr/equality.ts"
import type { Expr } from "./internal/expr/model.ts"
import { expectExpr, startsWithExpr, variable, withChildren } from "./internal/expr/node.ts"
import { Interner } from "./internal/expr/sharing.ts"
import { freshNames } from "./internal/expr/printer.ts"
import { reduce, scan, schedule, useCounts, variablesOf } from "./internal/expr/traversal.ts"

/** The nodes that some expressions have in common. It is held by whoever made it, and by nothing else. */
export interface Table {
  readonly _tag: "DagTable"
  /** How many distinct nodes it holds. */
  readonly size: number
}

class SharedNodes extends Interner implements Table {
  readonly _tag = "DagTable"
}

/**
 * An empty table, for sharing nodes across several calls of `share`. It grows with each.
 *
 * @example
 * ```ts
 * import { Dag, Infix } from "effect-expr"
 *
 * const table = Dag.makeTable()
 * const read = () => Dag.share(Infix.parseUnsafe("x + 1"), { table })
 * read() === read() // => true
 * ```
 */
export const makeTable = (): Table => new SharedNodes()

/** What counts as the same node. */
export interface ShareOptions {
  /** Also merge `x + y` with `y + x`, and `x * y` with `y * x`. The order chosen is the same on every run. */
  readonly commutative?: boolean | undefined
  /** Share with the expressions that went through this table before. */
  readonly table?: Table | undefined
}

/**
 * Makes equal subtrees one object.
 *
 * @example
 * ```ts
 * import { Dag, Infix } from "effect-expr"
 *
 * const expr = Infix.parseUnsafe("((u*v) + (v*u)) / (u*v)")
 * Dag.size(Dag.share(expr)) // => 6
 * Dag.size(Dag.share(expr, { commutative: true })) // => 5
 * ```
 */
export const share: {
  (options?: ShareOptions): (self: Expr) => Expr
  (self: Expr, options?: ShareOptions): Expr
  (self: Expr): Expr
} = /* @__PURE__ */ dual(startsWithExpr, (self: Expr, options?: ShareOptions): Expr => {
  const table = options?.table instanceof SharedNodes ? options.table : new Interner()
  return reduce<Expr>(self, (node, children) => {
    const commutes = options?.commutative === true && (node._tag === "Add" || node._tag === "Mul")
    const ordered = commutes ? children.toSorted(compareShared) : children
    return table.node(options?.commutative === true ? withChildren(node, ordered) : node, ordered)
  })
})

/**
 * Shares nodes within and among several expressions.
 *
 * @example
 * ```ts
 * import { Dag, Infix, Tree } from "effect-expr"
 *
 * const [a, b] = Dag.shareAll([Infix.parseUnsafe("sin(x + 1)"), Infix.parseUnsafe("cos(x + 1)")])
 * Tree.children(a)[0] === Tree.children(b)[0] // => true
 * ```
 */
export const shareAll = (exprs: Iterable<Expr>, options?: ShareOptions): Array<Expr> => {
  const common = { ...options, table: options?.table ?? makeTable() }
  return Array.from(typeof exprs === "string" ? [exprs] : exprs, (expr) => share(expectExpr(expr), common))
}

/** The number of distinct objects. Equal subtrees count apart until `share` has merged them. */
export const size = (self: Expr): number => schedule(self).nodes.length

/**
 * Each distinct object once, after all that it depends on. The root is last.
 *
 * @example
 * ```ts
 * import { Dag, Infix } from "effect-expr"
 *
 * Dag.nodes(Dag.share(Infix.parseUnsafe("x * x + x"))).map(String) // => ["x", "x * x", "x * x + x"]
 * ```
 */
export const nodes = (self: Expr): Array<Expr> => [...schedule(self).nodes]

/** A common subexpression, and the variable that stands for it. */
export interface Binding {
  readonly name: string
  readonly expr: Expr
}

/** An expression taken apart: each binding may use the ones before it, and the body may use them all. */
export interface Bindings {
  readonly bindings: ReadonlyArray<Binding>
  readonly body: Expr
}

/** How to find and name common subexpressions. */
export interface BindingOptions extends Pick<ShareOptions, "commutative"> {
  /** The start of each new name: `t` gives `t1`, `t2`, … Names that the expression uses are passed over. */
  readonly prefix?: string | undefined
}

/**
 * Names each subexpression, other than a leaf, that is used more than once.
 *
 * @example
 * ```ts
 * import { Dag, Infix } from "effect-expr"
 *
 * const { bindings, body } = Dag.bindings(Infix.parseUnsafe("(x + 1) / sin(x + 1)"))
 * bindings.map(({ expr, name }) => `${name} = ${expr}`) // => ["t1 = x + 1"]
 * String(body) // => "t1 / sin(t1)"
 * ```
 */
export const bindings: {
  (options?: BindingOptions): (self: Expr) => Bindings
  (self: Expr, options?: BindingOptions): Bindings
  (self: Expr): Bindings
} = /* @__PURE__ */ dual(startsWithExpr, (self: Expr, options?: BindingOptions): Bindings => {
  const plan = schedule(share(self, { commutative: options?.commutative }))
  const uses = useCounts(plan)
  const fresh = freshNames(variablesOf(plan), options?.prefix && expectString(options.prefix, "prefix"))
  const found: Array<Binding> = []
  const rebuilt = scan<Expr>(plan, (node, children, i) => {
    const expr = withChildren(node, children)
    if (uses[i] < 2 || children.length === 0) return expr
    const name = fresh()
    found.push({ name, expr })
    return variable(name)
  })
  return { bindings: found, body: rebuilt[rebuilt.length - 1] }
})
