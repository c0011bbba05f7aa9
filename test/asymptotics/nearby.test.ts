/** Checks limits and series against the true values of the formula close to the point. */
import { Calculus, Exact, Expr, Tree } from "effect-expr"
import { expect, test } from "vitest"
import { UNARY } from "../support/arbitraries.ts"
import { functions } from "../support/exact-values.ts"
import { expectClose, ok, parse } from "../support/helpers.ts"
import { forMembers, shapesIn } from "../support/shapes.ts"
import { sized } from "../support/size.ts"

const read = (text: string) => parse(text, { functions })
const trueValue = (expr: Expr.Expr, x = "0") => Exact.toNumber(Tree.substitute(expr, { x: read(x) }), {}, { functions })

/** Checks a limit against the values at two points, of which the second is much closer. */
const expectApproached = (expr: Expr.Expr, limit: Calculus.Limit, points: ReadonlyArray<string>): void => {
  const [near, nearer] = points.map((x) => ok(trueValue(expr, x)))
  if (limit._tag === "Finite") expectClose(nearer, ok(trueValue(limit.value)), 1e-3, 1e-3)
  else expect(limit).toEqual({ _tag: "Infinite", sign: Math.abs(nearer) > Math.abs(near) + 1 ? Math.sign(nearer) : 0 })
}

test.each(
  shapesIn(`x gamma(x - 1); x gamma(A x - 2); gamma(K x - 1); gamma(x) - 1 / x; lgamma(K x - 1) + ln(abs(x)); x digamma(K x - 2)
    digamma(x) + 1 / x; x^2 polygamma(1, K x - 1); x^3 polygamma(2, K x); (digamma(x + 3) - digamma(3)) / x
    (gamma(x - 1/2) - gamma(-1/2)) / x; erf(K / x); erfc(K / x); (erf(x + K) - erf(K)) / x; normcdf(K / x)
    atan(K / x); acot(K x); tanh(K / x); coth(K x); atan2(K x, -1); atan2(M, K x); 1 / (1 + e^(K / x)); tan(pi/2 + K x)
    floor(K x) + ceil(M x); round(1/2 + K x); trunc(K x - 1); mod(K x, A); sign(K x) + abs(M x) / x; max(K x, x^2) / x
    min(K x, M x) / x; K x > 0 ? 1 : M; (x <= x^2) + (K x != 0 and x < 0); (1 + K x)^(M / x); abs(x)^x; cbrt(K x) / x
    (sin(K x) - K x) / x^3; (1 - cos(A x)) / (x sinh(K x)); acos(1 - A x^2) / x; acosh(1 + A x^2) / x; x sin(K / x)
    atanh(1 - x^2) + ln(abs(x)); root(K x^3, 3) / x; hypot(x, K x) / x; x cot(K x); ln(cos(K x)) / x^2`)
)("the limits of %s at 0, from each side", (shape) =>
  forMembers(shape, (text) => {
    for (const [from, sign] of [
      ["left", "-"],
      ["right", ""]
    ] as const) {
      const limit = ok(Calculus.limit(read(text), "x", 0, { from, functions }))
      expectApproached(read(text), limit, [`${sign}1/997`, `${sign}1/999983`])
    }
  })
)

test.each(
  shapesIn(`gamma(x + A) / (gamma(x) x^A); gamma(x - 2) x^2 / gamma(x); x (digamma(x + K) - ln(x)); x polygamma(1, x + K)
    x^2 polygamma(2, A x); lgamma(x + 1) - x ln(x) + x - ln(x) / 2; x e^(A^2 x^2) erfc(A x)
    sqrt(x^2 + K x) - x; (1 + K / x)^(M x); x (atan(K x) - sign(K) pi/2); (A^x + B^x)^(1 / x); ln(e^x + x^A) - x
    x (e^(K / x + e^-x) - 1); asinh(K x) - sign(K) ln(x); (K x + sin(x)) / (x + cos(x)); K x + sin(x); floor(K x) / x
    sinh(x + K) / cosh(x); K x^2 / (M x + ln(x))`)
)("the limit of %s at infinity", (shape) =>
  forMembers(shape, (text) =>
    expectApproached(read(text), ok(Calculus.limit(read(text), "x", Infinity, { functions })), ["100", "100000"])
  )
)

test.each([...UNARY.filter((name) => name !== "@factorial"), "gamma", "lgamma", "digamma", "erf", "erfc"])(
  "what the series of %s leaves out is of higher order",
  (name) => {
    const expr = read(`${name}(x)`)
    const reached = ["-7/4", "-1/3", "1/3", "7/3"].filter((at) => trueValue(expr, at)._tag === "Success")
    expect(reached).not.toEqual([])
    for (const at of sized(reached.slice(0, 1), reached)) {
      const series = ok(Calculus.series(expr, "x", { at: read(at), order: 3, functions }))
      // The tiny term keeps the difference off 0, which would take a proof.
      const remainder = ok(trueValue(Expr.add(Expr.sub(expr, series), 1e-30), `${at} + 1e-8`))
      expect(Math.abs(remainder), at).toBeLessThan(1e-27)
    }
  }
)
