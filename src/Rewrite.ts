/**
 * Finds patterns in expressions, and rewrites them by rules of your own. A template is an ordinary expression whose
 * variables match any subtree. A variable that occurs twice must match equal subtrees.
 *
 * A subtree that no rule changes stays the same object. In this module, a "term" is an operand of a sum or of a
 * product.
 *
 * @module
 */
import { dual } from "effect/Function"
import * as Option from "effect/Option"
import * as Result from "effect/Result"
import { Budget } from "./internal/core/budget.ts"
import * as core from "./internal/core/limits.ts"
import type { Expr } from "./internal/expr/model.ts"
import { expectExpr, type Operand, startsWithExpr, startsWithTwoExprs } from "./internal/expr/node.ts"
import type { ParseError } from "./Infix.ts"
import { firstMatch } from "./internal/rewrite/any-order/match.ts"
import * as saturation from "./internal/rewrite/egraph/saturate.ts"
import { LimitExceeded, rewrite, type Step } from "./internal/rewrite/engine.ts"
import { type Match, matches } from "./internal/rewrite/find.ts"
import { ruleSetOf } from "./internal/rewrite/rule-set.ts"
import { type InvalidRule, makeRule, type Replace, type Rule, type RuleOptions } from "./internal/rewrite/rule.ts"
import { expectRewriter, type Rewriter, type Rules } from "./internal/rewrite/strategy.ts"
import { type Bindings, Template, type TemplateOptions } from "./internal/rewrite/template.ts"

export { ParseError } from "./internal/parser/error.ts"
export { LimitExceeded, type Step } from "./internal/rewrite/engine.ts"
export type { Cost } from "./internal/rewrite/egraph/extract.ts"
export type { Match } from "./internal/rewrite/find.ts"
export { InvalidRule, type Replace, type Rule, type RuleOptions } from "./internal/rewrite/rule.ts"
export type { Saturated, SaturateOptions, SaturationLimits } from "./internal/rewrite/egraph/saturate.ts"
export { bottomUp, firstOf, fixedPoint, once, repeat, sequence, topDown } from "./internal/rewrite/strategy.ts"
export type { Rewriter, Rules, Strategy } from "./internal/rewrite/strategy.ts"
export type { Bindings } from "./internal/rewrite/template.ts"

/** How a template matches. A search in any order ends at `limits.work`. */
export interface MatchOptions extends TemplateOptions, core.LimitOptions {}

/** The type of a function that searches an expression for a template. */
export interface Search<A> {
  (self: Expr, template: Expr, options?: MatchOptions): A
  (template: Expr, options?: MatchOptions): (self: Expr) => A
}

const searching = <A>(body: (self: Expr, template: Template, budget: Budget) => A): Search<A> =>
  dual(startsWithTwoExprs, (self: Expr, template: Expr, options?: MatchOptions) =>
    body(expectExpr(self), new Template(template, options), new Budget(core.limitsOf(options)))
  )

/** Runs a search of `self`, and reports a limit with this module's own error class. */
const within = <A>(self: Expr, search: () => A): Result.Result<A, LimitExceeded> =>
  Result.mapError(
    core.limited(() => Result.succeed(search())),
    (error) => new LimitExceeded(error, [], self)
  )

/** Runs a search, and treats a limit as no match. */
const orNone = <A>(search: () => A | undefined): Option.Option<A> =>
  Result.getOrElse(
    core.limited(() => Result.succeed(Option.fromUndefinedOr(search()))),
    () => Option.none()
  )

const bindingsAtTop = (self: Expr, template: Template, budget: Budget): Bindings | undefined =>
  firstMatch(template, self, budget, ({ bindings }) => bindings)

/**
 * The bindings with which a template matches the top of an expression. It is also none when the search runs out of
 * work: see `matchResult`.
 *
 * @example
 * ```ts
 * import { Option } from "effect"
 * import { Infix, Rewrite } from "effect-expr"
 *
 * const bindings = Rewrite.match(Infix.parseUnsafe("sin(x) + sin(x)"), Infix.parseUnsafe("a + a"))
 * Option.map(bindings, ({ a }) => String(a)) // => Option.some("sin(x)")
 * ```
 */
export const match: Search<Option.Option<Bindings>> = /* @__PURE__ */ searching((self, template, budget) =>
  orNone(() => bindingsAtTop(self, template, budget))
)

/**
 * Like `match`, but it fails if the search runs out of work, so none means that there is no match.
 *
 * @example
 * ```ts
 * import { Option, Result } from "effect"
 * import { Infix, Rewrite } from "effect-expr"
 *
 * const [expr, template] = [Infix.parseUnsafe("x + y + z"), Infix.parseUnsafe("a + sin(b)")]
 * Rewrite.matchResult(expr, template, { anyOrder: true }) // => Result.succeed(Option.none())
 * Result.isFailure(Rewrite.matchResult(expr, template, { anyOrder: true, limits: { work: 5 } })) // => true
 * ```
 */
export const matchResult: Search<Result.Result<Option.Option<Bindings>, LimitExceeded>> = /* @__PURE__ */ searching(
  (self, template, budget) => within(self, () => Option.fromUndefinedOr(bindingsAtTop(self, template, budget)))
)

/**
 * The first match, breadth first. It is also none when a search in any order runs out of work: see `findResult`.
 *
 * @example
 * ```ts
 * import { Option } from "effect"
 * import { Infix, Rewrite } from "effect-expr"
 *
 * const [expr, template] = [Infix.parseUnsafe("sin(a + sin(b))"), Infix.parseUnsafe("sin(u)")]
 * Option.map(Rewrite.find(expr, template), ({ bindings }) => String(bindings.u)) // => Option.some("a + sin(b)")
 * ```
 */
export const find: Search<Option.Option<Match>> = /* @__PURE__ */ searching((self, template, budget) =>
  orNone(() => matches(self, template, budget).next().value)
)

/**
 * Like `find`, but it fails if the search runs out of work, so none means that there is no match.
 *
 * @example
 * ```ts
 * import { Option, Result } from "effect"
 * import { Infix, Rewrite } from "effect-expr"
 *
 * Rewrite.findResult(Infix.parseUnsafe("cos(a)"), Infix.parseUnsafe("sin(u)")) // => Result.succeed(Option.none())
 * ```
 */
export const findResult: Search<Result.Result<Option.Option<Match>, LimitExceeded>> = /* @__PURE__ */ searching(
  (self, template, budget) => within(self, () => Option.fromUndefinedOr(matches(self, template, budget).next().value))
)

/**
 * All matches, lazily and breadth first. A shared node is reported once, at its first occurrence. The matches end early
 * when the search runs out of work: see `findAllResult`.
 *
 * @example
 * ```ts
 * import { Infix, Rewrite } from "effect-expr"
 *
 * const [expr, template] = [Infix.parseUnsafe("sin(a + sin(b))"), Infix.parseUnsafe("sin(u)")]
 * Array.from(Rewrite.findAll(expr, template), ({ path }) => path) // => [[], [0, 1]]
 * ```
 */
export const findAll: Search<IterableIterator<Match>> = /* @__PURE__ */ searching(function* (self, template, budget) {
  const all = matches(self, template, budget)
  const next = (): Option.Option<Match> => orNone(() => all.next().value)
  for (let found = next(); Option.isSome(found); found = next()) yield found.value
})

/**
 * Like `findAll`, but it gives all the matches at once, and fails if the search runs out of work before it has them all.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Infix, Rewrite } from "effect-expr"
 *
 * const [expr, template] = [Infix.parseUnsafe("sin(a + sin(b))"), Infix.parseUnsafe("sin(u)")]
 * Result.map(Rewrite.findAllResult(expr, template), (all) => all.map(({ path }) => path)) // => Result.succeed([[], [0, 1]])
 * ```
 */
export const findAllResult: Search<Result.Result<Array<Match>, LimitExceeded>> = /* @__PURE__ */ searching(
  (self, template, budget) => within(self, () => [...matches(self, template, budget)])
)

/**
 * Makes a rule. Its sides are expressions or infix text, and `to` may be a function of the bindings. Nothing checks
 * that the rule is true: `a / a -> 1` does what it says.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Rewrite } from "effect-expr"
 *
 * Result.mapError(Rewrite.rule("slip", "a * 1", "b"), (error) => error._tag) // => Result.fail("InvalidRule")
 * ```
 *
 * @remarks
 * A function declines a match by returning `undefined`, or a number that is not finite.
 *
 * With `anyOrder`, a variable matches one term, or all that are left. In an inner sum or product of up to six terms, it
 * tries every subset. Only the template's outermost sum or product can match a part of a longer one.
 */
export const rule: (
  name: string,
  from: Expr | string,
  to: Operand | string | Replace,
  options?: RuleOptions
) => Result.Result<Rule, ParseError | InvalidRule> = makeRule

/** Like `rule`, but throws the error. */
export const ruleUnsafe = (
  name: string,
  from: Expr | string,
  to: Operand | string | Replace,
  options?: RuleOptions
): Rule => Result.getOrThrow(makeRule(name, from, to, options))

/** The limits on rewriting: `steps` and `work`. */
export interface Options extends core.LimitOptions {}

/** A way to run rules or a strategy over an expression. */
export interface Runner<A> {
  (self: Expr, rules: Rewriter, options?: Options): Result.Result<A, LimitExceeded>
  (rules: Rewriter, options?: Options): (self: Expr) => Result.Result<A, LimitExceeded>
}

/**
 * Applies rules everywhere, innermost first, until none applies; or applies a strategy, which says for itself where
 * and how often. A shared node is rewritten once, and what no rule touches is the same object.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Infix, Rewrite } from "effect-expr"
 *
 * const pythagoras = Rewrite.ruleUnsafe("pythagoras", "sin(a)^2 + cos(a)^2", "1", { anyOrder: true })
 * const expr = Infix.parseUnsafe("cos(k)^2 + y + sin(k)^2")
 * Result.map(Rewrite.run(expr, [pythagoras]), String) // => Result.succeed("1 + y")
 * ```
 *
 * @remarks
 * **Limits.** `limits.work` counts visits, searches, comparisons of large subtrees, and the size of replacements. The
 * time bound of `Expr.strictLimits` holds for any formula that was parsed under them. It excludes the time in your own
 * guards, functions and `cost`. It also excludes reading the `path`, `before`, `after` and `expr` of a step or a match,
 * which are built on demand.
 *
 * **Long sums.** Thousands of replacements in one sum or product take nearly linear time with a list of rules,
 * `fixedPoint(rules)` or `repeat(rules)`, because the terms are indexed. Each replacement costs a pass over the whole
 * sum only in these cases:
 *
 * | case | example |
 * | --- | --- |
 * | A variable takes all the other terms, and the rule has a guard or does more than keep them. | `a + b` with a guard, but not `a + 0 -> a` |
 * | A template also matches the sum as it is written. Without `anyOrder`, the same goes for a first part of the sum. | `a + b`, with a function that declines |
 * | The rules are inside another strategy. | `repeat(once(rules))` |
 *
 * A guard is called for every match, so one that declines most pairs of terms takes quadratic time too.
 */
export const run: Runner<Expr> = /* @__PURE__ */ dual(
  startsWithExpr,
  (self: Expr, rules: Rewriter, options?: Options) => rewrite(expectExpr(self), expectRewriter(rules), options)
)

/**
 * The steps that `run` takes, in order. A shared node has its steps at its first place only.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Infix, Rewrite } from "effect-expr"
 *
 * const one = Rewrite.ruleUnsafe("one", "a * 1", "a")
 * const zero = Rewrite.ruleUnsafe("zero", "a + 0", "a")
 * const steps = Rewrite.trace(Infix.parseUnsafe("x * 1 + 0"), [one, zero])
 * Result.getOrThrow(steps).map(({ expr, rule }) => `${rule}: ${expr}`) // => ["one: x + 0", "zero: x"]
 * ```
 */
export const trace: Runner<Array<Step>> = /* @__PURE__ */ dual(
  startsWithExpr,
  (self: Expr, rules: Rewriter, options?: Options) => {
    const steps: Array<Step> = []
    return Result.map(
      rewrite(expectExpr(self), expectRewriter(rules), options, (step) => steps.push(step)),
      () => steps
    )
  }
)

/**
 * The cheapest form that the rules prove equal, by equality saturation on an e-graph. The order of the rules does not
 * matter, and rules that would loop are harmless. Guards and functions see each variable as its cheapest form so far.
 *
 * @example
 * ```ts
 * import { Infix, Rewrite } from "effect-expr"
 *
 * const { expr } = Rewrite.saturate(Infix.parseUnsafe("(2*k)/2"), [
 *   Rewrite.ruleUnsafe("commute", "a * b", "b * a"),
 *   Rewrite.ruleUnsafe("regroup", "(a * b) / c", "a * (b / c)"),
 *   Rewrite.ruleUnsafe("cancel", "a / a", "1"),
 *   Rewrite.ruleUnsafe("unit", "a * 1", "a")
 * ])
 * String(expr) // => "k"
 * ```
 *
 * @remarks
 * `stopped` is `"saturated"`, or names the limit that ended the search: `iterations` (30), `nodes` (50,000 added),
 * `steps` (100,000) or `work`. Many sets of rules never saturate, and the result is then the best so far. `cost` gives
 * the price of one node without its operands. Rules with `anyOrder` also see each operand only in its cheapest form.
 */
export const saturate: {
  (self: Expr, rules: Rules, options?: saturation.SaturateOptions): saturation.Saturated
  (rules: Rules, options?: saturation.SaturateOptions): (self: Expr) => saturation.Saturated
} = /* @__PURE__ */ dual(startsWithExpr, (self: Expr, rules: Rules, options?: saturation.SaturateOptions) =>
  saturation.saturate(expectExpr(self), ruleSetOf(expectRewriter(rules)).rules, options)
)
