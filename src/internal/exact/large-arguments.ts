/**
 * Bounds `tanh`, `sech` and `csch` at arguments so large that the exponential in their bodies would overflow a ball.
 */
import type { Definition } from "../functions/definition.ts"
import { isStandardDefinition, type StandardName } from "../functions/standard.ts"
import { type Enclosure, type Enclosures, sign, toNumber } from "../number/ball/enclosure.ts"
import * as Q from "../number/rational/fraction.ts"

/** The formulas below are used from this magnitude on. They hold everywhere, so the test need not be exact. */
const LARGE = 2 ** 40

/** A function of a positive `x`, from `d = exp(−x)`, `1 − d²` and `1 + d²`. */
type StableFormula = (reals: Enclosures, d: Enclosure, less: Enclosure, more: Enclosure) => Enclosure

/** `coth` follows from `tanh` by its body. */
const FORMULAS: Readonly<Partial<Record<StandardName, StableFormula>>> = {
  tanh: (reals, _, less, more) => reals.div(less, more),
  sech: (reals, d, _, more) => reals.div(reals.mul(Q.TWO, d), more),
  csch: (reals, d, less) => reals.div(reals.mul(Q.TWO, d), less)
}

/** Bounds on a call of one of these functions at a large argument; `undefined` for any other call. */
export const atLargeArgument = (
  reals: Enclosures,
  definition: Definition,
  [x]: ReadonlyArray<Enclosure>
): Enclosure | undefined => {
  const formula = isStandardDefinition(definition) ? FORMULAS[definition.name] : undefined
  if (formula === undefined || !(Math.abs(toNumber(x)) >= LARGE)) return undefined
  const d = reals.exp(reals.neg(reals.abs(x)))
  const square = reals.mul(d, d)
  const value = formula(reals, d, reals.sub(Q.ONE, square), reals.add(Q.ONE, square))
  return definition.symmetry === "odd" && sign(x) === -1 ? reals.neg(value) : value
}
