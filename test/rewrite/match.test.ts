import { fc, it } from "@fast-check/vitest"
import { Option, Result } from "effect"
import { Expr, Rewrite, Tree } from "effect-expr"
import { describe, expect, test } from "vitest"
import { compoundPolynomial, formula, genericPoint } from "../support/arbitraries.ts"
import { expectClose, failure, nest, parse, reaches, valueAt } from "../support/helpers.ts"

const shown = (bindings: Rewrite.Bindings) =>
  Object.entries(bindings)
    .map(([name, expr]) => `${name} = ${String(expr)}`)
    .sort()
    .join("; ")

const matching = (text: string, template: string, options?: Rewrite.MatchOptions) =>
  Option.getOrUndefined(Option.map(Rewrite.match(parse(text), parse(template), options), shown))

const templates = fc
  .constantFrom("a + b", "a * b", "a + a", "a * b + c", "a - b * c", "(a + b) * c", "a ^ 2")
  .map((text) => parse(text))

test.each<[string, string, string | undefined, Rewrite.MatchOptions?]>([
  ["sin(x) + 2", "a + b", "a = sin(x); b = 2"],
  ["x + y", "a + a", undefined],
  ["x * 2.0", "a * 2", "a = x"],
  ["max(x, y, z)", "max(a, b)", undefined],
  ["y + 1", "x + a", undefined, { literal: ["x"] }],
  ["x + 1", "x + a", "a = 1", { literal: ["x"] }],
  ["1 + 2", "__proto__ + constructor", "__proto__ = 1; constructor = 2"]
])("%s against %s", (text, template, expected, options) => expect(matching(text, template, options)).toBe(expected))

test("find goes breadth first", () => {
  const { bindings, node, path } = Option.getOrThrow(Rewrite.find(parse("4*5 + (5-20)"), parse("x*y")))
  expect([String(node), path, shown(bindings)]).toEqual(["4 * 5", [0], "x = 4; y = 5"])
  const all = Rewrite.findAll(parse("sin(a*b) + c*d"), parse("x*y"))
  expect(Array.from(all, (found) => found.path)).toEqual([[1], [0, 0]])
})

test("putting the bindings back into the template gives the matched node", () => {
  reaches(0.2, fc.tuple(compoundPolynomial, templates), ([expr, template]) => {
    const all = [...Rewrite.findAll(expr, template)]
    for (const { bindings, node, path } of all) {
      expect(Expr.equals(Tree.substitute(template, bindings), node)).toBe(true)
      expect(Option.getOrThrow(Tree.at(expr, path))).toBe(node)
    }
    return all.length > 0
  })
})

it.prop([formula, formula, formula])("a template matches each of its instances", (template, a, b) => {
  const instance = Tree.substitute(template, { x: a, y: b })
  expect(Expr.equals(Tree.substitute(template, Option.getOrThrow(Rewrite.match(instance, template))), instance)).toBe(
    true
  )
})

describe("in any order", () => {
  test.each([
    ["cos(k)^2 + y + sin(k)^2", "sin(a)^2 + cos(a)^2", "a = k"],
    ["cos(k)^2 - y + sin(k)^2", "sin(a)^2 + cos(a)^2", "a = k"],
    ["y - cos(k)^2 + sin(k)^2", "sin(a)^2 + cos(a)^2", undefined],
    ["cos(p+q)^2 + sin(q+p)^2", "sin(a)^2 + cos(a)^2", "a = q + p"],
    ["y*x + x*(z*w)", "a*b + a*c", "a = x; b = y; c = z * w"],
    ["x*y*z / (z*x)", "a*b / a", "a = z * x; b = y"],
    ["sin(x + y + 1)", "sin(x + 1)", "x = x + y"],
    ["sin(2 + y + 1)", "sin(2 + 1)", undefined],
    ["2 * 1", "1 * __proto__", "__proto__ = 2"]
  ])("%s against %s", (text, template, expected) => expect(matching(text, template, { anyOrder: true })).toBe(expected))

  test("the bindings and the other terms make up the node's value", () => {
    reaches(0.2, fc.tuple(compoundPolynomial, templates, genericPoint), ([expr, template, point]) => {
      const all = [...Rewrite.findAll(expr, template, { anyOrder: true })]
      for (const { bindings, node, rest } of all) {
        const join = node._tag === "Mul" ? Expr.mul : Expr.add
        const whole = rest.reduce((a, b) => join(a, b), Tree.substitute(template, bindings))
        expectClose(valueAt(whole, point), valueAt(node, point), 1e-9, 1e-9)
      }
      return all.length > 0
    })
  })

  test("the search has a budget", () => {
    const sum = nest(40, (inner, i) => Expr.add(inner, Expr.call("sin", [i])))
    const template = parse("sin(a) + sin(b) + sin(c) + sin(d) + sin(f) + sin(g) + cos(a)")
    const options = { anyOrder: true, limits: { work: 100_000 } }
    for (const search of [Rewrite.matchResult, Rewrite.findResult, Rewrite.findAllResult]) {
      const error = failure(search(sum, template, options))
      expect(error).toBeInstanceOf(Rewrite.LimitExceeded)
      expect(error).toBeInstanceOf(Expr.LimitExceeded)
      expect([error.limit, error.maximum, error.rules]).toEqual(["work", 100_000, []])
      expect(error.expr).toBe(sum)
    }
    expect(Rewrite.match(sum, template, options)).toEqual(Option.none())
    expect(Rewrite.find(sum, template, options)).toEqual(Option.none())
  })

  test("findAllResult fails where findAll gives only the first matches", () => {
    const [expr, template] = [parse("max(sin(x) + 1, 2 + y + sin(z))"), parse("sin(a) + b")]
    const options = { anyOrder: true, limits: { work: 5 } }
    expect(Array.from(Rewrite.findAll(expr, template, options), ({ path }) => path)).toEqual([[0]])
    expect(failure(Rewrite.findAllResult(expr, template, options)).limit).toBe("work")
    const all = Result.getOrThrow(expr.pipe(Rewrite.findAllResult(template, { anyOrder: true })))
    expect(all.map(({ bindings }) => shown(bindings))).toEqual(["a = x; b = 1", "a = z; b = 2 + y"])
  })

  test("matchResult looks at the top only, and succeeds whether or not that matches", () => {
    const matchSine = Rewrite.matchResult(parse("sin(a) + b"), { anyOrder: true })
    expect(Result.map(matchSine(parse("1 + sin(x)")), Option.map(shown))).toEqual(
      Result.succeed(Option.some("a = x; b = 1"))
    )
    expect(matchSine(parse("cos(1 + sin(x))"))).toEqual(Result.succeed(Option.none()))
  })
})
