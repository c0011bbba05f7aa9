/** The hash and the height of a node. Reading and evaluating need neither, so each node gets them at their first use. */
import { Header } from "./header.ts"
import type { Expr, Num } from "./model.ts"
import { childrenOf } from "./traversal.ts"

/** Stirs `value` into `hash`. The result is a small integer, which the engine stores without boxing. */
export const mix = (hash: number, value: number): number => {
  const stirred = Math.imul(Math.imul(hash, 0x2c1b3c6d) ^ value, 0x297a2d39)
  return (stirred ^ (stirred >>> 15)) & 0x3fffffff
}

/** Stirs each character of `text` into `hash`. */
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

const mixAll = (hash: number, children: ReadonlyArray<Expr>): number => {
  for (const child of children) hash = mix(hash, Header.hash(child))
  return hash
}

/** The hash of a node whose children have theirs. The height goes into it, or a long chain would run into a cycle. */
const hashOfLayer = (node: Expr, children: ReadonlyArray<Expr>, height: number): number => {
  switch (node._tag) {
    case "Num":
      return hashOfLiteral(node)
    case "Var":
    case "Const":
      return mixText(SEEDS[node._tag], node.name)
    case "Call":
      return mix(mixAll(mixText(SEEDS.Call, node.name), children), height)
    default:
      return mixAll(mix(SEEDS[node._tag], height), children)
  }
}

/** Gives a hash and a height to each node below `root` that lacks them, children first. */
const measure = (root: Expr): number => {
  const work = [root]
  for (let node = work.pop(); node !== undefined; node = work.pop()) {
    if (Header.hash(node) >= 0) continue
    const children = childrenOf(node)
    let [height, isReady] = [0, true]
    for (const child of children) {
      if (Header.hash(child) >= 0) height = Math.max(height, Header.height(child) + 1)
      else {
        if (isReady) work.push(node)
        isReady = false
        work.push(child)
      }
    }
    if (isReady) Header.setHash(node, hashOfLayer(node, children, height), height)
  }
  return Header.hash(root)
}

/** A structural hash of 30 bits, the same on every run. */
export const hashOf = (expr: Expr): number => {
  const hash = Header.hash(expr)
  return hash >= 0 ? hash : measure(expr)
}

/** The number of edges on the longest way down. */
export const heightOf = (expr: Expr): number => {
  hashOf(expr)
  return Header.height(expr)
}
