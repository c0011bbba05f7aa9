import { Effect, Option } from "effect"
import { Calculus, Evaluate, Expr, Functions, Spreadsheet } from "effect-expr"
import fc from "fast-check"
import { describe, expect, test } from "vitest"
import { type LocaleOptions, Scanner } from "../../../src/internal/notation/spreadsheet/scanner.ts"
import { mutationOf } from "../../support/arbitraries.ts"
import { rows, withCorpus } from "../../support/corpus.ts"
import { expectClose, failure, isClose, ok, parse, valueAt } from "../../support/helpers.ts"
import { DEPTH, runs, sampled, sized } from "../../support/size.ts"

const read = Spreadsheet.parseUnsafe
const refusal = (text: string, options?: Spreadsheet.Options) => failure(Spreadsheet.parseResult(text, options))
const CELLS = { A1: 1, A2: 2, A3: 4, B1: 3, B2: 5, B3: 7, Z1: 0, N1: -2, T1: 0.1 }

describe("values", () => {
  test.each(
    Object.entries({
      "-2^2": 4,
      "2^3^2": 64,
      "2^-1^2": 0.25,
      "0-2^2": -4,
      "+-+A2^2": 4,
      "5%%": 0.0005,
      "4^50%": 2,
      "1E3+.5e-1+2.": 1002.05,
      "A1<>A2": 1,
      "A1>0=TRUE": 1,
      "A1=true()": 1,
      "(1<2)+FALSE": 1,
      "2×3−1": 5,
      "SUM(b3:$A$1)": 22,
      "SUM(A3:B1,,1)": 23,
      "A2:A2*2": 4,
      "AVERAGE(A1:A3,1)": 2,
      "PRODUCT(B1:B3)": 105,
      "SUMSQ(A1:A3)": 21,
      "SUMPRODUCT(A1:A3,B1:B3)": 41,
      "SUMPRODUCT((A1:A3>1)*B1:B3)": 12,
      "SUMPRODUCT(--(A1:A3>1),B1:B3)": 12,
      "SUMPRODUCT(ABS(A1:A3-B1)^2/A1:A3%)": 475,
      "SUMPRODUCT(A1:A3*A1:B1)": 28,
      "SUMPRODUCT(A1:B2*A1:A2)": 18,
      "SUMPRODUCT(MAX(A1:A3*B1:B3))": 28,
      "SUMPRODUCT(--ISERROR(1/(A1:A3-2)))": 1,
      "IF(ISERROR(A1/Z1),7,8)+ISERROR(A1)": 7,
      "ISERROR(POWER(Z1,Z1))": 1,
      "IFERROR(1,2)+Z1^Z1": 2,
      "ISEVEN(-2.5)+2*ISODD(-3.5)+4*ISODD(A2)": 3,
      "MIN(A1:B3)+MAX(A1:B3)": 8,
      "_xlfn.STDEV.S(B1:B3)": 2,
      "VAR(B1:B3)": 4,
      "VAR.P(B1:B3)": 8 / 3,
      "STDEVP(1,3)": 1,
      "IF(Z1,1)": 0,
      "IF(A1,,2)": 0,
      "IF(A1,5,1/0)": 5,
      "IFS(Z1,1/0,TRUE,2)": 2,
      "CHOOSE(2.9,1/0,6)": 6,
      "AND(2,0.5)": 1,
      "AND(5)": 1,
      "OR(Z1,-1/A1)": 1,
      "AND(A1,-1/A1)": 1,
      "XOR(1,2,3)": 1,
      "NOT(3)": 0,
      "IFERROR(1/Z1,7)": 7,
      "IFERROR(IFERROR(LN(Z1),SQRT(N1)),8)": 8,
      "IFERROR(A2,1/0)": 2,
      "IFERROR(Z1^Z1,9)": 9,
      "INT(-0.5)": -1,
      "TRUNC(-2.7)": -2,
      "TRUNC(4.35,2)": 4.35,
      "ROUND(-2.5,0)": -3,
      "ROUND(1.256,1.9)": 1.3,
      "ROUND(125.6,-1.9)": 130,
      "ROUNDUP(1.1,2)": 1.1,
      "ROUNDUP(-1.21,1.5)": -1.3,
      "ROUNDUP(0.1+0.2,1)": 0.3,
      "ROUNDUP(1E-20,0)": 1,
      "ROUNDDOWN(1299,-2)": 1200,
      "EVEN(-2.5)": -4,
      "ODD(0)": 1,
      "ODD(-1.5)": -3,
      "CEILING(1.1,T1)": 1.1,
      "FLOOR(0.3,T1)": 0.3,
      "CEILING(-2.5,2)": -2,
      "CEILING(-2.5,N1)": -4,
      "CEILING(2.5,Z1)": 0,
      "FLOOR(-2.5,2)": -4,
      "FLOOR(-2.5,N1)": -2,
      "FLOOR(Z1,Z1)": 0,
      "CEILING.MATH(-5.5,2,-1)": -6,
      "FLOOR.MATH(5.5,N1)": 4,
      "MROUND(1.3,0.2)": 1.4,
      "MROUND(0.15,T1)": 0.2,
      "MROUND(-10,-3)": -9,
      "MROUND(5,0)": 0,
      "MOD(-7,3)": 2,
      "MOD(7,-3)": -2,
      "QUOTIENT(-7,2)": -3,
      "LOG(1000)": 3,
      "LOG10(100)": 2,
      "LOG(8,2)": 3,
      "DEGREES(ATAN2(Z1,A1))": 90,
      "DEGREES(ACOT(-1))": 135,
      "RADIANS(180)/PI()": 1,
      "FACT(3.9)": 6,
      "POWER(N1,3)": -8,
      "PMT(0.1,10,100,,1)": -14.79503589841,
      "PMT(Z1,10,100)": -10,
      "PMT(1E-13,10,100)": -10,
      "FV(T1,2,-100,-50)": 270.5,
      "PV(T1,2,-121,-121)": 310,
      "NPV(T1,A1:A2,4)": 1 / 1.1 + 2 / 1.21 + 4 / 1.331
    })
  )("=%s is %d", (text, value) => expectClose(valueAt(read(`=${text}`), CELLS), value, 1e-11))

  test.each(
    `0^0 POWER(0,0) ATAN2(Z1,0) AND(0,1/Z1) OR(1,LN(Z1)) CEILING(2.5,N1) FLOOR(2.5,N1) FLOOR(2.5,0) CEILING(1/Z1,0)
    CEILING.MATH(1/Z1,0) MROUND(5,N1) MOD(1,0) FACT(-0.5) CHOOSE(3,1,2) CHOOSE(0.5,1) IFS(0,1) STDEV(1) PV(T1,0*(1/Z1),1) PMT(T1,0,1)`.split(
      /\s+/
    )
  )("=%s has no value", (text) => expect(valueAt(read(text), CELLS)).toBeNaN())

  test.each(["PMT", "PV", "FV"])("%s has the right slope by the rate, and the right curvature at 0", (name) => {
    const expr = read(`${name}(rate,12,100,30,early)`)
    const slope = ok(Calculus.derivative(expr, "rate"))
    for (const early of [0, 1]) {
      for (const rate of [0, 1e-6, 0.05]) {
        const [above, below] = [1e-6, -1e-6].map((step) => valueAt(expr, { rate: rate + step, early }))
        expectClose(valueAt(slope, { rate, early }), (above - below) / 2e-6, 1e-5)
      }
    }
    const [below, at, above] = [-1e-4, 0, 1e-4].map((rate) => valueAt(expr, { rate, early: 0 }))
    const [second, third] = [1, 2].map((order) => ok(Calculus.derivative(slope, "rate", { order })))
    expectClose(valueAt(second, { rate: 0, early: 0 }), (below - 2 * at + above) / 1e-8, 1e-3)
    expect(valueAt(third, { rate: 0, early: 0 })).toBeNaN()
  })
})

test("a power is a plain one, for algebra and for print", () => {
  expect(read("=P*(1+rate)^n+POWER(A1,B1)")).toEqual(parse("P * (1 + rate) ^ n + A1 ^ B1"))
})

test("an annuity at a written rate is the textbook's formula", () => {
  expect(read("=FV(6%/12,n,P)")).toEqual(parse("-(P * (((1 + 6/100/12) ^ n - 1) / (6/100/12)))"))
})

withCorpus("the public corpus", () => {
  test("every formula has its value, and keeps it when written and read again", () => {
    const missed = sampled(rows("spreadsheets"), 3).filter(({ formula, point, value }) => {
      const expr = read(formula)
      return ![expr, read(Spreadsheet.printUnsafe(expr))].every((each) => isClose(valueAt(each, point), value, 1e-8))
    })
    expect(missed).toEqual([])
  })
})

describe("names", () => {
  test.each([
    ["$a$01+LOG10+XFE1+pi*e", "A1 + LOG10 + XFE1 + `pi` * `e`"],
    ["Rate*RATE", "Rate * Rate"],
    ["'Sheet1'!a1+sheet1!$A1", "`Sheet1!A1` + `Sheet1!A1`"],
    ["SUM('Bob''s Q1!'!Z1:AA1)", "`'Bob''s Q1!'!Z1` + `'Bob''s Q1!'!AA1`"],
    ["SUM(Data!A1:Data!A2)+Data!rate", "`Data!A1` + `Data!A2` + `Data!rate`"]
  ])("%s", (text, infix) => expect(String(read(text))).toBe(String(parse(infix))))

  test("listed names are found in any case", () => {
    const options = { variables: ["customer.age", "q1", "ab", "AB"] }
    expect(String(read("=Customer.Age+Q1+AB", options))).toBe("`customer.age` + q1 + AB")
    expect(refusal("=Ab", options).reason).toEqual({ _tag: "Ambiguous", readings: ["ab", "AB"] })
    expect(refusal("=SUM(Q1:Q2)", options).reason).toEqual({ _tag: "UnknownVariable", name: "Q2" })
  })

  test("the user's functions stay calls, and omitted ones are refused", () => {
    const functions = Functions.extendUnsafe(Functions.standard, [...Functions.business, ...Functions.special])
    expect(String(read("=GCD(A1:A2)+SUM(1,2)", { functions }))).toBe("gcd(A1, A2) + (1 + 2)")
    expect(valueAt(read("=IFERROR(CLAMP(1,3,2),GAMMA(4))", { functions }), {}, { functions })).toBe(6)
    expect(refusal("=CLAMP(A1:A3)", { functions }).reason._tag).toBe("WrongArity")
    const error = refusal("=1+STDEV(1,2)", { functions: Functions.omit(Functions.standard, ["sqrt"]) })
    expect([error.reason, error.found]).toEqual([{ _tag: "UnknownFunction", name: "sqrt" }, "STDEV(1,2)"])
  })
})

test("IFERROR does not give up on a function that is only declared", () => {
  const [declared, functions] = [{}, { evaluate: Math.abs }].map((rest) =>
    Functions.extendUnsafe(Functions.standard, [{ name: "size", arity: 1, ...rest }])
  )
  expect(valueAt(read("=IFERROR(SIZE(-3),0)", { functions: declared }), {}, { functions })).toBe(3)
})

test("a decimal comma", () => {
  const options = { decimalComma: true }
  expect(String(read("=MAX(1,5;,25;2E1)", options))).toBe("max(1.5, 0.25, 20)")
  for (const text of ["=1.000", "=MAX(A1,B1)", "=MAX(A1,5)", "=MAX(1, 5)", "=1,5,2"]) {
    expect(refusal(text, options)).toBeInstanceOf(Spreadsheet.ParseError)
  }
})

test.each(
  Object.entries({
    'IF(A1="a""b",1,2)': "Text values",
    "A1&B1": "joined by &",
    "SUM({1,2})": "Arrays",
    "1+#DIV/0!": "Error values",
    "Data!#REF!": "Error values",
    "SUM(Sales[[#All],[Net]])": "Structured",
    "[@Net]": "Structured",
    "R[1]C": "R1C1",
    R2C3: "R1C1",
    "SUM($A:$B)": "Whole columns",
    "SUM(Data!1:3)": "Whole columns",
    "SUM(Jan:Mar!A1)": "several sheets",
    "'[b.xlsx]S'!A1": "another workbook",
    "SUM(A1:Data!A2)": "one sheet to another",
    "SUM(A1#)": "Spilled",
    "@A1": "Implicit",
    "SUM(first:last)": "between two cells",
    "SUM(A1:INDEX(B1,1))": "between two cells",
    "SUM(A1:B2 B1:B3)": "Intersections",
    "SUM((A1,B1))": "unions",
    "A1:A3": "in the place of one",
    "SUM(A1:A3*2)": "in the place of one",
    "NPV(A1:A2,1)": "in the place of one",
    "SUMPRODUCT(A1:A2,A1:B1)": "2 by 1 and 1 by 2",
    "SUMPRODUCT(A1:A3*B1:B2)": "2 by 1 does not fit",
    "SUMPRODUCT(A1:A3>1,B1:B3)": "Truth values",
    "SUMPRODUCT(SUM(A1:A3>1))": "Truth values",
    "SUMPRODUCT(IF(A1:A3>1,1,0))": "in the place of one",
    "SUMPRODUCT(A1:A3)+SUM(ABS(A1:A3))": "in the place of one",
    "SUM(A1..A3)": "colon",
    "A1(B1+1)": "For a product",
    "IPMT(1,2,3,4)": "option functions",
    "GCD(4,6)": "Functions.special",
    "SUMPRODUCT(1<2)": "Truth values",
    "MIN(1,)": "Empty arguments of MIN",
    'VLOOKUP("a",A:B,2)': "lookups",
    "TODAY()": "dates",
    "LEN(A1)": "text",
    "CBRT(8)": "unknown",
    "SUMM(1)": "Did you mean SUM?",
    "1<A1<3": "AND(1<A1,A1<3)",
    "(A1>0)=1": "ambiguous",
    "IF(A1,5)>3": "ambiguous",
    "IFS(1,2,3)": "after each condition",
    "SUM()": "at least 1",
    "SUM(1;2)": "decimalComma",
    "1,5": "decimalComma",
    "'Ann\ufffde'!A1": "wrong encoding",
    "7%3": "MOD",
    "2A1": "operator is missing",
    "5!": "FACT",
    "A1!=2": "<>",
    $5: "currency",
    "SUM(1": "never closed",
    "1)": 'no "("',
    "1.2.3": "not a number",
    "": "end of input"
  })
)("=%s is refused: %s", (text, words) => expect(refusal(`=${text}`).message).toContain(words))

test("an error of evaluation is located", () => {
  const placeOf = (text: string) => {
    const { path } = failure(Evaluate.toNumber(read(text), CELLS))
    const { end, start } = Option.getOrThrow(Spreadsheet.locate(text, path))
    return text.slice(start, end)
  }
  expect(placeOf("=1+SUM((A1/Z1))")).toBe("A1/Z1")
  expect(placeOf("=1+CHOOSE(3,1,2)")).toBe("CHOOSE(3,1,2)")
  expect(placeOf("=SUM(A1:A4)")).toBe("A1:A4")
  expect(placeOf("=2*IFERROR(1/Z1,LN(IFERROR(Z1,1)))")).toBe("LN(IFERROR(Z1,1))")
  expect([Spreadsheet.locate("=1+2", [2]), Spreadsheet.locate("=1+", [])]).toEqual([Option.none(), Option.none()])
})

test("ranges are limited in total, and depth overflows no stack", () => {
  const limits = Expr.strictLimits
  expect(Expr.isExpr(read("=SUM(A1:B1000)", { limits }))).toBe(true)
  expect(refusal("=SUM(A1:B1000,C1:C2)", { limits }).reason).toMatchObject({ limit: "terms" })
  expect(refusal("=IFERROR(STDEV(A1:B1000),0)", { limits }).reason).toMatchObject({ limit: "work" })
  expect(refusal("=SUMPRODUCT(A1:A900*A1:Z1)", { limits }).reason).toMatchObject({ limit: "terms" })
  expect(refusal("=SUM(A1:XFD1048576)").reason).toMatchObject({ limit: "terms" })
  const levels = sized(60, 300)
  const deep = Effect.runSync(Spreadsheet.parse(`${"ABS(".repeat(DEPTH)}-1${")".repeat(DEPTH)}`))
  expect(Spreadsheet.printUnsafe(deep)).toHaveLength(5 * DEPTH + 3)
  expect(valueAt(read(`${"IFERROR(1/".repeat(levels)}Z1${",1)".repeat(levels)}`), CELLS)).toBe(1)
})

const tokensOf = (text: string, options?: LocaleOptions) => {
  const scanner = new Scanner(text, options)
  const tokens = []
  for (let token = scanner.scan(0); token.kind !== "end of input"; token = scanner.scan(token.end)) tokens.push(token)
  return tokens
}

test("any text has tokens that cover it, and reading it never throws", () => {
  const sample = `=IF('a b'!$A1:B2>=1.5%,"x""",T[[a]])&{1;2}+#N/A-true*n.m`
  expect(
    tokensOf(sample)
      .map(({ kind }) => kind)
      .join(" ")
  ).toBe("eq function ( cell : cell ge number % , text , unsupported ) unsupported array + error - truth * name")
  const texts = fc.oneof(
    fc.string({ unit: "binary" }),
    mutationOf(fc.constantFrom(sample, "=SUM(S!A1:B2,IF(A1,,2))^2"))
  )
  fc.assert(
    fc.property(texts, fc.boolean(), (text, decimalComma) => {
      let offset = 0
      for (const { end, start } of tokensOf(text, { decimalComma })) {
        expect(start >= offset && end > start && end <= text.length).toBe(true)
        expect(text.slice(offset, start)).toMatch(/^[\s\u200b\u2060]*$/)
        offset = end
      }
      expect(text.slice(offset)).toMatch(/^[\s\u200b\u2060]*$/)
      Spreadsheet.parseResult(text, { decimalComma })
    }),
    runs(80, 1000)
  )
})
