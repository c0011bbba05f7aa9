import { fc, it } from "@fast-check/vitest"
import { Context, Effect, Option, Result } from "effect"
import { Evaluate, Expr, Functions, Tree } from "effect-expr"
import { describe, expect, test } from "vitest"
import { anyPoint, formula } from "../support/arbitraries.ts"
import { expectClose, failure, ok, parse, valueAt } from "../support/helpers.ts"

test.each(
  Object.entries({
    "-2^2": -4,
    "2^3^2": 512,
    "2^-3*4": 0.5,
    "0^0": 1,
    "-7 % 3": 2,
    "7 % -3": -2,
    "round(-2.5)": -3,
    "round(1.005, 2)": 1.01,
    "round(0.024999999999999998, 2)": 0.02,
    "round(-0.024999999999999998, 2)": -0.02,
    "round(0.005, 2)": 0.01,
    "round(0.0005, 2)": 0,
    "round(99.96, 1)": 100,
    "round(1.5, 1e30)": 1.5,
    "round(1.5, -1e30)": 0,
    "round(1250, -2)": 1300,
    "cbrt(-8)": -2,
    "root(-32, 5)": -2,
    "log(1000, 10)": 3,
    "acot(0)": Math.PI / 2,
    "acot(-1)": -Math.PI / 4,
    "asec(2)": Math.PI / 3,
    "acsch(1)": 0.881373587019543,
    "hypot(1, 2, 2)": 3,
    "5!": 120,
    "1 < 2 < 2": 0,
    "2 and 3": 1,
    "0 and 1/0": 0,
    "1 or 1/0": 1,
    "1 ? 5 : unbound": 5,
    "1/(1+exp(1000))": 0
  })
)("%s is %d", (text, value) => expectClose(valueAt(parse(text)), value, 1e-15, 0))

test.each([
  ["1 + 8/(x-x)", "DivisionByZero", [1]],
  ["0^-1", "DivisionByZero", []],
  ["(1/0)^0", "DivisionByZero", [0]],
  ["min(1, 5 % 0)", "DivisionByZero", [1]],
  ["2 * sqrt(-x)", "DomainError", [1]],
  ["(-8)^(1/3)", "DomainError", []],
  ["ln(0)", "DomainError", []],
  ["1 + exp(1000)", "Overflow", [1]],
  ["exp(1000) - exp(1001)", "Overflow", [0]],
  ["1e400", "Overflow", []],
  ["x + toString", "UnboundVariable", [1]],
  ["bad + 1", "InvalidBinding", [0]],
  ["text", "InvalidBinding", []],
  ["2 * e", "InvalidBinding", [1]],
  ["@f(x)", "UnknownFunction", []],
  ["@sin(1, 2)", "WrongArity", []]
])("%s fails with %s", (text, _tag, path) => {
  const env = { x: 1, bad: NaN, text: "1" as never, e: 2 }
  expect(failure(Evaluate.toNumber(parse(text), env))).toMatchObject({ _tag, path })
})

it.prop([formula, anyPoint])("gives a finite number, or an error whose path leads to its node", (expr, point) => {
  const result = Evaluate.toNumber(expr, new Map(Object.entries(point)))
  if (Result.isSuccess(result)) expect(Number.isFinite(result.success)).toBe(true)
  else expect(Option.getOrThrow(Tree.at(expr, result.failure.path))).toBe(result.failure.expr)
})

describe("toEffect", () => {
  test("asks a service for each needed variable once", () => {
    const Prices = Context.Service<Record<string, number>>("Prices")
    const asked: Array<string> = []
    const program = Evaluate.toEffect(parse("a > 0 ? b * b + a : c"), (name) =>
      Effect.map(Prices, (prices) => (asked.push(name), prices[name]))
    )
    expect(Effect.runSync(Effect.provideService(program, Prices, { a: 1, b: 3 }))).toBe(10)
    expect(asked).toEqual(["a", "b"])
  })

  test("passes on the errors of the lookup", () => {
    const program = Evaluate.toEffect(parse("a"), () => Effect.fail("offline"))
    expect(Effect.runSync(Effect.flip(program))).toBe("offline")
  })

  it.prop([formula, anyPoint])("agrees with toNumber", (expr, point) => {
    const summary = Result.mapError(({ _tag, path }: Evaluate.EvaluationError) => [_tag, path])
    const result = Effect.runSync(Effect.result(Evaluate.toEffect(expr, (name) => Effect.succeed(point[name]))))
    expect(summary(result)).toEqual(summary(Evaluate.toNumber(expr, point)))
  })
})

describe("users' functions", () => {
  const cause = new Error("no")
  const functions = Functions.extendUnsafe(Functions.standard, [
    { name: "twice", spellings: ["double"], arity: 1, evaluate: (a) => 2 * a },
    { name: "abstract", arity: 0 },
    { name: "count", arity: { min: 0, max: Infinity }, evaluate: (...args) => args.length },
    {
      name: "throws",
      arity: 0,
      evaluate: () => {
        throw cause
      }
    }
  ])
  const run = (text: string) => Evaluate.toNumber(parse(text, { functions }), {}, { functions })

  test("have a value, and leave the standard table alone", () => {
    expect(ok(run("DOUBLE(4)"))).toBe(8)
    expect(Functions.standard.get("twice")).toBeUndefined()
  })

  test("fail as values, and only when needed", () => {
    expect(failure(run("abstract()"))._tag).toBe("UnknownFunction")
    expect(failure(run("throws()"))).toMatchObject({ _tag: "DomainError", cause })
    expect(ok(run("1 ? 2 : throws() + abstract()"))).toBe(2)
  })

  test("get no more arguments than an engine can pass", () => {
    expect(ok(run(`count(1${",1".repeat(9_999)})`))).toBe(10_000)
    expect(failure(run(`count(1${",1".repeat(200_000)})`))._tag).toBe("WrongArity")
    expect(ok(run(`max(1${",2".repeat(200_000)})`))).toBe(2)
  })

  test("cannot take a name twice, or an impossible arity", () => {
    expect(failure(Functions.extend(functions, [{ name: "Sin", arity: 1 }])).reason).toBe("NameTaken")
    expect(failure(Functions.extend(functions, [{ name: "f", arity: -1 }])).reason).toBe("InvalidArity")
  })
})

const argument = fc.constantFrom(-3, -2, -1, -0.5, 0, 0.5, 1, 2, 3)

it.prop([fc.tuple(argument, argument, argument)])("each function has a value just where its domain says", (values) => {
  for (const { arity, domain, name } of Functions.standard) {
    const args = values.slice(0, typeof arity === "number" ? arity : 2).map(Expr.num)
    const isInside = domain!(args).every((condition) => valueAt(condition) === 1)
    expect([name, Number.isNaN(valueAt(Expr.call(name, args)))]).toEqual([name, !isInside])
  }
})
