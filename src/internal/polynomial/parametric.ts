/** Polynomials in one variable over a field: their coefficients are fractions, or quotients in the other variables. */
import { degree, leading } from "./dense.ts"
import * as F from "./field.ts"
import type { Field, Quotient } from "./field.ts"
import * as P from "./polynomial.ts"

/** The coefficients in lowest terms, from the constant term up. The last is not 0, so the zero polynomial is empty. */
export type Parametric = ReadonlyArray<Quotient>

const trimmed = (coefficients: Array<Quotient>): Parametric => {
  while (coefficients.length > 0 && F.isZero(leading(coefficients))) coefficients.pop()
  return coefficients
}

/** The ring of the polynomials in one variable of a field. */
export class Ring {
  readonly field: Field
  readonly index: number

  constructor(field: Field, index: number) {
    this.field = field
    this.index = index
  }

  #tabulate(length: number, coefficient: (exponent: number) => Quotient): Array<Quotient> {
    this.field.budget.check("terms", length)
    this.field.budget.spend(2 + length)
    return Array.from({ length }, (_, i) => coefficient(i))
  }

  #sum(parts: ReadonlyArray<Quotient>): Quotient {
    return this.field.lowestTerms(this.field.sum(parts))
  }

  fromPolynomial(p: P.Polynomial): Parametric {
    const parts = P.coefficientsIn(p, this.index)
    return trimmed(this.#tabulate(P.degreeIn(p, this.index) + 1, (i) => this.field.fromPolynomial(parts.get(i) ?? [])))
  }

  toQuotient(p: Parametric): Quotient {
    return this.#sum(p.map((c, i) => this.field.product([c, this.field.variable(this.index, i)])))
  }

  add(a: Parametric, b: Parametric): Parametric {
    const length = Math.max(a.length, b.length)
    return trimmed(this.#tabulate(length, (i) => this.#sum([a.at(i) ?? F.ZERO, b.at(i) ?? F.ZERO])))
  }

  subtract(a: Parametric, b: Parametric): Parametric {
    return this.add(a, b.map(F.negate))
  }

  /** `p` times a quotient that lacks the variable. */
  scale(p: Parametric, by: Quotient): Parametric {
    return this.multiply(p, trimmed([by]))
  }

  multiply(a: Parametric, b: Parametric): Parametric {
    if (a.length === 0 || b.length === 0) return []
    this.field.budget.spend((a.length * b.length) / 4)
    return this.#tabulate(a.length + b.length - 1, (k) => {
      const parts: Array<Quotient> = []
      for (let i = Math.max(0, k - degree(b)); i <= Math.min(k, degree(a)); i++) {
        if (!F.isZero(a[i]) && !F.isZero(b[k - i])) parts.push(this.field.product([a[i], b[k - i]]))
      }
      return this.#sum(parts)
    })
  }

  derivative(p: Parametric): Parametric {
    return p.slice(1).map((c, i) => this.field.product([c, this.field.fromPolynomial(P.constant(BigInt(i + 1)))]))
  }

  /** Long division by a polynomial that is not 0. */
  divide(a: Parametric, b: Parametric): readonly [quotient: Parametric, remainder: Parametric] {
    const { field } = this
    const inverse = field.power(leading(b), -1)
    const rest = [...a]
    const quotient = this.#tabulate(Math.max(0, a.length - degree(b)), () => F.ZERO)
    for (let i = degree(quotient); i >= 0; i--) {
      quotient[i] = field.lowestTerms(field.product([rest[i + degree(b)], inverse]))
      if (F.isZero(quotient[i])) continue
      field.budget.spend(b.length / 4)
      for (let j = 0; j < degree(b); j++) {
        if (!F.isZero(b[j])) rest[i + j] = this.#sum([rest[i + j], F.negate(field.product([quotient[i], b[j]]))])
      }
    }
    return [quotient, trimmed(rest.slice(0, degree(b)))]
  }

  remainder(a: Parametric, b: Parametric): Parametric {
    return a.length < b.length ? a : this.divide(a, b)[1]
  }

  /** The monic GCD, and the `s` of least degree with `s × a ≡ gcd (mod b)`. `b` is not 0. */
  halfExtendedGcd(a: Parametric, b: Parametric): readonly [gcd: Parametric, s: Parametric] {
    let [s, next]: ReadonlyArray<Parametric> = [[F.ONE], []]
    while (b.length > 0) {
      // Monic remainders keep the coefficients short.
      const inverse = this.field.power(leading(b), -1)
      ;[b, next] = [this.scale(b, inverse), this.scale(next, inverse)]
      if (b.length === 1) return [b, next]
      const [quotient, rest] = this.divide(a, b)
      ;[a, b, s, next] = [b, rest, next, this.subtract(s, this.multiply(quotient, next))]
    }
    return [a, s]
  }

  /** The monic GCD, as `s × a + t × b`. `b` is not 0. */
  extendedGcd(a: Parametric, b: Parametric): readonly [gcd: Parametric, s: Parametric, t: Parametric] {
    const [gcd, s] = this.halfExtendedGcd(a, b)
    return [gcd, s, this.divide(this.subtract(gcd, this.multiply(s, a)), b)[0]]
  }
}
