/** How series, limits and the solver give up. */

/** Thrown where going on would take a guess. It reaches the user as `Unsolved`. */
export class Undecided {
  readonly #reason: string | (() => string)

  /** A reason that is costly to word is given as a function, which is called only if the reason is read. */
  constructor(reason: string | (() => string)) {
    this.#reason = reason
  }

  /** Why, as the end of a sentence. */
  get reason(): string {
    return typeof this.#reason === "string" ? this.#reason : this.#reason()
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

/** The result of some work, or what `recover` makes of the reason why there is none. */
export const decidedOr = <A, B>(work: () => A, recover: (reason: string) => B): A | B => {
  const found = decided(work)
  return found instanceof Undecided ? recover(found.reason) : found
}
