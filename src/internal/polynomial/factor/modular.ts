/**
 * Factoring modulo an odd prime (Cantor and Zassenhaus, "A New Algorithm for Factoring Polynomials over Finite Fields",
 * 1981). Distinct-degree factorization is cheap, and already gives the degrees of the factors, so the caller runs it
 * for several primes. Equal-degree factorization then finds the factors themselves, for the best of those primes.
 */
import { degree } from "../dense.ts"
import type { PolynomialModP, PrimeField } from "./prime-field.ts"
import { makeRandom } from "./random.ts"

/** The product of all the irreducible factors of one degree. */
interface Block {
  readonly product: PolynomialModP
  readonly degree: number
}

/** A polynomial, split by the degrees of its irreducible factors. */
export interface DistinctDegreeFactors {
  readonly field: PrimeField
  readonly blocks: ReadonlyArray<Block>
  /** The degree of each irreducible factor. */
  readonly degrees: ReadonlyArray<number>
  /** The Frobenius map: `a ^ prime` modulo the polynomial. */
  readonly frobenius: (a: PolynomialModP) => PolynomialModP
}

/** The Frobenius map is linear, so a table of the powers of `x ^ prime` modulo `p` determines it. */
const frobeniusModulo = (field: PrimeField, p: PolynomialModP): DistinctDegreeFactors["frobenius"] => {
  const first = field.power([0, 1], field.prime, p)
  const powers: Array<PolynomialModP> = [[1]]
  for (let i = 1; i < degree(p); i++) powers.push(field.multiply(first, powers[i - 1], p))
  return (a) => field.combine(a, (i) => powers[i], 0, powers.length)
}

/** The distinct-degree factorization of a monic, square-free polynomial. */
export const distinctDegreeFactors = (field: PrimeField, p: PolynomialModP): DistinctDegreeFactors => {
  const frobenius = frobeniusModulo(field, p)
  const blocks: Array<Block> = []
  // `x ^ (prime ^ d) − x` is the product of all irreducible polynomials whose degree divides `d`.
  let [rest, power]: ReadonlyArray<PolynomialModP> = [p, [0, 1]]
  for (let d = 1; 2 * d <= degree(rest); d++) {
    power = frobenius(power)
    const product = field.gcd(field.minusPower(power, 1), rest)
    if (degree(product) === 0) continue
    blocks.push({ product, degree: d })
    rest = field.divide(rest, product)[0]
  }
  if (degree(rest) > 0) blocks.push({ product: rest, degree: degree(rest) })
  const degrees = blocks.flatMap((block) => Array<number>(degree(block.product) / block.degree).fill(block.degree))
  return { field, blocks, degrees, frobenius }
}

/** Splits each block into its monic irreducible factors, by equal-degree factorization. */
export const irreducibleFactors = ({ blocks, field, frobenius }: DistinctDegreeFactors): Array<PolynomialModP> => {
  /** `a ^ ((prime ^ d − 1) / 2)`, which is 1 modulo about half of the factors of a block of degree `d`. */
  const quadraticCharacter = (a: PolynomialModP, block: Block): PolynomialModP => {
    let norm = a
    for (let i = 1; i < block.degree; i++) norm = field.multiply(a, frobenius(norm), block.product)
    return field.power(norm, (field.prime - 1) / 2, block.product)
  }
  const random = makeRandom()
  const factors: Array<PolynomialModP> = []
  const work = [...blocks]
  for (let block = work.pop(); block !== undefined; block = work.pop()) {
    const { product } = block
    if (degree(product) === block.degree) {
      factors.push(product)
      continue
    }
    const trial = field.reduce(product.slice(1).map(() => random(field.prime)))
    const divisor = field.gcd(product, field.minusPower(quadraticCharacter(trial, block), 0))
    for (const part of [divisor, field.divide(product, divisor)[0]]) {
      if (degree(part) > 0) work.push({ product: part, degree: block.degree })
    }
  }
  return factors
}
