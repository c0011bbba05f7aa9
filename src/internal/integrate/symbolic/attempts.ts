/** The attempts of a search, in which one that runs away or gets stuck must leave something for the next. */
import * as Result from "effect/Result"
import type { Budget } from "../../core/budget.ts"
import { abort, NoValue, recover, Undecided } from "../../core/abort.ts"
import { LimitExceeded } from "../../core/limits.ts"

/** Aborts the innermost `tryStep`. It is for arithmetic deep inside a rule: the rule itself returns `undefined`. */
export const giveUp = (): never => abort(new Undecided("NoMethod", "no rule applies"))

/** What a search has to spend, and what it has run into. */
export interface SearchState {
  readonly budget: Budget
  /** The first limit that ended an attempt. */
  exceeded?: LimitExceeded | undefined
}

/** Tries a step on a share of the remaining work. It gives `undefined` if the step aborts, and records a limit. */
export const tryStep = <A>(state: SearchState, share: number, step: () => A): A | undefined =>
  state.budget.attempt(share * state.budget.remaining, () => {
    const result = recover([LimitExceeded, Undecided, NoValue], step)
    if (Result.isFailure(result) && result.failure._tag === "LimitExceeded") state.exceeded ??= result.failure
    return Result.getOrUndefined(result)
  })
