import { fc } from "@fast-check/vitest"
import { BigDecimal, Result } from "effect"
import { Exact, Expr, Model, Spreadsheet } from "effect-expr"
import { expect, test, vi } from "vitest"
import { copyReaderOf } from "../../src/internal/formula/model/patterns.ts"
import { failure, ok } from "../support/helpers.ts"
import { runs, sized } from "../support/size.ts"

const SHEET = { notation: "spreadsheet" } as const
const ROWS = sized(3000, 5000)

const column = <A>(letter: string, count: number, at: (row: number) => A): Record<string, A> =>
  Object.fromEntries(Array.from({ length: count }, (_, i) => [`${letter}${i + 1}`, at(i + 1)]))
const cents = (row: number): number => (row * 7919) % 10_007
const shown = (result: Result.Result<BigDecimal.BigDecimal, { _tag: string }>): string =>
  Result.match(result, { onSuccess: BigDecimal.format, onFailure: (error) => error._tag })

test("exponential smoothing keeps its cents down a long column", () => {
  const formulas = column("B", ROWS, (i) => (i === 1 ? "=A1" : `=B${i - 1}+0.3*(A${i}-B${i - 1})`))
  const values = Model.evaluate(
    Model.makeUnsafe(formulas, SHEET),
    column("A", ROWS, (i) => cents(i) / 100),
    { places: 2 }
  )
  // The true value in cents is `scaled / unit`.
  let [scaled, unit] = [BigInt(cents(1)), 1n]
  for (let i = 2; i <= ROWS; i++) {
    ;[scaled, unit] = [7n * scaled + 3n * BigInt(cents(i)) * unit, 10n * unit]
    expect(ok(values[`B${i}`]).value).toBe((2n * scaled + unit) / (2n * unit))
  }
})

test("an update far down such a column keeps the precision that was reached", () => {
  const formulas = column("B", ROWS, (i) => (i === 1 ? "=A1" : `=B${i - 1}+0.3*(A${i}-B${i - 1})`))
  const [model, inputs] = [Model.makeUnsafe(formulas, SHEET), column("A", ROWS, (i) => cents(i) / 100)]
  const change = { [`A${0.8 * ROWS}`]: 7 }
  const updated = Model.start(model, inputs, { places: 2 }).update(change)
  expect(Object.values(updated.values).map(shown)).toEqual(
    Object.values(Model.evaluate(model, { ...inputs, ...change }, { places: 2 })).map(shown)
  )
})

test("running totals share their sums, and show none of that", () => {
  const model = Model.makeUnsafe(
    column("B", ROWS, (i) => `=SUM($A$1:A${i})`),
    { ...SHEET, totalLimits: { nodes: 30 * ROWS } }
  )
  const inputs = column("A", ROWS, cents)
  expect(model.inputs).toEqual(Object.keys(inputs))
  expect(model.names).toEqual(Object.keys(model.formulas))
  const state = Model.start(model, inputs).update({ [`A${ROWS - 1}`]: 0 })
  expect(state.computed).toEqual([`B${ROWS - 1}`, `B${ROWS}`])
  expect(Model.dependents(model, `A${ROWS - 1}`)).toEqual(state.computed)
  let sum = 0
  for (let i = 1; i <= ROWS; i++) expect(shown(state.get(`B${i}`))).toBe(String((sum += i === ROWS - 1 ? 0 : cents(i))))
})

test("a function of long ranges has the value that it has cell by cell", () => {
  const corner = fc.tuple(
    fc.constantFrom("A", "B", "C", "K", "BZ"),
    fc.oneof(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 90 }))
  )
  const range = fc.tuple(corner, corner).map((corners) => corners.map((each) => each.join("")).join(":"))
  const name = fc.constantFrom("SUM", "SUMSQ", "AVERAGE", "MIN", "MAX", "COUNT")
  const hash = (cell: string): number =>
    Array.from(cell).reduce((all, each) => (all * 31 + each.charCodeAt(0)) % 1009, 7)
  fc.assert(
    fc.property(name, range, fc.constantFrom("", ",5"), fc.constantFrom(1, 3, 2000), (call, cells, more, every) => {
      const [text, isBlank] = [`=${call}(${cells}${more})`, (cell: string) => (hash(cell) + 1) % every === 0]
      const model = Model.makeUnsafe({ total: text }, { ...SHEET, isBlank })
      const inputs = Object.fromEntries(model.inputs.map((cell) => [cell, hash(cell) - 500]))
      expect(shown(Model.evaluate(model, inputs).total)).toBe(
        shown(Exact.toDecimal(Spreadsheet.parseUnsafe(text, { isBlank }), inputs))
      )
    }),
    runs(25, 100)
  )
})

test("errors within a long range belong to the user's formulas", () => {
  const formulas = {
    first: "=1+SUM(A1:A100)",
    second: "=SUM(A1:A99)",
    safe: "=IFERROR(SUM(B1:B99),COUNT(B1:B99))",
    B7: "=1/0"
  }
  const { A5: _, ...inputs } = { ...column("A", 100, cents), ...column("B", 99, cents) }
  const { first, safe, second } = Model.evaluate(Model.makeUnsafe(formulas, SHEET), inputs)
  expect(failure(first)).toMatchObject({
    _tag: "UnboundVariable",
    name: "A5",
    formula: "first",
    span: { start: 7, end: 14 }
  })
  expect(failure(second)).toMatchObject({ formula: "second", span: { start: 5, end: 11 } })
  expect(shown(safe)).toBe("98")
  expect(failure(Model.make({ A50: "=SUM(A1:A100)" }, SHEET))).toMatchObject({ _tag: "Cycle", names: ["A50"] })
  const unlisted = Model.make({ total: "=1+SUM(A1:A100)" }, { ...SHEET, variables: ["A1"] })
  expect(failure(unlisted)).toMatchObject({
    reason: { _tag: "UnknownVariable", name: "A2" },
    span: { start: 7, end: 14 }
  })
})

test("a cell that has a formula is not blank", () => {
  const model = Model.makeUnsafe({ A2: "=6", mean: "=AVERAGE(A1:A4)" }, { ...SHEET, isBlank: (cell) => cell !== "A1" })
  expect(shown(Model.evaluate(model, { A1: 2 }).mean)).toBe("4")
})

test("a model is limited as a whole", () => {
  const options = { ...SHEET, totalLimits: Expr.strictLimits }
  const deviations = Model.make(
    column("B", 5000, (i) => `=STDEVP($A$1:A${i})`),
    options
  )
  expect(failure(deviations)).toMatchObject({ reason: { _tag: "LimitExceeded", option: "totalLimits.nodes" } })
  const values = Model.evaluate(
    Model.makeUnsafe(
      column("B", 1000, (i) => `=LN(${i + 1})`),
      options
    )
  )
  expect(values.B1._tag).toBe("Success")
  expect(failure(values.B1000)).toMatchObject({ _tag: "LimitExceeded", option: "totalLimits.work" })
})

test("the copies of a formula are parsed once", () => {
  const parse = vi.fn((text: string) => Spreadsheet.parseResult(text))
  const copies = ["=B7*2+C7", "=$B$8*2+c8"].map(copyReaderOf(parse, (name) => name))
  expect(copies.map((copy) => copy?.uses)).toEqual([
    ["B7", "C7"],
    ["B8", "C8"]
  ])
  expect(parse).toHaveBeenCalledTimes(1)
})

test("copies of a formula have the values, errors and expressions of formulas that are each read alone", () => {
  const templates = [
    "=ROUND(@*1.5+#,2)",
    "=1/(@-#)",
    "=IFERROR(1/@,#)",
    "=IF(@>#,SQRT(@),LN(#))",
    "=1.E2+@/RATE-#*Rate",
    "=LOG10 (@)+#",
    "=@ #",
    "=@+A0+XFE1"
  ]
  const cell = fc.constantFrom("B1", "$B$1", "b1", "B01", "B2", "A1", "A2", "C1", "c1", "C$2", "E2")
  const formula = fc
    .tuple(fc.constantFrom(...templates), cell, cell)
    .map(([text, a, b]) => text.replaceAll("@", () => a).replaceAll("#", () => b))
  const inputs = { A1: 0, A2: 2.5, B1: 3, B2: -1, E2: 3, RATE: 7 }
  fc.assert(
    fc.property(formula, formula, formula, (c1, C2, D1) => {
      // With `isBlank`, no formula is read as a copy.
      const [copied, alone] = [SHEET, { ...SHEET, isBlank: () => false }].map((options) =>
        Result.match(Model.make({ c1, C2, D1 }, options), {
          onFailure: ({ message }) => message,
          onSuccess: (model) => [
            model.inputs,
            String(Model.inline(model, "D1")),
            Object.values(Model.start(model, inputs).update({ B1: 4 }).values).map((result) =>
              Result.isSuccess(result) ? shown(result) : [result.failure.message, result.failure.span]
            )
          ]
        })
      )
      expect(copied).toEqual(alone)
    }),
    runs(500)
  )
})
