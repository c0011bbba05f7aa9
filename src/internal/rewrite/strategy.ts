/** Strategies are plain data, which `engine.ts` carries out. */
import { hasProperty, isTagged } from "effect/Predicate"
import { wrongArgument } from "../core/arguments.ts"
import type { Rule } from "./rule.ts"

/** Where and how often to apply rules. Make one with `firstOf`, `sequence`, `bottomUp` and the like. */
export type Strategy =
  | { readonly _tag: "FirstOf" | "Sequence"; readonly parts: ReadonlyArray<Rewriter> }
  | { readonly _tag: "BottomUp" | "TopDown" | "Once" | "Repeat" | "FixedPoint"; readonly inner: Rewriter }

/** A rule, or a list of rules of which the first that applies is taken. */
export type Rules = Rule | ReadonlyArray<Rule>

/** What a strategy is made of. Inside a strategy, rules apply to the node at hand only. */
export type Rewriter = Rules | Strategy

/** Whether a rewriter is a strategy, rather than one or more rules. */
export const isStrategy = (rewriter: Rewriter): rewriter is Strategy => "_tag" in rewriter && rewriter._tag !== "Rule"

/** The value, which must be a rule, an array of rules or a strategy. */
export const expectRewriter = <A extends Rewriter>(value: A): A => {
  const isRule = (part: unknown): boolean => isTagged(part, "Rule")
  for (const part of Array.isArray(value) ? (value as Array<unknown>) : [value]) {
    if (isRule(part) || (part === value && (hasProperty(part, "inner") || hasProperty(part, "parts")))) continue
    throw wrongArgument("a rule, an array of rules or a strategy", part)
  }
  return value
}

const copies = /* @__PURE__ */ new WeakMap<ReadonlyArray<Rule>, ReadonlyArray<Rule>>()

/**
 * Copies an array of rules for a strategy. An unchanged array gets the same copy again, so that its index is reused.
 */
const defensiveCopy = (rewriter: Rewriter): Rewriter => {
  expectRewriter(rewriter)
  if ("_tag" in rewriter) return rewriter
  const last = copies.get(rewriter)
  const isUnchanged = last?.length === rewriter.length && last.every((rule, i) => rule === rewriter[i])
  const copy = isUnchanged ? last : Object.freeze([...rewriter])
  copies.set(rewriter, copy)
  return copy
}

/**
 * The first part that changes the node.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Infix, Rewrite } from "effect-expr"
 *
 * const one = Rewrite.ruleUnsafe("one", "a * 1", "a")
 * const zero = Rewrite.ruleUnsafe("zero", "a + 0", "a")
 * Result.map(Rewrite.run(Infix.parseUnsafe("x * 1 + 0"), Rewrite.firstOf(zero, one)), String) // => Result.succeed("x * 1")
 * ```
 */
export const firstOf = (...parts: ReadonlyArray<Rewriter>): Strategy => ({
  _tag: "FirstOf",
  parts: parts.map(defensiveCopy)
})

/**
 * Each part in turn, whether or not the one before changed anything.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Infix, Rewrite } from "effect-expr"
 *
 * const one = Rewrite.ruleUnsafe("one", "a * 1", "a")
 * const zero = Rewrite.ruleUnsafe("zero", "a + 0", "a")
 * Result.map(Rewrite.run(Infix.parseUnsafe("x * 1 + 0"), Rewrite.sequence(zero, one)), String) // => Result.succeed("x")
 * ```
 */
export const sequence = (...parts: ReadonlyArray<Rewriter>): Strategy => ({
  _tag: "Sequence",
  parts: parts.map(defensiveCopy)
})

/**
 * One pass over every node, children first.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Infix, Rewrite } from "effect-expr"
 *
 * const one = Rewrite.ruleUnsafe("one", "a * 1", "a")
 * Result.map(Rewrite.run(Infix.parseUnsafe("sin(x * 1) * 1"), Rewrite.bottomUp(one)), String) // => Result.succeed("sin(x)")
 * ```
 */
export const bottomUp = (inner: Rewriter): Strategy => ({ _tag: "BottomUp", inner: defensiveCopy(inner) })

/**
 * One pass over every node, parents first. It continues into the children of each replacement.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Infix, Rewrite } from "effect-expr"
 *
 * const one = Rewrite.ruleUnsafe("one", "a * 1", "a")
 * Result.map(Rewrite.run(Infix.parseUnsafe("x * 1 * 1"), Rewrite.topDown(one)), String) // => Result.succeed("x * 1")
 * ```
 */
export const topDown = (inner: Rewriter): Strategy => ({ _tag: "TopDown", inner: defensiveCopy(inner) })

/**
 * One change, at the first place in preorder where there is one to make.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Infix, Rewrite } from "effect-expr"
 *
 * const one = Rewrite.ruleUnsafe("one", "a * 1", "a")
 * Result.map(Rewrite.run(Infix.parseUnsafe("x * 1 + y * 1"), Rewrite.once(one)), String) // => Result.succeed("x + y * 1")
 * ```
 */
export const once = (inner: Rewriter): Strategy => ({ _tag: "Once", inner: defensiveCopy(inner) })

/**
 * Applies a rewriter to the same node until nothing changes.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Infix, Rewrite } from "effect-expr"
 *
 * const one = Rewrite.ruleUnsafe("one", "a * 1", "a")
 * Result.map(Rewrite.run(Infix.parseUnsafe("sin(x * 1) * 1 * 1"), Rewrite.repeat(one)), String) // => Result.succeed("sin(x * 1)")
 * ```
 */
export const repeat = (inner: Rewriter): Strategy => ({ _tag: "Repeat", inner: defensiveCopy(inner) })

/**
 * Everywhere, innermost first, until nothing changes anywhere. This is what `run` does with bare rules.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Infix, Rewrite } from "effect-expr"
 *
 * const one = Rewrite.ruleUnsafe("one", "a * 1", "a")
 * const zero = Rewrite.ruleUnsafe("zero", "a + 0", "a")
 * Result.map(Rewrite.run(Infix.parseUnsafe("sin((x + 0) * 1) + 0"), Rewrite.fixedPoint([one, zero])), String) // => Result.succeed("sin(x)")
 * ```
 */
export const fixedPoint = (inner: Rewriter): Strategy => ({ _tag: "FixedPoint", inner: defensiveCopy(inner) })
