/** Checks each way of rounding against arithmetic on big integers. */
import { fc } from "@fast-check/vitest"
import { BigDecimal } from "effect"
import { Exact } from "effect-expr"
import { expect, test } from "vitest"
import { ok, parse } from "../support/helpers.ts"
import { runs } from "../support/size.ts"

/** For each mode, whether a value between two multiples goes away from 0. A "half" mode asks this only of a tie. */
const GOES_OUT: Record<BigDecimal.RoundingMode, (isPositive: boolean, isOdd: boolean) => boolean> = {
  ceil: (isPositive) => isPositive,
  floor: (isPositive) => !isPositive,
  "to-zero": () => false,
  "from-zero": () => true,
  "half-ceil": (isPositive) => isPositive,
  "half-floor": (isPositive) => !isPositive,
  "half-to-zero": () => false,
  "half-from-zero": () => true,
  "half-even": (_, isOdd) => isOdd,
  "half-odd": (_, isOdd) => !isOdd
}

const scaled = (n: bigint, d: bigint, places: number) =>
  places < 0 ? [n, d * 10n ** BigInt(-places)] : [n * 10n ** BigInt(places), d]

/** `n / d` rounded, for a positive `d`. */
const rounded = (n: bigint, d: bigint, options: Exact.RoundingOptions): BigDecimal.BigDecimal => {
  const { places = Infinity, rounding = "half-from-zero" } = options
  const digits = options.digits ?? (places === Infinity ? 34 : Infinity)
  const size = n < 0n ? -n : n
  const integerDigits = String((size * 10n ** 60n) / d).length - 60
  const scale = Math.min(places, digits - integerDigits)
  const [top, bottom] = scaled(size, d, scale)
  const [count, rest] = [top / bottom, top % bottom]
  const isByNearest = rounding.startsWith("half") && 2n * rest !== bottom
  const goesOut = rest > 0n && (isByNearest ? 2n * rest > bottom : GOES_OUT[rounding](n > 0n, count % 2n === 1n))
  return BigDecimal.make((count + (goesOut ? 1n : 0n)) * (n < 0n ? -1n : 1n), scale)
}

const upToDigits = (most: number) => fc.integer({ min: 1, max: most }).chain((n) => fc.bigInt(1n, 10n ** BigInt(n)))
const sometimes = <A>(arbitrary: fc.Arbitrary<A>) => fc.option(arbitrary, { nil: undefined, freq: 3 })

const fraction = fc.record({
  sign: fc.constantFrom(1n, -1n),
  size: fc.oneof(
    upToDigits(4),
    upToDigits(20),
    fc.integer({ min: 13, max: 15 }).map((n) => 10n ** BigInt(n) * 9n - 5n)
  ),
  d: fc.oneof(fc.constantFrom(1n, 2n, 8n, 10n, 100n, 1000n, 10n ** 15n), upToDigits(3), upToDigits(20))
})

const options = fc.record({
  digits: sometimes(fc.oneof(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 13, max: 17 }), fc.constant(40))),
  places: sometimes(fc.oneof(fc.integer({ min: -3, max: 4 }), fc.constantFrom(15, 30))),
  rounding: sometimes(fc.constantFrom(...(Object.keys(GOES_OUT) as Array<BigDecimal.RoundingMode>)))
})

// Each formula is n / d. The first two take fractions, and the others take balls and, on a tie, a proof.
test.each([
  ["n / d", 700],
  ["q", 300],
  ["n / d * sqrt(2)^2 / 2", 150],
  ["n / exp(ln(d))", 50],
  ["n / d + sin(3) - 3 sin(1) + 4 sin(1)^3", 30]
])("%s is rounded to the digits and places that were asked for", (text, count) => {
  const expr = parse(text)
  const property = fc.property(fc.noBias(fraction), fc.noBias(options), ({ d, sign, size }, given) => {
    const n = sign * size
    const actual = ok(Exact.toDecimal(expr, { n, d, q: { numerator: n, denominator: d } }, given))
    expect(BigDecimal.format(actual)).toBe(BigDecimal.format(rounded(n, d, given)))
    if (given.places !== undefined && given.digits === undefined) expect(actual.scale).toBe(given.places)
  })
  fc.assert(property, runs(count))
})

test.each([14, 15, 16, 17])("a decimal of %d digits loses its last to a bound of one digit fewer", (length) => {
  const n = BigInt("12345678912345678".slice(0, length))
  const given = { digits: length - 1 }
  const actual = ok(Exact.toDecimal(parse("x"), { x: BigDecimal.make(n, 2) }, given))
  expect(BigDecimal.format(actual)).toBe(BigDecimal.format(rounded(n, 100n, given)))
})
