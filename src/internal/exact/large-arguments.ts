/** The hyperbolic functions that stay bounded, where the exponential in their bodies is too large for a ball. */
import type { Definition } from "../functions/definition.ts"
import { isStandardDefinition, type StandardName } from "../functions/standard.ts"
import { type Enclosure, type Enclosures, sign, toNumber } from "../number/ball/enclosure.ts"
import * as Q from "../number/rational/fraction.ts"

/** From this size on, the forms below take over. They hold at any size, so a rough test serves. */
const FAR = 2 ** 40

/** A function of a positive `x`, from `d = exp(−x)`, `1 − d²` and `1 + d²`. */
type Form = (r: Enclosures, d: Enclosure, less: Enclosure, more: Enclosure) => Enclosure

/** `coth` follows from `tanh` by its body. */
const FORMS: Readonly<Partial<Record<StandardName, Form>>> = {
  tanh: (r, _, less, more) => r.div(less, more),
  sech: (r, d, _, more) => r.div(r.mul(Q.TWO, d), more),
  csch: (r, d, less) => r.div(r.mul(Q.TWO, d), less)
}

/** Bounds on a call of one of these functions at a large argument; `undefined` for any other call. */
export const atLargeArgument = (
  r: Enclosures,
  row: Definition,
  [x]: ReadonlyArray<Enclosure>
): Enclosure | undefined => {
  const form = isStandardDefinition(row) ? FORMS[row.name] : undefined
  if (form === undefined || !(Math.abs(toNumber(x)) >= FAR)) return undefined
  const d = r.exp(r.neg(r.abs(x)))
  const square = r.mul(d, d)
  const value = form(r, d, r.sub(Q.ONE, square), r.add(Q.ONE, square))
  return row.symmetry === "odd" && sign(x) === -1 ? r.neg(value) : value
}
