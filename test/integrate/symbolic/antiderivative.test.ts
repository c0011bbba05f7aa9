import { fc } from "@fast-check/vitest"
import { pipe, Result } from "effect"
import { Algebra, Calculus, Expr, Functions, Tree } from "effect-expr"
import { describe, expect, test } from "vitest"
import { compareSlopes, parametersOf, simpson, withBothSigns } from "../../support/antiderivatives.ts"
import { rows, withCorpus } from "../../support/corpus.ts"
import { doubling, expectClose, failure, nest, ok, parse, reaches, valueAt, x } from "../../support/helpers.ts"
import { DEPTH, runs, sampled, sized } from "../../support/size.ts"

const integrate = (text: string, options?: Calculus.AntiderivativeOptions) =>
  Calculus.antiderivative(parse(text, options), "x", options)

const strict = { limits: Expr.strictLimits }

describe("as a textbook writes it", () => {
  test.each([
    ["0", "0"],
    ["a", "a * x"],
    ["1/x", "ln(abs(x))"],
    ["0.5 x^1.5", "0.2 * x ^ 2.5"],
    ["x^n", "x ^ (n + 1) / (n + 1)"],
    ["(x + 1)^50", "(x + 1) ^ 51 / 51"],
    ["1/(x^2 - 1)", "ln(abs((x - 1) / (x + 1))) / 2"],
    ["1/(x^2 + a^2)", "atan(x / a) / a"],
    ["(2x + 1)/(x^2 + x + 1)", "ln(x ^ 2 + x + 1)"],
    ["1/sqrt(x^2 - 1)", "ln(abs(x + sqrt(x ^ 2 - 1)))"],
    ["1/(a^2 - x^2)^(3/2)", "x / (a ^ 2 * sqrt(a ^ 2 - x ^ 2))"],
    ["sqrt(1 - x^2)", "x * sqrt(1 - x ^ 2) / 2 + asin(x) / 2"],
    ["x^2 e^x", "(x ^ 2 - 2 * x + 2) * e ^ x"],
    ["ln(x)/(x + 1)^2", "x * ln(x) / (x + 1) - ln(x + 1)"],
    ["sin(x)^2", "x / 2 - sin(2 * x) / 4"],
    ["tan(x)^2", "tan(x) - x"],
    ["1/(1 + sin x)", "-cos(x) / (sin(x) + 1)"],
    ["x asin(x)/(1 - x^2)^(3/2)", "asin(x) / sqrt(1 - x ^ 2) - atanh(x)"],
    ["abs(x)", "x * abs(x) / 2"],
    ["min(1, x, -x)", "x > 0 ? -x ^ 2 / 2 : x ^ 2 / 2"]
  ])("%s", (text, expected) => {
    expect(String(ok(integrate(text)))).toBe(expected)
  })

  test.each([
    ["x + 2 + 1/x", "x ^ 2 / 2 + 2 * x + ln(abs(x))"],
    ["(x^2 + 2x + 1)/x", "x ^ 2 / 2 + 2 * x + ln(abs(x))"],
    ["sqrt(x) + 1/sqrt(x)", "2 * x ^ (3 / 2) / 3 + 2 * sqrt(x)"],
    ["1/(x - 1) - 1/(x + 1)", "ln(abs(x - 1)) - ln(abs(x + 1))"],
    ["x e^x + e^x", "x * e ^ x"],
    ["sec(x)^3", "ln(abs(sec(x) + tan(x))) / 2 + sec(x) * tan(x) / 2"],
    ["1/cos(2x)", "ln(abs(sec(2 * x) + tan(2 * x))) / 2"],
    ["csc(x)^3", "-cot(x) * csc(x) / 2 - ln(abs(cot(x) + csc(x))) / 2"]
  ])("%s, although a shorter form may exist", (text, expected) => {
    const result = ok(integrate(text))
    expect(String(result)).toBe(expected)
    const rise = valueAt(result, { x: 2.2 }) - valueAt(result, { x: 1.8 })
    expectClose(rise, simpson(parse(text), 1.8, 2.2, {}), 1e-6)
  })
})

test("a sign of a parameter is assumed only if it is given", () => {
  const [open, settled] = [undefined, { positive: ["a"] }].map((options) => ok(integrate("1/(x^2 + a)", options)))
  expect(String(settled)).toBe("atan(x / sqrt(a)) / sqrt(a)")
  expect(compareSlopes(parse("1/(x^2 + a)"), open, "x", [{ a: 2 }, { a: -2 }])).toEqual({ faults: [], compared: 32 })
  expect(String(ok(integrate("1/x", { positive: ["x"] })))).toBe("ln(x)")
})

describe("no jump where the integrand has none", () => {
  const CONTINUOUS = [
    "1/(2 + cos x)",
    "(x^4 - 3x^2 + 6)/(x^6 - 5x^4 + 5x^2 + 4)",
    "abs(sin x)",
    "abs(x^2 - 2)",
    "x > 0 ? x ln(x) : e^x - 1",
    "1/(5 - cos x + 2 sin x)",
    "1/(sin(x)^6 + cos(x)^6)",
    "1/(a + cos x)",
    "1/(cos x - a)",
    "1/(a^2 sin(x)^2 + cos(x)^2)",
    "(x^2 + 1)/(x^4 + 1)",
    "sqrt(1 - sin x)",
    "sqrt(1 + cos(2x + 1))",
    "max(0, sin x)",
    "abs(x^2 - 1)",
    "abs(e^x - 2)",
    "e^(-abs(x))",
    "max(x, x^2)",
    "sqrt(x^2 + x^4)",
    "1/((x^2 + 1) sqrt(x^2 + 2))"
  ]
  test.each(CONTINUOUS.slice(0, sized(5, Infinity)))("%s", (text) => {
    const result = ok(integrate(text))
    const [from, to, a] = [-7.1, 6.9, 1.7]
    const rise = valueAt(result, { x: to, a }) - valueAt(result, { x: from, a })
    expectClose(rise, simpson(parse(text), from, to, { a }), 1e-4)
  })

  test.each([
    "abs(sinh x)",
    "x abs(sin x)",
    "asin(sin x)",
    "atan(abs(x^2 - 1))",
    "e^x abs(sin x)",
    "abs(sin(a x + 1))",
    "abs(sin(x) - 1/2)",
    "abs(atan x)",
    "1/(1 + abs(sin x))"
  ])("%s, also at the points where its pieces meet", (text) => {
    const [result, a] = [ok(integrate(text)), 1.7]
    for (const to of [-7.1, -Math.PI, -1, 0, 1, Math.PI / 2, Math.PI, 2 * Math.PI]) {
      const rise = valueAt(result, { x: to, a }) - valueAt(result, { x: 0.3, a })
      expectClose(rise, simpson(parse(text), 0.3, to, { a }), 1e-4, 1e-4)
    }
  })

  test.each(["abs(sin(x) - x/2)", "x abs(sin(x^2))"])("%s is not given with its jumps when work is short", (text) =>
    expect(integrate(text, { limits: Expr.strictLimits })._tag).toBe("Failure")
  )

  test.each([
    "e^x abs(sin(e^x))",
    "abs(a sin(x) - 1)",
    "abs(cosh(x) - a)",
    "abs(x^2 + a x + 1000)",
    "abs(x^2 - a)",
    "abs(e^x - x - 2)",
    "x abs(sin(x^2))"
  ])("%s has jumps that cannot be removed", (text) =>
    expect(failure(integrate(text))).toMatchObject({
      _tag: "Unsolved",
      message: expect.stringContaining("discontinuities")
    })
  )

  test("at the poles of the tangent that was substituted", () => {
    const result = ok(integrate("1/(2 + cos x)"))
    expect(Algebra.equivalent(Tree.substitute(result, { x: Expr.pi }), parse("pi / sqrt(3)"))._tag).toBe("Equal")
  })

  test("at the double nearest to the end of an arch", () => {
    const result = ok(integrate("abs(sin x)"))
    expectClose(valueAt(result, { x: 2 * Math.PI }) - valueAt(result, { x: Math.PI }), 2)
  })
})

test.each([
  "sin(x)/x",
  "e^(x^2)",
  "x^x",
  "1/ln(x)",
  "sqrt(1 + x^3)",
  "1/(x^5 + x + 3)",
  "x!",
  "(-2)^x",
  "1/0",
  "sqrt(-1 - x^2)"
])("%s is Unsolved", (text) => {
  expect(failure(integrate(text))).toMatchObject({ _tag: "Unsolved", expr: parse(text), roots: [] })
})

test("it works in a pipe, by any name, and gives the same each time", () => {
  const [first, second] = [1, 2].map(() => ok(pipe(parse("x t cos(t)"), Calculus.antiderivative("t"))))
  expect(String(first)).toBe(String(second))
  expect(compareSlopes(parse("x t cos(t)"), first, "t", [{ x: 2 }])).toEqual({ faults: [], compared: 16 })
})

describe("the antiderivative that a user's function states", () => {
  const { call, div, mul } = Expr
  const sineIntegral = (u: number): number =>
    Array.from({ length: 1000 }, (_, i) => Math.sin((u * (i + 0.5)) / 1000) / (i + 0.5)).reduce((a, b) => a + b)
  const functions = Functions.extendUnsafe(Functions.standard, [
    { name: "density", arity: 1, antiderivative: ([u]) => call("cdf", [u]) },
    { name: "cdf", arity: 1, partials: ([u]) => [call("density", [u])] },
    {
      name: "scaled",
      arity: 2,
      body: ([u, a]) => mul(a, div(call("sin", [u]), u)),
      antiderivative: ([u, a]) => mul(a, call("si", [u]))
    },
    { name: "si", arity: 1, evaluate: sineIntegral, partials: ([u]) => [div(call("sin", [u]), u)] },
    { name: "wrong", arity: 1, antiderivative: ([u]) => div(call("cdf", [u]), 2) },
    { name: "unknown", arity: 1, antiderivative: ([u]) => call("missing", [u]) },
    { name: "throwing", arity: 1, antiderivative: () => Result.getOrThrow(Result.fail("no formula")) }
  ])

  test.each([
    ["density(2x + 1)", "cdf(2 * x + 1) / 2"],
    ["cos(x) density(sin(x))", "cdf(sin(x))"],
    ["density(1/x) / x^2", "-cdf(1 / x)"],
    ["scaled(x, b) + 1", "x + b * si(x)"]
  ])("serves %s", (text, expected) => expect(String(ok(integrate(text, { functions })))).toBe(expected))

  test.each(["wrong(x)", "unknown(x)", "throwing(x)", "scaled(x, ln(x))"])("does not serve %s", (text) =>
    expect(failure(integrate(text, { functions }))._tag).toBe("Unsolved")
  )
})

test("users' functions", () => {
  const functions = Functions.extendUnsafe(Functions.standard, [
    ...Functions.special,
    { name: "cube", arity: 1, body: ([u]) => Expr.pow(u, 3) },
    { name: "opaque", arity: 1, evaluate: Math.sin }
  ])
  expect(String(ok(integrate("cube(x)", { functions })))).toBe("x ^ 4 / 4")
  expect(String(ok(integrate("opaque(a)", { functions })))).toBe("x * opaque(a)")
  expect(String(ok(integrate("e^(-x^2)", { functions })))).toBe("sqrt(pi) * erf(x) / 2")
  expect(failure(integrate("opaque(x)", { functions }))._tag).toBe("Unsolved")
  expect(failure(Calculus.antiderivative(parse("cube(x)", { functions }), "x"))._tag).toBe("UnknownFunction")
})

describe("limits", () => {
  test("the strict ones are enough for an exercise", () => {
    expect(Result.isSuccess(integrate("(x^3 + 1)/(x^2 (x^2 + 4))", strict))).toBe(true)
  })

  test.each(sampled(["sin(x)^99999", "x^99999 e^x", "1/(x^999 + 1)", "ln(x)^999", "1/(x^(2^40) + x + 1)"], 4))(
    "%s ends at one",
    (text) => {
      expect(failure(integrate(text, strict))._tag).toBe("LimitExceeded")
    }
  )

  test("a shared subexpression costs once", () => {
    expect(valueAt(ok(Calculus.antiderivative(doubling(), "x", strict)), { x: 1 })).toBe(2 ** 199)
  })

  test("depth does not overflow the stack", () => {
    const sum = nest(DEPTH, (inner) => Expr.add(inner, x))
    expect(valueAt(ok(Calculus.antiderivative(sum, "x", { limits: { work: 1e9 } })), { x: 2 })).toBe(2 * (DEPTH + 1))
    const calls = nest(DEPTH, (inner) => Expr.call("sin", [inner]))
    expect(failure(Calculus.antiderivative(calls, "x", sized(strict, undefined)))._tag).toBe(
      sized("LimitExceeded", "Unsolved")
    )
  })
})

test("it undoes the derivatives of small formulas, and is never wrong", () => {
  const small = fc.integer({ min: 1, max: 4 })
  const inner = fc.tuple(fc.constantFrom("x", "A x - B", "x^2 + A", "x^2 - A", "A - x", "sqrt(x)"), small, small)
  const outer = fc.constantFrom("U", "1/U", "sqrt U", "ln U", "e^U", "sin U", "tan U", "atan U", "abs U")
  const factor = fc
    .tuple(outer, inner)
    .map(([f, [g, a, b]]) => f.replace("U", `(${g.replace("A", `${a}`).replace("B", `${b}`)})`))
  const formula = fc.tuple(factor, fc.constantFrom("+", "*"), factor).map(([a, sign, b]) => `(${a}) ${sign} (${b})`)
  const isUndone = (text: string): boolean => {
    const integrand = ok(Calculus.derivative(parse(text), "x"))
    const result = Calculus.antiderivative(integrand, "x", strict)
    if (Result.isSuccess(result)) expect(compareSlopes(integrand, result.success, "x", [{}]).faults).toEqual([])
    return Result.isSuccess(result)
  }
  reaches(sized(0.1, 0.6), formula, isUndone, runs(10, 150))
})

test("an attempt ends at its share of the work, so that the search does", () => {
  const integrand = ok(Calculus.derivative(parse("sqrt(x^2 - 1) * sqrt(x)"), "x"))
  const found = Result.merge(Calculus.antiderivative(integrand, "x", strict))
  if (Expr.isExpr(found)) expect(compareSlopes(integrand, found, "x", [{}]).faults).toEqual([])
  else expect(found._tag).toBe("LimitExceeded")
})

test("an alternating step is the sign of a sine, but not where that is 0", () => {
  const verdictOn = (text: string) => Algebra.equivalent(parse("(-1)^floor(x / pi)"), parse(text))._tag
  expect(verdictOn("sin(x) == 0 ? cos(x) : sin(x) / abs(sin(x))")).toBe("Equal")
  expect(verdictOn("sign(sin(x))")).toBe("Different")
})

test.each(["1/(1 + sqrt(1 + x^2))", "sqrt(1 + cos(x))"])(
  "the continuous antiderivative of %s has that derivative",
  (text) => {
    const integrand = parse(text)
    const derivative = ok(Calculus.derivative(ok(Calculus.antiderivative(integrand, "x")), "x"))
    expect(Algebra.equivalent(derivative, integrand)._tag).toBe("Equal")
  }
)

withCorpus("the public corpus", () => {
  const isTextbook = ({ id }: { id: string }) => /^(?:Stewart|Apostol):/.test(id)

  test.each([
    { source: "Stewart and Apostol", isOfBook: true, share: 0.97 },
    { source: "the other suites", isOfBook: false, share: sized(0.75, 0.95) }
  ])("antiderivatives from $source", ({ isOfBook, share }) => {
    const all = sampled(
      rows("calculus").filter((row) => isTextbook(row) === isOfBook),
      60
    )
    const sizes = all.flatMap(({ derivative, formula, point, variable }) => {
      const integrand = parse(derivative)
      const result = Result.getOrUndefined(Calculus.antiderivative(integrand, variable))
      if (result === undefined) return []
      const own = compareSlopes(integrand, result, variable, [point], undefined, [point[variable]])
      const { faults } = compareSlopes(integrand, result, variable, withBothSigns(parametersOf(integrand, variable)))
      expect([...own.faults, ...faults], derivative).toEqual([])
      expect(Algebra.equivalent(ok(Calculus.derivative(result, variable)), integrand)._tag, derivative).toBe("Equal")
      return Tree.size(result) / Tree.size(parse(formula))
    })
    expect(sizes.length / all.length).toBeGreaterThanOrEqual(share)
    expect(sizes.sort((a, b) => a - b)[sizes.length >> 1]).toBeLessThanOrEqual(1.5)
  })
})

test("the sign of a long constant is decided, so that the result has no cases", () => {
  const sines = Array.from({ length: 24 }, (_, i) => `${i % 2 === 0 ? "+" : "-"} sin(${i + 1})`).join(" ")
  const result = String(ok(Calculus.antiderivative(parse(`1 / (x ^ 2 + atan(0 ${sines}))`), "x")))
  expect(result).toMatch(/^atan\(x \/ sqrt\(/)
  expect(result).not.toContain("if(")
})
