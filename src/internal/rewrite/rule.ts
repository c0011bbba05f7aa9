/** Rules: making one, and applying it to one node. */
import * as Data from "effect/Data"
import * as Result from "effect/Result"
import type { Budget } from "../core/budget.ts"
import { expectNames, expectString } from "../core/arguments.ts"
import type { Expr } from "../expr/model.ts"
import { clip } from "../core/names.ts"
import { frozen, lift, type Operand } from "../expr/node.ts"
import { schedule, variablesOf } from "../expr/traversal.ts"
import type { FunctionOptions } from "../functions/table.ts"
import { parseInfix } from "../notation/infix/parse.ts"
import type { ParseError } from "../parser/error.ts"
import { firstMatch } from "./any-order/match.ts"
import { type Bindings, fill, isSame, noBindings, Template, type TemplateOptions } from "./template.ts"

/** Computes a replacement from the bindings. `undefined`, or a number that is not finite, says that the rule does not apply. */
export type Replace = (bindings: Bindings) => Operand | undefined

/** How a rule matches, and the functions that its text may call. */
export interface RuleOptions extends TemplateOptions, FunctionOptions {
  /** The rule applies only where this holds. */
  readonly when?: ((bindings: Bindings) => boolean) | undefined
}

/** A named replacement of one template by another. Make one with `rule`. */
export interface Rule {
  readonly _tag: "Rule"
  readonly name: string
  readonly from: Expr
  readonly to: Expr | Replace
  readonly options: RuleOptions
}

/** The `to` of a rule uses variables that its `from` does not bind. */
export class InvalidRule extends Data.TaggedError("InvalidRule")<{
  readonly rule: string
  readonly unbound: ReadonlyArray<string>
  readonly message: string
}> {}

const parseSide = (side: Operand | string, options: RuleOptions): Result.Result<Expr, ParseError> =>
  typeof side === "string" ? parseInfix(side, { functions: options.functions }) : Result.succeed(lift(side))

/** A rule, if its sides can be read and fit together. */
export const makeRule = (
  name: string,
  left: Expr | string,
  right: Operand | string | Replace,
  given?: RuleOptions
): Result.Result<Rule, ParseError | InvalidRule> =>
  Result.gen(function* () {
    expectString(name, "the name of a rule")
    const literal = given?.literal && Object.freeze(expectNames(given.literal, "the names in literal"))
    const options = Object.freeze({ ...given, literal })
    const from = yield* parseSide(left, options)
    const to = typeof right === "function" ? right : yield* parseSide(right, options)
    const known = new Set([...variablesOf(schedule(from)), ...(options.literal ?? [])])
    const unbound = typeof to === "function" ? [] : variablesOf(schedule(to)).filter((used) => !known.has(used))
    if (unbound.length === 0)
      return Object.freeze({
        _tag: "Rule",
        name,
        from: frozen(from),
        to: typeof to === "function" ? to : frozen(to),
        options
      })
    const message = `The rule ${clip(name, 80)} uses ${clip(unbound.join(", "))}, which its left side does not bind. To bring in a variable, list it as literal`
    return yield* Result.fail(new InvalidRule({ rule: name, unbound, message }))
  })

/** A rule that is ready to match. */
export interface PreparedRule extends Rule {
  readonly template: Template
  /** The work charged for building one replacement. */
  readonly work: number
}

/** Compiles a rule's template and computes its cost. */
export const prepare = (rule: Rule): PreparedRule => ({
  ...rule,
  template: new Template(rule.from, rule.options),
  work: 4 + (typeof rule.to === "function" ? 0 : 2 * schedule(rule.to).links.length)
})

/** The replacement for some bindings. It is undefined if the rule's guard or function declines. */
export const replacement = (
  { options, to, work }: PreparedRule,
  bindings: Bindings,
  budget: Budget
): Expr | undefined => {
  if (options.when !== undefined && !options.when(Object.assign(noBindings(), bindings))) return undefined
  budget.spend(work)
  const result = typeof to === "function" ? to(bindings) : fill(to, bindings)
  return result === undefined || (typeof result === "number" && !Number.isFinite(result)) ? undefined : lift(result)
}

/** The result of applying a rule to a node. It is undefined if the rule does not match or changes nothing. */
export const applyRule = (rule: PreparedRule, node: Expr, budget: Budget): Expr | undefined =>
  firstMatch(rule.template, node, budget, ({ bindings, replace }) => {
    const part = replacement(rule, bindings, budget)
    const result = part && replace(part)
    return result === undefined || isSame(result, node, budget) ? undefined : result
  })
