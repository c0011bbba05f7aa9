import { ComputeEngine } from "@cortex-js/compute-engine"
import { fc } from "@fast-check/vitest"
import { Ajv2020 } from "ajv/dist/2020.js"
import { Arbitrary, Effect, Result, Schema } from "effect"
import { Expr, Functions, MathJson, Tree } from "effect-expr"
import { describe, expect, test } from "vitest"
import { anyPoint, formula, formulaWith, genericPoint, oddName, type Point } from "../../support/arbitraries.ts"
import { doubling, expectClose, failure, nest, parse, reaches, valueAt, x } from "../../support/helpers.ts"

const functions = Functions.extendUnsafe(Functions.standard, [...Functions.special, ...Functions.business])
const schemaOf = (options?: MathJson.Options) => (options ? MathJson.makeSchema(options) : MathJson.schema)
const decode = (json: unknown, options?: MathJson.Options) => Schema.decodeUnknownSync(schemaOf(options))(json)
const encode = (expr: Expr.Expr, options?: MathJson.Options) => Schema.encodeSync(schemaOf(options))(expr)
const refusal = (json: unknown, options?: MathJson.Options) =>
  failure(Schema.decodeUnknownResult(schemaOf(options))(json)).message

const engine = new ComputeEngine()
type Input = Parameters<typeof engine.box>[0]

/** Compute Engine's value at a point, with truth as 1 or 0, and NaN unless it is real. */
const theirValue = (json: unknown, point: Point = {}): number => {
  const text = JSON.stringify(json).replace(/"([xyz])"/g, (_, name: string) => String(point[name]))
  const value = engine.box(JSON.parse(text) as Input).N()
  if (value.json === "True" || value.json === "False") return Number(value.json === "True")
  return value.im === 0 ? value.re : NaN
}

const VALUES = [-7, -2.5, -0.4, 0, 0.3, 1, 2, 2.5, 3]
const PAIRS = VALUES.flatMap((x) => VALUES.map((y) => ({ x, y })))

/** The two agree wherever the expression has a value, which it must have somewhere. */
const expectAgreement = (expr: Expr.Expr, json: unknown): void => {
  const points = Tree.variables(expr).includes("y") ? PAIRS : VALUES.map((x) => ({ x }))
  const defined = points.filter((point) => !Number.isNaN(valueAt(expr, point, { functions })))
  expect(defined.length).toBeGreaterThan(0)
  for (const point of defined) expectClose(valueAt(expr, point, { functions }), theirValue(json, point))
}

describe("against Compute Engine", () => {
  const calls = [...Functions.standard, ...Functions.special]
    .filter(({ name }) => name !== "normcdf" && name !== "round")
    .flatMap(({ arity, name }) =>
      (typeof arity === "number" ? [arity] : [1, 2, 3].filter((n) => n >= arity.min && n <= arity.max)).map((count) =>
        Expr.call(name, [x, Expr.variable("y"), Expr.num(6)].slice(0, count))
      )
    )
  const mixed = ["round(x)", "round(x / 7, 2)", "round(100x, -1)", "(x < y) + 1", "(x < y) < 1", "(x < 1) == (y < 1)"]

  test.each([...calls, ...mixed.map((text) => parse(text))].map((expr) => [String(expr), expr] as const))(
    "%s keeps its values when encoded, and when decoded again",
    (_, expr) => {
      const json = encode(expr, { functions })
      expectAgreement(expr, json)
      expectAgreement(decode(json, { functions }), json)
    }
  )

  test.each<[MathJson.Json]>([
    ..."Arccot Square Lg Log Log2 Log10 Degrees Add".split(" ").map((head): [MathJson.Json] => [[head, "x"]]),
    [["Ln", "x", 3]],
    [["Binomial", "x", "y"]],
    [["Subtract", "x", "y", "Half"]],
    [["Divide", "x", 3, "e"]],
    [["Less", -1, "x", "y"]],
    [["Equal", "x", "y", 2]],
    [["Or", ["Less", "x", 0], "False", ["Greater", "y", 2]]],
    [["Which", ["Less", "x", 0], 1, ["Less", "x", 2], 2]],
    [["Add", "x", "0.(3)", { num: "-1.2(34)e2" }, { num: "-0.0(15)" }, { num: "12n" }, "+1.5e-1"]],
    [{ fn: ["Multiply", { num: "2" }, { sym: "Pi" }, ["Delimiter", ["Add", "y", 1]]] }]
  ])("decodes %j", (json) => expectAgreement(decode(json, { functions }), json))

  test.each([
    [1, 3],
    [2, 3],
    [-3, 5],
    [2, 6]
  ])("a negative number to the Rational %i/%i is real", (p, q) => {
    const json = ["Power", "x", ["Rational", p, q]]
    expectClose(valueAt(decode(json), { x: -8 }), theirValue(json, { x: -8 }))
  })

  test.each([
    [String.raw`-2x^2+\frac{x}{3}`, "-2x^2 + x/3"],
    [String.raw`(x+1)(y-1)\pi`, "(x+1)(y-1) pi"],
    [String.raw`e^x\log_2 y-\log y`, "e^x log2(y) - log10(y)"],
    [String.raw`\sqrt[3]{x}+|y|`, "cbrt(x) + abs(y)"],
    [String.raw`0<x\le y<3`, "0 < x <= y < 3"],
    [String.raw`2\ge x>y`, "2 >= x > y"],
    [String.raw`\begin{cases}1&x>0\\y&\text{otherwise}\end{cases}`, "if(x > 0, 1, y)"]
  ])("decodes what it parses from %s", (latex, infix) => {
    for (const form of ["raw", "canonical"] as const) {
      const expr = decode(engine.parse(latex, { form }).json)
      for (const point of PAIRS) {
        const expected = valueAt(parse(infix), point)
        if (Number.isNaN(expected)) expect(valueAt(expr, point)).toBeNaN()
        else expectClose(valueAt(expr, point), expected)
      }
    }
  })

  test("random formulas have the same value there", () => {
    const formulas = formulaWith("abs atan acot cbrt hypot max min log1p".split(" "), 3)
    reaches(0.3, fc.tuple(formulas, genericPoint), ([expr, point]) => {
      const [ours, theirs] = [valueAt(expr, point), theirValue(encode(expr), point)]
      const nearby = valueAt(expr, { x: point.x + 1e-9, y: point.y + 2e-9, z: point.z + 3e-9 })
      // Compute Engine has no value for 0^0, and rounding decides where a formula is ill-conditioned.
      if (!(Math.abs(ours - nearby) < 1e-5 && Math.abs(ours) < 1e6) || Number.isNaN(theirs)) return false
      expectClose(theirs, ours, 1e-6, 1e-6)
      return true
    })
  })
})

describe("round trips", () => {
  test("a formula keeps its value, and a second trip changes nothing", () => {
    const rounded = /acot|expm1|log1p|hypot|cbrt/
    reaches(0.2, fc.tuple(formula, anyPoint), ([expr, point]) => {
      const back = decode(JSON.parse(JSON.stringify(encode(expr))))
      expect(String(decode(encode(back)))).toBe(String(back))
      // These come back as other formulas, which round differently in doubles.
      if (rounded.test(String(expr))) return false
      expect(valueAt(back, point)).toBe(valueAt(expr, point))
      return !Number.isNaN(valueAt(expr, point))
    })
  })

  test.each([
    ["0.1", 0.1],
    ["9007199254740993", { num: "9007199254740993" }],
    ["0.10000000000000000001", { num: "0.10000000000000000001" }],
    ["1e400", { num: "1e400" }],
    ["1e-400", { num: "1e-400" }],
    ["a + b + (c + d)", ["Add", "a", "b", ["Add", "c", "d"]]]
  ])("%s is exact", (text, json) => {
    expect(encode(parse(text))).toEqual(json)
    expect(Expr.equals(decode(json), parse(text))).toBe(true)
  })

  test("a name comes back or is refused", () => {
    reaches(0.02, oddName, (name) => {
      const json = Schema.encodeResult(MathJson.schema)(Expr.variable(name))
      if (Result.isSuccess(json)) expect(decode(json.success)).toMatchObject({ _tag: "Var", name })
      return Result.isSuccess(json)
    })
  })

  test.each(["Pi", "e", "i", "a b", "12", "'a'", "_a", "NaN", "Half", "GoldenRatio", ""])(
    "the variable %j is refused",
    (name) => {
      expect(() => encode(Expr.variable(name), { variables: [name] })).toThrow(`"${name}"`)
    }
  )

  test("listing a variable settles what it means", () => {
    const options = { variables: ["i", "f", "UnitPrice"] }
    expect(String(decode(["InvisibleOperator", "f", ["Delimiter", "i", "'()'"]], options))).toBe("f * i")
    expect(encode(decode("UnitPrice", options), options)).toBe("UnitPrice")
    expect(refusal("x", options)).toContain('Unknown variable "x"')
  })

  test("other functions go by their names, and a user's gamma is not Gamma", () => {
    const own = {
      functions: Functions.extendUnsafe(Functions.standard, [{ name: "gamma", arity: 1, body: ([a]) => a }])
    }
    expect(encode(decode(["clamp", "x", 0, 1], { functions }), { functions })).toEqual(["clamp", "x", 0, 1])
    expect(encode(Expr.call("gamma", [x]), own)).toEqual(["gamma", "x"])
    expect(refusal(["Gamma", "x"], own)).toContain('Unsupported operator "Gamma"')
  })

  test("a shared sum is not changed by the sum that extends it", () => {
    const sum = parse("x + 1")
    expect(encode(Expr.mul(Expr.add(sum, x), sum))).toEqual(["Multiply", ["Add", "x", 1, "x"], ["Add", "x", 1]])
  })

  test("random documents fit the JSON Schema", () => {
    const { definitions, schema } = Schema.toJsonSchemaDocument(MathJson.schema)
    const fits = new Ajv2020({ strict: false }).compile({ ...schema, $defs: definitions })
    const check = Arbitrary.checkEffect(Arbitrary.schema(MathJson.schema), (expr) => fits(encode(expr)))
    expect(Effect.runSync(check)._tag).toBe("Passed")
    expect(fits([1, 2])).toBe(false)
  })
})

describe("refusals", () => {
  test.each<[unknown, string]>([
    [["Add", 1, { fn: ["Sin", "ImaginaryUnit"] }], 'Unsupported symbol "ImaginaryUnit"\n  at [2]["fn"][1]'],
    [["Negate", ["Integrate", ["Function", "x"]]], 'Unsupported operator "Integrate"\n  at [1]'],
    ...["i", "NaN", "EulerGamma", "Sin"].map((name): [unknown, string] => [name, `Unsupported symbol "${name}"`]),
    [{ num: "+Infinity" }, '"+Infinity"'],
    [NaN, '"NaN"'],
    ["'text'", "Unsupported string"],
    [{ str: "text" }, 'Unsupported string "text"'],
    [{ num: "1", sym: "x" }, "Expected a number, a symbol"],
    [null, "got null"],
    [[], "Expected the name of an operator"],
    [["log", "x"], 'Unsupported operator "log"'],
    [["constructor", "x"], 'Unsupported operator "constructor"'],
    [["Sin", 1, 2], "Sin takes 1 argument, not 2"],
    [["Which", "True", 1, 2], "pairs"],
    [["Delimiter", "x", "'||'"], "Unsupported Delimiter"],
    [["Delimiter", ["Sequence", 1, 2], "'(,)'"], "Sequence takes 1 argument"],
    [["Equal", ["Less", "a", "b"], "c"], "may be a chain"],
    [["InvisibleOperator", 2, ["Divide", 1, 2]], "or one number"],
    [["InvisibleOperator", "f", ["Delimiter", "x"]], 'or a call of "f"']
  ])("%j", (json, message) => expect(refusal(json)).toContain(message))

  test("an omitted function, also where an operator only needs it", () => {
    const options = { functions: Functions.omit(Functions.standard, ["and"]) }
    expect(refusal(["Less", 1, "x", 2], options)).toContain("Less needs the function and")
  })

  test("but not a letter beside a fraction, which cannot be a mixed number", () =>
    expect(String(decode(["InvisibleOperator", "x", ["Divide", 1, 2]]))).toBe("x * (1 / 2)"))

  test("but not a Binomial of negative numbers, which has the value that Compute Engine gives", () => {
    for (const json of [
      ["Binomial", -2, -4],
      ["Binomial", -3, 2],
      ["Binomial", 4, -1]
    ])
      expect(valueAt(decode(json, { functions }), {}, { functions })).toBe(theirValue(json))
  })

  test("a name that is longer than the limits allow", () =>
    expect(refusal("x".repeat(5000), { limits: { nodes: 10, work: 10 } })).toContain("limits"))

  test("cycles, and documents past the limits", () => {
    const cycle: Array<unknown> = ["Add", 1]
    cycle.push(["Negate", cycle])
    expect(refusal(cycle)).toBe("This node contains itself\n  at [2][1]")
    const wrapped = (count: number, wrap: (inner: unknown) => unknown) =>
      Array.from({ length: count }).reduce(wrap, "x")
    const deep = wrapped(50_000, (inner) => ["Negate", inner])
    expect(refusal(deep)).toContain("nesting")
    expect(Tree.size(decode(deep, { limits: { nesting: 50_001 } }))).toBe(50_001)
    expect(refusal(wrapped(200, (inner) => ["Add", inner, inner]))).toContain("nodes")
    expect(refusal(["Add", 1, 2, 3], { limits: { nodes: 3 } })).toContain("nodes")
    for (const num of ["1e2000", "0.(3)e2000", `0.(${"3".repeat(2000)})`])
      expect(refusal({ num }, { limits: Expr.strictLimits })).toContain("digits")
  })

  test("expressions past the limits, though a long sum is flat", () => {
    expect(() => encode(doubling())).toThrow("nodes")
    expect(() => encode(nest(100, (inner) => Expr.call("acot", [inner])))).toThrow("nodes")
    expect(() => encode(nest(50_000, (inner) => Expr.neg(inner)))).toThrow("nesting")
    expect(encode(nest(50_000, (inner) => Expr.add(inner, x)))).toHaveLength(50_002)
  })
})
