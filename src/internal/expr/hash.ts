/** The hash and the height of a node. Parsing and evaluating need neither, so both are computed on first use. */
import { Header, sizeOf } from "./header.ts"
import type { Expr, Num } from "./model.ts"
import { childrenOf } from "./traversal.ts"

/** Mixes `value` into `hash`. The result is a small integer, which the engine stores without boxing. */
export const mix = (hash: number, value: number): number => {
  const mixed = Math.imul(Math.imul(hash, 0x2c1b3c6d) ^ value, 0x297a2d39)
  return (mixed ^ (mixed >>> 15)) & 0x3fffffff
}

/** Mixes each character of `text` into `hash`. */
export const mixText = (hash: number, text: string): number => {
  for (let i = 0; i < text.length; i++) hash = mix(hash, text.charCodeAt(i))
  return hash
}

const SEEDS = { Num: 1, Var: 2, Const: 3, Neg: 4, Add: 5, Sub: 6, Mul: 7, Div: 8, Pow: 9, Call: 10 }

const hashOfLiteral = ({ exact, value }: Num): number => {
  const isSmall = exact.scale <= 0 && (value | 0) === value
  const digits = isSmall ? value : Number(BigInt.asIntN(31, exact.value))
  return mix(mix(mix(SEEDS.Num, digits), exact.scale), value / 0x40000000)
}

/** Caches the hash and the height in a node, and returns the hash. */
const store = (node: Expr, hash: number, height: number): number => {
  Header.setHash(node, hash, height)
  return hash
}

/**
 * Hashes a node, recursing into children that have no hash yet. The height is mixed in, because otherwise the hashes
 * along a long chain of like nodes would repeat in a cycle.
 */
const computeHash = (node: Expr): number => {
  const known = Header.hash(node)
  if (known >= 0) return known
  const tag = node._tag
  switch (tag) {
    case "Num":
      return store(node, hashOfLiteral(node), 0)
    case "Var":
    case "Const":
      return store(node, mixText(SEEDS[tag], node.name), 0)
    case "Neg": {
      const operandHash = computeHash(node.operand)
      const height = Header.height(node.operand) + 1
      return store(node, mix(mix(SEEDS.Neg, height), operandHash), height)
    }
    case "Call": {
      const hash = node.args.reduce((before, arg) => mix(before, computeHash(arg)), mixText(SEEDS.Call, node.name))
      const height = node.args.reduce((most, arg) => Math.max(most, Header.height(arg) + 1), 0)
      return store(node, mix(hash, height), height)
    }
    default: {
      const { left, right } = node
      const first = computeHash(left)
      const second = computeHash(right)
      const height = Math.max(Header.height(left), Header.height(right)) + 1
      return store(node, mix(mix(mix(SEEDS[tag], height), first), second), height)
    }
  }
}

/** A subtree of up to so many nodes is safe to recurse into. */
const MAX_RECURSIVE_SIZE = 128

const isPending = (node: Expr): boolean => sizeOf(node) > MAX_RECURSIVE_SIZE && Header.hash(node) < 0

/** Hashes the large subtrees of an expression, children first, without recursion. */
const hashLargeSubtrees = (root: Expr): void => {
  const work = [root]
  while (work.length > 0) {
    const count = work.length
    const node = work[count - 1]
    // A shared node may have been hashed since it was put on the stack.
    if (isPending(node)) {
      for (const child of childrenOf(node)) if (isPending(child)) work.push(child)
    }
    if (work.length > count) continue
    computeHash(node)
    work.pop()
  }
}

/** A structural hash of 30 bits, the same on every run. */
export const hashOf = (expr: Expr): number => {
  const hash = Header.hash(expr)
  if (hash >= 0) return hash
  if (sizeOf(expr) > MAX_RECURSIVE_SIZE) hashLargeSubtrees(expr)
  return computeHash(expr)
}

/** The number of edges on the longest path to a leaf. */
export const heightOf = (expr: Expr): number => {
  // The height is worked out along with the hash.
  hashOf(expr)
  return Header.height(expr)
}
