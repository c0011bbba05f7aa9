import { fc, it } from "@fast-check/vitest"
import { Result, Schema } from "effect"
import { Evaluate, Expr, ExprSchema, Functions, Infix, Latex, Postfix, Prefix, Tree } from "effect-expr"
import { expect, test } from "vitest"
import { anyExpr, formula, STANDARD } from "../support/arbitraries.ts"
import { expectClose, failure, parse, valueAt } from "../support/helpers.ts"
import { runs } from "../support/size.ts"

const without = (...names: Array<string>) => ({ functions: Functions.omit(Functions.standard, names) })
const callsOf = (expr: Expr.Expr) =>
  [...Tree.postorder(expr)].flatMap((node) => (node._tag === "Call" ? [node.name] : []))
const readers = { Infix, Prefix, Postfix, Latex }

test.each<[keyof typeof readers, string, ...Array<string>]>([
  ["Infix", "factorial", "5!", "factorial(5)"],
  ["Infix", "mod", "7 % 3"],
  ["Infix", "abs", "|x|"],
  ["Infix", "if", "a ? b : c", "IF(a, b, c)"],
  ["Infix", "sqrt", "√x", "sqrt x"],
  ["Infix", "cbrt", "∛x"],
  ["Infix", "lt", "a < b", "a <= b < c"],
  ["Infix", "and", "a and b", "a && b", "AND(a, b, c)", "a < b < c"],
  ["Infix", "or", "a || b", "OR(a, b)"],
  ["Infix", "not", "not a", "!a", "1 + !a", "NOT(a)"],
  ["Infix", "sin", "sin x", "SIN(x)", "sin^2 x", "sin + sin(x)"],
  ["Infix", "asin", "sin^-1(x)", "arcsin x"],
  ["Infix", "log2", "log_2(x)", "log₂ x"],
  ["Prefix", "factorial", "! 5"],
  ["Prefix", "and", "and a b", "&& a b"],
  ["Prefix", "sin", "sin x", "sin:1 x"],
  ["Postfix", "sqrt", "x √"],
  ["Postfix", "mod", "7 3 %"],
  ["Postfix", "ge", "a b >="],
  ["Latex", "sqrt", "\\sqrt{x}", "2^\\sqrt2", "sqrt(x)"],
  ["Latex", "root", "\\sqrt[n]{x}"],
  ["Latex", "abs", "|x|", "\\left|x\\right|"],
  ["Latex", "floor", "\\lfloor x \\rfloor"],
  ["Latex", "ceil", "\\lceil x \\rceil"],
  ["Latex", "if", "\\begin{cases} 1 & x > 0 \\\\ 2 & x < 0 \\end{cases}"],
  ["Latex", "mod", "a \\bmod b"],
  ["Latex", "not", "\\lnot a"],
  ["Latex", "log10", "\\lg x"],
  ["Latex", "sin", "\\sin x", "\\mathrm{sin} x"]
])("%s refuses %s when it is omitted", (reader, name, ...texts) => {
  for (const text of texts) {
    expect(callsOf(readers[reader].parseUnsafe(text))).toContain(name)
    expect(failure(readers[reader].parseResult(text, without(name))).reason, text).toEqual({
      _tag: "UnknownFunction",
      name
    })
  }
})

test("an omitted name is not split into letters", () => {
  expect(failure(Infix.parseResult("asinx + bsqrtx", { ...without("sqrt"), names: "letters" })).description).toBe(
    "The function sqrt is not part of this language"
  )
})

test("each schema refuses an omitted function, also a marked one", () => {
  const { Dag, Infix: Text, Tree: Nested } = ExprSchema.make(without("factorial"))
  const expr = parse("5!")
  const results: Array<Result.Result<unknown, Error>> = [
    Schema.decodeResult(Dag)(expr.toJSON()),
    Schema.decodeResult(Nested)(Schema.encodeSync(ExprSchema.Tree)(expr)),
    Schema.decodeResult(Text)("5!"),
    Schema.decodeResult(Text)("@factorial(5)"),
    Schema.encodeResult(Text)(expr)
  ]
  for (const result of results) expect(failure(result).message).toContain("factorial")
})

it.prop([anyExpr, fc.subarray(STANDARD)], runs(100))("text reads back under any smaller table", (expr, names) => {
  const options = without(...names)
  const copies = [
    Infix.parseUnsafe(Infix.print(expr, options), options),
    Infix.parseUnsafe(Infix.print(expr, { ...options, let: true }), options),
    Prefix.parseUnsafe(Prefix.printUnsafe(expr, options), options),
    Postfix.parseUnsafe(Postfix.printUnsafe(expr, options), options)
  ]
  for (const copy of copies) expect(Expr.equals(copy, expr)).toBe(true)
})

const allBut = (expr: Expr.Expr) => without(...STANDARD.filter((name) => !callsOf(expr).includes(name)))

it.prop([formula], runs(100))("LaTeX reads back with only the functions of its formula", (expr) => {
  const options = allBut(expr)
  const copy = Latex.parseUnsafe(Latex.printUnsafe(expr, options), options)
  expect(callsOf(expr)).toEqual(expect.arrayContaining(callsOf(copy)))
})

test.each(["root(x, 2)", "root(x, 3)", "log(x, 2)", "log(x, 10)", "@log(x)"])("%s needs no other function", (text) => {
  const [expr, options] = [parse(text), allBut(parse(text))]
  const copy = Latex.parseUnsafe(Latex.printUnsafe(expr, options), options)
  expectClose(valueAt(copy, { x: 5 }, options), valueAt(expr, { x: 5 }))
})

test("cases has no value where none holds, even without sqrt", () => {
  const options = without("sqrt")
  const expr = Latex.parseUnsafe("\\begin{cases} 1 & x > 0 \\end{cases}", options)
  expect(failure(Evaluate.toNumber(expr, { x: -1 }, options))._tag).toBe("DomainError")
})
