import { fc, it } from "@fast-check/vitest"
import { Option } from "effect"
import { Dag, Expr, Rewrite, Tree } from "effect-expr"
import { describe, expect, test } from "vitest"
import { genericPoint, polynomial } from "../support/arbitraries.ts"
import { doubling, expectClose, failure, nest, ok, parse, reaches, valueAt, x } from "../support/helpers.ts"
import { rulesOf, soundRules } from "../support/rules.ts"
import { DEPTH, sized } from "../support/size.ts"

const run = (text: string, rules: Rewrite.Rewriter) => String(ok(Rewrite.run(parse(text), rules)))
const options = { limits: sized({ steps: 2000 }, {}) }
const [unit, sine, cosine, swap] = rulesOf(["a * 1 -> a", "sin(a) -> cos(a)", "cos(a) -> tan(a)", "a * b -> b * a"])

describe("rules", () => {
  test("one that uses an unbound variable, or does not parse, is refused", () => {
    expect(failure(Rewrite.rule("r", "a + b", "a + c"))).toMatchObject({ _tag: "InvalidRule", unbound: ["c"] })
    expect(failure(Rewrite.rule("r", "a +", "a"))._tag).toBe("ParseError")
    expect(run("pi", Rewrite.ruleUnsafe("r", "pi", "tau / 2", { literal: ["tau"] }))).toBe("tau / 2")
  })

  test("a guard decides, and the search goes on past it", () => {
    const when = ({ a, b }: Rewrite.Bindings) => Expr.isNum(a) && Expr.isNum(b)
    expect(run("2 * x * 3 * y", Rewrite.ruleUnsafe("r", "a * b", "max(a, b)", { when, anyOrder: true }))).toBe(
      "max(2, 3) * x * y"
    )
  })

  test("a function declines with a number that is not finite", () => {
    expect(
      run(
        "6/3 + 0/0",
        Rewrite.ruleUnsafe("r", "a / b", ({ a, b }) => valueAt(a) / valueAt(b))
      )
    ).toBe("2 + 0 / 0")
  })

  test("in any order, the other terms stay", () => {
    expect(run("z - cos(k) + y - w + cos(k)", rulesOf(["a - a -> 0"], { anyOrder: true }))).toBe("z + 0 + y - w")
  })

  test("the earlier rule wins, and a list may change between runs", () => {
    const rules = rulesOf(["sin(a) -> 1", "sin(2) -> 2"])
    expect([run("sin(2)", rules), run("sin(2)", rules.reverse())]).toEqual(["1", "2"])
  })
})

test.each<[string, Rewrite.Rewriter, string]>([
  ["bare rules", [sine, cosine], "tan(tan(x)) + tan(y)"],
  ["firstOf", Rewrite.bottomUp(Rewrite.firstOf(sine, cosine)), "cos(cos(x)) + tan(y)"],
  ["sequence", Rewrite.bottomUp(Rewrite.sequence(sine, cosine)), "tan(tan(x)) + tan(y)"],
  ["topDown", Rewrite.topDown(rulesOf(["sin(sin(a)) -> a", "sin(a) -> 0"])), "x + cos(y)"],
  ["bottomUp", Rewrite.bottomUp(rulesOf(["sin(sin(a)) -> a", "sin(a) -> 0"])), "0 + cos(y)"],
  ["once", Rewrite.once([sine, cosine]), "cos(sin(x)) + cos(y)"],
  ["repeat", Rewrite.repeat(Rewrite.once(sine)), "cos(cos(x)) + cos(y)"]
])("%s", (_, strategy, expected) => expect(run("sin(sin(x)) + cos(y)", strategy)).toBe(expected))

test("sound rules keep values under every strategy", () => {
  const { bottomUp, firstOf, fixedPoint, once, repeat, sequence, topDown } = Rewrite
  const strategies = fc.constantFrom<(rules: Rewrite.Rules) => Rewrite.Rewriter>(
    fixedPoint,
    bottomUp,
    topDown,
    once,
    (rules) => repeat(once(rules)),
    (rules) => sequence(topDown(rules), firstOf(rules, bottomUp(rules)))
  )
  reaches(
    0.15,
    fc.tuple(polynomial, fc.constantFrom(...soundRules), strategies, genericPoint),
    ([expr, rules, strategy, point]) => {
      const result = ok(Rewrite.run(expr, strategy(rules)))
      expectClose(valueAt(result, point), valueAt(expr, point), 1e-9, 1e-8)
      return result !== expr
    }
  )
})

it.prop([polynomial, fc.constantFrom(...soundRules)])("no rule applies to what run gives", (expr, rules) => {
  const result = ok(Rewrite.run(expr, rules))
  expect(ok(Rewrite.trace(result, Rewrite.once(rules)))).toEqual([])
})

describe("limits", () => {
  test.each<Rewrite.Rewriter>([
    Rewrite.fixedPoint([unit, swap]),
    Rewrite.repeat(Rewrite.bottomUp([unit, swap])),
    Rewrite.repeat(Rewrite.once([unit, swap]))
  ])("a loop names its rules, and keeps the work so far", (strategy) => {
    const { _tag, expr, limit, rules } = failure(Rewrite.run(parse("z * 1 + x * y"), strategy, options))
    expect([_tag, limit, rules]).toEqual(["LimitExceeded", "steps", [swap.name]])
    expect(String(expr)).toBeOneOf(["z + x * y", "z + y * x"])
  })

  test("so does growth", () => {
    const error = failure(Rewrite.run(parse("1 + sin(x)"), rulesOf(["sin(a) -> sin(sin(a))"]), options))
    expect(error.message).toContain("sin(a) -> sin(sin(a))")
    expect(Tree.height(error.expr)).toBeGreaterThan(1000)
  })
})

test("what no rule touches is the same object", () => {
  const expr = parse("sin(x + y) + z * 1")
  expect(Tree.children(ok(Rewrite.run(expr, unit)))[0]).toBe(Tree.children(expr)[0])
})

test("a deep chain and the doubling DAG", () => {
  for (const rules of [[unit], rulesOf(["1 * a -> a"], { anyOrder: true })]) {
    expect(
      ok(
        Rewrite.run(
          nest(DEPTH / 2, (inner) => Expr.mul(Expr.neg(inner), 1)),
          [...rules, ...rulesOf(["--a -> a"])]
        )
      )
    ).toBe(x)
  }
  expect(Dag.size(ok(Rewrite.run(doubling(), rulesOf(["a + a -> 2a"]))))).toBe(202)
  const pythagoras = rulesOf(["sin(a)^2 + cos(a)^2 -> 1"], { anyOrder: true })
  for (const sum of [doubling(), nest(DEPTH / 2, Expr.add(1))]) {
    const result = ok(Rewrite.run(Expr.add(Expr.add(parse("cos(k)^2"), sum), parse("sin(k)^2")), pythagoras))
    expect(Tree.variables(result)).toEqual(["x"])
  }
})

test("trace gives a derivation", () => {
  const start = parse("sin(x * 1) + y * 1")
  const steps = ok(Rewrite.trace(start, [unit, sine]))
  expect(steps.map(({ expr, path, rule }) => [rule, path, String(expr)])).toEqual([
    [unit.name, [0, 0], "sin(x) + y * 1"],
    [sine.name, [0], "cos(x) + y * 1"],
    [unit.name, [1], "cos(x) + y"]
  ])
  const replayed = steps.reduce((expr, { after, before, path }) => {
    expect(Expr.equals(Option.getOrThrow(Tree.at(expr, path)), before)).toBe(true)
    return Option.getOrThrow(Tree.replaceAt(expr, path, after))
  }, start)
  expect(String(replayed)).toBe("cos(x) + y")
})
