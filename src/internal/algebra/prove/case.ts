/**
 * Exact arithmetic with roots and logarithms, in one case of a proof. A case assumes the sign of some polynomials, so
 * that `|p|` is `p` or `-p`, and that some others are 0.
 */
import { abort, NoValue } from "../../core/abort.ts"
import type { Table } from "../../functions/table.ts"
import * as Cost from "../../number/cost.ts"
import type { Enclosure } from "../../number/ball/enclosure.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as Integer from "../../number/integer/integer.ts"
import * as F from "../../polynomial/field.ts"
import type { Factor, Field, Quotient } from "../../polynomial/field.ts"
import * as P from "../../polynomial/polynomial.ts"
import * as Sign from "../../number/interval/sign.ts"
import { type Generator, type Generators, isConstant } from "./generators.ts"
import { Radicals } from "./radicals.ts"

/** What a proof, or a search for a counterexample, takes for granted. */
export interface Hypotheses {
  /** The variables that are greater than 0. */
  readonly positive: ReadonlySet<string>
  /** The variables that are integers. */
  readonly integer: ReadonlySet<string>
  readonly functions: Table
}

/** The reason to abort a case that has to be split by the sign of a factor. */
export class SignNeeded {
  readonly _tag = "SignNeeded"
  readonly factor: Factor

  constructor(factor: Factor) {
    this.factor = factor
  }
}

/**
 * A boundary case. A factor means that this polynomial is 0. A string means that the angle with this key is π, where
 * the tangent of half the angle is undefined.
 */
export type Boundary = Factor | string

/** What one case of a proof takes for granted. */
export interface Assumptions {
  /** A polynomial that is 0 may be given either sign. */
  readonly signs: ReadonlyMap<Factor, 1 | -1>
  readonly boundaries: ReadonlyArray<Boundary>
}

/** `variable ^ order` is `value / divisor`. */
interface Relation {
  readonly order: number
  readonly value: P.Polynomial
  readonly divisor: bigint
}

/** One case of a proof: arithmetic on quotients, reduced by the relations that hold under its assumptions. */
export abstract class Case {
  readonly generators: Generators
  readonly field: Field
  readonly assumptions: Assumptions
  /** The boundaries on which this case's reasoning fails. The proof needs a further case for each. */
  readonly boundaries: Set<Boundary> = new Set()
  /** The keys of the angles that have been used. */
  readonly angles: Set<string> = new Set()
  readonly #radicals: Radicals = new Radicals(this)
  readonly #solved = new Map<number, Relation>()
  readonly #vanishing: Array<P.Polynomial> = []
  readonly #kernels: Array<{ name: string; args: ReadonlyArray<Quotient>; value: Quotient }> = []

  constructor(generators: Generators, assumptions: Assumptions) {
    this.generators = generators
    this.field = generators.field
    this.assumptions = assumptions
    this.field.reduce = (p) => this.#reduce(p)
    for (const boundary of assumptions.boundaries)
      if (typeof boundary !== "string") this.#assumeZero(boundary.polynomial)
  }

  abstract exp(power: Quotient): Quotient

  /** Records `p = 0`: as a substitution if `p` can be solved for a generator, and otherwise as a divisor to test for. */
  #assumeZero(p: P.Polynomial): void {
    const { all } = this.generators
    const degrees = [...P.degrees(p)]
    const isPlain = ([index]: readonly [number, number]): boolean =>
      all[index].root === undefined || isConstant(all[index])
    const candidates = degrees.every(isPlain) ? degrees : []
    for (const [index, degree] of candidates) {
      const parts = P.coefficientsIn(p, index)
      const lead = parts.get(1) ?? []
      if (degree !== 1 || isConstant(all[index]) || this.#solved.has(index) || !P.isConstant(lead)) continue
      this.#solved.set(index, { order: 1, value: P.scale(parts.get(0) ?? [], -1n), divisor: lead[0].coefficient })
      return
    }
    this.#vanishing.push(p)
  }

  #relation(index: number, degree: number): Relation | undefined {
    const { isParity, root } = this.generators.all[index]
    if (isParity === true && degree > 1) return { order: 2, value: P.ONE, divisor: 1n }
    if (root === undefined || degree < root.order) return this.#solved.get(index)
    return { order: root.order, value: P.scale(root.of.polynomial, BigInt(this.signOfFactor(root.of))), divisor: 1n }
  }

  /** Rewrites a polynomial by the relations of this case, until none applies. */
  #reduce(p: P.Polynomial): Quotient {
    const { budget } = this.field
    let scale = Q.ONE
    for (let reducible = true; reducible;) {
      reducible = false
      for (const [index, degree] of [...P.degrees(p)].sort(([a], [b]) => b - a)) {
        const relation = this.#relation(index, degree)
        if (relation === undefined) continue
        const { divisor, order, value } = relation
        const most = Math.floor(degree / order)
        budget.check("digits", most * Integer.log10(divisor))
        const parts = Array.from(P.coefficientsIn(p, index), ([exponent, part]) => {
          const times = Math.floor(exponent / order)
          const rest = P.scale(
            part,
            divisor ** BigInt(most - times),
            exponent % order === 0 ? [] : [index, exponent % order]
          )
          return P.multiply(rest, P.power(value, times, budget), budget)
        })
        p = P.sum(parts, budget)
        scale = Q.mul(scale, Q.make(1n, divisor ** BigInt(most)))
        reducible = true
        break
      }
    }
    return this.#vanishing.some((zero) => P.divide(p, zero, budget) !== undefined)
      ? F.ZERO
      : F.scale(this.field.fromPolynomial(p), scale)
  }

  generator(key: string, describe: () => Generator): Quotient {
    return this.#reduce(P.variable(this.generators.index(key, describe)))
  }

  /** A text that only equal quotients have in common. */
  keyOf(a: Quotient): string {
    const lowest = this.field.lowestTerms(a)
    return `${P.keyOf(this.field.numerator(lowest))}/${P.keyOf(this.field.denominator(lowest))}`
  }

  /** A call of an uninterpreted function: all that is known is that equal arguments give equal values. */
  kernel(
    name: string,
    args: ReadonlyArray<Quotient>,
    describe: () => Generator = () => ({ signs: Sign.ANY })
  ): Quotient {
    const same = (other: ReadonlyArray<Quotient>): boolean =>
      other.length === args.length && other.every((arg, i) => F.isZero(this.subtract(arg, args[i])))
    this.field.budget.spend(this.#kernels.length)
    const known = this.#kernels.find((kernel) => kernel.name === name && same(kernel.args))
    if (known !== undefined) return known.value
    const value = this.generator(JSON.stringify([name, ...args.map((arg) => this.keyOf(arg))]), describe)
    this.#kernels.push({ name, args, value })
    return value
  }

  add(...parts: ReadonlyArray<Quotient>): Quotient {
    return this.field.sum(parts)
  }

  subtract(a: Quotient, b: Quotient): Quotient {
    return this.add(a, F.negate(b))
  }

  multiply(...parts: ReadonlyArray<Quotient>): Quotient {
    return this.#lowerRoots(this.field.product(parts))
  }

  divide(a: Quotient, b: Quotient): Quotient {
    return this.multiply(a, this.raise(b, -1))
  }

  /** It can abort with `NoValue`. */
  raise(a: Quotient, n: bigint | number): Quotient {
    if (n < 0 && F.isZero(a)) abort(new NoValue())
    return this.#lowerRoots(this.field.power(a, n))
  }

  /** Brings the exponent of each root to between 0 and its order. */
  #lowerRoots(a: Quotient): Quotient {
    for (const [factor, exponent] of a.factors) {
      const [index, root] = [F.variableOf(factor), this.generators.of(factor)?.root]
      if (index === undefined || root === undefined || (exponent > 0 && exponent < root.order)) continue
      const times = Math.floor(exponent / root.order)
      const taken = this.field.variable(index, -times * root.order)
      return this.multiply(a, taken, this.raise(this.#magnitude(root.of), times))
    }
    return a
  }

  #magnitude(factor: Factor): Quotient {
    return F.scale(this.#reduce(factor.polynomial), Q.int(BigInt(this.signOfFactor(factor))))
  }

  /** The sign that a factor always has, or is assumed to have. */
  givenSign(factor: Factor): 1 | -1 | undefined {
    const signs = this.generators.signsOf(factor)
    return !Sign.mayBeNegative(signs) ? 1 : !Sign.mayBePositive(signs) ? -1 : this.assumptions.signs.get(factor)
  }

  /** It can abort with `SignNeeded`. */
  signOfFactor(factor: Factor): 1 | -1 {
    const sign = this.givenSign(factor) ?? this.#radicals.signOf(factor)
    if (sign === undefined) abort(new SignNeeded(factor))
    return sign
  }

  /** The sign of a quotient, where it is not 0. */
  sign(a: Quotient): number {
    let sign = Q.sign(a.coefficient)
    for (const [factor, exponent] of this.generators.refine(a).factors)
      if (exponent % 2 !== 0) sign *= this.signOfFactor(factor)
    return sign
  }

  /**
   * Ends the case by aborting with `NoValue` if a quotient is already known to be negative. It never splits the case.
   */
  forbidNegative(a: Quotient): void {
    if (this.#radicals.knownSign(a) !== -1) return
    this.vanishes(a)
    return abort(new NoValue())
  }

  /** Whether a quotient is 0 throughout this case. If not, its zeros are recorded as boundaries for further cases. */
  vanishes(a: Quotient): boolean {
    if (a.factors.size > 0) for (const angle of this.angles) this.boundaries.add(angle)
    for (const [factor, exponent] of this.generators.refine(a).factors) {
      if (exponent < 0 || !Sign.mayBeZero(this.generators.signsOf(factor))) continue
      for (const boundary of this.#radicals.zerosOf(factor))
        this.boundaries.add(this.generators.of(boundary)?.root?.of ?? boundary)
    }
    return F.isZero(a)
  }

  /** The sign of a quotient, for a decision that depends on whether it is 0. */
  compare(a: Quotient): number {
    return this.vanishes(a) ? 0 : this.sign(a)
  }

  /** The primes and the members of the basis in a quotient, with their exponents. */
  #atoms(a: Quotient): Array<readonly [Factor, number]> {
    const primes = (n: bigint, sign: number): Array<readonly [Factor, number]> => {
      this.field.budget.spend(Cost.ofFactoring(Integer.magnitude(n)))
      return Integer.factorize(Integer.magnitude(n)).map(([prime, count]) => [
        this.field.factor(P.constant(prime)),
        sign * Number(count)
      ])
    }
    return [
      ...primes(a.coefficient.numerator, 1),
      ...primes(a.coefficient.denominator, -1),
      ...[...this.generators.refine(a).factors].flatMap(([factor, exponent]): Array<readonly [Factor, number]> => {
        const reciprocal = this.#radicals.asReciprocal(factor)
        return reciprocal === undefined
          ? [[factor, exponent]]
          : this.#atoms(reciprocal).map(([atom, times]) => [atom, times * exponent])
      })
    ]
  }

  /** `|a| ^ degree` */
  absolutePower(a: Quotient, degree: Q.Fraction): Quotient {
    if (F.isZero(a)) return this.raise(a, Q.sign(degree))
    return this.multiply(
      ...this.#atoms(a).map(([factor, exponent]) => this.powerOfAtom(factor, Q.mul(degree, Q.int(BigInt(exponent)))))
    )
  }

  /** `|atom| ^ degree` */
  powerOfAtom(atom: Factor, degree: Q.Fraction): Quotient {
    const { generators } = this
    const { exponent, root } = generators.of(atom) ?? {}
    if (root !== undefined) return this.powerOfAtom(root.of, Q.div(degree, Q.int(BigInt(root.order))))
    if (exponent !== undefined) return this.exp(F.scale(exponent, degree))
    if (Q.isInteger(degree))
      return this.raise(Q.isEven(degree) ? this.#reduce(atom.polynomial) : this.#magnitude(atom), degree.numerator)
    const { denominator: order } = generators.unit(`root ${atom.key}`, Q.make(1n, degree.denominator))
    const value =
      (order === 2n ? this.#radicals.squareRoot(atom) : undefined) ??
      this.generator(`root ${order} ${atom.key}`, () => ({
        signs: Sign.abs(generators.signsOf(atom)),
        root: { of: atom, order: P.checkedExponent(order, this.field.budget) },
        value: generators.reals.pow(this.#size(atom), Q.make(1n, order))
      }))
    return this.raise(value, Q.mul(degree, Q.int(order)).numerator)
  }

  /** Bounds on `|atom|`. */
  #size(atom: Factor): Enclosure {
    return this.generators.reals.abs(this.generators.valueOfFactor(atom))
  }

  /** `a ^ degree`, for any number. It can abort with `NoValue`. */
  power(a: Quotient, degree: Q.Fraction): Quotient {
    if (Q.isInteger(degree)) return this.raise(a, degree.numerator)
    if (this.sign(a) >= 0) return this.absolutePower(a, degree)
    if (!Q.isNegative(degree)) this.vanishes(a)
    return abort(new NoValue())
  }

  /** `ln a`. It can abort with `NoValue`. */
  ln(a: Quotient): Quotient {
    if (this.sign(a) <= 0) abort(new NoValue())
    return this.field.sum(
      this.#atoms(a).map(([factor, exponent]) => F.scale(this.#logOfAtom(factor), Q.int(BigInt(exponent))))
    )
  }

  #logOfAtom(atom: Factor): Quotient {
    const { exponent, root } = this.generators.of(atom) ?? {}
    if (root !== undefined) return F.scale(this.#logOfAtom(root.of), Q.make(1n, BigInt(root.order)))
    return (
      exponent ??
      this.generator(`ln ${atom.key}`, () => ({
        signs: Sign.ANY,
        value: this.generators.reals.ln(this.#size(atom)),
        log: atom
      }))
    )
  }
}
