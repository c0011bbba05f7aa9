import { Effect } from "effect"
import { Algebra, Calculus, Evaluate, Expr, Functions, Infix } from "effect-expr"
import { describe, expect, test } from "vitest"
import { failure, nest, ok, valueAt } from "../support/helpers.ts"
import { DEPTH } from "../support/size.ts"
import { evaluate, having, packs, read } from "./packs.ts"

const { add, call, div, mul, sub } = Expr

const fail = (): never => {
  throw new Error("broken")
}

const mine = having([
  ...Functions.business,
  { name: "twice", arity: 1, body: ([a]) => add(a, a) },
  { name: "inv", arity: 1, body: ([a]) => div(1, a) },
  { name: "gap", arity: 2, body: ([a, b]) => call("sqrt", [sub(call("twice", [a]), b)]) },
  { name: "first", arity: 2, body: ([a]) => a },
  { name: "pick", arity: 3, body: ([c, a, b]) => call("if", [c, call("ln", [a]), b]) },
  { name: "unless", arity: 2, needs: ["always", "ifFalse"], evaluate: (a, b) => (a === 0 ? b : a) },
  {
    name: "product",
    arity: { min: 1, max: 9 },
    body: ([a, ...rest]) => (rest.length === 0 ? a : mul(a, call("product", rest)))
  },
  { name: "fib", arity: 1, body: ([n]) => add(call("fib", [sub(n, 1)]), call("fib", [sub(n, 2)])) },
  { name: "broken", arity: 1, body: fail },
  { name: "astray", arity: 1, body: ([a]) => call("nowhere", [a]) },
  { name: "vague", arity: 1, evaluate: (a) => a, domain: fail },
  { name: "taxed", arity: 1, body: ([a]) => mul(a, Expr.variable("tax")) },
  { name: "turns", arity: 1, body: ([a]) => div(a, Expr.pi) }
])

describe("a body", () => {
  test.each([
    ["gap(5, 1)", 3],
    ["first(2, 1/0)", 2],
    ["pick(0, 1/0, 4)", 4],
    ["unless(3, 1/0) + unless(0, 4)", 7],
    ["product(2, 3, 4)", 24],
    ["iferror(gap(0, 1), 5) + iferror(unless(1, 1/0), 9)", 6],
    ["pick(0, broken(1), 2)", 2],
    ["twice(vague(2))", 4]
  ])("gives %s the value %d", (text, value) => expect(ok(evaluate(text, {}, mine))).toBe(value))

  test.each<readonly [string, string, object]>([
    ["1 + gap(1, 2 + 3)", "gap(1, 2 + 3)", { _tag: "DomainError", path: [1], args: [1, 5] }],
    ["pick(1, -2, 7)", "pick(1, -2, 7)", { _tag: "DomainError", args: [1, -2, NaN] }],
    ["twice(inv(0))", "inv(0)", { _tag: "DivisionByZero", path: [0] }],
    ["first(inv(ln(0)), 1)", "ln(0)", { _tag: "DomainError", path: [0, 0], args: [0] }],
    ["unless(0, 1/0)", "1 / 0", { _tag: "DivisionByZero", path: [1] }],
    ["twice(1e308)", "twice(1e308)", { _tag: "Overflow", path: [] }],
    ["taxed(1)", "taxed(1)", { _tag: "UnboundVariable", message: "The variable tax has no value" }],
    ...["fib(3)", "broken(1)", "astray(1)"].map(
      (text) =>
        [
          `2 * ${text}`,
          text,
          { _tag: "UnknownFunction", path: [1], message: expect.stringContaining("has a body that") }
        ] as const
    )
  ])("fails in %s at %s", (text, place, fields) => {
    const error = failure(evaluate(text, {}, mine))
    expect(String(error.expr)).toBe(place)
    expect(error).toMatchObject(fields)
  })

  test("has its own constants, whatever the caller binds", () => {
    expect(ok(evaluate("turns(x)", { x: Math.PI, pi: 3 }, mine))).toBe(1)
    expect(failure(evaluate("turns(pi)", { pi: 3 }, mine))._tag).toBe("InvalidBinding")
  })

  test.each([
    ["pick(one, a, b)", ["one", "a"]],
    ["first(a, b) + unless(one, c)", ["a", "one"]],
    ["iferror(a / one, b)", ["one", "a"]],
    ["iferror(a / (one - 1), b)", ["one", "b"]]
  ])("makes toEffect look up for %s only %j", (text, names) => {
    const asked: Array<string> = []
    Effect.runSync(Evaluate.toEffect(read(text, mine), (name) => Effect.sync(() => Math.sign(asked.push(name))), mine))
    expect(asked).toEqual(names)
  })

  test("is enough for derivatives and proofs", () => {
    const gap = read("gap(x, 1)", mine)
    expect(valueAt(ok(Calculus.derivative(gap, "x", mine)), { x: 2.5 }, mine)).toBe(0.5)
    expect(Algebra.equivalent(gap, read("sqrt(2x - 1)"), mine)._tag).toBe("Equal")
  })

  test("may be nested to any depth, and costs once where it is shared", () => {
    const deep = nest(DEPTH, (inner) => call("inv", [inner]))
    expect(valueAt(deep, { x: 4 }, mine)).toBe(4)
    expect(failure(Evaluate.toNumber(deep, { x: 0 }, mine)).path).toHaveLength(DEPTH - 1)
    const shared = nest(200, (inner) => call("iferror", [call("twice", [inner]), inner]))
    expect(valueAt(shared, { x: 1 }, mine)).toBe(2 ** 200)
  })
})

describe("omit", () => {
  const small = { functions: Functions.omit(mine.functions, ["ArcSin", "sqrt", "twice", "floor", "no such name"]) }

  test.each(["asin(1)", "sqrt(4)", "twice(1)", "inv(twice(1))", "gap(sqrt(4), 0)"])("refuses %s", (text) => {
    expect(Infix.parseResult(text, small)._tag).toBe("Failure")
    const error = failure(Evaluate.toNumber(read(text, mine), {}, small))
    expect(error).toMatchObject({ _tag: "UnknownFunction", callee: /asin|sqrt|twice/.exec(text)![0] })
    expect(valueAt(Evaluate.domain(read(text, mine), small))).toBe(0)
  })

  test("leaves the other bodies working", () => {
    expect(ok(evaluate("gap(5, 1) + int(2.5)", {}, small))).toBe(5)
    expect(failure(evaluate("gap(0, 1)", {}, small))).toMatchObject({ _tag: "DomainError", args: [0, 1] })
  })

  test("keeps the names taken, and holds through extend and a further omit", () => {
    expect(failure(Functions.extend(small.functions, [{ name: "sqrt", arity: 1 }])).reason).toBe("NameTaken")
    const functions = Functions.omit(Functions.extendUnsafe(small.functions, Functions.special), ["erfc"])
    expect(["sqrt", "erfc"].map((name) => functions.get(name))).toEqual([undefined, undefined])
    expect(ok(evaluate("gap(5, 1) + normcdf(0)", {}, { functions }))).toBe(3.5)
  })

  test("puts no made-up name in a domain", () => {
    const functions = Functions.omit(packs.functions, ["sin"])
    expect(String(Evaluate.domain(read("ln(x ? sin(x) : 2)"), { functions }))).toContain("sin(x)")
  })
})
