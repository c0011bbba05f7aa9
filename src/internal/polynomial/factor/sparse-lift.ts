/**
 * Lifts the factors of a univariate image to factors of the polynomial, restoring one variable at a time by sparse
 * interpolation (Zippel, "Probabilistic Algorithms for Sparse Polynomials", 1979). A term that is absent at a random
 * point is assumed to be absent everywhere, so each step needs only as many bivariate images as a coefficient has
 * terms. An unlucky point gives a wrong result or none, so the caller must check it.
 */
import { addToGroup } from "../../core/groups.ts"
import * as D from "../dense.ts"
import type { Dense } from "../dense.ts"
import * as P from "../polynomial.ts"
import type { Monomial, Polynomial, Power, Term } from "../polynomial.ts"
import { type Bivariate, liftBivariate } from "./bivariate.ts"
import type { Random } from "./random.ts"
import type { Residues } from "./residues.ts"

/** A value for each of some variables. */
export type EvaluationPoint = ReadonlyMap<number, bigint>

/** The value of a monomial at a point. Variables that the point does not assign count as 1. */
const valueOf = (monomial: Monomial, point: EvaluationPoint, ring: Residues): bigint => {
  let value = 1n
  for (let i = 0; i < monomial.length; i += 2) {
    const base = point.get(monomial[i])
    if (base !== undefined) value = ring.of(value * ring.power(base, monomial[i + 1]))
  }
  return value
}

/** Makes a function whose `k`th call returns `p` as a polynomial in `x` and `y`, with the others at `point ^ k`. */
const imagesOf = (p: Polynomial, x: number, y: number, point: EvaluationPoint, ring: Residues): (() => Bivariate) => {
  const terms = p.map(({ coefficient, monomial }) => ({
    row: P.exponentOf(monomial, y),
    column: P.exponentOf(monomial, x),
    ratio: valueOf(monomial, point, ring),
    value: coefficient
  }))
  const [rows, columns] = [P.degreeIn(p, y) + 1, P.degreeIn(p, x) + 1]
  return () => {
    ring.budget.check("terms", rows)
    const sums = Array.from({ length: rows }, () => D.zeros(columns, ring.budget))
    for (const term of terms) {
      term.value = ring.of(term.value * term.ratio)
      sums[term.row][term.column] += term.value
    }
    return sums.map((row) => ring.reduce(row))
  }
}

/** The inverse of the matrix whose row `s` holds each node to the power `s + 1`, from Lagrange's polynomials. */
const invertVandermonde = (nodes: ReadonlyArray<bigint>, ring: Residues): Array<Dense> => {
  const all = ring.product(nodes.map((node) => [-node, 1n]))
  return nodes.map((node) => {
    const [others] = ring.divide(all, [-node, 1n])
    return ring.scale(others, ring.inverse(others.reduceRight((value, c) => ring.of((value + c) * node), 0n)))
  })
}

/** The monomials of `p`, by their exponent of `x`. */
const skeletonOf = (p: Polynomial, x: number): Map<number, Array<Monomial>> => {
  const skeleton = new Map<number, Array<Monomial>>()
  for (const { monomial } of p) addToGroup(skeleton, P.exponentOf(monomial, x), monomial)
  return skeleton
}

/** The polynomial with these images at the powers of a point, whose monomials are those of a skeleton times powers of `y`. */
const interpolate = (
  skeleton: ReadonlyMap<number, ReadonlyArray<Monomial>>,
  images: ReadonlyArray<Bivariate>,
  y: number,
  point: EvaluationPoint,
  ring: Residues
): Polynomial => {
  const terms: Array<Term> = []
  for (const [column, monomials] of skeleton) {
    const nodes = monomials.map((monomial) => valueOf(monomial, point, ring))
    invertVandermonde(nodes, ring).forEach((weights, i) => {
      for (let row = 0; row < images[0].length; row++) {
        const sum = weights.reduce(
          (total, weight, s) => ring.of(total + weight * (images[s][row].at(column) ?? 0n)),
          0n
        )
        const monomial = row === 0 ? monomials[i] : P.combine(monomials[i], [y, row])
        if (sum !== 0n) terms.push({ monomial, coefficient: ring.symmetric(sum) })
      }
    })
  }
  return P.collect(terms, ring.budget)
}

/**
 * Lifts the factors of `p` at a point that assigns every variable but `x`. `stages[i]` is `p` with the first `i`
 * variables of the point substituted. Each result is a factor, scaled to have the leading coefficient of `p`.
 */
export const liftSparse = (
  stages: ReadonlyArray<Polynomial>,
  x: number,
  point: EvaluationPoint,
  imageFactors: ReadonlyArray<Power<Dense>>,
  ring: Residues,
  random: Random
): Array<Polynomial> | undefined => {
  let factors = imageFactors.map(({ base }) => D.toSparse(base, x))
  const restored = new Map<number, bigint>()
  for (const [stage, [y, value]] of [...[...point].entries()].reverse()) {
    const skeletons = factors.map((factor) => skeletonOf(factor, x))
    const count = skeletons.flatMap((skeleton) => [...skeleton.values()]).reduce((n, all) => Math.max(n, all.length), 1)
    const nextTarget = imagesOf(stages[stage], x, y, restored, ring)
    const nextFactors = factors.map((factor) => imagesOf(factor, x, y, restored, ring))
    const images: Array<Array<Bivariate>> = factors.map(() => [])
    for (let s = 0; s < count; s++) {
      const start = imageFactors.map(({ exponent }, i) => ({ base: ring.monic(nextFactors[i]()[0]), exponent }))
      if (start.some(({ base }, i) => base.length !== imageFactors[i].base.length)) return undefined
      const lifted = liftBivariate(nextTarget(), value, start, ring)
      if (lifted === undefined) return undefined
      lifted.forEach((image, i) => images[i].push(image))
    }
    factors = skeletons.map((skeleton, i) => interpolate(skeleton, images[i], y, restored, ring))
    restored.set(y, BigInt(2 + random(2 ** 32)))
  }
  return factors
}
