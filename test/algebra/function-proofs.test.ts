/** Whatever `equivalent` believes about a standard function is checked by value. */
import { expect, test } from "vitest"
import { BINARY, UNARY } from "../support/arbitraries.ts"
import { ACROSS_DOMAINS, gridOf } from "../support/grid.ts"
import { isClose, parse, valueAt } from "../support/helpers.ts"
import { behind } from "../support/near-misses.ts"
import { sampled } from "../support/size.ts"
import { compareAt, verdictOn } from "../support/verdicts.ts"

const hide = behind("u < -5")

const isProved = (left: string, right: string) => verdictOn(hide(parse(left)), hide(parse(right))) === "Equal"

const differ = (left: string, right: string) => {
  const [a, b] = [parse(left), parse(right)]
  return gridOf([a, b], ACROSS_DOMAINS).some((point) => compareAt(a, b, point) === "different")
}

/** Those of the others that are proved equal to a formula, although a value differs. */
const mistakenFor = (formula: string, others: Array<string>) =>
  others.filter((other) => isProved(formula, other) && differ(formula, other))

test.each(
  Object.entries({
    "cbrt(x)": "root(x, 3)",
    "hypot(x, y)": "sqrt(x^2 + y^2)",
    "expm1(x)": "exp(x) - 1",
    "log1p(x)": "ln(1 + x)",
    "log2(x)": "ln(x) / ln(2)",
    "log10(x)": "log(x, 10)",
    "tan(x)": "sin(x) / cos(x)",
    "cot(x)": "cos(x) / sin(x)",
    "sec(x)": "1 / cos(x)",
    "csc(x)": "1 / sin(x)",
    "acos(x)": "pi/2 - asin(x)",
    "acot(x)": "x ? atan(1/x) : pi/2",
    "asec(x)": "acos(1/x)",
    "acsc(x)": "asin(1/x)",
    "sinh(x)": "(exp(x) - exp(-x)) / 2",
    "cosh(x)": "(exp(x) + exp(-x)) / 2",
    "tanh(x)": "sinh(x) / cosh(x)",
    "coth(x)": "cosh(x) / sinh(x)",
    "sech(x)": "1 / cosh(x)",
    "csch(x)": "1 / sinh(x)",
    "asinh(x)": "ln(x + sqrt(x^2 + 1))",
    "acosh(x)": "ln(x + sqrt(x - 1) sqrt(x + 1))",
    "atanh(x)": "(ln(1 + x) - ln(1 - x)) / 2",
    "acoth(x)": "atanh(1/x)",
    "asech(x)": "acosh(1/x)",
    "acsch(x)": "asinh(1/x)",
    "abs(x)": "x sign(x)",
    "min(x, y)": "(x + y - abs(x - y)) / 2",
    "max(x, y)": "(x + y + abs(x - y)) / 2",
    "ceil(x)": "-floor(-x)",
    "mod(x, y)": "x - y floor(x/y)"
  })
)("%s is proved to be %s", (a, b) => expect([isProved(a, b), differ(a, b)]).toEqual([true, false]))

const known = new Map<string, Array<number>>()

const valuesOf = (text: string): Array<number> => {
  if (!known.has(text)) {
    const expr = parse(text)
    known.set(
      text,
      [-2.3, -0.4, 0.4, 3.6].map((x) => valueAt(expr, { x }))
    )
  }
  return known.get(text)!
}

/** The quick run takes all candidates that share a whole stretch with the formula, and a sample of the others. */
const likely = (formula: string, candidates: Array<string>, stride: number, turn: number) => {
  const values = valuesOf(formula)
  const isNear = (text: string) =>
    valuesOf(text).some((value, i) => !Number.isInteger(value) && isClose(value, values[i]))
  return [...new Set([...sampled(candidates, stride, turn), ...candidates.filter(isNear)])]
}

test.each(UNARY)("nothing false is proved of the symmetry, sign or period of %s", (f) => {
  const others = [`${f}(-x)`, `-${f}(-x)`, `abs(${f}(x))`, `${f}(abs(x))`, `${f}(x + pi)`, `${f}(x + 2pi)`, "x", "0"]
  expect(mistakenFor(`${f}(x)`, likely(`${f}(x)`, others, 4, UNARY.indexOf(f)))).toEqual([])
})

const DISGUISED = UNARY.flatMap((g) => [`${g}(x)`, `${g}(1/x)`, `-${g}(x)`, `1/${g}(x)`, `pi/2 - ${g}(x)`])

test.each(UNARY)("%s is mistaken for no other function", (f) => {
  expect(mistakenFor(`${f}(x)`, likely(`${f}(x)`, DISGUISED, 97, UNARY.indexOf(f)))).toEqual([])
})

test.each(UNARY)("%s is mistaken for the inverse of no function", (f) => {
  const compositions = UNARY.map((g) => `${f}(${g}(x))`)
  expect(mistakenFor("x", likely("x", compositions, 37, UNARY.indexOf(f)))).toEqual([])
})

test.each(BINARY)("%s of two arguments is mistaken for no other function", (f) => {
  const variants = [
    `${f}(y, x)`,
    `${f}(-x, y)`,
    `-${f}(-x, y)`,
    `${f}(x, -y)`,
    `abs(${f}(x, y))`,
    "atan(x/y)",
    "x",
    "0"
  ]
  const others = BINARY.map((g) => `${g}(x, y)`)
  expect(mistakenFor(`${f}(x, y)`, [...variants, ...sampled(others, 5, BINARY.indexOf(f))])).toEqual([])
})
