/** The variables of a proof's polynomials, and what has been learned about how finely to choose them. */
import * as Sign from "../form/sign.ts"
import * as F from "../polynomial/field.ts"
import type { Factor, Field, Fraction } from "../polynomial/field.ts"
import { gcd } from "../polynomial/gcd.ts"
import * as P from "../polynomial/polynomial.ts"
import * as Q from "../rational.ts"

/** A real quantity that a polynomial variable stands for. Its meaning is the same in every case of a proof. */
export interface Generator {
  readonly signs: Sign.Signs
  /** Its value, if it is a constant. */
  readonly value?: number | undefined
  /** It is `|of| ^ (1 / order)`. */
  readonly root?: { readonly of: Factor; readonly order: number }
  /** It is `e` to this power. */
  readonly exponent?: Fraction
  /** It is `ln |log|`. */
  readonly log?: Factor
  /** It is the inverse sine or tangent of `of`. */
  readonly arc?: { readonly name: "asin" | "atan"; readonly of: Fraction }
  /** It is 1 or −1. */
  readonly isParity?: boolean
}

/** The variables in which a proof writes its fractions. */
export class Generators {
  readonly field: Field
  readonly all: Array<Generator> = []
  /** Counts the times that an earlier choice proved too coarse. A failed attempt during which it rose is repeated. */
  revision = 0
  readonly #indexes = new Map<string, number>()
  readonly #units = new Map<string, Q.Q>()
  /** Polynomials without repeated factors, no two with a common one. Roots and logarithms are taken only of these. */
  readonly #basis = new Set<Factor>()

  constructor(field: Field) {
    this.field = field
  }

  index(key: string, describe: () => Generator): number {
    let index = this.#indexes.get(key)
    if (index === undefined) {
      const generator = describe()
      this.#indexes.set(key, (index = this.all.push(generator) - 1))
    }
    return index
  }

  /** The generator that a factor is, if it is one. */
  of(factor: Factor): Generator | undefined {
    const index = F.variableOf(factor)
    return index === undefined ? undefined : this.all[index]
  }

  /** The largest step of which every multiple asked for under this key is a whole number. */
  unit(key: string, multiple: Q.Q): Q.Q {
    const known = this.#units.get(key)
    const unit = Q.commonUnit(known ?? multiple, multiple)
    if (known !== undefined && !Q.equals(known, unit)) this.revision++
    this.#units.set(key, unit)
    return unit
  }

  /** The same fraction, with its factors split into members of the basis. */
  refine(a: Fraction): Fraction {
    for (let again = true; again;) {
      again = false
      for (const factor of a.factors.keys()) {
        const divisor = this.#admit(factor)
        if (divisor === undefined) continue
        a = this.field.split(a, factor, divisor)
        again = true
        break
      }
      again ||= [...a.factors.keys()].some((factor) => factor.polynomial.length > 1 && !this.#basis.has(factor))
    }
    return a
  }

  /** Adds a factor to the basis, or gives a proper divisor to split it by first. */
  #admit(factor: Factor): P.Polynomial | undefined {
    const { field } = this
    const { polynomial } = factor
    if (polynomial.length === 1 || this.#basis.has(factor)) return undefined
    for (const member of this.#basis) {
      const divisor = field.commonDivisor(factor, member)
      if (divisor === undefined) continue
      if (field.factor(divisor) !== factor) return divisor
      this.#basis.delete(member)
      this.revision++
      this.refine(field.split(field.fromPolynomial(member.polynomial), member, divisor))
      return this.#admit(factor)
    }
    for (const index of P.degrees(polynomial).keys()) {
      const repeated = gcd(polynomial, P.derivative(polynomial, index), field.budget)
      if (!P.isConstant(repeated)) return repeated
    }
    this.#basis.add(factor)
    return undefined
  }

  /** The value of a polynomial in constants, and the sum of the magnitudes of its terms; NaN if it has a variable. */
  estimate(polynomial: P.Polynomial): readonly [value: number, scale: number] {
    let [value, scale] = [0, 0]
    for (const { coefficient, monomial } of polynomial) {
      let term = Number(coefficient)
      for (let i = 0; i < monomial.length; i += 2)
        term *= monomial[i + 1] > 1000 ? NaN : (this.all[monomial[i]].value ?? NaN) ** monomial[i + 1]
      ;[value, scale] = [value + term, scale + Math.abs(term)]
    }
    return [value, scale]
  }

  /** The value of a constant fraction, unless cancellation leaves few of its digits. */
  valueOf({ coefficient, factors }: Fraction): number | undefined {
    let product = Q.toNumber(coefficient)
    for (const [{ polynomial }, exponent] of factors) {
      const [value, scale] = this.estimate(polynomial)
      product *= Math.abs(value) > 1e-3 * scale ? value ** exponent : NaN
    }
    return Math.abs(product) < 1e3 ? product : undefined
  }

  /** The signs that a factor can have in any case. */
  signsOf({ polynomial }: Factor): Sign.Signs {
    const [value, scale] = this.estimate(polynomial)
    if (Math.abs(value) > 1e-4 * scale) return Sign.of(value)
    return polynomial
      .map(({ coefficient, monomial }) => {
        let signs = Sign.of(Number(coefficient))
        for (let i = 0; i < monomial.length; i += 2) {
          const own = this.all[monomial[i]].signs
          signs = Sign.times(signs, monomial[i + 1] % 2 === 0 ? Sign.abs(own) : own)
        }
        return signs
      })
      .reduce(Sign.plus)
  }
}
