/** Factors `a xⁿ + b` by cyclotomic polynomials and Capelli's theorem. It has too many modular factors to recombine. */
import type { Budget } from "../../core/budget.ts"
import * as Cost from "../../number/cost.ts"
import * as Q from "../../number/rational/fraction.ts"
import { factorize } from "../../number/integer/integer.ts"
import * as D from "../dense.ts"
import type { Dense } from "../dense.ts"

/** The primes that divide a degree. */
const primesOf = (n: number): Array<number> => factorize(BigInt(n)).map(([prime]) => Number(prime))

/** The `n`th cyclotomic polynomial: the product of `(1 − x ^ (n / d)) ^ μ(d)` over the divisors, as a power series. */
const cyclotomic = (n: number, budget: Budget): Dense => {
  if (n === 1) return [-1n, 1n]
  let [degree, binomials] = [n, [{ step: n, divides: false }]]
  for (const prime of primesOf(n)) {
    degree = (degree / prime) * (prime - 1)
    binomials = [...binomials, ...binomials.map(({ divides, step }) => ({ step: step / prime, divides: !divides }))]
  }
  const series = D.zeros(degree + 1, budget)
  series[0] = 1n
  for (const { divides, step } of binomials) {
    budget.spend(degree / 4)
    if (divides) for (let i = step; i <= degree; i++) series[i] += series[i - step]
    else for (let i = degree; i >= step; i--) series[i] -= series[i - step]
  }
  return series
}

/** The irreducible factors of a primitive binomial with a constant term, or `undefined` if neither method applies. */
export const factorBinomial = (p: Dense, budget: Budget): Array<Dense> | undefined => {
  const n = D.degree(p)
  const isDifference = p[0] < 0n
  const size = Q.abs(Q.make(p[0], D.leading(p)))
  const rootOf = (value: Q.Fraction, degree: number): Q.Fraction | undefined => {
    budget.spend(4 + 4 * Cost.ofPower(Q.digits(value)))
    return Q.root(value, BigInt(degree))
  }

  const radius = rootOf(size, n)
  if (radius !== undefined) {
    // The roots are the radius times the roots of unity of these orders.
    const isOrder = (d: number): boolean => (isDifference ? n % d === 0 : (2 * n) % d === 0 && n % d !== 0)
    const orders: Array<number> = []
    for (let d = 1; d <= 2 * n; d++) if (isOrder(d)) orders.push(d)
    return orders.map((d) => D.scaleVariable(cyclotomic(d, budget), radius.denominator, radius.numerator, budget))
  }
  // By Capelli's theorem, `xⁿ − c` is reducible only if `c` is a qth power for a prime q that divides `n`, or if 4
  // divides `n` and `c` is `−4 d⁴`.
  const splits =
    primesOf(n).some((prime) => (isDifference || prime > 2) && rootOf(size, prime) !== undefined) ||
    (!isDifference && n % 4 === 0 && rootOf(Q.div(size, Q.int(4n)), 4) !== undefined)
  return splits ? undefined : [p]
}
