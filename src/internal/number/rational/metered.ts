/** Operations on fractions that charge their work as they go. */
import * as Cost from "../cost.ts"
import * as Q from "./fraction.ts"
import type { Fraction } from "./fraction.ts"

/** The largest positive fraction of which all the given ones are integer multiples. */
export const gcdOfFractions = (fractions: ReadonlyArray<Fraction>, meter: Cost.Meter): Fraction =>
  fractions.reduce((unit, next) => {
    meter.spend(1 + 2 * Cost.ofGcd(Q.digits(unit), Q.digits(next)))
    return Q.rationalGcd(unit, next)
  }, Q.ZERO)
