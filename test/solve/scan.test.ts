/** Checks both solvers on families of equations: each root by substitution, and their number by a scan for sign changes. */
import { Exact, Expr, Solve, Tree } from "effect-expr"
import { describe, expect, test } from "vitest"
import { ok, parse, valueAt } from "../support/helpers.ts"
import { evenlySpaced, signChanges } from "../support/scan.ts"
import { forMembers, shapesIn } from "../support/shapes.ts"
import { faultIn } from "./check.ts"

describe("Solve.exact", () => {
  const expectSolved = (text: string, envs: ReadonlyArray<Record<string, number>> = [{}]) => {
    const expr = parse(text)
    const answer = ok(Solve.exact(expr, "x"))
    const faults = envs.map((env) => faultIn(expr, "x", answer, env))
    expect(faults.filter((fault) => fault !== "silent")).toSatisfy(
      (heard: Array<unknown>) => heard.length > 0 && heard.every((fault) => fault === undefined)
    )
  }

  // At x = K the three terms are equal, which is a root of the equation's norm but not of the equation.
  test.each(
    shapesIn(`cbrt(x - K + 1) + cbrt(3 (x - K) + 1) == cbrt(x - K - 1)
      cbrt(2 (x - K) + 1) + cbrt(1 - x + K) + 1 == 0`)
  )("%s gets no extra root from cubing", (shape) => forMembers(shape, expectSolved))

  test.each(
    shapesIn(`x^3 + K x^2 == A x; x^4 + K x^2 == B; (x + K)^5 == M; x^4 + x^3 - 4 x^2 + x + 1 == 0; x^3 - 3x + 1 == 0
      x^3 + 3x == 2 K; 1 / (x - K) + 1 / (x + M) == A; x^2 + sqrt(2) x == B
      sqrt(x + A) == x + K; sqrt(x + A) + sqrt(B - x) == 2; sqrt(x + 4) - sqrt(x) == K; (x + K)^(2/3) == B; root(x, 5) == K
      abs(x - K) + abs(x + M) == 5 + x; max(x, K x^2) == B; min(x + K, M - x) == -A; sign(x - K) x == B
      floor(A x) == 2; ceil(x + K) == 1; round(x / A) == -1; trunc(x + K) == 0; mod(x + K, A) == 1/4
      4^x - A * 2^x == B; 2^(x + K) == 3^x; e^x + K e^-x == 3; (1/2)^(x^2) == 1 / (1 + B); x^2 e^x == B e^x
      ln(x + A) + ln(x) == K; log2(x + 4) - log(x, 4) == 2 + B; ln(x)^2 + K ln(x) == B; log(1 + A, x) == K; ln(x^2) == K
      sin(A x + K) == 1/2; cos(x / A) == -1/3; tan(2x + K) == M; cot(x) == K; sec(x) == 1 + A; csc(x + K) == -2
      K sin(x) + M cos(x) == 1; sin(2x) == K cos(x); cos(2x) + sin(x) == 0; tan(x) == K sin(2x)
      asin(x / A) == K / 2; acos(x + K) == B; atan(x) == K; acot(x) == K / 2; asec(x) == B; acsc(x) == K / 2
      atan(x) + atan(A x) == pi/4; atan2(x, K) == M / 2
      sinh(x + K) == M; cosh(A x) == 1 + B; tanh(x) == K / 3; coth(x) == 3 K; sech(x) == 1 / (1 + A); csch(x) == K
      asinh(x) == K; acosh(x) == K; atanh(x) == K; hypot(x, B) == 4; expm1(x) == K; log1p(x) == K; x^3 + e^x == 1 + e
      4^x + 6^x == B * 9^x; root(x, 5) == root(A x + K, 5); atan(x) == atan(A x + K); ln(x) + A x == A; acos(x) - x^3 == pi/2
      sign(x - K) == 0; sign(x - K) + x == K; (x > K ? x : 1/0) == 3; (x + 5)^x == 1
      (x - K) / (x + M) >= A; sqrt(x + A) < x + K; abs(x + K) > A x; ln(x + A) <= K; (1/2)^x > B; x^2 != B and x > K
      x^3 <= A x or x == 5; not (x^2 > A); floor(x) < K; sin(x) > 1/2 and abs(x) < 5; (x > K ? x : -2x) <= B`)
  )("%s is solved", (shape) => forMembers(shape, expectSolved))

  const PARAMETERS = [-2, 0, 0.5, 3].map((a, i) => ({ a, b: [1, 2, -0.5, 0.25][i] }))

  test.each(
    shapesIn(`a x^2 + b x == K; (x + a) / (x - b) == K; sqrt(x + a) == b; abs(x - a) == b; e^(a x) == b; ln(x + a) == b
      sin(x + a) == b; cos(a x) == b; x^3 == a; x^3 == a x; x^a == b; a x + b > K; x^2 <= a; abs(x - a) < b; (x - a) / (x - b) >= 0; a / x < K`)
  )("%s is solved for all values of its parameters", (shape) =>
    forMembers(shape, (text) => expectSolved(text, PARAMETERS))
  )
})

describe("Solve.numeric", () => {
  const [LOW, HIGH] = [-4, 5]
  const POINTS = evenlySpaced(LOW + 0.001_37, HIGH - 0.001_91, 150)

  /** The true sign at the midpoint between a double and its neighbour on one side. */
  const signBeside = (expr: Expr.Expr, root: number, step: bigint): number => {
    const neighbour = Float64Array.of(root)
    new BigInt64Array(neighbour.buffer)[0] += step
    const [a, b] = [root, neighbour[0]].map((x) => x.toPrecision(21))
    return ok(Exact.toNumber(Tree.substitute(Expr.call("sign", [expr]), { x: parse("(a + b) / 2") }), { a, b }))
  }

  // The roots are simple, so the sign changes at each.
  test.each(
    shapesIn(`x^5 - A x - K / 7; cos(A x) - x / 7; e^x - A x - 2; tan(x) - K x - 1/7; ln(x + 5) - sin(B x) - 1/7
      x sin(x) - K / 3; 1 / (x - K) - x^3 - 1/7; floor(x) + x^3 - M / 7; abs(x - K) - cos(x) - 8/7; (x - K) (x + 3.5) e^x
      x > K ? sin(2x) - 1/7 : x^3 + 9.1; mod(x, A) - 0.1 - x^2 / 99; cbrt(x - K) - x / 7 - 1/9`)
  )("finds the double nearest to each root of %s", (shape) =>
    forMembers(shape, (text) => {
      const expr = parse(text)
      const { roots, unresolved } = ok(Solve.numeric(expr, "x", { within: [LOW, HIGH] }))
      expect(unresolved).toEqual([])
      for (const root of roots) expect(signBeside(expr, root, 1n) * signBeside(expr, root, -1n), String(root)).toBe(-1)
      const isFound = (x: number) => roots.some((root) => Math.abs(root - x) < 1e-9)
      expect(signChanges((x) => valueAt(expr, { x }), POINTS).filter((x) => !isFound(x))).toEqual([])
    })
  )

  test.each(["x^3 + x - 10", "10 - x^3 - x"])(
    "finds the root of %s at either end of a range, and not beyond",
    (text) => {
      const ranges = [
        [2, 3],
        [1, 2],
        [2.5, 3],
        [1, 1.5]
      ] as const
      expect(ranges.map((within) => ok(Solve.numeric(parse(text), "x", { within })).roots)).toEqual([[2], [2], [], []])
    }
  )
})
