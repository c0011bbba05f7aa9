// What the text of `Sql` and `Code` shows without an engine. test/targets runs it on the real ones.
import { fc } from "@fast-check/vitest"
import { pipe } from "effect"
import { Code, Expr, Functions, Sql, Tree } from "effect-expr"
import { describe, expect, test } from "vitest"
import { anyPoint, formula, NAMES, piecewise } from "../support/arbitraries.ts"
import { doubling, expectClose, failure, nest, ok, parse, reaches, valueAt, x } from "../support/helpers.ts"
import { DEPTH } from "../support/size.ts"

const DIALECTS = ["duckdb", "postgres", "sqlite", "clickhouse", "mysql"] as const
const LANGUAGES = ["javascript", "python", "c", "glsl"] as const

const functions = Functions.extendUnsafe(Functions.standard, [
  ...Functions.special,
  { name: "tax", arity: 1 },
  { name: "twice", arity: 1, body: ([a]) => Expr.mul(2, a) },
  { name: "endless", arity: 1, body: ([a]) => Expr.call("endless", [a]), evaluate: (a) => a }
])

const loaded = (source: string): ((...args: Array<unknown>) => number) =>
  // oxlint-disable-next-line typescript/no-implied-eval -- running the generated code is the test
  new Function(`${source.replace("export ", "")}; return formula`)()

describe("Sql", () => {
  const ranges = { price: [0, 1e6], n: [1, 100] } as const

  test.each([
    ["2 price + 1", `2 * CAST("price" AS DOUBLE) + 1`],
    ["1 + sqrt(price) / n", `1 + sqrt(CAST("price" AS DOUBLE)) / CAST("n" AS DOUBLE)`],
    ["1 - (-(-n) - 0.1)", `1 - (-(-CAST("n" AS DOUBLE)) - 0.1)`],
    ["1 + ln(price)", `1 + ln(CASE WHEN CAST("price" AS DOUBLE) > 0 THEN CAST("price" AS DOUBLE) END)`],
    ["7 / 2", "CAST(3.5 AS DOUBLE)"],
    ["n + 1 / 0", "CAST(NULL AS DOUBLE)"]
  ])("%s has only the guards that can fire", (text, sql) => {
    expect(pipe(parse(text), Sql.print({ dialect: "duckdb", ranges }), ok)).toBe(sql)
  })

  test.each([
    ["price > 100", `CAST("price" AS DOUBLE) > 100`],
    ["not (price > n)", `CAST("price" AS DOUBLE) <= CAST("n" AS DOUBLE)`],
    ["price > 100 and n == 2", `(CAST("price" AS DOUBLE) > 100 AND CAST("n" AS DOUBLE) = 2)`],
    ["n - 2", `abs(CAST("n" AS DOUBLE) - 2) > 0`],
    ["2 > 1", "1 = 1"],
    ["1 / 0", "1 = 0"]
  ])("%s as a predicate", (text, sql) => {
    expect(pipe(parse(text), Sql.where({ dialect: "duckdb", ranges }), ok)).toBe(sql)
  })

  test("without ranges, one check serves the column and the result", () => {
    const plain = `2 * CAST("price" AS DOUBLE) + 1`
    expect(ok(Sql.print(parse("2 price + 1"), { dialect: "duckdb" }))).toBe(
      `CASE WHEN isfinite(${plain}) THEN ${plain} END`
    )
  })

  test.each([
    ["duckdb", '"o"."a""`\\\n$0"'],
    ["postgres", '"o"."a""`\\\n$0"'],
    ["sqlite", '`o`.`a"``\\\n$0`'],
    ["clickhouse", '"o"."a\\"`\\\\\\x0a$0"']
  ] as const)("%s quotes a name", (dialect, quoted) => {
    expect(ok(Sql.print(x, { dialect, columns: { x: ["o", 'a"`\\\n$0'] } }))).toContain(quoted)
  })

  test.each(DIALECTS)("%s refuses a name that it cannot spell, wherever it stands", (dialect) => {
    for (const name of ["", "a\0b", "\ud800"]) {
      const results = [
        Sql.print(Expr.variable(name), { dialect }),
        Sql.select({ [name]: x }, { dialect, from: "t" }),
        Sql.select({ x }, { dialect, from: ["s", name] }),
        Sql.select({ x }, { dialect, from: "t", keep: [name] })
      ]
      for (const result of results) expect(failure(result)).toMatchObject({ _tag: "InvalidName", variable: name })
    }
    expect(failure(Sql.select({ x }, { dialect, from: "t", keep: ["x"] })).message).toContain("given twice")
  })

  test("names that an engine would merge are refused, unless they are mapped apart", () => {
    expect(failure(Sql.print(parse("m + M"), { dialect: "sqlite" }))._tag).toBe("InvalidName")
    expect(failure(Sql.select({ a: x, A: x }, { dialect: "duckdb", from: "t" }))._tag).toBe("InvalidName")
    expect(failure(Sql.print(Expr.variable("é".repeat(32)), { dialect: "postgres" })).message).toContain("63 bytes")
    expect(ok(Sql.print(parse("m + M"), { dialect: "sqlite", columns: { M: "mass" } }))).toContain("`mass`")
  })

  test.each(DIALECTS)("%s: the text is linear, under guards and under sharing", (dialect) => {
    const guarded = (levels: number) => nest(levels, (a) => Tree.substitute(parse("ln(1 / a)"), { a }))
    const lengthAt = (levels: number) => ok(Sql.print(guarded(levels), { dialect })).length
    expect(lengthAt(24)).toBeLessThan(2.5 * lengthAt(12) + 4000)
    expect(ok(Sql.select({ big: doubling() }, { dialect, from: "t" })).length).toBeLessThan(30_000)
  })

  test.each(DIALECTS)("%s: past the engine's limit", (dialect) => {
    const tower = nest(3000, (a) => Expr.add(a, Expr.call("sin", [a])))
    expect(failure(Sql.print(tower, { dialect }))).toMatchObject({ _tag: "LimitExceeded", option: "dialect" })
  })

  test("Postgres guards against underflow only beside an exponential that may be extreme", () => {
    const isGuarded = (text: string) =>
      ok(Sql.print(parse(text), { dialect: "postgres", ranges: { t: [0, 10] } })).includes("THEN 0 ELSE 1 END")
    expect(["exp(x) / 3", "y exp(x)"].map(isGuarded)).toEqual([true, true])
    expect(["x y / 3", "y exp(-t)", "2 exp(x)", "1 / exp(x)"].filter(isGuarded)).toEqual([])
  })

  test("guards against underflow never make a subquery of an expression, or pass a limit", () => {
    const chain = (count: number) => nest(count, (product) => Expr.mul(product, x), parse("exp(y)"))
    expect(ok(Sql.print(chain(8), { dialect: "postgres" }))).not.toContain("SELECT")
    const guards = (count: number) =>
      ok(Sql.select({ r: chain(count) }, { dialect: "postgres", from: "t" })).split("THEN 0 ELSE 1 END").length - 1
    expect([guards(8), guards(1000)]).toEqual([8, 0])
  })

  test("past the engine's columns", () => {
    const wide = Expr.call("hypot", [nest(1700, (sum, i) => Expr.add(sum, Expr.variable(`c${i}`)))])
    expect(failure(Sql.select({ wide }, { dialect: "postgres", from: "t" }))).toMatchObject({
      limit: "terms",
      maximum: 1600
    })
  })

  test("a function that the target lacks, and its text", () => {
    const print = (text: string, calls?: Sql.Calls) =>
      Sql.print(parse(text, { functions }), { dialect: "postgres", functions, calls })
    expect(failure(print("normcdf(x)"))).toMatchObject({ _tag: "UnsupportedFunction", callee: "erfc" })
    expect(failure(print("endless(x)"))).toMatchObject({ _tag: "UnsupportedFunction", callee: "endless" })
    expect(failure(print("tax(x)"))._tag).toBe("UnknownFunction")
    expect(failure(print("erf(x)", { erf: () => expect.unreachable() }))._tag).toBe("UnsupportedFunction")
    for (const name of ["erfc", "tax", "twice", "sin"]) {
      expect(ok(print(`${name}(x + 1)`, { [name]: ([a]) => `mine(${a}, '$0')` }))).toMatch(/mine\(\(.* \+ 1\), '\$0'\)/)
    }
  })
})

describe("Code", () => {
  test("JavaScript gives the value of toNumber, or NaN", () => {
    reaches(0.4, fc.tuple(fc.oneof(formula, piecewise), anyPoint), ([expr, point]) => {
      const actual = loaded(ok(Code.print(expr, NAMES, { language: "javascript" })))(point.x, point.y, point.z)
      const expected = valueAt(expr, point)
      expectClose(actual, expected, 1e-14, 0)
      return !Number.isNaN(expected)
    })
  })

  test("an argument that is no number has no value", () => {
    const f = loaded(ok(Code.print(parse("x ? y + 1 : 0"), ["x", "y"], { language: "javascript" })))
    expect([f(1, null), f(1, "2"), f(1), f(0, null)]).toEqual([NaN, NaN, NaN, 0])
  })

  test("several results share their work", () => {
    const source = ok(pipe([parse("exp(x) + 1"), parse("2 exp(x)")], Code.print(["x"], { language: "javascript" })))
    expect([source.match(/Math\.exp/g)?.length, loaded(source)(0)]).toEqual([1, [2, 2]])
  })

  test("a parameter keeps its name where it can", () => {
    const names = ["rate", "net price", "v_net_price", "double", "log", "t1", "*/", "EOF"]
    const source = ok(Code.print(parse("ln(rate)"), names, { language: "c" }))
    const parameters = ["rate", "v_net_price_1", "v_net_price", "v_double", "v_log", "t1", "v", "v_EOF"]
    expect(source).toContain(`double formula(${parameters.map((name) => `double ${name}`).join(", ")})`)
  })

  test.each([
    ["javascript", "class"],
    ["python", "np"],
    ["c", "sinf"],
    ["c", "time"],
    ["glsl", "mix"]
  ] as const)("%s refuses a function called %s", (language, word) => {
    for (const name of [word, "f()", ""]) {
      expect(failure(Code.print(x, ["x"], { language, name }))).toMatchObject({ _tag: "InvalidName", variable: name })
    }
  })

  test("the names are checked as Compile checks them", () => {
    expect(failure(Code.print(x, ["y"], { language: "c" }))._tag).toBe("UnboundVariable")
    expect(failure(Code.print(x, ["x", "x"], { language: "c" }))._tag).toBe("DuplicateName")
  })

  test.each(LANGUAGES)("%s: a shared subexpression is written once", (language) => {
    expect(ok(Code.print(doubling(), ["x"], { language })).length).toBeLessThan(10_000)
  })

  test("a deep formula overflows no stack, and the limits stop it", () => {
    const deep = nest(DEPTH, (a) => Expr.sub(1, a))
    expect(loaded(ok(Code.print(deep, ["x"], { language: "javascript" })))(0.25)).toBe(0.25)
    const limited = Code.print(deep, ["x"], { language: "c", limits: Expr.strictLimits })
    expect(failure(limited)).toMatchObject({ _tag: "LimitExceeded", limit: "work" })
  })
})
