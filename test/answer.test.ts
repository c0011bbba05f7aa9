import { fc, test as property } from "@fast-check/vitest"
import { Result } from "effect"
import { Answer, Latex } from "effect-expr"
import { describe, expect, test } from "vitest"
import { rows as corpusRows, withCorpus } from "./support/corpus.ts"
import { failure, ok } from "./support/helpers.ts"

const tex = String.raw

const gradeOf = (key: string, response: string, options?: Answer.GraderOptions) =>
  ok(Answer.grader(key, options))(response)

/** A key, and then responses that are right, wrong, and to be left to a teacher or asked for again. */
type Row = readonly [
  key: string,
  right: ReadonlyArray<string>,
  wrong: ReadonlyArray<string>,
  undecided?: ReadonlyArray<string>
]

const KINDS: Record<string, ReadonlyArray<Row>> = {
  values: [
    [
      tex`\frac{\sqrt3}{2}`,
      ["sqrt(3)/2", tex`$\boxed{\cos 30^\circ}$.`, tex`\(\frac{3}{2\sqrt{3}}\)`],
      ["0.8660254037844386", "1/0", "sqrt(-3)/2"]
    ],
    [
      "x = 5",
      ["5", "x=10/2", "5 = x", tex`\text{5}`, "{5}"],
      ["y = 5", "x = -5", "5, 6", "2x = 10", "x > 4"],
      ["x = 5 = 6"]
    ],
    ["f(x) = 2x", ["2x", "y = x + x", "f(x)=x*2"], ["x^2", "2x/0", "2y"], ["g(x) = 2x"]],
    ["58,500", ["58500", "58 500", tex`58{,}500`, "58,500.0"], ["58, 500", "58.5", "500,58"]],
    [tex`11,\!111`, ["11111", "11,111"], ["11"]],
    ["1 1/4", ["1.25", tex`1\frac14`, "5/4"], ["11/4", "1/4"]],
    ["-1 1/4", ["-1.25"], ["-0.75"]],
    ["2^{10}", ["2^10", "1,024", tex`2\cdot\boxed{500+12}`], ["1,000"]],
    [tex`\frac{d!}{2k(d-k)!}`, [tex`\frac{d!}{(d-k)!\,2k}`], ["d/k"]],
    ["ab", ["ba", "a*b"], ["a+b"]],
    [tex`\sec^2 \theta`, ["1/cos(theta)^2", "sec(θ)^2"], ["sec(theta)"]],
    ["12180", ["12,180"], ["max(12,180)", "(12,180)"]],
    ["0.5", [tex`\boxed{\boxed{.5}}`], ["5, 0"], ["0,5"]],
    ["2a_{12}", ["a_{12} + a_{12}"], ["34"]]
  ],
  names: [
    [tex`\lambda = 4`, ["lambda = 4", "λ = 4"], ["t = 4", tex`t \in \{4\}`]],
    ["f(n) = n + 1", ["f(x) = x + 1"], ["f(x) = x"], ["f(x) = n + 1"]],
    ["y = 3x", ["f(x) = 3x"], ["z = 3x"], ["f'(x) = 3x", "x_1 = 3x", "y' = 3x"]],
    ["x_1 = 3", ["x = 3"], ["x_1 = 4"], ["x_2 = 3"]],
    ["a_1 = 1, a_2 = 2", ["a_2 = 2, a_1 = 1", "1, 2"], ["a_1 = 2, a_2 = 1"]],
    [tex`x = 30^\circ, y = 60^\circ`, ["y = 60°, x = 30°", "30, 60"], ["x = 60°, y = 30°"]],
    ["A = (1, 2), B = (3, 4)", ["B = (3, 4), A = (1, 2)", "(1, 2), (3, 4)"], ["A = (3, 4), B = (1, 2)"]],
    ["(x, y) = (1, 2)", ["(y = 2, x = 1)"], ["(y = 1, x = 2)"]],
    ["a = b = c = 1", ["a = 1, b = 1, c = 1"], ["a = b = c = 2"]],
    ["a:b = 2:3", ["2:3"], ["3:2"], ["b:a = 2:3"]],
    ["3, 4", ["a_1 = 3 OR a_1 = 4"], ["3"], ["a = 3, b = 4"]],
    [tex`t_{\max} = 3`, ["3"], ["4"]],
    ["f(2) = 5", ["5"], ["4"], ["f(3) = 5"]],
    [tex`\frac{dy}{dx} = 2x`, ["2x", "dy/dx = 2x"], ["x"]],
    [tex`\overline{AB} = 5`, ["AB = 5"], ["AC = 5"]]
  ],
  "complex numbers": [
    [
      tex`\frac{1-i}{2}`,
      [tex`\frac{1}{1+i}`, "0.5 - 0.5i", tex`z = \frac12 - \frac{\mathrm{i}}{2}`],
      ["(1+i)/2", "1/2"],
      ["sqrt(-i/2)"]
    ],
    ["1/2 - i/2", ["(1 + i)^(-1)", "2 (1 + i)^(-3) i"], ["(1 - i)^(-1)"]],
    [tex`3e^{i\pi/2}`, ["3i", "-3i^3", "3 i^2025"], ["3", "-3i"], ["sqrt(-9)", "3i + 0/0"]],
    ["-4", ["(1+i)^4"], ["(1+i)^2"]]
  ],
  lists: [
    [
      "1, -2",
      ["-2,1", tex`\{1, -2\}`, "x = 1 or x = -2", "x_1 = 1, x_2 = -2", "1, 1, -2"],
      ["1", "1, -2, 3", "(1, -2)", "1, 2"]
    ],
    [
      tex`1 \pm \sqrt{19}`,
      [tex`1-\sqrt{19}, 1+\sqrt{19}`, "x = (2 +/- sqrt(76))/2"],
      [tex`1+\sqrt{19}`],
      [tex`\pm 1 \pm \sqrt{19}`]
    ],
    [tex`6 \text{ and } 8`, ["8; 6", tex`\boxed{6}\boxed{8}`, "$8$, and $6$"], ["68"]],
    [tex`\emptyset`, [tex`\{\}`, "no solution", tex`\varnothing`], ["0", tex`\{0\}`]],
    ["1, 200", ["1,200", "200,1"], ["1200"]],
    ["1,000, 2,000", ["2000, 1000", "2,000 and 1,000"], ["1, 0, 2"]],
    ["-2, -2, 1", ["1, -2, -2"], ["-2, 1, 1"]],
    [tex`\{1, 2\}, \{3, 4\}`, [tex`\{\{4, 3\}, \{1, 2\}\}`], [tex`\{1, 3\}, \{2, 4\}`, "1, 2, 3, 4"]],
    [tex`\text{No solution}`, ["no real roots"], [tex`\{\emptyset\}`], ["none"]],
    [tex`\pm 2`, ["+-2"], ["2"]]
  ],
  tuples: [
    [
      tex`\left( 3, \frac{\pi}{2} \right)`,
      ["(3, pi/2)", tex`(r, \theta) = (3, 90^\circ)`],
      ["(pi/2, 3)", "(3, pi/2, 0)", "x > 5 and x < 1"],
      ["3, pi/2"]
    ],
    [
      tex`\begin{pmatrix} -1/3 \\ 2 \end{pmatrix}`,
      ["(-1/3, 2)", tex`\langle -\frac13, 2 \rangle`],
      ["(2, -1/3)", "-1/3 < x < 2"]
    ],
    [
      tex`\begin{pmatrix} 1 & 2 \\ 3 & 4 \end{pmatrix}`,
      [tex`\begin{bmatrix} 1 & 2 \\ 3 & 2^2 \\ \end{bmatrix}`],
      [tex`\begin{pmatrix} 1 & 3 \\ 2 & 4 \end{pmatrix}`, "(1, 2, 3, 4)"]
    ],
    ["(1, 2), (3, 4)", ["(3,4) or (1,2)", "x=1, y=2 or x=3, y=4"], ["(2, 1), (3, 4)", "(1, 2)", "1, 2, 3, 4"]],
    ["x = 1, y = 2", ["y = 2, x = 1", "(1, 2)", "(y, x) = (2, 1)", "1, 2"], ["x = 2, y = 1", "2, 1", "x = 1, z = 2"]],
    ["(1,200)", ["(1, 200)", "(1,200)"], ["1200"]],
    [tex`\left[\begin{array}{r} -1 \\ 5 \end{array}\right]`, ["[-1, 5]", "<-1, 5>"], ["[5, -1]"]],
    ["[[2, 1], [4, 3]]", [tex`\left(\begin{array}{cc} 2 & 1 \\ 4 & 3 \end{array}\right)`], ["[[5, 1], [9, 3]]"]]
  ],
  "sets of numbers": [
    ["[1, 3]", ["1 <= f(x) <= 3"], ["(1, (2, 3))"]],
    [tex`\mathbb{R}`, ["all real numbers"], [], ["not all real numbers"]],
    ["(1, 200]", ["(1,200]"], ["(1, 201]"]],
    [
      tex`(-\infty, 0] \cup (2, 3)`,
      [tex`x \le 0 \text{ or } 2 < x < 3`, "(2,3) U (-inf,0]"],
      ["(-inf, 0]", "(-inf, 0] U [2, 3)"],
      ["x <= 0, 2 < x < 3"]
    ],
    [
      tex`x \in [-2, 7]`,
      ["[-2,7]", "-2 <= x <= 7", "x >= -2 and x <= 7", "|x - 2.5| <= 4.5", "[-2,1) U [1,7]"],
      ["(-2, 7)", "-2, 7", "-2 <= y <= 7"]
    ],
    [
      "x < 1",
      [tex`(-\infty, 1)`, "1 > x", tex`\{x \mid x < 1\}`, tex`-\infty < x < 1`],
      ["x <= 1", "sqrt(x) < 1", "1"]
    ],
    ["(2,4)", ["2 < x < 4", "(2, 4)"], ["[2, 4]", "(4, 2)", "[2, 4)"]],
    [tex`x \ne 1`, [tex`\mathbb{R} \setminus \{1\}`, "(-oo, 1) U (1, oo)"], [tex`\mathbb{R}`]],
    [tex`(-\infty, 0) \cup \{1\}`, ["x < 0 or x = 1"], ["x < 0"]],
    [tex`(a, \infty)`, ["x > a"], ["x < a"]],
    ["y < 2x + 1", ["2x - y > -1"], ["y > 2x + 1"]],
    [tex`(0, 9) \cup (9, 36)`, ["0 < x < 36, x != 9"], ["(0, 36)"]],
    [tex`a \neq 0`, ["a!=0"], ["R"]],
    ["x > 0", ["(0, inf)"], ["[0, inf)"], ["(0, inf]", tex`\{y \mid x > 0\}`, "f(x) > g(x)"]]
  ],
  equations: [
    [
      "3x + 2y = 6",
      ["y = 3 - 1.5x", "x/2 + y/3 = 1", "-6x - 4y + 12 = 0"],
      ["3x + 2y = 7", "3x + 2y", "0 = 0", "x(3x + 2y) = 6x"]
    ],
    ["y = -2x", ["2x + y = 0", "x = -y/2", "-2x"], ["y = 2x", "x = -2y"]],
    ["x^2 + y^2 = 4", ["x^2/4 + y^2/4 = 1"], ["x^2 + y^2 = 2"], ["y = sqrt(4 - x^2)"]],
    ["x^2 + 1 = 0", ["2x^2 = -2"], ["x^2 = 1"], ["x^2 + 4 = 0", "1 = 0"]],
    ["(x + 1)^2 = x^2 + 2x + 1", [], ["x = 1"], ["0 = 0"]]
  ],
  units: [
    [tex`48^\circ`, ["48", "48°", "48 degrees", tex`48^{\circ}`], ["48 cm", "47°", tex`48\%`], ["4pi/15"]],
    [tex`25\%`, ["25", "25 %", "0.25", tex`25\text{ percent}`], ["0.25%", "2.5"]],
    [tex`\$18.90`, ["18.9", "$18.90", "18.90 dollars"], ["€18.90", "18.90 cents", "19"]],
    [
      tex`15\text{ cm}^2`,
      ["15", "15 cm^2", "15cm²", tex`15\,\mathrm{cm^2}`, "15 square centimeters"],
      ["15 cm", tex`15\text{ m}^2`, "15 m^2"]
    ],
    ["5", [tex`5\text{ meters}`, "5°", "500%"], ["5m", "6 cm"], [tex`5\text{ million}`, "5%"]],
    ["7", ["7 m"], ["8 m"], ["7 apples", "seven"]],
    [tex`5\text{ million}`, [], [], ["5", "5,000,000"]],
    [tex`2\mathrm{x}`, ["2x"], ["2"]],
    ["2mg", ["2 mg"], ["2"]],
    [tex`\frac{\pi}{2}`, ["90°"], ["45°"], ["(pi/2)°"]],
    [tex`33\frac{1}{3}\%`, ["33 1/3%"], ["33%"], ["33 + 1/3%"]],
    [tex`30^\circ C`, ["30 degrees Celsius"], ["30°F"], ["30°"]],
    [tex`12\pi \text{ inches/second}`, ["12pi in/s"], ["12pi ft/s"]],
    [tex`3\text{ boxes}`, ["3"], ["4"], ["3 box"]],
    [tex`5.4 \text{ cents}`, ["5.4¢"], ["$5.40"]]
  ],
  words: [
    ["52_8", ["0052_8"], ["52_9"]],
    [tex`\text{(C)}`, ["C", "c", "(c)", tex`\textbf{C}`, "C)"], ["D", "3"]],
    ["Yes", ["yes", tex`\text{YES}`, "Yes."], ["No", "sey", "Y*e*s"]],
    ["DNE", ["dne", "does not exist"], ["0"]],
    [tex`\infty`, ["∞", tex`+\infty`, "infinity"], [tex`-\infty`, "10^100"]],
    [tex`\text{Navin}`, ["navin"], ["Evelyn"]],
    ["52_8", ["52_{8}", "052_8"], ["42", "52", "52_9", "101010_2", "53_8"], ["59_8"]],
    ["11:21", ["11 : 21"], ["21:11"], ["22:42"]],
    [tex`\text{ellipse}`, ["an ellipse"], ["circle"], ["it is an ellipse"]],
    [tex`\text{undefined}`, ["Undefined!"], ["0"], ["DNE"]],
    [tex`\text{(A)}, \text{(C)}`, ["C and A"], ["A, B"]],
    [tex`\text{4:30 p.m.}`, ["4:30 PM"], ["4:30 am", "5:30"], ["4:30"]]
  ]
}

describe.each(Object.entries(KINDS))("%s", (_, rows) => {
  test.for(rows)("%s", ([key, right, wrong, undecided = []]: Row) => {
    const tagsOf = (responses: ReadonlyArray<string>) =>
      responses.map((response) => [response, gradeOf(key, response)._tag.replace(/^Un.*/, "neither")])
    expect(tagsOf([key, ...right])).toEqual([key, ...right].map((response) => [response, "Right"]))
    expect(tagsOf(wrong)).toEqual(wrong.map((response) => [response, "Wrong"]))
    expect(tagsOf(undecided)).toEqual(undecided.map((response) => [response, "neither"]))
  })
})

test.each<[string, string, Answer.GraderOptions, string]>([
  ["x^2", "2x", { positive: ["x"] }, "At x = 0.4375, it has the value 0.875, but should have the value 0.19140625."],
  ["1, 1/3", "1", {}, "The solution 1 / 3 is missing."],
  ["1", "1, 2", {}, "2 is not a solution."],
  ["[0, 1)", "0 <= x <= 1", {}, "The endpoint x = 1 should not be included."],
  ["(1, 2)", "(1, 3)", {}, "Entry 2: That is not the right value."],
  ["5 cm", "5 km", {}, "The unit should be cm, not km."],
  ["3/4", "6/8", { form: "lowestTerms" }, "The value is right, but it should be in lowest terms."],
  ["x + 1", "(x^2 - 1)/(x - 1)", { domain: "same" }, "At x = 1, it has no value, but should have the value 2."]
])("against %s, the response %s has a reason", (key, response, options, reason) =>
  expect(gradeOf(key, response, options)).toMatchObject({ _tag: "Wrong", reason })
)

test("a tolerance is relative and exact, and the options of equivalent apply", () => {
  const tags = (key: string, responses: ReadonlyArray<string>, options: Answer.GraderOptions) =>
    responses.map((response) => gradeOf(key, response, options)._tag)
  expect(tags("200", ["202", "198", "202.0000000000000000001"], { tolerance: 0.01 })).toEqual([
    "Right",
    "Right",
    "Wrong"
  ])
  expect(tags("(pi, 1/3)", ["(3.14, 0.333)", "(3.14, 0.3)"], { tolerance: 0.01 })).toEqual(["Right", "Wrong"])
  expect(tags("100, 101.5", ["100.6, 99.5", "100.6", "99.5, 99.6"], { tolerance: 0.01 })).toEqual([
    "Right",
    "Wrong",
    "Wrong"
  ])
  expect(tags("x/3", ["0.333x", "x"], { tolerance: 0.01 })).toEqual(["Unknown", "Wrong"])
  expect(tags("(x+1)^2", ["x^2 + 2x + C", "x^2"], { upToConstant: "x" })).toEqual(["Right", "Wrong"])
  expect(tags("(-1)^n", ["cos(n pi)"], { integer: ["n"] })).toEqual(["Right"])
})

test("a key that no number satisfies does not make every such response right", () =>
  expect(gradeOf("[3, 1]", "[5, 2]")._tag).toBe("Unknown"))

test("an error points into the text as it was typed", () => {
  const response = tex`$\boxed{1,\!000, \left(2, \frac{1}{\foo}\right)}$`
  const grade = gradeOf("1, 2", response)
  expect(grade._tag === "Unreadable" && grade.error.found).toBe(tex`\foo`)
  expect(failure(Answer.grader("1,,2")).description).toBe("An answer is missing here")
  expect(failure(Latex.parseResult("(2,4)")).suggestion).toContain("Answer")
})

const PIECES =
  tex`1 0 23 000 x y i e , , ; = < \le + - / ^ _ ( ) [ ] { } \{ \} $ \pm \cup \in \infty \frac \sqrt \text{ \boxed{ \begin{pmatrix} \end{pmatrix} \\ & % ° cm or and ! : 9^{9^9} | .`.split(
    " "
  )
const soup = fc.array(fc.constantFrom(...PIECES, " "), { maxLength: 7 }).map((pieces) => pieces.join(""))

property.prop([soup, soup], {
  examples: [
    ["1", "(".repeat(1500)],
    ["1", "\\{".repeat(400) + "\\}".repeat(400)],
    ["1,2,3", "1/7,".repeat(400) + "1"]
  ]
})("any text gets a grade", (key, response) => {
  const grade = Result.getOrElse(Answer.grader(key), () => ok(Answer.grader("1")))
  const found = grade(response)
  if (found._tag === "Unreadable") expect(found.error.span.end).toBeLessThanOrEqual(response.length)
  else expect(["Right", "Wrong", "Unknown"]).toContain(found._tag)
})

const gaussian = fc.tuple(fc.integer({ min: -9, max: 9 }), fc.integer({ min: 1, max: 9 }))

property.prop([gaussian, gaussian], { numRuns: 40 })(
  "products and quotients of complex numbers are those by hand",
  ([a, b], [c, d]) => {
    const [real, imaginary] = [a * c - b * d, a * d + b * c]
    expect(gradeOf(`(${a} + ${b}i)(${c} + ${d}i)`, `${real} + (${imaginary})i`)._tag).toBe("Right")
    expect(gradeOf(`${a} + ${b}i`, `(${real} + (${imaginary})i)/(${c} + ${d}i)`)._tag).toBe("Right")
    expect(gradeOf(`${a} + ${b}i`, `(${real} + (${imaginary})i)/(${c} - ${d}i)`)._tag).toBe("Wrong")
  }
)

withCorpus("the public answers", () => {
  const tagOf = (key: string, response: string) =>
    Result.match(Answer.grader(key), { onSuccess: (grade) => grade(response)._tag, onFailure: () => "Unread" })

  test.each([
    ["math", 0.99],
    ["olympiad", 0.95]
  ])("the keys of %s are read, and right for themselves", (name, share) => {
    const keys = corpusRows("keys").filter(({ set }) => set === name)
    expect(keys.filter(({ key }) => tagOf(key, key) === "Right").length).toBeGreaterThanOrEqual(share * keys.length)
  })

  test("nothing is right that another grader calls wrong, and most verdicts agree", () => {
    const graded = corpusRows("responses").map(({ key, response, right }) => ({ right, tag: tagOf(key, response) }))
    expect(graded.filter(({ right, tag }) => !right && tag === "Right")).toEqual([])
    expect(graded.filter(({ right, tag }) => tag === (right ? "Right" : "Wrong")).length).toBeGreaterThanOrEqual(59)
  })
})
