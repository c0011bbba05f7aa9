/** Decides equality where it can: by simplifying, by a proof, or by a counterexample. */
import * as Result from "effect/Result"
import { equals } from "../../expr/equality.ts"
import { Budget, ifAffordable, type Limits, limitsOf, WORK_FOR_NODE } from "../../expr/limits.ts"
import type { Expr } from "../../expr/model.ts"
import { isDigit, sub, variable, zero } from "../../expr/node.ts"
import { schedule, scheduleAll, variablesOf } from "../../expr/traversal.ts"
import { substitute } from "../../expr/Tree.ts"
import { functionsOf } from "../../functions/standard.ts"
import { completed, type FunctionOptions } from "../../functions/table.ts"
import { hasEvaluate, unfold } from "../../functions/unfold.ts"
import { expanding } from "../expand.ts"
import { shrinking } from "../simplify/simplify.ts"
import { type AlgebraOptions, type Method, transform } from "../transform.ts"
import type { Given } from "./given.ts"
import { type Claim, prove } from "./prove.ts"
import { isContinuousIn, isFlatIn } from "./slopes.ts"
import { wholeVariables } from "./wholes.ts"
import { Probe, type Search, type Witness } from "./witness.ts"

/** What is known about two expressions. */
export type Verdict =
  /** Proved equal wherever both have a value. */
  | { readonly _tag: "Equal" }
  /** Both have a value at `point`, and their true values there are not the same. */
  | ({
      readonly _tag: "Different"
      /** With `upToConstant`: a point on the same interval, at which they are apart by another amount. */
      readonly second?: Witness
      /** The true point, where `point` is only a double beside it: `3x == 1` and `3x == 2` differ at no decimal. */
      readonly exactly?: Readonly<Record<string, Expr>>
    } & Witness)
  /** Neither a proof nor such a point was found. */
  | { readonly _tag: "Unknown" }

/** What may be assumed, the limits, and the functions. */
export interface EquivalenceOptions extends AlgebraOptions, FunctionOptions {
  /** Variables that are whole numbers. `Equal` then holds only where they are, and they are whole in a `point`. */
  readonly integer?: ReadonlyArray<string> | undefined
  /**
   * A variable, by which to compare as antiderivatives. `Equal` then says that the difference is constant on each
   * interval of it throughout which both have a value. The constant may depend on the interval and on other variables.
   * For a whole variable, it is the same at all of its values.
   */
  readonly upToConstant?: string | undefined
}

/** Each attempt gets this share of `limits.work`, so that the next can follow when it fails. */
const SHARE = 1 / 8

const QUICK_LOOK: Search = { points: 4, bits: 96, visibleOnly: true }

const LONG_LOOKS: ReadonlyArray<Search> = [
  { points: 400, bits: 96, visibleOnly: true },
  { points: 64, bits: 256, visibleOnly: false },
  { points: 3, bits: 2048, visibleOnly: false }
]

/** Tries something on a share of `limits.work`. Past a limit, however far, there is no result. */
export const withShare = <A>(limits: Limits, share: number, work: (budget: Budget) => A): A | undefined =>
  ifAffordable(() => work(new Budget({ ...limits, work: limits.work * share })))

/** The attempts that can be made on two expressions, each within its share of the limits. */
class Comparison {
  readonly #written: readonly [Expr, Expr]
  /** With users' bodies in the place of their calls. */
  readonly #pair: readonly [Expr, Expr]
  /** What else must have a value at a witness: an `evaluate` needs even the arguments that its body does without. */
  readonly #required: ReadonlyArray<Expr>
  readonly #options: EquivalenceOptions | undefined
  readonly #given: Given
  readonly #limits: Limits
  #hasOverrun = false

  constructor(self: Expr, that: Expr, options: EquivalenceOptions | undefined) {
    const functions = completed(functionsOf(options))
    this.#written = [self, that]
    this.#pair = [unfold(self, functionsOf(options)).expr, unfold(that, functionsOf(options)).expr]
    this.#required = this.#written
      .filter((expr) => !this.#pair.includes(expr))
      .map((expr) => unfold(expr, functionsOf(options), hasEvaluate).expr)
    this.#options = options
    this.#limits = limitsOf(options)
    const integer = new Set([...(options?.integer ?? []), ...wholeVariables(scheduleAll(this.#pair), functions)])
    this.#given = { positive: new Set(options?.positive), integer, functions }
  }

  #attempt<A>(work: (budget: Budget) => A): A | undefined {
    return withShare(this.#limits, SHARE, work)
  }

  #transformed(expr: Expr, method: Method): Expr {
    const limits = { ...this.#limits, work: this.#limits.work * SHARE }
    // Each pass is allowed work by the size of its input. Where that outweighs the share, it may be used up only once.
    if (this.#hasOverrun && WORK_FOR_NODE * schedule(expr).nodes.length > limits.work) return expr
    const result = transform(expr, method, { ...this.#options, limits })
    this.#hasOverrun ||= Result.isFailure(result) && result.failure._tag === "LimitExceeded"
    return Result.getOrElse(result, () => expr)
  }

  #proves(left: Expr, right: Expr, claim?: Claim, given: Given = this.#given): boolean {
    return this.#attempt((budget) => prove(left, right, given, budget, claim)) ?? false
  }

  look(search: Search): Verdict | undefined {
    const name = this.#options?.upToConstant
    return this.#attempt((budget): Verdict | undefined => {
      const probe = new Probe(this.#pair, this.#required, search, this.#given, budget)
      if (name === undefined) {
        const witness = probe.findDifference()
        return witness && { _tag: "Different", ...witness }
      }
      const witnesses = probe.findVariation(name)
      return witnesses && { _tag: "Different", ...witnesses[0], second: witnesses[1] }
    })
  }

  provesEqual(): boolean {
    const [[a, b], [self, that]] = [this.#pair, this.#written]
    const vanishes = (difference: Expr, method: Method): boolean => isDigit(this.#transformed(difference, method), 0)
    // Simplified expressions have values in more places, which can make a proof easier or harder.
    const provesSimplified = (): boolean => {
      const [left, right] = [this.#transformed(a, shrinking), this.#transformed(b, shrinking)]
      return (left !== a || right !== b) && this.#proves(left, right)
    }
    // A row may state facts that are hard to find in its body.
    const vanishesByFacts = (): boolean => (a !== self || b !== that) && vanishes(sub(self, that), shrinking)
    return (
      vanishes(sub(a, b), shrinking) ||
      this.#proves(a, b) ||
      provesSimplified() ||
      vanishes(sub(a, b), expanding) ||
      vanishesByFacts()
    )
  }

  provesConstantIn(name: string): boolean {
    const { integer, positive } = this.#given
    const difference = sub(...this.#pair)
    const simpler = this.#transformed(difference, shrinking)
    const lacksVariable = (expr: Expr): boolean => !variablesOf(schedule(expr)).includes(name)
    const isFlat = (expr: Expr): boolean =>
      !integer.has(name) && isContinuousIn(expr, name, positive) && this.#proves(expr, zero, isFlatIn(name))
    const both = simpler === difference ? [difference] : [simpler, difference]
    return (
      lacksVariable(simpler) ||
      both.some(isFlat) ||
      both.some((expr) => this.#isSameAtAnyTwo(expr, name)) ||
      lacksVariable(this.#transformed(sub(...this.#written), expanding))
    )
  }

  /** Whether an expression has the same value at any two values of a variable. It may jump for all that this needs. */
  #isSameAtAnyTwo(expr: Expr, name: string): boolean {
    const { functions, integer, positive } = this.#given
    const taken = new Set([...variablesOf(schedule(expr)), ...integer, ...positive])
    let twin = `${name}'`
    while (taken.has(twin)) twin += "'"
    const withTwin = (names: ReadonlySet<string>): ReadonlySet<string> =>
      names.has(name) ? new Set(names).add(twin) : names
    const given = { functions, integer: withTwin(integer), positive: withTwin(positive) }
    return this.#proves(expr, substitute(expr, new Map([[name, variable(twin)]])), undefined, given)
  }
}

/** Looks briefly for a counterexample, then for a proof, then longer for a counterexample. */
export const compareValues = (self: Expr, that: Expr, options?: EquivalenceOptions): Verdict => {
  if (equals(self, that)) return { _tag: "Equal" }
  const comparison = new Comparison(self, that, options)
  const early = comparison.look(QUICK_LOOK)
  if (early !== undefined) return early
  const name = options?.upToConstant
  if (name === undefined ? comparison.provesEqual() : comparison.provesConstantIn(name)) return { _tag: "Equal" }
  const late = LONG_LOOKS.reduce<Verdict | undefined>((found, search) => found ?? comparison.look(search), undefined)
  return late ?? { _tag: "Unknown" }
}
