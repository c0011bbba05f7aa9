import { fc, it } from "@fast-check/vitest"
import { Result, Schema } from "effect"
import { Dag, Evaluate, Exact, Expr, ExprSchema, Functions, Tree } from "effect-expr"
import { Infix, Latex, Postfix, Prefix, Spreadsheet } from "effect-expr"
import { describe, expect, test } from "vitest"
import { packs } from "../functions/packs.ts"
import { formula, mutationOf } from "../support/arbitraries.ts"
import { failure, ok, reaches } from "../support/helpers.ts"
import { DEPTH } from "../support/size.ts"

const share = true

const expectShared = (shared: Expr.Expr, plain: Expr.Expr): void => {
  expect(Expr.equals(shared, plain)).toBe(true)
  expect(Dag.size(shared)).toBe(Dag.size(Dag.share(plain)))
}

const repetitive = fc.tuple(formula, formula).map(([a, b]) => Expr.sub(Expr.mul(Expr.add(a, b), a), Expr.div(b, a)))

describe("the option share", () => {
  describe.each([
    { name: "infix", reader: Infix, print: (expr: Expr.Expr) => Result.succeed(Infix.print(expr)) },
    { name: "prefix", reader: Prefix, print: Prefix.print },
    { name: "postfix", reader: Postfix, print: Postfix.print },
    { name: "LaTeX", reader: Latex, print: Latex.print },
    { name: "spreadsheet", reader: Spreadsheet, print: Spreadsheet.print }
  ])("in $name", ({ print, reader }) => {
    it.prop([repetitive])("gives an equal expression, with one object for each distinct part", (expr) => {
      const text = Result.getOrUndefined<string, unknown>(print(expr))
      fc.pre(text !== undefined)
      expectShared(reader.parseUnsafe(text, { share }), reader.parseUnsafe(text))
    })
  })

  test.each(["Tree", "Dag", "Infix"] as const)("holds for the Schema %s", (form) => {
    const expr = Infix.parseUnsafe("(x + 1) * (x + 1)")
    const stored = Schema.encodeSync<Schema.Codec<Expr.Expr, unknown>>(ExprSchema.make()[form])(expr)
    expectShared(Schema.decodeUnknownSync(ExprSchema.make({ share })[form])(stored), expr)
  })

  test.each([
    ["50% + 50% * 100 + 90° + 90° / 180", Infix],
    ["0 < x < 1 or 0 < x < 1", Infix],
    ["and(a, b, c) + and(a, b, c) + (a and b)", Infix],
    ["sin^2 x + sin x + x² + 2", Infix],
    ["\\binom{n}{k} + n! + 2\\frac{1}{2} + \\frac{1}{2} + \\sqrt[4]{x}^4", Latex],
    ["\\begin{cases} 1 & x < 1 \\\\ 1 & x > 1 \\\\ x & \\text{otherwise} \\end{cases}", Latex]
  ])("takes in the nodes that %s only implies", (text, reader) => {
    expectShared(reader.parseUnsafe(text, { share, percent: true }), reader.parseUnsafe(text, { percent: true }))
  })

  test.each(["\\frac{x^2}{x^2}", "{\\frac12}^{\\frac12}", "\\binom{n}{n}"])("reaches the root of %s", (text) => {
    expectShared(Latex.parseUnsafe(text, { share }), Latex.parseUnsafe(text))
  })

  test.each([
    ["a > 0 ? 1/b : sum(1/b)", [2, 0]],
    ["a > 0 ? clamp(a, 2, 1) : clamp(a, 2, 1)", [2]],
    ["iferror(1/b, 2) + 1/b", [1]],
    ["iferror(1/b + 1, 1/b + 2)", [1, 0]],
    ["(a and ln(b)) + iferror(ln(b), 0) + average(1, ln(b))", [1, 1]]
  ])("leaves the error of %s at the copy that failed", (text, path) => {
    const env = { a: 0, b: 0 }
    for (const options of [packs, { ...packs, share }]) {
      const expr = Infix.parseUnsafe(text, options)
      expect(failure(Evaluate.toNumber(expr, env, packs)).path).toEqual(path)
      expect(failure(Exact.toDecimal(expr, env, packs))).toMatchObject({ path })
    }
  })

  test("leaves each place to be located", () => {
    expect(Infix.locate("(a+b) / (a+b)", [1], { share })).toMatchObject({ value: { start: 9, end: 12 } })
    expect(Spreadsheet.locate("(a+b) / (a+b)", [1], { share })).toMatchObject({ value: { start: 9, end: 12 } })
  })
})

describe("a bracket that infix has read before", () => {
  const atom = fc.constantFrom<string>(
    "x",
    "ab",
    "2",
    "1,500",
    "x^2",
    "-x^2",
    "a < b",
    "|x|",
    "sin x",
    "pi()",
    "`)`",
    "5%",
    "x!"
  )
  const joint = fc.constantFrom<string>("+", " - ", "*", "/", "^", " ", "", " and ", " < ", ", ", "|", " # )\n+")
  const opener = fc.constantFrom<string>(
    "(",
    "(",
    "(",
    "sin(",
    "max(",
    "not (",
    "not(",
    "ab(",
    "-(",
    "sin^(",
    "@f(",
    "（"
  )
  /** Each step joins two of the texts so far, or wraps one in brackets, so that the same text stands in many places. */
  const text = fc
    .tuple(
      fc.constantFrom<string>("", "", "=", "let x = (x + 1); ", "let ab = (ab); let x = (x); "),
      fc.array(atom, { minLength: 1, maxLength: 2 }),
      fc.array(fc.tuple(opener, fc.nat(), joint, opener, fc.nat(2)), { minLength: 1, maxLength: 3 })
    )
    .map(([start, atoms, steps]) => {
      const texts = [...atoms]
      for (const [first, i, between, second, back] of steps) {
        const part = texts[i % texts.length]
        texts.push(`${first}${part})${between}${second}${back === 0 ? texts.at(-1) : part})`)
      }
      return start + texts.at(-1)
    })
  const options = fc.record(
    {
      percent: fc.boolean(),
      decimalComma: fc.boolean(),
      implicitProducts: fc.constantFrom("left", "tight"),
      names: fc.constantFrom("letters", "listed"),
      variables: fc.constantFrom(["x", "a", "b", "ab"], ["x", "a", "b", "ab", "x)x", ")"]),
      limits: fc.constant({ depth: 2 })
    },
    { requiredKeys: [] }
  )

  test("reads as it would anew, or fails in the same way", () => {
    reaches(0.08, fc.tuple(fc.oneof({ arbitrary: text, weight: 4 }, mutationOf(text)), options), ([source, given]) => {
      const [shared, plain] = [Infix.parseResult(source, { ...given, share }), Infix.parseResult(source, given)]
      if (Result.isFailure(plain)) expect(failure(shared).message).toBe(plain.failure.message)
      else expectShared(ok(shared), plain.success)
      return Result.isSuccess(plain)
    })
  })

  const padding = " ".repeat(10_000)

  test("reads in a long text as it would anew, without the option", () => {
    reaches(0.08, fc.tuple(fc.oneof({ arbitrary: text, weight: 4 }, mutationOf(text)), options), ([source, given]) => {
      const [long, plain] = [undefined, false].map((share) => Infix.parseResult(source + padding, { ...given, share }))
      if (Result.isFailure(plain)) expect(failure(long).message).toBe(plain.failure.message)
      else expect(Infix.print(ok(long))).toBe(Infix.print(plain.success))
      return Result.isSuccess(plain)
    })
  })

  test("is one object in a long text, unless the option is false", () => {
    const source = "(a + b) * (a + b)"
    const parsed = [
      Infix.parseUnsafe(source + padding),
      Infix.parseUnsafe(source + padding, { share: false }),
      Infix.parseUnsafe(source)
    ]
    expect(parsed.map((expr) => Dag.size(expr))).toEqual([4, 7, 7])
  })

  test("counts in a long text toward a limit of depth", () => {
    const nested = (depth: number, inner: string): string => "(".repeat(depth) + inner + ")".repeat(depth)
    const part = nested(10, "x")
    const { reason } = failure(Infix.parseResult(`${part} + ${nested(95, part)}${padding}`, { limits: { depth: 100 } }))
    expect(reason).toMatchObject({ _tag: "LimitExceeded", limit: "depth" })
  })

  test.each([
    ["let x = (x + 1); (x + 1)", {}, "x + 1 + 1"],
    ["(a) + (a)b)", { names: "listed", variables: ["a", "a)b"] }, "a + `a)b`"],
    ["（a） + （a）b）", { names: "listed", variables: ["a", "a）b"] }, "a + `a）b`"],
    ["max(a, b) + (a) + max(a) + (b)", {}, "max(a, b) + a + max(a) + b"],
    ["(`)` + a) * (`)` + b)", {}, "(`)` + a) * (`)` + b)"]
  ] as const)("is not mistaken in %s", (source, given, expected) => {
    expect(Infix.print(Infix.parseUnsafe(source, { ...given, share }))).toBe(expected)
  })

  test("still counts toward a limit of depth", () => {
    const { reason } = failure(Infix.parseResult("((x)) + (((x)))", { share, limits: { depth: 2 } }))
    expect(reason).toMatchObject({ _tag: "LimitExceeded", limit: "depth" })
  })

  test("is passed over", () => {
    const looked: Array<string> = []
    const resolve = (word: string) => (looked.push(word), Functions.standard.resolve(word))
    const functions: Functions.Table = {
      get: (name) => Functions.standard.get(name),
      resolve,
      [Symbol.iterator]: () => Functions.standard[Symbol.iterator]()
    }
    const count = (source: string): number => {
      looked.length = 0
      Infix.parseUnsafe(source, { functions, share })
      return looked.length
    }
    expect(count("(sin(x))")).toBeGreaterThan(0)
    expect(count("(sin(x)) + (sin(x)) + (sin(x))")).toBe(count("(sin(x))"))
  })

  test("may be of any depth", () => {
    const deep = `${"(1 + ".repeat(DEPTH)}x${")".repeat(DEPTH)}`
    const expr = Infix.parseUnsafe(`${deep} * ${deep}`, { share })
    expect([Dag.size(expr), Tree.size(expr)]).toEqual([DEPTH + 3, 4 * DEPTH + 3])
  })
})
