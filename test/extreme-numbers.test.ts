/** Exponents and literals that a double cannot hold exactly, or at all. */
import { fc } from "@fast-check/vitest"
import { Algebra, Calculus, Code, Compile, Exact, Expr, Interval, Solve, Sql, Tree } from "effect-expr"
import { expect, test } from "vitest"
import { extremeFormula } from "./support/arbitraries.ts"
import { ok, parse, x } from "./support/helpers.ts"
import { runs } from "./support/size.ts"

test.each([
  ["ln(x^(1/(2^53+1)))", "ln(x)/2^53"],
  ["ln(x^(1/9007199254740993))", "ln(x)/9007199254740992"],
  ["ln(x^(3/(2^60+1)))", "3*ln(x)/2^60"]
])("%s differs from %s, though the integers round to the same double", (a, b) => {
  expect(Algebra.equivalent(parse(a), parse(b))._tag).toBe("Different")
})

test("Exact takes no root for that of a nearby order", () => {
  expect(ok(Exact.toNumber(parse("pi + 1e-900*(ln(3^(1/(2^53+1))) - ln(3)/2^53) == pi"), {}))).toBe(0)
})

test("an odd exponent that rounds to an even one loses no root", () => {
  const { roots, unresolved } = ok(Solve.numeric(parse("1/x^9007199254740993 + 1"), "x", { within: [-2, 2] }))
  expect(roots.includes(-1) || unresolved.some(([low, high]) => low <= -1 && -1 <= high)).toBe(true)
})

const options = { limits: Expr.strictLimits }
const env = { x: 1.5, y: 2, z: -3 }
const box = { x: [-2, 3], y: [0, 1], z: 2 } as const
const names = Object.keys(env)

const OPERATIONS: Record<string, (expr: Expr.Expr) => unknown> = {
  simplify: Algebra.simplify(options),
  expand: Algebra.expand(options),
  factor: Algebra.factor(options),
  cancel: Algebra.cancel(options),
  apart: Algebra.apart("x", options),
  equivalent: (expr) => [
    Algebra.equivalent(expr, x, options),
    Algebra.equivalent(expr, Tree.substitute(expr, { x: parse("ln(exp(x)) + sin(x)^2 + cos(x)^2 - 1") }), options)
  ],
  derivative: Calculus.derivative("x", { ...options, order: 2 }),
  series: (expr) => [0, 1].map((at) => Calculus.series(expr, "x", { ...options, at, order: 2 })),
  limit: (expr) => [0, 1, Infinity].map((to) => Calculus.limit(expr, "x", to, options)),
  antiderivative: Calculus.antiderivative("x", options),
  integral: (expr) => [2, Infinity].map((to) => Calculus.integral(expr, "x", 0, to, { ...options, env })),
  "Solve.exact": (expr) => ["eq", "lt"].map((name) => Solve.exact(Expr.call(name, [expr, Expr.num(1)]), "x", options)),
  "Solve.system": (expr) =>
    Solve.system([Expr.sub(expr, Expr.variable("y")), parse("x + y == 2")], ["x", "y"], options),
  "Solve.numeric": (expr) => Solve.numeric(Expr.sub(expr, 1), "x", { ...options, env, within: [-3, 3] }),
  Exact: (expr) => [
    Exact.toDecimal(expr, env, options),
    Exact.toDecimal(expr, env, { ...options, places: 2 }),
    Exact.toFraction(expr, env, options),
    Exact.toNumber(Expr.call("eq", [expr, Expr.num(0)]), env, options)
  ],
  Interval: (expr) => [Interval.range(expr, box, { ...options, tolerance: 1e-3 }), Interval.check(expr, box, options)],
  Compile: (expr) => [Compile.scalar(expr, names), Compile.batch(expr, names), Compile.gradient(expr, names)],
  Sql: (expr) =>
    (["duckdb", "postgres", "sqlite", "clickhouse", "mysql"] as const).map((dialect) =>
      Sql.print(expr, { ...options, dialect })
    ),
  Code: (expr) =>
    (["javascript", "python", "c", "glsl"] as const).map((language) =>
      Code.print(expr, names, { ...options, language })
    )
}

const ONCE_THROWN = ["ln(x^1e-999)", "x^-1e-309", "x^1e309"]

test.each(Object.entries(OPERATIONS))("%s gives an answer or a typed failure on extreme numbers", (_, operation) => {
  fc.assert(
    fc.property(extremeFormula, (expr) => {
      expect(() => operation(expr)).not.toThrow()
    }),
    { ...runs(20), examples: ONCE_THROWN.map((text) => [parse(text)]) }
  )
})
