import { fc } from "@fast-check/vitest"

/** A double at or next to a tie or a multiple of 10^-places, with a count of 1 to 16 digits. */
export const nearTie = (places: number): fc.Arbitrary<number> =>
  fc
    .record({
      count: fc.integer({ min: 1, max: 16 }).chain((digits) => fc.bigInt(1n, 10n ** BigInt(digits))),
      last: fc.constantFrom(5, 5, 4, 0),
      sign: fc.constantFrom(1, -1),
      steps: fc.constantFrom(0n, 1n, -1n)
    })
    .map(({ count, last, sign, steps }) => {
      const double = Float64Array.of(Number(`${count}${last}e${-places - 1}`))
      new BigInt64Array(double.buffer)[0] += steps
      return sign * double[0]
    })
