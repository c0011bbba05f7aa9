/** Indexes rules in a discrimination tree, so that only those that could match a node are tried on it. */
import type { Expr } from "../expr/model.ts"
import { childrenOf } from "../expr/traversal.ts"
import { chainOf } from "./any-order/chain.ts"
import { prepare, type PreparedRule, type Rule } from "./rule.ts"

/** Nodes with the same head have the same key. Different heads may collide, which matching then detects. */
type Key = string | number

const keyOf = (node: Expr): Key => {
  const tag = node._tag
  return tag === "Num" ? node.value : tag === "Var" || tag === "Const" || tag === "Call" ? node.name : tag
}

/** A node of the tree. It holds the rules whose templates, in preorder, give the keys on the path to it. */
class TrieNode {
  readonly rules: Array<number> = []
  readonly byKey = new Map<Key, TrieNode>()
  /** For templates that take any subtree next. */
  any: TrieNode | undefined

  next(key: Key): TrieNode {
    const trie = this.byKey.get(key) ?? new TrieNode()
    this.byKey.set(key, trie)
    return trie
  }
}

/** Only this many nodes of a template are indexed, which also bounds the recursion. */
const DEPTH = 16

/** Rules, in order of precedence. */
export class RuleSet {
  readonly rules: ReadonlyArray<PreparedRule>
  readonly #root = new TrieNode()

  constructor(rules: ReadonlyArray<Rule>) {
    this.rules = rules.map(prepare)
    for (const [index, { template }] of this.rules.entries()) {
      const chain = template.anyOrder ? chainOf(template.expr) : undefined
      if (chain !== undefined) {
        for (const tag of chain === "Add" ? ["Add", "Sub"] : ["Mul"]) this.#root.next(tag).rules.push(index)
        continue
      }
      let trie = this.#root
      const work = [template.expr]
      for (let node = work.pop(), depth = 0; node !== undefined && depth < DEPTH; node = work.pop(), depth++) {
        const isOpen = template.isHole(node) || (template.anyOrder && chainOf(node) !== undefined)
        trie = isOpen ? (trie.any ??= new TrieNode()) : trie.next(keyOf(node))
        if (!isOpen) work.push(...childrenOf(node).slice(0, DEPTH).reverse())
      }
      trie.rules.push(index)
    }
  }

  /** The indexes of the rules that could match a node, in order. */
  candidates(node: Expr): Array<number> {
    const found: Array<number> = []
    collect(this.#root, { node, rest: undefined }, found)
    return found.length > 1 ? found.sort((a, b) => a - b) : found
  }
}

type Pending = { readonly node: Expr; readonly rest: Pending } | undefined

const collect = (trie: TrieNode, pending: Pending, found: Array<number>): void => {
  for (const index of trie.rules) found.push(index)
  if (pending === undefined) return
  if (trie.any !== undefined) collect(trie.any, pending.rest, found)
  const next = trie.byKey.get(keyOf(pending.node))
  if (next === undefined) return
  const children = childrenOf(pending.node)
  let { rest } = pending
  for (let i = Math.min(children.length, DEPTH) - 1; i >= 0; i--) rest = { node: children[i], rest }
  collect(next, rest, found)
}

const built = new WeakMap<object, { readonly rules: ReadonlyArray<Rule>; readonly set: RuleSet }>()

/** The set for a rule or a list. It is built once for as long as the list lives and holds the same rules. */
export const ruleSetOf = (source: Rule | ReadonlyArray<Rule>): RuleSet => {
  const rules = "_tag" in source ? [source] : source
  const known = built.get(source)
  if (known?.rules.length === rules.length && known.rules.every((rule, i) => rule === rules[i])) return known.set
  const set = new RuleSet(rules)
  built.set(source, { rules: [...rules], set })
  return set
}
