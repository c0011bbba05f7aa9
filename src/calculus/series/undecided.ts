/** How a computation on series gives up. */

/** Thrown where going on would take a guess. It reaches the user as `Unsolved`. */
export class Undecided {
  /** Why, as the end of a sentence. It is only worded if it is shown. */
  readonly reason: () => string

  constructor(reason: string | (() => string)) {
    this.reason = typeof reason === "string" ? () => reason : reason
  }
}

/** The result of some work, or why there is none. */
export const decided = <A>(work: () => A): A | Undecided => {
  try {
    return work()
  } catch (thrown) {
    if (thrown instanceof Undecided) return thrown
    throw thrown
  }
}
