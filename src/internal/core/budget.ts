/** The count of the work of one public call, and the one way to try something on a share of it. */
import * as Result from "effect/Result"
import { abort, recover } from "./abort.ts"
import { limited, LimitExceeded, type Limits } from "./limits.ts"

/** The work that a few passes over one node take. */
export const WORK_FOR_NODE = 40

/**
 * Counts the work of one public call. That call makes one `Budget` from its options, and passes it down to everything
 * that it uses. Going past a limit aborts with `LimitExceeded`.
 */
export class Budget {
  readonly limits: Limits
  #spent = 0
  /** What had been spent when the innermost attempt began, and how much that attempt was given. */
  #floor = 0
  #allowance: number
  /** The most that may be spent before the innermost attempt ends, and before the work around it does. */
  #ceiling: number
  #outerCeiling = Infinity
  /** The count before the first charge that went past the ceiling. Work is charged before it is done, so no more was done. */
  #done: number | undefined
  readonly #total: Budget | undefined

  /** A `total` is charged too. It bounds several calls together, such as those for the formulas of a model. */
  constructor(limits: Limits, total?: Budget) {
    this.limits = limits
    this.#allowance = limits.work
    this.#ceiling = limits.work
    this.#total = total
  }

  /**
   * A budget for a call that consists of a fixed number of attempts, each of which gets its full share however many
   * have failed before it. Only the attempts are limited, and not their sum.
   */
  static forAttempts(limits: Limits): Budget {
    const budget = new Budget(limits)
    budget.#ceiling = Infinity
    return budget
  }

  /** The work that the innermost attempt, or else the whole call, was given. */
  get allowance(): number {
    return this.#allowance
  }

  /** How much of the allowance has been used. */
  get spent(): number {
    return this.#spent - this.#floor
  }

  /** What can still be spent. */
  get remaining(): number {
    return Math.max(0, this.#ceiling - this.#spent)
  }

  spend(units: number): void {
    const before = this.#spent
    this.#spent = before + units
    if (this.#spent > this.#ceiling) {
      this.#done ??= before
      abort(new LimitExceeded("work", this.limits.work))
    }
    this.#total?.spend(units)
  }

  /** Counts work where an abort could not be handled. If that passes the limit, the next `spend` aborts. */
  spendUnchecked(units: number): void {
    this.#spent += units
  }

  check(limit: keyof Limits, amount: number): void {
    if (amount > (limit === "work" ? this.#allowance : this.limits[limit]))
      abort(new LimitExceeded(limit, this.limits[limit]))
  }

  /**
   * Adds the work that a few passes over an input of so many nodes take, which no limit is meant to forbid. Inside an
   * attempt, it adds only to that attempt: the work around it pays in full.
   */
  allowFor(nodes: number): void {
    this.#floor += WORK_FOR_NODE * nodes
    this.#ceiling = Math.min(this.#ceiling + WORK_FOR_NODE * nodes, this.#outerCeiling)
  }

  /**
   * Tries something on at most so many units of work. If it goes past those, or past a limit other than work, there is no
   * result, and the work goes on. What it spent stays spent. If the work around it runs out first, that aborts as usual.
   */
  attempt<A>(units: number, work: () => A): A | undefined {
    this.spend(0)
    const floor = this.#floor
    const allowance = this.#allowance
    const ceiling = this.#ceiling
    const outerCeiling = this.#outerCeiling
    this.#floor = this.#spent
    this.#allowance = units
    this.#ceiling = Math.min(this.#spent + units, ceiling)
    this.#outerCeiling = ceiling
    let outcome: Result.Result<A, LimitExceeded>
    try {
      outcome = recover([LimitExceeded], work)
    } finally {
      if (this.spent > units) {
        this.#spent = this.#done ?? this.#spent
        this.#done = undefined
      }
      this.#floor = floor
      this.#allowance = allowance
      this.#ceiling = ceiling
      this.#outerCeiling = outerCeiling
    }
    this.spend(0)
    return Result.getOrUndefined(outcome)
  }
}

/** Runs a public call on a new budget, and gives `LimitExceeded` back as a value. */
export const withBudget = <A, E = never>(
  limits: Limits,
  work: (budget: Budget) => Result.Result<A, E>
): Result.Result<A, E | LimitExceeded> => limited(() => work(new Budget(limits)))
