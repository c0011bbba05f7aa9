/**
 * The elementary functions in one case of a proof. Each term `u` of an exponent gets one generator `e^(k u)`, where `k`
 * divides all the multiples of `u` that occur. Each term of an angle likewise gets `tan(k u / 2)` (the tangent
 * half-angle substitution). Identities among multiples and sums then become identities of rational functions.
 */
import { abort, NoValue } from "../../core/abort.ts"
import { sign, toNumber } from "../../number/ball/enclosure.ts"
import { SINES } from "../../form/angles.ts"
import * as Sign from "../../number/interval/sign.ts"
import * as F from "../../polynomial/field.ts"
import type { Quotient } from "../../polynomial/field.ts"
import { checkedExponent } from "../../polynomial/polynomial.ts"
import * as Q from "../../number/rational/fraction.ts"
import { Case } from "./case.ts"
import { type Generator, isConstant } from "./generators.ts"
import { integer } from "./products.ts"

/** The sine and the cosine of an angle. */
export type SineAndCosine = readonly [sine: Quotient, cosine: Quotient]

/** One term of an exponent or an angle: `multiple × of`. */
interface Multiple {
  readonly multiple: Q.Fraction
  readonly of: Quotient
}

/** Beyond this multiple of an angle, its sine is too long for any budget. */
const HIGHEST_MULTIPLE = 1000

/** A case that also knows the elementary functions. */
export class ElementaryCase extends Case {
  get pi(): Quotient {
    return this.generator("pi", () => ({ signs: Sign.POSITIVE, value: this.generators.reals.pi() }))
  }

  #terms(a: Quotient): Array<Multiple> {
    const { field } = this
    const lowest = field.lowestTerms(a)
    const denominator = field.fromPolynomial(field.denominator(lowest))
    return field.numerator(lowest).map((term) => {
      const { coefficient, factors } = field.product([field.fromPolynomial([term]), field.power(denominator, -1)])
      return { multiple: coefficient, of: { coefficient: Q.ONE, factors } }
    })
  }

  /** The generator that a quotient is, if it is exactly one. */
  #asGenerator({ factors }: Quotient): Generator | undefined {
    const [[factor, exponent] = [], other] = factors
    return factor !== undefined && exponent === 1 && other === undefined ? this.generators.of(factor) : undefined
  }

  /** A term as an integer multiple of a step, which is the same for all multiples of that term. */
  #steps(kind: string, { multiple, of }: Multiple): { key: string; step: Quotient; count: number } {
    const key = `${kind} ${this.keyOf(of)}`
    const unit = this.generators.unit(key, multiple)
    return {
      key: `${key} ${unit.numerator}/${unit.denominator}`,
      step: F.scale(of, unit),
      count: checkedExponent(Q.div(multiple, unit).numerator, this.field.budget)
    }
  }

  exp(power: Quotient): Quotient {
    return this.multiply(
      ...this.#terms(power).map((term) => {
        const log = this.#asGenerator(term.of)?.log
        if (log !== undefined) return this.powerOfAtom(log, term.multiple)
        const { count, key, step } = this.#steps("exp", term)
        const { generators } = this
        const describe = (): Generator => ({
          signs: Sign.POSITIVE,
          value: generators.reals.exp(generators.valueOf(step)),
          exponent: step
        })
        return this.raise(this.generator(key, describe), count)
      })
    )
  }

  /** `base ^ exponent` */
  pow(base: Quotient, exponent: Quotient): Quotient {
    if (exponent.factors.size === 0) return this.power(base, exponent.coefficient)
    const side = this.compare(base)
    if (side === 0) return this.raise(base, this.compare(exponent))
    const size = this.exp(this.multiply(exponent, this.ln(side > 0 ? base : F.negate(base))))
    if (side > 0) return size
    // The base is negative, so the exponent is an integer, and so is what remains without its integer terms.
    const terms = this.#integerTerms(exponent, Q.HALF).filter(({ multiple }) => Q.isInteger(multiple))
    const rest = this.subtract(exponent, this.#sumOf(terms))
    const odd = terms.filter(({ multiple }) => Q.isOdd(multiple)).map(({ of }) => of)
    return this.multiply(size, ...[rest, ...odd].map((integerPart) => this.#parity(integerPart)))
  }

  /** −1 to an integer power. */
  #parity(integerPart: Quotient): Quotient {
    if (integerPart.factors.size === 0) return integer(Q.isEven(integerPart.coefficient) ? 1 : -1)
    const unsigned = { ...integerPart, coefficient: Q.abs(integerPart.coefficient) }
    return this.kernel("parity", [unsigned], () => ({ signs: Sign.NEGATIVE | Sign.POSITIVE, isParity: true }))
  }

  /**
   * The terms that are rational multiples of integer monomials, in the argument of a function of period
   * `1 / frequency`.
   */
  #integerTerms(a: Quotient, frequency: Q.Fraction): Array<Multiple> {
    const terms = this.#terms(a).filter(({ of }) => this.generators.isIntegerMonomial(of))
    for (const { multiple, of } of terms) this.generators.wantRemainders(Q.mul(multiple, frequency), of)
    return terms
  }

  #sumOf(terms: ReadonlyArray<Multiple>): Quotient {
    return this.field.sum(terms.map(({ multiple, of }) => F.scale(of, multiple)))
  }

  floor(a: Quotient): Quotient {
    const integerPart = this.#sumOf(
      this.#integerTerms(a, Q.ONE).map(({ multiple, of }) => ({ multiple: Q.int(Q.floor(multiple)), of }))
    )
    const rest = this.field.lowestTerms(this.subtract(a, integerPart))
    if (rest.factors.size === 0) return this.add(integerPart, F.fromFraction(Q.int(Q.floor(rest.coefficient))))
    return this.add(
      integerPart,
      this.kernel("floor()", [rest], () => ({ signs: Sign.ANY, isInteger: true }))
    )
  }

  /** The sine and the cosine of an angle, from those of its terms. */
  circular(angle: Quotient): SineAndCosine {
    return this.#terms(angle).reduce<SineAndCosine>(
      (sum, term) => this.#addAngles(sum, this.#ofTerm(term)),
      [F.ZERO, F.ONE]
    )
  }

  #addAngles([s, c]: SineAndCosine, [t, d]: SineAndCosine): SineAndCosine {
    return [this.add(this.multiply(s, d), this.multiply(c, t)), this.subtract(this.multiply(c, d), this.multiply(s, t))]
  }

  #multiplyAngle(pair: SineAndCosine, count: number): SineAndCosine {
    if (count < 0) return this.#multiplyAngle([F.negate(pair[0]), pair[1]], -count)
    if (count < 2) return count === 0 ? [F.ZERO, F.ONE] : pair
    if (count > HIGHEST_MULTIPLE) this.field.budget.spend(Infinity)
    const half = this.#multiplyAngle(pair, Math.floor(count / 2))
    return count % 2 === 0 ? this.#addAngles(half, half) : this.#addAngles(this.#addAngles(half, half), pair)
  }

  #ofTerm(term: Multiple): SineAndCosine {
    const { multiple, of } = term
    const generator = this.#asGenerator(of)
    if (generator?.arc !== undefined && Q.isInteger(multiple)) {
      const { name, of: u } = generator.arc
      const root = this.power(this.add(F.ONE, F.scale(this.raise(u, 2), name === "asin" ? Q.MINUS_ONE : Q.ONE)), Q.HALF)
      return this.#multiplyAngle(
        name === "asin" ? [u, root] : [this.divide(u, root), this.raise(root, -1)],
        checkedExponent(multiple.numerator, this.field.budget)
      )
    }
    if (generator === undefined || generator !== this.#asGenerator(this.pi))
      return this.#ofHalfTurns(term) ?? this.#ofHalfAngle(term)
    const twelfths = Q.floor(Q.mul(multiple, Q.int(12n)))
    const rest = Q.sub(multiple, Q.make(twelfths, 12n))
    const within = Number(((twelfths % 6n) + 6n) % 6n)
    const quarters = Number((((twelfths - BigInt(within)) / 6n) % 4n) + 4n)
    const known = this.#addAngles(this.#multiplyAngle([F.ONE, F.ZERO], quarters), [
      this.#sine(within),
      this.#sine(6 - within)
    ])
    return Q.isZero(rest) ? known : this.#addAngles(known, this.#ofHalfAngle({ multiple: rest, of }))
  }

  /** The sine and the cosine of a term that is an integer multiple of π. */
  #ofHalfTurns({ multiple, of }: Multiple): SineAndCosine | undefined {
    const { generators } = this
    if (![...of.factors.keys()].some((factor) => generators.of(factor)?.isInteger === true)) return undefined
    const count = this.divide(of, this.pi)
    if (!generators.isIntegerMonomial(count)) return undefined
    generators.wantRemainders(Q.mul(multiple, Q.HALF), count)
    return Q.isInteger(multiple) ? [F.ZERO, Q.isEven(multiple) ? F.ONE : this.#parity(count)] : undefined
  }

  #sine(twelfths: number): Quotient {
    const [a, b, c, d, divisor] = SINES[twelfths]
    const surd = (times: number, n: number): Quotient => this.multiply(integer(times), this.power(integer(n), Q.HALF))
    return this.divide(this.add(surd(a, b), surd(c, d)), integer(divisor))
  }

  #ofHalfAngle(term: Multiple): SineAndCosine {
    const { count, key, step } = this.#steps("angle", term)
    if (this.assumptions.boundaries.includes(key)) return [F.ZERO, integer(count % 2 === 0 ? 1 : -1)]
    const { generators } = this
    const { reals } = generators
    const describe = (): Generator => {
      const half = reals.mul(generators.valueOf(step), Q.HALF)
      return { signs: Sign.ANY, value: reals.div(reals.sin(half), reals.cos(half)), angle: step }
    }
    if (!isConstant(generators.all[generators.index(key, describe)])) this.angles.add(key)
    const t = this.generator(key, describe)
    const scale = this.raise(this.add(F.ONE, this.raise(t, 2)), -1)
    return this.#multiplyAngle(
      [this.multiply(integer(2), t, scale), this.multiply(this.subtract(F.ONE, t), this.add(F.ONE, t), scale)],
      count
    )
  }

  /** `asin` or `atan`, which are odd. It can abort with `NoValue`. */
  arc(name: "asin" | "atan", of: Quotient): Quotient {
    if (F.isZero(of)) return of
    if (Q.isNegative(of.coefficient)) return F.negate(this.arc(name, F.negate(of)))
    const value = this.generators.valueOf(of)
    if (name === "asin" && sign(this.generators.reals.sub(value, Q.ONE)) === 1) abort(new NoValue())
    // The angle in doubles is only a guess, which is then checked exactly.
    const angle = name === "asin" ? Math.asin(Math.min(toNumber(value), 1)) : Math.atan(toNumber(value))
    const twelfths = Math.round((12 * angle) / Math.PI)
    if (twelfths >= 0) {
      const [sine, cosine] = [this.#sine(twelfths), name === "asin" ? F.ONE : this.#sine(6 - twelfths)]
      if (F.isZero(this.subtract(sine, this.multiply(of, cosine))))
        return F.scale(this.pi, Q.make(BigInt(twelfths), 12n))
    }
    return this.kernel(name, [of], () => ({ signs: Sign.ANY, arc: { name, of } }))
  }
}
