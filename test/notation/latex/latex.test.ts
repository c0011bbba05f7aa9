import { fc, it } from "@fast-check/vitest"
import { Result } from "effect"
import { Expr, Functions, Latex, Tree } from "effect-expr"
import katex from "katex"
import { describe, expect, test, vi } from "vitest"
import { anyExpr, formula, genericPoint, mutationOf, oddName } from "../../support/arbitraries.ts"
import { isWellConditioned } from "../../support/conditioning.ts"
import { expectClose, failure, parse, reaches, valueAt } from "../../support/helpers.ts"

const { raw } = String

describe("reading", () => {
  test.each([
    [raw`\frac12 + \dfrac{a}{b} + \frac x2`, "1 / 2 + a / b + x / 2"],
    [raw`\sqrt2 x + \sqrt[3]{y} + \sqrt[n]z`, "sqrt(2) * x + cbrt(y) + root(z, n)"],
    [raw`\left( a \cdot b \times c \right) \div \bigl[d\bigr]`, "a * b * c / d"],
    [raw`|x| |y| + \left|a - |b|\right| + \lfloor x \rfloor`, "abs(x) * abs(y) + abs(a - abs(b)) + floor(x)"],
    [
      raw`\log_2 x + \log_b 8 + \log_{10}|x| + \log x + \lg x`,
      "log2(x) + log(8, b) + log10(abs(x)) + ln(x) + log10(x)"
    ],
    [raw`\sin^2 x + \tan^{-1} 2x \cos x^2`, "sin(x) ^ 2 + atan(2 * x) * cos(x ^ 2)"],
    [raw`\log{\left(x \right)}^{2} + \ln {x}^{2}`, "ln(x) ^ 2 + ln(x ^ 2)"],
    [raw`\operatorname{sgn}(x) + \max\{a, b\} + sin(x)`, "sign(x) + max(a, b) + sin(x)"],
    [raw`$$\displaystyle a\,b\quad c.$$`, "a * b * c"],
    [raw`\( xy^2z \)`, "x * y ^ 2 * z"],
    [raw`a(b+1) + e^{\pi i}`, "a * (b + 1) + e ^ (pi * i)"],
    [raw`-2\frac{1}{2} + 2\frac{x}{2} + x^2\frac12`, "-(2 + 1 / 2) + 2 * (x / 2) + x ^ 2 * (1 / 2)"],
    [raw`2a^7 3a + 1\,000`, "2 * a ^ 7 * 3 * a + 1000"],
    [raw`\theta_1 + v_{\text{max}} + x^2_0 + \mathrm{rate}`, "theta_1 + v_max + x_0 ^ 2 + rate"],
    [raw`50\% \sin 30^\circ`, "50 / 100 * sin(30 * pi / 180)"],
    [raw`\sin{x} y + ln x + θ\theta`, "sin(x) * y + ln(x) + theta * theta"],
    [
      raw`\begin{cases} 1 & \text{If } x \\[1ex] 2 & \text{if $y$} \\ 3 & \text{otherwise.} \end{cases}`,
      "x ? 1 : y ? 2 : 3"
    ],
    [raw`\begin{cases} 1 & x \le 0. \end{cases}`, "x <= 0 ? 1 : sqrt(-1)"],
    [raw`0 < x \le 1 \land n! \ne 2`, "0 < x and x <= 1 and n! != 2"],
    [raw`\begin{cases} x, & x > 0 \\ 0 & \text{otherwise} \end{cases}`, "x > 0 ? x : 0"]
  ])("%s", (text, expected) => expect(String(Latex.parseUnsafe(text))).toBe(expected))

  test("options", () => {
    const functions = Functions.extendUnsafe(Functions.standard, [{ name: "g", arity: 1 }])
    const expr = Latex.parseUnsafe(raw`\log x + f(x) + g(x)`, { logBase: 10, variables: ["f", "x"], functions })
    expect(String(expr)).toBe("log10(x) + f * x + g(x)")
  })

  test.each<[string, object]>([
    [raw`\int x`, { _tag: "UnsupportedCommand", command: raw`\int` }],
    [raw`a \pm b`, { _tag: "UnsupportedCommand", command: raw`\pm` }],
    [raw`\begin{matrix}`, { _tag: "UnsupportedCommand", command: raw`\begin{matrix}` }],
    ["f(x)", { _tag: "UnknownFunction", name: "f" }],
    [raw`\frac{1}{2`, { _tag: "UnclosedBracket" }],
    [raw`f{\left(x \right)}`, { _tag: "UnknownFunction" }],
    ["f^{-1}(x)", { _tag: "UnknownFunction" }],
    [raw`\mathrm{erf}(x)`, { _tag: "UnknownFunction" }],
    [raw`n \text{ is even}`, { _tag: "UnsupportedCommand" }],
    [raw`\max(1,000)`, { _tag: "MisplacedComma" }],
    ["2 3", { _tag: "MissingOperator" }],
    ["1{,}5", { _tag: "InvalidNumber" }],
    ["50% + 1", { _tag: "UnexpectedCharacter" }],
    ["$a$ $b$", { _tag: "UnexpectedCharacter" }],
    ["x^2^3", { _tag: "UnexpectedToken" }],
    ["x^-1", { _tag: "UnexpectedToken" }],
    ...[
      "2^10",
      "x_12",
      "1e3",
      "1.5e-3",
      raw`\sec x(1 + \tan x)`,
      raw`\frac{d\theta}{dt}`,
      raw`\frac{d^{2}}{d x^{2}} x`,
      "1/2x",
      raw`2\frac{5}{2}`,
      raw`\frac{d}{dx} x`
    ].map((text): [string, object] => [text, { _tag: "Ambiguous" }])
  ])("%s is refused", (text, reason) => expect(failure(Latex.parseResult(text)).reason).toMatchObject(reason))

  it.prop([fc.oneof(fc.string(), mutationOf(anyExpr.map(Latex.printUnsafe())))])(
    "any text parses or gives a ParseError",
    (text) => {
      expect(Result.merge(Latex.parseResult(text))).toSatisfy(
        (value) => Expr.isExpr(value) || value instanceof Latex.ParseError
      )
    }
  )
})

describe("printing", () => {
  test.each([
    ["(a + b) / (2c)", raw`\frac{a + b}{2 c}`],
    ["root(x, n) + sqrt(x)", raw`\sqrt[n]{x} + \sqrt{x}`],
    ["sin(x)^2 * cos(2x) * y", raw`\sin^{2} x \cos\left(2 x\right) y`],
    ["alpha_1 * Omega * v_max", raw`\alpha_{1} \Omega v_{\mathrm{max}}`],
    ["2 * 3 * (1/2) * -x", raw`2 \cdot 3 \cdot \frac{1}{2} \left(-x\right)`],
    ["(-x)^2 - (a - b)", raw`\left(-x\right)^{2} - \left(a - b\right)`],
    ["f * (x + 1) * 1.5e-9", raw`f \cdot \left(x + 1\right) \cdot 1.5 \times 10^{-9}`],
    ["θ * Δt / (d * x)", raw`\frac{\mathit{\theta} \cdot \mathit{\Delta t}}{d \cdot x}`],
    ["-x / 2 + -3 * x / 4", raw`-\frac{x}{2} - \frac{3 x}{4}`],
    ["-(a + b) / 2 - -1 / 2", raw`-\frac{a + b}{2} - \left(-\frac{1}{2}\right)`],
    ["(-a + b) / 2 * (-1 / 2) ^ 2", raw`\frac{-a + b}{2} \left(-\frac{1}{2}\right)^{2}`],
    ["Delta * x * Gamma * (x + 1)", raw`\Delta \cdot x \Gamma \cdot \left(x + 1\right)`],
    ["exp(-x) * log(x, 3)", raw`e^{-x} \log_{3} x`],
    ["a ? 1 : b ? 2 : 3", raw`\begin{cases} 1 & \text{if } a \\ 2 & \text{if } b \\ 3 & \text{otherwise} \end{cases}`],
    ["`\\input{a}%`", raw`\textit{\textbackslash{}input\{a\}\%}`]
  ])("%s", (text, expected) => expect(Latex.printUnsafe(parse(text))).toBe(expected))

  test("bracketArguments", () => {
    expect(Latex.printUnsafe(parse("sin(x) * y + cos(x)^2 + log2(8)"), { bracketArguments: true })).toBe(
      raw`\sin\left(x\right) y + \cos^{2}\left(x\right) + \log_{2}\left(8\right)`
    )
  })

  test.each([undefined, ["e", "pi", "x"]])("the variables e and pi stay apart from the constants (%j)", (variables) => {
    const [e, pi] = [Expr.variable("e"), Expr.variable("pi")]
    const expr = Expr.add(Expr.mul(e, parse("exp(x) + e")), Expr.div(pi, Expr.pi))
    expect(Expr.equals(Latex.parseUnsafe(Latex.printUnsafe(expr), { variables }), expr)).toBe(true)
  })

  test("it reads back with the same value", () => {
    reaches(0.7, fc.tuple(formula, genericPoint, fc.boolean()), ([expr, point, bracketArguments]) => {
      const again = Latex.parseUnsafe(Latex.printUnsafe(expr, { bracketArguments }))
      if (!isWellConditioned(expr, point)) return false
      expectClose(valueAt(again, point), valueAt(expr, point), 1e-7, 1e-8)
      return true
    })
  })

  const name = fc.oneof(
    oddName,
    fc.stringMatching(/^(?:[a-hdxE]|theta|pi|θ|Delta|delta|Gamma|Δ|ζ|sin|if)_?(?:[a-e1,+]{0,3}|max|mod|pi|1e3|007)$/)
  )

  it.prop([formula, name, name])("every name reads back", (shape, a, b) => {
    const expr = Tree.substitute(shape, { x: Expr.variable(a), y: Expr.variable(b) })
    expect(Tree.variables(Latex.parseUnsafe(Latex.printUnsafe(expr))).sort()).toEqual(Tree.variables(expr).sort())
  })

  test("KaTeX accepts every character in a name", () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {})
    for (const first of [...Array.from({ length: 48 }, (_, i) => 256 * i), 0x1d400, 0x1d500, 0x1d600, 0x1d700]) {
      const all = String.fromCodePoint(...Array.from({ length: 256 }, (_, i) => first + i))
      const text = Latex.printUnsafe(Expr.variable(all))
      expect(katex.renderToString(text, { maxExpand: Infinity })).toContain("katex")
      expect(Tree.variables(Latex.parseUnsafe(text))).toEqual([all])
    }
    warn.mockRestore()
  })

  it.prop([fc.oneof(anyExpr, name.map(Expr.variable))])("KaTeX accepts it", (expr) => {
    const html = katex.renderToString(Latex.printUnsafe(expr), { strict: "error", output: "mathml" })
    expect(html).toContain("<math")
  })
})
