/** Factoring modulo an odd prime, by the method of Cantor and Zassenhaus. */
import { degree } from "../dense.ts"
import type { PrimeField, PolynomialModP } from "./prime-field.ts"
import { makeRandom } from "./random.ts"

/** The product of all the irreducible factors of one degree. */
interface Block {
  readonly product: PolynomialModP
  readonly degree: number
}

/** A monic polynomial without repeated factors, split by the degrees of its factors. That much is cheap. */
export class ModularFactors {
  readonly field: PrimeField
  /** The degree of each irreducible factor. */
  readonly degrees: ReadonlyArray<number>
  /** The powers of `x ^ prime` modulo the polynomial. */
  readonly #powers: Array<PolynomialModP> = [[1]]
  readonly #blocks: Array<Block> = []

  constructor(field: PrimeField, p: PolynomialModP) {
    this.field = field
    const first = field.power([0, 1], field.prime, p)
    for (let i = 1; i < degree(p); i++) this.#powers.push(field.multiply(first, this.#powers[i - 1], p))

    // `x ^ (prime ^ d) − x` is the product of all irreducible polynomials whose degree divides `d`.
    let [rest, power]: ReadonlyArray<PolynomialModP> = [p, [0, 1]]
    for (let d = 1; 2 * d <= degree(rest); d++) {
      power = this.#frobenius(power)
      const product = field.gcd(field.minusPower(power, 1), rest)
      if (degree(product) === 0) continue
      this.#blocks.push({ product, degree: d })
      rest = field.divide(rest, product)[0]
    }
    if (degree(rest) > 0) this.#blocks.push({ product: rest, degree: degree(rest) })
    this.degrees = this.#blocks.flatMap((block) =>
      Array<number>(degree(block.product) / block.degree).fill(block.degree)
    )
  }

  /** `a ^ prime`, which is linear in `a`. */
  #frobenius(a: PolynomialModP): PolynomialModP {
    return this.field.combine(a, (i) => this.#powers[i], 0, this.#powers.length)
  }

  /** `a ^ ((prime ^ d − 1) / 2)`, which is 1 modulo about half of the factors of a block. */
  #character(a: PolynomialModP, block: Block): PolynomialModP {
    const { field } = this
    let norm = a
    for (let i = 1; i < block.degree; i++) norm = field.multiply(a, this.#frobenius(norm), block.product)
    return field.power(norm, (field.prime - 1) / 2, block.product)
  }

  /** The monic irreducible factors. */
  factors(): Array<PolynomialModP> {
    const { field } = this
    const random = makeRandom()
    const factors: Array<PolynomialModP> = []
    const work = [...this.#blocks]
    for (let block = work.pop(); block !== undefined; block = work.pop()) {
      const { product } = block
      if (degree(product) === block.degree) {
        factors.push(product)
        continue
      }
      const trial = field.reduce(product.slice(1).map(() => random(field.prime)))
      const divisor = field.gcd(product, field.minusPower(this.#character(trial, block), 0))
      for (const part of [divisor, field.divide(product, divisor)[0]]) {
        if (degree(part) > 0) work.push({ product: part, degree: block.degree })
      }
    }
    return factors
  }
}
