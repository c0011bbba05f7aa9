import { fc } from "@fast-check/vitest"
import { Result } from "effect"
import { Algebra, Expr, Latex, Tree } from "effect-expr"
import { describe, expect, test } from "vitest"
import { algebraic, anyPoint, polynomial } from "../support/arbitraries.ts"
import { isWellConditioned } from "../support/conditioning.ts"
import { rows, withCorpus } from "../support/corpus.ts"
import { expectClose, failure, nest, ok, parse, reaches, valueAt, x } from "../support/helpers.ts"
import { compare, exactAt, isFraction } from "../support/oracle.ts"
import { runs } from "../support/size.ts"

const countFactors = (expr: Expr.Expr): number => {
  if (expr._tag === "Mul" || expr._tag === "Div") return countFactors(expr.left) + countFactors(expr.right)
  if (expr._tag === "Pow") return countFactors(expr.left) * valueAt(expr.right)
  return expr._tag === "Neg" ? countFactors(expr.operand) : Number(expr._tag !== "Num")
}

const expanded = (expr: Expr.Expr) => ok(Algebra.expand(expr))

describe("factor", () => {
  test.each(
    Object.entries({
      "4 - x^2": "-(x - 2) * (x + 2)",
      "x^6 - 1": "(x - 1) * (x + 1) * (x ^ 2 - x + 1) * (x ^ 2 + x + 1)",
      "x^4 + 4y^4": "(x ^ 2 - 2 * x * y + 2 * y ^ 2) * (x ^ 2 + 2 * x * y + 2 * y ^ 2)",
      "x^4 - 10x^2 + 1": "x ^ 4 - 10 * x ^ 2 + 1",
      "a x + a y + b x + b y": "(a + b) * (x + y)",
      "x/2 + 1/2": "(x + 1) / 2",
      "x^2 - 0.25": "(x - 0.5) * (x + 0.5)",
      "0.5x^2 - 0.5": "0.5 * (x - 1) * (x + 1)",
      "(x^2 - 1)/(2x^2 + 4x + 2)": "(x - 1) / (2 * (x + 1))",
      "sin(x)^2 - sin(x)": "sin(x) * (sin(x) - 1)",
      "4^x - 1": "(2 ^ x - 1) * (2 ^ x + 1)",
      "x e^-x + e^-x": "e ^ -x * (x + 1)",
      "x sqrt(x) - sqrt(x)": "sqrt(x) * (x - 1)",
      "(x + sqrt(2))^2 - 2": "x * (x + 2 * sqrt(2))",
      "x^(2n) - 1": "x ^ (2 * n) - 1",
      "x^(n + 1) + x^n": "x ^ n * (x + 1)",
      "(x + 1)^1000 (x^2 - 1)": "(x - 1) * (x + 1) ^ 1001",
      "x^2 - 1 > 0": "(x - 1) * (x + 1) > 0"
    })
  )("%s is %s", (text, expected) => {
    const result = ok(Algebra.factor(parse(text), { limits: Expr.strictLimits }))
    expect(String(result)).toBe(expected)
    expect(ok(Algebra.factor(result))).toBe(result)
    expect(ok(Algebra.hasForm(result, "factored"))).toBe(true)
  })

  test.each([
    ["x^105 - 1", 8],
    ["x^360 - y^360", 24],
    ["x^1000 - 2", 1],
    ["x^6 + 8", 2],
    ["(6x - 5)^3 (x^2 + 1)", 4],
    ["(7x + 3)^5", 5],
    ["(x^2 - 200) (3x - 1) (x + 4)", 3],
    ["x^3 - 1000000x^2 + 1", 1],
    ["x^4 + x + 1", 1],
    ["x^6 + 4", 1],
    ["x^6 - 4", 2],
    ["x^8 + 4", 2],
    ["(a^5 b^3 c + d^7 f^2 g^4 + h^3 a + 1) (3a^2 h^6 g - b^4 c^5 d^2 + f^3 + 2)^2", 3]
  ])("%s has %d factors", (text, count) => {
    const result = ok(Algebra.factor(expanded(parse(text))))
    expect([countFactors(result), expanded(result)]).toEqual([count, expanded(parse(text))])
  })

  test("reads nested brackets to any depth", () => {
    expect(countFactors(ok(Algebra.factor(nest(29, (inner) => Expr.add(Expr.mul(inner, x), 1), parse("1")))))).toBe(7)
  })

  test("a Swinnerton-Dyer polynomial is irreducible, or ends at the limit", () => {
    const p = [2, 3, 5, 7, 11].reduce((before, prime) => {
      const [a, b] = ["+", "-"].map((sign) =>
        expanded(Tree.substitute(before, { x: parse(`x ${sign} sqrt(${prime})`) }))
      )
      return expanded(Expr.mul(a, b))
    }, parse("x"))
    expect(ok(Algebra.factor(p))).toBe(p)
    expect(failure(Algebra.factor(p, { limits: Expr.strictLimits }))._tag).toBe("LimitExceeded")
  })

  test("the factors multiply back, and each result has its form", () => {
    const property = fc.property(polynomial, polynomial, (a, b) => {
      const input = expanded(Expr.mul(a, b))
      const result = ok(Algebra.factor(input))
      expect(expanded(result)).toEqual(input)
      expect([ok(Algebra.hasForm(input, "expanded")), ok(Algebra.hasForm(result, "factored"))]).toEqual([true, true])
    })
    fc.assert(property, runs(50, 500))
  })

  test("keeps the value wherever there is one", () => {
    reaches(0.3, fc.tuple(algebraic, anyPoint), ([expr, point]) => {
      const [result, value] = [Algebra.factor(expr), valueAt(expr, point)]
      if (Number.isNaN(value) || !isWellConditioned(expr, point)) return false
      if (isWellConditioned(ok(result), point)) expectClose(valueAt(ok(result), point), value, 1e-6, 1e-9)
      return true
    })
  })

  test("a denominator that multiplies out to 0 is found", () => {
    const expr = parse("y + 1/((x + 1)^2 - x^2 - 2x - 1)")
    for (const result of [Algebra.factor(expr), Algebra.apart(expr, "x")])
      expect(failure(result)).toMatchObject({ _tag: "DivisionByZero", path: [1] })
  })
})

describe("apart", () => {
  test.each(
    Object.entries({
      "1/(x^3 - 1)": "1 / (3 * (x - 1)) - (x + 2) / (3 * (x ^ 2 + x + 1))",
      "1/(x^2 (x + 1)^2)": "-2 / x + 1 / x ^ 2 + 2 / (x + 1) + 1 / (x + 1) ^ 2",
      "x^4/(x^2 + 1)^2": "1 - 2 / (x ^ 2 + 1) + 1 / (x ^ 2 + 1) ^ 2",
      "(a x + b)/(c x + d)": "a / c - (a * d - b * c) / (c * (c * x + d))",
      "sin(x) + 1/(x^2 - x)": "sin(x) - 1 / x + 1 / (x - 1)",
      "y/(y + 1)": "y / (y + 1)"
    })
  )("%s is %s", (text, expected) => expect(String(ok(Algebra.apart(parse(text), "x")))).toBe(expected))

  test.each(["1/((x^2 - 2)(x - sqrt(2))(x + 1))", "1/((x - sin(x) - 1)(x^2 - 1))"])("%s gains no pole", (text) => {
    const point = { x: Math.PI }
    expectClose(valueAt(ok(Algebra.apart(parse(text), "x")), point), valueAt(parse(text), point))
  })

  test.each(["1/((x - abs(a))(x^2 - a^2))", "1/((x - sin(a)^2)(x - 1 + cos(a)^2)(x + 1))"])(
    "%s gains no denominator that an identity makes 0",
    (text) => {
      const point = { x: 3, a: 0.5 }
      expectClose(valueAt(ok(Algebra.apart(parse(text), "x")), point), valueAt(parse(text), point))
    }
  )

  test("the fractions add up", () => {
    const base = fc
      .constantFrom("x", "x - 1", "2x + 3", "x^2 + 1", "x - y", "y x^2 + z", "x^3 - 2")
      .map((s) => parse(s))
    const point = { x: 101, y: 37, z: 59 }
    const property = fc.property(polynomial, fc.array(base, { minLength: 1, maxLength: 4 }), (above, bases) => {
      const expr = Expr.div(above, expanded(bases.reduce((a, b) => Expr.mul(a, b))))
      const [before, after] = [expr, ok(Algebra.apart(expr, "x"))].map((side) => exactAt(side, point))
      expect(isFraction(before) && isFraction(after) && compare(before, after)).toBe(0)
    })
    fc.assert(property, runs(15, 300))
  })
})

describe("hasForm", () => {
  const cases: Array<[Algebra.WrittenForm, boolean, string]> = [
    [
      "expanded",
      true,
      "0; x^2 + x; 1 + -3x; x/2 + 1/2; 1/2 * x y; 0.5x - 1; 1/(x + 1); x sqrt(x); y == 2x + 2; x^(1/2)"
    ],
    [
      "expanded",
      false,
      "x^2 + x + x; x^2 + 0x; x + 0; 2*3x; 1x; x x; x^1; (2x)^2; (x y)^2; 2^3 x; -(x + 1); x - (y + 1)"
    ],
    ["expanded", false, "x - -1; (x + 1)/2; x y + y x; 2x/4; x^(1 + 1); sqrt(4) x; sqrt(x + 1)^2; 1/(1/x); 1/(x + x)"],
    ["factored", true, "7; -(x + 1)(x - 2); (x + 1)(x + 1); (2 - x)(x + 2); x^2 + 1; x(x - 2/3); (x/2 - 1)(x/2 + 1)"],
    ["factored", true, "(x + 1)/2; (x - 0.5)(x + 0.5); (x(x + 1))^2; (x - 1)(x + 1)/(x - 1); e^x (x + 1)"],
    ["factored", false, "(2x - 2)(x + 3); x(x^2 - 4); x/2 + 1/2; 0.5x + 0.5; 2*3(x + 1); 1(x + 1); (x^2 - 1)/(x - 1)"],
    ["factored", false, "x(x + 1) + 1; (x + 1 + 1) x; e^(2x) - 1; 1 + 1/x; (x^2 - 1)^(2 - 1); (x + 1)^1"],
    ["lowestTerms", true, "3/4; -3/4; 0.75; x + 1; 1/2 + x/3; (x + 1)/(x - 1); sqrt(2)/2; 1.5/x; 2/(x + 0.5); x^-1"],
    ["lowestTerms", false, "6/8; 3/1; 0/3; -3/-4; 0.5/2; x/0.5; (1 + 2)/4; (x^2 - 1)/(x - 1); (2x + 2)/4; x^2/x"],
    ["lowestTerms", false, "1/(1/x); (x/2 + 1)/3; 2 * (x/2); sqrt(6/8); x^(2/4); sqrt(8)/2; (1 - x)/(x - 1); x x^-1"],
    ["singleFraction", true, "x + 1; 6/8; -(1/x); (x + 1)/(2x); sin(1/x)/2; x^(1/2)/3"],
    ["singleFraction", false, "x/2 + 1/2; 1/(1/x); 2 + 1/2; 1/2 * x; x^-1 + 1; (x/2)^2; 1/x/y"]
  ]

  test.each(cases)("%s is %s for %s", (form, expected, texts) => {
    expect(texts.split("; ").filter((text) => ok(Algebra.hasForm(parse(text), form)) !== expected)).toEqual([])
  })

  test("a mixed number is one number", () => {
    const has = (latex: string, form: Algebra.WrittenForm) => ok(Algebra.hasForm(Latex.parseUnsafe(latex), form))
    expect([has("2\\frac12 x + 1", "expanded"), has("-2\\frac12", "lowestTerms")]).toEqual([true, true])
    expect([has("2\\frac24", "lowestTerms"), has("2\\frac12", "singleFraction")]).toEqual([false, false])
  })

  test("a shared subexpression costs once", () => {
    const squared = nest(200, (inner) => Expr.mul(inner, inner))
    const doubled = nest(200, (inner) => Expr.add(inner, inner))
    expect([squared, doubled].map(Algebra.hasForm("expanded"))).toEqual([Result.succeed(false), Result.succeed(false)])
  })

  test("a division by zero is an error", () => {
    expect(failure(Algebra.hasForm(parse("1/0"), "lowestTerms"))._tag).toBe("DivisionByZero")
  })
})

withCorpus("the public corpus", () => {
  test("factors: each formula has the known number, and they multiply back", () => {
    const missed = rows("factors").filter(({ factors, formula }) => {
      const result = ok(Algebra.factor(parse(formula)))
      const isRight = countFactors(result) === factors && ok(Algebra.hasForm(result, "factored"))
      return !isRight || String(expanded(Expr.sub(result, parse(formula)))) !== "0"
    })
    expect(missed).toEqual([])
  })
})
