import { fc } from "@fast-check/vitest"
import { Result } from "effect"
import { Algebra, type Expr } from "effect-expr"
import { expect, test } from "vitest"
import { edgePoint, piecewise, type Point } from "../support/arbitraries.ts"
import { isWellConditioned } from "../support/conditioning.ts"
import { gridOf } from "../support/grid.ts"
import { expectClose, parse, reaches, valueAt } from "../support/helpers.ts"
import { exactAt, isFraction, toNumber } from "../support/oracle.ts"
import { runs } from "../support/size.ts"
import { expectSame } from "../support/verdicts.ts"

const pointsOf = (expr: Expr.Expr) => gridOf([expr], [-9, -0.5, 0, 1, 4])
const hasValue = (expr: Expr.Expr) => (point: Point) => isFraction(exactAt(expr, point))
const hasNone = (expr: Expr.Expr) => (point: Point) => exactAt(expr, point) === "none"

test.each([
  ["0.1 + 0.2 == 0.3", 1],
  ["mod(-7, 3) + floor(-1/2)", 1],
  ["sqrt(9/4) * 4^-1.5", 0.1875],
  ["0 and 1/0", 0],
  ["sqrt(-1) * 0", "none"],
  ["sqrt(2)", "unknown"]
])("to the oracle, %s is %s", (text, expected) => {
  const value = exactAt(parse(text))
  expect(isFraction(value) ? toNumber(value) : value).toBe(expected)
})

test("the oracle and the evaluator agree", () => {
  reaches(0.6, fc.tuple(piecewise, edgePoint), ([expr, point]) => {
    const value = exactAt(expr, point)
    if (value === "unknown" || !isWellConditioned(expr, point)) return false
    expectClose(valueAt(expr, point), value === "none" ? NaN : toNumber(value), 1e-7, 1e-7)
    return true
  })
})

test.each<[string, (expr: Expr.Expr) => Result.Result<Expr.Expr, Algebra.AlgebraError>]>([
  ["foldConstants", Algebra.foldConstants()],
  ["simplify", Algebra.simplify()],
  ["expand", Algebra.expand()],
  ["cancel", Algebra.cancel()],
  ["distribute", Algebra.distribute()],
  ["collect", Algebra.collect("x")]
])("%s keeps the exact value wherever the input has one", (_, operation) => {
  reaches(
    0.6,
    piecewise,
    (expr) => {
      const [result, points] = [operation(expr), pointsOf(expr).filter(hasValue(expr))]
      if (Result.isFailure(result)) {
        expect([result.failure._tag, points]).toEqual(["DivisionByZero", []])
        return false
      }
      expect(points.filter(hasNone(result.success))).toEqual([])
      return expectSame(expr, result.success, points)
    },
    runs(150, 300)
  )
})

test("foldConstants gives no value where the input has none", () => {
  reaches(0.05, piecewise, (expr) => {
    const folded = Result.getOrElse(Algebra.foldConstants(expr), ({ partial }) => partial)
    const points = pointsOf(expr).filter(hasNone(expr))
    expect(points.filter(hasValue(folded))).toEqual([])
    return points.length > 0
  })
})
