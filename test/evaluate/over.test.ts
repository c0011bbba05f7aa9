import { fc } from "@fast-check/vitest"
import { Dag, Evaluate, Expr, Functions } from "effect-expr"
import { expect, test } from "vitest"
import { formula, genericPoint } from "../support/arbitraries.ts"
import { isWellConditioned } from "../support/conditioning.ts"
import { expectClose, failure, nest, ok, parse, reaches, valueAt } from "../support/helpers.ts"
import { DEPTH } from "../support/size.ts"

const integers = Evaluate.over<bigint>({
  literal: ({ value }) => (Number.isInteger(value) ? BigInt(value) : undefined),
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => (a % b === 0n ? a / b : undefined),
  pow: (a, b) => a ** b,
  isZero: (a) => a === 0n,
  functions: { lt: (a, b) => BigInt(a < b) }
})

test.each([
  ["2^64 + x", 2n ** 64n + 3n],
  ["x >= 3 ? 7 : 1/0", 7n],
  ["x < 3 and missing", 0n],
  ["sign(0 - x)", -1n]
])("%s over integers", (text, expected) => expect(ok(parse(text).pipe(integers({ x: 3n })))).toBe(expected))

test.each([
  ["1 + 6/(x - 3)", { _tag: "DivisionByZero", path: [1] }],
  ["1 + 7/x", { _tag: "DomainError", path: [1] }],
  ["2^(0 - x)", { _tag: "DomainError", cause: expect.any(RangeError) }],
  ["1 + tan(x)", { _tag: "Unsupported", operation: "sin", path: [1] }],
  ["-x", { _tag: "Unsupported", operation: "neg" }],
  ["pi", { _tag: "Unsupported", operation: "constant" }],
  ["y", { _tag: "UnboundVariable", variable: "y" }],
  ["@constructor(1)", { _tag: "UnknownFunction" }]
])("%s fails", (text, error) => expect(failure(integers(parse(text), { x: 3n }))).toMatchObject(error))

test.each([false, true])("a condition that cannot be decided is the fault (shared: %s)", (share) => {
  const sums = Evaluate.over<number>({ literal: ({ value }) => value, add: (a, b) => a + b })
  const error = failure(sums(parse("x + 1 + (x ? 1 : 2)", { share }), { x: 1 }))
  expect(error).toMatchObject({ _tag: "Unsupported", operation: "isZero", path: [1, 0] })
})

test("a function with a body needs no operation", () => {
  const functions = Functions.extendUnsafe(Functions.standard, [
    { name: "twice", arity: 1, body: ([x]) => Expr.add(x, x) }
  ])
  expect(ok(integers(parse("twice(21)", { functions }), {}, { functions }))).toBe(42n)
})

test("depth takes no stack", () => expect(ok(integers(nest(DEPTH, Expr.add(1)), { x: 0n }))).toBe(BigInt(DEPTH)))

test("the primitive functions give all standard ones", () => {
  const { abs, atan, cos, exp, floor, log: ln, max, sin } = Math
  const factorial = (n: number): number => (n === 0 ? 1 : n * factorial(n - 1))
  const doubles = Evaluate.over<number>({
    literal: ({ value }) => value,
    constant: (name) => (name === "pi" ? Math.PI : Math.E),
    neg: (a) => -a,
    add: (a, b) => a + b,
    sub: (a, b) => a - b,
    mul: (a, b) => a * b,
    div: (a, b) => a / b,
    pow: (a, b) => a ** b,
    isZero: (a) => a === 0,
    functions: { abs, atan, cos, exp, floor, ln, max, sin, factorial, lt: (a, b) => +(a < b), eq: (a, b) => +(a === b) }
  })
  reaches(0.3, fc.tuple(formula, genericPoint), ([expr, point]) => {
    const isModerate = (node: Expr.Expr) => !(Math.abs(valueAt(node, point)) > 300)
    if (Number.isNaN(valueAt(expr, point)) || !Dag.nodes(expr).every(isModerate) || !isWellConditioned(expr, point))
      return false
    expectClose(ok(doubles(expr, point)), valueAt(expr, point), 1e-6, 1e-6)
    return true
  })
})
