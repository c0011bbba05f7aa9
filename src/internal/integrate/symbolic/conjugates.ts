/** Removes roots from the sums in a denominator. */
import type { Form } from "../../form/form.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as F from "../../polynomial/field.ts"
import { Ring } from "../../polynomial/parametric.ts"
import * as P from "../../polynomial/polynomial.ts"
import { divideModulo } from "./hermite.ts"
import { type TowerRoot, Tower } from "./tower.ts"
import type { IntegrationContext } from "./context.ts"

/** A quotient as a polynomial in a root, of a degree less than the order of that root. */
export const inPowersOfRoot = (
  tower: Tower,
  quotient: F.Quotient,
  { base, index, order }: TowerRoot
): ReadonlyArray<F.Quotient> => {
  const { field } = tower
  const ring = new Ring(field, index)
  const relation = [F.negate(tower.quotientOf(base)), ...Array.from({ length: order - 1 }, () => F.ZERO), F.ONE]
  const [bound, free] = [true, false].map((has): F.Quotient => ({
    coefficient: has ? Q.ONE : quotient.coefficient,
    factors: new Map([...quotient.factors].filter(([{ polynomial }]) => P.degreeIn(polynomial, index) > 0 === has))
  }))
  const [numerator, denominator] = [field.numerator(bound), field.denominator(bound)].map((side) =>
    ring.fromPolynomial(side)
  )
  return ring.scale(divideModulo(ring, numerator, denominator, relation), free)
}

/** A form as a polynomial in the last root of at most `highestOrder` that occurs in a sum in its denominator. */
export const rationalizeRoot = (
  context: IntegrationContext,
  form: Form,
  x: Form,
  highestOrder: number
): Form | undefined => {
  const { power, sum, times } = context
  const tower = new Tower(context, x, [form])
  const quotient = tower.quotientOf(form)
  const isInDenominator = ({ index }: TowerRoot): boolean =>
    [...quotient.factors].some(([{ polynomial }, exponent]) => exponent < 0 && P.degreeIn(polynomial, index) > 0)
  const root = tower.roots.findLast((each) => each.order <= highestOrder && isInDenominator(each))
  if (root === undefined) return undefined
  const parts = inPowersOfRoot(tower, quotient, root)
  return sum(parts.map((part, j) => times(tower.formOfQuotient(part), power(tower.kernels[root.index], j))))
}
