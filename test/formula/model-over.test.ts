import { Schema } from "effect"
import { Model } from "effect-expr"
import { expect, test } from "vitest"
import { failure, ok } from "../support/helpers.ts"
import { Order, order, shown } from "./orders.ts"

const FORMULAS = {
  label: 'free ? concat(name, " ships free") : name',
  free: "net > 30",
  net: "sum(lines.price * lines.qty)",
  third: "net / 3",
  whole: "third * 3",
  due: "addDays(placed, free ? 1 : 5)",
  doubled: "tip * 2",
  safe: "doubled ?? 0",
  unsafe: "doubled + 1"
}
const model = ok(Model.over(Order, FORMULAS))

test("each formula has its own type, and nothing is rounded between them", () => {
  expect(model.types).toMatchObject({ label: "text", free: "condition", net: "number", due: "date" })
  expect(model.inputs).toEqual(["lines.price", "lines.qty", "name", "placed", "tip"])
  const values = Model.evaluate(model, order, { places: 0 })
  expect(Object.values(values).map(shown)).toEqual([
    "Smith ships free",
    "true",
    "30",
    "10",
    "30",
    "2027-02-01T10:00:00.000Z",
    "MissingField",
    "0",
    "MissingField"
  ])
  expect(failure(values.unsafe)).toMatchObject({ formula: "doubled", field: "tip", span: { start: 0, end: 3 } })
})

test("a choice without a match is reported in the words of the formula that has it", () => {
  const formulas = { rate: "=IFS(qty>5,1)", total: "=2*rate" }
  const values = Model.evaluate(ok(Model.over(Order, formulas, { notation: "spreadsheet" })), order)
  expect(failure(values.total).message).toBe("In rate: IFS(qty>5,1) has no value")
})

test("a formula can look up a key of a record", () =>
  expect(shown(Model.evaluate(ok(Model.over(Order, { tax: "100 * (rates[name] ?? 0)" })), order).tax)).toBe("20"))

test("an update computes only what it reaches, from a copy of the record", () => {
  const lines = order.lines.map((line) => ({ ...line }))
  const state = Model.start(model, { ...order, lines })
  lines[0].price = 1000
  expect(state.update({ tip: 2 }).computed).toEqual(["doubled", "safe", "unsafe"])
  expect(state.update({ name: "Smith" }).computed).toEqual([])
  expect(shown(state.update({ name: "Jones", lines: [] }).get("label"))).toBe("Jones")
  expect(shown(state.update({ tip: 2 }).update({ tip: undefined }).get("safe"))).toBe("0")
  expect(Model.dependents(model, "lines.qty")).toEqual(["net", "free", "label", "third", "whole", "due"])
})

test("each formula has its own diagnostics, and a mistake is reported only where it is", () => {
  const formulas = { a: "prise * 2", b: "a + 1", c: "d", d: "c", qty: "1", free: "price > 1", e: "free * 2" }
  const codes = Object.entries(Model.diagnostics(Order, formulas)).map(
    ([name, found]) => `${name}: ${found.map(({ code }) => code).join()}`
  )
  expect(codes).toEqual([
    "a: unknown-field",
    "b: ",
    "c: cycle",
    "d: cycle",
    "qty: name-taken",
    "free: ",
    "e: wrong-type"
  ])
  expect(failure(Model.over(Order, { a: "prise * 2", b: "a + 1" }))).toMatchObject({ _tag: "ParseError", formula: "a" })
  expect(failure(Model.over(Order, { c: "d", d: "c" }))._tag).toBe("Cycle")
})

test("a formula that uses itself is told so", () =>
  expect(Model.diagnostics(Order, { a: "a + 1" }).a[0].message).toBe("The formula for a needs its own value."))

test("a model is stored as its texts", () => {
  const Stored = Model.schemaOver(Order)
  expect(Schema.encodeSync(Stored)(model)).toEqual(FORMULAS)
  expect(Schema.decodeSync(Stored)(FORMULAS).types).toEqual(model.types)
  expect(() => Schema.decodeSync(Stored)({ a: "prise" })).toThrow("Did you mean price?")
})
