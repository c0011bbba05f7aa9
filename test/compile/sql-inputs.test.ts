import { Expr } from "effect-expr"
import { expect, test } from "vitest"
import { postgres } from "../../src/internal/compile/sql/postgres.ts"
import { expression } from "../../src/internal/compile/sql/query.ts"
import { nest, ok, parse, x } from "../support/helpers.ts"

test("trusted text stands in for a column, whose name then need not be valid", () => {
  const options = { ranges: { x: [1, 2], y: [1, 2] }, columns: { x: "" } } as const
  expect(ok(expression(parse("x + y"), postgres(), options, new Map([["x", "($1 + #0)"]])))).toBe(
    `CAST(($1 + #0) AS float8) + CAST("y" AS float8)`
  )
})

test("generated names avoid trusted text", () => {
  const shared = nest(30, (a) => Expr.add(a, Expr.call("cos", [a])), x)
  expect(ok(expression(shared, postgres(), {}, new Map([["x", "(_s1._t1)"]])))).toMatch(
    /^\(WITH _1s1 AS \(SELECT CAST\(\(_s1\._t1\) AS float8\) AS _1t1\)/
  )
})
