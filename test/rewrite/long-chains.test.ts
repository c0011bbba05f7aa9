import { fc } from "@fast-check/vitest"
import { Result } from "effect"
import { Expr, Rewrite } from "effect-expr"
import { describe, expect, test } from "vitest"
import { failure, nest, ok, parse, reaches } from "../support/helpers.ts"
import { rulesOf } from "../support/rules.ts"
import { runs } from "../support/size.ts"

const anyOrder = (...rows: Array<string>) => rulesOf(rows, { anyOrder: true })
const PYTHAGORAS = "sin(a)^2 + cos(a)^2 -> 1"
const chain = (count: number, term: (i: number) => string, operator = " + ") =>
  Array.from({ length: count }, (_, i) => term(i)).join(operator)

describe("the steps in a long chain are those taken one at a time", () => {
  // Rules inside a strategy are applied to the whole expression at each step.
  const outcomes = (expr: Expr.Expr, rules: Rewrite.Rules) =>
    [rules, Rewrite.fixedPoint(Rewrite.firstOf(rules))].map((rewriter) =>
      Result.match(Rewrite.trace(expr, rewriter, { limits: { steps: 16 } }), {
        onSuccess: (steps) =>
          steps.map((step, i) =>
            [step.rule, step.path.join(), i % 3 === 0 || i === steps.length - 1 ? String(step.expr) : ""].join()
          ),
        onFailure: (error) => [String(error.expr)]
      })
    )

  test("in random sums", () => {
    const rule = fc.constantFrom(
      ...anyOrder("a + 0 -> a", "a - a -> 0", "a + a -> 2a", "a*b + a*c -> a*(b + c)", "sin(a) + cos(a) -> a - tan(a)"),
      ...anyOrder("sin(a) - sin(b) -> -tan(a/b)"),
      ...rulesOf(["a + 0 -> a", "tan(a) -> -a", "--a -> a", "a + (b - c) -> a + b - c"])
    )
    const term = fc.constantFrom(..."0 x y x*y y*z sin(x) cos(x) sin(x+y) cos(y+x) sin(z)".split(" "))
    const sum = fc.array(fc.tuple(fc.constantFrom("+", "-"), term), { minLength: 20, maxLength: 24 })
    reaches(
      0.4,
      fc.tuple(sum, fc.array(rule, { minLength: 2, maxLength: 4 })),
      ([terms, rules]) => {
        const [actual, expected] = outcomes(parse(`w ${terms.flat().join(" ")}`), rules)
        expect(actual).toEqual(expected)
        return actual.length > 1
      },
      runs(120, 300)
    )
  })

  const filler = chain(20, (i) => `v${i}`)
  test.each<[string, Array<Rewrite.Rule>]>([
    [`0 - sin(x) + ${filler}`, [...anyOrder("a + 0 -> a"), ...rulesOf(["-sin(a) -> sin(-a)"])]],
    [`sin(x) + ${filler} + tan(x) + tan(x)`, anyOrder("sin(a) + cos(a) -> 1", "tan(a) + tan(a) -> cos(a)")],
    [`sin(x) + cos(x) + ${filler} + cos(y) + sin(y)`, anyOrder("sin(a) + cos(a) -> sin(a) + cos(a)")],
    [`x + 0 + ${filler} + 0 + y`, anyOrder("a + 0 -> a")],
    [`0 + ${filler} + 0 + sin(x) + 0 + y`, [...rulesOf(["a + sin(b) + y -> a"]), ...anyOrder("a + 0 -> a")]],
    [`v0 + 0 + ${filler} - (v0 + ${filler}) + ${filler}`, [...anyOrder("a + 0 -> a"), ...rulesOf(["a - a -> 1"])]],
    [`sin(x - y + z) + ${filler} + cos(z - y + x)`, anyOrder("sin(a) + cos(a) -> 1")]
  ])("in %s", (text, rules) => {
    const [actual, expected] = outcomes(parse(text), rules)
    expect(actual).toEqual(expected)
    expect(actual).not.toEqual([])
  })
})

const N = 300

test.each<[string, string, Array<Rewrite.Rule>, string]>([
  [
    "pairs far apart, among other rules",
    `${chain(N, (i) => `sin(x${i})^2`)} + ${chain(N, (i) => `cos(x${N - 1 - i})^2`)}`,
    [...anyOrder(PYTHAGORAS), ...rulesOf(["a + 0 -> a"])],
    chain(N, () => "1")
  ],
  [
    "terms that cancel",
    `${chain(N, (i) => `x${i} + y${i}`)} - ${chain(N, (i) => `x${i}`, " - ")}`,
    anyOrder("a - a -> 0", "a + 0 -> a"),
    chain(N, (i) => `y${i}`)
  ],
  [
    "common factors",
    `${chain(N, (i) => `x${i} * y${i}`)} + ${chain(N, (i) => `z${i} * x${i}`)}`,
    anyOrder("a*b + a*c -> a*(b + c)"),
    chain(N, (i) => `x${i} * (y${i} + z${i})`)
  ],
  [
    "a term that grows",
    chain(2 * N, (i) => `y${i} + ln(x${i})`),
    anyOrder("ln(a) + ln(b) -> ln(a * b)"),
    `y0 + ln(${chain(2 * N, (i) => `x${i}`, " * ")}) + ${chain(2 * N - 1, (i) => `y${i + 1}`)}`
  ],
  ["a product", chain(2 * N, (i) => `x${i % N}`, " * "), anyOrder("a * a -> a^2"), chain(N, (i) => `x${i} ^ 2`, " * ")]
])("the work is linear for %s", (_, text, rules, expected) =>
  expect(String(ok(Rewrite.run(parse(text), rules, { limits: { work: 1000 * N } })))).toBe(expected)
)

describe("work is charged for", () => {
  const options = { limits: { work: 20_000 } }
  const tower = () => nest(300, (inner) => Expr.call("sin", [inner]))

  test("comparing copies", () => {
    const [p, q] = [tower(), tower()]
    const expr = nest(100, (inner) => Expr.mul(inner, Expr.sub(p, q)))
    expect(failure(Rewrite.run(expr, rulesOf(["a - a -> 0"]), options)).limit).toBe("work")
  })

  test("passing the arguments of a call", () => {
    const expr = parse(`max(${chain(100, () => "sin(x)", ",")}, ${chain(900, () => "x", ",")})`)
    const strategy = Rewrite.repeat(Rewrite.once(rulesOf(["sin(a) -> a"])))
    expect(failure(Rewrite.run(expr, strategy, options)).limit).toBe("work")
  })

  test("a large template", () => {
    expect(failure(Rewrite.findResult(tower(), Expr.call("sin", [tower()]), options)).limit).toBe("work")
  })

  test("the rounds of a saturation", () => {
    const expr = parse(`max(x^2, ${chain(1000, () => "x", ",")})`)
    const rules = rulesOf(["a^b -> a^(b + 1)"], { when: () => true })
    expect(Rewrite.saturate(expr, rules, options).stopped).toBe("work")
  })
})
