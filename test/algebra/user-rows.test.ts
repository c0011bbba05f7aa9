/** The facts on a user's row are used as those on a standard one are. */
import { Algebra, Expr, Functions, Infix } from "effect-expr"
import { describe, expect, test } from "vitest"
import { gridOf } from "../support/grid.ts"
import { failure, isClose, ok, valueAt } from "../support/helpers.ts"

const functions = Functions.extendUnsafe(Functions.standard, [
  { name: "squash", arity: 1, evaluate: Math.tanh, symmetry: "odd", range: [-1, 1], sign: "same", monotony: "rising" },
  { name: "bell", arity: 1, evaluate: (x) => 1 / (1 + x * x), symmetry: "even", range: [0, 1] },
  { name: "small", arity: 1, evaluate: (x) => 0.2 + Math.sin(x) / 20, range: [0.1, 0.3] },
  { name: "decay", arity: 1, evaluate: (x) => 2 ** -x, sign: "positive", monotony: "falling" },
  { name: "wave", arity: 1, evaluate: (x) => Math.sin((Math.PI * x) / 2), symmetry: "odd", period: 4 },
  { name: "back", arity: 1, evaluate: (x) => Math.sin((Math.PI * x) / 2), period: -4 },
  { name: "lift", arity: 2, evaluate: (x, y) => x + y, monotony: "rising" },
  { name: "gate", arity: 1, evaluate: (x) => (x === 777 ? 0 : x), sign: "sameOrZero" },
  { name: "ripple", arity: 1, evaluate: (x) => Math.cos(2 * x), period: Expr.pi },
  { name: "grow", arity: 1, evaluate: (x) => (x > 0 ? 2 * x : NaN), inverse: "halve" },
  { name: "halve", arity: 1, evaluate: (x) => x / 2, exact: ([x]) => ({ ...x, denominator: 2n * x.denominator }) },
  { name: "steps", arity: 1, evaluate: Math.floor, whole: "always" },
  { name: "best", arity: 2, evaluate: (a, b) => (a === 4 ? NaN : Math.max(a, b)), picks: "greatest" },
  { name: "below", arity: 2, evaluate: (a, b) => Number(a < b), comparison: [1, 0, 0] },
  { name: "total", arity: { min: 2, max: 3 }, evaluate: (...xs) => xs.reduce((a, b) => a + b), associative: true },
  { name: "cube", arity: 1, body: ([x]) => Expr.pow(x, 3) },
  { name: "when", arity: 2, body: ([c, x]) => Expr.call("if", [c, x, Expr.num(0)]) },
  { name: "first", arity: 2, evaluate: (a) => a, body: ([a]) => a },
  { name: "rescue", arity: 2, body: ([x, other], { hasValue }) => Expr.call("if", [hasValue(x), x, other]) }
])
const options = { functions }
const parse = (text: string) => Infix.parseUnsafe(text, options)

const SIMPLIFIED = [
  ["squash(-x) + squash(x)", "0"],
  ["bell(y - x) - bell(x - y)", "0"],
  ["abs(bell(x)) + sqrt(bell(x)^2)", "2 * bell(x)"],
  ["bell(x) >= 0 and bell(x) <= 1", "1"],
  ["2 * squash(x) + 1 < 4", "1"],
  ["squash(x) * bell(y) < pi / 3", "1"],
  ["1 / (2 + squash(x)) > 1", "0"],
  ["sin(x) <= 1", "1"],
  ["sin(x) < 1", "sin(x) < 1"],
  ["x * bell(x) <= 1", "x * bell(x) <= 1"],
  ["small(x) >= 0.1 and small(x) <= 0.3", "1"],
  ["small(x) > 0.1", "small(x) > 0.1"],
  ["small(x) < 0.3", "small(x) < 0.3"],
  ["sign(squash(decay(x)))", "1"],
  ["squash(x) <= squash(x + y^2)", "1"],
  ["decay(squash(x)) < decay(squash(x + 1))", "0"],
  ["squash(x) < squash(x + 1)", "squash(x) < squash(x + 1)"],
  ["2 * squash(x) <= squash(x + 1)", "2 * squash(x) <= squash(x + 1)"],
  ["lift(x, y) <= lift(x + 1, y)", "1"],
  ["lift(x, y) <= lift(x + 1, z)", "lift(x, y) <= lift(x + 1, z)"],
  ["abs(2 * squash(x) - 1) <= 3", "1"],
  ["abs(2 * squash(x) - 1) <= 2", "abs(2 * squash(x) - 1) <= 2"],
  ["wave(x + 9) - wave(x - 3)", "0"],
  ["back(x + 9) - back(x - 3)", "0"],
  ["wave(7) + wave(1)", "0"],
  ["ripple(x - 3 pi)", "ripple(x)"],
  ["halve(grow(x))", "x"],
  ["grow(halve(x))", "grow(halve(x))"],
  ["halve(3)", "3 / 2"],
  ["floor(2 * steps(x))", "2 * steps(x)"],
  ["best(x, x + 1)", "x + 1"],
  ["best(best(x, y), z)", "best(best(x, y), z)"],
  ["not(below(x, y)) + below(x, x + 1)", "(x >= y) + 1"],
  ["total(total(x, y), z)", "total(x, y, z)"],
  ["cube(x + x) + cube(1/2)", "cube(2 * x) + 1 / 8"],
  ["floor(cube(pi))", "31"],
  ["decay(1) == 1/2", "decay(1) == 1 / 2"],
  ["when(x, 1/0)", "when(x, 1 / 0)"],
  ["0 * first(x, 1/y)", "0"],
  ["0 * when(x, 1/y)", "0"],
  ["rescue(x/x, 5) + x/x", "rescue(x / x, 5) + 1"],
  ["rescue(x/x, 5) - rescue(1, 5)", "rescue(x / x, 5) - 1"],
  ["0 * rescue(1/x, 1/y)", "0"],
  ["rescue(1/0, 5)", "5"]
]

describe("a user's row", () => {
  test.each(SIMPLIFIED)("simplifies %s to %s, with exact conditions", (text, expected) => {
    const input = parse(text)
    const { conditions, expr } = ok(Algebra.simplifyWithConditions(input, options))
    expect(String(expr)).toBe(String(parse(expected)))
    const wrong = gridOf([input], [-2, 0, 0.125, 4]).filter((point) => {
      const holds = conditions.every((condition) => valueAt(condition, point, options) === 1)
      const [before, after] = [valueAt(input, point, options), holds ? valueAt(expr, point, options) : NaN]
      return Number.isNaN(before) ? !Number.isNaN(after) : !isClose(after, before)
    })
    expect(wrong).toEqual([])
  })

  test.each([
    ["expand", Algebra.expand],
    ["cancel", Algebra.cancel],
    ["distribute", Algebra.distribute]
  ] as const)("keeps the arguments of a watcher in %s", (_, operation) => {
    const watcher = parse("rescue((x + 1) * (x / x), 5)")
    expect(ok(operation(watcher, options))).toBe(watcher)
  })

  test("does not hide a division by zero that is certain", () => {
    expect(failure(Algebra.simplify(parse("squash(1/0)"), options))._tag).toBe("DivisionByZero")
  })

  test.each([
    ["abs(x * squash(x))", "x * squash(x)", "Equal"],
    ["sign(squash(x))", "sign(x)", "Equal"],
    ["abs(x * bell(x) - x)", "abs(x) * (1 - bell(x))", "Equal"],
    ["abs(x * squash(x) - 2 * x)", "abs(x) * (2 - squash(x))", "Equal"],
    ["abs(squash(x))", "squash(x)", "Different"],
    ["sign(gate(x))", "sign(x)", "Unknown"],
    ["first(x, 1/y)", "x + 1", "Different"],
    // Its `evaluate` needs the second argument, so there is no point at which both have a value.
    ["first(x, ln(-y^2))", "x + 1", "Unknown"],
    // They differ only where bell is exactly 1, which doubles cannot show.
    ["bell(x) < 1", "1", "Unknown"]
  ])("compares %s with %s", (a, b, verdict) => {
    expect(Algebra.equivalent(parse(a), parse(b), options)._tag).toBe(verdict)
  })
})
