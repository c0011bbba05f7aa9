import { fc } from "@fast-check/vitest"
import { Result } from "effect"
import { Evaluate, Exact, Expr, Functions, Interval } from "effect-expr"
import { describe, expect, test } from "vitest"
import { formula, formulaWith, NAMES, STANDARD } from "../support/arbitraries.ts"
import { rows, withCorpus } from "../support/corpus.ts"
import { doubling, failure, nest, ok, parse, reaches } from "../support/helpers.ts"
import { DEPTH, FEWER_RUNS } from "../support/size.ts"

const rangeOf = (text: string, low: number, high: number, options?: Interval.RangeOptions) =>
  ok(Interval.range(parse(text, options), { x: [low, high] }, options))

test.each<[string, number, number, [number, number, string, boolean]]>([
  ["2x + 1", 0, 1, [1, 3, "always", true]],
  ["x^2", -2, 3, [0, 9, "always", true]],
  ["x * x", -2, 3, [0, 9, "always", true]],
  ["1 / x", 0, 2, [0.5, Infinity, "maybe", false]],
  ["1 / x", -1, 1, [-Infinity, Infinity, "maybe", false]],
  ["x^-2", -1, 2, [0.25, Infinity, "maybe", false]],
  ["1 / exp(x)", -Infinity, 0, [1, Infinity, "always", true]],
  ["ln(x)", -1, 1, [-Infinity, 0, "maybe", false]],
  ["sqrt(x)", 0, 4, [0, 2, "always", true]],
  ["sqrt(x)", -2, -1, [Infinity, -Infinity, "never", false]],
  ["tan(x)", 1, 2, [-Infinity, Infinity, "maybe", false]],
  ["sin(x)", 0, 100, [-1, 1, "always", true]],
  ["floor(x)", 0.2, 0.7, [0, 0, "always", true]],
  ["floor(x)", 0.2, 1, [0, 1, "always", false]],
  ["mod(x, 3)", 4, 5, [1, 2, "always", true]],
  ["mod(x, 3)", 2, 4, [0, 3, "always", false]],
  ["x!", 1.5, 4.5, [2, 24, "maybe", false]],
  ["x < 0 ? -x : x", -1, 2, [0, 2, "always", false]],
  ["x > 0 ? sqrt(x) : 7", -1, 4, [0, 7, "always", false]],
  ["sqrt(x) + 1 ? 3 : 4", -1, 1, [3, 3, "maybe", false]],
  ["x > 5 and 1/0", 0, 1, [0, 0, "always", true]],
  ["0.1", 0, 0, [0.09999999999999999, 0.1, "always", true]]
])("%s from %d to %d", (text, from, to, [low, high, defined, continuous]) => {
  expect(rangeOf(text, from, to)).toEqual({ low, high, defined, continuous })
})

test.each<[string, number, number, number, number]>([
  ["x * (1 - x)", 0, 1, 0, 0.25],
  ["x - x", -5, 5, 0, 0],
  ["x^3 - 2x", -1.5, 1.5, (-4 / 3) * Math.sqrt(2 / 3), (4 / 3) * Math.sqrt(2 / 3)],
  ["sin(x) + cos(x)", -10, 10, -Math.SQRT2, Math.SQRT2],
  ["1 / (x^2 - 2x + 1.5)", 1, 1000, 1 / 998_001.5, 2],
  ["x / (1 + x)", 0, 100, 0, 100 / 101],
  ["x - floor(x)", 0, 2.5, 0, 1],
  ["x > 1 ? x * (3 - x) : x", 0, 3, 0, 2.25],
  ["abs(x) - x", -1, 1, 0, 2]
])("a tolerance brings %s close", (text, from, to, low, high) => {
  const range = rangeOf(text, from, to, { tolerance: 1e-7 })
  expect(low - range.low).toSatisfy((gap: number) => gap > -1e-15 && gap <= 1e-7)
  expect(range.high - high).toSatisfy((gap: number) => gap > -1e-15 && gap <= 1e-7)
  expect(range.defined).toBe("always")
})

test("a tolerance with a pole, several variables, and too little work", () => {
  expect(rangeOf("1 / x + x", 0, 4, { tolerance: 1e-6 })).toMatchObject({ low: expect.closeTo(2, 5), high: Infinity })
  const [saddle, box] = [parse("x * y * (3 - x - y)"), { x: [0, 2], y: [0, 2] } as const]
  expect(ok(Interval.range(saddle, box, { tolerance: 1e-6 }))).toMatchObject({
    low: expect.closeTo(-4, 5),
    high: expect.closeTo(1, 5)
  })
  expect(failure(Interval.range(saddle, box, { tolerance: 1e-9, limits: { work: 1000 } }))._tag).toBe("LimitExceeded")
})

test.each<[string, Interval.Box, string]>([
  ["x + y", { x: 1 }, "UnboundVariable"],
  ["x", { x: [2, 1] }, "InvalidBinding"],
  ["x", { x: [0, NaN] }, "InvalidBinding"],
  ["x", { x: Infinity }, "InvalidBinding"],
  ["e", { e: [1, 2] }, "InvalidBinding"],
  ["@f(1)", {}, "UnknownFunction"]
])("%s over %j is refused", (text, box, tag) => {
  expect([failure(Interval.range(parse(text), box))._tag, failure(Interval.check(parse(text), box))._tag]).toEqual([
    tag,
    tag
  ])
})

test("users' functions are bounded by their bodies and their facts", () => {
  const functions = Functions.extendUnsafe(Functions.standard, [
    { name: "half", arity: 1, body: ([x]) => Expr.div(x, 2) },
    { name: "noise", arity: 1, evaluate: Math.sin, range: [-1, 1] },
    { name: "grow", arity: 1, evaluate: Math.cbrt, monotony: "rising", domain: () => [] }
  ])
  expect(rangeOf("half(x)", 1, 8, { functions })).toEqual({ low: 0.5, high: 4, defined: "always", continuous: true })
  expect(rangeOf("noise(x)", 1, 8, { functions })).toEqual({ low: -1, high: 1, defined: "maybe", continuous: false })
  expect(rangeOf("grow(x)", 1, 8, { functions })).toMatchObject({ high: expect.closeTo(2, 10), defined: "always" })
})

// Eighths are the same as decimals and as doubles, so Exact sees the very point.
const eighths = fc.oneof(fc.integer({ min: -16, max: 16 }), fc.integer({ min: -80, max: 80 })).map((n) => n / 8)
const side = fc.tuple(eighths, eighths, eighths).map((three) => three.toSorted((a, b) => a - b))
const boxed = fc.tuple(side, side, side, fc.nat(2), fc.nat(2), fc.nat(2)).map((drawn) => ({
  box: Object.fromEntries(
    NAMES.map((name, i) => [name, [(drawn[i] as Array<number>)[0], (drawn[i] as Array<number>)[2]] as const])
  ),
  point: Object.fromEntries(NAMES.map((name, i) => [name, (drawn[i] as Array<number>)[drawn[i + 3] as number]]))
}))
const conditional = formulaWith("if if if and or not lt ge eq ne sqrt ln max".split(" "))
const limits = { work: 100_000 }

/** Checks a range against the exact value at a point, and says whether there was one. */
const holdsAt = (range: Interval.Range, expr: Expr.Expr, point: Exact.Env): boolean => {
  const value = Exact.toNumber(expr, point, { limits })
  if (Result.isSuccess(value)) expect([range.low <= value.success, value.success <= range.high]).toEqual([true, true])
  else if (["DivisionByZero", "DomainError"].includes(value.failure._tag)) expect(range.defined).not.toBe("always")
  return Result.isSuccess(value)
}

test.each([
  ["any function", formula, undefined],
  ["conditions", conditional, undefined],
  ["a tolerance", fc.oneof(formula, conditional), 0.1]
])("each exact value lies inside, with %s", (_, formulas, tolerance) => {
  reaches(
    0.3,
    fc.tuple(formulas, boxed),
    ([expr, { box, point }]) => {
      const range = Interval.range(expr, box, { tolerance, limits: { work: 10_000 } })
      if (tolerance !== undefined && Result.isFailure(range) && range.failure._tag === "LimitExceeded") return false
      return holdsAt(ok(range), expr, point)
    },
    FEWER_RUNS
  )
})

test.each(STANDARD)("%s is bounded, and closely at a point", (name) => {
  const { arity } = Functions.standard.get(name)!
  const expr = Expr.call(
    name,
    ["x", "2", "x + 1"].slice(0, typeof arity === "number" ? arity : 2).map((arg) => parse(arg))
  )
  const grid = [-3, -1, -0.625, 0, 0.375, 1, 1.75, 4]
  const reached = grid.filter((x, i) => {
    for (const other of grid.slice(Math.max(0, i - 2), i + 3))
      holdsAt(ok(Interval.range(expr, { x: [Math.min(x, other), Math.max(x, other)] })), expr, { x })
    const range = ok(Interval.range(expr, { x }))
    expect(range.defined === "never" || range.high - range.low < 1e-12).toBe(true)
    return holdsAt(range, expr, { x })
  })
  expect(reached.length).toBeGreaterThan(1)
})

describe("check", () => {
  const box = { q: [1, 1000], cost: [0, 1e6], x: [-5, 5], y: [-5, 5], big: [0, Infinity] } as const
  const verdictOf = (text: string, options?: Interval.CheckOptions) => ok(Interval.check(parse(text), box, options))

  test.each([
    "1 / (q^2 - 2q + 1.5) + (q > 3 ? ln(q - 2) : 0)",
    "x != 0 ? cost / x : 0",
    "x ? cost / x : 0",
    "q > 3 ? ln(q - 3) : 0",
    "x > y ? ln(x - y) : 0",
    "x + y == 0 ? 0 : 1 / (x + y)",
    "x > 0 and y > 0 ? ln(x * y) : 0",
    "not (x <= 0) ? x^y : 0",
    "sqrt(25 - x^2) + sqrt(ln(q))",
    "1 / (1 + exp(q))",
    "sqrt(big) / (big + 1)"
  ])("%s is safe", (text) => expect(verdictOf(text)).toEqual({ _tag: "Safe" }))

  test.each([
    ["cost / (q - 250)", "DivisionByZero"],
    ["1 / (q - 123.456)", "DivisionByZero"],
    ["1 / (x - y - 0.375)", "DivisionByZero"],
    ["1 / (big - 31415926)", "DivisionByZero"],
    ["sqrt((q - 77)^2 - 0.0001)", "DomainError"],
    ["q >= 3 ? ln(q - 3) : 0", "DomainError"],
    ["exp(q)", "Overflow"]
  ])("%s fails, at a point that shows it", (text, tag) => {
    const verdict = verdictOf(text)
    expect(verdict).toMatchObject({ _tag: "Fails", error: { _tag: tag } })
    const point = verdict._tag === "Fails" ? verdict.point : {}
    expect(failure(Evaluate.toNumber(parse(text), point))._tag).toBe(tag)
    for (const [name, x] of Object.entries(point))
      expect(box[name as keyof typeof box]).toSatisfy(([low, high]) => low <= x && x <= high)
  })

  test("a pole that no double hits is not called safe", () => {
    expect([verdictOf("tan(x)")._tag, verdictOf("1 / (q^2 - 2)")._tag]).toEqual(["Unknown", "Unknown"])
  })

  test("whole numbers pass over a pole between them", () => {
    expect([verdictOf("1 / (2q - 5)")._tag, verdictOf("1 / (2q - 5)", { integer: ["q"] })._tag]).toEqual([
      "Fails",
      "Safe"
    ])
  })

  test("what is safe has a value", () => {
    reaches(
      0.2,
      fc.tuple(conditional, boxed),
      ([expr, { box: sides, point }]) => {
        if (ok(Interval.check(expr, sides, { limits: { work: 10_000 } }))._tag !== "Safe") return false
        return holdsAt({ low: -Infinity, high: Infinity, defined: "always", continuous: false }, expr, point)
      },
      FEWER_RUNS
    )
  })
})

test("depth takes no stack, and a shared node costs once", () => {
  expect(
    ok(
      Interval.range(
        nest(DEPTH, (inner) => Expr.sub(1, inner)),
        { x: [0, 1] }
      )
    )
  ).toMatchObject({ low: 0, high: 1 })
  expect(ok(Interval.range(doubling(), { x: [1, 2] })).high).toBe(2 ** 201)
})

withCorpus("the public corpus", () => {
  /** The doubles in order, as integers. */
  const rank = (x: number) => new BigInt64Array(Float64Array.of(Math.abs(x)).buffer)[0] * BigInt(Math.sign(x))

  test("every interval is enclosed, within 16 ulp of the tightest", () => {
    const ends = ([low, high]: Array<number | null>) => [low ?? -Infinity, high ?? Infinity] as const
    const wrong = rows("intervals").filter(({ box, formula: text, range }) => {
      const sides = Object.fromEntries(Object.entries(box).map(([name, given]) => [name, ends(given)]))
      const { high, low } = ok(Interval.range(parse(text), sides))
      return ![rank(ends(range)[0]) - rank(low), rank(high) - rank(ends(range)[1])].every(
        (gap) => gap >= 0n && gap <= 16n
      )
    })
    expect(wrong).toEqual([])
  })
})
