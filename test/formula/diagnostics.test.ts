import { fc } from "@fast-check/vitest"
import { Schema } from "effect"
import { Formula } from "effect-expr"
import { expect, test } from "vitest"
import { Order, order, shown, typed } from "./orders.ts"

const { condition, number } = typed()
const [version1, sheet] = [Formula.language(Order), typed({ notation: "spreadsheet" }).number]

type Language = Pick<Formula.Language<never>, "diagnostics">

/** Each text, the code of its one diagnostic, and the text after its fix. */
const MISTAKES: Array<[Language, Array<[string, Formula.DiagnosticCode, string?]>]> = [
  [
    number,
    [
      ["", "empty"],
      ["price +", "unexpected-end"],
      ["price * 10%", "percent", "price * (10 / 100)"],
      ["Math.max(price, 1)", "unknown-function", "max(price, 1)"],
      ["avg(lines.price)", "unknown-function", "average(lines.price)"],
      ["photo + 1", "wrong-type"],
      ["(price * 2", "unclosed-bracket", "(price * 2)"],
      ["(price]", "unmatched-bracket", "(price)"],
      ["price)", "unmatched-bracket", "price"],
      ["1,5 * price", "misplaced-separator"],
      ["max(price; qty)", "misplaced-separator", "max(price, qty)"],
      ["1 000", "invalid-number"],
      ["$5 * qty", "not-supported"],
      ["price x qty", "unexpected"],
      ["price qty", "missing-operator", "price * qty"],
      ["tip || 5", "value-as-alternative", "tip ?? 5"],
      ["tip ?? 0 + 1", "ambiguous", "(tip ?? 0) + 1"],
      ["lines.price", "list-as-value"],
      ["sum(lines.price * xs)", "unrelated-lists"],
      ["sum(price)", "not-a-list"],
      ["lines.length", "unknown-field", "count(lines)"],
      ["xs[0]", "item-by-position"],
      ["max(placed, 3)", "wrong-type"],
      ["rates", "wrong-type"],
      ["lines[0].price", "item-by-position"],
      ["let t = sum(lines.price)\nqty * t", "missing-semicolon", "let t = sum(lines.price);\nqty * t"],
      ["let t = 2 t * qty", "missing-semicolon", "let t = 2; t * qty"],
      [
        "let t = (1 +\n2) # three\nlet u = 4; t * u",
        "missing-semicolon",
        "let t = (1 +\n2); # three\nlet u = 4; t * u"
      ],
      ["let t = price\nqty; t", "missing-operator", "let t = price * qty; t"],
      ["rates.AT", "unknown-field", 'rates["AT"]'],
      ["price > 5", "wrong-result"],
      ["price * member", "wrong-type", "price * (member ? 1 : 0)"],
      ["if price > 5 then 1 else 0", "unexpected"],
      ["member ? 1", "missing-else"],
      ["sqrt", "needs-brackets"],
      ["round(price, 2, 3)", "argument-count"],
      ["placed - placed", "wrong-type", "daysBetween(placed, placed)"],
      ["count(lines.qty > 1)", "counted-condition", "count(lines where lines.qty > 1)"],
      ["price where qty > 1", "misplaced-where"],
      ['switch(tier, "gold", 1)', "missing-default"],
      ["tip ?? null", "misplaced-null"],
      ["tip * 2 || 5", "value-as-alternative", "(tip * 2) ?? 5"],
      ["tip || 5 + 1", "value-as-alternative", "tip ?? (5 + 1)"],
      ["price - 10%", "percent"],
      ["days(placed, placed)", "unknown-function"],
      ["placed.year", "unknown-field", "year(placed)"],
      ["price // 2", "unexpected"],
      ["lines?.price", "unexpected"],
      ["let t = member; t ? t * 2 : 0", "wrong-type"],
      ["let t = t + 1; t", "unfinished-let"],
      ["tip ?? 0 > 1 ? 1 : 0", "ambiguous", "(tip ?? 0) > 1 ? 1 : 0"]
    ]
  ],
  [
    condition,
    [
      ["qty == 10 or 20 or 30", "value-as-alternative", "qty in (10, 20, 30)"],
      ['tier == "gold" or "silver"', "value-as-alternative", 'tier in ("gold", "silver")'],
      ["tier == gold", "unknown-field", 'tier == "gold"'],
      ["tier == 'Gold'", "unknown-choice", 'tier == "gold"'],
      ['tier === "gold"', "unexpected", 'tier == "gold"'],
      ["price => 5", "unexpected", "price >= 5"],
      ["price > 5 & member", "unexpected", "price > 5 and member"],
      ['name == "a', "unclosed-text", 'name == "a"'],
      ['price > "100"', "wrong-type", "price > 100"],
      ["placed >= 2027-01-01", "wrong-type", 'placed >= date("2027-01-01")'],
      ['placed > date("2027-02-30")', "invalid-date"],
      ["placed < today", "needs-brackets", "placed < today()"],
      ["member == 0", "wrong-type", "member == false"],
      ["member == 1", "wrong-type", "member == true"],
      ['name + "x" == "a"', "wrong-type", 'concat(name, "x") == "a"'],
      ['"a" in name', "in-without-list"],
      ['tier in "gold"', "in-without-list", 'tier in ("gold")'],
      ["tip is null", "unexpected"],
      ["qty not between 1 and 5", "unexpected"],
      ["10 == qty or 20", "value-as-alternative", "qty in (10, 20)"],
      ['coupon ?? "a" not in ("a", "b")', "ambiguous", '(coupon ?? "a") not in ("a", "b")'],
      ['tier in ("basic", gold)', "unknown-field", 'tier in ("basic", "gold")'],
      ["name in rates", "in-without-list"],
      ["any(lines.qty in lines.price)", "item-in-list"],
      ["any(2 in lines.parts.weight)", "not-for-each-item", "any(2 in lines.parts.weight where lines != null)"],
      ["contains(name & coupon, name)", "unexpected"],
      ['name == "a”', "unclosed-text", 'name == "a"'],
      ['name == "a and qty > 1', "unclosed-text"]
    ]
  ],
  [
    sheet,
    [
      ["=IF(member,1)", "missing-else"],
      ["=VLOOKUP(qty,price)", "unknown-function"],
      ["=1<qty<3", "ambiguous"],
      ["=MOD(qty,)", "missing-value"],
      ["=MOD( , qty) + 1", "missing-value"],
      ["=ABS(member)", "wrong-type", "=ABS(IF(member, 1, 0))"],
      ["=IF(qty>1 AND member,1,0)", "unexpected"],
      ["=IF(qty>1 && member,1,0)", "unexpected"],
      ['=LEN(IF(member,"a",))', "missing-value"]
    ]
  ]
]

const WARNINGS: (typeof MISTAKES)[number][1] = [
  ["qty == 10 or 20", "value-as-alternative", "qty in (10, 20)"],
  ["tip || 5", "value-as-alternative", "tip ?? 5"],
  ["qty > 18 == true", "chained-comparison", "(qty > 18) == true"],
  ["pi * 12", "constant-like-field", "PI * 12"],
  ["round(price*1,19)", "decimal-comma", "round(price*1.19)"],
  ['lower(name) == "Smith"', "never-equal", 'lower(name) == "smith"'],
  ["max(sum(lines.parts.weight))", "not-for-each-item", "max(sum(lines.parts.weight) where lines != null)"],
  [
    "count(lines where lines.parts.weight > 1)",
    "filter-on-inner-list",
    "count(lines where any(lines.parts.weight > 1))"
  ]
]

const cases = [...MISTAKES, [version1, WARNINGS] as const].flatMap(([language, rows]) =>
  rows.map(([text, code, fixed]) => ({ language, text, code, fixed }))
)

test.each(cases)("$text is one $code", ({ code, fixed, language, text }) => {
  const found = language.diagnostics(text)
  expect(found.map((each) => [each.severity, each.code])).toEqual([[language === version1 ? "warning" : "error", code]])
  const [{ fix, message }] = found
  expect(message).not.toMatch(/option|token|expected|Functions\.|Spreadsheet\.|Latex|undefined/)
  expect(fix && text.slice(0, fix.span.start) + fix.text + text.slice(fix.span.end)).toBe(fixed)
  if (fixed !== undefined) expect(language.diagnostics(fixed)).toEqual([])
})

test.each([
  ["fees == null", "as in count(fees) == null."],
  ["not coupon", "Write coupon != null to test that it is there, or == null that it is missing."],
  ['contains(tags, "sale")', 'as in any(tags == "sale").'],
  ['"a" in name', 'Write contains(name, "a").'],
  ["lines.", "The name lines. is unfinished. The fields are: lines.price,"],
  ["ifs(member, true, false)", "Write condition ? value :"],
  ['name.startsWith("a")', "Write startsWith(name, start)."],
  ['tags.includes("a")', "Write … in tags."],
  ["switch(member, true, true)", "false"],
  ["isBlank(tip)", "Write field == null."],
  ['placed > "01/02/2027"', 'as in date("2027-03-01").'],
  ["placed > date(2027, 1)", "date takes 3 arguments"]
])("the message for %s has: %s", (text, part) => expect(condition.diagnostics(text)[0].message).toContain(part))

test.each<[string, Formula.DiagnosticCode, string?]>([
  ['placed <= date("2027-01-31")', "day-as-moment", 'placed < addDays(date("2027-01-31"), 1)'],
  ["today() >= placed", "day-as-moment", "addDays(today(), 1) > placed"],
  ["placed == date(2027, 1, 31)", "day-as-moment", "daysBetween(date(2027, 1, 31), placed) == 0"],
  ["not (placed > today())", "day-as-moment", "not (placed >= addDays(today(), 1))"],
  ["not (today() < placed)", "day-as-moment", "not (addDays(today(), 1) <= placed)"],
  ["today() <= placed <= today()", "day-as-moment", "today() <= placed < addDays(today(), 1)"],
  ['coupon == ""', "missing-is-not-empty", '(coupon ?? "") == ""'],
  ['not ("" != coupon)', "missing-is-not-empty", 'not ("" != (coupon ?? ""))'],
  ['tier >= "silver"', "ordered-choices"]
])("%s is false though it seems true, and gets the warning %s", (text, code, fixed) => {
  const valueOf = (rule: string) => shown(Formula.evaluate(condition.parseUnsafe(rule), order, { now: order.placed }))
  const [{ fix, ...found }, ...others] = condition.diagnostics(text)
  expect([found.severity, found.code, others, valueOf(text)]).toEqual(["warning", code, [], "false"])
  expect(fix && text.slice(0, fix.span.start) + fix.text + text.slice(fix.span.end)).toBe(fixed)
  if (fixed !== undefined) expect([valueOf(fixed), condition.diagnostics(fixed)]).toEqual(["true", []])
})

test.each([
  'placed < date("2027-01-31") or placed >= today()',
  'placed <= date("2027-01-31T12:00") or placed <= now()',
  'name != "" or name >= "M"'
])("%s means what it says, and gets no warning", (text) => expect(condition.diagnostics(text)).toEqual([]))

test("choices that are listed alphabetically may be compared by order", () => {
  const Marks = Formula.language(Schema.Struct({ mark: Schema.Literals(["A", "B", "C"]) }), { returns: Schema.Boolean })
  expect(Marks.diagnostics('mark <= "B"')).toEqual([])
})

test("a count of a boolean field gets a warning, and a key that a struct lacks is an error", () => {
  const Survey = Formula.language(
    Schema.Struct({
      answers: Schema.Array(Schema.Struct({ yes: Schema.Boolean })),
      points: Schema.Struct({ gold: Schema.Number })
    })
  )
  expect(
    Survey.diagnostics('count(answers.yes) + points["gld"]').map(({ fix, severity }) => [severity, fix?.text])
  ).toEqual([
    ["warning", "answers where answers.yes"],
    ["error", '"gold"']
  ])
})

test("a warning does not take the place of an error before it", () =>
  expect(version1.check("let a = qty == 1 or 2; let b = name * 2; (a or 3) ? b : 0")).toHaveLength(1))

test("a semicolon goes after the whole value of a let, though that has several lines", () =>
  expect(number.diagnostics("let t = price *\nqty\nt")[0].fix).toEqual({ span: { start: 19, end: 19 }, text: ";" }))

test("the search for mistakes of syntax ends after ten", () =>
  expect(number.diagnostics(`${"1 * * ".repeat(30)}1`)).toHaveLength(10))

test("checking goes on after a mistake of any kind", () => {
  const found = number.diagnostics('prize * * 2 + name + sum(lines.kind) + (tier == "gld" ? 1 : 0')
  expect(found.map(({ code }) => code)).toEqual([
    "unknown-field",
    "missing-value",
    "wrong-type",
    "wrong-type",
    "unknown-choice",
    "unclosed-bracket"
  ])
  expect(found[0].data).toMatchObject({ name: "prize", near: "price" })
})

test("any text gets diagnostics within it, and has an error exactly if it does not parse", () => {
  const words = `price tip tier name placed tags xs rates lines.qty lines null true 1 2,5 "a" ' ( ( ) ) [ ] | , ; : ? ?? + - * / ^ % & == = < ! @ # in not where and or let t sum count any max switch date if today`
  const texts = fc
    .array(fc.constantFrom(...words.split(" ")), { maxLength: 9 })
    .chain((parts) => fc.constantFrom(" ", "").map((gap) => parts.join(gap)))
  fc.assert(
    fc.property(texts, (text) => {
      for (const language of [number, version1, sheet]) {
        const found = language.diagnostics(text)
        expect(found.some(({ severity }) => severity === "error")).toBe(language.parse(text)._tag === "Failure")
        for (const { span } of found)
          expect(0 <= span.start && span.start <= span.end && span.end <= text.length).toBe(true)
      }
    })
  )
})
