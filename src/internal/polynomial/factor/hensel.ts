/** Hensel lifting: from factors modulo a prime to factors modulo a power of it, doubling the digits in each step. */
import type { Budget } from "../../core/budget.ts"
import type { Dense } from "../dense.ts"
import { Residues } from "./residues.ts"

/** The rings modulo rising powers of a prime, up to `prime ^ exponent`. Each modulus divides the square of the last. */
export const modulusSequence = (prime: bigint, exponent: number, budget: Budget): Array<Residues> => [
  ...(exponent === 1 ? [] : modulusSequence(prime, Math.ceil(exponent / 2), budget)),
  new Residues(prime ** BigInt(exponent), budget)
]

/** Lifts `p = g × h`. Newton's iteration corrects `h`, and with it the inverse of `g` modulo `h`. */
const liftPair = (p: Dense, g: Dense, h: Dense, rings: ReadonlyArray<Residues>): readonly [Dense, Dense] => {
  let inverse = rings[0].inverseModulo(g, h)
  for (const ring of rings.slice(1)) {
    const target = ring.reduce(p)
    h = ring.add(h, ring.multiplyModulo(inverse, ring.divide(target, h)[1], h))
    g = ring.divide(target, h)[0]
    if (ring === rings.at(-1)) break
    inverse = ring.multiplyModulo(inverse, ring.add([2n], ring.multiplyModulo(inverse, g, h), -1n), h)
  }
  return [g, h]
}

/** Lifts coprime factors of `p` from the first ring of a `modulusSequence` to the last. All polynomials are monic. */
export const lift = (p: Dense, factors: ReadonlyArray<Dense>, rings: ReadonlyArray<Residues>): Array<Dense> => {
  if (factors.length === 1) return [p]
  const [left, right] = [factors.slice(0, factors.length >> 1), factors.slice(factors.length >> 1)]
  const [g, h] = liftPair(p, rings[0].product(left), rings[0].product(right), rings)
  return [...lift(g, left, rings), ...lift(h, right, rings)]
}
