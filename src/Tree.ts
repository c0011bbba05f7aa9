/**
 * An expression seen as a tree: walks, measures, paths and substitution.
 *
 * A walk visits a shared node at each place where it stands. Walks are lazy, so taking the start of a huge one is
 * cheap. To visit each node once, see `Dag.nodes`.
 *
 * @module
 */
import { dual } from "effect/Function"
import * as Option from "effect/Option"
import { expectArray } from "./internal/core/arguments.ts"
import { type Bindings, expectBindings } from "./internal/core/bindings.ts"
import { heightOf } from "./internal/expr/hash.ts"
import { sizeOf } from "./internal/expr/header.ts"
import type { Expr, Path } from "./internal/expr/model.ts"
import { expectExpr, lift, type Operand, expectNodeShape, withChildren } from "./internal/expr/node.ts"
import { substitute as substituteAll } from "./internal/expr/substitute.ts"
import { childrenOf, reduce, schedule, variablesOf } from "./internal/expr/traversal.ts"

export type { Bindings } from "./internal/core/bindings.ts"
export type { Path } from "./internal/expr/model.ts"

/**
 * The children of a node, left to right.
 *
 * @example
 * ```ts
 * import { Infix, Tree } from "effect-expr"
 *
 * Tree.children(Infix.parseUnsafe("2 * (x + 1)")).map(String) // => ["2", "x + 1"]
 * ```
 */
export const children = (self: Expr): ReadonlyArray<Expr> => [...childrenOf(expectNodeShape(self))]

/** A depth-first walk. `position` says how many of a node's children are visited before the node itself. */
function* depthFirst(root: Expr, position: (node: Expr, count: number) => number): Generator<Expr> {
  const frame = (node: Expr) => ({ node, operands: childrenOf(node), next: 0 })
  const stack = [frame(expectNodeShape(root))]
  while (stack.length > 0) {
    const top = stack[stack.length - 1]
    if (top.next === position(top.node, top.operands.length)) yield top.node
    if (top.next < top.operands.length) stack.push(frame(top.operands[top.next++]))
    else stack.pop()
  }
}

/**
 * Each node before its children.
 *
 * @example
 * ```ts
 * import { Infix, Tree } from "effect-expr"
 *
 * Array.from(Tree.preorder(Infix.parseUnsafe("2 * (x + 1)")), (node) => node._tag).join(" ") // => "Mul Num Add Var Num"
 * ```
 */
export const preorder = (self: Expr): IterableIterator<Expr> => depthFirst(self, () => 0)

/**
 * The order of reading: an operator between its operands, a sign or a function before them.
 *
 * @example
 * ```ts
 * import { Infix, Tree } from "effect-expr"
 *
 * Array.from(Tree.inorder(Infix.parseUnsafe("2 * (x + 1)")), (node) => node._tag).join(" ") // => "Num Mul Var Add Num"
 * ```
 */
export const inorder = (self: Expr): IterableIterator<Expr> => depthFirst(self, (node) => ("left" in node ? 1 : 0))

/**
 * Each node after its children.
 *
 * @example
 * ```ts
 * import { Infix, Tree } from "effect-expr"
 *
 * Array.from(Tree.postorder(Infix.parseUnsafe("2 * (x + 1)")), (node) => node._tag).join(" ") // => "Num Var Num Add Mul"
 * ```
 */
export const postorder = (self: Expr): IterableIterator<Expr> => depthFirst(self, (_, count) => count)

/**
 * Level by level, each from the left.
 *
 * @example
 * ```ts
 * import { Infix, Tree } from "effect-expr"
 *
 * Array.from(Tree.levelOrder(Infix.parseUnsafe("(x + 1) * 2")), (node) => node._tag).join(" ") // => "Mul Add Num Var Num"
 * ```
 */
export function* levelOrder(self: Expr): IterableIterator<Expr> {
  for (let level = [expectNodeShape(self)]; level.length > 0; level = level.flatMap((node) => childrenOf(node)))
    yield* level
}

/**
 * The nodes without children, from the left.
 *
 * @example
 * ```ts
 * import { Infix, Tree } from "effect-expr"
 *
 * Array.from(Tree.leaves(Infix.parseUnsafe("2 * (x + 1)")), String) // => ["2", "x", "1"]
 * ```
 */
export const leaves = (self: Expr): IterableIterator<Expr> => depthFirst(self, (_, count) => (count === 0 ? 0 : -1))

/** Computes a node's result from its parent's result, and its index among its parent's children. */
export type Descend<A> = (above: A, node: Expr, index: number) => A

/**
 * Computes top down, lazily and in preorder. The root gets `initial` for its parent's result.
 *
 * @example
 * ```ts
 * import { Infix, Tree } from "effect-expr"
 *
 * const levels = Tree.foldDown(Infix.parseUnsafe("a * b + c"), -1, (level) => level + 1)
 * Array.from(levels, ([, level]) => level) // => [0, 1, 2, 2, 1]
 * ```
 */
export const foldDown: {
  <A>(initial: A, f: Descend<A>): (self: Expr) => IterableIterator<readonly [Expr, A]>
  <A>(self: Expr, initial: A, f: Descend<A>): IterableIterator<readonly [Expr, A]>
} = /* @__PURE__ */ dual(3, function* <A>(self: Expr, initial: A, f: Descend<A>) {
  const stack = [{ node: expectNodeShape(self), inherited: initial, index: 0 }]
  for (let top = stack.pop(); top !== undefined; top = stack.pop()) {
    const result = f(top.inherited, top.node, top.index)
    yield [top.node, result] as const
    const operands = childrenOf(top.node)
    for (let index = operands.length - 1; index >= 0; index--)
      stack.push({ node: operands[index], inherited: result, index })
  }
})

/**
 * The number of nodes, counting a shared node at each of its places. It takes constant time. Beyond 2^53 it is
 * approximate.
 *
 * @example
 * ```ts
 * import { Infix, Tree } from "effect-expr"
 *
 * Tree.size(Infix.parseUnsafe("2 * (x + 1)")) // => 5
 * ```
 */
export const size: (self: Expr) => number = sizeOf

/**
 * The number of edges on the longest path down, which is 0 for a leaf. It is cached in the node after the first call.
 *
 * @example
 * ```ts
 * import { Infix, Tree } from "effect-expr"
 *
 * Tree.height(Infix.parseUnsafe("2 * (x + 1)")) // => 2
 * ```
 */
export const height: (self: Expr) => number = heightOf

/**
 * The number of leaves, counted without walking to each.
 *
 * @example
 * ```ts
 * import { Infix, Tree } from "effect-expr"
 *
 * Tree.leafCount(Infix.parseUnsafe("2 * (x + 1)")) // => 3
 * ```
 */
export const leafCount = (self: Expr): number =>
  reduce<number>(self, (_, counts) => counts.reduce((sum, count) => sum + count, 0) || 1)

/**
 * The names of the variables, each once, in order of first appearance.
 *
 * @example
 * ```ts
 * import { Infix, Tree } from "effect-expr"
 *
 * Tree.variables(Infix.parseUnsafe("y * pi + x / y")) // => ["y", "x"]
 * ```
 */
export const variables = (self: Expr): Array<string> => variablesOf(schedule(self))

/** The type of a function that looks at the node at a path. It returns `Option.none()` if there is no such node. */
export interface Query<A> {
  (path: Path): (self: Expr) => Option.Option<A>
  (self: Expr, path: Path): Option.Option<A>
}

/** The nodes along a path, from the root. */
const nodesAlong = (root: Expr, path: Path): Option.Option<Array<Expr>> => {
  const nodes = [expectNodeShape(root)]
  expectArray(path, "the path")
  for (const index of path) {
    const operands = childrenOf(nodes[nodes.length - 1])
    if (!Number.isInteger(index) || index < 0 || index >= operands.length) return Option.none()
    nodes.push(operands[index])
  }
  return Option.some(nodes)
}

const query = <A>(answer: (nodes: Array<Expr>, path: Path) => A | undefined): Query<A> =>
  dual(2, (self: Expr, path: Path) => Option.flatMapNullishOr(nodesAlong(self, path), (nodes) => answer(nodes, path)))

/**
 * The subexpression at a path.
 *
 * @example
 * ```ts
 * import { Option } from "effect"
 * import { Infix, Tree } from "effect-expr"
 *
 * Option.map(Tree.at(Infix.parseUnsafe("2 * (x + 1)"), [1, 0]), String) // => Option.some("x")
 * ```
 */
export const at: Query<Expr> = /* @__PURE__ */ query((nodes) => nodes.at(-1))

/**
 * The node just above a path. The root has none.
 *
 * @example
 * ```ts
 * import { Option } from "effect"
 * import { Infix, Tree } from "effect-expr"
 *
 * Option.map(Tree.parent(Infix.parseUnsafe("2 * (x + 1)"), [1, 0]), String) // => Option.some("x + 1")
 * ```
 */
export const parent: Query<Expr> = /* @__PURE__ */ query((nodes) => nodes.at(-2))

/**
 * The other children of the parent, left to right.
 *
 * @example
 * ```ts
 * import { Option } from "effect"
 * import { Infix, Tree } from "effect-expr"
 *
 * Option.getOrThrow(Tree.siblings(Infix.parseUnsafe("max(a, b, c)"), [1])).map(String) // => ["a", "c"]
 * ```
 */
export const siblings: Query<Array<Expr>> = /* @__PURE__ */ query((nodes, path) =>
  path.length === 0 ? [] : childrenOf(nodes[path.length - 1]).toSpliced(path[path.length - 1], 1)
)

/**
 * The nodes above a path, the parent first and the root last.
 *
 * @example
 * ```ts
 * import { Option } from "effect"
 * import { Infix, Tree } from "effect-expr"
 *
 * Option.getOrThrow(Tree.ancestors(Infix.parseUnsafe("2 * (x + 1)"), [1, 0])).map(String) // => ["x + 1", "2 * (x + 1)"]
 * ```
 */
export const ancestors: Query<Array<Expr>> = /* @__PURE__ */ query((nodes) => nodes.slice(0, -1).reverse())

/**
 * The number of edges from the root down to a path.
 *
 * @example
 * ```ts
 * import { Option } from "effect"
 * import { Infix, Tree } from "effect-expr"
 *
 * Tree.level(Infix.parseUnsafe("2 * (x + 1)"), [1, 0]) // => Option.some(2)
 * ```
 */
export const level: Query<number> = /* @__PURE__ */ query((_, path) => path.length)

/**
 * The expression with another subexpression at a path. Only the nodes along the path are new.
 *
 * @example
 * ```ts
 * import { Option } from "effect"
 * import { Infix, Tree } from "effect-expr"
 *
 * Option.map(Tree.replaceAt(Infix.parseUnsafe("2 * (x + 1)"), [1, 0], 7), String) // => Option.some("2 * (7 + 1)")
 * ```
 */
export const replaceAt: {
  (path: Path, replacement: Operand): (self: Expr) => Option.Option<Expr>
  (self: Expr, path: Path, replacement: Operand): Option.Option<Expr>
} = /* @__PURE__ */ dual(3, (self: Expr, path: Path, replacement: Operand) =>
  Option.map(nodesAlong(self, path), (nodes) =>
    path.reduceRight(
      (child, index, i) => withChildren(nodes[i], childrenOf(nodes[i]).with(index, child)),
      expectExpr(lift(replacement))
    )
  )
)

/**
 * Replaces variables by expressions or numbers, all at once. Variables inside the replacements are not replaced.
 *
 * @example
 * ```ts
 * import { Infix, Tree } from "effect-expr"
 *
 * const f = Infix.parseUnsafe("x ^ 2 + y")
 * String(Tree.substitute(f, { x: Infix.parseUnsafe("y + 1"), y: 3 })) // => "(y + 1) ^ 2 + 3"
 * ```
 */
export const substitute: {
  (replacements: Bindings<Operand>): (self: Expr) => Expr
  (self: Expr, replacements: Bindings<Operand>): Expr
} = /* @__PURE__ */ dual(2, (self: Expr, replacements: Bindings<Operand>) =>
  substituteAll(self, expectBindings(replacements))
)
