import { BigDecimal, DateTime, Result, Schema } from "effect"
import { Formula } from "effect-expr"
import { describe, expect, test } from "vitest"
import { failure, ok } from "../support/helpers.ts"
import { Order, order, shown, typed } from "./orders.ts"

const now = new Date("2027-03-15T23:30:00Z")
const [infix, sheet, version1] = [typed(), typed({ notation: "spreadsheet" }), Formula.language(Order)]

/** The formula in the one language whose type of result it has. */
const parsed = (languages: typeof infix, text: string): Formula.Formula<Order, Formula.Output> => {
  const [only, other] = Object.values(languages).flatMap((language) =>
    Result.getOrElse<Formula.Formula<Order, Formula.Output>, unknown, []>(language.parse(text), () => [])
  )
  expect(other).toBeUndefined()
  return only ?? languages.number.parseUnsafe(text)
}

const valueOf = (text: string, changes: Partial<Order> = {}, languages = infix): string =>
  shown(Formula.evaluate(parsed(languages, text), { ...order, ...changes }, { now }))

describe.each<[string, Array<[string, string, Partial<Order>?]>]>([
  [
    "lists",
    [
      ["sum(lines.price * lines.qty)", "30.3"],
      ['sum(lines.price where lines.kind == "book")', "5.1"],
      ["count(lines where lines.qty > 1)", "2"],
      ["average(lines.price / 3) * 9", "25.1"],
      ["min(lines.price * qty) + max(lines.qty)", "3.3"],
      ["any(lines.qty > 2) and not all(lines.qty > 2)", "true"],
      ["any(lines.qty > 2) or not all(lines.qty > 2)", "false", { lines: [] }],
      ["sum(lines.price / sum(lines.price))", "1"],
      ["sum(lines.qty * sum(lines.parts.weight))", "17"],
      ["sum(lines.parts.weight * lines.qty)", "17"],
      ["count(lines where count(lines.parts) > 0)", "2"],
      ["sum(max(lines.parts.weight) ?? 100 where lines.qty > 0)", "106"],
      ["sum(sqrt(lines.qty))^2 > 17 and sum(sqrt(lines.qty)^2) == 6", "true"],
      ["let each = lines.price * 2; sum(each) - max(each)", "10.2"],
      ["sum(1 / (lines.qty - 1))", "DivisionByZero"],
      ["iferror(sum(1 / (lines.qty - 1)), 7)", "7"],
      ["max(lines.price where lines.qty > 9)", "EmptyList"]
    ]
  ],
  [
    "missing values",
    [
      ["sum(xs) ?? 0", "MissingField"],
      ["sum(xs ?? 1)", "31"],
      ["sum(xs where xs != null)", "30"],
      ["sum(lines.rebate * 2) ?? 0", "MissingField"],
      ["sum(fees) ?? 4", "4"],
      ["max(xs) ?? 4", "4", { xs: [] }],
      ["(tip) ?? 0", "0"],
      ["|tip ?? -2|", "2"],
      ["(tip * 2) ?? fee ?? 9", "9"],
      ["(member ? 1 : tip) ?? 9", "1"],
      ["tip == null and coupon == null and name != null", "true"],
      ["tip == 0", "false"],
      ["tip != 0", "true"],
      ["tip == fee", "true"],
      ["tip == fee", "false", { fee: 0 }],
      ["tip > 0", "MissingField"],
      ['coupon != "a" and coupon not in ("a") and coupon in ("a", null)', "true"],
      ['upper(coupon) ?? "none"', "none"],
      ["shipped ?? placed", "2027-01-31T10:00:00.000Z"]
    ]
  ],
  [
    "membership and tables",
    [
      ['tier in ("gold", "silver") and tier in ["gold"] and qty not in (1,2)', "true"],
      ['"sale" in tags and "old" not in tags', "true"],
      ["qty in lines.qty", "true"],
      ['sum(lines.price where "book" in (lines.kind))', "5.1"],
      ["sum(lines.price where lines.qty - 1 in lines.parts.weight)", "0.1"],
      ['switch(lower(name), "smith", 1, 0) + switch(lower(tier), "smith", 10, 0)', "1"],
      ['(lower(name) in ("a", "smith") ? 1 : 0) + (lower(name) in ("a", "smith") ? 10 : 0)', "11"],
      ['"a" < lower(name) < "z" and not "t" < lower(name) < "z"', "true"],
      ["switch(member, false, 1, true, 2)", "2"],
      ['switch(tip > 1 ? "a" : "b", "a", 1, "b", 2, null, 3)', "3"],
      ['switch(tier, "gold", 0.1, "silver", 0.05, 0)', "0.05", { tier: "silver" }],
      ['switch(qty, 1, "one", 3, "three", "many")', "three"],
      ['switch(tier, "gold", 3, "silver", 2, "basic", 1)', "1", { tier: "basic" }],
      ["rates[name]", "0.2"],
      ['rates["constructor"] ?? rates[coupon] ?? 1', "1"],
      ['rates["x"]', "MissingField"]
    ]
  ],
  [
    "texts and dates",
    [
      ['let t = tier; t == ("gold")', "true"],
      ['concat(upper(name), " ", member ? tier : "guest")', "SMITH gold"],
      ['contains(name, "mi") and startsWith(name, "Sm") and not endsWith(name, "H")', "true"],
      ['length("a😀")', "2"],
      ['length("a\n  b") * 10 + length("a b")', "53"],
      ['"\uffff" < "😀"', "true"],
      ["addMonths(placed, 1)", "2027-02-28T10:00:00.000Z"],
      ["daysBetween(placed, today()) + weekday(placed) / 10", "43.7"],
      ['hoursBetween(date("2027-03-15"), now())', "23.5"],
      ["max(placed, date(2027, 2, 1)) > placed", "true"],
      ["min(placed, shipped)", "2020-01-01T00:00:00.000Z", { shipped: DateTime.makeUnsafe("2020-01-01") }],
      ["addDays(placed, 0.5)", "DomainError"],
      ["addDays(placed, sqrt(2)^2)", "2027-02-02T10:00:00.000Z"],
      ["date(name)", "DomainError"],
      ["year(placed)", "InvalidBinding", { placed: new Date(NaN) }],
      ["qty > 18 == false", "true"]
    ]
  ]
])("%s", (_, cases) => {
  test.each(cases)("%s is %s", (text, expected, changes) => expect(valueOf(text, changes)).toBe(expected))
})

test.each([
  ['=IF(name="smith",1,0)', "1"],
  ['=SUM(lines.price*lines.qty WHERE lines.kind="BOOK")', "10.3"],
  ['=IF(AND(member,tier IN ("GOLD")),UPPER(name)&"!","")', "SMITH!"],
  ["=WEEKDAY(placed)*10+WEEKDAY(placed,2)", "17"],
  ["=IFERROR(0^(qty-3),LEN(name))", "5"],
  ['=IFS(qty>5,"many",qty>1,"some",TRUE,"one")', "some"],
  ['=IFS(qty>5,"many",qty>1,"some")', "some"],
  ['=IFS(qty>5,"many",FALSE,"none")', "DomainError"],
  ['=CHOOSE(qty,"a","b","c")', "c"],
  ['=SWITCH(tier,"GOLD",1,"Silver",2,"basic",3)', "1"],
  ["=IFS(member,1,TRUE,tip)??9", "1"],
  ["=IFS(tip=null,0,tip>5,1)=0", "true"],
  ["=CHOOSE(1,1,tip)??9", "1"],
  ["=CHOOSE(2,1,tip)??9", "9"],
  ["=AND(qty>9,tip>5)=FALSE", "true"],
  ["=IF(qty>9,member)", "false"],
  ["=IF(qty>1,member)", "true"],
  ["=(qty-3)^(qty-3)", "1"],
  ["=ISERROR(1/(qty-3)>1)", "true"]
])("in a spreadsheet, %s is %s", (text, expected) => expect(valueOf(text, {}, sheet)).toBe(expected))

test.each([
  ["=1+IFS(qty>5,1,qty>4,2)", "IFS(qty>5,1,qty>4,2) has no value"],
  ['=CHOOSE(qty,"a","b")', 'CHOOSE(qty,"a","b") has no value'],
  ["=SQRT(2-qty)", "sqrt(2 - qty) has no real value when its argument is -1"]
])("%s fails with the message: %s", (text, message) =>
  expect(failure(Formula.evaluate(parsed(sheet, text), order))).toMatchObject({ _tag: "DomainError", message })
)

test("version 1 has the new syntax, and keeps its own meanings", () => {
  const inVersion1 = (text: string, language = version1): string =>
    shown(Formula.evaluate(language.parseUnsafe(text), order))
  expect(inVersion1('sum(lines.price * (lines.kind == "book")) + ("sale" in tags) + (tip == null)')).toBe("7.1")
  expect(["sum(xs) ?? 0", "tip == 0", "qty > 1 == true"].map((text) => inVersion1(text))).toEqual([
    "MissingField",
    "MissingField",
    "1"
  ])
  expect(inVersion1('=IF(name="smith",1,0)', Formula.language(Order, { notation: "spreadsheet" }))).toBe("0")
})

test.each([
  ["not (tip ?? 0) > 5", "1"],
  ['not (coupon ?? "a") == "b"', "1"],
  ['not(coupon ?? "a") == "b"', "1"],
  ["sqrt 4tip ?? 9", "18"],
  ["sqrt 4sum(fees) ?? 9", "18"],
  ["sqrt 4count(fees) ?? 9", "18"],
  ["sqrt 6sum(lines.qty)", "6"]
])("%s is %s, as in release 0.2.0", (text, expected) =>
  expect(shown(Formula.evaluate(version1.parseUnsafe(text), order))).toBe(expected)
)

test("verify is not sure of a text that the Schema for the result may refuse", () => {
  const verdictOf = (returns: Schema.Schema<string>, text: string): string => {
    const language = Formula.language(Order, { returns })
    return language.verify(language.parseUnsafe(text))._tag
  }
  expect(verdictOf(Schema.NonEmptyString, "name")).not.toBe("Safe")
  expect(verdictOf(Schema.Literals(["a", "b"]), 'member ? "a" : "b"')).toBe("Safe")
})

test("the variables for what in and switch imply are named as comparisons", () => {
  const rule = infix.condition.parseUnsafe('lower(name) in ("a", "b") or "c" not in tags')
  expect(Object.keys(infix.condition.box(rule))).toEqual(['lower(name) == "a"', 'lower(name) == "b"', '"c" in tags'])
})

test("a user's names go before the new words", () => {
  const Odd = Schema.Struct({
    e: Schema.Number,
    in: Schema.Number,
    where: Schema.Array(Schema.Number),
    null: Schema.Number,
    day: Schema.Number
  })
  const rule = Formula.language(Odd, { returns: Schema.Number }).parseUnsafe(
    "let length = 2 in; in in (1, 5) ? sum(where where where > e) + null + day + length : 0"
  )
  expect(Formula.evaluate(rule, { e: 1, in: 5, where: [1, 2, 3], null: 100, day: 1000 })).toEqual(Result.succeed(1115))
})

test("a getter of a class is read, and nothing of Object.prototype", () => {
  class Bill {
    get tip(): number {
      return 5
    }
  }
  const Bills = Formula.language(
    Schema.Struct({
      tip: Schema.optional(Schema.Number),
      valueOf: Schema.optional(Schema.Number),
      ["__proto__"]: Schema.optional(Schema.Number)
    })
  )
  expect(
    shown(Formula.evaluate(Bills.parseUnsafe("(tip ?? 0) + (valueOf ?? 10) + (__proto__ ?? 100)"), new Bill() as never))
  ).toBe("115")
})

test("the result has the type and the checks that were asked for", () => {
  const Grades = Formula.language(Order, { returns: Schema.Literals(["low", "high"]) })
  expect(Formula.evaluate(Grades.parseUnsafe('qty > 2 ? "high" : "low"'), order)).toEqual(Result.succeed("high"))
  expect(['member ? "high" : "lo"', "name"].map((text) => Grades.diagnostics(text)[0].code)).toEqual([
    "result-not-a-choice",
    "result-not-a-choice"
  ])
  const Counts = Formula.language(Order, { returns: Schema.Int })
  expect(["qty * 2", "qty / 2"].map((text) => shown(Formula.evaluate(Counts.parseUnsafe(text), order)))).toEqual([
    "6",
    "DomainError"
  ])
  const moment = Formula.evaluate(Formula.language(Order, { returns: Schema.DateTimeUtc }).parseUnsafe("placed"), order)
  expect(DateTime.toEpochMillis(ok(moment))).toBe(order.placed.getTime())
  // A rule this large is not taken by the fast path.
  const long = `${Array(150).fill("qty").join(" + ")} > 0 ? placed : placed`.replaceAll("qty", "2qty")
  const Moments = Formula.language(Order, { returns: Schema.DateTimeUtc, implicitProducts: "left" })
  expect(Formula.evaluate(Moments.parseUnsafe(long), order)).toEqual(moment)
  expect(failure(Formula.evaluate(infix.date.parseUnsafe("today()"), order))).toMatchObject({
    _tag: "InvalidOption",
    option: "now"
  })
})

test("an error inside an aggregate points at its own place", () => {
  const text = "1 + sum(lines.price / (lines.qty - 1))"
  const { path, span } = failure(Formula.evaluate(infix.number.parseUnsafe(text), order)) as Formula.FormulaError & {
    path: unknown
  }
  expect([text.slice(span.start, span.end), path]).toEqual(["lines.price / (lines.qty - 1)", [1]])
})

test("fields, and the variables of expr", () => {
  const rule = infix.number.parseUnsafe(
    'tier == "gold" ? sum(lines.price * lines.qty) * (rates[name] ?? 1) : count(tags)'
  )
  expect(Formula.fields(rule)).toEqual(["tier", "lines.price", "lines.qty", "rates", "name", "tags"])
  expect(Object.keys(infix.number.box(rule))).toEqual([
    'tier == "gold"',
    "sum(lines.price * lines.qty)",
    "has(rates[name])",
    "rates[name]",
    "count(tags)"
  ])
})

test.each([
  ["member ? qty : price", ["member", "qty"]],
  ["qty < 2 and price > 1 ? 1 : PI", ["qty < 2 and price > 1", "qty < 2", "qty", "PI"]],
  ["qty < 2 ? name : member ? tier : coupon", ["qty < 2", "qty", "member", "tier"]]
])("explain lists only the branches of %s that were taken", (text, expected) =>
  expect(
    Formula.explain(parsed(infix, text), order)
      .map((part) => part.text)
      .slice(1)
  ).toEqual(expected)
)

test("explain shows an aggregate and a test for a missing value as one part each", () => {
  const parts = Formula.explain(infix.condition.parseUnsafe("sum(lines.price * 2) > 1 and tip == null"), order)
  expect(parts.map(({ text }) => text).slice(1)).toEqual([
    "sum(lines.price * 2) > 1",
    "sum(lines.price * 2)",
    "tip == null"
  ])
})

test("a result that is a number is rounded to places, also when the rule is not a fraction", () => {
  const rule = Formula.language(Order, { returns: Schema.Number }).parseUnsafe("sqrt(qty)")
  expect(Formula.evaluate(rule, order, { places: 3 })).toEqual(Result.succeed(1.732))
})

test("the bounds of a bigint field count, and a union of a date and a number is no date", () => {
  const count = Schema.BigInt.check(Schema.isGreaterThanBigInt(0n))
  const language = Formula.language(Schema.Struct({ count, due: Schema.Union([Schema.Date, Schema.Number]) }))
  expect(language.verify(language.parseUnsafe("1 / count"))._tag).toBe("Safe")
  expect(language.verify(language.parseUnsafe("1 / (count - 1)"))._tag).toBe("Fails")
  expect(language.parse("year(due)")._tag).toBe("Failure")
})

test("a minimum over a list of lists is missing when either of them may be empty", () => {
  const Kit = Schema.Struct({ boxes: Schema.NonEmptyArray(Schema.Struct({ weights: Schema.Array(Schema.Number) })) })
  const rule = Formula.language(Kit, { returns: Schema.Number }).parseUnsafe("min(boxes.weights) ?? -1")
  expect(Formula.evaluate(rule, { boxes: [{ weights: [] }] })).toEqual(Result.succeed(-1))
})

test("the earliest and the latest date of a list", () => {
  const Trip = Schema.Struct({ stops: Schema.Array(Schema.Date) })
  const stops = ["2027-03-02", "2027-03-01", "2027-03-09", "2027-03-05"].map((day) => new Date(day))
  const rule = Formula.language(Trip, { returns: Schema.Number }).parseUnsafe("100 * day(min(stops)) + day(max(stops))")
  expect(Formula.evaluate(rule, { stops })).toEqual(Result.succeed(109))
})

test("one text means two things under two definitions of a name", () =>
  expect(valueOf("let k = 1; let a = sum(lines.qty * k); let k = 10; a + sum(lines.qty * k)")).toBe("66"))

test("explain gives each part that was needed in its own type", () => {
  const parts = Formula.explain(infix.text.parseUnsafe('qty > 2 and lower(name) == "smith" ? tier : coupon'), order)
  expect(parts.map(({ depth, text, value }) => `${depth} ${text}: ${shown(value)}`).slice(1)).toEqual([
    '1 qty > 2 and lower(name) == "smith": true',
    "2 qty > 2: true",
    "3 qty: 3",
    '2 lower(name) == "smith": true',
    "3 lower(name): smith",
    "4 name: Smith",
    "1 tier: gold"
  ])
})

test.each([
  ["sum(lines.price * lines.qty)", "Safe"],
  ["sum(lines.price / lines.qty where lines.qty != 0)", "Safe"],
  ["(rates[name] ?? 0) + length(coupon ?? name) + daysBetween(placed, now())", "Safe"],
  ["sum(lines.price / lines.qty)", "Fails"],
  ["sum(lines.rebate * 2) ?? 0", "Fails"],
  ["sum(xs) ?? 0", "Fails"],
  ["max(lines.price * 2)", "Fails"],
  ["length(coupon)", "Fails"],
  ["sum(lines.qty > 0 ? sum(1 / lines.qty) : 0)", "Unknown"]
])("verify says of %s: %s", (text, verdict) =>
  expect(infix.number.verify(infix.number.parseUnsafe(text))._tag).toBe(verdict)
)

test("substitute reaches into an aggregate", () => {
  const rule = Formula.substitute(version1.parseUnsafe("sum(lines.qty * price)"), {
    price: Formula.makeUnsafe("2 qty")
  })
  expect(shown(Formula.evaluate(rule, order))).toBe("36")
})

describe("limits", () => {
  const lines = Array.from({ length: 10_000 }, (_, i) => ({
    price: (i % 997) / 7,
    qty: 1 + (i % 5),
    kind: i % 2 ? "book" : "toy",
    parts: []
  }))

  test("10,000 lines work, and an inner aggregate that does not depend on the item is computed once", () => {
    expect(
      valueOf('round(sum(lines.price * lines.qty / sum(lines.price * lines.qty) where lines.kind != "x"), 20)', {
        lines
      })
    ).toBe("1")
  })

  test("much work for each item, and long texts, are refused", () => {
    expect(valueOf("sum(exp(lines.price) * sin(lines.qty) * ln(lines.qty))", { lines })).toBe("LimitExceeded")
    const doubling = Array.from({ length: 40 }, (_, i) => `let t${i + 1} = concat(t${i}, t${i});`).join(" ")
    expect(valueOf(`let t0 = name; ${doubling} length(t40)`)).toBe("LimitExceeded")
  })

  test("long chains do not overflow the stack", () => {
    const { text } = typed({ limits: { length: 1e6, depth: 1e5 } })
    expect(
      shown(
        Formula.evaluate(text.parseUnsafe(`${'qty > 9 ? "a" : '.repeat(12_000)}name`), order, { limits: { work: 1e7 } })
      )
    ).toBe("Smith")
    expect(text.diagnostics(`${"lower(".repeat(12_000)}name${")".repeat(12_000)}`).map(({ code }) => code)).toEqual([
      "too-large"
    ])
  })
})

test.each<[string, Formula.FormatOptions | undefined, string]>([
  ["1.5", { places: 2 }, "1.50"],
  ["-0.005", { places: 2 }, "-0.01"],
  ["-0.004", { places: 2 }, "0.00"],
  ["0.3333333333333333333333333333333333", undefined, "0.3333333333333333333333333333333333"],
  ["1e21", undefined, "1000000000000000000000"],
  ["1250", { places: -2, rounding: "half-even" }, "1200"]
])("%s is formatted with %j as %s", (text, options, expected) =>
  expect(Formula.format(BigDecimal.fromStringUnsafe(text), options)).toBe(expected)
)

test("a number far below the last place is rounded without being written out", () =>
  expect(Formula.format(BigDecimal.make(1n, 999_999), { places: 1, rounding: "ceil" })).toBe("0.1"))

test("a value of each item can be searched for in another list", () => {
  expect(valueOf("sum(lines.qty where lines.kind in tags)", { tags: ["new", "book"] })).toBe("5")
  expect(valueOf("count(lines where lines.kind not in tags)", { tags: ["toy"] })).toBe("2")
  const { condition } = typed()
  expect(condition.verify(condition.parseUnsafe("all(lines.kind in tags ? 1 / lines.qty > 0 : true)"))._tag).not.toBe(
    "Safe"
  )
})

test("a missing item says where its fallback belongs", () => {
  const result = Formula.evaluate(typed().number.parseUnsafe("sum(xs) ?? 0"), order)
  expect(result._tag === "Failure" && result.failure.message).toContain("inside the brackets")
})

test("a divisor with a fallback ends an argument without brackets, as it does in stored formulas", () =>
  expect(shown(Formula.evaluate(Formula.language(Order).parseUnsafe("sqrt qty/tip ?? 2"), { ...order, qty: 9 }))).toBe(
    "1.5"
  ))
