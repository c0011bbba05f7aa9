import { Result } from "effect"
import { Evaluate, Exact, Functions, Spreadsheet } from "effect-expr"
import { expect, test } from "vitest"
import { rows, withCorpus } from "../../support/corpus.ts"
import { isClose } from "../../support/helpers.ts"

const valueOf = (text: string, cells: Record<string, number>): number | string => {
  const expr = Spreadsheet.parseUnsafe(text, { isBlank: (cell) => !Object.hasOwn(cells, cell) })
  return Result.getOrElse(Exact.toNumber(expr, cells), (error) => error._tag)
}

test.each<[string, number | string]>([
  ["=AVERAGE(A1:A4)", 6],
  ["=AVERAGE(A1,A2,A3)", 6],
  ["=AVERAGE(A1,A2+0,A3)", 4],
  ["=MIN(A1:A4)+PRODUCT(A1:A4)", 36],
  ["=VAR(A1:A4)", 8],
  ["=COUNT(A1:A4,7,1/A2)", 3],
  ["=A1*A2+A3", 8],
  ["=A1/A2", "DivisionByZero"],
  ["=SUMPRODUCT(A1:A3,A1:A3+1)", 92],
  ["=NPV(1,A1:A3)", 4],
  ["=AND(A1:A4)*1", 1],
  ["=SUM(B1:B3)+MAX(B1:B3)+PRODUCT(B1)+COUNT(B1:B3)+NPV(0.1,B1:B3)", 0],
  ["=AVERAGE(B1:B3)", "DivisionByZero"],
  ["=OR(B1:B3)", "DomainError"],
  ["=rate", "UnboundVariable"]
])("with A2 blank, %s is %s", (text, expected) => expect(valueOf(text, { A1: 4, A3: 8 })).toBe(expected))

test("without the option, COUNT needs each cell, and a user's own count keeps its name", () => {
  expect(Evaluate.toNumber(Spreadsheet.parseUnsafe("=COUNT(A1:A2)"), { A1: 1 })._tag).toBe("Failure")
  const functions = Functions.extendUnsafe(Functions.standard, [{ name: "count", arity: 1, evaluate: (x) => 10 * x }])
  expect(Evaluate.toNumberUnsafe(Spreadsheet.parseUnsafe("=COUNT(4)", { functions }), {}, { functions })).toBe(40)
})

test.each<[string, number | string]>([
  ["=TRUNC(-0.5999999999999996,1)", -0.6],
  ["=TRUNC(-0.599999999999999,1)", -0.5],
  ["=ROUNDDOWN(0.100999999999999,3)", 0.1],
  ["=ROUNDUP(0.1000000000000004,1)", 0.1],
  ["=ROUNDUP(0.100000000000001,1)", 0.2],
  ["=ROUND(21.9*0.15,2)", 3.29],
  ["=PMT(-3,5,100)", "DomainError"],
  ["=PMT(-1,5,100)", "DomainError"],
  ["=PMT(-0.5,1,100)", -50]
])("%s is %s, as in Excel", (text, expected) => expect(valueOf(text, {})).toBe(expected))

withCorpus("the public corpus", () => {
  test("blanks: each formula has the value that Excel saved", () => {
    const missed = rows("blanks").filter(
      ({ formula, point, value }) => !isClose(Number(valueOf(formula, point)), value, 1e-8)
    )
    expect(missed).toEqual([])
  })
})
