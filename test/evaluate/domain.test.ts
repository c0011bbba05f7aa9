import { fc } from "@fast-check/vitest"
import { Result } from "effect"
import { Dag, Evaluate, Expr, Functions } from "effect-expr"
import { expect, test } from "vitest"
import { having, packs, read } from "../functions/packs.ts"
import { anyPoint, formula, formulaWith } from "../support/arbitraries.ts"
import { nest, reaches, valueAt } from "../support/helpers.ts"
import { DEPTH } from "../support/size.ts"

const packCall = (inner: fc.Arbitrary<Expr.Expr>) =>
  fc
    .tuple(
      fc.constantFrom(...Functions.business, ...Functions.special),
      fc.array(inner, { minLength: 5, maxLength: 5 }),
      fc.nat(2)
    )
    .map(([{ arity, name }, args, extra]): Expr.Expr =>
      Expr.call(name, args.slice(0, typeof arity === "number" ? arity : Math.min(arity.min + extra, arity.max)))
    )

const small = formulaWith(["sqrt", "ln", "if"], 1)

test.each([
  ["standard functions", formula],
  ["the packs", packCall(fc.oneof(small, small, packCall(small)))]
])("the domain is 1 where there is a value, and 0 elsewhere: %s", (_, formulas) =>
  reaches(0.8, fc.tuple(formulas, anyPoint), ([expr, point]) => {
    const overflows = (node: Expr.Expr) =>
      Result.match(Evaluate.toNumber(node, point, packs), {
        onSuccess: () => false,
        onFailure: ({ _tag }) => _tag === "Overflow"
      })
    const [actual, expected] = [
      valueAt(Evaluate.domain(expr, packs), point, packs),
      Number(!Number.isNaN(valueAt(expr, point, packs)))
    ]
    if (actual !== expected && Dag.nodes(expr).some(overflows)) return false
    expect(actual).toBe(expected)
    return true
  })
)

test.each([
  ["x + 1", "1"],
  ["x / 2", "1"],
  ["gamma(x)", "x > 0 or x != floor(x)"],
  ["iferror(1 / x, 0)", "1"],
  ["x > 0 ? ln(y) : 0", "x > 0 ? y > 0 : 1"]
])("the domain of %s is %s", (text, domain) => expect(String(Evaluate.domain(read(text), packs))).toBe(domain))

test("the domain is of linear size, however deep or shared the formula", () => {
  const shared = nest(200, (inner) => Expr.call("iferror", [Expr.div(inner, inner), Expr.call("ln", [inner])]))
  expect(Dag.size(Evaluate.domain(shared, packs))).toBeLessThan(20 * 200)
  const deep = Evaluate.domain(nest(DEPTH, (inner) => Expr.call("sqrt", [inner])))
  expect(Dag.size(deep)).toBeLessThan(4 * DEPTH)
  expect([1, -1].map((x) => valueAt(deep, { x }))).toEqual([1, 0])
})

test("of a function with neither a domain nor a body, only trying tells", () => {
  const options = having([{ name: "opaque", arity: 1, evaluate: Math.sqrt }])
  const domain = Evaluate.domain(read("opaque(x)", options), options)
  expect([1, -1].map((x) => valueAt(domain, { x }, options))).toEqual([1, NaN])
})
