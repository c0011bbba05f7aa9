import { readFileSync } from "node:fs"
import { fc, it } from "@fast-check/vitest"
import { Result, Schema } from "effect"
import { Formula } from "effect-expr"
import { expect, test } from "vitest"
import { mutationOf } from "../support/arbitraries.ts"
import { Order, order, Pricing } from "../support/orders.ts"
import { FEWER_RUNS } from "../support/size.ts"

test.each([
  ["price * qty", []],
  ['prize * qti + (tier == "gld")', ["prize", "qti", '"gld"']],
  ["prize + * 2 + foo(1) + tier", ["prize", "*", "foo", "tier"]],
  ["sin(1, 2) + 2 3 + bar(qty) + 1", ["sin(1, 2)", "3", "bar"]],
  ["price $ 2 + qty)", ["$", ")"]],
  ["round(prize * ", ["prize", ""]],
  ["sum(lines.amount", [""]],
  ['teir == "gold"', ["teir"]],
  ["tipp ?? 0", ["tipp"]]
])("the faults of %j", (text, places) => {
  expect(Pricing.check(text).map(({ span }) => text.slice(span.start, span.end))).toEqual(places)
})

test("an open bracket has its place in the user's text", () => {
  expect(Pricing.check("sum(lines.amount) * (qty").map(({ reason }) => reason)).toEqual([
    { _tag: "UnclosedBracket", opened: { start: 20, end: 21 } }
  ])
})

test("tokens", () => {
  const text = 'let a = sum(lines.amount) ?? 1e3; not net price > pi and tier == "go # x'
  expect(
    Pricing.tokens(text)
      .map(({ kind, text: part }) => `${kind}:${part}`)
      .join(" ")
  ).toBe(
    "keyword:let local:a operator:= function:sum bracket:( field:lines.amount bracket:) operator:?? number:1e3 operator:; " +
      'keyword:not field:net price operator:> constant:pi keyword:and field:tier operator:== text:"go # x'
  )
  expect(Pricing.tokens("prize # note").map(({ kind }) => kind)).toEqual(["unknown", "comment"])
})

test("a name ends where a word does, in any script", () => {
  const French = Formula.language(Schema.Struct({ "prix payé": Schema.Number, s: Schema.Number }), {
    implicitProducts: "left"
  })
  expect(["prix payé s", "prix payés"].map((text) => French.parse(text)._tag)).toEqual(["Success", "Failure"])
})

test("a name may have its accents apart, and no-break spaces", () => {
  const French = Formula.language(Schema.Struct({ "prix payé": Schema.Number, größe: Schema.Number }))
  const text = "prix\u00a0payé + größe + [prix payé]"
  const [composed, apart] = ["NFC", "NFD"].map((form) => String(French.parseUnsafe(text.normalize(form)).expr))
  expect([composed, apart]).toEqual(Array(2).fill("`prix payé` + größe + `prix payé`"))
})

test("a huge text has tokens, and a flood of unknown names few suggestions", () => {
  const text = `"${"x".repeat(2e7)}`
  expect(Pricing.tokens(text).map(({ kind, span }) => [kind, span.end])).toEqual([
    ["text", 20_000],
    ["unknown", text.length]
  ])
  expect(Pricing.tokens(`[${" ".repeat(19_000)}qty`).map(({ kind }) => kind)).toEqual(["bracket", "field"])
  const faults = Pricing.check(`${"prize + ".repeat(50)}1`)
  expect([faults.length, faults.filter(({ suggestion }) => suggestion !== undefined).length]).toEqual([50, 20])
})

/** The text after taking each of the first suggestions at `|`. */
const withOmitted = (marked: string, count: number) => {
  const text = marked.replace("|", "")
  const suggestions = Pricing.complete(text, marked.indexOf("|")).slice(0, count)
  return suggestions.map(({ label, span }) => text.slice(0, span.start) + label + text.slice(span.end))
}

test.each([
  ["2 * pri|", ["2 * price"]],
  ["q|tx + 1", ["qty + 1"]],
  ["customer.|", ["customer.age", "customer.name", "customer.home.floor", "customer.home.zone"]],
  ["zon|", ["customer.home.zone"]],
  ["net p|", ["net price"]],
  ["no|", ["`not`", "now", "not"]],
  ["tier == |", ['tier == "basic"', 'tier == "gold"', 'tier == "so-called ""best"""']],
  ['tier == "g| ? 1 : 2', ['tier == "gold" ? 1 : 2']],
  ['tier != "b|x" + 1', ['tier != "basic" + 1']],
  ["sum(li|)", ["sum(lines.amount)", "sum(lines.rebate)"]],
  ["cla|", ["clamp"]],
  ["let base = 1; bas|", ["let base = 1; base"]],
  ["member |", ["member and", "member or", "member in"]],
  ["12|", []],
  ["1 # pri|", []]
])("completing %j", (marked, expected) => expect(withOmitted(marked, 9)).toEqual(expected))

test("a suggestion has the field's description, or its type", () => {
  const details = (text: string) =>
    Pricing.complete(text, text.length).map(({ detail, kind }) => `${kind}: ${detail}`)[0]
  expect(["price", "tip", "fee", "sum(scor", "hypo"].map(details)).toEqual([
    "field: The price of one",
    "field: What the guest adds",
    "field: optional number",
    "field: list of numbers",
    "function: hypot(a, …)"
  ])
  expect(Pricing.complete("", 0).map(({ label }) => label)).toContain("placed")
})

const stored: Array<[string]> = JSON.parse(readFileSync("test/fixtures/v1.formulas.json", "utf8"))
const texts = fc.constantFrom(...stored.map(([text]) => text))
const unfinished = fc.oneof(
  mutationOf(texts),
  fc.tuple(texts, fc.nat(60)).map(([text, end]) => text.slice(0, end)),
  fc.string({ unit: "binary" })
)
const languages = fc.constantFrom(Pricing, Pricing, Formula.language(Order, { notation: "spreadsheet" }))

it.prop([languages, unfinished, fc.nat(70)], FEWER_RUNS)(
  "any text has tokens, faults and suggestions",
  (language, text, offset) => {
    const tokens = language.tokens(text)
    expect(
      tokens
        .map((token) => token.text)
        .join("")
        .replace(/[\s\u200b]/g, "")
    ).toBe(text.replace(/[\s\u200b]/g, ""))
    const [faults, read] = [language.check(text), language.parse(text)]
    expect(faults.length === 0).toBe(Result.isSuccess(read))
    const parts = Result.isSuccess(read) ? Formula.explain(read.success, order) : []
    const spans = [...tokens, ...faults, ...language.complete(text, offset), ...parts].map(({ span }) => span)
    expect(spans.filter(({ end, start }) => !(start >= 0 && start <= end && end <= text.length))).toEqual([])
  }
)
