import { fc } from "@fast-check/vitest"
import { Algebra, Exact, Expr, Tree } from "effect-expr"
import { expect, test } from "vitest"
import { ok, parse, reaches, valueAt } from "../support/helpers.ts"
import { sized } from "../support/size.ts"

/** The verdict on two conditions. The witness of a difference is checked by their true values. */
const verdictOn = (first: string, second: string, options?: Algebra.EquivalenceOptions): string => {
  const pair = [parse(first), parse(second)] as const
  const verdict = Algebra.equivalent(...pair, { ...options, limits: { work: 400_000 } })
  if (verdict._tag === "Different") {
    const { exactly, left, point, right } = verdict
    expect(pair.map((expr) => ok(Exact.toNumber(Tree.substitute(expr, exactly ?? point))))).toEqual([left, right])
    expect(left).not.toBe(right)
    for (const [name, value] of Object.entries(exactly ?? {})) {
      const nearest = ok(Exact.toNumber(value))
      const isShown = valueAt(pair[0], point) === left && valueAt(pair[1], point) === right
      expect(Math.abs(point[name] - nearest)).toBeLessThanOrEqual(isShown ? 2 * Number.EPSILON * Math.abs(nearest) : 0)
    }
  }
  return verdict._tag
}

test.each<[string, string, string, Algebra.EquivalenceOptions?]>([
  ["3x = 1", "3x = 2", "Different"],
  ["x^2 - 5x + 6 = 0", "x = 2 or x = 3", "Equal"],
  ["x^2 = 2", "x = sqrt(2)", "Different"],
  ["x^2 = 2", "x = sqrt(2)", "Equal", { positive: ["x"] }],
  ["x^2 < 2", "x^2 <= 2", "Different"],
  ["sqrt(x + 2) = x", "x = 2", "Equal"],
  ["sin(x) = 0", "sin(2x) = 0", "Different"],
  ["3x + 3y = 1", "7x + 7y = 2", "Different"],
  ["3n = 1", "3n = 2", "Equal", { integer: ["n"] }],
  ["n^2 = 10201", "n = 101", "Different", { integer: ["n"] }],
  ["exp(n) > exp(300) - 1 and n < 300.5", "0", "Different", { integer: ["n"] }],
  ["exp(n) < exp(300) + 1 and n > 299.5", "0", "Different", { integer: ["n"] }],
  ["(x^2)^a", "x^(2a)", "Different"],
  ["x^2 + x + 1 = 0", "0", "Equal"],
  ["x^5 = x + 1", "0", "Unknown"],
  ["cos(x) = x", "0", "Unknown"],
  ["sqrt(-1 - x^2) = 1", "x = 1", "Unknown"]
])("%s against %s is %s", (a, b, verdict, options) => expect(verdictOn(a, b, options)).toBe(verdict))

test("doubles show a difference at its point, if they do beside a true one", () => {
  const slopes = [3, 49, 98, 103, 107].map((k) => [`${k}x = 1`, `${k}x = 2`])
  for (const texts of [...slopes, ["x^2 = 2", "x^2 = 3 or 7x = 1"], ["49x + y = 2", "49x + y = 3"]]) {
    const [a, b] = texts.map((text) => parse(text))
    const verdict = Algebra.equivalent(a, b)
    expect(verdictOn(texts[0], texts[1])).toBe("Different")
    if (verdict._tag === "Different")
      expect([valueAt(a, verdict.point), valueAt(b, verdict.point)], texts[0]).toEqual([verdict.left, verdict.right])
  }
})

test("long conditions end in a verdict under any limit", () => {
  const listed = (each: (i: number) => string) => parse(Array.from({ length: 100 }, (_, i) => each(i)).join(" or "))
  const [a, b] = [listed((i) => `7x = ${i}`), listed((i) => `x = ${i}/7`)]
  for (const work of [0, 1000, Expr.strictLimits.work])
    expect(["Equal", "Unknown"]).toContain(Algebra.equivalent(a, b, { limits: { work } })._tag)
})

test("a quadratic is equal to its roots, and to no others", () => {
  const whole = fc.integer({ min: -30, max: 30 })
  reaches(
    0.9,
    fc.tuple(whole, whole, fc.integer({ min: 1, max: 9 })),
    ([p, q, d]) => {
      const quadratic = `${d} x^2 - ${p + q * d} x + ${p * q} = 0`
      expect(verdictOn(quadratic, `x = ${p}/${d} or x = ${q}`)).toBe("Equal")
      expect(verdictOn(quadratic, `x = ${p}/${d} + 1/11 or x = ${q}`)).toBe("Different")
      return true
    },
    sized(0.01, 0.4)
  )
})
