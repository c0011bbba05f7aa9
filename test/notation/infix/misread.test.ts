import { Functions, Infix } from "effect-expr"
import { describe, expect, test } from "vitest"
import { failure, parse, valueAt } from "../../support/helpers.ts"

const refusal = (text: string, options?: Infix.Options) => failure(Infix.parseResult(text, options))
const business = { functions: Functions.extendUnsafe(Functions.standard, Functions.business) }

test.each<[string, string, string, Infix.Options?]>([
  ["!member * fee + base", "(!member) * fee + base", "not (member * fee + base)"],
  ["!a == b", "(!a) == b", "not (a == b)"],
  ["x and !|a - b| + 1", "(!|a - b|) + 1", "not (|a - b| + 1)"],
  ["!max(a, b - 1) c", "(!max(a, b - 1)) c", "not (max(a, b - 1) c)"],
  ["¬a * b", "(¬a) * b", "not (a * b)"],
  ["not (member) * 5", "(not (member)) * 5", "not ((member) * 5)"],
  ["not (a + b) + 5", "(not (a + b)) + 5", "not ((a + b) + 5)"],
  ["not (a>b)*5", "(not (a>b)) *5", "not ((a>b)*5)"],
  ["NOT (a > b) * 5", "(NOT (a > b)) * 5", "not ((a > b) * 5)"],
  ["not (a)^2 * 5", "(not (a)^2) * 5", "not ((a)^2 * 5)"],
  ["a[1]", "a * 1", "an element of a", { variables: ["a"] }],
  ["15% of x", "… * of * …", "an operator", { percent: true, names: "letters" }],
  ["min(total, 2,500)", "2500", "2, 500"],
  ["max(0,income-12,570)", "12570", "12, 570"],
  ["max(sin(x), 1,250.50, min(a, b), y)", "1250.50", "1, 250.50"],
  ["round(1,234)", "1234", "1, 234"],
  ["min(x, 2,5)", "2.5", "2, 5"],
  ["sum(x, 1,234,567)", "1234", "1, 234", business],
  ["a>70 | b>10 | c>5", "… or b>10 or …", "… * abs(b>10) * …"],
  ["a | b | c", "… or b or …", "… * abs(b) * …"],
  ["a|b|c", "… or b or …", "… * abs(b) * …"],
  ["a | b | !c", "… or b or …", "… * abs(b) * …"],
  ["a xor b", "… * xor * …", "an operator"],
  ["15% of x", "… * of * …", "an operator", { percent: true }],
  ["[net price]*2", "`net price`", "(net * price)"],
  ["[net price]*2", "`net price`", "(net * price)", { variables: ["net price"] }],
  ["net  price*2", "`net price`", "(net * price)", { variables: ["net price", "net", "price"] }],
  ["[a-b]", "`a-b`", "(a-b)", { variables: ["a-b", "a", "b"] }],
  ["a-b", "… * [-b]", "… - b", { variables: ["a", "b", "-b"], names: "listed" }],
  ["PI*2", "pi", "@pi", { variables: ["pi"] }],
  ["Sheet1!A1", "Sheet1! * A1", "A1 of the sheet Sheet1"],
  ["a % b", "mod(a, b)", "a / 100 * b", { percent: true }],
  ["7 % -3", "mod(a, -b)", "a / 100 - b", { percent: true }],
  ["1.500", "1500", "1,500", { decimalComma: true }]
])("%s may be %s or %s", (text, first, second, options) => {
  expect(refusal(text, options).reason).toEqual({ _tag: "Ambiguous", readings: [first, second] })
})

test.each<[string, string, Infix.Options?]>([
  ["not (a + b) * 5", "not (a + b) * 5"],
  ["not (a < b) * 5", "not (a < b) * 5"],
  ["NOT (a + b) > 3", "not a + b > 3"],
  ["not member * 5", "not member * 5"],
  ["not(member) * 5", "(not member) * 5"],
  ["not (a) and !b or !(a * b) or !-a", "not a and not b or not a * b or not -a"],
  ["¬x = y", "not x == y"],
  ["2 * !a + b", "2 * (not a) + b"],
  ["min(x, 2, 500)", "min(x, 2, 500)"],
  ["max(1,200) + max(100,200,300) + max(x,1,2)", "max(1, 200) + max(100, 200, 300) + max(x, 1, 2)"],
  ["if(x > 1, 100,200) + mod(17,100)", "(x > 1 ? 100 : 200) + 17 % 100"],
  ["round(max(x,0,1), 2) + max(x, a1,500)", "round(max(x, 0, 1), 2) + max(x, a1, 500)"],
  [
    "2|x|y + a |b| c + x|x| + 2 | x | + |x||y|",
    "2 * abs(x) * y + a * abs(b) * c + x * abs(x) + 2 * abs(x) + abs(x) * abs(y)"
  ],
  ["7%3 + x%(n+1) + 15 % (200) + a mod -b", "7 % 3 + x % (n + 1) + 15 % 200 + a % -b"],
  ["n!k + [x y] + [sin x] + [aa or bb]", "n! * k + x * y + sin(x) + (aa or bb)"],
  ["PI*2 + pi + PI()", "`PI` * 2 + pi + pi", { variables: ["PI"] }],
  ["OR * 2 OR NOT", "`OR` * 2 or `NOT`", { variables: ["OR", "NOT"] }],
  ["# the total\r\n1 + # one\r2#two", "1 + 2"],
  ["`a#b` # c", "`a#b`"],
  ["sin 30° + cos(45º)", "sin(30 * pi / 180) + cos(45 * pi / 180)"]
])("%j is still %s", (text, expected, options) => expect(String(parse(text, options))).toBe(expected))

test.each(["15%(200)", "15%[200]", "15%price", "15%√x", "15%|x|"])("%s is a percentage", (text) => {
  expect(refusal(text).reason._tag).toBe("Percentage")
})

describe("after a leading =", () => {
  test.each([
    ["=LOG(1000)", Math.log(1000), 3],
    ["=ATAN2(1,2)", Math.atan(1 / 2), Math.atan(2)],
    ["=ACOT(-1)", -Math.PI / 4, (3 * Math.PI) / 4],
    ["=-2^2", -4, 4],
    ["=2^3^2", 512, 64],
    ["=2^-1^3", 0.5, 0.125],
    ["=IF(5>0=TRUE,1,2)", 0, 1],
    ["=NOT (1+1)*0", 0, 1]
  ])("%s is refused, with readings of the values %d and %d", (text, first, second) => {
    const { reason, suggestion } = refusal(text)
    const values = reason._tag === "Ambiguous" ? reason.readings.map((reading) => valueAt(parse(reading))) : []
    expect(values).toEqual([expect.closeTo(first), expect.closeTo(second)])
    expect(suggestion).toContain("Spreadsheet")
  })

  test.each(["=Data!total", "=A1 B1", "=A1 % -3"])("%s is refused", (text) => {
    expect(refusal(text)).toMatchObject({
      reason: { _tag: "Ambiguous" },
      suggestion: expect.stringContaining("Spreadsheet")
    })
  })

  test.each<[string, number, Infix.Options?]>([
    ["=-(2^2) + (-2)^2 + 1-2^2 + -2^3", -11],
    ["=(2^3)^2 + 2^(1^2) + 2^-1", 66.5],
    ["=LOG(8,2) + LOG10(100) + LN(1)", 5],
    ["=LOG(1000)", 3, { logBase: 10 }],
    ["=IF((5>0)=TRUE,1,2) + MAX(1+1,2,500)", 501]
  ])("%s means the same in both", (text, value, options) => expect(valueAt(parse(text, options))).toBeCloseTo(value))
})

test.each<[string, string, Infix.Options?]>([
  ["a>70 | b>10", '"or"'],
  ["if(a | b, 1, 2)", '"or"'],
  ["CEILING(7.3,0.5)", "Spreadsheet"],
  ["IF(a, 1)", "Spreadsheet"],
  ["STDEV(a, b)", "Spreadsheet"],
  ["MAX(A1:A3)", "Spreadsheet"],
  ["$A$1", "Spreadsheet"],
  ["'My sheet'!A1", "Spreadsheet"],
  ["1 + A1#REF!", "Spreadsheet"],
  ["{q1}", 'names: "listed"'],
  ["order.total", 'names: "listed"'],
  ["$a", 'names: "listed"'],
  ["%level%", 'names: "listed"'],
  ["item#2 * 3", 'names: "listed"'],
  ["order.total", "`order.total`", { variables: ["order.total"] }],
  ["order.totl", "Did you mean `order.total`", { variables: ["order.total", "order"], names: "listed" }],
  ["[net prce]", "Did you mean `net price`", { variables: ["net price"], names: "listed" }],
  ['tier="gold"', "Formula.language"],
  ["x^{2}", "Latex.parse"],
  ["# only a comment", "no formula"],
  ["\u001b[32m1", "colour codes"],
  ["$5", "currency"],
  ["20°C", "unit"],
  ["50%", "option percent"],
  ["1,5", "option decimalComma"],
  ["sqrt(2,5)", "option decimalComma"],
  ["max(1; 2)", "option decimalComma"],
  ["max(a, b)", '";"', { decimalComma: true }],
  ["max(1,2,3)", '";"', { decimalComma: true }]
])("the hint for %s has %s", (text, hint, options) => expect(refusal(text, options).suggestion).toContain(hint))

test.each(Object.entries({ business: Functions.business, special: Functions.special }))(
  "each function of the pack %s is told where it is",
  (pack, rows) => {
    for (const { name } of rows)
      expect(refusal(`${name.toUpperCase()}(a, b)`).suggestion).toContain(`Functions.${pack}`)
  }
)

test.each(["sin pi/6", "sqrt x/2", "cos x e^x", "tier = 1 or 2", "qty x price", "price x 2", "n between 1 and 5"])(
  "%s has two likely readings",
  (text) => expect(failure(Infix.parseResult(text)).reason._tag).toBe("Ambiguous")
)

test.each([
  ["sin x/cos x + ln|x|/2 + sin x / 2", "sin(x) / cos(x) + ln(abs(x)) / 2 + sin(x) / 2"],
  ["ln 2e^x + 2 x y", "ln(2 * e ^ x) + 2 * x * y"],
  ["x == 2 or 3", "x == 2 or 3"]
])("%s has one", (text, printed) => expect(String(Infix.parseUnsafe(text))).toBe(printed))

test.each([
  ["a === b", "The comparisons are"],
  ["a => b", "The comparisons are"],
  ["if a then b else c", "c ? a : b"],
  ["5$", "currency"],
  ["avg(a, b)", "as average"]
])("the hint for %s says %s", (text, words) => expect(failure(Infix.parseResult(text)).suggestion).toContain(words))
