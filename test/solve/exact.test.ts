import { fc } from "@fast-check/vitest"
import { pipe, Result } from "effect"
import { Algebra, Exact, Expr, Functions, Solve, Tree } from "effect-expr"
import { describe, expect, test } from "vitest"
import { doubling, failure, nest, ok, parse, reaches, x } from "../support/helpers.ts"
import { DEPTH, runs, sampled, sized } from "../support/size.ts"
import { equation, inequality, withParameters } from "./arbitraries.ts"
import { faultIn, shown } from "./check.ts"
import { PROBLEMS } from "./problems.ts"

const solve = (text: string, options?: Solve.Options) => shown(Solve.exact(parse(text, options), "x", options))

/** Values for the parameters `a` to `d`, among them 0, negative ones and equal ones. */
const PARAMETERS = [
  [2, 3, 1, -1],
  [0.5, 0.25, 2, 3],
  [-2, 1, 0.5, 0],
  [0, 0, 1, 2],
  [1, 1, -3, 1],
  [3, -2, -1, 4],
  [-0.5, -1, 0, 2],
  [4, 0, 0, 1]
].map(([a, b, c, d]) => ({ a, b, c, d }))

/** Holds an answer against its condition, and says whether there was one that spoke at any of the parameters. */
const isVouchedFor = (expr: Expr.Expr): boolean => {
  const result = Solve.exact(expr, "x", { limits: { work: 500_000 } })
  if (Result.isFailure(result)) return false
  const envs = Tree.variables(expr).some((name) => name !== "x") ? PARAMETERS : [{}]
  const faults = envs.map((env) => faultIn(expr, "x", result.success, env))
  expect(
    faults.filter((fault) => fault !== undefined && fault !== "silent"),
    shown(result)
  ).toEqual([])
  return faults.includes(undefined)
}

describe.each(Object.entries(PROBLEMS))("%s", (_, problems) => {
  test.each(sampled(Object.entries(problems), 12))("%s", (text, answer) => {
    expect(solve(text)).toBe(answer)
    expect(isVouchedFor(parse(text))).toBe(!answer.startsWith("Unsolved"))
  })
})

test.each(
  Object.entries({
    "sqrt(x + 2) == x": "{2}",
    "x / (x - 1) == 1 / (x - 1)": "{}",
    "x^(1/3) == -2": "{}",
    "(x - 2)(x^5 - x - 1) == 0": "Unsolved, with 2",
    "sin(x) / x == 0": "Unsolved, with pi",
    "tan(x) cos(x) == 1": "{}",
    "sin(x) / (1 - cos(x)) == 0": "{pi} every 2 * pi",
    "(x - 1) cos(x) == (x - 1) x": "Unsolved, with 1",
    "cos(x) > x": "Unsolved",
    "sin(x) == 0 and e^x > x^2 + 900": "Unsolved",
    "(-3)^(x - 3) * 2^x < -3": "Unsolved",
    "1 / (floor(x) - 2.5) > 0": "where x >= 3",
    "a x == b": "{b / a} if a != 0",
    "sqrt(x) == a": "{a ^ 2} if a >= 0",
    "a^x == 2": "{ln(2) / ln(a)} if a > 0; a != 1"
  })
)("no root is false or missing: %s", (text, answer) => expect(solve(text)).toBe(answer))

test.each(
  sampled(
    Object.entries({
      "e^x == x + 1": "{0}",
      "e^x == x + 1 + 1e-30": "Unsolved",
      "sin(x^2) > 0 and x > 0 and x < 3": "where x > 0 and x < sqrt(pi) or x > sqrt(2 * pi) and x < 3",
      "x ln(x) == e": "{e}",
      "(x + 1)!/(x - 1)! == 30": "{5}",
      "x e^x == e + 1e-25": "Unsolved",
      "sin(cos(x)) == 0": "{pi / 2} every pi",
      "2^x == x + 1": "{0, 1}",
      "tan(floor(x)) > 0 and x > 0 and x < 5": "where x >= 1 and x < 2 or x >= 4 and x < 5",
      "sin(x) < x": "where x > 0",
      "sin(x) == 2x/pi": "{-pi / 2, 0, pi / 2}",
      "sin(x^2) == 0 and x > 0 and x < 2 or x == 7": "Unsolved, with sqrt(pi), 7",
      "x + floor(x) + e^x > 0.5": "Unsolved"
    }),
    2
  )
)("by bounds, and by the steps of a factorial: %s", (text, answer) => expect(solve(text)).toBe(answer))

test.each([
  "cos(x) > x and x > 1 and x > a",
  "x e^x > 1 and x > 1 and a x > 1",
  ...sized([], ["sin(x^2) > 0 and x > 0 and x < 4.4 and x > a", "x > 1 and x < 2 and (sin(x^2) == 0 or x < a)"])
])("what is known only within the bounds says nothing beyond them: %s", (text) =>
  expect(isVouchedFor(parse(text))).toBe(true)
)

test.each(
  Object.entries({
    "sin(x) == sin(pi/7)": "{pi / 7, 6 * pi / 7} every 2 * pi",
    "cos(x) == -sin(pi/7)": "{9 * pi / 14, 19 * pi / 14} every 2 * pi",
    "cot(x) == cot(8pi/7)": "{pi / 7} every pi",
    "sec(x) == sec(1)": "{1, 2 * pi - 1} every 2 * pi",
    "csc(x) == sec(pi/7)": "{5 * pi / 14, 9 * pi / 14} every 2 * pi",
    "sin(x) == sin(a)": "{a, pi - a} every 2 * pi",
    "x^2 + a x + b == 0": "{(-a - sqrt(a ^ 2 - 4 * b)) / 2, (-a + sqrt(a ^ 2 - 4 * b)) / 2} if a ^ 2 - 4 * b >= 0",
    "3^x == 2^(x+1)": "{ln(2) / (ln(3) - ln(2))}",
    "5^(x-1) > 2^(x+2)": "where x > (2 * ln(2) + ln(5)) / (ln(5) - ln(2))"
  })
)("as a textbook writes it: %s", (text, answer) => {
  expect(solve(text)).toBe(answer)
  expect(isVouchedFor(parse(text))).toBe(true)
})

test.each(
  Object.entries({
    "sin(x) > 1/2": "x % (2 * pi) > pi / 6 and x % (2 * pi) < 5 * pi / 6",
    "cos(x) >= 1/2": "x % (2 * pi) <= pi / 3 or x % (2 * pi) >= 5 * pi / 3",
    "tan(x) > 1": "x % pi > pi / 4 and x % pi < pi / 2",
    "sin(x) != 0": "x % pi > 0",
    "abs(sin(x)) == sin(x)": "x % (2 * pi) <= pi",
    "sin(x) > 1/2 and x > 1":
      "x > 1 and x < 5 * pi / 6 or x >= 2 * pi and x % (2 * pi) > pi / 6 and x % (2 * pi) < 5 * pi / 6",
    "x sin(x) >= 0": "x < 0 and (x % (2 * pi) == 0 or x % (2 * pi) >= pi) or x >= 0 and x % (2 * pi) <= pi",
    "sin(pi x) > 0 or x > 3": "x < 2 and x % 2 > 0 and x % 2 < 1 or x > 2 and x < 4 and x != 3 or x >= 4",
    "mod(x, 3) < 1": "x % 3 < 1"
  })
)("intervals that repeat: %s", (text, condition) => {
  expect(solve(text)).toBe(`where ${condition}`)
  expect(isVouchedFor(parse(text))).toBe(true)
})

test("roots that doubles cannot tell apart are two, in order", () => {
  expect(solve("(x - sqrt(2) - 10^-40) (x^2 - 2) == 0").split(", ").slice(0, 2)).toEqual(["{-sqrt(2)", "sqrt(2)"])
  expect(solve("sqrt(x - sqrt(2) - 10^-40) (x^2 - 2) == 0").split(", ")).toHaveLength(1)
})

describe("random conditions", () => {
  const effort = runs(15, 300)
  test("equations", () => reaches(0.1, equation, (text) => isVouchedFor(parse(text)), effort))
  test("inequalities", () => reaches(0.1, inequality, (text) => isVouchedFor(parse(text)), effort))
  test("with parameters", () => reaches(sized(0, 0.2), withParameters, (text) => isVouchedFor(parse(text)), effort))

  const INNER = ["x", "2^x", "ln(x)", "sqrt(x + 9)", "cbrt(x)", "1 / (x - 7)", "x^3 + 1", "atan(x)"]
  const planted = fc.uniqueArray(fc.integer({ min: 1, max: 12 }), { minLength: 1, maxLength: 3 })

  test("planted roots all come back, and each is a root by Exact", () =>
    reaches(
      0.5,
      fc.tuple(fc.constantFrom(...INNER), planted),
      ([inner, halves]) => {
        const roots = halves.map((half) => half / 2).sort((a, b) => a - b)
        const factors = roots.map((root) => Expr.sub(parse(inner), Tree.substitute(parse(inner), { x: root })))
        const expr = ok(
          Algebra.expand(factors.reduce((product, factor) => Expr.mul(product, factor), parse("x^2 + 1")))
        )
        const result = Solve.exact(expr, "x")
        if (Result.isFailure(result)) return false
        const found = result.success._tag === "Finite" ? result.success.roots : []
        expect(found.map((root) => ok(Exact.toNumber(root)))).toEqual(roots)
        for (const root of found) expect(Exact.toNumber(Tree.substitute(expr, { x: root }))).toEqual(Result.succeed(0))
        return true
      },
      runs(9, 150)
    ))
})

test.each([
  ["x^2 == 4", "{2}"],
  ["x^2 == a", "{sqrt(a)}"],
  ["x^n == a", "{a ^ (1 / n)} if n != 0"],
  ["a x > 1", "where x > 0 and x > 1 / a"]
])("with x and a positive: %s", (text, answer) => expect(solve(text, { positive: ["x", "a"] })).toBe(answer))

test.each([
  ["fv(0.05, x, -100) == 1000", "{ln(1.5) / ln(1.05)}"],
  ["iferror(1 / x, 7) == 7", "{0, 1 / 7}"],
  ["clamp(x, 0, 5) == 5", "where x >= 5"],
  ["x + 0 * opaque(x) == 1", "Unsolved"]
])("with functions of one's own: %s", (text, answer) => {
  const opaque = { name: "opaque", arity: 1, evaluate: Math.log }
  expect(solve(text, { functions: Functions.extendUnsafe(Functions.standard, [...Functions.business, opaque]) })).toBe(
    answer
  )
})

test("Unsolved says what and why, and a function that is not known is no lack of solutions", () => {
  const expr = parse("x^5 == x + 1")
  expect(failure(pipe(expr, Solve.exact("x")))).toMatchObject({
    expr,
    message: "Cannot solve x ^ 5 == x + 1 for x: it has a real root for which no formula is known"
  })
  expect(shown(Solve.exact(Expr.call("nowhere", [x]), "x"))).toBe("Unsolved")
})

test("deep, shared and long conditions end", () => {
  const solved = (expr: Expr.Expr) => shown(Solve.exact(expr, "x"))
  const distances = Array.from({ length: sized(12, 30) }, (_, i) => `abs(x - ${i})`)
  expect(solved(doubling())).toBe("{0}")
  expect(solved(nest(DEPTH, (inner) => Expr.sub(inner, 1)))).toBe(`{${DEPTH}}`)
  expect(solved(nest(1000, (inner) => Expr.call("sin", [inner])))).toBe("Unsolved")
  expect(solve(`${distances.join(" + ")} == 1`)).toBe("{}")
  for (const text of ["x^1000000 - x == 1", "sin(x) == 0 and abs(x) < 10^6"]) {
    expect(solve(text, { limits: Expr.strictLimits })).toBe("LimitExceeded")
  }
})
