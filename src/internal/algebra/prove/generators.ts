/**
 * The generators of a proof: the quantities, such as `x`, `e^x` or `sqrt(2)`, that its polynomials have as variables.
 */
import { type Enclosure, Enclosures, sign, UNKNOWN } from "../../number/ball/enclosure.ts"
import * as Sign from "../../number/interval/sign.ts"
import * as F from "../../polynomial/field.ts"
import type { Factor, Field, Quotient } from "../../polynomial/field.ts"
import { gcd } from "../../polynomial/gcd.ts"
import * as P from "../../polynomial/polynomial.ts"
import * as Q from "../../number/rational/fraction.ts"
import { lcm } from "../../number/integer/gcd.ts"
import * as R from "../../number/interval/rational-interval.ts"

/** A real quantity that a polynomial variable stands for. Its meaning is the same in every case of a proof. */
export interface Generator {
  readonly signs: Sign.Signs
  /** Its range, if a function definition declares one. */
  readonly range?: R.RationalInterval | undefined
  /** Rigorous bounds on it, if it is a constant. */
  readonly value?: Enclosure
  /** It is `|of| ^ (1 / order)`. */
  readonly root?: { readonly of: Factor; readonly order: number }
  /** It is `e` to this power. */
  readonly exponent?: Quotient
  /** It is `ln |log|`. */
  readonly log?: Factor
  /** It is the inverse sine or tangent of `of`. */
  readonly arc?: { readonly name: "asin" | "atan"; readonly of: Quotient }
  /** It is the tangent of half of this angle. */
  readonly angle?: Quotient
  /** It is the variable of this name. */
  readonly variable?: string
  /** It is an integer. */
  readonly isInteger?: boolean
  /** It is 1 or −1. */
  readonly isParity?: boolean
}

/** Whether a generator is a number that has been bounded. Any other is treated as a variable, which is always sound. */
export const isConstant = ({ value = UNKNOWN }: Generator): boolean => value !== UNKNOWN

/** The precision of the constants, in bits. */
const PRECISION = 128

/** The variables in which a proof writes its quotients. */
export class Generators {
  readonly field: Field
  readonly reals: Enclosures
  readonly all: Array<Generator> = []
  /**
   * Counts the times that an earlier choice had to be refined, as `e^x` is once `e^(x/2)` occurs. If it rises during a
   * failed attempt, that attempt is repeated.
   */
  revision = 0
  /**
   * Whether to write nested roots and factorials in terms of one another. Most proofs gain by that, but a few are lost.
   */
  readonly usesRelations: boolean
  hasUsedRelations = false
  /** For each integer variable, the modulus by which splitting it into residue classes might complete the proof. */
  readonly moduli: Map<string, bigint> = new Map()
  #hasRanges = false
  readonly #indexes = new Map<string, number>()
  readonly #values = new Map<Factor, Enclosure>()
  readonly #units = new Map<string, Q.Fraction>()
  /** A square-free, pairwise coprime basis. Roots and logarithms are taken only of these polynomials. */
  readonly #basis = new Set<Factor>()

  constructor(field: Field, usesRelations: boolean) {
    this.field = field
    this.usesRelations = usesRelations
    this.reals = new Enclosures(PRECISION, PRECISION, field.budget)
  }

  index(key: string, describe: () => Generator): number {
    let index = this.#indexes.get(key)
    if (index === undefined) {
      const generator = describe()
      this.#hasRanges ||= generator.range !== undefined
      this.#indexes.set(key, (index = this.all.push(generator) - 1))
    }
    return index
  }

  named(key: string): Generator | undefined {
    const index = this.#indexes.get(key)
    return index === undefined ? undefined : this.all[index]
  }

  /** Whether a quotient, apart from its coefficient, is a product of integer generators. */
  isIntegerMonomial({ factors }: Quotient): boolean {
    return [...factors].every(([factor, exponent]) => exponent > 0 && this.of(factor)?.isInteger === true)
  }

  /** Records the moduli for which the variables' residues determine the fractional part of `multiple × monomial`. */
  wantRemainders(multiple: Q.Fraction, monomial: Quotient): void {
    for (const factor of Q.isInteger(multiple) ? [] : monomial.factors.keys()) {
      const name = this.of(factor)?.variable
      if (name !== undefined) this.moduli.set(name, lcm(this.moduli.get(name) ?? 1n, multiple.denominator))
    }
  }

  /** The generator that a factor is, if it is one. */
  of(factor: Factor): Generator | undefined {
    const index = F.variableOf(factor)
    return index === undefined ? undefined : this.all[index]
  }

  /** The greatest common divisor of all the multiples that have been requested under this key. */
  unit(key: string, multiple: Q.Fraction): Q.Fraction {
    const known = this.#units.get(key)
    const unit = Q.rationalGcd(known ?? multiple, multiple)
    if (known !== undefined && !Q.equals(known, unit)) this.revision++
    this.#units.set(key, unit)
    return unit
  }

  /** The same quotient, with its factors split into members of the basis. */
  refine(a: Quotient): Quotient {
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
    field.budget.spend(this.#basis.size)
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

  /** Bounds on a factor. They are `UNKNOWN` if it has a variable. */
  valueOfFactor(factor: Factor): Enclosure {
    let value = this.#values.get(factor)
    if (value === undefined) this.#values.set(factor, (value = this.#evaluate(factor.polynomial)))
    return value
  }

  #evaluate(polynomial: P.Polynomial): Enclosure {
    const { all, reals } = this
    if ([...P.degrees(polynomial).keys()].some((index) => !isConstant(all[index]))) return UNKNOWN
    return polynomial.reduce<Enclosure>((sum, { coefficient, monomial }) => {
      let term: Enclosure = Q.int(coefficient)
      for (let i = 0; i < monomial.length; i += 2) {
        term = reals.mul(term, reals.pow(all[monomial[i]].value ?? UNKNOWN, Q.int(BigInt(monomial[i + 1]))))
      }
      return reals.add(sum, term)
    }, Q.ZERO)
  }

  /** Bounds on a quotient. */
  valueOf({ coefficient, factors }: Quotient): Enclosure {
    const { reals } = this
    let product: Enclosure = coefficient
    for (const [factor, exponent] of factors) {
      if (this.valueOfFactor(factor) === UNKNOWN) return UNKNOWN
      product = reals.mul(product, reals.pow(this.valueOfFactor(factor), Q.int(BigInt(exponent))))
    }
    return product
  }

  /** The signs that a factor can have in any case. */
  signsOf(factor: Factor): Sign.Signs {
    this.field.budget.spend(factor.polynomial.length)
    const known = sign(this.valueOfFactor(factor)) ?? 0
    if (known !== 0) return Sign.of(known)
    const ofTerms = factor.polynomial
      .map(({ coefficient, monomial }) => {
        let signs = Sign.of(Number(coefficient))
        for (let i = 0; i < monomial.length; i += 2) {
          const own = this.all[monomial[i]].signs
          signs = Sign.times(signs, monomial[i + 1] % 2 === 0 ? Sign.abs(own) : own)
        }
        return signs
      })
      .reduce(Sign.plus)
    return this.#hasRanges ? Sign.intersect(ofTerms, R.signsOf(this.#rangeOf(factor.polynomial))) : ofTerms
  }

  #rangeOf(polynomial: P.Polynomial): R.RationalInterval {
    const { budget } = this.field
    return polynomial.reduce((sum, { coefficient, monomial }) => {
      let term = R.point(Q.int(coefficient))
      for (let i = 0; i < monomial.length; i += 2) {
        const { range, signs } = this.all[monomial[i]]
        term = R.multiply(term, R.power(range ?? R.ofSigns(signs), BigInt(monomial[i + 1]), budget), budget)
      }
      return R.add(sum, term, budget)
    }, R.point(Q.ZERO))
  }
}
