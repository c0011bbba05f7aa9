import { fc, it } from "@fast-check/vitest"
import { Option, Schema } from "effect"
import { Expr, ExprSchema, Functions, Infix, Tree } from "effect-expr"
import { describe, expect, test } from "vitest"
import { scannerFor } from "../../../src/internal/notation/infix/lexer.ts"
import { anyExpr, oddName } from "../../support/arbitraries.ts"
import { failure, parse, valueAt } from "../../support/helpers.ts"
import { runs, sized } from "../../support/size.ts"

const listing = (...variables: Array<string>): Infix.Options => ({ variables, names: "listed" })

test.each<[string, Infix.Options, number]>([
  ["200 * (1 + 15%) - 15%(200) + 50%^2 + 4^50%", { percent: true }, 202.25],
  ["10% - 3 + 7 mod 4 + mod(7, 4) + 50 %", { percent: true }, 3.6],
  ["max(1,5; 1,050; 0,25e1) + 1.5", { decimalComma: true }, 4],
  ["let t = max(1; 2,5); t * 12,5%", { decimalComma: true, percent: true }, 0.3125],
  ["log(1000) + log 100 + log^2(100) + log(8, 2) + ln(e)", { logBase: 10 }, 13],
  ["log(1000)", { logBase: 10, functions: Functions.omit(Functions.standard, ["log10"]) }, 3]
])("%s with %j", (text, options, value) => expect(valueAt(parse(text, options))).toBeCloseTo(value, 12))

describe("listed names", () => {
  test.each<[string, Array<string>, string]>([
    ["order.total - order", ["order", "order.total"], "`order.total` - order"],
    [
      "2net price + [net price] + { net price } + net",
      ["net", "net price"],
      "2 * `net price` + `net price` + `net price` + net"
    ],
    ["net prices", ["net", "net price", "prices"], "net * prices"],
    ["$a*%level%+{q1}", ["$a", "%level%", "q1"], "`$a` * `%level%` + q1"],
    ["[a + b] * a-b", ["a", "b", "a-b"], "(a + b) * `a-b`"],
    ["sin[x]^2 + 2[x]", ["x"], "sin(x) ^ 2 + 2 * x"],
    ["min(min, [min])", ["min"], "min(min, min)"],
    ["2024 - 2024.5 + 2e-3", ["2024", "2"], "`2024` - 2024.5 + 0.002"],
    ["# of items * 2 # twice", ["# of items"], "`# of items` * 2"],
    ["[and] and [-] - [a[0]]", ["and", "-", "a[0]"], "`and` and `-` - `a[0]`"],
    ["Q1–Q2 (net)(1 + x²)", ["Q1–Q2 (net)", "x"], "`Q1–Q2 (net)` * (1 + x ^ 2)"]
  ])("%s with %j", (text, names, expected) => expect(String(parse(text, listing(...names)))).toBe(expected))

  test("an unlisted path is refused as a whole", () => {
    const { reason } = failure(Infix.parseResult("a.b.c", listing("a", "a.b")))
    expect(reason).toEqual({ _tag: "UnknownVariable", name: "a.b.c" })
  })

  test("many names with a common start", () => {
    const names = Array.from({ length: sized(300, 3000) }, (_, i) => `line item.${i}`)
    expect(new Set(Tree.variables(parse(names.join(" + "), listing(...names))))).toEqual(new Set(names))
  })

  test("the scanner gives tokens for text that does not parse", () => {
    const scanner = scannerFor("customer.age >= ~ [net price] (", listing("customer.age", "net price"))
    const kinds = []
    for (let token = scanner.scan(0); token.kind !== "end of input"; token = scanner.scan(token.end))
      kinds.push(token.kind)
    expect(kinds).toEqual(["quoted", "ge", "invalid token", "quoted", "("])
  })
})

describe("printing", () => {
  const options = fc.record({
    percent: fc.boolean(),
    decimalComma: fc.boolean(),
    let: fc.boolean(),
    logBase: fc.constantFrom("e" as const, 10 as const),
    names: fc.constantFrom("words" as const, "letters" as const, "listed" as const, "listed" as const)
  })
  const stretches = fc.array(fc.tuple(fc.nat(), fc.integer({ min: 1, max: 9 })), { maxLength: 6 })

  it.prop([anyExpr, options, stretches, fc.array(oddName)], runs(100, 1000))(
    "it reads back, even where its text spells a name",
    (expr, chosen, picks, others) => {
      const plain = Infix.print(expr, chosen)
      const spelt = picks.map(([start, length]) => plain.slice(start % plain.length).slice(0, length))
      const all = { ...chosen, variables: [...Tree.variables(expr), ...spelt, ...others] }
      const text = Infix.print(expr, all)
      expect(Expr.equals(parse(text, all), expr), text).toBe(true)
    }
  )

  test("a schema passes the options to the reader and the writer", () => {
    const { Infix: schema } = ExprSchema.make({
      ...listing("net price"),
      percent: true,
      decimalComma: true,
      logBase: 10
    })
    const expr = Schema.decodeSync(schema)("max(net price mod 2; log(1,5%))")
    expect(Schema.encodeSync(schema)(expr)).toBe("max(mod(`net price`; 2); log10(1,5 / 100))")
  })
})

test("locate takes the options", () => {
  const text = "# note\nmax(1,5; [net price] / 0%)"
  const { end, start } = Option.getOrThrow(
    Infix.locate(text, [1], { ...listing("net price"), percent: true, decimalComma: true })
  )
  expect(text.slice(start, end)).toBe("[net price] / 0%")
})
