import { expect, test } from "vitest"
import * as Q from "../../src/internal/number/rational/fraction.ts"
import * as R from "../../src/internal/number/interval/rational-interval.ts"

const FREE = { spend: () => undefined }
const ENDS = [-Infinity, -3, -1, 0, 2, Infinity]
const exact = (n: number) => (Number.isFinite(n) ? Q.int(BigInt(n)) : undefined)

/** Every range between those ends, with some of its members. */
const CASES = ENDS.flatMap((low) =>
  ENDS.map((high) => ({
    range: { low: exact(low), high: exact(high) },
    members: [-50, -3, -2, -1, 0, 1, 2, 50].filter((n) => low <= n && n <= high)
  }))
).filter(({ members }) => members.length > 0)

const misses = ({ high, low }: R.RationalInterval, values: Array<number>) =>
  values.filter((value) => (low && value < Q.toNumber(low) - 1e-12) || (high && value > Q.toNumber(high) + 1e-12))

test("a range holds the sums, products and powers of members", () => {
  const missed = CASES.flatMap((a) => [
    ...CASES.flatMap((b) =>
      a.members.flatMap((x) => [
        ...misses(
          R.add(a.range, b.range, FREE),
          b.members.map((y) => x + y)
        ),
        ...misses(
          R.multiply(a.range, b.range, FREE),
          b.members.map((y) => x * y)
        )
      ])
    ),
    ...[-3, -2, -1, 2, 3].flatMap((n) =>
      misses(R.power(a.range, BigInt(n), FREE), a.members.map((x) => x ** n).filter(Number.isFinite))
    )
  ])
  expect(missed).toEqual([])
})
