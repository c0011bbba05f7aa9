/** Leaves an attempt that cannot be finished with certainty. It never gets out of this folder. */
export class Stuck {
  readonly reason: string

  constructor(reason: string) {
    this.reason = reason
  }
}

/** The result of some work, or what `recover` makes of the reason for which it got stuck. */
export const unlessStuck = <A, B>(work: () => A, recover: (reason: string) => B): A | B => {
  try {
    return work()
  } catch (error) {
    if (error instanceof Stuck) return recover(error.reason)
    throw error
  }
}
