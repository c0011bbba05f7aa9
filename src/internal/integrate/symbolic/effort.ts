/** The budget of a search, in which an attempt that runs away must leave something for the next. */
import * as Result from "effect/Result"
import { abort, NoValue, recover, Undecided } from "../../core/abort.ts"
import { Budget, LimitExceeded, type Limits } from "../../core/limits.ts"

/** Aborts the innermost attempt with `Undecided`. It is for arithmetic deep inside a rule: the rule itself returns `undefined`. */
export const giveUp = (): never => abort(new Undecided("NoMethod", "no rule applies"))

/** Up to this much of `limits.work` is used in full. */
const IN_FULL = 45_000

/** The share of the rest that is used. A search that has found nothing by then seldom does later. */
const SHARE = 1 / 32

/** A budget whose ceiling is lowered for the length of an attempt. */
export class Effort extends Budget {
  /** The first limit that ended an attempt. */
  exceeded: LimitExceeded | undefined

  constructor(limits: Limits) {
    super(limits)
    this.ceiling = Math.min(limits.work, IN_FULL + limits.work * SHARE)
  }

  /** Tries something on a share of the work that is left. Past that, or if it gives up, there is no result. */
  within<A>(share: number, work: () => A): A | undefined {
    const outer = this.ceiling
    this.ceiling = this.spent + share * (outer - this.spent)
    try {
      const outcome = recover([LimitExceeded, Undecided, NoValue], work)
      if (Result.isSuccess(outcome)) return outcome.success
      if (outcome.failure._tag !== "LimitExceeded") return undefined
      this.exceeded ??= outcome.failure
      // Work is charged before it is done, so what went past the ceiling was not.
      this.spent = Math.min(this.spent, this.ceiling)
      return undefined
    } finally {
      this.ceiling = outer
    }
  }
}
