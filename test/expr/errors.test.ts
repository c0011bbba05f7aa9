import { Effect, Result } from "effect"
import { Algebra, Calculus, Compile, Evaluate, Expr, Functions } from "effect-expr"
import { describe, expect, test } from "vitest"
import { doubling, failure, nest, parse, x } from "../support/helpers.ts"

const NAME = "to\u001b[2J\ntal"
const named = Expr.variable(NAME)
const called = Expr.call(NAME, [x])
const defining = (definition: Omit<Functions.Definition, "name">) => ({
  functions: Functions.extendUnsafe(Functions.standard, [{ name: NAME, ...definition }])
})
const asJson = (error: unknown) => JSON.parse(JSON.stringify(error))

test.each<[string, string, Result.Result<unknown, Error>]>([
  ["UnboundVariable", "variable", Evaluate.toNumber(named)],
  ["InvalidBinding", "variable", Evaluate.toNumber(named, { [NAME]: NaN })],
  ["DuplicateName", "variable", Compile.scalar(named, [NAME, NAME])],
  ["UnknownFunction", "callee", Evaluate.toNumber(called, { x: 1 })],
  ["WrongArity", "callee", Evaluate.toNumber(called, { x: 1 }, defining({ arity: 2 }))],
  ["NotDifferentiable", "callee", Calculus.derivative(called, "x", defining({ arity: 1 }))]
])("%s prints under its tag, with the exact name in %s", (tag, field, result) => {
  const error = failure(result)
  const fields = { _tag: tag, name: "to\\u{1b}[2J\\u{a}tal", [field]: NAME }
  expect(error).toMatchObject(fields)
  expect(asJson(error)).toMatchObject(fields)
  expect(String(error)).toBe(`${tag}: ${error.message}`)
  expect(error.stack?.split("\n")[0]).toBe(String(error))
  expect(String(error)).not.toMatch(/\p{Cc}/u)
})

describe("JSON.stringify of an error", () => {
  const cyclic: Record<string, unknown> = { id: 1 }
  cyclic.self = cyclic
  const shared = { id: 1 }
  const wrapped = (count: number, wrap: (inner: unknown) => unknown) =>
    Array.from({ length: count }).reduce<unknown>(wrap, "x".repeat(1000))
  const refuse = () => {
    throw new Error("no")
  }
  const throwing = (cause: unknown) => {
    const evaluate = () => {
      throw cause
    }
    return failure(Evaluate.toNumber(called, { x: 1 }, defining({ arity: 1, evaluate })))
  }

  test.each<[string, unknown, unknown]>([
    ["a bigint", 10n, "10"],
    ["a bigint inside", { amounts: [1n] }, { amounts: ["1"] }],
    ["a cycle", cyclic, { id: 1, self: "[Circular]" }],
    ["a repeat that is no cycle", [shared, shared, 1n], [shared, shared, "1"]],
    ["a toJSON that throws", { toJSON: refuse }, "[Unreadable]"],
    ["an object that doubles", wrapped(60, (inner) => [inner, inner]), "[Too large for JSON]"],
    ["a deep object", wrapped(100_000, (inner) => [inner]), expect.any(Array)]
  ])("holds %s as a value and as a cause", (_, value, expected) => {
    expect(asJson(failure(Evaluate.toNumber(x, { x: value as number }))).value).toEqual(expected)
    expect(asJson(throwing(value)).cause).toEqual(expected)
  })

  test("holds a cause that holds the error", () => {
    const cause: Record<string, unknown> = {}
    const error = throwing(cause)
    cause.error = error
    expect(asJson(error).cause).toEqual({ error: "[Circular]" })
    cause.error = throwing(error)
    expect(asJson(error).cause.error.cause).toBe("[Circular]")
  })

  test("holds a definition with fields of the user's", () => {
    const definition = { name: "sin", arity: 1, id: 7n }
    expect(asJson(failure(Functions.extend(Functions.standard, [definition]))).definition.id).toBe("7")
  })

  test("has an expression in the DAG form, unless no string could hold that", () => {
    const expr = Expr.div(doubling(), 0)
    expect(asJson(failure(Evaluate.toNumber(expr, { x: 1 }))).expr).toEqual(expr.toJSON())
    const name = "n".repeat(100_000)
    const huge = Expr.div(
      nest(600, (inner) => Expr.add(inner, Expr.variable(name))),
      0
    )
    const json = asJson(failure(Algebra.foldConstants(huge)))
    expect(json).toMatchObject({ expr: "[Too large for JSON]", partial: "[Too large for JSON]", path: [] })
  })
})

test("one handler takes a division by zero from folding and from evaluating", () => {
  const partialOf = (text: string) =>
    Effect.fromResult(parse(text).pipe(Algebra.foldConstants, Result.flatMap(Evaluate.toNumber({ x: 0 })))).pipe(
      Effect.catchTag("DivisionByZero", ({ partial }) => Effect.succeed(partial?.toString())),
      Effect.runSync
    )
  expect(partialOf("(1 + 1) / 0")).toBe("2 / 0")
  expect(partialOf("1 / x")).toBeUndefined()
})
