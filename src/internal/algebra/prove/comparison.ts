/** Proofs that two expressions are equal. Nothing here looks for a counterexample, so a bundle can do without that. */
import * as Result from "effect/Result"
import { type Budget, WORK_FOR_NODE } from "../../core/budget.ts"
import type { Expr } from "../../expr/model.ts"
import { isDigit, sub, zero } from "../../expr/node.ts"
import { schedule, scheduleAll } from "../../expr/traversal.ts"
import { functionsOf } from "../../functions/standard.ts"
import { withOmitted } from "../../functions/table.ts"
import { unfold } from "../../functions/unfold.ts"
import { expanding } from "../normal-forms.ts"
import { simplifying } from "../simplify/simplify.ts"
import { type AlgebraMethod, type Setting, transform } from "../transform.ts"
import type { Hypotheses } from "./case.ts"
import { type Claim, prove } from "./prove.ts"
import { integerVariables } from "./integers.ts"

interface Options extends Setting {
  readonly integer?: ReadonlyArray<string> | undefined
}

/** Each attempt gets this share of the allowance, so that the next can follow when it fails. */
const SHARE = 1 / 8

/** Tries to prove two expressions equal. Each attempt gets a share of the budget. */
export class EqualityProver {
  readonly written: readonly [Expr, Expr]
  /** With users' bodies in the place of their calls. */
  readonly pair: readonly [Expr, Expr]
  readonly given: Hypotheses
  readonly budget: Budget
  readonly #options: Options | undefined
  #hasOverrun = false

  constructor(self: Expr, that: Expr, options: Options | undefined, budget: Budget) {
    const language = functionsOf(options)
    const functions = withOmitted(language)
    this.written = [self, that]
    this.pair = [unfold(self, language).expr, unfold(that, language).expr]
    const integer = new Set([...(options?.integer ?? []), ...integerVariables(scheduleAll(this.pair), functions)])
    this.given = { positive: new Set(options?.positive), integer, functions }
    this.#options = options
    this.budget = budget
  }

  attempt<A>(work: () => A): A | undefined {
    return this.budget.attempt(SHARE * this.budget.allowance, work)
  }

  /** Transforms an expression by a method. If that fails, it returns the expression unchanged. */
  transformed(expr: Expr, method: AlgebraMethod): Expr {
    const { budget } = this
    // A pass is granted work by the size of its input. If that exceeds the share, only one such pass may run out.
    if (this.#hasOverrun && WORK_FOR_NODE * schedule(expr).nodes.length > SHARE * budget.allowance) return expr
    const result = this.attempt(() => transform(expr, method, this.#options, budget))
    this.#hasOverrun ||= result === undefined
    return result === undefined ? expr : Result.getOrElse(result, () => expr)
  }

  proves(left: Expr, right: Expr, claim?: Claim, given: Hypotheses = this.given): boolean {
    return this.attempt(() => prove(left, right, given, this.budget, claim)) ?? false
  }

  provesEqual(): boolean {
    const [[a, b], [self, that]] = [this.pair, this.written]
    const vanishes = (difference: Expr, method: AlgebraMethod): boolean =>
      isDigit(this.transformed(difference, method), 0)
    // Simplified expressions have values in more places, which can make a proof easier or harder.
    const provesSimplified = (): boolean => {
      const [left, right] = [this.transformed(a, simplifying), this.transformed(b, simplifying)]
      return (left !== a || right !== b) && this.proves(left, right)
    }
    // A definition may state facts that are hard to find in its body.
    const vanishesByFacts = (): boolean => (a !== self || b !== that) && vanishes(sub(self, that), simplifying)
    return (
      vanishes(sub(a, b), simplifying) ||
      this.proves(a, b) ||
      provesSimplified() ||
      vanishes(sub(a, b), expanding) ||
      vanishesByFacts()
    )
  }
}

/** Whether a proof is found that an expression is 0 wherever it has a value. */
export const provesZero = (expr: Expr, options: Options, budget: Budget): boolean =>
  new EqualityProver(expr, zero, options, budget).provesEqual()
