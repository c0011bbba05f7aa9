import { Expr } from "effect-expr"
import { expect, test } from "vitest"
import { Pass } from "../../../src/internal/algebra/transform.ts"
import { RULES } from "../../../src/internal/integrate/symbolic/rules/rules.ts"
import { coversDomain, isProved } from "../../../src/internal/integrate/symbolic/check.ts"
import { Budget } from "../../../src/internal/core/budget.ts"
import { RuleSearch } from "../../../src/internal/integrate/symbolic/search.ts"
import { IntegrationContext } from "../../../src/internal/integrate/symbolic/context.ts"
import * as Functions from "../../../src/Functions.ts"
import { compareSlopes, parametersOf, withBothSigns } from "../../support/antiderivatives.ts"
import { parse, x } from "../../support/helpers.ts"
import { sized } from "../../support/size.ts"

const functions = Functions.extendUnsafe(Functions.standard, Functions.special)

/** For each rule, integrands that it must solve by itself. The quick run takes the first. */
const EXAMPLES: Record<string, ReadonlyArray<string>> = {
  table: [
    "sec(2x + 1)",
    ..."sin cos tan cot csc sinh cosh tanh coth sech csch floor ceil".split(" ").map((name) => `${name}(a*x + 1)`)
  ],
  definition: ["log10(x)", "log(x, a)", "hypot(x, 1)", "log2(x) / x"],
  "term by term": ["a*x + 3 (sin x - 1)", "x + e^x / x + e^x ln(x)"],
  "power rule": ["x / (x^2 - 1)", "cos(x) sin(x)^3", "(a*x + 1)^b", "x / sqrt(4 - x^2)"],
  "powers of a linear bracket": ["x^2 sqrt(1 - 2x)", "x (x + 1)^9", "x (a*x + 1)^b"],
  polynomial: ["(x^2 + a)^2 (x - 1)"],
  "positive variable": ["sqrt(x) / (1 + x)", "abs(x) ln(x)"],
  "piece by piece": [
    "x abs(x - 1)",
    "(sign(x) + 2x abs(x)) e^(x^2)",
    "max(x, x^2)",
    "min(1, x, -x)",
    "abs(x^2 - 2)",
    "abs(ln x)",
    "x < a ? x : 2",
    "a > 0 ? x : x^2",
    "x sign(x^2 + 1 - x)",
    "sqrt(abs(x))"
  ],
  "power of the variable": ["x / (1 + x^4)", "1 / (sqrt(x) + x^(1/3))", "e^(1/x^2) / x^3", "1 / (x (x^a + 1))"],
  "rational function": [
    "(x^5 + 2) / ((x - 1)^2 (x^2 + x + 1)^2)",
    ..."x^2+a, a*x^2+b*x+c, x^3+2, a*x^3-b, x^4+1, x^4+a, x^4-4x^2+1, x^5+a^5, x^5+2, x^6+2, x^8+1, x^3+x+1, (x+1)^3+2"
      .split(", ")
      .map((below) => `1 / (${below})`),
    "(x^2 - 1) / (x^4 + 1)",
    "(x^2 + 1) / (x^4 + a*x^2 + 1)",
    "(3x^2 + 1) / (x^3 + x + 1)"
  ],
  "product to sum": [
    "x e^(2x) sin(x)^2",
    "sin(a*x) cos(b*x + 1)",
    "x sinh(x) cosh(2x)^2",
    "2^x cosh(x)",
    "sinh(x) sin(x)"
  ],
  "error function": ["x^2 e^(x - 2x^2)", "2^(-x^2)"],
  "sines and cosines": ["x / sec(x)^2"],
  "Bioche's rules": [
    "sin(x)^3 / cos(x)^2",
    "sec(x)^3",
    "tan(x)^4",
    "1 / (1 + 2 tan(x))",
    "tanh(x)^4",
    "csch(x)^3",
    "sin(x) / sin(3x)"
  ],
  "multiply out": ["(1 + e^x)^2 x"],
  "parts, on a call": ["x atan(x)", "asec(x)", "ln(x) / (x + 1)^2", "ln(x) / x"],
  "square of a half angle": ["sqrt(1 + cos x)", "1 / sqrt(2 - 2 sin(3x))"],
  "tangent under a root": ["sin(x) / sin(2x)^(3/2)", "cos(x) / sqrt(sin(2x))"],
  "tangent of the half angle": [
    "1 / (3 + cos(x) + 2 sin(x))",
    "1 / (a + b cos x)",
    "1 / (1 + sin x)^2",
    "1 / (2 + sinh x)",
    "1 / (1 + 2 cos x)"
  ],
  exponential: ["1 / (1 + e^(2x + 1))", "2^x / (1 + 4^x)", "e^x / cosh(x)"],
  "root of a linear fraction": ["sqrt((1 - x) / x)", "1 / (1 + cbrt(x))", "root(x, 5) / x^2"],
  "factors of a radicand": ["sqrt(x^2 + x^4)", "1 / sqrt(x^3 - x^2)"],
  "root of a quadratic": [
    "x^2 / sqrt(x^2 - 1)",
    "1 / sqrt(a*x^2 + b*x + c)",
    "1 / (x sqrt(x^2 + a))",
    "sqrt(a^2 - x^2)",
    "1 / ((x + 2)^2 (1 - x^2)^(3/2))",
    "(x + 3) / ((x^2 + 1) sqrt(x^2 + x + 1))",
    "1 / ((x^2 - 2) sqrt(x^2 + x))",
    "1 / (1 + sqrt(x^2 + 2x + 2))"
  ],
  "inner function": ["(2x + 1) sin(x^2 + x)", "x^x (1 + ln x)", "(x^3 + x) (3x^2 + 1) e^(x^3 + x)"],
  "root over a rational function": [
    "1 / (x^2 (1 + x^4)^(3/4))",
    "(1 - x^2) / ((1 + x^2) sqrt(1 + x^4))",
    "1 / cbrt((x - 1)^2 (x + 1))"
  ],
  "algebraic part": ["(5x^3 + 2) / sqrt(x^3 + 1)", "x^3 / (x^3 + 2)^(1/3)"],
  conjugate: ["1 / (sqrt(x) + sqrt(x + 1))"],
  "one of several linear roots": ["sqrt(x) sqrt(x + 1)"],
  "quotient of two linear roots": ["1 / ((x + 1)^(2/3) (x - 1)^(4/3))"],
  "inverse function": [
    "e^asin(x)",
    "sin(ln(2x + 1))",
    "x e^atan(x) / (1 + x^2)^(3/2)",
    "acos(x)^2",
    "asinh(x)^2",
    "acosh(x)^2",
    "atanh(x)^2 x",
    "asec(x)^2 / x^2",
    "acsc(x)^2 / x^3"
  ],
  "parts, on a power of a call": ["ln(x^2)^2"],
  "parts, on a polynomial": ["x sec(x)^2"],
  "Risch-Norman ansatz": [
    "x e^x / (x + 1)^2",
    "x^2 / (x sin(x) + cos(x))^2",
    "(ln(x) - 1) / ln(x)^2",
    "e^x (1 + sin x) / (1 + cos x)",
    "(1 + e^x) / (x + e^x) + e^(x^2) (1 + 2x^2)"
  ],
  "multiply out the numerator": ["(x + sqrt(x + 1)) / (x + 2)"],
  "Euler's substitution": ["sqrt(x + sqrt(x^2 + 1))"],
  "trigonometric substitution": ["x^2 / sqrt(4 - x^2)", "1 / (x^2 + 2x + 5)^(3/2)", "sqrt(x^2 - 9) / x"],
  "inner linear fraction": ["e^(1/(x + 1)) / (x + 1)^3"],
  "one fraction": ["e^x * (1/x + 1/(x - 1) - 1/(x^2 - x) - 2/x + 1)"]
}

const contextFor = (integrand: Expr.Expr) =>
  new IntegrationContext(integrand, new Budget(Expr.defaultLimits), functions, [])

test("each rule has examples", () => {
  expect(Object.keys(EXAMPLES)).toEqual(RULES.map(({ name }) => name))
})

// The checks of `antiderivative` would hide a wrong rule behind the next one, so these go without them.
test.each(
  RULES.flatMap(({ name }, index) => EXAMPLES[name].slice(0, sized(1, Infinity)).map((text) => ({ name, index, text })))
)("$name: $text", ({ index, text }) => {
  const integrand = parse(text, { functions })
  const context = contextFor(integrand)
  const { form, writer } = new Pass({ forms: context.forms, finish: (each) => each }, integrand)
  const result = new RuleSearch(context, RULES).attempts(form, context.forms.leaf(x))[index]()
  expect(result).toBeDefined()
  const parameters = withBothSigns(parametersOf(integrand, "x"))
  const { compared, faults } = compareSlopes(integrand, writer.write(result!), "x", parameters, { functions })
  expect(faults).toEqual([])
  expect(compared).toBeGreaterThan(1)
})

test.each([
  ["1 / x", "ln(abs(x))", true, true],
  ["1 / x", "ln(x)", true, false],
  ["1 / sqrt(x^2 - 1)", "acosh(x)", true, false],
  ["1 / (x^2 + a)", "atan(x / sqrt(a)) / sqrt(a)", true, false],
  ["1 / sqrt(a^2 - x^2)", "asin(x / a)", false, true],
  ["x", "x^2 / 2 + x / 10^40", false, true]
])("the checks on %s and %s: proved %s, with a value throughout %s", (text, candidate, proved, covered) => {
  const [context, question] = [contextFor(parse(text)), { integrand: parse(text), name: "x", functions }]
  expect([
    isProved(context, question, parse(candidate)),
    coversDomain(question, parse(candidate), context.budget)
  ]).toEqual([proved, covered])
})
