import { Result } from "effect"
import { Algebra, Calculus, Dag, type Expr, Latex, Tree } from "effect-expr"
import { expect, test } from "vitest"
import { type Row, rows, withCorpus } from "./support/corpus.ts"
import { isClose, ok, parse, valueAt } from "./support/helpers.ts"
import { sampled, sized } from "./support/size.ts"

const slopeOf = (expr: Expr.Expr, name: string) => ok(Calculus.derivative(expr, name))
const missed = (name: string, isRight: (row: Row, expr: Expr.Expr) => boolean, stride = 1) =>
  sampled(rows(name), stride).flatMap((row) => (isRight(row, parse(row.formula)) ? [] : [row.formula]))

withCorpus("the public corpus", () => {
  test.each(["physics", "values", "bicycle"])("%s: values and gradients", (name) => {
    const isRight = ({ gradient = {}, point, value }: Row, expr: Expr.Expr) =>
      isClose(valueAt(expr, point), value, 1e-8) &&
      Object.entries(gradient).every(([by, slope]) => isClose(valueAt(slopeOf(expr, by), point), slope, 1e-6))
    expect(missed(name, isRight)).toEqual([])
  })

  test("calculus: slopes", () => {
    const isRight = (row: Row, expr: Expr.Expr) =>
      isClose(valueAt(slopeOf(expr, row.variable), row.point), row.slope, 1e-6)
    expect(missed("calculus", isRight)).toEqual([])
  })

  test("calculus: simplify keeps each value", () => {
    const isRight = ({ derivative, point, variable }: Row, expr: Expr.Expr) =>
      [expr, parse(derivative), slopeOf(expr, variable)].every((input) => {
        const value = valueAt(input, point)
        return Number.isNaN(value) || isClose(valueAt(ok(Algebra.simplify(input)), point), value, 1e-6)
      })
    expect(missed("calculus", isRight, 10)).toEqual([])
  })

  test("calculus: at least 99.5% of the derivatives are proved", () => {
    const isProved = (row: Row, expr: Expr.Expr) =>
      Algebra.equivalent(slopeOf(expr, row.variable), parse(row.derivative))._tag === "Equal"
    expect(missed("calculus", isProved, 5).length).toBeLessThanOrEqual(sized(1, 5))
  })

  test("algebra: at least 99% are equal to the answer, and at most a leaf longer", () => {
    const isRight = ({ answer, positive }: Row, expr: Expr.Expr) => {
      const result = ok(Algebra.simplify(expr, { positive }))
      const isEqual = Algebra.equivalent(result, parse(answer), { positive })._tag === "Equal"
      return isEqual && Tree.leafCount(result) <= Tree.leafCount(parse(answer)) + 1
    }
    expect(missed("algebra", isRight).length).toBeLessThanOrEqual(10)
  })

  test("latex: at least 99% of the problems and their answers read right", () => {
    const isRight = ({ answer, latex, point, value }: Row) =>
      [latex, answer].every((text) =>
        Result.getOrElse(
          Result.map(Latex.parseResult(text), (expr) => isClose(valueAt(expr, point), value, 1e-8)),
          () => false
        )
      )
    const all = rows("latex")
    expect(all.filter(isRight).length / all.length).toBeGreaterThanOrEqual(0.99)
  })

  test("bicycle: simplify keeps the value and does not grow", () => {
    const [{ formula, point, value }] = rows("bicycle")
    const result = ok(Algebra.simplify(parse(formula)))
    expect(isClose(valueAt(result, point), value, 1e-8)).toBe(true)
    expect(Tree.size(result)).toBeLessThanOrEqual(Tree.size(parse(formula)))
    expect(Dag.size(Dag.share(result))).toBeLessThan(2 * Dag.size(Dag.share(parse(formula))))
  })
})
