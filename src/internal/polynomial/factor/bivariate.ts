/** Hensel lifting in a second variable: from the factors of `p(x, a)` to those of `p(x, y)`, as power series in `y − a`. */
import * as D from "../dense.ts"
import type { Dense } from "../dense.ts"
import type { Power } from "../polynomial.ts"
import type { Residues } from "./residues.ts"

/** For each power of `y`, lowest first, its coefficient as a polynomial in `x`. */
export type Bivariate = ReadonlyArray<Dense>

/** `p(x, y + by)` */
const translate = (p: Bivariate, by: bigint, ring: Residues): Bivariate => {
  const result = [...p]
  for (let i = 0; i < D.degree(p); i++) {
    for (let j = D.degree(p) - 1; j >= i; j--) result[j] = ring.add(result[j], result[j + 1], by)
  }
  return result
}

/** The coefficient of `y ^ k` in a product. */
const productAt = (a: Bivariate, b: Bivariate, k: number, ring: Residues): Dense => {
  let sum: Dense = []
  ring.budget.spend(k / 8)
  for (let i = Math.max(0, k - D.degree(b)); i <= Math.min(k, D.degree(a)); i++) {
    if (a[i].length > 0 && b[k - i].length > 0) sum = ring.add(sum, ring.multiply(a[i], b[k - i]))
  }
  return sum
}

/**
 * Makes the correction step of the lifting. Given the error in `lead` times the product of the factors' powers, the
 * step returns what to add to each monic factor to remove that error.
 */
const correctorFor = (
  factors: ReadonlyArray<Power<Dense>>,
  lead: bigint,
  ring: Residues
): ((error: Dense) => Array<Dense>) => {
  const repeats = ring.product(factors.flatMap(({ base, exponent }) => Array<Dense>(exponent - 1).fill(base)))
  const all = ring.product(factors.map(({ base }) => base))
  const inverses = factors.map(({ base, exponent }) =>
    ring.inverseModulo(ring.scale(ring.divide(all, base)[0], lead * BigInt(exponent)), base)
  )
  return (error) => {
    const [reduced] = ring.divide(error, repeats)
    return factors.map(({ base }, i) => ring.multiplyModulo(ring.divide(reduced, base)[1], inverses[i], base))
  }
}

/**
 * Lifts monic, coprime factors of `p(x, point)` to factors of `p(x, y)`. Each result is scaled to have the same leading
 * coefficient in `x` as `p`. Returns `undefined` if the power series show that `p` has no such factors.
 */
export const liftBivariate = (
  p: Bivariate,
  point: bigint,
  factors: ReadonlyArray<Power<Dense>>,
  ring: Residues
): Array<Bivariate> | undefined => {
  const degree = factors.reduce((sum, { base, exponent }) => sum + D.degree(base) * exponent, 0)
  const target = translate(p, point, ring)
  const lead = target.map((row) => row.slice(degree))
  if (lead[0].length === 0) return undefined
  const correct = correctorFor(factors, lead[0][0], ring)
  const series = factors.map(({ base }) => [base])
  // `products` holds the partial products of the leading coefficient and the factors, counted with multiplicity.
  const factorIndexes = factors.flatMap(({ exponent }, i) => Array<number>(exponent).fill(i))
  const products = [lead, ...factorIndexes.map((): Array<Dense> => [])]
  const multiplyAt = (k: number): Dense => {
    factorIndexes.forEach((index, i) => (products[i + 1][k] = productAt(products[i], series[index], k, ring)))
    return D.leading(products)[k]
  }

  multiplyAt(0)
  // Compute one more term than a true factor can have, to detect a series that does not terminate.
  for (let k = 1; k <= p.length; k++) {
    const error = ring.add(target.at(k) ?? [], multiplyAt(k), -1n)
    correct(error).forEach((change, i) => series[i].push(change))
    if (error.length > 0 && k < p.length) multiplyAt(k)
  }
  if (series.some((factor) => productAt(lead, factor, p.length, ring).length > 0)) return undefined
  const scaled = series.map((factor) => p.map((_, k) => productAt(lead, factor, k, ring)))
  return scaled.map((factor) => translate(factor, -point, ring))
}
