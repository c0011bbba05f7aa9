/**
 * Polynomials with integer coefficients in sparse distributed form, in variables that are numbered from 0. Terms are
 * sorted, distinct and not 0, so equal polynomials have equal terms. Large products go by Kronecker substitution, and
 * powers by the binomial theorem. Work is charged to a budget, where possible before it is done.
 */
import type { Budget } from "../core/budget.ts"
import { abort } from "../core/abort.ts"
import { addToGroup } from "../core/groups.ts"
import { LimitExceeded } from "../core/limits.ts"
import * as Cost from "../number/cost.ts"
import { gcd } from "../number/integer/gcd.ts"
import { log10, magnitude } from "../number/integer/integer.ts"

/** Variables and their positive exponents in turn, by rising variable: `x₀² x₃` is `[0, 2, 3, 1]`. */
export type Monomial = ReadonlyArray<number>

/** A coefficient times a monomial. */
export interface Term {
  readonly monomial: Monomial
  readonly coefficient: bigint
}

/** Terms that are not 0, in falling lexicographic order. */
export type Polynomial = ReadonlyArray<Term>

/** A polynomial, and how many times it divides another. */
export interface Power<A = Polynomial> {
  readonly base: A
  readonly exponent: number
}

/** The cost of creating a term, where multiplying two terms costs 1. */
const NEW_TERM_COST = 6

/** Exponents are doubles. Up to this one, sums of thousands of them are still exact. */
export const LARGEST_EXPONENT: number = 2 ** 40

/** Converts an integer to an exponent. One too large to stay exact exceeds the work limit, even an infinite one. */
export const checkedExponent = (n: bigint | number, budget: Budget): number => {
  if (n >= -LARGEST_EXPONENT && n <= LARGEST_EXPONENT) return Number(n)
  return abort(new LimitExceeded("work", budget.limits.work))
}

/** The most entries of an array with a place for every monomial of a product. */
const LARGEST_DENSE = 2 ** 22

export const constant = (coefficient: bigint): Polynomial =>
  coefficient === 0n ? [] : coefficient === 1n ? ONE : [{ monomial: [], coefficient }]

export const ONE: Polynomial = [{ monomial: [], coefficient: 1n }]

export const variable = (index: number, exponent = 1): Polynomial =>
  exponent === 0 ? ONE : [{ monomial: [index, exponent], coefficient: 1n }]

export const isConstant = (p: Polynomial): boolean => p.length === 0 || p[0].monomial.length === 0

/** A string that identifies a polynomial, for use as a key. */
export const keyOf = (p: Polynomial): string => {
  let key = ""
  for (const { coefficient, monomial } of p) key += `${coefficient.toString(32)}:${monomial.join()} `
  return key
}

/** Negative if `a` comes first. */
const compare = (a: Monomial, b: Monomial): number => {
  for (let i = 0; i < a.length && i < b.length; i += 2) {
    const order = a[i] - b[i] || b[i + 1] - a[i + 1]
    if (order !== 0) return order
  }
  return b.length - a.length
}

/** `a × b`, or `a / b` when `sign` is −1, in which case an exponent may come out negative. */
export const combine = (a: Monomial, b: Monomial, sign: 1 | -1 = 1): Monomial => {
  if (b.length === 0) return a
  if (a.length === 0 && sign === 1) return b
  const result: Array<number> = []
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    const index = j === b.length || (i < a.length && a[i] < b[j]) ? a[i] : b[j]
    let exponent = 0
    if (i < a.length && a[i] === index) {
      exponent += a[i + 1]
      i += 2
    }
    if (j < b.length && b[j] === index) {
      exponent += sign * b[j + 1]
      j += 2
    }
    if (exponent !== 0) result.push(index, exponent)
  }
  return result
}

export const exponentOf = (monomial: Monomial, index: number): number => {
  for (let i = 0; i < monomial.length; i += 2) if (monomial[i] === index) return monomial[i + 1]
  return 0
}

/** The variables of a monomial, with their exponents. */
export const powersOf = (monomial: Monomial): Array<Power> => {
  const powers: Array<Power> = []
  for (let i = 0; i < monomial.length; i += 2) powers.push({ base: variable(monomial[i]), exponent: monomial[i + 1] })
  return powers
}

/** The degree in each variable that occurs. */
export const degrees = (p: Polynomial): Map<number, number> => {
  const found = new Map<number, number>()
  for (const { monomial } of p) {
    for (let i = 0; i < monomial.length; i += 2)
      found.set(monomial[i], Math.max(found.get(monomial[i]) ?? 0, monomial[i + 1]))
  }
  return found
}

/** Collects like terms into a polynomial. It sorts the array in place. */
export const collect = (terms: Array<Term>, budget: Budget): Polynomial => {
  budget.spend(NEW_TERM_COST * terms.length)
  terms.sort((a, b) => compare(a.monomial, b.monomial))
  const result: Array<Term> = []
  for (let i = 0; i < terms.length;) {
    const first = terms[i++]
    let { coefficient } = first
    while (i < terms.length && compare(terms[i].monomial, first.monomial) === 0) coefficient += terms[i++].coefficient
    if (coefficient !== 0n)
      result.push(coefficient === first.coefficient ? first : { monomial: first.monomial, coefficient })
  }
  budget.check("terms", result.length)
  return result
}

export const sum = (parts: ReadonlyArray<Polynomial>, budget: Budget): Polynomial => {
  const terms: Array<Term> = []
  for (const part of parts) for (const term of part) terms.push(term)
  return collect(terms, budget)
}

export const subtract = (a: Polynomial, b: Polynomial, budget: Budget): Polynomial => sum([a, scale(b, -1n)], budget)

/** `p` times one term. */
export const scale = (p: Polynomial, coefficient: bigint, monomial: Monomial = []): Polynomial =>
  coefficient === 1n && monomial.length === 0
    ? p
    : p.map((term) => ({ monomial: combine(term.monomial, monomial), coefficient: term.coefficient * coefficient }))

/** The largest magnitude of a coefficient. */
export const norm = (p: Polynomial): bigint => {
  let most = 0n
  for (const { coefficient } of p) if (magnitude(coefficient) > most) most = magnitude(coefficient)
  return most
}

const euclideanNorm = (values: ReadonlyArray<number>): number =>
  Math.sqrt(values.reduce((total, x) => total + x * x, 0))

/** The coefficient for each sum of a key of `a` and a key of `b`. All such sums are below `range`. */
const sumProducts = (
  keysA: ReadonlyArray<number>,
  keysB: ReadonlyArray<number>,
  a: Polynomial,
  b: Polynomial,
  range: number,
  budget: Budget
): Map<number, bigint> => {
  const [doublesA, doublesB] = [a, b].map((p) => p.map(({ coefficient }) => Number(coefficient)))
  const sums = new Map<number, bigint>()
  // By Cauchy and Schwarz, no partial sum exceeds the product of the norms, so below 2^53 doubles are exact.
  if (
    range < Math.min(LARGEST_DENSE, 4 * a.length * b.length) &&
    euclideanNorm(doublesA) * euclideanNorm(doublesB) < 9e15
  ) {
    const dense = new Float64Array(range)
    for (let i = 0; i < a.length; i++)
      for (let j = 0; j < b.length; j++) dense[keysA[i] + keysB[j]] += doublesA[i] * doublesB[j]
    for (let key = 0; key < range; key++) if (dense[key] !== 0) sums.set(key, BigInt(dense[key]))
    budget.check("terms", sums.size)
    budget.spend(NEW_TERM_COST * sums.size)
    return sums
  }
  for (let i = 0; i < a.length; i++) {
    const before = sums.size
    for (let j = 0; j < b.length; j++) {
      const key = keysA[i] + keysB[j]
      sums.set(key, (sums.get(key) ?? 0n) + a[i].coefficient * b[j].coefficient)
    }
    budget.check("terms", sums.size)
    budget.spend(NEW_TERM_COST * (sums.size - before))
  }
  return sums
}

/** Kronecker substitution: each monomial is packed into one number, so that a product of monomials is an addition. */
const packedProduct = (a: Polynomial, b: Polynomial, budget: Budget): Polynomial | undefined => {
  const bounds = degrees(a)
  for (const [index, degree] of degrees(b)) bounds.set(index, (bounds.get(index) ?? 0) + degree)
  const order = [...bounds.keys()].sort((i, j) => i - j)
  /** By variable: what one more in its exponent adds to the packed number. */
  const weights: Array<number> = []
  let range = 1
  for (const index of order.toReversed()) {
    weights[index] = range
    range *= (bounds.get(index) ?? 0) + 1
  }
  if (range > Number.MAX_SAFE_INTEGER) return undefined

  const pack = ({ monomial }: Term): number => {
    let key = 0
    for (let i = 0; i < monomial.length; i += 2) key += weights[monomial[i]] * monomial[i + 1]
    return key
  }
  const sums = sumProducts(a.map(pack), b.map(pack), a, b, range, budget)

  const result: Array<Term> = []
  for (const key of Float64Array.from(sums.keys()).sort().reverse()) {
    const coefficient = sums.get(key) ?? 0n
    if (coefficient === 0n) continue
    const monomial: Array<number> = []
    let rest = key
    for (const index of order) {
      const weight = weights[index]
      const remainder = rest % weight
      if (rest > remainder) monomial.push(index, (rest - remainder) / weight)
      rest = remainder
    }
    result.push({ monomial, coefficient })
  }
  return result
}

export const multiply = (a: Polynomial, b: Polynomial, budget: Budget): Polynomial => {
  if (a.length > b.length) return multiply(b, a, budget)
  if (a.length === 0 || a === ONE || b === ONE) return a === ONE ? b : a
  const digitsA = log10(norm(a))
  const digitsB = log10(norm(b))
  budget.check("digits", digitsA + digitsB)
  budget.spend(a.length * b.length * (1 + Cost.ofProduct(digitsA, digitsB) / (a.length > 1 ? 4 : 1)))
  const packed = a.length > 1 && a.length * b.length > 24 ? packedProduct(a, b, budget) : undefined
  if (packed !== undefined) return packed
  const width = a[0].monomial.length + b[0].monomial.length
  budget.spend(a.length * b.length * (NEW_TERM_COST + width / 2))
  if (a.length === 1) return scale(b, a[0].coefficient, a[0].monomial)
  const terms: Array<Term> = []
  for (const s of a) {
    for (const t of b)
      terms.push({ monomial: combine(s.monomial, t.monomial), coefficient: s.coefficient * t.coefficient })
  }
  return collect(terms, budget)
}

/** The number of ways to pick `n` of `kinds` things with repetition: the most terms that a power can have. */
export const termsOfPower = (kinds: number, n: number): number => {
  let count = 1
  for (let i = 1; i < kinds && count < Infinity; i++) count = (count * (n + i)) / i
  return Math.round(count)
}

/** The number of terms with a variable that no other has, plus one for any others. Their products never coincide. */
const independentTerms = (p: Polynomial): number => {
  const uses = new Map<number, number>()
  for (const { monomial } of p)
    for (let i = 0; i < monomial.length; i += 2) uses.set(monomial[i], (uses.get(monomial[i]) ?? 0) + 1)
  const count = p.filter(({ monomial }) => monomial.some((index, i) => i % 2 === 0 && uses.get(index) === 1)).length
  return Math.min(p.length, count + 1)
}

/** A polynomial of at most so many terms is squared by multiplying. */
const FEW_TERMS = 4

/** Whether the exponents of a term can be doubled. The variable indexes are tested too, and always pass. */
const hasSmallExponents = ({ monomial }: Term): boolean => monomial.every((value) => 2 * value <= LARGEST_EXPONENT)

/** `p ^ n`. All but short squares go by the binomial theorem, on the first term and the rest. */
export const power = (p: Polynomial, n: number, budget: Budget): Polynomial => {
  if (n <= 1 || p.length === 0) return n === 0 ? ONE : p
  if (n === 2 && p.length <= FEW_TERMS && p.every(hasSmallExponents)) return multiply(p, p, budget)
  const [head, ...rest] = p
  const raised = (k: number): Monomial =>
    k === 0 ? [] : head.monomial.map((value, i) => (i % 2 === 0 ? value : value * k))
  budget.check("terms", termsOfPower(independentTerms(p), n))
  budget.check("digits", n * (log10(norm(p)) + (p.length > 1 ? Math.log10(2) : 0)))
  for (const degree of degrees(p).values()) checkedExponent(degree * n, budget)
  budget.spend(Cost.ofPower(n * log10(head.coefficient)))
  // The binomial coefficients alone have this many digits, so a hopeless power need not be begun.
  if (p.length > 1) budget.check("work", budget.spent + Cost.ofSum((n * n) / 5))
  let factor = head.coefficient ** BigInt(n)
  if (p.length === 1) return [{ monomial: raised(n), coefficient: factor }]
  const parts: Array<Polynomial> = []
  let restPower = ONE
  for (let k = 0; k <= n; k++) {
    parts.push(multiply([{ monomial: raised(n - k), coefficient: factor }], restPower, budget))
    factor = (factor * BigInt(n - k)) / (BigInt(k + 1) * head.coefficient)
    if (k < n) restPower = multiply(rest, restPower, budget)
  }
  return sum(parts, budget)
}

/** `a / b`, if `b` divides `a`. */
export const divide = (a: Polynomial, b: Polynomial, budget: Budget): Polynomial | undefined => {
  const over = (x: Term, y: Term): Term | undefined => {
    const monomial = combine(x.monomial, y.monomial, -1)
    const divides = x.coefficient % y.coefficient === 0n && monomial.every((value) => value >= 0)
    return divides ? { monomial, coefficient: x.coefficient / y.coefficient } : undefined
  }
  if (a.length === 0) return a
  const last = over(a[a.length - 1], b[b.length - 1])
  if (last === undefined) return undefined
  const quotient: Array<Term> = []
  const length = log10(norm(b))
  // The remainder, last term first. Taking a multiple of `b` away only touches its end.
  const rest = a.toReversed()
  while (rest.length > 0) {
    const term = over(rest[rest.length - 1], b[0])
    if (term === undefined || compare(term.monomial, last.monomial) > 0) return undefined
    quotient.push(term)
    const taken = scale(b, -term.coefficient, term.monomial)
    let untouched = rest.length
    while (untouched > 0 && compare(rest[untouched - 1].monomial, taken[b.length - 1].monomial) <= 0) untouched--
    const touched = rest.splice(untouched).reverse()
    budget.spend(b.length * Cost.ofProduct(log10(term.coefficient), length))
    for (const kept of sum([touched, taken], budget).toReversed()) rest.push(kept)
  }
  return quotient
}

/** `a / b`, where `b` is known to divide `a`. */
export const divideExactly = (a: Polynomial, b: Polynomial, budget: Budget): Polynomial =>
  divide(a, b, budget) as Polynomial

/**
 * Splits a nonzero `p` into its content and its primitive part. Here the content is the greatest term, monomial
 * included, that divides `p`, with the sign of the leading coefficient.
 */
export const splitContent = (p: Polynomial, budget: Budget): readonly [content: Term, primitive: Polynomial] => {
  let { coefficient, monomial } = p[0]
  coefficient = magnitude(coefficient)
  for (let t = 1; t < p.length; t++) {
    budget.spend(1 + (coefficient === 1n ? 0 : Cost.ofGcd(log10(coefficient), log10(p[t].coefficient))))
    if (coefficient !== 1n) coefficient = gcd(coefficient, p[t].coefficient)
    if (monomial.length > 0) monomial = commonMonomial(monomial, p[t].monomial)
  }
  if (p[0].coefficient < 0n) coefficient = -coefficient
  const content = { monomial, coefficient }
  if (coefficient === 1n && monomial.length === 0) return [content, p]
  return [
    content,
    p.map((term) => ({ monomial: combine(term.monomial, monomial, -1), coefficient: term.coefficient / coefficient }))
  ]
}

/** The primitive part of a nonzero `p`: no term but ±1 divides it, and its leading coefficient is positive. */
export const primitive = (p: Polynomial, budget: Budget): Polynomial => splitContent(p, budget)[1]

/** The greatest monomial that divides both. */
export const commonMonomial = (a: Monomial, b: Monomial): Monomial => {
  const common: Array<number> = []
  for (let i = 0; i < a.length; i += 2) {
    const exponent = Math.min(a[i + 1], exponentOf(b, a[i]))
    if (exponent > 0) common.push(a[i], exponent)
  }
  return common
}

/** `p` as a polynomial in one variable: the coefficient of each power that occurs. */
export const coefficientsIn = (p: Polynomial, index: number): Map<number, Polynomial> => {
  const groups = new Map<number, Array<Term>>()
  for (const { coefficient, monomial } of p) {
    const exponent = exponentOf(monomial, index)
    const term = { monomial: exponent === 0 ? monomial : combine(monomial, [index, exponent], -1), coefficient }
    addToGroup(groups, exponent, term)
  }
  return groups
}

/** The degree in one variable. It is 0 for 0. */
export const degreeIn = (p: Polynomial, index: number): number =>
  p.reduce((degree, { monomial }) => Math.max(degree, exponentOf(monomial, index)), 0)

/** The highest power of one variable, and its coefficient. */
export const leadingIn = (p: Polynomial, index: number): readonly [degree: number, coefficient: Polynomial] => {
  const degree = degreeIn(p, index)
  return [degree, coefficientsIn(p, index).get(degree) ?? []]
}

/** `p` with an integer in the place of one variable. */
export const substitute = (p: Polynomial, index: number, point: bigint, budget: Budget): Polynomial =>
  sum(
    Array.from(coefficientsIn(p, index), ([exponent, part]) => {
      budget.spend(part.length * Cost.ofPower(exponent * log10(point)))
      return scale(part, point ** BigInt(exponent))
    }),
    budget
  )

/** The partial derivative with respect to one variable. */
export const derivative = (p: Polynomial, index: number): Polynomial =>
  p.flatMap(({ coefficient, monomial }) => {
    const exponent = exponentOf(monomial, index)
    return exponent === 0
      ? []
      : { monomial: combine(monomial, [index, 1], -1), coefficient: coefficient * BigInt(exponent) }
  })
