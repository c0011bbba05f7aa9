import { pipe } from "effect"
import { Calculus, Exact, Expr, Functions, Tree } from "effect-expr"
import { describe, expect, test } from "vitest"
import { rows, withCorpus } from "../support/corpus.ts"
import { doubling, failure, isClose, nest, ok, parse, valueAt, x } from "../support/helpers.ts"
import { DEPTH, sampled } from "../support/size.ts"
import { KNOWN_LIMITS, type KnownLimit } from "./known-limits.ts"

const functions = Functions.extendUnsafe(Functions.standard, [...Functions.special, ...Functions.business])
const read = (text: string) => parse(text, { functions })
const pointOf = (text: string) => (text === "inf" ? Infinity : text === "-inf" ? -Infinity : read(text))

const WORDS = ["inf", "-inf", "none", "unsolved"]

const show = (result: ReturnType<ReturnType<Calculus.ToPoint>>): string => {
  if (result._tag === "Failure") return result.failure._tag.toLowerCase()
  const limit = result.success
  return limit._tag === "Finite"
    ? String(limit.value)
    : limit._tag === "None"
      ? "none"
      : limit.sign > 0
        ? "inf"
        : "-inf"
}

/** Whether two formulas agree, at parameters of each sign for which the known one has a value. */
const agree = (found: Expr.Expr, known: Expr.Expr, positive: ReadonlyArray<string>): boolean => {
  const points = [{ a: 1.3, b: 0.7 }, ...(positive.length === 0 ? [{ a: -0.6, b: 2 }] : [])]
  const [first, ...others] = points.map((point) => [found, known].map((expr) => valueAt(expr, point, { functions })))
  return [first, ...others.filter((pair) => !pair.some(Number.isNaN))].every(([a, b]) => isClose(a, b))
}

const isMissed = ({ answer, formula, from, point, positive }: KnownLimit): boolean => {
  const found = show(Calculus.limit(read(formula), "x", pointOf(point), { from, functions, positive }))
  return [answer, found].some((word) => WORDS.includes(word))
    ? found !== answer
    : !agree(read(found), read(answer), positive)
}

describe("limit", () => {
  test.each(KNOWN_LIMITS)("known answers: %s", (_, known) => expect(sampled(known, 4).filter(isMissed)).toEqual([]))

  test("a finite limit is what the true values come close to", () => {
    const [[, course]] = KNOWN_LIMITS
    for (const { formula, point } of sampled(course, 12)) {
      const limit = ok(Calculus.limit(read(formula), "x", read(point)))
      const beside = ["+", "-"].map((side) =>
        Exact.toNumber(Tree.substitute(read(formula), { x: read(`${point} ${side} 10^-30`) }))
      )
      const values = beside.flatMap((value) => (value._tag === "Success" ? [value.success] : []))
      expect(values.length, formula).toBeGreaterThan(0)
      for (const value of values)
        expect(limit._tag === "Finite" && valueAt(limit.value), formula).toBeCloseTo(value, 10)
    }
  })

  test.each([
    ["(1 + 1/x)^x", "inf", "e"],
    ["(3^x - 2^x)/x", "0", "ln(3) - ln(2)"],
    ["log(x, 2)", "8", "3"],
    ["sinh(x)", "1", "sinh(1)"],
    ["(x^x - a^a)/(x - a)", "a", "a ^ a * ln(a) + a ^ a"],
    ["_x0 + x/(x + __x0)", "inf", "_x0 + 1"]
  ])("%s at %s is written %s", (formula, point, text) =>
    expect(show(pipe(read(formula), Calculus.limit("x", pointOf(point))))).toBe(text)
  )

  test.each([
    ["x/(a + x)", "0", "a == 0 ? 1 : 0"],
    ["(a x + 1)/(a x + 2)", "inf", "a == 0 ? 1 / 2 : 1"],
    ["(x - a)/(x - b)", "a", "a == b ? 1 : 0"],
    ["x/(cos(a) + x)", "0", "cos(a) == 0 ? 1 : 0"],
    ["x/sqrt(a^2 + x^2)", "0", "unsolved"],
    ["1/(x^2 (a^2 + x))", "0", "unsolved"],
    ["1/(x^2 (a^2 + x^2))", "0", "inf"],
    ["sqrt(a^2 + b^2 + x^2)", "0", "sqrt(a ^ 2 + b ^ 2)"],
    ["x/(1 + a x)", "1/a", "1 / (2 * a)"],
    ["(x^n - a^n)/(x - a)", "a", "n * a ^ (n - 1)"]
  ])("%s at %s, where a divisor may be 0, is %s", (formula, point, text) =>
    expect(show(Calculus.limit(read(formula), "x", pointOf(point)))).toBe(text)
  )

  test("a limit with several cases is that of the formula with the values put in", () => {
    const expr = read("x/(a + x) + 2x/(a - b + x) + 4x/(b - 1 + x)")
    const general = read(show(Calculus.limit(expr, "x", 0)))
    for (const point of [0, 1, 2].flatMap((a) => [0, 1, 2].map((b) => ({ a, b })))) {
      expect(valueAt(general, point)).toBeCloseTo(valueAt(expr, { ...point, x: 2 ** -40 }), 6)
    }
  })

  test("a number that is almost 0 is not taken for 0", () => {
    expect(show(Calculus.limit(read("x * (exp(pi sqrt(163)) - 262537412640768744)"), "x", Infinity))).toBe("-inf")
    expect(show(Calculus.limit(read("x * (cos(10^-200) - 1)"), "x", Infinity))).toBe("-inf")
  })

  test("a 0 that no proof shows is not taken for anything else", () => {
    const zero = "gamma(1/7) gamma(6/7) sin(pi/7) - pi"
    const limit = (text: string) => show(Calculus.limit(read(text), "x", 0, { functions, limits: { work: 500_000 } }))
    expect(limit(`x/(${zero} + x)`)).toBe("unsolved")
    expect(limit(`x * (${zero})`)).toBe("0")
  })

  test("a user's function counts by its body, or by its range", () => {
    const table = Functions.extendUnsafe(Functions.standard, [
      { name: "sinc", arity: 1, body: ([t]) => Tree.substitute(parse("t == 0 ? 1 : sin(t)/t"), { t }) },
      { name: "noise", arity: 1, evaluate: Math.sin, range: [-1, 1], domain: () => [] },
      { name: "gamma", arity: 1, evaluate: Math.cos }
    ])
    const limit = (text: string) =>
      show(Calculus.limit(parse(text, { functions: table }), "x", 0, { functions: table }))
    expect(limit("(1 - sinc(x))/x^2")).toBe("1 / 6")
    expect(limit("x noise(1/x)")).toBe("0")
    expect(limit("noise(x)")).toBe("unsolved")
    expect(limit("x gamma(x)")).toBe("unsolved")
    expect(limit("gamma(a) cos(x)")).toBe("gamma(a)")
  })

  test("Unsolved says what is missing", () => {
    const expr = read("exp(-k x)")
    expect(failure(Calculus.limit(expr, "x", Infinity))).toMatchObject({
      _tag: "Unsolved",
      expr,
      roots: [],
      message: expect.stringMatching(/sign of -?k.*positive/)
    })
  })

  test("bad arguments are typed errors", () => {
    for (const point of [NaN, read("x + 1"), read("1/0"), read("ln(-1)")]) {
      expect(failure(Calculus.limit(x, "x", point))).toMatchObject({ _tag: "InvalidOption", option: "point" })
    }
    expect(failure(Calculus.limit(x, "x", 0, { from: "up" as "left" }))).toMatchObject({ option: "from" })
    expect(failure(Calculus.limit(read("1 + gamma(x)"), "x", 1))).toMatchObject({ _tag: "UnknownFunction", path: [1] })
    expect(failure(Calculus.limit(Expr.call("sin", [x, x]), "x", 1))._tag).toBe("WrongArity")
  })

  test("depth does not overflow the stack, sharing costs once, and limits end the work", () => {
    const deep = nest(DEPTH, (inner) => Expr.neg(inner), Expr.call("abs", [x]))
    expect(show(Calculus.limit(deep, "x", -2))).toBe("2")
    const limits = Expr.strictLimits
    expect(show(Calculus.limit(Expr.div(doubling(), x), "x", 0, { limits }))).toBe(String(Expr.num(2n ** 200n)))
    const tower = nest(150, (inner) => Expr.call("gamma", [inner]))
    expect(show(Calculus.limit(tower, "x", Infinity, { functions, limits }))).toBe("limitexceeded")
  })
})

describe("slopeAt", () => {
  test.each([
    ["x == 0 ? 1 : (exp(x) - 1)/x", "1 / 2"],
    ["x ceil(x^2)", "1"],
    ["x == 0 ? 0 : x^2 sin(1/x)", "0"],
    ["x == 0 ? 0 : x sin(1/x)", "none"],
    ["x == 0 ? 0 : exp(-1/x^2)", "0"],
    ["cos(sqrt(x))", "-1 / 2"],
    ["sqrt(x^4)", "0"],
    ["max(x, 0)", "none"],
    ["sqrt(x)", "inf"],
    ["sin(x)/x", "none"],
    ["sin(a x + b)", "a * cos(b)"],
    ["sqrt(x^2 + a^2)", "unsolved"]
  ])("%s at 0: %s", (formula, slope) => expect(show(Calculus.slopeAt(read(formula), "x", 0))).toBe(slope))

  test("from one side, and only at a finite point", () => {
    expect(show(Calculus.slopeAt(read("abs(x - 2)"), "x", 2, { from: "left" }))).toBe("-1")
    expect(failure(Calculus.slopeAt(x, "x", Infinity))._tag).toBe("InvalidOption")
  })
})

withCorpus("the public corpus", () => {
  test("limits", () => {
    const missed = rows("limits").filter(({ formula, to, value, variable }) => {
      const limit = ok(Calculus.limit(parse(formula), variable, to.endsWith("Infinity") ? Number(to) : parse(to)))
      return limit._tag !== "Finite" || !isClose(valueAt(limit.value), value, 1e-8)
    })
    expect(missed).toEqual([])
  })
})
