import { fc } from "@fast-check/vitest"
import { Algebra, Tree } from "effect-expr"
import { expect, test } from "vitest"
import { algebraic, piecewise } from "../support/arbitraries.ts"
import { gridOf } from "../support/grid.ts"
import { parse, reaches } from "../support/helpers.ts"
import { behind, nearMissOf, type Pair } from "../support/near-misses.ts"
import { runs, sized } from "../support/size.ts"
import { expectSame, verdictOn } from "../support/verdicts.ts"

test.each([
  ["(x+1)^2", "x^2 + 2x + 1", "Equal"],
  ["sin(3x)", "3sin(x) - 4sin(x)^3", "Equal"],
  ["cosh(2x)", "(exp(4x) + 1) / (2exp(2x))", "Equal"],
  ["1/(sqrt(x+1) - sqrt(x))", "sqrt(x+1) + sqrt(x)", "Equal"],
  ["a + b + (c ? a : b)", "c ? 2a + b : a + 2b", "Equal"],
  ["(cos(x) == -1) * cos(2x)", "cos(x) == -1", "Equal"],
  ["(-2)^(n + 1)", "-2 * (-2)^n", "Equal"],
  ["ln((x^2 - 1)^2)", "2ln(abs(x - 1)) + 2ln(abs(x + 1))", "Equal"],
  ["sqrt(1 - x^2)", "sqrt(1 - x) sqrt(1 + x)", "Equal"],
  ["sqrt(6 + x - x^2)", "sqrt(3 - x) sqrt(x + 2)", "Equal"],
  ["(4 - x^2)^(3/2)", "(2 - x)^(3/2) (2 + x)^(3/2)", "Equal"],
  ["sqrt(1 - x^2) + (x == -1)", "sqrt(1 - x) sqrt(1 + x)", "Different"],
  ["sqrt(x^2)", "x", "Different"],
  ["1/3", "0.333333333", "Different"],
  ["asin(sin(x))", "x", "Different"],
  ["atan(x) + atan(1/x)", "pi/2", "Different"],
  ["x", "x * (1 + 1/10^30)", "Different"],
  ["abs(x + 5)", "x + 5", "Different"],
  ["a + b + (c ? a : b)", "2a + b", "Different"],
  ["price * (1 - 0.1 * (member and price))", "0.9 * price", "Different"],
  ["sin(6.2831853071795865) > 0", "0", "Different"],
  ["(x == y + 1/8) * abs(exp(1e-400) - 1/2)", "(x == y + 1/8) * (1/2 - exp(1e-400))", "Different"]
])("%s and %s are %s", (a, b, verdict) => expect(verdictOn(parse(a), parse(b))).toBe(verdict))

test.each([
  ["abs(x + 500)", "x + 500"],
  ["abs(x - 500)", "500 - x"],
  ["abs((x - 70)(x - 71))", "(x - 70)(x - 71)"],
  ["max(x^3, -1000)", "x^3"],
  ["sqrt((x + y + 50)^2)", "x + y + 50"],
  ["x > 1/7", "x >= 1/7"],
  ["sign(7x - 1)^2", "1"],
  ["x == y + 1/7", "0"],
  ["x^2 == 2", "0"],
  ["u < -5 ? ln(x - 1) - ln((x^2 - 1)^2) : 0", "u < -5 ? -ln(x + 1) : 0"],
  ["cos(x) == -1", "0"],
  ["(cos(x) == -1) * cos(2x)", "-(cos(x) == -1)"],
  ["n < -5 ? (-1)^(n + 1) : 0", "n < -5 ? (-1)^n : 0"],
  ["x + (7y - 1 ? x : 0)", "2x"],
  ["x * (7y - 1 or x - x)", "x"]
])("%s and %s differ on a narrow set", (a, b) => expect(verdictOn(parse(a), parse(b))).not.toBe("Equal"))

test("one use of the distributive law on a long sum", () => {
  const s = Array.from({ length: sized(200, 800) }, (_, i) => `v${i}`).join("+")
  expect(Algebra.equivalent(parse(`(${s}) * (y + 1)`), parse(`y * (${s}) + ${s}`))._tag).toBe("Equal")
})

const substituted = fc
  .tuple(algebraic, fc.constantFrom("abs(x)", "-x", "sqrt(x)^2", "cbrt(x^3)", "ln(exp(x))"))
  .filter(([expr]) => Tree.variables(expr).includes("x"))
  .map(([expr, x]): Pair => [expr, Tree.substitute(expr, { x: parse(x) })])

const condition = fc.constantFrom("1", "u < -5", "u < -5", "u == v + 1/8", "not u")

test.each([
  ["piecewise", nearMissOf(piecewise)],
  ["elementary", fc.oneof(nearMissOf(algebraic), substituted)]
])("no verdict is wrong on %s near misses, in the open or behind a narrow condition", (_, pairs) => {
  reaches(
    0.35,
    fc.tuple(pairs, condition),
    ([[a, b], where]) => {
      const hide = behind(where)
      return verdictOn(hide(a), hide(b)) === "Equal" && expectSame(a, b, gridOf([a, b]))
    },
    runs(120, 300)
  )
})
