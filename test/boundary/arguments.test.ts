import { Schema } from "effect"
import { expect, test } from "vitest"
import { Calculus, Evaluate, Expr, Formula, Functions, Infix, Model, Parser } from "../../src/index.ts"
import { call, CALLS, EXPORTS, finished } from "./calls.ts"

const x = Expr.variable("x")

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype

const ENUMERATED = new Set([
  "backend",
  "dialect",
  "display",
  "implicitProducts",
  "language",
  "logBase",
  "names",
  "notation"
])

/** What someone might pass in the place of a valid value. */
const mistakesFor = (value: unknown): Array<unknown> => {
  if (Expr.isExpr(value)) return ["x + 1", Infix.parse("x"), Infix.parseResult("x")]
  if (Formula.isFormula(value) || Model.isModel(value)) return ["x + 1"]
  if (typeof value === "string") return [x, 1]
  if (!Array.isArray(value)) return []
  return ["x", ...mistakesFor(value[0]).map((first) => value.with(0, first))]
}

const mistakesForOption = (key: string, value: unknown): Array<unknown> => {
  if (ENUMERATED.has(key)) return ["postgresql"]
  if (["calls", "columns", "ranges"].includes(key)) return [new Map()]
  if (key === "env") return [[["a", 1]]]
  if (key === "functions") return [Functions.business]
  return ["integer", "keep", "literal", "name", "positive", "prefix", "variables"].includes(key)
    ? mistakesFor(value)
    : []
}

/** A rule's sides may be texts, expressions or numbers. */
const takesAnySide = (name: string, position: number): boolean => name.startsWith("Rewrite.rule") && position > 0

const errorOf = (work: () => unknown): string => {
  try {
    finished(work())
    return "no error"
  } catch (error) {
    return String(error)
  }
}

const SAYS_BOTH = /^TypeError: Expected .+, got .+/

test("the table of calls has every function but the error classes, the guards and the parser combinators", () => {
  const listed = new Set(CALLS.map(({ name }) => name))
  const functions = [...EXPORTS].flatMap(([name, value]) =>
    typeof value === "function" && !Schema.isSchema(value) ? [name] : []
  )
  expect(functions.filter((name) => !listed.has(name) && !/^Parser\.|\.(?:is)?[A-Z]/.test(name))).toEqual([])
})

test("a wrong argument or option of any function is a TypeError that says what was expected", () => {
  const outcomes = CALLS.flatMap(({ args, name }) =>
    args().flatMap((value, position, valid) => {
      const mistakes = isRecord(value)
        ? Object.keys(value).flatMap((key) =>
            mistakesForOption(key, value[key]).map((wrong) => ({ ...value, [key]: wrong }))
          )
        : takesAnySide(name, position)
          ? []
          : mistakesFor(value)
      return mistakes.map((wrong, i) => ({
        name,
        position,
        i,
        error: errorOf(() => call(name, valid.with(position, wrong)))
      }))
    })
  )
  expect(outcomes.length).toBeGreaterThan(500)
  expect(
    outcomes.filter(({ error }) => !SAYS_BOTH.test(error)).map((outcome) => Object.values(outcome).join(" "))
  ).toEqual([])
})

test.each<[string, Array<unknown>, string]>([
  ["Evaluate.toNumber", ["1+x", { x: 1 }], 'Expected an Expr, got the string "1+x". Parse it first'],
  ["Evaluate.toNumber", [x, [["x", 1]]], "Expected a record or a Map, got an Array"],
  ["Evaluate.toEffect", [x, { x: 1 }], "Expected a function for the lookup, got an Object"],
  ["Exact.toDecimal", [x, "x=1"], "Expected a record or a Map"],
  ["Interval.range", [x, [0, 1]], "Expected a record or a Map"],
  ["Tree.substitute", [x, [["x", 1]]], "Expected a record or a Map"],
  ["Calculus.derivative", [x, x], "Expected a string for the name, got an Expr"],
  ["Calculus.derivative", [x], "Expected a string for the name, got undefined"],
  ["Calculus.series", [x, "x"], "Expected a record for the options, got undefined"],
  ["Sql.print", [x, { dialect: "postgresql" }], '"clickhouse", "mysql" for dialect, got the string "postgresql"'],
  ["Sql.print", [x], "Expected a record for the options"],
  ["Sql.select", [new Map([["a", x]]), { dialect: "sqlite", from: "t" }], "got a Map"],
  ["Sql.select", [{ a: x }, { dialect: "sqlite" }], "for from, got undefined"],
  ["Code.print", [x, ["x"]], "Expected a record for the options"],
  ["Model.make", [{ a: "1" }, { notation: "excel" }], 'Expected one of "infix", "spreadsheet" for notation'],
  ["Model.make", [new Map([["a", "1"]])], "Expected a record for the formulas, got a Map"],
  ["Formula.substitute", [Formula.makeUnsafe("x"), new Map([["x", 1]])], "got a Map"],
  ["Formula.language", [{ x: Schema.Number }], "Expected a Schema, got an Object"],
  ["Functions.extend", [Functions.standard, [{ arity: 1 }]], "the name of a definition, got undefined"],
  ["Functions.extend", [Functions.standard, [{ name: "f", arity: 1, monotony: "up" }]], "for monotony"],
  ["Expr.num", ["1"], 'got the string "1"'],
  ["Parser.parseResult", [Parser.token("a"), 1, { lexer: Parser.lexer({}) }], "Expected a string for the text"],
  ["Parser.lexer", [{ patterns: new Map() }], "got a Map"],
  ["Parser.dispatch", [new Map()], "got a Map"]
])("%s says what is wrong: %$", (name, args, message) => {
  const error = errorOf(() => call(name, args))
  expect(error).toMatch(SAYS_BOTH)
  expect(error).toContain(message)
})

test("the methods of a language want a text", () => {
  const { check, complete, parse, tokens } = Formula.language(Schema.Struct({ x: Schema.Number }))
  for (const method of [check, complete, parse, tokens]) expect(errorOf(() => method(x as never, 0))).toMatch(SAYS_BOTH)
})

test("data-last calls, and functions passed to map, are not taken for mistakes", () => {
  expect(x.pipe(Calculus.derivative("x", { order: 1 }))).toEqual(Calculus.derivative(x, "x"))
  expect(x.pipe(Calculus.limit("x", Expr.pi))).toEqual(Calculus.limit(x, "x", Expr.pi))
  expect(Calculus.jacobian(["x"])([x])).toEqual(Calculus.jacobian([x], ["x"]))
  expect([Expr.num(1), Expr.num(2)].map(Evaluate.toNumberUnsafe)).toEqual([1, 2])
})
