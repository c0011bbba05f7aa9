import { pipe } from "effect"
import { Calculus, Exact, Expr, Functions, Tree } from "effect-expr"
import { expect, test } from "vitest"
import { expectClose, failure, ok, parse, valueAt } from "../support/helpers.ts"
import { sized } from "../support/size.ts"

const functions = Functions.extendUnsafe(Functions.standard, Functions.special)
const read = (text: string) => parse(text, { functions })
const series = (text: string, order: number, at: Expr.Expr | number = 0, more?: Calculus.ApproachOptions) =>
  Calculus.series(read(text), "x", { at, order, functions, ...more })

test.each<[string, number, string | number, string]>([
  ["exp(x)", 3, 0, "1 + x + x ^ 2 / 2 + x ^ 3 / 6"],
  ["sin(x)", 0, 0, "0"],
  ["cot(x)", 3, 0, "1 / x - x / 3 - x ^ 3 / 45"],
  ["1/(1 - x - x^2)", 4, 0, "1 + x + 2 * x ^ 2 + 3 * x ^ 3 + 5 * x ^ 4"],
  ["(sin(tan(x)) - tan(sin(x)))/x^7", 2, 0, "-1 / 30 - 29 * x ^ 2 / 756"],
  ["(1 + x)^(1/x)", 2, 0, "e - e * x / 2 + 11 * e * x ^ 2 / 24"],
  ["sin(x)^2 + cos(x)^2", 9, 0, "1"],
  ["x^3", 1e9, -2, "-8 + 12 * (x + 2) - 6 * (x + 2) ^ 2 + (x + 2) ^ 3"],
  ["sqrt(x)", 2, 4, "2 + (x - 4) / 4 - (x - 4) ^ 2 / 64"],
  ["tan(x)", 1, "pi/2", "-1 / (x - pi / 2) + (x - pi / 2) / 3"],
  ["sin(x)", 2, "a", "sin(a) + (x - a) * cos(a) - (x - a) ^ 2 * sin(a) / 2"],
  ["1/(a + b x)", 1, 0, "1 / a - b * x / a ^ 2"],
  ["x^3/(a + x)", 2, 0, "a == 0 ? x ^ 2 : 0"],
  ["atan(x)", 3, -Infinity, "-pi / 2 - 1 / x + 1 / (3 * x ^ 3)"],
  ["x^3/(x - 1)", 1, Infinity, "x ^ 2 + x + 1 + 1 / x"],
  ["x! e^x/(x^x sqrt(2 pi x))", 3, Infinity, "1 + 1 / (12 * x) + 1 / (288 * x ^ 2) - 139 / (51840 * x ^ 3)"],
  ["gamma(x)", 0, 0, "1 / x + digamma(1)"],
  ["sqrt(x^4 + x^6)", 4, 0, "x ^ 2 + x ^ 4 / 2"],
  ["abs(x - 1)", 3, 0, "1 - x"],
  ["x == 0 ? 1 : (exp(x) - 1)/x", 2, 0, "1 + x / 2 + x ^ 2 / 6"],
  ["x ceil(x^2)", 3, 0, "x"]
])("%s to order %d at %s", (formula, order, at, terms) =>
  expect(String(ok(series(formula, order, typeof at === "string" ? read(at) : at)))).toBe(terms)
)

test.each([
  "tan(x) + sec(x)",
  "x^x",
  "asin(x) acos(x/2)",
  "atan(x^2) + acot(x)",
  "asinh(x) + atanh(x) + acosh(1 + x)",
  "log(2 + x, 3 + x)",
  "cbrt(x - 2) + hypot(x, 1)",
  "atan2(x, -1) + mod(7x, 2)",
  "gamma(x - 2) + erfc(x)",
  "digamma(x) + lgamma(x + 3) + normcdf(x)",
  "(a + x)^a"
])("the coefficients of %s are its repeated derivatives, at a number and at a symbol", (formula) => {
  const [order, centre, step] = [3, 0.4, 1.7]
  const point = { a: 1.5, c: centre }
  let [slope, taylor, weight] = [read(formula), 0, 1]
  for (let k = 0; k <= order; k++) {
    taylor += weight * valueAt(slope, { ...point, x: centre }, { functions })
    weight *= step / (k + 1)
    slope = ok(Calculus.derivative(slope, "x", { functions }))
  }
  const needsNumber = /mod|acot|gamma/.test(formula) || sized(/as|log/.test(formula), false)
  for (const at of needsNumber ? [centre] : [centre, read("c")]) {
    expectClose(valueAt(ok(series(formula, order, at)), { ...point, x: centre + step }, { functions }), taylor, 1e-8)
  }
})

test.each<[string, number]>([
  ["1/ln(1 + x)^2", 0],
  ["exp(cos(x))/sinh(x)^3", 0],
  ["lgamma(x) - (x - 1/2) ln(x)", Infinity],
  ["polygamma(2, x) + digamma(x) - ln(x)", Infinity],
  ["exp(x^2) erfc(x)", Infinity],
  ["cbrt(x^3 + x) + sqrt(x^2 + x)", -Infinity]
])("what the series of %s at %d leaves out is of the next order", (formula, at) => {
  const rest = Expr.sub(read(formula), ok(series(formula, 7, at)))
  const near = Tree.substitute(rest, { x: at === 0 ? 0.001 : Math.sign(at) * 1000 })
  expect(Math.abs(ok(Exact.toNumber(near, {}, { functions })))).toBeLessThan(1e-22)
})

test("order 50 of tan(x) is within the strict limits, and has the tangent numbers", () => {
  // Each derivative of tan(x) is a polynomial in it.
  let [derivative, factorial, sum] = [[0n, 1n], 1n, Expr.num(0) as Expr.Expr]
  for (let k = 1; k <= 50; k++) {
    const before = derivative
    const term = (i: number) => BigInt(i) * (before[i] ?? 0n)
    derivative = Array.from({ length: before.length + 1 }, (_, i) => term(i + 1) + term(i - 1))
    factorial *= BigInt(k)
    sum = Expr.add(sum, Expr.div(Expr.num(derivative[0]), Expr.num(factorial)))
  }
  const found = ok(pipe(read("tan(x)"), Calculus.series("x", { order: 50, limits: Expr.strictLimits })))
  expect(ok(Exact.toFraction(found, { x: 1 }))).toEqual(ok(Exact.toFraction(sum)))
})

test.each(
  Object.entries({
    "sqrt(x)": "Branch",
    "cbrt(x)": "Branch",
    "x ln(x^2)": "Branch",
    "x^x": "Branch",
    "abs(x)": "Kink",
    "sqrt(x^2 + x^4)": "Kink",
    "(x^2)^1.5": "Kink",
    "floor(x)": "Kink",
    "floor(-x^2)": "Kink",
    "0^(x^2)": "Kink",
    "x == 0 ? 2 : sin(x)/x": "Kink",
    "sqrt(x)^2": "NoValue",
    "ln(x - 1)": "NoValue",
    "1/(sin(x)^2 + cos(x)^2 - 1)": "NoValue"
  })
)("%s has no series at 0: %s", (formula, reason) =>
  expect(failure(series(formula, 3))).toMatchObject({ _tag: "NoSeries", reason })
)

test.each(["exp(1/x)", "exp(-1/x^2)", "sin(1/x)", "x^a", "floor(x + a)"])("%s is Unsolved at 0", (formula) =>
  expect(failure(series(formula, 3))._tag).toBe("Unsolved")
)

test("one side may have a series where both together have none", () => {
  expect(String(ok(series("abs(x)", 3, 0, { from: "left" })))).toBe("-x")
  expect(String(ok(series("cos(sqrt(x))", 1, 0, { from: "right" })))).toBe("1 - x / 2")
})

test("the order is checked, and limits end the work", () => {
  for (const order of [-1, 1.5, NaN, Infinity]) expect(failure(series("x", order))._tag).toBe("InvalidOrder")
  expect(failure(series("exp(x)", 1e9, 0, { limits: Expr.strictLimits }))._tag).toBe("LimitExceeded")
})
