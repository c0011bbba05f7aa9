import { fc } from "@fast-check/vitest"
import { BigDecimal, Result, Schema } from "effect"
import { Calculus, Dag, Evaluate, Exact, Model, Tree } from "effect-expr"
import { expect, test } from "vitest"
import { edgePoint, formula } from "../support/arbitraries.ts"
import { failure, ok, parse, reaches } from "../support/helpers.ts"
import { shown } from "../support/orders.ts"
import { FEWER_RUNS, sized } from "../support/size.ts"

const bill = Model.makeUnsafe({
  total: "net + tax",
  each: "total / people",
  tax: parse("net * rate"),
  net: "price * count",
  label: "7"
})
const inputs = { price: 1.1, count: 3, rate: 0.19, people: 3 }
const all = (values: Model.Values) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, shown(value)]))

test("formulas in any order", () => {
  expect(all(Model.evaluate(bill, inputs))).toEqual({
    total: "3.927",
    each: "1.309",
    tax: "0.627",
    net: "3.3",
    label: "7"
  })
  expect([bill.names, bill.inputs]).toEqual([
    ["net", "tax", "total", "each", "label"],
    ["price", "count", "rate", "people"]
  ])
  expect([Model.dependents(bill, "rate"), Model.dependents(bill, "each")]).toEqual([["tax", "total", "each"], []])
})

test("nothing is rounded between formulas", () => {
  const model = Model.makeUnsafe({
    third: "1/3",
    whole: "third * 3",
    root: "sqrt(2)",
    two: "floor(root^2)",
    next: "two == 2"
  })
  expect(all(Model.evaluate(model, {}, { places: 2 }))).toEqual({
    third: "0.33",
    whole: "1",
    root: "1.41",
    two: "2",
    next: "1"
  })
})

test("a value that cannot be rounded can still be used", () => {
  const model = Model.makeUnsafe({ zero: "atan(1/2) + atan(1/3) - pi/4", one: "zero + 1" }, { limits: { work: 1e5 } })
  expect(all(Model.evaluate(model))).toEqual({ zero: "LimitExceeded", one: "1" })
})

test("a failure tells where it began, and spares what does not need it", () => {
  const model = Model.makeUnsafe({ share: "1 + 6 / n", twice: "2 share", safe: "n == 0 ? 0 : twice", other: "missing" })
  const { other, safe, share, twice } = Model.evaluate(model, { n: 0 })
  expect(failure(twice)).toMatchObject({ _tag: "DivisionByZero", formula: "share", span: { start: 4, end: 9 } })
  expect([failure(twice), failure(twice).message]).toEqual([failure(share), "In share: Division by zero in 6 / n"])
  expect(failure(other)).toMatchObject({ _tag: "UnboundVariable", formula: "other", variable: "missing" })
  expect(shown(safe)).toBe("0")
})

test("iferror catches the failure of another formula", () => {
  const model = Model.makeUnsafe({ share: "6 / n", twice: "2 share", safe: "iferror(twice, 5)" })
  expect([0, 4].map((n) => shown(Model.evaluate(model, { n }).safe))).toEqual(["5", "3"])
})

test.each([
  [{ a: "a + 1" }, ["a"]],
  [{ start: "b", b: "c + x", c: "2d", d: "b" }, ["b", "c", "d"]]
])("a cycle names its loop", (formulas, names) => {
  expect(failure(Model.make(formulas as Record<string, string>))).toMatchObject({ _tag: "Cycle", names })
})

test("a parse error names its formula", () => {
  expect(failure(Model.make({ a: "1", b: "a +" }))).toMatchObject({
    _tag: "ParseError",
    formula: "b",
    span: { start: 3 }
  })
  expect(failure(Model.make({ a: "x", b: "a + y" }, { variables: ["x"] }))).toMatchObject({
    formula: "b",
    reason: { name: "y" }
  })
})

test("any name is a name", () => {
  const model = Model.makeUnsafe(
    JSON.parse('{ "e": "2", "PI": "3", "__proto__": "e * PI + floor(pi)", "net price": "`__proto__`" }')
  )
  expect(Object.entries(Model.evaluate(model)).map(([name, value]) => `${name} ${shown(value)}`)).toEqual([
    "e 2",
    "PI 3",
    "__proto__ 9",
    "net price 9"
  ])
})

test("a value for a constant is refused by the formulas that have it", () => {
  const state = Model.start(Model.makeUnsafe({ charge: "floor(n * e)", other: "n" }), { n: 2, e: 1.6e-19 })
  expect(all(state.values)).toEqual({ charge: "InvalidBinding", other: "2" })
  expect(all(state.update({ e: Math.E }).values)).toEqual({ charge: "5", other: "2" })
})

test("a formula named e is used, whatever value is given for e", () => {
  const state = Model.start(Model.makeUnsafe({ e: "2", twice: "2 * `e`", other: "floor(n)" }), { n: 1, e: 5 })
  expect(all(state.values)).toEqual({ e: "2", twice: "4", other: "1" })
  expect(state.update({ e: 6 }).computed).toEqual([])
})

test("cells of a spreadsheet", () => {
  const sheet = Model.makeUnsafe({ A3: "=SUM(A1:A2)", A2: "=-A1^2" }, { notation: "spreadsheet" })
  expect(all(Model.evaluate(sheet, { A1: 3 }))).toEqual({ A3: "12", A2: "9" })
})

test("an update computes only what it reaches, and leaves the old state alone", () => {
  const state = Model.start(bill, inputs)
  const next = state.update({ rate: 0.1, price: 1.1, unknown: 1 })
  expect(next.computed).toEqual(["tax", "total", "each"])
  expect(next.get("net")).toBe(state.get("net"))
  expect([shown(next.values.total), shown(state.values.total), shown(next.update({ people: 1 }).get("each"))]).toEqual([
    "3.63",
    "3.927",
    "3.63"
  ])
})

test("updates follow one another, through failures and proofs", () => {
  const model = Model.makeUnsafe({ root: "sqrt(a)", back: "floor(root^2) / b", safe: "iferror(back, -1) + c" })
  const given = { a: 2, b: 1, c: 0 }
  let state = Model.start(model, given)
  const results = [{ a: 3 }, { b: 0 }, { c: 10 }, { b: 2 }, { a: -1 }, { a: 2, c: 0 }].map((changes) => {
    state = state.update(changes)
    expect(all(state.values)).toEqual(all(Model.evaluate(model, Object.assign(given, changes))))
    return shown(state.get("safe"))
  })
  expect(results).toEqual(["3", "-1", "9", "11.5", "9", "1"])
})

test("a whole model can be differentiated", () => {
  const model = Model.makeUnsafe({ area: "side^2", cost: "sum(area, 3 area)" })
  expect(Evaluate.toNumber(ok(Calculus.derivative(Model.inline(model, "cost"), "side")), { side: 5 })).toEqual(
    Result.succeed(40)
  )
})

test("a model is stored as its texts", () => {
  const stored = Schema.encodeSync(Model.schema)(bill)
  expect(stored).toEqual({ ...bill.formulas, tax: "net * rate" })
  expect(all(Model.evaluate(Schema.decodeSync(Model.schema)(stored), inputs))).toEqual(
    all(Model.evaluate(bill, inputs))
  )
  expect(failure(Schema.decodeResult(Model.schema)({ a: "a" })).message).toContain("a → a")
  const sheet = Model.makeUnsafe({ a: "2^3^2" }, { notation: "spreadsheet" })
  expect(failure(Schema.encodeResult(Model.schema)(sheet)).message).toContain("another language")
})

test("each value is that of the formula written out", () => {
  reaches(
    0.3,
    fc.tuple(formula, formula, edgePoint),
    ([a, b, point]) => {
      const options = { digits: 20, limits: { work: 3e5 } }
      const model = Model.makeUnsafe({ inner: a, outer: Tree.substitute(b, { x: parse("inner") }) })
      const [actual, expected] = [
        Model.evaluate(model, point, options).outer,
        Exact.toDecimal(Tree.substitute(b, { x: a }), point, options)
      ]
      if ([actual, expected].some((value) => shown(value) === "LimitExceeded")) return false
      expect(shown(actual)).toBe(shown(expected))
      return Result.isSuccess(actual)
    },
    FEWER_RUNS
  )
})

test("IFERROR catches the failure of another cell, and no missing input", () => {
  const model = Model.makeUnsafe({ B1: "=1/A1", C1: "=IFERROR(B1,7)" }, { notation: "spreadsheet" })
  expect([{ A1: 0 }, { A1: 2 }, {}].map((inputs) => shown(Model.evaluate(model, inputs).C1))).toEqual([
    "7",
    "0.5",
    "UnboundVariable"
  ])
})

const LENGTH = sized(1500, 100_000)

const chain = (step: (last: string) => string) =>
  Model.makeUnsafe(
    Object.fromEntries(Array.from({ length: LENGTH }, (_, i) => [`v${LENGTH - i}`, step(`v${LENGTH - i - 1}`)]))
  )

test("a long chain, and a failure along all of it", () => {
  const model = chain((last) => `${last} + 0.1`)
  expect(shown(Model.evaluate(model, { v0: 0 })[`v${LENGTH}`])).toBe(String(LENGTH / 10))
  expect(failure(Model.evaluate(model)[`v${LENGTH}`]).formula).toBe("v1")
})

test("a chain that doubles at each step", () => {
  const model = chain((last) => `${last} + ${last}`)
  const value = ok(Model.evaluate(model, { v0: 1 })[`v${LENGTH}`])
  expect(BigDecimal.equals(value, ok(Exact.toDecimal(parse(`2^${LENGTH}`))))).toBe(true)
  expect(Dag.size(Model.inline(model, `v${LENGTH}`))).toBeLessThan(LENGTH + 3)
})

test("a formula's name of several words is not taken for a product", () => {
  const formulas = { "net price": "0.8 price", twice: "2net price" }
  const given = { price: 10, net: 3 }
  for (const options of [{}, { variables: ["net", "price"] }]) {
    expect(failure(Model.make(formulas, options))).toMatchObject({ formula: "twice", reason: { _tag: "Ambiguous" } })
    expect(shown(Model.evaluate(Model.makeUnsafe(formulas, { ...options, names: "listed" }), given).twice)).toBe("16")
    const apart = Model.makeUnsafe({ ...formulas, twice: "2 `net price` + net * price" }, options)
    expect(shown(Model.evaluate(apart, given).twice)).toBe("46")
  }
})

test("in a spreadsheet, a name is found in any letter case", () => {
  const options = { notation: "spreadsheet" } as const
  const model = Model.makeUnsafe({ Rate: "=0.1", a1: "=RATE*2", total: "=SUM($A$1:A2)" }, options)
  expect([model.inputs, shown(Model.evaluate(model, { A2: 1, RATE: 5, A1: 5 }).total)]).toEqual([["A2"], "1.2"])
  expect(failure(Model.make({ Total: "=total+1" }, options))._tag).toBe("Cycle")
  expect(Model.makeUnsafe({ net: "=rate*2", tax: "=RATE*3" }, options).inputs).toEqual(["rate"])
})

test("listed variables count also where a text does not spell them", () => {
  const sheet = { notation: "spreadsheet", variables: ["A1", "A2", "A3"] } as const
  expect(Model.makeUnsafe({ total: "=SUM(A1:A3)" }, sheet).inputs).toEqual(sheet.variables)
  expect(Model.makeUnsafe({ y: "2ab" }, { names: "letters", variables: ["a", "b"] }).inputs).toEqual(["a", "b"])
  expect(failure(Model.make({ y: "prize" }, { variables: ["price"] })).message).toContain("Did you mean price?")
})
