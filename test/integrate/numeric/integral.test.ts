import { fc } from "@fast-check/vitest"
import { Calculus, Evaluate, Expr, Functions, Interval } from "effect-expr"
import { describe, expect, test } from "vitest"
import { formula } from "../../support/arbitraries.ts"
import { failure, ok, parse, reaches, valueAt } from "../../support/helpers.ts"
import { sampled, sized } from "../../support/size.ts"

const { LN2, PI, sqrt } = Math
type End = number | string

const integral = (text: string, from: End, to: End, options?: Calculus.IntegralOptions) => {
  const [a, b] = [from, to].map((end) => (typeof end === "string" ? parse(end) : end))
  return Calculus.integral(parse(text, options), "x", a, b, options)
}

describe("by quadrature alone, the error is small and holds", () => {
  const cases: Array<[string, End, End, number, number?]> = [
    ["x^x", 0, 1, 0.7834305107121344],
    ["sin(x)", "pi", 0, -2],
    ["x^3", -1, 1, 0],
    ["sin(100x)^2", 0, "pi", PI / 2],
    ["1/(2 + cos(x))", 0, "2 pi", (2 * PI) / sqrt(3)],
    ["1/(x^2 - 2x + 1.01)", 0, 2, 20 * Math.atan(10)],
    ["1/x", 1, 1e100, 100 * Math.LN10],
    // Infinite ends.
    ["exp(-x^2)", -Infinity, Infinity, sqrt(PI)],
    ["1/(x^2 - x + 1)", -Infinity, Infinity, (2 * PI) / sqrt(3)],
    ["x^-1.1", 1, Infinity, 10, 1e-8],
    ["x^3/(exp(x) - 1)", 0, Infinity, PI ** 4 / 15],
    ["1/(1 + exp(x))", 0, Infinity, LN2],
    ["exp(x) sin(x)", -Infinity, 0, -0.5],
    ["1/x - ln(1 + 1/x)", 1, Infinity, 2 * LN2 - 1, 1e-8],
    ["cos(x)/(1 + x^4)", 0, Infinity, (PI / 2) * Math.exp(-sqrt(0.5)) * Math.sin(PI / 4 + sqrt(0.5))],
    // Singularities.
    ["ln(x)", 0, 1, -1],
    ["x^-0.9", 0, 1, 10, 1e-8],
    ["ln(x)/sqrt(x)", 0, 1, -4],
    ["1/sqrt(1 - x^2)", -1, 1, PI],
    ["1/sqrt(2 - x^2)", 0, "sqrt(2)", PI / 2],
    ["sqrt(2 - x^2)", 0, "sqrt(2)", PI / 2],
    ["1/sqrt(abs(x - 1/3))", 0, 1, 2 * (sqrt(1 / 3) + sqrt(2 / 3))],
    ["ln(abs(cos(x)))", 0, "pi", -PI * LN2],
    ["sqrt(tan(x))", 0, "pi/2", PI / sqrt(2)],
    ["exp(-x)/sqrt(x)", 0, Infinity, sqrt(PI)],
    ["sin(x)/x", -1, 1, 1.892166140734366],
    ["(1 - cos(x))/x^2", 0, 1, 0.48638537623532274],
    ["x^-x", 0, Infinity, 1.995455957500138],
    ["x/sinh(x)", -Infinity, Infinity, PI ** 2 / 2],
    ["x^3/(x - sin(x))", 0, 1, 6.101590864346314],
    ["1/sqrt(abs(exp(x) - 2))", 0, 1, 2.00997394400638],
    // A change of pattern long after extrapolation has settled.
    ["exp(-x) + 1e30/(1e60 + x^2)", 0, Infinity, 1 + PI / 2],
    ["x^-0.9 exp(-1e-30/x)", 0, 1, 9.989313712978808],
    ["min(x^-0.9, 1e12 / sqrt(x))", 0, 1, 9.992],
    // What the nodes of a rule do not see.
    ["abs(x - 0.001)", 0, 1, (0.001 ** 2 + 0.999 ** 2) / 2],
    ["x < 0.001 ? 1000 : 0", 0, 1, 1],
    ["x - floor(x)", 0, 100, 50],
    ["1 + x + exp(-1e8 (x - 0.3)^2)", 0, 1, 1.5 + sqrt(PI) / 1e4],
    ["exp(-(x - 1000)^2)", -Infinity, Infinity, sqrt(PI)],
    ["exp(-x^2)", -1e6, 1e7, sqrt(PI)]
  ]
  test.each(sampled(cases, 3))("%s from %s to %s", (text, from, to, expected, tolerance = 1e-9) => {
    const { error, value } = ok(integral(text, from, to, { exact: false }))
    expect(Math.abs(value - expected)).toBeLessThanOrEqual(error + 4e-16 * Math.abs(expected))
    expect(error).toBeLessThan(tolerance * Math.max(1, Math.abs(expected)))
  })
})

test.each(
  sampled<[string, End, End, number]>(
    [
      ["sin(x)/x", -Infinity, Infinity, PI],
      ["cos(x)/(1 + x^2)", 0, Infinity, PI / 2 / Math.E],
      ["sin(x)^2/x^2", 0, Infinity, PI / 2],
      ["sin(x)^3/x", 0, Infinity, PI / 4],
      ["sin(1/x)/x", 0, 1, 0.6247132564277136],
      ["cos(x^2)", -Infinity, Infinity, sqrt(PI / 2)]
    ],
    2
  )
)("%s from %s to %s oscillates, and converges", (text, from, to, expected) => {
  const { error, value } = ok(integral(text, from, to, { exact: false }))
  expect(Math.abs(value - expected)).toBeLessThanOrEqual(error)
  expect(error).toBeLessThan(1e-8)
})

test.each(
  sampled<[string, End, End, number]>(
    [
      ["100x + 0.01 exp(-1e5 (x - 0.35)^2)", 0, 1, 50 + 0.01 * sqrt(PI / 1e5)],
      ["1 + exp(-1e8 sin(x)^2)", 0.5, 300, 299.5 + (95 * sqrt(PI) * (1 + 1 / 4e8)) / 1e4],
      ["exp(-x) + exp(-(x - 1e30)^2/1e50)/1e25", 0, Infinity, 1 + sqrt(PI)],
      ["1 + exp(-1e12 (x^2 - 0.6x + 0.09))", 0, 1, 1 + sqrt(PI) / 1e6],
      ["100x + (tanh(1e5 (x - 0.35)) - tanh(1e5 (x - 0.3501)))/100", 0, 1, 50 + 2e-6],
      ["sin(x)^2 + cos(x)^2 + exp(-1e8 (x - 30.3)^2)/1000", 0, 100, 100 + sqrt(PI) / 1e7]
    ],
    2
  )
)("%s from %s to %s has peaks that bounds on the whole do not show", (text, from, to, expected) => {
  const { error, value } = ok(integral(text, from, to, { exact: false }))
  expect(Math.abs(value - expected)).toBeLessThanOrEqual(error)
  expect(error).toBeLessThan(1e-8)
})

test
  .runIf(sized(false, true))
  .each(["sin(x) (1/x + exp(-(x - 1000)^2))", "1/x - ln(1 + 1/x) + exp(-(x - 1e14)^2/1e20)/1e10"])(
  "a peak of %s that is out of reach is not left out",
  (text) => expect(failure(integral(text, 1, Infinity, { exact: false }))._tag).toBe("Unsolved")
)

const PLANCK = { h: 6.62607015e-34, c: 299_792_458, k: 1.380649e-23, T: 300 }
const RADIANCE = (2 * PI ** 4 * (PLANCK.k * PLANCK.T) ** 4) / (15 * PLANCK.h ** 3 * PLANCK.c ** 2)

test.each<[string, End, End, number]>([
  ["max(x - 1000, 0) exp(-x/500)/500", 0, Infinity, 500 * Math.exp(-2)],
  ["1e-30 exp(-x) + max(x - 1e6, 0) exp(-x/5e5)", 0, Infinity, 25e10 * Math.exp(-2)],
  ["exp(-x) + (x > 1e30 and x < 1.1e30 ? 1e-29 : 0)", 0, Infinity, 2],
  ["x < -1e40 ? 1/x^2 : 0", -Infinity, 0, 1e-40],
  ["exp(-1e6 x)/sqrt(x)", 0, 1, sqrt(PI) / 1000],
  ["exp(-x) ln(x)", 0, 1e6, -0.5772156649015329],
  ["x^3/(exp(1e5 x) - 1)", 0, Infinity, PI ** 4 / 15e20],
  ["x^4 exp(1e5 x)/(exp(1e5 x) - 1)^2", 0, Infinity, (4 * PI ** 4) / 15e25],
  ["2 h c^2/x^5/(exp(h c/(x k T)) - 1)", 0, Infinity, RADIANCE],
  ["2 h x^3/c^2/(exp(h x/(k T)) - 1)", 0, Infinity, RADIANCE],
  ["max(x, x^2, x^3)", 0, 2, 4.25],
  ["min(x, x^2, x^3)", 0, 2, 1.75]
])("%s from %s to %s has its bulk away from the first samples, or changes its case", (text, from, to, expected) => {
  const { error, value } = ok(integral(text, from, to, { exact: false, env: PLANCK }))
  expect(Math.abs(value - expected)).toBeLessThanOrEqual(error + 1e-14 * Math.abs(expected))
  expect(error).toBeLessThan(1e-9 * Math.abs(expected))
})

test("an integral is 0 only where bounds show it", () => {
  expect(ok(integral("max(x - 5, 0)", 0, 5, { exact: false }))).toEqual({ value: 0, error: 0 })
  // The true value is 1e30, between any two samples.
  expect(
    failure(
      integral("floor(x/1e30 + 0.9) - floor(x/1e30 + 0.8) > 0 and floor(x/1e31) == 7 ? 1 : 0", 0, Infinity, {
        exact: false,
        limits: { work: 1e6 }
      })
    )._tag
  ).toMatch(/Unsolved|LimitExceeded/)
})

describe("over several close rates of decay", () => {
  const sumOf = (powers: Array<number>) => powers.map((power) => `x^-${power}`).join(" + ")

  test.each<[Array<number>, End, End]>([
    [[0.9, 0.95, 0.97, 0.8, 0.93], 0, 1],
    [[1.03, 1.05, 1.07, 1.1, 1.2], 1, Infinity]
  ])("the error holds for the powers %j from %s to %s", (powers, from, to) => {
    const { error, value } = ok(integral(sumOf(powers), from, to, { exact: false }))
    const expected = powers.reduce((sum, power) => sum + 1 / Math.abs(1 - power), 0)
    expect(Math.abs(value - expected)).toBeLessThanOrEqual(error)
  })

  test("stretches that shrink toward a change of sign are not the last", () => {
    const { error, value } = ok(integral("9.6 x^-0.97 - 1.1 x^-0.976 - 6.5 x^-0.905", 0, 1, { exact: false }))
    expect(Math.abs(value - (9.6 / 0.03 - 1.1 / 0.024 - 6.5 / 0.095))).toBeLessThanOrEqual(error)
  })
})

test("the error covers an end that is no double", () => {
  const { error, value } = ok(integral("x", 1, "1 + 1e-10", { exact: false }))
  expect(Math.abs(value - 1.00000000005e-10)).toBeLessThanOrEqual(error)
})

test("work that runs out hides no peak, and leaves room for a formula", () => {
  const options = { limits: Expr.strictLimits }
  const peaked = integral("1/(1 + x^2) + 1/(1 + (x - 1e8)^2)", 0, Infinity, { ...options, exact: false })
  expect(["Unsolved", "LimitExceeded"]).toContain(failure(peaked)._tag)
  expect(ok(integral("atan(x)/(1 + x^2)", 0, Infinity, options)).value).toBeCloseTo(PI ** 2 / 8, 14)
})

test.each<[string, End, End, string]>([
  ["floor(x^2)", 0, 2, "5 - sqrt(2) - sqrt(3)"],
  ["x round(x)", -0.25, 2, "11 / 4"],
  ["abs(exp(x) - 2)", 0, 1, "4 ln(2) + e - 5"],
  ["abs(floor(x) - x + 0.5)", 0, 2, "1 / 2"],
  ["x^2", 0, 1, "1 / 3"],
  ["x^2", 1, 0, "-1 / 3"],
  ["sin(x)", 0, "pi", "2"],
  ["1/x", -2, -1, "-ln(2)"],
  ["ln(x)", 0, 1, "-1"],
  ["x exp(-x)", 0, Infinity, "1"],
  ["1/sqrt(1 - x^2)", -1, 1, "pi"],
  ["1/(2 + cos(x))", 0, "2 pi", "2 pi / sqrt(3)"],
  ["1/(x ln(x)^2)", "e", Infinity, "1"],
  ["1/x", 3, 3, "0"]
])("%s from %s to %s is exactly %s", (text, from, to, expected) => {
  const { exact, value } = ok(integral(text, from, to))
  expect(value).toBeCloseTo(Evaluate.toNumberUnsafe(parse(expected)), 14)
  expect(Evaluate.toNumberUnsafe(exact!)).toBeCloseTo(value, 14)
})

test.each<[string, End, End, object]>([
  ["1/x^2", -1, 1, { _tag: "Divergent", at: 0 }],
  ["1/x", -1, 1, { _tag: "Divergent", at: 0 }],
  ["x == 0 ? 0 : 1/x", -1, 2, { _tag: "Divergent", at: 0 }],
  ["1 + 1e-20/(x - 0.3)", 0, 1, { _tag: "Divergent", at: 0.3 }],
  ["tan(x)", 0, 2, { _tag: "Divergent", at: PI / 2 }],
  ["1/(x^2 - 2)", 0, 2, { _tag: "Divergent", at: sqrt(2) }],
  ["1/x", 1, Infinity, { _tag: "Divergent", at: Infinity }],
  ["x", -Infinity, Infinity, { _tag: "Divergent" }],
  ["exp(-x) + 1e-30", 0, Infinity, { _tag: "Divergent" }],
  ["1/(x ln(x))", 2, Infinity, { _tag: "Divergent" }],
  ["sin(x)", 0, Infinity, { _tag: "Divergent" }],
  ["sin(x)^2/x", 1, Infinity, { _tag: "Divergent" }],
  ["1/x^2", -Infinity, Infinity, { _tag: "Divergent", at: 0 }],
  ["1/(exp(x) - 2)", 0, 1, { _tag: "Divergent", at: LN2 }],
  ["1/(x^3 - 2)", 0, 2, { _tag: "Divergent", at: Math.cbrt(2) }],
  ["1/(cos(x) - x)", 0, 1, { _tag: "Divergent", at: expect.closeTo(0.739085133215, 10) }],
  ["x sin(x)/(x + 1)", 0, Infinity, { _tag: "Unsolved" }],
  ["1 + exp(-1e40 (x - 0.3)^2) * 1e20", 0, 1, { _tag: "Unsolved" }],
  // A pole or a gap that hides beside a harmless break.
  ["ln(x) + 1e-60/(x - 1e-30)^2", 0, 1, { _tag: "Unsolved" }],
  ["1/sqrt(1 - x) + 1e-60/(x - 1 + 1e-30)^2", 0, 1, { _tag: "Unsolved" }],
  ["1/x^2 + 1/(x - 1e200)^2", 1, Infinity, { _tag: "Unsolved" }],
  ["sqrt(x - 1e-30)", 0, 1, { _tag: "Unsolved" }],
  ["1 + 1e-20/(exp(x) + x - 2)", 0, 1, { _tag: "Unsolved" }],
  ["1 + 1e-30/(x - 1e-25)", 0, 1, { _tag: "Unsolved" }],
  ["1 + sqrt(x)", -1e-9, 1, { _tag: "DomainError", path: [1] }],
  ["1/0", 0, 1, { _tag: "DivisionByZero" }],
  ["a x", 0, 1, { _tag: "UnboundVariable" }],
  ["x", 0, "1/0", { _tag: "DivisionByZero" }],
  ["x", 0, "x", { _tag: "InvalidOption", option: "to" }],
  ["x", NaN, 1, { _tag: "InvalidOption", option: "from" }]
])("%s from %s to %s is refused", (text, from, to, error) =>
  expect(failure(integral(text, from, to))).toMatchObject(error)
)

test("other variables, also in the ends, and users' functions", () => {
  const functions = Functions.extendUnsafe(Functions.standard, [
    ...Functions.special,
    { name: "load", arity: 1, evaluate: (x) => x * x }
  ])
  const options = { functions, env: { a: 0.1, b: 3 } }
  expect(ok(integral("a load(x)", 0, "b", options)).value).toBeCloseTo(0.9, 13)
  expect(ok(integral("load(x) + floor(x + 0.001)", 0, 1, options)).value).toBeCloseTo(1 / 3 + 0.001, 12)
  expect(ok(integral("x < 0.001 ? load(x) + 1 : 0", 0, 1, options)).value).toBeCloseTo(0.001 + 1e-9 / 3, 12)
  expect(ok(integral("erfc(x)", 0, 30, options)).value).toBeCloseTo(1 / sqrt(PI), 13)
  expect(failure(integral("1/load(x)", -1, 2, { ...options, limits: { work: 100_000 } }))._tag).toBe("Unsolved")
})

test("the facts of a user's function or a pack's show that a singularity is isolated", () => {
  const functions = Functions.extendUnsafe(Functions.standard, [
    ...Functions.special,
    {
      name: "growth",
      arity: 1,
      body: ([x]) => Expr.call("exp", [x]),
      evaluate: Math.exp,
      domain: () => [],
      partials: (_, call) => [call],
      monotony: "rising",
      finiteSlope: true
    }
  ])
  // The values are by Simpson's rule, with the Taylor series of x - sin(x).
  expect(ok(integral("growth(x) x^3/(x - sin(x))", 0, 1, { functions })).value).toBeCloseTo(10.5288723522, 7)
  expect(ok(integral("erf(x) x^2/(x - sin(x))", 0, 1, { functions })).value).toBeCloseTo(6.2292522451, 7)
})

test("the integral of a slope is the rise", () => {
  const end = fc.integer({ min: -12, max: 12 }).map((quarters) => quarters / 4 + 0.1)
  reaches(0.05, fc.tuple(formula, end, end), ([expr, from, to]) => {
    const env = { y: 1.5, z: -0.7 }
    const range = Interval.range(expr, { ...env, x: [Math.min(from, to), Math.max(from, to)] })
    const slope = Calculus.derivative(expr, "x")
    if (range._tag === "Failure" || !range.success.continuous || slope._tag === "Failure") return false
    const found = Calculus.integral(slope.success, "x", from, to, { env, exact: false, limits: Expr.strictLimits })
    const [low, high] = [from, to].map((x) => valueAt(expr, { ...env, x }))
    if (found._tag === "Failure" || !(Math.abs(low) + Math.abs(high) < 1e6)) return false
    expect(Math.abs(found.success.value - (high - low))).toBeLessThan(found.success.error + 1e-8)
    return high !== low
  })
})
