/** Shares of `limits.work`, for attempts that may fail and have to leave something for the next. */
import { Budget, ifAffordable, type Limits } from "./limits.ts"

/** The same limits with a share of the work, and at most so much of it. */
export const shareOf = (limits: Limits, share: number, most: number = Infinity): Limits => ({
  ...limits,
  work: Math.min(limits.work * share, most)
})

/** Tries something on a budget of its own, which no other is charged for. Past a limit, there is no result. */
export const withShare = <A>(limits: Limits, share: number, work: (budget: Budget) => A): A | undefined =>
  ifAffordable(() => work(new Budget(shareOf(limits, share))))
