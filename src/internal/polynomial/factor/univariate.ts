/**
 * Factoring in one variable over the integers (Zassenhaus, "On Hensel Factorization, I", 1969). Each square-free part
 * is factored modulo a small prime (`modular.ts`). The factors are lifted to a power of that prime (`hensel.ts`), and
 * subsets of them are multiplied to find the true factors (`recombine.ts`). Quadratics, binomials and small linear
 * factors have shortcuts.
 */
import type { Budget } from "../../core/budget.ts"
import * as Cost from "../../number/cost.ts"
import * as Integer from "../../number/integer/integer.ts"
import * as D from "../dense.ts"
import type { Dense } from "../dense.ts"
import type { Power } from "../polynomial.ts"
import { squareFree } from "../square-free.ts"
import { factorBinomial } from "./binomial.ts"
import { lift, modulusSequence } from "./hensel.ts"
import { splitLinear } from "./linear.ts"
import { type DistinctDegreeFactors, distinctDegreeFactors, irreducibleFactors } from "./modular.ts"
import { PrimeField } from "./prime-field.ts"
import { coefficientBound, recombine } from "./recombine.ts"

/** Smaller primes too often make two factors equal. */
const FIRST_PRIME = 11

const isOddPrime = (n: number): boolean => {
  for (let divisor = 3; divisor * divisor <= n; divisor += 2) if (n % divisor === 0) return false
  return true
}

/** The factors of `p` modulo each prime that keeps its degree and repeats no factor. */
function* reductions(p: Dense, budget: Budget): Generator<DistinctDegreeFactors, never, void> {
  const derivative = D.derivative(p)
  const cost = 2 * p.length * D.costOfStep(D.digits(p), 1)
  for (let prime = FIRST_PRIME; ; prime += 2) {
    if (!isOddPrime(prime)) continue
    // With a larger prime, doubles would no longer be exact. Report that as exceeding the work limit.
    budget.spend(2 * p.length * prime ** 2 > Number.MAX_SAFE_INTEGER ? Infinity : cost)
    const field = new PrimeField(prime, budget)
    const image = field.fromDense(p)
    if (image.length === p.length && field.gcd(image, field.fromDense(derivative)).length === 1)
      yield distinctDegreeFactors(field, field.monic(image))
  }
}

/** The sums of all subsets of the degrees, which are the degrees that a true factor can have. */
const subsetSums = (degrees: ReadonlyArray<number>, budget: Budget): Set<number> => {
  const sums = new Set([0])
  for (const degree of degrees) {
    budget.spend(sums.size / 2)
    for (const sum of Array.from(sums)) sums.add(sum + degree)
  }
  return sums
}

/** How many primes to try. Each further one may prove irreducibility, or cut the recombination by half or more. */
const primesToTry = (degree: number, factors: number): number => (factors > 12 ? 8 : degree > 8 ? 3 : 1)

const zassenhaus = (p: Dense, budget: Budget): Array<Dense> => {
  const candidates = reductions(p, budget)
  let best = candidates.next().value
  let degrees = subsetSums(best.degrees, budget)
  for (let tried = 1; degrees.size > 2 && tried < primesToTry(D.degree(p), best.degrees.length); tried++) {
    const other = candidates.next().value
    degrees = new Set([...subsetSums(other.degrees, budget)].filter((degree) => degrees.has(degree)))
    if (other.degrees.length < best.degrees.length) best = other
  }
  if (degrees.size === 2) return [p]

  const { prime } = best.field
  const digits = Integer.log10(2n * coefficientBound(p))
  budget.spend(2 * Cost.ofPower(digits))
  const rings = modulusSequence(BigInt(prime), Math.ceil(digits / Math.log10(prime)) + 1, budget)
  const lastRing = D.leading(rings)
  const modular = irreducibleFactors(best).map((factor) => factor.map(BigInt))
  return recombine(p, lift(lastRing.monic(p), modular, rings), lastRing, degrees)
}

/** A quadratic is reducible if and only if its discriminant is a square. */
const factorQuadratic = (p: Dense, budget: Budget): Array<Power<Dense>> => {
  const [c, b, a] = p
  budget.spend(4 + 4 * Cost.ofPower(D.digits(p)))
  const discriminant = b * b - 4n * a * c
  const root = discriminant < 0n ? 0n : Integer.root(discriminant, 2)
  if (root * root !== discriminant) return [{ base: p, exponent: 1 }]
  const linear = (offset: bigint): Dense => D.primitive([b + offset, 2n * a], budget)
  if (root === 0n) return [{ base: linear(0n), exponent: 2 }]
  return [root, -root].map((offset) => ({ base: linear(offset), exponent: 1 }))
}

/** The factors of a primitive polynomial that has no repeated one. */
const factorSquareFree = (p: Dense, budget: Budget): Array<Dense> => {
  if (D.degree(p) <= 2) return factorDense(p, budget).map(({ base }) => base)
  const isBinomial = p.every((c, i) => c === 0n || i === 0 || i === D.degree(p))
  return (isBinomial ? factorBinomial(p, budget) : undefined) ?? zassenhaus(p, budget)
}

/** The irreducible factors of a polynomial that is not constant. Each is primitive, with a positive last coefficient. */
export const factorDense = (polynomial: Dense, budget: Budget): Array<Power<Dense>> => {
  const p = D.primitive(polynomial, budget)
  if (D.degree(p) < 2) return [{ base: p, exponent: 1 }]
  if (D.degree(p) === 2) return factorQuadratic(p, budget)
  const split = splitLinear(p, budget)
  if (split !== undefined) {
    const [linear, rest] = split
    return D.degree(rest) === 0 ? [linear] : [linear, ...factorDense(rest, budget)]
  }
  return squareFree(D.toSparse(p, 0), budget).flatMap(({ base, exponent }) =>
    factorSquareFree(D.fromSparse(base, budget), budget).map((factor) => ({ base: factor, exponent }))
  )
}
