/** Whatever `simplify` believes about a standard function is checked by value. */
import { Result } from "effect"
import { Algebra } from "effect-expr"
import { describe, expect, test } from "vitest"
import { BINARY, UNARY } from "../support/arbitraries.ts"
import { isWellConditioned } from "../support/conditioning.ts"
import { ACROSS_DOMAINS, gridOf } from "../support/grid.ts"
import { isClose, parse, valueAt } from "../support/helpers.ts"
import { sampled } from "../support/size.ts"

const isKept = (value: number, expected: number) => Number.isNaN(expected) || isClose(value, expected, 1e-7, 1e-7)

/** Those formulas of which `simplify` changes or loses a value, each with its result and a point that shows it. */
const spoiled = (texts: Array<string>, isTrusted = isWellConditioned) =>
  texts.flatMap((text) => {
    const expr = parse(text)
    const result = Result.getOrElse(Algebra.simplify(expr), () => parse("1/0"))
    if (result === expr) return []
    const point = gridOf([expr], ACROSS_DOMAINS).find(
      (at) => !isKept(valueAt(result, at), valueAt(expr, at)) && isTrusted(expr, at)
    )
    return point === undefined ? [] : [`${text} is not ${String(result)} at ${JSON.stringify(point)}`]
  })

/** Formulas that show what is believed of the sign, the range and the wholeness of a value. */
const probes = (v: string) => [
  ...["abs", "sign", "floor", "ceil"].map((f) => `${f}(${v})`),
  ...[">= 0", "> 0", "<= 0", "== 0", "<= 1", "< 1", "> 1", ">= -1", "> -1", "< pi/2", "? 2 : 3", "and 1"].map(
    (rest) => `${v} ${rest}`
  ),
  `sqrt(${v}^2)`,
  `max(${v}, 0)`,
  `min(${v}, 1)`
]

const SIGNED = ["x", "abs(x)", "-abs(x)", "exp(x)", "-exp(x)"]
const SPECIAL = "0 1 2 3 4 8 10 100 1/2 1/4 3/2 e e^2 sqrt(2) sqrt(3) 1/sqrt(2) 1/sqrt(3) sqrt(3)/2 2/sqrt(3) 2-sqrt(3)"
  .split(" ")
  .flatMap((value) => [value, `-(${value})`])

const upTo = (limit: number) => Array.from({ length: 2 * limit + 1 }, (_, i) => i - limit)
const isOffPoles: typeof isWellConditioned = (expr, point) => Math.abs(valueAt(expr, point)) < 1e9

describe("simplify keeps the value", () => {
  test.each(UNARY)("of %s, reflected and composed", (f) => {
    const args = ["-x", "1 - x", "1/x", "x^2", "-2x", ...UNARY.map((g) => `${g}(x)`)]
    expect(spoiled(args.map((arg) => `${f}(${arg})`))).toEqual([])
  })

  test.each(UNARY)("of the sign and the range of %s", (f) => {
    expect(spoiled(SIGNED.flatMap((arg) => probes(`${f}(${arg})`)))).toEqual([])
  })

  test.each(UNARY)("of %s at special numbers", (f) => expect(spoiled(SPECIAL.map((arg) => `${f}(${arg})`))).toEqual([]))

  test.each(UNARY)("of %s at special angles and after quarter turns", (f) => {
    const angles = [...upTo(25).map((k) => `${k}pi/12`), ...upTo(5).flatMap((k) => [`x + ${k}pi/2`, `${k}pi/2 - x`])]
    expect(
      spoiled(
        angles.map((angle) => `${f}(${angle})`),
        isOffPoles
      )
    ).toEqual([])
  })

  test.each(["sqrt(A)", "(A)^(3/2)", "(A)^(-1/2)", "cbrt(A)^4", "ln(A) - 2ln(abs(x))", "ln(A) - 2ln(x^2)"])(
    "of %s for a product that may be 0 or negative",
    (shape) => {
      const products = ["x^2", "x^2 y", "-x^2 y", "x^4 y^3", "x^2 / y", "4 abs(x) y", "exp(x) y", "x^2 y^2"]
      expect(spoiled(products.map((product) => shape.replace("A", product)))).toEqual([])
    }
  )

  test.each(["", "h"])("of the squares of sin%s and its kin", (h) => {
    const squares = ["sin", "cos", "tan", "cot", "sec", "csc"].map((f) => `${f}${h}(x)^2`)
    const pairs = squares.flatMap((a, i) => [...squares.slice(0, i), `cos${h}(2x) / 2`].map((b) => [a, b]))
    expect(spoiled(pairs.flatMap(([a, b]) => [`${a} + ${b}`, `${a} - ${b}`]))).toEqual([])
  })

  test.each(BINARY)("of %s of two arguments", (f) => {
    const args = ["x", "-x", "y", "x^2", "x^3", "0", "1", "-1", "2", "-2", "3", "1/2", "-8", "e"]
    expect(spoiled(args.flatMap((a) => args.map((b) => `${f}(${a}, ${b})`)))).toEqual([])
  })

  test.each(BINARY)("of the sign and the range of %s of two arguments", (f) => {
    const pairs = SIGNED.flatMap((a) => SIGNED.map((b) => `${f}(${a}, ${b.replace("(x)", "(y)")})`))
    expect(spoiled(sampled(pairs.flatMap(probes), 5))).toEqual([])
  })
})
