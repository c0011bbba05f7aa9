import { readFileSync } from "node:fs"
import { BigDecimal, Option, Result, Schema } from "effect"
import { HttpApi, HttpApiEndpoint, HttpApiGroup, OpenApi } from "effect/http-api"
import { Calculus, Formula, Functions, Interval, Tree } from "effect-expr"
import { describe, expect, test } from "vitest"
import { failure, ok } from "../support/helpers.ts"
import { Order, order, Pricing, shown } from "../support/orders.ts"

const valueOf = (text: string, changes: Partial<Order> = {}, language = Pricing) =>
  Formula.evaluate(language.parseUnsafe(text), { ...order, ...changes })

const at = (text: string, { span }: { span: { start: number; end: number } }) => text.slice(span.start, span.end)

test.each<[string, string]>(JSON.parse(readFileSync("test/fixtures/v1.formulas.json", "utf8")))(
  "the stored text %j is %s",
  (text, expected) => {
    const formula = Schema.decodeSync(Pricing.schema)(text)
    expect(shown(Formula.evaluate(formula, order))).toBe(expected)
    expect(Schema.encodeSync(Pricing.schema)(formula)).toBe(text)
  }
)

test.each([
  ["prize * 2", "prize", "Did you mean price?"],
  ["customer.agee", "customer.agee", "Did you mean customer.age?"],
  ["age", "age", "Did you mean customer.age?"],
  ["placed", "placed", "must give a number, but it gives a date"],
  ["constructor + 1", "constructor", "Unknown field"],
  ["lines.length", "lines.length", "count(lines)"],
  ['tier == "gld"', '"gld"', 'Did you mean "gold"?'],
  ['"x" != customer.home.zone', '"x"', '"north", "south"'],
  ['(coupon ?? "fal") == "fall"', '"fal"', "none of the choices"],
  ["tier == gold", "gold", 'Did you mean "gold"?'],
  ["tier * 2", "tier", "is a text, not a number"],
  ['price == "gold"', '"gold"', "is a text"],
  ['2 * tier == "gold"', "tier", "is a text"],
  ['tier == "gold" + 1', '"gold"', "is a text"],
  ['tier == "gold', '"gold', "closing quote"],
  ["lines.amount * 2", "lines.amount", "sum(lines.amount * 2)"],
  ["customer + 1", "customer", "customer.age"],
  ["sum(price)", "price", "takes a list"],
  ["count(qty + 1)", "qty + 1", "takes a list"],
  ["sum(lines)", "lines", "lines.amount"],
  ["max(lines.sku)", "lines.sku", "is a text, not a number"],
  ["price qty", "qty", "operator is missing"],
  ["price (qty + 1)", "(", "operator is missing"],
  ["tip ?? 1 + price", "tip ?? 1 +", "ambiguous"],
  ["min(price, tip ?? 2,500)", "2,500", "2500 or 2, 500"],
  ["max(price, tip ?? fee ?? -0,5)", "0,5", "0.5 or 0, 5"],
  ["tip ??", "", "ends after ??"],
  ["(2 + 1) ?? 0", "(2 + 1) ?? 0", "never missing"],
  ["let qty = 2; qty", "qty", "is a field"],
  ["@f(1)", "@", "cannot be used"],
  ["sum(lines.amount) + rond(1)", "rond", "Did you mean round?"],
  ['(tier == "gold") * * 2', "*", "A value is missing"],
  ["1".padEnd(2001), " ", "more than 2,000 characters"]
])("%j is refused when it is read", (text, place, hint) => {
  const error = failure(Pricing.parse(text))
  expect([at(text, error), error.message]).toEqual([place, expect.stringContaining(hint)])
  expect(Pricing.check(text)[0]).toEqual(error)
})

test.each<[string, Partial<Order>, string, object]>([
  ["price + tip", {}, "tip", { _tag: "MissingField", field: "tip" }],
  ["2 * fee", { fee: Option.none() }, "fee", { _tag: "MissingField", field: "fee" }],
  ["customer.home.floor", {}, "customer.home.floor", { field: "customer.home.floor" }],
  ['coupon == "fall" ? 1 : 0', {}, 'coupon == "fall"', { _tag: "MissingField", field: "coupon" }],
  ["1 + sum(lines.rebate)", {}, "sum(lines.rebate)", { _tag: "MissingField", field: "lines.rebate" }],
  ["1 + min(lines.amount)", { lines: [] }, "min(lines.amount)", { _tag: "EmptyList", field: "lines.amount" }],
  ["1 + price / count(lines) # each", { lines: [] }, "price / count(lines)", { _tag: "DivisionByZero" }],
  ["(tip ?? ln(qty - 3)) + 1", {}, "ln(qty - 3)", { _tag: "DomainError" }],
  ["2 * clamp(price, 5, qty)", {}, "clamp(price, 5, qty)", { _tag: "DomainError" }],
  ["qty + price", { price: NaN }, "price", { _tag: "InvalidBinding" }],
  ["sum(scores)", { scores: [1, Infinity] }, "sum(scores)", { _tag: "InvalidBinding" }]
])("the error of %s has its span", (text, changes, place, expected) => {
  const error = failure(valueOf(text, changes))
  expect(error).toMatchObject(expected)
  expect(at(text, error)).toBe(place)
})

test("what is not needed may be missing", () => {
  expect(shown(valueOf("member ? 1 : tip"))).toBe("1")
  expect(shown(valueOf("sum(lines.amount) + (average(lines.amount) ?? 4)", { lines: [] }))).toBe("4")
})

test("only own fields are read", () => {
  const inherited = Object.assign(Object.create({ tip: 5 }), order)
  expect(shown(Formula.evaluate(Pricing.parseUnsafe("tip ?? 0"), inherited))).toBe("0")
  const Odd = Formula.language(
    Schema.Struct({ toString: Schema.optionalKey(Schema.Number), ["__proto__"]: Schema.Number })
  )
  expect(shown(Formula.evaluate(Odd.parseUnsafe("(toString ?? 1) + __proto__"), JSON.parse('{"__proto__": 2}')))).toBe(
    "3"
  )
})

test("unions of structs, recursive schemas, and names that clash", () => {
  const Node = Schema.Struct({
    size: Schema.Number,
    parent: Schema.optionalKey(Schema.suspend((): Schema.Top => Node))
  })
  const shape = Schema.Union([Schema.TaggedStruct("Disc", { r: Schema.Number }), Schema.TaggedStruct("Dot", {})])
  const Shapes = Formula.language(Schema.Struct({ shape, node: Node, "node.size": Schema.Number }))
  const formula = Shapes.parseUnsafe('shape._tag == "Disc" ? shape.r : node.parent.size')
  const record = { shape: { _tag: "Dot" }, node: { size: 1, parent: { size: 2 } }, "node.size": 3 } as const
  expect(shown(Formula.evaluate(formula, record))).toBe("2")
  expect(failure(Shapes.parse("node.size")).reason._tag).toBe("UnknownVariable")
})

test.each<[Formula.Options, string, string]>([
  [{ percent: true }, "qty * 10%", "0.3"],
  [{ decimalComma: true }, "max(1,5; tip ?? 2,5) + sum(lines.rebate ?? 0,5)", "4.5"],
  [{ implicitProducts: "left" }, "qty qty", "9"],
  [{ functions: Functions.extendUnsafe(Functions.standard, Functions.special) }, "gamma(qty) + int(price)", "21"],
  [{ notation: "spreadsheet" }, '=IF(AND(tier="gold", member), -qty^2, 0) + SUM(lines.amount) + (tip ?? 50%)', "10.5"],
  [{ notation: "spreadsheet", decimalComma: true }, "ROUND(net price * 1,5; 0) + COUNT(lines)", "28"]
])("the options %j pass through", (options, text, expected) => {
  expect(shown(valueOf(text, {}, Formula.language(Order, options)))).toBe(expected)
})

test.each<[Formula.Options, string]>([
  [{}, "iferror(tip, 1) + iferror(average(lines.amount), 2)"],
  [{ notation: "spreadsheet" }, "IFERROR(tip, 1) + IFERROR(AVERAGE(lines.amount), 2)"]
])("iferror catches what is missing or empty, under %j", (options, text) => {
  const language = Formula.language(Order, options)
  expect(shown(valueOf(text, { lines: [] }, language))).toBe("3")
  expect(language.verify(language.parseUnsafe(text))._tag).toBe("Safe")
})

test("a cell is no field, and an error in a spreadsheet formula has its span", () => {
  const Sheet = Formula.language(Order, { notation: "spreadsheet" })
  expect(failure(Sheet.parse("=A1 + price")).reason).toEqual({ _tag: "UnknownVariable", name: "A1" })
  const text = "=1 + SQRT(2 - qty)"
  expect(at(text, failure(valueOf(text, {}, Sheet)))).toBe("SQRT(2 - qty)")
})

test.each([
  ["=1<qty<3", "AND(1<qty,qty<3)"],
  ["=2 net price", "between 2 and net price"],
  ["=[qty]1", "between [qty] and 1"],
  ["=[qty][price]", "between [qty] and [price]"]
])("the fault of the spreadsheet formula %s is told in the user's names", (text, words) => {
  const { message, reason } = failure(Formula.language(Order, { notation: "spreadsheet" }).parse(text))
  expect(message).toContain(words)
  expect(message + JSON.stringify(reason)).not.toContain("_qty")
})

test("a digit after a field does not make it another", () => {
  const names = "абвгдежзикл".split("")
  const Sheet = Formula.language(Schema.Struct(Object.fromEntries(names.map((name) => [name, Schema.Number]))), {
    notation: "spreadsheet"
  })
  expect(failure(Sheet.parse(`=${names.join("+")}+[б]0`)).reason._tag).toBe("MissingOperator")
})

test("composing keeps a path apart from the keys that look like it", () => {
  const Nested = Formula.language(Schema.Struct({ a: Schema.Struct({ b: Schema.Number }), v: Schema.Number }))
  const flat = Formula.makeUnsafe("10 `a.b` + 100 `a.b'`")
  const composed = Formula.substitute(Nested.parseUnsafe("a.b + v"), { v: flat })
  expect(shown(Formula.evaluate(composed, { a: { b: 1 }, "a.b": 2, "a.b'": 3 } as never))).toBe("321")
})

test("the limits are strict, unless they are raised", () => {
  const formula = Pricing.parseUnsafe("sqrt(qty)")
  expect(shown(Formula.evaluate(formula, order, { digits: 2000 }))).toBe("LimitExceeded")
  expect(
    Result.isSuccess(Formula.evaluate(formula, order, { digits: 2000, limits: { digits: 5000, work: 1e6 } }))
  ).toBe(true)
  expect(Result.isSuccess(Formula.language(Order, { limits: { length: 9000 } }).parse("1".padEnd(8000)))).toBe(true)
})

test("its expression is an ordinary one", () => {
  const { expr, functions } = Pricing.parseUnsafe('price^2 * (tier == "gold") + sum(lines.amount)')
  expect(Tree.variables(expr)).toEqual(["price", 'tier == "gold"', "sum(lines.amount)"])
  expect(String(ok(Calculus.derivative(expr, "price", { functions })))).toBe('2 * price * `tier == "gold"`')
})

test("explain gives the parts that were needed", () => {
  const parts = Formula.explain(Pricing.parseUnsafe("qty > 5 ? 1/0 : price * (tip ?? 2)"), order, { places: 0 })
  expect(parts.map(({ depth, text, value }) => `${depth} ${text}: ${shown(value)}`)).toEqual([
    "0 qty > 5 ? 1/0 : price * (tip ?? 2): 40",
    "1 qty > 5: 0",
    "2 qty: 3",
    "1 price * (tip ?? 2): 40",
    "2 price: 20",
    "2 tip ?? 2: 2"
  ])
})

test("explain gives every part of a long sum, and stops working on those that cost too much", () => {
  const parts = Formula.explain(Pricing.parseUnsafe(`${"qty+".repeat(299)}qty`), order)
  expect(parts.slice(0, 300).map(({ value }) => shown(value))).toEqual(
    Array.from({ length: 300 }, (_, i) => String(900 - 3 * i))
  )
  const failing = Formula.explain(Pricing.parseUnsafe(`${"tip+".repeat(299)}qty`), order)
  expect([0, 1, 250, -1].map((i) => shown(failing.at(i)!.value))).toEqual([
    "MissingField",
    "MissingField",
    "LimitExceeded",
    "3"
  ])
})

test("a truth value in an argument without brackets reads as a number does", () => {
  const read = (text: string) => String(Pricing.parseUnsafe(text).expr)
  expect(read("sqrt^2 true(2)")).toBe("sqrt(1 * 2) ^ 2")
  expect(read("sqrt false(2)")).toBe("sqrt(0 * 2)")
})

describe("lists", () => {
  const Lists = Formula.language(Schema.Struct({ xs: Schema.Array(Schema.Union([Schema.Number, Schema.BigDecimal])) }))
  const over = (text: string, xs: ReadonlyArray<number | BigDecimal.BigDecimal>, options?: Formula.EvaluateOptions) =>
    shown(Formula.evaluate(Lists.parseUnsafe(text), { xs }, options))

  test("short and long items are added and compared exactly", () => {
    const xs = [0.1, 0.1 + 0.2, 9e15, 9e15, 1e21, -1e21, BigDecimal.make(-25n, 20), -18e15]
    expect(over("sum(xs) == 0.40000000000000003975 and average(xs) * 8 == sum(xs)", xs)).toBe("1")
    expect(over("min(xs) == -1e21 and max(xs) == 1e21", xs)).toBe("1")
    expect(over("max(xs) - min(xs)", [BigDecimal.make(15n, 1), 2, 0.25])).toBe("1.75")
    expect(over("max(xs) - min(xs)", [1.5, 2, 0.25])).toBe("1.75")
  })

  test("an item that is too long is not taken for the result", () => {
    const xs = [1, BigDecimal.make(1n, 2000)]
    expect([over("sum(xs)", xs), over("max(xs)", xs), over("1 ? 2 : sum(xs)", xs)]).toEqual([
      "LimitExceeded",
      "LimitExceeded",
      "2"
    ])
    expect(over("sum(xs)", xs, { limits: { digits: 3000 } })).toBe("1")
  })

  test("their items count as work", () => {
    const xs = Array.from({ length: 100_000 }, () => 0.01)
    expect([over("sum(xs)", xs), over("sum(xs) ?? 0", xs, { limits: { work: 1000 } })]).toEqual([
      "1000",
      "LimitExceeded"
    ])
  })
})

test("a copy of a formula is refused", () => {
  expect(() => Formula.evaluate(structuredClone(Pricing.parseUnsafe("qty")), order)).toThrow("Expected a Formula")
})

describe("the schema", () => {
  const Rule = Schema.Struct({ name: Schema.String, price: Pricing.schema })

  test("refuses a fault, with its path", () => {
    expect(failure(Schema.decodeResult(Rule)({ name: "a", price: "prize" })).message).toMatch(
      /Did you mean price[^]*\["price"\]/
    )
  })

  test("does not store a formula that it would read otherwise", () => {
    const foreign = Formula.language(Order, { notation: "spreadsheet" }).parseUnsafe("-qty^2")
    expect(failure(Schema.encodeResult(Pricing.schema)(foreign)).message).toContain("another language")
  })

  test("is a string in an HttpApi payload, and in JSON", () => {
    const api = HttpApi.make("shop").add(
      HttpApiGroup.make("rules").add(HttpApiEndpoint.post("save", "/rules", { payload: Rule }))
    )
    expect(JSON.stringify(OpenApi.fromApi(api))).toContain('"price":{"type":"string"')
    const json = Schema.toCodecJson(Rule)
    expect(Schema.encodeSync(json)(Schema.decodeSync(json)({ name: "a", price: " qty " }))).toEqual({
      name: "a",
      price: " qty "
    })
  })
})

describe("verify", () => {
  test.each([
    "100 / price + ln(qty) / (1 - rate)",
    "1 / (2 qty - 5)",
    "(tip ?? 0) + sqrt(sum(lines.amount)) + average(scores)",
    "count(lines) > 0 ? max(lines.amount) / count(lines) : 0",
    '1 / ((tier == "gold") + (tier != "gold"))',
    'tier == "gold" and tier == "basic" ? 1/0 : 1',
    "iferror(1 / (qty - 3), 0)"
  ])("%s is safe", (text) => expect(Pricing.verify(Pricing.parseUnsafe(text))).toEqual({ _tag: "Safe" }))

  test.each([
    ["price / (qty - 250)", { price: 1, qty: 250 }, "DivisionByZero"],
    ["1 / customer.age", { customer: { age: 0 } }, "DivisionByZero"],
    ['tier == "gold" ? tip : 0', { tier: "gold" }, "MissingField"],
    ["1 / (points - 7)", { points: 7n }, "DivisionByZero"],
    ["1 / (rate * 3 - 0.3)", { rate: 0.1 }, "DivisionByZero"],
    ["average(lines.amount)", { lines: [] }, "EmptyList"],
    ["sum(lines.rebate)", { lines: [{}] }, "MissingField"]
  ])("%s fails, for a record that shows it", (text, point, _tag) => {
    expect(Pricing.verify(Pricing.parseUnsafe(text))).toEqual({
      _tag: "Fails",
      point,
      error: expect.objectContaining({ _tag })
    })
  })

  const Score = Schema.Number.check(Schema.isBetween({ minimum: 1, maximum: 5 }))
  const Strict = Formula.language(
    Schema.Struct({
      n: Schema.Literals([1, 3]),
      name: Schema.NonEmptyString,
      span: Schema.Struct({ low: Score, high: Score }).check(Schema.makeFilter(({ high, low }) => low < high)),
      shape: Schema.Union([Schema.TaggedStruct("Disc", { r: Score }), Schema.TaggedStruct("Dot", {})]),
      distinct: Schema.Array(Score).check(Schema.isUnique(), Schema.isMinLength(2)),
      gappy: Schema.NonEmptyArray(Schema.NullOr(Score)),
      groups: Schema.NonEmptyArray(Schema.NullOr(Schema.Array(Score).check(Schema.isMinLength(3)))),
      land: Schema.Literals(Array.from({ length: 250 }, (_, i) => `land ${i}`)),
      home: Schema.Literals(["land 7", "sea", "land 3"])
    })
  )
  const verdictOf = (text: string) => Strict.verify(Strict.parseUnsafe(text))

  test.each([
    "1 / (n - 2)",
    'name == "" ? 1/0 : 1',
    "1 / (span.high - span.low)",
    'shape._tag == "Disc" ? shape.r : 0',
    "1 / (max(distinct) - min(distinct))"
  ])("for %s, no record is made up that the Schema refuses", (text) => expect(verdictOf(text)._tag).toBe("Unknown"))

  test.each(["1 / sum(gappy ?? -1)", "1 / average(gappy ?? -1)", "1 / (sum(groups ?? 1) - 1)"])(
    "%s can fail by a fallback, and is not called safe",
    (text) => expect(verdictOf(text)._tag).not.toBe("Safe")
  )

  test.each([
    ['shape._tag == "Dot" ? shape.r : 0', { shape: { _tag: "Dot" } }],
    ["1 / (count(gappy ?? 0) - 2)", { gappy: [1, 1] }],
    ['land == home and home != "land 7" ? 1/0 : 1', { land: "land 3", home: "land 3" }]
  ])("%s fails for a valid record", (text, point) => {
    expect(Strict.verify(Strict.parseUnsafe(text), { limits: { work: 1e6 } })).toMatchObject({ _tag: "Fails", point })
  })

  test.each([Schema.BigInt, Schema.Boolean])("a union of whole numbers and others fails at a fraction", (whole) => {
    const Mixed = Formula.language(Schema.Struct({ x: Schema.Union([whole, Schema.Number]) }))
    expect(Mixed.verify(Mixed.parseUnsafe("1 / (2x - 1)"))).toMatchObject({ _tag: "Fails", point: { x: 0.5 } })
  })

  test("a choice among hundreds costs little", () => {
    expect(verdictOf('land == "land 1" ? 1 : 1 / (land != "land 1")')._tag).toBe("Safe")
  })

  test("a failure at a short list is found, although the list may be long", () => {
    const verdict = Pricing.verify(Pricing.parseUnsafe("1 / (count(scores) - 2)"))
    expect(verdict).toMatchObject({ _tag: "Fails", point: { scores: [1, 1] } })
  })

  test("its box gives ranges", () => {
    const formula = Pricing.parseUnsafe("qty * member + max(lines.amount)")
    expect(ok(Interval.range(formula.expr, Pricing.box(formula)))).toMatchObject({ low: 0, high: 2000 })
  })
})
