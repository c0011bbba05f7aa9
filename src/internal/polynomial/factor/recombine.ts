/**
 * Factor recombination: the search for subsets of the modular factors whose products are factors over the integers. It
 * takes exponential time if an irreducible polynomial has many factors modulo every prime, so each subset is charged to
 * the budget.
 */
import { magnitude, shift } from "../../number/integer/integer.ts"
import * as D from "../dense.ts"
import type { Dense } from "../dense.ts"
import type { Residues } from "./residues.ts"

/** The sum of the magnitudes of the coefficients, which is at least Mahler's measure. */
const measureBound = (p: Dense): bigint => p.reduce((sum, c) => sum + magnitude(c), 0n)

/** Mignotte's bound on the coefficients of a factor of `p` that is scaled to have the leading coefficient of `p`. */
export const coefficientBound = (p: Dense): bigint => shift(measureBound(p), D.degree(p))

/** Advances `chosen`, in place, to the next combination of positions below `count`. Returns whether there is one. */
const nextCombination = (chosen: Array<number>, count: number): boolean => {
  const at = chosen.findLastIndex((position, i) => position < count - chosen.length + i)
  if (at < 0) return false
  chosen[at]++
  for (let i = at + 1; i < chosen.length; i++) chosen[i] = chosen[i - 1] + 1
  return true
}

/** Makes a test that rejects most subsets by the degree and two coefficients of their product, without computing it. */
const quickTestFor = (
  p: Dense,
  ring: Residues,
  degrees: ReadonlySet<number>
): ((set: ReadonlyArray<Dense>) => boolean) => {
  const lead = D.leading(p)
  const largestTrace = BigInt(D.degree(p)) * measureBound(p)
  return (set) => {
    if (!degrees.has(set.reduce((sum, factor) => sum + D.degree(factor), 0))) return false
    const trace = set.reduce((sum, factor) => sum + factor[factor.length - 2], 0n)
    if (magnitude(ring.symmetric(lead * trace)) > largestTrace) return false
    const constant = ring.symmetric(set.reduce((product, factor) => ring.of(product * factor[0]), lead))
    return constant !== 0n && (lead * p[0]) % constant === 0n
  }
}

/**
 * The irreducible factors of a primitive `p` whose constant term is not 0, from its monic factors modulo more than
 * twice its `coefficientBound`. `degrees` holds every degree that a factor can have.
 */
export const recombine = (
  p: Dense,
  lifted: ReadonlyArray<Dense>,
  ring: Residues,
  degrees: ReadonlySet<number>
): Array<Dense> => {
  const { budget } = ring
  const factorOfSize = (size: number): readonly [set: Array<Dense>, factor: Dense, rest: Dense] | undefined => {
    const mayDivide = quickTestFor(p, ring, degrees)
    const chosen = Array.from({ length: size }, (_, i) => i)
    do {
      budget.spend(2 + size)
      const set = chosen.map((position) => lifted[position])
      if (!mayDivide(set)) continue
      const scaled = ring.product([[D.leading(p)], ...set]).map((c) => ring.symmetric(c))
      const factor = D.primitive(scaled, budget)
      const rest = D.divide(p, factor, budget)
      if (rest !== undefined) return [set, factor, rest]
    } while (nextCombination(chosen, lifted.length))
    return undefined
  }

  const factors: Array<Dense> = []
  for (let size = 1; 2 * size <= lifted.length;) {
    const found = factorOfSize(size)
    if (found === undefined) size++
    else {
      const [set, factor, rest] = found
      factors.push(factor)
      ;[p, lifted] = [rest, lifted.filter((other) => !set.includes(other))]
    }
  }
  return [...factors, p]
}
