/** Binomials, GCDs and LCMs of integers. `undefined` means that the result has more than about `maxDigits` digits. */
import { gcd, lcm } from "./gcd.ts"
import { factorial, log10, magnitude } from "./integer.ts"

/** The coefficient of `x^k` in `(1 + x)^n`, for integers of either sign. */
export const binomial = (n: bigint, k: bigint, maxDigits: number): bigint | undefined => {
  if (k < 0n || (n >= 0n && k > n)) return 0n
  if (n < 0n) {
    const size = binomial(k - n - 1n, k, maxDigits)
    return size !== undefined && k % 2n === 1n ? -size : size
  }
  if (2n * k > n) return binomial(n, n - k, maxDigits)
  if (k === 0n) return 1n
  // Estimate the digits from the entropy bound C(n, k) ≤ (n / k)^k × (1 + odds)^(n − k), where `odds` is k / (n − k).
  // The estimate is only a few digits too high.
  const odds = Math.max(1e-9, 10 ** (log10(k) - log10(n - k)))
  const digits = Number(k) * (log10(n) - log10(k) + (Math.LOG10E * Math.log1p(odds)) / odds)
  return digits < maxDigits ? factorial(n, n - k) / factorial(k) : undefined
}

/** The greatest common divisor. It is never negative. */
export const gcdOfAll = (all: ReadonlyArray<bigint>): bigint => all.reduce((a, b) => gcd(a, b), 0n)

/** The least common multiple. It is never negative. */
export const lcmOfAll = (all: ReadonlyArray<bigint>, maxDigits: number): bigint | undefined => {
  if (all.includes(0n)) return 0n
  let multiple = 1n
  for (const n of all) {
    multiple = lcm(multiple, magnitude(n))
    if (log10(multiple) > maxDigits) return undefined
  }
  return multiple
}
