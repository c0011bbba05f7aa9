import { fc } from "@fast-check/vitest"
import { Result } from "effect"
import { Algebra, Evaluate, Tree } from "effect-expr"
import { expect, test } from "vitest"
import { anyPoint, formula } from "../support/arbitraries.ts"
import { isWellConditioned } from "../support/conditioning.ts"
import { expectClose, failure, ok, parse, reaches } from "../support/helpers.ts"

test.each(
  Object.entries({
    "0.1 + 0.2": "0.3",
    "1/3 + 1/6": "1 / 2",
    "sqrt(4) + sqrt(2)": "2 + sqrt(2)",
    "2^100": "1267650600228229401496703205376",
    "(x + 0) * 1 - 0": "x",
    "x^1 / 1": "x",
    "0 * (1/x)": "0 * (1 / x)",
    "1 < 2 ? x : 1/0": "x",
    "x > 0 ? 1/0 : 2+2": "x > 0 ? 1 / 0 : 4",
    "23^13^8": "23 ^ 815730721",
    "sqrt(-4)": "sqrt(-4)"
  })
)("%s folds to %s", (text, expected) => expect(String(ok(Algebra.foldConstants(parse(text))))).toBe(expected))

test("approximate computes the rest", () => {
  expect(String(ok(Algebra.foldConstants(parse("sqrt(2) * x"), { approximate: true })))).toBe("1.4142135623730951 * x")
})

test("a division by zero is a value that holds the rest of the work", () => {
  const { _tag, expr, partial, path } = failure(Algebra.foldConstants(parse("(2+3)*x + 8/0")))
  expect([_tag, String(expr), path, String(partial)]).toEqual(["DivisionByZero", "8 / 0", [1], "5 * x + 8 / 0"])
  expect(failure(Algebra.foldConstants(parse("0 * (x/(1-1))"))).path).toEqual([1])
})

test("an unchanged subtree is the same object", () => {
  const expr = parse("sin(x + y) * (2 + 3)")
  expect(Tree.children(ok(Algebra.foldConstants(expr)))[0]).toBe(Tree.children(expr)[0])
})

test("folding keeps values and failures", () => {
  reaches(0.7, fc.tuple(formula, anyPoint), ([expr, point]) => {
    if (!isWellConditioned(expr, point)) return false
    const folded = Result.getOrElse(Algebra.foldConstants(expr), ({ partial }) => partial)
    const [before, after] = [expr, folded].map(Evaluate.toNumber(point))
    if (Result.isSuccess(before)) expectClose(ok(after), before.success, 1e-7, 1e-8)
    else expect(failure(after)._tag).toBe(before.failure._tag)
    return true
  })
})
