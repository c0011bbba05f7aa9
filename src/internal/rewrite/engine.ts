/**
 * Runs rewriting strategies.
 *
 * Applying a strategy to a node is a task. Each task is a generator that yields its subtasks to one loop with an
 * explicit stack, so deep expressions cannot overflow the call stack. Results are memoized, so a shared node is
 * rewritten once. Long sums and products are handed to `Batch`.
 */
import * as Result from "effect/Result"
import { Budget } from "../core/budget.ts"
import { abort, recover } from "../core/abort.ts"
import { sizeOf } from "../expr/header.ts"
import * as core from "../core/limits.ts"
import type { Expr, Path } from "../expr/model.ts"
import { clip } from "../core/names.ts"
import { withChildren } from "../expr/node.ts"
import { childrenOf } from "../expr/traversal.ts"
import { Batch } from "./any-order/batch.ts"
import { spansChains } from "./any-order/match.ts"
import { childZipper, isInnerChain, pathOf, plug, type Zipper } from "./zipper.ts"
import { type RuleSet, ruleSetOf } from "./rule-set.ts"
import { applyRule } from "./rule.ts"
import { fixedPoint, isStrategy, type Rewriter, type Rules, type Strategy } from "./strategy.ts"

/**
 * Rewriting went past `limits.steps`, as rules that loop or grow do, or rewriting or a search went past `limits.work`.
 */
export class LimitExceeded extends core.LimitExceeded {
  /** The names of the rules that were still being applied. A search has none. */
  readonly rules: ReadonlyArray<string>
  /** The whole expression so far. */
  readonly expr: Expr

  constructor({ limit, maximum }: core.LimitExceeded, rules: ReadonlyArray<string>, expr: Expr) {
    super(limit, maximum, rules.length === 0 ? undefined : `The rules at work: ${clip(rules.join(", "), 200)}`)
    this.rules = rules
    this.expr = expr
  }
}

/** One application of a rule. */
export interface Step {
  /** The name of the rule. */
  readonly rule: string
  readonly path: Path
  /** The subexpression at the path, before and after. */
  readonly before: Expr
  readonly after: Expr
  /** The whole expression after this step. */
  readonly expr: Expr
}

interface Task {
  readonly strategy: Strategy
  readonly node: Expr
  readonly zipper: Zipper
}

/** A node that is built only if it is asked for. */
type Lazy = () => Expr
type Work = Generator<Task, Expr, Expr>

/** The work charged for one task. A call costs another half unit per argument. */
const WORK_PER_TASK = 12

/** The work charged for a memoized or skipped task, and for trying a rule. */
const WORK_PER_LOOKUP = 1

/** A batch with more steps than this was worth its set-up cost. */
const LONG_BATCH = 16

class Engine {
  readonly #budget: Budget
  readonly #onStep: ((step: Step) => void) | undefined
  readonly #sets = new Map<Rules, RuleSet>()
  /**
   * The result of each strategy on each node. Fewer rules are tried on an inner chain, so those have the second table.
   */
  readonly #memo = [new Map<Strategy, Map<Expr, Expr>>(), new Map<Strategy, Map<Expr, Expr>>()]
  readonly #lastUse = new Map<string, number>()
  #applied = 0
  #steps = 0
  #hasChainRules = false

  constructor(limits: core.Limits, onStep: ((step: Step) => void) | undefined) {
    this.#budget = new Budget(limits)
    this.#onStep = onStep
  }

  run(strategy: Strategy, root: Expr): Expr {
    const stack: Array<{ readonly work: Work; readonly node: Expr; readonly memo: Map<Expr, Expr> }> = []
    let result = root
    for (let task: Task | undefined = { strategy, node: root, zipper: undefined }; ;) {
      if (task !== undefined) {
        const { node, zipper, strategy: current }: Task = task
        const memo = this.#memoFor(current, node, zipper)
        const before = memo.get(node)
        if (before === undefined) stack.push({ work: this.#start(current, node, zipper), node, memo })
        else {
          this.#budget.spendUnchecked(WORK_PER_LOOKUP)
          result = before
        }
      }
      const top = stack[stack.length - 1]
      const next = top.work.next(result)
      task = next.done === true ? undefined : next.value
      if (next.done !== true) continue
      result = next.value
      top.memo.set(top.node, result)
      stack.pop()
      if (stack.length === 0) return result
    }
  }

  #memoFor(strategy: Strategy, node: Expr, zipper: Zipper): Map<Expr, Expr> {
    const byStrategy = this.#memo[Number(this.#hasChainRules && isInnerChain(node, zipper))]
    let memo = byStrategy.get(strategy)
    if (memo === undefined) byStrategy.set(strategy, (memo = new Map<Expr, Expr>()))
    return memo
  }

  #start(strategy: Strategy, node: Expr, zipper: Zipper): Work {
    this.#budget.spendUnchecked(WORK_PER_TASK + (node._tag === "Call" ? node.args.length >> 1 : 0))
    switch (strategy._tag) {
      case "FirstOf":
      case "Sequence":
        return this.#inTurn(strategy.parts, strategy._tag === "FirstOf", node, zipper)
      case "BottomUp":
        return this.#bottomUp(strategy, strategy.inner, node, zipper)
      case "TopDown":
      case "Once":
        return this.#topDown(strategy, strategy.inner, node, zipper)
      case "Repeat":
      case "FixedPoint":
        return this.#repeat(strategy, strategy.inner, node, zipper)
    }
  }

  *#inTurn(parts: ReadonlyArray<Rewriter>, toFirstChange: boolean, node: Expr, zipper: Zipper): Work {
    for (const part of parts) {
      const result = yield* this.#apply(part, node, zipper)
      if (result !== node && toFirstChange) return result
      node = result
    }
    return node
  }

  *#bottomUp(strategy: Strategy, inner: Rewriter, node: Expr, zipper: Zipper): Work {
    return yield* this.#apply(inner, yield* this.#intoChildren(strategy, inner, node, zipper), zipper)
  }

  *#topDown(strategy: Strategy, inner: Rewriter, node: Expr, zipper: Zipper): Work {
    const result = yield* this.#apply(inner, node, zipper)
    if (result !== node && strategy._tag === "Once") return result
    return yield* this.#intoChildren(strategy, inner, result, zipper)
  }

  /** Applies a strategy to each child or, if it is `once`, until one changes. */
  *#intoChildren(strategy: Strategy, inner: Rewriter, parent: Expr, up: Zipper): Work {
    const children = childrenOf(parent)
    const before: Array<Expr> = []
    let isDone = false
    for (let position = 0; position < children.length; position++) {
      const node = children[position]
      const stays: boolean = isDone || this.#isUnmatchableLeaf(inner, node)
      const result: Expr = stays ? node : yield { strategy, node, zipper: childZipper(up, parent, position, before) }
      isDone ||= strategy._tag === "Once" && result !== node
      before.push(result)
    }
    return withChildren(parent, before)
  }

  /** Whether a node is a leaf that no rule could match. About half of all nodes are, and they need no task. */
  #isUnmatchableLeaf(inner: Rewriter, node: Expr): boolean {
    if (sizeOf(node) > 1 || isStrategy(inner) || this.#setOf(inner).candidates(node).length > 0) return false
    this.#budget.spendUnchecked(WORK_PER_LOOKUP)
    return true
  }

  *#repeat(strategy: Strategy, inner: Rewriter, node: Expr, zipper: Zipper): Work {
    const descends = strategy._tag === "FixedPoint"
    // Starting a batch costs a pass over the chain, so after one ends early the next is delayed, with exponential
    // backoff.
    for (let round = 0, nextBatch = 0, pause = 1; ; round++) {
      if (descends) node = yield* this.#intoChildren(strategy, inner, node, zipper)
      const steps = this.#steps
      const batch = round < nextBatch ? undefined : this.#batchFor(inner, node, zipper, descends)
      if (batch !== undefined) {
        yield* this.#drain(batch, strategy, zipper)
        node = batch.snapshot()
        if (batch.isFinished) break
        pause = this.#steps - steps > LONG_BATCH ? 2 : 2 * pause
        nextBatch = round + pause
        if (this.#steps > steps) continue
      }
      const result = isStrategy(inner) ? yield { strategy: inner, node, zipper } : this.#applyRules(inner, node, zipper)
      if (result === node) break
      node = result
      // A round that uses only memoized results applies no rule. It still counts as a step, so that a cycle ends.
      if (this.#steps === steps) this.#countStep(() => node, zipper)
    }
    this.#memoFor(strategy, node, zipper).set(node, node)
    return node
  }

  #batchFor(rewriter: Rewriter, node: Expr, zipper: Zipper, descends: boolean): Batch | undefined {
    if (isStrategy(rewriter) || !Batch.isWorthTrying(node) || isInnerChain(node, zipper)) return undefined
    const { rules } = this.#setOf(rewriter)
    return this.#guard(
      () => node,
      zipper,
      () => Batch.start(node, rules, descends, this.#budget)
    )
  }

  /** Runs the steps of a batch. Each inserted operand is rewritten in turn, as it would be without the batch. */
  *#drain(batch: Batch, strategy: Strategy, zipper: Zipper): Generator<Task, void, Expr> {
    for (;;) {
      const before = batch.snapshot
      const rule = this.#guard(
        before,
        zipper,
        () => batch.step(),
        () => batch.searching
      )
      if (rule === undefined) return
      this.#record(rule.name, zipper, before, batch.snapshot)
      const insertedOperand = this.#guard(batch.snapshot, zipper, () => batch.insertedOperand(zipper))
      const rewritten =
        insertedOperand && (yield { strategy, node: insertedOperand.operand, zipper: insertedOperand.zipper })
      this.#guard(batch.snapshot, zipper, () => batch.finishStep(rewritten))
    }
  }

  *#apply(rewriter: Rewriter, node: Expr, zipper: Zipper): Work {
    return isStrategy(rewriter) ? yield { strategy: rewriter, node, zipper } : this.#applyRules(rewriter, node, zipper)
  }

  #setOf(rules: Rules): RuleSet {
    let set = this.#sets.get(rules)
    if (set === undefined) {
      this.#sets.set(rules, (set = ruleSetOf(rules)))
      this.#hasChainRules ||= set.rules.some(({ template }) => spansChains(template))
    }
    return set
  }

  #applyRules(rules: Rules, node: Expr, zipper: Zipper): Expr {
    const set = this.#setOf(rules)
    for (const index of set.candidates(node)) {
      const rule = set.rules[index]
      if (spansChains(rule.template) && isInnerChain(node, zipper)) continue
      this.#budget.spendUnchecked(WORK_PER_LOOKUP)
      const before = (): Expr => node
      const after = this.#guard(
        before,
        zipper,
        () => applyRule(rule, node, this.#budget),
        () => rule.name
      )
      if (after === undefined) continue
      this.#record(rule.name, zipper, before, () => after)
      return after
    }
    return node
  }

  #record(rule: string, zipper: Zipper, before: Lazy, after: Lazy): void {
    this.#lastUse.set(rule, ++this.#applied)
    this.#countStep(before, zipper)
    this.#onStep?.(makeStep(rule, zipper, before, after))
  }

  #countStep(node: Lazy, zipper: Zipper): void {
    this.#guard(node, zipper, () => {
      this.#budget.check("steps", ++this.#steps)
      this.#budget.spend(1)
    })
  }

  /** Runs work that may reach a limit, and then says where the rewriting stood. */
  #guard<A>(node: Lazy, zipper: Zipper, work: () => A, atWork?: () => string | undefined): A {
    const outcome = recover([core.LimitExceeded], work)
    if (Result.isSuccess(outcome)) return outcome.success
    const recent = [...this.#lastUse].filter(([, use]) => use >= this.#applied / 2).map(([name]) => name)
    const rule = atWork?.()
    const rules = [...new Set(rule === undefined ? recent : [...recent, rule])]
    return abort(new LimitExceeded(outcome.failure, rules, plug(zipper, node())))
  }
}

/**
 * The fields other than `rule` are lazy. Computing them for every step in a deep expression would take quadratic time.
 */
const makeStep = (rule: string, zipper: Zipper, before: Lazy, after: Lazy): Step => ({
  rule,
  get path() {
    return pathOf(zipper)
  },
  get before() {
    return before()
  },
  get after() {
    return after()
  },
  get expr() {
    return plug(zipper, after())
  }
})

/** Rewrites by a strategy, or by bare rules to a fixed point. */
export const rewrite = (
  expr: Expr,
  rewriter: Rewriter,
  options: core.LimitOptions | undefined,
  onStep?: (step: Step) => void
): Result.Result<Expr, LimitExceeded> => {
  const strategy = isStrategy(rewriter) ? rewriter : fixedPoint(rewriter)
  return recover([LimitExceeded], () => new Engine(core.limitsOf(options), onStep).run(strategy, expr))
}
