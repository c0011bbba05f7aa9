/**
 * The traversal on which every pass is built. `schedule` lists the distinct nodes of an expression in post-order,
 * without recursion. `scan`, `reduce` and `fold` compute bottom up over that list, `descend` computes top down, and
 * `demand` visits only the nodes that are needed. Each visits a shared node once.
 */
import { blank, Header, type Schedule, sizeOf } from "./header.ts"
import type { Branch, CasesWithNode, Expr, Layer } from "./model.ts"

const NONE: ReadonlyArray<never> = Object.freeze([])

/** Only small expressions cache their schedule. Otherwise, visiting every subtree would take quadratic memory. */
const MAX_CACHED_SIZE = 256

/** The children of a node, or what stands for them in a layer. */
export const childrenOf = <A = Expr>(layer: Layer<A>): ReadonlyArray<A> => {
  switch (layer._tag) {
    case "Num":
    case "Var":
    case "Const":
      return NONE
    case "Neg":
      return [layer.operand]
    case "Call":
      return layer.args
    default:
      return [layer.left, layer.right]
  }
}

/** The same layer around other children. */
export const layerWith = <A>(shape: Branch<unknown>, children: ReadonlyArray<A>): Branch<A> => {
  switch (shape._tag) {
    case "Neg":
      return { _tag: "Neg", operand: children[0] }
    case "Call":
      return { _tag: "Call", name: shape.name, args: children }
    default:
      return { _tag: shape._tag, left: children[0], right: children[1] }
  }
}

/**
 * Lists the distinct nodes below several roots. A node's slot marks it as listed, which is safe because no callback
 * runs here that could start another traversal.
 */
export const scheduleAll = (exprs: ReadonlyArray<Expr>): Schedule => {
  const treeSize = exprs.reduce((sum, expr) => sum + sizeOf(expr), 0)
  const nodes = blank<Expr>(Math.min(treeSize, MAX_CACHED_SIZE))
  const starts = blank<number>(nodes.length + 1)
  const links = blank<number>(nodes.length)
  starts[0] = 0
  const finished: Array<number> = []
  // For each node on the stack: the number of its children, or -1 if they have not been pushed yet.
  const work = exprs.toReversed()
  const counts = work.map(() => -1)
  // How much of `work`, `finished`, `nodes` and `links` is in use.
  let [top, done, listed, linked] = [work.length, 0, 0, 0]
  const open = (child: Expr): void => {
    work[top] = child
    counts[top++] = -1
  }

  while (top > 0) {
    const node = work[top - 1]
    const count = counts[top - 1]
    if (count < 0) {
      const slot = Header.slot(node)
      if (slot < listed && nodes[slot] === node) {
        finished[done++] = slot
        top--
        continue
      }
      const tag = node._tag
      if (tag !== "Var" && tag !== "Num" && tag !== "Const") {
        counts[top - 1] = tag === "Call" ? node.args.length : tag === "Neg" ? 1 : 2
        if (tag === "Call") for (let i = node.args.length - 1; i >= 0; i--) open(node.args[i])
        else if (tag === "Neg") open(node.operand)
        else {
          open(node.right)
          open(node.left)
        }
        continue
      }
    } else {
      done -= count
      for (let i = 0; i < count; i++) links[linked++] = finished[done + i]
    }
    top--
    if (listed === nodes.length) {
      // Grow the arrays in a few large steps, and straight to the tree size (an upper bound) once that is near.
      nodes.length = treeSize <= 64 * listed && treeSize < 2 ** 24 ? treeSize : Math.min(8 * listed, listed + 2 ** 22)
      starts.length = nodes.length + 1
      links.length = Math.max(linked, nodes.length)
    }
    Header.setSlot(node, listed)
    finished[done++] = listed
    nodes[listed++] = node
    starts[listed] = linked
  }
  nodes.length = listed
  starts.length = listed + 1
  links.length = linked
  return { nodes, starts, links, roots: finished.slice(0, done), tags: undefined }
}

/** Lists the distinct nodes of an expression. The root is last. */
export const schedule = (expr: Expr): Schedule => {
  const cached = Header.schedule(expr)
  if (cached !== undefined) return cached
  const plan = scheduleAll([expr])
  if (plan.links.length <= MAX_CACHED_SIZE) Header.setSchedule(expr, plan)
  return plan
}

/** The indexes of the children of the node at `index`. */
export const linksOf = (plan: Schedule, index: number): Array<number> =>
  plan.links.slice(plan.starts[index], plan.starts[index + 1])

/** Given a value for each node, picks those of the children of the node at `index`. */
export const gather = <A>(plan: Schedule, index: number, values: ArrayLike<A>): Array<A> => {
  const { links, starts } = plan
  const start = starts[index]
  const count = starts[index + 1] - start
  if (count === 0) return []
  if (count === 1) return [values[links[start]]]
  if (count === 2) return [values[links[start]], values[links[start + 1]]]
  return linksOf(plan, index).map((link) => values[link])
}

/** How many times each node stands as a child or a root. */
export const useCounts = (plan: Schedule): Array<number> => {
  const uses = blank<number>(plan.nodes.length).fill(0)
  for (const link of plan.links) uses[link]++
  for (const root of plan.roots) uses[root]++
  return uses
}

/** Computes a value for a node from those of its children. */
export type Step<A> = (node: Expr, children: ReadonlyArray<A>, index: number) => A

/** A value for each node of a schedule, bottom up. */
export const scan = <A>(plan: Schedule, step: Step<A>): Array<A> => {
  const values = blank<A>(plan.nodes.length)
  for (let i = 0; i < values.length; i++) values[i] = step(plan.nodes[i], gather(plan, i, values), i)
  return values
}

/** `scan` for a value that most nodes lack: a node whose children all have `none` has that too, without a step. */
export const scanSparse = <A>(plan: Schedule, none: A, step: Step<A>): Array<A> => {
  const { links, nodes, starts } = plan
  const values = blank<A>(nodes.length)
  for (let i = 0; i < nodes.length; i++) {
    const first = starts[i]
    const end = starts[i + 1]
    let at = first
    while (at < end && values[links[at]] === none) at++
    values[i] = at === end && end > first ? none : step(nodes[i], gather(plan, i, values), i)
  }
  return values
}

/** A fold that treats all tags alike. In a large expression it lets go of each value after its last use. */
export const reduce = <A>(expr: Expr, step: Step<A>): A => reduceSchedule(schedule(expr), step)

/** The same, for the expression that a schedule ends with. */
export const reduceSchedule = <A>(plan: Schedule, step: Step<A>): A => {
  const { links, nodes, starts } = plan
  if (links.length <= MAX_CACHED_SIZE) return scan(plan, step).pop() as A
  const uses = useCounts(plan)
  const values = blank<A | undefined>(nodes.length)
  for (let i = 0; i < nodes.length; i++) {
    values[i] = step(nodes[i], gather(plan, i, values) as Array<A>, i)
    for (let at = starts[i]; at < starts[i + 1]; at++) if (--uses[links[at]] === 0) values[links[at]] = undefined
  }
  return values.pop() as A
}

/**
 * Yields the index of each node that the roots need, once, after its needed children. This allows lazy evaluation:
 * `isNeeded` is asked about a child only after the earlier children have been yielded, and is asked even if that child
 * has been yielded before. `waiting` holds the ancestors of the current node.
 */
export function* demand(
  plan: Schedule,
  isNeeded: (index: number, position: number) => boolean,
  waiting: Array<number> = []
): Generator<number, void, void> {
  const { links, starts } = plan
  // For each node, how many of its children have been considered, or -1 once it has been yielded.
  const started = new Int32Array(plan.nodes.length)
  for (const root of plan.roots) {
    if (started[root] >= 0) waiting.push(root)
    while (waiting.length > 0) {
      const index = waiting[waiting.length - 1]
      const position = started[index]++
      if (starts[index] + position < starts[index + 1]) {
        const child = links[starts[index] + position]
        if (isNeeded(index, position) && started[child] >= 0) waiting.push(child)
      } else {
        started[index] = -1
        waiting.pop()
        yield index
      }
    }
  }
}

/** Calls the case for a node's tag, with the given results in the place of its children. */
export const applyCases = <A>(cases: CasesWithNode<A>, node: Expr, children: ReadonlyArray<A>): A => {
  switch (node._tag) {
    case "Num":
      return cases.Num(node, node)
    case "Var":
      return cases.Var(node, node)
    case "Const":
      return cases.Const(node, node)
    case "Neg":
      return cases.Neg({ _tag: "Neg", operand: children[0] }, node)
    case "Add":
      return cases.Add({ _tag: "Add", left: children[0], right: children[1] }, node)
    case "Sub":
      return cases.Sub({ _tag: "Sub", left: children[0], right: children[1] }, node)
    case "Mul":
      return cases.Mul({ _tag: "Mul", left: children[0], right: children[1] }, node)
    case "Div":
      return cases.Div({ _tag: "Div", left: children[0], right: children[1] }, node)
    case "Pow":
      return cases.Pow({ _tag: "Pow", left: children[0], right: children[1] }, node)
    case "Call":
      return cases.Call({ _tag: "Call", name: node.name, args: children }, node)
  }
}

/** The exhaustive fold. */
export const fold = <A>(expr: Expr, cases: CasesWithNode<A>): A =>
  reduce<A>(expr, (node, children) => applyCases(cases, node, children))

/** The names of the variables, in order of first appearance. */
export const variablesOf = (plan: Schedule): Array<string> => {
  const names = new Set<string>()
  for (const node of plan.nodes) if (node._tag === "Var") names.add(node.name)
  return [...names]
}

/** The path from the last node to the first appearance of the node at `index`. */
export const pathTo = (plan: Schedule, index: number): Array<number> => {
  const path: Array<number> = []
  // In postorder, the first appearance lies below the first child that is not before it.
  for (let at = plan.nodes.length - 1; at !== index;) {
    const links = linksOf(plan, at)
    const child = links.findIndex((link) => link >= index)
    path.push(child)
    at = links[child]
  }
  return path
}

/** Hands a value from a node down to one of its operands. */
export type HandDown<A> = (child: number, value: A) => void

/**
 * Computes top down. `order` lists indexes of a schedule, a root first and each node before its operands. A node is
 * visited once, with the merge of all the values that its parents handed down. A node that received none is skipped.
 */
export const descend = <A>(
  order: ReadonlyArray<number>,
  initial: A,
  merge: (a: A, b: A) => A,
  visit: (index: number, inherited: A, handDown: HandDown<A>) => void
): void => {
  const waiting = new Map<number, A>([[order[0], initial]])
  const handDown: HandDown<A> = (child, value) => {
    const before = waiting.get(child)
    waiting.set(child, before === undefined ? value : merge(before, value))
  }
  for (const index of order) {
    const inherited = waiting.get(index)
    waiting.delete(index)
    if (inherited !== undefined) visit(index, inherited, handDown)
  }
}

/** The `order` for `descend` over a list in which operands come first: all of its indexes, from last to first. */
export const topDownOrder = ({ length }: ArrayLike<unknown>): Array<number> =>
  Array.from({ length }, (_, i) => length - 1 - i)
