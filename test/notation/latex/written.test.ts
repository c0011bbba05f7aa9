/** What editors, Wikipedia, books and students write. */
import { Functions, Latex } from "effect-expr"
import { convertAsciiMathToLatex, validateLatex } from "mathlive/ssr"
import { describe, expect, test } from "vitest"
import { expectClose, failure, parse, valueAt } from "../../support/helpers.ts"

const { raw } = String

/** The rows of a table whose cells are set apart by two spaces or more. */
const rows = (table: string): Array<Array<string>> =>
  table
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/ {2,}/))

const read = (text: string, options?: Latex.Options): string => String(Latex.parseUnsafe(text, options))
const refusal = (text: string, options?: Latex.Options): Latex.ParseError => failure(Latex.parseResult(text, options))

test.each(
  rows(raw`
    2{\frac {1}{2}}  2 + 1 / 2
    2\nicefrac{1}{2} - 2\sfrac{1}{2}  2 + 1 / 2 - (2 + 1 / 2)
    2{1 \over 2}  2 + 1 / 2
    {2}\frac{{1}}{{2}}  2 + 1 / 2
    2{\textstyle\frac12}  2 + 1 / 2
    2½ + ¾  2 + 1 / 2 + 3 / 4
    \sin 2\pi f t + \cos n\pi x  sin(2 * pi * f * t) + cos(n * pi * x)
    \sin 2\sqrt{x} + \cos\frac{\pi}{2}x  sin(2 * sqrt(x)) + cos(pi / 2 * x)
    \sin x/\cos x + \ln|x|/2  sin(x) / cos(x) + ln(abs(x)) / 2
    \sin x\,\cos x  sin(x) * cos(x)
    2sinxcosx + sinhx  2 * sin(x) * cos(x) + sinh(x)
    arcsin(x) + e^{(x)}  asin(x) + e ^ x
    ln2 + xlnx + sqrt2  ln(2) + x * ln(x) + sqrt(2)
    Sinx + COS x + Ln(x) + lg(x)  sin(x) + cos(x) + ln(x) + log10(x)
    c\,d\,x == \text{df}  c * d * x == df
    pi/4 + 2pir + sintheta  pi / 4 + 2 * pi * r + sin(theta)
    log10(x) + floor(x) + sgn\left(x\right)  log10(x) + floor(x) + sign(x)
    T_{sink} + x_{pi} + a_{1.5}  T_sink + x_pi + ${"`a_1.5`"}
    x(x) + x(x-7) + 2\pi(5)  x * x + x * (x - 7) + 2 * pi * 5
    y \left(-2\right) + y \left(\frac{1}{2}\right)^{2}  y * -2 + y * (1 / 2) ^ 2
    \mathrm{\pi} + \text{π} + \uppi + \mathrm{\theta}  pi + pi + pi + theta
    x=2\text{ or }x=3  x == 2 or x == 3
    x<1 or x>=2  x < 1 or x >= 2
    p \text{ and } q  p and q
    x! = 2 \land x \not= 3  x! == 2 and x != 3
    \frac{d+1}{d-1} + \frac{d_1}{d_2} + \frac{ab}{dc}  (d + 1) / (d - 1) + d_1 / d_2 + a * b / (d * c)
    \frac{\Delta}{4a}  Delta / (4 * a)
    {\displaystyle E=mc^{2}.}  E == m * c ^ 2
    {\displaystyle x\,,}  x
    {\displaystyle a{\bigl (}b+1{\bigr )}{\big |}c{\big |}}  a * (b + 1) * abs(c)
    {\begin{cases}x,&{\text{if }}x\geq 0;\\-x,&{\text{otherwise}}.\end{cases}}  x >= 0 ? x : -x
    \left\{\begin{array}{ll} 1 & x>0 \\ 2 & \text{else} \end{array}\right.  x > 0 ? 1 : 2
    \begin{cases} 1 \text{ if } x>0 \\ 2 \text{ otherwise} \end{cases}  x > 0 ? 1 : 2
    {\sin}^2{x} + {\cos ^2}x + {\log _2}x  sin(x) ^ 2 + cos(x) ^ 2 + log2(x)
    {g}_{k} + \sin{\theta}_1 {+} {}{\rm e}^x  g_k + sin(theta_1) + e ^ x
    \mathop{\rm tg}\nolimits x + \operatorname{sh} x + \ctg x  tan(x) + sinh(x) + cot(x)
    $\boxed{x+1}$.  x + 1
    \begin{equation}\color{red} x \label{a}\end{equation}  x
    10{,}000 + 1,\!234.5 + 3.141\,592 + 2\ 000  10000 + 1234.5 + 3.141592 + 2000
    {a + 1 \over b}  (a + 1) / b
    \binom{n}{k}  n! / (k! * (n - k)!)
    \frac{e-1}{2e+1}  (e - 1) / (2 * e + 1)
    \frac{2e-1}{e^2}  (2 * e - 1) / e ^ 2
    8b-4b\left(3\right)+1 + 2x(3y)  8 * b - 4 * b * 3 + 1 + 2 * x * (3 * y)
    x(2x) + a(t-1) + a[b+1] + x^{\left(2\right)}  x * (2 * x) + a * (t - 1) + a * (b + 1) + x ^ 2
    \frac{D y}{D t} + adx + cx+dx  D * y / (D * t) + a * d * x + c * x + d * x
    \sin{x}y + \ln{2}/\ln{3}  sin(x) * y + ln(2) / ln(3)
    \max(100,200) + \min(x, 2, 500)  max(100, 200) + min(x, 2, 500)
    abcx + xsinx + 5x4y + x^2x3  a * b * c * x + x * sin(x) + 5 * x * 4 * y + x ^ 2 * x * 3
    a + b \bmod n = 5mod2  a + b % n == 5 % 2
    k_{\rm {B}}{\rm {e}}^{x} + \mathrm e^x  k_B * e ^ x + e ^ x
    \mathbf{5} + \text{2.5}\left(a\middle/b\right)  5 + 2.5 * (a / b)
    v_\infty M_{\odot }  ${"`v_∞` * `M_⊙`"}
    x²+√2  x ^ 2 + sqrt(2)
    2√(x₁+1)y⁻¹ + ∛27 + √2/2  2 * sqrt(x_1 + 1) * y ^ -1 + cbrt(27) + sqrt(2) / 2
    sin²x + tan⁻¹x + log₂8  sin(x) ^ 2 + atan(x) + log2(8)
    2𝜋𝑟ℎ + 𝑠𝑖𝑛𝑥 + 𝑥_1²  2 * pi * r * h + sin(x) + x_1 ^ 2
  `)
)("%s", (text, expected) => expect(read(text)).toBe(expected))

test.each<[string, number]>([
  [raw`3.\overline{3}`, 10 / 3],
  [raw`0.1\overline6`, 1 / 6],
  [raw`0.{\overline {142857}}`, 1 / 7],
  [raw`0.\dot{1}4285\dot{7}`, 1 / 7],
  [raw`-1.0\bar{9}`, -1.1],
  [raw`.\overline{09}^2`, 1 / 121],
  [raw`\binom52 + \dbinom{6}{3} + {4 \choose 1}`, 34]
])("%s is %d", (text, value) => expectClose(valueAt(Latex.parseUnsafe(text)), value))

test.each(
  rows(raw`
    \frac{d(x^2)}{dx}  \frac{\mathrm {d} y}{\mathrm {d} x}  \frac{d\sin x}{dx}  \frac{dx_1}{dt}  \frac{df(x)}{dx}
    \frac d{dx}  {dy \over dx}  \frac{{\rm d}y}{{\rm d}x}  \frac{d^2y}{d(\ln x)^2}  \frac{\delta y}{\delta x}  \frac{𝑑𝑦}{𝑑𝑥}
    x\,\mathrm{d}x  \frac{\differentialD y}{\differentialD x}  \frac{\Delta y}{\Delta x}  mc\Delta T  Δx  ∆x
    \cos x\,e^{\sin x}  \sec^2 x \sqrt{x}  \sin \pi/6  \sin x e^x  \ln x\frac{1}{x}  \sin x|x|  \ln x x^2  \ln|x|y
    \ln 2\,x  \sin 30^\circ x  \sin x 2  sinx/x
    \frac{m\,dv}{dt}  x^2\,dx  \frac{\mathrm{dy}}{\mathrm{dx}}  x=2\text{, or }3
    \frac{Dy}{Dt}  \frac{D}{Dt}  \frac{\mathrm{D} y}{\mathrm{D} t}  \frac{2dy}{dx}  2xdx  2x dx  x^2dx  x\mathrm dx
    y(2t)  x(\omega t)  y(t-1)  P(X=2)  x[n]  x[n-1]  E\left[X\right]  y^{(4)}
    \sin {\tfrac {1}{2}}\theta  \tan{\tfrac12}(a+b)  \cos{2}\theta  \sin{\pi}/6
    \min(x, 2,500)  \max\left(0,x-12,570\right)  a+b\mod n  a-1 \text{ mod } n  7\%3  a\%b
    2x10^3  3 x 4  5C2  \sin 30^o  log10 x  arc\sin x  \text{arc}\tan x  Area=\pi r^2  2time  infinity
    cost  second  asin(x)  e^pi  v_max
    y(-1)  \Gamma \left(n + 1\right)  a \left(2\right)
    x=2\text{ or }3  2\text{ and }3  x=a or b  x!=2
    x^2 \quad x>0  x=1 \qquad y=2  E=mc^2 \quad (1)  x+1\ \ x-1  x=2 \quad -3
    x = a \over b  a \over b \over c  2{\frac {5}{2}}
    \log_10 x  \log_25 x  \log_32(8)  \sin^10 x  2e-3  1e+1  √2x  √x²
  `).flat()
)("%s is ambiguous", (text) => {
  expect(refusal(text).reason).toMatchObject({ _tag: "Ambiguous", readings: [expect.any(String), expect.any(String)] })
})

test.each(
  rows(raw`
    y(0)  y
    v(2)-v(1)  v
    \Gamma(5)  Gamma
    {\displaystyle \Gamma (n+1)}  Gamma
    x\left(t\right)  x
    u(x,t+1)  u
    J_0(x)  J_0
    f_1(x+1)  f_1
    y(\pi/2)  y
    s(t_0)  s
    y=2y(0)  y
    y(0)+y  y
    3v(2)-2v(1)  v
  `)
)("%s calls an unknown function, unless %s is listed", (text, name) => {
  expect(refusal(text).reason).toEqual({ _tag: "UnknownFunction", name })
  if (!text.includes(",")) expect(read(text, { variables: [name, "n", "t", "t_0", "x"] })).toContain(`${name} * `)
})

test.each(
  rows(raw`
    1 \pm 2  two values
    1 ± 2  two values
    \infty  finite
    \sum_{k=1}^n k  Write out the terms
    \int_0^1 x  integral
    \frac{\partial y}{\partial x}  derivative
    y'  derivative
    5\text{ cm}  no units
    5\,\mathrm{m}  no units
    3\operatorname{kg}  no units
    10\text{min}  no units
    10^{3}\,\mathrm{m/s^2}  no units
    9.8\frac{\text{m}}{\text{s}^2}  no units
    20^\circ\text{C}  no units
    25^{\circ}F  no units
    7{,}25  decimalComma
    x^-1  in braces
    e^(2x)  in braces
    \sinx  \sin x?
    \|x\|  |x|
    0.333...  overline
    gcd(4,6)  Functions.special
  `)
)("%s is refused with the reason", (text, reason) => expect(refusal(text).suggestion).toContain(reason))

describe("options", () => {
  test.each<[string, Array<string>, string]>([
    [raw`\frac{dy}{dx}`, ["d", "x", "y"], "d * y / (d * x)"],
    [raw`\frac{\Delta y}{\Delta x}`, ["Δx", "Δy"], "Δy / Δx"],
    [raw`\Delta x`, ["Delta", "x"], "Delta * x"],
    ["pi", ["p", "i"], "p * i"],
    ["2cost", ["cost"], "2 * cost"],
    ["2time", ["time"], "2 * time"],
    ["3x4 + x[n]", ["x", "n"], "3 * x * 4 + x * n"],
    ["cost", ["t"], "cos(t)"],
    [raw`5\mathrm{m}`, ["m"], "5 * m"]
  ])("%s with the variables %j", (text, variables, expected) => expect(read(text, { variables })).toBe(expected))

  test("a slash between differentials is refused however products bind", () => {
    expect(refusal("dy/dx", { implicitProducts: "tight" }).reason._tag).toBe("Ambiguous")
  })

  test("decimalComma", () => {
    const options = { decimalComma: true }
    expect(read(raw`7{,}25 + 1,500 + 1.000{,}5 + 1.000.000 + 2.5`, options)).toBe("7.25 + 1.5 + 1000.5 + 1000000 + 2.5")
    expect(read(raw`\max(1,05; 2, 3) + x_{1,2}`, options)).toBe("max(1.05, 2, 3) + `x_1,2`")
    expectClose(valueAt(Latex.parseUnsafe(raw`0{,}\overline{3}`, options)), 1 / 3)
    expect(refusal("1.500", options).reason).toEqual({ _tag: "Ambiguous", readings: ["1500", "1{,}500"] })
  })

  test("a table's own function comes before a foreign name, and an omitted one stays refused", () => {
    const functions = Functions.extendUnsafe(Functions.standard, [{ name: "th", arity: 1 }])
    expect(read(raw`\operatorname{th} x`, { functions })).toBe("th(x)")
    const smaller = { functions: Functions.omit(Functions.standard, ["factorial", "sqrt", "tan"]) }
    for (const text of [raw`\binom52`, "√2", raw`\tg x`])
      expect(refusal(text, smaller).reason._tag).toBe("UnknownFunction")
  })
})

describe("MathLive", () => {
  const point = { a: 0.7, b: 1.9, x: 0.3, x_12: 4, theta: 0.2 }

  test.each(
    rows(raw`
      (a+b)/(x+2)  sqrt(x+1)  e^(2x)  sin(x)^2  log_2(8)  abs(x-1)  pi/4  2*x  x<=2  x!=2  ln(2)  x_12  5!  2^10
      max(a,b)  arcsin(x)  x^-1  x>0 and x<2  exp(x)  sech(x)  2(x+1)  cos(2theta)  sgn(x)
    `).flat()
  )("what it writes for %s has that value", (typed) => {
    expectClose(valueAt(Latex.parseUnsafe(convertAsciiMathToLatex(typed)), point), valueAt(parse(typed), point))
  })

  test.each([
    ["tg(x)", "tan(x)"],
    ["ctg(x) + ch(x) + lb(x)", "cot(x) + cosh(x) + log2(x)"],
    ["log_2 8", "log2(8)"],
    ["50%", "50 / 100"]
  ])("what it writes for %s is %s", (typed, expected) => expect(read(convertAsciiMathToLatex(typed))).toBe(expected))

  test.each(
    rows(raw`
      \exponentialE^{x}  e ^ x
      2\mleft(x+1\mright)\mleft|x\mright|  2 * (x + 1) * abs(x)
      \sin30\degree  sin(30 * pi / 180)
      \log_28+\log_216  log2(8) + log2(16)
      \sin^23x  sin(3 * x) ^ 2
      \left\lbrack x+1\right\rbrack^2  (x + 1) ^ 2
    `)
  )("its dialect: %s", (text, expected) => {
    expect(validateLatex(text)).toEqual([])
    expect(read(text)).toBe(expected)
  })
})
