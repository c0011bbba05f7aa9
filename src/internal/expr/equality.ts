/** Equality and order by structure. */
import { hashOf, heightOf } from "./hash.ts"
import { sizeOf } from "./header.ts"
import type { Expr } from "./model.ts"
import { childrenOf } from "./traversal.ts"

/** Below this size, comparing a pair again is cheaper than remembering it. */
const MIN_MEMOIZED_SIZE = 32

/** Whether two nodes agree in all but their children. */
export const sameHead = (a: Expr, b: Expr): boolean => {
  switch (a._tag) {
    case "Num":
      return b._tag === "Num" && a.exact.value === b.exact.value && a.exact.scale === b.exact.scale
    case "Var":
    case "Const":
      return b._tag === a._tag && a.name === b.name
    case "Call":
      return b._tag === "Call" && a.name === b.name && a.args.length === b.args.length
    case "Neg":
    case "Add":
    case "Sub":
    case "Mul":
    case "Div":
    case "Pow":
      return a._tag === b._tag
  }
}

/** Structural equality. Pairs under comparison join one class of a union-find, so shared nodes cost once. */
export const equals = (self: Expr, that: Expr): boolean => {
  if (self === that) return true
  if (sizeOf(self) !== sizeOf(that) || hashOf(self) !== hashOf(that)) return false
  let parents: Map<Expr, Expr> | undefined
  const work = [self, that]
  while (work.length > 0) {
    const b = work.pop() as Expr
    const a = work.pop() as Expr
    if (a === b) continue
    if (hashOf(a) !== hashOf(b) || !sameHead(a, b)) return false
    if (sizeOf(a) >= MIN_MEMOIZED_SIZE && !union((parents ??= new Map<Expr, Expr>()), a, b)) continue
    const others = childrenOf(b)
    childrenOf(a).forEach((child, i) => work.push(child, others[i]))
  }
  return true
}

/** Merges the classes of two nodes. Returns whether they were different. */
const union = (parents: Map<Expr, Expr>, a: Expr, b: Expr): boolean => {
  const [first, second] = [findRoot(parents, a), findRoot(parents, b)]
  if (first !== second) parents.set(first, second)
  return first !== second
}

/** The representative of a node's class, with path halving. */
const findRoot = (parents: Map<Expr, Expr>, node: Expr): Expr => {
  for (let next = parents.get(node); next !== undefined; next = parents.get(node)) {
    const grandparent = parents.get(next) ?? next
    parents.set(node, grandparent)
    node = grandparent
  }
  return node
}

/** Orders strings by code unit, or integers by value: the same on every machine, whatever its locale. */
export const ascending = <A extends string | bigint | number>(a: A, b: A): number => (a < b ? -1 : a > b ? 1 : 0)

const RANK = { Num: 0, Const: 1, Var: 2, Neg: 3, Pow: 4, Mul: 5, Div: 6, Add: 7, Sub: 8, Call: 9 }

const compareHeads = (a: Expr, b: Expr): number => {
  if (a._tag === "Num" && b._tag === "Num") {
    return ascending(a.value, b.value) || a.exact.scale - b.exact.scale || ascending(a.exact.value, b.exact.value)
  }
  return RANK[a._tag] - RANK[b._tag] || ("name" in a && "name" in b ? ascending(a.name, b.name) : 0)
}

/** A total order by structure, on nodes whose equal subtrees are already one object. */
export const compareShared = (a: Expr, b: Expr): number => {
  while (a !== b) {
    const [left, right] = [childrenOf(a), childrenOf(b)]
    const order = heightOf(a) - heightOf(b) || compareHeads(a, b) || left.length - right.length || hashOf(a) - hashOf(b)
    if (order !== 0) return order
    const differing = left.findIndex((child, i) => child !== right[i])
    if (differing < 0) break
    a = left[differing]
    b = right[differing]
  }
  return 0
}
