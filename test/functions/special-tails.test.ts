/** The special functions where their series cancel or converge slowly. The expected values are mpmath's. */
import { BigDecimal, Schema } from "effect"
import { Exact, Expr, Formula, Functions, Interval } from "effect-expr"
import { expect, test } from "vitest"
import { expectClose, failure, ok, parse, valueAt } from "../support/helpers.ts"

const functions = Functions.extendUnsafe(Functions.standard, Functions.special)
const language = Formula.language(Schema.Struct({}), { functions })
const inFormula = (text: string) => Formula.evaluate(language.parseUnsafe(text), {})

test.each([
  ["normcdf(-5)", "2.866515718791939116737523328746454e-7"],
  ["normcdf(-7)", "1.279812543885835004383623690780833e-12"],
  ["normcdf(-10)", "7.619853024160526065973343251599308e-24"],
  ["normcdf(-50, 100, 10)", "3.670966199312750885786089655334743e-51"],
  ["normcdf(-20)", "2.753624118606233695075622780857465e-89"],
  ["normcdf(-38)", "2.885428360068784308350970481566904e-316"],
  ["erfc(3.5)", "7.430983723414127455236837560956357e-7"],
  ["erfc(6)", "2.151973671249891311659335039918738e-17"],
  ["erfc(-6)", "1.999999999999999978480263287501087"],
  ["erf(-6)", "-0.9999999999999999784802632875010869"],
  ["erfc(27)", "5.237048923789255685016067682849547e-319"]
])("%s has its 34 digits under the strict limits", (text, digits) => {
  expect(BigDecimal.format(ok(inFormula(text)))).toBe(BigDecimal.format(BigDecimal.fromStringUnsafe(digits)))
})

test("no part of a tail is beyond the strict limits", () => {
  const points = Array.from({ length: 200 }, (_, i) => -40 + i / 4)
  expect(points.filter((x) => inFormula(`normcdf(${x})`)._tag === "Failure")).toEqual([])
})

test("the continued fraction gives as many digits as are asked for", () => {
  expect(String(ok(Exact.toDecimal(parse("erfc(7)", { functions }), {}, { functions, digits: 60 })).value)).toBe(
    "418382560777941439861401022389993225002961741381246015204163"
  )
})

test.each([
  [1.402, -0.05933580723751523],
  [1.4616321449683622, -9.241265521729427e-17],
  [1.52, 0.05502211457955164]
])("digamma(%d) keeps its digits near the zero", (x, value) => {
  expectClose(valueAt(parse("digamma(x)", { functions }), { x }, { functions }), value, 1e-14, 0)
})

test.each([
  [1, 2, 0.8856031944108887],
  [-1.9, -1.1, 2.30240725833968],
  [-3.9, -3.1, 0.24512753983436625]
])("the range of gamma from %d to %d starts at its minimum", (low, high, least) => {
  expectClose(
    ok(Interval.range(parse("gamma(x)", { functions }), { x: [low, high] }, { functions })).low,
    least,
    2e-12,
    0
  )
})

test("a function is charged for the long integers that it needs below 0", () => {
  const sum = parse(Array.from({ length: 100 }, (_, i) => `lgamma(x + ${i}e-9)`).join("+"), { functions })
  const over = (x: readonly [number, number]) =>
    Interval.range(sum, { x }, { functions, limits: { ...Expr.strictLimits, work: 10_000 } })
  expect(over([2.45, 2.46])._tag).toBe("Success")
  expect(failure(over([-2.46, -2.45]))._tag).toBe("LimitExceeded")
})
