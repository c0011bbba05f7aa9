import { Algebra, Exact, Tree } from "effect-expr"
import { expect, test } from "vitest"
import { parse } from "../support/helpers.ts"

test.each([
  ["sqrt(4 - x^2)", "sqrt(x^2 - 4)"],
  ["sqrt(x)", "sqrt(-x)"],
  ["sqrt(x) sqrt(-x)", "0"],
  ["ln(x) - ln(x)", "ln(-x) - ln(-x)"],
  ["sqrt(x - y)", "sqrt(y - x)"],
  ["acosh(x)", "acos(x)"],
  ["sqrt(sin x)", "sqrt(-sin x)"],
  ["sqrt(1e-6 - (x - 5000.3)^2)", "sqrt((x - 5000.3)^2 - 1e-6)"]
])("the domains of %s and %s only touch, so they are not equal", (a, b) => {
  expect(Algebra.equivalent(parse(a), parse(b))._tag).toBe("Unknown")
  expect(Algebra.equivalent(parse(a), parse(b), { domain: "same" })._tag).toBe("Different")
})

test.each([
  ["x / x", "1"],
  ["ln(x^2)", "2 ln(x)"],
  ["tan(x) cos(x)", "sin(x)"],
  ["(x^2 - 2)/(x^2 - 2) + y", "1 + y"],
  ["sqrt(x) sqrt(y)", "sqrt(x y)"],
  ["sqrt(1 - (x - 10)^2 - (y - 10)^2)^2", "1 - (x - 10)^2 - (y - 10)^2"],
  ["sqrt(1e-6 - (x - 5000.3)^2)^2", "1e-6 - (x - 5000.3)^2"]
])("%s and %s are equal, but not on the same domain", (a, b) => {
  expect(Algebra.equivalent(parse(a), parse(b))._tag).toBe("Equal")
  const verdict = Algebra.equivalent(parse(a), parse(b), { domain: "same" })
  if (verdict._tag !== "Different") return expect.unreachable(verdict._tag)
  const hasValue = [a, b].map(
    (text) => Exact.toNumber(Tree.substitute(parse(text), verdict.exactly ?? verdict.point), {})._tag === "Success"
  )
  expect(hasValue).toEqual([verdict.left, verdict.right].map((value) => !Number.isNaN(value)))
  expect(hasValue[0]).not.toBe(hasValue[1])
})

test.each([
  ["ln(x^2)", "2 ln(abs(x))"],
  ["tan(x/2)", "sin(x)/(1 + cos(x))"],
  ["asin(x)", "acos(-x) - pi/2"],
  ["sqrt(x) + sqrt(-x)", "sqrt(-x^2)"]
])("%s and %s are equal on the same domain", (a, b) => {
  for (const domain of [undefined, "same"] as const)
    expect(Algebra.equivalent(parse(a), parse(b), { domain })._tag).toBe("Equal")
})

test("assumptions narrow the domains that are compared", () => {
  expect(Algebra.equivalent(parse("ln(x^2)"), parse("2 ln(x)"), { domain: "same", positive: ["x"] })._tag).toBe("Equal")
})
