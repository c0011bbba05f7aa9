import { fc, it } from "@fast-check/vitest"
import { Option } from "effect"
import { Dag, Evaluate, Expr, Infix, Tree } from "effect-expr"
import { describe, expect, test } from "vitest"
import { anyExpr, formula } from "../../support/arbitraries.ts"
import { failure, parse } from "../../support/helpers.ts"

describe("reading", () => {
  test.each(
    Object.entries({
      "2x": "2 * x",
      "2 x y": "2 * x * y",
      "3(x+1)": "3 * (x + 1)",
      "(a)(b)": "a * b",
      "2pi r": "2 * pi * r",
      "2e": "2 * e",
      "2e3": "2000",
      ".50": "0.5",
      "a × b · c ⋅ d ÷ f − g – h": "a * b * c * d / f - g - h",
      "a ≤ b or a ≥ b or a ≠ b or a <> b": "a <= b or a >= b or a != b or a != b",
      "√x + π x² x⁻¹": "sqrt(x) + pi * x ^ 2 * x ^ -1",
      "[a + b] |x|": "(a + b) * abs(x)",
      "||x| - |y||": "abs(abs(x) - abs(y))",
      "a || b && !c": "a or b and not c",
      "（１＋ｘ）＊２": "(1 + x) * 2",
      "größe + θ₁ + 价格": "größe + θ₁ + 价格",
      "\ufeff=\u00a01 +\r\n2": "1 + 2",
      "SIN(x) + Sqrt(X) + PI + PI() + TRUE": "sin(x) + sqrt(X) + pi + pi + 1",
      "IF(a=b, 1, 2)": "a == b ? 1 : 2",
      "AND(a, b, c)": "a and b and c",
      "sin x": "sin(x)",
      "sin 2x cos x": "sin(2 * x) * cos(x)",
      "sin^2(x)": "sin(x) ^ 2",
      "sin^-1(x)": "asin(x)",
      "log(x) + arcsin(x) + pow(a, b)": "ln(x) + asin(x) + a ^ b",
      "E + I + gamma + max - min + constructor + __proto__": "E + I + gamma + max - min + constructor + __proto__",
      "`unit price` * `e` * `a``b`": "`unit price` * `e` * `a``b`",
      "sin ^ sqrt(x)": "sin ^ sqrt(x)",
      "log₁₀ x + log_2(x) + sin 2(x+1)": "log10(x) + log2(x) + sin(2 * (x + 1))",
      "x(x+1)": "x * (x + 1)",
      "0 < x < 1": "0 < x and x < 1",
      "a ? b : c ? d : f": "a ? b : c ? d : f",
      "2**3!": "2 ^ 3!",
      "((3*x) + (2^(y/5))) - 1": "3 * x + 2 ^ (y / 5) - 1"
    })
  )("%j is %s", (text, expected) => expect(Infix.print(parse(text))).toBe(expected))

  test.each<[string, Infix.Options, string]>([
    ["1/2x", { implicitProducts: "left" }, "1 / 2 * x"],
    ["6/2(1+2)", { implicitProducts: "tight" }, "6 / (2 * (1 + 2))"],
    ["ax^2 + sinx", { names: "letters" }, "a * x ^ 2 + sin(x)"],
    ["a(b+c)", { names: "letters" }, "a * (b + c)"],
    ["k(e+1)", { variables: ["k", "e"] }, "k * (`e` + 1)"]
  ])("%s with %j", (text, options, expected) => expect(String(parse(text, options))).toBe(expected))

  test("let makes one shared node", () => {
    expect(Dag.size(parse("let t = x + y; t / (t - z)"))).toBe(6)
  })
})

describe("errors", () => {
  test.each<[string, string, string | undefined, Infix.Options?]>([
    ["", "UnexpectedEnd", undefined],
    ["1 +", "UnexpectedEnd", undefined],
    ["1 + * 2", "UnexpectedToken", "*"],
    ["1/2x", "Ambiguous", "1/2x"],
    ["6/2(1+2)", "Ambiguous", "6/2(1+2)"],
    ["5!!", "Ambiguous", "5!!"],
    ["sin x (1 + cos x)", "Ambiguous", "x (1 + cos x)"],
    ["log 2 (8)", "Ambiguous", "2 (8)"],
    ["min(x,10,000)", "MisplacedComma", ",000"],
    ["2 3", "MissingOperator", "3"],
    ["2x", "MissingOperator", "x", { implicitProducts: "off" }],
    ["1,5", "MisplacedComma", ","],
    ["50%", "Percentage", "%"],
    ["50% + 3", "Percentage", "%"],
    ["1.2.3", "InvalidNumber", "1.2.3"],
    ["0x10", "InvalidNumber", "0x10"],
    ["sqr(x)", "UnknownFunction", "sqr"],
    ["sin(1, 2)", "WrongArity", "sin(1, 2)"],
    ["(x+1", "UnclosedBracket", undefined],
    ["(x+1]", "UnmatchedBracket", "]"],
    ["x+1)", "UnmatchedBracket", ")"],
    ["a $ b", "UnexpectedCharacter", "$"],
    ["prize", "UnknownVariable", "prize", { variables: ["price"] }],
    ["1e999999999", "LimitExceeded", "1e999999999"],
    ["(((x)))", "LimitExceeded", "(", { limits: { depth: 2 } }]
  ])("%j is %s", (text, _tag, found, options) => {
    expect(failure(Infix.parseResult(text, options))).toMatchObject({ reason: { _tag }, found })
  })

  test("the message shows the line, a caret and the fix", () => {
    expect(failure(Infix.parseResult("1 +\n  sqr(x)")).message).toBe(
      "Unknown function sqr (line 2, column 3)\n    sqr(x)\n    ^^^\nDid you mean sqrt?"
    )
  })

  test("an ambiguity shows both readings", () => {
    expect(failure(Infix.parseResult("1/2x")).reason).toEqual({ _tag: "Ambiguous", readings: ["(1/2)*x", "1/(2*x)"] })
  })

  test("a message cannot command a terminal", () => {
    expect(failure(Infix.parseResult("1 + \u001b[2J")).message).not.toContain("\u001b")
  })
})

describe("locate", () => {
  test("underlines an evaluation error", () => {
    const text = "2 + sqrt(1 - x) * 3"
    const { path } = failure(Evaluate.toNumber(parse(text), { x: 5 }))
    const { end, start } = Option.getOrThrow(Infix.locate(text, path))
    expect(text.slice(start, end)).toBe("sqrt(1 - x)")
  })

  it.prop([formula, fc.nat()])("gives a span that reads as the subexpression", (expr, pick) => {
    const places = Array.from(Tree.foldDown(expr, [] as Array<number>, (path, _, i) => [...path, i]))
    const [node, path] = places[pick % places.length]
    const text = Infix.print(expr)
    const { end, start } = Option.getOrThrow(Infix.locate(text, path.slice(1)))
    expect(Infix.print(parse(text.slice(start, end)))).toBe(Infix.print(node))
  })
})

describe("printing", () => {
  it.prop([anyExpr])("with let, it reads back", (expr) => {
    expect(Expr.equals(parse(Infix.print(expr, { let: true })), expr)).toBe(true)
  })

  it.prop([formula])("no pair of brackets can go", (expr) => {
    const text = Infix.print(expr)
    const open: Array<number> = []
    for (let i = 0; i < text.length; i++) {
      if (text[i] === "(") open.push(i)
      if (text[i] !== ")") continue
      const start = open.pop()!
      if (/\w/.test(text[start - 1] ?? "")) continue
      const without = Infix.parseResult(text.slice(0, start) + text.slice(start + 1, i) + text.slice(i + 1))
      expect(without._tag === "Success" && Expr.equals(without.success, expr), text).toBe(false)
    }
  })
})
