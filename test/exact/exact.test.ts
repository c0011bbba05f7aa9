import { fc } from "@fast-check/vitest"
import { BigDecimal, Result } from "effect"
import { Evaluate, Exact, Expr, Functions } from "effect-expr"
import { describe, expect, test } from "vitest"
import { anyPoint, formula, formulaWith } from "../support/arbitraries.ts"
import { isWellConditioned } from "../support/conditioning.ts"
import { rows, withCorpus } from "../support/corpus.ts"
import { doubling, expectClose, failure, nest, ok, parse, reaches } from "../support/helpers.ts"
import { DEPTH, sampled, sized } from "../support/size.ts"

const decimal = (text: string, options?: Exact.DecimalOptions, env: Exact.Env = {}) =>
  BigDecimal.format(ok(Exact.toDecimal(parse(text, options), env, options)))

const formatted = (text: string) => BigDecimal.format(BigDecimal.fromStringUnsafe(text))

test("every price from 0.01 to 100.00 comes out right", () => {
  const [cents, gross, thirds] = ["floor(p * 100)", "round(p * 1.15, 2)", "p / 3 * 3 == p"].map((text) => parse(text))
  const wrong = Array.from({ length: 10_000 }, (_, i) => i + 1).filter((n) => {
    const [a, b, c] = [cents, gross, thirds].map((expr) => ok(Exact.toNumber(expr, { p: n / 100 })))
    return a !== n || b !== Math.floor((n * 115 + 50) / 100) / 100 || c !== 1
  })
  expect(wrong).toEqual([])
})

test.each([
  ["1/3", "0.3333333333333333333333333333333333"],
  ["170! / 171!", "0.005847953216374269005847953216374269"],
  ["100000! / 99999!", "100000"],
  ["sin(10^22)", "-0.8522008497671888017727058937530294"],
  [
    "let a = 77617; let b = 33096; 333.75b^6 + a^2 (11a^2 b^2 - b^6 - 121b^4 - 2) + 5.5b^8 + a/(2b)",
    "-0.8273960599468213681411650954798163"
  ],
  ["exp(pi * sqrt(163))", "262537412640768743.9999999999992501"],
  ["(exp(1e-400) - 1) * 1e400", "1"],
  ["sinh(1e-500)", "1e-500"],
  ["tanh(1e6)", "1"]
])("%s is %s", (text, expected) => expect(decimal(text)).toBe(formatted(expected)))

test("a sum is exact although a term, over the common denominator, is past the safe integers", () => {
  expect(decimal("3002399751580331 - 9007199254740991 / 3")).toBe(formatted(`0.${"6".repeat(33)}7`))
})

test("a text that is no decimal is shown", () => {
  expect(failure(Exact.toNumber(parse("x"), { x: "1,5" })).message).toBe(
    'The variable x must be a decimal such as "-1.5", not the text "1,5"'
  )
})

test("a ball that is exactly 0", () => {
  expect(decimal("let a = (3 - pi)^0 + 0^(1/2); a - a")).toBe("0")
})

test("a huge value keeps its digits", () => {
  const { scale, value } = ok(Exact.toDecimal(parse("exp(10^6)"), {}, { digits: 10 }))
  expect([value, scale]).toEqual([3033215397n, 9 - 434_294])
})

test.each([
  ["sin(pi)", 0],
  ["sqrt(2)^2 == 2", 1],
  ["cos(pi/3) == 0.5", 1],
  ["ln(exp(1000))", 1000],
  ["tanh(1e18)", 1],
  ["coth(-1e400)", -1],
  ["sech(-1e18) + csch(1e18)", 0],
  ["round(sech(-2e12) * exp(2e12), 9)", 2],
  ["round(csch(-2e12) * exp(2e12), 9)", -2],
  ["floor(ln(exp(1000)))", 1000],
  ["ceil(sqrt(2) * sqrt(8))", 4],
  ["round(sqrt(2)^2 * 0.0025, 2)", 0.01],
  ["mod(4 atan(1), pi)", 0],
  ["sqrt(sin(pi))", 0],
  ["asin(sqrt(2)^2 - 1) / pi", 0.5],
  ["(-2)^(sqrt(3)^2)", -8],
  ["(sqrt(3)^2)!", 6],
  ["sin(1)^2 + cos(1)^2 < 1 ? 1/0 : 7", 7],
  ["trunc(sin(pi)) + sign(cos(pi/2))", 0],
  ["1 + exp(-10^6) > 1", 1],
  ["floor(1 - exp(-10^6))", 0],
  ["ln(8) / ln(2)", 3],
  ["(1 + 2^-53) * sqrt(2)^2 / 2", 1]
])("%s is settled as %d", (text, expected) => expect(ok(Exact.toNumber(parse(text)))).toBe(expected))

test.each<[BigDecimal.RoundingMode, string]>([
  ["ceil", "2 3 4 -2 1"],
  ["floor", "2 2 3 -3 0"],
  ["to-zero", "2 2 3 -2 0"],
  ["from-zero", "2 3 4 -3 1"],
  ["half-ceil", "2 3 4 -2 0"],
  ["half-floor", "2 2 3 -3 0"],
  ["half-to-zero", "2 2 3 -2 0"],
  ["half-from-zero", "2 3 4 -3 0"],
  ["half-even", "2 2 4 -2 0"],
  ["half-odd", "2 3 3 -3 0"]
])("the rounding %s, of fractions and of balls", (rounding, expected) => {
  for (const unit of ["1", "sqrt(2)^2 / 2"]) {
    const values = ["2", "2.5", "3.5", "-2.5", "exp(-10^9)"].map((x) =>
      decimal(`${x} * ${unit}`, { places: 0, rounding })
    )
    expect(values.join(" ")).toBe(expected)
  }
})

test("a value just beside a jump rounds to its own side", () => {
  expect(decimal("1 + exp(-10^6)", { digits: 3, rounding: "ceil" })).toBe("1.01")
  expect(decimal("1 - exp(-10^6)", { digits: 3, rounding: "floor" })).toBe("0.999")
  expect(decimal("2.5 - exp(-10^6)", { places: 0 })).toBe("2")
})

test("places, alone or beside digits", () => {
  expect(ok(Exact.toDecimal(parse("25 / 2"), {}, { places: 2 }))).toMatchObject({ value: 1250n, scale: 2 })
  expect(decimal("1234567 pi", { places: -3 })).toBe("3879000")
  expect(decimal("1234567 pi", { places: 2, digits: 4 })).toBe("3879000")
  expect(decimal("10^40 / 3", { places: 1 })).toBe(`${"3".repeat(40)}.3`)
})

test("thousands of digits", () => {
  const digits = sized(1000, 5000)
  const { scale, value } = ok(
    Exact.toDecimal(parse("exp(ln(2) / 2) * tan(atan(3)) / 3"), {}, { digits, rounding: "floor" })
  )
  expect([value ** 2n < 2n * 100n ** BigInt(scale), (value + 1n) ** 2n > 2n * 100n ** BigInt(scale)]).toEqual([
    true,
    true
  ])
  expect(scale).toBeGreaterThan(digits - 5)
})

test.each([
  ["1/(0.3-0.1-0.2)", { _tag: "DivisionByZero", path: [] }],
  ["2 + 1/sin(pi)", { _tag: "DivisionByZero", path: [1] }],
  ["0 ? 1/0 : mod(1, 0)", { _tag: "DivisionByZero", path: [2] }],
  ["let t = 1/0; 0 ? t : t", { _tag: "DivisionByZero", path: [2] }],
  ["tan(pi/2)", { _tag: "DomainError", args: [Math.PI / 2] }],
  ["1 + ln(sqrt(2)^2 - 2)", { _tag: "DomainError", path: [1], args: [0] }],
  ["asin(1 + 1e-50)", { _tag: "DomainError" }],
  ["(-8)^(1/3)", { _tag: "DomainError" }],
  ["round(1, pi)", { _tag: "DomainError" }],
  ["pi!", { _tag: "DomainError" }],
  ["y", { _tag: "UnboundVariable", variable: "y" }],
  ["bad", { _tag: "InvalidBinding", variable: "bad" }],
  ["e", { _tag: "InvalidBinding", variable: "e" }],
  ["@f(1)", { _tag: "UnknownFunction" }],
  ["@sin()", { _tag: "WrongArity" }],
  ["10^400", { _tag: "Overflow" }],
  ["atan(1/2) + atan(1/3) == pi/4", { _tag: "LimitExceeded" }],
  ["9^9^9^9", { _tag: "LimitExceeded" }]
])("%s fails", (text, error) => {
  expect(failure(Exact.toNumber(parse(text), { bad: "1,5", e: 2 }, { limits: Expr.strictLimits }))).toMatchObject(error)
})

test.each([{ digits: 0 }, { digits: 1.5 }, { places: NaN }, { rounding: "up" as never }])(
  "%j is refused",
  (options) => {
    expect(failure(Exact.toDecimal(parse("1"), {}, options))._tag).toBe("InvalidOption")
  }
)

test("a result with too many digits is refused", () => {
  expect(failure(Exact.toDecimal(parse("exp(10^6)"), {}, { places: 2 }))).toMatchObject({ limit: "digits" })
})

test.each<[Exact.Value, string]>([
  [0.1, "0.3"],
  [0.1 + 0.2, "0.90000000000000012"],
  [5e-324, "1.5e-323"],
  [9_007_199_254_740_993n, "27021597764222979"],
  [BigDecimal.make(11n, 20), "3.3e-19"],
  [" -1.10 ", "-3.3"],
  [true, "3"]
])("a variable may be %s", (x, expected) => expect(decimal("3x", {}, { x })).toBe(formatted(expected)))

describe("toFraction", () => {
  test.each([
    ["1/3 - 1/2", -1n, 6n],
    ["1.5^100", 3n ** 100n, 2n ** 100n],
    ["3^2000 / 3^1999", 3n, 1n],
    ["-sqrt(2) * sqrt(8) / 7", -4n, 7n],
    ["sqrt(2)^2 / (10^60 + 7)", 2n, 10n ** 60n + 7n],
    ["sin(pi)", 0n, 1n]
  ])("%s", (text, numerator, denominator) =>
    expect(ok(Exact.toFraction(parse(text)))).toEqual({ numerator, denominator })
  )

  test.each(["sqrt(2)", "pi", "1 + exp(-300)", "1 + exp(-10^6)", "exp(1000)"])("%s is none that is found", (text) => {
    expect(failure(Exact.toFraction(parse(text)))._tag).toBe("NotRational")
  })

  test.each(["exp(10^6)", "-exp(-10^6)"])("%s is refused for its size, without a search", (text) => {
    expect(failure(Exact.toFraction(parse(text)))).toMatchObject({ _tag: "LimitExceeded", limit: "digits" })
  })

  test("a fraction that is too long is not called irrational", () => {
    expect(failure(Exact.toFraction(parse("(2/3)^5000"), {}, { limits: Expr.strictLimits }))._tag).toBe("LimitExceeded")
  })
})

describe("users' functions", () => {
  const functions = Functions.extendUnsafe(Functions.standard, [
    { name: "rate", arity: 1, evaluate: (x) => (x < 0 ? NaN : x / 10) },
    { name: "third", arity: 1, evaluate: (x) => x / 3, body: ([x]) => Expr.div(x, 3) },
    { name: "per", arity: 2, body: ([a, b]) => Expr.div(a, b) }
  ])
  const attempt = (text: string, approximate?: boolean) =>
    Exact.toNumber(parse(text, { functions }), {}, { functions, approximate })

  test("a body is exact", () => expect(ok(attempt("third(0.1) * 3 == 0.1"))).toBe(1))
  test("an error in a body points at the call", () => {
    expect(failure(attempt("1 + per(1, 2 - 2)"))).toMatchObject({ _tag: "DivisionByZero", path: [1] })
  })
  test("doubles alone are refused, unless they are accepted", () => {
    expect(failure(attempt("2 * rate(1)"))).toMatchObject({ _tag: "NotExact", callee: "rate", path: [1] })
    expect(ok(attempt("rate(sqrt(2)^2) + 0.1", true))).toBe(0.3)
    expect(failure(attempt("rate(-1)", true))._tag).toBe("DomainError")
  })
})

test("it agrees with doubles, wherever those can be trusted", () => {
  reaches(
    0.6,
    fc.tuple(formula, anyPoint),
    ([expr, point]) => {
      if (!isWellConditioned(expr, point)) return false
      const [near, exact] = [Evaluate.toNumber(expr, point), Exact.toNumber(expr, point, { limits: { work: 1e6 } })]
      if (Result.isFailure(exact) && exact.failure._tag === "LimitExceeded") return false
      if (Result.isSuccess(near)) expectClose(ok(exact), near.success, 1e-7, 1e-8)
      else expect(failure(exact)).toMatchObject({ _tag: near.failure._tag })
      return true
    },
    sized(1 / 3, 1)
  )
})

test("short fractions, long ones and balls give the same digits", () => {
  const price = fc.oneof(
    fc.integer({ min: -9999, max: 9999 }).map((n) => n / 100),
    fc.integer().map((n) => n / 1e7)
  )
  const rational = formulaWith("abs min max floor ceil trunc round mod sign lt le eq ne if and or not".split(" "))
  reaches(
    0.5,
    fc.tuple(rational, fc.record({ x: price, y: price, z: price })),
    ([expr, point]) => {
      const options = { digits: 12, limits: { work: 1e6 } }
      const [short, long, ball] = ["0", "0 * 1e30", "pi * 1e-900"].map((nothing) =>
        Exact.toDecimal(Expr.mul(expr, parse(`1 + ${nothing}`)), point, options)
      )
      if (Result.isFailure(short) || Result.isFailure(long)) expect(failure(short)._tag).toBe(failure(long)._tag)
      if (Result.isFailure(short)) return false
      expect([long, ball].map((other) => BigDecimal.equals(ok(other), short.success))).toEqual([true, true])
      return true
    },
    sized(1 / 3, 1)
  )
})

test("depth takes no stack, and a shared node costs once", () => {
  expect(
    ok(
      Exact.toNumber(
        nest(DEPTH, (inner) => Expr.sub(1e20, inner)),
        { x: 0.1 }
      )
    )
  ).toBe(0.1)
  expect(ok(Exact.toFraction(doubling(), { x: 0.5 })).numerator).toBe(2n ** 199n)
})

withCorpus("the public corpus", () => {
  test("every digit of the decimals is right", () => {
    const wrong = sampled(rows("decimals"), 3).filter(({ digits, formula: text, point, rounding, value }) => {
      const actual = Exact.toDecimal(parse(text), point, { digits, rounding })
      return !Result.isSuccess(actual) || !BigDecimal.equals(actual.success, BigDecimal.fromStringUnsafe(String(value)))
    })
    expect(wrong.map((row) => row.formula)).toEqual([])
  })
})
