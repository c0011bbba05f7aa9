import { Algebra, Expr, Tree } from "effect-expr"
import { expect, test } from "vitest"
import { Budget } from "../../src/internal/core/budget.ts"
import { Kernels } from "../../src/internal/form/kernels.ts"
import { unexpanded } from "../../src/internal/algebra/rational/sides.ts"
import { algebraContext, Pass } from "../../src/internal/algebra/transform.ts"
import { failure, nest, ok, parse } from "../support/helpers.ts"

const series = (count: number, term: (i: number) => string, joint = " + ") =>
  parse(Array.from({ length: count }, (_, i) => term(i)).join(joint))

test.each(
  Object.entries({
    "1.05^30": "1.05 ^ 30",
    "1.05^3": "1.157625",
    "2^100": "1267650600228229401496703205376",
    "p*(1+0.05/365)^(365*30)": "(7301 / 7300) ^ 10950 * p",
    "2^200 - 2 * 2^199": "0",
    "3 * 10^50 * x / 10^49": "30 * x",
    "mod(2^200, 7)": "4",
    "round(1000 * (1 + 0.05/12)^360, 2)": "4467.74",
    "2^200 > 3^127": "0"
  })
)("simplify works out a power only where the result is short: %s", (text, expected) => {
  expect(String(ok(Algebra.simplify(parse(text), { limits: { work: 100_000 } })))).toBe(expected)
})

test("a division by a long power that is 0 is still found", () => {
  expect(failure(Algebra.simplify(parse("1 / (2^200 - 4^100)")))._tag).toBe("DivisionByZero")
})

test.each<[string, Algebra.Operation<Expr.Expr, Algebra.AlgebraError>, Expr.Expr]>([
  ["long coefficients", Algebra.expand, parse("(x + 1)^3000")],
  ["a long GCD", Algebra.expand, parse("3^20000 / 7^11000")],
  ["long literals", Algebra.simplify, series(50, (i) => `x${i} / ${i + 1}e9000`)],
  ["factoring", Algebra.simplify, series(50, (i) => `sqrt(${9_999_999_999_971 - 2 * i})`)],
  ["many trials", Algebra.simplify, series(50, (i) => `sin((x + y + ${i})^4 / (x - y)^2 + 1 / (x + ${i}))`)]
])("limits.work counts %s", (_, operation, expr) => {
  expect(failure(operation(expr, { limits: { work: 30_000 } }))).toMatchObject({ _tag: "LimitExceeded", limit: "work" })
})

test("a shared denominator that comes to 0 is found once, and not on each of 16^8 ways to it", () => {
  const usedOften = (inner: Expr.Expr, level: number) =>
    Tree.substitute(
      series(16, (i) => `a${level}_${i} * s`),
      { s: inner }
    )
  const expr = nest(8, usedOften, parse("1 + 1 / ((x + 1)^2 - x^2 - 2x - 1)"))
  const space = algebraContext(unexpanded, expr, undefined, new Budget(Expr.defaultLimits))
  const { form } = new Pass(space, expr)
  expect(new Kernels(space.forms).toQuotient(form)).toBeUndefined()
})

test("a hopeless power is refused under the default limits", () => {
  expect(failure(Algebra.expand(parse("(x + 1)^100000")))._tag).toBe("LimitExceeded")
})

test("past limits.work, folding leaves long numbers alone and goes on with short ones", () => {
  const expr = parse("3^20000 / 7^11000 + (2 + 3) * x + 1 / (1 - 1)")
  const { partial } = failure(Algebra.foldConstants(expr, { limits: { work: 100 } }))
  expect(String(partial)).toBe("3 ^ 20000 / 7 ^ 11000 + 5 * x + 1 / 0")
})

test("a quotient of long powers folds exactly", () => {
  const folded = ok(Algebra.foldConstants(parse("6^20000 / 21^11000")))
  expect(Tree.size(folded)).toBe(3)
  expect(String(ok(Algebra.foldConstants(Expr.mul(folded, parse("7^11000 / 3^9000 / 2^19999")))))).toBe("2")
})

test("the strict limits leave room for ordinary formulas, and none for costly ones", () => {
  const options = { limits: Expr.strictLimits }
  expect(String(ok(Algebra.cancel(parse("(x^6 - y^6) / (x^4 + x^2 y^2 + y^4)"), options)))).toBe("x ^ 2 - y ^ 2")
  expect(Algebra.equivalent(parse("sin(3x)"), parse("3sin(x) - 4sin(x)^3"), options)._tag).toBe("Equal")
  expect(failure(Algebra.expand(parse("(x + y + z + 1)^40"), options))._tag).toBe("LimitExceeded")
})
