import { fc, it } from "@fast-check/vitest"
import { Expr, Functions, Solve } from "effect-expr"
import { expect, test } from "vitest"
import { failure, ok, parse } from "../support/helpers.ts"
import { runs } from "../support/size.ts"

const { PI, SQRT2 } = Math
const found = (text: string, within: readonly [number, number], options?: Partial<Solve.NumericOptions>) =>
  ok(Solve.numeric(parse(text, options), "x", { ...options, within }))

test.each<[string, number, number, Array<number>]>([
  ["x^2 == 2", -2, 2, [-SQRT2, SQRT2]],
  ["cos(x) == x", -Infinity, Infinity, [0.7390851332151607]],
  ["x^2 - 3x + 2", -Infinity, Infinity, [1, 2]],
  ["exp(x) == 2", -1e300, 1e300, [Math.LN2]],
  ["x == 1e-300", -1, 1, [1e-300]],
  ["x^2 + 1", -5, 5, []],
  ["1 == 2", -5, 5, []],
  // On the ends.
  ["sin(x)", 0, 2 * PI, [0, PI, 2 * PI]],
  ["10x == 1", 0.1, 1, [0.1]],
  ["x == 3", 3, 3, [3]],
  // Poles and jumps.
  ["tan(x)", 1, 5, [PI]],
  ["tan(x) == x", 1, 6, [4.493409457909064]],
  ["1/x == 1", -2, 2, [1]],
  ["1/(x^2 - 2) + 1/(x - 5)", 0, 4, [2.192582403567252]],
  ["1/(x - 1)^3 == 8", 0, 2, [1.5]],
  ["floor(x) == 0.5", -3, 3, []],
  ["mod(x, 1) == 0.25", 0, 2, [0.25, 1.25]],
  ["x + sign(x - 1) == 1.5", -3, 3, []],
  ["round(x, 1) + x == 0.105", 0, 1, []],
  ["x > 1 ? x - 1 : 2x - 2", -3, 3, [1]],
  ["x > 1 ? x - 1 : -1", -3, 3, []],
  // Holes, and ends of the domain.
  ["(x^2 - 1)/(x - 1)", -3, 3, [-1]],
  ["sin(x)/x", -4, 4, [-PI, PI]],
  ["x ln(x)", -1, 2, [1]],
  ["sqrt(2 - x^2)", -3, 3, [-SQRT2, SQRT2]],
  ["sqrt(x^3 - 2)", -3, 3, [Math.cbrt(2)]],
  ["sqrt(x + 2) == x", -5, 5, [2]],
  ["x + sqrt(x - 4) == 4", -10, 10, [4]],
  ["x + sqrt(x - 4) == 4", 4, 10, [4]],
  ["x + sqrt(x - 4) == 4", 0, 4, [4]],
  ["x + sqrt(x - 4) == 3.999", -10, 10, []],
  ["x + sqrt(4 - x) == 4", -10, 10, [3, 4]],
  ["x + root(x - 4, 4) == 4", -10, 10, [4]],
  ["x + (x - 4)^1.5 == 4", -10, 10, [4]],
  ["x + cbrt(x - 4) == 4", -10, 10, [4]],
  ["x + sqrt(3x - 1) == 1/3", -10, 10, [1 / 3]],
  ["x + asin(x) == -1 - pi/2", -10, 10, [-1]],
  ["acos(x) == 1 - x", -10, 10, [1]],
  ["x + acosh(x) == 1", -10, 10, [1]],
  ["sqrt(x - 4) + sqrt(4 - x)", -10, 10, [4]],
  ["sqrt(x - 4) == 1e5 (x - 4)", -10, 10, [4, 4.0000000001]],
  ["(x + sqrt(x - 4) - 4) / (x - 4)", -10, 10, []],
  ["x^2 + sqrt(x^2 - 2) == 2", -10, 10, [-SQRT2, SQRT2]],
  ["x^3 + sqrt(x^3 - 2) == 2", -10, 10, [Math.cbrt(2)]],
  ["exp(x) + sqrt(exp(x) - 2) == 2", -10, 10, [Math.LN2]],
  ["cos(x) - x + sqrt(cos(x) - x)", -10, 10, [0.7390851332151607]],
  // Roots that only touch, and close ones.
  ["(x - 0.1)^2", 0, 1, [0.1]],
  ["x^3 - 3x^2 + 3x - 1", -5, 5, [1]],
  ["x^6 - 4x^3 + 4", -5, 5, [Math.cbrt(2)]],
  ["sin(x) == 1", 0, 3, [PI / 2]],
  ["exp(x) == x + 1", -1, 1, [0]],
  ["abs(x - 1/3)", 0, 1, [1 / 3]],
  ["(x - 1)(x - 1.000000001)", 0, 2, [1, 1.000000001]]
])("%s from %d to %d", (text, low, high, roots) => expect(found(text, [low, high])).toEqual({ roots, unresolved: [] }))

test("sin(1/x) has 31 roots from 0.01 to 1", () => {
  const { roots, unresolved } = found("sin(1/x)", [0.01, 1])
  expect([roots.length, unresolved]).toEqual([31, []])
  for (const [i, root] of roots.entries()) expect(root * PI * (31 - i)).toBeCloseTo(1, 14)
})

test("what it cannot settle is listed", () => {
  expect(found("max(x, 0)", [-2, 2]).unresolved).toEqual([[-2, expect.closeTo(0, 9)]])
  expect(found("sin(x)^2 + cos(x)^2 == 1", [0, 1])).toEqual({ roots: [], unresolved: [[0, 1]] })

  const { roots, unresolved } = found("sin(1/x)", [0, 1], { limits: Expr.strictLimits })
  expect(unresolved[0][0]).toBe(0)
  const isAccountedFor = (x: number) =>
    roots.some((root) => Math.abs(root / x - 1) < 1e-14) || unresolved.some(([low, high]) => low <= x && x <= high)
  expect(Array.from({ length: 500 }, (_, k) => 1 / (PI * (k + 1))).every(isAccountedFor)).toBe(true)
  expect(roots.length).toBeGreaterThan(3)
})

test("a root at the edge of the domain is reported only if it is proved, and does not hide one beside it", () => {
  expect(found("x + sqrt(x - 4) == 4 - 1e-30", [0, 10]).roots).toEqual([])
  // The second root is 4 + 1e-18.
  expect(found("sqrt(x - 4) == 1e9 (x - 4)", [0, 10])).toEqual({ roots: [4], unresolved: [[4, expect.closeTo(4, 9)]] })
})

test("goal seek, with other variables and a pack", () => {
  const functions = Functions.extendUnsafe(Functions.standard, Functions.business)
  const { roots, unresolved } = found("npv(x, 0, cash) == 100", [0, 1], { functions, env: { cash: 121 } })
  expect([roots, unresolved]).toEqual([[0.1], []])
  expect(found("x == floor(p * 100)", [0, 100], { env: { p: 0.29 } }).roots).toEqual([29])
})

test("a function that is known only in doubles gives no false certainty", () => {
  const functions = Functions.extendUnsafe(Functions.standard, [{ name: "f", arity: 1, evaluate: (x) => x - 0.3 }])
  expect(found("f(x)", [0, 1], { functions, limits: Expr.strictLimits })).toEqual({ roots: [], unresolved: [[0, 1]] })
})

test.each<[string, object, object]>([
  ["x == a", {}, { _tag: "UnboundVariable", path: [1] }],
  ["x == a", { env: { a: [0, 1] } }, { _tag: "InvalidBinding" }],
  ["x > 1", {}, { _tag: "Unsolved" }],
  ["x", { within: [1, 0] }, { _tag: "InvalidOption" }],
  ["x", { within: undefined }, { _tag: "InvalidOption" }]
])("%s is refused under %j", (text, options, error) => {
  expect(failure(Solve.numeric(parse(text), "x", { within: [0, 1], ...options }))).toMatchObject(error)
})

const tenths = fc.integer({ min: -40, max: 40 })
const SHAPES = ["(x - @)", "(x - @)^2", "(exp(x) - exp(@))", "atan(x - @)", "(x^3 - (@)^3)"]

it.prop(
  [fc.uniqueArray(tenths, { minLength: 2, maxLength: 5 }), fc.infiniteStream(fc.constantFrom(...SHAPES))],
  runs(30)
)("planted roots come back, and a planted pole does not", ([pole, ...planted], shapes) => {
  const factors = planted.map((root) => (shapes.next().value as string).replaceAll("@", String(root / 10)))
  const roots = planted.map((root) => root / 10).sort((a, b) => a - b)
  expect(found(`${factors.join(" * ")} / (x - ${pole / 10})`, [-5, 5])).toEqual({ roots, unresolved: [] })
})
