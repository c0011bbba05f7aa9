/**
 * Relations among the roots of sums that hold roots themselves, in one case of a proof. All of them come from the
 * conjugate: for `p = a + b`, where `b` changes sign with the last root in `p`, the norm `a² - b²` is free of that root.
 * They are identities for any `a` and `b`, so a poor choice can only fail to find one.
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
interface Case {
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
interface Halves {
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

/** How many norms are taken of one another. */
const DEEPEST = 3

/** The most terms of a sum whose norm is taken. */
const LONGEST = 12

/** With how many earlier sums a new one is tried. */
const MOST_PARTNERS = 6

/** The ways to pick none, one or two. */
const fewOf = <A>(all: ReadonlyArray<A>): Array<Array<A>> => [
  [],
  ...all.map((one) => [one]),
  ...all.flatMap((first, i) => all.slice(i + 1).map((second) => [first, second]))
]

/** What the conjugates of sums show in one case. */
export class Radicals {
  readonly #at: Case
  readonly #halves = new Map<Factor, Halves | undefined>()
  readonly #reciprocals = new Map<Factor, Quotient | undefined>()
  readonly #squareRoots = new Map<Factor, Quotient | undefined>()

  constructor(at: Case) {
    this.#at = at
  }

  #rootsIn({ polynomial }: Factor): Array<number> {
    const { all } = this.#at.generators
    const indexes = polynomial.length === 1 ? [] : [...P.degrees(polynomial).keys()]
    return indexes.filter((index) => all[index].root !== undefined).sort((a, b) => b - a)
  }

  #isNested(factor: Factor): boolean {
    return this.#rootsIn(factor).length > 0
  }

  #halvesOf(factor: Factor): Halves | undefined {
    if (factor.polynomial.length === 1 || factor.polynomial.length > LONGEST) return undefined
    if (!this.#halves.has(factor)) this.#halves.set(factor, this.#halve(factor))
    return this.#halves.get(factor)
  }

  #halve(factor: Factor): Halves | undefined {
    const at = this.#at
    for (const root of this.#rootsIn(factor)) {
      const exponentIn = ({ monomial }: P.Term): number => P.exponentOf(monomial, root)
      const order = at.generators.all[root].root?.order ?? 1
      // A fourth root that only occurs squared counts as a square root.
      const step = Number(factor.polynomial.reduce((all, term) => gcd(all, BigInt(exponentIn(term))), BigInt(order)))
      if ((order / step) % 2 !== 0) continue
      const [fixed, flipped] = [0, 1].map((parity) =>
        at.field.reduce(factor.polynomial.filter((term) => (exponentIn(term) / step) % 2 === parity))
      )
      return { root, fixed, flipped, norm: at.subtract(at.raise(fixed, 2), at.raise(flipped, 2)) }
    }
    return undefined
  }

  /** The sign of a sum, if it follows from signs that the case has already: it is that of the larger half. */
  signOf(factor: Factor, depth: number = DEEPEST): 1 | -1 | undefined {
    const halves = depth === 0 ? undefined : this.#halvesOf(factor)
    if (halves === undefined) return undefined
    const [fixed, flipped] = [halves.fixed, halves.flipped].map((half) => this.knownSign(half, depth - 1))
    if (fixed === flipped) return fixed
    const larger = this.knownSign(halves.norm, depth - 1)
    return larger && (larger > 0 ? fixed : flipped)
  }

  /** The sign of a quotient where it is not 0, if that takes no further case. */
  knownSign(a: Quotient, depth: number = DEEPEST): 1 | -1 | undefined {
    let isNegative = Q.isNegative(a.coefficient)
    for (const [factor, exponent] of this.#at.generators.refine(a).factors) {
      const sign = exponent % 2 === 0 ? 1 : (this.#at.givenSign(factor) ?? this.signOf(factor, depth))
      if (sign === undefined) return undefined
      isNegative = isNegative !== sign < 0
    }
    return isNegative ? -1 : 1
  }

  /** Factors of which one is 0 wherever this one is. Those of its norm are easier to assume, having a root less. */
  zerosOf(factor: Factor): ReadonlyArray<Factor> {
    const { generators } = this.#at
    const halves = generators.usesRelations ? this.#halvesOf(factor) : undefined
    if (halves === undefined || F.isZero(halves.norm) || isConstant(generators.all[halves.root])) return [factor]
    generators.hasUsedRelations = true
    return [...generators.refine(halves.norm).factors.keys()].filter((part) => Sign.mayBeZero(generators.signsOf(part)))
  }

  /** The latest sums with the same last root that have been found to stand on their own. */
  #partnersOf(factor: Factor, found: ReadonlyMap<Factor, Quotient | undefined>): Array<Factor> {
    this.#at.field.budget.spend(found.size)
    const root = this.#halvesOf(factor)?.root
    const isPartner = (other: Factor): boolean => !found.get(other) && this.#halvesOf(other)?.root === root
    return [...found.keys()].filter(isPartner).slice(-MOST_PARTNERS)
  }

  /** Looks for a relation once for each sum, so that the whole case writes it in one way. */
  #related(
    factor: Factor,
    found: Map<Factor, Quotient | undefined>,
    find: (partners: ReadonlyArray<Factor>) => Quotient | undefined
  ): Quotient | undefined {
    const { generators } = this.#at
    if (!generators.usesRelations || this.#halvesOf(factor) === undefined) return undefined
    if (!found.has(factor))
      found.set(
        factor,
        unlessNoValue(() => find(this.#partnersOf(factor, found)))
      )
    generators.hasUsedRelations ||= found.get(factor) !== undefined
    return found.get(factor)
  }

  /** A sum in terms of an earlier one, if their product is plain: `sqrt(x² + 1) - x` is `1 / (sqrt(x² + 1) + x)`. */
  asReciprocal(factor: Factor): Quotient | undefined {
    const at = this.#at
    return this.#related(factor, this.#reciprocals, (partners) => {
      for (const partner of partners) {
        const product = this.#multipliedOut(quotientOf(factor, partner))
        const isPlain = !F.isZero(product) && ![...product.factors.keys()].some((part) => this.#isNested(part))
        if (isPlain && !at.vanishes(quotientOf(partner))) return at.divide(product, quotientOf(partner))
      }
      return undefined
    })
  }

  /** `sqrt |factor|` without a generator of its own: denested, or in terms of the roots of earlier sums. */
  squareRoot(factor: Factor): Quotient | undefined {
    const at = this.#at
    return this.#related(factor, this.#squareRoots, (partners) => {
      for (const others of fewOf(partners)) {
        const square = this.#asSquare(quotientOf(factor, ...others), DEEPEST)
        if (square === undefined || [...square.divisors, quotientOf(...others)].some((a) => at.vanishes(a))) continue
        return at.multiply(
          F.scale(square.base, Q.int(BigInt(at.sign(square.base)))),
          at.absolutePower(square.times, Q.HALF),
          ...others.map((other) => at.powerOfAtom(other, Q.neg(Q.HALF)))
        )
      }
      return undefined
    })
  }

  #multipliedOut(a: Quotient): Quotient {
    const { field } = this.#at
    return field.reduce(field.numerator(a))
  }

  #asSquare(a: Quotient, depth: number): Square | undefined {
    const at = this.#at
    const nested = [...a.factors].filter(([factor]) => this.#isNested(factor))
    const plain = [...a.factors].filter(([factor]) => !this.#isNested(factor))
    const base = productOf(nested.map(([factor, exponent]) => [factor, Math.floor(exponent / 2)]))
    const odd = this.#multipliedOut(productOf(nested.map(([factor, exponent]) => [factor, Math.abs(exponent % 2)])))
    const times = at.field.product([productOf(plain, a.coefficient), odd])
    if (F.isZero(times)) return undefined
    const sum = [...odd.factors.keys()].find((factor) => this.#isNested(factor))
    if (sum === undefined) return { times, base, divisors: [] }
    const square = depth === 0 ? undefined : this.#sumAsSquare(sum, depth - 1)
    return (
      square && {
        times: at.multiply(times, productOf([[sum, -1]]), square.times),
        base: at.multiply(base, square.base),
        divisors: square.divisors
      }
    )
  }

  /** If the norm of `p = a + b` is `n²`, then `p` is `(p + n)² / (2 (a + n))`. */
  #sumAsSquare(sum: Factor, depth: number): Square | undefined {
    const at = this.#at
    const halves = this.#halvesOf(sum)
    const norm = halves && this.#asSquare(halves.norm, depth)
    const rootOfNorm = halves && norm && this.#exactRoot(norm.times, sum, halves.root)
    if (halves === undefined || norm === undefined || rootOfNorm === undefined) return undefined
    const n = at.multiply(norm.base, rootOfNorm)
    const divisor = F.scale(at.add(halves.fixed, n), Q.TWO)
    const below = this.#asSquare(divisor, depth)
    return (
      below && {
        times: at.raise(below.times, -1),
        base: at.divide(at.add(quotientOf(sum), n), below.base),
        divisors: [...norm.divisors, divisor, ...below.divisors]
      }
    )
  }

  /** A quotient whose square is `a`. It may use the roots of primes that a sum has, apart from the one to be rid of. */
  #exactRoot(a: Quotient, sum: Factor, unwanted: number): Quotient | undefined {
    const at = this.#at
    if (Q.isNegative(a.coefficient)) return undefined
    const primes = this.#rootsIn(sum).flatMap((index) => {
      const radicand = at.generators.all[index].root?.of.polynomial
      return index !== unwanted && radicand !== undefined && P.isConstant(radicand) ? [radicand[0].coefficient] : []
    })
    for (const some of fewOf(primes.slice(0, MOST_PARTNERS))) {
      const surd = Q.int(some.reduce((product, prime) => product * prime, 1n))
      const coefficient = Q.root(Q.div(a.coefficient, surd), 2n)
      if (coefficient === undefined) continue
      const halved = Array.from(at.generators.refine(a).factors, ([factor, times]) => [factor, times / 2] as const)
      if (!halved.every(([, exponent]) => Number.isInteger(exponent))) return undefined
      return at.multiply(productOf(halved, coefficient), at.absolutePower(F.fromFraction(surd), Q.HALF))
    }
    return undefined
  }
}
