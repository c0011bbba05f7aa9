import { Algebra, Calculus, Expr } from "effect-expr"
import { expect, test } from "vitest"
import { failure, isClose, ok, valueAt } from "../support/helpers.ts"
import { evaluate, packs, read } from "./packs.ts"
import { SPECIAL_VALUES } from "./special-values.ts"

test("values are within 1e-13 of the reference", () => {
  const isOff = ([name, args, value]: (typeof SPECIAL_VALUES)[number]) =>
    !isClose(valueAt(Expr.call(name, args), {}, packs), value, 1e-13, 0)
  expect(SPECIAL_VALUES.filter(isOff)).toEqual([])
})

const UP_TO_60 = Array.from({ length: 60 }, (_, i) => i + 1).join(", ")

test.each([
  ["gamma(21)", "2432902008176640000"],
  ["lgamma(1) + lgamma(2) + erf(0)", "0"],
  ["normcdf(3, 3, 2)", "0.5"],
  ["binomial(100, 50)", "100891344545564193334812497256"],
  ["binomial(1e20, 1)", "100000000000000000000"],
  ["binomial(-2, 3)", "-4"],
  ["binomial(3, 5) + binomial(3, -1) + binomial(-3, -4)", "0"],
  ["gcd(-12, 18, 0)", "6"],
  ["gcd(-4)", "4"],
  ["gcd(0, 0) + lcm(0, 3)", "0"],
  ["lcm(-4, 6)", "12"],
  [`lcm(${UP_TO_60})`, "9690712164777231700912800"]
])("%s is exactly %s", (text, digits) => {
  expect(ok(evaluate(text))).toBe(Number(digits))
  expect(Algebra.equivalent(ok(Algebra.foldConstants(read(text), packs)), read(digits))._tag).toBe("Equal")
})

test.each(
  "gamma(0) gamma(-1e300) lgamma(-3) digamma(-1) polygamma(1,0) polygamma(0.5,1) polygamma(101,1) normcdf(0,0,0) normcdf(0,0,-1) binomial(2.5,1) gcd(1.5,3) lcm(0,0.5)".split(
    " "
  )
)("%s is outside the domain", (text) => expect(failure(evaluate(text))._tag).toBe("DomainError"))

test.each(["gamma(171.7)", "gamma(exp(1000))", "binomial(1e15, 5e14)", "polygamma(100, -1e-300)", "gcd(exp(1000), 2)"])(
  "%s overflows",
  (text) => expect(failure(evaluate(text))._tag).toBe("Overflow")
)

test("an argument that overflowed gives the limit", () => {
  const texts = [
    "erf(H)",
    "erfc(H)",
    "erfc(-H)",
    "normcdf(-H, 1, 2)",
    "polygamma(1, H)",
    "1 / lgamma(H)",
    "1 / digamma(H)"
  ]
  expect(texts.map((text) => ok(evaluate(text.replace("H", "exp(1000)"))))).toEqual([1, 0, 2, 0, 0, 0, 0])
})

test.each(["binomial(x, 2)", "polygamma(x, 2)"])("%s has no derivative", (text) =>
  expect(failure(Calculus.derivative(read(text), "x", packs))._tag).toBe("NotDifferentiable")
)
