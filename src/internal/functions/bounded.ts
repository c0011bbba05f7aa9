/** How a pack gives rigorous bounds on a function that has no body. It is no public fact, as enclosures are not public. */
import type { Enclosure, Enclosures } from "../number/ball/enclosure.ts"
import type { Definition } from "./definition.ts"

/** The key of the bounds on a row. */
export const ENCLOSE: unique symbol = Symbol("enclose")

/** The key of the cost of a row whose `evaluate` can take much longer than an elementary function. */
export const WORK: unique symbol = Symbol("work")

/** A row, perhaps with bounds. They are `UNKNOWN` outside of the domain. */
export interface InternalDefinition extends Definition {
  readonly [ENCLOSE]?: (reals: Enclosures, args: ReadonlyArray<Enclosure>) => Enclosure
  /** The most units of work that one call of `evaluate` takes, for arguments from these lower bounds up. */
  readonly [WORK]?: (lows: ReadonlyArray<number>) => number
}
