import { fc, it } from "@fast-check/vitest"
import { expect, test } from "vitest"
import * as Q from "../../src/internal/number/rational/fraction.ts"
import { gcd } from "../../src/internal/number/integer/gcd.ts"
import { bitLength, factorize, root } from "../../src/internal/number/integer/integer.ts"
import { runs } from "../support/size.ts"

const euclid = (a: bigint, b: bigint): bigint => {
  while (b !== 0n) [a, b] = [b, a % b]
  return a < 0n ? -a : a
}

const ofBits = (bits: number) => fc.bigInt({ min: -(2n ** BigInt(bits)), max: 2n ** BigInt(bits) })
const nearPowerOfTwo = fc.tuple(fc.nat(1100), ofBits(1)).map(([n, by]) => 2n ** BigInt(n) + by)
const integer = fc.oneof(ofBits(4), ofBits(60), ofBits(300), nearPowerOfTwo)
const long = fc.oneof(integer, fc.noBias(ofBits(5000)))
const positive = integer.map((n) => (n < 0n ? -n : n) + 1n)
const fraction = fc.tuple(integer, positive).map(([above, below]) => Q.make(above, below))

it.prop([long, long, long], runs(150))("the GCD is Euclid's", (a, b, common) => {
  expect(gcd(a * common, b * common)).toBe(euclid(a * common, b * common))
})

test("the GCD of long numbers, and of those whose quotients are all 1", () => {
  expect(gcd(3n ** 20_000n * 5n ** 700n, 7n ** 11_000n * 5n ** 900n)).toBe(5n ** 700n)
  let [a, b] = [0n, 12_345n]
  for (let i = 0; i < 20_000; i++) [a, b] = [b, a + b]
  expect(gcd(a, b)).toBe(12_345n)
})

test("the GCD of long numbers next to a simple ratio, whose leading digits give a quotient too large", () => {
  for (const b of [7n ** 1159n, 7n ** 1231n, 7n ** 1307n]) {
    for (const a of [2n, 8n, 1002n].flatMap((n) => [(b * n) / 5n - 1n, (b * n) / 5n + 1n])) {
      expect(gcd(a, b)).toBe(euclid(a, b))
    }
  }
})

it.prop([long])("bitLength counts binary digits", (n) => {
  expect(bitLength(n)).toBe(n === 0n ? 0 : n.toString(2).replace("-", "").length)
})

it.prop([positive, fc.integer({ min: 1, max: 40 })])("a root is rounded down", (n, degree) => {
  const power = n ** BigInt(degree)
  expect([root(power, degree), root(power - 1n, degree)]).toEqual([n, n - 1n])
})

it.prop([positive])("the factors multiply to the number", (n) => {
  expect(factorize(n).reduce((product, [prime, count]) => product * prime ** count, 1n)).toBe(n)
})

it.prop([fraction, fraction])("sums and products are right, and in lowest terms", (a, b) => {
  const lowest = (above: bigint, below: bigint) => ({
    numerator: above / euclid(above, below),
    denominator: below / euclid(above, below)
  })
  const below = a.denominator * b.denominator
  expect(Q.add(a, b)).toEqual(lowest(a.numerator * b.denominator + b.numerator * a.denominator, below))
  expect(Q.mul(a, b)).toEqual(lowest(a.numerator * b.numerator, below))
})

it.prop([integer, fc.integer({ min: -340, max: 400 })])("toNumber rounds as the engine reads", (digits, scale) => {
  expect(Q.toNumber(Q.decimal(digits, scale))).toBe(Number(`${digits}e${-scale}`) + 0)
})

test.each([
  [2n ** 53n + 1n, -1, 2 ** 52],
  [2n ** 53n + 3n, -1, 2 ** 52 + 2],
  [1n, -1075, 0],
  [3n, -1075, 1e-323],
  [2n ** 54n - 1n, 970, Infinity]
])("the tie %s × 2^%d goes to the even double", (n, exponent, expected) => {
  expect(Q.nearestDouble(n, 1n, exponent)).toBe(expected)
})
