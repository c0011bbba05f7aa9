/** What `bigint` lacks: sizes, roots, factorials and small factors. */

/** `|n|` */
export const magnitude = (n: bigint): bigint => (n < 0n ? -n : n)

/** −1, 0 or 1. */
export const sign = (n: bigint): number => (n < 0n ? -1 : n > 0n ? 1 : 0)

/** `n` as a number, if that is a safe integer. `Number(n)` rounds a larger one, and serves only for estimates. */
export const toSafeNumber = (n: bigint): number | undefined => {
  const approximation = Number(n)
  return Number.isSafeInteger(approximation) ? approximation : undefined
}

const double = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8))

/** The number of binary digits of `|n|`. It is 0 for 0. */
export const bitLength = (n: bigint): number => {
  const approximation = Math.abs(Number(n))
  if (approximation < 2 ** 32) return 32 - Math.clz32(approximation)
  if (approximation === Infinity) {
    const digits = magnitude(n).toString(32)
    return 5 * (digits.length - 1) + 32 - Math.clz32(parseInt(digits[0], 32))
  }
  double.setFloat64(0, approximation)
  const bits = (double.getUint32(0) >>> 20) - 1022
  const isPowerOfTwo = double.getUint32(0) << 12 === 0 && double.getUint32(4) === 0
  // The conversion may have rounded up to it.
  return isPowerOfTwo && magnitude(n) < BigInt(approximation) ? bits - 1 : bits
}

/** About the decimal logarithm of `|n|`, or 0 for 0. It serves for sizes and first guesses only. */
export const log10 = (n: bigint): number => {
  if (n === 1n) return 0
  const approximation = Math.abs(Number(n))
  if (approximation < Infinity) return approximation === 0 ? 0 : Math.log10(approximation)
  const dropped = bitLength(n) - 64
  return Math.log10(Math.abs(Number(n >> BigInt(dropped)))) + dropped * Math.log10(2)
}

const powersOfTen: Array<bigint | undefined> = []

/** `10^n`, for an `n` that is not negative. */
export const tenTo = (n: number): bigint => (n < 200 ? (powersOfTen[n] ??= 10n ** BigInt(n)) : 10n ** BigInt(n))

/** `n × 2^places`, rounded down. */
export const shift = (n: bigint, places: number): bigint => n << BigInt(places)

/** The `degree`th root of `n`, which is not negative, rounded down. */
export const root = (n: bigint, degree: number): bigint => {
  if (n < 2n || degree === 1) return n
  const bits = Math.ceil(bitLength(n) / degree)
  const dropped = bits >> 1
  // Newton's method decreases to the root from any larger start. The root of the leading half gives a close start.
  let estimate =
    bits <= 32
      ? BigInt(Math.ceil(10 ** (log10(n) / degree) * (1 + 1e-6)))
      : shift(root(shift(n, -dropped * degree), degree) + 1n, dropped)
  const k = BigInt(degree)
  for (;;) {
    const next = ((k - 1n) * estimate + n / estimate ** (k - 1n)) / k
    if (next >= estimate) return estimate
    estimate = next
  }
}

/** The product of the integers in `(from, n]`, by binary splitting, which keeps the operands of similar size. */
export const factorial = (n: bigint, from = 0n): bigint =>
  n - from <= 1n ? (n > from ? n : 1n) : factorial((n + from) / 2n, from) * factorial(n, (n + from) / 2n)

/** The bound below which `factorize` tries divisors. */
export const trialBound = (n: bigint): number =>
  Math.min(Math.sqrt(Number(n)) + 1, n < 10n ** 13n ? 25_000 : Number(n) < 1e300 ? 2_000 : 100)

/**
 * Factors a positive integer by trial division. The cofactor that remains is listed last and may be composite. Square,
 * cube and fifth roots are taken out of it where they are exact.
 */
export const factorize = (n: bigint): Array<readonly [prime: bigint, exponent: bigint]> => {
  const factors: Array<readonly [bigint, bigint]> = []
  const bound = BigInt(Math.ceil(trialBound(n)))
  let prime = 2n
  for (; prime < bound && prime * prime <= n; prime += prime === 2n ? 1n : 2n) {
    let exponent = 0n
    while (n % prime === 0n) {
      let [power, count] = [prime, 1n]
      while (n % (power * power) === 0n) [power, count] = [power * power, count * 2n]
      n /= power
      exponent += count
    }
    if (exponent > 0n) factors.push([prime, exponent])
  }
  let exponent = 1n
  for (const degree of prime * prime > n ? [] : [2n, 2n, 3n, 5n]) {
    const base = root(n, Number(degree))
    if (base ** degree === n) [n, exponent] = [base, exponent * degree]
  }
  return n > 1n ? [...factors, [n, exponent]] : factors
}
