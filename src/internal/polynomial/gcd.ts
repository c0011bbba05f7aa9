/**
 * The greatest common divisor of two polynomials in any number of variables. Three methods are tried in turn.
 *
 * 1. Univariate images modulo a prime prove that the polynomials are coprime, which is the usual case.
 * 2. A variable is replaced by a large integer, and the GCD is reconstructed from the GCD there and checked by division
 *    (Char, Geddes and Gonnet, "GCDHEU: Heuristic Polynomial GCD Algorithm Based on Integer GCD Computation", 1989).
 * 3. If those integers would be too long, a primitive remainder sequence finds the GCD.
 */
import type { Budget } from "../core/budget.ts"
import * as Cost from "../number/cost.ts"
import * as Gcd from "../number/integer/gcd.ts"
import * as Integer from "../number/integer/integer.ts"
import * as P from "./polynomial.ts"
import type { Polynomial, Term } from "./polynomial.ts"

/** Below 2^26, so that a product of two residues is exact in a double. */
const PRIME = 67_108_859

const powerMod = (base: number, exponent: number): number => {
  let result = 1
  for (; exponent > 0; exponent = Math.floor(exponent / 2)) {
    if (exponent % 2 === 1) result = (result * base) % PRIME
    base = (base * base) % PRIME
  }
  return result
}

/**
 * A residue for each variable. Fibonacci hashing scatters the indexes; the top 25 bits have an exact square, and
 * squaring keeps the points off an arithmetic progression, on which `x - 2y + z` would vanish.
 */
const pointFor = (index: number): number => (Math.imul(index + 1, 0x9e3779b1) >>> 7) ** 2 % PRIME

/** `p` modulo the prime, with every variable but one at a fixed point: its coefficients, lowest first. */
const image = (p: Polynomial, index: number, degree: number): Array<number> => {
  const dense = Array<number>(degree + 1).fill(0)
  for (const { coefficient, monomial } of p) {
    let value = (Number(coefficient % BigInt(PRIME)) + PRIME) % PRIME
    for (let i = 0; i < monomial.length; i += 2) {
      if (monomial[i] !== index) value = (value * powerMod(pointFor(monomial[i]), monomial[i + 1])) % PRIME
    }
    const exponent = P.exponentOf(monomial, index)
    dense[exponent] = (dense[exponent] + value) % PRIME
  }
  return dense
}

/** Whether two images are coprime and have kept their degrees, which proves that the GCD lacks their variable. */
const coprimeImages = (a: Array<number>, b: Array<number>): boolean => {
  if (a.at(-1) === 0 || b.at(-1) === 0) return false
  while (b.length > 1) {
    const lead = b[b.length - 1]
    while (a.length >= b.length) {
      const top = a[a.length - 1]
      a.pop()
      const shift = a.length + 1 - b.length
      for (let i = 0; i < a.length; i++) a[i] = (a[i] * lead + (i < shift ? 0 : (PRIME - top) * b[i - shift])) % PRIME
      while (a.at(-1) === 0) a.pop()
    }
    ;[a, b] = [b, a]
  }
  return b.length === 1
}

/** Reads each coefficient as digits in the base `point`, with either sign: the inverse of `P.substitute`. */
const interpolate = (p: Polynomial, index: number, point: bigint, budget: Budget): Polynomial => {
  const terms: Array<Term> = []
  for (const { coefficient, monomial } of p) {
    for (let rest = coefficient, exponent = 0; rest !== 0n; exponent++) {
      budget.spend(2 * Cost.ofProduct(Integer.log10(rest), Integer.log10(point)))
      let digit = rest % point
      if (2n * Integer.magnitude(digit) > point) digit -= digit > 0n ? point : -point
      terms.push({ monomial: exponent === 0 ? monomial : P.combine(monomial, [index, exponent]), coefficient: digit })
      rest = (rest - digit) / point
    }
  }
  return P.collect(terms, budget)
}

/** The most digits that an integer in the heuristic GCD may have. */
const HEURISTIC_DIGITS = 4000

/** The heuristic GCD. If the point is above twice the smaller norm, a candidate that divides both is their GCD. */
const heuristic = (a: Polynomial, b: Polynomial, index: number, budget: Budget): Polynomial | undefined => {
  let point = 2n * (P.norm(a) < P.norm(b) ? P.norm(a) : P.norm(b)) + 29n
  const growth = (p: Polynomial): number => [...P.degrees(p).values()].reduce((size, degree) => size * (degree + 1), 1)
  for (let tries = 0; tries < 4 && Integer.log10(point) * Math.max(growth(a), growth(b)) < HEURISTIC_DIGITS; tries++) {
    const gcdAtPoint = gcd(P.substitute(a, index, point, budget), P.substitute(b, index, point, budget), budget)
    const guess = P.primitive(interpolate(gcdAtPoint, index, point, budget), budget)
    if (P.divide(a, guess, budget) !== undefined && P.divide(b, guess, budget) !== undefined) return guess
    point = point * 97n + 11n
  }
  return undefined
}

const gcdOfAll = (parts: Iterable<Polynomial>, budget: Budget): Polynomial =>
  [...parts].sort((a, b) => a.length - b.length).reduce((common, part) => gcd(common, part, budget))

/** The greatest divisor of `p` that lacks one variable, up to its sign. `p` is not 0. */
export const contentIn = (p: Polynomial, index: number, budget: Budget): Polynomial =>
  gcdOfAll(P.coefficientsIn(p, index).values(), budget)

/** Euclid's algorithm in one variable, with pseudo-remainders that are each made primitive. */
const remainderSequence = (a: Polynomial, b: Polynomial, index: number, budget: Budget): Polynomial => {
  const contentOf = (p: Polynomial): Polynomial => contentIn(p, index, budget)
  const withoutContent = (p: Polynomial): Polynomial => (p.length === 0 ? p : P.divideExactly(p, contentOf(p), budget))
  const content = gcd(contentOf(a), contentOf(b), budget)
  for ([a, b] = [withoutContent(a), withoutContent(b)]; b.length > 0; [a, b] = [b, withoutContent(a)]) {
    const [degree, lead] = P.leadingIn(b, index)
    for (
      let [top, factor] = P.leadingIn(a, index);
      a.length > 0 && top >= degree;
      [top, factor] = P.leadingIn(a, index)
    ) {
      const shifted = P.scale(factor, -1n, top === degree ? [] : [index, top - degree])
      a = P.sum([P.multiply(lead, a, budget), P.multiply(shifted, b, budget)], budget)
    }
  }
  return P.multiply(content, P.primitive(a, budget), budget)
}

/** The highest degree and the most steps for which images are compared. */
const MAX_IMAGE_DEGREE = 1e3
const MAX_IMAGE_STEPS = 1e6

/** The GCD of two primitive polynomials. */
const gcdOfPrimitive = (a: Polynomial, b: Polynomial, budget: Budget): Polynomial => {
  if (a.length === 1 || b.length === 1) return P.ONE
  const [inA, inB] = [P.degrees(a), P.degrees(b)]
  /** The variables that the GCD may have. */
  const possible: Array<number> = []
  for (const [index, degree] of inA) {
    const other = inB.get(index)
    if (other === undefined) continue
    const steps = (degree + 1) * Math.max(degree, other)
    budget.spend(Math.min(steps, MAX_IMAGE_STEPS) / 4 + a.length + b.length)
    const isTooLong = steps > MAX_IMAGE_STEPS || other > MAX_IMAGE_DEGREE
    if (isTooLong || !coprimeImages(image(a, index, degree), image(b, index, other))) possible.push(index)
  }
  if (possible.length === 0) return P.ONE
  const [small, large] = a.length <= b.length ? [a, b] : [b, a]
  if (P.divide(large, small, budget) !== undefined) return small
  // Each variable is one level of recursion, so their number is bounded with the work.
  budget.spend((inA.size + inB.size) ** 2)
  const absent = [...inA.keys(), ...inB.keys()].find((index) => !possible.includes(index))
  if (absent !== undefined) {
    return gcdOfAll([...P.coefficientsIn(a, absent).values(), ...P.coefficientsIn(b, absent).values()], budget)
  }
  const [index] = possible.sort((i, j) => (inA.get(i) ?? 0) - (inA.get(j) ?? 0))
  return heuristic(a, b, index, budget) ?? remainderSequence(a, b, index, budget)
}

/** The greatest common divisor, with a positive leading coefficient. At least one argument must be nonzero. */
export const gcd = (a: Polynomial, b: Polynomial, budget: Budget): Polynomial => {
  if (a.length === 0 || b.length === 0) return a.length === 0 ? gcd(b, b, budget) : gcd(a, a, budget)
  const [[s, p], [t, q]] = [P.splitContent(a, budget), P.splitContent(b, budget)]
  budget.spend(a.length + b.length + Cost.ofGcd(Integer.log10(s.coefficient), Integer.log10(t.coefficient)))
  return P.scale(
    gcdOfPrimitive(p, q, budget),
    Gcd.gcd(s.coefficient, t.coefficient),
    P.commonMonomial(s.monomial, t.monomial)
  )
}
