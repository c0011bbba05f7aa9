import { fc } from "@fast-check/vitest"
import { Result } from "effect"
import { Algebra, Dag, Expr, Latex, Tree } from "effect-expr"
import { describe, expect, test } from "vitest"
import { algebraic, anyPoint, formula, type Point, polynomial } from "../support/arbitraries.ts"
import { isWellConditioned } from "../support/conditioning.ts"
import { expectClose, failure, isClose, ok, parse, reaches, trueValueAt, valueAt } from "../support/helpers.ts"
import { runs, sized } from "../support/size.ts"

type Operation = (expr: Expr.Expr) => Result.Result<Expr.Expr, Algebra.AlgebraError>

const table = (operation: Operation, rows: Record<string, string>) =>
  test.each(Object.entries(rows))("%s is %s", (text, expected) =>
    expect(String(ok(operation(parse(text))))).toBe(expected)
  )

const mixed = fc.oneof(algebraic, formula)

/** A short formula may be refused only for a division by zero, and then it has no value anywhere. */
const expectRightRefusal = (error: Algebra.AlgebraError, expr: Expr.Expr, point: Point) => {
  expect(error._tag).toBe("DivisionByZero")
  if (isWellConditioned(expr, point)) expect(valueAt(expr, point)).toBeNaN()
}

describe("simplify", () => {
  table(Algebra.simplify(), {
    "a*x^2 + 3*x + 2*x + c": "a * x ^ 2 + 5 * x + c",
    "2(x + y) - (x - y)": "x + 3 * y",
    "x + -1*y": "x - y",
    "x * 2^-1": "x / 2",
    "x^-1": "1 / x",
    "0.1x + 0.2x": "0.3 * x",
    "x + 1e-30 - x": "1e-30",
    "x * y * x / y": "x ^ 2",
    "(x^2 - 1)/(x - 1)": "x + 1",
    "sqrt(x^2)": "abs(x)",
    "(x^2)^(1/2)": "abs(x)",
    "sqrt(60)/sqrt(15)": "2",
    "sin(pi/6)": "1 / 2",
    "y + sin(u)^2 + cos(u)^2": "y + 1",
    "ln(exp(x))": "x",
    "10^log10(x)": "x",
    "log10(2) + log10(5)": "1",
    "log10(100x) - log10(x)": "2",
    "sqrt((1 - sqrt(2))^2)": "sqrt(2) - 1",
    "sign(x) / abs(x)": "1 / x",
    "sin(2x) / sin(x)": "2 * cos(x)",
    "atan2(1, 1)": "pi / 4",
    "(x^3 - 8)/(x - 2)": "x ^ 2 + 2 * x + 4",
    "-4a c + b^2": "b ^ 2 - 4 * a * c",
    "exp(x) * exp(-x)": "1",
    "2 > 1 ? x : y": "x",
    "(x + 1)^10": "(x + 1) ^ 10",
    "(x + 1)^2 - x^2": "2 * x + 1",
    "x > 0 ? 1/0 : x + x": "x > 0 ? 1 / 0 : 2 * x"
  })

  describe("a trial that wins is made, though nothing or little is repeated", () =>
    table(Algebra.simplify(), {
      "c * (1/a + 1/b)": "c / a + c / b",
      "1 / (1 - b/c)": "-c / (b - c)",
      "-(1 - a) / b": "(a - 1) / b",
      "(2a + 2b) / c": "2 * (a + b) / c",
      "1/(2a) + 1/(2b)": "(a + b) / (2 * a * b)",
      "1 - 1/(x + 1)": "x / (x + 1)",
      "a/c + b/c": "(a + b) / c",
      "1/sin(x)^2 - 1": "cot(x) ^ 2",
      "1 / (x y sqrt(1/x + 1/y))": "sqrt(1 / x + 1 / y) / (x + y)"
    }))

  table(Algebra.simplify({ positive: ["x"] }), { "sqrt(x^2)": "x", "(x^a)^b": "x ^ (a * b)" })

  test("is idempotent", () => {
    reaches(0.8, fc.tuple(mixed, anyPoint), ([expr, point]) => {
      const once = Algebra.simplify(expr)
      if (Result.isFailure(once)) expectRightRefusal(once.failure, expr, point)
      else expect(ok(Algebra.simplify(once.success))).toBe(once.success)
      return Result.isSuccess(once)
    })
  })

  test("a variable named e stays apart from the constant, also through LaTeX", () => {
    const expr = parse("`e` * exp(1)")
    for (const form of [expr, ok(Algebra.simplify(expr))]) {
      expectClose(valueAt(form, { e: 2 }), 2 * Math.E)
      expectClose(valueAt(Latex.parseUnsafe(Latex.printUnsafe(form)), { e: 2 }), 2 * Math.E)
    }
  })

  test("an unchanged subtree is the same object", () => {
    const expr = parse("sin(x + y) + 0")
    expect(ok(Algebra.simplify(expr))).toBe(Tree.children(expr)[0])
  })
})

describe("distribute", () =>
  table(Algebra.distribute(), { "(a + b) * c": "a * c + b * c", "x * (x - 1)": "x * x - x * 1" }))

describe("expand", () =>
  table(Algebra.expand(), {
    "(x + y)^2": "x ^ 2 + 2 * x * y + y ^ 2",
    "(x - 1)(x + 1)": "x ^ 2 - 1",
    "(10^20 x + 1)^2": "1e40 * x ^ 2 + 200000000000000000000 * x + 1"
  }))

test.each([1n, 10n ** 9n])("a large expansion is exact, with the coefficient %s", (k) => {
  const n = sized(10n, 15n)
  const expanded = ok(Algebra.expand(parse(`let p = (${k}x + y - z + w)^${n}; p * (p + w)`)))
  const atPoint = ok(Algebra.foldConstants(Tree.substitute(expanded, { x: 2, y: 3, z: -5, w: 7 })))
  const p = (2n * k + 15n) ** n
  expect(String(atPoint)).toBe(String(Expr.num(p * (p + 7n))))
  expect(Dag.nodes(expanded).filter((node) => Expr.isPow(node) && !Expr.isVar(node.left))).toEqual([])
})

describe("collect", () => table(Algebra.collect("x"), { "a*x + b*x + c + x^2": "x ^ 2 + (a + b) * x + c" }))

describe("cancel", () => {
  table(Algebra.cancel(), {
    "(x^2 - y^2)/(x^2 + 2x y + y^2)": "(x - y) / (x + y)",
    "(x^2 - 1)^2 / (x^2 + x)^2": "(x ^ 2 - 2 * x + 1) / x ^ 2",
    "1/x + 1/y": "(x + y) / (x * y)"
  })

  test("a common factor goes", () => {
    reaches(
      0.5,
      fc.tuple(polynomial, polynomial, polynomial),
      ([a, b, common]) => {
        const padded = Algebra.cancel(
          Expr.div(ok(Algebra.expand(Expr.mul(a, common))), ok(Algebra.expand(Expr.mul(b, common))))
        )
        if (Result.isFailure(padded)) expect(String(ok(Algebra.expand(Expr.mul(b, common))))).toBe("0")
        else expect(String(padded.success)).toBe(String(ok(Algebra.cancel(Expr.div(a, b)))))
        return Result.isSuccess(padded)
      },
      runs(100, 300)
    )
  })
})

describe.each<[string, Operation]>([
  ["simplify", Algebra.simplify()],
  ["expand", Algebra.expand()],
  ["cancel", Algebra.cancel()],
  ["distribute", Algebra.distribute()],
  ["collect", Algebra.collect("x")]
])("%s", (_, operation) => {
  test("keeps the value wherever the input has one", () => {
    reaches(0.4, fc.tuple(mixed, anyPoint), ([expr, point]) => {
      const value = valueAt(expr, point)
      if (Number.isNaN(value) || !isWellConditioned(expr, point)) return false
      const result = ok(operation(expr))
      // The terms of an expanded power can cancel all the digits of a double.
      const isInDoubt = !isClose(valueAt(result, point), value, 1e-6, 1e-6)
      if (isInDoubt) expectClose(trueValueAt(result, point), value, 1e-6, 1e-6)
      return true
    })
  })

  test.each(["0/0", "0 * (1/0)", "x + 1/(2 - 2)"])("fails on %s", (text) => {
    expect(failure(operation(parse(text)))._tag).toBe("DivisionByZero")
  })
})

describe("simplifyWithConditions", () => {
  test.each([
    ["x/x", "1", ["x != 0"]],
    ["sqrt(x)^2", "x", ["x >= 0"]],
    ["1/x + 1/x", "2 / x", []]
  ])("%s", (text, simplified, expected) => {
    const { conditions, expr } = ok(Algebra.simplifyWithConditions(parse(text)))
    expect([String(expr), conditions.map(String)]).toEqual([simplified, expected])
  })

  test("the input has a value exactly where the result has one and the conditions hold", () => {
    reaches(0.6, fc.tuple(mixed, anyPoint), ([input, point]) => {
      const result = Algebra.simplifyWithConditions(input)
      if (Result.isFailure(result)) expectRightRefusal(result.failure, input, point)
      if (Result.isFailure(result) || !isWellConditioned(input, point)) return false
      const { conditions, expr } = result.success
      const agrees = (at: typeof trueValueAt): boolean => {
        const holds = conditions.every((condition) => Math.abs(at(condition, point)) > 0)
        return (holds && !Number.isNaN(at(expr, point))) === !Number.isNaN(at(input, point))
      }
      // In doubles, `csc(pi)` has a value and `(sqrt(3)^2)!` has none.
      expect(agrees(valueAt) || agrees(trueValueAt)).toBe(true)
      return true
    })
  })
})
