import { fc, it } from "@fast-check/vitest"
import { Result, Schema } from "effect"
import { Dag, Expr, ExprSchema, Functions, Infix, Latex, Postfix, Prefix, Spreadsheet, Tree } from "effect-expr"
import { describe, expect, test } from "vitest"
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

  test("leaves each place to be located", () => {
    expect(Infix.locate("(a+b) / (a+b)", [1], { share })).toMatchObject({ value: { start: 9, end: 12 } })
    expect(Spreadsheet.locate("(a+b) / (a+b)", [1], { share })).toMatchObject({ value: { start: 9, end: 12 } })
  })
})

describe("a bracket that infix has read before", () => {
  const atom = fc.constantFrom(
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
  const joint = fc.constantFrom("+", " - ", "*", "/", "^", " ", "", " and ", " < ", ", ", "|", " # )\n+")
  const opener = fc.constantFrom("(", "(", "(", "sin(", "max(", "not (", "not(", "ab(", "-(", "sin^(", "@f(", "（")
  /** Each step joins two of the texts so far, or wraps one in brackets, so that the same text stands in many places. */
  const text = fc
    .tuple(
      fc.constantFrom("", "", "=", "let x = (x + 1); ", "let ab = (ab); let x = (x); "),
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

  test.each([
    ["let x = (x + 1); (x + 1)", {}, "x + 1 + 1"],
    ["(a) + (a)b)", { names: "listed", variables: ["a", "a)b"] }, "a + `a)b`"],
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
