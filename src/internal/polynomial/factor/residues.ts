/** Integers and polynomials modulo a power of a prime, of any length. */
import type { Budget } from "../../core/budget.ts"
import { log10 } from "../../number/integer/integer.ts"
import * as D from "../dense.ts"
import type { Dense } from "../dense.ts"

/** Arithmetic modulo one number. Results are non-negative. */
export class Residues {
  readonly modulus: bigint
  readonly budget: Budget
  /** The work of one product of residues, and of one remainder. */
  readonly #step: number

  constructor(modulus: bigint, budget: Budget) {
    this.modulus = modulus
    this.budget = budget
    this.#step = D.costOfStep(log10(modulus), log10(modulus))
  }

  of(n: bigint): bigint {
    this.budget.spend(2 * this.#step)
    const rest = n % this.modulus
    return rest < 0n ? rest + this.modulus : rest
  }

  /** The residue of least magnitude. */
  symmetric(n: bigint): bigint {
    const rest = this.of(n)
    return 2n * rest > this.modulus ? rest - this.modulus : rest
  }

  power(n: bigint, exponent: number): bigint {
    let result = 1n
    for (const bit of exponent.toString(2)) result = this.of(result * result * (bit === "1" ? n : 1n))
    return result
  }

  /** `1 / n`. For a multiple of the prime, the result means nothing. */
  inverse(n: bigint): bigint {
    let [a, b, s, next] = [this.modulus, this.of(n), 0n, 1n]
    const step = 2 * D.costOfStep(log10(this.modulus), 1)
    while (b > 1n) {
      this.budget.spend(step)
      const quotient = a / b
      ;[a, b, s, next] = [b, a - quotient * b, next, s - quotient * next]
    }
    return this.of(next)
  }

  reduce(p: Dense): Dense {
    return D.trimmed(p.map((c) => this.of(c)))
  }

  /** `a + by × b` */
  add(a: Dense, b: Dense, by = 1n): Dense {
    const sum = [...a]
    this.budget.spend(1 + a.length / 8)
    for (let i = 0; i < b.length; i++) sum[i] = this.of((sum.at(i) ?? 0n) + by * b[i])
    return D.trimmed(sum)
  }

  scale(p: Dense, by: bigint): Dense {
    return this.add([], p, by)
  }

  monic(p: Dense): Dense {
    return p.length === 0 ? p : this.scale(p, this.inverse(D.leading(p)))
  }

  multiply(a: Dense, b: Dense): Dense {
    this.budget.spend(1 + a.length * b.length * this.#step)
    return this.reduce(D.convolve(a, b))
  }

  product(factors: ReadonlyArray<Dense>): Dense {
    return factors.reduce((product, factor) => this.multiply(product, factor), [1n])
  }

  /** Long division by a monic polynomial. */
  divide(a: Dense, b: Dense): readonly [quotient: Dense, remainder: Dense] {
    const top = D.degree(b)
    const rest = [...a]
    const quotient = D.zeros(Math.max(0, a.length - top), this.budget)
    this.budget.spend(quotient.length * top * this.#step)
    for (let i = D.degree(quotient); i >= 0; i--) {
      quotient[i] = this.of(rest[i + top])
      for (let j = 0; j < top; j++) rest[i + j] -= quotient[i] * b[j]
    }
    return [D.trimmed(quotient), this.reduce(rest.slice(0, top))]
  }

  /** `a × b` modulo a monic polynomial. */
  multiplyModulo(a: Dense, b: Dense, modulus: Dense): Dense {
    return this.divide(this.multiply(a, b), modulus)[1]
  }

  /** `1 / p` modulo a monic polynomial. It means nothing unless Euclid's algorithm meets only units, and ends at 1. */
  inverseModulo(p: Dense, modulus: Dense): Dense {
    let [a, b, s, next]: ReadonlyArray<Dense> = [modulus, this.divide(p, modulus)[1], [], [1n]]
    while (b.length > 0) {
      const inverse = this.inverse(D.leading(b))
      ;[b, next] = [this.scale(b, inverse), this.scale(next, inverse)]
      if (b.length <= 1) break
      const [quotient, rest] = this.divide(a, b)
      ;[a, b, s, next] = [b, rest, next, this.add(s, this.multiply(quotient, next), -1n)]
    }
    return next
  }
}
