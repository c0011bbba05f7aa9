/** Polynomials modulo a small prime, in doubles. Sums of products are reduced only once, at the end. */
import type { Budget } from "../../core/budget.ts"
import { degree, type Dense, leading } from "../dense.ts"

/** Non-negative residues as coefficients, from the constant term up. The last is not 0. */
export type PolynomialModP = ReadonlyArray<number>

/** The work of one multiplication and addition of doubles, and of one remainder. */
const MULTIPLY_ADD_COST = 1 / 50
const REMAINDER_COST = 1 / 8

/** Arithmetic modulo one prime. It is exact while the degree times the square of the prime is below 2^53. */
export class PrimeField {
  readonly prime: number
  readonly #budget: Budget

  constructor(prime: number, budget: Budget) {
    this.prime = prime
    this.#budget = budget
  }

  /** Reduces non-negative integer coefficients modulo the prime. */
  reduce(sums: ArrayLike<number>): PolynomialModP {
    this.#budget.spend(2 + sums.length * REMAINDER_COST)
    const residues: Array<number> = []
    for (let i = 0; i < sums.length; i++) residues.push(sums[i] % this.prime)
    while (residues.at(-1) === 0) residues.pop()
    return residues
  }

  fromDense(p: Dense): PolynomialModP {
    const modulus = BigInt(this.prime)
    return this.reduce(p.map((c) => Number(c % modulus) + this.prime))
  }

  /** The inverse of a residue, by Fermat's little theorem. */
  #inverse(residue: number): number {
    let result = 1
    for (let exponent = this.prime - 2; exponent > 0; exponent >>= 1) {
      if (exponent % 2 === 1) result = (result * residue) % this.prime
      residue = (residue * residue) % this.prime
    }
    return result
  }

  monic(p: PolynomialModP): PolynomialModP {
    const inverse = this.#inverse(leading(p))
    return this.reduce(p.map((c) => c * inverse))
  }

  /** `p − x ^ exponent` */
  minusPower(p: PolynomialModP, exponent: number): PolynomialModP {
    const sums = [...p]
    while (sums.length <= exponent) sums.push(0)
    sums[exponent] += this.prime - 1
    return this.reduce(sums)
  }

  /** The sum of `weights[i] × row(i) × x ^ (i × shift)`, which has at most `length` coefficients. */
  combine(weights: PolynomialModP, row: (i: number) => PolynomialModP, shift: 0 | 1, length: number): PolynomialModP {
    const sums = Array<number>(length).fill(0)
    for (let i = 0; i < weights.length; i++) {
      const weight = weights[i]
      if (weight === 0) continue
      const values = row(i)
      this.#budget.spend(values.length * MULTIPLY_ADD_COST)
      for (let j = 0; j < values.length; j++) sums[i * shift + j] += weight * values[j]
    }
    return this.reduce(sums)
  }

  /** Long division by a polynomial that is not 0. */
  divide(a: PolynomialModP, b: PolynomialModP): readonly [quotient: PolynomialModP, remainder: PolynomialModP] {
    if (a.length < b.length) return [[], a]
    const { prime } = this
    const top = degree(b)
    const quotient = Array<number>(a.length - top).fill(0)
    this.#budget.spend(2 + quotient.length * (2 * REMAINDER_COST + top * MULTIPLY_ADD_COST))
    const inverse = this.#inverse(b[top])
    const rest = [...a]
    for (let i = degree(quotient); i >= 0; i--) {
      quotient[i] = ((rest[i + top] % prime) * inverse) % prime
      const opposite = prime - quotient[i]
      if (opposite !== prime) for (let j = 0; j < top; j++) rest[i + j] += opposite * b[j]
    }
    rest.length = top
    return [quotient, this.reduce(rest)]
  }

  /** `a × b` modulo a polynomial. Zeros in `a` cost nothing. */
  multiply(a: PolynomialModP, b: PolynomialModP, modulus: PolynomialModP): PolynomialModP {
    const product = this.combine(a, () => b, 1, a.length + b.length)
    return this.divide(product, modulus)[1]
  }

  /** `p ^ exponent` modulo a polynomial. */
  power(p: PolynomialModP, exponent: number, modulus: PolynomialModP): PolynomialModP {
    let result: PolynomialModP = [1]
    for (const bit of exponent.toString(2)) {
      result = this.multiply(result, result, modulus)
      if (bit === "1") result = this.multiply(p, result, modulus)
    }
    return result
  }

  /** The monic GCD. At least one argument must be nonzero. */
  gcd(a: PolynomialModP, b: PolynomialModP): PolynomialModP {
    while (b.length > 0) [a, b] = [b, this.divide(a, b)[1]]
    return this.monic(a)
  }
}
