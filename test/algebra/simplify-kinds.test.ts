import { fc } from "@fast-check/vitest"
import { Algebra, Calculus, Expr, Infix } from "effect-expr"
import { expect, test } from "vitest"
import { filled, functions, pointsAmong, trueValue } from "../support/exact-values.ts"
import { nest, ok, reaches } from "../support/helpers.ts"
import { DEPTH, sized } from "../support/size.ts"

const parse = (text: string) => Infix.parseUnsafe(text, { functions })
const simplify = (expr: Expr.Expr) => ok(Algebra.simplify(expr, { functions }))

test.each([
  ["n!/(n-1)!", "n"],
  ["(n+1)!/(n-1)!", "n * (n + 1)"],
  ["(2(n+1))!/(2n+1)!", "2 * n + 2"],
  ["(n+1) n!", "(n + 1)!"],
  ["(n+1)! - n!", "n * n!"],
  ["1/n! - 1/(n+1)!", "n / (n + 1)!"],
  ["gamma(x+1)/gamma(x)", "x"],
  ["n!/gamma(n+1)", "1"],
  ["2^(x+1)/2", "2 ^ x"],
  ["3^(x+2)/3", "3 ^ (x + 1)"],
  ["2^(x+1) - 2^x", "2 ^ x"],
  ["6^x/2^x", "3 ^ x"],
  ["9^x/3^(2x+1)", "1 / 3"],
  ["(-1)^(n+1) + (-1)^n", "0"],
  ["sqrt(x^2+2x+1)", "abs(x + 1)"],
  ["sqrt(4x^2 - 12x y + 9y^2)", "abs(2 * x - 3 * y)"],
  ["sqrt(2x^2+4x+2)", "sqrt(2) * abs(x + 1)"],
  ["1/sqrt(x^4+2x^2+1)", "1 / (x ^ 2 + 1)"],
  ["cbrt(x^3+3x^2+3x+1)", "x + 1"],
  ["cbrt(8x^3)", "2 * x"],
  ["cbrt(16x^3)", "2 * cbrt(2) * x"],
  ["cbrt(-27x^6 y)", "-3 * x ^ 2 * cbrt(y)"],
  ["root(32x^5/y^10, 5)", "2 * x / y ^ 2"],
  ["abs(x y) - abs(x) abs(y)", "0"],
  ["abs(x/y) abs(y)", "abs(x)"],
  ["abs(2x+2) - 2abs(x+1)", "0"],
  ["(4+2sqrt(3))/10", "(sqrt(3) + 2) / 5"],
  ["(4x+6)/(10y)", "(2 * x + 3) / (5 * y)"],
  ["6/(4x+2)", "3 / (2 * x + 1)"],
  ["ln(x y) - ln(x)", "ln(y)"],
  ["log10(x/y) + log10(y)", "log10(x)"],
  ["sin(x)cos(y) + cos(x)sin(y)", "sin(x + y)"],
  ["3a cos(x)cos(y) - 3a sin(x)sin(y) + 1", "3 * a * cos(x + y) + 1"],
  ["cosh(x)cosh(y) + sinh(x)sinh(y)", "cosh(x + y)"],
  ["sin(x+y) + sin(x-y)", "2 * sin(x) * cos(y)"],
  ["x > 1 and x > 2", "x > 2"],
  ["1 < x or x > pi", "1 < x"],
  ["x > 2 and x < 1", "0"],
  ["x < 1 or x >= 1", "1"],
  ["x >= 1 and x <= 1", "x == 1"],
  ["x < y or x == y", "x <= y"],
  ["x > 1 and y > 0 and x < 5 and 2x == 6", "2 * x == 6 and y > 0"]
])("%s is %s", (text, result) => expect(String(simplify(parse(text)))).toBe(result))

test.each(["x > 1 and x < 5", "x > 1 and x + ln(y) > ln(y) + 2", "ln(x * y) - ln(x ^ 2 + 1)", "sqrt(x ^ 2 + x + 1)"])(
  "%s stays",
  (text) => expect(String(simplify(parse(text)))).toBe(text)
)

test.each([
  ["ln(x + sqrt(x^2+1))", "1 / sqrt(x ^ 2 + 1)"],
  ["ln(abs(x + sqrt(x^2-a^2)))", "1 / sqrt(x ^ 2 - a ^ 2)"],
  ["ln(2x + 1 + 2sqrt(x^2+x+1))", "1 / sqrt(x ^ 2 + x + 1)"],
  ["ln(sqrt(2) x + sqrt(2x^2+1))", "sqrt(2) / sqrt(2 * x ^ 2 + 1)"]
])("the slope of %s is %s", (text, slope) =>
  expect(String(simplify(ok(Calculus.derivative(parse(text), "x"))))).toBe(slope)
)

test("a deep chain of bounds comes to the last", () => {
  const bound = (i: number) => Expr.call("gt", [Expr.variable("x"), i])
  const length = sized(200, DEPTH)
  const chain = nest(length, (inner, i) => Expr.call("and", [inner, bound(i + 1)]), bound(0))
  expect(simplify(chain)).toEqual(bound(length))
})

const FILLINGS = {
  U: "x|-x|2x|x+y|x-1|x/2|x y|1/x",
  V: "y|-y|y+1|2y|x|1-x|3",
  B: "2|3|4|6|1/2|-2|-1|1.5",
  K: "1|2|-1|3|-2|4|6"
}
const RELATION = "[<|<=|>|>=|==|!=]"
const BOUND = `[U|U|K*U|U+K|V] ${RELATION} [K|1|1|0|sqrt(2)|K+ln(y)|ln(-1)]`

const KINDS: Record<string, ReadonlyArray<string>> = {
  factorials: [
    "(U+[1|2|0])! [/|*|-|+] (U-[1|0|2])!^[1|1|2|-1]",
    "((U+1)*[1|1|U+2]*[U!|gamma(U+1)|gamma(U)])^[1|-1|2]",
    "[gamma(U+1)|U!|gamma(U+2)] [/|-] ([1|U|K]*gamma(U))"
  ],
  exponentials: ["B^(U+K) [*|/] B^[1|2|-1]", "B^(U+K) [+|-|/] [B|B^2|2|12]^[U|(2U)]", "B^[1|2]/B^(U+K)"],
  roots: [
    "(K*U^2 [+|-] 2K*U*V + K*V^2)^([1/2|-1/2|3/2|1/4])",
    "sqrt([1|y|y^2]*x^2 [+|-] 2*[1|y|y^2]*x + [1|y|y^2])",
    "root(K*U^3 + 3K*U^2*V + 3K*U*V^2 + K*V^3, [3|3|2|5])",
    "root([8|-8|16|1/27|-32]*U^[3|6|-3|5]*V^[1|3|2], [3|3|5|-3])"
  ],
  "absolute values": ["abs(U^[1|3|-1]*V) [-|/|*] (abs(U)*[abs(V)|V|1])", "abs(K*x + K*y) [-|+|/] K*abs(x + y)"],
  contents: ["([2|4|6]*U [+|-] [2|6]*[V|sqrt(3)])^[1|-1] * [4|6|1/4|1/10|3/(2y)] + [0|V]"],
  logarithms: ["[ln|ln|log2](K*U^[1|2|-1]*V) [-|+] [1|2]*ln([U|V|-U|U^2])"],
  angles: [
    "K*[sin|cos](U)*cos(V) [+|-] K*[sin|cos](U)*sin(V)",
    "y*[sinh|cosh](U)*cosh(V) [+|-] y*[sinh|cosh](U)*sinh(V)",
    "[sin|cos](x [+|-] 2y) [+|-] [sin(x-2y)|cos(x+2y)|sin(x)*cos(2y)|cos(x)*cos(2y)]",
    "[sinh|cosh](x [+|-] y) [+|-] [sinh(y-x)|cosh(x+y)|sinh(x)*cosh(y)|cosh(x)*cosh(y)]"
  ],
  bounds: [
    `${BOUND} [and|or] ${BOUND}`,
    `U ${RELATION} K [and|or] U ${RELATION} K`,
    `U ${RELATION} 1 [and|or] [1/y > 0|y > 1] [and|or] ${BOUND}`
  ],
  "brackets with roots": [
    "(K + K*U/sqrt(U^2+V))^[1|2] / (U [+|+|-] sqrt(U^2+V))^[1|2]",
    "(1 + V/sqrt(U)) / (sqrt(U) + V)"
  ]
}

const GROUPS = sized(
  [["all kinds", Object.values(KINDS).flat()] as const],
  Object.entries(KINDS).map(([kind, patterns]) => [kind, [...patterns]] as const)
)

test.each(GROUPS)("%s: the value stays, and the conditions tell where there was one", (_, patterns) => {
  const points = pointsAmong("x y", [0, 1, -1, 2, -2, 3, 4, 0.5], sized(2, 8))
  reaches(
    0.2,
    fc.tuple(filled(patterns, FILLINGS), points),
    ([text, all]) => {
      const input = parse(text)
      const result = Algebra.simplifyWithConditions(input, { functions })
      if (result._tag === "Failure") return false
      const { conditions, expr } = result.success
      expect(simplify(expr), text).toEqual(expr)
      const compared = all.filter((point) => {
        const [before, after, ...truths] = [input, expr, ...conditions].map((each) => trueValue(each, point))
        if ([before, after, ...truths].includes("unsure")) return false
        const holds = truths.every((truth) => truth === 1)
        expect(holds ? after : "none", `${text} as ${String(expr)} at ${JSON.stringify(point)}`).toBe(before)
        return before !== "none"
      })
      return compared.length > 0 && String(expr).length < String(input).length
    },
    sized(4 / 15, 1)
  )
})
