/** The budget of a search, in which an attempt that runs away must leave something for the next. */
import { Budget, LimitExceeded, type Limits } from "../../core/limits.ts"

class DeadEnd extends Error {}

/** There is only one, since making an error costs more than most rules do. */
const DEAD_END = /* @__PURE__ */ new DeadEnd()

/** Ends the innermost attempt, which has met something that it cannot deal with. */
export const giveUp = (): never => {
  throw DEAD_END
}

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
      return work()
    } catch (error) {
      if (error === DEAD_END) return undefined
      if (!(error instanceof LimitExceeded)) throw error
      this.exceeded ??= error
      // Work is charged before it is done, so what went past the ceiling was not.
      this.spent = Math.min(this.spent, this.ceiling)
      return undefined
    } finally {
      this.ceiling = outer
    }
  }
}
