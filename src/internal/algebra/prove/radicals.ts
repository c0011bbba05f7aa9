/**
 * Finds relations among nested radicals, in one case of a proof. All of them come from the conjugate: for `p = a + b`,
 * where `b` changes sign with the last root in `p`, the norm `a² - b²` is free of that root. The relations hold for any
 * `a` and `b`, so a poor choice can only miss one, and never gives a false one.
 */
import { unlessNoValue } from "../../core/abort.ts"
import * as Q from "../../number/rational/fraction.ts"
import { gcd } from "../../number/integer/gcd.ts"
import * as Sign from "../../number/interval/sign.ts"
import * as F from "../../polynomial/field.ts"
import type { Factor, Quotient } from "../../polynomial/field.ts"
import * as P from "../../polynomial/polynomial.ts"
import { type Generators, isConstant } from "./generators.ts"
import { productOf, quotientOf } from "./products.ts"

/** The arithmetic of the case in which the relations are sought. */
interface CaseArithmetic {
  readonly generators: Generators
  readonly field: F.Field
  add(...parts: ReadonlyArray<Quotient>): Quotient
  subtract(a: Quotient, b: Quotient): Quotient
  multiply(...parts: ReadonlyArray<Quotient>): Quotient
  divide(a: Quotient, b: Quotient): Quotient
  raise(a: Quotient, n: bigint | number): Quotient
  absolutePower(a: Quotient, degree: Q.Fraction): Quotient
  powerOfAtom(atom: Factor, degree: Q.Fraction): Quotient
  givenSign(factor: Factor): 1 | -1 | undefined
  sign(a: Quotient): number
  vanishes(a: Quotient): boolean
}

/** A sum as `fixed + flipped`, whose conjugate by the generator `root` is `fixed - flipped`. */
interface ConjugateParts {
  readonly root: number
  readonly fixed: Quotient
  readonly flipped: Quotient
  readonly norm: Quotient
}

/** `times × base²`, wherever no divisor is 0. No factor of `times` is a sum with roots. */
interface Square {
  readonly times: Quotient
  readonly base: Quotient
  readonly divisors: ReadonlyArray<Quotient>
}

/** The greatest depth to which norms of norms are taken. */
const DEEPEST = 3

/** The most terms of a sum whose norm is taken. */
const LONGEST = 12

/** The most earlier sums that a new one is compared with. */
const MOST_PARTNERS = 6

/** The subsets with at most two members. */
const subsetsUpToTwo = <A>(all: ReadonlyArray<A>): Array<Array<A>> => [
  [],
  ...all.map((one) => [one]),
  ...all.flatMap((first, i) => all.slice(i + 1).map((second) => [first, second]))
]

/** What the conjugates of sums show in one case. */
export class Radicals {
  readonly #context: CaseArithmetic
  readonly #parts = new Map<Factor, ConjugateParts | undefined>()
  readonly #reciprocals = new Map<Factor, Quotient | undefined>()
  readonly #squareRoots = new Map<Factor, Quotient | undefined>()

  constructor(context: CaseArithmetic) {
    this.#context = context
  }

  #rootsIn({ polynomial }: Factor): Array<number> {
    const { all } = this.#context.generators
    const indexes = polynomial.length === 1 ? [] : [...P.degrees(polynomial).keys()]
    return indexes.filter((index) => all[index].root !== undefined).sort((a, b) => b - a)
  }

  #isNested(factor: Factor): boolean {
    return this.#rootsIn(factor).length > 0
  }

  #conjugatePartsOf(factor: Factor): ConjugateParts | undefined {
    if (factor.polynomial.length === 1 || factor.polynomial.length > LONGEST) return undefined
    if (!this.#parts.has(factor)) this.#parts.set(factor, this.#splitByConjugation(factor))
    return this.#parts.get(factor)
  }

  #splitByConjugation(factor: Factor): ConjugateParts | undefined {
    const context = this.#context
    for (const root of this.#rootsIn(factor)) {
      const exponentIn = ({ monomial }: P.Term): number => P.exponentOf(monomial, root)
      const order = context.generators.all[root].root?.order ?? 1
      // A fourth root that only occurs squared counts as a square root.
      const step = Number(factor.polynomial.reduce((all, term) => gcd(all, BigInt(exponentIn(term))), BigInt(order)))
      if ((order / step) % 2 !== 0) continue
      const [fixed, flipped] = [0, 1].map((parity) =>
        context.field.reduce(factor.polynomial.filter((term) => (exponentIn(term) / step) % 2 === parity))
      )
      return { root, fixed, flipped, norm: context.subtract(context.raise(fixed, 2), context.raise(flipped, 2)) }
    }
    return undefined
  }

  /**
   * The sign of a sum, if it follows from signs that the case already has. It is that of the part of larger magnitude.
   */
  signOf(factor: Factor, depth: number = DEEPEST): 1 | -1 | undefined {
    const parts = depth === 0 ? undefined : this.#conjugatePartsOf(factor)
    if (parts === undefined) return undefined
    const [fixed, flipped] = [parts.fixed, parts.flipped].map((part) => this.knownSign(part, depth - 1))
    if (fixed === flipped) return fixed
    const larger = this.knownSign(parts.norm, depth - 1)
    return larger && (larger > 0 ? fixed : flipped)
  }

  /** The sign of a quotient where it is not 0, if that takes no further case. */
  knownSign(a: Quotient, depth: number = DEEPEST): 1 | -1 | undefined {
    let isNegative = Q.isNegative(a.coefficient)
    for (const [factor, exponent] of this.#context.generators.refine(a).factors) {
      const sign = exponent % 2 === 0 ? 1 : (this.#context.givenSign(factor) ?? this.signOf(factor, depth))
      if (sign === undefined) return undefined
      isNegative = isNegative !== sign < 0
    }
    return isNegative ? -1 : 1
  }

  /**
   * Factors of which one is 0 wherever this one is. Those of the norm are preferred, since they have one root fewer.
   */
  zerosOf(factor: Factor): ReadonlyArray<Factor> {
    const { generators } = this.#context
    const parts = generators.usesRelations ? this.#conjugatePartsOf(factor) : undefined
    if (parts === undefined || F.isZero(parts.norm) || isConstant(generators.all[parts.root])) return [factor]
    generators.hasUsedRelations = true
    return [...generators.refine(parts.norm).factors.keys()].filter((part) => Sign.mayBeZero(generators.signsOf(part)))
  }

  /** The most recent sums that have the same last root, and for which no relation was found. */
  #partnersOf(factor: Factor, found: ReadonlyMap<Factor, Quotient | undefined>): Array<Factor> {
    this.#context.field.budget.spend(found.size)
    const root = this.#conjugatePartsOf(factor)?.root
    const isPartner = (other: Factor): boolean => !found.get(other) && this.#conjugatePartsOf(other)?.root === root
    return [...found.keys()].filter(isPartner).slice(-MOST_PARTNERS)
  }

  /** Looks for a relation once for each sum, so that the whole case writes it in one way. */
  #related(
    factor: Factor,
    found: Map<Factor, Quotient | undefined>,
    find: (partners: ReadonlyArray<Factor>) => Quotient | undefined
  ): Quotient | undefined {
    const { generators } = this.#context
    if (!generators.usesRelations || this.#conjugatePartsOf(factor) === undefined) return undefined
    if (!found.has(factor))
      found.set(
        factor,
        unlessNoValue(() => find(this.#partnersOf(factor, found)))
      )
    generators.hasUsedRelations ||= found.get(factor) !== undefined
    return found.get(factor)
  }

  /**
   * Writes a sum by an earlier one, if their product has no sum of roots: `sqrt(x² + 1) - x` is
   * `1 / (sqrt(x² + 1) + x)`.
   */
  asReciprocal(factor: Factor): Quotient | undefined {
    const context = this.#context
    return this.#related(factor, this.#reciprocals, (partners) => {
      for (const partner of partners) {
        const product = this.#multipliedOut(quotientOf(factor, partner))
        const isPlain = !F.isZero(product) && ![...product.factors.keys()].some((part) => this.#isNested(part))
        if (isPlain && !context.vanishes(quotientOf(partner))) return context.divide(product, quotientOf(partner))
      }
      return undefined
    })
  }

  /** `sqrt |factor|` without a generator of its own: denested, or in terms of the roots of earlier sums. */
  squareRoot(factor: Factor): Quotient | undefined {
    const context = this.#context
    return this.#related(factor, this.#squareRoots, (partners) => {
      for (const others of subsetsUpToTwo(partners)) {
        const square = this.#asSquare(quotientOf(factor, ...others), DEEPEST)
        if (square === undefined || [...square.divisors, quotientOf(...others)].some((a) => context.vanishes(a)))
          continue
        return context.multiply(
          F.scale(square.base, Q.int(BigInt(context.sign(square.base)))),
          context.absolutePower(square.times, Q.HALF),
          ...others.map((other) => context.powerOfAtom(other, Q.neg(Q.HALF)))
        )
      }
      return undefined
    })
  }

  #multipliedOut(a: Quotient): Quotient {
    const { field } = this.#context
    return field.reduce(field.numerator(a))
  }

  #asSquare(a: Quotient, depth: number): Square | undefined {
    const context = this.#context
    const nested = [...a.factors].filter(([factor]) => this.#isNested(factor))
    const plain = [...a.factors].filter(([factor]) => !this.#isNested(factor))
    const base = productOf(nested.map(([factor, exponent]) => [factor, Math.floor(exponent / 2)]))
    const odd = this.#multipliedOut(productOf(nested.map(([factor, exponent]) => [factor, Math.abs(exponent % 2)])))
    const times = context.field.product([productOf(plain, a.coefficient), odd])
    if (F.isZero(times)) return undefined
    const sum = [...odd.factors.keys()].find((factor) => this.#isNested(factor))
    if (sum === undefined) return { times, base, divisors: [] }
    const square = depth === 0 ? undefined : this.#sumAsSquare(sum, depth - 1)
    return (
      square && {
        times: context.multiply(times, productOf([[sum, -1]]), square.times),
        base: context.multiply(base, square.base),
        divisors: square.divisors
      }
    )
  }

  /** If the norm of `p = a + b` is `n²`, then `p` is `(p + n)² / (2 (a + n))`. */
  #sumAsSquare(sum: Factor, depth: number): Square | undefined {
    const context = this.#context
    const parts = this.#conjugatePartsOf(sum)
    const norm = parts && this.#asSquare(parts.norm, depth)
    const rootOfNorm = parts && norm && this.#exactRoot(norm.times, sum, parts.root)
    if (parts === undefined || norm === undefined || rootOfNorm === undefined) return undefined
    const n = context.multiply(norm.base, rootOfNorm)
    const divisor = F.scale(context.add(parts.fixed, n), Q.TWO)
    const divisorAsSquare = this.#asSquare(divisor, depth)
    return (
      divisorAsSquare && {
        times: context.raise(divisorAsSquare.times, -1),
        base: context.divide(context.add(quotientOf(sum), n), divisorAsSquare.base),
        divisors: [...norm.divisors, divisor, ...divisorAsSquare.divisors]
      }
    )
  }

  /** A quotient whose square is `a`. It may use the roots of primes in `sum`, except the generator `unwanted`. */
  #exactRoot(a: Quotient, sum: Factor, unwanted: number): Quotient | undefined {
    const context = this.#context
    if (Q.isNegative(a.coefficient)) return undefined
    const primes = this.#rootsIn(sum).flatMap((index) => {
      const radicand = context.generators.all[index].root?.of.polynomial
      return index !== unwanted && radicand !== undefined && P.isConstant(radicand) ? [radicand[0].coefficient] : []
    })
    for (const some of subsetsUpToTwo(primes.slice(0, MOST_PARTNERS))) {
      const surd = Q.int(some.reduce((product, prime) => product * prime, 1n))
      const coefficient = Q.root(Q.div(a.coefficient, surd), 2n)
      if (coefficient === undefined) continue
      const halved = Array.from(context.generators.refine(a).factors, ([factor, times]) => [factor, times / 2] as const)
      if (!halved.every(([, exponent]) => Number.isInteger(exponent))) return undefined
      return context.multiply(productOf(halved, coefficient), context.absolutePower(F.fromFraction(surd), Q.HALF))
    }
    return undefined
  }
}
