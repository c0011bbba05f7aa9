import { Code, Expr, Sql, Tree } from "effect-expr"
import { describe, expect, test, vi } from "vitest"
import { failure, nest, ok, parse, valueAt } from "../support/helpers.ts"
import { differences } from "./compare.ts"
import { DATABASES, numberIn } from "./engines/databases.ts"
import { output } from "./engines/engine.ts"
import { LANGUAGES } from "./engines/languages.ts"
import { closeBrowserAfterAll, webgl } from "./engines/webgl.ts"

closeBrowserAfterAll()

/** No two of these differ only in case. */
const AWKWARD = [
  ['say "hi"', '"', "`", "a`b``", "it's", "\\", 'a\\"', "\\x41", "two\nlines", "tab\t", "\u001b[2J", " ", "net price"],
  ["-- note", "/* x", "😀"],
  "a.b [1] {x} a;b */ * ? $0 #1 $& %s ??/ 1 2x größe 价格".split(" "),
  "select from null case end nan inf data i b r d _t1 _T2 _s1 _1t1 t1 t2".split(" "),
  "lambda None np zeros float repr print Decimal countUnits count_units shift_decimal FACTORIALS".split(" "),
  "double int log fabs isfinite HUGE_VAL M_PI EOF errno linux stdin size_t y1 results main run_0".split(" "),
  "gl_Position vec3 sample a__b real_power isnan".split(" "),
  "Math Number undefined arguments eval __proto__ constructor v_net_price v v_1".split(" ")
].flat()

/** Each name counts with its own weight, under guards and helpers. */
const weighted = (names: ReadonlyArray<string>): Expr.Expr => {
  const [first, ...others] = names.map(Expr.variable)
  const sum = others.reduce<Expr.Expr>(
    (total, name, i) => Expr.add(total, Expr.mul(i + 1, Expr.call("ln", [name]))),
    first
  )
  const calls = ["mod(a, 4)!", "mod(a, 0.75)", "a^(1 / a)"].map((text) => Tree.substitute(parse(text), { a: first }))
  return calls.reduce((total, call) => Expr.add(total, call), Expr.call("round", [sum, Expr.num(3)]) as Expr.Expr)
}

const valuesFor = (names: ReadonlyArray<string>) => names.map((_, i) => i + 2)

/** MySQL has no such columns, and would drop the start of a result's name. */
const [NO_MYSQL_COLUMNS, NO_MYSQL_RESULTS] = [["tab\t", " ", "😀"], ["\u001b[2J"]]

describe.each(DATABASES)("$title", ({ ask, double, name: dialect, quote }) => {
  const columns = AWKWARD.filter((name) => dialect !== "mysql" || !NO_MYSQL_COLUMNS.includes(name))
  // It is the driver that refuses a result called __proto__.
  const titles = columns.filter((name) => dialect !== "mysql" || ![...NO_MYSQL_RESULTS, "__proto__"].includes(name))
  const on = (sql: string, names: ReadonlyArray<string>) =>
    ask(
      sql,
      names.map((name) => [name, double]),
      [valuesFor(names).map(String)]
    )

  test("awkward names of columns, in an expression", async () => {
    const point = Object.fromEntries(columns.map((name, i) => [name, i + 2]))
    for (const expr of [weighted(columns), weighted(["i", "b"]), weighted(["_t1", "_s1"])]) {
      const [{ total }] = await on(`SELECT ${ok(Sql.print(expr, { dialect }))} AS total FROM data`, columns)
      expect(total).toBeCloseTo(valueAt(expr, point), 6)
    }
  })

  test("awkward names of results, each being also the column that another reads", async () => {
    const next = (i: number) => (i + 1) % titles.length
    const results = Object.fromEntries(titles.map((name, i) => [name, Expr.mul(2, Expr.variable(titles[next(i)]))]))
    const [record] = await on(ok(Sql.select(results, { dialect, from: "data" })), titles)
    expect(titles.map((name) => record[name])).toEqual(titles.map((_, i) => 2 * (next(i) + 2)))
  })

  test.runIf(dialect === "mysql")("the names that the server would refuse, change or merge are refused", async () => {
    for (const names of [...NO_MYSQL_COLUMNS.map((name) => [name]), ["é".repeat(65)], ["é", "É"], ["aσ", "AΣ"]]) {
      await expect(on("SELECT 1", names)).rejects.toThrow(/column name|character string|too long/)
      expect(failure(Sql.print(weighted(names), { dialect }))._tag).toBe("InvalidName")
    }
    for (const name of [...NO_MYSQL_RESULTS, " a"]) {
      expect(await on(`SELECT 1 AS ${quote(name)}`, ["x"])).toEqual([{ [name.slice(1)]: 1 }])
      expect(failure(Sql.select({ [name]: parse("x") }, { dialect, from: "data" }))._tag).toBe("InvalidName")
    }
  })

  test("names that differ only in case are told apart, or refused", async () => {
    const sql = Sql.print(parse("m - 10 M"), { dialect })
    if (["duckdb", "sqlite", "mysql"].includes(dialect)) expect(failure(sql)._tag).toBe("InvalidName")
    else expect(await on(`SELECT ${ok(sql)} AS r FROM data`, ["m", "M"])).toEqual([{ r: -28 }])
  })

  test("a column that is not there is an error, not a string", async () => {
    await expect(on(`SELECT ${ok(Sql.print(parse("typo + 1"), { dialect }))} FROM data`, ["x"])).rejects.toThrow(/typo/)
  })

  test("qualified columns, over a join", async () => {
    const sql = Sql.select(
      { ratio: parse("a / b") },
      {
        dialect,
        columns: { a: ["l t", "x"], b: ["_s1", "y"] },
        from: { sql: `data AS ${quote("l t")} CROSS JOIN data AS _s1` },
        keep: [["_s1", "x"]]
      }
    )
    expect(await on(ok(sql), ["x", "y"])).toEqual([{ x: 2, ratio: 2 / 3 }])
  })

  test("an expression within an aggregate and a filter", async () => {
    for (const expr of [parse("ln(x)"), nest(12, (a) => Expr.call("max", [a, Expr.call("ln", [a])]), parse("x + 9"))]) {
      const sql = ok(Sql.print(expr, { dialect }))
      const [{ total }] = await ask(
        `SELECT sum(${sql}) AS total FROM data WHERE (${sql}) > 0`,
        [["x", double]],
        [["2"], ["-20"], ["NULL"], ["3"]]
      )
      expect(total).toBeCloseTo(valueAt(expr, { x: 2 }) + valueAt(expr, { x: 3 }), 9)
    }
  })

  test("integer and decimal columns count as doubles", async () => {
    const results = Object.fromEntries(
      ["i / j", "big * big", "round(d * i, 1)", "d / 3", "-j", "i^-j"].map((text) => [text, parse(text)])
    )
    const typed = [
      ["i", "INTEGER"],
      ["j", "SMALLINT"],
      ["big", "BIGINT"],
      ["d", "DECIMAL(12, 2)"]
    ] as const
    const [record] = await ask(ok(Sql.select(results, { dialect, from: "data" })), typed, [
      ["7", "2", "9007199254740993", "19.95"]
    ])
    for (const [text, expr] of Object.entries(results)) {
      expect(numberIn(record[text]) / valueAt(expr, { i: 7, j: 2, big: 2 ** 53, d: 19.95 })).toBeCloseTo(1, 14)
    }
  })

  test.runIf(dialect === "sqlite")("text that is no number has no value", async () => {
    const sql = `SELECT ${ok(Sql.print(parse("x + 1"), { dialect }))} AS r FROM data`
    expect(await ask(sql, [["x", "TEXT"]], [["''"], ["'n/a'"], ["'1.5'"]])).toEqual([
      { r: null },
      { r: null },
      { r: 2.5 }
    ])
  })
})

test.each([...LANGUAGES, webgl])("$name: awkward names of parameters", async (engine) => {
  const names = [...AWKWARD, "", "\0", "a\0b", "\ud800", "m", "M", "NAN", "NaN", "Infinity", "x".repeat(5000), "unused"]
  const job = { exprs: [weighted(names.slice(0, -1))], names, rows: [valuesFor(names)] }
  for (const together of [false, true]) expect(await differences(engine, { ...job, together })).toEqual([])
})

test("python: what a masked array hides has no value", () => {
  const source = ok(Code.print(parse("x + 1"), ["x"], { language: "python" }))
  const call = "print(formula(np.ma.array([1, 2], mask=[False, True])).tolist())"
  expect(output(process.env.PYTHON ?? "python3", ["-c", source + call]).trim()).toBe("[2.0, nan]")
})

test("examples/parquet.ts", async () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {})
  await import("../../examples/parquet.ts")
  const printed = log.mock.calls.join("\n")
  log.mockRestore()
  expect(printed).toContain("1: 6.66\n2: no value\n3: no value\n4: 1.01")
})
