/** Checks definite integrals with random coefficients against the formulas of a table, and against Simpson's rule. */
import { Calculus } from "effect-expr"
import { expect, test } from "vitest"
import { functions } from "../../support/exact-values.ts"
import { expectClose, failure, ok, parse, valueAt } from "../../support/helpers.ts"
import { adaptiveSimpson, evenlySpaced } from "../../support/scan.ts"
import { forMembers, shapesIn } from "../../support/shapes.ts"

const endOf = (text: string) => (text.endsWith("inf") ? (text === "inf" ? Infinity : -Infinity) : parse(text))

/** The integral that is written as `integrand | from | to`. */
const integral = (text: string, exact: boolean) => {
  const [integrand, from, to] = text.split(" | ")
  return Calculus.integral(parse(integrand), "x", endOf(from), endOf(to), { exact })
}

test.each(
  shapesIn(`x^A e^(-B x) | 0 | inf | gamma(A + 1) / B^(A + 1); e^(A x) | -inf | K | e^(A K) / A
    1 / (B + (x - K)^2) | inf | -inf | -pi / sqrt(B); x^(-1 - A) | B | inf | B^-A / A
    (x - K)^(-1 / (1 + A)) | K | K + 1 | (1 + A) / A; ln(K - x) | K - B | K | B ln(B) - B
    1 / sqrt(B - x^2) | -sqrt(B) | 0 | pi / 2; ln(abs(x - 1/3)) K | 0 | 1 | K (ln(1/3) / 3 + 2 ln(2/3) / 3 - 1)
    sin(A x) / x | 0 | inf | pi / 2
    sin(A x^2) | 0 | inf | sqrt(pi / (8 A))
    sin(A x)^2 / x^2 | -inf | 0 | A pi / 2; x / (e^(A x) - 1) | 0 | inf | pi^2 / (6 A^2)
    e^(A x) / (1 + e^(A x))^2 | -inf | inf | 1 / A
    M + e^(-1e8 (x - K / 7)^2) | -1 | 1 | 2 M + sqrt(pi) / 1e4; e^(-(x - 300 K)^2) | -inf | inf | sqrt(pi)`)
)("by quadrature, the error is small and holds: %s", (shape) =>
  forMembers(shape, (text) => {
    const { error, value } = ok(integral(text, false))
    const expected = valueAt(parse(text.split(" | ")[3], { functions }), {}, { functions })
    expect(Math.abs(value - expected)).toBeLessThanOrEqual(error + 1e-13 * Math.max(1, Math.abs(expected)))
    expect(error).toBeLessThan(1e-7 * Math.max(1, Math.abs(expected)))
  })
)

test.each(
  shapesIn(`abs(x - K) x; floor(x + K) x; ceil(x / A); sign(x^2 - B); x < K ? x^2 : M; mod(x, A); trunc(x) + K
    round(x + K); 1 / (3 + K cos(x))`)
)("the number and the formula for %s agree with Simpson's rule, across break points", (shape) =>
  forMembers(shape, (text) => {
    const integrand = parse(text)
    const ends = evenlySpaced(-2.137, 3.291, 20)
    const parts = ends.slice(1).map((to, i) => adaptiveSimpson((x) => valueAt(integrand, { x }), ends[i], to))
    const expected = parts.reduce((sum, part) => sum + part)
    expectClose(ok(integral(`${text} | -2.137 | 3.291`, false)).value, expected, 1e-6, 1e-6)
    const { exact, value } = ok(integral(`${text} | 3.291 | -2.137`, true))
    for (const found of [value, exact === undefined ? NaN : valueAt(exact)]) expectClose(found, -expected, 1e-6, 1e-6)
  })
)

test.each(
  shapesIn(`1 / (x - K / 7) | -1 | 1; (K - x)^(-B) | K - 1 | K; x^(-1 / B) | 1 | inf; M / x | -inf | -1
    cos(A x)^2 / sqrt(x) | 1 | inf; 1 / sin(x) | 1 | 3 + B; e^(A / x) | 0 | 1`)
)("a divergent integral is no number: %s", (shape) =>
  forMembers(shape, (text) => expect(failure(integral(text, false))._tag).toBe("Divergent"))
)

test("a step function with infinitely many steps", () =>
  forMembers("floor(x) e^(-A x) | 0 | inf | 1 / (A (e^A - 1))", (text) =>
    expectClose(ok(integral(text, true)).value, valueAt(parse(text.split(" | ")[3])))
  ))

test("a pole far out is not missed beside a divisor that has no root", () =>
  forMembers("1 / (x^2 - x + B) + K / (x - 1e200)^2 | 1 | inf", (text) =>
    expect(["Divergent", "Unsolved"]).toContain(failure(integral(text, false))._tag)
  ))
