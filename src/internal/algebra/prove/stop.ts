import type { Factor } from "../../polynomial/field.ts"

/** Ends a case early: the sign of `factor` is needed, or, without one, an expression has no value here. */
export class Stop extends Error {
  readonly factor: Factor | undefined

  constructor(factor?: Factor) {
    super()
    this.factor = factor
  }
}

/** For a step that the expressions do not take themselves, so that a division by 0 in it says nothing of their values. */
export const unlessUndefined = <A>(step: () => A): A | undefined => {
  try {
    return step()
  } catch (stop) {
    if (stop instanceof Stop && stop.factor === undefined) return undefined
    throw stop
  }
}
