/** Checks ranges and verdicts against the values on a grid, and against poles whose place is known. */
import { Interval } from "effect-expr"
import { expect, test } from "vitest"
import { ok, parse, valueAt } from "../support/helpers.ts"
import { evenlySpaced } from "../support/scan.ts"
import { forMembers, shapesIn } from "../support/shapes.ts"

test("a search that ends at its cap on boxes has proved nothing", () => {
  // The poles form a circle, so the number of boxes that touch it doubles until the cap.
  const verdict = Interval.check(
    parse("1 / (x^2 + y^2 - pi)"),
    { x: [1, 2], y: [1, 2] },
    { limits: { work: Infinity } }
  )
  expect(ok(verdict)._tag).toBe("Unknown")
})

test.each(
  shapesIn(`1 / (x - K / 7); ln(abs(x + A / 3)); sqrt((x - K)^2 - 1e-6); 1 / (x - y - K / 7); tan(x + K)
    x > K ? 1 : ln(x - K + 1); x >= K ? ln(x - K) : 0; K <= x ? 1 / (K - x) : 0; x > y ? ln(y - x + 1) : 0
    x < y or ln(x - y); not (x < y) and 1 / (y - x); x - K ? 1 : 1 / (x - K); (x > 0 ? y : 1) > 0 ? ln(x + y + 1) : 0`)
)("%s has no value somewhere, and is not called safe", (shape) =>
  forMembers(shape, (text) => {
    const [expr, box, limits] = [parse(text), { x: [-3, 3], y: [-3, 3] } as const, { work: 20_000 }]
    const verdict = ok(Interval.check(expr, box, { limits }))
    expect(verdict._tag).not.toBe("Safe")
    if (verdict._tag === "Fails") expect(valueAt(expr, verdict.point)).toBeNaN()
    expect(ok(Interval.range(expr, box)).defined).toBe("maybe")
  })
)

const GRID = evenlySpaced(-2, 3, 20)

// Each is bounded, and close to its extremes on the grid or at the points beside it.
test.each(
  shapesIn(`x^2 - K x; x^3 / 8 + K x; x y - K x + y^2 / A; sin(x) cos(y) + K x; (x - y)^2 - A y; abs(x - K) - x / A
    x > K ? x - K : M - x; x < y ? y - x : K x; x - K ? x : 9; x - floor(x) + K x; max(x, y) - x / A
    x > 0 and y <= 1 ? x + y : M; K >= x or x == y ? -x : y; (x != K) - (K - x >= 0 ? x - K : 0); exp(-x^2) x + K`)
)("the range of %s holds each value, and with a tolerance it is close to them", (shape) =>
  forMembers(shape, (text) => {
    const [expr, box] = [parse(text), { x: [-2, 3], y: [-2, 3] } as const]
    const xs = GRID.flatMap((x) => [x - 1e-9, x, x + 1e-9]).slice(1, -1)
    const values = (text.includes("y") ? GRID : [0]).flatMap((y) => xs.map((x) => valueAt(expr, { x, y })))
    const [least, most] = [Math.min(...values), Math.max(...values)]
    const [wide, tight] = [undefined, 0.05].map((tolerance) => ok(Interval.range(expr, box, { tolerance })))
    for (const { high, low } of [wide, tight])
      expect([low <= least + 1e-12, most - 1e-12 <= high]).toEqual([true, true])
    expect(Math.max(least - tight.low, tight.high - most)).toBeLessThan(0.12)
  })
)
