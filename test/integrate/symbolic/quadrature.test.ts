/** Checks antiderivatives against Simpson's rule on a row of intervals, so that a jump at a break point shows. */
import { Calculus, Interval } from "effect-expr"
import { expect, test } from "vitest"
import { isClose, ok, parse, valueAt } from "../../support/helpers.ts"
import { adaptiveSimpson, evenlySpaced } from "../../support/scan.ts"
import { forMembers, shapesIn } from "../../support/shapes.ts"

const ENDS = evenlySpaced(-4.137, 5.291, 14)

test.each(
  shapesIn(`abs(cos(x)); abs(cos(A x + K)); abs(sin(A x + K)); sqrt(1 + cos(A x)); abs(cos(x))^3; abs(x - K) x
    abs(x^2 - A); abs(e^x - A); abs(ln(x) - K); e^(-abs(x - K)); sign(K - x) cos(x); max(x, K x^2); min(B, x, -x)
    x < K ? x : M; x >= K ? e^x : sin(x); (x > K) x; floor(A x); ceil(x + K); sqrt(abs(x - K))
    1 / (3 + K cos(x)); 1 / (4 + cos(x) + K sin(x)); 1 / (1 + A sin(x)^2); 1 / (A + cosh(x)); 1 / (1 + K tan(x))
    (x + K) / (x^2 + x + B); (x^4 + K) / ((x - M)^2 (x^2 + 1)); 1 / (x^2 + B)^2; 1 / (x^3 + K); 1 / (x^4 + C)
    (x^2 + 1) / (x^4 + 1); x / (x^4 - B); x^2 sqrt(B - K x); 1 / (B + cbrt(x)); sqrt((1 + B - x) / x); 1 / (sqrt(x) + sqrt(x + B))
    sqrt(4 + B - x^2); x^2 / sqrt(x^2 - B); 1 / (x sqrt(x^2 + K)); (x + K) / (x^2 + x + B)^(3/2); sqrt(x^2 + B x^4)
    1 / ((x^2 + 1) sqrt(x^2 + 1 + B)); 1 / sqrt(x^2 + K x - 2); x e^(K x) sin(A x); sin(A x) cos(x + K); x sinh(A x) cosh(x)
    tan(A x)^3; sec(x + K)^3; cot(x + K); csch(A x); tanh(x + K)^2; sech(A x); sin(x)^3 cos(x)^2; 1 / (B + e^(K x))
    x atan(K x); asin(x / 4 / B); acos(x / 4)^2; asec(A x); asinh(K x); x acoth(x); ln(x^2 + B); x ln(A x)^2; log2(x + K)
    sinh(A x + K); cosh(A x); tanh(x + K); coth(A x); tan(x + K); sec(A x); csc(A x); e^asin(x / 4); x sin(ln(x) + K)
    sin(ln(A x)); e^sqrt(x + K); x sec(A x)^2; x e^x / (x + 1)^2; (2x + K) cos(x^2 + K x)`)
)("the antiderivative of %s rises by the area under it", (shape) =>
  forMembers(shape, (text) => {
    const integrand = parse(text)
    const result = ok(Calculus.antiderivative(integrand, "x"))
    const intervals = ENDS.slice(1)
      .map((to, i) => [ENDS[i], to] as const)
      .filter((x) => ok(Interval.range(integrand, { x })).defined === "always")
    expect(intervals.length).toBeGreaterThan(0)
    const wrong = intervals.filter(([from, to]) => {
      const rise = valueAt(result, { x: to }) - valueAt(result, { x: from })
      return !isClose(
        rise,
        adaptiveSimpson((x) => valueAt(integrand, { x }), from, to),
        1e-5,
        1e-5
      )
    })
    expect(wrong, String(result)).toEqual([])
  })
)
