/** Stretches of the line, between two doubles. */
import * as I from "./interval.ts"
import type { Interval } from "./interval.ts"

/** The stretch between two doubles, in either order. */
export const stretchOf = (a: number, b: number): Interval => I.make(Math.min(a, b), Math.max(a, b))

/** How far apart the ends are. */
export const widthOf = ({ high, low }: Interval): number => high - low

/** Halfway between the ends. Their sum could overflow. */
export const middleOf = ({ high, low }: Interval): number => low / 2 + high / 2
